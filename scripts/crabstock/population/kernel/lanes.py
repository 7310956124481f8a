"""Eight float64 values that the processor works on together.

Loops over size classes are too short for the compiler to vectorise well by itself. So size axes
are padded to a multiple of LANES, and loops take a block at a time with `load`, `store` and the
usual arithmetic. LLVM maps a block onto whatever vector registers the processor has.
"""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import extending, types
from numba.extending import lower_builtin, models, register_model, type_callable

LANES = 8

intrinsic: Callable[[Any], Any] = extending.intrinsic
_VECTOR = ir.VectorType(ir.DoubleType(), LANES)
_BITS = ir.VectorType(ir.IntType(64), LANES)
_MANTISSA_BITS = ir.Constant(_BITS, [52] * LANES)
_EXPONENT_ZERO = ir.Constant(_VECTOR, [2.0**52 + 1023] * LANES)
"""Adding this to a whole number leaves it, with the exponent's bias, in the lowest bits."""


def padded(classes: int) -> int:
    """The length of a size axis that holds this many classes."""
    return -(-classes // LANES) * LANES


def zeros(*shape: int) -> np.ndarray:
    """Zeros that start on a cache line, so that no block straddles two."""
    count = int(np.prod(shape))
    store = np.zeros(count + LANES)
    skip = -store.ctypes.data // store.itemsize % LANES
    return store[skip : skip + count].reshape(shape)


def pad(values: np.ndarray) -> np.ndarray:
    """A copy whose last axis, the size classes, is padded with zeros."""
    result = zeros(*values.shape[:-1], padded(values.shape[-1]))
    result[..., : values.shape[-1]] = values
    return result


class _Block(types.Type):
    def __init__(self) -> None:
        super().__init__(name="Block")


_block = _Block()


@register_model(_Block)
class _BlockModel(models.PrimitiveModel):
    def __init__(self, manager: Any, front_end_type: Any) -> None:
        super().__init__(manager, front_end_type, _VECTOR)


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    row = context.make_array(signature.args[0])(context, builder, arguments[0])
    return builder.bitcast(builder.gep(row.data, [arguments[1]]), _VECTOR.as_pointer())


def _shuffle(builder: Any, vector: Any, order: list[int]) -> Any:
    mask = ir.Constant(ir.VectorType(ir.IntType(32), len(order)), order)
    return builder.shuffle_vector(vector, vector, mask)


def _as_block(builder: Any, value: Any) -> Any:
    if value.type == _VECTOR:
        return value
    first = builder.insert_element(ir.Constant(_VECTOR, None), value, ir.IntType(32)(0))
    return _shuffle(builder, first, [0] * LANES)


def _is_row(row: Any) -> bool:
    return bool((row.dtype, row.ndim, row.layout) == (types.float64, 1, "C"))


@intrinsic
def load(_: Any, row: Any, start: Any) -> Any:
    """`row[start : start + LANES]`."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_address(context, builder, signature, arguments), align=8)

    return (_block(row, types.intp), generate) if _is_row(row) else None


@intrinsic
def store(_: Any, row: Any, start: Any, block: Any) -> Any:
    """`row[start : start + LANES] = block`."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        builder.store(arguments[2], _address(context, builder, signature, arguments), align=8)

    return (types.void(row, types.intp, block), generate) if _is_row(row) else None


@intrinsic
def add(_: Any, row: Any, start: Any, block: Any) -> Any:
    """`row[start : start + LANES] += block`."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        address = _address(context, builder, signature, arguments)
        result = builder.fadd(builder.load(address, align=8), arguments[2], flags=("contract",))
        builder.store(result, address, align=8)

    return (types.void(row, types.intp, block), generate) if _is_row(row) else None


@intrinsic
def spread(_: Any, value: Any) -> Any:
    """A block with the value in every lane."""
    return _block(types.float64), lambda _, builder, __, values: _as_block(builder, values[0])


@intrinsic
def total(_: Any, block: Any) -> Any:
    """The sum of a block's lanes."""

    def generate(_: Any, builder: Any, __: Any, arguments: Any) -> Any:
        return _reduced(builder, arguments[0], builder.fadd)

    return types.float64(block), generate


@intrinsic
def largest(_: Any, block: Any) -> Any:
    def generate(_: Any, builder: Any, __: Any, arguments: Any) -> Any:
        return _reduced(
            builder,
            arguments[0],
            lambda a, b: builder.select(builder.fcmp_ordered(">", a, b), a, b),
        )

    return types.float64(block), generate


def _reduced(builder: Any, vector: Any, combine: Callable[[Any, Any], Any]) -> Any:
    while (count := vector.type.count) > 1:
        lanes = list(range(count))
        halves = lanes[: count // 2], lanes[count // 2 :]
        vector = combine(*(_shuffle(builder, vector, half) for half in halves))
    return builder.extract_element(vector, ir.IntType(32)(0))


@intrinsic
def at_least(_: Any, block: Any, least: Any) -> Any:
    def generate(_: Any, builder: Any, __: Any, arguments: Any) -> Any:
        values, floor = arguments[0], _as_block(builder, arguments[1])
        return builder.select(builder.fcmp_ordered("<", values, floor), floor, values)

    return _block(block, types.float64), generate


@intrinsic
def power_of_two(_: Any, block: Any) -> Any:
    """2^k, for whole numbers from −1022 to 1023."""

    def generate(_: Any, builder: Any, __: Any, arguments: Any) -> Any:
        bits = builder.bitcast(builder.fadd(arguments[0], _EXPONENT_ZERO), _BITS)
        return builder.bitcast(builder.shl(bits, _MANTISSA_BITS), _VECTOR)

    return _block(block), generate


@intrinsic
def exponent(_: Any, block: Any) -> Any:
    """⌊log₂ x⌋, for normal numbers above zero."""

    def generate(_: Any, builder: Any, __: Any, arguments: Any) -> Any:
        biased = builder.lshr(builder.bitcast(arguments[0], _BITS), _MANTISSA_BITS)
        large = builder.or_(biased, builder.bitcast(ir.Constant(_VECTOR, [2.0**52] * LANES), _BITS))
        return builder.fsub(builder.bitcast(large, _VECTOR), _EXPONENT_ZERO)

    return _block(block), generate


def _define(operations: tuple[Any, ...], instruction: str) -> None:
    operands = ((_block, _block), (_block, types.float64), (types.float64, _block))

    def generate(_: Any, builder: Any, __: Any, arguments: Any) -> Any:
        blocks = (_as_block(builder, argument) for argument in arguments)
        return getattr(builder, instruction)(*blocks, flags=("contract",))

    for operation in operations:
        type_callable(operation)(lambda _: lambda a, b: _block if (a, b) in operands else None)
        for pair in operands:
            lower_builtin(operation, *pair)(generate)


_define((operator.add, operator.iadd), "fadd")
_define((operator.sub, operator.isub), "fsub")
_define((operator.mul, operator.imul), "fmul")
_define((operator.truediv,), "fdiv")
