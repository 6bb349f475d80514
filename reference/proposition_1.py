"""Proposition 1: two responsive agents who cannot both have their 1-out-of-d share, for any d.

The d² blocks G_j fill a d × d table, row by row. Agent 0 wants a majority at every j of some row,
and agent 1 at every j of some column. Here j counts from 0, so `block(0)` is the paper's G₁.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import accumulate

from ordinal_mms.reference.responsive import made_submodular
from ordinal_mms.spec.relation import Relation
from ordinal_mms.spec.responsive import Goods, SetFunction
from ordinal_mms.spec.types import Value

AGENTS = (0, 1)


def block_size(j: int) -> int:
    """|G_j| = 2^j."""
    return 1 << j


def number_of_goods(d: int) -> int:
    """The goods in all d² blocks."""
    return block_size(d * d) - 1


def block(j: int) -> range:
    """G_j: one good more than all the earlier blocks together."""
    return range(block_size(j) - 1, block_size(j + 1) - 1)


def block_counts(bundle: Iterable[int], d: int) -> list[int]:
    """How many goods of each block the bundle holds. Nothing else decides whether it is wanted."""
    # Good g lies in G_j if 2^j ≤ g + 1 < 2^(j+1).
    held = Counter((g + 1).bit_length() - 1 for g in bundle)
    return [held[j] for j in range(d * d)]


def majorities(counts: Sequence[int]) -> list[Relation]:
    """For each j, membership of B_j: a majority of the goods up to the end of G_j."""
    return [Relation(held, ">=", block_size(j)) for j, held in enumerate(accumulate(counts))]


def lines(agent: int, d: int) -> list[range]:
    """The agent's rows or columns of the table. The blocks of each make one of her MMS bundles."""
    if agent == 0:
        return [range(i * d, (i + 1) * d) for i in range(d)]
    return [range(i, d * d, d) for i in range(d)]


def is_wanted(agent: int, d: int, counts: Sequence[int]) -> bool:
    """Is a bundle with these counts worth 1 to the agent?"""
    B = majorities(counts)
    return any(all(B[j].holds() for j in line) for line in lines(agent, d))


def valuation(agent: int, d: int) -> SetFunction:
    """The agent's valuation, which is 1 for a wanted bundle.

    The paper leaves the smaller values open, and we make them add.
    """
    return lambda X: 1 if is_wanted(agent, d, block_counts(X, d)) else _small_value(X, d)


def strict_valuation(agent: int, d: int) -> SetFunction:
    """A variant with no tie among wanted bundles, to meet the paper's first definition too."""
    return lambda X: int(is_wanted(agent, d, block_counts(X, d))) + _small_value(X, d)


def submodular_valuation(agent: int, d: int) -> SetFunction:
    """Remark 3: the same ranking of bundles, and so the same impossibility."""
    return made_submodular(valuation(agent, d), number_of_goods(d))


def _small_value(X: Goods, d: int) -> Value:
    """Additive, with v(g₁) > … > v(gₘ) > 0, and less than 1 in all."""
    m = number_of_goods(d)
    return Fraction(sum(m - g for g in X), m * (m + 1) // 2 + 1)
