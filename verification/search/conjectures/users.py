"""Conjectures about a user's function: an algorithm, a threshold or a predicate."""

import math
import numbers
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import islice
from traceback import walk_tb
from typing import Any, Self

import numpy as np

from ordinal_mms.spec.counterexamples import check_witnesses
from ordinal_mms.spec.question import Question
from ordinal_mms.spec.types import Allocation, Value
from ordinal_mms.verification.search.conclusion import Counterexample, SolvedShare
from ordinal_mms.verification.search.conjectures.allocations import GivesShares
from ordinal_mms.verification.search.conjectures.exact.interval import Interval
from ordinal_mms.verification.search.conjectures.exact.rational import plain
from ordinal_mms.verification.search.conjectures.exact.remarks import remarks, users_place
from ordinal_mms.verification.search.conjectures.function import Misfit, UserFunction
from ordinal_mms.verification.search.conjectures.model import (
    Conjecture,
    Inconclusive,
    Inputs,
    Risk,
    Rounding,
    Trial,
)
from ordinal_mms.verification.search.conjectures.share import noting, solved
from ordinal_mms.verification.search.conjectures.thresholds import ReasonableThreshold
from ordinal_mms.verification.symbolic.number import Unknown
from ordinal_mms.verification.symbolic.path import Interrupt, NotSymbolic, Path

MAY_NOT_RECUR = "so a rerun may not fail"
# Each spare unknown slows every path a little, and few functions ask for more shares than this.
_SHARES_PER_AGENT = 4
# A counterexample shows at most so many of the shares that a predicate asked for.
_MOST_SHOWN = 20
# An irrational threshold is rounded down to a multiple of this.
_THRESHOLD_STEP = Fraction(1, 10**6)
_KEEP_LINEAR = (
    "On values, keep to +, -, comparisons, * and / by constants, and dividing an agent's values "
    "by one amount, such as her total or her share."
)


def users_algorithm(function: UserFunction, question: Question) -> Conjecture:
    """`f(valuations)` returns one list of positions for each agent."""
    read = partial(_read_bundles, question.goods)

    def run(inputs: Inputs) -> Allocation:
        return function.call(read, [list(v) for v in inputs.valuations])

    claim = GivesShares(question, function.name, run)
    return AboutCode(function, claim, partial(_require_positions, function, question))


def _read_bundles(m: int, answer: Any) -> Allocation:
    def listed(given: Any) -> list[Any]:
        if not isinstance(given, Iterable) or isinstance(given, str | Mapping):
            raise Misfit(f"lists of positions from 0 to {m - 1}")
        return list(given)

    bundles = [listed(bundle) for bundle in listed(answer)]
    goods = [g for bundle in bundles for g in bundle]
    if not all(isinstance(g, numbers.Integral) and 0 <= int(g) < m for g in goods):
        raise Misfit(f"lists of positions from 0 to {m - 1}")
    return tuple(tuple(sorted(map(int, bundle))) for bundle in bundles)


def _require_positions(function: UserFunction, question: Question) -> None:
    """Small values, or a matrix of 0s and 1s, can pass for positions. Large values cannot."""
    n, m = question.n, question.goods

    def read(answer: Any) -> None:
        bundles = _read_bundles(m, answer)
        has_a_cell_for_each = all(len(bundle) == m and max(bundle) <= 1 for bundle in bundles)
        if n > 1 and has_a_cell_for_each and sum(map(sum, bundles)) == m:
            raise Misfit("lists of positions")

    try:
        function.call(read, [list(range(2 * m, m, -1)) for _ in range(n)])
    except Inconclusive as trouble:
        if isinstance(trouble.__context__, Misfit):
            raise


def users_threshold(function: UserFunction, question: Question) -> Conjecture:
    """`f(values, n)` returns a threshold."""

    def run(inputs: Inputs) -> Any:
        return function.call(_read_threshold, list(inputs.valuations[0]), question.n)

    return AboutCode(function, ReasonableThreshold(question, function.name, run))


