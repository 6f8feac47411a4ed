"""Moving `Lanes` to and from arrays. All of it is bounds-checked under NUMBA_BOUNDSCHECK=1."""

import operator
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.imputils import lower_getattr_generic, lower_setattr_generic
from numba.core.typing.templates import AbstractTemplate, AttributeTemplate, infer_getattr
from numba.core.typing.templates import infer_global as infer
from numba.extending import intrinsic, lower_builtin, models, register_model
from numpy.typing import NDArray

from pwpaint.engine.maths.lanes import FLOAT_VECTOR, INTS, LANES, WIDTH, shuffle

Planes: TypeAlias = Any
"""A view of named `Lanes` in an array: `cell.cover`, `cell.ground[band]`. See `layout`."""

_INDEX = types.intp
_LINE_BYTES = 64


def aligned(make: Callable[..., NDArray[np.uint8]], nbytes: int) -> NDArray[np.uint8]:
    """Bytes from `np.zeros` or `np.empty` that begin on a cache line, as `Lanes` are best read."""
    spare = make(nbytes + _LINE_BYTES, np.uint8)
    return spare[-spare.ctypes.data % _LINE_BYTES :][:nbytes]


def _address(context: Any, builder: Any, kind: Any, array: Any, index: Any, vector: Any) -> Any:
    """A pointer to the elements from `index` on along the last axis, as one vector."""
    view = context.make_array(kind)(context, builder, array)
    if context.enable_boundscheck:
        last = [*index[:-1], builder.add(index[-1], index[-1].type(vector.count - 1))]
        cgutils.get_item_pointer(context, builder, kind, view, last, boundscheck=True)
    checked = bool(context.enable_boundscheck)
    pointer = cgutils.get_item_pointer(context, builder, kind, view, index, boundscheck=checked)
    return builder.bitcast(pointer, vector.as_pointer())


def _indices(array: Any) -> Any:
    assert array.layout == "C"
    return types.UniTuple(_INDEX, array.ndim)


@intrinsic
def load(_: Any, array: Any, index: Any) -> Any:
    """Sixteen float32 from the tuple `index` on."""

    def emit(context: Any, builder: Any, _: Any, values: Any) -> Any:
        place = cgutils.unpack_tuple(builder, values[1])
        pointer = _address(context, builder, array, values[0], place, FLOAT_VECTOR)
        return builder.load(pointer, align=4, typ=FLOAT_VECTOR)

    return (LANES(array, _indices(array)), emit) if array.dtype == types.float32 else None


@intrinsic
def store(_: Any, array: Any, index: Any, value: Any) -> Any:
    def emit(context: Any, builder: Any, _: Any, values: Any) -> None:
        place = cgutils.unpack_tuple(builder, values[1])
        builder.store(
            values[2], _address(context, builder, array, values[0], place, FLOAT_VECTOR), 4
        )

    return types.void(array, _indices(array), LANES), emit


@intrinsic
def store_square(_: Any, array: Any, index: Any, value: Any) -> Any:
    """Write four rows of four, with `index` as the top left."""

    def emit(context: Any, builder: Any, _: Any, values: Any) -> None:
        *outer, top, left = cgutils.unpack_tuple(builder, values[1])
        for row in range(4):
            part = shuffle(builder, values[2], values[2], list(range(4 * row, 4 * row + 4)))
            place = [*outer, builder.add(top, top.type(row)), left]
            builder.store(part, _address(context, builder, array, values[0], place, part.type), 4)

    return types.void(array, _indices(array), LANES), emit


