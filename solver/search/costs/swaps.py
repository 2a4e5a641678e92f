"""The compiled swap neighbourhood, screened by a cache of each item's cost in each cell.

A visit prices one item in every cell, in a single pass over its orders. With the costs cached at the other
items' visits, a swap is then screened in a few nanoseconds. Cached costs age, so a swap that looks good is
priced exactly before it is kept.
"""

import numpy as np

from sim.arrays import Floats, Ints
from sim.routing.tour_kernels import TABLE, Tours
from solver.search.compilation import allocation_free, helper, signed, subroutine, unsigned
from solver.search.costs.demand import Demand
from solver.search.costs.space import NO_CELL
from solver.search.costs.tables import STOP_BITS, STOP_MASK, CostCache, Geometry, Items, Penalties
from solver.search.costs.tracks import AISLE

WINDOW = 256
"""Most visits look for a partner among this many items that are picked about as often."""
LOOKS = 6
"""A visit gives up after this many cached costs that turn out to be out of date."""
TOLERANCE = 1e-7
_NO_TRACK = unsigned(0)


@allocation_free
def measure(geometry: Geometry, demand: Demand, items: Items, effort: Floats) -> float:
    """Fill in each order's farthest stops, add up each zone's effort, and return the weighted distance."""
    farthest, total = items.farthest, 0.0
    for number in range(len(demand.weight)):
        order, metres = unsigned(number), 0.0
        for line in range(demand.order_start[order], demand.order_start[order + 1]):
            for kind in range(3):
                track, stop = _split(items.mark[kind, demand.skus[line]])
                first = farthest[order, track, 0]
                if first == 0 and geometry.winding_rank[track] >= 0:
                    detour = _detour(geometry, farthest, order, track, _NO_TRACK)
                    metres += detour
                    effort[geometry.zone[track]] += demand.copies[order] * detour
                _join(farthest, order, track, stop)
                now = max(first, stop)
                metres += geometry.metres[track, now] - geometry.metres[track, first]
                added = geometry.effort[track, now] - geometry.effort[track, first]
                effort[geometry.zone[track]] += demand.copies[order] * added
        total += demand.weight[order] * metres
    return total


@allocation_free
def visit(
    geometry: Geometry,
    demand: Demand,
    items: Items,
    penalties: Penalties,
    cache: CostCache,
    visited: Ints,
    temperature: float,
    window: int,
) -> None:
    """Price each of some items, and swap it if a partner passes. A temperature below 0 only prices."""
    count = len(items.cell)
    _overload(penalties)
    for item in visited:
        returner, debt = signed(-1), 0.0
        if temperature >= 0 and window >= count and penalties.move_price[0] > 0 and _random(cache) < 0.5:
            # Trading one move for another takes two swaps. The first is taken back if no second pays for it.
            returner = _evicted(geometry, items, cache, item)
        if returner >= 0:
            debt = _swap(geometry, demand, items, penalties, item, returner)
        _price(geometry, demand, items, cache, item)
        _cache_costs(geometry, items, penalties, cache, item)
        if temperature < 0:
            continue
        slack = -temperature * np.log(_random(cache))
        width = count if _random(cache) < 0.1 else min(window, count)
        swapped = _seek(geometry, demand, items, penalties, cache, item, width, slack, debt)
        if returner >= 0:
            if not swapped:
                _swap(geometry, demand, items, penalties, item, returner)
                cache.own[item] = cache.table[items.cell[item], item]
            cache.own[returner] = cache.table[items.cell[returner], returner]


@allocation_free
def send_home(
    geometry: Geometry,
    demand: Demand,
    items: Items,
    penalties: Penalties,
    seats: Ints,
    seat_start: Ints,
    visited: Ints,
) -> None:
    """Swap items into their home cells where that costs nothing. `seats` lists the items by cell."""
    for item in visited:
        here, home = items.cell[item], items.home[item]
        if home < 0 or home == here or geometry.forbidden[items.kind[item], home]:
            continue
        for line in range(demand.sku_start[item], demand.sku_start[item + 1]):
            items.visitor[demand.orders[line]] = item
        own_change = _partner_change(geometry, demand, items, penalties, item, seats[seat_start[home]])
        for seat in range(seat_start[home], seat_start[home + 1]):
            partner = seats[seat]
            if items.home[partner] == home or geometry.forbidden[items.kind[partner], here]:
                continue
            winding = _is_winding(geometry, items, item, partner)
            if (
                not winding
                and own_change + _partner_change(geometry, demand, items, penalties, partner, item)
                > TOLERANCE
            ):
                continue
            if _try_swap(geometry, demand, items, penalties, item, partner, TOLERANCE):
                for own_seat in range(seat_start[here], seat_start[here + 1]):
                    seats[own_seat] = partner if seats[own_seat] == item else seats[own_seat]
                seats[seat] = item
                break


