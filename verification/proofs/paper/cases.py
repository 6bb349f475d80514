"""Sections 4.7 and 4.8: high-value goods, the averaging in Cases 1 and 2, the counts in Case 3."""

from dataclasses import dataclass

from ordinal_mms.spec import definitions, formulas
from ordinal_mms.verification.proofs.kernel.language import (
    And,
    Implies,
    Int,
    Labels,
    Not,
    Reals,
    Subset,
    Term,
    count,
    every,
    within,
)
from ordinal_mms.verification.proofs.kernel.rules import Statement, counts_add, for_all, theorem
from ordinal_mms.verification.proofs.library import sets, sums
from ordinal_mms.verification.proofs.library.definitions import bundle, is_ordered
from ordinal_mms.verification.proofs.library.sets import labelled_below, outside, without
from ordinal_mms.verification.proofs.library.sums import both, interval, one
from ordinal_mms.verification.proofs.paper import scaling, waste
from ordinal_mms.verification.proofs.paper.scaling import Alice


def high(alice: Alice) -> Subset:
    return lambda g: formulas.high_value(alice.v(g), alice.c).holds()


def h(alice: Alice) -> Term:
    return count(alice.m, high(alice))


@dataclass(frozen=True)
class Bags:
    """Bundles k … k + t − 1 of q. The a-th of them was unacceptable before its good closer(a)."""

    q: Labels
    k: Int
    t: Int
    closer: Labels

    def wastes(self, alice: Alice) -> Reals:
        return waste.after(self.k, waste.wastes(alice, self.q))

    def were_filled(self, alice: Alice) -> list[Term]:
        def was_filled(a: Int) -> Term:
            goods, last = bundle(self.q, self.k + a), self.closer(a)
            before = waste.is_unacceptable(alice, without(goods, last))
            return And(within(last, alice.m), goods(last), before)

        return [self.t >= 0, every(self.t, was_filled)]


@dataclass(frozen=True)
class Groups:
    """group(g) is l for the goods of G_(l+1). Only the sizes of the groups matter."""

    n: Int
    group: Labels

    def top(self, alice: Alice) -> Subset:
        return labelled_below(self.group, alice.ell)

    def hold_first_goods(self, alice: Alice) -> list[Term]:
        first = every(alice.m, lambda g: self.top(alice)(g) == (g < alice.ell * self.n))
        return [self.n >= 1, alice.ell * self.n <= alice.m, first]

    def has_from_each(self, alice: Alice, goods: Subset, size: Int) -> Term:
        return every(
            alice.ell, lambda i: count(alice.m, both(goods, bundle(self.group, i))) == size
        )

    def are_balanced(self, alice: Alice, q: Labels, k: Int) -> Term:
        return every(k, lambda a: self.has_from_each(alice, bundle(q, a), 1))


@theorem()
def upper_set_is_a_prefix(m: Int, chosen: Subset) -> Statement:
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
    return Statement(
        given=[alice.m >= 0, is_ordered(alice.m, alice.v)],
        then=[h(alice) <= alice.m, every(alice.m, lambda g: high(alice)(g) == (g < h(alice)))],
        because=lambda: [upper_set_is_a_prefix(alice.m, high(alice))],
    )


@theorem()
def two_goods_of_a_bundle(alice: Alice, g: Int, j: Int) -> Statement:
    m, v, goods = alice.m, alice.v, bundle(alice.p, alice.p(j))
    return Statement(
        given=[*alice.is_normalised(), within(g, m), within(j, m), goods(g), g != j],
        then=[v(g) + v(j) <= alice.c],
        because=lambda: [
            sets.remove_good(m, v, goods, j),
            sets.remove_good(m, v, without(goods, j), g),
        ],
    )


@theorem("high-value/distinct-bundles")
def high_goods_lie_apart(alice: Alice) -> Statement:
    return Statement(
        given=alice.is_normalised(),
        then=[sets.is_one_to_one(alice.m, alice.p, high(alice))],
        because=lambda: [for_all(lambda g: for_all(lambda j: two_goods_of_a_bundle(alice, g, j)))],
    )


