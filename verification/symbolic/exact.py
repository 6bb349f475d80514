"""A known number that stays exact in code that would make floats of it, and notes where it would.

A failure that goes away on such numbers is only rounding.
"""

import math
import numbers
import operator
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from ordinal_mms.spec.types import Value, simplest


def meant_by(x: float) -> Value:
    """The simple fraction that is this float but for rounding, or else the decimal that it prints.

    >>> meant_by(1 / 3), meant_by(1 - 1 / 3)
    (Fraction(1, 3), Fraction(2, 3))
    """
    near = Fraction(x).limit_denominator(10**6)
    return simplest(near if math.isclose(near, x, rel_tol=1e-14) else Fraction(repr(float(x))))


def plain(x: Any) -> Value:
    """Any finite real as an int or a Fraction.

    >>> plain(2.0), plain(0.75)
    (2, Fraction(3, 4))
    """
    if isinstance(x, numbers.Rational):
        return simplest(Fraction(int(x.numerator), int(x.denominator)))
    if isinstance(x, numbers.Real) and math.isfinite(x):
        return meant_by(float(x))
    raise TypeError(f"{x!r} is not a finite number")


@dataclass
class Floats:
    """Whether a run was `spared` a float, and whether some value `escaped` into one even so."""

    spared: bool = False
    escaped: bool = False


def _arithmetic(operation: Callable[[Any, Any], Any], reflected: bool = False) -> Any:
    def method(self: "Exact", other: Any) -> Any:
        if not isinstance(other, numbers.Real):
            return NotImplemented
        if not (isinstance(other, numbers.Rational) or math.isfinite(other)):
            return operation(other, plain(self)) if reflected else operation(plain(self), other)
        a, b = (plain(other), plain(self)) if reflected else (plain(self), plain(other))
        divides = operation is operator.truediv
        self.floats.spared |= divides or not isinstance(other, numbers.Rational)
        result = operation(Fraction(a) if divides or operation is operator.pow else a, b)
        if isinstance(result, numbers.Rational):
            return Exact(plain(result), self.floats)
        self.floats.escaped = True
        return result

    return method


def _comparison(operation: Callable[[Any, Any], Any]) -> Any:
    def method(self: "Exact", other: Any) -> Any:
        if isinstance(other, float) and math.isfinite(other):
            self.floats.spared |= plain(other) != other
            other = plain(other)
        return operation(plain(self), plain(other) if isinstance(other, Exact) else other)

    return method


class Exact(Fraction):
    """`/` is exact, and a float that it meets is read as the fraction that was meant.

    >>> sum(Exact(7, Floats()) / 6 for _ in range(6)) == 7
    True
    """

    __slots__ = ("floats",)
    floats: Floats

    def __new__(cls, value: Any, floats: Any = None) -> "Exact":
        # Libraries such as `statistics` make a number of their argument's type, from one or two.
        is_ours = isinstance(floats, Floats)
        self = super().__new__(cls, value, None if is_ours else floats)
        self.floats = floats if is_ours else Floats()
        return self

    __add__ = _arithmetic(operator.add)
    __radd__ = _arithmetic(operator.add, True)
    __sub__ = _arithmetic(operator.sub)
    __rsub__ = _arithmetic(operator.sub, True)
    __mul__ = _arithmetic(operator.mul)
    __rmul__ = _arithmetic(operator.mul, True)
    __truediv__ = _arithmetic(operator.truediv)
    __rtruediv__ = _arithmetic(operator.truediv, True)
    __floordiv__ = _arithmetic(operator.floordiv)
    __mod__ = _arithmetic(operator.mod)
    __pow__ = _arithmetic(operator.pow)
    __lt__ = _comparison(operator.lt)
    __le__ = _comparison(operator.le)
    __gt__ = _comparison(operator.gt)
    __ge__ = _comparison(operator.ge)
    __eq__ = _comparison(operator.eq)
    __hash__ = Fraction.__hash__

    def __neg__(self) -> "Exact":
        return Exact(-plain(self), self.floats)

    def __abs__(self) -> "Exact":
        return Exact(abs(plain(self)), self.floats)

    def __float__(self) -> float:
        self.floats.escaped = True
        return float(plain(self))

    def __index__(self) -> int:
        return operator.index(plain(self))  # type: ignore[arg-type]

    def __copy__(self) -> "Exact":
        return self

    def __deepcopy__(self, _memo: object) -> "Exact":
        return self
