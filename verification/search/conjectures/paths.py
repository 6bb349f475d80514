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
)
from ordinal_mms.verification.search.conjectures.sampling import shrink
from ordinal_mms.verification.search.smt import Problem, any_of, number, total
from ordinal_mms.verification.search.witnesses import secured_value
from ordinal_mms.verification.symbolic.explorer import Contradictory, Ending, explore, split
from ordinal_mms.verification.symbolic.linear import Form, evaluate, whole
from ordinal_mms.verification.symbolic.number import Symbolic
from ordinal_mms.verification.symbolic.path import NotSymbolic, Path
from ordinal_mms.verification.symbolic.solver import Unfinished

_FEW_PATHS = 100
_PIECES = 64
_PROBES = 3


@dataclass(frozen=True)
class _Traced:
    answer: object
    risks: Sequence[Risk]
    choices: Sequence[int]


def plan(conjecture: Conjecture, most_paths: float, deadline: Deadline) -> dict[str, Any]:
    """The value of a piece: the prefixes that divide the paths, or the obstacle."""
    program, unknowns = partial(_program, conjecture, deadline), _unknowns(conjecture)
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
    program, unknowns = partial(_program, conjecture, deadline), _unknowns(conjecture)
    shares, paths = _Shares(conjecture, deadline), 0
    try:
        for ending in explore(program, unknowns, deadline=deadline, prefix=prefix):
            paths += 1
            if suspect := _suspect(conjecture, ending, shares, deadline):
                return _examine(conjecture, ending, *suspect, deadline)
    except (NotSymbolic, Unfinished, Contradictory) as obstacle:
        return {"obstacle": _sentence(obstacle)}
    return {"paths": paths}


def _sentence(obstacle: Exception) -> str:
    cut_short = isinstance(obstacle, Unfinished)
    return f"Not every path could be followed: {obstacle}." if cut_short else str(obstacle)


def _unknowns(conjecture: Conjecture) -> int:
    return conjecture.rows * conjecture.question.goods + conjecture.has_threshold


def _rows(conjecture: Conjecture, x: Sequence[Any]) -> list[Sequence[Any]]:
    m = conjecture.question.goods
    return [x[i * m : (i + 1) * m] for i in range(conjecture.rows)]


def _program(conjecture: Conjecture, deadline: Deadline, path: Path) -> _Traced:
    x, chooser = path.values, path.chooser()
    for unknown in x:
        path.assume(Relation(unknown, ">=", 0))
    rows = _rows(conjecture, x)
    for v in rows if conjecture.ordered else ():
        for better, worse in pairwise(v):
            path.assume(Relation(better, ">=", worse))
    inputs = Inputs(rows, chooser, deadline, x[-1], path.assume)
    answer = conjecture.answer(inputs)
    return _Traced(answer, conjecture.risks(inputs, answer), chooser.made)


def _probe(conjecture: Conjecture, random: Random, enough: float, deadline: Deadline) -> float:
    """Knuth's estimate of the number of paths: the product of the widths along a random one."""
    program, unknowns = partial(_program, conjecture, deadline), _unknowns(conjecture)
    ending, depth = next(explore(program, unknowns, deadline=deadline)), 0
    while depth < len(ending.widths) and math.prod(ending.widths[:depth]) <= enough:
        prefix = (*ending.decisions[:depth], random.randrange(ending.widths[depth]))
        depth += 1
        if prefix != ending.decisions[:depth]:
            with suppress(Contradictory):
                ending = next(explore(program, unknowns, deadline=deadline, prefix=prefix))
    return math.prod(ending.widths[:depth])


def _suspect(
    conjecture: Conjecture, ending: Ending[_Traced], shares: "_Shares", deadline: Deadline
) -> tuple[Sequence[Value], str] | None:
    """Numbers on which this path may fail, and what to say if they turn out not to."""
    if isinstance(ending.error, OutOfTime):
        raise ending.error
    if ending.result is None:
        return ending.model, f"the run on unknown values ends in {ending.error!r}"
    for x in _replay_points(ending):
        expected = _at(ending.result.answer, x)
        try:
            chooser = ScriptedChooser(ending.result.choices)
            agrees = conjecture.answer(_inputs(conjecture, x, chooser, deadline)) == expected
        except Inconclusive:
            agrees = False
        if not agrees:
            return x, "the code answers differently on numbers than on unknown values"
    if (point := shares.failing_point(ending, ending.result.risks)) is not None:
        return point, "the run on unknown values fails, but the run on numbers does not"
    return None


def _replay_points(ending: Ending[_Traced]) -> Iterator[Sequence[Value]]:
    """The model, and if they take the same path, multiples of it that are ints and Fractions."""
    ints = whole(ending.model)
    points: list[tuple[Value, ...]] = [ending.model, ints, tuple(Fraction(a, 7) for a in ints)]
    for x in dict.fromkeys(points):
        point = whole([1, *x])
        if all(inequality.holds_at(point) for inequality in ending.condition):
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
    x: Sequence[Value],
    doubt: str,
    deadline: Deadline,
) -> dict[str, Any]:
    """Only a run on numbers can refute a conjecture."""
    choices = ending.result.choices if ending.result else ()
    for numbers in (whole(x), x):
        inputs = _inputs(conjecture, numbers, ScriptedChooser(choices), deadline)
        try:
            if found := conjecture.confirm(inputs):
                return {"found": shrink(conjecture, found, deadline).to_data()}
        except Inconclusive as trouble:
            doubt = str(trouble)
    return {"doubt": f"On {_shown(inputs.valuations)}, {doubt}."}


def _shown(valuations: Sequence[Valuation]) -> str:
    return str(rows_as_text(valuations)).replace("'", "")


class _Shares:
    """Asks z3 whether, somewhere on a path, an agent has a partition that makes a risk real."""

    def __init__(self, conjecture: Conjecture, deadline: Deadline) -> None:
        question = conjecture.question
        self._problem = problem = Problem(deadline)
        self._x = [problem.declare(f"x{j}", "Real") for j in range(_unknowns(conjecture))]
        self._owed = []
        for i, v in enumerate(_rows(conjecture, self._x)):
            secured = secured_value(problem, f"share{i}", v, question.ell, question.d)
            self._owed.append(f"(* {number(question.ratio)} {secured})")
            # A hint: some d − j bundles miss the first j goods, and ℓ of them are below average.
            for j in range(min(question.d - question.ell, len(v)) + 1):
                rest = f"(* {question.ell} {total(v[j:])})"
                problem.require(f"(<= (* {question.d - j} {secured}) {rest})")

    def failing_point(
        self, ending: Ending[_Traced], risks: Sequence[Risk]
    ) -> Sequence[Value] | None:
        if not risks:
            return None
        problem = self._problem
        problem.push()
        for form, strict in ending.condition:
            problem.require(f"({'>' if strict else '>='} {self._term(form)} 0)")
        problem.require(any_of(map(self._is_real, risks)))
        point = problem.values(self._x) if problem.satisfiable() else None
        problem.pop()
        return point

    def _is_real(self, risk: Risk) -> str:
        if risk.row is None:
            return "true"
        amount: object = risk.amount
        bar = self._term(amount.form) if isinstance(amount, Symbolic) else number(risk.amount)
        return f"({'>=' if risk.or_equal else '>'} {self._owed[risk.row]} {bar})"

    def _term(self, form: Form) -> str:
        terms = (f"(* {number(a)} {x})" for a, x in zip(form[1:], self._x, strict=True) if a)
        return total([number(form[0]), *terms])
