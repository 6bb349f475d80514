"""A scenario sets up every valid input of one size, calls the reference, and checks the answer."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice, pairwise
from typing import ClassVar

from ordinal_mms.reference.choosers import DefaultChooser
from ordinal_mms.reference.run import Run
from ordinal_mms.spec.relation import Relation
from ordinal_mms.spec.types import Partition, Value
from ordinal_mms.verification.symbolic.path import Path


class GivenInputs:
    """The inputs of one run: unknown reals while exploring, and fractions when replaying a failure.

    A scenario notes its inputs in `inputs`, for the witness. There an int is a good.
    """

    def __init__(self, path: Path, reals: Iterable[Value], every_choice: bool) -> None:
        self.path = path
        self.assume = path.assume
        self.pick = path.pick
        self.run = Run(path.chooser() if every_choice else DefaultChooser())
        self.inputs: dict[str, object] = {}
        self._reals = iter(reals)

    def valuation(self, m: int) -> list[Value]:
        """Any m values that are not negative. Zeros and ties are among them."""
        v = list(islice(self._reals, m))
        for worth in v:
            self.assume(Relation(worth, ">=", 0))
        return v

    def ordered_valuation(self, m: int) -> list[Value]:
        v = list(islice(self._reals, m))
        for better, worse in pairwise([*v, 0]):
            self.assume(Relation(better, ">=", worse))
        return v

    def threshold(self) -> Value:
        return self.valuation(1)[0]

    def consecutive_bundles(self, m: int, d: int) -> Partition:
        """Any d-partition, if goods are unordered: numbering them bundle by bundle renames them."""
        ends = [0]
        for _ in range(d - 1):
            ends.append(self.pick(range(ends[-1], m + 1)))
        return tuple(tuple(range(*span)) for span in pairwise([*ends, m]))

    def exclude(self) -> None:
        """Drop this run: its input does not meet the premise."""
        self.pick(())


class Scenario(ABC):
    """Every valid input of one size, with a call of the reference and a check of its answer."""

    @property
    @abstractmethod
    def variables(self) -> int:
        """How many reals it takes from `GivenInputs`."""

    @abstractmethod
    def __call__(self, given: GivenInputs) -> None:
        """Raises `ClaimViolation` if a claim fails."""


@dataclass(frozen=True)
class OneValuation(Scenario):
    """One valuation of m goods and a threshold, among n agents."""

    n: int
    m: int

    @property
    def variables(self) -> int:
        return self.m + 1

    def ordered_input(self, given: GivenInputs) -> tuple[list[Value], Value]:
        v = given.ordered_valuation(self.m)
        t = given.threshold()
        given.inputs.update(values=v, threshold=t)
        return v, t


@dataclass(frozen=True)
class AllAgents(Scenario):
    """n valuations of m goods. With `has_thresholds`, each agent has a threshold too."""

    n: int
    m: int

    has_thresholds: ClassVar[bool] = False

    @property
    def variables(self) -> int:
        thresholds = self.n if self.has_thresholds else 0
        return self.n * self.m + thresholds

    def valuations(self, given: GivenInputs, *, ordered: bool = False) -> list[list[Value]]:
        valuation = given.ordered_valuation if ordered else given.valuation
        given.inputs["valuations"] = rows = [valuation(self.m) for _ in range(self.n)]
        return rows

    def thresholds(self, given: GivenInputs) -> list[Value]:
        given.inputs["thresholds"] = thresholds = [given.threshold() for _ in range(self.n)]
        return thresholds


@dataclass(frozen=True)
class OnePartition(Scenario):
    """One valuation of m goods, with a witness partition into d bundles."""

    ell: int
    d: int
    m: int

    @property
    def variables(self) -> int:
        return self.m


@dataclass(frozen=True)
class OneTurn(Scenario):
    """One divider's valuation of m goods, after k bundles have gone."""

    n: int
    ell: int
    m: int
    k: int

    @property
    def variables(self) -> int:
        return self.m
