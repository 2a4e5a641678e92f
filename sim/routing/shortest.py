"""Shortest routing: the shortest closed tour through a trip's picks.

It is exact where a zone is a ladder. Elsewhere it is exact for a few places, and for more it is a tour
improved by 2-opt, or another routing's if that is shorter.
"""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from sim.arrays import Floats, Ints, ranges
from sim.errors import InputError
from sim.layout import Layout
from sim.routing.base import Routing
from sim.routing.ladder import Ladder, ladder_of
from sim.routing.ladder_kernels import tour_lengths, tour_orders
from sim.routing.ladder_states import Transitions, transitions
from sim.routing.largest_gap import LargestGapRouting
from sim.routing.return_routing import ReturnRouting
from sim.routing.s_shape import SShapeRouting
from sim.routing.sequence import SequenceRouting, SerpentineRouting
from sim.routing.tour_kernels import EXACT_TRIP_AISLES, visiting_order
from sim.routing.walkways import distance_table, walk_lengths
from sim.routing.waypoints import TripPicks, Walks, WaypointRouting
from sim.slots import slots_of

_QUICK_TRIPS_ON_A_LADDER, _QUICK_TRIPS_ELSEWHERE = 2_500, 20


class ShortestRouting(WaypointRouting):
    def __init__(self, layout: Layout) -> None:
        slots = slots_of(layout)
        found = {zone: ladder_of(layout, zone) for zone in np.unique(slots.zone).tolist()}
        self._ladders = {zone: ladder for zone, ladder in found.items() if ladder}
        self.inexact_zones = tuple(zone for zone, ladder in found.items() if not ladder)
        self._stop = np.zeros(len(slots), np.int32)
        """By slot: its stop on its zone's ladder."""
        for ladder in self._ladders.values():
            self._stop[np.delete(ladder.node, ladder.depot)] = np.delete(
                np.arange(len(ladder.node)), ladder.depot
            )
        self._rivals: list[Routing] = []
        for rival in (ReturnRouting, SShapeRouting, LargestGapRouting, SequenceRouting, SerpentineRouting):
            with suppress(InputError):
                self._rivals += [rival(layout)] if self.inexact_zones else []
        super().__init__(layout)

    def slot_order(self) -> Ints:
        return np.lexsort((self.slots.depth, self.slots.aisle, self._stop))

    def distances(self, trips: TripPicks) -> Floats:
        lengths, stops = np.empty(len(trips.zone)), self._stop[trips.slots]
        for ladder, moves, own in self._by_ladder(trips):
            tour_lengths(ladder, moves, own, trips.starts, stops, lengths)
        if self.inexact_zones:
            own, some = self._off_ladders(trips)
            lengths[own] = self._measured(some, self._good_orders(some))
        return lengths

    def walks(self, trips: TripPicks) -> Walks:
        nodes, stops = trips.slots.copy(), self._stop[trips.slots]
        for ladder, moves, own in self._by_ladder(trips):
            tour_orders(ladder, moves, own, trips.starts, stops, nodes)
        if self.inexact_zones:
            own, some = self._off_ladders(trips)
            nodes[ranges(trips.starts[own], np.diff(some.starts))] = self._good_orders(some)
        return Walks(trips.starts, nodes)

    def quick_trips(self, zone: int) -> int:
        return _QUICK_TRIPS_ON_A_LADDER if zone in self._ladders else _QUICK_TRIPS_ELSEWHERE

    def _by_ladder(self, trips: TripPicks) -> Iterator[tuple[Ladder, Transitions, Ints]]:
        for zone, ladder in self._ladders.items():
            if len(own := np.flatnonzero(trips.zone == zone)):
                yield ladder, transitions(len(ladder.height) + 1), own

    def _off_ladders(self, trips: TripPicks) -> tuple[Ints, TripPicks]:
        own = np.flatnonzero(np.isin(trips.zone, self.inexact_zones))
        sizes = np.diff(trips.starts)[own]
        slots = trips.slots[ranges(trips.starts[own], sizes)]
        return own, TripPicks(trips.pick_list[own], trips.zone[own], np.append(0, sizes.cumsum()), slots)

    def _good_orders(self, trips: TripPicks) -> Ints:
        """Each trip's slots in a short order, begun again from another routing's where that is shorter."""
        nodes = trips.slots.copy()
        for zone, begin, end in zip(trips.zone, trips.starts[:-1], trips.starts[1:], strict=True):
            if end - begin > 2:
                nodes[begin:end] = self._improved(zone, nodes[begin:end])
        rivals = np.array([rival.lengths(trips.starts, trips.slots).distance for rival in self._rivals])
        for trip in np.flatnonzero(rivals.min(axis=0) < self._measured(trips, nodes) - 1e-9):
            own = slice(*trips.starts[trip : trip + 2])
            start = self._rivals[rivals[:, trip].argmin()].path(trips.slots[own]).slots
            nodes[own] = self._improved(trips.zone[trip], start.astype(np.int32))
        return nodes

    def _improved(self, zone: int, slots: Ints) -> Ints:
        """The slots in an order that is no longer than the given one. Those of one bay stay together."""
        places = self.slots.aisle[slots].astype(np.int64) << 32 | self.slots.bay[slots]
        _, first, place = np.unique(places, return_index=True, return_inverse=True)
        given = np.argsort(first)
        table = distance_table(
            self.walkways.network, np.append(self.walkways.depot[zone], slots[first[given]])
        )
        order = given[visiting_order(table[0, 1:].copy(), table[1:, 1:].copy(), EXACT_TRIP_AISLES)]
        return slots[np.argsort(np.argsort(order)[place], kind="stable")]

    def _measured(self, trips: TripPicks, nodes: Ints) -> Floats:
        return walk_lengths(self.walkways.network, self.walkways.depot[trips.zone], trips.starts, nodes)
