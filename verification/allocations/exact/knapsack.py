"""One agent's lightest acceptable bundles, under weights that keep changing."""

from functools import cache
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ordinal_mms.spec.certificates.weighings import Demand, lightest_bundle
from ordinal_mms.spec.types import Bundle
from ordinal_mms.verification.shares.effort import Effort, TooLarge

Array: TypeAlias = NDArray[Any]
# The least weight of an acceptable bundle, and some light bundles with their weights.
Offers: TypeAlias = tuple[int, list[tuple[int, Bundle]]]

# With weights up to this, and the constants below, no sum leaves a machine word.
HEAVIEST = 2**38
_TIE_BITS = 12
_BARRED = 2**57
# Up to this many goods, listing the subsets of each half beats the dynamic program of `spec`.
_MOST_GOODS_IN_HALVES = 28
# More unfinished bundles than this would take hundreds of megabytes.
_MOST_STATES = 500_000
# A few columns for each round save rounds of the linear program.
_OFFERS = 4


class Knapsack:
    """The pricing oracle of one kind of agent: a minimum knapsack problem.

    `goods` are those that she may ever have. Of equally light bundles, low `prices` win.
    """

    def __init__(self, wanted: Demand, goods: Array, prices: Array) -> None:
        self._goods = goods
        self._need = wanted.need
        self._values = [min(wanted.values[g], wanted.need) for g in goods.tolist()]
        self._halves = None
        if len(goods) <= _MOST_GOODS_IN_HALVES:
            self._halves = _Halves(self._values, wanted.need)
            parts = prices[goods] / (prices[goods].sum() or 1)
            self._ties = 1 + (parts * (2**_TIE_BITS - 2 * _MOST_GOODS_IN_HALVES)).astype(np.int64)

    def offers(self, weights: Array, allowed: Array, effort: Effort) -> Offers | None:
        """Light acceptable bundles, lightest first, or None if the allowed goods hold none."""
        weights = weights[self._goods]
        allowed = allowed[self._goods]
        if self._halves is None:
            found = self._one_lightest(weights.tolist(), allowed.tolist(), effort)
        else:
            effort.spend(self._halves.steps)
            found = self._halves.light(
                np.where(allowed, weights << _TIE_BITS | self._ties, _BARRED)
            )
        offers = [(weight, tuple(self._goods[places].tolist())) for weight, places in found]
        return (offers[0][0], offers) if offers else None

    def _one_lightest(
        self, weights: list[int], allowed: list[bool], effort: Effort
    ) -> list[tuple[int, Array]]:
        """One lightest bundle, by the checker's own knapsack, less the goods that it can spare."""

        def spend(states: int) -> None:
            if states > _MOST_STATES:
                raise TooLarge
            effort.spend(2 + states)

        effort.spend(len(weights))
        values = tuple(x if may else 0 for x, may in zip(self._values, allowed, strict=True))
        bundle = lightest_bundle(Demand(values, self._need), weights, spend)
        if bundle is None:
            return []
        spare = sum(values[k] for k in bundle) - self._need
        kept = []
        for k in sorted(bundle, key=values.__getitem__, reverse=True):
            if values[k] <= spare:
                spare -= values[k]
            else:
                kept.append(k)
        return [(sum(weights[k] for k in kept), np.array(sorted(kept)))]


class _Halves:
    """All subsets of each half of the goods. Which pairs are acceptable is worked out once."""

    def __init__(self, values: list[int], need: int) -> None:
        self._cut = cut = len(values) // 2
        exact = np.array(values, np.int64 if need < _BARRED else object)
        lacks = need - _subset_sums(exact[:cut])
        offers = _subset_sums(exact[cut:])
        self._richest_first = np.argsort(-offers, kind="stable")
        # A subset of the first half is completed by this many of the second, the richest ones.
        enough = np.searchsorted(-offers[self._richest_first], -lacks, side="right")
        self._starts = np.flatnonzero(enough)
        self._last = enough[self._starts] - 1
        self._first_bits = _bits(cut)
        self._second_bits = _bits(len(values) - cut)
        self.steps = 50 + len(offers) // 25

    def light(self, weights: Array) -> list[tuple[int, Array]]:
        """A few light acceptable bundles, lightest first, each as its weight and its places."""
        first = _weighed(weights[: self._cut])[self._starts]
        second = _weighed(weights[self._cut :])[self._richest_first]
        totals = first + np.minimum.accumulate(second)[self._last]
        few = (
            np.argpartition(totals, _OFFERS)[:_OFFERS]
            if len(totals) > _OFFERS
            else range(len(totals))
        )
        found = []
        for total, k in sorted((int(totals[k]), k) for k in few):
            if total < _BARRED:
                end = self._richest_first[second[: self._last[k] + 1].argmin()]
                bits = np.concatenate([self._first_bits[self._starts[k]], self._second_bits[end]])
                found.append((total >> _TIE_BITS, bits.nonzero()[0]))
        return found


@cache
def _bits(count: int) -> Array:
    """A row of noughts and ones for each subset of `count` things."""
    return np.arange(1 << count)[:, None] >> np.arange(count) & 1


def _subset_sums(numbers: Array) -> Array:
    """The total of each subset, in the order of `_bits`."""
    sums = np.zeros(1, numbers.dtype)
    for number in numbers:
        sums = np.concatenate([sums, sums + number])
    return sums


def _weighed(weights: Array) -> Array:
    """The same sums as `_subset_sums`, in fewer calls."""
    cut = len(weights) // 2
    low = _bits(cut) @ weights[:cut]
    high = _bits(len(weights) - cut) @ weights[cut:]
    sums: Array = (high[:, None] + low).ravel()
    return sums
