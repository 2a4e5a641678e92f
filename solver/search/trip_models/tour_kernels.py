"""The compiled loops of the tour model. See `tours` for the idea, and `interface` for the operations.

Lengths are in millimetres. Stop 0 and place 0 stand for the depots, where every tour begins and ends.
"""

from typing import NamedTuple

import numpy as np

from sim.arrays import Floats, Ints
from solver.search.compilation import allocation_free, helper, signed, subroutine, unsigned
from solver.search.costs.demand import Demand
from solver.search.costs.tables import Items, Penalties
from solver.search.lanes import LANES, filled, load, load_at, store, store_at
from solver.search.trip_models.interface import MILLIMETRES

_DEPOT = unsigned(0)


class Places(NamedTuple):
    """The bays that are picked from."""

    aisle: Ints
    depth: Floats
    opening: Ints  # by place: the openings of its aisle before it and behind it
    offset: Floats  # by place: the ways to those two
    ways: Floats  # by two openings


class TourModel(NamedTuple):
    """The stops that cells lie at are also columns, in the same order."""

    places: Places
    in_sequence: bool  # whether stops are visited in the order of their numbers
    place: Ints  # by stop
    zone: Ints  # by stop
    column: Ints  # by stop: the number of columns before it
    to_column: Floats  # by place and column, with LANES to spare
    trip_effort: float  # beyond the trip's cost, which the ways to the depots hold
    cell_stop: Ints
    stop: Ints  # by item, fixed ones included

    tour: Ints  # by line: each order's stops, as they are visited

    detour: Floats  # by column, for one order
    column_costs: Floats  # for the item being visited

    def measure(self, demand: Demand, items: Items, load: Floats) -> float:
        self.stop[: len(items.cell)] = self.cell_stop[items.cell]
        return measure(self, demand, load)


@allocation_free
def fill_ways(places: Places, targets: Ints, table: Floats) -> None:
    """The way from every place to each of some."""
    for place in range(len(table)):
        for column, target in enumerate(targets):
            table[place, column] = _way(places, unsigned(place), target)


@allocation_free
def measure(model: TourModel, demand: Demand, effort: Floats) -> float:
    cost = 0.0
    for order in range(len(demand.weight)):
        start, end = demand.order_start[order], demand.order_start[order + 1]
        for line in range(start, end):
            stop = model.stop[demand.skus[line]]
            model.tour[line] = stop
            _reinsert(model, model.tour[start : line + 1], signed(line - start), stop)
        if not model.in_sequence:  # The first stops were placed without knowing the last.
            for line in range(start, end):
                stop, tour = model.stop[demand.skus[line]], model.tour[start:end]
                _reinsert(model, tour, _find(tour, stop), stop)
        previous = _DEPOT
        for stop in model.tour[start:end]:
            added = (
                _leg(model, previous, stop) + _leg(model, stop, _DEPOT) - _leg(model, previous, _DEPOT)
            ) / MILLIMETRES
            cost += demand.weight[order] * added
            effort[model.zone[stop]] += demand.copies[order] * (
                added + _trip_effort(model, previous, stop, _DEPOT)
            )
            previous = stop
    return cost


def price(model: TourModel, demand: Demand, items: Items, item: int, row: Floats) -> None:
    rows, columns = len(model.detour) // LANES - 1, model.column[-1]
    model.column_costs[:] = 0.0
    for order in demand.orders[demand.sku_start[item] : demand.sku_start[item + 1]]:
        items.visitor[order] = item
        tour = model.tour[demand.order_start[order] : demand.order_start[order + 1]]
        if not model.in_sequence:
            model.detour[:] = np.inf
        own, previous = _find(tour, model.stop[item]), _DEPOT
        for position, stop in enumerate(tour):
            if position != own and stop != previous:
                _price_leg(model, previous, stop, model.column[stop])
                previous = stop
        _price_leg(model, previous, _DEPOT, columns)
        weight = filled(demand.weight[order] / MILLIMETRES)
        for some in range(rows):
            store(
                model.column_costs, some, load(model.column_costs, some) + weight * load(model.detour, some)
            )
    for cell in range(len(row)):
        row[cell] = model.column_costs[model.column[model.cell_stop[cell]]]


