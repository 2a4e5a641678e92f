"""The compiled loops of the relaxation, in which a SKU lies in every band with some chance.

Tables are by band or segment and then by item, so that plain loops over items use vector instructions.
The pass over the orders cannot be written that way, and holds LANES segments in a vector of its own.
"""

from typing import Any, NamedTuple

import numpy as np
from llvmlite import ir  # type: ignore[import-untyped]
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, register_model

from sim.arrays import Floats, Ints
from solver.search.demand import Demand
from solver.search.tight import helper, tight

LANES = 32
LEAST_MISS = np.float32(1e-4)
"""No item is quite sure to reach a segment, so that it can be divided out of its orders' products."""
_NEGLIGIBLE = np.float32(1e-20)  # Smaller products would turn denormal, which is slow.
_TILE, _TURNED = 512, 64  # So many items at a time stay in the cache.


class Segments(NamedTuple):
    """The tracks, cut wherever a band lies. Segment 0 stands for none."""

    metres: Floats
    previous: Ints
    """The segment before it on its track, which has a lower number."""
    ends: Ints
    """By band, and AISLE, OUT or BACK: the last segment walked to reach it."""


class Room(NamedTuple):
    miss: Floats
    """By group of LANES segments, item and lane: the chance that the item does not reach the segment.
    The rows of fixed items come filled in."""
    unwalked: Floats
    """By group and lane: the expected weight of the orders that do not walk the segment."""
    alone: Floats  # by item and lane
    work: Floats  # by segment and item


class _Vector(types.Type):
    def __init__(self) -> None:
        super().__init__(name="SegmentVector")


_VECTOR, _IR_VECTOR = _Vector(), ir.VectorType(ir.FloatType(), LANES)


@register_model(_Vector)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, vector: _Vector) -> None:
        super().__init__(manager, vector, _IR_VECTOR)


