"""What the methods of the exact allocator are asked, and the guess that they all start after."""

import heapq
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from ordinal_mms.spec.certificates.weighings import Demand
from ordinal_mms.spec.types import Allocation

# Up to this many goods, plain Python comes first: loading a solver would cost more than the search.
FEW_GOODS = 14


@dataclass(frozen=True)
class DemandProblem:
    """The problem of finding disjoint bundles that meet the demands. Every need is positive.

    With `tolls`, agent i pays `tolls[i][g]` for good g, and all may pay at most `budget` together.
    """

    demands: Sequence[Demand]
    tolls: Sequence[tuple[int, ...]] | None = None
    budget: int = 0

    @property
    def n(self) -> int:
        return len(self.demands)

    @property
    def m(self) -> int:
        return len(self.demands[0].values)

    def kinds(self) -> list[int]:
        """For each agent, the first one whom nothing tells apart from her."""
        first: dict[object, int] = {}
        keys = zip(self.demands, self.tolls or [()] * self.n, strict=True)
        return [first.setdefault(key, i) for i, key in enumerate(keys)]

    def is_solved_by(self, bundles: Allocation) -> bool:
        """Do these bundles, which must be disjoint, meet the demands within the budget?"""
        pairs = zip(self.demands, bundles, strict=True)
        if any(sum(values[g] for g in bundle) < need for (values, need), bundle in pairs):
            return False
        paid = (
            row[g] for row, bundle in zip(self.tolls or (), bundles, strict=False) for g in bundle
        )
        return sum(paid) <= self.budget


def neediest_first(demands: Sequence[Demand]) -> Allocation:
    """Whoever has the least part of her need takes her best good, until nobody wants another.

    >>> neediest_first([Demand((3, 2, 1), 3), Demand((3, 2, 2), 4)])
    ((0,), (1, 2))
    """
    bundles: list[list[int]] = [[] for _ in demands]
    wishes = [iter(sorted(range(len(v)), key=v.__getitem__, reverse=True)) for v, _ in demands]
    waiting = [(0.0, i, 0) for i, (_, need) in enumerate(demands) if need > 0]
    gone: set[int] = set()
    while waiting:
        _, i, worth = heapq.heappop(waiting)
        values, need = demands[i]
        g = next((g for g in wishes[i] if g not in gone), None)
        if g is not None and values[g]:
            gone.add(g)
            bundles[i].append(g)
            worth += values[g]
            if worth < need:
                heapq.heappush(waiting, (worth / need, i, worth))
    return tuple(tuple(sorted(bundle)) for bundle in bundles)


def bundles_of(owners: Iterable[int], n: int) -> Allocation:
    """The n bundles, given each good's owner. An owner of −1 is nobody.

    >>> bundles_of([1, -1, 0, 1], 2)
    ((2,), (0, 3))
    """
    bundles: list[list[int]] = [[] for _ in range(n + 1)]
    for g, i in enumerate(owners):
        bundles[i].append(g)
    return tuple(map(tuple, bundles[:n]))