@helper
def _seek(
    geometry: Geometry,
    demand: Demand,
    items: Items,
    penalties: Penalties,
    cache: CostCache,
    item: int,
    width: int,
    slack: float,
    debt: float,
) -> bool:
    """Make the first swap of the item just priced that costs less than its slack."""
    begin = max(min(item - int(_random(cache) * width), len(items.cell) - width), 0)
    start = begin + int(_random(cache) * width)
    here, temperature_scale, row = unsigned(items.cell[item]), items.temperature_scale[item], cache.row
    base, looks = row[here] - debt, LOOKS
    row[here] = np.inf
    if debt == 0 and _random(cache) < 0.4:  # Or else the many easy swaps within an aisle crowd out the rest.
        for cell in range(len(row)):
            if (geometry.cell_mark[cell, AISLE] ^ items.mark[AISLE, item]) <= STOP_MASK:
                row[cell] = np.inf
    for lap in range(2):
        for index in range(unsigned(begin if lap else start), unsigned(start if lap else begin + width)):
            there, allowed = (
                unsigned(items.cell[index]),
                slack * min(temperature_scale, items.temperature_scale[index]),
            )
            limit = base - row[there] + allowed
            if cache.table[here, index] - cache.own[index] >= limit:
                continue
            partner = signed(index)
            if _added_moves(items, item, partner) > max(penalties.moves_left[0], 0):
                continue
            home = items.home[partner]
            limit -= penalties.move_price[0] * ((home == there) - (home == here))
            winding = _is_winding(geometry, items, item, partner)
            likely = winding or _partner_change(geometry, demand, items, penalties, partner, item) < limit
            if likely and _try_swap(geometry, demand, items, penalties, item, partner, allowed - debt):
                cache.own[item], cache.own[partner] = row[there], cache.table[here, partner]
                return True
            looks -= 1
            if not looks:
                return False
    return False


@helper
def _evicted(geometry: Geometry, items: Items, cache: CostCache, item: int) -> int:
    """An item that has moved out of the cell that this one has moved into, and could swap back; or -1."""
    here, chosen, found = items.cell[item], -1, 0
    if items.home[item] == here or items.home[item] == NO_CELL:
        return -1
    for other in range(len(items.cell)):
        if items.home[other] == here and items.cell[other] != here:
            forbidden = (
                geometry.forbidden[items.kind[other], here]
                + geometry.forbidden[items.kind[item], items.cell[other]]
            )
            found += not forbidden
            if not forbidden and _random(cache) * found < 1:
                chosen = other
    return chosen


@helper
def _price(geometry: Geometry, demand: Demand, items: Items, cache: CostCache, item: int) -> None:
    """Fill the track costs with what an item adds to its orders at each stop of each track."""
    farthest, track_costs, tracks = items.farthest, cache.track_costs, unsigned(len(cache.track_costs))
    lines = range(demand.sku_start[item], demand.sku_start[item + 1])
    track_costs[:] = 0.0
    for line in lines:
        order = demand.orders[line]
        weight, items.visitor[order] = demand.weight[order], item
        for track in range(unsigned(1), tracks):
            track_costs[track, farthest[order, track, 0]] += weight
    for kind in range(3):  # Where the item itself is an order's farthest stop, the second counts.
        track, stop = _split(items.mark[kind, item])
        if track:
            freed = 0.0
            for line in lines:
                order = demand.orders[line]
                weight = demand.weight[order] * (farthest[order, track, 0] == stop)
                track_costs[track, farthest[order, track, 1]] += weight
                freed += weight
            track_costs[track, stop] -= freed

    own = unsigned(items.mark[AISLE, item] >> STOP_BITS)
    for track in range(unsigned(1), tracks):
        cost, nearer = 0.0, track_costs[track, 0]
        if geometry.winding_rank[track] >= 0:
            for line in lines:
                order = demand.orders[line]
                absent = own if farthest[order, own, 1] == 0 else _NO_TRACK
                if farthest[order, track, 0] == 0 or track == absent:
                    cost += demand.weight[order] * _detour(geometry, farthest, order, unsigned(track), absent)
        for stop in range(unsigned(1), geometry.stops[track]):
            cost += nearer * (geometry.metres[track, stop] - geometry.metres[track, stop - unsigned(1)])
            nearer += track_costs[track, stop]
            track_costs[track, stop] = cost


