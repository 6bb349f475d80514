"""What is known of each agent's share. It is sharpened only on request."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from typing import TypeAlias

from ordinal_mms.spec.definitions import value
from ordinal_mms.spec.types import Allocation, Value
from ordinal_mms.verification.allocations.glance import compared, glance_at_shares, tighter
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.shares.solve import solve_shares

Row: TypeAlias = tuple[int, ...]
Progress: TypeAlias = Callable[[int, int], None] | None

_STEPS_FOR_A_GLANCE = 10_000


class Shares:
    """`bounds` has an entry for each agent, and `counted` are the agents whose share is not 0."""

    def __init__(
        self, rows: Sequence[Row], ell: int, d: int, deadline: Deadline, progress: Progress = None
    ) -> None:
        self.rows = rows
        self.ell = ell
        self.d = d
        self._progress = progress
        self.bounds = glance_at_shares(rows, ell, d, _STEPS_FOR_A_GLANCE, deadline, progress)
        self.counted = [i for i, bounds in enumerate(self.bounds) if bounds.upper]

    @property
    def exact(self) -> bool:
        return all(bounds.exact for bounds in self.bounds)

    def solve(self, deadline: Deadline) -> None:
        """Compute them all exactly, as far as time allows."""
        rows = [v for v, bounds in zip(self.rows, self.bounds, strict=True) if not bounds.exact]
        solved = solve_shares(rows, self.ell, self.d, deadline, progress=self._progress)
        news = dict(zip(rows, solved, strict=True))
        self.bounds = list(map(tighter, self.bounds, map(news.get, self.rows, self.bounds)))

    def compare(self, bars: Mapping[int, Value], deadline: Deadline) -> None:
        """Find out only whether each of these agents' share is above her bar."""
        problem = self.rows, self.ell, self.d
        self.bounds = compared(*problem, self.bounds, bars, deadline, self._progress)

    def cut_and_choose(self) -> Allocation:
        """The commonest kind of agent cuts along her partition, and all others choose first."""
        rows = self.rows
        hands = len(self.counted)
        [(cutter, _)] = Counter(rows[i] for i in self.counted).most_common(1)
        partition = self.bounds[rows.index(cutter)].partition
        lots = [tuple(g for bundle in partition[j::hands] for g in bundle) for j in range(hands)]
        chosen = {}
        for i in sorted(self.counted, key=lambda i: rows[i] == cutter):
            worths = [value(rows[i], lot) for lot in lots]
            chosen[i] = lots.pop(worths.index(max(worths)))
        return tuple(chosen.get(i, ()) for i in range(len(rows)))