@intrinsic
def store_pixels(_: Any, array: Any, index: Any, red: Any, green: Any, blue: Any) -> Any:
    """Write three `Ints` interleaved, narrowed to the array's integers."""

    def emit(context: Any, builder: Any, _: Any, values: Any) -> None:
        both = list(range(2 * WIDTH))
        halves = (
            shuffle(builder, values[2], values[3], both),
            shuffle(builder, values[4], values[4], both),
        )
        mixed = shuffle(
            builder, halves[0], halves[1], [i // 3 + i % 3 * WIDTH for i in range(3 * WIDTH)]
        )
        narrow = builder.trunc(mixed, ir.VectorType(ir.IntType(array.dtype.bitwidth), 3 * WIDTH))
        place = cgutils.unpack_tuple(builder, values[1])
        builder.store(narrow, _address(context, builder, array, values[0], place, narrow.type), 1)

    return types.void(array, _indices(array), INTS, INTS, INTS), emit


class _Planes(types.Type):  # type: ignore[misc]
    def __init__(self, count: int, fields: tuple[tuple[str, int], ...] = ()) -> None:
        self.count = count
        self.fields = dict(fields)
        super().__init__(f"Planes{count}_{'_'.join(self.fields)}")

    def offset(self, name: str) -> int:
        return sum(list(self.fields.values())[: list(self.fields).index(name)])


@register_model(_Planes)
class _PlanesModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, planes: _Planes) -> None:
        super().__init__(manager, planes, FLOAT_VECTOR.as_pointer())


def layout(spare: int = 0, /, **fields: int) -> tuple[Any, int]:
    """Name the planes of a record, each field with how many it has.

    Returns a function and a size. In a kernel, `function(array, row)` views one row of a float32
    array of shape (rows, size). Its rows may also hold `spare` more planes of the last field.
    """
    whole = ir.VectorType(ir.FloatType(), sum(fields.values()) * WIDTH)
    fields[next(reversed(fields))] += spare
    planes = _Planes(sum(fields.values()), tuple(fields.items()))

    def view(_: Any, array: Any, row: Any) -> Any:
        def emit(context: Any, builder: Any, _: Any, values: Any) -> Any:
            place = [values[1], values[1].type(0)]
            pointer = _address(context, builder, array, values[0], place, whole)
            return builder.bitcast(pointer, FLOAT_VECTOR.as_pointer())

        return planes(array, _INDEX), emit

    return intrinsic(view), whole.count


@infer_getattr
class _Fields(AttributeTemplate):  # type: ignore[misc]
    key = _Planes

    def generic_resolve(self, planes: _Planes, name: str) -> Any:
        count = planes.fields.get(name)
        return count and (LANES if count == 1 else _Planes(count))


@lower_getattr_generic(_Planes)
def _get_field(_: Any, builder: Any, planes: _Planes, pointer: Any, name: str) -> Any:
    pointer = builder.gep(pointer, [cgutils.intp_t(planes.offset(name))])
    return builder.load(pointer, align=4) if planes.fields[name] == 1 else pointer


class _WholeStore(ir.StoreInstr):  # type: ignore[misc]
    """LLVM would turn `field = where(mask, new, field)` into a masked store, which some CPUs take
    ten times as long over. It leaves a volatile store as it is."""

    def descr(self, buf: list[str]) -> None:
        value, pointer = (f"{one.type} {one.get_reference()}" for one in self.operands)
        buf.append(f"store volatile {value}, {pointer}, align 4\n")


@lower_setattr_generic(_Planes)
def _set_field(_: Any, builder: Any, signature: Any, values: Any, name: str) -> None:
    offset = cgutils.intp_t(signature.args[0].offset(name))
    builder._insert(_WholeStore(builder.block, values[1], builder.gep(values[0], [offset])))


@infer(operator.getitem)
@infer(operator.setitem)
class _Item(AbstractTemplate):  # type: ignore[misc]
    def generic(self, operands: tuple[Any, ...], _: Any) -> Any:
        if not isinstance(operands[0], _Planes):
            return None
        reads = len(operands) == 2
        return LANES(operands[0], _INDEX) if reads else types.void(operands[0], _INDEX, LANES)


@lower_builtin(operator.getitem, _Planes, types.Integer)
@lower_builtin(operator.setitem, _Planes, types.Integer, LANES)
def _item(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    if context.enable_boundscheck:
        cgutils.do_boundscheck(context, builder, values[1], values[1].type(signature.args[0].count))
    pointer = builder.gep(values[0], [values[1]])
    if len(values) == 2:
        return builder.load(pointer, align=4)
    builder.store(values[2], pointer, 4)
    return context.get_dummy_value()
