"""The compiled loops of the track model. See `tracks` for the idea, and `interface` for the operations.

A mark is a track and a stop on it in one number, `track << STOP_BITS | stop`.
"""

from typing import NamedTuple

import numpy as np

from sim.arrays import Floats, Ints
from sim.routing.tour_kernels import TABLE, Tours
from solver.search.compilation import allocation_free, helper, unsigned
from solver.search.costs.demand import Demand
from solver.search.costs.tables import Items, Penalties

AISLE, OUT, BACK = range(3)
"""The three tracks that a slot may lie on."""
STOP_BITS = 16
STOP_MASK = (1 << STOP_BITS) - 1
_NO_TRACK = unsigned(0)


class TrackModel(NamedTuple):
    tours: Tours
    metres: Floats  # by track and stop: the cost of the walk there and back
    rough_metres: Floats  # the same, with a winding zone's tour taken as the way to its farthest aisle
    through_change: Floats  # see `Tracks`
    effort: Floats  # by track and stop: what the walk adds to the workload
    stops: Ints  # by track
    zone: Ints  # by track
    winding_rank: Ints  # by track
    cell_mark: Ints  # by cell, and AISLE, OUT or BACK
    mark: Ints  # by AISLE, OUT or BACK, and item, fixed ones included
    farthest: Ints  # by order and track: the two farthest stops
    track_costs: Floats  # by track and stop, for the item being visited

    def measure(self, demand: Demand, items: Items, load: Floats) -> float:
        self.mark[:, : len(items.cell)] = self.cell_mark[items.cell].T
        self.farthest[:] = 0
        return measure(self, demand, load)


@allocation_free
def measure(model: TrackModel, demand: Demand, effort: Floats) -> float:
    """Fill in each order's farthest stops, add up each zone's effort, and return the cost."""
    farthest, total = model.farthest, 0.0
    for number in range(len(demand.weight)):
        order, metres = unsigned(number), 0.0
        for line in range(demand.order_start[order], demand.order_start[order + 1]):
            for kind in range(3):
                track, stop = _split(model.mark[kind, demand.skus[line]])
                first = farthest[order, track, 0]
                if first == 0 and model.winding_rank[track] >= 0:
                    detour = _detour(model, farthest, order, track, _NO_TRACK)
                    metres += detour
                    effort[model.zone[track]] += demand.copies[order] * detour
                _join(farthest, order, track, stop)
                now = max(first, stop)
                metres += model.metres[track, now] - model.metres[track, first]
                added = model.effort[track, now] - model.effort[track, first]
                effort[model.zone[track]] += demand.copies[order] * added
        total += demand.weight[order] * metres
    return total


def price(model: TrackModel, demand: Demand, items: Items, item: int, row: Floats) -> None:
    _price_tracks(model, demand, items, item)
    for cell in range(unsigned(len(row))):
        cost = 0.0
        for kind in range(3):
            cost += model.track_costs[_split(model.cell_mark[cell, kind])]
        row[cell] = cost


def partner_change(
    model: TrackModel, demand: Demand, items: Items, partner: int, item: int
) -> tuple[float, float]:
    if _is_winding(model, item, partner):
        return -np.inf, 0.0
    farthest, metres, left, joined = model.farthest, model.metres, 0.0, 0.0
    for kind in range(3):
        old_track, old_stop = _split(model.mark[kind, partner])
        track, stop = _split(model.mark[kind, item])
        if old_track == track and old_stop == stop:
            continue
        for line in range(demand.sku_start[partner], demand.sku_start[partner + 1]):
            order = demand.orders[line]
            weight, old_first, first = (
                demand.weight[order],
                farthest[order, old_track, 0],
                farthest[order, track, 0],
            )
            rest = farthest[order, old_track, unsigned(old_first == old_stop)]
            if items.visitor[order] == item:  # An order that holds both keeps its stops.
                rest = farthest[order, track, unsigned(first == stop)]
                rest = max(rest, old_stop) if old_track == track else rest
                joined += weight * (metres[track, first] - metres[track, rest])
            elif old_track == track:
                joined += weight * (metres[track, max(rest, stop)] - metres[track, first])
            else:
                left += weight * (metres[old_track, rest] - metres[old_track, old_first])
                joined += weight * (metres[track, max(first, stop)] - metres[track, first])
    return left, joined


def move(model: TrackModel, demand: Demand, items: Items, penalties: Penalties, item: int, cell: int) -> None:
    for kind in range(3):
        _move_mark(model, demand, penalties, item, kind, model.cell_mark[cell, kind])


@helper
def _price_tracks(model: TrackModel, demand: Demand, items: Items, item: int) -> None:
    """Fill the track costs with what an item adds to its orders at each stop of each track."""
    farthest, track_costs, tracks = model.farthest, model.track_costs, unsigned(len(model.track_costs))
    lines = range(demand.sku_start[item], demand.sku_start[item + 1])
    track_costs[:] = 0.0
    for line in lines:
        order = demand.orders[line]
        weight, items.visitor[order] = demand.weight[order], item
        for track in range(unsigned(1), tracks):
            track_costs[track, farthest[order, track, 0]] += weight
    for kind in range(3):  # Where the item itself is an order's farthest stop, the second counts.
        track, stop = _split(model.mark[kind, item])
        if track:
            freed = 0.0
            for line in lines:
                order = demand.orders[line]
                weight = demand.weight[order] * (farthest[order, track, 0] == stop)
                track_costs[track, farthest[order, track, 1]] += weight
                freed += weight
            track_costs[track, stop] -= freed

    own = unsigned(model.mark[AISLE, item] >> STOP_BITS)
    for track in range(unsigned(1), tracks):
        cost, nearer = 0.0, track_costs[track, 0]
        if model.winding_rank[track] >= 0:
            for line in lines:
                order = demand.orders[line]
                absent = own if farthest[order, own, 1] == 0 else _NO_TRACK
                if farthest[order, track, 0] == 0 or track == absent:
                    cost += demand.weight[order] * _detour(model, farthest, order, unsigned(track), absent)
        for stop in range(unsigned(1), model.stops[track]):
            cost += nearer * (model.metres[track, stop] - model.metres[track, stop - unsigned(1)])
            nearer += track_costs[track, stop]
            track_costs[track, stop] = cost


