"""Everything that a planner has loaded, drawn and run, as one immutable value."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain, count
from typing import Any, Literal

from csas_gui.project.move_record import MoveRecord
from csas_gui.project.scenario import Scenario
from csas_gui.project.stock import Stock
from sim import (
    Comparison,
    InputError,
    ItemSize,
    Labour,
    Layout,
    Orders,
    Picking,
    Plan,
    ShiftSettings,
    Trips,
    compare,
    labour_of,
    walk,
)
from sim.slots import slots_of
from solver import Problem, Rules

RECENT_SHARE = 0.25
"""The share of the orders that the window holds out to judge plans by."""

Unit = Literal["m", "ft"]
Assumption = Literal["depot", "dimensions", "picking"]


@dataclass(frozen=True)
class Backdrop:
    """A picture to trace over. `x` and `y` are its south-west corner, in metres."""

    png: bytes
    x: float
    y: float
    width: float
    opacity: float = 0.5


@dataclass(frozen=True)
class Handling:
    """How moves are carried out on the floor."""

    batch_size: int = 10
    minutes_per_move: float = 5.0

    def __post_init__(self) -> None:
        if self.batch_size < 2:
            raise InputError(
                "A batch needs room for at least 2 moves, or two SKUs could never change places."
            )
        if not 0 <= self.minutes_per_move < math.inf:
            raise InputError("The minutes per move must be 0 or more.")


@dataclass(frozen=True, eq=False)
class History:
    """The orders that plans are made from, and the later ones that only judge them."""

    fitted: Orders
    recent: Orders

    @classmethod
    def split(cls, orders: Orders, first_recent: int | None = None) -> "History":
        """Hold out the orders from `first_recent` on; by default the last quarter, in whole days."""
        return cls(
            *orders.split(orders.start_of_last(RECENT_SHARE) if first_recent is None else first_recent)
        )

    @classmethod
    def empty(cls) -> "History":
        return cls.split(Orders.from_lists([]))

    @cached_property
    def whole(self) -> Orders:
        """The fitted orders, then the recent ones."""
        return self.fitted.followed_by(self.recent)


@dataclass(frozen=True)
class Project:
    """Change one with `dataclasses.replace`, but its layout with `with_layout`.

    Once built, the orders and every plan are coded by one list, `skus`, so an index means the same SKU
    in all of them.
    """

    name: str = "Untitled"
    layout: Layout = field(default_factory=Layout)
    history: History = field(default_factory=History.empty)
    current: Plan | None = None
    pinned: Plan = field(default_factory=Plan.empty)
    sku_names: Mapping[str, str] = field(default_factory=dict)
    sku_classes: Mapping[str, str] = field(default_factory=dict)
    scenarios: tuple[Scenario, ...] = ()
    shift: ShiftSettings = field(default_factory=ShiftSettings)
    handling: Handling = field(default_factory=Handling)
    unit: Unit = "m"
    """How lengths are shown. They are kept in metres."""
    backdrop: Backdrop | None = None
    synthetic: bool = False
    picking: Picking = field(default_factory=Picking)
    sku_sizes: Mapping[str, ItemSize] = field(default_factory=dict)
    stock: Stock = field(default_factory=Stock)
    move_record: MoveRecord = field(default_factory=MoveRecord)
    assumed: frozenset[Assumption] = frozenset()
    """What the program has guessed, and the planner has not yet confirmed."""

    def __post_init__(self) -> None:
        fitted, recent = self.history.fitted, self.history.recent
        plans = [self.current, self.pinned, *(scenario.plan for scenario in self.scenarios)]
        lists = [recent.skus, *(plan.skus for plan in plans if plan is not None)]
        others = [skus for skus in lists if skus is not fitted.skus and skus != fitted.skus]
        if not others:
            return
        skus = tuple(dict.fromkeys(chain(fitted.skus, *others)))
        if len(skus) == len(fitted.skus):
            skus = fitted.skus
        if skus is not fitted.skus or skus != recent.skus:
            object.__setattr__(self, "history", History(fitted.for_skus(skus), recent.for_skus(skus)))
        for name, value in self._plans_through(lambda plan: plan.for_skus(skus)).items():
            object.__setattr__(self, name, value)

    @property
    def fitted(self) -> Orders:
        return self.history.fitted

    @property
    def recent(self) -> Orders:
        return self.history.recent

    @property
    def skus(self) -> tuple[str, ...]:
        return self.fitted.skus

    def picked_without_slot(self) -> tuple[list[str], float]:
        """The picked SKUs that the current plan leaves out, and their share of all picks."""
        picks = self.fitted.frequency + self.recent.frequency
        lost = picks * ~self.current.placed if self.current else picks
        return [self.skus[sku] for sku in lost.nonzero()[0]], float(lost.sum() / max(picks.sum(), 1))

    def problem(self, rules: Rules | None = None) -> Problem:
        return Problem(
            self.layout,
            self.fitted,
            self.current,
            self.pinned,
            self.sku_classes,
            rules or Rules(),
            self.shift,
            self.picking,
            self.sku_sizes,
            self.stock.occupied,
        )

    def walk(self, orders: Orders, plan: Plan) -> Trips:
        """Measure a plan under the project's way of picking."""
        return walk(self.layout, orders, plan, self.picking, self.shift.orders_per_day)

    def labour(self, trips: Trips) -> Labour:
        return labour_of(trips, self.shift, self.sku_sizes)

    def compare(self, orders: Orders, before: Plan, after: Plan) -> Comparison:
        return compare(self.layout, orders, before, after, self.picking, self.shift.orders_per_day)

    def with_layout(self, layout: Layout, renamed: Mapping[str, str] | None = None) -> "Project":
        """Every SKU whose slot still exists keeps it. `renamed` maps old aisle ids to new ones."""
        numbers = slots_of(self.layout).numbers_in(slots_of(layout), renamed)
        return replace(
            self,
            layout=layout,
            stock=self.stock.renumbered(numbers),
            **self._plans_through(lambda plan: plan.renumbered(numbers)),
        )

    def scenario(self, scenario_id: str | None) -> Scenario | None:
        return next((scenario for scenario in self.scenarios if scenario.id == scenario_id), None)

    def with_scenario(self, scenario: Scenario) -> "Project":
        """Replace the scenario that has this one's id, or add it."""
        scenarios = {old.id: old for old in self.scenarios} | {scenario.id: scenario}
        return replace(self, scenarios=tuple(scenarios.values()))

    def without_scenarios(self, ids: set[str]) -> "Project":
        return replace(
            self, scenarios=tuple(scenario for scenario in self.scenarios if scenario.id not in ids)
        )

    def free_name(self, wanted: str) -> str:
        """`wanted`, numbered if a scenario has that name already."""
        taken = {scenario.name for scenario in self.scenarios}
        names = chain([wanted], (f"{wanted} ({number})" for number in count(2)))
        return next(name for name in names if name not in taken)

    def _plans_through(self, change: Callable[[Plan], Plan]) -> dict[str, Any]:
        """The fields that hold plans, each plan changed. One that comes out equal keeps its identity."""

        def changed(plan: Plan) -> Plan:
            new = change(plan)
            return plan if new == plan else new

        def with_changed_plan(scenario: Scenario) -> Scenario:
            if scenario.outcome is None:
                return scenario
            return replace(scenario, outcome=replace(scenario.outcome, plan=changed(scenario.outcome.plan)))

        return {
            "current": self.current and changed(self.current),
            "pinned": changed(self.pinned),
            "scenarios": tuple(map(with_changed_plan, self.scenarios)),
        }
