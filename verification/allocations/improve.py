"""Gifts and swaps that help someone and harm nobody. They are ours, and follow the paper's run."""

import heapq
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations

from ordinal_mms.reference.trace import Event
from ordinal_mms.spec.definitions import value
from ordinal_mms.spec.types import Allocation, Valuation, Value
from ordinal_mms.verification.runner.deadline import Deadline

# An agent's part of her total is kept as a whole number of this many units, which is fast to
# compare.
_FINE = 2**40
# Comparing all pairs of agents costs a fifth of a run, and on larger tables it finds little.
_MOST_VALUES_FOR_ALL_PAIRS = 50_000


@dataclass(frozen=True)
class GoodsTraded(Event):
    """`giver` passed the real good `given` to `taker`, and got `returned`, or nothing, for it."""

    giver: int
    given: int
    taker: int
    returned: int | None


def improved(
    valuations: Sequence[Valuation], allocation: Allocation, deadline: Deadline
) -> tuple[Allocation, list[GoodsTraded]]:
    """Hand out every good, and trade until no swap or gift of single goods is a harmless gain.

    Swaps come first, since a gift may take away the only good that an agent had to offer. Past the
    deadline there are no more swaps, but no good stays with someone to whom it is worthless if
    another agent values it. On a large table, swaps start only from those who hold such a good.

    >>> improved([[1, 1], [1, 0]], ((0,), (1,)), Deadline())
    (((1,), (0,)), [GoodsTraded(giver=1, given=1, taker=0, returned=0)])
    """
    holdings = _Holdings(valuations, handed_out(valuations, allocation))
    if len(valuations) * len(valuations[0]) > _MOST_VALUES_FOR_ALL_PAIRS:
        pairs = enumerate(zip(valuations, holdings.bundles, strict=True))
        holdings.changed = {i for i, (v, bundle) in pairs if not all(v[g] for g in bundle)}
    while holdings.changed:
        holdings.swap(deadline)
        holdings.give()
    return holdings.allocation(), holdings.trades


def handed_out(valuations: Sequence[Valuation], bundles: Allocation) -> Allocation:
    """Give each good that is in no bundle to the worst-off agent who values it.

    >>> handed_out([[5, 1, 1], [1, 1, 0]], ((0,), ()))
    ((0, 2), (1,))
    """
    left = set(range(len(valuations[0]))).difference(*bundles)
    if not left:
        return bundles
    holdings = _Holdings(valuations, bundles)
    for g in sorted(left):
        taker = holdings.neediest(g)
        if taker is None:
            # Nobody values it, so it joins the smallest bundle.
            taker = min(range(len(bundles)), key=lambda i: len(holdings.bundles[i]))
        holdings.move(g, None, taker)
    return holdings.allocation()


class _Holdings:
    """Who holds which goods while they are traded, and the record of the trades."""

    def __init__(self, valuations: Sequence[Valuation], allocation: Allocation) -> None:
        self._valuations = valuations
        self.bundles = [set(bundle) for bundle in allocation]
        self._totals = [sum(v) or 1 for v in valuations]
        self._worths = list(map(value, valuations, allocation))
        self._parts = [self._part(i) for i in range(len(valuations))]
        self.trades: list[GoodsTraded] = []
        # The agents whose bundles may allow a swap that has not been looked for.
        self.changed = set(range(len(valuations)))

    def allocation(self) -> Allocation:
        return tuple(tuple(sorted(bundle)) for bundle in self.bundles)

    def _part(self, i: int) -> int:
        """What she has as a part of her total. It is 0 only if she has nothing."""
        return -(-self._worths[i] * _FINE // self._totals[i])

    def neediest(self, g: int) -> int | None:
        """Of the agents who value the good, the one with the least part of her total."""
        keen = (i for i, v in enumerate(self._valuations) if v[g])
        return min(keen, key=self._parts.__getitem__, default=None)

    def move(self, g: int, giver: int | None, taker: int) -> None:
        """Pass a good to `taker`, from `giver` or from among those that nobody holds."""
        for i, sign in ((giver, -1), (taker, 1)):
            if i is not None:
                self.bundles[i] ^= {g}
                self._worths[i] += sign * self._valuations[i][g]
                self._parts[i] = self._part(i)
                self.changed.add(i)

    def swap(self, deadline: Deadline) -> None:
        """Make harmless swaps between pairs of agents, until there are none or time is up."""
        while self.changed:
            changed = self.changed
            self.changed = set()
            holders = [i for i, bundle in enumerate(self.bundles) if bundle]
            for i, j in combinations(holders, 2):
                if i in changed or j in changed:
                    if deadline.expired():
                        self.changed = set()
                        return
                    for g, h in list(self._swaps(i, j)):
                        self._trade(i, g, j, h)

    def _swaps(self, i: int, j: int) -> Iterator[tuple[int, int]]:
        """Pairs of a good of i's and a good of j's, whose swap helps one and harms neither.

        Go down i's ranking. For each good of hers, try the one above it that j likes least.
        """
        u = self._valuations[i]
        v = self._valuations[j]
        hers = self.bundles[i]
        offers: list[tuple[Value, Value, int]] = []
        for rank, worth, g in sorted([(-u[g], v[g], g) for g in hers | self.bundles[j]]):
            if g not in hers:
                heapq.heappush(offers, (worth, rank, g))
            elif offers and offers[0][:2] < (worth, rank):
                yield g, heapq.heappop(offers)[2]

    def _trade(self, i: int, g: int, j: int, h: int) -> None:
        """Swap i's good g for j's good h. The trace names first someone who gains."""
        gains = self._valuations[i][h] > self._valuations[i][g]
        self.trades.append(GoodsTraded(i, g, j, h) if gains else GoodsTraded(j, h, i, g))
        self.move(g, i, j)
        self.move(h, j, i)

    def give(self) -> None:
        """Pass on each good that is worthless to its holder, if someone else values it."""
        for i, v in enumerate(self._valuations):
            for g in sorted(g for g in self.bundles[i] if not v[g]):
                taker = self.neediest(g)
                if taker is not None:
                    self.trades.append(GoodsTraded(i, g, taker, None))
                    self.move(g, i, taker)