def partner_change(
    model: TourModel, demand: Demand, items: Items, partner: int, item: int
) -> tuple[float, float]:
    here, there, left, joined = model.stop[item], model.stop[partner], 0.0, 0.0
    for order in demand.orders[demand.sku_start[partner] : demand.sku_start[partner + 1]]:
        tour = model.tour[demand.order_start[order] : demand.order_start[order + 1]]
        shared = items.visitor[order] == item  # It keeps its tour, so the item's price is taken back.
        old, new = (here, there) if shared else (there, here)
        position = _find(tour, old)
        saved = _detour(model, _at(tour, position - 1), old, _at(tour, position + 1))
        added = _best_position(model, tour, position, new)[1]
        left -= demand.weight[order] * (added if shared else saved)
        joined += demand.weight[order] * (saved if shared else added)
    return left / MILLIMETRES, joined / MILLIMETRES


def move(model: TourModel, demand: Demand, items: Items, penalties: Penalties, item: int, cell: int) -> None:
    old, new = model.stop[item], model.cell_stop[cell]
    if old == new:
        return
    model.stop[item], change = new, 0.0
    for order in demand.orders[demand.sku_start[item] : demand.sku_start[item + 1]]:
        tour = model.tour[demand.order_start[order] : demand.order_start[order + 1]]
        position = _find(tour, old)
        for sign, stop in ((-1, old), (1, new)):
            if sign > 0:
                position = _reinsert(model, tour, position, new)
            before, after = _at(tour, position - 1), _at(tour, position + 1)
            metres = _detour(model, before, stop, after) / MILLIMETRES
            change += sign * demand.weight[order] * metres
            effort = metres + _trip_effort(model, before, stop, after)
            penalties.load[model.zone[stop]] += sign * demand.copies[order] * effort
    penalties.cost[0] += change


@helper
def _price_leg(model: TourModel, start: int, end: int, end_column: int) -> None:
    """The detour from a leg to the columns that it may serve. The next leg overwrites what goes too far."""
    table, width, direct = model.to_column, model.to_column.shape[1], filled(_leg(model, start, end))
    one, other = model.place[start] * width, model.place[end] * width
    if model.in_sequence:
        for column in range(signed(model.column[start]), signed(end_column), LANES):
            store_at(
                model.detour, column, load_at(table, one + column) + load_at(table, other + column) - direct
            )
    else:
        for column in range(0, signed(model.column[-1]), LANES):
            detour = load_at(table, one + column) + load_at(table, other + column) - direct
            store_at(model.detour, column, min(detour, load_at(model.detour, column)))


@subroutine
def _reinsert(model: TourModel, tour: Ints, position: int, stop: int) -> int:
    """Take one position out of a tour, put a stop in where it belongs, and return its position."""
    target = _best_position(model, tour, position, stop)[0]
    for index in range(position, target):
        tour[index] = tour[index + 1]
    for index in range(position, target, -1):
        tour[index] = tour[index - 1]
    tour[target] = stop
    return target


@helper
def _best_position(model: TourModel, tour: Ints, left_out: int, stop: int) -> tuple[int, float]:
    """Where a stop belongs in a tour without the position `left_out`, and what it adds there."""
    first, end = 0, len(tour)
    if model.in_sequence:
        for other in tour:
            first += other < stop
        first -= tour[left_out] < stop
        end = first + 1
    best, least = first, np.inf
    for position in range(first, end):
        before = _at(tour, position - 1 + (position > left_out))
        added = _detour(model, before, stop, _at(tour, position + (position >= left_out)))
        if added < least:
            best, least = position, added
    return best, least


@helper
def _find(tour: Ints, stop: int) -> int:
    found = 0
    for position in range(len(tour)):
        found = max(found, position * (tour[unsigned(position)] == stop))
    return found


@helper
def _at(tour: Ints, position: int) -> int:
    return tour[unsigned(position)] if 0 <= position < len(tour) else _DEPOT


@helper
def _trip_effort(model: TourModel, before: int, stop: int, after: int) -> float:
    is_alone = model.zone[before] != model.zone[stop] and model.zone[after] != model.zone[stop]
    return model.trip_effort * is_alone


@helper
def _detour(model: TourModel, before: int, stop: int, after: int) -> float:
    return float(_leg(model, before, stop) + _leg(model, stop, after) - _leg(model, before, after))


@helper
def _leg(model: TourModel, one: int, other: int) -> np.float32:
    return _way(model.places, model.place[one], model.place[other])


@helper
def _way(places: Places, one: int, other: int) -> np.float32:
    best = (
        abs(places.depth[one] - places.depth[other])
        if places.aisle[one] == places.aisle[other]
        else np.float32(np.inf)
    )
    for out in range(2):
        for back in range(2):
            between = places.ways[places.opening[one, out], places.opening[other, back]]
            best = min(best, places.offset[one, out] + between + places.offset[other, back])
    return best
