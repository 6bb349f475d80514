"""Snake filling always has a run, so what is proved of every run is not about nothing.

Each step is built one column at a time, since some good always ends the next offer.
"""

from ordinal_mms.verification.proofs.library import extremes, sets, sums
from ordinal_mms.verification.proofs.library.sets import changed
from ordinal_mms.verification.proofs.ours.snake.layouts import filled
from ordinal_mms.verification.proofs.ours.snake.runs import (
    SnakeRun,
    all_refuse,
    in_columns,
    is_cut,
    is_filled,
    is_snake_run,
    none_of,
    prefix,
    step_1_at,
    step_2_at,
    waiting_in_step_2,
)
from ordinal_mms.verification.proofs.paper.agents import Division
from ordinal_mms.verification.proofs.vocabulary import (
    And,
    Bool,
    Exists,
    Fact,
    If,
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
    instance,
    opaque,
    real,
    some,
    theorem,
    unfold,
)

# One agent, whose column is unfinished, and a pool of one good.
_ONE_BAG = {"n": 1, "ell": 1, "m": 3, "v": [[1, 1, 1]], "cut": [2], "j": 0}


def _accepting(task: Division, waiting: Subset, goods: Subset) -> Subset:
    return lambda i: And(waiting(i), task.accepts(i, goods))


def _taker_of(task: Division, waiting: Subset, goods: Subset) -> Term:
    """A waiting agent who accepts these goods, or n if there is none."""
    somebody = sets.member(task.n, _accepting(task, waiting, goods))
    return If(all_refuse(task, waiting, goods), task.n, somebody)


def _taker_is_found(task: Division, waiting: Subset, goods: Subset) -> Fact:
    return choice(some(task.n, _accepting(task, waiting, goods)))


@opaque
def may_cut(task: Division, waiting: Subset, j: Int, end: Int) -> Bool:
    """The prefix before good `end` is accepted, or is the whole column."""
    return Or(end == in_columns(task), Not(all_refuse(task, waiting, prefix(task, j, end))))


@opaque
def next_cut(task: Division, waiting: Subset, j: Int) -> Int:
    """Where Step 1 cuts column j."""
    return extremes.smallest(in_columns(task) + 1, real, lambda end: may_cut(task, waiting, j, end))


@opaque
def next_first(task: Division, waiting: Subset, j: Int) -> Int:
    """Who takes column j in Step 1."""
    return _taker_of(task, waiting, prefix(task, j, next_cut(task, waiting, j)))


@theorem()
def column_can_be_cut(task: Division, waiting: Subset, j: Int) -> Statement:
    """Whoever waits, Step 1 can treat the next column."""
    whole = in_columns(task)
    end = next_cut(task, waiting, j)
    who = next_first(task, waiting, j)

    def possible(end: Int) -> Term:
        return may_cut(task, waiting, j, end)

    return Statement(
        given=[whole >= 0],
        then=[is_cut(task, waiting, j, end, who)],
        because=lambda: [
            unfold(is_cut(task, waiting, j, end, who)),
            # The whole column is a possible cut, so there is a first one.
            unfold(end),
            extremes.smallest_is_smallest(whole + 1, real, possible, whole),
            *(unfold(possible(each)) for each in (whole, end, end - 1)),
            unfold(who),
            _taker_is_found(task, waiting, prefix(task, j, end)),
        ],
    )


@opaque
def does_step_1(task: Division, cut: Labels, first: Labels, k: Int) -> Bool:
    """Step 1 treats the first k columns by its rule."""
    return every(k, lambda j: step_1_at(task, cut, first, j))


@theorem()
def cut_depends_on_waiting(
    task: Division, waiting: Subset, same: Subset, j: Int, end: Int, who: Int
) -> Statement:
    """The rule of Step 1 asks only who waits."""
    before = is_cut(task, waiting, j, end, who)
    after = is_cut(task, same, j, end, who)
    return Statement(
        given=[before, every(task.n, lambda i: waiting(i) == same(i))],
        then=[after],
        because=lambda: [unfold(before), unfold(after)],
    )


def _step_1_extended(task: Division, cut: Labels, first: Labels, k: Int) -> tuple[Labels, Labels]:
    waiting = none_of(first, k)
    more_cuts = changed(cut, k, next_cut(task, waiting, k))
    return more_cuts, changed(first, k, next_first(task, waiting, k))


@theorem()
def step_1_goes_on(task: Division, cut: Labels, first: Labels, k: Int) -> Statement:
    """Step 1 can be taken one column further."""
    more_cuts, more_takers = _step_1_extended(task, cut, first, k)
    further = does_step_1(task, more_cuts, more_takers, k + 1)
    j = choose(further)
    return Statement(
        given=[in_columns(task) >= 0, does_step_1(task, cut, first, k)],
        then=[further],
        because=lambda: [
            choice(further),
            # Column j is an old one or the new one, and the same agents wait for it as before.
            instance(does_step_1(task, cut, first, k), j),
            column_can_be_cut(task, none_of(first, j), j),
            cut_depends_on_waiting(
                task, none_of(first, j), none_of(more_takers, j), j, more_cuts(j), more_takers(j)
            ),
        ],
    )


