"""The contract for Steps 1 and 2 of snake filling, whose rounds make a run of `ours.snake.runs`."""

from collections.abc import Callable, Iterator

from ordinal_mms.verification.proofs.code.generator.contracts import (
    Contract,
    Ghost,
    Loop,
    Proof,
    Scope,
)
from ordinal_mms.verification.proofs.code.generator.values import RUN, Keyed
from ordinal_mms.verification.proofs.code.shapes import (
    BAGS_BY_AGENT,
    NUMBERS,
    TABLE,
    WHOLE,
    as_they_stand,
    cells,
    everywhere,
    is_instance,
    lists,
    lists_by_agent,
    sizes_of,
)
from ordinal_mms.verification.proofs.code.snake import growth
from ordinal_mms.verification.proofs.code.snake.bags import are_sorted
from ordinal_mms.verification.proofs.code.snake.growth import are_content, waiting_at
from ordinal_mms.verification.proofs.library import sums
from ordinal_mms.verification.proofs.library.sets import changed
from ordinal_mms.verification.proofs.ours.snake.columns import (
    column_of,
    every_good_has_a_column,
)
from ordinal_mms.verification.proofs.ours.snake.existence import does_step_1, does_step_2
from ordinal_mms.verification.proofs.ours.snake.layouts import (
    filled,
    in_pool,
)
from ordinal_mms.verification.proofs.ours.snake.runs import (
    SnakeRun,
    in_columns,
    is_cut,
    is_filled,
    is_served,
    is_snake_run,
    none_of,
    prefix,
)
from ordinal_mms.verification.proofs.paper.agents import Division
from ordinal_mms.verification.proofs.vocabulary import (
    FALSE,
    TRUE,
    And,
    Fact,
    If,
    Int,
    Labels,
    Not,
    Or,
    Subset,
    Term,
    every,
    for_all,
    unfold,
    within,
)  # fmt: skip  # isort: skip


def _task(s: Scope) -> Division:
    return Division(*sizes_of(s.ordered), cells(s.ordered), s.thresholds.entries, s.ell)


def run_in(s: Scope) -> SnakeRun:
    """The run as the ghosts in this scope tell it."""
    return SnakeRun(s.cut, s.edge, s.first, s.second)


def _column(s: Scope, g: Int) -> Term:
    return column_of(s.n, s.ell, g)


def _has_bags(bags: Keyed, s: Scope) -> list[Term]:
    """Good g is in the bag of agent holder(g), or in none if that is −1. She accepts her bag."""
    task = _task(s)
    return [
        every(task.m, lambda g: Or(s.holder(g) == -1, bags.has(s.holder(g)))),
        lists_by_agent(bags, task.n, task.m, s.holder),
        are_content(task, bags.has, s.holder),
    ]


def _is_taken(s: Scope) -> bool:
    """Whether this path through a round gives a bag away."""
    return "taker" in vars(s)


def _who(s: Scope) -> Term:
    return s.taker if _is_taken(s) else s.n


def _next_holder(bag_of: Callable[[Scope], Subset]) -> Callable[[Scope], Labels]:
    return lambda s: growth.given_to(s.taker, bag_of(s), s.holder) if _is_taken(s) else s.holder


def _why_content(s: Scope, bag_of: Callable[[Scope], Subset]) -> Iterator[Fact]:
    if _is_taken(s):
        old = s.before
        yield growth.one_more_is_content(
            _task(s), old.bags.has, s.bags.has, old.holder, bag_of(s), s.taker
        )


def _all_have_columns(s: Scope) -> Iterator[Fact]:
    yield sums.products_keep_order(0, s.ell, s.n)
    yield for_all(lambda g: every_good_has_a_column(s.n, s.ell, g))


# Step 1.


def _kept(s: Scope) -> Subset:
    return prefix(_task(s), s.j, s.stop)


def _in_step_1(s: Scope) -> list[Term]:
    """The columns so far are cut by the rule. Their goods are kept, pooled, or wait in a column."""
    task = _task(s)
    whole = in_columns(task)

    def is_noted(j: Int) -> Term:
        is_whole = And(s.first(j) == s.n, s.cut(j) == whole)
        is_given = And(s.first(j) != s.n, within(s.cut(j), whole + 1))
        return If(
            j < s.done, If(s.is_unfinished.at(j), is_whole, is_given), Not(s.is_unfinished.at(j))
        )

    def is_pooled(g: Int) -> Term:
        return Or(g >= whole, And(_column(s, g) < s.done, in_pool(s.n, s.ell, s.cut, g)))

    def is_kept(g: Int) -> Term:
        j = _column(s, g)
        return And(j < s.done, s.first(j) != s.n, g < s.cut(j))

    return [
        does_step_1(task, s.cut, s.first, s.done),
        s.is_unfinished.size == s.n,
        every(s.n, is_noted),
        every(s.n, lambda i: s.bags.has(i) == Not(none_of(s.first, s.done)(i))),
        lists(s.pooled.times, s.m, is_pooled),
        every(s.m, lambda g: (s.holder(g) != -1) == is_kept(g)),
        *_has_bags(s.bags, s),
    ]


def _offer_of_a_column(s: Scope) -> dict[str, object]:
    task = _task(s)
    return {
        "bag_at": lambda end, g: prefix(task, s.j, end)(g),
        "supplied": prefix(task, s.j, in_columns(task)),
        "waits": none_of(s.first, s.j),
        "down": FALSE,
        "low": 0,
        "high": in_columns(task),
    }


def _why_step_1_starts(s: Scope) -> Iterator[Fact]:
    yield from _all_have_columns(s)
    yield unfold(does_step_1(_task(s), s.cut, s.first, 0))
    yield unfold(are_content(_task(s), s.bags.has, s.holder))


