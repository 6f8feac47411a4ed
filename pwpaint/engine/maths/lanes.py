"""Vectors of sixteen values as numba types, with the usual operators.

`Lanes` holds float32, `Ints` int32 and `Mask` truth values. A scalar beside a vector is repeated in
every lane. Each operation is one IEEE or integer operation per lane, so LLVM may use any vector
width the CPU has and the bits stay the same. Writing vectors out, instead of hoping that loops
vectorise, also lets a kernel skip work when no lane needs it.
"""

import operator
from collections.abc import Callable
from typing import Any, TypeAlias

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.typing.templates import AbstractTemplate, infer_global
from numba.extending import intrinsic, lower_builtin, lower_cast, models, register_model

WIDTH = 16

Lanes: TypeAlias = Any
Ints: TypeAlias = Any
Mask: TypeAlias = Any

_I32 = ir.IntType(32)


class _Vector(types.Type):  # type: ignore[misc]
    def __init__(self, name: str, scalar: Any) -> None:
        self.scalar = scalar
        super().__init__(name)

    def unify(self, _: Any, other: Any) -> Any:
        return self if isinstance(other, types.Number) else None


LANES = _Vector("Lanes", types.float32)
INTS = _Vector("Ints", types.int32)
MASK = _Vector("Mask", types.boolean)
FLOAT_VECTOR = ir.VectorType(ir.FloatType(), WIDTH)
_INT_VECTOR = ir.VectorType(_I32, WIDTH)


@register_model(_Vector)
class _VectorModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, vector: _Vector) -> None:
        element = manager.lookup(vector.scalar).get_value_type()
        super().__init__(manager, vector, ir.VectorType(element, WIDTH))


def shuffle(builder: Any, first: Any, second: Any, order: list[int]) -> Any:
    return builder.shuffle_vector(first, second, ir.VectorType(_I32, len(order))(order))


@lower_cast(types.Number, _Vector)
@lower_cast(types.IntegerLiteral, _Vector)
def _repeat(context: Any, builder: Any, scalar: Any, vector: _Vector, value: Any) -> Any:
    value = context.cast(builder, value, scalar, vector.scalar)
    one = builder.insert_element(context.get_value_type(vector)(ir.Undefined), value, _I32(0))
    return shuffle(builder, one, one, [0] * WIDTH)


def _operator(names: str, emit: dict[_Vector, Callable[..., Any]], gives: Any = None) -> None:
    class Template(AbstractTemplate):  # type: ignore[misc]
        def generic(self, operands: tuple[Any, ...], _: Any) -> Any:
            for vector in emit:
                fits = all(one == vector or isinstance(one, types.Number) for one in operands)
                if fits and vector in operands:
                    return (gives or vector)(*[vector] * len(operands))
            return None

    def lower(_: Any, builder: Any, signature: Any, values: Any) -> Any:
        return emit[signature.args[0]](builder, *values)

    for name in names.split():
        function = abs if name == "abs" else getattr(operator, name)
        infer_global(function)(Template)
        operands = 1 if name in ("abs", "neg", "invert") else 2
        lower_builtin(function, *[_Vector] * operands)(lower)


def _comparison(name: str, sign: str) -> None:
    emit: dict[_Vector, Callable[..., Any]] = {
        LANES: lambda builder, a, b: builder.fcmp_ordered(sign, a, b),
        INTS: lambda builder, a, b: builder.icmp_signed(sign, a, b),
    }
    _operator(name, emit, MASK)


def _llvm(name: str) -> Callable[[Any, Any], Any]:
    def emit(builder: Any, value: Any) -> Any:
        shape = ir.FunctionType(FLOAT_VECTOR, [FLOAT_VECTOR])
        function = cgutils.get_or_insert_function(builder.module, shape, f"llvm.{name}.v16f32")
        return builder.call(function, [value])

    return emit


