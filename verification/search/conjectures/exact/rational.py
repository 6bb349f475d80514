"""The exact number that stands where Python would have a float, and how a float is read as one."""

import math
import numbers
import operator
import re
import sys
from fractions import Fraction
from typing import Any

from ordinal_mms.spec.types import Value, simplest
from ordinal_mms.verification.search.conjectures.exact.interval import (
    Interval,
    LikeFloat,
    Operation,
    around,
)
from ordinal_mms.verification.search.conjectures.exact.remarks import remarks

# A float is taken for a fraction with a denominator up to this, or for a decimal with so many
# digits. Hardly any irrational number comes within rounding of one of those.
_LARGEST_DENOMINATOR = 10**5
_MOST_DIGITS = 12
# How far a constant such as 1 − 1/3 or 0.1 + 0.2 may have drifted, as a part of its size.
_DRIFT = 1e-15
# How far a library's float may have drifted, as a part of the largest one in the run.
LIBRARY_ERROR = Fraction(1, 10**11)
# From here on, a float is a whole number whatever it stands for.
_FIRST_COARSE_FLOAT = 2.0**52

_FLOATS = "gets a float from a library, which may have rounded it; compute it in plain Python"


def _arithmetic(operation: Operation, reflected: bool = False) -> Operation:
    def method(self: "Exact", given: Any) -> Any:
        other = from_library(given) if isinstance(given, float) else given
        mine: Any = _fraction(self)
        if isinstance(other, numbers.Rational):
            other = _fraction(other)
        elif not isinstance(other, float | Interval):
            return NotImplemented
        result = operation(other, mine) if reflected else operation(mine, other)
        return Exact(result) if type(result) in (int, Fraction) else result

    return method


def _comparison(operation: Operation) -> Operation:
    def method(self: "Exact", given: Any) -> Any:
        other = from_library(given) if isinstance(given, float) else given
        if isinstance(other, numbers.Rational):
            other = _fraction(other)
        return operation(_fraction(self), other)

    return method


class Exact(LikeFloat, Fraction):
    """A fraction that passes for a float: it prints as one, and numpy reads it as one.

    >>> Exact("0.1") + Exact("0.2") == Exact("0.3"), Exact(3, 4)
    (True, 0.75)
    """

    __slots__ = ()

    def nearest_float(self) -> float:
        return self.numerator / self.denominator

    __add__ = __radd__ = _arithmetic(operator.add)
    __mul__ = __rmul__ = _arithmetic(operator.mul)
    __sub__ = _arithmetic(operator.sub)
    __rsub__ = _arithmetic(operator.sub, reflected=True)
    __truediv__ = _arithmetic(operator.truediv)
    __rtruediv__ = _arithmetic(operator.truediv, reflected=True)
    __floordiv__ = _arithmetic(operator.floordiv)
    __rfloordiv__ = _arithmetic(operator.floordiv, reflected=True)
    __mod__ = _arithmetic(operator.mod)
    __rmod__ = _arithmetic(operator.mod, reflected=True)
    __lt__ = _comparison(operator.lt)
    __le__ = _comparison(operator.le)
    __gt__ = _comparison(operator.gt)
    __ge__ = _comparison(operator.ge)
    __eq__ = _comparison(operator.eq)
    __hash__ = Fraction.__hash__

    def __neg__(self) -> "Exact":
        return Exact(-self.numerator, self.denominator)

    def __pos__(self) -> "Exact":
        return self

    def __abs__(self) -> "Exact":
        return Exact(abs(self.numerator), self.denominator)

    def __round__(self, digits: Any = None) -> Any:
        rounded = round(_fraction(self), digits)
        return rounded if digits is None else Exact(rounded)

    def __array__(self, dtype: Any = None, copy: Any = None) -> Any:
        if meant_by(self.nearest_float(), drift=0) not in (None, self):
            remarks().note_near_tie("gives numpy a number that has more digits than a float")
        return super().__array__(dtype, copy)

    def __format__(self, specification: str) -> str:
        """A fixed number of decimals is rounded as `round` does it."""
        decimals = re.search(r"\.(\d+)f$", specification)
        if decimals is None:
            return super().__format__(specification)
        return format(float(round(self, int(decimals[1]))), specification)

    def __reduce__(self) -> tuple[type, tuple[int, int]]:
        return Exact, (self.numerator, self.denominator)

    def is_integer(self) -> bool:
        return self.denominator == 1


def _fraction(number: numbers.Rational) -> Fraction:
    return Fraction(int(number.numerator), int(number.denominator))


def meant_by(x: float, drift: float = _DRIFT) -> Exact | None:
    """The short decimal or simple fraction that this float is but for rounding, if there is one.

    >>> meant_by(1 - 1 / 3) == Fraction(2, 3), meant_by(0.1 + 0.2), meant_by(math.pi)
    (True, 0.3, None)
    """
    if x.is_integer() and abs(x) < _FIRST_COARSE_FLOAT:
        return Exact(int(x))
    decimal = Fraction(f"{x:.{_MOST_DIGITS}g}")
    simple = Fraction(x).limit_denominator(_LARGEST_DENOMINATOR)
    # The larger a float, the fewer digits it has left to tell fractions apart.
    is_telling = simple.denominator**2 * abs(x) < _LARGEST_DENOMINATOR**2 * 100
    for candidate in (simple, decimal) if is_telling else (decimal,):
        if math.isclose(candidate, x, rel_tol=drift):
            return Exact(candidate)
    return None


def from_constant(x: float) -> Exact | Interval | float:
    """A float that was made before the search began, so that its source cannot be consulted."""
    if not math.isfinite(x):
        return x
    meant = meant_by(float(x))
    # Rounding seldom leaves so few digits, so 0.999999999999999 may well be what was meant.
    is_short = float(f"{x:.{sys.float_info.dig}g}") == x
    if meant is not None and (float(meant) == x or not is_short):
        return meant
    # A difference such as 1 − 0.9999 is small, but has the error of its operands.
    return around(float(x), LIBRARY_ERROR * Fraction(max(abs(float(x)), 1)))


def from_library(x: float) -> Exact | Interval | float:
    """A float that code beyond our reach has made during a run. It bars a proof.

    Equal floats give one and the same interval, so that they still compare as equal.
    """
    if not math.isfinite(x):
        return x
    run = remarks()
    run.bar_proof(_FLOATS)
    run.largest_float = max(run.largest_float, abs(float(x)))
    if x not in run.floats:
        meant = meant_by(float(x), drift=0)
        error = LIBRARY_ERROR * Fraction(max(run.largest_float, 1))
        run.floats[x] = around(float(x), error) if meant is None else meant
    read: Exact | Interval = run.floats[x]
    return read


def plain(x: Any) -> Value:
    """Any finite real as an int or a Fraction. A float is read as the number that was meant.

    >>> plain(2.0), plain(1 / 3)
    (2, Fraction(1, 3))
    """
    if type(x) is int:
        return x
    if isinstance(x, numbers.Rational):
        return simplest(_fraction(x))
    if isinstance(x, numbers.Real) and math.isfinite(x):
        return plain(meant_by(float(x)) or Fraction(repr(float(x))))
    raise TypeError(f"{x!r} is not a finite number")
