"""The compiled loops of the relaxation, in which a SKU lies in every segment with some probability.

Tables are by segment or edge and then by item, so that plain loops over items use vector instructions.
The pass over the orders cannot be written that way, and holds LANES edges in a vector of its own.
"""

from typing import NamedTuple

import numpy as np

from sim.arrays import Floats, Ints
from solver.search.compilation import allocation_free, helper
from solver.search.costs.demand import Demand
from solver.search.lanes import LANES, filled, load, store

LEAST_MISS = np.float32(1e-4)
"""No item is quite sure to reach an edge, so that it can be divided out of its orders' products."""
_NEGLIGIBLE = np.float32(1e-20)  # Smaller products would turn denormal, which is slow.
_TILE, _TURNED = 512, 64  # So many items at a time stay in the cache.


class Edges(NamedTuple):
    """The tracks, cut wherever a segment lies. Edge 0 stands for none."""

    metres: Floats
    previous: Ints
    """The edge before it on its track, which has a lower number."""
    ends: Ints
    """By segment, and AISLE, OUT or BACK: the last edge walked to reach it."""


class Scratch(NamedTuple):
    miss: Floats
    """By group of LANES edges, item and lane: the probability that the item does not reach the edge.
    The rows of fixed items come filled in."""
    unwalked: Floats
    """By group and lane: the expected weight of the orders that do not walk the edge."""
    alone: Floats  # by item and lane
    work: Floats  # by edge and item


@allocation_free
def expected_costs(demand: Demand, edges: Edges, scratch: Scratch, probability: Floats, cost: Floats) -> None:
    """Fill `cost` with what each item adds in each segment, the others being spread by `probability`."""
    count, ends, work, alone = probability.shape[1], edges.ends, scratch.work, scratch.alone
    _clear(work)
    for segment in range(len(probability)):
        for kind in range(3):
            if ends[segment, kind]:
                _add(work[ends[segment, kind]], probability[segment])
    for edge in range(len(work) - 1, 0, -1):
        if edges.previous[edge]:
            _add(work[edges.previous[edge]], work[edge])

    _clear(scratch.unwalked)
    for lane_group in range(len(scratch.miss)):
        miss, first = scratch.miss[lane_group], lane_group * LANES
        _into_lanes(work[first : first + LANES], miss)
        _sum_unwalked(demand, miss, alone, scratch.unwalked, lane_group)
        for item in range(count):
            for lane in range(miss.shape[1]):
                alone[item, lane] /= miss[item, lane]
        _out_of_lanes(alone, edges.metres[first : first + LANES], work[first : first + LANES])

    for edge in range(1, len(work)):
        if edges.previous[edge]:
            _add(work[edge], work[edges.previous[edge]])
    for segment in range(len(probability)):
        aisle, out, back = work[ends[segment, 0]], work[ends[segment, 1]], work[ends[segment, 2]]
        for item in range(count):
            cost[segment, item] = aisle[item] + out[item] + back[item]


@helper
def _into_lanes(reach: Floats, miss: Floats) -> None:
    for tile in range(0, reach.shape[1], _TURNED):
        for lane in range(LANES):
            reached, missed = reach[lane, tile : tile + _TURNED], miss[tile : tile + _TURNED]
            for item in range(len(reached)):
                rest = np.float32(1) - reached[item]
                missed[item, lane] = rest if rest > LEAST_MISS else LEAST_MISS


@helper
def _out_of_lanes(alone: Floats, metres: Floats, cost: Floats) -> None:
    for tile in range(0, cost.shape[1], _TURNED):
        for lane in range(LANES):
            added, sums = cost[lane, tile : tile + _TURNED], alone[tile : tile + _TURNED]
            for item in range(len(added)):
                added[item] = sums[item, lane] * metres[lane]


