"""The parts of Algorithm 2, one at a time. `headlines.algorithm_2` joins them for whole runs."""

from dataclasses import replace

from ordinal_mms.spec.definitions import theorem_1_out_of
from ordinal_mms.verification.proofs.library import sums
from ordinal_mms.verification.proofs.library.permutations import is_permutation
from ordinal_mms.verification.proofs.ours import divider, next_bag
from ordinal_mms.verification.proofs.ours.closers import capped
from ordinal_mms.verification.proofs.ours.divider_progress import backed_is_reasonable
from ordinal_mms.verification.proofs.ours.next_bag import (
    is_backed,
    witness_of,
)
from ordinal_mms.verification.proofs.paper import (
    algorithm_1,
    divider_loop,
    picking,
    reduction,
    scaling,
)
from ordinal_mms.verification.proofs.paper.agents import Division
from ordinal_mms.verification.proofs.paper.cuts import is_reasonable
from ordinal_mms.verification.proofs.paper.divider_loop import Given, divider_loop_invariant
from ordinal_mms.verification.proofs.paper.picking import Picks, are_picked
from ordinal_mms.verification.proofs.paper.reduction import (
    can_serve,
    in_order,
    is_prepared,
    padded,
    serves,
    stands_for,
)
from ordinal_mms.verification.proofs.paper.scaling import Alice, is_normalised
from ordinal_mms.verification.proofs.vocabulary import (
    And,
    Implies,
    Int,
    Labels,
    Real,
    Reals,
    Statement,
    Table,
    Term,
    at_most_share,
    choice,
    choose,
    every,
    for_all,
    instance,
    is_ordered,
    is_partition,
    row,
    theorem,
    unfold,
)


@theorem()
def normalised_is_backed(alice: Alice) -> Statement:
    """After the second scaling, an agent's threshold is backed."""
    return Statement(
        given=[is_normalised(alice)],
        then=[is_backed(alice)],
        because=lambda: [
            # By the scaling, c ≥ 0, T ≤ ℓc, and the goods total T + (d − ℓ)c.
            unfold(is_backed(alice)),
            scaling.signs(alice),
            scaling.total_after_scaling(alice),
            # No bundle is worth more than c, so each counts in full.
            sums.sum_equal(alice.d, capped(alice.c, alice.values), alice.values),
            sums.partition_keeps_total(alice.m, alice.v, alice.p, alice.d),
        ],
    )


@theorem("algorithm-2", example={**divider.EXAMPLE, "M": 5})
def scaling_and_ordering_prepare(
    alice: Alice, true: Reals, M: Int, w: Reals, ranking: Labels, moved: Labels
) -> Statement:
    """Her trimmed and ordered values stand for her `true` ones, and back her threshold."""
    m = alice.m
    ordered = replace(alice, m=M, v=w, p=moved)

    def is_moved(j: Int) -> Term:
        kept = Implies(ranking(j) < m, moved(j) == alice.p(ranking(j)))
        return And(w(j) == padded(m, alice.v)(ranking(j)), kept)

    return Statement(
        given=[
            is_normalised(alice),
            every(m, lambda g: alice.v(g) <= true(g)),
            m <= M,
            is_permutation(M, ranking),
            is_partition(M, moved, alice.d),
            every(M, is_moved),
            is_ordered(M, w),
        ],
        then=[stands_for(m, true, M, w), is_normalised(ordered), is_backed(ordered)],
        because=lambda: [
            # The ranking shows that w stands for her true values.
            instance(stands_for(m, true, M, w), ranking),
            # Renumbering keeps the value of each MMS bundle,
            for_all(
                lambda j: reduction.order_keeps_bundles(
                    m, alice.v, M, w, ranking, alice.p, moved, j
                )
            ),
            # so she is still normalised, and her threshold is backed.
            sums.sum_equal(alice.ell, ordered.values, alice.values),
            normalised_is_backed(ordered),
        ],
    )


