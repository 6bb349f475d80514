"""Exact stand-ins for the operators and library functions that would round."""

import math
import numbers
import operator
import statistics
import time
from collections.abc import Callable, Iterable
from decimal import Decimal
from fractions import Fraction
from functools import partial
from itertools import product
from typing import Any

from ordinal_mms.verification.search.conjectures.exact.interval import (
    Interval,
    LikeFloat,
    around,
    enclosing,
)
from ordinal_mms.verification.search.conjectures.exact.rational import Exact, from_library
from ordinal_mms.verification.search.conjectures.exact.remarks import remarks
from ordinal_mms.verification.symbolic.number import Unknown

# A root of a higher degree is not tried for being rational.
_HIGHEST_ROOT = 100
# Over a narrow interval, each of these takes its extremes at the ends, or as good as.
_SMOOTH = "exp exp2 expm1 log1p sin cos tan asin acos atan sinh cosh tanh erf erfc gamma lgamma"
# These jump, or speak of floats as such.
_ABOUT_FLOATS = "atan2 copysign fma fmod frexp ldexp modf nextafter remainder ulp"


def divide(a: Any, b: Any) -> Any:
    """a / b, with no rounding.

    >>> divide(1, 3) * 3 == 1
    True
    """
    if isinstance(a, numbers.Integral) and isinstance(b, numbers.Integral):
        if b == 0:
            raise ZeroDivisionError("division by zero")
        return Exact(int(a), int(b))
    return a / b


def power(base: Any, exponent: Any, modulus: Any = None) -> Any:
    """base ** exponent: exact if it is rational, and otherwise an interval.

    >>> power(8, Exact(-2, 3)), 1.41 < power(2, Exact(1, 2)) < 1.42
    (0.25, True)
    """
    if modulus is not None:
        return pow(base, exponent, modulus)
    if isinstance(base, numbers.Rational) and isinstance(exponent, numbers.Rational):
        root = _rational_root(Fraction(base), int(exponent.denominator))
        if root is not None:
            result = root ** int(exponent.numerator)
            if isinstance(base, Exact) or not isinstance(exponent, numbers.Integral):
                return Exact(result)
            if isinstance(base, Fraction):
                return result
            return int(result) if int(exponent) >= 0 else Exact(result)
    is_whole = isinstance(exponent, numbers.Rational) and exponent.denominator == 1
    if isinstance(base, Interval) and is_whole:
        factors = math.prod([base] * abs(int(exponent)), start=Exact(1))
        return factors if exponent >= 0 else 1 / factors
    if enclosing(base) is None or enclosing(exponent) is None:
        return _as_float(base) ** _as_float(exponent)
    return _enclosed(math.pow, base, exponent)


def _rational_root(x: Fraction, degree: int) -> Fraction | None:
    if degree == 1 or x in (0, 1):
        return x
    if x < 0 or degree > _HIGHEST_ROOT:
        return None
    guess = Fraction(_whole_root(x.numerator, degree), _whole_root(x.denominator, degree))
    return guess if guess**degree == x else None


def _whole_root(k: int, degree: int) -> int:
    return math.isqrt(k) if degree == 2 else round(math.pow(k, 1 / degree))


def _enclosed(function: Callable[..., float], *arguments: Any) -> Any:
    """An interval around the value of a smooth function."""
    intervals = [each for each in map(enclosing, arguments) if each is not None]
    if len(intervals) < len(arguments):
        return function(*arguments)  # It has an infinity, or refuses an argument itself.
    corners = product(*(_float_ends(interval) for interval in intervals))
    try:
        results = [function(*corner) for corner in corners]
    except (ValueError, OverflowError):
        if any(isinstance(argument, Interval) for argument in arguments):
            remarks().note_near_tie("calls a function that may be undefined only by rounding")
        raise
    return Interval(around(min(results)).low, around(max(results)).high)


def _float_ends(interval: Interval) -> tuple[float, float]:
    """The nearest floats between which it lies."""
    low = float(interval.low)
    high = float(interval.high)
    if low > interval.low:
        low = math.nextafter(low, -math.inf)
    if high < interval.high:
        high = math.nextafter(high, math.inf)
    return low, high


def _smooth(function: Callable[[float], float], x: Any) -> Any:
    """At 0, those of these functions that come out whole do so exactly."""
    if isinstance(x, numbers.Rational) and x == 0 and function(0).is_integer():
        return Exact(function(0))
    return _enclosed(function, x)


