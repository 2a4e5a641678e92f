"""What each plan of a project costs and saves. Every figure comes from `sim`."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from csas_gui.project.basis import is_stale
from csas_gui.project.by_hand import broken_rule, is_by_hand
from csas_gui.project.expected import Expected, expected_saving
from csas_gui.project.floor_edits.depot_check import depot_doubt
from csas_gui.project.planning import planning_problem
from csas_gui.project.project import Project
from csas_gui.project.scenario import Scenario, Trial
from csas_gui.project.stock import Stock
from csas_gui.project.stock_edits import flags_of
from csas_gui.project.trial import trial_of, valid_trial
from csas_gui.project.wording import ABC_NAME, less_or_more
from sim import Comparison, InputError, Orders, Plan, Rack, Trips
from sim.errors import count, name_some
from sim.faults import check_layout
from sim.shift import work_shift
from sim.shift_figures import ShiftFigures, shift_figures
from sim.slots import slots_of
from solver import Distance, Frequency, Random, solve
from solver.baselines import PATTERNS

_NEXT_TO_NOTHING = 0.01
"""A search that saves less than this share over ABC slotting is said not to have paid."""


@dataclass(frozen=True, eq=False)
class Figures:
    plan: Plan
    fitted: Trips
    """All that the plan can pick of the earlier orders. Beside another plan, show `on_fitted.after`."""
    recent: Trips | None
    """Of the trial plan, where there is one and no move is done yet."""
    on_fitted: Comparison
    """Against the baseline, on the picks that both plans have a slot for."""
    on_recent: Comparison | None
    moves: int | None
    """None without a current plan."""
    shift: ShiftFigures
    """The pickers' days under this plan, on the earlier picks that the baseline can make too."""
    shift_before: ShiftFigures
    """The baseline's, on the same picks."""
    expected: Expected
    begun: bool
    """Whether some of the plan's moves are done. `expected` is still the saving of them all."""

    @property
    def recent_total(self) -> float | None:
        return None if self.recent is None else self.recent.total

    @property
    def fitted_saving(self) -> float | None:
        return self.on_fitted.saving

    @property
    def recent_saving(self) -> float | None:
        if self.on_recent is None:
            return None
        return self.on_recent.saving if self.begun else self.expected.walking_share

    @property
    def lines_per_trip(self) -> float | None:
        trips = self.on_fitted.after
        return float(trips.lines.mean()) if len(trips) else None

    @property
    def busiest_share(self) -> float | None:
        """The share of all walking that falls on the busiest zone."""
        trips = self.on_fitted.after
        return float(trips.distance_by_zone.max()) / trips.total if trips.total else None


class _Entrant(NamedTuple):
    """All of a scenario that its figures depend on."""

    plan: Plan
    trial: Trial | None = None
    began_from: Plan | None = None


