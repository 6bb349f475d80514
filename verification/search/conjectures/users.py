"""Conjectures about a user's function. Its inputs are neither ordered nor normalised."""

import math
import numbers
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import AbstractContextManager, suppress
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

from ordinal_mms.spec.counterexamples import check_witnesses
from ordinal_mms.spec.question import Question
from ordinal_mms.spec.types import Allocation, Value
from ordinal_mms.verification.search.conclusion import Counterexample
from ordinal_mms.verification.search.conjectures.allocations import GivesShares
from ordinal_mms.verification.search.conjectures.function import UserFunction
from ordinal_mms.verification.search.conjectures.model import (
    Conjecture,
    Inconclusive,
    Inputs,
    Risk,
    Rounding,
    Trial,
)
from ordinal_mms.verification.search.conjectures.purity.allowed import TELLING
from ordinal_mms.verification.search.conjectures.purity.watch import watched
from ordinal_mms.verification.search.conjectures.thresholds import ReasonableThreshold
from ordinal_mms.verification.symbolic.exact import Floats, plain
from ordinal_mms.verification.symbolic.number import Symbolic
from ordinal_mms.verification.symbolic.path import Path

__all__ = ["AboutCode", "UserFunction", "users_algorithm", "users_predicate", "users_threshold"]

_SCALINGS = 60
_SHARES_PER_AGENT = 4


def users_algorithm(function: UserFunction, question: Question) -> Conjecture:
    """`f(valuations)` returns one list of positions for each agent."""

    def is_list(given: object) -> bool:
        return isinstance(given, Iterable) and not isinstance(given, str | Mapping)

    def is_position(g: object) -> bool:
        return isinstance(g, numbers.Integral) and 0 <= int(g) < question.goods

    def read(answer: Any) -> Allocation:
        if is_list(answer) and all(map(is_list, answer := list(answer))):
            bundles = [list(bundle) for bundle in answer]
            if all(is_position(g) for bundle in bundles for g in bundle):
                return tuple(tuple(sorted(map(int, bundle))) for bundle in bundles)
        raise function.misfit(answer, f"lists of positions from 0 to {question.goods - 1}")

    def run(inputs: Inputs) -> Allocation:
        return read(function([list(v) for v in inputs.valuations]))

    def require_positions() -> None:
        """Small values, or a matrix of 0s and 1s, can pass for positions. Large values cannot."""
        n, m = question.n, question.goods
        try:
            answer = function([[m + 1 + (g + i) % m for g in range(m)] for i in range(n)])
        except Inconclusive:
            return
        bundles = read(answer)
        if (
            n > 1
            and all(len(b) == m and max(b) <= 1 for b in bundles)
            and sum(map(sum, bundles)) == m
        ):
            raise function.misfit(answer, "lists of positions")

    return AboutCode(function, GivesShares(question, function.name, run), require_positions)


def users_threshold(function: UserFunction, question: Question) -> Conjecture:
    """`f(values, n)` returns a threshold."""

    def run(inputs: Inputs) -> Value:
        t = function(list(inputs.valuations[0]), question.n)
        if isinstance(t, Symbolic):
            return t  # type: ignore[return-value]
        if not isinstance(t, bool):
            with suppress(TypeError):
                return plain(t)
        raise function.misfit(t, "a number")

    return AboutCode(function, ReasonableThreshold(question, function.name, run))


def users_predicate(function: UserFunction, question: Question) -> Conjecture:
    """`f(valuations)` returns True."""
    return AboutCode(function, _Predicate(function, question))


class _Predicate(Conjecture):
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
        shares = self.shares(inputs.valuations, inputs.deadline)
        reason = f"On these values {self.function.name} returns False."
        return Trial(0, Counterexample(inputs.valuations, shares, reason))

    def objections(self, found: Counterexample) -> list[str]:
        """Only the predicate knows what it means, so `spec` can check no more than the form."""
        return check_witnesses(found.valuations, found.partitions, self.question, self.rows)


