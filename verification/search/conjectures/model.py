"""What the searches need to know of a conjecture about an algorithm."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from typing import Any

from ordinal_mms.reference.choosers import Chooser
from ordinal_mms.spec.question import Question
from ordinal_mms.spec.relation import Relation
from ordinal_mms.spec.types import Valuation, Value
from ordinal_mms.verification.runner.deadline import Deadline, OutOfTime
from ordinal_mms.verification.search.conclusion import Counterexample
from ordinal_mms.verification.shares.bounds import ShareBounds
from ordinal_mms.verification.shares.solve import solve_shares
from ordinal_mms.verification.symbolic.exact import Floats
from ordinal_mms.verification.symbolic.path import Path


class Inconclusive(Exception):
    """A run that neither supports nor refutes the conjecture. The message is a clause."""


class Rounding(Inconclusive):
    """A failure that floats may explain. It refutes nothing, so the search goes on."""


@dataclass(frozen=True)
class Inputs:
    """Numbers or unknowns. `t` is one more of them, for a conjecture that `has_threshold`."""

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
    """A path fails wherever the agent of this row is owed more than `amount`.

    With `or_equal`, it also fails where she is owed just that. With no row, it fails everywhere.
    """

    row: int | None = None
    amount: Value = 0
    or_equal: bool = False


class Conjecture(ABC):
    # Values may be taken in descending order, because the code starts by ordering them.
    ordered = True
    has_threshold = False
    also_trusted: tuple[str, ...] = ()

    def __init__(self, question: Question) -> None:
        self.question = question

    @property
    def rows(self) -> int:
        """How many valuations one run needs."""
        return 1

    @property
    def spare_unknowns(self) -> int:
        """How many shares of unknown values one run may ask for without forking."""
        return 0

    def watched(self, path: Path) -> AbstractContextManager[object]:
        """What a run on unknowns is wrapped in."""
        return nullcontext()

    def exactly(self) -> AbstractContextManager[Floats]:
        """In the block, runs on numbers round nothing."""
        return nullcontext(Floats())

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
        shares = solve_shares(valuations, self.question.ell, self.question.d, deadline)
        if not all(share.exact for share in shares):
            raise OutOfTime
        return shares
