"""Sections 4.7 and 4.8: the waste of filled bags in Cases 1 and 2, and the counts in Case 3."""

from dataclasses import dataclass

from ordinal_mms.spec import formulas
from ordinal_mms.verification.proofs.library import sets, sums
from ordinal_mms.verification.proofs.library.sets import labelled_below, outside, without
from ordinal_mms.verification.proofs.library.sums import both, interval
from ordinal_mms.verification.proofs.paper import scaling, waste
from ordinal_mms.verification.proofs.paper.groups import (
    Groups,
    are_balanced,
    grouped,
    hold_first_goods,
    tuple_size,
)
from ordinal_mms.verification.proofs.paper.high_value import (
    h,
    has_theorem_1_bundles,
    high,
    high_goods_come_first,
    high_value_count,
)
from ordinal_mms.verification.proofs.paper.scaling import Alice, is_normalised
from ordinal_mms.verification.proofs.vocabulary import (
    And,
    Bool,
    Implies,
    Int,
    Labels,
    Not,
    Reals,
    Statement,
    Subset,
    Term,
    bundle,
    count,
    definition,
    every,
    for_all,
    is_ordered,
    theorem,
    within,
)


@dataclass(frozen=True)
class FilledBags:
    """The bags that a divider filled: bundles k … k + t − 1 of q.

    The last good to be put in the a-th of them was `closer(a)`.
    """

    q: Labels
    k: Int
    t: Int
    closer: Labels

    def wastes(self, alice: Alice) -> Reals:
        """The waste of each of these bags."""
        return waste.after(self.k, waste.wastes(alice, self.q))


@definition
def were_filled(alice: Alice, bags: FilledBags) -> Bool:
    """Each bag was unacceptable before its last good."""

    def was_filled(a: Int) -> Term:
        goods = bundle(bags.q, bags.k + a)
        last = bags.closer(a)
        before = waste.is_unacceptable(alice, without(goods, last))
        return And(within(last, alice.m), goods(last), before)

    return And(bags.t >= 0, every(bags.t, was_filled))


@theorem("step-1/waste")
def waste_within_last_good(alice: Alice, bags: FilledBags) -> Statement:
    """A bag that was unacceptable before its last good wastes at most the value of that good."""

    def is_within(a: Int) -> Term:
        return formulas.waste_within(bags.wastes(alice)(a), alice.v(bags.closer(a))).holds()

    return Statement(
        given=[is_normalised(alice), were_filled(alice, bags)],
        then=[every(bags.t, is_within)],
        because=lambda: [
            for_all(
                lambda a: sets.remove_good(
                    alice.m, alice.v, bundle(bags.q, bags.k + a), bags.closer(a)
                )
            )
        ],
    )


def _all_small(alice: Alice, bags: FilledBags) -> Term:
    """Each bag wastes at most c/2."""
    return every(bags.t, lambda a: formulas.small_waste(bags.wastes(alice)(a), alice.c).holds())


@theorem("step-3/waste")
def waste_of_low_filler(alice: Alice, bags: FilledBags) -> Statement:
    """A bag that was unacceptable before a last, low-value good wastes at most c/2."""
    closed_low = every(bags.t, lambda a: Not(high(alice)(bags.closer(a))))
    return Statement(
        given=[is_normalised(alice), were_filled(alice, bags), closed_low],
        then=[_all_small(alice, bags)],
        because=lambda: [waste_within_last_good(alice, bags)],
    )


@definition
def fills_in_case_1(alice: Alice, n: Int, bags: FilledBags) -> Bool:
    """h ≤ ℓn, and each bag was closed by a good outside the groups."""
    return And(
        is_normalised(alice),
        is_ordered(alice.m, alice.v),
        formulas.case_1(h(alice), n, alice.ell).holds(),
        were_filled(alice, bags),
        every(bags.t, lambda a: bags.closer(a) >= alice.ell * n),
    )


@theorem("case-1/waste")
def waste_in_case_1(alice: Alice, n: Int, bags: FilledBags) -> Statement:
    """In Case 1 each bag wastes at most c/2."""
    return Statement(
        given=[fills_in_case_1(alice, n, bags)],
        then=[_all_small(alice, bags)],
        because=lambda: [high_goods_come_first(alice), waste_of_low_filler(alice, bags)],
    )


@theorem("case-1/average-waste")
def average_in_case_1(alice: Alice, n: Int, bags: FilledBags) -> Statement:
    """In Case 1 the filled bags are affordable."""
    return Statement(
        given=[fills_in_case_1(alice, n, bags)],
        then=[waste.is_affordable(alice, bags.t, bags.wastes(alice))],
        because=lambda: [
            # Each of the t bags wastes at most c/2,
            scaling.signs(alice),
            waste_in_case_1(alice, n, bags),
            sums.sum_bounds(bags.t, bags.wastes(alice), alice.c / 2),
            # and δ is not negative.
            sums.products_keep_order(0, bags.t, alice.delta),
        ],
    )


