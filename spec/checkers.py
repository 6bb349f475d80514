"""Check a partition or an allocation with no solver, and say what failed and by how much."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from ordinal_mms.spec.definitions import value, worst_union
from ordinal_mms.spec.types import Valuation, Value

Bundles = Sequence[Sequence[int]]


@dataclass(frozen=True)
class Failure:
    """One thing that a checker found wrong, with the number that it required and that it found.

    `subject` is the position of the good or the agent at fault, if there is one.
    """

    kind: Literal["bundle-count", "unknown-good", "repeated-good", "missing-good", "shortfall"]
    subject: int | None
    required: Value
    found: Value

    @property
    def difference(self) -> Value:
        return self.found - self.required

    def __str__(self) -> str:
        whose = "the partition" if self.subject is None else f"agent {self.subject}"
        return {
            "bundle-count": f"there are {self.found} bundles, not {self.required}",
            "unknown-good": f"there is no good {self.subject}",
            "repeated-good": f"good {self.subject} is used {self.found} times",
            "missing-good": f"good {self.subject} is in no bundle",
            "shortfall": f"{whose} has {self.found}, {-self.difference} short of {self.required}",
        }[self.kind]


def check_bundles(bundles: Bundles, m: int, count: int, *, complete: bool = True) -> list[Failure]:
    """What keeps these from being `count` disjoint bundles of the m goods.

    If `complete`, every good must also lie in one of them.

    >>> [str(failure) for failure in check_bundles([(0, 1), (1,)], m=3, count=2)]
    ['good 1 is used 2 times', 'good 2 is in no bundle']
    """
    failures = []
    if len(bundles) != count:
        failures.append(Failure("bundle-count", None, count, len(bundles)))
    uses = Counter(g for bundle in bundles for g in bundle)
    for g, times in uses.items():
        if not 0 <= g < m:
            failures.append(Failure("unknown-good", g, 0, times))
        elif times > 1:
            failures.append(Failure("repeated-good", g, 1, times))
    if complete:
        failures += [Failure("missing-good", g, 1, 0) for g in range(m) if g not in uses]
    return failures


def check_partition(
    v: Valuation, partition: Bundles, ell: int, d: int, at_least: Value
) -> list[Failure]:
    """What keeps a partition from showing that the ℓ-out-of-d share is at least `at_least`.

    >>> print(*check_partition([3, 2, 2], [(0,), (1, 2)], ell=1, d=2, at_least=4))
    the partition has 3, 1 short of 4
    """
    failures = check_bundles(partition, len(v), d)
    if failures:
        return failures
    secured = worst_union(v, partition, ell)
    return [Failure("shortfall", None, at_least, secured)] if secured < at_least else []


def check_allocation(
    valuations: Sequence[Valuation],
    allocation: Bundles,
    thresholds: Sequence[Value],
    *,
    complete: bool = True,
) -> list[Failure]:
    """What keeps each agent from having a bundle of her own that is worth her threshold.

    >>> check_allocation([[3, 1], [1, 3]], [(0,), (1,)], thresholds=[3, 3])
    []
    """
    m, n = len(valuations[0]), len(valuations)
    failures = check_bundles(allocation, m, n, complete=complete)
    if failures:
        return failures
    return [
        Failure("shortfall", i, t, value(v, bundle))
        for i, (v, bundle, t) in enumerate(zip(valuations, allocation, thresholds, strict=True))
        if value(v, bundle) < t
    ]
