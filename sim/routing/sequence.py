"""Sequence routing: picks are visited in a fixed order, by the shortest way from each to the next."""

import numpy as np

from sim.arrays import Ints
from sim.layout import Layout
from sim.names import natural
from sim.picking import Picking
from sim.routing.waypoints import TripPicks, Walks, WaypointRouting
from sim.slots import Slots, slots_of


class SerpentineRouting(WaypointRouting):
    """Up the layout's first aisle, down the second, and so on."""

    def slot_order(self) -> Ints:
        return _serpentine(self.slots)

    def walks(self, trips: TripPicks) -> Walks:
        return Walks(trips.starts, trips.slots)


class SequenceRouting(SerpentineRouting):
    """In the planner's own order, where the layout has one."""

    def slot_order(self) -> Ints:
        return _own_order(self.slots)

    def _places(self, slots: Ints, candidates: Ints) -> Ints:
        """Slots of one bay differ if another pick comes between them in the sequence."""
        passed = np.unique(self._rank[slots]).searchsorted(self._rank[candidates])
        return passed.astype(np.int64) << 32 | self.slots.bay[candidates]


def has_own_order(layout: Layout) -> bool:
    """Whether the layout has a pick sequence, or location codes that give one."""
    return bool(slots_of(layout).sequence or slots_of(layout).code)


def pick_order(layout: Layout, picking: Picking) -> Ints:
    """All slots, in the order in which `sequence` visits them."""
    return (_own_order if picking.own_sequence else _serpentine)(slots_of(layout))


def _serpentine(slots: Slots) -> Ints:
    return np.lexsort((np.where(slots.aisle % 2, -slots.bay, slots.bay), slots.aisle))


def _own_order(slots: Slots) -> Ints:
    """By sequence number, or else by code. A slot without one follows the nearest in its aisle."""
    usual = _serpentine(slots)
    if slots.sequence:
        known = sorted(filter(slots.sequence.__contains__, usual.tolist()), key=slots.sequence.__getitem__)
    else:
        known = sorted(slots.code, key=lambda slot: (natural(slots.code[slot])[0], slot))
    place = np.full(len(slots), np.inf)
    place[known] = np.arange(len(known))
    for aisle in np.unique(slots.aisle[known]):
        own = usual[slots.aisle[usual] == aisle]
        marked, unmarked = own[np.isfinite(place[own])], own[np.isinf(place[own])]
        bays, first = np.unique(slots.bay[marked], return_index=True)
        nearest = np.searchsorted((bays[1:] + bays[:-1]) / 2, slots.bay[unmarked])
        place[unmarked] = place[marked[first[nearest]]] + 0.5
    return usual[np.argsort(place[usual], kind="stable")]