@helper
def _sum_unwalked(demand: Demand, miss: Floats, by_item: Floats, totals: Floats, lane_group: int) -> None:
    """For each lane, the weight of the orders in which no item reaches the edge."""
    _clear(by_item)
    floor = filled(_NEGLIGIBLE)
    for order in range(len(demand.weight)):
        lines = range(demand.order_start[order], demand.order_start[order + 1])
        unwalked = filled(demand.weight[order])
        for line in lines:
            unwalked = max(unwalked * load(miss, demand.skus[line]), floor)
        for line in lines:
            store(by_item, demand.skus[line], load(by_item, demand.skus[line]) + unwalked)
        store(totals, lane_group, load(totals, lane_group) + unwalked)


@helper
def _add(target: Floats, source: Floats) -> None:
    for item in range(len(target)):
        target[item] += source[item]


@helper
def _clear(table: Floats) -> None:
    for row in range(table.shape[0]):
        for column in range(table.shape[1]):
            table[row, column] = 0


@allocation_free
def softmin(
    cost: Floats,
    price: Floats,
    inverse_temperature: Floats,
    probability: Floats,
    least: Floats,
    total: Floats,
    fullness: Floats,
) -> None:
    """Spread each item over the segments, the cheaper the likelier, and sum how full that makes each."""
    least[:], total[:] = np.inf, 0
    for segment in range(len(cost)):
        for item in range(len(least)):
            asked = cost[segment, item] + price[segment]
            least[item] = asked if asked < least[item] else least[item]
    for segment in range(len(cost)):
        for item in range(len(least)):
            probability[segment, item] = _fast_exp(
                (cost[segment, item] + price[segment] - least[item]) * inverse_temperature[item]
            )
            total[item] += probability[segment, item]
    for item in range(len(least)):
        total[item] = np.float32(1) / total[item]
    for segment in range(len(cost)):
        held = np.float32(0)
        for item in range(len(least)):
            probability[segment, item] *= total[item]
            held += probability[segment, item]
        fullness[segment] = held


@helper
def _fast_exp(value: np.float32) -> np.float32:
    """Close to exp(-value), and never below 1e-9. Unlike exp, it compiles to vector instructions."""
    value = (value if value < np.float32(20) else np.float32(20)) * np.float32(1 / 64)
    root = np.float32(1) - value * (np.float32(1) - value * np.float32(0.5))
    for _ in range(6):
        root *= root
    return root


@allocation_free
def factor_hessian(probability: Floats, inverse_temperature: Floats, damping: float, factor: Floats) -> None:
    """Fill in the Cholesky factor of how the segments' fullness answers to their prices."""
    segments, count = probability.shape
    factor[:] = 0
    for tile in range(0, count, _TILE):
        for segment in range(segments):
            own, cold = probability[segment, tile : tile + _TILE], inverse_temperature[tile : tile + _TILE]
            for other in range(segment):
                theirs, shared = probability[other, tile : tile + _TILE], np.float32(0)
                for item in range(len(own)):
                    shared += own[item] * cold[item] * theirs[item]
                factor[segment, other] -= shared
                factor[segment, segment] += shared
                factor[other, other] += shared
    for segment in range(segments):
        factor[segment, segment] = factor[segment, segment] * (1 + 1e-6) + damping
        for other in range(segment + 1):
            value = factor[segment, other]
            for inner in range(other):
                value -= factor[segment, inner] * factor[other, inner]
            factor[segment, other] = value / factor[other, other] if other < segment else np.sqrt(value)


@allocation_free
def newton_step(factor: Floats, step: Floats) -> None:
    """Turn each segment's excess into Newton's step for its price."""
    for segment in range(len(step)):
        for other in range(segment):
            step[segment] -= factor[segment, other] * step[other]
        step[segment] /= factor[segment, segment]
    for segment in range(len(step) - 1, -1, -1):
        step[segment] /= factor[segment, segment]
        for other in range(segment):
            step[other] -= factor[segment, other] * step[segment]


@allocation_free
def assign_greedily(preference: Floats, order: Ints, room: Ints, chosen: Ints) -> None:
    """Give each item in turn the place that it likes best of those with room."""
    for item in order:
        best = -1
        for place in range(len(room)):
            if room[place] and (best < 0 or preference[item, place] > preference[item, best]):
                best = place
        chosen[item] = best
        room[best] -= 1
