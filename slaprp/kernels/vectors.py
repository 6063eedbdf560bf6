"""Short vectors that stay in the processor's registers (SIMD), for pricing an aisle.

numba vectorises loops over memory, so a chain of operations on one row would store and load the row
at each operation. The functions here are LLVM's vector instructions, which LLVM maps to whatever
the processor has. Their Python bodies say what they do, and run when numba is off.

A vector's entries are its *lanes*. Their number is part of the type of the array that holds the
vector, so a kernel is compiled once for each width.
"""

import math
from collections.abc import Callable, Iterable
from functools import partial, reduce
from itertools import pairwise
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import lower_builtin, models, register_model, type_callable
from numpy.typing import DTypeLike, NDArray

Vector = Any  # one row, in registers
Parts = list[Any]  # a vector as LLVM sees it
Vectors = NDArray[np.void]  # an array of vectors in memory, with the one field "lanes"
Singles = NDArray[np.float32]

CACHE_LINE = 64  # bytes
PART = 16  # lanes in an LLVM vector; LLVM splits up those whose width is not a power of two
INT32, INT64 = ir.IntType(32), ir.IntType(64)


def vectors(count: int, width: int, kind: DTypeLike = np.float32) -> Vectors:
    """An array of vectors of zeros, none of which straddles two cache lines."""
    dtype = np.dtype([("lanes", kind, (width,))])
    memory = np.zeros(count * dtype.itemsize + CACHE_LINE, np.uint8)
    skipped = -memory.ctypes.data % CACHE_LINE
    return memory[skipped : skipped + count * dtype.itemsize].view(dtype)


class _VectorType(types.Type):
    def __init__(self, array: Any) -> None:
        lanes = array.dtype.typeof("lanes")
        self.kind, self.width = lanes.dtype, lanes.shape[0]
        super().__init__(f"Vector({self.kind}, {self.width})")


