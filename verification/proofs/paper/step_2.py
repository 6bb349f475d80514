"""Section 4.9, second half: equations (3) and (4), t ≥ s, and the paired waste bound."""

from dataclasses import dataclass

from ordinal_mms.spec import formulas
from ordinal_mms.verification.proofs.kernel.language import (
    And,
    Implies,
    Int,
    Labels,
    Reals,
    Subset,
    Term,
    count,
    every,
    total,
    within,
)
from ordinal_mms.verification.proofs.kernel.rules import Statement, for_all, theorem, values_add
from ordinal_mms.verification.proofs.library import sets, sums
from ordinal_mms.verification.proofs.library.definitions import bundle, is_ordered, only, worth
from ordinal_mms.verification.proofs.library.sets import labelled_below
from ordinal_mms.verification.proofs.library.sums import both
from ordinal_mms.verification.proofs.paper import cases, remainders, scaling, waste
from ordinal_mms.verification.proofs.paper.cases import Bags, Groups
from ordinal_mms.verification.proofs.paper.remainders import Supply, gap, gaps, r
from ordinal_mms.verification.proofs.paper.scaling import Alice


@dataclass(frozen=True)
class Step2:
    """Bag a starts from the ℓ-tuple that `seed` labels a, and `extra(a)` in goods of H₋.

    R′_j is poured into bag `poured(j)`. The first t bags became acceptable, each with its set
    R′_last(a). Before that, Step 1 took s goods of each group G_(l+1), from `cut(l)` on.
    """

    alice: Alice
    groups: Groups
    supply: Supply
    s: Int
    cut: Labels
    t: Int
    seed: Labels
    extra: Reals
    poured: Labels
    last: Labels

    @property
    def owners(self) -> Subset:
        return self.supply.owners(self.alice, self.groups)

    def tuple_of(self, a: Int) -> Subset:
        return both(self.groups.top(self.alice), bundle(self.seed, a))

    def tuples(self, bags: Int) -> Subset:
        return both(self.groups.top(self.alice), labelled_below(self.seed, bags))

    def filler(self, a: Int) -> Term:
        sets_in_bag = both(self.owners, bundle(self.poured, a))
        return worth(self.alice.m, self.supply.r_left(self.alice), sets_in_bag)

    def value(self, a: Int) -> Term:
        return self.alice.worth(self.tuple_of(a)) + self.extra(a) + self.filler(a)

    def wasted(self, a: Int) -> Term:
        return waste.waste(self.alice, self.value(a))

    def closing(self, f: Reals) -> Reals:
        return lambda a: f(self.last(a))

    def follows_step_1(self) -> list[Term]:
        alice, groups, supply = self.alice, self.groups, self.supply
        top, m = groups.top(alice), alice.m

        def is_placed(g: Int) -> Term:
            cut = self.cut(groups.group(g))
            return And(
                Implies(supply.P_plus(g), And(top(g), g >= cut)),
                Implies(supply.P_minus(g), g >= alice.ell * groups.n),
                Implies(And(top(g), self.seed(g) >= 0), g <= cut),
            )

        return [
            *supply.is_in_case_3(alice, groups),
            *(is_ordered(m, alice.v), *groups.hold_first_goods(alice)),
            *(groups.has_from_each(alice, supply.P_plus, self.s), every(m, is_placed)),
            count(m, supply.P_minus) == self.s,
            every(alice.ell, lambda i: within(self.cut(i), m)),
        ]

    def closed_its_bags(self) -> list[Term]:
        alice = self.alice

        def was_closed(a: Int) -> Term:
            j = self.last(a)
            before = self.value(a) - self.supply.r_left(alice)(j)
            short = formulas.unacceptable(before, alice.T).holds()
            return And(within(j, alice.m), self.owners(j), self.poured(j) == a, short)

        return [
            *self.follows_step_1(),
            *(self.t >= 0, every(self.t, was_closed)),
            self.groups.are_balanced(alice, self.seed, self.t),
        ]

    def ran_out(self) -> list[Term]:
        """Every set is poured, and bag t is still short."""
        alice, t = self.alice, self.t
        return [
            *self.closed_its_bags(),
            self.groups.has_from_each(alice, bundle(self.seed, t), 1),
            every(t + 1, lambda a: self.extra(a) >= 0),
            every(alice.m, lambda j: Implies(self.owners(j), within(self.poured(j), t + 1))),
            formulas.unacceptable(self.value(t), alice.T).holds(),
        ]


# Four agents. Step 1 builds one bundle, and its two remainder sets close two bags.
_RUN = {
    "m": 10,
    "d": 5,
    "ell": 1,
    "n": 4,
    "k": 0,
    "s": 1,
    "t": 2,
    "T": 10,
    "c": 10,
    "v": [6] * 5 + [4] * 5,
    "p": [0, 1, 2, 3, 4] * 2,
}


