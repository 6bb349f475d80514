"""Appendix A: what can be said exactly about ordinal and multiplicative guarantees."""

from fractions import Fraction

from ordinal_mms.spec.definitions import theorem_1_out_of
from ordinal_mms.spec.errors import InputError
from ordinal_mms.spec.formulas import multiplicative_ratio
from ordinal_mms.spec.relation import Relation
from ordinal_mms.spec.types import Valuation, Value
from ordinal_mms.verification.audit.findings import (
    Finding,
    compared,
    equal,
    exact_share,
    listed,
)


def _guarantees(v: Valuation, n: int, ell: int) -> tuple[Value, Value]:
    ordinal = exact_share(v, ell, theorem_1_out_of(n, ell))
    return ordinal, multiplicative_ratio(n) * exact_share(v, 1, n)


def incomparable() -> list[Finding]:
    """For three agents and ℓ = 1, each guarantee is the larger on some valuation."""
    lower = [30, 39, 40, 41]
    higher = [1, 1, 1, 1]
    ordinal, multiplicative = zip(_guarantees(lower, 3, 1), _guarantees(higher, 3, 1), strict=True)
    return [
        compared(f"on {listed(lower)}", Relation(ordinal[0], "<", multiplicative[0])),
        compared(f"on {listed(higher)}", Relation(ordinal[1], ">", multiplicative[1])),
    ]


def equal_goods(n: int = 4, ell: int = 2) -> list[Finding]:
    """The limit of many equal goods, which n·d of them already reach."""
    if n < 2 or n % 2 or ell < 1:
        raise InputError("(ℓ + ½)n bundles need an even n ≥ 2 and ℓ ≥ 1.")
    d = theorem_1_out_of(n, ell)
    v = [1] * (n * d)
    ratio = Fraction(exact_share(v, ell, d), exact_share(v, 1, n))
    against = Relation(ratio, ">" if ell >= 2 else "<", multiplicative_ratio(n))
    return [
        equal("the ratio of the two shares", ratio, Fraction(2 * ell, 2 * ell + 1)),
        compared("against 3/4 + 1/(12n)", against),
    ]
