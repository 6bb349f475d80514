"""Section 4.9, first half: remainders and gaps, and the supply of equation (2)."""

from dataclasses import dataclass

from ordinal_mms.spec import formulas
from ordinal_mms.verification.proofs.kernel.language import (
    And,
    Implies,
    Int,
    Labels,
    Not,
    Or,
    Reals,
    Subset,
    Term,
    count,
    every,
    within,
)
from ordinal_mms.verification.proofs.kernel.rules import Statement, for_all, theorem
from ordinal_mms.verification.proofs.library import sets, sums
from ordinal_mms.verification.proofs.library.definitions import bundle, only, worth
from ordinal_mms.verification.proofs.library.sets import labelled_below, outside, without
from ordinal_mms.verification.proofs.library.sums import both
from ordinal_mms.verification.proofs.paper import cases, scaling, waste
from ordinal_mms.verification.proofs.paper.cases import Groups, high
from ordinal_mms.verification.proofs.paper.scaling import Alice


def remainder_set(alice: Alice, j: Int) -> Subset:
    return without(bundle(alice.p, alice.p(j)), j)


def r(alice: Alice) -> Reals:
    return lambda j: alice.worth(remainder_set(alice, j))


def r_among(alice: Alice, goods: Subset) -> Reals:
    return lambda j: alice.worth(both(remainder_set(alice, j), goods))


def gap(alice: Alice) -> Reals:
    return lambda j: formulas.gap(alice.c, alice.v(j))


def remainders(alice: Alice, goods: Subset) -> Term:
    return worth(alice.m, r(alice), goods)


def gaps(alice: Alice, goods: Subset) -> Term:
    return worth(alice.m, gap(alice), goods)


def are_high(alice: Alice, goods: Subset) -> Term:
    return every(alice.m, lambda g: Implies(goods(g), high(alice)(g)))


@dataclass(frozen=True)
class Supply:
    """The k bundles given away are labelled 0 … k − 1 by `taken`. Step 1 used P₊ and P₋."""

    taken: Labels
    k: Int
    P_plus: Subset
    P_minus: Subset

    @property
    def gone(self) -> Subset:
        return labelled_below(self.taken, self.k)

    @property
    def P(self) -> Subset:
        return lambda g: Or(self.P_plus(g), self.P_minus(g))

    def U(self, alice: Alice, groups: Groups) -> Subset:
        return both(groups.top(alice), self.gone)

    def owners(self, alice: Alice, groups: Groups) -> Subset:
        """The high-value goods whose remainder sets Step 2 uses."""
        return lambda g: Or(self.P(g), self.U(alice, groups)(g))

    def r_left(self, alice: Alice) -> Reals:
        """The value of R′_j."""
        return r_among(alice, outside(self.gone))

    def value(self, alice: Alice, groups: Groups) -> Term:
        return worth(alice.m, self.r_left(alice), self.owners(alice, groups))

    def is_in_case_3(self, alice: Alice, groups: Groups) -> list[Term]:
        return [
            *alice.is_normalised(),
            are_high(alice, groups.top(alice)),
            are_high(alice, self.P),
            every(alice.m, lambda g: Not(And(self.P(g), self.gone(g)))),
            groups.are_balanced(alice, self.taken, self.k),
            every(self.k, lambda a: waste.is_unacceptable(alice, bundle(self.taken, a))),
        ]


@theorem("step-2/remainder-within-gap")
def remainder_within_gap(alice: Alice, j: Int) -> Statement:
    return Statement(
        given=[*alice.is_normalised(), within(j, alice.m)],
        then=[
            r(alice)(j) + alice.v(j) == alice.values(alice.p(j)),
            r(alice)(j) >= 0,
            r(alice)(j) <= gap(alice)(j),
        ],
        because=lambda: [sets.remove_good(alice.m, alice.v, bundle(alice.p, alice.p(j)), j)],
    )


@theorem("step-2/remainder-within-gap")
def remainders_nearly_fill_gaps(alice: Alice, goods: Subset) -> Statement:
    """The goods lie in distinct MMS bundles, and all of those fall short of c by δ in all."""
    m, d = alice.m, alice.d

    def short(j: Int) -> Term:
        return gap(alice)(j) - r(alice)(j)

    def room(b: Int) -> Term:
        return alice.c - alice.values(b)

    return Statement(
        given=[*alice.is_normalised(), are_high(alice, goods)],
        then=[remainders(alice, goods) >= gaps(alice, goods) - alice.delta],
        because=lambda: [
            for_all(lambda j: remainder_within_gap(alice, j)),
            cases.high_goods_lie_apart(alice),
            sets.pigeonhole(m, short, goods, alice.p, d, room),
            sums.sum_of_two(m, only(goods, gap(alice)), only(goods, r(alice)), only(goods, short)),
            sums.sum_from_constant(d, room, alice.c, alice.values),
            sums.partition_keeps_total(m, alice.v, alice.p, d),
            scaling.total_after_scaling(alice),
        ],
    )