@theorem("step-2/waste", example=_RUN)
def waste_within_last_set(run: Step2, a: Int) -> Statement:
    alice, j = run.alice, run.last(a)
    return Statement(
        given=[*run.closed_its_bags(), within(a, run.t)],
        then=[
            formulas.waste_within(run.wasted(a), r(alice)(j)).holds(),
            formulas.waste_within(run.wasted(a), gap(alice)(j)).holds(),
            formulas.small_waste(run.wasted(a), alice.c).holds(),
        ],
        because=lambda: [
            remainders.remainder_set_is_low(alice, run.supply.gone, j),
            remainders.remainder_within_gap(alice, j),
        ],
    )


@theorem(example=_RUN)
def tuple_needs(run: Step2, a: Int) -> Statement:
    alice, goods = run.alice, run.tuple_of(a)
    needs = alice.T - alice.worth(goods)
    return Statement(
        given=[*run.follows_step_1(), run.groups.has_from_each(alice, bundle(run.seed, a), 1)],
        then=[
            needs == gaps(alice, goods) - alice.delta,
            needs <= remainders.remainders(alice, goods),
        ],
        because=lambda: [
            cases.tuple_size(alice, run.groups, bundle(run.seed, a)),
            remainders.tuple_needs_its_remainders(alice, goods),
        ],
    )


@theorem()
def sum_with_one_short(t: Int, filler: Reals, needs: Reals, closing: Reals) -> Statement:
    return Statement(
        given=[
            *(t >= 0, filler(t) < needs(t)),
            every(t, lambda a: filler(a) <= needs(a) + closing(a)),
        ],
        then=[total(t + 1, filler) < total(t + 1, needs) + total(t, closing)],
        because=lambda: [
            sums.sum_at_most_two(t, filler, needs, closing),
            values_add(t + 1, filler),
            values_add(t + 1, needs),
        ],
    )


@theorem("equation-3", "equation-3/gaps", example=_RUN)
def equation_3(run: Step2) -> Statement:
    alice, t, top = run.alice, run.t, run.groups.top(run.alice)
    value, tuples = run.supply.value(alice, run.groups), run.tuples(t + 1)
    by_r, by_gap = run.closing(r(alice)), run.closing(gap(alice))

    def tuple_gaps(a: Int) -> Term:
        return gaps(alice, run.tuple_of(a))

    def needs(a: Int) -> Term:
        return tuple_gaps(a) - alice.delta

    return Statement(
        given=run.ran_out(),
        then=[
            formulas.equation_3(
                value, remainders.remainders(alice, tuples), total(t, by_r)
            ).holds(),
            formulas.equation_3_in_gaps(
                value, gaps(alice, tuples), total(t, by_gap), t, alice.delta
            ).holds(),
        ],
        because=lambda: [
            for_all(lambda a: tuple_needs(run, a)),
            for_all(lambda a: waste_within_last_set(run, a)),
            sets.regroup_within(alice.m, run.supply.r_left(alice), run.owners, run.poured, t + 1),
            sum_with_one_short(t, run.filler, needs, by_gap),
            sum_with_one_short(
                t, run.filler, lambda a: remainders.remainders(alice, run.tuple_of(a)), by_r
            ),
            sums.sum_less_constant(t + 1, needs, tuple_gaps, alice.delta),
            *(sets.regroup_below(alice.m, f(alice), top, run.seed, t + 1) for f in (r, gap)),
        ],
    )


@theorem("equation-4", "equation-4/gaps", example=_RUN)
def equation_4(run: Step2) -> Statement:
    alice, t = run.alice, run.t

    def sides(f: Reals) -> tuple[Term, Term, Term]:
        tuples, P = (worth(alice.m, f, goods) for goods in (run.tuples(t + 1), run.supply.P))
        return tuples, total(t, run.closing(f)), P

    return Statement(
        given=run.ran_out(),
        then=[
            formulas.equation_4(*sides(r(alice))).holds(),
            formulas.equation_4_in_gaps(*sides(gap(alice))).holds(),
        ],
        because=lambda: [
            remainders.equation_2(alice, run.groups, run.supply),
            equation_3(run),
            scaling.signs(alice),
            sums.products_keep_order(0, t, alice.delta),
        ],
    )


