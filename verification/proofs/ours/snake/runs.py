"""What a run of snake filling is, and what it shows to one agent.

A run that leaves her waiting defeats her threshold. A run that serves her gives her a bag that she
accepts, and no good is in two bags.
"""

from dataclasses import dataclass

from ordinal_mms.verification.proofs.library import permutations, sets, sums
from ordinal_mms.verification.proofs.ours.snake.columns import Columns, column_of
from ordinal_mms.verification.proofs.ours.snake.layouts import (
    Layout,
    defeats,
    filled,
    is_sparing,
    is_well_cut,
)
from ordinal_mms.verification.proofs.paper.agents import Division
from ordinal_mms.verification.proofs.vocabulary import (
    And,
    Bool,
    Fact,
    If,
    Implies,
    Int,
    Labels,
    Not,
    Or,
    Statement,
    Subset,
    Term,
    choice,
    choose,
    every,
    for_all,
    instance,
    only,
    opaque,
    row,
    some,
    theorem,
    unfold,
    within,
)


@dataclass(frozen=True)
class SnakeRun(Layout):
    """A layout, and who takes bag j: agent `first(j)` in Step 1, or `second(j)` in Step 2.

    The agents are 0 … n − 1, and n stands for nobody.
    """

    first: Labels
    second: Labels


def columns_of(task: Division, i: Int) -> Columns:
    """The columns as agent i values them."""
    return Columns(task.m, row(task.v, i), task.n, task.ell)


def in_columns(task: Division) -> Term:
    """2ℓn, the number of goods in the columns."""
    return 2 * (task.ell * task.n)


def prefix(task: Division, j: Int, end: Int) -> Subset:
    """The goods of column j that come before good `end`."""
    return lambda g: And(column_of(task.n, task.ell, g) == j, g < end)


def bag_in(task: Division, run: SnakeRun, j: Int) -> Subset:
    """Bag j at the end of the run."""
    found: Subset = filled(task.n, task.ell, run.cut, j, run.edge(j + 1), run.edge(j))
    return found


def taker(task: Division, run: SnakeRun, j: Int) -> Term:
    """Who takes bag j, in either step."""
    return If(run.first(j) == task.n, run.second(j), run.first(j))


def none_of(takers: Labels, k: Int) -> Subset:
    """The agents who take none of the first k bags in a step."""
    return lambda i: every(k, lambda j: takers(j) != i)


def waiting_in_step_2(n: Int, first: Labels, second: Labels, k: Int) -> Subset:
    """The agents who still wait when Step 2 comes to column k."""
    return sums.both(none_of(first, n), none_of(second, k))


def all_refuse(task: Division, waiting: Subset, goods: Subset) -> Term:
    """No waiting agent accepts these goods."""
    return every(task.n, lambda i: Implies(waiting(i), Not(task.accepts(i, goods))))


def may_take(task: Division, waiting: Subset, goods: Subset, i: Int) -> Term:
    """Agent i waits, and accepts these goods."""
    return And(within(i, task.n), waiting(i), task.accepts(i, goods))


@opaque
def is_cut(task: Division, waiting: Subset, j: Int, end: Int, who: Int) -> Bool:
    """Step 1: column j goes at the shortest prefix that is accepted, or stays whole with nobody."""
    kept = prefix(task, j, end)
    return And(
        within(end, in_columns(task) + 1),
        Or(end == 0, all_refuse(task, waiting, prefix(task, j, end - 1))),
        If(
            who == task.n,
            And(end == in_columns(task), all_refuse(task, waiting, kept)),
            may_take(task, waiting, kept, who),
        ),
    )


@opaque
def is_filled(
    task: Division, waiting: Subset, cut: Labels, j: Int, high: Int, low: Int, who: Int
) -> Bool:
    """Step 2: column j draws on the pool from `high` down, until it is accepted or none is left."""
    bag = filled(task.n, task.ell, cut, j, low, high)
    before_last = filled(task.n, task.ell, cut, j, low + 1, high)
    return And(
        within(low, high + 1),
        Or(low == high, all_refuse(task, waiting, before_last)),
        If(
            who == task.n,
            And(low == 0, all_refuse(task, waiting, bag)),
            may_take(task, waiting, bag, who),
        ),
    )


def step_1_at(task: Division, cut: Labels, first: Labels, j: Int) -> Term:
    """Step 1 treats column j by its rule."""
    return is_cut(task, none_of(first, j), j, cut(j), first(j))


