"""Two bundles of many goods: sweep for one bundle that is worth nearly half of the total."""

from ordinal_mms.verification.shares.bracket import Bracket
from ordinal_mms.verification.shares.effort import Crowded, Effort, TooLarge
from ordinal_mms.verification.shares.resplit import Differences
from ordinal_mms.verification.shares.sweep import Sweep

_MOST_NUMBERS = 62
_MOST_BUNDLES = 100_000


class Halving:
    """With more goods than a sweep can take, differencing first ties some together.

    The sweep then finds good splits and proves nothing, but an even split is likely to exist.
    """

    def __init__(self, bracket: Bracket) -> None:
        self._bracket = bracket
        self._differences = Differences(bracket.values, _MOST_NUMBERS)
        self._numbers = self._differences.numbers
        # Whatever the split, this much of each bundle's value is tied up.
        self._tied = (sum(bracket.values) - sum(self._numbers)) // 2
        self._sweep: Sweep | None = None

    def take_turn(self, effort: Effort) -> None:
        bracket = self._bracket
        tied = self._tied
        while bracket.is_open():
            if self._sweep is None:
                window = max(0, bracket.least_target() - tied), bracket.upper - tied
                self._sweep = Sweep(self._numbers, *window, effort)
            sweep = self._sweep
            sweep.least = max(sweep.least, bracket.least_target() - tied)
            if not sweep.is_over():
                self._advance(sweep, effort)
            elif tied:
                return
            else:
                bracket.upper = min(bracket.upper, max(bracket.lower, sweep.least - 1))
                self._sweep = None

    def _advance(self, sweep: Sweep, effort: Effort) -> None:
        try:
            found = sweep.advance(_MOST_BUNDLES, effort)
        except Crowded:
            if sweep.least == sweep.most:
                raise TooLarge from None
            sweep.least = sweep.most - (sweep.most - sweep.least) // 16
            return
        if found:
            sides = found.after(int(found.loads.argmax())).first(len(self._numbers))[1]
            chosen = [place in sides for place in range(len(self._numbers))]
            self._bracket.offer(self._differences.parted(chosen))
