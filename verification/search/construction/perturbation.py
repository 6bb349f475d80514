"""Change a design's values very slightly for each kind of agent, so that no allocation is left.

A partition is *perfect* if each bundle is worth exactly 1 before the change. Any other has a bundle
that stays below 1 for everyone. So z3 need only spoil the perfect partitions, which are few.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations, islice

import numpy as np

from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.search.construction.designs import Design
from ordinal_mms.verification.search.construction.sketch import Sketch, members, subset_sums
from ordinal_mms.verification.search.smt import OutOfEffort, Problem, any_of, total

# A bundle this near to 1 is worth exactly 1, up to rounding.
_TIE = 1e-10
# Drawing another design is cheaper than spoiling more partitions, or giving z3 more steps.
_MOST_PERFECT = 400
_EFFORT = 2_000_000


def perturb(design: Design, seed: int, deadline: Deadline) -> Sketch | None:
    """A sketch whose ratio is just below 1, or None if no small change was found to give one."""
    m = len(design.values)
    distance = abs(subset_sums(design.values) - 1)
    exact = np.flatnonzero(distance < _TIE).tolist()
    perfect = list(islice(_exact_covers(exact, (1 << m) - 1), _MOST_PERFECT + 1))
    if len(perfect) > _MOST_PERFECT:
        return None
    problem = Problem(deadline, seed, _EFFORT)
    changes = [
        [problem.declare(f"change{k}_{g}", "Real") for g in range(m)]
        for k in range(len(design.counts))
    ]
    for change, partition in zip(changes, design.partitions, strict=True):
        for bundle in partition:
            problem.require(f"(= {total(change[g] for g in bundle)} 0)")
    for masks in perfect:
        problem.require(_unmatchable(masks, changes, design.counts))
    try:
        if not problem.satisfiable():
            return None
    except OutOfEffort:
        return None
    found = np.array([problem.values(change) for change in changes], float)
    step = distance[distance >= _TIE].min() / (2 * abs(found).sum(axis=1).max())
    return Sketch(design.values + step * found, design.counts, design.partitions, 1 - _TIE)


def _exact_covers(masks: Sequence[int], goods: int) -> Iterator[tuple[int, ...]]:
    """Each way to split the goods into some of these bundles."""
    if not goods:
        yield ()
    for mask in masks:
        if mask & goods & -goods:
            for rest in _exact_covers([m for m in masks if not m & mask], goods ^ mask):
                yield (mask, *rest)


def _unmatchable(masks: Sequence[int], changes: list[list[str]], counts: Sequence[int]) -> str:
    """Hall's condition fails: some kinds together accept fewer bundles than they have agents."""
    accepts = [
        [f"(>= {total(change[g] for g in members(mask))} 0)" for mask in masks]
        for change in changes
    ]
    ways = []
    for size in range(1, len(counts) + 1):
        for kinds in combinations(range(len(counts)), size):
            liked = " ".join(map(any_of, zip(*(accepts[k] for k in kinds), strict=True)))
            ways.append(f"((_ at-most {sum(counts[k] for k in kinds) - 1}) {liked})")
    return any_of(ways)
