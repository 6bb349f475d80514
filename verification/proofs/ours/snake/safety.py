"""A threshold is *safe* for an agent if n copies of her, each with that threshold, are all served.

A safe threshold is met whatever the others do. Every lower one is safe, and so is her share.
"""

from collections.abc import Callable
from typing import Any

from ordinal_mms.spec.formulas_snake import snake_out_of
from ordinal_mms.verification.proofs.kernel.terms import cast, opened
from ordinal_mms.verification.proofs.library import maximin, permutations, sums
from ordinal_mms.verification.proofs.ours.snake import counting, existence, layouts, runs
from ordinal_mms.verification.proofs.ours.snake.columns import Columns
from ordinal_mms.verification.proofs.ours.snake.layouts import (
    Layout,
    Rival,
    covers,
    defeats,
    is_covered,
)
from ordinal_mms.verification.proofs.ours.snake.runs import (
    SnakeRun,
    columns_of,
    in_columns,
    is_served,
    is_snake_run,
    taker,
    untaken_bag,
)
from ordinal_mms.verification.proofs.paper import reduction
from ordinal_mms.verification.proofs.paper.agents import Division
from ordinal_mms.verification.proofs.vocabulary import (
    And,
    Bool,
    Fact,
    Int,
    Labels,
    Not,
    Real,
    Reals,
    Statement,
    Term,
    choice,
    choose,
    every,
    for_all,
    instance,
    is_partition,
    is_valuation,
    opaque,
    row,
    share,
    some_labelling,
    theorem,
    unfold,
    within,
)

# Two agents, in a run in which Step 1 cuts the first column and Step 2 fills the second.
EXAMPLE: dict[str, Any] = {
    "n": 2,
    "ell": 1,
    "m": 5,
    "v": [[6, 3, 2, 2, 1]] * 2,
    "T": [6, 6],
    "cut": [1, 4],
    "edge": [5, 5, 4],
    "first": [0, 2],
    "second": [2, 1],
}
_ONE_AGENT = {"n": 2, "ell": 1, "m": 5, "v": EXAMPLE["v"][0]}


def copies(columns: Columns, t: Real) -> Division:
    """n copies of one agent, each with the threshold t."""
    return Division(columns.n, columns.m, lambda _, g: columns.v(g), lambda _: t, columns.ell)


@opaque
def serves_all(task: Division, run: SnakeRun) -> Bool:
    """This is a run of snake filling, and every agent is served in it."""
    return And(is_snake_run(task, run), every(task.n, lambda i: is_served(task, run, i)))


def _some_run(task: Division, holds: Callable[[SnakeRun], Term]) -> Term:
    """It holds of some cuts, edges and takers. The ranges are those that every run keeps to."""
    n = task.n

    def with_layout(cut: Labels, edge: Labels) -> Term:
        return some_labelling(
            n,
            n + 1,
            lambda first: some_labelling(
                n, n + 1, lambda second: holds(SnakeRun(cut, edge, first, second))
            ),
        )

    return some_labelling(
        n,
        in_columns(task) + 1,
        lambda cut: some_labelling(n + 1, task.m + 1, lambda edge: with_layout(cut, edge)),
    )


def _all_can_be_served(task: Division) -> Term:
    return _some_run(task, lambda run: serves_all(task, run))


@opaque
def is_safe(columns: Columns, t: Real) -> Bool:
    """In some run, n copies of the agent, each with the threshold t, are all served."""
    return _all_can_be_served(copies(columns, t))


def _chosen_run(claim: Term) -> tuple[SnakeRun, list[Fact]]:
    """A run of which a claim made by `_some_run` is true, and the facts that say so."""
    parts = []
    facts = []
    for _ in range(4):
        parts.append(choose(claim))
        facts.append(choice(claim))
        claim = opened(claim.args[-1], parts[-1])
    return SnakeRun(*parts), facts


def _witnessed(claim: Term, run: SnakeRun) -> list[Fact]:
    """The facts by which this run, if it is in range, makes a claim of `_some_run` true."""
    facts = []
    for part in (run.cut, run.edge, run.first, run.second):
        facts.append(instance(claim, part))
        claim = opened(claim.args[-1], cast(claim.data[1], part))
    return facts


