"""Run a conjecture's code on all real values, path by path, and replay each path on numbers."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from itertools import islice, pairwise
from random import Random
from statistics import median
from typing import Any

from ordinal_mms.reference.choosers import Chooser, ScriptedChooser
from ordinal_mms.spec.relation import Relation
from ordinal_mms.spec.types import Valuation, Value, simplest
from ordinal_mms.verification.runner.deadline import Deadline, OutOfTime
from ordinal_mms.verification.search.conclusion import rows_as_text
from ordinal_mms.verification.search.conjectures.model import (
    Conjecture,
    Inconclusive,
    Inputs,
    Risk,
    Rounding,
)
from ordinal_mms.verification.search.conjectures.points import Points
from ordinal_mms.verification.search.conjectures.sampling import shrink
from ordinal_mms.verification.search.conjectures.share import Definition, asking
from ordinal_mms.verification.symbolic.explorer import Contradictory, Ending, explore, split
from ordinal_mms.verification.symbolic.linear import evaluate, whole
from ordinal_mms.verification.symbolic.number import Symbolic
from ordinal_mms.verification.symbolic.path import NotSymbolic, Path
from ordinal_mms.verification.symbolic.solver import Unfinished

_FEW_PATHS = 100
_PIECES = 64
_PROBES = 3


@dataclass(frozen=True)
class _Traced:
    """A run that raised has an `error`, and fails wherever its path can be taken."""

    answer: object
    risks: Sequence[Risk]
    choices: Sequence[int]
    shares: Sequence[Definition]
    error: Exception | None = None


def plan(conjecture: Conjecture, most_paths: float, deadline: Deadline) -> dict[str, Any]:
    """The value of a piece: the prefixes that divide the paths, or the obstacle."""
    program = partial(_program, conjecture, deadline)
    unknowns = _unknowns(conjecture)
    try:
        first = islice(explore(program, unknowns, deadline=deadline), _FEW_PATHS)
        if sum(1 for _ in first) < _FEW_PATHS:
            return {"prefixes": [()]}
        if most_paths < math.inf:
            probes = (_probe(conjecture, Random(i), most_paths, deadline) for i in range(_PROBES))
            if median(probes) > most_paths:
                many = f"The code seems to have over {most_paths:,.0f} paths at this size"
                return {"obstacle": f"{many}; --method symbolic tries them all the same."}
        return {"prefixes": split(program, unknowns, _PIECES, deadline=deadline)}
    except (NotSymbolic, Unfinished, Contradictory) as obstacle:
        return {"obstacle": _sentence(obstacle)}


def follow(conjecture: Conjecture, prefix: Sequence[int], deadline: Deadline) -> dict[str, Any]:
    """The value of a piece: a counterexample, a doubt, an obstacle, or the number of paths."""
    program = partial(_program, conjecture, deadline)
    unknowns = _unknowns(conjecture)
    points = Points(conjecture.question, conjecture.rows, unknowns, deadline)
    value: dict[str, Any] = {"paths": 0}
    try:
        for ending in explore(program, unknowns, deadline=deadline, prefix=prefix):
            value["paths"] += 1
            value = _judge(conjecture, ending, points, deadline) | value
            if value.keys() & {"found", "doubt"}:
                break
    except (NotSymbolic, Unfinished, Contradictory) as obstacle:
        return {"obstacle": _sentence(obstacle)}
    return value


def _sentence(obstacle: Exception) -> str:
    cut_short = isinstance(obstacle, Unfinished)
    return f"Not every path could be followed: {obstacle}." if cut_short else str(obstacle)


def _unknowns(conjecture: Conjecture) -> int:
    """The values come first, then the shares that the code asks for, and last the threshold."""
    return _values(conjecture) + conjecture.spare_unknowns + conjecture.has_threshold


def _values(conjecture: Conjecture) -> int:
    return conjecture.rows * conjecture.question.goods


def _rows(conjecture: Conjecture, x: Sequence[Any]) -> list[Sequence[Any]]:
    m = conjecture.question.goods
    return [x[i * m : (i + 1) * m] for i in range(conjecture.rows)]


def _program(conjecture: Conjecture, deadline: Deadline, path: Path) -> _Traced:
    x = path.values
    chooser = path.chooser()
    for unknown in x:
        path.assume(Relation(unknown, ">=", 0))
    rows = _rows(conjecture, x)
    for v in rows if conjecture.ordered else ():
        for better, worse in pairwise(v):
            path.assume(Relation(better, ">=", worse))
    inputs = Inputs(rows, chooser, deadline, x[-1], path.assume)
    with asking(path, x[_values(conjecture) :][: conjecture.spare_unknowns]) as shares:
        try:
            with conjecture.watched(path):
                answer = conjecture.answer(inputs)
        except Inconclusive as error:
            return _Traced(None, [Risk()], chooser.made, shares, error)
    return _Traced(answer, conjecture.risks(inputs, answer), chooser.made, shares)


def _probe(conjecture: Conjecture, random: Random, enough: float, deadline: Deadline) -> float:
    """Knuth's estimate of the number of paths: the product of the widths along a random one."""
    program = partial(_program, conjecture, deadline)
    unknowns = _unknowns(conjecture)
    ending = next(explore(program, unknowns, deadline=deadline))
    depth = 0
    while depth < len(ending.widths) and math.prod(ending.widths[:depth]) <= enough:
        prefix = (*ending.decisions[:depth], random.randrange(ending.widths[depth]))
        depth += 1
        if prefix != ending.decisions[:depth]:
            with suppress(Contradictory):
                ending = next(explore(program, unknowns, deadline=deadline, prefix=prefix))
    return math.prod(ending.widths[:depth])


