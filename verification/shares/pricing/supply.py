"""Choose where the columns come from, by how many they are and how large the values."""

from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from typing import TypeAlias

from ordinal_mms.verification.shares.effort import Effort, TooLarge
from ordinal_mms.verification.shares.pricing.column_generation import (
    Generated,
    generate,
    generate_by_table,
)
from ordinal_mms.verification.shares.pricing.halves import Halves, Stretches
from ordinal_mms.verification.shares.pricing.limits import SideLimits
from ordinal_mms.verification.shares.pricing.pairs import Pairs
from ordinal_mms.verification.shares.pricing.pool import Pool, exact_type
from ordinal_mms.verification.shares.pricing.remainder import Remainder
from ordinal_mms.verification.shares.pricing.sweep import CachedSweep, Sweep
from ordinal_mms.verification.shares.pricing.table import fits_a_table

# Every lean bundle of a window: listed, or not yet listed, or None if a table stands in for them.
BundleSource: TypeAlias = Pool | Stretches | None

# With more goods, a list is nearly always too long, so a table is used at once if it fits.
_MOST_GOODS_TO_LIST_FIRST = 50
# Bundles times goods: the searches unpack a pool into a byte for each.
_MOST_CELLS = 16_000_000


class BundleSupply:
    """The sources of columns for one valuation, kept from one target to the next."""

    def __init__(self, descending: Sequence[int], poorest: int) -> None:
        self._values = descending
        self._poorest = poorest
        self._limit = _MOST_CELLS // max(40, len(descending))
        self._halves: Halves | None = None
        self._cache: CachedSweep | None = None
        self._halves_fit = self._quarters_fit = True

    def for_remainder(
        self, remainder: Remainder, easiest: Remainder, effort: Effort
    ) -> BundleSource:
        """The source of this remainder's columns. No later window is wider than `easiest`."""
        if fits_a_table(remainder) and len(remainder.left) > _MOST_GOODS_TO_LIST_FIRST:
            return None
        least, most = remainder.window()
        if _suits_a_sweep(remainder):
            with suppress(TooLarge):
                return self._cache_for(easiest, effort).pool(max(1, least), most, effort)
        halves = self._halves_for(easiest, effort)
        if halves:
            stretches = halves.stretches(max(1, least), most, effort)
            if stretches.size() <= self._limit:
                return stretches.listed(effort)
            return None if fits_a_table(remainder) else stretches
        if fits_a_table(remainder):
            return None
        return self._cache_for(easiest, effort).pool(max(1, least), most, effort)

    def generate(
        self, source: BundleSource, remainder: Remainder, limits: SideLimits, effort: Effort
    ) -> Generated | None:
        """The affordable columns of a source that is no list, or None if they make no partition."""
        if not isinstance(source, Stretches):
            return generate_by_table(None, remainder, self._poorest, limits, effort)
        pairs = partial(Pairs, source, limits, effort=effort)
        return generate(None, remainder, limits, pairs, self._limit, effort)

    def _halves_for(self, easiest: Remainder, effort: Effort) -> Halves | None:
        """The two halves, built at the first call, or None if they do not fit in memory."""
        if self._halves is None and self._halves_fit:
            try:
                self._halves = Halves(self._values, self._poorest, easiest.window()[1], effort)
            except TooLarge:
                self._halves_fit = False
        return self._halves

    def _cache_for(self, easiest: Remainder, effort: Effort) -> CachedSweep:
        """The cached sweep, built at the first call. Raises `TooLarge` if it does not fit."""
        if self._cache is None and self._quarters_fit:
            try:
                sweep = Sweep(self._values, *easiest.window(), effort)
                self._cache = CachedSweep(sweep, easiest.total // easiest.bundles, self._limit)
            except TooLarge:
                self._quarters_fit = False
        if self._cache is None:
            raise TooLarge
        return self._cache


def _suits_a_sweep(remainder: Remainder) -> bool:
    """Is a sweep faster than halves? They are slow on long numbers and on large bundles."""
    return exact_type(remainder.total) is object and len(remainder.left) >= max(
        32, 8 * remainder.bundles
    )