def _some_takers(task: Division, cut: Labels, k: Int) -> Term:
    return Exists(Labels, lambda first: does_step_1(task, cut, first, k))


@opaque
def has_step_1(task: Division, k: Int) -> Bool:
    """There is a way to take Step 1 through k columns."""
    return Exists(Labels, lambda cut: _some_takers(task, cut, k))


def _step_1(task: Division, k: Int) -> tuple[Labels, Labels]:
    cut = choose(has_step_1(task, k))
    return cut, choose(_some_takers(task, cut, k))


@theorem()
def step_1_exists(task: Division, k: Int) -> Statement:
    """Step 1 can be taken through any number of columns."""
    cut, first = _step_1(task, k - 1)
    more_cuts, more_takers = _step_1_extended(task, cut, first, k - 1)
    return Statement(
        given=[in_columns(task) >= 0],
        then=[has_step_1(task, k)],
        because=lambda earlier: [
            # Take it through k − 1 columns, if k is positive.
            earlier(k=k - 1),
            choice(has_step_1(task, k - 1)),
            choice(_some_takers(task, cut, k - 1)),
            choice(does_step_1(task, cut, first, k - 1)),
            # Then go on by one.
            step_1_goes_on(task, cut, first, k - 1),
            instance(_some_takers(task, more_cuts, k), more_takers),
            instance(has_step_1(task, k), more_cuts),
        ],
        induction=k,
    )


def _drawn(task: Division, cut: Labels, j: Int, high: Int, low: Int) -> Subset:
    found: Subset = filled(task.n, task.ell, cut, j, low, high)
    return found


@opaque
def may_stop(task: Division, waiting: Subset, cut: Labels, j: Int, high: Int, low: Int) -> Bool:
    """With the pool's goods down to `low`, the bag is accepted or the pool is empty."""
    return Or(low == 0, Not(all_refuse(task, waiting, _drawn(task, cut, j, high, low))))


@opaque
def next_edge(task: Division, waiting: Subset, cut: Labels, j: Int, high: Int) -> Int:
    """Where Step 2 stops filling column j."""
    return extremes.largest(high + 1, real, lambda low: may_stop(task, waiting, cut, j, high, low))


@opaque
def next_second(task: Division, waiting: Subset, cut: Labels, j: Int, high: Int) -> Int:
    """Who takes column j in Step 2."""
    low = next_edge(task, waiting, cut, j, high)
    return _taker_of(task, waiting, _drawn(task, cut, j, high, low))


@theorem()
def column_can_be_filled(
    task: Division, waiting: Subset, cut: Labels, j: Int, high: Int
) -> Statement:
    """Whoever waits, Step 2 can treat the next unfinished column."""
    low = next_edge(task, waiting, cut, j, high)
    who = next_second(task, waiting, cut, j, high)

    def possible(low: Int) -> Term:
        return may_stop(task, waiting, cut, j, high, low)

    return Statement(
        given=[high >= 0],
        then=[is_filled(task, waiting, cut, j, high, low, who), low >= 0],
        because=lambda: [
            unfold(is_filled(task, waiting, cut, j, high, low, who)),
            # The end of the pool is a possible stop, so there is a first one.
            unfold(low),
            extremes.smallest_is_smallest(high + 1, lambda a: -real(a), possible, 0),
            *(unfold(possible(each)) for each in (0, low, low + 1)),
            unfold(who),
            _taker_is_found(task, waiting, _drawn(task, cut, j, high, low)),
        ],
    )


@opaque
def does_step_2(task: Division, run: SnakeRun, k: Int) -> Bool:
    """Step 2 treats the first k columns by its rule, and has not gone past the pool's end."""
    by_rule = every(k, lambda j: step_2_at(task, run, j))
    return And(run.edge(0) == task.m, run.edge(k) >= 0, by_rule)


@theorem(
    example=[
        {**_ONE_BAG, "edge": [3, 2], "T": [3], "second": [0]},
        {**_ONE_BAG, "edge": [3, 0], "T": [4], "second": [1]},
    ]
)
def filling_depends_on_waiting(
    task: Division, waiting: Subset, same: Subset, run: SnakeRun, j: Int
) -> Statement:
    """The rule of Step 2 asks only who waits."""
    rest = (run.cut, j, run.edge(j), run.edge(j + 1), run.second(j))
    before = is_filled(task, waiting, *rest)
    after = is_filled(task, same, *rest)
    return Statement(
        given=[before, every(task.n, lambda i: waiting(i) == same(i))],
        then=[after],
        because=lambda: [unfold(before), unfold(after)],
    )


