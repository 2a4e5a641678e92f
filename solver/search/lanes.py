"""A vector of LANES single-precision numbers for compiled loops, with `+`, `-`, `*` and `min`, `max`.

numba vectorizes only plain loops. With this type, one pass over a graph or an order serves LANES cases.
"""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir  # type: ignore[import-untyped]
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

from sim.arrays import Floats

LANES = 32
Vector = Any


class _VectorType(types.Type):
    def __init__(self) -> None:
        super().__init__(name="Lanes")


_VECTOR, _IR_VECTOR = _VectorType(), ir.VectorType(ir.FloatType(), LANES)
_IR_INDICES = ir.VectorType(cgutils.int32_t, LANES)


@register_model(_VectorType)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, vector: _VectorType) -> None:
        super().__init__(manager, vector, _IR_VECTOR)


def aligned(shape: tuple[int, ...]) -> Floats:
    """A table of zeros whose rows do not straddle cache lines."""
    size = int(np.prod(shape))
    room = np.zeros(size + 16, np.float32)
    start = -room.ctypes.data % 64 // room.itemsize
    return room[start : start + size].reshape(shape)


def _define(operation: Callable[..., Any], build: Callable[[Any, Any, Any], Any]) -> None:
    type_callable(operation)(lambda _: lambda one, other: _VECTOR if one == other == _VECTOR else None)
    lower_builtin(operation, _VectorType, _VectorType)(lambda _, builder, __, values: build(builder, *values))


_define(operator.add, lambda builder, one, other: builder.fadd(one, other))
_define(operator.sub, lambda builder, one, other: builder.fsub(one, other))
_define(operator.mul, lambda builder, one, other: builder.fmul(one, other))
_define(min, lambda builder, one, other: builder.select(builder.fcmp_ordered("<", one, other), one, other))
_define(max, lambda builder, one, other: builder.select(builder.fcmp_ordered(">", one, other), one, other))


def _address(context: Any, builder: Any, signature: Any, values: Any, stride: int) -> Any:
    """The place in a table that an intrinsic's first two arguments name."""
    table = context.make_array(signature.args[0])(context, builder, values[0])
    index = context.cast(builder, values[1], signature.args[1], types.intp)
    element = builder.gep(table.data, [builder.mul(index, index.type(stride))])
    return builder.bitcast(element, _IR_VECTOR.as_pointer())


def _accessors(stride: int) -> tuple[Any, Any]:
    @intrinsic
    def read(_: Any, table: Any, index: Any) -> Any:
        def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            return builder.load(_address(context, builder, signature, values, stride), align=4)

        return _VECTOR(table, index), build

    @intrinsic
    def write(_: Any, table: Any, index: Any, vector: Any) -> Any:
        def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            builder.store(values[2], _address(context, builder, signature, values, stride), align=4)

        return types.void(table, index, vector), build

    return read, write


load, store = _accessors(LANES)
"""By the row of a table that is LANES wide."""
load_at, store_at = _accessors(1)
"""By the first element, counted from the table's start."""


@intrinsic
def filled(_: Any, value: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        number = context.cast(builder, values[0], signature.args[0], types.float32)
        single = builder.insert_element(_IR_VECTOR(None), number, cgutils.int32_t(0))
        return builder.shuffle_vector(single, single, _IR_INDICES(None))

    return _VECTOR(value), build


@intrinsic
def if_positive(_: Any, test: Any, then: Any, otherwise: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.select(builder.fcmp_ordered(">", values[0], _IR_VECTOR(None)), values[1], values[2])

    return _VECTOR(test, then, otherwise), build


@intrinsic
def total(_: Any, vector: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        sums = values[0]
        while half := sums.type.count // 2:
            halves = (ir.VectorType(cgutils.int32_t, half)(list(range(at, at + half))) for at in (0, half))
            sums = builder.fadd(*(builder.shuffle_vector(sums, sums, some) for some in halves))
        return builder.extract_element(sums, cgutils.int32_t(0))

    return types.float32(vector), build


@intrinsic
def lowest_bit(_: Any, bits: Any) -> Any:
    """The number of the lowest bit that is set."""

    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.cttz(values[0], cgutils.true_bit)

    return types.uint64(types.uint64), build