@theorem("step-2/tuple-needs")
def tuple_needs_its_remainders(alice: Alice, goods: Subset) -> Statement:
    return Statement(
        given=[*alice.is_normalised(), are_high(alice, goods), count(alice.m, goods) == alice.ell],
        then=[
            alice.T - alice.worth(goods) == gaps(alice, goods) - alice.delta,
            alice.T - alice.worth(goods) <= remainders(alice, goods),
        ],
        because=lambda: [
            remainders_nearly_fill_gaps(alice, goods),
            sums.worth_from_constant(alice.m, gap(alice), alice.c, alice.v, goods),
        ],
    )


@theorem("step-2/earlier-bundles")
def earlier_bundle_takes_little(alice: Alice, groups: Groups, goods: Subset) -> Statement:
    top, low = both(groups.top(alice), goods), both(outside(high(alice)), goods)
    m, v = alice.m, alice.v
    return Statement(
        given=[
            *alice.is_normalised(),
            are_high(alice, groups.top(alice)),
            groups.has_from_each(alice, goods, 1),
            waste.is_unacceptable(alice, goods),
        ],
        then=[alice.worth(low) < remainders(alice, top)],
        because=lambda: [
            cases.tuple_size(alice, groups, goods),
            tuple_needs_its_remainders(alice, top),
            sets.disjoint_subsets(m, v, goods, top, low),
        ],
    )


@theorem()
def earlier_bundles_take_little(alice: Alice, groups: Groups, supply: Supply) -> Statement:
    top, low = groups.top(alice), outside(high(alice))

    def took(a: Int) -> Term:
        return alice.worth(both(low, bundle(supply.taken, a)))

    def freed(a: Int) -> Term:
        return remainders(alice, both(top, bundle(supply.taken, a)))

    return Statement(
        given=supply.is_in_case_3(alice, groups),
        then=[alice.worth(both(low, supply.gone)) <= remainders(alice, supply.U(alice, groups))],
        because=lambda: [
            for_all(lambda a: earlier_bundle_takes_little(alice, groups, bundle(supply.taken, a))),
            sums.sum_at_most(supply.k, took, freed),
            sets.regroup_below(alice.m, alice.v, low, supply.taken, supply.k),
            sets.regroup_below(alice.m, r(alice), top, supply.taken, supply.k),
        ],
    )


@theorem()
def remainder_set_is_low(alice: Alice, gone: Subset, j: Int) -> Statement:
    """A remainder set splits into what is gone, which is low-value, and what is left."""
    m, v, R = alice.m, alice.v, remainder_set(alice, j)
    low_gone = both(both(outside(high(alice)), gone), bundle(alice.p, alice.p(j)))
    lost, left = r_among(alice, gone)(j), r_among(alice, outside(gone))(j)
    return Statement(
        given=[*alice.is_normalised(), within(j, m), high(alice)(j)],
        then=[r(alice)(j) == lost + left, lost >= 0, lost <= alice.worth(low_gone)],
        because=lambda: [
            cases.high_goods_lie_apart(alice),
            sets.subset_is_worth_less(m, v, both(R, gone), low_gone),
            sums.sum_of_two(m, only(R, v), only(both(R, gone), v), only(both(R, outside(gone)), v)),
        ],
    )


@theorem()
def remainders_lose_little(alice: Alice, gone: Subset, owners: Subset) -> Statement:
    m, v, p = alice.m, alice.v, alice.p
    lost, left = r_among(alice, gone), r_among(alice, outside(gone))
    low_gone = both(outside(high(alice)), gone)

    def part(b: Int) -> Subset:
        return both(low_gone, bundle(p, b))

    return Statement(
        given=[*alice.is_normalised(), are_high(alice, owners)],
        then=[worth(m, left, owners) >= remainders(alice, owners) - alice.worth(low_gone)],
        because=lambda: [
            cases.high_goods_lie_apart(alice),
            for_all(lambda j: remainder_set_is_low(alice, gone, j)),
            for_all(lambda b: sets.subset_is_worth_less(m, v, part(b), part(b))),
            sets.pigeonhole(m, lost, owners, p, alice.d, lambda b: alice.worth(part(b))),
            sets.regroup_within(m, v, low_gone, p, alice.d),
            sums.sum_of_two(m, only(owners, r(alice)), only(owners, lost), only(owners, left)),
        ],
    )


@theorem("equation-2", "equation-2/gaps")
def equation_2(alice: Alice, groups: Groups, supply: Supply) -> Statement:
    value, P = supply.value(alice, groups), supply.P
    owners, U = supply.owners(alice, groups), supply.U(alice, groups)
    return Statement(
        given=supply.is_in_case_3(alice, groups),
        then=[
            formulas.equation_2(value, remainders(alice, P)).holds(),
            formulas.equation_2_in_gaps(value, gaps(alice, P), alice.delta).holds(),
        ],
        because=lambda: [
            remainders_lose_little(alice, supply.gone, owners),
            earlier_bundles_take_little(alice, groups, supply),
            sums.sum_of_two(alice.m, *(only(goods, r(alice)) for goods in (owners, P, U))),
            remainders_nearly_fill_gaps(alice, P),
        ],
    )
