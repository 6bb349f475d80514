"""Section 4.9, first half: remainder sets, and the supply of equation (2)."""

from dataclasses import dataclass

from ordinal_mms.spec import formulas
from ordinal_mms.verification.proofs.library import sets, sums
from ordinal_mms.verification.proofs.library.sets import labelled_below, outside, without
from ordinal_mms.verification.proofs.library.sums import both
from ordinal_mms.verification.proofs.paper import scaling, waste
from ordinal_mms.verification.proofs.paper.groups import (
    Groups,
    are_balanced,
    grouped,
    has_from_each,
    tuple_size,
)
from ordinal_mms.verification.proofs.paper.high_value import high, high_goods_lie_apart
from ordinal_mms.verification.proofs.paper.scaling import Alice, is_normalised
from ordinal_mms.verification.proofs.vocabulary import (
    And,
    Bool,
    Implies,
    Int,
    Labels,
    Not,
    Or,
    Real,
    Reals,
    Statement,
    Subset,
    Term,
    bundle,
    count,
    definition,
    every,
    for_all,
    only,
    theorem,
    within,
    worth,
)


@definition
def remainder_set(alice: Alice, j: Int) -> Subset:
    """R_j is the MMS bundle of good j, without that good."""
    return without(bundle(alice.p, alice.p(j)), j)


@definition
def r(alice: Alice) -> Reals:
    """The remainder r_j is the value of R_j."""
    return lambda j: alice.worth(remainder_set(alice, j))


def r_among(alice: Alice, goods: Subset) -> Reals:
    """For each good j, the value of the part of R_j that lies among these goods."""
    return lambda j: alice.worth(both(remainder_set(alice, j), goods))


def remainders_of(alice: Alice, goods: Subset) -> Term:
    """The sum of the remainders r_j of these goods."""
    return worth(alice.m, r(alice), goods)


@definition
def are_high(alice: Alice, S: Subset) -> Bool:
    """All the goods of the set are high-value."""
    return every(alice.m, lambda g: Implies(S(g), high(alice)(g)))


@dataclass(frozen=True)
class Supply:
    """The k bundles given away are labelled 0 … k − 1 by `taken`. Step 1 used P₊ and P₋."""

    taken: Labels
    k: Int
    P_plus: Subset
    P_minus: Subset

    @property
    def gone(self) -> Subset:
        """The goods of the bundles that were given away."""
        return labelled_below(self.taken, self.k)

    @property
    def P(self) -> Subset:
        """The goods that Step 1 used: P₊ and P₋ together."""
        return lambda g: Or(self.P_plus(g), self.P_minus(g))

    def U(self, alice: Alice, groups: Groups) -> Subset:
        """The goods of the groups that were given away."""
        return both(grouped(alice, groups), self.gone)


@definition
def owners(alice: Alice, groups: Groups, supply: Supply) -> Subset:
    """The high-value goods whose remainder sets Step 2 uses."""
    return lambda g: Or(supply.P(g), supply.U(alice, groups)(g))


@definition
def r_left(alice: Alice, supply: Supply) -> Reals:
    """The value of R′_j, which is what the bundles given away have left of R_j."""
    return r_among(alice, outside(supply.gone))


@definition
def supplied(alice: Alice, groups: Groups, supply: Supply) -> Real:
    """The value of all the sets R′_j that Step 2 may use."""
    return worth(alice.m, r_left(alice, supply), owners(alice, groups, supply))


@definition
def is_supply(alice: Alice, groups: Groups, supply: Supply) -> Bool:
    """The groups and P are high-value. The bundles given away are balanced and unacceptable."""
    return And(
        is_normalised(alice),
        are_high(alice, grouped(alice, groups)),
        are_high(alice, supply.P),
        every(alice.m, lambda g: Not(And(supply.P(g), supply.gone(g)))),
        are_balanced(alice, groups, supply.taken, supply.k),
        every(supply.k, lambda a: waste.is_unacceptable(alice, bundle(supply.taken, a))),
    )