def has_theorem_1_bundles(alice: Alice, n: Int) -> Term:
    return alice.d == definitions.theorem_1_out_of(n, alice.ell)


@theorem("high-value/count")
def high_value_count(alice: Alice, n: Int) -> Statement:
    return Statement(
        given=[*alice.is_normalised(), has_theorem_1_bundles(alice, n)],
        then=[h(alice) <= alice.d, formulas.high_value_count(h(alice), n, alice.ell).holds()],
        because=lambda: [
            high_goods_lie_apart(alice),
            sets.pigeonhole(alice.m, one, high(alice), alice.p, alice.d, one),
            sums.count_is_sum(alice.m, high(alice)),
            sums.sum_bounds(alice.d, one, 1),
        ],
    )


@theorem("step-1/waste")
def waste_within_last_good(alice: Alice, bags: Bags) -> Statement:
    def is_within(a: Int) -> Term:
        return formulas.waste_within(bags.wastes(alice)(a), alice.v(bags.closer(a))).holds()

    return Statement(
        given=[*alice.is_normalised(), *bags.were_filled(alice)],
        then=[every(bags.t, is_within)],
        because=lambda: [
            for_all(
                lambda a: sets.remove_good(
                    alice.m, alice.v, bundle(bags.q, bags.k + a), bags.closer(a)
                )
            )
        ],
    )


def _all_small(alice: Alice, bags: Bags) -> Term:
    return every(bags.t, lambda a: formulas.small_waste(bags.wastes(alice)(a), alice.c).holds())


@theorem("step-3/waste")
def waste_of_low_filler(alice: Alice, bags: Bags) -> Statement:
    closed_low = every(bags.t, lambda a: Not(high(alice)(bags.closer(a))))
    return Statement(
        given=[*alice.is_normalised(), *bags.were_filled(alice), closed_low],
        then=[_all_small(alice, bags)],
        because=lambda: [waste_within_last_good(alice, bags)],
    )


@theorem("case-1/waste", "case-1/average-waste")
def case_1(alice: Alice, n: Int, bags: Bags) -> Statement:
    return Statement(
        given=[
            *alice.is_normalised(),
            is_ordered(alice.m, alice.v),
            formulas.case_1(h(alice), n, alice.ell).holds(),
            *bags.were_filled(alice),
            every(bags.t, lambda a: bags.closer(a) >= alice.ell * n),
        ],
        then=[_all_small(alice, bags), waste.is_affordable(alice, bags.t, bags.wastes(alice))],
        because=lambda: [
            scaling.signs(alice),
            high_goods_come_first(alice),
            waste_of_low_filler(alice, bags),
            sums.sum_bounds(bags.t, bags.wastes(alice), alice.c / 2),
            sums.products_keep_order(0, bags.t, alice.delta),
        ],
    )


@theorem("case-2/waste")
def waste_in_case_2(alice: Alice, bags: Bags) -> Statement:
    wasted = bags.wastes(alice)
    return Statement(
        given=[*alice.is_normalised(), *bags.were_filled(alice)],
        then=[every(bags.t, lambda a: formulas.waste_within(wasted(a), alice.c).holds())],
        because=lambda: [
            waste_within_last_good(alice, bags),
            for_all(lambda g: waste.good_at_most_c(alice, g)),
        ],
    )


@theorem("case-2/average-waste")
def average_in_case_2(alice: Alice, n: Int, bags: Bags) -> Statement:
    k_prime, t, wasted = bags.k, bags.t, waste.wastes(alice, bags.q)
    return Statement(
        given=[
            *alice.is_normalised(),
            *waste.end_step_0(alice, bags.q, k_prime),
            formulas.case_2(k_prime, n).holds(),
            *bags.were_filled(alice),
            k_prime + t <= n,
        ],
        then=[waste.is_affordable(alice, k_prime + t, wasted)],
        because=lambda: [
            scaling.signs(alice),
            waste.waste_of_step_0(alice, bags.q, k_prime),
            waste_in_case_2(alice, bags),
            sums.sum_bounds(t, bags.wastes(alice), alice.c),
            sums.sum_splits(k_prime, t, wasted),
            sums.products_keep_order(t, k_prime, alice.c),
            sums.products_keep_order(0, t, alice.delta),
        ],
    )


