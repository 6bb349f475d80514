"""Examples 2, 6 and 8 for all their parameters, and the comparison of Appendix A."""

from dataclasses import dataclass
from fractions import Fraction

from ordinal_mms.spec import definitions, formulas
from ordinal_mms.verification.proofs.kernel.language import (
    And,
    If,
    Implies,
    Int,
    Labels,
    Not,
    Or,
    Real,
    Reals,
    Subset,
    Term,
    count,
    every,
    real,
    total,
    within,
)
from ordinal_mms.verification.proofs.kernel.rules import Statement, for_all, theorem, values_add
from ordinal_mms.verification.proofs.library import sets, shares, sums
from ordinal_mms.verification.proofs.library.definitions import (
    bundle,
    is_ordered,
    only,
    share,
    worth,
)
from ordinal_mms.verification.proofs.library.sets import just, labelled_below, outside
from ordinal_mms.verification.proofs.library.sums import both, interval


def mirror(d: Int) -> Labels:
    """Pair the best of 2d goods with the worst, the second best with the second worst, …"""
    return lambda g: If(g < d, g, 2 * d - 1 - g)


@theorem()
def mirrored_goods(d: Int, v: Reals, ell: Int) -> Statement:
    p = mirror(d)
    return Statement(
        given=[ell >= 1, ell <= d, every(d, lambda g: v(g) + v(2 * d - 1 - g) == 1)],
        then=[share(2 * d, v, ell, d) == ell],
        because=lambda: [
            for_all(lambda j: sums.sum_of_pair(2 * d, only(bundle(p, j), v), j, 2 * d - 1 - j)),
            shares.share_of_equal_bundles(2 * d, v, ell, d, p, 1),
        ],
    )


def are_acceptable(m: Int, v: Reals, goods: Subset, q: Labels, t: Int, T: Term) -> Term:
    """q cuts t bundles worth T or more out of these goods."""
    return every(
        t, lambda a: formulas.acceptable(worth(m, v, both(goods, bundle(q, a))), T).holds()
    )


@theorem()
def goods_needed(m: Int, v: Reals, goods: Subset, q: Labels, t: Int, ell: Int) -> Statement:
    """If no good is worth 1, a bundle worth ℓ takes ℓ + 1 goods."""
    return Statement(
        given=[
            *(t >= 0, ell >= 1, every(m, lambda g: Implies(goods(g), v(g) < 1))),
            are_acceptable(m, v, goods, q, t, ell),
        ],
        then=[count(m, goods) >= t * (ell + 1)],
        because=lambda: [
            for_all(lambda a: sums.worth_bounds(m, v, both(goods, bundle(q, a)), 1)),
            sets.count_by_label(m, goods, q, t, ell + 1),
            sums.count_at_most(m, both(goods, labelled_below(q, t)), goods),
        ],
    )


@theorem()
def equal_goods(m: Int, v: Reals, low: Int, high: Int, each: Real) -> Statement:
    run = interval(low, high)
    return Statement(
        given=[low >= 0, low <= high, high <= m, every(m, lambda g: Implies(run(g), v(g) == each))],
        then=[count(m, run) == high - low, worth(m, v, run) == (high - low) * each],
        because=lambda: [
            sums.count_of_interval(m, run, low, high),
            sums.worth_bounds(m, v, run, each),
        ],
    )


@theorem("example-2")
def example_2(n: Int, epsilon: Real, q: Labels) -> Statement:
    d = 2 * n - 3
    m, left, taken = 2 * d, interval(0, d), interval(d, 2 * d)

    def v(g: Int) -> Term:
        return If(g < d, 1 - epsilon, epsilon)

    return Statement(
        given=[n >= 2, epsilon > 0, d * epsilon < 1],
        then=[
            share(m, v, 1, d) == 1,
            formulas.unacceptable(worth(m, v, taken), 1).holds(),
            Not(are_acceptable(m, v, left, q, n - 1, 1)),
        ],
        because=lambda: [
            mirrored_goods(d, v, 1),
            equal_goods(m, v, 0, d, 1 - epsilon),
            equal_goods(m, v, d, m, epsilon),
            goods_needed(m, v, left, q, n - 1, 1),
        ],
    )


