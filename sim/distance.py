"""The one definition of walked distance: orders go on carts, and a routing measures each cart's trips."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sim.arrays import Floats, Ints, frozen
from sim.batches import Batches
from sim.batching import form_batches
from sim.layout import Layout
from sim.orders import Orders
from sim.picking import DEFAULT_PICKING, Picking
from sim.plan import Plan
from sim.routing.base import Route, Routing
from sim.routing.choice import routing_of


@dataclass(frozen=True, eq=False)
class Trips:
    """One row per trip, by batch and then by zone. `batch` and `zone` are indices."""

    batches: Batches
    routing: Routing
    plan: Plan
    """Coded like the orders."""
    batch: Ints
    zone: Ints
    lines: Ints
    """The picks: a stop has one for each order that holds its SKU."""
    distance: Floats
    unslotted_lines: int
    """Picks that no trip makes, because their SKU has no slot."""

    def __len__(self) -> int:
        return len(self.batch)

    @cached_property
    def order(self) -> Ints:
        """The trip's order, or the first of its batch."""
        return (
            self.batch if self.batches.are_single else frozen(self.batches.first_order[self.batch], np.int32)
        )

    @property
    def order_count(self) -> int:
        return len(self.batches.orders)

    @property
    def zone_count(self) -> int:
        return len(self.routing.layout.zones)

    def sum_over_picks(self, by_sku: Floats) -> Floats:
        """For each trip, the sum of a value of each SKU over its picks."""
        return _sum_by_trip(self.routing, self.batches, self.plan, self.batch, self.zone, by_sku)

    def picks_at(self, trip: int, slots: Ints) -> Ints:
        """How many picks a trip makes at each of its slots."""
        lists, batch = self.batches.pick_lists, int(self.batch[trip])
        stops = np.arange(lists.starts[batch], lists.starts[batch + 1])
        visited = self.plan.slots[lists.picks[stops]]
        by_slot = np.argsort(visited)
        return self.batches.picks_at_stop[stops[by_slot[np.searchsorted(visited, slots, sorter=by_slot)]]]

    def route(self, trip: int) -> Route:
        """The path of a trip."""
        slots = self.plan.slots[self.batches.pick_lists.skus_in(int(self.batch[trip]))]
        slots = slots[slots >= 0]
        return self.routing.path(slots[self.routing.slots.zone[slots] == self.zone[trip]])

    @property
    def total(self) -> float:
        return float(self.distance.sum())

    @property
    def distance_by_batch(self) -> Floats:
        return np.bincount(self.batch, self.distance, len(self.batches)).astype(float)

    @property
    def distance_by_order(self) -> Floats:
        """The orders on a cart share its walk equally."""
        return (self.distance_by_batch / self.batches.sizes)[self.batches.of_order]

    @property
    def distance_by_zone(self) -> Floats:
        return np.bincount(self.zone, self.distance, self.zone_count).astype(float)

    @property
    def trips_by_zone(self) -> Ints:
        return np.bincount(self.zone, minlength=self.zone_count)

    @property
    def lines_by_zone(self) -> Ints:
        return np.bincount(self.zone, self.lines, self.zone_count).astype(np.int64)


@dataclass(frozen=True, eq=False)
class Comparison:
    """Two plans on the same picks: those whose SKU has a slot in both."""

    before: Trips
    after: Trips

    @property
    def saving(self) -> float | None:
        """The share of the walking that is saved, or None where there was none to save."""
        return 1 - self.after.total / self.before.total if self.before.total else None

    @property
    def lines_left_out(self) -> int:
        return self.before.unslotted_lines


def walk(
    layout: Layout,
    orders: Orders,
    plan: Plan,
    picking: Picking = DEFAULT_PICKING,
    orders_per_day: int | None = None,
) -> Trips:
    """Measure every trip that the orders take under a plan. `orders_per_day` gives undated ones days."""
    routing, plan = routing_of(layout, picking), plan.for_skus(orders.skus)
    return walk_batches(routing, form_batches(layout, orders, plan, picking, orders_per_day), plan)


def walk_batches(routing: Routing, batches: Batches, plan: Plan) -> Trips:
    """Measure the trips of batches that are formed already."""
    lists, plan = batches.pick_lists, plan.for_skus(batches.orders.skus)
    batch, zone, lines, distance = routing.lengths(lists.starts, lists.picks, plan.slots)
    if not batches.are_single:
        lines = _sum_by_trip(routing, batches, plan, batch, zone, np.ones(len(plan.skus))).astype(np.int32)
    return Trips(
        batches,
        routing,
        plan,
        frozen(batch, np.int32),
        frozen(zone, np.int32),
        frozen(lines, np.int32),
        frozen(distance, float),
        unslotted_lines=batches.orders.lines - int(lines.sum()),
    )


def _sum_by_trip(
    routing: Routing, batches: Batches, plan: Plan, batch: Ints, zone: Ints, by_sku: Floats
) -> Floats:
    lists, zones = batches.pick_lists, len(routing.layout.zones)
    stops = np.flatnonzero(plan.placed[lists.picks])
    skus = lists.picks[stops]
    keys = lists.line_orders[stops].astype(np.int64) * zones + routing.slots.zone[plan.slots[skus]]
    trips = np.searchsorted(batch.astype(np.int64) * zones + zone, keys)
    return np.bincount(trips, by_sku[skus] * batches.picks_at_stop[stops], len(batch)).astype(float)


def compare(
    layout: Layout,
    orders: Orders,
    before: Plan,
    after: Plan,
    picking: Picking = DEFAULT_PICKING,
    orders_per_day: int | None = None,
) -> Comparison:
    """Measure two plans on the same picks, so that leaving a SKU out never looks like a saving."""
    before, after = before.for_skus(orders.skus), after.for_skus(orders.skus)
    in_both = before.placed & after.placed
    return Comparison(
        *(walk(layout, orders, plan.only(in_both), picking, orders_per_day) for plan in (before, after))
    )
