"""Theorem 1, from the definitions: order the instance, fill bags plainly, and pick."""

from ordinal_mms.spec.definitions import theorem_1_out_of
from ordinal_mms.verification.proofs.library import maximin
from ordinal_mms.verification.proofs.ours import filling, filling_loop, next_bag
from ordinal_mms.verification.proofs.paper import picking, reduction
from ordinal_mms.verification.proofs.paper.agents import Division
from ordinal_mms.verification.proofs.paper.reduction import has_mms_allocation, in_order, shares_of
from ordinal_mms.verification.proofs.vocabulary import (
    Int,
    Statement,
    Table,
    every,
    for_all,
    is_valuation,
    row,
    theorem,
)  # fmt: skip  # isort: skip


@theorem("theorem-1")
def theorem_1(n: Int, ell: Int, m: Int, v: Table) -> Statement:
    """Every instance has an allocation that gives each agent her ℓ-out-of-⌊(ℓ + ½)n⌋ share."""
    d = theorem_1_out_of(n, ell)
    M = m + ell * n
    task = Division(n, M, lambda i, j: in_order(m, row(v, i), M)(j), shares_of(m, v, ell, d), ell)
    return Statement(
        given=[n >= 1, ell >= 1, m >= 0, every(n, lambda i: is_valuation(m, row(v, i)))],
        then=[has_mms_allocation(n, m, v, ell, d)],
        because=lambda: [
            next_bag.room_for_closers(n, ell, d),
            for_all(lambda i: maximin.share_exists(m, row(v, i), ell, d)),
            for_all(lambda i: reduction.goods_can_be_ordered(m, row(v, i), M)),
            for_all(
                lambda i: reduction.ordering_keeps(
                    m, row(v, i), M, row(task.v, i), ell, d, task.T(i)
                )
            ),
            filling_loop.filling_starts(task),
            filling.filling_finishes(task, filling_loop.START),
            picking.ordered_instance_suffices(n, m, v, M, task.v, task.T),
            reduction.shares_as_thresholds(n, m, v, ell, d),
        ],
    )
