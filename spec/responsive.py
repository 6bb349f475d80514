"""Appendix D's definitions, written to be held against it by eye. All take exponential time."""

from collections.abc import Callable, Iterable, Iterator
from itertools import combinations, permutations, product
from typing import TypeAlias

from ordinal_mms.spec.definitions import partitions
from ordinal_mms.spec.types import Value

Goods: TypeAlias = frozenset[int]
SetFunction: TypeAlias = Callable[[Goods], Value]


def subsets(goods: Iterable[int]) -> Iterator[Goods]:
    """Every set of these goods, the smallest first."""
    pool = list(goods)
    for size in range(len(pool) + 1):
        yield from map(frozenset, combinations(pool, size))


def alone(v: SetFunction, g: int) -> Value:
    """v(g), the value of a good by itself."""
    return v(frozenset({g}))


def is_dominated(v: SetFunction, X: Goods, Y: Goods) -> bool:
    """X ≾ Y: some injection takes each good of X to a good of Y that is no worse."""
    return any(
        all(alone(v, x) <= alone(v, y) for x, y in zip(X, images, strict=True))
        for images in permutations(Y, len(X))
    )


def is_responsive(v: SetFunction, m: int) -> bool:
    """The second definition, which the proofs use: X ≾ Y implies v(X) ≤ v(Y)."""
    return all(
        v(X) <= v(Y) or not is_dominated(v, X, Y) for X, Y in product(subsets(range(m)), repeat=2)
    )


def exchange_condition(v: SetFunction, x: int, y: int, Z: Goods) -> bool:
    """The first definition's display: v(x) ≤ v(y) ⟺ v(Z) ≤ v(Z ∪ {x}) ≤ v(Z ∪ {y})."""
    return (alone(v, x) <= alone(v, y)) == (v(Z) <= v(Z | {x}) <= v(Z | {y}))


def is_strictly_responsive(v: SetFunction, m: int) -> bool:
    """The first definition. The paper lets Z hold x or y, which rules out additive valuations.

    Its "iff" makes a better good a strict gain in every bundle, which domination does not ask.
    """
    return all(
        exchange_condition(v, x, y, Z)
        for x, y in product(range(m), repeat=2)
        for Z in subsets(set(range(m)) - {x, y})
    )


def is_submodular(v: SetFunction, m: int) -> bool:
    """Remark 3: v(X) + v(Y) ≥ v(X ∪ Y) + v(X ∩ Y)."""
    return all(v(X) + v(Y) >= v(X | Y) + v(X & Y) for X, Y in product(subsets(range(m)), repeat=2))


def one_out_of_share(v: SetFunction, m: int, d: int) -> Value:
    """The 1-out-of-d maximin share of a valuation that need not be additive."""
    return max(
        min(v(frozenset(bundle)) for bundle in partition) for partition in partitions(range(m), d)
    )
