"""What moving a few SKUs saves, by `sim`'s own kernel on just the orders that hold them."""

from collections.abc import Sequence

import numpy as np

from sim import Layout, Orders, Plan, walk
from sim.arrays import Floats, Ints, frozen, ranges
from sim.kernels import measure_trips
from sim.slots import slots_of
from sim.tours import tours_of
from solver.moves.steps import STAGING, Step


class Meter:
    """Follows a plan through its steps. SKUs with no slot at the start stay out of every figure."""

    def __init__(self, layout: Layout, orders: Orders, start: Plan) -> None:
        slots = slots_of(layout)
        self._orders, self._tours, self._counted = orders, tours_of(layout), start.placed
        self._slot_rank, self._slot_depth = self._tours.rank[slots.aisle], slots.depth
        self._rank = np.where(start.placed, self._slot_rank[start.slots], -1).astype(np.int32)
        self._depth = slots.depth[start.slots]
        self._by_order = walk(layout, orders, start).distance_by_order

    @property
    def distance(self) -> float:
        return float(self._by_order.sum())

    def saving_of(self, steps: Sequence[Step]) -> float:
        """What the steps would save. Their destinations need not be empty."""
        skus, slots = self._ends(steps)
        before = self._rank[skus], self._depth[skus]
        touched, distances = self._measure(skus, slots)
        self._rank[skus], self._depth[skus] = before
        return float(self._by_order[touched].sum() - distances.sum())

    def carry_out(self, steps: Sequence[Step]) -> None:
        touched, distances = self._measure(*self._ends(steps))
        self._by_order[touched] = distances

    def _ends(self, steps: Sequence[Step]) -> tuple[list[int], list[int]]:
        ends = {s.sku: s.destination for s in steps if s.destination != STAGING and self._counted[s.sku]}
        return list(ends), list(ends.values())

    def _measure(self, skus: list[int], slots: list[int]) -> tuple[Ints, Floats]:
        """Put SKUs in slots, and measure the orders that hold any of them."""
        self._rank[skus], self._depth[skus] = self._slot_rank[slots], self._slot_depth[slots]
        orders = self._orders
        touched = np.sort(np.concatenate([np.empty(0, np.int32), *map(orders.holding, skus)]))
        touched = touched[np.diff(touched, prepend=-1) != 0]
        sizes = orders.sizes[touched]
        # Read-only like the arrays of Orders, so that the kernel is not compiled a second time.
        starts = frozen(np.concatenate([[0], np.cumsum(sizes)]), np.int64)
        picks = frozen(orders.picks[ranges(orders.starts[touched], sizes)], np.int32)
        order, _, _, distance = measure_trips(self._tours, starts, picks, self._rank, self._depth)
        return touched, np.bincount(order, distance, len(touched)).astype(float)
