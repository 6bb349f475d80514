"""Guided random search: climb from random valuations towards a failure, and shrink what fails."""

import itertools
import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice
from random import Random
from typing import Any

from ordinal_mms.reference.choosers import DefaultChooser, RandomChooser
from ordinal_mms.spec.types import Valuation, simplest
from ordinal_mms.verification.runner.deadline import Deadline, OutOfTime
from ordinal_mms.verification.search.conclusion import Counterexample, rows_as_text
from ordinal_mms.verification.search.conjectures.model import (
    Conjecture,
    Inconclusive,
    Inputs,
    Rounding,
    Trial,
)
from ordinal_mms.verification.search.conjectures.simplifying import simpler_tables

# A piece takes about a second, which is little to lose and far more than it costs to hand out.
TRIALS_PER_PIECE = 500
# Short climbs from many starts find more than long ones from few.
_TRIALS_PER_CLIMB = 20
_MOST_SHRINKING_TRIALS = 1500
# For code that minds the scale, this part of the samples is in fractions.
_PART_IN_FRACTIONS = 0.3

Rows = list[list[int]]


@dataclass(frozen=True)
class Sample:
    """One run on random values: its trial, or else why it has none. `choices` seeds its chooser."""

    valuations: Sequence[Valuation]
    choices: int | None
    trial: Trial | None
    trouble: Inconclusive | None


def sample(conjecture: Conjecture, seed: str, trials: int, deadline: Deadline) -> dict[str, Any]:
    """The value of a piece: a counterexample, or else the first doubt and rounding, if any."""
    notes: dict[str, Any] = {"trials": trials}
    for each in islice(climbing(conjecture, Random(seed), deadline), trials):
        if each.trouble is not None:
            kind = "rounding" if isinstance(each.trouble, Rounding) else "doubt"
            notes.setdefault(kind, f"On {shown(each.valuations)}, {each.trouble}.")
        elif each.trial is not None and each.trial.counterexample is not None:
            found = shrink(conjecture, each.trial.counterexample, deadline, each.choices)
            return {"found": found.to_data()}
    return notes


def climbing(conjecture: Conjecture, random: Random, deadline: Deadline) -> Iterator[Sample]:
    """Samples without end. A climb starts afresh, and keeps each change that lowers the margin."""
    best: Rows = []
    record = 0.0
    for count in itertools.count():
        deadline.check()
        # With no margin to climb, as for a predicate, a long walk only stays near its start.
        length = 2 if record == math.inf else _TRIALS_PER_CLIMB
        is_fresh = count % length == 0 or not best
        rows = _draw(conjecture, random) if is_fresh else _mutate(best, conjecture, random)
        choices = random.choice([None, random.getrandbits(32), random.getrandbits(32)])
        in_fractions = conjecture.minds_the_scale and random.random() < _PART_IN_FRACTIONS
        valuations = _in_order(conjecture, _divided(rows, random) if in_fractions else rows)
        try:
            trial = _trial(conjecture, valuations, choices, deadline)
        except Inconclusive as trouble:
            # Code that takes only whole numbers may still be refuted on those.
            yield Sample(valuations, choices, None, None if in_fractions else trouble)
            continue
        yield Sample(valuations, choices, trial, None)
        if is_fresh or trial.margin <= record:
            best = rows
            record = trial.margin


def shown(valuations: Sequence[Valuation]) -> str:
    """Values for a sentence.

    >>> shown([[1, Fraction(1, 2)]])
    '[[1, 1/2]]'
    """
    return str(rows_as_text(valuations)).replace("'", "")


def _in_order(conjecture: Conjecture, rows: Sequence[Valuation]) -> Sequence[Valuation]:
    return [sorted(v, reverse=True) for v in rows] if conjecture.ordered else rows


def _divided(rows: Rows, random: Random) -> list[Valuation]:
    """The same values in halves, thirds or tenths, or as parts of each agent's total."""
    divisor = random.choice([2, 3, 10, None, None])
    return [[simplest(Fraction(worth, divisor or sum(v) or 1)) for worth in v] for v in rows]


def _trial(
    conjecture: Conjecture, rows: Sequence[Valuation], choices: int | None, deadline: Deadline
) -> Trial:
    chooser = DefaultChooser() if choices is None else RandomChooser(choices)
    return conjecture.trial(Inputs(_in_order(conjecture, rows), chooser, deadline))


