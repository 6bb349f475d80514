"""Inputs of every size up to a limit, so that a fault at a single size is met."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from random import Random

from ordinal_mms.spec.types import Partition, Valuation, Value
from ordinal_mms.verification.audit.agreement.harness import Case, InputFamily
from ordinal_mms.verification.cases.targeted import instance_case

# Every size up to these is tried. They keep each second reading to a second or so.
MOST_AGENTS = 40
MOST_ELL = 12
MOST_GOODS = 130
# Each lies past a round number, at which a short cut in the code might begin.
_CROWD_SIZES = (70, 130, 270)
EVERY_SIZE = f"each n ≤ {MOST_AGENTS} at some ℓ, and each ℓ ≤ {MOST_ELL} at some n ≤ 4"


def sizes(random: Random, small: int) -> Iterator[tuple[int, int]]:
    """Pairs of n and ℓ. The small ones come first, since they make the best witnesses."""
    yield from sorted([(n, ell) for n in range(1, 7) for ell in range(1, 4)] * small)
    yield from ((random.randint(2, 4), ell) for ell in range(4, MOST_ELL + 1))
    yield from ((n, random.randint(1, 1 + 32 // n)) for n in range(7, MOST_AGENTS + 1))


def valuation(random: Random, m: int) -> list[Value]:
    """Random values: with many ties and zeros, or with few, or huge, or in fractions."""
    least, most = random.choice([(0, 3), (0, 20), (5, 12), (1, 1000), (10**18, 10**18 + 9)])
    v: list[Value] = [*random.choices(range(least, most + 1), k=m)]
    if m <= 12 and random.random() < 0.3:
        return [Fraction(worth, random.randint(1, 4)) for worth in v]
    return v


def dealt(random: Random, v: Valuation, d: int) -> Partition:
    """A d-partition that is fairly even, in no particular order."""
    best_first = sorted(range(len(v)), key=v.__getitem__, reverse=True)
    return tuple(tuple(sorted(best_first[j::d])) for j in random.sample(range(d), d))


def _shapes(random: Random) -> Iterator[tuple[int, int]]:
    """Pairs of n and m: all small ones, each m, each n, and two very long rows."""
    yield from [(n, m) for n in range(1, 5) for m in range(11)] * 2
    yield from ((random.randint(2, 5), m) for m in range(11, MOST_GOODS + 1))
    yield from ((n, random.randint(2 * n, 4 * n)) for n in range(5, MOST_AGENTS + 1))
    yield from [(1, 600), (2, 700)]


def _profiles(random: Random) -> Iterator[Case]:
    for n, m in _shapes(random):
        kinds = [valuation(random, m) for _ in range(random.choice([1, n, n]))]
        yield {"valuations": [kinds[i % len(kinds)] for i in range(n)]}


def _with_thresholds(random: Random) -> Iterator[Case]:
    """Profiles with thresholds. Each is the value of some bundle, so that ties occur."""
    for case in _profiles(random):
        rows = case["valuations"]
        size = len(rows[0]) // len(rows)
        thresholds = [sum(random.sample(v, random.randint(size // 2, size))) for v in rows]
        yield {**case, "thresholds": [t + random.choice([0, 0, 1]) for t in thresholds]}


def _crowds(random: Random) -> Iterator[Case]:
    """Many agents, with thresholds so unlike that any of them may be the first to accept."""
    for n in _CROWD_SIZES:
        rows = [random.choices(range(1, 100), k=2 * n + 7) for _ in range(n)]
        thresholds = [sum(v) // (2 * n) + random.randint(0, 60) for v in rows]
        yield {"valuations": rows, "thresholds": thresholds}


def _partitioned(random: Random) -> Iterator[Case]:
    for n, m in _shapes(random):
        v = valuation(random, m)
        d = n + random.randint(0, 1)
        for each in {n, d}:
            yield {"v": v, "partition": dealt(random, v, each), "ell": random.randint(1, each)}


def _witnessed(out_of: Callable[[int, int], int], random: Random) -> Iterator[Case]:
    for n, ell in sizes(random, 5):
        d = out_of(n, ell) + random.choice([0, 0, 0, 1, 3])
        if n > 6 or random.random() < 0.5:
            case = instance_case(random, n, ell, d, kinds=random.randint(1, 6))
            yield {"valuations": case.valuations, "partitions": case.partitions, "ell": ell}
        else:
            m = random.randint(0, 3 * d)
            rows = [valuation(random, m) for _ in range(n)]
            partitions = [dealt(random, v, d) for v in rows]
            yield {"valuations": rows, "partitions": partitions, "ell": ell}


def witnessed(out_of: Callable[[int, int], int]) -> InputFamily:
    """Instances in which each agent has a partition into `out_of(n, ℓ)` bundles, or a few more."""
    return InputFamily(EVERY_SIZE, partial(_witnessed, out_of))


def _numbers(least: int, most: int, repeats: int, random: Random) -> Iterator[Case]:
    for size in range(least, most + 1):
        yield from ({"size": size, "seed": random.getrandbits(32)} for _ in range(repeats))


def each_size(what: str, least: int, most: int, repeats: int = 1) -> InputFamily:
    """Inputs for a reading that builds its own case from a `size` and a `seed`."""
    return InputFamily(f"each {what} ≤ {most}", partial(_numbers, least, most, repeats))


_SHAPES = f"each n ≤ {MOST_AGENTS} and each m ≤ {MOST_GOODS}"
PROFILES = InputFamily(_SHAPES, _profiles)
WITH_THRESHOLDS = InputFamily(_SHAPES, _with_thresholds)
CROWDS = InputFamily(f"some n from {_CROWD_SIZES[0]} to {_CROWD_SIZES[-1]}", _crowds)
PARTITIONED = InputFamily(f"each d ≤ {MOST_AGENTS} and each m ≤ {MOST_GOODS}", _partitioned)
