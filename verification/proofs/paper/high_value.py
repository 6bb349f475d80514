"""Section 4.7: high-value goods come first, lie in distinct MMS bundles, and are few."""

from ordinal_mms.spec import definitions, formulas
from ordinal_mms.verification.proofs.library import sets, sums
from ordinal_mms.verification.proofs.library.sets import without
from ordinal_mms.verification.proofs.library.sums import one
from ordinal_mms.verification.proofs.paper.scaling import Alice, is_normalised
from ordinal_mms.verification.proofs.vocabulary import (
    And,
    Implies,
    Int,
    Statement,
    Subset,
    Term,
    bundle,
    count,
    counts_add,
    definition,
    every,
    for_all,
    is_ordered,
    theorem,
    within,
)


@definition
def high(alice: Alice) -> Subset:
    """The high-value goods are those worth more than c/2."""
    return lambda g: formulas.high_value(alice.v(g), alice.c).holds()


@definition
def h(alice: Alice) -> Int:
    """The number of high-value goods."""
    return count(alice.m, high(alice))


@theorem()
def upper_set_is_a_prefix(m: Int, chosen: Subset) -> Statement:
    """A set that holds each good before any of its members is the first so many goods."""
    closed = every(m, lambda g: every(m, lambda j: Implies(And(g <= j, chosen(j)), chosen(g))))
    size = count(m, chosen)
    return Statement(
        given=[m >= 0, closed],
        then=[size >= 0, size <= m, every(m, lambda g: chosen(g) == (g < size))],
        because=lambda earlier: [
            earlier(m=m - 1),
            counts_add(m, chosen),
            sums.count_of_interval(m - 1, chosen, 0, m),
        ],
        induction=m,
    )


@theorem("high-value/prefix")
def high_goods_come_first(alice: Alice) -> Statement:
    """In an ordered valuation the high-value goods are the first h."""
    return Statement(
        given=[alice.m >= 0, is_ordered(alice.m, alice.v)],
        then=[h(alice) <= alice.m, every(alice.m, lambda g: high(alice)(g) == (g < h(alice)))],
        because=lambda: [upper_set_is_a_prefix(alice.m, high(alice))],
    )


@theorem()
def two_goods_of_a_bundle(alice: Alice, g: Int, j: Int) -> Statement:
    """Two goods of one MMS bundle are worth at most c together."""
    m = alice.m
    v = alice.v
    goods = bundle(alice.p, alice.p(j))
    return Statement(
        given=[is_normalised(alice), within(g, m), within(j, m), goods(g), g != j],
        then=[v(g) + v(j) <= alice.c],
        because=lambda: [
            sets.remove_good(m, v, goods, j),
            sets.remove_good(m, v, without(goods, j), g),
        ],
    )


@theorem("high-value/distinct-bundles")
def high_goods_lie_apart(alice: Alice) -> Statement:
    """No MMS bundle holds two high-value goods."""
    return Statement(
        given=[is_normalised(alice)],
        then=[sets.is_one_to_one(alice.m, alice.p, high(alice))],
        because=lambda: [for_all(lambda g: for_all(lambda j: two_goods_of_a_bundle(alice, g, j)))],
    )


def has_theorem_1_bundles(alice: Alice, n: Int) -> Term:
    """There are exactly ⌊(ℓ + ½)n⌋ MMS bundles."""
    return alice.d == definitions.theorem_1_out_of(n, alice.ell)


@theorem("high-value/count")
def high_value_count(alice: Alice, n: Int) -> Statement:
    """With d = ⌊(ℓ + ½)n⌋ there are at most d high-value goods, and so at most ℓn + n/2."""
    return Statement(
        given=[is_normalised(alice), has_theorem_1_bundles(alice, n)],
        then=[h(alice) <= alice.d, formulas.high_value_count(h(alice), n, alice.ell).holds()],
        because=lambda: [
            # Each of the d bundles holds at most one high-value good.
            high_goods_lie_apart(alice),
            # So by the pigeonhole principle there are at most d.
            sets.pigeonhole(alice.m, one, high(alice), alice.p, alice.d, one),
            sums.count_is_sum(alice.m, high(alice)),
            sums.sum_bounds(alice.d, one, 1),
        ],
    )