def _waiting(task: Division, run: SnakeRun, j: Int) -> Subset:
    return waiting_in_step_2(task.n, run.first, run.second, j)


def _step_2_extended(task: Division, run: SnakeRun, k: Int) -> SnakeRun:
    offer = (task, _waiting(task, run, k), run.cut, k, run.edge(k))
    unfinished = run.first(k) == task.n
    low = If(unfinished, next_edge(*offer), run.edge(k))
    who = If(unfinished, next_second(*offer), task.n)
    return SnakeRun(run.cut, changed(run.edge, k + 1, low), run.first, changed(run.second, k, who))


@theorem()
def step_2_goes_on(task: Division, run: SnakeRun, k: Int) -> Statement:
    """Step 2 can be taken one column further."""
    longer = _step_2_extended(task, run, k)
    by_rule = every(k + 1, lambda j: step_2_at(task, longer, j))
    j = choose(by_rule)
    return Statement(
        given=[k >= 0, does_step_2(task, run, k)],
        then=[does_step_2(task, longer, k + 1)],
        because=lambda: [
            unfold(does_step_2(task, run, k)),
            unfold(does_step_2(task, longer, k + 1)),
            choice(by_rule),
            # Column j is an old one or the new one, and the same agents wait for it as before.
            instance(every(k, lambda j: step_2_at(task, run, j)), j),
            column_can_be_filled(task, _waiting(task, run, k), run.cut, k, run.edge(k)),
            filling_depends_on_waiting(
                task, _waiting(task, run, j), _waiting(task, longer, j), longer, j
            ),
        ],
    )


def _some_seconds(task: Division, cut: Labels, first: Labels, edge: Labels, k: Int) -> Term:
    return Exists(Labels, lambda second: does_step_2(task, SnakeRun(cut, edge, first, second), k))


@opaque
def has_step_2(task: Division, cut: Labels, first: Labels, k: Int) -> Bool:
    """After this Step 1, there is a way to take Step 2 through k columns."""
    return Exists(Labels, lambda edge: _some_seconds(task, cut, first, edge, k))


def _step_2(task: Division, cut: Labels, first: Labels, k: Int) -> SnakeRun:
    edge = choose(has_step_2(task, cut, first, k))
    return SnakeRun(cut, edge, first, choose(_some_seconds(task, cut, first, edge, k)))


def _is_chosen(task: Division, run: SnakeRun, k: Int) -> list[Fact]:
    """If Step 2 can be taken through k columns, then the run that `_step_2` chose does so."""
    return [
        choice(has_step_2(task, run.cut, run.first, k)),
        choice(_some_seconds(task, run.cut, run.first, run.edge, k)),
    ]


def _is_witness(task: Division, run: SnakeRun, k: Int) -> list[Fact]:
    """If this run takes Step 2 through k columns, then that can be done."""
    return [
        instance(_some_seconds(task, run.cut, run.first, run.edge, k), run.second),
        instance(has_step_2(task, run.cut, run.first, k), run.edge),
    ]


@theorem()
def step_2_exists(task: Division, cut: Labels, first: Labels, k: Int) -> Statement:
    """Step 2 can be taken through any number of columns."""
    start = SnakeRun(cut, lambda _: task.m, first, lambda _: task.n)
    run = _step_2(task, cut, first, k - 1)
    return Statement(
        given=[task.m >= 0, k >= 0],
        then=[has_step_2(task, cut, first, k)],
        because=lambda earlier: [
            # It starts at the end of the goods.
            unfold(does_step_2(task, start, k)),
            *_is_witness(task, start, k),
            # Later it goes on by one column.
            earlier(k=k - 1),
            *_is_chosen(task, run, k - 1),
            step_2_goes_on(task, run, k - 1),
            *_is_witness(task, _step_2_extended(task, run, k - 1), k),
        ],
        induction=k,
    )


def a_run(task: Division) -> SnakeRun:
    """One of the runs of snake filling."""
    cut, first = _step_1(task, task.n)
    return _step_2(task, cut, first, task.n)


@theorem()
def a_run_is_a_run(task: Division) -> Statement:
    """Both steps can be taken through all the columns."""
    n = task.n
    run = a_run(task)
    return Statement(
        given=[n >= 1, task.ell >= 1, task.m >= 0],
        then=[is_snake_run(task, run)],
        because=lambda: [
            unfold(is_snake_run(task, run)),
            # Step 1.
            sums.products_keep_order(0, task.ell, n),
            step_1_exists(task, n),
            choice(has_step_1(task, n)),
            choice(_some_takers(task, run.cut, n)),
            unfold(does_step_1(task, run.cut, run.first, n)),
            # Step 2.
            step_2_exists(task, run.cut, run.first, n),
            *_is_chosen(task, run, n),
            unfold(does_step_2(task, run, n)),
        ],
    )