@theorem(
    "algorithm-2",
    example={**divider_loop.EXAMPLE, "served": {0, 1}, "real_goods": 2, "true": [[1, 1]] * 2},
)
def algorithm_2_ends_well(
    task: Division, state: Given, real_goods: Int, true: Table, picks: Picks
) -> Statement:
    """When Line 3 has served everyone, the picking sequence meets each threshold in real goods."""
    n = task.n
    M = task.m
    m = real_goods
    return Statement(
        given=[
            m >= 0,
            m <= M,
            every(n, lambda i: stands_for(m, row(true, i), M, row(task.v, i))),
            divider_loop_invariant(task, state),
            every(n, state.served),
            are_picked(m, true, M, state.owner, picks),
        ],
        then=[is_partition(m, picks.picker, n), serves(n, m, true, task.T, picks.picker)],
        because=lambda: [
            # The ordered goods are partitioned, and meet every threshold.
            divider_loop.divider_loop_ends_well(task, state),
            # Picking hands out all the real goods, and leaves nobody worse off.
            picking.picks_allocate_all(n, m, true, M, state.owner, picks),
            picking.picking_meets_thresholds(n, m, true, M, task.v, task.T, state.owner, picks),
        ],
    )


@theorem()
def prepared_is_reasonable(m: Int, v: Reals, n: Int, ell: Int, T: Real) -> Statement:
    """What a partition into ⌊(ℓ + ½)n⌋ secures is reasonable among balanced bundles."""
    d = theorem_1_out_of(n, ell)
    p = choose(at_most_share(T, m, v, ell, d))
    return Statement(
        given=[n >= 1, ell >= 1, m >= ell * n, is_prepared(m, v, ell, d, T)],
        then=[is_reasonable(m, v, n, ell, T)],
        because=lambda: [
            # Take a partition that secures T.
            unfold(is_prepared(m, v, ell, d, T)),
            choice(at_most_share(T, m, v, ell, d)),
            # It backs T,
            next_bag.room_for_closers(n, ell, d),
            next_bag.secured_is_backed(m, v, p, ell, d, T),
            # and a divider whose threshold is backed never sticks.
            backed_is_reasonable(witness_of(m, v, p, ell, d, T), n),
        ],
    )


@theorem("algorithm-2", example={**divider_loop.EXAMPLE, "ell": 1, "T": [0, 0]})
def balanced_cuts_suffice(task: Division) -> Statement:
    """Some allocation gives each agent what any partition of hers into ⌊(ℓ + ½)n⌋ secures.

    This is existence alone, by way of Lone Divider. It says nothing of any one run.
    """
    n = task.n
    m = task.m
    v = task.v
    T = task.T
    ell = task.ell
    d = theorem_1_out_of(n, ell)
    M = m + ell * n
    ordered = replace(task, m=M, v=lambda i, j: in_order(m, row(v, i), M)(j))
    return Statement(
        given=[
            n >= 1,
            ell >= 1,
            m >= 0,
            task.have_valuations(),
            every(n, lambda i: at_most_share(T(i), m, row(v, i), ell, d)),
        ],
        then=[can_serve(n, m, v, T)],
        because=lambda: [
            # Ordering the values keeps what each agent can secure.
            next_bag.room_for_closers(n, ell, d),
            for_all(lambda i: reduction.goods_can_be_ordered(m, row(v, i), M)),
            for_all(
                lambda i: reduction.ordering_keeps(m, row(v, i), M, row(ordered.v, i), ell, d, T(i))
            ),
            # So her threshold is reasonable, and Lone Divider meets it.
            for_all(lambda i: prepared_is_reasonable(M, row(ordered.v, i), n, ell, T(i))),
            algorithm_1.algorithm_1(ordered),
            # The picking sequence meets it in real goods too.
            picking.ordered_instance_suffices(n, m, v, M, ordered.v, T),
        ],
    )