@theorem("case-2/waste")
def waste_in_case_2(alice: Alice, bags: FilledBags) -> Statement:
    """A bag that was unacceptable before its last good wastes at most c."""
    wasted = bags.wastes(alice)
    return Statement(
        given=[is_normalised(alice), were_filled(alice, bags)],
        then=[every(bags.t, lambda a: formulas.waste_within(wasted(a), alice.c).holds())],
        because=lambda: [
            waste_within_last_good(alice, bags),
            for_all(lambda g: waste.good_at_most_c(alice, g)),
        ],
    )


@theorem("case-2/average-waste")
def average_in_case_2(alice: Alice, n: Int, bags: FilledBags) -> Statement:
    """If k′ ≥ n/2, the bundles of Step 0 and up to n − k′ filled bags are affordable together."""
    k_prime = bags.k
    t = bags.t
    wasted = waste.wastes(alice, bags.q)
    return Statement(
        given=[
            is_normalised(alice),
            waste.end_step_0(alice, bags.q, k_prime),
            formulas.case_2(k_prime, n).holds(),
            were_filled(alice, bags),
            k_prime + t <= n,
        ],
        then=[waste.is_affordable(alice, k_prime + t, wasted)],
        because=lambda: [
            # The k′ bundles of Step 0 waste at most δ each.
            scaling.signs(alice),
            waste.waste_of_step_0(alice, bags.q, k_prime),
            # The t filled bags waste at most c each.
            waste_in_case_2(alice, bags),
            sums.sum_bounds(t, bags.wastes(alice), alice.c),
            # As t ≤ k′, that is at most c/2 + δ on average.
            sums.sum_splits(k_prime, t, wasted),
            sums.products_keep_order(t, k_prime, alice.c),
            sums.products_keep_order(0, t, alice.delta),
        ],
    )


@definition
def is_case_3(alice: Alice, n: Int, k_prime: Int) -> Bool:
    """The valuation is scaled and ordered, h > ℓn and k′ < n/2."""
    return And(
        is_normalised(alice),
        is_ordered(alice.m, alice.v),
        has_theorem_1_bundles(alice, n),
        Not(formulas.case_1(h(alice), n, alice.ell).holds()),
        Not(formulas.case_2(k_prime, n).holds()),
        k_prime >= 0,
    )


@theorem(
    "case-3/count",
    example={"m": 8, "d": 4, "ell": 1, "n": 3, "k_prime": 1, "v": [6, 6, 6, 6, 4, 4, 4, 4]},
)
def high_values_left(alice: Alice, groups: Groups, q: Labels, k_prime: Int) -> Statement:
    """In Case 3, k′ balanced bundles leave at most h − ℓk′ high-value goods."""
    m = alice.m
    top = grouped(alice, groups)
    gone = labelled_below(q, k_prime)
    left = both(high(alice), outside(gone))
    return Statement(
        given=[
            is_case_3(alice, groups.n, k_prime),
            hold_first_goods(alice, groups),
            are_balanced(alice, groups, q, k_prime),
        ],
        then=[formulas.high_values_left(count(m, left), h(alice), alice.ell, k_prime).holds()],
        because=lambda: [
            # As h > ℓn, all the goods of the groups are high-value.
            high_goods_come_first(alice),
            # The k′ bundles took ℓk′ of those,
            for_all(lambda a: tuple_size(alice, groups, bundle(q, a))),
            sets.count_by_label(m, top, q, k_prime, alice.ell),
            # and so at least as many high-value goods.
            sums.count_at_most(m, both(top, gone), both(high(alice), gone)),
            sums.count_of_two(m, high(alice), both(high(alice), gone), left),
        ],
    )


def _lies_in_h_minus(alice: Alice, n: Int, S: Subset) -> Term:
    """S has only high-value goods from outside the groups."""
    return every(alice.m, lambda g: Implies(S(g), And(high(alice)(g), g >= alice.ell * n)))


@theorem("case-3/h-minus")
def size_of_h_minus(alice: Alice, n: Int, k_prime: Int, H_minus: Subset) -> Statement:
    """In Case 3 at most n/2 high-value goods lie outside the groups."""
    m = alice.m
    later = interval(alice.ell * n, h(alice))
    return Statement(
        given=[is_case_3(alice, n, k_prime), _lies_in_h_minus(alice, n, H_minus)],
        then=[formulas.h_minus_count(count(m, H_minus), n).holds()],
        because=lambda: [
            # The high-value goods are the first h, and h ≤ ℓn + n/2.
            high_goods_come_first(alice),
            high_value_count(alice, n),
            # H₋ lies between the first ℓn goods and the first h.
            sums.count_at_most(m, H_minus, later),
            sums.count_of_interval(m, later, alice.ell * n, h(alice)),
        ],
    )


@theorem("step-1/tuples-suffice")
def tuples_suffice(alice: Alice, n: Int, k_prime: Int, H_minus: Subset) -> Statement:
    """In Case 3 fewer than n − k′ high-value goods lie outside the groups."""
    return Statement(
        given=[is_case_3(alice, n, k_prime), _lies_in_h_minus(alice, n, H_minus)],
        then=[formulas.tuples_suffice(count(alice.m, H_minus), n, k_prime).holds()],
        because=lambda: [size_of_h_minus(alice, n, k_prime, H_minus)],
    )