def _row(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    """The address of the row that an intrinsic's first two arguments name."""
    table = context.make_array(signature.args[0])(context, builder, values[0])
    index = context.cast(builder, values[1], signature.args[1], types.intp)
    return builder.gep(builder.bitcast(table.data, _IR_VECTOR.as_pointer()), [index])


@intrinsic
def _filled(_: Any, value: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        single = builder.insert_element(_IR_VECTOR(None), values[0], cgutils.int32_t(0))
        return builder.shuffle_vector(single, single, ir.VectorType(cgutils.int32_t, LANES)(None))

    return _VECTOR(types.float32), build


@intrinsic
def _times_row(_: Any, table: Any, row: Any, vector: Any, floor: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        product = builder.fmul(values[2], builder.load(_row(context, builder, signature, values), align=4))
        return builder.select(builder.fcmp_ordered(">", product, values[3]), product, values[3])

    return _VECTOR(table, row, vector, floor), build


@intrinsic
def _add_to_row(_: Any, table: Any, row: Any, vector: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        address = _row(context, builder, signature, values)
        builder.store(builder.fadd(builder.load(address, align=4), values[2]), address, align=4)

    return types.void(table, row, vector), build


@tight
def expected_costs(demand: Demand, segments: Segments, room: Room, chance: Floats, cost: Floats) -> None:
    """Fill in what each item would add to its orders in each band, with the others spread by `chance`."""
    count, ends, work, alone = chance.shape[1], segments.ends, room.work, room.alone
    _clear(work)
    for band in range(len(chance)):
        for kind in range(3):
            if ends[band, kind]:
                _add(work[ends[band, kind]], chance[band])
    for segment in range(len(work) - 1, 0, -1):
        if segments.previous[segment]:
            _add(work[segments.previous[segment]], work[segment])

    _clear(room.unwalked)
    for group in range(len(room.miss)):
        miss, first = room.miss[group], group * LANES
        _into_lanes(work[first : first + LANES], miss)
        _sum_unwalked(demand, miss, alone, room.unwalked, group)
        for item in range(count):
            for lane in range(miss.shape[1]):
                alone[item, lane] /= miss[item, lane]
        _out_of_lanes(alone, segments.metres[first : first + LANES], work[first : first + LANES])

    for segment in range(1, len(work)):
        if segments.previous[segment]:
            _add(work[segment], work[segments.previous[segment]])
    for band in range(len(chance)):
        aisle, out, back = work[ends[band, 0]], work[ends[band, 1]], work[ends[band, 2]]
        for item in range(count):
            cost[band, item] = aisle[item] + out[item] + back[item]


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
def _sum_unwalked(demand: Demand, miss: Floats, by_item: Floats, totals: Floats, group: int) -> None:
    """For each lane, the weight of the orders in which no item reaches the segment."""
    _clear(by_item)
    floor = _filled(_NEGLIGIBLE)
    for order in range(len(demand.weight)):
        lines = range(demand.order_start[order], demand.order_start[order + 1])
        unwalked = _filled(np.float32(demand.weight[order]))
        for line in lines:
            unwalked = _times_row(miss, demand.skus[line], unwalked, floor)
        for line in lines:
            _add_to_row(by_item, demand.skus[line], unwalked)
        _add_to_row(totals, group, unwalked)


@helper
def _add(target: Floats, source: Floats) -> None:
    for item in range(len(target)):
        target[item] += source[item]


@helper
def _clear(table: Floats) -> None:
    for row in range(table.shape[0]):
        for column in range(table.shape[1]):
            table[row, column] = 0


@tight
def choose(
    cost: Floats,
    price: Floats,
    coldness: Floats,
    chance: Floats,
    least: Floats,
    total: Floats,
    filled: Floats,
) -> None:
    """Spread each item over the bands, the cheaper the likelier, and sum how full that makes each."""
    least[:], total[:] = np.inf, 0
    for band in range(len(cost)):
        for item in range(len(least)):
            asked = cost[band, item] + price[band]
            least[item] = asked if asked < least[item] else least[item]
    for band in range(len(cost)):
        for item in range(len(least)):
            chance[band, item] = _fading((cost[band, item] + price[band] - least[item]) * coldness[item])
            total[item] += chance[band, item]
    for item in range(len(least)):
        total[item] = np.float32(1) / total[item]
    for band in range(len(cost)):
        held = np.float32(0)
        for item in range(len(least)):
            chance[band, item] *= total[item]
            held += chance[band, item]
        filled[band] = held


@helper
def _fading(value: np.float32) -> np.float32:
    """Close to exp(-value), and never below 1e-9. Unlike exp, it compiles to vector instructions."""
    value = (value if value < np.float32(20) else np.float32(20)) * np.float32(1 / 64)
    root = np.float32(1) - value * (np.float32(1) - value * np.float32(0.5))
    for _ in range(6):
        root *= root
    return root


@tight
def factor_response(chance: Floats, coldness: Floats, damping: float, factor: Floats) -> None:
    """Fill in the Cholesky factor of how the bands' fullness answers to their prices."""
    bands, count = chance.shape
    factor[:] = 0
    for tile in range(0, count, _TILE):
        for band in range(bands):
            own, cold = chance[band, tile : tile + _TILE], coldness[tile : tile + _TILE]
            for other in range(band):
                theirs, shared = chance[other, tile : tile + _TILE], np.float32(0)
                for item in range(len(own)):
                    shared += own[item] * cold[item] * theirs[item]
                factor[band, other] -= shared
                factor[band, band] += shared
                factor[other, other] += shared
    for band in range(bands):
        factor[band, band] = factor[band, band] * (1 + 1e-6) + damping
        for other in range(band + 1):
            value = factor[band, other]
            for inner in range(other):
                value -= factor[band, inner] * factor[other, inner]
            factor[band, other] = value / factor[other, other] if other < band else np.sqrt(value)


@tight
def price_step(factor: Floats, step: Floats) -> None:
    """Turn each band's excess into Newton's step for its price."""
    for band in range(len(step)):
        for other in range(band):
            step[band] -= factor[band, other] * step[other]
        step[band] /= factor[band, band]
    for band in range(len(step) - 1, -1, -1):
        step[band] /= factor[band, band]
        for other in range(band):
            step[other] -= factor[band, other] * step[band]


@tight
def deal(liking: Floats, order: Ints, room: Ints, chosen: Ints) -> None:
    """Give each item in turn the place that it likes best of those with room."""
    for item in order:
        best = -1
        for place in range(len(room)):
            if room[place] and (best < 0 or liking[item, place] > liking[item, best]):
                best = place
        chosen[item] = best
        room[best] -= 1
