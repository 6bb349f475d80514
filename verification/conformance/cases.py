"""One input for an implementation, and the traits that tell the causes of failures apart."""

import math
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, NamedTuple

from ordinal_mms.spec.types import Partition, Value, simplest

Row = tuple[Value, ...]

# Past a million, the tolerances of floating-point solvers begin to matter.
_LARGE = 10**6
# A case within all of these bounds is tiny: the slowest honest methods take milliseconds on it.
_TINY_GOODS = 6
_TINY_AGENTS = 4
_TINY_BUNDLES = 12
_TINY_PLACEMENTS = 5000
_TINY_MAGNITUDE = 100
# Plain Python tries at least this many placements of the goods in a second.
_PLACEMENTS_PER_SECOND = 10_000


class ConformTask(StrEnum):
    """What the implementation is to compute: a maximin share, or an allocation."""

    SHARE = "share"
    ALLOCATE = "allocate"


class Shape(NamedTuple):
    """n agents, each with her ℓ-out-of-d share. A share function sees one agent."""

    n: int
    ell: int
    d: int


class Change(StrEnum):
    """Changes to a valuation whose effect on its share is known."""

    SCALE = "tripling every value"
    PERMUTE = "reversing the goods"
    ADD_ZERO = "adding a good worth 0"


class Trait(StrEnum):
    """A property of an input that often sets off a fault of its own."""

    ZEROS = "zeros"
    FRACTIONS = "fractions"
    LARGE_VALUES = "large values"
    SEVERAL_BUNDLES = "ℓ above 1"
    DEGENERATE = "a degenerate shape"
    IDENTICAL_AGENTS = "identical agents"


@dataclass(frozen=True)
class Case:
    """One input: a valuation for each agent, and the ℓ-out-of-d share that is meant.

    `planted` may hold a good partition for each agent; it is checked, never trusted.

    With a `change`, the implementation is also asked the changed case and the answers must agree.
    """

    task: ConformTask
    valuations: tuple[Row, ...]
    ell: int
    d: int
    change: Change | None = None
    planted: tuple[Partition | None, ...] = field(default=(), compare=False)
    family: str = field(default="", compare=False)

    @property
    def n(self) -> int:
        return len(self.valuations)

    @property
    def m(self) -> int:
        return len(self.valuations[0])

    @property
    def shape(self) -> Shape:
        return Shape(self.n, self.ell, self.d)

    @property
    def values(self) -> list[Value]:
        return [worth for v in self.valuations for worth in v]

    @property
    def magnitude(self) -> int:
        """The largest value once denominators are cleared: the size of a table indexed by sums."""
        values = self.values
        return int(max(values, default=0) * math.lcm(*(worth.denominator for worth in values)))

    @property
    def tiny(self) -> bool:
        """Even plain enumeration, or a table over all sums, answers this at once."""
        if self.m > _TINY_GOODS or self.n > _TINY_AGENTS or self.d > _TINY_BUNDLES:
            return False
        return self.placements <= _TINY_PLACEMENTS and self.magnitude <= _TINY_MAGNITUDE

    def is_enumerable_in(self, seconds: float) -> bool:
        """Whether plain enumeration, or a table over all sums, answers this in that time."""
        are_few = self.placements <= _PLACEMENTS_PER_SECOND * seconds
        return are_few and self.magnitude <= _TINY_MAGNITUDE

    @property
    def placements(self) -> int:
        """The number of ways to put the goods into bundles."""
        return int(max(self.n, self.d) ** self.m)

    @property
    def degenerate(self) -> bool:
        """Someone must go without, or there is nothing to divide between."""
        if self.task is ConformTask.SHARE:
            return self.m < self.d or self.ell == self.d
        return self.m < self.n or self.n == 1

    @property
    def traits(self) -> frozenset[Trait]:
        """The traits that this input has."""
        values = self.values
        present = {
            Trait.ZEROS: 0 in values,
            Trait.FRACTIONS: any(worth.denominator > 1 for worth in values),
            Trait.LARGE_VALUES: any(worth > _LARGE for worth in values),
            Trait.SEVERAL_BUNDLES: self.task is ConformTask.SHARE and self.ell > 1,
            Trait.DEGENERATE: self.degenerate,
            Trait.IDENTICAL_AGENTS: len(set(self.valuations)) < self.n,
        }
        return frozenset(trait for trait, found in present.items() if found)

    def to_json(self) -> dict[str, Any]:
        """What the implementation is sent. It holds no answer."""
        rows = [[str(worth) for worth in v] for v in self.valuations]
        values = {"values": rows[0]} if self.task is ConformTask.SHARE else {"valuations": rows}
        return {**values, "ell": self.ell, "out_of": self.d}


def changed(case: Case) -> tuple[Case, int]:
    """The case after its change, and the factor by which that multiplies the share."""
    v = case.valuations[0]
    middle = case.m // 2
    if case.change is Change.SCALE:
        after = tuple(simplest(3 * worth) for worth in v)
        factor = 3
    elif case.change is Change.PERMUTE:
        after = v[::-1]
        factor = 1
    else:
        after = (*v[:middle], 0, *v[middle:])
        factor = 1
    return Case(case.task, (after,), case.ell, case.d), factor
