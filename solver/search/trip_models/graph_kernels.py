"""The compiled loops of the graph model. See `graphs` for the idea, and `interface` for the operations.

Lengths are in millimetres. LANES orders go through the graph at once. A spot is a stretch and a bay of it in
one number, `stretch << BAY_BITS | bay`.
"""

from typing import NamedTuple

import numpy as np

from sim.arrays import Floats, Ints
from solver.search.compilation import allocation_free, helper, signed, subroutine, unsigned
from solver.search.costs.demand import Demand
from solver.search.costs.tables import Items, Penalties
from solver.search.lanes import LANES, Vector, filled, if_positive, load, lowest_bit, store, total
from solver.search.trip_models.interface import MILLIMETRES

ANY, EMPTY, PICKED, FROM_FRONT, FROM_REAR, FROM_BOTH_ENDS = range(MODES := 6)
"""How an edge serves its stretch. The first three add nothing to the edge's own length, and differ in
whether they need picks. The others need picks, and add the way to them and back."""

FIRST, LAST, GAP, GAP_START, SECOND_GAP = range(FIELDS := 5)
"""An order's picks in a stretch: the depths of the first and the last, and the two largest gaps."""

BAY_BITS = 6
MOST_BAYS = 1 << BAY_BITS
_ONCE, _TWICE = 0, 1


class GraphModel(NamedTuple):
    """Zones are numbered within the subproblem. A zone's first node is its start, and its last its end."""

    zone: Ints  # by zone: its number in the layout
    node_start: Ints  # by zone
    stretch_start: Ints  # by zone
    edge_start: Ints  # by node: the edges that lead to it
    source: Ints  # by edge
    service: Ints  # by edge: stretch * MODES + mode
    edge_length: Floats
    stretch_zone: Ints
    stretch_length: Floats
    depth: Floats  # by stretch and bay
    priced_bays: Ints  # by stretch: 0 where nothing moves
    trip_cost: float
    trip_effort: float
    cell_spot: Ints
    spot: Ints  # by item, fixed ones included

    bays: Ints  # by order and stretch: as bits, the bays with at least one pick, and those with more
    picks: Floats  # by order, stretch and field
    walked: Floats  # by order and zone

    spot_costs: Floats  # for the item being visited
    lane_picks: Floats  # by stretch * FIELDS + field, and lane
    lane_weight: Floats
    service_length: Floats  # by service and lane
    rest: Floats  # by service and lane: the shortest trip that uses it, without what it adds
    forward: Floats  # by node and lane
    backward: Floats

    def measure(self, demand: Demand, items: Items, load: Floats) -> float:
        self.spot[: len(items.cell)] = self.cell_spot[items.cell]
        self.bays[:] = self.walked[:] = 0
        return measure(self, demand, np.arange(len(demand.weight), dtype=np.uint32), load)


