"""What the replay shows: the same orders worked under one plan, or two. Nothing here needs a window."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from sim import Layout, Orders, Plan, Shift, ShiftFigures, ShiftSettings, shift_figures, walk, work_shift
from sim.arrays import Floats, Ints
from sim.picking import DEFAULT_PICKING, Picking
from sim.timeline import Timeline

NamedPlan = tuple[str, Plan]

_WEIGHT_OF_FINISH = 0.25
"""The time to finish varies far more from day to day than the walk does."""


@dataclass(frozen=True, eq=False)
class Side:
    name: str
    plan: Plan
    shift: Shift
    figures: ShiftFigures


@dataclass(frozen=True, eq=False)
class Reel:
    """One day or one order on one clock, with a timeline per side."""

    title: str
    names: tuple[str, ...]
    timelines: tuple[Timeline, ...]
    single_order: bool = False

    @property
    def layout(self) -> Layout:
        return self.timelines[0].shift.layout

    @property
    def length(self) -> float:
        return max(timeline.length for timeline in self.timelines)

    def saved_by(self, time: float) -> float:
        """How much less the last side has walked for the orders it has done than the first needs for them."""
        return float(self._saved[self.timelines[-1].orders_done(time)].sum())

    @cached_property
    def _saved(self) -> Floats:
        return _saved_by_order(self.timelines[0].shift, self.timelines[-1].shift)

    def last_side_alone(self) -> "Reel":
        return replace(self, names=self.names[-1:], timelines=self.timelines[-1:])

    def next_pick(self, time: float, forward: bool) -> float:
        return self._nearest([timeline.next_pick(time, forward) for timeline in self.timelines], forward)

    def next_order(self, time: float, forward: bool) -> float:
        return self._nearest([timeline.next_order(time, forward) for timeline in self.timelines], forward)

    def _nearest(self, times: list[float | None], forward: bool) -> float:
        found = [time for time in times if time is not None]
        return min(found, default=self.length) if forward else max(found, default=0.0)


@dataclass(frozen=True, eq=False)
class Study:
    """With two sides, the first is the baseline."""

    layout: Layout
    orders: Orders
    sides: tuple[Side, ...]
    picking: Picking

    @classmethod
    def of(
        cls,
        layout: Layout,
        orders: Orders,
        settings: ShiftSettings,
        plans: Sequence[NamedPlan],
        picking: Picking = DEFAULT_PICKING,
    ) -> "Study":
        """Work the picks that every plan has a slot for, so that leaving a SKU out is never a saving."""
        in_all = np.logical_and.reduce([plan.for_skus(orders.skus).placed for _, plan in plans])
        sides = []
        for name, whole in plans:
            plan = whole.for_skus(orders.skus).only(in_all)
            trips = walk(layout, orders, plan, picking, settings.orders_per_day)
            shift = work_shift(layout, orders, trips, settings)
            sides.append(Side(name, plan, shift, shift_figures(shift)))
        return cls(layout, orders, tuple(sides), picking)

    @property
    def shift(self) -> Shift:
        """The first side's, for what all sides share: settings, days and pickers."""
        return self.sides[0].shift

    @cached_property
    def day_names(self) -> list[str]:
        if self.orders.days is not None:
            dates = self.orders.days[self.shift.day_starts[:-1]].tolist()
            return [f"{date:%a} {date.day} {date:%b %Y}" for date in dates]
        if not self.shift.has_real_days:
            return ["One long day"]
        return [f"Day {day + 1:,}" for day in range(self.shift.day_count)]

    @cached_property
    def typical_day(self) -> int:
        """Of the middle half of the days by picks, the one that changes most as the whole history does."""
        first, last = self.sides[0].figures, self.sides[-1].figures
        by_picks = np.argsort([day.picks for day in first.days], kind="stable").tolist()
        count = len(by_picks)
        nearest_median = sorted(range(count), key=lambda place: abs(place - count // 2))[: (count + 1) // 2]

        def unlikeness(day: int) -> float:
            before, after = first.days[day], last.days[day]
            if not before.distance:
                return np.inf
            walk = after.distance / before.distance - last.overall.distance / first.overall.distance
            finish = (
                after.finish_seconds / before.finish_seconds - last.mean_day_seconds / first.mean_day_seconds
            )
            return abs(walk) + _WEIGHT_OF_FINISH * abs(finish)

        return int(min((by_picks[place] for place in nearest_median), key=unlikeness))

    @cached_property
    def longest_orders(self) -> Ints:
        """An order of each cart, by the cart's walk on the first side, longest first."""
        trips = self.shift.trips
        return trips.batches.first_order[np.argsort(-trips.distance_by_batch, kind="stable")]

    @cached_property
    def most_improved_orders(self) -> Ints:
        """An order of each cart that walks less on the last side than on the first, by the metres saved."""
        batches = self.sides[-1].shift.trips.batches
        saved = np.bincount(batches.of_order, _saved_by_order(self.shift, self.sides[-1].shift))
        return batches.first_order[np.argsort(-saved, kind="stable")[: np.count_nonzero(saved > 1e-6)]]

    def day_of(self, order: int) -> int:
        return int(self.shift.day_starts.searchsorted(order, side="right")) - 1

    def day_reel(self, day: int) -> Reel:
        timelines = tuple(Timeline(side.shift, side.plan, day) for side in self.sides)
        return Reel(self.day_names[day], tuple(side.name for side in self.sides), timelines)

    def cart_of(self, order: int) -> Ints:
        """The orders on an order's cart, under the last side's plan."""
        batches = self.sides[-1].shift.trips.batches
        return batches.orders_in(int(batches.of_order[order]))

    def order_reel(self, order: int) -> Reel:
        """An order's cart with the floor to itself, so that all its trips start at once."""
        plans, cart = [(side.name, side.plan) for side in self.sides], self.cart_of(order)
        together = Picking(self.picking.routing, len(cart), own_sequence=self.picking.own_sequence)
        reel = Study.of(self.layout, self.orders.take(cart), self.shift.settings, plans, together).day_reel(0)
        title = f"{'The cart of order' if len(cart) > 1 else 'Order'} {self.orders.ids[order]}"
        return Reel(title, reel.names, reel.timelines, single_order=True)


def find_order(orders: Orders, number: str) -> int | None:
    """The first order with a number. Capitals and leading zeros count only where they tell two apart."""
    number = number.strip()
    if number in orders.ids:
        return orders.ids.index(number)
    wanted = number.casefold().lstrip("0")
    alike = (order for order, name in enumerate(orders.ids) if name.casefold().lstrip("0") == wanted)
    return next(alike, None) if number else None


def _saved_by_order(before: Shift, after: Shift) -> Floats:
    return before.trips.distance_by_order - after.trips.distance_by_order
