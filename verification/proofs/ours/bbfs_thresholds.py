"""The BBFSs as thresholds: they exist, and by Lemma 4 they reach the share of Theorem 2."""

from ordinal_mms.spec.formulas_section_5 import theorem_2_out_of
from ordinal_mms.verification.proofs.library import maximin
from ordinal_mms.verification.proofs.ours import three_halves
from ordinal_mms.verification.proofs.ours.three_halves import is_her_bbfs
from ordinal_mms.verification.proofs.paper import bbfs, reduction
from ordinal_mms.verification.proofs.paper.agents import Agents
from ordinal_mms.verification.proofs.paper.reduction import (
    in_order,
    is_mms_allocation,
    serves,
    stands_for,
)
from ordinal_mms.verification.proofs.vocabulary import (
    Int,
    Labels,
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
