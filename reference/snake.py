"""Snake filling: an ℓ-out-of-(ℓn + ⌊(n + 1)/3⌋) allocation, with no share computed.

This algorithm and its proof are ours, not the paper's. docs/snake.md explains both.
"""

from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from ordinal_mms.reference.dummies import drop_dummy_goods, with_dummy_goods
from ordinal_mms.reference.lone_divider import add_leftovers
from ordinal_mms.reference.ordering import order, picking_sequence
from ordinal_mms.reference.run import Run
from ordinal_mms.reference.trace import Event, LeftoversAdded
from ordinal_mms.spec import formulas
from ordinal_mms.spec.definitions import value
from ordinal_mms.spec.integers import over_common_denominator
from ordinal_mms.spec.relation import Relation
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
        ordered = [order(with_dummy_goods(v, 2 * ell * n), run)[0] for v in valuations]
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
    K = ell * n
    tops = [range(j, K, n) for j in range(n)]
    return [[*top, *(2 * K - 1 - p for p in reversed(top))] for top in tops]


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
    unfinished: dict[int, list[int]] = {}
    pooled = list(range(2 * ell * n, m))

    # Step 1: give away the shortest prefix of each column that a waiting agent accepts.
    for j, column in enumerate(columns(n, ell)):
        bag: list[int] = []
        rest = deque(column)
        takers = fill_bag(bag, rest, ordered, thresholds, bags)
        if takers:
            taker = run.chooser.pick("taker", takers)
            bags[taker] = tuple(bag)
            pooled += rest
            run.record(ColumnCut(j, taker, tuple(bag), tuple(rest), value(ordered[taker], bag)))
        else:
            unfinished[j] = bag
            run.record(ColumnUnfinished(j, tuple(bag)))

    # Step 2: fill the other columns from the pool, least valuable good first.
    pool = deque(sorted(pooled, reverse=True))
    for j, bag in unfinished.items():
        takers = fill_bag(bag, pool, ordered, thresholds, bags)
        if not takers:
            break
        taker = run.chooser.pick("taker", takers)
        bags[taker] = tuple(bag)
        run.record(ColumnFilled(j, taker, tuple(bag[2 * ell :]), value(ordered[taker], bag)))
    return bags


def fill_bag(
    bag: list[int],
    supply: deque[int],
    ordered: Sequence[Valuation],
    thresholds: Sequence[Value],
    served: dict[int, Bundle],
) -> list[int]:
    """Move goods from the supply into the bag until an agent who is not yet served accepts it.

    The result lists all such agents. It is empty if the supply ran out first.
    """
    worth = {i: value(v, bag) for i, v in enumerate(ordered) if i not in served}
    takers = [i for i in worth if worth[i] >= thresholds[i]]
    while supply and not takers:
        good = supply.popleft()
        bag.append(good)
        worth = {i: worth[i] + ordered[i][good] for i in worth}
        takers = [i for i in worth if worth[i] >= thresholds[i]]
    return takers


def hand_out(
    valuations: Sequence[Valuation], thresholds: Sequence[Value], bags: dict[int, Bundle], run: Run
) -> Allocation:
    """Step 3: hand out what is left, and undo the ordering by the picking sequence."""
    n = len(valuations)
    m = len(valuations[0])
    run.require("snake/algorithm", Relation(len(bags), "==", n), "the number of agents served")
    real_bags = drop_dummy_goods(tuple(bags[i] for i in range(n)), m)
    given = {g for bag in real_bags for g in bag}
    turns = add_leftovers(real_bags, [g for g in range(m) if g not in given], run)
    run.record(LeftoversAdded(turns))
    allocation = picking_sequence(valuations, turns, run)
    for v, bundle, t in zip(valuations, allocation, thresholds, strict=True):
        run.require("snake/algorithm", formulas.acceptable(value(v, bundle), t), bundle)
    return allocation


def is_safe(w: Valuation, t: Value, n: int, ell: int) -> bool:
    """Whether n copies of an agent with the ordered values w and the threshold t are all served.

    >>> is_safe([4, 3, 2, 2, 1], 6, 2, 1), is_safe([4, 3, 2, 2, 1], 7, 2, 1)
    (True, False)
    """
    return len(fill_columns([w] * n, [t] * n, ell, Run())) == n


def largest_safe_threshold(w: Valuation, n: int, ell: int) -> Value:
    """The largest safe threshold of an agent with the ordered values w, found by bisection.

    Every threshold below a safe one is safe. Once the values are scaled to whole numbers, so is
    the worth of every bag, and hence the largest safe threshold.

    >>> largest_safe_threshold([Fraction(1, 2), Fraction(1, 3), Fraction(1, 3), 0], 2, 1)
    Fraction(1, 2)
    """
    whole, denominator = over_common_denominator(w)
    safe = 0
    unsafe = sum(whole) + 1
    while unsafe - safe > 1:
        middle = (safe + unsafe) // 2
        if is_safe(whole, middle, n, ell):
            safe = middle
        else:
            unsafe = middle
    return simplest(Fraction(safe, denominator))
