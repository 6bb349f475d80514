"""Formulas as SMT-LIB text, which z3 reads far faster than Python can build its terms."""

from collections.abc import Iterable
from fractions import Fraction

import z3

from ordinal_mms.spec.types import Value
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.runner.z3_calls import check, new_solver


class OutOfEffort(Exception):
    """z3 used up the steps that it was allowed. Unlike a time-out, this is the same in each run."""


def number(x: Value) -> str:
    """An exact number in SMT-LIB.

    >>> number(Fraction(-1, 3))
    '(- (/ 1 3))'
    """
    if x < 0:
        return f"(- {number(-x)})"
    return str(x) if x.denominator == 1 else f"(/ {x.numerator} {x.denominator})"


def _joined(operator: str, neutral: str, parts: Iterable[str]) -> str:
    listed = list(parts)
    if len(listed) <= 1:
        return listed[0] if listed else neutral
    return f"({operator} {' '.join(listed)})"


def total(terms: Iterable[str]) -> str:
    return _joined("+", "0", terms)


def any_of(formulas: Iterable[str]) -> str:
    return _joined("or", "false", formulas)


def all_of(formulas: Iterable[str]) -> str:
    return _joined("and", "true", formulas)


class Problem:
    """One z3 solver in a context of its own, so that its answers do not depend on earlier work.

    `effort` bounds z3's own count of steps over all the checks together; 0 is no bound.
    """

    def __init__(self, deadline: Deadline, seed: int = 0, effort: int = 0) -> None:
        self.deadline = deadline
        self._effort = effort
        self._solver = new_solver(relevancy=0, random_seed=seed % 2**31)
        self._solver.set("arith.solver", 2)
        self._context = self._solver.ctx
        self._unread: list[str] = []
        self._sorts: dict[str, str] = {}

    def allow(self, effort: int, deadline: Deadline) -> None:
        """Set new limits for the checks to come."""
        self.deadline = deadline
        self._effort = effort

    def declare(self, name: str, sort: str) -> str:
        self._unread.append(f"(declare-const {name} {sort})")
        self._sorts[name] = sort
        return name

    def flag(self) -> str:
        """A fresh Boolean."""
        return self.declare(f"flag{len(self._sorts)}", "Bool")

    def require(self, formula: str) -> None:
        self.deadline.check()
        self._unread.append(f"(assert {formula})")

    def text(self) -> str:
        """All that z3 has not yet read, as a script that any solver can."""
        return "\n".join(self._unread)

    def push(self) -> None:
        self._read()
        self._solver.push()

    def pop(self) -> None:
        self._read()
        self._solver.pop()

    def satisfiable(self, flags: Iterable[str] = ()) -> bool:
        """Can all that is required hold, with these flags true? It never guesses."""
        self._read()
        if self._effort:
            self._solver.set(rlimit=max(1, self._effort - self.steps))
        assumed = [z3.Bool(flag, self._context) for flag in flags]
        answer = check(self._solver, self.deadline, assumed)
        if answer is not None:
            return answer
        if self._effort and self.steps >= self._effort:
            raise OutOfEffort
        raise RuntimeError(f"z3 answered unknown ({self._solver.reason_unknown()})")

    @property
    def steps(self) -> int:
        """The effort that z3 has spent so far, by its own count."""
        statistics = self._solver.statistics()
        counted = "rlimit count" in statistics.keys()  # noqa: SIM118
        return int(statistics.get_key_value("rlimit count")) if counted else 0

    def needed_flags(self) -> set[str]:
        """After an unsatisfiable check: flags that are enough to make it so."""
        return {flag.decl().name() for flag in self._solver.unsat_core()}

    def values(self, names: Iterable[str]) -> list[Fraction]:
        """After a satisfiable check: what these numbers are in the model."""
        model = self._solver.model()
        kinds = {"Real": z3.Real, "Int": z3.Int}
        found = (kinds[self._sorts[name]](name, self._context) for name in names)
        return [Fraction(model.eval(x, model_completion=True).as_string()) for x in found]

    def _read(self) -> None:
        if self._unread:
            self._solver.from_string(self.text())
            self._unread.clear()