def ends_group(n: Int) -> Subset:
    return lambda g: (g + 1) % n == 0


@theorem()
def one_good_ends_a_group(n: Int, i: Int, g: Int) -> Statement:
    quotient = (g + 1) // n
    return Statement(
        given=[n >= 1, interval(i * n, (i + 1) * n)(g)],
        then=[ends_group(n)(g) == (g == (i + 1) * n - 1)],
        because=lambda: [
            sums.products_keep_order(quotient, i, n),
            sums.products_keep_order(i + 1, quotient, n),
        ],
    )


@theorem()
def ends_in_a_group(m: Int, n: Int, i: Int) -> Statement:
    end = (i + 1) * n
    ends = both(interval(i * n, end), ends_group(n))
    return Statement(
        given=[n >= 1, i >= 0, end <= m],
        then=[count(m, ends) == 1],
        because=lambda: [
            sums.products_keep_order(0, i, n),
            for_all(lambda g: one_good_ends_a_group(n, i, g)),
            one_good_ends_a_group(n, i, end - 1),
            sums.count_of_interval(m, ends, end - 1, end),
        ],
    )


@theorem()
def ends_of_groups(m: Int, n: Int, ell: Int) -> Statement:
    def ends(low: Int, high: Int) -> Subset:
        return both(interval(low * n, high * n), ends_group(n))

    return Statement(
        given=[n >= 1, ell >= 0, ell * n <= m],
        then=[count(m, ends(0, ell)) == ell],
        because=lambda earlier: [
            earlier(ell=ell - 1),
            sums.count_of_interval(m, ends(0, ell), 0, 0),
            sums.products_keep_order(1, ell, n),
            ends_in_a_group(m, n, ell - 1),
            sums.count_of_two(m, ends(0, ell), ends(0, ell - 1), ends(ell - 1, ell)),
        ],
        induction=ell,
    )


@dataclass(frozen=True)
class Example6:
    """The goods in order. `top` is ℓn, and the first divider takes the last good of each group."""

    n: Int
    ell: Int
    top: Int
    d: Int
    epsilon: Real

    @property
    def crumbs(self) -> Term:
        """Where the goods worth ε start."""
        return self.top + self.n - 3

    def v(self, g: Int) -> Term:
        bite = self.top * self.epsilon
        large = If(g < self.top - 1, 1 - self.epsilon, 1 - bite)
        small = If(g < self.crumbs, bite, self.epsilon)
        return If(g < self.top, large, If(g < self.crumbs - 1, real(Fraction(1, 2)), small))

    def heads(self, g: Int) -> Term:
        return both(interval(0, self.top), ends_group(self.n))(g)

    def taken(self, g: Int) -> Term:
        return Or(self.heads(g), g >= self.crumbs)

    def is_in_range(self) -> list[Term]:
        return [
            *(self.n >= 4, self.n % 2 == 0, self.ell >= 1, self.top == self.ell * self.n),
            self.d == definitions.theorem_1_out_of(self.n, self.ell) - 2,
            *(self.epsilon > 0, 2 * self.top * self.epsilon <= 1),
        ]


_SMALLEST = {"n": 4, "ell": 1, "top": 4, "d": 4}


@theorem(example=_SMALLEST)
def example_6_sizes(ex: Example6) -> Statement:
    return Statement(
        given=ex.is_in_range(),
        then=[
            *(2 * ex.d == 2 * ex.top + ex.n - 4, ex.top >= 4 * ex.ell),
            *(ex.epsilon <= ex.top * ex.epsilon, ex.heads(ex.top - 1)),
            count(2 * ex.d, ex.heads) == ex.ell,
        ],
        because=lambda: [
            sums.products_keep_order(4, ex.n, ex.ell),
            sums.products_keep_order(1, ex.top, ex.epsilon),
            one_good_ends_a_group(ex.n, ex.ell - 1, ex.top - 1),
            ends_of_groups(2 * ex.d, ex.n, ex.ell),
        ],
    )


@theorem("example-6", example=_SMALLEST)
def example_6_share(ex: Example6) -> Statement:
    return Statement(
        given=ex.is_in_range(),
        then=[is_ordered(2 * ex.d, ex.v), share(2 * ex.d, ex.v, ex.ell, ex.d) == ex.ell],
        because=lambda: [example_6_sizes(ex), mirrored_goods(ex.d, ex.v, ex.ell)],
    )