def step_2_at(task: Division, run: SnakeRun, j: Int) -> Term:
    """Step 2 fills column j by its rule if it is unfinished, and otherwise passes over it."""
    n = task.n
    high = run.edge(j)
    low = run.edge(j + 1)
    waiting = waiting_in_step_2(n, run.first, run.second, j)
    return If(
        run.first(j) == n,
        is_filled(task, waiting, run.cut, j, high, low, run.second(j)),
        And(low == high, run.second(j) == n),
    )


@opaque
def is_snake_run(task: Division, run: SnakeRun) -> Bool:
    """Both steps go through the columns in order. Any waiting agent who accepts may take a bag."""
    return And(
        every(task.n, lambda j: step_1_at(task, run.cut, run.first, j)),
        run.edge(0) == task.m,
        every(task.n, lambda j: step_2_at(task, run, j)),
    )


@opaque
def is_served(task: Division, run: SnakeRun, i: Int) -> Bool:
    """Agent i takes a bag, and it is worth at least her threshold."""
    return some(
        task.n, lambda j: And(taker(task, run, j) == i, task.accepts(i, bag_in(task, run, j)))
    )


def _both_steps(task: Division, run: SnakeRun, j: Int) -> list[Fact]:
    """What a run says of column j."""
    waiting = waiting_in_step_2(task.n, run.first, run.second, j)
    filling = is_filled(task, waiting, run.cut, j, run.edge(j), run.edge(j + 1), run.second(j))
    return [
        unfold(is_snake_run(task, run)),
        instance(every(task.n, lambda j: step_1_at(task, run.cut, run.first, j)), j),
        instance(every(task.n, lambda j: step_2_at(task, run, j)), j),
        unfold(step_1_at(task, run.cut, run.first, j)),
        unfold(filling),
    ]


@theorem()
def column_in_a_run(task: Division, run: SnakeRun, j: Int) -> Statement:
    """A bag has at most one taker, and draws on the pool only if Step 1 left its column whole."""
    n = task.n
    high = run.edge(j)
    low = run.edge(j + 1)
    return Statement(
        given=[is_snake_run(task, run), within(j, n)],
        then=[
            within(run.first(j), n + 1),
            within(run.second(j), n + 1),
            within(run.cut(j), in_columns(task) + 1),
            run.edge(0) == task.m,
            If(
                run.first(j) == n,
                And(run.cut(j) == in_columns(task), low >= 0, low <= high),
                And(low == high, run.second(j) == n),
            ),
        ],
        because=lambda: _both_steps(task, run, j),
    )


@theorem()
def pool_only_shrinks(task: Division, run: SnakeRun, j: Int, k: Int) -> Statement:
    """The pool's edge falls from one column to the next, and stays at or above 0."""
    return Statement(
        given=[is_snake_run(task, run), j >= 0, j <= k, k <= task.n],
        then=[run.edge(k) <= run.edge(j), Implies(run.edge(j) >= 0, run.edge(k) >= 0)],
        because=lambda earlier: [earlier(k=k - 1), column_in_a_run(task, run, k - 1)],
        induction=k - j,
    )


@theorem()
def run_is_well_cut(task: Division, run: SnakeRun, i: Int, j: Int) -> Statement:
    """The cuts and edges of a run are in range."""
    return Statement(
        given=[task.m >= 0, is_snake_run(task, run), within(j, task.n)],
        then=[is_well_cut(columns_of(task, i), run, j)],
        because=lambda: [column_in_a_run(task, run, j), pool_only_shrinks(task, run, 0, j)],
    )


@theorem()
def snake_bags_are_disjoint(task: Division, run: SnakeRun, j: Int, k: Int, g: Int) -> Statement:
    """No good is in two bags."""
    return Statement(
        given=[is_snake_run(task, run), j >= 0, j < k, k < task.n],
        then=[Not(And(bag_in(task, run, j)(g), bag_in(task, run, k)(g)))],
        because=lambda: [pool_only_shrinks(task, run, j + 1, k)],
    )


@theorem()
def taker_waited(task: Division, run: SnakeRun, j: Int) -> Statement:
    """Whoever takes a bag has taken none before."""
    n = task.n
    waiting = waiting_in_step_2(n, run.first, run.second, j)
    return Statement(
        given=[is_snake_run(task, run), within(j, n)],
        then=[
            Implies(run.first(j) != n, none_of(run.first, j)(run.first(j))),
            Implies(run.second(j) != n, waiting(run.second(j))),
        ],
        because=lambda: _both_steps(task, run, j),
    )