@allocation_free
def measure(model: GraphModel, demand: Demand, orders: Ints, effort: Floats) -> float:
    for order in orders:
        for line in range(demand.order_start[order], demand.order_start[order + 1]):
            _add(model, order, model.spot[demand.skus[line]])
        for stretch in range(len(model.stretch_length)):
            _keep_picks(model, order, unsigned(stretch))
    for row in range(len(model.lane_picks)):  # Idle lanes must hold a trip that can be walked.
        is_length = row % FIELDS == FIRST or row % FIELDS == GAP
        store(model.lane_picks, row, filled(model.stretch_length[row // FIELDS] * is_length))
    cost = 0.0
    for zone in range(len(model.zone)):
        cost += _walk_again(model, demand, orders, unsigned(zone), effort)
    return cost


def price(model: GraphModel, demand: Demand, items: Items, item: int, row: Floats) -> None:
    orders, spot = demand.orders[demand.sku_start[item] : demand.sku_start[item + 1]], model.spot[item]
    own = unsigned(spot >> BAY_BITS)
    model.spot_costs[:] = 0.0
    for first in range(0, len(orders), LANES):
        model.lane_weight[:] = 0.0
        for lane, order in enumerate(orders[first : first + LANES]):
            items.visitor[order], model.lane_weight[lane] = item, demand.weight[order] / MILLIMETRES
            _into_lane(model, order, lane, unsigned(0), unsigned(len(model.stretch_length)), FIELDS)
            _try_picks(model, lane, own, _without(model, order, spot))
        for zone in range(len(model.zone)):
            _price_zone(model, unsigned(zone))
    for cell in range(len(row)):
        row[cell] = model.spot_costs[model.cell_spot[cell]]


def partner_change(
    model: GraphModel, demand: Demand, items: Items, partner: int, item: int
) -> tuple[float, float]:
    orders = demand.orders[demand.sku_start[partner] : demand.sku_start[partner + 1]]
    here, there = model.spot[item], model.spot[partner]
    own_zone, zone = model.stretch_zone[there >> BAY_BITS], model.stretch_zone[here >> BAY_BITS]
    if here == there:
        return 0.0, 0.0
    left = _trial(model, demand, items, orders, own_zone, there, here, item)
    return left, _trial(model, demand, items, orders, zone, there, here, item) if zone != own_zone else 0.0


def move(model: GraphModel, demand: Demand, items: Items, penalties: Penalties, item: int, cell: int) -> None:
    old, new = model.spot[item], model.cell_spot[cell]
    if old == new:
        return
    model.spot[item] = new
    old_stretch, stretch = unsigned(old >> BAY_BITS), unsigned(new >> BAY_BITS)
    orders = demand.orders[demand.sku_start[item] : demand.sku_start[item + 1]]
    for order in orders:
        model.bays[order, old_stretch, _ONCE] = _without(model, order, old)
        if model.bays[order, old_stretch, _TWICE] & _bit(old):
            staying = 0
            for line in range(demand.order_start[order], demand.order_start[order + 1]):
                staying += model.spot[demand.skus[line]] == old
            if staying < 2:
                model.bays[order, old_stretch, _TWICE] ^= _bit(old)
        _add(model, order, new)
        _keep_picks(model, order, old_stretch)
        if stretch != old_stretch:
            _keep_picks(model, order, stretch)
    old_zone, zone = model.stretch_zone[old_stretch], model.stretch_zone[stretch]
    penalties.cost[0] += _walk_again(model, demand, orders, old_zone, penalties.load)
    if zone != old_zone:
        penalties.cost[0] += _walk_again(model, demand, orders, zone, penalties.load)


@subroutine
def _walk_again(model: GraphModel, demand: Demand, orders: Ints, zone: int, effort: Floats) -> float:
    """Bring some orders' trips in a zone and its effort up to date, and return the change in cost."""
    change, end = 0.0, model.node_start[zone + 1] - 1
    for first in range(0, len(orders), LANES):
        for lane, order in enumerate(orders[first : first + LANES]):
            _into_lane(model, order, lane, model.stretch_start[zone], model.stretch_start[zone + 1], GAP + 1)
        _go_forward(model, zone)
        for lane, order in enumerate(orders[first : first + LANES]):
            before, now = model.walked[order, zone], model.forward[end, lane]
            model.walked[order, zone] = now
            change += demand.weight[order] * _added(before, now, model.trip_cost)
            effort[model.zone[zone]] += demand.copies[order] * _added(before, now, model.trip_effort)
    return change


@subroutine
def _trial(
    model: GraphModel, demand: Demand, items: Items, orders: Ints, zone: int, old: int, new: int, mate: int
) -> float:
    """The change in a zone if some orders' picks moved between two spots.

    An order that holds `mate` too keeps its trip, so there the change takes back what `mate` was priced.
    """
    change, end = 0.0, model.node_start[zone + 1] - 1
    for first in range(0, len(orders), LANES):
        for lane, order in enumerate(orders[first : first + LANES]):
            _into_lane(model, order, lane, model.stretch_start[zone], model.stretch_start[zone + 1], GAP + 1)
            left, joined = (new, old) if items.visitor[order] == mate else (old, new)
            bays, stretch = _without(model, order, left), unsigned(joined >> BAY_BITS)
            if left >> BAY_BITS != stretch:
                _try_picks(model, lane, unsigned(left >> BAY_BITS), bays)
                bays = model.bays[order, stretch, _ONCE]
            _try_picks(model, lane, stretch, bays | _bit(joined))
        _go_forward(model, zone)
        for lane, order in enumerate(orders[first : first + LANES]):
            weight = -demand.weight[order] if items.visitor[order] == mate else demand.weight[order]
            change += weight * _added(model.walked[order, zone], model.forward[end, lane], model.trip_cost)
    return change


@helper
def _price_zone(model: GraphModel, zone: int) -> None:
    """Add to the spot costs what one more pick adds to the lanes' trips."""
    _go_forward(model, zone)
    _go_backward(model, zone)
    walked, weight = load(model.forward, model.node_start[zone + 1] - 1), load(model.lane_weight, 0)
    before = if_positive(walked, walked, filled(-model.trip_cost * MILLIMETRES))
    for stretch in range(model.stretch_start[zone], model.stretch_start[zone + 1]):
        rest, fields, length = stretch * MODES, stretch * FIELDS, filled(model.stretch_length[stretch])
        passing = min(load(model.rest, rest + ANY), load(model.rest, rest + PICKED)) - before
        from_front = load(model.rest, rest + FROM_FRONT) - before
        from_rear = load(model.rest, rest + FROM_REAR) - before + _twice(length)
        from_both = load(model.rest, rest + FROM_BOTH_ENDS) - before + _twice(length)
        first, last = load(model.lane_picks, fields + FIRST), load(model.lane_picks, fields + LAST)
        gap, second = load(model.lane_picks, fields + GAP), load(model.lane_picks, fields + SECOND_GAP)
        gap_start = load(model.lane_picks, fields + GAP_START)
        for bay in range(model.priced_bays[stretch]):
            depth = filled(model.depth[stretch, bay])
            left_out = max(second, min(gap, max(depth - gap_start, gap_start + gap - depth)))
            one_end = min(from_front + _twice(max(last, depth)), from_rear - _twice(min(first, depth)))
            added = min(min(passing, from_both - _twice(left_out)), one_end)
            model.spot_costs[stretch * MOST_BAYS + bay] += total(weight * added)


@helper
def _go_forward(model: GraphModel, zone: int) -> None:
    """The shortest way from a zone's start to each of its nodes."""
    nothing, never, adds = filled(0), filled(np.inf), model.service_length
    for stretch in range(model.stretch_start[zone], model.stretch_start[zone + 1]):
        service, fields, length = stretch * MODES, stretch * FIELDS, filled(model.stretch_length[stretch])
        last = load(model.lane_picks, fields + LAST)
        picked = if_positive(last, nothing, never)
        store(adds, service + EMPTY, if_positive(last, never, nothing))
        store(adds, service + PICKED, picked)
        store(adds, service + FROM_FRONT, picked + _twice(last))
        store(adds, service + FROM_REAR, picked + _twice(length - load(model.lane_picks, fields + FIRST)))
        store(adds, service + FROM_BOTH_ENDS, picked + _twice(length - load(model.lane_picks, fields + GAP)))
    store(model.forward, model.node_start[zone], nothing)
    for node in range(model.node_start[zone] + unsigned(1), model.node_start[zone + 1]):
        best = never
        for edge in range(model.edge_start[node], model.edge_start[node + 1]):
            step = load(adds, model.service[edge]) + filled(model.edge_length[edge])
            best = min(best, load(model.forward, model.source[edge]) + step)
        store(model.forward, node, best)


@helper
def _go_backward(model: GraphModel, zone: int) -> None:
    """The shortest way from each of a zone's nodes to its end, and with that the `rest` of each service."""
    start, end = signed(model.node_start[zone]), signed(model.node_start[zone + 1]) - 1
    for service in range(model.stretch_start[zone] * MODES, model.stretch_start[zone + 1] * MODES):
        store(model.rest, service, filled(np.inf))
    for node in range(start, end):
        store(model.backward, node, filled(np.inf))
    store(model.backward, end, filled(0))
    for node in range(end, start, -1):
        onward = load(model.backward, node)
        for edge in range(model.edge_start[node], model.edge_start[node + 1]):
            source, service = model.source[edge], model.service[edge]
            ahead = onward + filled(model.edge_length[edge])
            served = ahead + load(model.service_length, service)
            store(model.backward, source, min(load(model.backward, source), served))
            store(model.rest, service, min(load(model.rest, service), ahead + load(model.forward, source)))


@helper
def _into_lane(model: GraphModel, order: int, lane: int, start: int, end: int, fields: int) -> None:
    for stretch in range(start, end):
        for field in range(fields):
            model.lane_picks[unsigned(stretch * FIELDS + field), unsigned(lane)] = model.picks[
                order, stretch, field
            ]


@helper
def _try_picks(model: GraphModel, lane: int, stretch: int, bays: np.uint64) -> None:
    for field, value in enumerate(_fields(model, stretch, bays)):
        model.lane_picks[unsigned(stretch * FIELDS + field), unsigned(lane)] = value


@helper
def _keep_picks(model: GraphModel, order: int, stretch: int) -> None:
    for field, value in enumerate(_fields(model, stretch, model.bays[order, stretch, _ONCE])):
        model.picks[order, stretch, field] = value


@helper
def _fields(model: GraphModel, stretch: int, bays: np.uint64) -> tuple[np.float32, ...]:
    """The FIELDS of some bays of a stretch. The ways to its two ends count as gaps."""
    first = length = model.stretch_length[stretch]
    last = gap = gap_start = second = np.float32(0)
    while bays:
        depth = model.depth[stretch, lowest_bit(bays)]
        bays &= bays - np.uint64(1)
        gap_start = last if depth - last > gap else gap_start
        gap, second = max(gap, depth - last), max(second, min(gap, depth - last))
        first, last = min(first, depth), depth
    gap_start = last if length - last > gap else gap_start
    return first, last, max(gap, length - last), gap_start, max(second, min(gap, length - last))


@helper
def _add(model: GraphModel, order: int, spot: int) -> None:
    stretch = unsigned(spot >> BAY_BITS)
    model.bays[order, stretch, _TWICE] |= model.bays[order, stretch, _ONCE] & _bit(spot)
    model.bays[order, stretch, _ONCE] |= _bit(spot)


@helper
def _without(model: GraphModel, order: int, spot: int) -> np.uint64:
    """The bays that an order picks from in a spot's stretch, less one pick at that spot."""
    stretch = unsigned(spot >> BAY_BITS)
    return model.bays[order, stretch, _ONCE] & (~_bit(spot) | model.bays[order, stretch, _TWICE])


@helper
def _added(before: float, now: float, per_trip: float) -> float:
    return (now - before) / MILLIMETRES + per_trip * (signed(now > 0) - signed(before > 0))


@helper
def _bit(spot: int) -> np.uint64:
    return np.uint64(1) << np.uint64(spot & (MOST_BAYS - 1))


@helper
def _twice(vector: Vector) -> Vector:
    return vector + vector
