"""Run a conjecture's code on all real values, path by path, and replay each path on numbers.

The functions here are pieces of a search, so they return plain data. Its keys are `found` for a
counterexample, `doubt` for a run that could not be judged, `rounding` for a failure that may be no
more than that, and `obstacle` for whatever keeps the paths from being followed.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache, partial
from itertools import islice
from random import Random
from statistics import median
from typing import Any

from ordinal_mms.reference.choosers import ScriptedChooser
from ordinal_mms.spec.types import Value, simplest
from ordinal_mms.verification.runner.deadline import Deadline, OutOfTime
from ordinal_mms.verification.search.conjectures.model import (
    Conjecture,
    Inconclusive,
    Inputs,
    Rounding,
)
from ordinal_mms.verification.search.conjectures.points import Points
from ordinal_mms.verification.search.conjectures.sampling import shown, shrink
from ordinal_mms.verification.search.conjectures.tracing import Trace, Unknowns, trace
from ordinal_mms.verification.symbolic.explorer import Contradictory, Ending, explore, split
from ordinal_mms.verification.symbolic.linear import HalfSpace, evaluate, whole
from ordinal_mms.verification.symbolic.number import Unknown
from ordinal_mms.verification.symbolic.path import NotSymbolic
from ordinal_mms.verification.symbolic.solver import Memory, Unfinished

# With fewer paths than this, dividing them would cost more than it saves.
_FEW_PATHS = 100
# Enough to keep many cores busy, and to lose little when a search is resumed.
_PIECES = 64
# Estimates of the number of paths vary widely, so the median of a few is taken.
_PROBES = 3
# Sorting gets the blame if it makes over this part of the first path's forks. That path has the
# values in order, so it has the fewest forks that sorting can make.
_SORTINGS_PART = 1 / 4
# A replay also takes the values in these parts of a whole, so that they arrive as fractions.
_REPLAY_DENOMINATOR = 7

_OBSTACLES = (NotSymbolic, Unfinished, Contradictory)
_SORTING = (
    "Many of the paths come from sorting the values; with `ordered=True`, only values that are "
    "sorted already are tried."
)
_MANY_SHARES = "The code asks for over {free} different shares, and each extra one adds many paths."

Notes = dict[str, Any]


@lru_cache(maxsize=1)
def _memory(_unknowns: Unknowns) -> Memory:
    """The pieces that come to one process share what z3 has answered."""
    return Memory()


def _paths(
    conjecture: Conjecture, deadline: Deadline, prefix: Sequence[int] = ()
) -> Iterator[Ending[Trace]]:
    unknowns = Unknowns.of(conjecture)
    program = partial(trace, conjecture)
    memory = _memory(unknowns)
    return explore(program, unknowns.count, deadline=deadline, prefix=prefix, memory=memory)


def plan(conjecture: Conjecture, most_paths: float, deadline: Deadline) -> Notes:
    """The `prefixes` that divide the paths into pieces, or the obstacle."""
    try:
        first = islice(_paths(conjecture, deadline), _FEW_PATHS)
        if sum(1 for _ in first) < _FEW_PATHS:
            return {"prefixes": [()]}
        if most_paths < math.inf:
            probes = (_probe(conjecture, Random(i), most_paths, deadline) for i in range(_PROBES))
            if median(probes) > most_paths:
                many = f"The code seems to have over {most_paths:,.0f} paths at this size"
                obstacle = f'{many}; `method="symbolic"` tries them all the same.'
                return {"obstacle": obstacle, "too_many": True}
        unknowns = Unknowns.of(conjecture)
        program = partial(trace, conjecture)
        memory = _memory(unknowns)
        return {
            "prefixes": split(program, unknowns.count, _PIECES, deadline=deadline, memory=memory)
        }
    except _OBSTACLES as obstacle:
        return _as_notes(obstacle)


def _probe(conjecture: Conjecture, random: Random, enough: float, deadline: Deadline) -> float:
    """Knuth's estimate of the number of paths: the product of the widths along a random one."""
    ending = next(_paths(conjecture, deadline))
    depth = 0
    while depth < len(ending.widths) and math.prod(ending.widths[:depth]) <= enough:
        prefix = (*ending.decisions[:depth], random.randrange(ending.widths[depth]))
        depth += 1
        if prefix != ending.decisions[:depth]:
            with suppress(Contradictory):
                ending = next(_paths(conjecture, deadline, prefix))
    return math.prod(ending.widths[:depth])


def advise(conjecture: Conjecture, prefix: Sequence[int], deadline: Deadline) -> Notes:
    """The `advice` to give if the paths prove too many. It is read off the forks of the first."""
    try:
        ending = next(_paths(conjecture, deadline, prefix))
    except _OBSTACLES:
        return {}
    advice = []
    sortings = [each for each in ending.condition if sorted(_terms(each)) == [-1, 1]]
    if not conjecture.ordered and len(sortings) > _SORTINGS_PART * len(ending.decisions):
        advice.append(_SORTING)
    if ending.result is not None and ending.result.has_extra_shares:
        advice.append(_MANY_SHARES.format(free=conjecture.spare_unknowns))
    return {"advice": " ".join(advice)}


