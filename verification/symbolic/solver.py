"""Find values that take a path one step further, asking z3 as seldom as possible.

Two things spare most questions. A few inequalities that conflict do so on every path that has them.
And a question concerns only the unknowns that the path links to its own, such as one agent's
values. Once those are renumbered, the same question comes up on many paths, and for many agents.
"""

import math
from collections.abc import Iterable, Set
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.symbolic.linear import HalfSpace, Point
from ordinal_mms.verification.symbolic.z3_stack import Unfinished, Z3Stack

__all__ = ["Memory", "Solver", "Unfinished"]

# Each kind of entry is kept up to this many, which takes some tens of megabytes.
_MOST_REMEMBERED = 2**16

Conflict = frozenset[HalfSpace]


@dataclass
class Memory:
    """Answers of z3. They are facts about inequalities, so any explorations may share them."""

    # For an inequality, sets of others that rule it out.
    conflicts: dict[HalfSpace, list[Conflict]] = field(default_factory=dict)
    # For renumbered inequalities, a point where all hold, or some that conflict.
    answers: dict[tuple[HalfSpace, ...], Point | Conflict] = field(default_factory=dict)


class Solver:
    """Answers the questions of one exploration. z3 is started only when the memory fails."""

    def __init__(self, deadline: Deadline, memory: Memory) -> None:
        self._deadline = deadline
        self._memory = memory

    def solve(self, known: dict[HalfSpace, None], point: Point, extra: HalfSpace) -> Point | None:
        """A point where `extra` holds as well as `known`, which hold at `point`. None if none."""
        if self._conflict(known.keys(), extra) is not None:
            return None
        linked, unknowns = _linked(known, extra)
        question = tuple([_renumbered(inequality, unknowns) for inequality in linked])
        answer = self._answer(question)
        if isinstance(answer, frozenset):
            pairs = zip(linked, question, strict=True)
            self._remember(extra, frozenset(old for old, new in pairs if new in answer))
            return None
        return _merged(point, _positions(unknowns), answer)

    def _answer(self, question: tuple[HalfSpace, ...]) -> Point | Conflict:
        """For renumbered inequalities, of which all but the last are known to fit together."""
        answers = self._memory.answers
        answer = answers.get(question)
        if answer is None:
            extra = question[-1]
            answer = self._conflict(frozenset(question), extra)
            if answer is None:
                answer = self._z3.solve(question)
                if isinstance(answer, frozenset):
                    self._remember(extra, answer)
            if len(answers) >= _MOST_REMEMBERED:
                answers.clear()
            answers[question] = answer
        return answer

    def _conflict(self, known: Set[HalfSpace], extra: HalfSpace) -> Conflict | None:
        for conflict in self._memory.conflicts.get(extra, ()):
            if known >= conflict:
                return conflict
        return None

    def _remember(self, extra: HalfSpace, conflict: Conflict) -> None:
        self._memory.conflicts.setdefault(extra, []).append(conflict - {extra})

    @cached_property
    def _z3(self) -> Z3Stack:
        return Z3Stack(self._deadline)


def _linked(known: Iterable[HalfSpace], extra: HalfSpace) -> tuple[list[HalfSpace], int]:
    """The inequalities that a chain of shared unknowns ties to `extra`, which comes last.

    A set of unknowns is an int here, with bit i for the form's i-th coefficient.
    """
    supports = [(inequality, _support(inequality)) for inequality in known]
    unknowns = _support(extra)
    before = 0
    while unknowns != before:
        before = unknowns
        for _, support in reversed(supports):  # The later ones link more.
            if support & unknowns:
                unknowns |= support
    linked = [inequality for inequality, support in supports if support & unknowns]
    return [*linked, extra], unknowns


@lru_cache(maxsize=_MOST_REMEMBERED)
def _support(inequality: HalfSpace) -> int:
    return sum(1 << i for i, a in enumerate(inequality.form) if i and a)


@lru_cache(maxsize=_MOST_REMEMBERED)
def _positions(unknowns: int) -> tuple[int, ...]:
    return tuple(i for i in range(unknowns.bit_length()) if unknowns >> i & 1)


@lru_cache(maxsize=_MOST_REMEMBERED)
def _renumbered(inequality: HalfSpace, unknowns: int) -> HalfSpace:
    """The same inequality over these unknowns alone."""
    form = inequality.form
    return HalfSpace((form[0], *(form[i] for i in _positions(unknowns))), inequality.strict)


def _merged(point: Point, positions: tuple[int, ...], part: Point) -> Point:
    """The point, with the coordinates at these positions taken from `part`."""
    merged = [part[0] * p for p in point]
    for i, p in zip(positions, part[1:], strict=True):
        merged[i] = point[0] * p
    divisor = math.gcd(*merged)
    return tuple([p // divisor for p in merged])
