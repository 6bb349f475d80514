"""Bin completion: build the best good's bundle in every undominated way, then go on with the rest.

This search is complete for every ℓ and magnitude. Goods are their values here, in ascending order,
so equal goods are never told apart. It keeps its own stacks, since it may go thousands deep.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from itertools import accumulate, islice

from ordinal_mms.verification.shares.bounds import counting_bound
from ordinal_mms.verification.shares.effort import Effort, TooLarge
from ordinal_mms.verification.shares.failures import Failures
from ordinal_mms.verification.shares.needs import (
    Goods,
    Needs,
    enough,
    most_load,
    needs_after,
    tightened,
)

# Completions are sorted this many at a time, since there may be too many to list.
_BATCH = 64
# A larger table of subset sums costs more to build than its pruning saves.
_MOST_SUBSET_SUM_BITS = 2**21
# This bounds the memory when both ℓ and d are in the thousands.
_MOST_NEEDS_ON_THE_STACK = 3_000_000


class Completion:
    """A depth-first search over bundles, which remembers its dead ends between questions."""

    def __init__(self) -> None:
        self._failed = Failures()

    def meet(
        self, values: Sequence[int], d: int, needs: Needs, effort: Effort
    ) -> list[Goods] | None:
        """A partition into d bundles that meets `needs`, or None if there is none."""
        left = sorted(values)
        built: list[Goods] = []
        levels = [self._choices(left, d, needs, effort)]
        while levels:
            if len(levels) * len(needs) > _MOST_NEEDS_ON_THE_STACK:
                raise TooLarge
            choice = next(levels[-1], None)
            if choice:
                bundle, later = choice
                built.append(bundle)
                if len(built) == d:
                    return built
                for good in bundle:
                    del left[bisect_left(left, good)]
                levels.append(self._choices(left, d - len(built), later, effort))
            else:
                levels.pop()
                left += built.pop() if built else ()
                left.sort()
        return None

    def _choices(
        self, left: list[int], bundles: int, needs: Needs, effort: Effort
    ) -> Iterator[tuple[Goods, Needs]]:
        """Each bundle that could come next, with the needs that it leaves.

        The caller changes `left`, but always restores it before it resumes this generator.
        """
        effort.spend(10 + len(left) + len(needs))
        tight = tightened(needs, sum(left), bundles)
        if tight is None or self._failed.rule_out((bundles, *left), tight):
            return
        if bundles == 1 or not left:
            yield tuple(left), tight
            return
        if all(counting_bound(left[::-1], j, bundles) >= tight[j] for j in {1, len(tight) - 1}):
            for bundle in _by_promise(left, bundles, tight, effort):
                yield bundle, needs_after(tight, sum(bundle))
        self._failed.add((bundles, *left), tight)


def _by_promise(left: list[int], bundles: int, needs: Needs, effort: Effort) -> Iterator[Goods]:
    """The completions in batches, each from the bundle that is nearest to an even share."""
    least = needs[1]
    plenty = enough(needs)
    most = most_load(needs, sum(left), bundles)
    even = min(plenty, sum(left) // bundles)
    # The first batch keeps no tables alive, or a deep dive would hold a set for each level.
    batch = list(islice(completions(left, least, plenty, most, effort), _BATCH))
    others = islice(completions(left, least, plenty, most, effort), _BATCH, None)
    while batch:
        yield from sorted(batch, key=lambda bundle: (abs(sum(bundle) - even), len(bundle)))
        batch = list(islice(others, _BATCH)) if len(batch) == _BATCH else []


def completions(
    left: Sequence[int], least: int, plenty: int, most: int, effort: Effort
) -> Iterator[Goods]:
    """The undominated bundles that hold the best good and are worth from `least` to `most`.

    A bundle stops growing once it is worth `plenty`.
    """
    if left[-1] >= plenty:
        yield (left[-1],)
        return
    below = [0, *accumulate(left)]
    sums = subset_sums(left, most) if len(left) * most <= _MOST_SUBSET_SUM_BITS else None
    bundle: list[int] = []
    # For each place in the bundle: the load before it, a cap on the bundle, the goods yet to try.
    places = [(0, most, iter([len(left) - 1]))]
    while places:
        before, cap, untried = places[-1]
        del bundle[len(places) - 1 :]
        # Take the next good with which the bundle can still end between `least` and the cap.
        for i in untried:
            load = before + left[i]
            if load >= least or (
                load + left[0] <= cap
                and (sums is None or can_reach(sums[i], least - load, cap - load))
            ):
                break
        else:
            places.pop()
            continue
        bundle.append(left[i])
        if least <= load <= cap:
            yield tuple(bundle)
        # Of the goods that would bring the bundle to `plenty`, only the least need be tried.
        closer = smallest_closer(left, i, plenty - load)
        if closer < i and load + left[closer] <= cap:
            if not can_trade_down(left, bundle, left[closer], load + left[closer] - plenty):
                yield (*bundle, left[closer])
            cap = load + left[closer] - 1
        # The next good must fit under the cap, and reach `least` with all the goods below it.
        first = max(0, bisect_left(below, least - load) - 1)
        last = bisect_right(left, cap - load, 0, closer)
        effort.spend(3 + (len(bundle) + max(0, last - first)) // 2)
        if first < last:
            places.append((load, cap, _distinct(left, first, last)))


def _distinct(left: Sequence[int], first: int, last: int) -> Iterator[int]:
    """The last place of each value in this stretch, from the best: the others stay on offer."""
    while last > first:
        yield last - 1
        last = bisect_left(left, left[last - 1], first, last)


def smallest_closer(left: Sequence[int], end: int, missing: int) -> int:
    """The place of the least good before `end` that is worth `missing`, or else `end`.

    It dominates every good, or set of goods, that is worth as much.
    """
    return bisect_left(left, missing, 0, end)


def can_trade_down(left: Sequence[int], bundle: Sequence[int], closer: int, spare: int) -> bool:
    """Could the bundle swap a good for a lesser one and still have plenty? Then it is dominated.

    Its goods are in descending order, and the best one stays.
    """
    following = closer
    for good in bundle[:0:-1]:
        lesser = bisect_left(left, good) - 1
        if lesser >= 0 and following < left[lesser] and good - left[lesser] <= spare:
            return True
        following = good
    return False


def subset_sums(left: Sequence[int], most: int) -> list[int]:
    """The totals up to `most` that subsets can have: bit s of entry i is for the i least goods."""
    window = (2 << most) - 1
    sums = [1]
    for good in left:
        sums.append(sums[-1] if good > most else (sums[-1] | sums[-1] << good) & window)
    return sums


def can_reach(sums: int, least: int, most: int) -> bool:
    """Does this entry of `subset_sums` have a total from `least` to `most`?"""
    return bool(sums >> least & (2 << most - least) - 1) if least <= most else False