@theorem()
def good_and_remainder(alice: Alice, j: Int) -> Statement:
    """A good and its remainder, which is not negative, are worth as much as its MMS bundle."""
    return Statement(
        given=[is_normalised(alice), within(j, alice.m)],
        then=[r(alice)(j) + alice.v(j) == alice.values(alice.p(j)), r(alice)(j) >= 0],
        because=lambda: [sets.remove_good(alice.m, alice.v, bundle(alice.p, alice.p(j)), j)],
    )


@theorem()
def bundles_of_high_goods(alice: Alice, goods: Subset) -> Statement:
    """The MMS bundles of any high-value goods fall short of c each by at most δ in all."""
    m = alice.m
    d = alice.d
    c = alice.c

    def whole(j: Int) -> Term:
        return alice.v(j) + r(alice)(j)

    def short(j: Int) -> Term:
        return c - whole(j)

    def room(b: Int) -> Term:
        return c - alice.values(b)

    together = alice.worth(goods) + remainders_of(alice, goods)
    return Statement(
        given=[is_normalised(alice), are_high(alice, goods)],
        then=[together >= count(m, goods) * c - alice.delta],
        because=lambda: [
            # A good and its remainder make up its bundle, and these bundles are distinct.
            for_all(lambda j: good_and_remainder(alice, j)),
            high_goods_lie_apart(alice),
            # So they fall short of c by no more than all the d bundles do.
            sets.pigeonhole(m, short, goods, alice.p, d, room),
            # The first shortfall is c for each good, less the goods and their remainders.
            sums.sum_of_two(m, *(only(goods, f) for f in (whole, alice.v, r(alice)))),
            sums.worth_from_constant(m, short, c, whole, goods),
            # The second is dc less the value of all the goods, which is δ.
            sums.sum_from_constant(d, room, c, alice.values),
            sums.partition_keeps_total(m, alice.v, alice.p, d),
            scaling.total_after_scaling(alice),
        ],
    )


@theorem("step-2/tuple-needs")
def tuple_needs_its_remainders(alice: Alice, goods: Subset) -> Statement:
    """ℓ high-value goods fall short of T by at most the sum of their remainders."""
    return Statement(
        given=[is_normalised(alice), are_high(alice, goods), count(alice.m, goods) == alice.ell],
        then=[alice.T - alice.worth(goods) <= remainders_of(alice, goods)],
        because=lambda: [bundles_of_high_goods(alice, goods)],
    )


@theorem("step-2/earlier-bundles")
def earlier_bundle_takes_little(alice: Alice, groups: Groups, goods: Subset) -> Statement:
    """A balanced, unacceptable bundle has less low value than its ℓ top goods have remainders."""
    top = both(grouped(alice, groups), goods)
    low = both(outside(high(alice)), goods)
    return Statement(
        given=[
            is_normalised(alice),
            are_high(alice, grouped(alice, groups)),
            has_from_each(alice, groups, goods, 1),
            waste.is_unacceptable(alice, goods),
        ],
        then=[alice.worth(low) < remainders_of(alice, top)],
        because=lambda: [
            # Its ℓ top goods are short of T by at most their remainders,
            tuple_size(alice, groups, goods),
            tuple_needs_its_remainders(alice, top),
            # and with its low-value goods they still do not reach T.
            sets.disjoint_subsets(alice.m, alice.v, goods, top, low),
        ],
    )


