"""What a solver is given. Recent orders are no part of it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np

from sim import (
    InputError,
    ItemSize,
    Labour,
    Layout,
    Orders,
    Picking,
    Plan,
    ShiftSettings,
    Trips,
    labour_of,
    walk,
)
from sim.arrays import Ints
from sim.shelves import Capacities, has_shelves


@dataclass(frozen=True)
class Rules:
    """What a scenario asks of its plan, beyond the pins, blocked slots and storage classes that all keep."""

    keep_blocks: bool = True
    max_moves: int | None = None
    balance: float | None = None
    """How many percent a picker's workload may lie above the mean of their block."""
    objective: Literal["auto", "walking", "labour"] = "auto"
    """What to minimize. `auto` is labour where shelves have sizes or times, and else walking."""

    def __post_init__(self) -> None:
        if self.objective not in ("auto", "walking", "labour"):
            raise InputError(f"The objective must be walking or labour, not {self.objective!r}.")
        if self.max_moves is not None and self.max_moves < 0:
            raise InputError("The move budget must be 0 or more.")
        if self.balance is not None and not 0 <= self.balance < math.inf:
            raise InputError("The balance must be 0 percent or more.")


@dataclass(frozen=True, eq=False)
class Problem:
    """The SKUs to place are those that the orders pick, the current plan holds or a pin names.

    Once built, `orders`, `current` and `pinned` are all coded by that one list, `skus`.
    """

    layout: Layout
    orders: Orders
    current: Plan | None = None
    pinned: Plan = field(default_factory=Plan.empty)
    classes: Mapping[str, str] = field(default_factory=dict)
    """The storage class of each SKU that has one."""
    rules: Rules = field(default_factory=Rules)
    shift: ShiftSettings = field(default_factory=ShiftSettings)
    """Turns distance and picks into workload, for `rules.balance`."""
    picking: Picking = field(default_factory=Picking)
    sizes: Mapping[str, ItemSize] = field(default_factory=dict)
    """The size of each SKU that has one."""
    occupied: frozenset[int] = frozenset()
    """Slots that hold other stock, and that no SKU may be given."""

    def __post_init__(self) -> None:
        if not self.orders.lines:
            raise InputError("There are no orders to make a plan from.")
        if self.rules.max_moves is not None and self.current is None:
            raise InputError("A move budget needs the current plan, since moves are counted from it.")
        wanted = {self.orders.skus[sku] for sku in np.flatnonzero(self.orders.frequency).tolist()}
        for plan in (self.current, self.pinned):
            if plan is not None:
                wanted.update(plan.skus[sku] for sku in np.flatnonzero(plan.placed).tolist())
        skus = tuple(sorted(wanted))  # Sorted, so that a plan does not depend on how its input was coded.
        object.__setattr__(self, "orders", self.orders.for_skus(skus))
        object.__setattr__(self, "pinned", self.pinned.for_skus(skus))
        if self.current is not None:
            object.__setattr__(self, "current", self.current.for_skus(skus))

    @property
    def skus(self) -> tuple[str, ...]:
        return self.orders.skus

    @property
    def current_slots(self) -> Ints:
        """Each SKU's slot today, or NO_SLOT."""
        return (self.current or Plan.empty(self.skus)).slots

    @cached_property
    def capacities(self) -> Capacities:
        return Capacities.of(self.layout, self.skus, self.sizes)

    @property
    def minimizes_labour(self) -> bool:
        objective = self.rules.objective
        return has_shelves(self.layout) if objective == "auto" else objective == "labour"

    def labour(self, trips: Trips) -> Labour:
        return labour_of(trips, self.shift, self.sizes)

    def walk(self, plan: Plan, orders: Orders | None = None) -> Trips:
        """Measure a plan under the problem's way of picking, by default on its orders."""
        orders = self.orders if orders is None else orders
        return walk(self.layout, orders, plan, self.picking, self.shift.orders_per_day)