def _draw(conjecture: Conjecture, random: Random) -> Rows:
    """Agents are often alike, since that is where they compete. Each has a scale of her own."""
    m = conjecture.question.goods
    d = conjecture.question.d
    alike = random.random() < 0.5
    rows: Rows = []
    for _ in range(conjecture.kinds):
        v = _planted(m, d, random) if random.random() < 0.7 else _unplanned(m, random)
        rows.append(rows[0] if alike and rows else random.sample(v, m))
    scales = [1 if conjecture.orders_its_input else random.choice([1, 1, 2, 7]) for _ in rows]
    rows = [[scale * worth for worth in v] for scale, v in zip(scales, rows, strict=True)]
    if conjecture.kinds < conjecture.rows:
        return random.choices(rows, k=conjecture.rows)
    return rows


def _planted(m: int, d: int, random: Random) -> list[int]:
    """d bundles of equal value, so that the share is as high as can be. Many are cut alike."""
    c = random.choice([6, 12, 12, 20, 30, 60])
    sizes = [m // d + (j < m % d) for j in range(d)]
    for _ in range(random.choice([0, 0, 1, d])):
        giver = random.randrange(d)
        taker = random.randrange(d)
        if sizes[giver] > 1:
            sizes[giver] -= 1
            sizes[taker] += 1
    variety = random.choice([1, 1, 2, d])
    patterns: dict[tuple[int, int], list[int]] = {}
    v = []
    for size in filter(None, sizes):
        kind = (size, random.randrange(variety))
        v += patterns.setdefault(kind, _cut(c, size, random))
    return v


def _cut(c: int, size: int, random: Random) -> list[int]:
    """Into nearly equal goods, into one good and crumbs, or anywhere."""
    style = random.randrange(3)
    if style == 0:
        return [c // size + (j < c % size) for j in range(size)]
    if style == 1 and size < c:
        crumb = random.randint(1, max(1, c // (2 * size)))
        return [c - crumb * (size - 1)] + [crumb] * (size - 1)
    marks = sorted(random.randint(0, c) for _ in range(size - 1))
    return [high - low for low, high in zip([0, *marks], [*marks, c], strict=True)]


def _unplanned(m: int, random: Random) -> list[int]:
    highest = random.choice([1, 3, 10, 100, 10**6])
    pool = [random.randint(0, highest) for _ in range(random.choice([2, 3, 3 * m]))]
    return random.choices(pool + [0] * random.choice([0, 0, 1]), k=m)


def _mutate(rows: Rows, conjecture: Conjecture, random: Random) -> Rows:
    """Change one value, move value between two goods, or change all the goods of one value."""
    i = random.randrange(len(rows))
    v = list(rows[i])
    m = conjecture.question.goods
    g = random.randrange(m)
    h = random.randrange(m)
    change = random.randrange(4)
    step = random.choice([-1, 1]) * random.randint(1, 1 + max(v) // 8)
    if change == 0:
        v[g] += step
    elif change == 1:
        v[g] = v[h]
    elif change == 2:
        v[g] += step
        v[h] -= step
    else:
        v = [worth + step if worth == v[g] else worth for worth in v]
    return _with_row(conjecture, rows, i, [max(0, worth) for worth in v])


def _with_row(conjecture: Conjecture, rows: Sequence[Any], i: int, new: Any) -> list[Any]:
    """Give agent i new values. If the kinds are limited, all of her kind get them."""
    if conjecture.kinds < conjecture.rows:
        return [new if v == rows[i] else v for v in rows]
    return [*rows[:i], new, *rows[i + 1 :]]


def shrink(
    conjecture: Conjecture, found: Counterexample, deadline: Deadline, choices: int | None = None
) -> Counterexample:
    """Smaller whole values that fail too, if any do. Running short of time loses nothing."""
    deadline = deadline.portion(2)
    tried: set[tuple[Valuation, ...]] = set()
    with suppress(OutOfTime):
        smaller: Counterexample | None = found
        while smaller is not None:
            found = smaller
            smaller = None
            for rows in simpler_tables(found.valuations[: conjecture.rows]):
                if len(tried) >= _MOST_SHRINKING_TRIALS:
                    break
                if rows in tried:
                    continue
                tried.add(rows)
                deadline.check()
                with suppress(Inconclusive):
                    smaller = _trial(conjecture, rows, choices, deadline).counterexample
                if smaller is not None:
                    break
    return found