def _terms(inequality: HalfSpace) -> list[int]:
    return [a for a in inequality.form[1:] if a]


def follow(conjecture: Conjecture, prefix: Sequence[int], deadline: Deadline) -> Notes:
    """Judge the paths that begin with this prefix. If all hold, there is only their number."""
    points = Points(conjecture, deadline)
    return each_path(conjecture, prefix, deadline, partial(refutation, conjecture, points))


def each_path(
    conjecture: Conjecture,
    prefix: Sequence[int],
    deadline: Deadline,
    judge: Callable[[Ending[Trace], Trace], Notes],
) -> Notes:
    """Replay and judge one path after another, until one has notes. `paths` counts them."""
    paths = 0
    try:
        for ending in _paths(conjecture, deadline, prefix):
            paths += 1
            if isinstance(ending.error, OutOfTime):
                raise ending.error
            if ending.result is None:
                return {"doubt": f"A run on unknown values ends in {ending.error!r}."}
            notes = _replayed(conjecture, ending, ending.result, deadline)
            notes = notes or judge(ending, ending.result)
            if notes:
                return notes
    except _OBSTACLES as obstacle:
        return _as_notes(obstacle)
    return {"paths": paths}


def _as_notes(obstacle: Exception) -> Notes:
    if isinstance(obstacle, Unfinished):
        return {"obstacle": f"Not every path could be followed: {obstacle}."}
    return {"obstacle": str(obstacle)}


def refutation(conjecture: Conjecture, points: Points, ending: Ending[Trace], run: Trace) -> Notes:
    """Nothing if this path holds. Otherwise a counterexample, or a doubt."""
    point = points.failing(ending.condition, run.risks, run.shares, conjecture.question.ratio)
    if point is None:
        return {}
    ended = f"ends where {run.error}" if run.error else "fails"
    doubt = f"the run on unknown values {ended}, but the run on numbers does not"
    return _examined(conjecture, run, point, doubt, points.deadline)


def _replayed(
    conjecture: Conjecture, ending: Ending[Trace], run: Trace, deadline: Deadline
) -> Notes:
    """Nothing if numbers that take this path get the answer that the unknowns got."""
    if run.error is not None:
        return {}
    for x in _replay_points(conjecture, ending, run):
        expected = run.answer.at(x) if isinstance(run.answer, Unknown) else run.answer
        with suppress(Inconclusive):
            if conjecture.answer(inputs_at(conjecture, run, x, deadline)) == expected:
                continue
        doubt = "the code answers differently on numbers than on unknown values"
        return _examined(conjecture, run, x, doubt, deadline)
    return {}


def _replay_points(
    conjecture: Conjecture, ending: Ending[Trace], run: Trace
) -> Iterator[Sequence[Value]]:
    """The model with its true shares, and multiples of it, if they take the same path."""
    model: list[Value] = list(ending.model)
    asked = list(zip(Unknowns.of(conjecture).shares, run.shares, strict=False))
    for position, share in asked:
        if any(evaluate(form, model) < 0 for form in share.values):
            return
        model[position] = share.solved_at(model).lower
    ints = whole(model)
    fractions = tuple(Fraction(a, _REPLAY_DENOMINATOR) for a in ints)
    points: list[tuple[Value, ...]] = [tuple(model), ints, fractions]
    for x in dict.fromkeys(points):
        point = whole([1, *x])
        is_on_path = all(inequality.holds_at(point) for inequality in ending.condition)
        if is_on_path and all(x[j] == share.solved_at(x).lower for j, share in asked):
            yield x


def inputs_at(conjecture: Conjecture, run: Trace, x: Sequence[Value], deadline: Deadline) -> Inputs:
    """The inputs that repeat a run on unknowns, with these numbers for them."""
    numbers = [simplest(a) for a in x]
    rows = Unknowns.of(conjecture).rows(numbers, run.kinds)
    return Inputs(rows, ScriptedChooser(run.choices), deadline, numbers[-1])


def _examined(
    conjecture: Conjecture, run: Trace, x: Sequence[Value], doubt: str, deadline: Deadline
) -> Notes:
    """Only a run on numbers can refute a conjecture. Whole ones are tried first."""
    notes: Notes = {}
    for numbers in (whole(x), x):
        inputs = inputs_at(conjecture, run, numbers, deadline)
        try:
            found = conjecture.confirm(inputs)
        except Inconclusive as trouble:
            doubt = str(trouble)
            if isinstance(trouble, Rounding):
                notes["rounding"] = f"On {shown(inputs.valuations)}, {doubt}."
            continue
        if found is not None:
            return {"found": shrink(conjecture, found, deadline).to_data()}
    return {**notes, "doubt": f"On {shown(inputs.valuations)}, {doubt}."}
