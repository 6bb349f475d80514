"""Build an even partition one bundle at a time, each of few and great goods.

Many small goods combine in the most ways, so they are saved for the last bundles, which have the
least choice and are searched in full. Nothing here bounds a share from above, so a miss costs time
and no truth.
"""

from bisect import bisect_left
from contextlib import suppress
from itertools import accumulate
from random import Random

import numpy as np

from ordinal_mms.verification.shares.bounds import averaging_bound
from ordinal_mms.verification.shares.bracket import ShareBracket
from ordinal_mms.verification.shares.effort import Effort, Exhausted, TooLarge
from ordinal_mms.verification.shares.pricing.halves import Halves, Stretches
from ordinal_mms.verification.shares.pricing.search import PricedSearch

# Halves are built afresh for each bundle, so they are kept smaller than those of pricing.
_MOST_BYTES_IN_A_HALF = 30_000_000
# More goods are offered until there are this many even bundles, or some and this many subsets.
_CHOICES = 30
_SUBSETS = 60_000
# With this few goods left, pricing can usually settle the rest within the steps below.
_GOODS_OF_THE_ENDING = 40
_STEPS_OF_THE_ENDING = 400_000
# Each attempt ranks the goods by their values, blurred by up to this many hundredths.
_BLUR = 40
# After an attempt with more uneven bundles than this, no other is made.
_MOST_MISSES = 4


class Peeling:
    """The method that peels off even bundles. An attempt cut short goes on in the next turn.

    A *miss* is a bundle whose load is not the average.
    """

    def __init__(self, bracket: ShareBracket) -> None:
        self._bracket = bracket
        self._random = Random(0)
        self._is_hopeful = True
        self._turns = 0
        self._start()

    def take_turn(self, effort: Effort) -> None:
        """Make attempts, one more in each turn: there may be no even partition to find."""
        bracket = self._bracket
        self._turns += 1
        for _ in range(self._turns):
            if not (self._is_hopeful and bracket.is_open()):
                return
            while self._left and len(self._built) < bracket.d - 1:
                self._extend(bracket.d - len(self._built), effort)
            empty: list[list[int]] = [[]] * bracket.d
            bracket.offer([*self._built, self._left, *empty][: bracket.d])
            self._is_hopeful = 0 < self._misses <= _MOST_MISSES
            self._start()

    def _start(self) -> None:
        """Begin a new attempt, with the goods in a new order."""
        values = self._bracket.values
        random = self._random
        self._left = sorted(values, key=lambda good: -good * (100 + random.randint(0, _BLUR)))
        self._built: list[list[int]] = []
        self._misses = 0
        self._tried_ending = False

    def _extend(self, bundles: int, effort: Effort) -> None:
        """Build the next of the remaining `bundles`, or near the end, all of them."""
        if len(self._left) <= _GOODS_OF_THE_ENDING and not (self._misses or self._tried_ending):
            self._tried_ending = True
            ending = _ending(self._left, self._bracket.ell, bundles, effort)
            if ending:
                self._built = self._built + ending
                self._left = []
                return
        bundle, is_even = _next_bundle(self._left, bundles, effort)
        self._built.append(bundle)
        if not is_even:
            self._misses += 1
        for good in bundle:
            self._left.remove(good)


def _ending(left: list[int], ell: int, bundles: int, effort: Effort) -> list[list[int]]:
    """The last bundles of an even partition, if a short search finds them."""
    ell = min(ell, bundles - 1)
    if averaging_bound(left, ell, bundles) == ell * averaging_bound(left, 1, bundles):
        ell = 1
    target = averaging_bound(left, ell, bundles)
    brief = Effort(effort.deadline, _STEPS_OF_THE_ENDING)
    found = None
    with suppress(Exhausted):
        if target:
            found = PricedSearch(left, ell, bundles, target - 1, target).secure(target, brief)
    effort.spent += brief.spent
    return list(map(list, found or ()))


def _next_bundle(left: list[int], bundles: int, effort: Effort) -> tuple[list[int], bool]:
    """A bundle from the first goods of `left`, and whether an even partition could hold it."""
    least = sum(left) // bundles
    most = -(-sum(left) // bundles)
    if max(left) >= least:
        return [max(left)], True
    count = bisect_left(list(accumulate(left)), least) + 1
    halves = None
    goods = left[:count]
    with suppress(TooLarge):
        while True:
            offered = sorted(left[:count], reverse=True)
            halves = Halves(offered, least, 2 * most, effort, _MOST_BYTES_IN_A_HALF)
            goods = offered
            even = halves.stretches(least, most, effort)
            wanted = _CHOICES if len(even.better) < _SUBSETS else 1
            if count >= len(left) or even.size() >= wanted:
                break
            count += max(2, count // 8)
    if halves is None:
        return goods, False
    # If no bundle is even, widen the window until it holds one.
    margin = 0
    near = halves.stretches(max(1, least), most, effort)
    while not near.size():
        margin = max(16 * margin, 1, least >> 48)
        near = halves.stretches(max(1, least - margin), most + margin, effort)
    return _of_fewest_goods(near, goods), margin == 0


def _of_fewest_goods(stretches: Stretches, goods: list[int]) -> list[int]:
    """The values of a bundle with few goods: the fewest among the first of each stretch."""
    pool = stretches.bundles(stretches.starts, np.arange(len(stretches.starts)))
    sizes = pool.totals(np.ones(len(goods), int))
    _, bundle, _ = pool.after(int(sizes.argmin())).first(len(goods))
    return [goods[g] for g in bundle]
