"""One run of a program on unknown values, and the record that steers the next run elsewhere."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NoReturn, TypeVar

from ordinal_mms.reference.choosers import Chooser
from ordinal_mms.spec.relation import Relation
from ordinal_mms.verification.runner.deadline import Deadline, OutOfTime
from ordinal_mms.verification.symbolic.linear import (
    Form,
    HalfSpace,
    Point,
    unit_form,
)
from ordinal_mms.verification.symbolic.number import Symbolic
from ordinal_mms.verification.symbolic.solver import Memory, Solver, Unfinished

Option = TypeVar("Option")

# A loop such as `while x > 0: x -= 1` has a path that never ends.
MOST_STEPS = 100_000


class NotSymbolic(Exception):
    """The program does something to a value that cannot be followed for all real values."""


class Excluded(Exception):
    """No values meet this path's assumptions."""


class Interrupt(BaseException):
    """Unwinds the program past its `except Exception`. The reason stays in `Path.stopped`."""


@dataclass(frozen=True, slots=True)
class Branch:
    """One answer to a question: what it adds to the path's condition, and a point that fits."""

    answer: int
    adds: HalfSpace | None
    point: Point


@dataclass(slots=True)
class PathStep:
    """A question, the branch being run and those still to run. There were `width` in all."""

    question: object
    branch: Branch
    waiting: list[Branch]
    width: int