@theorem(example=_RUN)
def gaps_in_one_group(run: Step2, u: Int, i: Int) -> Statement:
    alice, G = run.alice, bundle(run.groups.group, i)
    ours, theirs = both(run.tuples(u), G), both(run.supply.P_plus, G)
    border, seeded = gap(alice)(run.cut(i)), both(G, labelled_below(run.seed, u))
    return Statement(
        given=[
            *run.follows_step_1(),
            *(u >= 0, u <= run.s, run.groups.are_balanced(alice, run.seed, u)),
            within(i, alice.ell),
        ],
        then=[gaps(alice, ours) <= gaps(alice, theirs)],
        because=lambda: [
            cases.taken_from_a_group(alice, run.groups, run.seed, u, i),
            sums.count_at_most(alice.m, ours, seeded),
            waste.good_at_most_c(alice, run.cut(i)),
            sets.outweighs(alice.m, gap(alice), ours, theirs, border),
            sums.products_keep_order(count(alice.m, ours), count(alice.m, theirs), border),
        ],
    )


@theorem("step-2/gap-order", example=_RUN)
def gaps_of_tuples(run: Step2, u: Int) -> Statement:
    alice, group, compared = run.alice, run.groups.group, (run.tuples(u), run.supply.P_plus)

    def by_group(goods: Subset) -> Reals:
        return lambda i: gaps(alice, both(goods, bundle(group, i)))

    return Statement(
        given=[
            *run.follows_step_1(),
            *(u >= 0, u <= run.s, run.groups.are_balanced(alice, run.seed, u)),
        ],
        then=[formulas.gaps_within(*(gaps(alice, goods) for goods in compared)).holds()],
        because=lambda: [
            for_all(lambda i: gaps_in_one_group(run, u, i)),
            sums.sum_at_most(alice.ell, *map(by_group, compared)),
            *(sets.regroup_within(alice.m, gap(alice), S, group, alice.ell) for S in compared),
        ],
    )


@theorem("step-2/gap-order", example=_RUN)
def gaps_of_closing_sets(run: Step2, u: Int) -> Statement:
    """The last good of G_ℓ divides the gaps of P₋ from those of all other owners."""
    alice, P_minus = run.alice, run.supply.P_minus
    edge, closing = alice.ell * run.groups.n - 1, run.closing(gap(alice))
    return Statement(
        given=[*run.closed_its_bags(), u >= 0, u <= run.s, u <= run.t],
        then=[formulas.gaps_within(total(u, closing), gaps(alice, P_minus)).holds()],
        because=lambda: [
            sums.products_keep_order(1, alice.ell, run.groups.n),
            waste.good_at_most_c(alice, edge),
            sets.distinct_picks(u, run.last, alice.m, gap(alice), P_minus, gap(alice)(edge)),
        ],
    )


@theorem("step-2/count", example=_RUN)
def enough_thrifty_bundles(run: Step2) -> Statement:
    alice, supply = run.alice, run.supply
    parts = (supply.P, supply.P_plus, supply.P_minus)
    return Statement(
        given=run.ran_out(),
        then=[formulas.step_2_count(run.t, run.s).holds()],
        because=lambda: [
            equation_4(run),
            gaps_of_tuples(run, run.t + 1),
            gaps_of_closing_sets(run, run.t),
            sums.sum_of_two(alice.m, *(only(goods, gap(alice)) for goods in parts)),
        ],
    )


@theorem("step-2/waste-by-gaps", example=_RUN)
def waste_by_gaps(run: Step2, u: Int) -> Statement:
    bound = gaps(run.alice, run.supply.P_minus)
    return Statement(
        given=[*run.closed_its_bags(), u >= 0, u <= run.s, u <= run.t],
        then=[formulas.waste_within(total(u, run.wasted), bound).holds()],
        because=lambda: [
            for_all(lambda a: waste_within_last_set(run, a)),
            sums.sum_at_most(u, run.wasted, run.closing(gap(run.alice))),
            gaps_of_closing_sets(run, u),
        ],
    )


@theorem("step-2/paired-waste", example=_RUN)
def paired_waste(run: Step2, wasteful: Labels, closer: Labels) -> Statement:
    """`wasteful` labels the s bundles of Step 1, and `closer` lists their goods of P₋."""
    alice, s, P_minus = run.alice, run.s, run.supply.P_minus
    step_1 = Bags(wasteful, 0, s, closer)
    together = total(s, step_1.wastes(alice)) + total(s, run.wasted)
    return Statement(
        given=[
            *(*run.closed_its_bags(), formulas.step_2_count(run.t, s).holds()),
            *(*step_1.were_filled(alice), every(s, lambda a: P_minus(closer(a)))),
        ],
        then=[formulas.paired_waste(together, s, alice.c).holds()],
        because=lambda: [
            cases.waste_within_last_good(alice, step_1),
            sums.sum_at_most(s, step_1.wastes(alice), lambda a: alice.v(closer(a))),
            sets.distinct_picks(s, closer, alice.m, alice.v, P_minus, 0),
            waste_by_gaps(run, s),
            sums.worth_from_constant(alice.m, gap(alice), alice.c, alice.v, P_minus),
        ],
    )