def _judge(
    conjecture: Conjecture, ending: Ending[_Traced], points: Points, deadline: Deadline
) -> dict[str, Any]:
    """Nothing if this path holds. Otherwise a counterexample, a doubt, or a note on rounding."""
    examine = partial(_examine, conjecture, ending, deadline)
    if isinstance(ending.error, OutOfTime):
        raise ending.error
    if (run := ending.result) is None:
        return examine(ending.model, f"the run on unknown values ends in {ending.error!r}")
    notes: dict[str, Any] = {}
    for x in _replay_points(conjecture, ending, run.shares) if run.error is None else ():
        if _agrees(conjecture, run, x, deadline):
            continue
        with conjecture.exactly() as floats:
            is_rounding = _agrees(conjecture, run, x, deadline) and floats.spared
        notes = examine(x, "the code answers differently on numbers than on unknown values")
        if not is_rounding or "found" in notes:
            return notes
        shown = _shown(_rows(conjecture, x))
        notes = {"rounding": notes.get("rounding", f"On {shown}, rounding changes the answer.")}
    if (point := points.failing(ending.condition, run.risks, run.shares)) is None:
        return notes
    ended = f"ends where {run.error}" if run.error else "fails"
    notes = examine(point, f"the run on unknown values {ended}, but the run on numbers does not")
    return {"doubt": notes["rounding"]} if "rounding" in notes else notes


def _agrees(conjecture: Conjecture, run: _Traced, x: Sequence[Value], deadline: Deadline) -> bool:
    inputs = _inputs(conjecture, x, ScriptedChooser(run.choices), deadline)
    try:
        return bool(conjecture.answer(inputs) == _at(run.answer, x))
    except Inconclusive:
        return False


def _replay_points(
    conjecture: Conjecture, ending: Ending[_Traced], shares: Sequence[Definition]
) -> Iterator[Sequence[Value]]:
    """The model, and multiples of it that are ints and Fractions, if they take the same path."""
    model: list[Value] = list(ending.model)
    for i, definition in enumerate(shares, _values(conjecture)):
        if any(evaluate(form, model) < 0 for form in definition.values):
            return
        model[i] = definition.solved_at(model).lower
    ints = whole(model)
    points: list[tuple[Value, ...]] = [tuple(model), ints, tuple(Fraction(a, 7) for a in ints)]
    for x in dict.fromkeys(points):
        point = whole([1, *x])
        is_on_path = all(inequality.holds_at(point) for inequality in ending.condition)
        owed = enumerate(shares, _values(conjecture))
        if is_on_path and all(x[i] == share.solved_at(x).lower for i, share in owed):
            yield x


def _at(answer: object, x: Sequence[Value]) -> object:
    return evaluate(answer.form, x) if isinstance(answer, Symbolic) else answer


def _inputs(
    conjecture: Conjecture, x: Sequence[Value], chooser: Chooser, deadline: Deadline
) -> Inputs:
    numbers = [simplest(a) for a in x]
    return Inputs(_rows(conjecture, numbers), chooser, deadline, numbers[-1])


def _examine(
    conjecture: Conjecture,
    ending: Ending[_Traced],
    deadline: Deadline,
    x: Sequence[Value],
    doubt: str,
) -> dict[str, Any]:
    """Only a run on numbers can refute a conjecture."""
    choices = ending.result.choices if ending.result else ()
    kind = "doubt"
    for numbers in (whole(x), x):
        inputs = _inputs(conjecture, numbers, ScriptedChooser(choices), deadline)
        try:
            if found := conjecture.confirm(inputs):
                return {"found": shrink(conjecture, found, deadline).to_data()}
        except Inconclusive as trouble:
            kind = "rounding" if isinstance(trouble, Rounding) else "doubt"
            doubt = str(trouble)
    return {kind: f"On {_shown(inputs.valuations)}, {doubt}."}


def _shown(valuations: Sequence[Valuation]) -> str:
    return str(rows_as_text(valuations)).replace("'", "")
