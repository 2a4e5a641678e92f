"""The working time that a plan takes: walking, picking and refilling."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from sim.arrays import Floats, Ints
from sim.distance import Trips
from sim.shelves import Capacities, ItemSize, shelf_seconds
from sim.shift_settings import ShiftSettings


@dataclass(frozen=True, eq=False)
class Labour:
    """Times are in seconds. SKUs are coded like the orders of the trips."""

    walking_seconds: float
    picking_seconds: float
    """At the picks and at the depot, with `shelf_seconds`."""
    shelf_seconds: float
    """Bending and climbing."""
    refill_seconds: float
    refills_by_sku: Floats
    seconds_by_order: Floats
    """All of the time. The orders on a cart share its walk and its time at the depot equally."""
    misfits: Ints
    """The SKUs that do not fit their slot, whether picked or not."""
    unsized_picks: int
    """The picks that cause no refills, because the SKU or its shelf has no sizes."""

    @property
    def seconds(self) -> float:
        return self.walking_seconds + self.picking_seconds + self.refill_seconds

    @property
    def refills(self) -> float:
        return float(self.refills_by_sku.sum())


def labour_of(trips: Trips, settings: ShiftSettings, sizes: Mapping[str, ItemSize] | None = None) -> Labour:
    """The labour of some trips, given the size of each SKU that has one."""
    batches, plan = trips.batches, trips.plan
    orders, placed = batches.orders, plan.placed
    capacities = Capacities.of(trips.routing.layout, plan.skus, sizes or {})
    capacity = capacities.at(np.arange(len(plan.skus)), plan.slots)
    at_shelf = shelf_seconds(trips.routing.layout, plan)
    per_unit = refills_per_unit(capacity)
    refills = orders.units * per_unit

    by_line = (at_shelf + settings.pick_seconds * placed)[orders.picks]
    by_line += orders.line_units * per_unit[orders.picks] * settings.refill_seconds
    by_trip = trips.distance / settings.speed + settings.depot_seconds
    shared = (np.bincount(trips.batch, by_trip, len(batches)) / batches.sizes)[batches.of_order]
    reaching = float(orders.frequency @ at_shelf)
    handling = int(trips.lines.sum()) * settings.pick_seconds + len(trips) * settings.depot_seconds
    return Labour(
        walking_seconds=trips.total / settings.speed,
        picking_seconds=handling + reaching,
        shelf_seconds=reaching,
        refill_seconds=float(refills.sum()) * settings.refill_seconds,
        refills_by_sku=refills,
        seconds_by_order=shared + np.bincount(orders.line_orders, by_line, len(orders)),
        misfits=np.flatnonzero(capacity == 0),
        unsized_picks=int(orders.frequency[placed & np.isinf(capacity)].sum()),
    )


def refills_per_unit(capacity: Floats) -> Floats:
    """A SKU that does not fit is refilled unit by unit."""
    return 1 / np.maximum(capacity, 1)


def slot_seconds(
    capacities: Capacities, picks: Floats | Ints, units: Floats, settings: ShiftSettings
) -> Floats:
    """By SKU and size class: the shelves' seconds and the refills, which depend on no other SKU's slot."""
    refills = units[:, None] * refills_per_unit(capacities.table)
    return picks[:, None] * capacities.slot_sizes.seconds + refills * settings.refill_seconds
