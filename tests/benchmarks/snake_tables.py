"""Hold snake filling against the exhaustive share: python tests/benchmarks/snake_tables.py [TABLES]

The seeded tables have zeros, ties, fractions, fewer goods than agents, and ℓ up to 4.
"""

import sys
from collections import Counter
from fractions import Fraction
from random import Random

from ordinal_mms import Instance, Verdict, allocate
from ordinal_mms.spec.definitions import maximin_share
from ordinal_mms.spec.formulas_snake import snake_out_of
from ordinal_mms.spec.integers import over_common_denominator


def small_table(random):
    """A table and an ℓ. Most have goods enough for a positive share."""
    ell = random.randint(1, 4)
    n = random.randint(1, 5 if ell == 1 else 3 if ell == 2 else 2)
    d = snake_out_of(n, ell)
    m = random.randint(1, 4) if random.random() < 0.2 else random.randint(min(d - ell + 1, 8), 8)
    top = random.choice([1, 3, 10, 1000])
    least = random.choice([0, 0, 1, top // 2])
    denominators = random.choice([[1], [1], [1, 2, 3, 7]])

    def row():
        return [Fraction(random.randint(least, top), random.choice(denominators)) for _ in range(m)]

    kinds = [row() for _ in range(random.randint(1, n))]
    return [random.choice(kinds) for _ in range(n)], ell


def exhaustive_share(v, ell, d):
    """The share by its definition. Whole numbers make the search many times faster."""
    whole, denominator = over_common_denominator(v)
    return Fraction(maximin_share(whole, ell, d), denominator)


def check(seed):
    """Check one table, and name what it has."""
    rows, ell = small_table(Random(seed))
    chooser = seed if seed % 2 else None
    table = Instance.unnamed(rows)
    result = allocate(table, ell=ell, algorithm="snake", literal=True, seed=chooser)
    assert result.verdict is Verdict.HOLDS, seed
    assert sorted(g for a in result.agents for g in a.bundle) == sorted(table.goods), seed
    shares = {v: exhaustive_share(v, ell, result.out_of) for v in set(table.valuations)}
    for v, agent in zip(table.valuations, result.agents, strict=True):
        worth = sum(v[table.goods.index(good)] for good in agent.bundle)
        assert worth >= agent.threshold >= shares[v], seed
    features = {
        "tables": True,
        f"ℓ = {ell}": True,
        "a positive share": any(shares.values()),
        "zeros": any(0 in v for v in rows),
        "ties": any(len(set(v)) < len(v) for v in rows),
        "fractions": any(x.denominator > 1 for v in rows for x in v),
        "fewer goods than agents": table.m < table.n,
    }
    return [name for name, present in features.items() if present]


if __name__ == "__main__":
    tables = int(sys.argv[1]) if len(sys.argv) > 1 else 20_000
    seen = Counter(name for seed in range(tables) for name in check(seed))
    print(*(f"{name}: {count:,}" for name, count in sorted(seen.items())), sep="\n")
