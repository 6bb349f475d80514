"""The headline theorems. Start here, and read each one's `given` and `then`.

The words that they use are defined in `definitions` and `paper/reduction`, and docs/proofs.md
prints them all. Each `because` is an outline of the proof, whose lemmas are in the folders beneath:
`paper` has the paper's arguments, `ours` has ours, and `library` has general mathematics.
"""

from ordinal_mms.spec.definitions import theorem_1_out_of
from ordinal_mms.spec.formulas_section_5 import theorem_2_out_of
from ordinal_mms.spec.formulas_snake import snake_out_of
from ordinal_mms.verification.proofs.library import maximin, sums
from ordinal_mms.verification.proofs.ours import (
    algorithm_2_lines,
    algorithm_2_rounds,
    bbfs_thresholds,
    filling,
    filling_loop,
    next_bag,
)
from ordinal_mms.verification.proofs.ours.algorithm_2_runs import (
    WHOLE_RUN,
    PlayedRounds,
    Preparation,
    Witnessed,
    are_played,
    are_prepared,
)
from ordinal_mms.verification.proofs.ours.bisection.trials import Bisections
from ordinal_mms.verification.proofs.ours.snake import allocation, counting, runs, safety, tight
from ordinal_mms.verification.proofs.paper import bbfs, picking, reduction
from ordinal_mms.verification.proofs.paper.agents import Agents, Division
from ordinal_mms.verification.proofs.paper.algorithm_3 import Bags, goes_on, is_run
from ordinal_mms.verification.proofs.paper.full_runs import holds_bags
from ordinal_mms.verification.proofs.paper.picking import Picks, are_picked
from ordinal_mms.verification.proofs.paper.reduction import (
    can_serve,
    has_mms_allocation,
    in_order,
    is_mms_allocation,
    shares_of,
)
from ordinal_mms.verification.proofs.vocabulary import (
    Int,
    Labels,
    Not,
    Or,
    Statement,
    Table,
    Term,
    bundle,
    choice,
    choose,
    every,
    for_all,
    instance,
    is_ordered,
    is_partition,
    is_valuation,
    outdoes,
    row,
    share,
    theorem,
    unfold,
    worth,
)


@theorem("theorem-1", argument="ours")
def theorem_1(n: Int, ell: Int, m: Int, v: Table) -> Statement:
    """Every instance has an allocation that gives each agent her ℓ-out-of-⌊(ℓ + ½)n⌋ share."""
    d = theorem_1_out_of(n, ell)
    M = m + ell * n
    task = Division(n, M, lambda i, j: in_order(m, row(v, i), M)(j), shares_of(m, v, ell, d), ell)
    return Statement(
        given=[n >= 1, ell >= 1, m >= 0, every(n, lambda i: is_valuation(m, row(v, i)))],
        then=[has_mms_allocation(n, m, v, ell, d)],
        because=lambda: [
            # Each agent has a share, which is her threshold.
            next_bag.room_for_closers(n, ell, d),
            for_all(lambda i: maximin.share_exists(m, row(v, i), ell, d)),
            # Ordering her values, with dummies added, keeps that share.
            for_all(lambda i: reduction.goods_can_be_ordered(m, row(v, i), M)),
            for_all(
                lambda i: reduction.ordering_keeps(
                    m, row(v, i), M, row(task.v, i), ell, d, task.T(i)
                )
            ),
            # Plain filling meets every threshold in the ordered instance.
            filling_loop.filling_starts(task),
            filling.filling_finishes(task, filling_loop.START),
            # The picking sequence meets them in real goods too.
            picking.ordered_instance_suffices(n, m, v, M, task.v, task.T),
            reduction.shares_as_thresholds(n, m, v, ell, d),
        ],
    )


@theorem("algorithm-2", argument="ours", example=WHOLE_RUN)
def algorithm_2(
    given: Witnessed, prepared: Preparation, run: PlayedRounds, picks: Picks
) -> Statement:
    """Every run of Algorithm 2 gives each agent the value of her ℓ least valuable bundles.

    A run scales and orders, plays Lone Divider with each divider's cases and steps, and picks.
    """
    n = given.n
    m = given.m
    last = run.before(run.rounds)

    def is_content(i: Int) -> Term:
        v = row(given.v, i)
        return outdoes(
            worth(m, v, bundle(picks.picker, i)), m, v, row(given.p, i), given.ell, given.d
        )

    return Statement(
        given=[
            n >= 1,
            are_prepared(given, prepared),
            are_played(given, prepared, run),
            every(n, last.served),
            are_picked(m, given.v, prepared.M, last.owner, picks),
        ],
        then=[is_partition(m, picks.picker, n), every(n, is_content)],
        because=lambda: [
            # Every turn gives a good cut, so the invariant of Lone Divider holds to the end.
            unfold(are_played(given, prepared, run)),
            algorithm_2_rounds.rounds_keep_invariant(given, prepared, run, run.rounds),
            # Then the picking sequence meets each scaled threshold in real goods,
            algorithm_2_lines.picks_reach_thresholds(given, prepared, last, picks),
            # and undoing the scaling gives the value of her own bundles.
            for_all(
                lambda i: algorithm_2_lines.threshold_outdoes_partition(
                    given, prepared, i, bundle(picks.picker, i)
                )
            ),
        ],
    )