def _logarithm(x: Any, base: Any = None) -> Any:
    if isinstance(x, numbers.Rational) and x == 1 and base != 1:
        return Exact(0)
    if base is None:
        return _enclosed(math.log, x)
    if isinstance(x, numbers.Rational) and isinstance(base, numbers.Rational):
        guess = round(math.log(x, base))
        if Fraction(base) ** guess == x:
            return Exact(guess)
    return _enclosed(math.log, x, base)


def _square_root(x: Any) -> Any:
    if isinstance(x, Unknown):
        x.refuse("takes the square root of a value")
    return power(_float(x), Exact(1, 2))


def _float(x: Any = 0) -> Any:
    if isinstance(x, Unknown | Interval):
        return x
    if isinstance(x, numbers.Rational):
        return Exact(int(x.numerator), int(x.denominator))
    remarks().note_reading(x)
    rounded = float(x)
    if isinstance(x, str) and math.isfinite(rounded):
        return Exact(Decimal(x))
    return from_library(rounded)


def _fraction(numerator: Any = 0, denominator: Any = None) -> Any:
    if isinstance(numerator, Unknown | Interval) or isinstance(denominator, Unknown | Interval):
        return numerator if denominator is None else numerator / denominator
    remarks().note_reading(numerator)
    return Fraction(numerator, denominator)


def _is_close(a: Any, b: Any, *, rel_tol: Any = Exact("1e-9"), abs_tol: Any = 0) -> Any:  # noqa: B008
    if isinstance(a, float) or isinstance(b, float):  # Only infinities and nan are still floats.
        return a == b
    gap = abs(a - b)
    return gap <= abs_tol or gap <= rel_tol * abs(a) or gap <= rel_tol * abs(b)


def _of_any_real(test: Callable[[float], bool], x: Any) -> bool:
    """`isinf` and its like answer the same for every real."""
    return test(0.0 if isinstance(x, Unknown | Fraction) else x)


def _mean(data: Iterable[Any]) -> Any:
    listed = list(data)
    if not listed:
        raise statistics.StatisticsError("mean requires at least one data point")
    mean = divide(sum(listed), len(listed))
    is_int = all(type(x) is int for x in listed) and mean.denominator == 1
    return int(mean) if is_int else mean


def _median(data: Iterable[Any]) -> Any:
    ordered = sorted(data)
    if len(ordered) % 2:
        return ordered[len(ordered) // 2]
    return divide(statistics.median_low(ordered) + statistics.median_high(ordered), 2)


def _hypotenuse(*sides: Any) -> Any:
    return _square_root(sum(side * side for side in sides))


def _as_float(x: Any) -> Any:
    return x.nearest_float() if isinstance(x, LikeFloat) else x


def _on_floats(function: Callable[..., Any], *arguments: Any) -> Any:
    """A function that has no exact meaning, unless its arguments happen to be floats exactly."""
    for x in arguments:
        is_rounded = isinstance(x, numbers.Rational) and Fraction(float(x)) != x
        if is_rounded or isinstance(x, Interval):
            remarks().note_near_tie(f"calls math.{function.__name__}, which works on floats alone")
    return function(*arguments)


def _decimal(x: Any = 0, *context: Any) -> Decimal:
    given = repr(x) if isinstance(x, LikeFloat) else x
    remarks().note_reading(given)
    return Decimal(given, *context)


def _of_math(names: str) -> list[Any]:
    return [getattr(math, name) for name in names.split() if hasattr(math, name)]


STAND_INS: dict[Any, Callable[..., Any]] = {
    float: _float,
    Fraction: _fraction,
    Decimal: _decimal,
    pow: power,
    operator.truediv: divide,
    operator.itruediv: partial(divide),
    operator.pow: partial(power),
    operator.ipow: partial(power),
    math.pow: lambda base, exponent: power(_float(base), exponent),
    math.sqrt: _square_root,
    math.cbrt: lambda x: power(_float(x), Exact(1, 3)) if x >= 0 else -power(-x, Exact(1, 3)),
    math.hypot: _hypotenuse,
    math.dist: lambda p, q: _hypotenuse(*(a - b for a, b in zip(p, q, strict=True))),
    math.log: _logarithm,
    math.log2: partial(_logarithm, base=2),
    math.log10: partial(_logarithm, base=10),
    math.fabs: lambda x: _float(abs(x)),
    math.fsum: lambda terms: _float(sum(terms)),
    math.isclose: _is_close,
    statistics.mean: _mean,
    statistics.median: _median,
    time.sleep: lambda seconds: time.sleep(float(seconds)),
    **{test: partial(_of_any_real, test) for test in _of_math("isfinite isinf isnan")},
    **{function: partial(_smooth, function) for function in _of_math(_SMOOTH)},
    **{function: partial(_on_floats, function) for function in _of_math(_ABOUT_FLOATS)},
}
