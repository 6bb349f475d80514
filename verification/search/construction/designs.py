"""Draw a few partitions, and values with which every bundle of each is worth exactly 1."""

from dataclasses import dataclass
from itertools import combinations
from random import Random

import numpy as np

from ordinal_mms.spec.types import Partition
from ordinal_mms.verification.search.construction.sketch import Array, Sketch

# Rounds of scaling, after which the error is small enough to project away.
_SWEEPS = 30
# A design with a smaller value is really one with fewer goods.
_LEAST_VALUE = 1e-3
# Tries at a partition that cuts across another.
_DEALS = 200
# The part of the draws that are plain grids, which succeed most often.
_PART_PLAIN = 0.7
# Standard deviations of the logarithm of a value. Very unequal values lead to the lowest ratios.
_FIRST_SPREAD = 1.0
_LATER_SPREAD = 0.4


@dataclass(frozen=True)
class Design:
    """Agents with the same `values`, of whom `counts[k]` keep `partitions[k]`."""

    values: Array
    counts: tuple[int, ...]
    partitions: tuple[Partition, ...]


def draw_design(n: int, m: int, most_kinds: int, random: Random) -> Design | None:
    """A random design, or None if the partitions that were drawn allow no positive values.

    Most draws are a grid: two kinds of agent, with its rows and its columns, and at most one good
    in a cell. The others have more kinds, a third partition or shared cells. Where the goods are
    too few for a good grid, some are bundles by themselves, in every partition.
    """
    alone = max(2 * n - m, random.randint(0, min(2, n - 3)) if m < 2 * n + 3 else 0)
    plain = n > 3 and random.random() < _PART_PLAIN
    kinds = min(most_kinds, 2 if plain else random.randint(3, min(n, 5)))
    rows = _deal(n - alone, m - alone, random)
    third = _deal(n - alone, m - alone, random)
    columns = _across(rows, 0 if plain else random.choice([0, 0, 1, 2]), random)
    drawn = (rows, columns, third if n == 3 or random.random() < 0.5 else rows, columns, rows)
    partitions = tuple((*p, *((g,) for g in range(m - alone, m))) for p in drawn[:kinds])
    values = _balanced(partitions, _scattered(np.ones(m), _FIRST_SPREAD, random))
    return None if values is None else Design(values, _counts(n, kinds, random), partitions)


def design_near(sketch: Sketch, random: Random) -> Design | None:
    """The sketch's partitions, with values near the average of its agents'."""
    average = sketch.values.mean(axis=0) + 10 * _LEAST_VALUE
    values = _balanced(sketch.partitions, _scattered(average, _LATER_SPREAD, random))
    return None if values is None else Design(values, sketch.counts, sketch.partitions)


def _scattered(values: Array, spread: float, random: Random) -> Array:
    return np.array([worth * random.lognormvariate(0, spread) for worth in values])


def _counts(n: int, kinds: int, random: Random) -> tuple[int, ...]:
    """A random number of agents for each kind.

    With two kinds, each needs two agents: a lone agent could choose from the others' bundles.
    """
    counts = [2 if kinds == 2 and n > 3 else 1] * kinds
    for _ in range(n - sum(counts)):
        counts[random.randrange(kinds)] += 1
    return tuple(counts)


def _deal(n: int, m: int, random: Random) -> Partition:
    """A random partition with two goods or more in each bundle."""
    owners = [*range(n)] * 2 + [random.randrange(n) for _ in range(m - 2 * n)]
    random.shuffle(owners)
    return tuple(tuple(g for g in range(m) if owners[g] == j) for j in range(n))


def _across(rows: Partition, shared: int, random: Random) -> Partition:
    """A partition that keeps together at most `shared` of the pairs that `rows` does, if drawn."""
    together = {pair for row in rows for pair in combinations(row, 2)}
    for _ in range(_DEALS):
        columns = _deal(len(rows), sum(map(len, rows)), random)
        if sum(pair in together for c in columns for pair in combinations(c, 2)) <= shared:
            break
    return columns


def _balanced(partitions: tuple[Partition, ...], start: Array) -> Array | None:
    """Scale positive values by each partition in turn, and then project away the last error."""
    m = len(start)
    values = start.copy()
    holds = np.array([[[g in bundle for g in range(m)] for bundle in p] for p in partitions], float)
    for _ in range(_SWEEPS):
        for bundles in holds:
            values /= (bundles @ values) @ bundles
    system = holds.reshape(-1, m)
    values += np.linalg.lstsq(system, 1 - system @ values, rcond=None)[0]
    return (
        values if values.min() > _LEAST_VALUE and abs(system @ values - 1).max() < 1e-12 else None
    )
