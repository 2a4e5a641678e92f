"""The exact change in distance of moving one SKU, without walking every order again.

A move changes only the orders that hold the SKU, and in those only the trips in the zone that it leaves
and the zone that it enters. Just those picks are handed to the routing. A swap is
two such moves, less the orders that hold both SKUs: these visit the same slots as before.
"""

from threading import Event
from typing import NamedTuple

import numpy as np

from sim.arrays import Flags, Floats, Ints, frozen, ranges
from sim.compiled import compiled
from sim.distance import Trips
from sim.slots import NO_SLOT

_NO_SKU = -1
_LINES_AT_ONCE = 500_000


class _Walked(NamedTuple):
    """The lines and the trips of every order under a plan. A SKU without a slot is in zone -1."""

    line_starts: Ints
    line_sku: Ints
    line_slot: Ints
    line_zone: Ints
    sku_zone: Ints
    trip_starts: Ints
    trip_zone: Ints
    trip_distance: Floats


class WhatIf:
    """Answers for the plan of some trips. A change is that of their total under `with_sku_at(sku, slot)`.

    The carts stay as they are, and each counts as one order here.
    """

    def __init__(self, trips: Trips) -> None:
        orders = self._orders = trips.batches.pick_lists
        self._plan, self._routing, self._slots = trips.plan, trips.routing, trips.routing.slots
        # Each table by slot ends with an entry for NO_SLOT, which is index -1.
        self._occupants = np.append(self._plan.occupants(len(self._slots)), _NO_SKU)
        self._zone = np.append(self._slots.zone, -1).astype(np.int32)
        line_slot = self._plan.slots[orders.picks]
        self._walked = _Walked(
            orders.starts,
            orders.picks,
            line_slot,
            self._zone[line_slot],
            self._zone[self._plan.slots],
            np.searchsorted(trips.batch, np.arange(len(orders) + 1)),
            trips.zone,
            trips.distance,
        )

    def prepare(self) -> None:
        """Compile and index what the answers need, so that the first is as quick as the rest."""
        if self._orders.skus:
            self._moving(0, NO_SLOT)

    def is_quick(self, sku: int, slot: int) -> bool:
        """Whether `change` takes so little work that a window may wait for it."""
        skus = [sku] if self._occupants[slot] == _NO_SKU else [sku, self._occupants[slot]]
        zones = [zone for zone in self._zone[[self._plan.slots[sku], slot]].tolist() if zone >= 0]
        limit = min(map(self._routing.quick_trips, zones), default=np.inf)
        return bool(self._orders.frequency[skus].max() <= limit)

    def change(self, sku: int, slot: int) -> float:
        """The metres that moving a SKU to a slot adds. Less than 0 is a saving."""
        other = int(self._occupants[slot])
        change = self._moving(sku, slot, unless_with=other).sum()
        if other != _NO_SKU:
            change += self._moving(other, int(self._plan.slots[sku]), unless_with=sku).sum()
        return float(change)

    def changes(self, sku: int, among: Flags, cancel: Event | None = None) -> Floats:
        """`change` for many slots at once. It is infinite for the others, and for all if cancelled."""
        cancel = cancel or Event()
        changes = self._arriving(sku, among, cancel)
        taken = np.flatnonzero(among & (self._occupants[:-1] != _NO_SKU))
        changes[taken] += self._giving_way(self._occupants[taken], sku, cancel)
        return np.where(among & (not cancel.is_set()), changes, np.inf)

    def _arriving(self, sku: int, among: Flags, cancel: Event) -> Floats:
        """By slot: the change if the SKU went there and every other SKU stayed where it is."""
        orders, slots = self._orders, self._slots
        holding = orders.holding(sku)
        lines = ranges(orders.starts[holding], orders.sizes[holding])
        lines = lines[orders.picks[lines] != sku]
        line_order = np.searchsorted(holding, orders.line_orders[lines])
        line_slot = self._walked.line_slot[lines]
        starts = np.append(0, (orders.sizes[holding] - 1).cumsum())

        changes = np.zeros(len(slots))
        for aisle in np.unique(slots.aisle[among]):
            if cancel.is_set():
                break
            own = np.flatnonzero(slots.aisle == aisle)
            further = self._routing.added_along_aisle(starts, line_slot, own)
            changes[own] = self._moving(sku, int(own[0])).sum() + further

        # In a swap, an order that holds both SKUs still visits the slot that this one leaves.
        leaving = self._moving(sku, NO_SLOT)
        placed = line_slot != NO_SLOT
        return changes - np.bincount(line_slot[placed], leaving[line_order[placed]], len(slots))

    def _giving_way(self, others: Ints, sku: int, cancel: Event) -> Floats:
        """For each of `others`: the change if it took the SKU's slot, in the orders without the SKU."""
        starts, holding = self._orders.by_sku
        picks = self._orders.frequency[others]
        orders, movers = holding[ranges(starts[others], picks)], np.repeat(others, picks)
        batch = np.cumsum(self._orders.sizes[orders]) // _LINES_AT_ONCE
        cuts = np.flatnonzero(np.diff(batch)) + 1
        changes = np.zeros(len(self._orders.skus))
        for some_orders, some_movers in zip(np.split(orders, cuts), np.split(movers, cuts), strict=True):
            if cancel.is_set():
                break
            by_pick = self._repicking(some_orders, some_movers, int(self._plan.slots[sku]), sku)
            changes += np.bincount(some_movers, by_pick, len(changes))
        return changes[others]

    def _moving(self, sku: int, slot: int, unless_with: int = _NO_SKU) -> Floats:
        holding = self._orders.holding(sku)
        return self._repicking(holding, np.full(len(holding), sku), slot, unless_with)

    def _repicking(self, orders: Ints, movers: Ints, slot: int, unless_with: int) -> Floats:
        """For each order: the change if its mover were picked at `slot`, or 0 if it holds `unless_with`."""
        starts, slots, before = _touched_trips(
            self._walked,
            frozen(orders, np.int32),
            frozen(movers, np.int32),
            int(slot),  # A numpy integer would compile it afresh, in the middle of a drag.
            self._zone[slot],
            int(unless_with),
        )
        starts.flags.writeable = slots.flags.writeable = False  # As in Orders, or it compiles a second time.
        order, _, _, distance = self._routing.lengths(starts, slots)
        return np.bincount(order, distance, len(orders)) - before