def _why_step_1_goes_on(s: Scope) -> Iterator[Fact]:
    task = _task(s)
    old = s.before
    yield from _all_have_columns(s)
    yield unfold(is_cut(task, none_of(old.first, s.j), s.j, s.stop, _who(s)))
    yield growth.cut_extends_step_1(task, old.cut, old.first, s.j, s.stop, _who(s))
    yield from _why_content(s, _kept)


# Step 2. The keys of the pool are the negatives of its goods, so key x stands for edge 1 − x.


def _next_edge(s: Scope) -> Term:
    return 1 - s.stop if "added" in vars(s) else s.before.edge(s.j)


def _filled(s: Scope) -> Subset:
    goods: Subset = filled(s.n, s.ell, s.cut, s.j, _next_edge(s), s.before.edge(s.j))
    return goods


def _left_in_pool(s: Scope, edge: Int) -> Subset:
    return lambda g: And(in_pool(s.n, s.ell, s.cut, g), g < edge)


def _in_step_2(s: Scope) -> list[Term]:
    """The columns so far are filled by the rule, and the pool has lost just its worst goods."""
    task = _task(s)
    edge = s.edge(s.done)

    def is_gone(g: Int) -> Term:
        j = _column(s, g)
        return If(in_pool(s.n, s.ell, s.cut, g), g >= edge, Or(s.first(j) != s.n, j < s.done))

    return [
        within(edge, s.m + 1),
        does_step_2(task, run_in(s), s.done),
        every(s.n, lambda i: s.bags.has(i) == Not(waiting_at(task, run_in(s), s.done)(i))),
        lists(s.pool.times, s.m, _left_in_pool(s, edge)),
        are_sorted(s.pool, TRUE),
        every(s.m, lambda g: Or(s.holder(g) == -1, is_gone(g))),
        *_has_bags(s.bags, s),
    ]


def _offer_of_the_pool(s: Scope) -> dict[str, object]:
    edge = s.edge(s.j)
    return {
        "bag_at": lambda x, g: filled(s.n, s.ell, s.cut, s.j, 1 - x, edge)(g),
        "supplied": _left_in_pool(s, edge),
        "waits": waiting_at(_task(s), run_in(s), s.j),
        "down": TRUE,
        "low": 1 - edge,
        "high": 1,
    }


def _why_step_2_starts(s: Scope) -> Iterator[Fact]:
    yield from _all_have_columns(s)
    yield unfold(does_step_2(_task(s), run_in(s), 0))
    yield unfold(are_sorted(s.pool, TRUE))


def _why_step_2_goes_on(s: Scope) -> Iterator[Fact]:
    task = _task(s)
    old = run_in(s.before)
    waiting = waiting_at(task, old, s.j)
    yield unfold(is_filled(task, waiting, s.cut, s.j, old.edge(s.j), _next_edge(s), _who(s)))
    yield growth.filling_extends_step_2(task, old, s.j, _next_edge(s), _who(s))
    yield from _why_content(s, _filled)


def _is_a_run(s: Scope) -> list[Term]:
    task = _task(s)
    return [
        is_snake_run(task, run_in(s)),
        every(task.n, lambda i: s.result.has(i) == is_served(task, run_in(s), i)),
        *_has_bags(s.result, s),
    ]


def _why_a_run(s: Scope) -> Iterator[Fact]:
    yield growth.both_steps_make_a_run(_task(s), run_in(s))
    yield for_all(lambda i: growth.served_has_stopped_waiting(_task(s), run_in(s), i))


_STEP_1 = Loop(
    _in_step_1,
    ghosts={
        "cut": Ghost(Labels, everywhere(0), lambda s: changed(s.cut, s.j, s.stop)),
        "first": Ghost(Labels, everywhere(0), lambda s: changed(s.first, s.j, _who(s))),
        "holder": Ghost(Labels, everywhere(-1), _next_holder(_kept)),
    },
)
_STEP_2 = Loop(
    _in_step_2,
    ghosts={
        "edge": Ghost(
            Labels, lambda s: lambda _: s.m, lambda s: changed(s.edge, s.j + 1, _next_edge(s))
        ),
        "second": Ghost(Labels, everywhere(0), lambda s: changed(s.second, s.j, _who(s))),
        "holder": Ghost(Labels, lambda s: s.holder, _next_holder(_filled)),
    },
)

FILL_COLUMNS = Contract(
    "ordinal_mms.reference.snake.fill_columns",
    "It makes a run of snake filling. Each agent whom that serves gets goods of her own that reach "
    "her threshold.",
    takes={"ordered": TABLE, "thresholds": NUMBERS, "ell": WHOLE, "run": RUN},
    requires=lambda s: [
        *is_instance(s.ordered),
        s.thresholds.size == s.ordered.size,
        s.ell >= 1,
        _task(s).m >= in_columns(_task(s)),
    ],
    returns=BAGS_BY_AGENT,
    for_some=as_they_stand(cut=Labels, edge=Labels, first=Labels, second=Labels, holder=Labels),
    ensures=_is_a_run,
    proof=Proof(
        giving={
            "fill_bag": _offer_of_a_column,
            "value": lambda s: {"S": _kept(s)},
            "fill_bag 2": _offer_of_the_pool,
            "value 2": lambda s: {"S": filled(s.n, s.ell, s.cut, s.j, 1 - s.stop, s.edge(s.j))},
        },
        loops={"loop": _STEP_1, "loop 2": _STEP_2},
        because={
            "loop starts": _why_step_1_starts,
            "loop repeats": _why_step_1_goes_on,
            "loop 2 starts": _why_step_2_starts,
            "loop 2 repeats": _why_step_2_goes_on,
            "result": _why_a_run,
        },
    ),
)
