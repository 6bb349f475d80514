"""Check responsiveness and submodularity one good at a time, which reaches about 20 goods.

`spec.responsive` has the definitions, which compare all pairs of bundles. A bundle is here a bit
mask, and a valuation is the list of its 2^m values.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise

from ordinal_mms.spec.integers import coprime_integers
from ordinal_mms.spec.responsive import Goods, SetFunction
from ordinal_mms.spec.types import Value

Table = Sequence[Value]


def goods_of(mask: int) -> Goods:
    return frozenset(g for g in range(mask.bit_length()) if mask >> g & 1)


def tabulate(v: SetFunction, m: int) -> list[Value]:
    return [v(goods_of(mask)) for mask in range(1 << m)]


def responsiveness_violation(table: Table, *, strict: bool = False) -> tuple[Goods, Goods] | None:
    """Bundles X ≾ Y with v(X) > v(Y), if there are any.

    Domination is a chain of adding a good and of exchanging one for the next better, so these
    steps decide. `strict` is the paper's first definition: a better good may not merely tie.
    """
    v = coprime_integers(table)
    goods = _single_goods(table)
    for g in goods:
        for Z in _bundles_without(g, table):
            if v[Z] > v[Z | g]:
                return goods_of(Z), goods_of(Z | g)
    for x, y in pairwise(sorted(goods, key=v.__getitem__)):
        least_gain = int(strict and v[x] < v[y])
        for Z in _bundles_without(x | y, table):
            if v[Z | y] - v[Z | x] < least_gain:
                return goods_of(Z | x), goods_of(Z | y)
            if v[x] == v[y] and v[Z | y] > v[Z | x]:
                return goods_of(Z | y), goods_of(Z | x)
    return None


def submodularity_violation(table: Table) -> tuple[Goods, Goods] | None:
    """Bundles with v(X) + v(Y) < v(X ∪ Y) + v(X ∩ Y). If any exist, some differ in one good."""
    v = coprime_integers(table)
    for x, y in combinations(_single_goods(table), 2):
        for Z in _bundles_without(x | y, table):
            if v[Z | x] + v[Z | y] < v[Z | x | y] + v[Z]:
                return goods_of(Z | x), goods_of(Z | y)
    return None


def rank_alike(first: Table, second: Table) -> bool:
    """Do the two valuations order all bundles in the same way, ties included?"""
    pairs = sorted(set(zip(coprime_integers(first), coprime_integers(second), strict=True)))
    return all(a < b and c < d for (a, c), (b, d) in pairwise(pairs))


def _single_goods(table: Table) -> list[int]:
    return [1 << g for g in range(len(table).bit_length() - 1)]


def _bundles_without(goods: int, table: Table) -> Iterator[int]:
    return (Z for Z in range(len(table)) if not Z & goods)
