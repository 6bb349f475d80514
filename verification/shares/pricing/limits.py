"""The master's side constraints: "the ℓ poorest bundles total Z" as sums over the bundles.

Suppose that the *pivot*, the ℓ-th poorest load, lies between `low` and `high`. Then fewer than ℓ
bundles fall short of `low`, by a bounded amount in all, which bounds the total distance from `low`.
For ℓ = 1 nothing falls short, and the distance is the usual waste.
"""

from dataclasses import dataclass, replace

import numpy as np

from ordinal_mms.verification.shares.needs import Needs, most_load
from ordinal_mms.verification.shares.pricing.pool import Array

# Uses are kept this short, so that their products with the weights fit a machine word.
_BITS_OF_A_USE = 20


@dataclass(frozen=True)
class SideLimits:
    """Side constraints: the `uses` of a partition's bundles add up to at most `totals`.

    Distances are rounded down to whole `unit`s, which keeps the limits true and the numbers short.
    `scales` are about the largest uses.
    """

    low: int
    high: int
    unit: int
    totals: tuple[int, ...]
    scales: Array

    def uses(self, loads: Array) -> Array:
        """What bundles of these loads use of each limit, with a row for each limit.

        The first is the distance from `low`. For ℓ > 1, a bundle short of `low` also uses its
        distance from `high`, and 1 of the count of short bundles.
        """
        rows: list[Array] = [abs(loads - self.low) // self.unit]
        if len(self.totals) > 1:
            short = loads < self.low
            rows.append(np.where(short, (self.high - loads) // self.unit, 0))
            rows.append(short)
        return np.array(rows, np.int64)

    def allow(self, loads: Array) -> Array:
        """Which loads keep every limit alone. No use is negative, so the others are out."""
        rows = zip(self.uses(loads), self.totals, strict=True)
        allowed: Array = np.logical_and.reduce([row <= total for row, total in rows])
        return allowed

    def after(self, load: Array) -> "SideLimits":
        """The limits on the other bundles, once one has this load."""
        used = self.uses(load)[:, 0].tolist()
        return replace(self, totals=tuple(t - u for t, u in zip(self.totals, used, strict=True)))


def pivot_range(needs: Needs, total: int, bundles: int) -> range:
    """The loads that the ℓ-th poorest bundle can have.

    It has at least the mean of the ℓ poorest, and at most the mean of the others.
    """
    ell = len(needs) - 1
    target = needs[-1]
    return range(-(-target // ell), (total - target) // (bundles - ell) + 1)


def limits_with_pivot(needs: Needs, total: int, bundles: int, low: int, high: int) -> SideLimits:
    """The side constraints that hold if the pivot is from `low` to `high`."""
    ell = len(needs) - 1
    target = needs[-1]
    # The shortfall is greatest when one bundle bears it all, and ℓ − 1 others have `high`.
    shortfall = max(0, low + (ell - 1) * high - target) if ell > 1 else 0
    distance = total - bundles * low + 2 * shortfall
    farthest = max(1, most_load(needs, total, bundles) - low, low - needs[1])
    if ell > 1:
        farthest = max(farthest, high - needs[1])
    unit = 1 << max(0, farthest.bit_length() - _BITS_OF_A_USE)
    count = 3 if ell > 1 else 1
    totals = distance // unit, (ell * high - target) // unit, ell - 1
    scales = farthest // unit, farthest // unit, 1
    return SideLimits(low, high, unit, totals[:count], np.array(scales[:count]))
