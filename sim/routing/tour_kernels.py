"""The compiled loops of return routing: tours through the mouths of aisles, and the trips along them."""

from typing import NamedTuple

import numpy as np

from sim.arrays import Floats, Ints
from sim.compiled import compiled

SWEEP, TABLE, LOOP = 0, 1, 2

EXACT_ZONE_AISLES = 14
"""A zone of up to this many aisles has the shortest tour of every set of them in a table."""
EXACT_TRIP_AISLES = 10
"""In a larger zone that is no sweep, a trip through up to this many aisles is still exact."""


class Tours(NamedTuple):
    """What it costs to go from the depot through the mouths of some of a zone's aisles, and back.

    Aisles with racks are ranked zone by zone, and within a zone in the order of a short tour through all
    of them. `kind` says for each zone how a tour is measured:

    - SWEEP: the mouths lie on one way, so visiting them in rank order is shortest.
    - TABLE: `table[table_start[zone] + mask]`, where bit i stands for rank `zone_start[zone] + i`.
    - LOOP: by `visiting_order`. Rank order is an upper bound, and a close one.
    """

    rank: Ints  # by aisle; -1 for an aisle without racks
    aisle: Ints  # by rank
    zone: Ints  # by rank
    from_depot: Floats  # by rank
    between: Floats  # by two ranks of one zone
    zone_start: Ints
    kind: Ints
    table_start: Ints
    table: Floats


@compiled
def open_tours(from_depot: Floats, between: Floats) -> Floats:
    """Held-Karp: the shortest way from the depot through each set of stops, by the stop it ends at."""
    count = len(from_depot)
    best = np.full((1 << count, count), np.inf)
    for last in range(count):
        best[1 << last, last] = from_depot[last]
    for mask in range(1, 1 << count):
        for last in range(count):
            rest = mask ^ (1 << last)
            if 0 < rest < mask:
                for before in range(count):
                    best[mask, last] = min(best[mask, last], best[rest, before] + between[before, last])
    return best


@compiled
def visiting_order(from_depot: Floats, between: Floats, exact_up_to: int) -> Ints:
    """The order in which to visit stops: the best, or for many stops the given one improved by 2-opt."""
    count = len(from_depot)
    order = np.arange(count)
    if count > exact_up_to:
        _untangle(order, from_depot, between)
        return order
    best = open_tours(from_depot, between)
    mask = (1 << count) - 1
    for place in range(count):
        shortest = np.inf
        for stop in range(count):
            length = best[mask, stop] + (between[stop, order[place - 1]] if place else from_depot[stop])
            if length < shortest:
                shortest, order[place] = length, stop
        mask ^= 1 << order[place]
    return order


@compiled
def _untangle(order: Ints, from_depot: Floats, between: Floats) -> None:
    count = len(order)
    improved = True
    while improved:
        improved = False
        for i in range(count - 1):
            before = between[order[i - 1]] if i else from_depot
            for j in range(i + 1, count):
                after = between[order[j + 1]] if j + 1 < count else from_depot
                if before[order[j]] + after[order[i]] < before[order[i]] + after[order[j]] - 1e-9:
                    for step in range((j - i + 1) // 2):
                        order[i + step], order[j - step] = order[j - step], order[i + step]
                    improved = True


@compiled
def _loop_length(from_depot: Floats, between: Floats, ranks: Ints) -> float:
    count = len(ranks)
    own_from_depot, own_between = np.empty(count), np.empty((count, count))
    for i in range(count):
        own_from_depot[i] = from_depot[ranks[i]]
        for j in range(count):
            own_between[i, j] = between[ranks[i], ranks[j]]
    order = visiting_order(own_from_depot, own_between, EXACT_TRIP_AISLES)
    length = own_from_depot[order[0]] + own_from_depot[order[-1]]
    for i in range(1, count):
        length += own_between[order[i - 1], order[i]]
    return length


@compiled
def measure_trips(
    tours: Tours, starts: Ints, picks: Ints, sku_rank: Ints, sku_depth: Floats
) -> tuple[Ints, Ints, Ints, Floats]:
    """The order, zone, lines and distance of every trip. A SKU of rank -1 is left out."""
    _, _, zone_of, from_depot, between, zone_start, kind, table_start, table = tours
    orders, zones = np.empty(len(picks), np.int32), np.empty(len(picks), np.int32)
    lines, distances = np.empty(len(picks), np.int32), np.empty(len(picks))
    deepest, lines_in = np.zeros(len(zone_of)), np.zeros(len(zone_of), np.int32)
    visited = np.empty(len(zone_of), np.int32)
    trip = 0
    for order in range(len(starts) - 1):
        count = 0
        for line in range(starts[order], starts[order + 1]):
            rank = sku_rank[picks[line]]
            if rank < 0:
                continue
            if lines_in[rank] == 0:
                place = count
                while place and visited[place - 1] > rank:
                    visited[place] = visited[place - 1]
                    place -= 1
                visited[place] = rank
                count += 1
            lines_in[rank] += 1
            deepest[rank] = max(deepest[rank], sku_depth[picks[line]])

        end = 0
        while end < count:
            begin, zone = end, zone_of[visited[end]]
            depth, picked, mask = 0.0, 0, 0
            while end < count and zone_of[visited[end]] == zone:
                rank = visited[end]
                depth += deepest[rank]
                picked += lines_in[rank]
                if kind[zone] == TABLE:
                    mask |= 1 << (rank - zone_start[zone])
                deepest[rank], lines_in[rank] = 0.0, 0
                end += 1
            first, last = visited[begin], visited[end - 1]
            if kind[zone] == TABLE:
                tour = table[table_start[zone] + mask]
            elif kind[zone] == SWEEP or end - begin <= 2:
                tour = from_depot[first] + between[first, last] + from_depot[last]
            else:
                tour = _loop_length(from_depot, between, visited[begin:end])
            orders[trip], zones[trip], lines[trip], distances[trip] = order, zone, picked, tour + 2 * depth
            trip += 1
    return orders[:trip].copy(), zones[:trip].copy(), lines[:trip].copy(), distances[:trip].copy()
