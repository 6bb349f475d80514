"""Bounds on a share in words, since two long numbers do not show how close they are."""

from collections.abc import Callable
from fractions import Fraction
from math import ceil

from ordinal_mms.spec.types import Value

_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def gap(lower: Value, upper: Value) -> Fraction:
    """How far the lower bound is below the upper one, as a part of the upper one."""
    return Fraction(upper - lower) / upper if upper else Fraction(0)


def within(part: Fraction) -> str:
    """A positive gap, rounded up, so that bounds are never said to be closer than they are.

    >>> within(Fraction(1, 300)), within(Fraction(3, 10**14))
    ('within 0.34%', 'within 1 part in 10¹³')
    """
    power = len(str(int(1 / part))) - 1
    if power >= 4:
        return f"within 1 part in 10{str(power).translate(_RAISED)}"
    return f"within {ceil(10_000 * part) / 100:g}%"


def bounds_lines(lower: Value, upper: Value, text: Callable[[Value], str] = str) -> list[str]:
    """The gap is named where it is below 1%. A larger one shows in the first digits.

    >>> bounds_lines(7, 7), bounds_lines(7, 9), bounds_lines(999_998, 1_000_000)
    (['7'], ['7 to 9'], ['999998 to 1000000', '(within 1 part in 10⁵)'])
    """
    if lower == upper:
        return [text(lower)]
    both = f"{text(lower)} to {text(upper)}"
    part = gap(lower, upper)
    return [both, f"({within(part)})"] if 100 * part < 1 else [both]
