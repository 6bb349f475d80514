"""Step 2 builds t ≥ s thrifty bundles, which pay for the s of Step 1. It is proved with gaps."""

from ordinal_mms.spec import formulas
from ordinal_mms.verification.proofs.library import sets, sums
from ordinal_mms.verification.proofs.library.sets import is_one_to_one, labelled_below
from ordinal_mms.verification.proofs.library.sums import both
from ordinal_mms.verification.proofs.ours import gaps
from ordinal_mms.verification.proofs.ours.gaps import gap, gaps_of
from ordinal_mms.verification.proofs.paper import cases, step_2, waste
from ordinal_mms.verification.proofs.paper.cases import FilledBags, were_filled
from ordinal_mms.verification.proofs.paper.groups import are_balanced, taken_from_a_group
from ordinal_mms.verification.proofs.paper.step_2 import (
    Step2,
    closed_its_bags,
    follows_step_1,
    ran_out,
)
from ordinal_mms.verification.proofs.vocabulary import (
    And,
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
    count,
    every,
    for_all,
    only,
    theorem,
    total,
    within,
    worth,
)


@theorem()
def distinct_picks(u: Int, pick: Labels, m: Int, v: Reals, best: Subset, c: Real) -> Statement:
    """u distinct goods, each among the best or worth at most c, are worth no more than the best."""
    picks = sums.interval(0, u)

    def picked(a: Int) -> Term:
        return v(pick(a))

    def above(g: Int) -> Term:
        return v(g) - c

    def is_allowed(a: Int) -> Term:
        return And(within(pick(a), m), Or(best(pick(a)), picked(a) <= c))

    return Statement(
        given=[
            c >= 0,
            u >= 0,
            u <= count(m, best),
            every(m, lambda g: Implies(best(g), v(g) >= c)),
            every(u, is_allowed),
            is_one_to_one(u, pick, picks),
        ],
        then=[total(u, picked) <= worth(m, v, best)],
        because=lambda: [
            # Measure values from c up. The picks are distinct, and only the best are above c.
            sets.pigeonhole(u, lambda a: above(pick(a)), picks, pick, m, only(best, above)),
            # Adding c back gives the picks uc,
            sums.sum_less_constant(u, only(picks, lambda a: above(pick(a))), picked, c),
            # and gives the best, who are at least u, no less.
            sums.sum_of_two(m, only(best, v), only(best, above), only(best, lambda _: c)),
            sums.worth_bounds(m, lambda _: c, best, c),
            sums.products_keep_order(u, count(m, best), c),
        ],
    )


@theorem(example=step_2.EXAMPLE)
def gaps_in_one_group(run: Step2, u: Int, i: Int) -> Statement:
    """In each group, the seeds of up to s bags have gaps that total at most those of P₊."""
    alice = run.alice
    G = bundle(run.groups.group, i)
    ours = both(run.tuples(u), G)
    theirs = both(run.supply.P_plus, G)
    border = gap(alice)(run.cut(i))
    seeded = both(G, labelled_below(run.seed, u))
    return Statement(
        given=[
            follows_step_1(run),
            u >= 0,
            u <= run.s,
            are_balanced(alice, run.groups, run.seed, u),
            within(i, alice.ell),
        ],
        then=[gaps_of(alice, ours) <= gaps_of(alice, theirs)],
        because=lambda: [
            # The seeds have at most u ≤ s goods of the group.
            taken_from_a_group(alice, run.groups, run.seed, u, i),
            sums.count_at_most(alice.m, ours, seeded),
            # They come before the cut and those of P₊ after it, so they have the smaller gaps.
            waste.good_at_most_c(alice, run.cut(i)),
            sets.outweighs(alice.m, gap(alice), ours, theirs, border),
            sums.products_keep_order(count(alice.m, ours), count(alice.m, theirs), border),
        ],
    )


@theorem("step-2/gap-order", example=step_2.EXAMPLE)
def gaps_of_tuples(run: Step2, u: Int) -> Statement:
    """The seeds of up to s bags of Step 2 have gaps that total at most those of P₊."""
    alice = run.alice
    group = run.groups.group
    compared = (run.tuples(u), run.supply.P_plus)

    def by_group(goods: Subset) -> Reals:
        return lambda i: gaps_of(alice, both(goods, bundle(group, i)))

    return Statement(
        given=[
            follows_step_1(run),
            u >= 0,
            u <= run.s,
            are_balanced(alice, run.groups, run.seed, u),
        ],
        then=[formulas.gaps_within(*(gaps_of(alice, goods) for goods in compared)).holds()],
        because=lambda: [
            # It holds in each group.
            for_all(lambda i: gaps_in_one_group(run, u, i)),
            # Add up both sides over the ℓ groups.
            sums.sum_at_most(alice.ell, *map(by_group, compared)),
            *(sets.regroup_within(alice.m, gap(alice), S, group, alice.ell) for S in compared),
        ],
    )


