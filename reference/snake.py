"""Snake filling: an ℓ-out-of-(ℓn + ⌊(n + 1)/3⌋) allocation, with no share computed.

This algorithm and its proof are ours, not the paper's. docs/snake.md explains both.
"""

import math
from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from ordinal_mms.reference.dummies import drop_dummy_goods
from ordinal_mms.reference.lone_divider import add_leftovers
from ordinal_mms.reference.ordering import holders, order_with_dummies, picking_sequence
from ordinal_mms.reference.run import Run
from ordinal_mms.reference.trace import Event, LeftoversAdded
from ordinal_mms.spec import formulas
from ordinal_mms.spec.definitions import value
from ordinal_mms.spec.types import Allocation, Bundle, Valuation, Value, simplest


@dataclass(frozen=True)
class SafeThresholdFound(Event):
    """An agent's largest safe threshold was found."""

    agent: int
    threshold: Value


@dataclass(frozen=True)
class ColumnCut(Event):
    """Step 1 gave an agent the goods `kept` of a column, and put the goods `pooled` in the pool.

    Goods are positions of the ordered instance, which may include dummies. `worth` is hers.
    """

    column: int
    agent: int
    kept: Bundle
    pooled: Bundle
    worth: Value


@dataclass(frozen=True)
class ColumnUnfinished(Event):
    """In Step 1, no waiting agent accepted the whole column."""

    column: int
    goods: Bundle


@dataclass(frozen=True)
class ColumnFilled(Event):
    """Step 2 gave an agent an unfinished column, with the goods `added` from the pool."""

    column: int
    agent: int
    added: Bundle
    worth: Value


def snake_filling(
    valuations: Sequence[Valuation], ell: int, run: Run
) -> tuple[Allocation, list[Value]]:
    """An allocation that gives each agent her largest safe threshold, and those thresholds.

    By the snake theorem, each is at least her ℓ-out-of-(ℓn + ⌊(n + 1)/3⌋) share.

    >>> snake_filling([[4, 3, 2, 2, 1], [1, 2, 2, 3, 4]], 1, Run())
    (((0, 1), (2, 3, 4)), [6, 6])
    """
    with run.replayable(snake_filling, valuations=valuations, ell=ell):
        n = len(valuations)
        ordered = [order_with_dummies(v, 2 * (ell * n), run) for v in valuations]
        thresholds = [largest_safe_threshold(w, n, ell) for w in ordered]
        for i, t in enumerate(thresholds):
            run.record(SafeThresholdFound(i, t))
        bags = fill_columns(ordered, thresholds, ell, run)
        return hand_out(valuations, thresholds, bags, run), thresholds


def columns(n: int, ell: int) -> list[list[int]]:
    """The n columns. Each has ℓ of the ℓn best goods and then their partners, best first.

    >>> columns(3, 2)
    [[0, 3, 8, 11], [1, 4, 7, 10], [2, 5, 6, 9]]
    """
    found: list[list[int]] = [[] for _ in range(n)]
    for g in range(2 * (ell * n)):
        found[column_of(g, n, ell)].append(g)
    return found


def column_of(g: int, n: int, ell: int) -> int:
    """The column of one of the 2ℓn best goods. The tops are dealt in turn, with their partners."""
    K = ell * n
    top = g if g < K else 2 * K - 1 - g
    return top % n