def _read_threshold(answer: Any) -> Any:
    if isinstance(answer, Unknown):
        return answer
    if isinstance(answer, Interval):
        # If a lower threshold is unreasonable, then so is hers. The converse does not hold.
        remarks().bar_proof("returns a threshold that is not exact, such as a square root")
        return plain(answer.low // _THRESHOLD_STEP * _THRESHOLD_STEP)
    if not isinstance(answer, bool):
        with suppress(TypeError):
            return plain(answer)
    raise Misfit("a number")


def users_predicate(function: UserFunction, question: Question) -> Conjecture:
    """`f(valuations)` returns True."""
    return AboutCode(function, _Predicate(function, question))


def _read_truth(answer: Any) -> bool:
    if not isinstance(answer, bool | np.bool_):
        raise Misfit("True or False")
    return bool(answer)


class _Predicate(Conjecture):
    """A user's function returns True."""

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
        return self.function.call(_read_truth, [list(v) for v in inputs.valuations])

    def risks(self, inputs: Inputs, answer: bool) -> list[Risk]:
        return [] if answer else [Risk()]

    def trial(self, inputs: Inputs) -> Trial:
        with noting() as calls:
            if self.answer(inputs):
                return Trial(math.inf)
        asked = tuple(SolvedShare(*call, solved(*call)) for call in islice(calls, _MOST_SHOWN))
        shares = self.shares(inputs.valuations, inputs.deadline)
        reason = f"On these values {self.function.name} returns False."
        if len(calls) > _MOST_SHOWN:
            reason += f" It asks for {len(calls):,} shares, of which the first are shown."
        return Trial(0, Counterexample(inputs.valuations, shares, reason, asked=asked))

    def objections(self, found: Counterexample) -> list[str]:
        """Only the predicate knows what it means, so `spec` can check no more than the form."""
        return check_witnesses(found.valuations, found.partitions, self.question, self.rows)


class AboutCode(Conjecture):
    """A `claim` about code that is not ours. Each path is guarded, and each failure rechecked.

    `require_interface` raises `Inconclusive` if the function's answers mean something else.
    """

    orders_its_input = False
    minds_the_scale = True

    def __init__(
        self,
        function: UserFunction,
        claim: Conjecture,
        require_interface: Callable[[], None] = lambda: None,
    ) -> None:
        super().__init__(claim.question)
        self.function = function
        self.claim = claim
        self._require_interface = require_interface
        self.also_trusted = (
            *claim.also_trusted,
            "the check in verification/search/conjectures/purity that the code is pure",
            "that the code means every number exactly, so that / does not round and 0.1 is 1/10",
        )

    def at_ratio(self, ratio: Value) -> Self:
        other = super().at_ratio(ratio)
        other.claim = self.claim.at_ratio(ratio)
        return other

    @property
    def rows(self) -> int:
        return self.claim.rows

    @property
    def statement(self) -> str:
        return self.claim.statement

    @property
    def afterword(self) -> str:
        return self.claim.afterword

    @property
    def spare_unknowns(self) -> int:
        asks_for_shares = "share" in self.function.reach.libraries
        return _SHARES_PER_AGENT * self.kinds if asks_for_shares else 0

    def answer(self, inputs: Inputs) -> Any:
        return self.claim.answer(inputs)

    def risks(self, inputs: Inputs, answer: Any) -> list[Risk]:
        return self.claim.risks(inputs, answer)

    def objections(self, found: Counterexample) -> list[str]:
        return self.claim.objections(found)

    @contextmanager
    def guarded(self, path: Path) -> Iterator[None]:
        """Stop the path, with the reason, if the code keeps state or a hook has a remark."""
        reach = self.function.reach
        reach.clear_caches()
        try:
            yield
        finally:
            remarks = self.function.remarks
            # Code that cannot be proved anyway is followed on, for the sake of a counterexample.
            obstacle = "" if self.function.inspection.objections else remarks.obstacle
            trouble = obstacle or remarks.near_tie or reach.kept_state()
            if not trouble and isinstance(path.stopped, NotSymbolic):
                trouble = f"{path.stopped}{_last_line(sys.exception())} {_KEEP_LINEAR}"
            if trouble:
                path.stopped = NotSymbolic(trouble)
                raise Interrupt

    def trial(self, inputs: Inputs) -> Trial:
        """A failure stands if it comes again, and if rounding had no part in it."""
        name = self.function.name
        trial = self._trial_without_near_tie(inputs)
        found = trial.counterexample
        if found is None:
            return trial
        self.function.reach.clear_caches()
        if self._trial_without_near_tie(inputs).counterexample is None:
            why = "".join(f". {each.rstrip('.')}" for each in self.function.reach.objections[:1])
            raise Inconclusive(f"{name} fails once, and not when called again{why}")
        reason = found.reason + self._caveat()
        self._require_interface()
        return Trial(trial.margin, replace(found, reason=reason))

    def _trial_without_near_tie(self, inputs: Inputs) -> Trial:
        try:
            trial = self.claim.trial(inputs)
        except Inconclusive:
            self._refuse_near_tie()
            raise
        if trial.counterexample is not None:
            self._refuse_near_tie()
        return trial

    def _refuse_near_tie(self) -> None:
        if near_tie := self.function.remarks.near_tie:
            name = self.function.name
            raise Rounding(f"{name} fails, but perhaps only by rounding. {near_tie.rstrip('.')}")

    def _caveat(self) -> str:
        """Why the user's own rerun might not show the failure that has just been seen."""
        if self.function.remarks.loose_members:
            return f" It has a set whose order differs between processes, {MAY_NOT_RECUR}."
        if any(place.has_changed() for place in self.function.reach.places):
            return f" It keeps state between calls, {MAY_NOT_RECUR}."
        return ""

    def fails_in_floats(self, inputs: Inputs) -> bool:
        """Does it fail as Python itself runs it?"""
        with self.function.in_floats():
            return self.claim.trial(inputs).counterexample is not None


def _last_line(error: BaseException | None) -> str:
    """A sentence that names the line of the user's that was running."""
    frames = list(walk_tb(error.__traceback__)) if error else []
    place = users_place(reversed(frames))
    return f" See {place.replace('Line', 'line', 1)}." if place else ""