@theorem()
def run_is_in_range(task: Division, run: SnakeRun) -> Statement:
    """A run's cuts are at most 2ℓn, its edges at most m, and its takers at most n."""
    n = task.n
    return Statement(
        given=[n >= 1, task.m >= 0, is_snake_run(task, run)],
        then=[
            is_partition(n, run.cut, in_columns(task) + 1),
            is_partition(n + 1, run.edge, task.m + 1),
            is_partition(n, run.first, n + 1),
            is_partition(n, run.second, n + 1),
        ],
        because=lambda: [
            runs.column_in_a_run(task, run, 0),
            for_all(lambda j: runs.column_in_a_run(task, run, j)),
            for_all(lambda j: runs.pool_only_shrinks(task, run, 0, j)),
        ],
    )


@theorem("snake/algorithm", argument="ours", example=EXAMPLE)
def snake_has_a_run(task: Division) -> Statement:
    """Snake filling has a run, whatever the values and the thresholds are."""
    run = existence.a_run(task)
    has_run = _some_run(task, lambda run: is_snake_run(task, run))
    return Statement(
        given=[task.n >= 1, task.ell >= 1, task.m >= 0],
        then=[has_run],
        because=lambda: [
            existence.a_run_is_a_run(task),
            run_is_in_range(task, run),
            *_witnessed(has_run, run),
        ],
    )


@theorem()
def serving_run_shows_safety(columns: Columns, t: Real, run: SnakeRun) -> Statement:
    """A run that serves all her copies shows that her threshold is safe."""
    task = copies(columns, t)
    return Statement(
        given=[columns.n >= 1, columns.m >= 0, serves_all(task, run)],
        then=[is_safe(columns, t)],
        because=lambda: [
            unfold(serves_all(task, run)),
            run_is_in_range(task, run),
            unfold(is_safe(columns, t)),
            *_witnessed(_all_can_be_served(task), run),
        ],
    )


@theorem(example=EXAMPLE)
def served_all_takes_all(task: Division, run: SnakeRun, j: Int) -> Statement:
    """If every agent is served, then every bag is taken."""
    n = task.n

    def hers(i: Int) -> Term:
        return choose(is_served(task, run, i))

    return Statement(
        given=[serves_all(task, run), within(j, n)],
        then=[taker(task, run, j) != n],
        because=lambda: [
            # The n agents have n different bags, so bag j is one of them.
            unfold(serves_all(task, run)),
            for_all(lambda i: choice(is_served(task, run, i))),
            permutations.permutation_reaches(n, hers, j),
        ],
    )


@theorem()
def served_copies_cover(columns: Columns, t: Real, run: SnakeRun) -> Statement:
    """A run that serves all her copies covers her threshold."""
    task = copies(columns, t)
    all_covered = every(columns.n, lambda j: is_covered(columns, run, t, j))
    j = choose(all_covered)
    return Statement(
        given=[columns.n >= 1, columns.m >= 0, serves_all(task, run)],
        then=[covers(columns, run, t)],
        because=lambda: [
            unfold(serves_all(task, run)),
            unfold(covers(columns, run, t)),
            runs.column_in_a_run(task, run, 0),
            # Each bag is taken by a copy, who accepts it.
            choice(all_covered),
            served_all_takes_all(task, run, j),
            runs.taker_is_served(task, run, j),
            runs.run_is_well_cut(task, run, 0, j),
            unfold(is_covered(columns, run, t, j)),
        ],
    )


@theorem()
def safe_is_not_defeated(columns: Columns, t: Real, layout: Layout, short: Int) -> Statement:
    """No layout defeats a safe threshold."""
    run, is_chosen = _chosen_run(_all_can_be_served(copies(columns, t)))
    return Statement(
        given=[
            columns.n >= 1,
            columns.m >= 0,
            is_valuation(columns.m, columns.v),
            is_safe(columns, t),
        ],
        then=[Not(defeats(columns, layout, t, short))],
        because=lambda: [
            unfold(is_safe(columns, t)),
            *is_chosen,
            served_copies_cover(columns, t, run),
            layouts.covered_is_not_defeated(columns, layout, Rival(run.cut, run.edge), t, short),
        ],
    )


