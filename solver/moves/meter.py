"""What moving a few SKUs saves, by `sim`'s routing on just the carts that hold them."""

from collections.abc import Sequence

import numpy as np

from sim import Trips
from sim.arrays import Floats, Ints, frozen, ranges
from solver.moves.steps import STAGING, Step


class Meter:
    """Follows a plan through its steps. SKUs with no slot at the start stay out of every figure."""

    def __init__(self, trips: Trips) -> None:
        self._orders, self._routing = trips.batches.pick_lists, trips.routing
        self._slots, self._counted = trips.plan.slots.copy(), trips.plan.placed
        self._by_order = trips.distance_by_batch

    @property
    def distance(self) -> float:
        return float(self._by_order.sum())

    def saving_of(self, steps: Sequence[Step]) -> float:
        """What the steps would save. Their destinations need not be empty."""
        skus, slots = self._ends(steps)
        before = self._slots[skus]
        touched, distances = self._measure(skus, slots)
        self._slots[skus] = before
        return float(self._by_order[touched].sum() - distances.sum())

    def carry_out(self, steps: Sequence[Step]) -> None:
        touched, distances = self._measure(*self._ends(steps))
        self._by_order[touched] = distances

    def _ends(self, steps: Sequence[Step]) -> tuple[list[int], list[int]]:
        ends = {s.sku: s.destination for s in steps if s.destination != STAGING and self._counted[s.sku]}
        return list(ends), list(ends.values())

    def _measure(self, skus: list[int], slots: list[int]) -> tuple[Ints, Floats]:
        """Put SKUs in slots, and measure the orders that hold any of them."""
        self._slots[skus] = slots
        orders = self._orders
        touched = np.sort(np.concatenate([np.empty(0, np.int32), *map(orders.holding, skus)]))
        touched = touched[np.diff(touched, prepend=-1) != 0]
        sizes = orders.sizes[touched]
        # Read-only like the arrays of Orders, so that the kernel is not compiled a second time.
        starts = frozen(np.concatenate([[0], np.cumsum(sizes)]), np.int64)
        visited = frozen(self._slots[orders.picks[ranges(orders.starts[touched], sizes)]], np.int32)
        order, _, _, distance = self._routing.lengths(starts, visited)
        return touched, np.bincount(order, distance, len(touched)).astype(float)