class Path:
    """The way that one run takes through a program's comparisons.

    The program sees `values`, `assume`, `pick` and `chooser`. Its `condition` is the inequalities
    that hold of just those values that go this way.
    """

    def __init__(
        self, variables: int, deadline: Deadline, prefix: Sequence[int], memory: Memory
    ) -> None:
        self._zero = Symbolic((0,) * (variables + 1), self)
        self._origin: Point = (1,) + (0,) * variables
        self._variables = [Symbolic(unit_form(j, variables), self) for j in range(variables)]
        self.deadline = deadline
        self._prefix = prefix
        self._solver = Solver(deadline, memory)
        self._steps: list[PathStep] = []
        # How many of the steps this run has retraced, and how many of all the steps are forks.
        self._position = 0
        self._forks = 0
        self.condition: dict[HalfSpace, None] = {}
        self.running = False
        self.stopped: Exception | None = None

    @property
    def values(self) -> list[Any]:
        """The unknowns. They are any reals, negative ones too, until something is assumed."""
        return list(self._variables)

    def assume(self, relation: Relation) -> None:
        """Keep only the values that meet the relation. If there are none, the run is dropped."""
        left, sign, right = relation
        if sign == "==":
            self.assume(Relation(left, ">=", right))
            self.assume(Relation(left, "<=", right))
            return
        difference = left - right if sign in (">", ">=") else right - left
        question = ("assume", self._zero.form_of(difference), sign in (">", "<"))
        if self._replay(question) is None:
            self._record(question, self._assumed(HalfSpace.of(*question[1:])))

    def pick(self, options: Sequence[Option]) -> Option:
        """Each of the options, on a path of its own."""
        question = ("pick", len(options))
        answer = self._replay(question)
        if answer is None:
            answer = self._record(
                question, [Branch(i, None, self.point) for i in range(len(options))]
            )
        return options[answer]

    def chooser(self) -> Chooser:
        """A chooser that makes every choice. Its `made` repeats the choices of this run."""
        return _EveryChoice(self)

    def decide(self, form: Form, strict: bool) -> bool:
        """Whether form > 0, or form ≥ 0 if not strict. If either may be, the path forks."""
        question = (form, strict)
        answer = self._replay(question)
        if answer is None:
            answer = self._record(question, self._outcomes(HalfSpace.of(form, strict)))
        return bool(answer)

    def refuse(self, what: str) -> NoReturn:
        self._stop(NotSymbolic(f"The code {what}, which cannot be followed for all real values."))

    @property
    def point(self) -> Point:
        """Values that take the path so far."""
        return self._steps[-1].branch.point if self._steps else self._origin

    @property
    def forks(self) -> list[PathStep]:
        """The steps with several answers. They do not depend on which models z3 happens to find."""
        return [step for step in self._steps if step.width > 1]

    def start(self) -> None:
        self._position = 0
        self.running = True
        self.stopped = None

    def finish(self) -> None:
        self.running = False
        if self.stopped is None and self._position < len(self._steps):
            self.stopped = _not_repeatable()

    def backtrack(self) -> bool:
        """Turn to the deepest branch that has not been run. False if there is none."""
        while self._steps:
            step = self._steps[-1]
            if step.branch.adds is not None:
                del self.condition[step.branch.adds]
            if step.waiting:
                self._enter(step, step.waiting.pop())
                return True
            self._steps.pop()
            if step.width > 1:
                self._forks -= 1
        return False

    def _replay(self, question: object) -> int | None:
        """The recorded answer, while this run retraces the last one."""
        if self.stopped is not None or not self.running:
            self.refuse("uses a value after its run has ended")
        if self._position == len(self._steps):
            return None
        step = self._steps[self._position]
        if step.question != question:
            self._stop(_not_repeatable())
        self._position += 1
        return step.branch.answer

    def _record(self, question: object, branches: list[Branch]) -> int:
        """Take the first answer to a new question, and keep the others for later runs."""
        if self.deadline.expired():
            self._stop(OutOfTime())
        if len(self._steps) >= MOST_STEPS:
            self._stop(Unfinished(f"a path made more than {MOST_STEPS} comparisons"))
        width = len(branches)
        if width > 1 and self._forks < len(self._prefix):
            branches = [b for b in branches if b.answer == self._prefix[self._forks]]
        if not branches:
            self._stop(Excluded())
        first, *others = branches
        step = PathStep(question, first, waiting=others[::-1], width=width)
        self._steps.append(step)
        self._enter(step, first)
        self._position += 1
        if width > 1:
            self._forks += 1
        return step.branch.answer

    def _enter(self, step: PathStep, branch: Branch) -> None:
        step.branch = branch
        if branch.adds is not None:
            self.condition[branch.adds] = None

    def _outcomes(self, inequality: HalfSpace) -> list[Branch]:
        """The current point shows one outcome, so z3 is asked only about the other."""
        negation = inequality.negation()
        yes = self._point_where(inequality)
        no = self._point_where(negation)
        if yes is None or no is None:
            return [Branch(no is None, None, self.point)]
        return [Branch(0, negation, no), Branch(1, inequality, yes)]

    def _assumed(self, inequality: HalfSpace) -> list[Branch]:
        point = self._point_where(inequality)
        if point is None:
            return []
        is_new = inequality not in self.condition and any(inequality.form[1:])
        return [Branch(1, inequality if is_new else None, point)]

    def _point_where(self, inequality: HalfSpace) -> Point | None:
        """Values on the path so far that meet the inequality too, if there are any."""
        if inequality.holds_at(self.point):
            return self.point
        if not any(inequality.form[1:]):
            return None
        try:
            return self._solver.solve(self.condition, self.point, inequality)
        except Exception as trouble:
            self._stop(trouble)

    def _stop(self, reason: Exception) -> NoReturn:
        """The first reason is kept, so a program that catches the interrupt gains nothing."""
        if not self.running:
            raise reason
        self.stopped = self.stopped or reason
        raise Interrupt


class _EveryChoice(Chooser):
    """Turns each open choice of the reference code into a fork of the path."""

    def __init__(self, path: Path) -> None:
        super().__init__()
        self._path = path

    def decide(self, topic: str, count: int) -> int:
        return self._path.pick(range(count))


def _not_repeatable() -> NotSymbolic:
    return NotSymbolic("The code behaves differently when it is run again on the same values.")
