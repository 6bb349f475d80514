"""Equations (2) to (4) again, with the gap ρ_j = c − v(g_j) in place of the remainder r_j.

For ℓ ≥ 2 a better good can have the larger remainder. It never has the larger gap.
"""

from ordinal_mms.spec import formulas
from ordinal_mms.verification.proofs.library import sets, sums
from ordinal_mms.verification.proofs.paper import remainders, scaling, step_2
from ordinal_mms.verification.proofs.paper.groups import Groups, grouped, has_from_each, tuple_size
from ordinal_mms.verification.proofs.paper.remainders import (
    Supply,
    are_high,
    is_supply,
    r,
    remainders_of,
    supplied,
)
from ordinal_mms.verification.proofs.paper.scaling import Alice, is_normalised
from ordinal_mms.verification.proofs.paper.step_2 import Step2, closed_its_bags, ran_out
from ordinal_mms.verification.proofs.vocabulary import (
    Int,
    Reals,
    Statement,
    Subset,
    Term,
    bundle,
    count,
    definition,
    for_all,
    theorem,
    total,
    within,
    worth,
)


@definition
def gap(alice: Alice) -> Reals:
    """How far each good falls short of c."""
    return lambda j: formulas.gap(alice.c, alice.v(j))


def gaps_of(alice: Alice, goods: Subset) -> Term:
    """The sum of the gaps ρ_j of these goods."""
    return worth(alice.m, gap(alice), goods)


@theorem("step-2/remainder-within-gap")
def remainder_within_gap(alice: Alice, j: Int) -> Statement:
    """A good and its remainder make up its MMS bundle, so the remainder is 0 to the gap."""
    return Statement(
        given=[is_normalised(alice), within(j, alice.m)],
        then=[
            r(alice)(j) + alice.v(j) == alice.values(alice.p(j)),
            r(alice)(j) >= 0,
            r(alice)(j) <= gap(alice)(j),
        ],
        because=lambda: [remainders.good_and_remainder(alice, j)],
    )


@theorem("step-2/remainder-within-gap")
def remainders_nearly_fill_gaps(alice: Alice, goods: Subset) -> Statement:
    """The remainders of any high-value goods fall short of their gaps by at most δ in all."""
    return Statement(
        given=[is_normalised(alice), are_high(alice, goods)],
        then=[remainders_of(alice, goods) >= gaps_of(alice, goods) - alice.delta],
        because=lambda: [
            remainders.bundles_of_high_goods(alice, goods),
            sums.worth_from_constant(alice.m, gap(alice), alice.c, alice.v, goods),
        ],
    )


@theorem("step-2/tuple-needs")
def tuple_needs_its_gaps(alice: Alice, goods: Subset) -> Statement:
    """Any ℓ goods fall short of T by exactly the sum of their gaps, less δ."""
    return Statement(
        given=[count(alice.m, goods) == alice.ell],
        then=[alice.T - alice.worth(goods) == gaps_of(alice, goods) - alice.delta],
        because=lambda: [sums.worth_from_constant(alice.m, gap(alice), alice.c, alice.v, goods)],
    )


@theorem("equation-2/gaps")
def equation_2_in_gaps(alice: Alice, groups: Groups, supply: Supply) -> Statement:
    """What is left of the remainder sets is worth at least the gaps of P₊ and P₋, less δ."""
    value = supplied(alice, groups, supply)
    P = supply.P
    return Statement(
        given=[is_supply(alice, groups, supply)],
        then=[formulas.equation_2_in_gaps(value, gaps_of(alice, P), alice.delta).holds()],
        because=lambda: [
            remainders.equation_2(alice, groups, supply),
            remainders_nearly_fill_gaps(alice, P),
        ],
    )


@theorem(example=step_2.EXAMPLE)
def waste_within_last_gap(run: Step2, a: Int) -> Statement:
    """A bundle of Step 2 wastes at most the gap of the good whose set closed it."""
    return Statement(
        given=[closed_its_bags(run), within(a, run.t)],
        then=[formulas.waste_within(run.wasted(a), gap(run.alice)(run.last(a))).holds()],
        because=lambda: [
            step_2.waste_within_last_set(run, a),
            remainder_within_gap(run.alice, run.last(a)),
        ],
    )


@theorem(example=step_2.EXAMPLE)
def seed_needs_its_gaps(run: Step2, a: Int) -> Statement:
    """The seed of a balanced bag is short of T by the sum of its gaps, less δ."""
    alice = run.alice
    goods = run.tuple_of(a)
    return Statement(
        given=[alice.ell >= 1, has_from_each(alice, run.groups, bundle(run.seed, a), 1)],
        then=[alice.T - alice.worth(goods) == gaps_of(alice, goods) - alice.delta],
        because=lambda: [
            tuple_size(alice, run.groups, bundle(run.seed, a)),
            tuple_needs_its_gaps(alice, goods),
        ],
    )


@theorem("equation-3/gaps", example=step_2.EXAMPLE)
def equation_3_in_gaps(run: Step2) -> Statement:
    """Sets that ran out were worth less than the gaps of the seeds and closers, less (t + 1)δ."""
    alice = run.alice
    t = run.t
    by_gap = run.closing(gap(run.alice))
    sides = run.supplied, gaps_of(alice, run.tuples(t + 1)), total(t, by_gap)

    def tuple_gaps(a: Int) -> Term:
        return gaps_of(alice, run.tuple_of(a))

    def needs(a: Int) -> Term:
        return tuple_gaps(a) - alice.delta

    return Statement(
        given=[ran_out(run)],
        then=[formulas.equation_3_in_gaps(*sides, t, alice.delta).holds()],
        because=lambda: [
            # Each seed needs its gaps less δ, and each closed bag wastes at most its last gap.
            for_all(lambda a: seed_needs_its_gaps(run, a)),
            for_all(lambda a: waste_within_last_gap(run, a)),
            # All the sets lie in the t + 1 bags, of which the last is still short.
            step_2.supply_is_poured(run),
            step_2.sum_with_one_short(t, run.filler, needs, by_gap),
            # Sum the needs of the seeds bag by bag.
            sums.sum_less_constant(t + 1, needs, tuple_gaps, alice.delta),
            sets.regroup_below(alice.m, gap(alice), grouped(alice, run.groups), run.seed, t + 1),
        ],
    )


@theorem("equation-4/gaps", example=step_2.EXAMPLE)
def equation_4_in_gaps(run: Step2) -> Statement:
    """If the sets ran out, t + 1 seeds and t closing sets have larger gaps than P₊ and P₋."""
    alice = run.alice
    return Statement(
        given=[ran_out(run)],
        then=[formulas.equation_4_in_gaps(*step_2.sides_of_equation_4(run, gap(alice))).holds()],
        because=lambda: [
            # Equations (2) and (3) bound the supply from both sides,
            equation_2_in_gaps(alice, run.groups, run.supply),
            equation_3_in_gaps(run),
            # and the tδ between them is not negative.
            scaling.signs(alice),
            sums.products_keep_order(0, run.t, alice.delta),
        ],
    )