def _own_defeat(columns: Columns, t: Real) -> tuple[Layout, Term]:
    """A run of her copies, and a bag that it leaves over if they are not all served."""
    task = copies(columns, t)
    run = existence.a_run(task)
    return run, untaken_bag(task, run)


@theorem()
def unsafe_is_defeated(columns: Columns, t: Real) -> Statement:
    """A threshold that is not safe is defeated by a run of her copies."""
    task = copies(columns, t)
    run = existence.a_run(task)
    all_served = every(task.n, lambda i: is_served(task, run, i))
    return Statement(
        given=[columns.n >= 1, columns.ell >= 1, columns.m >= 0, Not(is_safe(columns, t))],
        then=[defeats(columns, run, t, untaken_bag(task, run))],
        because=lambda: [
            # There is a run, and it cannot serve all.
            existence.a_run_is_a_run(task),
            serving_run_shows_safety(columns, t, run),
            unfold(serves_all(task, run)),
            choice(all_served),
            runs.unserved_is_defeated(task, run, choose(all_served)),
        ],
    )


@theorem("snake/algorithm", argument="ours", example={**EXAMPLE, "i": 1})
def safe_threshold_is_met(task: Division, run: SnakeRun, i: Int) -> Statement:
    """In every run, an agent whose threshold is safe is served, whatever the others' are."""
    hers = columns_of(task, i)
    return Statement(
        given=[
            task.m >= 0,
            within(i, task.n),
            is_valuation(task.m, row(task.v, i)),
            is_snake_run(task, run),
            is_safe(hers, task.T(i)),
        ],
        then=[is_served(task, run, i)],
        because=lambda: [
            runs.unserved_is_defeated(task, run, i),
            safe_is_not_defeated(hers, task.T(i), run, untaken_bag(task, run)),
        ],
    )


@theorem("snake/algorithm", argument="ours", example={**_ONE_AGENT, "t": 6, "lower": 4})
def lower_threshold_is_safe(columns: Columns, t: Real, lower: Real) -> Statement:
    """Every threshold below a safe one is safe."""
    layout, short = _own_defeat(columns, lower)
    return Statement(
        given=[
            columns.n >= 1,
            columns.ell >= 1,
            columns.m >= 0,
            is_valuation(columns.m, columns.v),
            is_safe(columns, t),
            lower <= t,
        ],
        then=[is_safe(columns, lower)],
        because=lambda: [
            unsafe_is_defeated(columns, lower),
            layouts.higher_is_defeated(columns, layout, lower, t, short),
            safe_is_not_defeated(columns, t, layout, short),
        ],
    )


@theorem()
def secured_is_safe(columns: Columns, T: Real) -> Statement:
    """On ordered values, a threshold that ℓn + ⌊(n + 1)/3⌋ bundles secure is safe."""
    d = snake_out_of(columns.n, columns.ell)
    prepared = reduction.is_prepared(columns.m, columns.v, columns.ell, d, T)
    layout, short = _own_defeat(columns, T)
    return Statement(
        given=[*columns.are_full(), prepared],
        then=[is_safe(columns, T)],
        because=lambda: [
            unfold(prepared),
            sums.products_keep_order(0, columns.ell, columns.n),
            unsafe_is_defeated(columns, T),
            counting.secured_is_not_defeated(columns, T, layout, short),
        ],
    )


@theorem("snake/algorithm", argument="ours", example={**_ONE_AGENT, "M": 5, "w": _ONE_AGENT["v"]})
def share_is_safe(n: Int, ell: Int, m: Int, v: Reals, M: Int, w: Reals) -> Statement:
    """Once her values are ordered and padded, her ℓ-out-of-(ℓn + ⌊(n + 1)/3⌋) share is safe."""
    d = snake_out_of(n, ell)
    T = share(m, v, ell, d)
    columns = Columns(M, w, n, ell)
    return Statement(
        given=[
            *columns.are_full(),
            m >= 0,
            m <= M,
            is_valuation(m, v),
            reduction.is_ordering(m, v, M, w),
        ],
        then=[is_safe(columns, T)],
        because=lambda: [
            # Some partition secures her share, and still does after the ordering.
            counting.enough_bundles(n, ell, 1),
            maximin.share_exists(m, v, ell, d),
            reduction.ordering_keeps(m, v, M, w, ell, d, T),
            secured_is_safe(columns, T),
        ],
    )
