"""Exact numbers from plain text and from Python objects."""

import math
import numbers
import re
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction

from ordinal_mms.readers import limits
from ordinal_mms.spec.errors import InputError
from ordinal_mms.spec.instance import ON_DEBTS
from ordinal_mms.spec.types import Value, simplest

_NUMBER = re.compile(r"[+-]?(?:\d+/\d+|(?:\d+(?:\.\d*)?|\.\d+)(?:[eE](?P<exponent>[+-]?\d+))?)")
_FORMS = "write it like 12, 0.5 or 1/3"
_TOO_LARGE = 10**limits.MOST_VALUE_DIGITS
_TOO_FINE = 10**limits.MOST_DENOMINATOR_DIGITS


def quoted(given: object) -> str:
    """Something from the input, short enough for an error message."""
    if isinstance(given, int) and abs(given) >= _TOO_LARGE:
        return "a huge number"
    if isinstance(given, numbers.Number):
        text = str(given)
    elif isinstance(given, str):
        text = repr(given)
    else:
        text = "null" if given is None else f"a {type(given).__name__}"
    return text if len(text) <= 60 else f"{text[:57]}…"


def read_value(given: object, place: str) -> Value:
    """A non-negative exact number. A float is read as its shortest decimal form."""
    # Text is the commonest case, and the tests below are slow.
    if type(given) is str:
        number = _parse(given.strip(), place)
        if number.numerator >= 0:
            return number
    if isinstance(given, bool) or not isinstance(given, str | Decimal | numbers.Real):
        raise InputError(f"{place}: {quoted(given)} is not a number; {_FORMS}.")
    if isinstance(given, numbers.Rational):
        number = simplest(Fraction(int(given.numerator), int(given.denominator)))
        if max(abs(number.numerator), number.denominator) >= _TOO_LARGE:
            raise InputError(
                f"{place}: the value has over {limits.MOST_VALUE_DIGITS:,} digits; round it."
            )
    elif isinstance(given, numbers.Real) and not -math.inf < given < math.inf:  # type: ignore[operator]
        raise InputError(f"{place}: {given} is not a finite number; {_FORMS}.")
    else:
        number = _parse(str(given).strip(), place)
    if number < 0:
        raise InputError(f"{place}: {quoted(number)} is negative. {ON_DEBTS}")
    return number


def _parse(text: str, place: str) -> Value:
    """The value of an integer, a decimal or a fraction, in plain notation."""
    if not text:
        raise InputError(f"{place}: the value is missing; {_FORMS}.")
    if len(text) > limits.MOST_DIGITS:
        raise InputError(
            f"{place}: the value is longer than {limits.MOST_DIGITS:,} characters; round it."
        )
    match = _NUMBER.fullmatch(text)
    if match is None:
        raise InputError(f"{place}: {quoted(text)} is not a number; {_FORMS}.")
    if abs(int(match["exponent"] or 0)) > limits.MOST_EXPONENT:
        raise InputError(
            f"{place}: the exponent of {quoted(text)} is beyond the limit of "
            f"±{limits.MOST_EXPONENT:,}; scale the values."
        )
    whole, _, part = text.partition(".")
    if (whole + part).isdecimal():
        return simplest(Fraction(int(whole + part), 10 ** len(part)))
    try:
        return simplest(Fraction(text))
    except ZeroDivisionError:
        raise InputError(f"{place}: {quoted(text)} divides by zero; mend the fraction.") from None


def are_plain(cells: list[object]) -> bool:
    """Is every cell already a value? This spares large tables of ints a call for each cell."""
    return set(map(type, cells)) == {int} and min(cells) >= 0 and max(cells) < _TOO_LARGE  # type: ignore[type-var,operator]


def can_be_added(values: Iterable[Value]) -> bool:
    """Have the values a common denominator within the limit? Other sums grow without bound."""
    common = 1
    for denominator in {value.denominator for value in values}:
        common = math.lcm(common, denominator)
        if common >= _TOO_FINE:
            return False
    return True