@dataclass(frozen=True, eq=False)
class Evaluation:
    """The figures of all of a project's plans, or the reason why there are none."""

    project: Project
    baseline: Figures | None = None
    """Of the current plan, or of random storage where the project has none."""
    frequency: Figures | None = None
    """Of ABC slotting, the yardstick, made from the earlier orders. None where the rules cannot all hold."""
    pattern: str = ""
    """How the yardstick fills the aisles, where the way of picking leaves a choice."""
    scenarios: Mapping[str, Figures] = field(default_factory=dict)
    """By scenario id, for those that have a plan."""
    stale: frozenset[str] = frozenset()
    faults: Mapping[str, str] = field(default_factory=dict)
    """By scenario id: a rule that a plan made or changed by hand breaks."""
    depot_doubt: str = ""
    """Says so if today's fast movers cluster far from the depot."""
    obstacle: str | None = None
    _known: Mapping[_Entrant, Figures] = field(default_factory=dict)

    @property
    def baseline_name(self) -> str:
        return baseline_name(self.project)

    @property
    def yardstick_name(self) -> str:
        return f"{ABC_NAME} ({self.pattern})" if self.pattern else ABC_NAME

    def of(self, scenario_id: str | None) -> Figures | None:
        """A scenario's figures, or for None the baseline's."""
        return self.baseline if scenario_id is None else self.scenarios.get(scenario_id)

    def covers_baseline(self, figures: Figures) -> bool:
        """Whether a plan's totals are of the same picks as the baseline's, and may stand beside them."""
        baseline = self.baseline
        return baseline is not None and (figures.on_fitted.lines_left_out, figures.expected.picks) == (
            baseline.on_fitted.lines_left_out,
            baseline.expected.picks,
        )

    def gain_over_frequency(self, figures: Figures) -> float | None:
        """The share of ABC slotting's walking or labour that a plan saves, if both make the same picks."""
        if self.frequency is None or self.frequency.expected.picks != figures.expected.picks:
            return None
        return replace(figures.expected, before=self.frequency.expected.after).share

    def against_yardstick(self, scenario: Scenario) -> str:
        """How a scenario's plan stands against ABC slotting, in a sentence; '' if that is not known."""
        figures = self.of(scenario.id)
        gain = self.gain_over_frequency(figures) if figures else None
        if figures is None or gain is None or isinstance(scenario.method, Frequency):
            return ""
        if isinstance(scenario.method, Distance) and abs(gain) < _NEXT_TO_NOTHING:
            return f"The search gains next to nothing over {self.yardstick_name}."
        said = less_or_more(gain, figures.expected.measure, self.yardstick_name, decimals=0)
        if scenario.rules.max_moves is not None and self.frequency and self.frequency.moves:
            said += f", which takes {count(self.frequency.moves, 'move')}"
        return f"{said[0].upper()}{said[1:]}."

    def cautions(self, figures: Figures) -> list[str]:
        """What a planner should know before trusting a plan's saving."""
        found, project = [], self.project
        before, after = figures.shift_before.busiest_picker_seconds, figures.shift.busiest_picker_seconds
        if (figures.fitted_saving or 0) > 0 and after > before > 0:
            found.append(f"The busiest picker's day gets {after / before - 1:.1%} longer.")
        wanted = ~flags_of(project, project.stock.retired)
        left_out = sum(
            int(comparison.before.batches.orders.frequency[wanted & ~comparison.before.plan.placed].sum())
            for comparison in (figures.on_fitted, figures.on_recent)
            if comparison
        )
        if left_out:
            found.append(f"The figures leave out {count(left_out, 'pick')} of SKUs that lack a slot.")
        if figures.expected.unseen and not figures.begun and _today_saw_the_test(project):
            found.append(
                "Today's slotting was planned with the latest orders, so the test understates the saving."
            )
        if zones := [project.layout.zones[zone].id for zone in figures.fitted.routing.inexact_zones]:
            found.append(f"In zone {name_some(zones)} the routes are good ones, not proven shortest.")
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
        previous = _with_yardstick(project, Evaluation(project, baseline, depot_doubt=depot_doubt(project)))
    elif _rules(previous.project) != _rules(project):
        previous = _with_yardstick(project, previous)

    entrants = {each.id: entrant for each in project.scenarios if (entrant := _entrant(project, each))}
    known = {
        entrant: previous._known.get(entrant) or _score(project, entrant, previous.baseline)
        for entrant in set(entrants.values())
    }
    scenarios = {scenario_id: known[entrant] for scenario_id, entrant in entrants.items()}
    faults = {
        each.id: fault
        for each in project.scenarios
        if each.plan and is_by_hand(each) and (fault := broken_rule(project, each.plan))
    }
    return replace(previous, project=project, scenarios=scenarios, stale=stale, faults=faults, _known=known)


def expected_of(project: Project, scenario: Scenario) -> Expected | None:
    """A scenario's expected saving alone. None without a plan, or without today's."""
    entrant = _entrant(project, scenario)
    if entrant is None or project.current is None:
        return None
    return expected_saving(project, entrant.began_from or project.current, entrant.plan, entrant.trial)


