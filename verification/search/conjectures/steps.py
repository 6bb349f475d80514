"""Steps that most algorithms in this field share, for use inside a function given to `search`."""

from collections.abc import Iterable, Sequence
from typing import Any

from ordinal_mms.reference.ordering import pick_in_turn
from ordinal_mms.reference.run import Run
from ordinal_mms.spec.checkers import check_bundles
from ordinal_mms.spec.envy import is_fair
from ordinal_mms.spec.types import Allocation

Valuations = Sequence[Sequence[Any]]
Bundles = Iterable[Iterable[int]]


def ordered(valuations: Valuations) -> list[list[Any]]:
    """The ordered instance: each agent's values, from her best good to her worst.

    >>> ordered([[1, 3, 2], [5, 4, 6]])
    [[3, 2, 1], [6, 5, 4]]
    """
    return [sorted(v, reverse=True) for v in valuations]


def picking_sequence(valuations: Valuations, bundles: Bundles) -> list[list[int]]:
    """Turn an allocation of the ordered instance into one of the real goods (Section 4.2).

    Whoever holds position j picks j-th, and takes her best remaining good. So everyone gets at
    least the value that her bundle had in the ordered instance.

    >>> picking_sequence([[1, 3, 2], [5, 4, 6]], [[0], [1, 2]])
    [[1], [0, 2]]
    """
    turns = _allocation(valuations, bundles)
    rankings = [sorted(range(len(v)), key=v.__getitem__, reverse=True) for v in valuations]
    return [list(bundle) for bundle in pick_in_turn(rankings, turns, Run())]


def is_ef1(valuations: Valuations, bundles: Bundles) -> bool:
    """Envy-free up to one good: nobody prefers another bundle once its best good is gone.

    >>> is_ef1([[2, 3, 1], [2, 3, 1]], [[0], [1, 2]])
    True
    """
    return is_fair(valuations, _allocation(valuations, bundles), "ef1")


def is_efx(valuations: Valuations, bundles: Bundles) -> bool:
    """Envy-free up to any good: nobody prefers another bundle once any of its goods is gone.

    The good that goes may be worth 0.

    >>> is_efx([[2, 3, 1], [2, 3, 1]], [[0], [1, 2]])
    False
    """
    return is_fair(valuations, _allocation(valuations, bundles), "efx")


def _allocation(valuations: Valuations, bundles: Bundles) -> Allocation:
    """One bundle for each agent, with no good twice. Goods may be left over."""
    allocation = tuple(tuple(map(int, bundle)) for bundle in bundles)
    failures = check_bundles(allocation, len(valuations[0]), len(valuations), complete=False)
    if failures:
        raise ValueError(f"these bundles are no allocation: {failures[0]}")
    return allocation