@theorem("step-2/gap-order", example=step_2.EXAMPLE)
def gaps_of_closing_sets(run: Step2, u: Int) -> Statement:
    """The closing sets of up to s bundles of Step 2 have gaps that total at most those of P₋."""
    alice = run.alice
    P_minus = run.supply.P_minus
    # The last good of G_ℓ divides the gaps of P₋ from those of all other owners.
    edge = alice.ell * run.groups.n - 1
    closing = run.closing(gap(alice))
    return Statement(
        given=[closed_its_bags(run), u >= 0, u <= run.s, u <= run.t],
        then=[formulas.gaps_within(total(u, closing), gaps_of(alice, P_minus)).holds()],
        because=lambda: [
            # The gap of the last top good is not negative.
            sums.products_keep_order(1, alice.ell, run.groups.n),
            waste.good_at_most_c(alice, edge),
            # Distinct goods close the bags, and each is in P₋ or has at most that gap.
            distinct_picks(u, run.last, alice.m, gap(alice), P_minus, gap(alice)(edge)),
        ],
    )


@theorem("step-2/count", example=step_2.EXAMPLE)
def enough_thrifty_bundles(run: Step2) -> Statement:
    """If the remainder sets run out, Step 2 has built at least as many bundles as Step 1."""
    alice = run.alice
    supply = run.supply
    parts = (supply.P, supply.P_plus, supply.P_minus)
    return Statement(
        given=[ran_out(run)],
        then=[formulas.step_2_count(run.t, run.s).holds()],
        because=lambda: [
            # By equation (4), the seeds and the closing sets have larger gaps than P₊ and P₋.
            gaps.equation_4_in_gaps(run),
            # But if t < s, the seeds are within P₊ and the closing sets within P₋.
            gaps_of_tuples(run, run.t + 1),
            gaps_of_closing_sets(run, run.t),
            sums.sum_of_two(alice.m, *(only(goods, gap(alice)) for goods in parts)),
        ],
    )


@theorem("step-2/waste-by-gaps", example=step_2.EXAMPLE)
def waste_by_gaps(run: Step2, u: Int) -> Statement:
    """Up to s bundles of Step 2 waste at most the gaps of P₋."""
    bound = gaps_of(run.alice, run.supply.P_minus)
    return Statement(
        given=[closed_its_bags(run), u >= 0, u <= run.s, u <= run.t],
        then=[formulas.waste_within(total(u, run.wasted), bound).holds()],
        because=lambda: [
            # Each bundle wastes at most the gap of the good whose set closed it,
            for_all(lambda a: gaps.waste_within_last_gap(run, a)),
            sums.sum_at_most(u, run.wasted, run.closing(gap(run.alice))),
            # and those gaps are within the gaps of P₋.
            gaps_of_closing_sets(run, u),
        ],
    )


@theorem("step-2/paired-waste", example=step_2.EXAMPLE)
def paired_waste(run: Step2, wasteful: Labels, closer: Labels) -> Statement:
    """If t ≥ s, the s bundles of Step 1 and the first s of Step 2 waste at most sc together.

    `wasteful` labels the bundles of Step 1, and `closer` lists their goods of P₋.
    """
    alice = run.alice
    s = run.s
    P_minus = run.supply.P_minus
    step_1 = FilledBags(wasteful, 0, s, closer)
    together = total(s, step_1.wastes(alice)) + total(s, run.wasted)
    return Statement(
        given=[
            closed_its_bags(run),
            formulas.step_2_count(run.t, s).holds(),
            were_filled(alice, step_1),
            every(s, lambda a: P_minus(closer(a))),
        ],
        then=[formulas.paired_waste(together, s, alice.c).holds()],
        because=lambda: [
            # The bundles of Step 1 waste at most the values of P₋.
            cases.waste_within_last_good(alice, step_1),
            sums.sum_at_most(s, step_1.wastes(alice), lambda a: alice.v(closer(a))),
            distinct_picks(s, closer, alice.m, alice.v, P_minus, 0),
            # Those of Step 2 waste at most the gaps of P₋.
            waste_by_gaps(run, s),
            # Each good's value and gap add up to c.
            sums.worth_from_constant(alice.m, gap(alice), alice.c, alice.v, P_minus),
        ],
    )
