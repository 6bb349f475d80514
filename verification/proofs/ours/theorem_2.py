"""Theorem 2, from Lemmas 4 and 5 and the picking sequence."""

from ordinal_mms.spec.formulas_section_5 import theorem_2_out_of
from ordinal_mms.verification.proofs.library import maximin
from ordinal_mms.verification.proofs.ours import three_halves
from ordinal_mms.verification.proofs.ours.three_halves import is_her_bbfs
from ordinal_mms.verification.proofs.paper import bbfs, full_runs, picking, reduction
from ordinal_mms.verification.proofs.paper.agents import Agents
from ordinal_mms.verification.proofs.paper.algorithm_3 import Bags, goes_on, is_run
from ordinal_mms.verification.proofs.paper.full_runs import holds_bags
from ordinal_mms.verification.proofs.paper.picking import Picks, are_picked
from ordinal_mms.verification.proofs.paper.reduction import (
    can_serve,
    has_mms_allocation,
    in_order,
    is_mms_allocation,
    serves,
    stands_for,
)
from ordinal_mms.verification.proofs.vocabulary import (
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
    every,
    for_all,
    instance,
    is_valuation,
    row,
    theorem,
    worth,
)  # fmt: skip  # isort: skip


def _is_prepared(n: Int, m: Int, v: Table, M: Int, w: Table, T: Reals) -> list[Term]:
    """There is an agent, w is the ordered instance, and T gives each agent's BBFS."""
    return [n >= 1, every(n, lambda i: is_her_bbfs(m, row(v, i), M, row(w, i), n, T(i)))]


@theorem(argument="paper")
def bbfs_thresholds_fit(n: Int, m: Int, v: Table, M: Int, w: Table, T: Reals) -> Statement:
    """The ordered instance stands for the real one, and its thresholds are its agents' BBFSs."""
    them = Agents(n, M, w, T)
    return Statement(
        given=_is_prepared(n, m, v, M, w, T),
        then=[
            m >= 0,
            m <= M,
            them.have_valuations(),
            bbfs.are_bbfs(them),
            every(n, lambda i: stands_for(m, row(v, i), M, row(w, i))),
        ],
        because=lambda: [
            instance(_is_prepared(n, m, v, M, w, T)[1], 0),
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
        given=[*_is_prepared(n, m, v, M, w, T), served],
        then=[is_mms_allocation(n, m, v, 1, d, owner)],
        because=lambda: [
            # Suppose that agent i has less than her share. She has her BBFS,
            choice(is_mms_allocation(n, m, v, 1, d, owner)),
            instance(served, i),
            # which by Lemma 4 is at least that share.
            instance(_is_prepared(n, m, v, M, w, T)[1], i),
            three_halves.lemma_4(m, row(v, i), M, row(w, i), n, T(i)),
            maximin.share_is_the_bar(worth(m, row(v, i), bundle(owner, i)), m, row(v, i), 1, d),
        ],
    )


@theorem(
    "theorem-2", argument="paper", example={**bbfs.EXAMPLE, "M": 3, "w": bbfs.EXAMPLE["v"], "b": 2}
)
def theorem_2(
    n: Int, m: Int, v: Table, M: Int, w: Table, T: Reals, run: Bags, holder: Labels, picks: Picks
) -> Statement:
    """However Algorithm 3 runs on the BBFSs, everyone ends with her 1-out-of-⌈3n/2⌉ share."""
    them = Agents(n, M, w, T)
    return Statement(
        given=[
            *_is_prepared(n, m, v, M, w, T)[1:],
            is_run(them, run),
            run.b <= n,
            Or(run.b == n, Not(goes_on(them, run))),
            holds_bags(M, run, holder),
            are_picked(m, v, M, holder, picks),
        ],
        then=[is_mms_allocation(n, m, v, 1, theorem_2_out_of(n), picks.picker)],
        because=lambda: [
            bbfs_thresholds_fit(n, m, v, M, w, T),
            bbfs_fair_is_mms_fair(n, m, v, M, w, T, picks.picker),
            bbfs.lemma_5(them, run),
            full_runs.full_run_serves(them, run, holder),
            picking.picking_meets_thresholds(n, m, v, M, w, T, holder, picks),
        ],
    )


@theorem(argument="paper")
def ordering_has_bbfs(m: Int, v: Reals, n: Int) -> Statement:
    """Every valuation has an ordering, and that has a BBFS."""
    M, w = m + n, in_order(m, v, m + n)
    return Statement(
        given=[n >= 1, m >= 0, is_valuation(m, v)],
        then=[is_her_bbfs(m, v, M, w, n, bbfs.best_bag(M, w, n))],
        because=lambda: [
            reduction.goods_can_be_ordered(m, v, M),
            reduction.ordering_stands_for(m, v, M, w),
            bbfs.best_bag_is_bbfs(M, w, n),
        ],
    )


@theorem("theorem-2", argument="paper")
def theorem_2_exists(n: Int, m: Int, v: Table) -> Statement:
    """Every instance has a 1-out-of-⌈3n/2⌉ MMS allocation."""
    M, d = m + n, theorem_2_out_of(n)

    def w(i: Int, j: Int) -> Term:
        return in_order(m, row(v, i), M)(j)

    them = Agents(n, M, w, lambda i: bbfs.best_bag(M, in_order(m, row(v, i), M), n))
    served = can_serve(n, m, v, them.T)
    return Statement(
        given=[n >= 1, m >= 0, every(n, lambda i: is_valuation(m, row(v, i)))],
        then=[has_mms_allocation(n, m, v, 1, d)],
        because=lambda: [
            for_all(lambda i: ordering_has_bbfs(m, row(v, i), n)),
            bbfs_thresholds_fit(n, m, v, M, w, them.T),
            bbfs.bbfs_fair_allocation_exists(them),
            picking.ordered_instance_suffices(n, m, v, M, w, them.T),
            choice(served),
            bbfs_fair_is_mms_fair(n, m, v, M, w, them.T, choose(served)),
            instance(has_mms_allocation(n, m, v, 1, d), choose(served)),
        ],
    )
