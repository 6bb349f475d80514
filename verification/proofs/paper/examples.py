"""Examples 2 and 8 for all their parameters, and the comparison of Appendix A."""

from fractions import Fraction

from ordinal_mms.spec import definitions, formulas
from ordinal_mms.verification.proofs.library import sets, shares, sums
from ordinal_mms.verification.proofs.library.sets import labelled_below
from ordinal_mms.verification.proofs.library.sums import both, interval
from ordinal_mms.verification.proofs.vocabulary import (
    And,
    Bool,
    If,
    Implies,
    Int,
    Labels,
    Not,
    Real,
    Reals,
    Statement,
    Subset,
    bundle,
    count,
    definition,
    every,
    for_all,
    only,
    real,
    share,
    theorem,
    total,
    values_add,
    worth,
)


def mirror(d: Int) -> Labels:
    """Pair the best of 2d goods with the worst, the second best with the second worst, …"""
    return lambda g: If(g < d, g, 2 * d - 1 - g)


@theorem()
def mirrored_goods(d: Int, v: Reals, ell: Int) -> Statement:
    """If 2d goods pair off, first with last, into pairs worth 1, the ℓ-out-of-d share is ℓ."""
    p = mirror(d)
    return Statement(
        given=[ell >= 1, ell <= d, every(d, lambda g: v(g) + v(2 * d - 1 - g) == 1)],
        then=[share(2 * d, v, ell, d) == ell],
        because=lambda: [
            for_all(lambda j: sums.sum_of_pair(2 * d, only(bundle(p, j), v), j, 2 * d - 1 - j)),
            shares.share_of_equal_bundles(2 * d, v, ell, d, p, 1),
        ],
    )


@definition
def are_acceptable(m: Int, v: Reals, goods: Subset, q: Labels, t: Int, T: Real) -> Bool:
    """q cuts t bundles worth T or more out of these goods."""
    return every(
        t, lambda a: formulas.acceptable(worth(m, v, both(goods, bundle(q, a))), T).holds()
    )


@theorem()
def goods_needed(m: Int, v: Reals, goods: Subset, q: Labels, t: Int, ell: Int) -> Statement:
    """If each good is worth less than 1, then t bundles worth ℓ take at least t(ℓ + 1) goods."""
    return Statement(
        given=[
            t >= 0,
            ell >= 1,
            every(m, lambda g: Implies(goods(g), v(g) < 1)),
            are_acceptable(m, v, goods, q, t, ell),
        ],
        then=[count(m, goods) >= t * (ell + 1)],
        because=lambda: [
            # Each bundle needs more than ℓ goods.
            for_all(lambda a: sums.worth_bounds(m, v, both(goods, bundle(q, a)), 1)),
            # Add this up over the t bundles.
            sets.count_by_label(m, goods, q, t, ell + 1),
            sums.count_at_most(m, both(goods, labelled_below(q, t)), goods),
        ],
    )


@theorem()
def equal_goods(m: Int, v: Reals, low: Int, high: Int, each: Real) -> Statement:
    """A stretch of equally valuable goods is worth its length times the value of each."""
    run = interval(low, high)
    return Statement(
        given=[low >= 0, low <= high, high <= m, every(m, lambda g: Implies(run(g), v(g) == each))],
        then=[count(m, run) == high - low, worth(m, v, run) == (high - low) * each],
        because=lambda: [
            sums.count_of_interval(m, run, low, high),
            sums.worth_bounds(m, v, run, each),
        ],
    )


@definition
def example_2_values(n: Int, epsilon: Real) -> Reals:
    """2n − 3 goods are worth 1 − ε, and the others ε."""
    return lambda g: If(g < 2 * n - 3, 1 - epsilon, epsilon)


@theorem("example-2")
def example_2(n: Int, epsilon: Real, q: Labels) -> Statement:
    """2n − 3 goods worth 1 − ε and as many worth ε give a 1-out-of-(2n − 3) share of 1.

    The small goods together are unacceptable, and the others make no n − 1 acceptable bundles.
    """
    d = 2 * n - 3
    m = 2 * d
    v = example_2_values(n, epsilon)
    left = interval(0, d)
    taken = interval(d, m)
    return Statement(
        given=[n >= 2, epsilon > 0, d * epsilon < 1],
        then=[
            share(m, v, 1, d) == 1,
            formulas.unacceptable(worth(m, v, taken), 1).holds(),
            Not(are_acceptable(m, v, left, q, n - 1, 1)),
        ],
        because=lambda: [
            # The goods pair off into d pairs worth 1.
            mirrored_goods(d, v, 1),
            # There are d large goods, and the small ones total dε < 1.
            equal_goods(m, v, 0, d, 1 - epsilon),
            equal_goods(m, v, d, m, epsilon),
            # Each acceptable bundle needs two large goods, and 2(n − 1) > d.
            goods_needed(m, v, left, q, n - 1, 1),
        ],
    )


@definition
def example_8_values(d: Int, epsilon: Real) -> Reals:
    """d goods are worth 1 − ε, and one more is worth dε."""
    return lambda g: If(g < d, 1 - epsilon, d * epsilon)


@theorem("example-8", example={"n": 20, "epsilon": Fraction(1, 100), "served": 1, "q": [0]})
def example_8(n: Int, epsilon: Real, q: Labels, served: Int) -> Statement:
    """For even n ≥ 4, the 3n/2 + 1 goods of Example 8 give fewer than n agents a value of 1.

    They total 3n/2, each is worth less than 1, and any two more. At n = 20 they serve at most 15.
    """
    d = definitions.theorem_1_out_of(n, 1)
    m = d + 1
    v = example_8_values(d, epsilon)
    goods = interval(0, d + 1)
    enough = are_acceptable(m, v, goods, q, served, 1)
    return Statement(
        given=[n >= 4, n % 2 == 0, epsilon > 0, d * epsilon < 1, served >= 0],
        then=[
            2 * total(m, v) == 3 * n,
            every(m, lambda g: v(g) < 1),
            every(m, lambda g: every(m, lambda j: Implies(g != j, v(g) + v(j) > 1))),
            Implies(enough, And(2 * served <= m, served < n, Implies(n == 20, served <= 15))),
        ],
        because=lambda: [
            # The goods total d(1 − ε) + dε = d.
            values_add(m, v),
            sums.sum_bounds(d, v, 1 - epsilon),
            # As d ≥ 6, ε is small enough that any two goods exceed 1.
            sums.products_keep_order(6, d, epsilon),
            # Each agent who is served needs two of the m goods.
            sums.count_of_interval(m, goods, 0, m),
            goods_needed(m, v, goods, q, served, 1),
        ],
    )


@theorem("appendix-a/beats")
def limit_beats_three_quarters(n: Int, ell: Int) -> Statement:
    """For ℓ ≥ 2 and n ≥ 2, 2ℓ/(2ℓ + 1) is more than 3/4 + 1/(12n)."""
    multiplicative = real(Fraction(3, 4)) + 1 / real(12 * n)
    return Statement(
        given=[n >= 2, ell >= 2], then=[real(2 * ell) / real(2 * ell + 1) > multiplicative]
    )
