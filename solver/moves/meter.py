"""What moving a few SKUs saves, by `sim`'s routing on just the carts that hold them."""

from collections.abc import Sequence

import numpy as np

from sim import ShiftSettings, Trips
from sim.arrays import Floats, Ints, frozen, ranges
from sim.labour import slot_seconds
from sim.shelves import Capacities
from solver.moves.steps import Step


class Meter:
    """Follows a plan through its steps. SKUs with no slot at the start stay out of every figure."""

    def __init__(self, trips: Trips, shift: ShiftSettings, capacities: Capacities, by_labour: bool) -> None:
        self._carts, self._routing = trips.batches.pick_lists, trips.routing
        self._shift, self._by_labour = shift, by_labour
        self._slots, self._counted = trips.plan.slots.copy(), trips.plan.placed
        self._metres = trips.distance_by_batch
        self._trips = np.bincount(trips.batch, minlength=len(self._carts))
        orders = trips.batches.orders
        self._at_shelf = slot_seconds(capacities, orders.frequency, orders.units, shift)
        self._size_of = capacities.slot_sizes.of_slot

    @property
    def stops(self) -> Ints:
        """By SKU: the carts that stop at it."""
        return self._carts.frequency

    @property
    def distance(self) -> float:
        return float(self._metres.sum())

    @property
    def seconds(self) -> float:
        """The part of the labour that a plan can change."""
        return self._seconds(self._metres, self._trips, np.flatnonzero(self._counted))

    def worth_of(self, steps: Sequence[Step]) -> float:
        """The metres that the steps would save, or the labour as so many metres of walking.

        Their destinations need not be empty.
        """
        skus, slots = self._ends(steps)
        before = self._slots[skus]
        carts, metres, trips = self._measure(skus, slots)
        after = self._cost(metres, trips, skus)
        self._slots[skus] = before
        return self._cost(self._metres[carts], self._trips[carts], skus) - after

    def carry_out(self, steps: Sequence[Step]) -> None:
        carts, metres, trips = self._measure(*self._ends(steps))
        self._metres[carts], self._trips[carts] = metres, trips

    def _cost(self, metres: Floats, trips: Ints, skus: list[int]) -> float:
        if self._by_labour:
            return self._seconds(metres, trips, np.array(skus, int)) * self._shift.speed
        return float(metres.sum())

    def _seconds(self, metres: Floats, trips: Ints, skus: Ints) -> float:
        at_shelves = self._at_shelf[skus, self._size_of[self._slots[skus]]].sum()
        return float(metres.sum() / self._shift.speed + trips.sum() * self._shift.depot_seconds + at_shelves)

    def _ends(self, steps: Sequence[Step]) -> tuple[list[int], list[int]]:
        ends = {step.sku: step.destination for step in steps if step.fills_slot and self._counted[step.sku]}
        return list(ends), list(ends.values())

    def _measure(self, skus: list[int], slots: list[int]) -> tuple[Ints, Floats, Ints]:
        """Put SKUs in slots. Returns the carts that hold any of them, with their metres and trips."""
        self._slots[skus] = slots
        carts = self._carts
        touched = np.sort(np.concatenate([np.empty(0, np.int32), *map(carts.holding, skus)]))
        touched = touched[np.diff(touched, prepend=-1) != 0]
        sizes = carts.sizes[touched]
        # Read-only like the arrays of Orders, so that the kernel is not compiled a second time.
        starts = frozen(np.concatenate([[0], np.cumsum(sizes)]), np.int64)
        visited = frozen(self._slots[carts.picks[ranges(carts.starts[touched], sizes)]], np.int32)
        cart, _, _, distance = self._routing.lengths(starts, visited)
        metres = np.bincount(cart, distance, len(touched)).astype(float)
        return touched, metres, np.bincount(cart, minlength=len(touched))
