"""The one definition of walked distance.

A trip is the shortest closed tour from its zone's depot through the mouths of the aisles it visits, plus
twice the deepest pick in each.
"""

from dataclasses import dataclass

import numpy as np

from sim.arrays import Floats, Ints, frozen
from sim.kernels import measure_trips
from sim.layout import Layout
from sim.orders import Orders
from sim.plan import Plan
from sim.slots import slots_of
from sim.tours import tours_of


@dataclass(frozen=True, eq=False)
class Trips:
    """One row per trip, by order and then by zone. `order` and `zone` are indices."""

    order: Ints
    zone: Ints
    lines: Ints
    distance: Floats
    order_count: int
    zone_count: int
    unslotted_lines: int
    """Picks that no trip makes, because their SKU has no slot."""

    def __len__(self) -> int:
        return len(self.order)

    @property
    def total(self) -> float:
        return float(self.distance.sum())

    @property
    def distance_by_order(self) -> Floats:
        return np.bincount(self.order, self.distance, self.order_count).astype(float)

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


def walk(layout: Layout, orders: Orders, plan: Plan) -> Trips:
    """Measure every trip that the orders take under a plan."""
    tours, slots = tours_of(layout), slots_of(layout)
    plan = plan.for_skus(orders.skus)
    rank = np.where(plan.placed, tours.rank[slots.aisle[plan.slots]], -1).astype(np.int32)
    order, zone, lines, distance = measure_trips(
        tours, orders.starts, orders.picks, rank, slots.depth[plan.slots]
    )
    return Trips(
        frozen(order, np.int32),
        frozen(zone, np.int32),
        frozen(lines, np.int32),
        frozen(distance, float),
        order_count=len(orders),
        zone_count=len(layout.zones),
        unslotted_lines=orders.lines - int(lines.sum()),
    )


def compare(layout: Layout, orders: Orders, before: Plan, after: Plan) -> Comparison:
    """Measure two plans on the same picks, so that leaving a SKU out never looks like a saving."""
    before, after = before.for_skus(orders.skus), after.for_skus(orders.skus)
    in_both = before.placed & after.placed
    return Comparison(walk(layout, orders, before.only(in_both)), walk(layout, orders, after.only(in_both)))
