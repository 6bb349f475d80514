"""The BBFSs as thresholds: they exist, and by Lemma 4 they reach the share of Theorem 2."""

from dataclasses import fields

from ordinal_mms.spec.formulas_section_5 import theorem_2_out_of
from ordinal_mms.verification.proofs.library import maximin
from ordinal_mms.verification.proofs.ours import three_halves
from ordinal_mms.verification.proofs.ours.bisection import exactness, trials
from ordinal_mms.verification.proofs.ours.bisection.trials import Bisection, is_bisection
from ordinal_mms.verification.proofs.ours.three_halves import is_her_bbfs
from ordinal_mms.verification.proofs.paper import bbfs, full_runs, picking, reduction
from ordinal_mms.verification.proofs.paper.agents import Agents
from ordinal_mms.verification.proofs.paper.algorithm_3 import Bags, goes_on, is_run
from ordinal_mms.verification.proofs.paper.full_runs import holds_bags
from ordinal_mms.verification.proofs.paper.picking import Picks, are_picked
from ordinal_mms.verification.proofs.paper.reduction import (
    in_order,
    is_mms_allocation,
    is_ordering,
    serves,
    stands_for,
)
from ordinal_mms.verification.proofs.vocabulary import (
    And,
    Bool,
    Int,
    Labels,
    Not,
    Or,
    Reals,
    Statement,
    Table,
    Term,
    bundle,
    choice,
    choose,
    definition,
    every,
    for_all,
    instance,
    is_valuation,
    row,
    theorem,
    worth,
)


def have_their_bbfs(n: Int, m: Int, v: Table, M: Int, w: Table, T: Reals) -> list[Term]:
    """There is an agent, w is the ordered instance, and T gives each agent's BBFS."""
    return [n >= 1, every(n, lambda i: is_her_bbfs(m, row(v, i), M, row(w, i), n, T(i)))]


@theorem(argument="paper")
def bbfs_thresholds_fit(n: Int, m: Int, v: Table, M: Int, w: Table, T: Reals) -> Statement:
    """The ordered instance stands for the real one, and its thresholds are its agents' BBFSs."""
    them = Agents(n, M, w, T)
    return Statement(
        given=have_their_bbfs(n, m, v, M, w, T),
        then=[
            m >= 0,
            m <= M,
            them.have_valuations(),
            bbfs.are_bbfs(them),
            every(n, lambda i: stands_for(m, row(v, i), M, row(w, i))),
        ],
        because=lambda: [
            instance(have_their_bbfs(n, m, v, M, w, T)[1], 0),
            for_all(lambda i: reduction.ordering_stands_for(m, row(v, i), M, row(w, i))),
        ],
    )


@theorem(argument="paper")
def bbfs_fair_is_mms_fair(
    n: Int, m: Int, v: Table, M: Int, w: Table, T: Reals, owner: Labels
) -> Statement:
    """An allocation that gives each agent her BBFS gives her the 1-out-of-⌈3n/2⌉ share."""
    d = theorem_2_out_of(n)
    served = serves(n, m, v, T, owner)
    i = choose(is_mms_allocation(n, m, v, 1, d, owner))
    return Statement(
        given=[*have_their_bbfs(n, m, v, M, w, T), served],
        then=[is_mms_allocation(n, m, v, 1, d, owner)],
        because=lambda: [
            # Suppose that agent i has less than her share. She has her BBFS,
            choice(is_mms_allocation(n, m, v, 1, d, owner)),
            instance(served, i),
            # which by Lemma 4 is at least that share.
            instance(have_their_bbfs(n, m, v, M, w, T)[1], i),
            three_halves.lemma_4(m, row(v, i), M, row(w, i), n, T(i)),
            maximin.share_is_the_bar(worth(m, row(v, i), bundle(owner, i)), m, row(v, i), 1, d),
        ],
    )


@theorem(argument="paper")
def ordering_has_bbfs(m: Int, v: Reals, n: Int) -> Statement:
    """Every valuation has an ordering, and that has a BBFS."""
    M = m + n
    w = in_order(m, v, m + n)
    return Statement(
        given=[n >= 1, m >= 0, is_valuation(m, v)],
        then=[is_her_bbfs(m, v, M, w, n, bbfs.best_bag(M, w, n))],
        because=lambda: [
            reduction.goods_can_be_ordered(m, v, M),
            reduction.ordering_stands_for(m, v, M, w),
            bbfs.best_bag_is_bbfs(M, w, n),
        ],
    )


@theorem(argument="paper")
def exact_bbfs_suffices(
    n: Int, m: Int, v: Table, M: Int, w: Table, T: Reals, run: Bags, holder: Labels, picks: Picks
) -> Statement:
    """However Algorithm 3 runs on the BBFSs, everyone ends with her 1-out-of-⌈3n/2⌉ share."""
    them = Agents(n, M, w, T)
    return Statement(
        given=[
            *have_their_bbfs(n, m, v, M, w, T)[1:],
            is_run(them, run),
            run.b <= n,
            Or(run.b == n, Not(goes_on(them, run))),
            holds_bags(M, run, holder),
            are_picked(m, v, M, holder, picks),
        ],
        then=[is_mms_allocation(n, m, v, 1, theorem_2_out_of(n), picks.picker)],
        because=lambda: [
            # It is enough that each agent gets her BBFS, by Lemma 4.
            bbfs_thresholds_fit(n, m, v, M, w, T),
            bbfs_fair_is_mms_fair(n, m, v, M, w, T, picks.picker),
            # By Lemma 5 the run does not stop early, so each gets it in ordered goods.
            bbfs.lemma_5(them, run),
            full_runs.full_run_serves(them, run, holder),
            # The picking sequence leaves nobody worse off.
            picking.picking_meets_thresholds(n, m, v, M, w, T, holder, picks),
        ],
    )


@definition
def has_searched(m: Int, v: Reals, M: Int, w: Reals, n: Int, search: Bisection) -> Bool:
    """v is ordered to w, with dummies to make n goods or more, and the bisection on w is over."""
    ordered = And(m >= 0, m <= M, n <= M, is_valuation(m, v), is_ordering(m, v, M, w))
    return And(ordered, is_bisection(M, w, n, search), search.is_over)


@theorem()
def search_finds_her_bbfs(
    m: Int, v: Reals, M: Int, w: Reals, n: Int, search: Bisection
) -> Statement:
    """The bisection on an agent's ordered values finds her BBFS."""
    return Statement(
        given=[n >= 1, has_searched(m, v, M, w, n, search)],
        then=[is_her_bbfs(m, v, M, w, n, search.found)],
        because=lambda: [
            reduction.ordering_stands_for(m, v, M, w),
            exactness.bisection_finds_bbfs(M, w, n, search),
        ],
    )


# Two agents alike, their searches, and a run that serves both.
EXAMPLE = {
    **bbfs.EXAMPLE,
    **{part.name: [trials.EXAMPLE[part.name]] * 2 for part in fields(Bisection)},
    "M": 3,
    "w": bbfs.EXAMPLE["v"],
    "b": 2,
}