@theorem("snake/theorem", argument="ours")
def snake_theorem(n: Int, ell: Int, m: Int, v: Table) -> Statement:
    """Every instance has an allocation that gives each her ℓ-out-of-(ℓn + ⌊(n + 1)/3⌋) share."""
    d = snake_out_of(n, ell)
    M = m + 2 * (ell * n)
    task = Division(n, M, lambda i, j: in_order(m, row(v, i), M)(j), shares_of(m, v, ell, d), ell)
    return Statement(
        given=[n >= 1, ell >= 1, m >= 0, every(n, lambda i: is_valuation(m, row(v, i)))],
        then=[has_mms_allocation(n, m, v, ell, d)],
        because=lambda: [
            # Order each agent's values, with dummies added. Then her share is a safe threshold.
            sums.products_keep_order(0, ell, n),
            for_all(lambda i: reduction.goods_can_be_ordered(m, row(v, i), M)),
            allocation.shares_are_all_safe(n, ell, m, v, M, task.v),
            # Snake filling meets safe thresholds in the ordered instance.
            allocation.safe_thresholds_can_be_met(task),
            # The picking sequence meets them in real goods too.
            picking.ordered_instance_suffices(n, m, v, M, task.v, task.T),
            counting.enough_bundles(n, ell, 1),
            reduction.shares_as_thresholds(n, m, v, ell, d),
        ],
    )


@theorem(
    "snake/tight",
    argument="ours",
    example={"n": 2, "ell": 1, "cut": [4, 4], "edge": [5, 4, 0], "first": [2, 2], "second": [0, 2]},
)
def snake_is_tight(n: Int, ell: Int, run: runs.SnakeRun) -> Statement:
    """With one bundle fewer, every run on the tight family leaves an agent unserved."""
    family = tight.tight_family(n, ell)
    T = share(family.m, family.v, ell, snake_out_of(n, ell) - 1)
    task = safety.copies(family, T)
    return Statement(
        given=[n >= 2, ell >= 1, runs.is_snake_run(task, run)],
        then=[
            is_valuation(family.m, family.v),
            is_ordered(family.m, family.v),
            Not(every(n, lambda i: runs.is_served(task, run, i))),
        ],
        because=lambda: [
            # A run that served all would show that share to be safe.
            sums.products_keep_order(0, ell, n),
            unfold(safety.serves_all(task, run)),
            safety.serving_run_shows_safety(family, T, run),
            tight.tight_share_is_not_safe(n, ell),
        ],
    )


@theorem("theorem-2", argument="paper", example=bbfs_thresholds.EXAMPLE)
def theorem_2(
    n: Int,
    m: Int,
    v: Table,
    M: Int,
    w: Table,
    searches: Bisections,
    run: Bags,
    holder: Labels,
    picks: Picks,
) -> Statement:
    """However Algorithm 3 runs on what bisection finds, each gets her 1-out-of-⌈3n/2⌉ share."""

    def found(i: Int) -> Term:
        return searches.of(i).found

    def hers(i: Int) -> tuple[Term, ...]:
        return m, row(v, i), M, row(w, i), n, searches.of(i)

    them = Agents(n, M, w, found)
    return Statement(
        given=[
            every(n, lambda i: bbfs_thresholds.has_searched(*hers(i))),
            is_run(them, run),
            run.b <= n,
            Or(run.b == n, Not(goes_on(them, run))),
            holds_bags(M, run, holder),
            are_picked(m, v, M, holder, picks),
        ],
        then=[is_mms_allocation(n, m, v, 1, theorem_2_out_of(n), picks.picker)],
        because=lambda: [
            # Each search has found the exact BBFS.
            for_all(lambda i: bbfs_thresholds.search_finds_her_bbfs(*hers(i))),
            # By Lemma 5 every agent gets that, and by Lemma 4 it is at least her share.
            bbfs_thresholds.exact_bbfs_suffices(n, m, v, M, w, found, run, holder, picks),
        ],
    )


@theorem("theorem-2", argument="paper")
def theorem_2_exists(n: Int, m: Int, v: Table) -> Statement:
    """Every instance has a 1-out-of-⌈3n/2⌉ MMS allocation."""
    M = m + n
    d = theorem_2_out_of(n)

    def w(i: Int, j: Int) -> Term:
        return in_order(m, row(v, i), M)(j)

    them = Agents(n, M, w, lambda i: bbfs.best_bag(M, in_order(m, row(v, i), M), n))
    served = can_serve(n, m, v, them.T)
    return Statement(
        given=[n >= 1, m >= 0, every(n, lambda i: is_valuation(m, row(v, i)))],
        then=[has_mms_allocation(n, m, v, 1, d)],
        because=lambda: [
            # Each agent has a BBFS.
            for_all(lambda i: bbfs_thresholds.ordering_has_bbfs(m, row(v, i), n)),
            bbfs_thresholds.bbfs_thresholds_fit(n, m, v, M, w, them.T),
            # Some run of Algorithm 3 gives it to her, and so does the picking sequence.
            bbfs.bbfs_fair_allocation_exists(them),
            picking.ordered_instance_suffices(n, m, v, M, w, them.T),
            # By Lemma 4 that allocation gives her the share.
            choice(served),
            bbfs_thresholds.bbfs_fair_is_mms_fair(n, m, v, M, w, them.T, choose(served)),
            instance(has_mms_allocation(n, m, v, 1, d), choose(served)),
        ],
    )