def _entrant(project: Project, scenario: Scenario) -> _Entrant | None:
    outcome = scenario.outcome
    if outcome is None:
        return None
    begun = outcome.began_from not in (None, project.current) and not is_stale(project, scenario)
    return _Entrant(outcome.plan, valid_trial(project, scenario), outcome.began_from if begun else None)


def _today_saw_the_test(project: Project) -> bool:
    return any(done.last_order in project.recent.ids for done in project.move_record.rounds[-1:])


def _inputs(project: Project) -> tuple[object, ...]:
    return project.layout, project.history, project.current, project.shift, project.picking, project.sku_sizes


def _rules(project: Project) -> tuple[object, ...]:
    return project.pinned, project.sku_classes, project.stock


def _baseline(project: Project) -> Figures:
    check_layout(project.layout)
    if not project.fitted.lines:
        raise InputError("There are no orders yet. Import an order history.")
    return _score(project, _Entrant(project.current or _random_storage(project)), None)


def _random_storage(project: Project) -> Plan:
    """Blind to the classes of slots as to those of SKUs, so that it exists wherever the SKUs fit."""

    def plain(rack: Rack | None) -> Rack | None:
        return rack and replace(rack, classes={})

    aisles = tuple(replace(a, left=plain(a.left), right=plain(a.right)) for a in project.layout.aisles)
    has_classes = slots_of(project.layout).storage_class
    layout = replace(project.layout, aisles=aisles) if has_classes else project.layout  # Keeps its ways.
    bare = Project(layout=layout, history=project.history, stock=Stock(retired=project.stock.retired))
    return solve(planning_problem(bare, orders=project.fitted), Random()).plan


def _with_yardstick(project: Project, evaluation: Evaluation) -> Evaluation:
    try:
        made = solve(planning_problem(project, orders=project.fitted), Frequency())
    except InputError:
        return replace(evaluation, frequency=None, pattern="")
    plan = made.plan.for_skus(project.skus)
    figures = _score(project, _Entrant(plan, trial_of(project, plan, plan)), evaluation.baseline)
    pattern = "" if project.picking.is_plain else PATTERNS[made.details["pattern"]]
    return replace(evaluation, frequency=figures, pattern=pattern)


def _score(project: Project, entrant: _Entrant, baseline: Figures | None) -> Figures:
    plan, trial = entrant.plan.for_skus(project.skus), entrant.trial
    start = baseline.plan if baseline else plan

    def against_baseline(orders: Orders, before: Trips | None, after: Trips) -> Comparison:
        if before is None or np.array_equal(start.placed, after.plan.placed):
            return Comparison(after if before is None else before, after)
        return project.compare(orders, start, after.plan)

    def shift_of(trips: Trips) -> ShiftFigures:
        if baseline and trips is baseline.fitted:
            return baseline.shift
        return shift_figures(work_shift(project.layout, project.fitted, trips, project.shift))

    fitted = project.walk(project.fitted, plan)
    on_fitted = against_baseline(project.fitted, baseline.fitted if baseline else None, fitted)
    recent = on_recent = None
    if len(project.recent):
        # Once moves are done, today's plan has seen the latest orders too, and the trial is no match for it.
        recent = project.walk(project.recent, trial.plan if trial and not entrant.began_from else plan)
        on_recent = against_baseline(project.recent, baseline.recent if baseline else None, recent)
    compared, shift = on_recent or on_fitted, shift_of(on_fitted.after)
    return Figures(
        plan,
        fitted,
        recent,
        on_fitted,
        on_recent,
        int(plan.moved_from(project.current).sum()) if project.current else None,
        shift,
        shift_of(on_fitted.before) if baseline else shift,
        expected_saving(project, entrant.began_from or start, plan, trial, (compared.before, compared.after)),
        entrant.began_from is not None,
    )
