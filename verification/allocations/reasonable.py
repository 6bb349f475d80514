"""Definition 1 by exact search: is a threshold reasonable, and Algorithm 1 with any thresholds.

The search takes exponential time. Goods of equal value are tried once, so instances with few
distinct values may have dozens of goods. With `balanced=ℓ`, all bundles given away or cut are
ℓ-balanced, and the groups G₁ … G_ℓ follow the agent's own ranking, earlier goods first in a tie.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import product

from ordinal_mms.reference.dummies import drop_dummy_goods, with_dummy_goods
from ordinal_mms.reference.lone_divider import add_leftovers, lone_divider
from ordinal_mms.reference.ordering import ranking
from ordinal_mms.reference.run import Run
from ordinal_mms.spec.definitions import value
from ordinal_mms.spec.types import Allocation, Bundle, Partition, Valuation, Value
from ordinal_mms.verification.runner.deadline import Deadline


class DividerStuck(Exception):
    """After the bundles `taken`, which she refused, this agent cannot cut enough bundles."""

    def __init__(self, agent: int, taken: Partition) -> None:
        super().__init__(agent, taken)
        self.agent = agent
        self.taken = taken


def stranding_bundles(
    v: Valuation, n: int, t: Value, deadline: Deadline, *, balanced: int = 0
) -> Partition | None:
    """The fewest unacceptable bundles whose loss leaves her unable to cut enough from the rest.

    None means that t is reasonable. An empty tuple means that she cannot cut n bundles even from
    all the goods.
    """
    search = _CutSearch(v, n, t, balanced, deadline)
    given_away: dict[Bundle, Partition] = {search.goods: ()}
    for owed in range(n, 0, -1):
        for rest, given in given_away.items():
            if search.cut(rest, owed) is None:
                return drop_dummy_goods(tuple(tuple(sorted(bundle)) for bundle in given), len(v))
        if owed > 1:
            given_away = {
                _without(rest, bundle): (*given, bundle)
                for rest, given in given_away.items()
                for bundle in search.fullest_unacceptable(rest)
            }
    return None


def acceptable_cut(
    v: Valuation,
    n: int,
    t: Value,
    taken: Sequence[Bundle],
    deadline: Deadline,
    *,
    balanced: int = 0,
) -> Partition | None:
    """n − k disjoint acceptable bundles from what k bundles leave, or None if there are none.

    With `balanced`, pad v with dummies to ℓn goods first, so that `taken` can name them.
    """
    search = _CutSearch(v, n, t, balanced, deadline)
    rest = _without(search.goods, (g for bundle in taken for g in bundle))
    return search.cut(rest, n - len(taken))


def lone_divider_by_search(
    valuations: Sequence[Valuation], thresholds: Sequence[Value], deadline: Deadline, run: Run
) -> Allocation:
    """Algorithm 1 with any thresholds. It raises DividerStuck only if one is not reasonable."""
    n, m = len(valuations), len(valuations[0])

    def divider(i: int, taken: Sequence[Bundle]) -> Partition:
        bundles = acceptable_cut(valuations[i], n, thresholds[i], taken, deadline)
        if bundles is None:
            raise DividerStuck(i, tuple(taken))
        used = (g for bundle in (*taken, *bundles) for g in bundle)
        return add_leftovers(bundles, _without(range(m), used), run)

    return lone_divider(valuations, thresholds, divider, run)


def _without(goods: Iterable[int], gone: Iterable[int]) -> Bundle:
    removed = set(gone)
    return tuple(g for g in goods if g not in removed)


class _CutSearch:
    """One agent's exhaustive search for bundles that are worth her threshold t.

    Sets of goods are tuples, best first. Of equal goods a bundle always takes the earliest.
    """

    def __init__(self, v: Valuation, n: int, t: Value, ell: int, deadline: Deadline) -> None:
        self.v = with_dummy_goods(v, ell * n)
        self.t = t
        self.ell = ell
        self.deadline = deadline
        self.goods = tuple(ranking(self.v, Run()))
        self.group = {g: rank // n for rank, g in enumerate(self.goods[: ell * n])}
        self.hopeless: set[tuple[Bundle, int]] = set()

    def cut(self, goods: Bundle, count: int) -> Partition | None:
        """`count` disjoint acceptable bundles of these goods, or None if there are none.

        The search is depth first, on a stack of our own, since there may be more bundles than
        Python recurses.
        """
        stack: list[tuple[Bundle, Partition, Iterator[Bundle]]]
        stack = [(goods, (), self._barely_acceptable(goods))]
        while stack:
            rest, built, options = stack[-1]
            owed = count - len(built)
            if owed == 0:
                return built
            possible = (rest, owed) not in self.hopeless and value(self.v, rest) >= owed * self.t
            bundle = next(options, None) if possible else None
            if bundle is not None:
                left = _without(rest, bundle)
                stack.append((left, (*built, bundle), self._barely_acceptable(left)))
            else:
                self.hopeless.add((rest, owed))
                stack.pop()
        return None

    def _barely_acceptable(self, goods: Bundle) -> Iterator[Bundle]:
        """The acceptable bundles that hold the best good, and fail without their last filler.

        Any cut can be changed so that it begins with one of these, so no others need be tried.
        """
        if self.ell:
            groups, filler = self._split(goods)
            tops: Iterable[Bundle] = product(groups[0][:1], *groups[1:])
        else:
            tops = [goods[:1]]
            filler = goods[1:]
        for top in tops:
            yield from (bag for bag, worth in self._bags(top, filler) if worth >= self.t)

    def fullest_unacceptable(self, goods: Bundle) -> Iterator[Bundle]:
        """The unacceptable bundles that any further filler would make acceptable.

        Giving more away never helps the divider, so these are the worst that can befall her.
        """
        groups, filler = self._split(goods)
        for top in product(*groups):
            for bag, worth in self._bags(top, filler):
                outside = _without(filler, bag)
                if worth < self.t and (not outside or worth + self.v[outside[-1]] >= self.t):
                    yield bag

    def _split(self, goods: Bundle) -> tuple[list[list[int]], Bundle]:
        """One good of each value from each of G₁ … G_ℓ, and all the other goods."""
        groups = [[g for g in goods if self.group.get(g) == j] for j in range(self.ell)]
        distinct = [[group[i] for i in self._first_of_each_value(group, 0)] for group in groups]
        return distinct, _without(goods, self.group)

    def _bags(self, top: Bundle, filler: Bundle) -> Iterator[tuple[Bundle, Value]]:
        """Each way to add filler, best first, that stops once the bag is acceptable."""
        stack: list[Iterator[tuple[Bundle, Value, int]]] = [iter([(top, value(self.v, top), 0)])]
        while stack:
            self.deadline.check()
            step = next(stack[-1], None)
            if step is None:
                stack.pop()
                continue
            bag, worth, start = step
            yield bag, worth
            if worth < self.t:
                stack.append(self._one_good_more(bag, worth, filler, start))

    def _one_good_more(
        self, bag: Bundle, worth: Value, filler: Bundle, start: int
    ) -> Iterator[tuple[Bundle, Value, int]]:
        """The bag with each filler from `start` on, its worth, and where the next filler starts."""
        for i in self._first_of_each_value(filler, start):
            yield (*bag, filler[i]), worth + self.v[filler[i]], i + 1

    def _first_of_each_value(self, goods: Sequence[int], start: int) -> Iterator[int]:
        """The places from `start` on at which a new value begins."""
        v = self.v
        return (i for i in range(start, len(goods)) if i == start or v[goods[i]] != v[goods[i - 1]])