@theorem()
def tuple_size(alice: Alice, groups: Groups, goods: Subset) -> Statement:
    top = groups.top(alice)
    return Statement(
        given=[alice.ell >= 1, groups.has_from_each(alice, goods, 1)],
        then=[count(alice.m, both(top, goods)) == alice.ell],
        because=lambda: [
            sets.count_by_label(alice.m, goods, groups.group, alice.ell, 1),
            sets.count_commutes(alice.m, top, goods),
        ],
    )


@theorem()
def taken_from_a_group(alice: Alice, groups: Groups, q: Labels, k: Int, i: Int) -> Statement:
    G = bundle(groups.group, i)
    return Statement(
        given=[k >= 0, groups.are_balanced(alice, q, k), within(i, alice.ell)],
        then=[count(alice.m, both(G, labelled_below(q, k))) == k],
        because=lambda: [
            for_all(lambda a: sets.count_commutes(alice.m, G, bundle(q, a))),
            sets.count_by_label(alice.m, G, q, k, 1),
        ],
    )


@theorem("step-0/groups-left")
def left_in_a_group(alice: Alice, groups: Groups, q: Labels, k: Int, i: Int) -> Statement:
    G, gone = bundle(groups.group, i), labelled_below(q, k)
    return Statement(
        given=[
            *(k >= 0, groups.are_balanced(alice, q, k)),
            *(within(i, alice.ell), count(alice.m, G) == groups.n),
        ],
        then=[count(alice.m, both(G, outside(gone))) == groups.n - k],
        because=lambda: [
            taken_from_a_group(alice, groups, q, k, i),
            sums.count_of_two(alice.m, G, both(G, gone), both(G, outside(gone))),
        ],
    )


def is_case_3(alice: Alice, n: Int, k_prime: Int) -> list[Term]:
    return [
        *alice.is_normalised(),
        is_ordered(alice.m, alice.v),
        has_theorem_1_bundles(alice, n),
        Not(formulas.case_1(h(alice), n, alice.ell).holds()),
        Not(formulas.case_2(k_prime, n).holds()),
        k_prime >= 0,
    ]


@theorem(
    "case-3/count",
    example={"m": 8, "d": 4, "ell": 1, "n": 3, "k_prime": 1, "v": [6, 6, 6, 6, 4, 4, 4, 4]},
)
def high_values_left(alice: Alice, groups: Groups, q: Labels, k_prime: Int) -> Statement:
    m, top, gone = alice.m, groups.top(alice), labelled_below(q, k_prime)
    left = both(high(alice), outside(gone))
    return Statement(
        given=[
            *is_case_3(alice, groups.n, k_prime),
            *groups.hold_first_goods(alice),
            groups.are_balanced(alice, q, k_prime),
        ],
        then=[formulas.high_values_left(count(m, left), h(alice), alice.ell, k_prime).holds()],
        because=lambda: [
            high_goods_come_first(alice),
            for_all(lambda a: tuple_size(alice, groups, bundle(q, a))),
            sets.count_by_label(m, top, q, k_prime, alice.ell),
            sums.count_at_most(m, both(top, gone), both(high(alice), gone)),
            sums.count_of_two(m, high(alice), both(high(alice), gone), left),
        ],
    )


@theorem("case-3/h-minus", "step-1/tuples-suffice")
def size_of_h_minus(alice: Alice, n: Int, k_prime: Int, H_minus: Subset) -> Statement:
    m, later = alice.m, interval(alice.ell * n, h(alice))
    return Statement(
        given=[
            *is_case_3(alice, n, k_prime),
            every(m, lambda g: Implies(H_minus(g), And(high(alice)(g), g >= alice.ell * n))),
        ],
        then=[
            formulas.h_minus_count(count(m, H_minus), n).holds(),
            formulas.tuples_suffice(count(m, H_minus), n, k_prime).holds(),
        ],
        because=lambda: [
            high_goods_come_first(alice),
            high_value_count(alice, n),
            sums.count_at_most(m, H_minus, later),
            sums.count_of_interval(m, later, alice.ell * n, h(alice)),
        ],
    )