@helper
def _cache_costs(geometry: Geometry, items: Items, penalties: Penalties, cache: CostCache, item: int) -> None:
    """Turn an item's track costs into its cost in each cell."""
    row, kind, home = cache.row, items.kind[item], items.home[item]
    for cell in range(unsigned(len(row))):
        cost = 0.0
        for track_kind in range(3):
            cost += cache.track_costs[_split(geometry.cell_mark[cell, track_kind])]
        cost += penalties.work_price[geometry.cell_zone[cell]] * (cost + items.pick_effort[item])
        row[cell] = cache.table[cell, item] = cost + geometry.forbidden[kind, cell]
    if home >= 0:
        row[home] = cache.table[home, item] = row[home] - penalties.move_price[0]
    cache.own[item] = row[items.cell[item]]


@helper
def _partner_change(
    geometry: Geometry, demand: Demand, items: Items, penalties: Penalties, partner: int, item: int
) -> float:
    """What a swap changes beyond the visited item's cached cost, less the tours of winding zones."""
    farthest, metres, left, joined = items.farthest, geometry.metres, 0.0, 0.0
    for kind in range(3):
        old_track, old_stop = _split(items.mark[kind, partner])
        track, stop = _split(items.mark[kind, item])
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
    here = penalties.work_price[geometry.cell_zone[items.cell[item]]]
    there = penalties.work_price[geometry.cell_zone[items.cell[partner]]]
    return left * (1 + there) + joined * (1 + here) + items.pick_effort[partner] * (here - there)


@helper
def _try_swap(
    geometry: Geometry, demand: Demand, items: Items, penalties: Penalties, one: int, other: int, limit: float
) -> bool:
    if _swap(geometry, demand, items, penalties, one, other) < limit:
        return True
    _swap(geometry, demand, items, penalties, one, other)
    return False


@subroutine
def _swap(
    geometry: Geometry, demand: Demand, items: Items, penalties: Penalties, one: int, other: int
) -> float:
    """Exchange two items' cells, and return the change in all that counts."""
    here, there, moves = items.cell[one], items.cell[other], _added_moves(items, one, other)
    before = penalties.distance[0] + _overload(penalties)
    for item, cell in ((one, there), (other, here)):
        for kind in range(3):
            _move(geometry, demand, items, penalties, item, kind, geometry.cell_mark[cell, kind])
        penalties.load[geometry.cell_zone[items.cell[item]]] -= items.pick_effort[item]
        penalties.load[geometry.cell_zone[cell]] += items.pick_effort[item]
        items.cell[item] = cell
    penalties.moves_left[0] -= moves
    return penalties.distance[0] + _overload(penalties) - before + moves * penalties.move_price[0]


@helper
def _move(
    geometry: Geometry, demand: Demand, items: Items, penalties: Penalties, item: int, kind: int, mark: int
) -> None:
    """Give an item a new mark, and bring its orders, the distance and the loads up to date."""
    if items.mark[kind, item] == mark:
        return
    (old_track, old_stop), (track, stop) = _split(items.mark[kind, item]), _split(mark)
    items.mark[kind, item] = mark
    farthest, metres, effort = items.farthest, geometry.metres, geometry.effort
    change = left = joined = 0.0
    for line in range(demand.sku_start[item], demand.sku_start[item + 1]):
        order = demand.orders[line]
        weight, count = demand.weight[order], demand.copies[order]
        first, second = farthest[order, old_track, 0], farthest[order, old_track, 1]
        if old_track != track:
            if second == 0:
                farthest[order, old_track, 0] = 0
                if geometry.winding_rank[old_track] >= 0:
                    detour = _detour(geometry, farthest, order, old_track, _NO_TRACK)
                    change, left = change - weight * detour, left - count * detour
            elif old_stop >= second:
                _rescan(demand, items, order, kind, old_track)
            now = farthest[order, old_track, 0]
            change += weight * (metres[old_track, now] - metres[old_track, first])
            left += count * (effort[old_track, now] - effort[old_track, first])
            first = farthest[order, track, 0]
            _join(farthest, order, track, stop)
            if first == 0 and geometry.winding_rank[track] >= 0:
                detour = _detour(geometry, farthest, order, track, _NO_TRACK)
                change, joined = change + weight * detour, joined + count * detour
        elif stop < second <= old_stop:
            _rescan(demand, items, order, kind, track)
        elif old_stop == first:
            farthest[order, track, 0] = stop
        else:
            _join(farthest, order, track, stop)
        now = farthest[order, track, 0]
        change += weight * (metres[track, now] - metres[track, first])
        joined += count * (effort[track, now] - effort[track, first])
    penalties.distance[0] += change
    penalties.load[geometry.zone[old_track]] += left
    penalties.load[geometry.zone[track]] += joined


