"""Seeded tables whose values lie close together, which makes full shares hard to meet."""

from random import Random


def agreeing_table(n: int, m: int, percent: int, seed: int) -> list[list[int]]:
    """Each good has a base of up to 100,000, and each agent adds up to `percent` to it.

    >>> max(b / a for a, b in zip(*agreeing_table(2, 50, 1, seed=0))) <= 1.01
    True
    """
    random = Random(seed)
    base = [random.randint(100, 100_000) for _ in range(m)]
    return [[x + random.randint(0, x * percent // 100) for x in base] for _ in range(n)]


def flat_table(n: int, m: int, percent: int, seed: int) -> list[list[int]]:
    """Every value lies between 10,000 and `percent` more.

    >>> max(map(max, flat_table(2, 50, 1, seed=0))) <= 10_100
    True
    """
    random = Random(seed)
    return [[10_000 + random.randint(0, 100 * percent) for _ in range(m)] for _ in range(n)]
