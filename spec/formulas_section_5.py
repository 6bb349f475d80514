"""The inequalities of Section 5, shared by the runtime assertions and the proofs.

Powers of 2/3 are cleared by cubing both sides, so that whole numbers decide.
"""

from fractions import Fraction

from ordinal_mms.spec.relation import Relation
from ordinal_mms.spec.types import Value

LEMMA_8_CONSTANT = Fraction(235, 100)


def theorem_2_out_of(n: int) -> int:
    """Theorem 2's d = ⌈3n/2⌉."""
    return (3 * n + 1) // 2


def lemma_3(filled: int, optimum: int) -> Relation:
    """Bidirectional filling covers at least ⅔(OPT − 1) bins."""
    return Relation(3 * filled, ">=", 2 * (optimum - 1))


def lemma_4(bbfs: Value, share: Value) -> Relation:
    """The BBFS is at least the 1-out-of-⌈3n/2⌉ share, and so at least any lower bound on it."""
    return Relation(bbfs, ">=", share)


def containment(filler_used: int, filler_simulated: int) -> Relation:
    """Lemma 5's ⋃A_j ⊆ ⋃B_j. Each side is g₁ … g_k and so many of the least valuable goods."""
    return Relation(filler_used, "<=", filler_simulated)


def lemma_6_left(ell: int, one_out_of_d: Value, ell_out_of_d: Value) -> Relation:
    """ℓ times the 1-out-of-d share is at most the ℓ-out-of-d share."""
    return Relation(ell * one_out_of_d, "<=", ell_out_of_d)


def lemma_6_right(ell: int, ell_out_of_d: Value, one_out_of_fewer: Value) -> Relation:
    """The ℓ-out-of-d share is at most ℓ times the 1-out-of-(d − ℓ + 1) share."""
    return Relation(ell_out_of_d, "<=", ell * one_out_of_fewer)


def lemma_7_premise(total: Value, t: Value, epsilon: Value) -> Relation:
    """The values add up to at least 13t/ε³."""
    return Relation(total * epsilon * epsilon * epsilon, ">=", 13 * t)


def lemma_7(filled: int, optimum: int, epsilon: Value) -> Relation:
    """The covering algorithm fills at least (1 − ε)·OPT − 1 bins."""
    return Relation(filled, ">=", (1 - epsilon) * optimum - 1)


def lemma_8(filled: int, optimum: int, constant: Value = LEMMA_8_CONSTANT) -> Relation:
    """filled ≥ OPT − 2.35·OPT^(2/3) − 1."""
    lost = optimum - 1 - filled
    return Relation(lost * lost * lost, "<=", constant * constant * constant * optimum * optimum)


def covers_slack(slack: int, d: int) -> Relation:
    """slack ≥ 15·d^(2/3)."""
    return Relation(slack * slack * slack, ">=", 15**3 * d * d)


def lemma_9_out_of(d: int) -> int:
    """⌈d + 15·d^(2/3) + 1⌉."""
    return d + _least_slack(d) + 1


def theorem_3_out_of(d: int, ell: int) -> int:
    """⌈d + 15·d^(2/3) + ℓ⌉, where d = ⌊(ℓ + ½)n⌋."""
    return d + _least_slack(d) + ell


def lemma_9(js_share: Value, share: Value) -> Relation:
    """The 1-out-of-d JS-share is at least the 1-out-of-⌈d + 15·d^(2/3) + 1⌉ share."""
    return Relation(js_share, ">=", share)


def _least_slack(d: int) -> int:
    """⌈15·d^(2/3)⌉, by bisection in whole numbers."""
    too_small = -1
    enough = 15 * d
    while enough - too_small > 1:
        middle = (too_small + enough) // 2
        if covers_slack(middle, d).holds():
            enough = middle
        else:
            too_small = middle
    return enough
