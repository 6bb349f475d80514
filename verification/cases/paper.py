"""Instances of the paper, as data."""

from fractions import Fraction

from ordinal_mms.spec.errors import InputError
from ordinal_mms.spec.types import Valuation, Value


def example_2_values(n: int, epsilon: Value) -> Valuation:
    """The goods of Example 2: 2n − 3 worth 1 − ε, and as many worth ε."""
    if n < 3 or not 0 <= epsilon <= 1:
        raise InputError("Example 2 needs n ≥ 3 and 0 ≤ ε ≤ 1.")
    return [*[1 - epsilon] * (2 * n - 3), *[epsilon] * (2 * n - 3)]


def example_6_values(n: int, ell: int, epsilon: Value) -> Valuation:
    """The goods of Example 6, best first as long as ε ≤ 1/(2ℓn)."""
    if n < 4 or n % 2 or ell < 1 or not 0 <= ell * n * epsilon <= 1:
        raise InputError("Example 6 needs an even n ≥ 4, ℓ ≥ 1 and 0 ≤ ε ≤ 1/(ℓn).")
    pairs = ell * n - 1
    medium = ell * n * epsilon
    halves = [Fraction(1, 2)] * (n - 4)
    return [*[1 - epsilon] * pairs, 1 - medium, *halves, medium, *[epsilon] * pairs]
