"""Section 4.1: the two scalings keep the share, and leave a valuation normalised."""

from dataclasses import replace

from ordinal_mms.verification.proofs.library import sums
from ordinal_mms.verification.proofs.library.maximin import (
    best_partition,
    share_is_attained,
    share_is_maximal,
    worst_bundles,
)
from ordinal_mms.verification.proofs.paper import scaling
from ordinal_mms.verification.proofs.paper.scaling import Alice, is_normalised, is_numbered
from ordinal_mms.verification.proofs.vocabulary import (
    And,
    Bool,
    If,
    Int,
    Real,
    Reals,
    Statement,
    Subset,
    Term,
    bundle,
    bundle_values,
    definition,
    every,
    for_all,
    is_valuation,
    only,
    share,
    theorem,
    total,
    values_add,
    worth,
)


@theorem()
def bundle_at_most_scaled(m: Int, v: Reals, a: Real, u: Reals, goods: Subset) -> Statement:
    """If u is at least a times v on every good, it is so on every set."""
    scaled = only(goods, lambda g: a * v(g))
    return Statement(
        given=[every(m, lambda g: a * v(g) <= u(g))],
        then=[a * worth(m, v, goods) <= worth(m, u, goods)],
        because=lambda: [
            sums.sum_scaled(m, scaled, a, only(goods, v)),
            sums.sum_at_most(m, scaled, only(goods, u)),
        ],
    )


@theorem()
def share_at_most_scaled(m: Int, v: Reals, a: Real, u: Reals, ell: Int, d: Int) -> Statement:
    """If u is at least a times v on every good, so is its share."""
    p = best_partition(m, v, ell, d)
    worst = worst_bundles(m, u, ell, d, p)
    return Statement(
        given=[ell >= 1, ell <= d, a > 0, every(m, lambda g: a * v(g) <= u(g))],
        then=[a * share(m, v, ell, d) <= share(m, u, ell, d)],
        because=lambda: [
            # Take the best partition by v, and its ℓ worst bundles by u.
            share_is_attained(m, v, ell, d, worst),
            share_is_maximal(m, u, ell, d, p),
            # Each bundle, and so their union, is worth at least a times as much by u as by v.
            for_all(lambda j: bundle_at_most_scaled(m, v, a, u, bundle(p, j))),
            bundle_at_most_scaled(d, bundle_values(m, v, p), a, bundle_values(m, u, p), worst),
        ],
    )


@definition
def is_multiple(m: Int, u: Reals, a: Real, v: Reals) -> Bool:
    """Each good is worth a times as much by u as by v."""
    return every(m, lambda g: u(g) == a * v(g))


@theorem()
def dividing_undoes(a: Real, b: Real, x: Real, y: Real) -> Statement:
    """If a is positive and ab = 1, then b is positive, and by ≤ x just if y ≤ ax."""
    return Statement(
        given=[a > 0, a * b == 1],
        then=[b > 0, (b * y <= x) == (y <= a * x)],
        because=lambda: [sums.products_keep_order(b * y, x, a)],
    )


@theorem()
def share_of_multiple(m: Int, v: Reals, a: Real, u: Reals, ell: Int, d: Int) -> Statement:
    """Multiplying all values by a > 0 multiplies the share by a."""
    before = share(m, v, ell, d)
    after = share(m, u, ell, d)
    return Statement(
        given=[ell >= 1, ell <= d, a > 0, is_multiple(m, u, a, v)],
        then=[after == a * before],
        because=lambda: [
            # The share by u is at least a times that by v.
            share_at_most_scaled(m, v, a, u, ell, d),
            # And v is 1/a times u, which gives the converse.
            share_at_most_scaled(m, u, 1 / a, v, ell, d),
            for_all(lambda g: dividing_undoes(a, 1 / a, v(g), u(g))),
            dividing_undoes(a, 1 / a, before, after),
        ],
    )


@theorem("share/scale-invariant")
def share_scales(m: Int, v: Reals, a: Real, u: Reals, ell: Int, d: Int, goods: Subset) -> Statement:
    """Multiplying all values by a > 0 multiplies the share by a, and the same sets reach it."""
    before = share(m, v, ell, d)
    after = share(m, u, ell, d)
    return Statement(
        given=[ell >= 1, ell <= d, a > 0, is_multiple(m, u, a, v)],
        then=[after == a * before, (worth(m, u, goods) >= after) == (worth(m, v, goods) >= before)],
        because=lambda: [
            share_of_multiple(m, v, a, u, ell, d),
            sums.sum_scaled(m, only(goods, u), a, only(goods, v)),
            sums.products_keep_order(before, worth(m, v, goods), a),
        ],
    )


