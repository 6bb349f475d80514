"""With one bundle fewer, snake filling fails on a family of identical agents.

With K = ℓn, the family has two goods of each value from K to 2K − 1, and n − 1 more of value K.
"""

from ordinal_mms.spec.formulas_snake import snake_out_of
from ordinal_mms.verification.proofs.library import sets, shares, sums
from ordinal_mms.verification.proofs.ours.snake import safety
from ordinal_mms.verification.proofs.ours.snake.columns import (
    Columns,
    column_has_tops,
    column_is_its_pairs,
)
from ordinal_mms.verification.proofs.ours.snake.layouts import (
    Layout,
    bag,
    defeats,
    higher_is_defeated,
    is_sparing,
)
from ordinal_mms.verification.proofs.vocabulary import (
    And,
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
    bundle_values,
    every,
    for_all,
    is_ordered,
    is_valuation,
    opaque,
    real,
    share,
    theorem,
    total,
    unfold,
    within,
    worth,
)


@opaque
def tight_value(K: Int, g: Int) -> Real:
    """The values fall from 2K − 1 to K in twos, and then stay at K."""
    return real(If(g < 2 * K, 2 * K - 1 - g // 2, K))


def _values(K: Int) -> Reals:
    return lambda g: tight_value(K, g)


def tight_family(n: Int, ell: Int) -> Columns:
    """The 2K + n − 1 goods of the family, in their columns."""
    K = ell * n
    return Columns(2 * K + n - 1, _values(K), n, ell)


@theorem()
def tight_values_fall(K: Int, m: Int) -> Statement:
    """The family's values are ordered, and none is negative."""
    return Statement(
        given=[K >= 0],
        then=[is_valuation(m, _values(K)), is_ordered(m, _values(K))],
        because=lambda: [for_all(lambda g: unfold(tight_value(K, g)))],
    )


@opaque
def tight_bundle(K: Int, h: Int, g: Int) -> Int:
    """The goods above K go in pairs into K − 1 bundles, and the others in threes into h more."""
    triple = (g - (2 * K - 2)) // 3
    later = K - 1 + If(triple < h, triple, h - 1)
    return If(g < K - 1, g, If(g < 2 * K - 2, 2 * K - 3 - g, later))


def _bundles(K: Int, h: Int) -> Labels:
    return lambda g: tight_bundle(K, h, g)


@theorem()
def three_goods(m: Int, v: Reals, S: Subset, a: Int, b: Int, c: Int) -> Statement:
    """A set is worth at least as much as two of its goods, or as three."""
    rest = sets.without(S, a)
    others = sets.without(rest, b)
    return Statement(
        given=[is_valuation(m, v), And(a >= 0, a < b, b < m), S(a), S(b)],
        then=[worth(m, v, S) >= v(a) + v(b) + If(And(b < c, c < m, S(c)), v(c), 0)],
        because=lambda: [
            sets.remove_good(m, v, S, a),
            sets.remove_good(m, v, rest, b),
            sets.remove_good(m, v, others, c),
        ],
    )


@theorem()
def tight_bundle_is_full(K: Int, h: Int, m: Int, j: Int) -> Statement:
    """Each of the K − 1 + h bundles is worth at least 3K."""
    v = _values(K)
    p = _bundles(K, h)
    # Bundle j is a pair of goods, or holds three in a row.
    start = 2 * K - 2 + 3 * (j - (K - 1))
    a = If(j < K - 1, j, start)
    b = If(j < K - 1, 2 * K - 3 - j, start + 1)
    goods = (a, b, start + 2)
    return Statement(
        given=[K >= 1, h >= 1, m >= 2 * K - 2 + 3 * h, within(j, K - 1 + h)],
        then=[bundle_values(m, v, p)(j) >= 3 * K],
        because=lambda: [
            tight_values_fall(K, m),
            three_goods(m, v, bundle(p, j), *goods),
            *(unfold(v(g)) for g in goods),
            *(unfold(p(g)) for g in goods),
        ],
    )


@theorem()
def tight_share(K: Int, h: Int, m: Int, ell: Int) -> Statement:
    """The ℓ-out-of-(K − 1 + h) share is at least 3Kℓ."""
    d = K - 1 + h
    v = _values(K)
    return Statement(
        given=[ell >= 1, ell <= K, h >= 1, m >= 2 * K - 2 + 3 * h],
        then=[share(m, v, ell, d) >= ell * real(3 * K)],
        because=lambda: [
            for_all(lambda g: unfold(tight_bundle(K, h, g))),
            for_all(lambda j: tight_bundle_is_full(K, h, m, j)),
            shares.share_at_least(m, v, ell, d, _bundles(K, h), real(3 * K)),
        ],
    )


@theorem()
def halves_of_a_pair(K: Int, top: Int) -> Statement:
    """The numbers of a top and its partner, halved and rounded down, add up to K − 1."""
    halves = top // 2 + (2 * K - 1 - top) // 2
    return Statement(given=[], then=[halves > K - 2, halves < K])


@theorem()
def tight_pair(n: Int, ell: Int, j: Int, r: Int) -> Statement:
    """Each top and its partner are worth 3K − 1 together."""
    family = tight_family(n, ell)
    top = family.top(j, r)
    return Statement(
        given=[within(j, n), within(r, ell)],
        then=[family.pairs(family.v, j)(r) == real(3 * family.K) - 1],
        because=lambda: [
            column_has_tops(n, ell, j, r),
            unfold(family.v(top)),
            unfold(family.v(family.partner(top))),
            halves_of_a_pair(family.K, top),
        ],
    )


@theorem()
def pairs_fall_short(ell: Int, pairs: Reals, c: Real) -> Statement:
    """ℓ pairs that are worth c − 1 each are worth less than ℓc."""
    return Statement(
        given=[ell >= 1, every(ell, lambda r: pairs(r) == c - 1)],
        then=[total(ell, pairs) < ell * c],
        because=lambda: [sums.sum_bounds(ell, pairs, c - 1)],
    )


@theorem()
def tight_column_falls_short(n: Int, ell: Int, j: Int, S: Subset) -> Statement:
    """No part of a column is worth 3Kℓ."""
    family = tight_family(n, ell)
    K = family.K
    return Statement(
        given=[
            *family.are_full(),
            within(j, n),
            every(family.m, lambda g: Implies(S(g), family.whole(j)(g))),
        ],
        then=[family.worth(S) < ell * real(3 * K)],
        because=lambda: [
            sums.products_keep_order(0, ell, n),
            tight_values_fall(K, family.m),
            sets.subset_is_worth_less(family.m, family.v, S, family.whole(j)),
            # The column is ℓ pairs, each worth 3K − 1.
            column_is_its_pairs(family, j),
            for_all(lambda r: tight_pair(n, ell, j, r)),
            pairs_fall_short(ell, family.pairs(family.v, j), real(3 * K)),
        ],
    )


def _one_good_each(family: Columns) -> Layout:
    """No column is cut. Each but the last draws one good, and then the pool is empty."""
    return Layout(lambda _: 2 * family.K, lambda j: If(j < family.n, family.m - j, 0))


@theorem()
def tight_bag_is_sparing(n: Int, ell: Int, j: Int) -> Statement:
    """Without its last good, each bag lies within its column, and so is below 3Kℓ."""
    family = tight_family(n, ell)
    layout = _one_good_each(family)
    sparing = is_sparing(family, layout, ell * real(3 * family.K), j)
    return Statement(
        given=[*family.are_full(), within(j, n)],
        then=[sparing],
        because=lambda: [
            unfold(sparing),
            sums.products_keep_order(0, ell, n),
            tight_column_falls_short(n, ell, j, family.prefix(j, 2 * family.K - 1)),
            tight_column_falls_short(n, ell, j, bag(family, layout, j, fewer=1)),
        ],
    )


@theorem()
def tight_is_defeated(n: Int, ell: Int) -> Statement:
    """The threshold 3Kℓ is defeated, since the pool has nothing left for the last column."""
    family = tight_family(n, ell)
    layout = _one_good_each(family)
    defeated = defeats(family, layout, ell * real(3 * family.K), n - 1)
    return Statement(
        given=[n >= 1, ell >= 1],
        then=[defeated],
        because=lambda: [
            unfold(defeated),
            for_all(lambda j: tight_bag_is_sparing(n, ell, j)),
            tight_column_falls_short(n, ell, n - 1, bag(family, layout, n - 1)),
        ],
    )


@theorem()
def tight_share_is_not_safe(n: Int, ell: Int) -> Statement:
    """In the family, the ℓ-out-of-(d − 1) share is not a safe threshold."""
    family = tight_family(n, ell)
    K = family.K
    layout = _one_good_each(family)
    T = share(family.m, family.v, ell, snake_out_of(n, ell) - 1)
    return Statement(
        given=[n >= 2, ell >= 1],
        then=[
            is_valuation(family.m, family.v),
            is_ordered(family.m, family.v),
            Not(safety.is_safe(family, T)),
        ],
        because=lambda: [
            sums.products_keep_order(1, n, ell),
            tight_values_fall(K, family.m),
            # The share is at least 3Kℓ, and that is defeated.
            tight_share(K, (n + 1) // 3, family.m, ell),
            tight_is_defeated(n, ell),
            higher_is_defeated(family, layout, ell * real(3 * K), T, n - 1),
            safety.safe_is_not_defeated(family, T, layout, n - 1),
        ],
    )
