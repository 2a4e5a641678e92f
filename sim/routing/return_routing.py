"""Return routing: every aisle is left by its mouth.

A trip is the shortest closed tour from its zone's depot through the mouths of the aisles it visits, plus
twice the deepest pick in each.
"""

from collections.abc import Callable
from functools import cache

import numpy as np

from sim.arrays import Floats, Ints
from sim.faults import depot_stop, floor_of
from sim.geometry import Point
from sim.layout import HEADINGS, Layout
from sim.routing.base import Lengths, Route, Routing
from sim.routing.tour_kernels import LOOP, SWEEP, measure_trips
from sim.routing.tours import order_of_visit, tours_of

_QUICK_TRIPS, _QUICK_TRIPS_IN_A_LOOP_ZONE = 60_000, 50


class ReturnRouting(Routing):
    def __init__(self, layout: Layout) -> None:
        super().__init__(layout)
        self._tours = tours_of(layout)
        # Both end with an entry for NO_SLOT, which is index -1.
        self._rank = np.append(self._tours.rank[self.slots.aisle], -1).astype(np.int32)
        self._depth = np.append(self.slots.depth, 0.0)

    def lengths(self, starts: Ints, slots: Ints, lookup: Ints | None = None) -> Lengths:
        chosen = slice(None) if lookup is None else lookup
        return Lengths(*measure_trips(self._tours, starts, slots, self._rank[chosen], self._depth[chosen]))

    def path(self, picked: Ints) -> Route:
        """Picks are made on the way into an aisle."""
        layout, floor, depth = self.layout, floor_of(self.layout), self._depth
        stop = depot = depot_stop(layout, self.zone_of(picked)) or 0
        picked = picked[np.lexsort((picked, depth[picked]))]
        ranks = self._rank[picked]

        points: list[Floats | Point] = []
        in_order: list[int] = []
        pick_points: list[int] = []
        for rank in order_of_visit(self._tours, np.unique(ranks)):
            aisle = int(self._tours.aisle[rank])
            points.extend(floor.way(stop, aisle))
            for slot in picked[ranks == rank]:
                in_order.append(slot)
                pick_points.append(len(points))
                points.append(layout.aisles[aisle].point(depth[slot]))
            stop = aisle
        points.extend(floor.way(stop, depot))
        return Route.along(points, in_order, pick_points)

    def legs(self, starts: Ints, slots: Ints, checkpoint: Callable[[], object]) -> Floats:
        """Trips are counted leg by leg, so no path is built."""
        aisles = self._tours.aisle
        lists = np.repeat(np.arange(len(starts) - 1), np.diff(starts))[slots >= 0]
        picked = slots[slots >= 0]
        visits, visit_of_pick = np.unique(lists * len(aisles) + self._rank[picked], return_inverse=True)
        deepest = np.zeros(len(visits))
        np.maximum.at(deepest, visit_of_pick, self._depth[picked])
        lists, rank = np.divmod(visits, len(aisles))
        inside = _into_aisles(self.layout, aisles[rank], deepest)
        return np.vstack([inside, *_between_aisles(self.layout, lists, rank, checkpoint)])

    def added_along_aisle(self, starts: Ints, slots: Ints, candidates: Ints) -> Floats:
        """The slots differ only by how far they lie past each list's deepest pick in the aisle."""
        inside = np.flatnonzero(self._rank[slots] == self._rank[candidates[0]])
        deepest = np.zeros(len(starts) - 1)
        np.maximum.at(deepest, starts.searchsorted(inside, side="right") - 1, self._depth[slots[inside]])
        deepest.sort()
        depth = self._depth[candidates]
        passed = np.searchsorted(deepest, depth)
        further = passed * depth - np.append(0.0, np.cumsum(deepest))[passed]
        return 2 * (further - further[0])

    def quick_trips(self, zone: int) -> int:
        return _QUICK_TRIPS_IN_A_LOOP_ZONE if self._tours.kind[zone] == LOOP else _QUICK_TRIPS


def _into_aisles(layout: Layout, aisles: Ints, deepest: Floats) -> Floats:
    """Rows of x, y, x, y and passes, from each mouth to where pickers turn back."""
    depths, depth_of_visit = np.unique(deepest, return_inverse=True)
    turns, visits = np.unique(depth_of_visit * len(layout.aisles) + aisles, return_counts=True)
    depth, aisle = np.divmod(turns, len(layout.aisles))
    mouths = np.array([each.mouth for each in layout.aisles])[aisle]
    headings = np.array([HEADINGS[each.heading] for each in layout.aisles])[aisle]
    return np.column_stack([mouths, mouths + headings * depths[depth, None], 2 * visits])


def _between_aisles(
    layout: Layout, lists: Ints, rank: Ints, checkpoint: Callable[[], object]
) -> list[Floats]:
    """Rows as above for the ways between depots and mouths, given visits sorted by pick list and rank."""
    tours, floor = tours_of(layout), floor_of(layout)
    zone = tours.zone[rank]
    firsts = np.flatnonzero(np.diff(lists * len(layout.zones) + zone, prepend=-1))
    ends = np.append(firsts, len(rank))[1:]

    in_order = cache(lambda ranks: order_of_visit(tours, np.array(ranks)))
    rank = rank.copy()
    needs_sorting = (tours.kind[zone[firsts]] != SWEEP) & (ends - firsts > 1)
    for first, end in zip(firsts[needs_sorting], ends[needs_sorting], strict=True):
        checkpoint()
        rank[first:end] = in_order(tuple(rank[first:end].tolist()))

    # A zone without a depot has no racks either, so its stand-in is never looked up.
    depots = np.array([depot_stop(layout, each) or 0 for each in range(len(layout.zones))])[zone[firsts]]
    stops = tours.aisle[rank].astype(np.int64)
    come_from = np.roll(stops, 1)
    come_from[firsts] = depots
    stop_count = len(layout.aisles) + len(layout.depots)
    legs = np.concatenate([come_from * stop_count + stops, stops[ends - 1] * stop_count + depots])
    rows = []
    for leg, passes in zip(*np.unique(legs, return_counts=True), strict=True):
        checkpoint()
        way = floor.way(*divmod(int(leg), stop_count))
        rows.append(np.column_stack([way[:-1], way[1:], np.full(len(way) - 1, passes)]))
    return rows