@theorem("scaling/share-is-ell", example={"m": 2, "v": [1, 2], "ell": 1, "d": 2})
def first_scaling(m: Int, v: Reals, u: Reals, ell: Int, d: Int) -> Statement:
    """Multiplying all values by ℓ over the share, if that is positive, makes the share ℓ."""
    before = share(m, v, ell, d)
    return Statement(
        given=[ell >= 1, ell <= d, before > 0, is_multiple(m, u, ell / before, v)],
        then=[share(m, u, ell, d) == ell],
        because=lambda: [share_of_multiple(m, v, ell / before, u, ell, d)],
    )


def _smaller(a: Term, b: Term) -> Term:
    """The minimum of two numbers."""
    return If(a < b, a, b)


@definition
def is_below(m: Int, u: Reals, v: Reals) -> Bool:
    """Each good is worth no more by u than by v, and at least 0."""
    return every(m, lambda g: And(u(g) >= 0, u(g) <= v(g)))


@definition
def lowered(v: Reals, excess: Real) -> Reals:
    """Take the excess from the goods one after another, each down to 0 at most."""
    return lambda i: v(i) - If(total(i, v) < excess, _smaller(excess - total(i, v), v(i)), 0)


@theorem()
def lowering_takes_the_excess(k: Int, v: Reals, excess: Real) -> Statement:
    """Lowering the goods takes the whole excess from their sum, or all that there is."""
    u = lowered(v, excess)
    taken = If(excess > 0, _smaller(excess, total(k, v)), 0)
    return Statement(
        given=[is_valuation(k, v)],
        then=[total(k, v) >= 0, total(k, u) == total(k, v) - taken],
        because=lambda earlier: [earlier(k=k - 1), values_add(k, v), values_add(k, u)],
        induction=k,
    )


@definition
def is_lowered(k: Int, v: Reals, c: Real, u: Reals) -> Bool:
    """u is what is left of a bundle's k values once its excess over c is taken in turn."""
    expected = lowered(v, total(k, v) - c)
    return And(is_valuation(k, v), c >= 0, every(k, lambda i: u(i) == expected(i)))


@theorem("scaling/levels-others")
def lowering_levels(k: Int, v: Reals, c: Real, u: Reals) -> Statement:
    """Lowering leaves a bundle worth c if it was worth more, and no value negative or higher."""
    return Statement(
        given=[is_lowered(k, v, c, u)],
        then=[total(k, u) == _smaller(total(k, v), c), is_below(k, u, v)],
        because=lambda: [
            # Lowering takes just the excess over c from the sum.
            lowering_takes_the_excess(k, v, total(k, v) - c),
            # What was taken before each good is not negative, so the good stays within its range.
            for_all(lambda i: sums.sum_bounds(i, v, 0)),
            sums.sum_equal(k, u, lowered(v, total(k, v) - c)),
        ],
    )


@theorem("scaling/keeps-smallest")
def lowering_spares(k: Int, v: Reals, c: Real, u: Reals) -> Statement:
    """Lowering changes no value in a bundle that is worth at most c."""
    return Statement(
        given=[is_lowered(k, v, c, u), total(k, v) <= c],
        then=[every(k, lambda i: u(i) == v(i))],
        because=lambda: [for_all(lambda i: sums.sum_bounds(i, v, 0))],
    )


@definition
def is_second_scaling(alice: Alice, u: Reals) -> Bool:
    """u lowers values so that each MMS bundle that was worth more than c is worth c."""
    after = bundle_values(alice.m, u, alice.p)
    levelled = every(alice.d, lambda j: after(j) == _smaller(alice.values(j), alice.c))
    return And(is_below(alice.m, u, alice.v), levelled)


@theorem("scaling/normal-form")
def second_scaling_normalises(alice: Alice, u: Reals) -> Statement:
    """After the second scaling the ℓ least bundles still total T, and none is worth over c."""
    after = replace(alice, v=u)
    return Statement(
        given=[is_numbered(alice), is_second_scaling(alice, u)],
        then=[is_normalised(after)],
        because=lambda: [sums.sum_equal(alice.ell, after.values, alice.values)],
    )


@theorem("scaling/keeps-share", example={"m": 3, "v": [2, 2, 3], "ell": 1, "d": 2, "T": 3})
def second_scaling_keeps_share(alice: Alice, u: Reals) -> Statement:
    """If the MMS bundles are an optimal partition, the second scaling keeps the share."""
    m = alice.m
    v = alice.v
    ell = alice.ell
    d = alice.d
    return Statement(
        given=[is_numbered(alice), is_second_scaling(alice, u), share(m, v, ell, d) == alice.T],
        then=[share(m, u, ell, d) == alice.T],
        because=lambda: [
            # The bundles are still numbered after the scaling.
            second_scaling_normalises(alice, u),
            # Lower values cannot raise the share,
            share_at_most_scaled(m, u, 1, v, ell, d),
            # and the same partition still secures T.
            scaling.any_partition_bounds_share(replace(alice, v=u)),
        ],
    )