@helper
def _join(farthest: Ints, order: int, track: int, stop: int) -> None:
    first, second = farthest[order, track, 0], farthest[order, track, 1]
    farthest[order, track, 0], farthest[order, track, 1] = max(first, stop), max(second, min(first, stop))


@helper
def _rescan(demand: Demand, items: Items, order: int, kind: int, track: int) -> None:
    """Find an order's two farthest stops on a track from its lines."""
    first = second = unsigned(0)
    for line in range(demand.order_start[order], demand.order_start[order + unsigned(1)]):
        stop = unsigned(items.mark[kind, demand.skus[line]] ^ (track << STOP_BITS))
        stop = stop if stop <= STOP_MASK else unsigned(0)
        first, second = max(first, stop), max(second, min(first, stop))
    items.farthest[order, track, 0], items.farthest[order, track, 1] = first, second


@helper
def _detour(geometry: Geometry, farthest: Ints, order: int, track: int, absent: int) -> float:
    """What an aisle of a winding zone adds to an order's tour of its others, leaving out track `absent`."""
    tours, rank, zone = geometry.tours, geometry.winding_rank[track], geometry.zone[track]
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
def _overload(penalties: Penalties) -> float:
    """The penalty for workloads near or above their limits. Brings its work prices up to date."""
    zones, penalty = range(len(penalties.load) if penalties.penalty_weight[0] else 0), 0.0
    penalties.block_sum[:] = 0.0
    for zone in zones:
        penalties.block_sum[penalties.block[zone]] += penalties.load[zone]
    for zone in zones:
        excess = (
            penalties.load[zone] - penalties.allowed_share[zone] * penalties.block_sum[penalties.block[zone]]
        )
        penalties.work_price[zone] = max(
            penalties.multiplier[zone] + penalties.penalty_weight[zone] * excess, 0.0
        )
        penalty += penalties.work_price[zone] ** 2 / (2 * penalties.penalty_weight[zone])
    penalties.block_sum[:] = 0.0
    for zone in zones:  # Work anywhere in a block raises its mean, and so eases every limit in it.
        penalties.block_sum[penalties.block[zone]] += (
            penalties.work_price[zone] * penalties.allowed_share[zone]
        )
    for zone in zones:
        penalties.work_price[zone] -= penalties.block_sum[penalties.block[zone]]
    return penalty


@helper
def _added_moves(items: Items, one: int, other: int) -> int:
    here, there, home, other_home = items.cell[one], items.cell[other], items.home[one], items.home[other]
    return (home == here) - (home == there) + (other_home == there) - (other_home == here)


@helper
def _is_winding(geometry: Geometry, items: Items, one: int, other: int) -> bool:
    """Whether a swap may change a tour that no track measures."""
    track, other_track = items.mark[AISLE, one] >> STOP_BITS, items.mark[AISLE, other] >> STOP_BITS
    return track != other_track and max(geometry.winding_rank[track], geometry.winding_rank[other_track]) >= 0


@helper
def _split(mark: int) -> tuple[int, int]:
    return unsigned(mark >> STOP_BITS), unsigned(mark & STOP_MASK)


@helper
def _random(cache: CostCache) -> float:
    """Uniform between 0 and 1, from a linear congruential generator."""
    cache.random[0] = cache.random[0] * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return (np.int64(cache.random[0] >> np.uint64(12)) + 0.5) / (1 << 52)
