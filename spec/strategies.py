"""Strategies: recipes that allocate any number of ordered goods, knowing only the best few.

docs/certificates.md proves that a strategy serves every agent for whom it is safe.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import permutations

from ordinal_mms.spec.definitions import value
from ordinal_mms.spec.question import Question
from ordinal_mms.spec.types import Allocation, Bundle, Valuation, Value


@dataclass(frozen=True)
class Strategy:
    """Disjoint bundles of the K best goods, one for each agent. All other goods are filler.

    Those in `given` are handed over as they are. Those in `bags` are topped up with filler.
    """

    given: tuple[Bundle, ...]
    bags: tuple[Bundle, ...]

    @property
    def goods(self) -> list[int]:
        """All the goods that the strategy names."""
        return [g for bundle in (*self.given, *self.bags) for g in bundle]


@dataclass(frozen=True)
class Step:
    """The claim that for n agents and 1-out-of-d, one of these strategies always fits."""

    n: int
    d: int
    K: int
    strategies: tuple[Strategy, ...]


@dataclass(frozen=True)
class Certificate:
    """A certificate of version 1, which has strategies and no lemmas.

    The first step proves the claim. Each step but the last may assume the one after it.
    """

    claim: Question
    steps: tuple[Step, ...]


def is_safe(top: Valuation, strategy: Strategy, d: int, t: Value) -> bool:
    """Is the filler sure to last while she waits for a bag worth t?

    `top` holds her K + 1 best values, and all her goods total d.
    """
    short = [bag for bag in strategy.bags if value(top, bag) < t]
    if not short:
        return True
    filler = [worth for g, worth in enumerate(top) if g not in strategy.goods]
    # Each short bag is topped up to t, and all but one may go over t by a filler good. No good
    # beyond the K + 1 best is worth more than the last of those.
    overshoots = (filler + [top[-1]] * len(short))[: len(short) - 1]
    topping_up = sum(t - value(top, bag) for bag in short)
    return value(top, strategy.goods) + topping_up + sum(overshoots) <= d


def fitting_takers(
    tops: Sequence[Valuation], strategy: Strategy, d: int, t: Value
) -> tuple[int, ...] | None:
    """Agents who accept the given bundles, one each, while the strategy is safe for the rest."""
    safe = [is_safe(top, strategy, d, t) for top in tops]
    for takers in permutations(range(len(tops)), len(strategy.given)):
        pairs = zip(takers, strategy.given, strict=True)
        accepted = all(value(tops[i], bundle) >= t for i, bundle in pairs)
        if accepted and all(safe[i] for i in range(len(tops)) if i not in takers):
            return takers
    return None


def play(
    valuations: Sequence[Valuation], strategy: Strategy, takers: Sequence[int], t: Value
) -> Allocation | None:
    """The allocation that a strategy makes of K or more ordered goods. None if the filler runs out.

    >>> play([[3, 2, 1]] * 2, Strategy(given=((0,),), bags=((1,),)), takers=[0], t=3)
    ((0,), (1, 2))
    """
    served = dict(zip(takers, strategy.given, strict=True))
    bags = list(strategy.bags)
    filler = [g for g in range(len(valuations[0])) if g not in strategy.goods]
    while bags:
        waiting = [i for i in range(len(valuations)) if i not in served]
        wishes = [(i, bag) for i in waiting for bag in bags if value(valuations[i], bag) >= t]
        if wishes:
            i, bag = wishes[0]
            served[i] = bag
            bags.remove(bag)
        elif filler:
            bags[0] = (*bags[0], filler.pop(0))
        else:
            return None
    return tuple(served[i] for i in range(len(valuations)))
