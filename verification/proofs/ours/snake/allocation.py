"""Step 3: the bags of a run become an allocation of all the goods."""

from dataclasses import replace

from ordinal_mms.spec.formulas_snake import snake_out_of
from ordinal_mms.verification.proofs.library import sets
from ordinal_mms.verification.proofs.ours.snake import existence, runs, safety
from ordinal_mms.verification.proofs.ours.snake.runs import (
    SnakeRun,
    bag_in,
    columns_of,
    in_columns,
    is_served,
    is_snake_run,
    taker,
)
from ordinal_mms.verification.proofs.ours.snake.safety import is_safe
from ordinal_mms.verification.proofs.paper.agents import Division
from ordinal_mms.verification.proofs.paper.picking import (
    Picks,
    are_picked,
    picking_meets_thresholds,
)
from ordinal_mms.verification.proofs.paper.reduction import (
    can_serve,
    is_ordering,
    ordering_stands_for,
    serves,
    shares_of,
    stands_for,
)
from ordinal_mms.verification.proofs.vocabulary import (
    And,
    Bool,
    If,
    Implies,
    Int,
    Labels,
    Statement,
    Subset,
    Table,
    Term,
    bundle,
    choice,
    choose,
    every,
    for_all,
    instance,
    is_partition,
    is_valuation,
    opaque,
    row,
    some,
    theorem,
    unfold,
    within,
)


@opaque
def keeps_bags(task: Division, run: SnakeRun, holder: Labels) -> Bool:
    """Whoever took a bag holds its goods. The other goods may be held by anyone."""

    def is_kept(j: Int, g: Int) -> Term:
        taken = And(taker(task, run, j) != task.n, bag_in(task, run, j)(g))
        return Implies(taken, holder(g) == taker(task, run, j))

    return every(task.n, lambda j: every(task.m, lambda g: is_kept(j, g)))


@opaque
def are_all_safe(task: Division) -> Bool:
    """Each agent's values are not negative, and her threshold is safe."""
    return every(
        task.n,
        lambda i: And(
            is_valuation(task.m, row(task.v, i)), is_safe(columns_of(task, i), task.T(i))
        ),
    )


@theorem()
def holder_is_served(task: Division, run: SnakeRun, holder: Labels, i: Int) -> Statement:
    """An agent who is served holds goods that are worth her threshold."""
    served = is_served(task, run, i)
    bag = bag_in(task, run, choose(served))
    return Statement(
        given=[
            within(i, task.n),
            is_valuation(task.m, row(task.v, i)),
            served,
            keeps_bags(task, run, holder),
        ],
        then=[task.accepts(i, bundle(holder, i))],
        because=lambda: [
            choice(served),
            instance(keeps_bags(task, run, holder), choose(served)),
            sets.subset_is_worth_less(task.m, row(task.v, i), bag, bundle(holder, i)),
        ],
    )


@theorem()
def safe_thresholds_are_met(task: Division, run: SnakeRun, holder: Labels) -> Statement:
    """If all thresholds are safe, any run meets them all, however the leftovers are handed out."""
    met = serves(task.n, task.m, task.v, task.T, holder)
    i = choose(met)
    return Statement(
        given=[
            task.m >= 0,
            are_all_safe(task),
            is_snake_run(task, run),
            keeps_bags(task, run, holder),
        ],
        then=[met],
        because=lambda: [
            choice(met),
            instance(are_all_safe(task), i),
            safety.safe_threshold_is_met(task, run, i),
            holder_is_served(task, run, holder, i),
        ],
    )


def _in_taken_bag(task: Division, run: SnakeRun, g: Int) -> Subset:
    return lambda j: And(taker(task, run, j) != task.n, bag_in(task, run, j)(g))


@opaque
def holder_of(task: Division, run: SnakeRun, g: Int) -> Int:
    """The agent who took the bag with good g. The leftovers go to agent 0."""
    j = sets.member(task.n, _in_taken_bag(task, run, g))
    return If(some(task.n, _in_taken_bag(task, run, g)), taker(task, run, j), 0)


@theorem()
def good_has_its_holder(task: Division, run: SnakeRun, j: Int, g: Int) -> Statement:
    """Each good goes to an agent, and a good in a bag that was taken goes to the taker."""
    n = task.n
    in_bag = _in_taken_bag(task, run, g)
    found = sets.member(n, in_bag)
    holder = holder_of(task, run, g)
    return Statement(
        given=[n >= 1, is_snake_run(task, run)],
        then=[
            within(holder, n),
            Implies(And(within(j, n), in_bag(j)), holder == taker(task, run, j)),
        ],
        because=lambda: [
            unfold(holder),
            choice(some(n, in_bag)),
            instance(some(n, in_bag), j),
            runs.column_in_a_run(task, run, found),
            # The bag that was found is bag j.
            runs.snake_bags_are_disjoint(task, run, j, found, g),
            runs.snake_bags_are_disjoint(task, run, found, j, g),
        ],
    )


