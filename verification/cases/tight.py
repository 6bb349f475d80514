"""Families of valuations on which known algorithms do their worst, if all agents are alike.

Such instances are corners, which random values miss. Each comes with a partition, from which a
share can be bounded at any size. Tables that defeat every algorithm are in `no_fair_split`.
"""

from dataclasses import dataclass

from ordinal_mms.spec.types import Partition


@dataclass(frozen=True)
class TightValuation:
    """Values, best first, and the partition that shows how much more an agent could secure."""

    name: str
    values: tuple[int, ...]
    partition: Partition


def tight_valuations(n: int, ell: int = 1) -> list[TightValuation]:
    """Every family's valuation for n identical agents. A lone agent has none.

    Two families may have the same values, with partitions into different numbers of bundles.
    """
    if n < 2:
        return []
    return [against_greedy(n), against_snake(n, ell)]


def against_greedy(n: int) -> TightValuation:
    """The 3n − 1 goods that make n bundles worth 4n − 2, where simple rules get far less.

    Giving each good, best first, to the poorest agent secures 3n − 1, which is that rule's worst
    case (Csirik, Kellerer and Woeginger, 1992). Filling bags that start with goods j and
    2n + 1 − j serves everyone only up to a threshold of 3n.

    >>> against_greedy(4).values
    (7, 7, 6, 6, 5, 5, 4, 4, 4, 4, 4)
    """
    # The two best goods make one bundle. Each other is a pair worth 3n − 2 and a good worth n.
    triples = [(2 + j, 2 * n - 1 - j, 2 * n + j) for j in range(n - 1)]
    return TightValuation("against the greedy rule", _staircase(n, n - 1), ((0, 1), *triples))


def against_snake(n: int, ell: int) -> TightValuation:
    """Goods on which snake filling misses the ℓ-out-of-(ℓn + ⌊(n + 1)/3⌋ − 1) share, for n ≥ 2.

    That many bundles are worth 3ℓn or more each. But each of the n columns is worth less than ℓ
    such bundles, and only n − 1 goods are left to fill them.

    >>> against_snake(2, 2).values
    (7, 7, 6, 6, 5, 5, 4, 4, 4)
    """
    k = ell * n
    values = _staircase(k, n - 1)
    # The goods above k pair off to 3k, and those worth k go in threes.
    above = 2 * (k - 1)
    bundles: list[tuple[int, ...]] = [(g, above - 1 - g) for g in range(k - 1)]
    starts = range(above, len(values) - 2, 3)
    bundles += [(g, g + 1, g + 2) for g in starts[:-1]]
    bundles.append(tuple(range(starts[-1], len(values))))
    return TightValuation("against snake filling", values, tuple(bundles))


def _staircase(least: int, extras: int) -> tuple[int, ...]:
    """Two goods of each value from 2·least − 1 down to least, and `extras` more of the last."""
    steps = [worth for worth in reversed(range(least, 2 * least)) for _ in range(2)]
    return tuple(steps + [least] * extras)
