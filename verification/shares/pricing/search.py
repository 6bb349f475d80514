"""The way in to pricing: decide one target, case by case on the pivot.

Among the best partitions take one with the least sum of squared loads. Each of its bundles is
*lean*: without its least good it is worth no more than the poorest bundle, or else that good could
move there. So only lean bundles are columns, and a good worth more than that stands alone.
"""

from collections import deque
from collections.abc import Sequence
from functools import partial
from operator import ge

from ordinal_mms.verification.shares.bounds import counting_bound
from ordinal_mms.verification.shares.effort import Crowded, Effort, Exhausted, TooLarge
from ordinal_mms.verification.shares.failures import Failures
from ordinal_mms.verification.shares.needs import (
    Goods,
    Needs,
    needs_after,
    needs_to_secure,
    tightened,
)
from ordinal_mms.verification.shares.pricing.branching import PricedTree, shortlist
from ordinal_mms.verification.shares.pricing.column_generation import dive
from ordinal_mms.verification.shares.pricing.limits import limits_with_pivot, pivot_range
from ordinal_mms.verification.shares.pricing.pool import Pool
from ordinal_mms.verification.shares.pricing.remainder import Found, Remainder
from ordinal_mms.verification.shares.pricing.supply import BundleSource, BundleSupply

# The linear program has a row for each good, and the searches recurse twice for each bundle.
_MOST_GOODS = 400
_MOST_DEPTH = 200
# How often a range of pivots may be split. Narrow ranges price better, but there are more of them.
_PIVOT_SPLITS = 4
# Each case looks through all the refuted ranges that are kept.
_MOST_REFUTED_RANGES = 200


def poorest_bound(descending: Sequence[int], ell: int, d: int, upper: int) -> int:
    """An upper bound on the poorest load, given that the share is at most `upper`.

    It is at most the mean of the ℓ poorest, and at most the 1-out-of-d share.
    """
    return min(upper // ell, counting_bound(descending, 1, d))


class PricedSearch:
    """Decides targets above `lower` for one valuation, whose share is at most `upper`."""

    def __init__(self, values: Sequence[int], ell: int, d: int, lower: int, upper: int) -> None:
        descending = sorted(values, reverse=True)
        self._ell = ell
        self._lower = lower
        self._poorest = poorest_bound(descending, ell, d, upper)
        self._alone = [worth for worth in descending if worth > self._poorest]
        self._values = descending[len(self._alone) :]
        self._bundles = d - len(self._alone)
        self._supply = BundleSupply(self._values, self._poorest)
        self._failed = Failures()
        self._refuted: deque[tuple[Needs, range]] = deque(maxlen=_MOST_REFUTED_RANGES)

    def secure(self, target: int, effort: Effort) -> list[Goods] | None:
        """A partition whose ℓ poorest bundles total `target` or more, or None if there is none."""
        if len(self._values) > _MOST_GOODS or self._bundles > _MOST_DEPTH:
            raise TooLarge
        remainder = self._remainder(target)
        if remainder is None:
            return None
        found: Found = [remainder.left]
        if remainder.bundles > 1:
            pivots = pivot_range(remainder.needs, remainder.total, remainder.bundles)
            easiest = self._remainder(self._lower + 1) or remainder
            source = self._supply.for_remainder(remainder, easiest, effort)
            found = self._with_pivot(source, remainder, pivots, _PIVOT_SPLITS, effort)
        if found is None:
            return None
        shared = [tuple(self._values[g] for g in bundle) for bundle in found]
        return shared + [(worth,) for worth in self._alone]

    def _remainder(self, target: int) -> Remainder | None:
        """What is left once the great goods stand alone, or None if the target plainly fails."""
        needs: Needs = needs_to_secure(target, self._ell)
        for worth in self._alone:
            if worth < needs[1]:
                return None
            needs = needs_after(needs, worth)
        total = sum(self._values)
        everything = list(range(len(self._values)))
        tight = tightened(needs, total, self._bundles)
        return Remainder(self._values, everything, total, self._bundles, tight) if tight else None

    def _with_pivot(
        self, source: BundleSource, remainder: Remainder, pivots: range, splits: int, effort: Effort
    ) -> Found:
        """Search the case in which the ℓ-th poorest load is in this range."""
        pivots = self._unrefuted(remainder, pivots)
        case = remainder.with_pivot(pivots[0], pivots[-1]) if pivots else None
        if case is None or self._failed.rule_out(case.key(), case.needs):
            return None
        limits = limits_with_pivot(
            remainder.needs, remainder.total, remainder.bundles, pivots[0], pivots[-1]
        )
        can_split = bool(case.pivot) and pivots[0] < pivots[-1] and splits > 0
        pool = source if isinstance(source, Pool) else None
        # Unless the columns are listed already, generate those that the budget can pay for.
        generated = self._supply.generate(source, case, limits, effort) if pool is None else None
        if generated:
            if generated.complete:
                pool = generated.pool
            elif can_split:
                return self._split(source, remainder, pivots, splits, effort)
            elif source is None:
                return dive(generated, case, self._poorest, limits, effort)
            else:
                raise Crowded
        found = None
        listed = shortlist(pool, case, limits, effort) if pool else None
        if listed:
            tree = PricedTree(self._failed, effort)
            try:
                found = tree.cover_briefly(listed, case, partial(self._raised, pivots))
            except Exhausted:
                if can_split:
                    found = self._split(listed.pool, remainder, pivots, splits, effort)
                else:
                    found = tree.branch(listed, case, limits)
        if found is None and case.pivot:
            self._refuted.append((remainder.needs, pivots))
        return found

    def _raised(self, pivots: range, found: list[list[int]]) -> Remainder | None:
        """The problem of beating a partition, under the same assumption about the pivot."""
        loads = [sum(self._values[g] for g in bundle) for bundle in found]
        remainder = self._remainder(sum(sorted(loads + self._alone)[: self._ell]) + 1)
        return remainder and remainder.with_pivot(pivots[0], pivots[-1])

    def _split(
        self, source: BundleSource, remainder: Remainder, pivots: range, splits: int, effort: Effort
    ) -> Found:
        """Search a range of pivots in two parts. Most pivots lie low, so that part is narrower."""
        cut = (pivots[-1] - pivots[0]) // 3 + 1
        for part in pivots[:cut], pivots[cut:]:
            found = self._with_pivot(source, remainder, part, splits - 1, effort)
            if found:
                return found
        return None

    def _unrefuted(self, remainder: Remainder, pivots: range) -> range:
        """The range without its refuted start. A pivot that failed fails for higher needs too."""
        for needs, refuted in self._refuted:
            if pivots.start in refuted and all(map(ge, remainder.needs, needs)):
                pivots = range(refuted.stop, pivots.stop)
        return pivots
