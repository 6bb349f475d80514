"""Witnesses against steps of Section 5. Cubing both sides clears the powers of 2/3."""

from fractions import Fraction

from ordinal_mms.spec.errata.witness import Witness, texts
from ordinal_mms.spec.formulas_section_5 import LEMMA_8_CONSTANT
from ordinal_mms.spec.relation import Relation


def any_thresholds() -> Witness:
    """A threshold above her total is never reached."""
    v = [1]
    t = 2
    return Witness(
        {"n": 1, "values": texts(v), "threshold": str(t)},
        {},
        "the fullest first bag against the threshold, which ends the filling",
        Relation(sum(v), ">=", t),
    )


def adds_filler() -> Witness:
    """A bag may need no filler, as for the first agent of Example 7."""
    v = [10, 8, 6, 3, 2, 1]
    t = 9
    added = next(j for j in range(len(v)) if v[0] + sum(v[len(v) - j :]) >= t)
    return Witness(
        {"n": 3, "values": texts(v), "threshold": str(t)},
        {},
        "s − s′, the number of goods added to the first bag",
        Relation(added, ">", 0),
    )


def lemma_8_rounding() -> Witness:
    """The constant 2.35 is rounded the wrong way. Here 208 goods of 1/2 fill 104 bins exactly."""
    m = 208
    each = Fraction(1, 2)
    t = 1
    epsilon = Fraction(1, 2)
    optimum = m // 2
    return Witness(
        {"m": m, "each value": str(each), "t": str(t), "OPT": optimum, "epsilon": str(epsilon)},
        {
            "pairs fill the bins with nothing over": 2 * each == t and optimum * t == m * each,
            "ε = (13t/s)^(1/3)": epsilon**3 == 13 * t / (m * each),
        },
        "(ε·OPT)³ against (2.35·OPT^(2/3))³",
        Relation((epsilon * optimum) ** 3, "<=", LEMMA_8_CONSTANT**3 * optimum**2),
    )


def sixteen_d() -> Witness:
    """For d = 1, d + 15·d^(2/3) + 1 exceeds 16d."""
    d = 1
    power = 1
    return Witness(
        {"d": d},
        {"d^(2/3) = 1": power**3 == d**2},
        "d + 15·d^(2/3) + 1 against 16d",
        Relation(d + 15 * power + 1, "<=", 16 * d),
    )


def lemma_9_rounding() -> Witness:
    """The constant 14.92 is rounded the wrong way."""
    d = 2
    return Witness(
        {"d": d},
        {},
        "(2.35·(16d)^(2/3))³ against (14.92·d^(2/3))³",
        Relation(LEMMA_8_CONSTANT**3 * (16 * d) ** 2, "<=", Fraction("14.92") ** 3 * d**2),
    )


WITNESSES = {
    "algorithm-3/any-thresholds": any_thresholds,
    "lemma-5/adds-filler": adds_filler,
    "lemma-8/rounding": lemma_8_rounding,
    "lemma-9/sixteen-d": sixteen_d,
    "lemma-9/rounding": lemma_9_rounding,
}
