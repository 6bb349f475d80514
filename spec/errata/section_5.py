"""Witnesses against steps of Section 5: inputs on which a step is false as printed.

`WITNESSES` names the step that each refutes, and `spec/claims/section_5.py` states it. The
`Relation` is what the paper asserts, so it must come out false. Where a step has a power of 2/3,
both sides are cubed, which keeps the numbers exact.
"""

from fractions import Fraction

from ordinal_mms.spec.errata.witness import Witness, texts
from ordinal_mms.spec.formulas_section_5 import LEMMA_8_CONSTANT
from ordinal_mms.spec.relation import Relation


def any_thresholds() -> Witness:
    """Algorithm 3 does not work for any thresholds: no bag reaches one above the agent's total."""
    v = [1]
    t = 2
    return Witness(
        {"n": 1, "values": texts(v), "threshold": str(t)},
        {},
        "the fullest first bag against the threshold, which ends the filling",
        Relation(sum(v), ">=", t),
    )


def adds_filler() -> Witness:
    """The proof of Lemma 5 adds a small good to each bag, but Example 7's first bag needs none."""
    v = [10, 8, 6, 3, 2, 1]
    t = 9
    # The bag starts with the best good, and takes the j worst until it reaches t.
    added = next(j for j in range(len(v)) if v[0] + sum(v[len(v) - j :]) >= t)
    return Witness(
        {"n": 3, "values": texts(v), "threshold": str(t)},
        {},
        "s − s′, the number of goods added to the first bag",
        Relation(added, ">", 0),
    )


def lemma_8_rounding() -> Witness:
    """Lemma 8's constant 2.35 is 13^(1/3) = 2.351… rounded down, where it bounds from above.

    Here 208 goods of 1/2 fill OPT = 104 bins of size t exactly, and s is their total.
    """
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
    """Lemma 9's constant 14.92 is 2.35·16^(2/3) = 14.921… rounded down, in an upper bound."""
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
