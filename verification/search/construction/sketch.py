"""An instance in floats, and the sets of goods that it is searched by. A set is a bit mask."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ordinal_mms.spec.integers import coprime_integers
from ordinal_mms.spec.types import Partition

Array: TypeAlias = NDArray[Any]

# A table of all subsets has 2ᵐ entries.
MOST_GOODS = 21
# The corners of our linear programs are simple fractions, which rounding this fine recovers.
_LARGEST_DENOMINATOR = 10**5


@dataclass(frozen=True)
class Sketch:
    """An instance in floats, by kinds of agent.

    `counts[k]` agents have `values[k]`, with which `partitions[k]` secures a share of 1.
    No allocation gives them all more than `ratio`.
    """

    values: Array
    counts: tuple[int, ...]
    partitions: tuple[Partition, ...]
    ratio: float

    def in_integers(self) -> list[tuple[int, ...]]:
        """One row for each agent. It is the sketch exactly if its values are simple fractions."""
        rows = [
            coprime_integers([Fraction(x).limit_denominator(_LARGEST_DENOMINATOR) for x in row])
            for row in self.values.clip(min=0).tolist()
        ]
        return [row for row, count in zip(rows, self.counts, strict=True) for _ in range(count)]


def subset_sums(v: Array) -> Array:
    """The value of every set of goods, at the position of its mask."""
    sums = np.zeros(1 << len(v))
    for g, worth in enumerate(v):
        np.add(sums[: 1 << g], worth, out=sums[1 << g : 2 << g])
    return sums


def members(mask: int) -> tuple[int, ...]:
    return tuple(g for g in range(mask.bit_length()) if mask >> g & 1)