_B = ir.IRBuilder
_operator("add iadd", {LANES: _B.fadd, INTS: _B.add})
_operator("sub isub", {LANES: _B.fsub, INTS: _B.sub})
_operator("mul imul", {LANES: _B.fmul, INTS: _B.mul})
_operator("truediv itruediv", {LANES: _B.fdiv})
_operator("and_ iand", {MASK: _B.and_, INTS: _B.and_})
_operator("or_ ior", {MASK: _B.or_, INTS: _B.or_})
_operator("xor", {INTS: _B.xor})
_operator("lshift", {INTS: _B.shl})
_operator("rshift", {INTS: _B.lshr})  # fills with zeros
_operator("neg", {LANES: _B.fneg})
_operator("abs", {LANES: _llvm("fabs")})
_operator("invert", {MASK: _B.not_})
for _name, _sign in {"lt": "<", "le": "<=", "gt": ">", "ge": ">=", "eq": "=="}.items():
    _comparison(_name, _sign)


def _emitting(signature: Any, emit: Callable[..., Any]) -> Any:
    return signature, lambda _context, builder, _signature, values: emit(builder, *values)


def _bits(builder: Any, mask: Any) -> Any:
    return builder.bitcast(mask, ir.IntType(WIDTH))


@intrinsic
def splat(_: Any, value: Any) -> Any:
    return _emitting(LANES(LANES), lambda _, value: value)


@intrinsic
def lane_numbers(_: Any) -> Any:
    return _emitting(INTS(), lambda _: _INT_VECTOR(list(range(WIDTH))))


@intrinsic
def sqrt(_: Any, value: Any) -> Any:
    return _emitting(LANES(LANES), _llvm("sqrt"))


@intrinsic
def where(_: Any, mask: Any, yes: Any, no: Any) -> Any:
    vector = INTS if INTS in (yes, no) else LANES
    return _emitting(vector(MASK, vector, vector), _B.select)


@intrinsic
def least(_: Any, a: Any, b: Any) -> Any:
    """The smaller in each lane, and `b` where either is NaN."""
    return _emitting(LANES(LANES, LANES), lambda B, a, b: B.select(B.fcmp_ordered("<", a, b), a, b))


@intrinsic
def most(_: Any, a: Any, b: Any) -> Any:
    """The larger in each lane, and `b` where either is NaN."""
    return _emitting(LANES(LANES, LANES), lambda B, a, b: B.select(B.fcmp_ordered(">", a, b), a, b))


@intrinsic
def some(_: Any, mask: Any) -> Any:
    """Whether any lane is true."""
    zero = ir.IntType(WIDTH)(0)
    return _emitting(types.boolean(MASK), lambda B, m: B.icmp_unsigned("!=", _bits(B, m), zero))


@intrinsic
def first_true(_: Any, mask: Any) -> Any:
    def emit(builder: Any, mask: Any) -> Any:
        return builder.zext(builder.cttz(_bits(builder, mask), cgutils.false_bit), _I32)

    return _emitting(types.int32(MASK), emit)


@intrinsic
def lane(_: Any, vector: Any, index: Any) -> Any:
    return _emitting(vector.scalar(vector, types.int32), _B.extract_element)


@intrinsic
def truncate(_: Any, value: Any) -> Any:
    """Round towards zero. The caller keeps the value within 31 bits."""
    return _emitting(INTS(LANES), lambda builder, value: builder.fptosi(value, _INT_VECTOR))


@intrinsic
def floats(_: Any, value: Any) -> Any:
    return _emitting(LANES(INTS), lambda builder, value: builder.sitofp(value, FLOAT_VECTOR))


@intrinsic
def to_bits(_: Any, value: Any) -> Any:
    return _emitting(INTS(LANES), lambda builder, value: builder.bitcast(value, _INT_VECTOR))


@intrinsic
def from_bits(_: Any, value: Any) -> Any:
    return _emitting(LANES(INTS), lambda builder, value: builder.bitcast(value, FLOAT_VECTOR))
