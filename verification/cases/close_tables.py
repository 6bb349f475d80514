"""Seeded tables for `best`. In the first two kinds, close values make full shares hard to meet."""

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


def uniform_table(n: int, m: int, top: int, seed: int) -> list[list[int]]:
    """Every value is drawn by itself, from 1 to `top`.

    >>> max(map(max, uniform_table(2, 50, 9, seed=0)))
    9
    """
    random = Random(seed)
    return [[random.randint(1, top) for _ in range(m)] for _ in range(n)]


def estate_table(n: int, m: int, percent: int, seed: int) -> list[list[int]]:
    """Prices run from 100 to 300,000, and each heir's estimate is off by up to `percent`.

    >>> min(map(min, estate_table(2, 50, 30, seed=0))) >= 70
    True
    """
    random = Random(seed)
    tens = [10 * 3000 ** random.random() for _ in range(m)]
    spread = percent / 100
    return [[10 * round(x * (1 + random.uniform(-spread, spread))) for x in tens] for _ in range(n)]


def points_table(n: int, m: int, percent: int, seed: int) -> list[list[int]]:
    """Each agent spreads about 1,000 points, and gives none to about `percent` of the goods.

    >>> [round(sum(v), -2) for v in points_table(2, 20, 25, seed=0)]
    [1000, 1000]
    """
    random = Random(seed)
    appeal = [random.uniform(1, 5) for _ in range(m)]
    rows = []
    for _ in range(n):
        wishes = [
            0 if 100 * random.random() < percent else x * random.expovariate(1) for x in appeal
        ]
        rows.append([round(1000 * x / (sum(wishes) or 1)) for x in wishes])
    return rows