@theorem()
def takers_differ(task: Division, run: SnakeRun, j: Int, k: Int) -> Statement:
    """Nobody takes two bags."""
    n = task.n
    return Statement(
        given=[is_snake_run(task, run), within(j, n), within(k, n), j != k],
        then=[Or(taker(task, run, j) == n, taker(task, run, j) != taker(task, run, k))],
        because=lambda: [taker_waited(task, run, j), taker_waited(task, run, k)],
    )


@theorem()
def taker_is_served(task: Division, run: SnakeRun, j: Int) -> Statement:
    """Whoever takes a bag accepts it."""
    i = taker(task, run, j)
    v = row(task.v, i)
    bag = bag_in(task, run, j)
    return Statement(
        given=[is_snake_run(task, run), within(j, task.n), i != task.n],
        then=[within(i, task.n), task.accepts(i, bag), is_served(task, run, i)],
        because=lambda: [
            *_both_steps(task, run, j),
            # A bag of Step 1 is the prefix that was accepted.
            sums.sum_equal(task.m, only(bag, v), only(prefix(task, j, run.cut(j)), v)),
            instance(is_served(task, run, i), j),
        ],
    )


@theorem()
def unserved_always_waits(task: Division, run: SnakeRun, i: Int) -> Statement:
    """An agent who is not served takes no bag in either step."""
    n = task.n
    waits = every(n, lambda j: And(run.first(j) != i, run.second(j) != i))
    j = choose(waits)
    return Statement(
        given=[is_snake_run(task, run), within(i, n), Not(is_served(task, run, i))],
        then=[waits],
        because=lambda: [
            choice(waits),
            column_in_a_run(task, run, j),
            taker_is_served(task, run, j),
        ],
    )


@theorem()
def unserved_refuses(task: Division, run: SnakeRun, i: Int, j: Int) -> Statement:
    """An agent who is not served finds each bag sparing, and refuses any that nobody takes."""
    sparing = is_sparing(columns_of(task, i), run, task.T(i), j)
    refused = And(run.edge(j + 1) == 0, Not(task.accepts(i, bag_in(task, run, j))))
    return Statement(
        given=[
            task.m >= 0,
            is_snake_run(task, run),
            within(i, task.n),
            within(j, task.n),
            Not(is_served(task, run, i)),
        ],
        then=[sparing, Implies(taker(task, run, j) == task.n, refused)],
        because=lambda: [
            *_both_steps(task, run, j),
            unserved_always_waits(task, run, i),
            run_is_well_cut(task, run, i, j),
            unfold(sparing),
        ],
    )


def untaken_bag(task: Division, run: SnakeRun) -> Term:
    """A bag that nobody takes, if there is one."""
    return sets.member(task.n, lambda j: taker(task, run, j) == task.n)


@theorem()
def unserved_leaves_a_bag(task: Division, run: SnakeRun, i: Int) -> Statement:
    """If an agent is not served, then some bag is not taken."""
    n = task.n
    short = untaken_bag(task, run)

    def takers(j: Int) -> Term:
        return taker(task, run, j)

    return Statement(
        given=[is_snake_run(task, run), within(i, n), Not(is_served(task, run, i))],
        then=[within(short, n), takers(short) == n],
        because=lambda: [
            choice(some(n, lambda j: takers(j) == n)),
            # Otherwise the n bags would go to n different agents, and so one of them to her.
            for_all(lambda j: column_in_a_run(task, run, j)),
            for_all(lambda j: for_all(lambda k: takers_differ(task, run, j, k))),
            permutations.permutation_reaches(n, takers, i),
            taker_is_served(task, run, permutations.inverse(n, takers)(i)),
        ],
    )


@theorem()
def unserved_is_defeated(task: Division, run: SnakeRun, i: Int) -> Statement:
    """A run that does not serve an agent defeats her threshold."""
    columns = columns_of(task, i)
    short = untaken_bag(task, run)
    defeated = defeats(columns, run, task.T(i), short)
    all_sparing = every(task.n, lambda j: is_sparing(columns, run, task.T(i), j))
    return Statement(
        given=[
            task.m >= 0,
            is_snake_run(task, run),
            within(i, task.n),
            Not(is_served(task, run, i)),
        ],
        then=[defeated],
        because=lambda: [
            unfold(defeated),
            # She has refused every bag without its last good.
            choice(all_sparing),
            unserved_refuses(task, run, i, choose(all_sparing)),
            # And she has refused one that used up the pool.
            unserved_leaves_a_bag(task, run, i),
            column_in_a_run(task, run, short),
            unserved_refuses(task, run, i, short),
        ],
    )
