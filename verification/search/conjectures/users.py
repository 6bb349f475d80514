"""Conjectures about a user's function. Its inputs are neither ordered nor normalised."""

import hashlib
import io
import math
import numbers
import reprlib
import traceback
from collections.abc import Callable, Iterable, Mapping
from contextlib import redirect_stdout
from fractions import Fraction
from functools import cached_property
from pathlib import Path
from typing import Any

import cloudpickle
import numpy as np

from ordinal_mms.spec.counterexamples import check_witnesses
from ordinal_mms.spec.errors import InputError
from ordinal_mms.spec.question import Question
from ordinal_mms.spec.types import Allocation, Value, simplest
from ordinal_mms.verification.runner.loading import load_function, split_target
from ordinal_mms.verification.search.conclusion import Counterexample
from ordinal_mms.verification.search.conjectures.allocations import GivesShares
from ordinal_mms.verification.search.conjectures.model import (
    Conjecture,
    Inconclusive,
    Inputs,
    Risk,
    Trial,
)
from ordinal_mms.verification.search.conjectures.thresholds import ReasonableThreshold
from ordinal_mms.verification.symbolic.number import Symbolic


class UserFunction:
    """A function, or FILE.py:FUNCTION. The file is run only in the process that calls it."""

    def __init__(self, given: str | Callable[..., Any]) -> None:
        self._given = given
        self.name: str = getattr(given, "__name__", "the function")
        if isinstance(given, str):
            file, self.name = split_target(given)
            self._given = f"{file.resolve()}:{self.name}"
            return
        try:
            cloudpickle.dumps(given)
        except Exception as error:
            raise InputError(f"{self.name} cannot be sent to a worker process: {error}.") from None

    def digest(self) -> str:
        """It changes with the file and its neighbours, so that no checkpoint outlives an edit."""
        if not isinstance(self._given, str):
            raise InputError("--checkpoint needs the code as FILE.py:FUNCTION, to notice edits.")
        file, _ = split_target(self._given)
        sources = [file, *sorted(filter(Path.is_file, file.parent.glob("*.py")))]
        return hashlib.sha256(b"\0".join(map(Path.read_bytes, sources))).hexdigest()[:16]

    @cached_property
    def _function(self) -> Callable[..., Any]:
        with redirect_stdout(io.StringIO()):
            return load_function(self._given) if isinstance(self._given, str) else self._given

    def __call__(self, *arguments: object) -> Any:
        function = self._function
        try:
            with redirect_stdout(io.StringIO()):  # It runs thousands of times.
                return function(*arguments)
        except (Exception, SystemExit) as error:
            frames = traceback.extract_tb(error.__traceback__)[1:]
            where = f" at line {frames[0].lineno}" if frames else ""
            raise Inconclusive(f"{self.name} raises {error!r}{where}") from None

    def misfit(self, answer: object, wanted: str) -> Inconclusive:
        return Inconclusive(f"{self.name} returns {reprlib.repr(answer)}, not {wanted}")


def users_algorithm(function: UserFunction, question: Question) -> Conjecture:
    """`f(valuations)` returns one list of positions for each agent."""

    def is_list(given: object) -> bool:
        return isinstance(given, Iterable) and not isinstance(given, str | Mapping)

    def is_position(g: object) -> bool:
        return isinstance(g, numbers.Integral) and 0 <= int(g) < question.goods

    def run(inputs: Inputs) -> Allocation:
        answer = function([list(v) for v in inputs.valuations])
        if is_list(answer) and all(map(is_list, answer := list(answer))):
            bundles = [list(bundle) for bundle in answer]
            if all(is_position(g) for bundle in bundles for g in bundle):
                return tuple(tuple(sorted(map(int, bundle))) for bundle in bundles)
        raise function.misfit(answer, f"lists of positions from 0 to {question.goods - 1}")

    return GivesShares(question, function.name, run)


def users_threshold(function: UserFunction, question: Question) -> Conjecture:
    """`f(values, n)` returns a threshold."""

    def run(inputs: Inputs) -> Value:
        t = function(list(inputs.valuations[0]), question.n)
        if isinstance(t, Symbolic):
            return t  # type: ignore[return-value]
        if isinstance(t, numbers.Rational) and not isinstance(t, bool):
            return simplest(Fraction(int(t.numerator), int(t.denominator)))
        if isinstance(t, float) and math.isfinite(t):
            return _meant_by(t)
        raise function.misfit(t, "a number")

    return ReasonableThreshold(question, function.name, run)


def _meant_by(x: float) -> Value:
    """`total / 3` is exact on unknowns and on Fractions, but a float on ints. Undo that."""
    near = Fraction(x).limit_denominator(10**6)
    return simplest(near if float(near) == x else Fraction(repr(float(x))))


class Predicate(Conjecture):
    """`f(valuations)` returns True."""

    ordered = False

    def __init__(self, function: UserFunction, question: Question) -> None:
        super().__init__(question)
        self.function = function

    @property
    def rows(self) -> int:
        return self.question.n

    @property
    def statement(self) -> str:
        return f"{self.function.name} returns True"

    def answer(self, inputs: Inputs) -> bool:
        answer = self.function([list(v) for v in inputs.valuations])
        if not isinstance(answer, bool | np.bool_):
            raise self.function.misfit(answer, "True or False")
        return bool(answer)

    def risks(self, inputs: Inputs, answer: bool) -> list[Risk]:
        return [] if answer else [Risk()]

    def trial(self, inputs: Inputs) -> Trial:
        if self.answer(inputs):
            return Trial(math.inf)
        if self.answer(inputs):
            raise Inconclusive(f"{self.function.name} returns False and then True")
        shares = self.shares(inputs.valuations, inputs.deadline)
        reason = f"On these values {self.function.name} returns False."
        return Trial(0, Counterexample(inputs.valuations, shares, reason))

    def objections(self, found: Counterexample) -> list[str]:
        """Only the predicate knows what it means, so `spec` can check no more than the form."""
        return check_witnesses(found.valuations, found.partitions, self.question, self.rows)
