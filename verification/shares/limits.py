"""Turn "the ℓ poorest bundles total Z" into limits that add up over the bundles.

Suppose that the *pivot*, the ℓ-th poorest load, lies between `low` and `high`. Then fewer than ℓ
bundles fall short of `low`, by a bounded amount in all, which bounds the total distance from `low`.
For ℓ = 1 nothing falls short, and the distance is the usual waste.
"""

from dataclasses import dataclass, replace

import numpy as np

from ordinal_mms.verification.shares.needs import Needs, most_load
from ordinal_mms.verification.shares.pool import Array

_BITS_OF_A_USE = 20


@dataclass(frozen=True)
class Limits:
    """The `uses` of a partition's bundles add up to at most `totals`.

    Distances are rounded down to whole `unit`s, which keeps the limits true and the numbers short.
    `scales` are about the largest uses.
    """

    low: int
    high: int
    unit: int
    totals: tuple[int, ...]
    scales: Array

    def uses(self, loads: Array) -> Array:
        """Rows: the distance from `low`; and if short of `low`, the gap to `high`, and 1."""
        rows: list[Array] = [abs(loads - self.low) // self.unit]
        if len(self.totals) > 1:
            short = loads < self.low
            rows += [short * (self.high - loads) // self.unit, short]
        return np.array(rows, np.int64)

    def allow(self, loads: Array) -> Array:
        """No use is negative, so no single bundle may use more than there is."""
        rows = zip(self.uses(loads), self.totals, strict=True)
        allowed: Array = np.logical_and.reduce([row <= total for row, total in rows])
        return allowed

    def after(self, load: Array) -> "Limits":
        used = self.uses(load)[:, 0].tolist()
        return replace(self, totals=tuple(t - u for t, u in zip(self.totals, used, strict=True)))


def pivot_range(needs: Needs, total: int, bundles: int) -> range:
    """The ℓ-th poorest is at least the mean of the ℓ poorest, and at most that of the others."""
    ell = len(needs) - 1
    target = needs[-1]
    return range(-(-target // ell), (total - target) // (bundles - ell) + 1)


def limits_with_pivot(needs: Needs, total: int, bundles: int, low: int, high: int) -> Limits:
    """The shortfall is greatest when one bundle bears it all, and ℓ − 1 others have `high`."""
    ell = len(needs) - 1
    target = needs[-1]
    shortfall = max(0, low + (ell - 1) * high - target) if ell > 1 else 0
    distance = total - bundles * low + 2 * shortfall
    farthest = max(
        1, most_load(needs, total, bundles) - low, low - needs[1], (high - needs[1]) * (ell > 1)
    )
    unit = 1 << max(0, farthest.bit_length() - _BITS_OF_A_USE)
    count = 3 if ell > 1 else 1
    totals = distance // unit, (ell * high - target) // unit, ell - 1
    scales = farthest // unit, farthest // unit, 1
    return Limits(low, high, unit, totals[:count], np.array(scales[:count]))
