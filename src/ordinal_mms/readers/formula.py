"""A formula in n and ell, for the D of "ℓ-out-of-D" or a ratio. It is parsed, and never run."""

import ast
import math
import operator
import warnings
from collections.abc import Callable, Mapping
from fractions import Fraction

from ordinal_mms.readers.limits import MOST_FORMULA_CHARACTERS
from ordinal_mms.readers.numbers import read_value
from ordinal_mms.spec.errors import InputError
from ordinal_mms.spec.types import Value

_MOST_BITS = 10_000


class _Refused(Exception):
    """Why a formula has no value, as the end of a sentence."""


def _power(base: Fraction, exponent: Fraction) -> Fraction:
    """A whole power that is not too large to compute."""
    if exponent.denominator != 1:
        raise _Refused("has a power that is not whole; use a whole one")
    if max(abs(base.numerator), base.denominator).bit_length() * abs(exponent) > _MOST_BITS:
        raise _Refused("has a power that is far too large; use a smaller one")
    return base**exponent.numerator


_OPERATORS: dict[type[ast.operator], Callable[[Fraction, Fraction], Value]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.FloorDiv: operator.floordiv,
    ast.Mod: operator.mod,
    ast.Pow: _power,
}


def evaluate_formula(formula: str, variables: Mapping[str, int], place: str) -> int:
    """The formula's value, which must be whole."""
    result = formula_value(formula, variables, place)
    if result.denominator != 1:
        raise InputError(f"{place}: {formula!r} is not whole here; wrap it in floor() or ceil().")
    return result.numerator


def formula_value(formula: str, variables: Mapping[str, int], place: str) -> Fraction:
    """The formula's exact value."""
    if len(formula) > MOST_FORMULA_CHARACTERS:
        raise InputError(
            f"{place}: a formula has at most {MOST_FORMULA_CHARACTERS} characters; shorten it."
        )
    text = formula.strip().replace("ℓ", "ell").replace("^", "**")
    try:
        return _evaluate(_parse(text), text, variables, place)
    except ZeroDivisionError:
        raise InputError(f"{place}: {formula!r} divides by zero; mend it.") from None
    except _Refused as reason:
        raise InputError(f"{place}: {formula!r} {reason}.") from None


def _parse(text: str) -> ast.expr:
    """The syntax tree of a formula."""
    try:
        with warnings.catch_warnings(action="ignore"):
            return ast.parse(text, mode="eval").body
    except (SyntaxError, ValueError, MemoryError, RecursionError):
        raise _Refused("is neither a number nor a formula such as ceil(3*n/2)") from None


def _evaluate(node: ast.expr, text: str, variables: Mapping[str, int], place: str) -> Fraction:
    """The value of a node of the tree. Anything but arithmetic is refused."""

    def part(child: ast.expr) -> Fraction:
        return _evaluate(child, text, variables, place)

    match node:
        case ast.Constant(value=int() | float()):
            return Fraction(read_value(ast.get_source_segment(text, node), place))
        case ast.Name(id=name) if name in variables:
            return Fraction(variables[name])
        case ast.UnaryOp(op=ast.USub(), operand=operand):
            return -part(operand)
        case ast.UnaryOp(op=ast.UAdd(), operand=operand):
            return part(operand)
        case ast.BinOp(left=left, op=op, right=right) if type(op) in _OPERATORS:
            return Fraction(_OPERATORS[type(op)](part(left), part(right)))
        case ast.Call(func=ast.Name(id="floor" | "ceil" as name), args=[only], keywords=[]):
            return Fraction(math.floor(part(only)) if name == "floor" else math.ceil(part(only)))
        case ast.Call(func=ast.Name(id="min" | "max" as name), args=[_, _, *_], keywords=[]):
            return (min if name == "min" else max)(map(part, node.args))
    allowed = ", ".join(variables)
    raise _Refused(f"may use only numbers, {allowed}, arithmetic, floor, ceil, min and max")
