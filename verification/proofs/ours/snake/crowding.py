"""Large goods crowd one another out of bundles that are worth at most c.

Let good `small` be worth y > c/3, and let good `large`, before it, be worth more than c − y. Give
the goods up to `large` two places each, and the others up to `small` one. A bundle has two places.
"""

from ordinal_mms.verification.proofs.library import sums
from ordinal_mms.verification.proofs.vocabulary import (
    And,
    Bool,
    If,
    Implies,
    Int,
    Labels,
    Or,
    Real,
    Reals,
    Statement,
    Subset,
    Term,
    bundle,
    bundle_values,
    every,
    for_all,
    is_ordered,
    is_partition,
    is_valuation,
    only,
    opaque,
    real,
    theorem,
    total,
    unfold,
    values_add,
    within,
    worth,
)


def places(large: Int, small: Int) -> Reals:
    """How many places each good takes in its bundle."""
    return lambda g: real(If(g <= large, 2, If(g <= small, 1, 0)))


@opaque
def are_crowding(m: Int, v: Reals, c: Real, large: Int, small: Int) -> Bool:
    """The values are ordered, good `small` is above c/3, and with good `large` it exceeds c."""
    in_order = And(is_valuation(m, v), is_ordered(m, v), large >= 0, large <= small, small < m)
    return And(in_order, 3 * v(small) > c, v(large) + v(small) > c)


@theorem()
def value_by_places(m: Int, v: Reals, c: Real, large: Int, small: Int, g: Int) -> Statement:
    """A good with a place is worth at least y, and one with two places more than c − y."""
    crowding = are_crowding(m, v, c, large, small)
    y = v(small)
    return Statement(
        given=[crowding, within(g, m)],
        then=[
            And(v(g) >= 0, 3 * y > c, large <= small),
            Implies(g <= small, v(g) >= y),
            Implies(g <= large, v(g) + y > c),
        ],
        because=lambda: [unfold(crowding)],
    )


@theorem()
def three_places_exceed(
    m: Int, v: Reals, c: Real, large: Int, small: Int, S: Subset, k: Int
) -> Statement:
    """Goods that take one place are worth y, two places more than c − y, and more exceed c."""
    y = v(small)
    taken = worth(k, places(large, small), S)
    value = worth(k, v, S)
    return Statement(
        given=[are_crowding(m, v, c, large, small), k <= m],
        then=[
            Or(
                And(taken == 0, value >= 0),
                And(taken == 1, value >= y),
                And(taken == 2, value + y > c),
                value > c,
            )
        ],
        because=lambda earlier: [
            earlier(k=k - 1),
            values_add(k, only(S, places(large, small))),
            values_add(k, only(S, v)),
            value_by_places(m, v, c, large, small, k - 1),
        ],
        induction=k,
    )


@theorem()
def places_in_all(k: Int, large: Int, small: Int) -> Statement:
    """The goods up to `large` are counted twice, and the others up to `small` once."""

    def up_to(last: Int) -> Term:
        return If(k <= last, k, last + 1)

    return Statement(
        given=[k >= 0, large >= 0, large <= small],
        then=[total(k, places(large, small)) == up_to(large) + up_to(small)],
        because=lambda earlier: [earlier(k=k - 1), values_add(k, places(large, small))],
        induction=k,
    )


@theorem()
def large_goods_need_bundles(
    m: Int, v: Reals, p: Labels, d: Int, c: Real, large: Int, small: Int
) -> Statement:
    """If such goods fit into d bundles worth at most c each, they take at most 2d places."""
    taken = places(large, small)
    crowding = are_crowding(m, v, c, large, small)
    return Statement(
        given=[
            is_valuation(m, v),
            is_ordered(m, v),
            d >= 0,
            is_partition(m, p, d),
            every(d, lambda j: bundle_values(m, v, p)(j) <= c),
            And(large >= 0, large <= small, small < m),
            And(3 * v(small) > c, v(large) + v(small) > c),
        ],
        then=[(large + 1) + (small + 1) <= 2 * d],
        because=lambda: [
            # No bundle has more than two places taken.
            unfold(crowding),
            for_all(lambda j: three_places_exceed(m, v, c, large, small, bundle(p, j), m)),
            sums.sum_bounds(d, bundle_values(m, taken, p), 2),
            # And every good is in a bundle.
            sums.partition_keeps_total(m, taken, p, d),
            places_in_all(m, large, small),
        ],
    )