@register_model(_VectorType)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, vector: _VectorType) -> None:
        part = ir.VectorType(manager.lookup(vector.kind).get_value_type(), min(PART, vector.width))
        super().__init__(manager, vector, ir.ArrayType(part, vector.width // part.count))


def _compiled(result: Callable[..., Any], code: Callable[..., Any]) -> Callable[[Any], Any]:
    """Make a function available in kernels. `result` maps the types of its arguments to the type
    that it returns, and `code` writes its instructions. `code` gets a vector as a list of parts,
    and an array as the address of its first vector."""

    def unpack(context: Any, builder: Any, kind: Any, value: Any) -> Any:
        if isinstance(kind, _VectorType):
            return cgutils.unpack_tuple(builder, value)
        if isinstance(kind, types.Array):
            data = context.make_array(kind)(context, builder, value).data
            return builder.bitcast(data, context.get_value_type(_VectorType(kind)).as_pointer())
        wanted = types.int64 if isinstance(kind, types.Integer) else types.float32
        return context.cast(builder, value, kind, wanted)

    def write(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        answer = code(builder, *map(partial(unpack, context, builder), signature.args, arguments))
        if isinstance(answer, list):
            return cgutils.pack_array(builder, answer)
        return context.get_dummy_value() if answer is None else answer

    def register(function: Any) -> Any:
        type_callable(function)(lambda _context: result)
        lower_builtin(function, types.VarArg(types.Any))(write)
        return function

    return register


def _addresses(builder: Any, first: Any, at: Any) -> Parts:
    return [builder.gep(first, [at, INT32(part)]) for part in range(first.type.pointee.count)]


def _save(builder: Any, first: Any, at: Any, row: Parts) -> None:
    for part, address in zip(row, _addresses(builder, first, at), strict=True):
        builder.store(part, address, align=4)


def _prefetch(builder: Any, first: Any, at: Any) -> None:
    kind = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, INT32, INT32, INT32])
    function = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
    to_read, to_keep, data = INT32(0), INT32(3), INT32(1)
    for address in _addresses(builder, first, at):
        builder.call(function, [builder.bitcast(address, kind.args[0]), to_read, to_keep, data])


def _shuffle(builder: Any, one: Any, other: Any, lanes: Iterable[int]) -> Any:
    indices = list(lanes)
    return builder.shuffle_vector(one, other, ir.VectorType(INT32, len(indices))(indices))


def _spread(builder: Any, value: Any) -> Any:
    alone = builder.insert_element(ir.VectorType(value.type, 1)(None), value, INT32(0))
    return _shuffle(builder, alone, alone, [0] * PART)


def _minimum(builder: Any, one: Any, other: Any) -> Any:
    return builder.select(builder.fcmp_ordered("<", one, other), one, other)


def _fold(combine: Callable[..., Any], builder: Any, row: Parts) -> Any:
    part = reduce(partial(combine, builder), row)
    while half := part.type.count // 2:
        halves = (_shuffle(builder, part, part, range(at, at + half)) for at in (0, half))
        part = combine(builder, *halves)
    return builder.extract_element(part, INT32(0))


def _shift(by: int, builder: Any, row: Parts, amount: Any) -> Parts:
    if isinstance(amount, list):
        amount = _shuffle(builder, amount[0], amount[0], (lane % by for lane in range(PART)))
    else:
        amount = _spread(builder, amount)
    beyond = row[0].type([math.inf] * PART)
    pairs, first = pairwise([beyond, *row] if by > 0 else [*row, beyond]), -by % PART
    moved = (_shuffle(builder, *pair, range(first, first + PART)) for pair in pairs)
    return [builder.fsub(part, amount) for part in moved]


def _with_bit(builder: Any, row: Parts, bit: Any) -> Parts:
    def taken(part: Any, mask: int) -> Any:
        return _shuffle(builder, part, part, (lane | mask for lane in range(PART)))

    is_one = builder.icmp_signed("==", bit, INT64(1))
    return [builder.select(is_one, taken(part, 1), taken(part, 2)) for part in row]


def _subsets(builder: Any, sets: Parts, whole: Any) -> Any:
    outside, bits = _spread(builder, builder.not_(builder.trunc(whole, INT32))), INT64(0)
    for number, part in enumerate(sets[: 64 // PART]):
        flags = builder.icmp_unsigned("==", builder.and_(part, outside), part.type(None))
        part_bits = builder.zext(builder.bitcast(flags, ir.IntType(PART)), INT64)
        bits = builder.or_(bits, builder.shl(part_bits, INT64(PART * number)))
    return bits


@_compiled(
    lambda array, at: _VectorType(array),
    lambda builder, first, at: [builder.load(a, align=4) for a in _addresses(builder, first, at)],
)
def load(array: Vectors, at: int) -> Vector:
    return array["lanes"][at].copy()


@_compiled(lambda array, at, row: types.none, _save)
def save(array: Vectors, at: int, row: Vector) -> None:
    array["lanes"][at] = row


@_compiled(lambda array, at: types.none, _prefetch)
def prefetch(array: Vectors, at: int) -> None:
    """Begin to bring a vector into the cache. Outside the array, this does nothing."""


@_compiled(
    lambda array, value: _VectorType(array),
    lambda builder, first, value: [_spread(builder, value)] * first.type.pointee.count,
)
def filled(array: Vectors, value: float) -> Vector:
    """A vector like those of the array, with one value in all lanes."""
    return np.full_like(array["lanes"][0], value)


@_compiled(lambda one, other: one, lambda builder, *rows: list(map(builder.fadd, *rows)))
def add(one: Vector, other: Vector) -> Vector:
    return one + other


@_compiled(
    lambda one, other: one, lambda builder, *rows: list(map(partial(_minimum, builder), *rows))
)
def minimum(one: Vector, other: Vector) -> Vector:
    return np.minimum(one, other)


@_compiled(
    lambda row, factor: row,
    lambda builder, row, factor: [builder.fmul(part, _spread(builder, factor)) for part in row],
)
def scaled(row: Vector, factor: float) -> Vector:
    return row * np.float32(factor)


@_compiled(lambda row, amount: row, partial(_shift, 1))
def from_below(row: Vector, amount: float) -> Vector:
    """Lane `k` is `row[k - 1] - amount`, and the first is infinite."""
    return np.append(np.float32(np.inf), row[:-1]) - np.float32(amount)


@_compiled(lambda row, amount: row, partial(_shift, -1))
def from_above(row: Vector, amount: float) -> Vector:
    """Lane `k` is `row[k + 1] - amount`, and the last is infinite."""
    return np.append(row[1:], np.float32(np.inf)) - np.float32(amount)


@_compiled(lambda row, amounts: row, partial(_shift, 4))
def from_four_below(row: Vector, amounts: Vector) -> Vector:
    """`from_below` for four rows whose lanes alternate, each with an amount of its own."""
    return np.append(np.full(4, np.inf, np.float32), row[:-4]) - np.resize(amounts, len(row))


@_compiled(lambda row, bit: row, _with_bit)
def with_bit(row: Vector, bit: int) -> Vector:
    """Lane `k` is `row[k | bit]`, where the bit is 1 or 2."""
    return row[np.arange(len(row)) | bit]


@_compiled(lambda row: types.float32, partial(_fold, _minimum))
def min_value(row: Vector) -> float:
    return row.min()


@_compiled(lambda row: types.float32, partial(_fold, ir.IRBuilder.fadd))
def sum_lanes(row: Vector) -> float:
    return row.sum()


@_compiled(lambda sets, whole: types.int64, _subsets)
def subsets(sets: Vector, whole: int) -> int:
    """The lanes whose bit set is a subset of `whole`, as bits. No lane past the 63rd may be one."""
    return sum(1 << lane for lane, bits in enumerate(sets.tolist()) if not bits & ~int(whole))


@_compiled(lambda bits: types.int64, lambda builder, bits: builder.cttz(bits, cgutils.true_bit))
def first_bit(bits: int) -> int:
    """The position of the lowest bit that is set, of which there must be one."""
    return int(bits & -bits).bit_length() - 1


@_compiled(lambda bits: types.int64, lambda builder, bits: builder.ctpop(bits))
def count_bits(bits: int) -> int:
    return int(bits).bit_count()
