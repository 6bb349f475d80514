"""The share of an agent who is entitled to a given part of the goods.

Babaioff, Nisan and Talgam-Cohen introduced the ℓ-out-of-d share for this purpose, as the paper's
Section 2.1 says. She may claim any such share with ℓ/d at most her part, and so the largest one.
"""

import math
from typing import NamedTuple

from ordinal_mms.spec.types import Value


class Terms(NamedTuple):
    """She splits the goods into d bundles, and gets the ℓ worst."""

    ell: int
    d: int


class Entitlement(NamedTuple):
    """An agent's part of the whole, and the terms that she claims with it."""

    part: Value
    terms: Terms

    def is_allowed(self) -> bool:
        """Is ℓ/d positive, and at most her part?"""
        return 1 <= self.terms.ell <= self.part * self.terms.d and self.terms.d >= 1


def terms_within(part: Value, m: int) -> list[Terms]:
    """Terms among which is her largest share, if she values m goods. The least d comes first.

    No others can do better. More bundles for the same ℓ only lower a share. Bundles beyond the
    m-th are empty, and leaving one out lowers ℓ/d. And if k divides ℓ and d, then joining the
    bundles in groups of k gives a share that is no less.

    >>> from fractions import Fraction
    >>> [tuple(terms) for terms in terms_within(Fraction(2, 5), 12)]
    [(1, 3), (2, 5), (3, 8)]
    """
    most = max(1, math.floor(part * m))
    # For each ℓ, the least d is ⌈ℓ/part⌉.
    fewest = (
        Terms(ell, -(-ell * part.denominator // part.numerator)) for ell in range(1, most + 1)
    )
    return [terms for terms in fewest if math.gcd(*terms) == 1]
