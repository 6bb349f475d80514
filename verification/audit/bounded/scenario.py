"""A scenario sets up every valid input of one size, calls the reference, and checks the answer."""

from collections.abc import Iterable
from itertools import islice, pairwise
from typing import Protocol

from ordinal_mms.reference.choosers import DefaultChooser
from ordinal_mms.reference.run import Run
from ordinal_mms.spec.relation import Relation
from ordinal_mms.spec.types import Partition, Value
from ordinal_mms.verification.symbolic.path import Path


class Given:
    """The inputs of one run: unknown reals while exploring, and fractions when replaying a failure.

    A scenario notes its inputs in `inputs`, for the witness. There an int is a good.
    """

    def __init__(self, path: Path, reals: Iterable[Value], every_choice: bool) -> None:
        self.path, self.assume, self.pick = path, path.assume, path.pick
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


class Scenario(Protocol):
    @property
    def variables(self) -> int:
        """How many reals it takes from `Given`."""

    def __call__(self, given: Given) -> None:
        """Raises `ClaimViolation` if a claim fails."""
