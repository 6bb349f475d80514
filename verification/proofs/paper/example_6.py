"""Example 6, for all its parameters: with two MMS bundles fewer, a divider can be stuck."""

from dataclasses import dataclass
from fractions import Fraction

from ordinal_mms.spec import definitions, formulas
from ordinal_mms.verification.proofs.library import parts, sets, sums
from ordinal_mms.verification.proofs.library.sets import just, outside
from ordinal_mms.verification.proofs.library.sums import both, interval
from ordinal_mms.verification.proofs.paper.examples import (
    are_acceptable,
    equal_goods,
    goods_needed,
    mirrored_goods,
)
from ordinal_mms.verification.proofs.vocabulary import (
    And,
    Bool,
    If,
    Int,
    Labels,
    Not,
    Or,
    Real,
    Reals,
    Statement,
    Subset,
    Term,
    count,
    definition,
    every,
    for_all,
    is_ordered,
    only,
    real,
    share,
    theorem,
    within,
    worth,
)


def ends_group(n: Int) -> Subset:
    """The goods that are the last of a group of n."""
    return lambda g: (g + 1) % n == 0


@theorem()
def one_good_ends_a_group(n: Int, i: Int, g: Int) -> Statement:
    """Among the n goods of a group, only the last has a successor that n divides."""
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
    """Just one good ends each group."""
    end = (i + 1) * n
    ends = both(interval(i * n, end), ends_group(n))
    return Statement(
        given=[n >= 1, i >= 0, end <= m],
        then=[count(m, ends) == 1],
        because=lambda: [
            # The last good of the group ends it, and no other does.
            sums.products_keep_order(0, i, n),
            for_all(lambda g: one_good_ends_a_group(n, i, g)),
            one_good_ends_a_group(n, i, end - 1),
            # So the set is an interval of length 1.
            sums.count_of_interval(m, ends, end - 1, end),
        ],
    )


