"""What each plan of a project costs and saves. Every figure comes from `sim`."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace

import numpy as np

from csas_gui.project.basis import is_stale
from csas_gui.project.expected import Expected, expected_saving
from csas_gui.project.project import Project
from sim import Comparison, InputError, Orders, Plan, Rack, Trips
from sim.errors import count
from sim.faults import check_layout
from sim.shift import work_shift
from sim.shift_figures import ShiftFigures, shift_figures
from sim.slots import slots_of
from solver import Frequency, Problem, Random, solve


@dataclass(frozen=True, eq=False)
class Figures:
    plan: Plan
    fitted: Trips
    recent: Trips | None
    on_fitted: Comparison
    """Against the baseline, on the picks that both plans have a slot for."""
    on_recent: Comparison | None
    moves: int | None
    """None without a current plan."""
    shift: ShiftFigures
    """On the fitted orders."""
    expected: Expected

    @property
    def recent_total(self) -> float | None:
        return None if self.recent is None else self.recent.total

    @property
    def fitted_saving(self) -> float | None:
        return self.on_fitted.saving

    @property
    def recent_saving(self) -> float | None:
        return self.on_recent.saving if self.on_recent else None

    @property
    def lines_per_trip(self) -> float | None:
        return float(self.fitted.lines.mean()) if len(self.fitted) else None

    @property
    def busiest_share(self) -> float | None:
        """The share of all walking that falls on the busiest zone."""
        return float(self.fitted.distance_by_zone.max()) / self.fitted.total if len(self.fitted) else None


@dataclass(frozen=True, eq=False)
class Evaluation:
    """The figures of all of a project's plans, or the reason why there are none."""

    project: Project
    baseline: Figures | None = None
    """Of the current plan, or of random storage where the project has none."""
    frequency: Figures | None = None
    """Of frequency storage, the second baseline. None where the rules cannot all hold."""
    scenarios: Mapping[str, Figures] = field(default_factory=dict)
    """By scenario id, for those that have a plan."""
    stale: frozenset[str] = frozenset()
    obstacle: str | None = None

    @property
    def baseline_name(self) -> str:
        return baseline_name(self.project)

    def of(self, scenario_id: str | None) -> Figures | None:
        """A scenario's figures, or for None the baseline's."""
        return self.baseline if scenario_id is None else self.scenarios.get(scenario_id)

    def gain_over_frequency(self, figures: Figures) -> float | None:
        """The share of frequency storage's walking that a plan saves, if both make the same picks."""
        if self.frequency is None or self.frequency.fitted.unslotted_lines != figures.fitted.unslotted_lines:
            return None
        return Comparison(self.frequency.fitted, figures.fitted).saving

    def cautions(self, figures: Figures) -> list[str]:
        """What a planner should know before trusting a plan's saving."""
        found = []
        before = self.baseline.shift.busiest_picker_seconds if self.baseline else 0.0
        after = figures.shift.busiest_picker_seconds
        if (figures.fitted_saving or 0) > 0 and after > before > 0:
            found.append(f"The busiest picker's day gets {after / before - 1:.1%} longer.")
        for kind, comparison in (("fitted", figures.on_fitted), ("recent", figures.on_recent)):
            if comparison and comparison.lines_left_out:
                found.append(
                    f"Left out for want of a slot: {count(comparison.lines_left_out, f'{kind} pick')}."
                )
        return found


def baseline_name(project: Project) -> str:
    return "Today" if project.current else "Random storage"


def evaluate(project: Project, previous: Evaluation | None = None) -> Evaluation:
    """Score every plan. What has not changed since `previous` is not scored again."""
    stale = frozenset(scenario.id for scenario in project.scenarios if is_stale(project, scenario))
    if previous is None or previous.baseline is None or _inputs(previous.project) != _inputs(project):
        try:
            baseline = _baseline(project)
        except InputError as error:
            return Evaluation(project, stale=stale, obstacle=str(error))
        previous = Evaluation(project, baseline, _frequency(project, baseline))
    elif (previous.project.pinned, previous.project.sku_classes) != (project.pinned, project.sku_classes):
        previous = replace(previous, frequency=_frequency(project, previous.baseline))

    known = {figures.plan: figures for figures in previous.scenarios.values()}
    scenarios = {
        scenario.id: known.get(scenario.plan) or _score(project, scenario.plan, previous.baseline)
        for scenario in project.scenarios
        if scenario.plan
    }
    return Evaluation(project, previous.baseline, previous.frequency, scenarios, stale)


def _inputs(project: Project) -> tuple[object, ...]:
    return project.layout, project.history, project.current, project.shift, project.picking


def _baseline(project: Project) -> Figures:
    check_layout(project.layout)
    if not project.fitted.lines:
        raise InputError("There are no orders yet. Import an order history.")
    return _score(project, project.current or _random_storage(project), None)


def _random_storage(project: Project) -> Plan:
    """Blind to the classes of slots as to those of SKUs, so that it exists wherever the SKUs fit."""

    def plain(rack: Rack | None) -> Rack | None:
        return rack and replace(rack, classes={})

    aisles = tuple(replace(a, left=plain(a.left), right=plain(a.right)) for a in project.layout.aisles)
    has_classes = slots_of(project.layout).storage_class
    layout = replace(project.layout, aisles=aisles) if has_classes else project.layout  # Keeps its ways.
    return solve(Problem(layout, project.fitted), Random()).plan


def _frequency(project: Project, baseline: Figures) -> Figures | None:
    with suppress(InputError):
        return _score(project, solve(project.problem(), Frequency()).plan, baseline)
    return None


def _score(project: Project, plan: Plan, baseline: Figures | None) -> Figures:
    plan = plan.for_skus(project.skus)

    def against_baseline(orders: Orders, before: Trips | None, after: Trips) -> Comparison:
        if baseline is None or np.array_equal(baseline.plan.placed, plan.placed):
            return Comparison(after if before is None else before, after)
        return project.compare(orders, baseline.plan, plan)

    fitted = project.walk(project.fitted, plan)
    recent = project.walk(project.recent, plan) if len(project.recent) else None
    return Figures(
        plan,
        fitted,
        recent,
        against_baseline(project.fitted, baseline.fitted if baseline else None, fitted),
        None
        if recent is None
        else against_baseline(project.recent, baseline.recent if baseline else None, recent),
        int(plan.moved_from(project.current).sum()) if project.current else None,
        shift_figures(work_shift(project.layout, project.fitted, fitted, project.shift)),
        expected_saving(project, (baseline.plan if baseline else plan), plan, walked=(recent, fitted)),
    )
