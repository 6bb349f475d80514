"""Envy-freeness up to one good (EF1) and up to any good (EFX). The paper uses neither.

EFX is the stronger form, in which the good that is taken away may be worth 0.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations, permutations

from ordinal_mms.spec.definitions import value
from ordinal_mms.spec.ticking import Tick, never_stop
from ordinal_mms.spec.types import Allocation, Bundle, Valuation, Value

NOTIONS = ("ef1", "efx")


def envies(v: Valuation, own: Bundle, other: Bundle, notion: str) -> bool:
    """Does she prefer the other bundle without its best good (EF1), or without its least (EFX)?

    >>> envies([2, 3, 1], (0,), (1, 2), "ef1"), envies([2, 3, 1], (0,), (1, 2), "efx")
    (False, True)
    """
    pick = {"ef1": max, "efx": min}[notion]
    return value(v, own) < value(v, other) - pick((v[g] for g in other), default=0)


def is_fair(valuations: Sequence[Valuation], allocation: Allocation, notion: str) -> bool:
    """Is the allocation EF1 or EFX, as `notion` says?

    >>> is_fair([[1, 1], [1, 1]], ((), (0, 1)), "ef1")
    False
    """
    pairs = permutations(range(len(valuations)), 2)
    return not any(envies(valuations[i], allocation[i], allocation[j], notion) for i, j in pairs)


def fair_allocations(
    valuations: Sequence[Valuation],
    owed: Sequence[Value],
    notion: str,
    tick: Tick = never_stop,
) -> Iterator[Allocation]:
    """Every complete allocation that is fair and gives each agent what she is owed.

    `tick` is called often, and may raise to end a search that takes too long.

    >>> list(fair_allocations([[2, 1], [1, 1]], [2, 0], "efx"))
    [((0,), (1,))]
    """

    def extend(given: Allocation, rest: Bundle) -> Iterator[Allocation]:
        """Every way to go on from the first agents' bundles, with the goods in `rest`."""
        i = len(given)
        if i == len(valuations):
            yield given
            return
        is_last = i == len(valuations) - 1
        sizes = [len(rest)] if is_last else range(len(rest) + 1)
        for size in sizes:
            for bundle in combinations(rest, size):
                tick()
                longer = (*given, bundle)
                content = value(valuations[i], bundle) >= owed[i]
                if content and is_fair(valuations[: i + 1], longer, notion):
                    yield from extend(longer, tuple(g for g in rest if g not in bundle))

    return extend((), tuple(range(len(valuations[0]))))
