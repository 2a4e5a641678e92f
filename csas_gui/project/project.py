"""Everything that a planner has loaded, drawn and run, as one immutable value."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain, count
from typing import Any, Literal

import numpy as np

from csas_gui.project.move_record import MoveRecord
from csas_gui.project.scenario import Scenario
from csas_gui.project.slotting import holders_of
from csas_gui.project.stock import Stock, settled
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
from sim.arrays import Ints
from sim.slots import NO_SLOT, slots_of
from solver import Problem, Rules
from solver.placement import SlotRules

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
    payback_days: float = 60.0
    """The working days within which a move should pay back."""

    def __post_init__(self) -> None:
        if self.batch_size < 2:
            raise InputError(
                "A batch needs room for at least 2 moves, or two SKUs could never change places."
            )
        if not 0 <= self.minutes_per_move < math.inf:
            raise InputError("The minutes per move must be 0 or more.")
        if not 0 < self.payback_days < math.inf:
            raise InputError("The days within which a move should pay back must be more than 0.")

    def seconds_for(self, moves: int) -> float:
        return moves * self.minutes_per_move * 60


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

    @property
    def frequency(self) -> Ints:
        """Each SKU's picks in all orders, without the work of joining them."""
        return self.fitted.frequency + self.recent.frequency

    def grown_to(self, orders: Orders) -> "History":
        """The history of `orders`, which include these.

        Only new orders are held back, since today's slotting may have been made from the others.
        """
        old = self.whole
        if len(orders) > len(old):
            return History.split(orders, orders.start_of_last(min(RECENT_SHARE, 1 - len(old) / len(orders))))
        is_same = orders.lines == old.lines and orders.units.sum() == old.units.sum()
        return self if is_same else History.split(orders, len(self.fitted))


@dataclass(frozen=True)
class Project:
    """Change one with `dataclasses.replace`, but its layout, slotting and stock with their `with_` methods.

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
    selected: str | None = None
    """The scenario that was selected when the project was saved; '' for today's plan."""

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

    @property
    def has_slotting(self) -> bool:
        return self.current is not None and bool(self.current.placed.any())

    def picked_without_slot(self) -> tuple[list[str], float]:
        """The picked SKUs that the current plan leaves out, retired ones aside, and their share of picks."""
        picks = self.history.frequency
        lost = picks * ~self.current.placed if self.current else picks
        wanted = [sku for sku in lost.nonzero()[0] if self.skus[sku] not in self.stock.retired]
        return [self.skus[sku] for sku in wanted], float(lost[wanted].sum() / max(picks.sum(), 1))

    def stocked_skus(self) -> set[str]:
        """The SKUs that have stock anywhere."""
        strays = (sku for sku, _ in self.stock.strays)
        return {*holders_of(self.current).values(), *self.stock.extra_slots.values(), *strays}

    def problem(self, rules: Rules | None = None, orders: Orders | None = None) -> Problem:
        """The problem of slotting for `orders`, by default the fitted ones."""
        pinned, occupied = self.pins_and_occupied()
        return Problem(
            self.layout,
            self.fitted if orders is None else orders,
            self.current,
            pinned,
            self.sku_classes,
            rules or Rules(),
            self.shift,
            self.picking,
            self.sku_sizes,
            occupied,
        )

    def pins_and_occupied(self) -> tuple[Plan, frozenset[int]]:
        """A SKU that shares its slot with another's stock is held there: leaving would free nothing."""
        pins, occupied = self.pinned.slots.copy(), self.stock.occupied
        if self.current is None or not occupied:
            return self.pinned, occupied
        rules, held = SlotRules(self.layout, self.sku_classes), set()
        for sku in np.flatnonzero(np.isin(self.current.slots, list(occupied))).tolist():
            slot = int(self.current.slots[sku])
            may_stay = pins[sku] == slot or (pins[sku] == NO_SLOT and slot not in pins)
            if may_stay and not rules.objection(self.skus[sku], slot):
                pins[sku] = slot
                held.add(slot)
        return Plan(self.skus, pins), occupied - held

    def walk(self, orders: Orders, plan: Plan) -> Trips:
        """Measure a plan under the project's way of picking."""
        return walk(self.layout, orders, plan, self.picking, self.shift.orders_per_day)

    def labour(self, trips: Trips) -> Labour:
        return labour_of(trips, self.shift, self.sku_sizes)

    def compare(self, orders: Orders, before: Plan, after: Plan) -> Comparison:
        return compare(self.layout, orders, before, after, self.picking, self.shift.orders_per_day)

    def with_layout(self, layout: Layout, renamed: Mapping[str, str] | None = None) -> "Project":
        """Every SKU whose slot still exists keeps it. `renamed` maps old aisle ids to new ones.

        Stock in a slot that goes is remembered, and takes the slot again if it comes back.
        """
        old = slots_of(self.layout)
        numbers = old.numbers_in(slots_of(layout), renamed)
        strays = self.stock.strays
        if (numbers == NO_SLOT).any():
            held = chain(holders_of(self.current).items(), self.stock.extra_slots.items())
            strays |= {(sku, old.label(slot)) for slot, sku in held if numbers[slot] == NO_SLOT}
        stock = replace(self.stock.renumbered(numbers), strays=strays)
        plans = self._plans_through(lambda plan: plan.renumbered(numbers))
        record = self.move_record.renumbered(numbers)
        return replace(self, layout=layout, move_record=record, **plans).with_stock(stock)

    def with_new_floor(self, layout: Layout, guesses: frozenset[Assumption] = frozenset()) -> "Project":
        """Like `with_layout`, but what was guessed about the old floor gives way to `guesses`."""
        return replace(self.with_layout(layout), assumed=self.assumed - {"depot", "dimensions"} | guesses)

    def with_current(self, plan: Plan) -> "Project":
        """SKUs have moved to the slots of `plan`. One that it gives none leaves its stock where it lay."""
        before, after = holders_of(self.current), holders_of(plan)
        cleared = {slot for slot in self.stock.to_clear & after.keys() if after[slot] != before.get(slot)}
        placed = set(after.values())
        left_behind = [(sku, slot) for slot, sku in before.items() if sku not in placed]
        stock = self.stock.without_extra(cleared).with_extra(left_behind, slots_of(self.layout))
        return replace(self, current=plan).with_stock(stock)

    def with_stock(self, stock: Stock) -> "Project":
        current = self.current
        if current is not None:
            stock, current = settled(stock, current, slots_of(self.layout))
        if current is self.current and stock == self.stock:
            return self
        return replace(self, stock=stock, current=current)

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
            return replace(scenario, outcome=scenario.outcome.with_plans(changed))

        return {
            "current": self.current and changed(self.current),
            "pinned": changed(self.pinned),
            "scenarios": tuple(map(with_changed_plan, self.scenarios)),
        }