@theorem()
def earlier_bundles_take_little(alice: Alice, groups: Groups, supply: Supply) -> Statement:
    """The bundles given away have at most as much low value as their top goods have remainders."""
    top = grouped(alice, groups)
    low = outside(high(alice))

    def took(a: Int) -> Term:
        return alice.worth(both(low, bundle(supply.taken, a)))

    def freed(a: Int) -> Term:
        return remainders_of(alice, both(top, bundle(supply.taken, a)))

    return Statement(
        given=[is_supply(alice, groups, supply)],
        then=[alice.worth(both(low, supply.gone)) <= remainders_of(alice, supply.U(alice, groups))],
        because=lambda: [
            # It holds for each bundle.
            for_all(lambda a: earlier_bundle_takes_little(alice, groups, bundle(supply.taken, a))),
            # Add up both sides over the k bundles.
            sums.sum_at_most(supply.k, took, freed),
            sets.regroup_below(alice.m, alice.v, low, supply.taken, supply.k),
            sets.regroup_below(alice.m, r(alice), top, supply.taken, supply.k),
        ],
    )


@theorem()
def remainder_set_is_low(alice: Alice, gone: Subset, j: Int) -> Statement:
    """A remainder set splits into what is gone, which is low-value, and what is left."""
    m = alice.m
    v = alice.v
    R = remainder_set(alice, j)
    low_gone = both(both(outside(high(alice)), gone), bundle(alice.p, alice.p(j)))
    lost = r_among(alice, gone)(j)
    left = r_among(alice, outside(gone))(j)
    return Statement(
        given=[is_normalised(alice), within(j, m), high(alice)(j)],
        then=[r(alice)(j) == lost + left, lost >= 0, lost <= alice.worth(low_gone)],
        because=lambda: [
            high_goods_lie_apart(alice),
            sets.subset_is_worth_less(m, v, both(R, gone), low_gone),
            sums.sum_of_two(m, only(R, v), only(both(R, gone), v), only(both(R, outside(gone)), v)),
        ],
    )


@theorem()
def remainders_lose_little(alice: Alice, gone: Subset, goods: Subset) -> Statement:
    """The remainder sets of high-value goods lose at most the low-value goods that are gone."""
    m = alice.m
    v = alice.v
    p = alice.p
    lost = r_among(alice, gone)
    left = r_among(alice, outside(gone))
    low_gone = both(outside(high(alice)), gone)

    def part(b: Int) -> Subset:
        return both(low_gone, bundle(p, b))

    return Statement(
        given=[is_normalised(alice), are_high(alice, goods)],
        then=[worth(m, left, goods) >= remainders_of(alice, goods) - alice.worth(low_gone)],
        because=lambda: [
            # The remainder sets lie in distinct MMS bundles, and have only low-value goods.
            high_goods_lie_apart(alice),
            for_all(lambda j: remainder_set_is_low(alice, gone, j)),
            # So together they lose at most the low-value goods that are gone from all bundles.
            for_all(lambda b: sets.subset_is_worth_less(m, v, part(b), part(b))),
            sets.pigeonhole(m, lost, goods, p, alice.d, lambda b: alice.worth(part(b))),
            sets.regroup_within(m, v, low_gone, p, alice.d),
            # Each remainder is what is lost plus what is left.
            sums.sum_of_two(m, only(goods, r(alice)), only(goods, lost), only(goods, left)),
        ],
    )


@theorem("equation-2")
def equation_2(alice: Alice, groups: Groups, supply: Supply) -> Statement:
    """What is left of the remainder sets is worth at least the remainders of P₊ and P₋."""
    value = supplied(alice, groups, supply)
    P = supply.P
    whole = owners(alice, groups, supply)
    U = supply.U(alice, groups)
    return Statement(
        given=[is_supply(alice, groups, supply)],
        then=[formulas.equation_2(value, remainders_of(alice, P)).holds()],
        because=lambda: [
            # The sets of P and U have lost at most the low-value goods that are gone,
            remainders_lose_little(alice, supply.gone, whole),
            # which are worth no more than the remainders of U.
            earlier_bundles_take_little(alice, groups, supply),
            # That leaves the remainders of P.
            sums.sum_of_two(alice.m, *(only(goods, r(alice)) for goods in (whole, P, U))),
        ],
    )