@helper
def _move_mark(
    model: TrackModel, demand: Demand, penalties: Penalties, item: int, kind: int, mark: int
) -> None:
    """Give an item a new mark, and bring its orders, the cost and the loads up to date."""
    if model.mark[kind, item] == mark:
        return
    (old_track, old_stop), (track, stop) = _split(model.mark[kind, item]), _split(mark)
    model.mark[kind, item] = mark
    farthest, metres, effort = model.farthest, model.metres, model.effort
    change = left = joined = 0.0
    for line in range(demand.sku_start[item], demand.sku_start[item + 1]):
        order = demand.orders[line]
        weight, count = demand.weight[order], demand.copies[order]
        first, second = farthest[order, old_track, 0], farthest[order, old_track, 1]
        if old_track != track:
            if second == 0:
                farthest[order, old_track, 0] = 0
                if model.winding_rank[old_track] >= 0:
                    detour = _detour(model, farthest, order, old_track, _NO_TRACK)
                    change, left = change - weight * detour, left - count * detour
            elif old_stop >= second:
                _rescan(model, demand, order, kind, old_track)
            now = farthest[order, old_track, 0]
            change += weight * (metres[old_track, now] - metres[old_track, first])
            left += count * (effort[old_track, now] - effort[old_track, first])
            first = farthest[order, track, 0]
            _join(farthest, order, track, stop)
            if first == 0 and model.winding_rank[track] >= 0:
                detour = _detour(model, farthest, order, track, _NO_TRACK)
                change, joined = change + weight * detour, joined + count * detour
        elif stop < second <= old_stop:
            _rescan(model, demand, order, kind, track)
        elif old_stop == first:
            farthest[order, track, 0] = stop
        else:
            _join(farthest, order, track, stop)
        now = farthest[order, track, 0]
        change += weight * (metres[track, now] - metres[track, first])
        joined += count * (effort[track, now] - effort[track, first])
    penalties.cost[0] += change
    penalties.load[model.zone[old_track]] += left
    penalties.load[model.zone[track]] += joined


@helper
def _join(farthest: Ints, order: int, track: int, stop: int) -> None:
    first, second = farthest[order, track, 0], farthest[order, track, 1]
    farthest[order, track, 0], farthest[order, track, 1] = max(first, stop), max(second, min(first, stop))


@helper
def _rescan(model: TrackModel, demand: Demand, order: int, kind: int, track: int) -> None:
    """Find an order's two farthest stops on a track from its lines."""
    first = second = unsigned(0)
    for line in range(demand.order_start[order], demand.order_start[order + unsigned(1)]):
        stop = unsigned(model.mark[kind, demand.skus[line]] ^ (track << STOP_BITS))
        stop = stop if stop <= STOP_MASK else unsigned(0)
        first, second = max(first, stop), max(second, min(first, stop))
    model.farthest[order, track, 0], model.farthest[order, track, 1] = first, second


@helper
def _detour(model: TrackModel, farthest: Ints, order: int, track: int, absent: int) -> float:
    """What an aisle of a winding zone adds to an order's tour of its others, leaving out track `absent`."""
    tours, rank, zone = model.tours, model.winding_rank[track], model.zone[track]
    start, mask, before, after = tours.zone_start[zone], 0, -1, -1
    for other in range(start, tours.zone_start[zone + 1]):
        other_track = track + other - rank
        if other != rank and other_track != absent and farthest[order, other_track, 0]:
            mask |= 1 << ((other - start) & 31)
            before = other if other < rank else before
            after = other if other > rank and after < 0 else after
    if tours.kind[zone] == TABLE:
        without = tours.table_start[zone] + mask
        return tours.table[without + (1 << (rank - start))] - tours.table[without]
    return _leg(tours, before, rank) + _leg(tours, after, rank) - _leg(tours, before, after)


@helper
def _leg(tours: Tours, one: int, other: int) -> float:
    """The walk between two ranks, where -1 is the depot."""
    if min(one, other) >= 0:
        return tours.between[one, other]
    return tours.from_depot[max(one, other)] if max(one, other) >= 0 else 0.0


@helper
def _is_winding(model: TrackModel, one: int, other: int) -> bool:
    """Whether a swap may change a tour that no track measures."""
    track, other_track = model.mark[AISLE, one] >> STOP_BITS, model.mark[AISLE, other] >> STOP_BITS
    return track != other_track and max(model.winding_rank[track], model.winding_rank[other_track]) >= 0


@helper
def _split(mark: int) -> tuple[int, int]:
    return unsigned(mark >> STOP_BITS), unsigned(mark & STOP_MASK)