@theorem()
def ends_of_groups(m: Int, n: Int, ell: Int) -> Statement:
    """Just ℓ goods end the first ℓ groups."""

    def ends(low: Int, high: Int) -> Subset:
        return both(interval(low * n, high * n), ends_group(n))

    return Statement(
        given=[n >= 1, ell >= 0, ell * n <= m],
        then=[count(m, ends(0, ell)) == ell],
        because=lambda earlier: [
            # ℓ − 1 goods end the first ℓ − 1 groups, or none if ℓ = 0,
            earlier(ell=ell - 1),
            sums.count_of_interval(m, ends(0, ell), 0, 0),
            # and one ends the last.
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

    def heads(self, g: Int) -> Term:
        """Good g is the last of one of the ℓ groups."""
        return both(interval(0, self.top), ends_group(self.n))(g)


@definition
def example_6_values(ex: Example6) -> Reals:
    """The goods pair off, first with last, into pairs worth 1."""

    def v(g: Int) -> Term:
        bite = ex.top * ex.epsilon
        large = If(g < ex.top - 1, 1 - ex.epsilon, 1 - bite)
        small = If(g < ex.crumbs, bite, ex.epsilon)
        return If(g < ex.top, large, If(g < ex.crumbs - 1, real(Fraction(1, 2)), small))

    return v


@definition
def first_bundle(ex: Example6) -> Subset:
    """The last good of each group, and all the goods worth ε."""
    return lambda g: Or(ex.heads(g), g >= ex.crumbs)


@definition
def is_in_range(ex: Example6) -> Bool:
    """n is even and at least 4, d is 2 less than in Theorem 1, and ε is small."""
    return And(
        ex.n >= 4,
        ex.n % 2 == 0,
        ex.ell >= 1,
        ex.top == ex.ell * ex.n,
        ex.d == definitions.theorem_1_out_of(ex.n, ex.ell) - 2,
        ex.epsilon > 0,
        2 * ex.top * ex.epsilon <= 1,
    )


_SMALLEST = {"n": 4, "ell": 1, "top": 4, "d": 4}


@theorem(example=_SMALLEST)
def example_6_sizes(ex: Example6) -> Statement:
    """In Example 6 there are 2ℓn + n − 4 goods, and ℓ of them end a group, as good ℓn does."""
    return Statement(
        given=[is_in_range(ex)],
        then=[
            2 * ex.d == 2 * ex.top + ex.n - 4,
            ex.top >= 4 * ex.ell,
            ex.epsilon <= ex.top * ex.epsilon,
            ex.heads(ex.top - 1),
            count(2 * ex.d, ex.heads) == ex.ell,
        ],
        because=lambda: [
            # As n ≥ 4, there are at least 4ℓ top goods, and so ε ≤ ℓnε.
            sums.products_keep_order(4, ex.n, ex.ell),
            sums.products_keep_order(1, ex.top, ex.epsilon),
            # The last top good ends a group, and ℓ goods do in all.
            one_good_ends_a_group(ex.n, ex.ell - 1, ex.top - 1),
            ends_of_groups(2 * ex.d, ex.n, ex.ell),
        ],
    )


@theorem("example-6", example=_SMALLEST)
def example_6_share(ex: Example6) -> Statement:
    """The goods of Example 6 are in order, and their share is ℓ."""
    m = 2 * ex.d
    v = example_6_values(ex)
    return Statement(
        given=[is_in_range(ex)],
        then=[is_ordered(m, v), share(m, v, ex.ell, ex.d) == ex.ell],
        because=lambda: [example_6_sizes(ex), mirrored_goods(ex.d, v, ex.ell)],
    )


@theorem("example-6", example=_SMALLEST)
def example_6_is_balanced(ex: Example6, i: Int) -> Statement:
    """The bundle that is taken in Example 6 has one good from each group."""
    end = (i + 1) * ex.n
    m = 2 * ex.d
    group = interval(i * ex.n, end)
    from_group = both(group, first_bundle(ex))
    ends = both(group, ends_group(ex.n))
    return Statement(
        given=[is_in_range(ex), within(i, ex.ell)],
        then=[count(m, from_group) == 1],
        because=lambda: [
            # One good ends group i.
            example_6_sizes(ex),
            ends_in_a_group(m, ex.n, i),
            # The group lies among the top goods, so the bundle has just that good of it.
            sums.products_keep_order(0, i, ex.n),
            sums.products_keep_order(i + 1, ex.ell, ex.n),
            parts.same_count(m, from_group, ends),
        ],
    )


@theorem()
def one_good_is_less(m: Int, v: Reals, S: Subset, j: Int) -> Statement:
    """If each good is worth 0 to 1, a set is worth at most any member, and 1 for each other."""
    others = sets.without(S, j)
    return Statement(
        given=[every(m, lambda g: And(v(g) >= 0, v(g) <= 1)), within(j, m), S(j)],
        then=[worth(m, v, S) <= count(m, S) - 1 + v(j)],
        because=lambda: [
            # Take the member j out of the set.
            sets.remove_good(m, v, S, j),
            sets.single_good(m, v, j),
            # Each of the others is worth at most 1.
            sums.count_of_two(m, S, others, just(j)),
            sums.worth_bounds(m, v, others, 1),
        ],
    )


@theorem(example=_SMALLEST)
def example_6_heads(ex: Example6) -> Statement:
    """In Example 6 the last goods of the ℓ groups are worth at most ℓ − ℓnε together."""
    m = 2 * ex.d
    v = example_6_values(ex)
    return Statement(
        given=[is_in_range(ex)],
        then=[worth(m, v, ex.heads) <= ex.ell - ex.top * ex.epsilon],
        because=lambda: [example_6_sizes(ex), one_good_is_less(m, v, ex.heads, ex.top - 1)],
    )


@theorem(example=_SMALLEST)
def example_6_crumbs(ex: Example6) -> Statement:
    """In Example 6 the goods worth ε total (ℓn − 1)ε."""
    m = 2 * ex.d
    v = example_6_values(ex)
    return Statement(
        given=[is_in_range(ex)],
        then=[worth(m, v, interval(ex.crumbs, m)) == (ex.top - 1) * ex.epsilon],
        because=lambda: [example_6_sizes(ex), equal_goods(m, v, ex.crumbs, m, ex.epsilon)],
    )


@theorem("example-6", example=_SMALLEST)
def example_6_is_unacceptable(ex: Example6) -> Statement:
    """The bundle that is taken in Example 6 is worth less than ℓ."""
    m = 2 * ex.d
    v = example_6_values(ex)
    taken = first_bundle(ex)
    crumbs = interval(ex.crumbs, m)
    return Statement(
        given=[is_in_range(ex)],
        then=[formulas.unacceptable(worth(m, v, taken), ex.ell).holds()],
        because=lambda: [
            example_6_heads(ex),
            example_6_crumbs(ex),
            sums.sum_of_two(m, only(taken, v), only(ex.heads, v), only(crumbs, v)),
        ],
    )


@theorem("example-6", example=_SMALLEST)
def example_6_leaves_too_few(ex: Example6, q: Labels) -> Statement:
    """Example 6 leaves (ℓ + 1)(n − 1) − 2 goods, which make no n − 1 acceptable bundles."""
    m = 2 * ex.d
    left = outside(first_bundle(ex))
    before = interval(0, ex.crumbs)
    return Statement(
        given=[is_in_range(ex)],
        then=[
            count(m, left) == (ex.ell + 1) * (ex.n - 1) - 2,
            Not(are_acceptable(m, example_6_values(ex), left, q, ex.n - 1, ex.ell)),
        ],
        because=lambda: [
            # The goods that are left are those before the crumbs, less the ℓ that end groups.
            example_6_sizes(ex),
            sums.count_of_interval(m, before, 0, ex.crumbs),
            sums.count_of_two(m, before, ex.heads, left),
            # Each acceptable bundle needs ℓ + 1 of them.
            goods_needed(m, example_6_values(ex), left, q, ex.n - 1, ex.ell),
        ],
    )
