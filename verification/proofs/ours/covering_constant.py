"""The sums of Lemmas 8 and 9, repaired.

The paper rounds 13^(1/3) down to 2.35, and bounds d + 15·d^(2/3) + 1 by 16d, which fails at d = 1.
Here the constant is rounded up, and an OPT above 16d is a case of its own.
"""

from fractions import Fraction

from ordinal_mms.spec import formulas_section_5 as section_5
from ordinal_mms.verification.proofs.library import sums
from ordinal_mms.verification.proofs.paper.section_5 import cube, epsilon_bounds, is_lemma_8_epsilon
from ordinal_mms.verification.proofs.vocabulary import Int, Or, Real, Statement, real, theorem

# 13^(1/3) = 2.3513…, rounded up.
ROOT_OF_13 = Fraction(2352, 1000)


@theorem()
def cubes_keep_order(a: Real, b: Real) -> Statement:
    """If a ≤ b and b is not negative, then a³ ≤ b³."""
    return Statement(
        given=[b >= 0, a <= b],
        then=[cube(a) <= cube(b)],
        because=lambda: [
            sums.products_keep_order(a, b, a * a),
            sums.products_keep_order(a, b, a * b),
            sums.products_keep_order(a, b, b * b),
        ],
    )


@theorem()
def loss_within_root(loss: Real, epsilon: Real, optimum: Real, constant: Real) -> Statement:
    """If OPT·ε³ ≤ C, then a loss of at most ε·OPT has a cube of at most C·OPT²."""
    return Statement(
        given=[
            epsilon >= 0,
            optimum >= 0,
            loss <= epsilon * optimum,
            optimum * cube(epsilon) <= constant,
        ],
        then=[cube(loss) <= constant * optimum * optimum],
        because=lambda: [
            cubes_keep_order(loss, epsilon * optimum),
            sums.products_keep_order(optimum * cube(epsilon), constant, optimum * optimum),
        ],
    )


@theorem("lemma-8/arithmetic", example={"epsilon": 1, "t": 1})
def lemma_8_from_lemma_7(s: Real, t: Real, epsilon: Real, optimum: Int, filled: Int) -> Statement:
    """With ε³ = 13t/s and OPT ≤ s/t, Lemma 7 fills at least OPT − 2.352·OPT^(2/3) − 1 bins."""
    constant = real(ROOT_OF_13)
    return Statement(
        given=[
            is_lemma_8_epsilon(s, t, epsilon),
            optimum >= 0,
            optimum * t <= s,
            section_5.lemma_7(filled, optimum, epsilon).holds(),
        ],
        then=[section_5.lemma_8(filled, optimum, constant).holds()],
        because=lambda: [
            epsilon_bounds(s, t, epsilon, optimum),
            loss_within_root(optimum - 1 - filled, epsilon, optimum, cube(constant)),
        ],
    )


@theorem()
def slack_outgrows_loss(d: Real, slack: Real, constant: Real) -> Statement:
    """If d ≥ 1, a slack of at least 16 and 15·d^(2/3) has a cube above 13.1·(d + slack)²."""
    optimum = d + slack
    return Statement(
        given=[
            d >= 1,
            slack >= 16,
            cube(slack) >= 15**3 * d * d,
            constant >= 0,
            10 * constant <= 131,
        ],
        then=[cube(slack) > constant * optimum * optimum],
        because=lambda: [
            # If d + slack ≤ 16d, its square is at most 256d², and 13.1·256 < 15³.
            *(sums.products_keep_order(optimum, 16 * d, x) for x in (optimum, 16 * d)),
            # Otherwise it is at most 16/15 of the slack, and 13.1·(16/15)² < 16 ≤ slack.
            *(sums.products_keep_order(15 * optimum, 16 * slack, x) for x in (optimum, slack)),
            sums.products_keep_order(16, slack, slack * slack),
            # The constant is at most 13.1.
            sums.products_keep_order(constant, Fraction(131, 10), optimum * optimum),
        ],
    )


@theorem("lemma-9/arithmetic", example={"d": 1, "slack": 15, "optimum": 17})
def lemma_9_from_lemma_8(d: Int, slack: Int, optimum: Int, filled: Int) -> Statement:
    """If OPT ≥ d + 15·d^(2/3) + 1, Lemma 8 fills d bins, with 2.35 or 2.352 as its constant."""
    printed = real(section_5.LEMMA_8_CONSTANT)
    proved = real(ROOT_OF_13)
    return Statement(
        given=[
            d >= 1,
            slack >= 0,
            section_5.covers_slack(slack, d).holds(),
            optimum >= d + slack + 1,
            Or(*(section_5.lemma_8(filled, optimum, x).holds() for x in (printed, proved))),
        ],
        then=[filled >= d],
        because=lambda: [
            # The slack is at least 15, so OPT − d is at least 16 and 15·d^(2/3).
            cubes_keep_order(slack, 14),
            cubes_keep_order(slack, optimum - d),
            # If fewer than d bins were filled, the loss would be at least OPT − d,
            cubes_keep_order(optimum - d, optimum - 1 - filled),
            # which is more than Lemma 8 allows, with either constant.
            *(slack_outgrows_loss(d, optimum - d, cube(x)) for x in (printed, proved)),
        ],
    )
