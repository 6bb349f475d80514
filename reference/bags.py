"""Ours, for Algorithm 3's fast path: an agent who values a bag without adding it up.

The algorithm as printed is in `bidirectional.py`.
"""

from bisect import bisect_left
from collections.abc import Callable
from itertools import accumulate
from typing import Protocol

from ordinal_mms.spec.types import Bundle, Valuation, Value


def bag_goods(m: int, k: int, start: int, end: int) -> Bundle:
    """Bag k: the good at position k, and as filler the `end` worst goods less the `start` worst."""
    return (k, *range(m - end, m - start))


class Appraiser(Protocol):
    """An agent, as far as Algorithm 3 asks her. More goods must never be worth less to her."""

    m: int

    def worth(self, k: int, start: int, end: int) -> Value:
        """Her value for `bag_goods(m, k, start, end)`."""

    def stop(self, k: int, start: int, t: Value) -> int:
        """The least `end` at which the bag is worth t, or m − k if the filler runs out first."""

    def doubled(self) -> "Appraiser":
        """The same agent with all values doubled."""


class Additive:
    """An ordered additive valuation. Running totals let her answer without adding a bag up."""

    def __init__(self, v: Valuation) -> None:
        self.v = v
        self.m = len(v)
        # _worst[k] is the total of her k worst goods.
        self._worst: list[Value] = list(accumulate(reversed(v), initial=0))

    def worth(self, k: int, start: int, end: int) -> Value:
        return self.v[k] + self._worst[end] - self._worst[start]

    def stop(self, k: int, start: int, t: Value) -> int:
        total_needed = t - self.v[k] + self._worst[start]
        return bisect_left(self._worst, total_needed, start, self.m - k)

    def doubled(self) -> "Additive":
        return Additive([2 * worth for worth in self.v])


class Monotone:
    """Any monotone function of sets of m ordered goods, such as a responsive one (Appendix D)."""

    def __init__(self, v: Callable[[Bundle], Value], m: int) -> None:
        self.v = v
        self.m = m

    def worth(self, k: int, start: int, end: int) -> Value:
        return self.v(bag_goods(self.m, k, start, end))

    def stop(self, k: int, start: int, t: Value) -> int:
        ends = range(self.m - k)
        return bisect_left(ends, t, start, key=lambda end: self.worth(k, start, end))

    def doubled(self) -> "Monotone":
        return Monotone(lambda bundle: 2 * self.v(bundle), self.m)
