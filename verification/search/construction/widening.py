"""Lower the ratio of a sketch by linear programs, keeping each agent's partition.

The program minimises ρ. Whenever its solution has an allocation better than ρ, the bundle of that
allocation which was worst in the sketch is required to be worth at most ρ.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations
from random import Random

import highspy
import numpy as np

from ordinal_mms.reference.highs import run_highs
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.search.construction.sketch import Array, Sketch, members, subset_sums

# HiGHS's own tolerance for a row, so smaller gains mean nothing.
TOLERANCE = 1e-7
# A kind of agent, and the mask of the bundle that one such agent gets.
Gift = tuple[int, int]
# Adding several rows between solves saves solves.
_ROWS_AT_ONCE = 12


class Widener:
    """Lowers the ratios of sketches.

    It remembers the allocations that it has met, since the next program needs most of them.
    """

    def __init__(self, random: Random, deadline: Deadline, ell: int = 1, tied: bool = False):
        """With `tied`, goods that an agent values alike stay alike."""
        self._random = np.random.default_rng(random.getrandbits(64))
        self._deadline = deadline
        self._ell = ell
        self._tied = tied
        self._met = np.zeros((0, 0, 2), int)

    def descend(self, sketch: Sketch) -> Sketch:
        """Take steps until one gains nothing."""
        lower = self.step(sketch)
        while lower.ratio < sketch.ratio - TOLERANCE:
            sketch = lower
            lower = self.step(sketch)
        return lower if lower.ratio < sketch.ratio + TOLERANCE else sketch

    def step(self, sketch: Sketch) -> Sketch:
        """Solve one linear program. Ties between the worst bundles are broken at random."""
        shape = sketch.values.shape
        start = _tables(sketch.values + 1e-12 * self._random.normal(size=shape))
        program = Program(sketch, self._ell, self._tied, trim=self._ell == 1 and not self._tied)
        while True:
            self._deadline.check()
            values, ratio = program.solve()
            better = self._better(values, sketch.counts, ratio + TOLERANCE)
            if not better:
                return replace(sketch, values=values, ratio=ratio)
            for kind, mask in {min(gifts, key=lambda gift: start[gift]) for gifts in better}:
                program.cap(kind, members(mask))

    def _better(self, values: Array, counts: Sequence[int], bar: float) -> list[list[Gift]]:
        """Allocations that give everyone more than `bar`: some that were met, or else a new one."""
        tables = _tables(values)
        met = self._met
        if len(met):
            least = tables[met[:, :, 0], met[:, :, 1]].min(axis=1)
            best = [j for j in np.argsort(-least)[:_ROWS_AT_ONCE] if least[j] > bar]
            if best:
                return [list(map(tuple, met[j].tolist())) for j in best]
        gifts = _guess_allocation(values, tables, counts, bar, self._deadline)
        if gifts is None:
            return []
        self._met = np.concatenate([self._met.reshape(-1, len(gifts), 2), [gifts]])
        return [gifts]


class Program:
    """The linear program that minimises ρ. Its unknowns are each kind's values, and then ρ."""

    def __init__(self, sketch: Sketch, ell: int, tied: bool, trim: bool) -> None:
        """With `trim`, each bundle of a partition is worth exactly 1, not just at least that."""
        self._shape = sketch.values.shape
        self._rho = sketch.values.size
        self._highs = highspy.Highs()
        self._highs.setOptionValue("output_flag", False)
        self._highs.setOptionValue("presolve", "off")
        self._highs.addVars(self._rho + 1, np.zeros(self._rho + 1), np.full(self._rho + 1, np.inf))
        self._highs.changeColCost(self._rho, 1.0)
        for kind, (v, partition) in enumerate(zip(sketch.values, sketch.partitions, strict=True)):
            for union in combinations(partition, ell):
                self.bound(kind, sum(union, ()), (), 1, 1 if trim else np.inf)
            for g, h in combinations(range(len(v)), 2) if tied else ():
                if abs(v[g] - v[h]) < 1e-12:
                    self.bound(kind, [g], [h], 0, 0)

    def bound(
        self, kind: int, plus: Sequence[int], minus: Sequence[int], least: float, most: float
    ) -> None:
        """Bound the difference between two disjoint bundles, as this kind values them."""
        columns = [kind * self._shape[1] + g for g in (*plus, *minus)]
        signs = [1.0] * len(plus) + [-1.0] * len(minus)
        self._highs.addRow(least, most, len(columns), columns, signs)

    def cap(self, kind: int, bundle: Sequence[int]) -> None:
        """This kind values the bundle at ρ or less."""
        columns = [*(kind * self._shape[1] + g for g in bundle), self._rho]
        self._highs.addRow(-np.inf, 0, len(columns), columns, [1.0] * len(bundle) + [-1.0])

    def solve(self) -> tuple[Array, float]:
        run_highs(self._highs)
        *values, ratio = self._highs.getSolution().col_value
        return np.reshape(values, self._shape), ratio


def _tables(values: Array) -> Array:
    return np.array([subset_sums(v) for v in values])


def _guess_allocation(
    values: Array, tables: Array, counts: Sequence[int], bar: float, deadline: Deadline
) -> list[Gift] | None:
    """A bundle worth more than `bar` for each agent, with the goods left over added to the last.

    A good weighs the most that anyone values it. Bundles cannot waste more weight than there is.
    """
    weights = values.max(axis=0)
    spare = weights.sum() - sum(counts) * bar + TOLERANCE
    wastes = subset_sums(weights) - bar
    kinds, masks = np.nonzero((tables > bar) & (wastes <= spare))
    # Keep only the bundles from which no good can be spared.
    for g in range(len(weights)):
        needed = ~((masks >> g & 1).astype(bool) & (tables[kinds, masks] - values[kinds, g] > bar))
        kinds = kinds[needed]
        masks = masks[needed]
    heaviest = np.argsort(-weights).tolist()
    failed = set()

    def serve(free: int, wanted: tuple[int, ...], spare: float, at: Array) -> list[Gift] | None:
        """Bundles of the `free` goods for `wanted[k]` agents of each kind k, from those `at`.

        The heaviest free good either lies in one of the bundles, or is wasted.
        """
        if not any(wanted):
            return []
        if not len(at) or (free, wanted) in failed:
            return None
        deadline.check()
        g = next(g for g in heaviest if free >> g & 1)
        holds = (masks[at] >> g & 1).astype(bool)
        others = at[~holds]
        for kind, mask in zip(kinds[at[holds]].tolist(), masks[at[holds]].tolist(), strict=True):
            left = spare - wastes[mask]
            fits = (masks[others] & mask == 0) & (wastes[masks[others]] <= left)
            if wanted[kind] == 1:
                fits &= kinds[others] != kind
            fewer = tuple(count - 1 if k == kind else count for k, count in enumerate(wanted))
            rest = serve(free ^ mask, fewer, left, others[fits])
            if rest is not None:
                return [(kind, mask), *rest]
        if weights[g] <= spare:
            rest = serve(free ^ (1 << g), wanted, spare - weights[g], others)
            if rest:
                return rest
        failed.add((free, wanted))
        return None

    everything = (1 << len(weights)) - 1
    gifts = serve(everything, tuple(counts), spare, np.argsort(wastes[masks]))
    if gifts is None:
        return None
    return [*gifts[:-1], (gifts[-1][0], everything - sum(mask for _, mask in gifts[:-1]))]