@theorem("example-6", example=_SMALLEST)
def example_6_is_balanced(ex: Example6, i: Int) -> Statement:
    end = (i + 1) * ex.n
    m, group = 2 * ex.d, interval(i * ex.n, end)
    from_group, ends = both(group, ex.taken), both(group, ends_group(ex.n))
    return Statement(
        given=[*ex.is_in_range(), within(i, ex.ell)],
        then=[count(m, from_group) == 1],
        because=lambda: [
            example_6_sizes(ex),
            ends_in_a_group(m, ex.n, i),
            sums.products_keep_order(0, i, ex.n),
            sums.products_keep_order(i + 1, ex.ell, ex.n),
            sums.count_at_most(m, from_group, ends),
            sums.count_at_most(m, ends, from_group),
        ],
    )


@theorem("example-6", example=_SMALLEST)
def example_6_is_unacceptable(ex: Example6) -> Statement:
    m, v, last = 2 * ex.d, ex.v, ex.top - 1
    others, crumbs = sets.without(ex.heads, last), interval(ex.crumbs, m)
    return Statement(
        given=ex.is_in_range(),
        then=[formulas.unacceptable(worth(m, v, ex.taken), ex.ell).holds()],
        because=lambda: [
            example_6_sizes(ex),
            sums.sum_of_two(m, only(ex.taken, v), only(ex.heads, v), only(crumbs, v)),
            equal_goods(m, v, ex.crumbs, m, ex.epsilon),
            sets.remove_good(m, v, ex.heads, last),
            sets.single_good(m, v, last),
            sums.count_of_two(m, ex.heads, others, just(last)),
            sums.worth_bounds(m, v, others, 1),
        ],
    )


@theorem("example-6", example=_SMALLEST)
def example_6_leaves_too_few(ex: Example6, q: Labels) -> Statement:
    m, left, before = 2 * ex.d, outside(ex.taken), interval(0, ex.crumbs)
    return Statement(
        given=ex.is_in_range(),
        then=[
            count(m, left) == (ex.ell + 1) * (ex.n - 1) - 2,
            Not(are_acceptable(m, ex.v, left, q, ex.n - 1, ex.ell)),
        ],
        because=lambda: [
            example_6_sizes(ex),
            sums.count_of_interval(m, before, 0, ex.crumbs),
            sums.count_of_two(m, before, ex.heads, left),
            goods_needed(m, ex.v, left, q, ex.n - 1, ex.ell),
        ],
    )


@theorem("example-8", example={"n": 20, "epsilon": Fraction(1, 100), "served": 1, "q": [0]})
def example_8(n: Int, epsilon: Real, q: Labels, served: Int) -> Statement:
    """For any even n. At the paper's n = 20 there are d = 30 large goods."""
    d = definitions.theorem_1_out_of(n, 1)
    m, goods = d + 1, interval(0, d + 1)

    def v(g: Int) -> Term:
        return If(g < d, 1 - epsilon, d * epsilon)

    enough = are_acceptable(m, v, goods, q, served, 1)
    return Statement(
        given=[n >= 4, n % 2 == 0, epsilon > 0, d * epsilon < 1, served >= 0],
        then=[
            *(2 * total(m, v) == 3 * n, every(m, lambda g: v(g) < 1)),
            every(m, lambda g: every(m, lambda j: Implies(g != j, v(g) + v(j) > 1))),
            Implies(enough, And(2 * served <= m, served < n, Implies(n == 20, served <= 15))),
        ],
        because=lambda: [
            values_add(m, v),
            sums.sum_bounds(d, v, 1 - epsilon),
            sums.products_keep_order(6, d, epsilon),
            sums.count_of_interval(m, goods, 0, m),
            goods_needed(m, v, goods, q, served, 1),
        ],
    )


@theorem("appendix-a/beats")
def limit_beats_three_quarters(n: Int, ell: Int) -> Statement:
    multiplicative = real(Fraction(3, 4)) + 1 / real(12 * n)
    return Statement(
        given=[n >= 2, ell >= 2], then=[real(2 * ell) / real(2 * ell + 1) > multiplicative]
    )
