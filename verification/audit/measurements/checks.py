"""Running times, measured: how CPU time grows from a small input to a large one.

A measurement can neither prove nor refute an asymptotic bound. So growth within the bound is
`tested`, and growth beyond it is `undecided`. Neither changes the verdict of the audit.
"""

import gc
import math
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from random import Random

from ordinal_mms.reference.bags import Additive
from ordinal_mms.reference.balanced.algorithm import balanced_lone_divider
from ordinal_mms.reference.bidirectional import bbfs, bbfs_allocation
from ordinal_mms.reference.bin_covering.js import algorithm_js
from ordinal_mms.reference.bin_covering.share import theorem_3_partition
from ordinal_mms.reference.greedy import greedy_partition
from ordinal_mms.reference.matching import envy_free_matching
from ordinal_mms.reference.ordering import order, pick_in_turn
from ordinal_mms.reference.run import Run
from ordinal_mms.spec.definitions import theorem_1_out_of
from ordinal_mms.verification.audit.evidence import (
    Check,
    CheckOutcome,
    EvidenceKind,
    Level,
    passed,
    undecided,
)
from ordinal_mms.verification.runner.deadline import Deadline

Work = Callable[[], object]

# Added to the bound's exponent, for logarithms, caches and a busy machine.
ALLOWANCE = 0.6
# Noise only ever adds time, so the least of a few tries is the best estimate.
TRIES = 4
# Shorter times are below what some clocks can tell apart.
_SHORTEST_SECONDS = 0.02


@dataclass(frozen=True)
class Growth:
    """Time should grow at most like size^exponent. `prepare` builds the work of one size."""

    claim: str
    size: str
    exponent: float
    small: int
    large: int
    prepare: Callable[[int, Random], Work]


def checks(level: Level) -> list[Check]:
    """One measurement for each bound on a running time. The full level doubles the large size."""
    factor = 2 if level is Level.FULL else 1
    return [
        Check(
            f"measurement/{growth.claim}",
            (growth.claim,),
            EvidenceKind.MEASUREMENT,
            f"CPU time on random inputs, {growth.size} from {growth.small:,} "
            f"to {growth.large * factor:,}",
            partial(measure, growth, growth.large * factor),
            cost=0.5 * factor**2,
        )
        for growth in GROWTHS
    ]


def measure(growth: Growth, large: int, deadline: Deadline) -> CheckOutcome:
    """Fit the exponent of growth between the two sizes, and hold it against the bound's."""
    works = [growth.prepare(size, Random(size)) for size in (growth.small, large)]
    works[0]()  # Whatever is imported on first use must not count.
    least = [math.inf, math.inf]
    for _ in range(TRIES):
        deadline.check()
        least = [min(before, _seconds(work)) for before, work in zip(least, works, strict=True)]
        exponent = math.log(least[1] / least[0], large / growth.small)
        detail = f"time grew with exponent {exponent:.1f}; the bound has {growth.exponent:g}"
        if exponent <= growth.exponent + ALLOWANCE:
            return passed(detail)
    return replace(undecided(detail), too_slow=True)


def _seconds(work: Work) -> float:
    """The CPU time of this thread for one call, averaged over enough calls for the clock."""
    was_collecting = gc.isenabled()
    start = time.thread_time()
    spent = 0.0
    calls = 0
    gc.disable()
    try:
        while spent < _SHORTEST_SECONDS:
            work()
            calls += 1
            spent = time.thread_time() - start
    finally:
        if was_collecting:
            gc.enable()
    return spent / calls


def _values(m: int, random: Random, most: int = 1000) -> list[int]:
    return [random.randint(1, most) for _ in range(m)]


def _matching(n: int, random: Random) -> Work:
    accepts = {i: random.sample(range(n), random.randint(0, n // 2)) for i in range(n)}
    return lambda: envy_free_matching(accepts, Run())


def _algorithm_2(n: int, random: Random) -> Work:
    valuations = [_values(8 * n, random) for _ in range(n)]
    partitions = [greedy_partition(v, theorem_1_out_of(n, 2)) for v in valuations]
    return lambda: balanced_lone_divider(valuations, partitions, 2, Run())


def _ordering(m: int, random: Random) -> Work:
    v = _values(m, random, 10**6)
    return lambda: order(v, Run())


def _picking(m: int, random: Random) -> Work:
    rankings = [random.sample(range(m), m) for _ in range(4)]
    turns = tuple(tuple(range(i, m, 4)) for i in range(4))
    return lambda: pick_in_turn(rankings, turns, Run())


def _bbfs(bits: int, random: Random) -> Work:
    agent = Additive(sorted(_values(100, random, 2**bits), reverse=True))
    return lambda: bbfs(agent, 10, Run())


def _theorem_2(n: int, random: Random) -> Work:
    valuations = [_values(8 * n, random) for _ in range(n)]
    return lambda: bbfs_allocation(valuations, Run())


def _js(epsilon: Fraction | None, m: int, random: Random) -> Work:
    v = _values(m, random)
    return lambda: algorithm_js(v, 1500, Run(), epsilon=epsilon)


def _theorem_3(m: int, random: Random) -> Work:
    valuations = [_values(m, random) for _ in range(2)]
    d = theorem_1_out_of(2, 2)

    def work() -> object:
        partitions = [theorem_3_partition(i, v, 2, d, Run()) for i, v in enumerate(valuations)]
        return balanced_lone_divider(valuations, partitions, 2, Run())

    return work


# Where the paper says only "polynomial", the exponent is that of our implementation's worst case.
GROWTHS = (
    Growth("matching/time", "n", 2.5, 20, 160, _matching),
    Growth("algorithm-2/time", "m = 8n, n", 3.5, 5, 40, _algorithm_2),
    Growth("ordering/time", "m", 1, 1000, 32_000, _ordering),
    Growth("ordering/picking-steps", "n = 4, m", 1, 1000, 32_000, _picking),
    Growth("lemma-5/time", "n = 10, m = 100, bits", 2, 16, 1024, _bbfs),
    Growth("theorem-2/time", "m = 8n, n", 2, 5, 80, _theorem_2),
    Growth("lemma-7/time", "ε = 1/2, m", 2, 100, 1600, partial(_js, Fraction(1, 2))),
    Growth("lemma-8/time", "m", 4, 100, 800, partial(_js, None)),
    Growth("theorem-3/time", "n = 2, ℓ = 2, m", 4, 20, 80, _theorem_3),
)