@theorem()
def bags_can_be_kept(task: Division, run: SnakeRun) -> Statement:
    """The bags of a run extend to an allocation of all the goods."""

    def holder(g: Int) -> Term:
        return holder_of(task, run, g)

    return Statement(
        given=[task.n >= 1, is_snake_run(task, run)],
        then=[is_partition(task.m, holder, task.n), keeps_bags(task, run, holder)],
        because=lambda: [
            unfold(keeps_bags(task, run, holder)),
            for_all(lambda g: good_has_its_holder(task, run, 0, g)),
            for_all(lambda j: for_all(lambda g: good_has_its_holder(task, run, j, g))),
        ],
    )


@theorem()
def safe_thresholds_can_be_met(task: Division) -> Statement:
    """If all thresholds are safe, some allocation meets them all."""
    run = existence.a_run(task)
    possible = can_serve(task.n, task.m, task.v, task.T)

    def holder(g: Int) -> Term:
        return holder_of(task, run, g)

    return Statement(
        given=[task.n >= 1, task.ell >= 1, task.m >= 0, are_all_safe(task)],
        then=[possible],
        because=lambda: [
            existence.a_run_is_a_run(task),
            bags_can_be_kept(task, run),
            safe_thresholds_are_met(task, run, holder),
            instance(possible, holder),
        ],
    )


def are_orderings(m: Int, v: Table, task: Division) -> Term:
    """Each agent's values in the task are her m real values, padded with zeros and ordered."""
    return every(task.n, lambda i: is_ordering(m, row(v, i), task.m, row(task.v, i)))


@theorem()
def shares_are_all_safe(n: Int, ell: Int, m: Int, v: Table, M: Int, w: Table) -> Statement:
    """The ordered instance stands for the real one, and in it every agent's share is safe."""
    task = Division(n, M, w, shares_of(m, v, ell, snake_out_of(n, ell)), ell)
    all_safe = are_all_safe(task)
    return Statement(
        given=[
            n >= 1,
            ell >= 1,
            And(m >= 0, m <= M, in_columns(task) <= M),
            every(n, lambda i: is_valuation(m, row(v, i))),
            are_orderings(m, v, task),
        ],
        then=[all_safe, every(n, lambda i: stands_for(m, row(v, i), M, row(w, i)))],
        because=lambda: [
            for_all(lambda i: ordering_stands_for(m, row(v, i), M, row(w, i))),
            choice(all_safe),
            ordering_stands_for(m, row(v, choose(all_safe)), M, row(w, choose(all_safe))),
            safety.share_is_safe(n, ell, m, row(v, choose(all_safe)), M, row(w, choose(all_safe))),
        ],
    )


@theorem(
    "snake/algorithm",
    argument="ours",
    example={
        **safety.EXAMPLE,
        "M": 5,
        "w": safety.EXAMPLE["v"],
        "holder": [0, 1, 1, 0, 1],
        "pick": [0, 1, 2, 3, 4],
        "picker": [0, 1, 1, 0, 1],
    },
)
def snake_meets_safe_thresholds(
    agents: Division, M: Int, w: Table, run: SnakeRun, holder: Labels, picks: Picks
) -> Statement:
    """After ordering, any run on safe thresholds, and picking, each agent has her threshold."""
    n = agents.n
    m = agents.m
    task = replace(agents, m=M, v=w)
    all_safe = are_all_safe(task)
    return Statement(
        given=[
            And(m >= 0, m <= M),
            agents.have_valuations(),
            are_orderings(m, agents.v, task),
            every(n, lambda i: is_safe(columns_of(task, i), task.T(i))),
            is_snake_run(task, run),
            keeps_bags(task, run, holder),
            are_picked(m, agents.v, M, holder, picks),
        ],
        then=[serves(n, m, agents.v, agents.T, picks.picker)],
        because=lambda: [
            # The run meets the thresholds in the ordered instance.
            for_all(lambda i: ordering_stands_for(m, row(agents.v, i), M, row(w, i))),
            unfold(all_safe),
            safe_thresholds_are_met(task, run, holder),
            # The picking sequence leaves nobody worse off.
            picking_meets_thresholds(n, m, agents.v, M, w, agents.T, holder, picks),
        ],
    )
