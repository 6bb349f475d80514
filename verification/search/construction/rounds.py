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
from ordinal_mms.verification.search.construction.designs import design_near, draw_design
from ordinal_mms.verification.search.construction.perturbation import perturb
from ordinal_mms.verification.search.construction.sketch import MOST_GOODS, Sketch
from ordinal_mms.verification.search.construction.widening import TOLERANCE, Widener

# Designs in one round. A round is the unit that a checkpoint keeps, so it is short.
DRAWS = 40
# Restarts in a row that may fail to lower the ratio.
_PATIENCE = 10
# The part of the restarts that move a good. The others draw new values for the same partitions.
_PART_MOVED = 0.2


def can_construct(question: Question) -> bool:
    """Could the construction refute this question?

    Agents who almost agree can fail only at 1-out-of-n, and no design works with too few goods.
    """
    n = question.n
    enough = n + 6 <= question.goods and 2 * n + 1 <= min(question.goods, MOST_GOODS)
    varied = (question.kinds or n) >= (3 if n == 3 else 2) and question.distinct_values is None
    return n >= 3 and (question.ell, question.d) == (1, n) and enough and varied


def round_piece(question: Question, seed: int, number: int, *, lowest: bool = False) -> Piece:
    """A round draws designs until one gives an instance, and lowers that instance's ratio.

    It stops below the question's ratio, unless it seeks the `lowest`. Its value counts `designs`
    and `instances`, and has the `ratio` in floats with its `valuations`.
    """
    goal = 0.0 if lowest else float(question.ratio)
    key = f"{question.size}, construction {number}"
    if lowest:
        key += ", lowest"
    return Piece(key, partial(_round, question, f"{seed}/{number}", goal))


def _round(question: Question, seed: str, goal: float, deadline: Deadline) -> dict[str, Any]:
    """The work of `round_piece`. Goods beyond those that a sketch can hold are worth 0."""
    n = question.n
    m = min(question.goods, MOST_GOODS)
    random = Random(seed)
    result: dict[str, Any] = {"state": "constructed", "designs": 0, "instances": 0}
    for _ in range(DRAWS):
        deadline.check()
        goods = random.randint(min(m, 2 * n + 3), min(m, 2 * n + (6 if goal < 1 else 3)))
        design = draw_design(n, goods, question.kinds or n, random)
        if design is None:
            continue
        result["designs"] += 1
        sketch = perturb(design, random.getrandbits(30), deadline)
        if sketch:
            sketch = _lowered(sketch, goal, random, deadline)
            if goods < m and sketch.ratio >= goal - TOLERANCE:
                sketch = _lowered(_with_a_new_good(sketch, random), goal, random, deadline)
            rows = [[*row, *[0] * (question.goods - len(row))] for row in sketch.in_integers()]
            return result | {"instances": 1, "ratio": sketch.ratio, "valuations": rows}
    return result


def _lowered(sketch: Sketch, goal: float, random: Random, deadline: Deadline) -> Sketch:
    """Descend, and then start again from nearby, until that stops helping."""
    widener = Widener(random, deadline)
    sketch = widener.descend(sketch)
    failures = 0
    while failures < _PATIENCE and sketch.ratio >= goal - TOLERANCE:
        failures += 1
        if random.random() < _PART_MOVED:
            nearby: Sketch | None = widener.step(_with_a_small_good_moved(sketch, random))
        else:
            design = design_near(sketch, random)
            nearby = perturb(design, random.getrandbits(30), deadline) if design else None
        if nearby is not None and nearby.ratio < 1:
            nearby = widener.descend(nearby)
            if nearby.ratio <= sketch.ratio - TOLERANCE:
                failures = 0
            if nearby.ratio < sketch.ratio + TOLERANCE:
                sketch = nearby
    return sketch


def _with_a_new_good(sketch: Sketch, random: Random) -> Sketch:
    """The sketch with one more good, worth 0, in a random bundle of each partition."""
    g = sketch.values.shape[1]
    partitions = tuple(_with_good_anywhere(p, g, random) for p in sketch.partitions)
    return replace(sketch, values=np.pad(sketch.values, ((0, 0), (0, 1))), partitions=partitions)


def _with_a_small_good_moved(sketch: Sketch, random: Random) -> Sketch:
    kind = random.randrange(len(sketch.counts))
    partitions = list(sketch.partitions)
    g = random.choice(np.argsort(sketch.values[kind])[:3].tolist())
    partitions[kind] = _with_good_anywhere(partitions[kind], g, random)
    return replace(sketch, partitions=tuple(partitions)) if all(partitions[kind]) else sketch


def _with_good_anywhere(partition: Partition, g: int, random: Random) -> Partition:
    chosen = random.randrange(len(partition))
    without = [tuple(h for h in bundle if h != g) for bundle in partition]
    return tuple((*bundle, g) if j == chosen else bundle for j, bundle in enumerate(without))
