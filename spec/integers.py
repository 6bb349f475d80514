"""Exact numbers as whole ones, which add and sort far faster than fractions."""

import math
from collections.abc import Sequence

from ordinal_mms.spec.types import Value


def over_common_denominator(numbers: Sequence[Value]) -> tuple[list[int], int]:
    """The numbers' numerators over their least common denominator, and that denominator."""
    denominator = math.lcm(*{x.denominator for x in numbers})
    return [x.numerator * (denominator // x.denominator) for x in numbers], denominator


def coprime_integers(numbers: Sequence[Value]) -> tuple[int, ...]:
    """The smallest whole numbers in the same proportions.

    >>> coprime_integers([4, -6, 0])
    (2, -3, 0)
    """
    whole, _ = over_common_denominator(numbers)
    divisor = math.gcd(*whole) or 1
    return tuple([x // divisor for x in whole])
