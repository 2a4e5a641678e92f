"""The compiled swap neighbourhood, screened by a cache of each item's cost in each cell.

A visit prices one item in every cell, in a single pass over its orders. With the costs cached at the other
items' visits, a swap is then screened in a few nanoseconds. Cached costs age, so a swap that looks good is
priced exactly before it is kept.
"""

import numpy as np

from sim.arrays import Ints
from solver.search.compilation import allocation_free, depends_on, helper, signed, subroutine, unsigned
from solver.search.costs.demand import Demand
from solver.search.costs.space import NO_CELL
from solver.search.costs.tables import Cells, CostCache, Items, Penalties
from solver.search.trip_models.interface import TripModel, move, partner_change, price

WINDOW = 256
"""Most visits look for a partner among this many items that are picked about as often."""
WIDE_PROBABILITY = 0.1
"""How often a visit looks among all items instead."""
OTHER_AISLE_PROBABILITY = 0.4
"""How often it looks in other aisles only, or the many easy swaps within one would crowd out the rest."""
TRADE_PROBABILITY = 0.5
"""Under a move budget: how often it tries to trade one move for another."""
LOOKS = 6
"""A visit gives up after this many cached costs that turn out to be out of date."""
TOLERANCE = 1e-7

_with_the_models = depends_on("trip_models/*_kernels.py")


