"""One round of the construction: draw designs, perturb them, and widen what comes of it."""

from dataclasses import replace
from functools import partial
from random import Random
from typing import Any

import numpy as np

from ordinal_mms.spec.question import Question
from ordinal_mms.spec.types import Partition
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.runner.pieces import Piece
from ordinal_mms.verification.search.construction.designs import draw_design
from ordinal_mms.verification.search.construction.perturbation import perturb
from ordinal_mms.verification.search.construction.sketch import MOST_GOODS, Sketch
from ordinal_mms.verification.search.construction.widening import TOLERANCE, Widener

DRAWS = 40
_PATIENCE = 3
# As a part of the gap between the ratio and 1.
_NOISE = 0.1


def can_construct(question: Question) -> bool:
    """Agents who almost agree can fail only at 1-out-of-n, and no design works with fewer goods."""
    n = question.n
    enough = n + 6 <= question.goods and 2 * n + 1 <= min(question.goods, MOST_GOODS)
    return n >= 3 and (question.ell, question.d) == (1, n) and enough


def round_piece(question: Question, seed: int, number: int, *, lowest: bool = False) -> Piece:
    """A round ends at its first instance below the question's ratio, unless it seeks the `lowest`.

    Its value counts the `designs` and the `instances` that they gave, and has the lowest `ratio`
    among those, in floats, with its `valuations`.
    """
    goal = 0.0 if lowest else float(question.ratio)
    key = f"{question.size}, construction {number}{', lowest' * lowest}"
    return Piece(key, partial(_round, question, f"{seed}/{number}", goal))


def _round(question: Question, seed: str, goal: float, deadline: Deadline) -> dict[str, Any]:
    n, m, random = question.n, min(question.goods, MOST_GOODS), Random(seed)
    result: dict[str, Any] = {"state": "constructed", "designs": 0, "instances": 0, "ratio": None}
    for _ in range(DRAWS):
        deadline.check()
        goods = random.randint(min(m, 2 * n + 3), min(m, 2 * n + 6))
        if (design := draw_design(n, goods, n, random)) is None:
            continue
        result["designs"] += 1
        if (sketch := perturb(design, deadline)) is None:
            continue
        result["instances"] += 1
        if goal < 1:
            sketch = _with_goods(sketch, min(m, goods + 2), random)
        sketch = _widened(sketch, goal, random, deadline)
        if result["ratio"] is None or sketch.ratio < result["ratio"]:
            rows = [[*row, *[0] * (question.goods - len(row))] for row in sketch.in_integers()]
            result |= {"ratio": sketch.ratio, "valuations": rows}
        if sketch.ratio < goal - TOLERANCE:
            break
    return result


def _widened(sketch: Sketch, goal: float, random: Random, deadline: Deadline) -> Sketch:
    """Descend, and then shake the sketch and descend again, until that stops helping."""
    widener = Widener(random, deadline)
    sketch, failures = widener.descend(sketch), 0
    while failures < _PATIENCE and sketch.ratio >= goal - TOLERANCE:
        if random.random() < 0.5:
            shaken = widener.step(sketch, _NOISE * (1 - sketch.ratio))
        else:
            shaken = widener.step(_with_a_small_good_moved(sketch, random))
        if shaken.ratio < 1 - TOLERANCE:
            shaken = widener.descend(shaken)
        failures = 0 if shaken.ratio < sketch.ratio - TOLERANCE else failures + 1
        if shaken.ratio < sketch.ratio + TOLERANCE:
            sketch = shaken
    return sketch


def _with_goods(sketch: Sketch, m: int, random: Random) -> Sketch:
    """New goods start at 0, in random bundles."""
    had, partitions = sketch.values.shape[1], sketch.partitions
    for g in range(had, m):
        partitions = tuple(_with_good_anywhere(p, g, random) for p in partitions)
    values = np.pad(sketch.values, ((0, 0), (0, m - had)))
    return replace(sketch, values=values, partitions=partitions)


def _with_a_small_good_moved(sketch: Sketch, random: Random) -> Sketch:
    kind, partitions = random.randrange(len(sketch.counts)), list(sketch.partitions)
    g = random.choice(np.argsort(sketch.values[kind])[:3].tolist())
    partitions[kind] = _with_good_anywhere(partitions[kind], g, random)
    return replace(sketch, partitions=tuple(partitions)) if all(partitions[kind]) else sketch


def _with_good_anywhere(partition: Partition, g: int, random: Random) -> Partition:
    chosen = random.randrange(len(partition))
    without = [tuple(h for h in bundle if h != g) for bundle in partition]
    return tuple((*bundle, g) if j == chosen else bundle for j, bundle in enumerate(without))