class AboutCode(Conjecture):
    """A claim about code that is not ours. Each path is watched, and each failure rechecked.

    `require_interface` raises `Inconclusive` if the function's answers mean something else.
    """

    ordered = False

    def __init__(
        self,
        function: UserFunction,
        claim: Conjecture,
        require_interface: Callable[[], None] = lambda: None,
    ) -> None:
        super().__init__(claim.question)
        self.function = function
        self._claim = claim
        self._require_interface = require_interface
        self.also_trusted = (
            *claim.also_trusted,
            "the check in verification/search/conjectures/purity that the code is pure",
            "that / on values means exact division",
        )

    @property
    def rows(self) -> int:
        return self._claim.rows

    @property
    def statement(self) -> str:
        return self._claim.statement

    @property
    def spare_unknowns(self) -> int:
        return _SHARES_PER_AGENT * self.rows * ("share" in self.function.reach.libraries)

    def answer(self, inputs: Inputs) -> Any:
        return self._claim.answer(inputs)

    def risks(self, inputs: Inputs, answer: Any) -> list[Risk]:
        return self._claim.risks(inputs, answer)

    def objections(self, found: Counterexample) -> list[str]:
        return self._claim.objections(found)

    def watched(self, path: Path) -> AbstractContextManager[object]:
        return watched(self.function.reach, path)

    def exactly(self) -> AbstractContextManager[Floats]:
        return self.function.exactly()

    def trial(self, inputs: Inputs) -> Trial:
        trial = self._claim.trial(inputs)
        if (found := trial.counterexample) is None:
            return trial
        if not self._fails(inputs):
            why = "".join(f". {o.rstrip('.')}" for o in self.function.reach.objections[:1])
            raise Inconclusive(f"{self.function.name} fails once, and not when called again{why}")
        self._require_interface()
        return Trial(0, replace(found, reason=found.reason + self._rechecked(inputs)))

    def _fails(self, inputs: Inputs) -> bool:
        self.function.reach.clear_caches()
        return self._claim.trial(inputs).counterexample is not None

    def _rechecked(self, inputs: Inputs) -> str:
        """Raises `Rounding` if that explains the failure. Otherwise, what to add to its reason."""
        name = self.function.name
        reach = self.function.reach
        fails: bool | None = None
        with self.function.exactly() as floats, suppress(Inconclusive):
            fails = self._fails(inputs)
        if fails is False:
            if floats.spared or floats.escaped or not self._tells_types():
                raise Rounding(f"{name} fails only by rounding, and not in exact numbers")
            return " It treats numbers of different types differently."
        if fails is None or floats.escaped:
            if not self._fails_at_every_scale(inputs):
                raise Rounding(f"{name} fails, but perhaps only by rounding: it computes in floats")
            if floats.escaped:
                return " It computes in floats, and also fails when the values are scaled."
        if any(place.has_changed() for place in reach.places):
            return " It keeps state between calls, so a first call may not fail."
        return ""

    def _tells_types(self) -> bool:
        reach = self.function.reach
        facts = reach.codes.values()
        if any(f.catches or f.identities or f.class_pattern for f in facts):
            return True
        used = reach.libraries.union(*(f.attributes for f in facts))
        return not used.isdisjoint({*TELLING, "__class__", "repr", "singledispatch"})

    def _fails_at_every_scale(self, inputs: Inputs) -> bool:
        """Rounding errors come and go as the values are scaled, while ties and gaps stay."""
        if not isinstance(self._claim, _Predicate):
            return True  # The answer itself was judged in exact numbers.
        slight = (1 + Fraction(k, 2**20) for k in range(1, _SCALINGS))  # Floats hold these.
        odd = range(3, 2 * _SCALINGS, 2)
        # Code that refuses a kind of number gives no evidence at those scales.
        return any(set(self._failures(inputs, factors)) == {True} for factors in (odd, slight))

    def _failures(self, inputs: Inputs, factors: Iterable[Value]) -> Iterator[bool]:
        for factor in factors:
            rows = [[factor * worth for worth in v] for v in inputs.valuations]
            with suppress(Inconclusive):
                yield not self.answer(replace(inputs, valuations=rows))