@compiled
def _touched_trips(
    walked: _Walked, orders: Ints, movers: Ints, slot: int, zone: int, unless_with: int
) -> tuple[Ints, Ints, Floats]:
    """Within the two zones of each order's move: the slots visited after it, and the distance before.

    The slots come in one array, preceded by where each order's begin.
    """
    line_starts, line_sku, line_slot, line_zone, sku_zone, trip_starts, trip_zone, trip_distance = walked
    room = 1
    for order in orders:
        room += line_starts[order + 1] - line_starts[order]
    starts, slots, before = (
        np.zeros(len(orders) + 1, np.int64),
        np.empty(room, np.int32),
        np.zeros(len(orders)),
    )
    end = 0
    for index in range(len(orders)):
        order, mover = orders[index], movers[index]
        home, unchanged, distance = sku_zone[mover], False, 0.0
        # Unsigned indices spare the check for negative ones.
        for line in range(np.uint64(line_starts[order]), np.uint64(line_starts[order + 1])):
            # Written always and kept by counting, since no branch here could be predicted.
            slots[np.uint64(end)] = line_slot[line] + (slot - line_slot[line]) * (line_sku[line] == mover)
            end += (line_zone[line] == home) | (line_zone[line] == zone)
            unchanged |= line_sku[line] == unless_with
        for trip in range(np.uint64(trip_starts[order]), np.uint64(trip_starts[order + 1])):
            distance += trip_distance[trip] * ((trip_zone[trip] == home) | (trip_zone[trip] == zone))
        if unchanged:
            end, distance = starts[index], 0.0
        starts[index + 1], before[index] = end, distance
    return starts, slots[:end], before
