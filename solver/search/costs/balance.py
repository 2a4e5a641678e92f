"""The limit on each picker's workload. Work is counted as the metres that could be walked in its time."""

from dataclasses import dataclass

import numpy as np

from sim import Trips
from sim.arrays import Floats, Ints
from sim.shelves import slot_sizes_of
from sim.slots import slots_of
from solver.problem import Problem

MAX_MULTIPLIER = 10.0
"""A metre of work over the limit is never priced at more than so many metres of walking."""


@dataclass(frozen=True, eq=False)
class Balance:
    percent: float | None
    block: Ints
    """By zone."""
    fair_share: Floats
    """By zone: its share of its block's pickers."""
    pick_effort: Floats
    """By SKU and size class: what its picks add to a zone's load."""
    trip_metres: float
    size_class: Ints
    """By slot."""

    @classmethod
    def of(cls, problem: Problem, percent: float | None) -> "Balance":
        layout, shift = problem.layout, problem.shift
        block = np.array([layout.blocks.index(zone.block) for zone in layout.zones])
        # A zone that can hold nothing can be given no work, and would only drag the mean down.
        slots = slots_of(layout)
        can_work = np.bincount(slots.zone[~slots.blocked], minlength=len(block)) > 0
        pickers = np.array([zone.pickers for zone in layout.zones]) * can_work
        fair_share = pickers / np.maximum(np.bincount(block, pickers)[block], 1)
        sizes = slot_sizes_of(layout)
        pick_effort = problem.orders.frequency[:, None].astype(float) * (
            (shift.pick_seconds + sizes.seconds) * shift.speed
        )
        return cls(percent, block, fair_share, pick_effort, shift.depot_seconds * shift.speed, sizes.of_slot)

    @property
    def allowed_share(self) -> Floats:
        return self.fair_share * (1 + (self.percent or 0.0) / 100)

    def load(self, trips: Trips) -> Floats:
        """By zone, under a plan in which every SKU has a slot."""
        slots = trips.plan.slots
        by_sku = self.pick_effort[np.arange(len(slots)), self.size_class[slots]]
        picking = np.bincount(trips.routing.slots.zone[slots], by_sku, trips.zone_count)
        return trips.distance_by_zone + picking + self.trip_metres * trips.trips_by_zone

    def fair_load(self, load: Floats) -> Floats:
        """By zone: its load if every picker of its block had the mean."""
        return self.fair_share * np.bincount(self.block, load)[self.block]

    def percent_above(self, load: Floats) -> Floats:
        """By zone: how far its pickers' workload lies above the mean of their block."""
        fair = self.fair_load(load)
        return 100 * (load - fair) / np.where(fair > 0, fair, 1.0)

    def excess(self, load: Floats) -> Floats:
        """By zone: the share of its limit by which it is over, or below 0 under."""
        return (100 + self.percent_above(load)) / (100 + (self.percent or 0.0)) - 1

    def work_price(self, multiplier: Floats) -> Floats:
        """The price of work in each zone. Work anywhere in a block eases every limit in it."""
        return multiplier - np.bincount(self.block, multiplier * self.allowed_share)[self.block]

    def overload(self, load: Floats) -> float:
        """The percentage points by which each block's busiest picker is over the limit, added up."""
        if self.percent is None:
            return 0.0
        worst = np.zeros(self.block.max() + 1)
        np.maximum.at(worst, self.block, self.percent_above(load) - self.percent)
        return float(worst[worst > 1e-9].sum())
