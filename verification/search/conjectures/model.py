"""What the searches need to know of a conjecture about an algorithm."""

import copy
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, replace
from typing import Any, Self

from ordinal_mms.reference.choosers import Chooser
from ordinal_mms.spec.question import Question
from ordinal_mms.spec.relation import Relation
from ordinal_mms.spec.types import Valuation, Value
from ordinal_mms.verification.runner.deadline import Deadline, OutOfTime
from ordinal_mms.verification.search.conclusion import Counterexample
from ordinal_mms.verification.shares.bounds import ShareBounds
from ordinal_mms.verification.shares.solve import solve_shares
from ordinal_mms.verification.symbolic.path import Path


class Inconclusive(Exception):
    """A run that neither supports nor refutes the conjecture. The message is a clause."""


class Rounding(Inconclusive):
    """A failure that rounding may explain. It refutes nothing, so the search goes on."""


@dataclass(frozen=True)
class Inputs:
    """What one run is given: numbers or unknowns.

    `t` is one more of them, for a conjecture that `has_threshold`.
    """

    valuations: Sequence[Valuation]
    chooser: Chooser
    deadline: Deadline
    t: Value = 0
    assume: Callable[[Relation], None] = lambda relation: None


@dataclass(frozen=True)
class Trial:
    """A run on numbers. The lower its `margin`, the nearer it came to failing."""

    margin: float
    counterexample: Counterexample | None = None


@dataclass(frozen=True)
class Risk:
    """One way in which a run on unknowns may refute the conjecture.

    With a `row`, it does so wherever that agent is owed more than `amount`, or with `or_equal`, at
    least as much. With no row, it does so wherever all the `excesses` are positive. So `Risk()` is
    a failure on the whole path.
    """

    row: int | None = None
    amount: Value = 0
    or_equal: bool = False
    excesses: tuple[Value, ...] = ()


class Conjecture(ABC):
    """A claim about what some code does on every instance of a size."""

    # The code begins by ordering the values, so other orders need not be tried.
    orders_its_input = True
    # The code may tell 1/2, 1/2 from 1, 1, so whole samples are not enough.
    minds_the_scale = False
    has_threshold = False
    also_trusted: tuple[str, ...] = ()

    def __init__(self, question: Question) -> None:
        self.question = question

    def at_ratio(self, ratio: Value) -> Self:
        """The same conjecture, with each agent owed this part of her share."""
        other = copy.copy(self)
        other.question = replace(self.question, ratio=ratio)
        return other

    @property
    def rows(self) -> int:
        """How many valuations one run needs."""
        return 1

    @property
    def kinds(self) -> int:
        """How many of those valuations may differ."""
        return min(self.question.kinds or self.rows, self.rows)

    @property
    def ordered(self) -> bool:
        """Are only descending values tried?"""
        return self.orders_its_input or self.question.ordered

    @property
    def spare_unknowns(self) -> int:
        """How many shares of unknown values one run may ask for without forking."""
        return 0

    @property
    def afterword(self) -> str:
        """What else a proof of it shows, or does not show, in sentences."""
        return ""

    def guarded(self, path: Path) -> AbstractContextManager[object]:
        """Wraps a run on unknowns, and stops the path if that run could not be trusted."""
        return nullcontext()

    @property
    @abstractmethod
    def statement(self) -> str:
        """The claim, as a clause that follows "For 3 agents and 9 goods,"."""

    @abstractmethod
    def answer(self, inputs: Inputs) -> Any:
        """Run the code, on unknowns or on numbers. The answer is numbers and tuples of them."""

    @abstractmethod
    def risks(self, inputs: Inputs, answer: Any) -> list[Risk]:
        """How an answer on unknowns could refute the conjecture."""

    @abstractmethod
    def trial(self, inputs: Inputs) -> Trial:
        """Judge numbers against their exact shares."""

    def confirm(self, inputs: Inputs) -> Counterexample | None:
        """Judge the numbers and the choices of a path that seems to fail."""
        return self.trial(inputs).counterexample

    @abstractmethod
    def objections(self, found: Counterexample) -> list[str]:
        """What a checker of `spec` has against this counterexample."""

    def shares(self, valuations: Sequence[Valuation], deadline: Deadline) -> list[ShareBounds]:
        """Each agent's exact share, with a partition."""
        shares = solve_shares(valuations, self.question.ell, self.question.d, deadline)
        if not all(share.exact for share in shares):
            raise OutOfTime
        return shares