def fill_columns(
    ordered: Sequence[Valuation], thresholds: Sequence[Value], ell: int, run: Run
) -> dict[int, Bundle]:
    """Steps 1 and 2: the bag of each agent who is served before the pool runs out.

    The instance is ordered and has at least 2ℓn goods.

    >>> fill_columns([[4, 3, 2, 2, 1]] * 2, [4, 6], 1, Run())
    {0: (0,), 1: (1, 2, 4)}
    """
    n = len(ordered)
    m = len(ordered[0])
    bags: dict[int, Bundle] = {}
    layout = columns(n, ell)
    is_unfinished = [False for _ in range(n)]
    pooled = tuple(range(2 * (ell * n), m))

    # Step 1: give away the shortest prefix of each column that a waiting agent accepts.
    for j, column in enumerate(layout):
        waiting = [i for i in range(n) if i not in bags]
        kept, rest, takers = fill_bag((), column, ordered, thresholds, waiting)
        if takers:
            taker = run.chooser.pick("taker", takers)
            bags[taker] = kept
            pooled = (*pooled, *rest)
            run.record(ColumnCut(j, taker, kept, rest, value(ordered[taker], kept)))
        else:
            is_unfinished[j] = True
            run.record(ColumnUnfinished(j, kept))

    # Step 2: fill the other columns from the pool, least valuable good first.
    pool = tuple(sorted(pooled, reverse=True))
    for j, column in enumerate(layout):
        if is_unfinished[j]:
            waiting = [i for i in range(n) if i not in bags]
            added, pool, takers = fill_bag(column, pool, ordered, thresholds, waiting)
            if takers:
                taker = run.chooser.pick("taker", takers)
                bags[taker] = (*column, *added)
                run.record(ColumnFilled(j, taker, added, value(ordered[taker], bags[taker])))
    return bags


def fill_bag(
    start: Sequence[int],
    supply: Sequence[int],
    ordered: Sequence[Valuation],
    thresholds: Sequence[Value],
    waiting: Sequence[int],
) -> tuple[Bundle, Bundle, list[int]]:
    """Add goods from the supply to those at the start, until a waiting agent accepts the bag.

    The result is the goods added, the rest of the supply, and all the waiting agents who accept.
    There are none if the supply ran out first.
    """
    worth = [value(v, start) for v in ordered]
    added: list[int] = []
    rest = deque(supply)
    while len(rest) > 0 and not any(worth[i] >= thresholds[i] for i in waiting):
        good = rest.popleft()
        added.append(good)
        worth = [worth[i] + v[good] for i, v in enumerate(ordered)]
    return tuple(added), tuple(rest), [i for i in waiting if worth[i] >= thresholds[i]]


def hand_out(
    valuations: Sequence[Valuation], thresholds: Sequence[Value], bags: dict[int, Bundle], run: Run
) -> Allocation:
    """Step 3: hand out what is left, and undo the ordering by the picking sequence."""
    n = len(valuations)
    m = len(valuations[0])
    run.require("snake/algorithm", all(i in bags for i in range(n)), "the agents served")
    real_bags = drop_dummy_goods(tuple(bags[i] for i in range(n)), m)
    held_by = holders(real_bags, m)
    turns = add_leftovers(real_bags, [g for g in range(m) if held_by[g] < 0], run)
    run.record(LeftoversAdded(turns))
    allocation = picking_sequence(valuations, turns, run)
    for i, bundle in enumerate(allocation):
        served = formulas.acceptable(value(valuations[i], bundle), thresholds[i])
        run.require("snake/algorithm", served, bundle)
    return allocation


def is_safe(w: Valuation, t: Value, n: int, ell: int) -> bool:
    """Whether n copies of an agent with the ordered values w and the threshold t are all served.

    >>> is_safe([4, 3, 2, 2, 1], 6, 2, 1), is_safe([4, 3, 2, 2, 1], 7, 2, 1)
    (True, False)
    """
    bags = fill_columns([w for _ in range(n)], [t for _ in range(n)], ell, Run())
    return all(i in bags for i in range(n))


def largest_safe_threshold(w: Valuation, n: int, ell: int) -> Value:
    """The largest safe threshold of an agent with the ordered values w, found by bisection.

    Every threshold below a safe one is safe. Over a common denominator of the values, the worth of
    every bag has a whole numerator, and hence so has the largest safe threshold.

    >>> largest_safe_threshold([Fraction(1, 2), Fraction(1, 3), Fraction(1, 3), 0], 2, 1)
    Fraction(1, 2)
    """
    denominator = 1
    for x in w:
        denominator *= (x * denominator).denominator
    safe = 0
    unsafe = math.floor(sum(w) * denominator) + 1
    while unsafe - safe > 1:
        middle = (safe + unsafe) // 2
        if is_safe(w, simplest(Fraction(middle, denominator)), n, ell):
            safe = middle
        else:
            unsafe = middle
    return simplest(Fraction(safe, denominator))
