"""A real number that is known only to lie between two fractions, such as √2."""

import math
import numbers
import operator
import sys
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from ordinal_mms.verification.runner.sending import is_library
from ordinal_mms.verification.search.conjectures.exact.remarks import remarks

# A float has about 16 digits. This leaves room for the error of any one function of `math`.
FLOAT_ERROR = Fraction(1, 10**14)
# What a result may lose by being too small for a float.
_UNDERFLOW = Fraction(1, 2**1000)
# Ends that need more bits than this are rounded outwards, or a loop would double their length.
_MOST_BITS = 4000

Operation = Callable[[Any, Any], Any]


class LikeFloat:
    """A number of ours that prints as a float, and that numpy reads as one."""

    __slots__ = ()

    def nearest_float(self) -> float:
        raise NotImplementedError

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        """To the user's code it is a float, as in `case float()`. Libraries see what it is."""
        asker = str(sys._getframe(1).f_globals.get("__name__"))
        return type(self) if is_library(asker) else float

    def __repr__(self) -> str:
        text = repr(self.nearest_float())
        if not (isinstance(self, Fraction) and Fraction(text) == self):
            remarks().rounded_texts.add(text)
        return text

    __str__ = __repr__

    def __format__(self, specification: str) -> str:
        return format(self.nearest_float(), specification) if specification else repr(self)

    def __array__(self, dtype: Any = None, copy: Any = None) -> Any:
        import numpy as np

        remarks().note_in_numpy([self.nearest_float()])
        return np.array(self.nearest_float(), dtype=dtype)

    def __copy__(self) -> Any:
        return self

    def __deepcopy__(self, _memo: object) -> Any:
        return self


def _arithmetic(operation: Operation, reflected: bool = False) -> Operation:
    """+, −, × and ÷ take their extremes at the ends of their operands."""

    def method(self: "Interval", given: Any) -> Any:
        other = enclosing(given)
        if other is None:
            if not isinstance(given, float):
                return NotImplemented
            return operation(given, float(self)) if reflected else operation(float(self), given)
        left, right = (other, self) if reflected else (self, other)
        if operation is operator.truediv and right.low <= 0 <= right.high:
            if right.low < right.high:
                remarks().note_near_tie("divides by a number that may be 0 but for rounding")
            raise ZeroDivisionError("division by zero")
        results = [operation(a, b) for a in left.ends for b in right.ends]
        return Interval(min(results), max(results))

    return method


def _comparison(operation: Operation) -> Operation:
    """An interval's method for this comparison. It notes a near tie if the two overlap."""

    def method(self: "Interval", given: Any) -> Any:
        if given is self:
            return operation(0, 0)
        other = enclosing(given)
        if other is None:
            return operation(0.0, given) if isinstance(given, float) else NotImplemented
        if self.high < other.low or other.high < self.low:
            return operation(self.low, other.low)
        if self.low < self.high or other.low < other.high:
            remarks().note_near_tie()
        return operation(0, 0)  # Numbers that come so near are most likely equal.

    return method


def _rounding(function: Callable[..., Any]) -> Callable[..., Any]:
    def method(self: "Interval", *digits: int) -> Any:
        low, high = (function(end, *digits) for end in self.ends)
        if low == high:
            return low
        remarks().note_near_tie("rounds a number that is too near the edge to tell")
        return round(self.middle, *digits)

    return method


class Interval(LikeFloat):
    """A comparison that its ends do not settle is noted as a near tie.

    >>> root = around(math.sqrt(2))
    >>> 1 < root * root < 3, int(10 * root)
    (True, 14)
    """

    __slots__ = ("high", "low")

    def __init__(self, low: Fraction, high: Fraction) -> None:
        if max(low.denominator, high.denominator).bit_length() > _MOST_BITS:
            low = around(float(low)).low
            high = around(float(high)).high
        self.low: Fraction = low
        self.high: Fraction = high

    @property
    def ends(self) -> tuple[Fraction, Fraction]:
        return self.low, self.high

    @property
    def middle(self) -> Fraction:
        return (self.low + self.high) / 2

    def nearest_float(self) -> float:
        return float(self.middle)

    __float__ = nearest_float
    __add__ = __radd__ = _arithmetic(operator.add)
    __mul__ = __rmul__ = _arithmetic(operator.mul)
    __sub__ = _arithmetic(operator.sub)
    __rsub__ = _arithmetic(operator.sub, reflected=True)
    __truediv__ = _arithmetic(operator.truediv)
    __rtruediv__ = _arithmetic(operator.truediv, reflected=True)
    __lt__ = _comparison(operator.lt)
    __le__ = _comparison(operator.le)
    __gt__ = _comparison(operator.gt)
    __ge__ = _comparison(operator.ge)
    __eq__ = _comparison(operator.eq)
    __floor__ = _rounding(math.floor)
    __ceil__ = _rounding(math.ceil)
    __int__ = __trunc__ = _rounding(math.trunc)
    __round__ = _rounding(round)

    def __floordiv__(self, other: Any) -> Any:
        return math.floor(self / other)

    def __rfloordiv__(self, other: Any) -> Any:
        return math.floor(other / self)

    def __mod__(self, other: Any) -> Any:
        return self - other * (self // other)

    def __rmod__(self, other: Any) -> Any:
        return other - self * (other // self)

    def __neg__(self) -> "Interval":
        return Interval(-self.high, -self.low)

    def __pos__(self) -> "Interval":
        return self

    def __abs__(self) -> "Interval":
        return Interval(max(self.low, -self.high, Fraction(0)), max(-self.low, self.high))

    def __bool__(self) -> bool:
        return bool(self != 0)

    def __hash__(self) -> int:
        remarks().note_near_tie("has a rounded number in a set or as a key")
        return hash(float(self))

    def is_integer(self) -> bool:
        return bool(self == round(self.middle))


def around(x: float, error: Fraction | None = None) -> Interval:
    """The reals that a float may stand for. By default, it is the result of one operation."""
    middle = Fraction(x)
    if error is None:
        error = FLOAT_ERROR * abs(middle)
    return Interval(middle - error - _UNDERFLOW, middle + error + _UNDERFLOW)


def enclosing(number: object) -> Interval | None:
    """Any finite real as an interval. None for anything else."""
    if isinstance(number, Interval):
        return number
    if isinstance(number, numbers.Rational):
        point = Fraction(int(number.numerator), int(number.denominator))
        return Interval(point, point)
    if isinstance(number, float) and math.isfinite(number):
        return around(number)
    return None