@allocation_free
@_with_the_models
def visit(
    model: TripModel,
    cells: Cells,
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
        if (
            temperature >= 0
            and window >= count
            and penalties.move_price[0] > 0
            and _random(cache) < TRADE_PROBABILITY
        ):
            # Trading one move for another takes two swaps. The first is taken back if no second pays for it.
            returner = _evicted(cells, items, cache, item)
        if returner >= 0:
            debt = _swap(model, cells, demand, items, penalties, item, returner)
        price(model, demand, items, item, cache.row)
        _cache_costs(cells, items, penalties, cache, item)
        if temperature < 0:
            continue
        slack = -temperature * np.log(_random(cache))
        width = count if _random(cache) < WIDE_PROBABILITY else min(window, count)
        swapped = _seek(model, cells, demand, items, penalties, cache, item, width, slack, debt)
        if returner >= 0:
            if not swapped:
                _swap(model, cells, demand, items, penalties, item, returner)
                cache.own[item] = cache.table[items.cell[item], item]
            cache.own[returner] = cache.table[items.cell[returner], returner]


@allocation_free
@_with_the_models
def send_home(
    model: TripModel,
    cells: Cells,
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
        if home < 0 or home == here or cells.forbidden[items.kind[item], home]:
            continue
        for line in range(demand.sku_start[item], demand.sku_start[item + 1]):
            items.visitor[demand.orders[line]] = item
        own_change = _partner_change(model, cells, demand, items, penalties, item, seats[seat_start[home]])
        for seat in range(seat_start[home], seat_start[home + 1]):
            partner = seats[seat]
            if items.home[partner] == home or cells.forbidden[items.kind[partner], here]:
                continue
            change = own_change + _partner_change(model, cells, demand, items, penalties, partner, item)
            if change > TOLERANCE:
                continue
            if _try_swap(model, cells, demand, items, penalties, item, partner, TOLERANCE):
                for own_seat in range(seat_start[here], seat_start[here + 1]):
                    seats[own_seat] = partner if seats[own_seat] == item else seats[own_seat]
                seats[seat] = item
                break


@helper
def _seek(
    model: TripModel,
    cells: Cells,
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
    if debt == 0 and _random(cache) < OTHER_AISLE_PROBABILITY:
        for cell in range(len(row)):
            if cells.aisle[cell] == cells.aisle[here]:
                row[cell] = np.inf
    for lap in range(2):
        for index in range(unsigned(begin if lap else start), unsigned(start if lap else begin + width)):
            there = unsigned(items.cell[index])
            allowed = slack * min(temperature_scale, items.temperature_scale[index])
            limit = base - row[there] + allowed
            if cache.table[here, index] - cache.own[index] >= limit:
                continue
            partner = signed(index)
            if _added_moves(items, item, partner) > max(penalties.moves_left[0], 0):
                continue
            home = items.home[partner]
            limit -= penalties.move_price[0] * ((home == there) - (home == here))
            likely = _partner_change(model, cells, demand, items, penalties, partner, item) < limit
            if likely and _try_swap(model, cells, demand, items, penalties, item, partner, allowed - debt):
                cache.own[item], cache.own[partner] = row[there], cache.table[here, partner]
                return True
            looks -= 1
            if not looks:
                return False
    return False


@helper
def _evicted(cells: Cells, items: Items, cache: CostCache, item: int) -> int:
    """An item that has moved out of the cell that this one has moved into, and could swap back; or -1."""
    here, chosen, found = items.cell[item], -1, 0
    if items.home[item] == here or items.home[item] == NO_CELL:
        return -1
    for other in range(len(items.cell)):
        if items.home[other] == here and items.cell[other] != here:
            forbidden = (
                cells.forbidden[items.kind[other], here]
                + cells.forbidden[items.kind[item], items.cell[other]]
            )
            found += not forbidden
            if not forbidden and _random(cache) * found < 1:
                chosen = other
    return chosen


@helper
def _cache_costs(cells: Cells, items: Items, penalties: Penalties, cache: CostCache, item: int) -> None:
    """Add to an item's price in each cell all else that counts, and keep the result."""
    row, kind, home = cache.row, items.kind[item], items.home[item]
    for cell in range(unsigned(len(row))):
        walking = row[cell] * (1 + penalties.work_price[cells.zone[cell]])
        cost = walking + _handling(cells, items, penalties, item, cell) + cells.forbidden[kind, cell]
        row[cell] = cache.table[cell, item] = cost
    if home >= 0:
        row[home] = cache.table[home, item] = row[home] - penalties.move_price[0]
    cache.own[item] = row[items.cell[item]]


@helper
def _partner_change(
    model: TripModel,
    cells: Cells,
    demand: Demand,
    items: Items,
    penalties: Penalties,
    partner: int,
    item: int,
) -> float:
    """What a swap changes beyond the visited item's cached cost. Minus infinity if that is not known."""
    here, there = unsigned(items.cell[item]), unsigned(items.cell[partner])
    left, joined = partner_change(model, demand, items, partner, item)
    if left == -np.inf:
        return left
    return (
        left * (1 + penalties.work_price[cells.zone[there]])
        + joined * (1 + penalties.work_price[cells.zone[here]])
        + _handling(cells, items, penalties, partner, here)
        - _handling(cells, items, penalties, partner, there)
    )


@helper
def _handling(cells: Cells, items: Items, penalties: Penalties, item: int, cell: int) -> float:
    """What an item costs in a cell wherever the others lie, with the price of its picks' work."""
    effort = items.pick_effort[item, cells.size_class[cell]]
    return _own_cost(cells, items, item, cell) + penalties.work_price[cells.zone[cell]] * effort


@helper
def _own_cost(cells: Cells, items: Items, item: int, cell: int) -> float:
    return items.shelf_cost[item, cells.size_class[cell]] + items.prior_trips[item] * cells.prior_trip[cell]


@helper
def _try_swap(
    model: TripModel,
    cells: Cells,
    demand: Demand,
    items: Items,
    penalties: Penalties,
    one: int,
    other: int,
    limit: float,
) -> bool:
    if _swap(model, cells, demand, items, penalties, one, other) < limit:
        return True
    _swap(model, cells, demand, items, penalties, one, other)
    return False


@subroutine
def _swap(
    model: TripModel, cells: Cells, demand: Demand, items: Items, penalties: Penalties, one: int, other: int
) -> float:
    """Exchange two items' cells, and return the change in all that counts."""
    here, there, moves = items.cell[one], items.cell[other], _added_moves(items, one, other)
    before = penalties.cost[0] + _overload(penalties)
    for item, cell in ((one, there), (other, here)):
        move(model, demand, items, penalties, item, cell)
        for sign, place in ((-1, items.cell[item]), (1, cell)):
            penalties.cost[0] += sign * _own_cost(cells, items, item, place)
            penalties.load[cells.zone[place]] += sign * items.pick_effort[item, cells.size_class[place]]
        items.cell[item] = cell
    penalties.moves_left[0] -= moves
    return penalties.cost[0] + _overload(penalties) - before + moves * penalties.move_price[0]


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
def _random(cache: CostCache) -> float:
    """Uniform between 0 and 1, from a linear congruential generator."""
    cache.random[0] = cache.random[0] * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return (np.int64(cache.random[0] >> np.uint64(12)) + 0.5) / (1 << 52)
