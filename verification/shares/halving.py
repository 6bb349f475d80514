"""Two bundles of many goods: sweep for one bundle that is worth nearly half of the total."""

from ordinal_mms.verification.shares.bracket import ShareBracket
from ordinal_mms.verification.shares.effort import Crowded, Effort, TooLarge
from ordinal_mms.verification.shares.pricing.sweep import Sweep
from ordinal_mms.verification.shares.resplit import Differences

# A sweep takes twice as long for every two more numbers, and minutes at about this many.
_MOST_NUMBERS = 62
# If one slice of the sweep has more bundles than this, the window is narrowed.
_MOST_BUNDLES = 100_000


class Halving:
    """The method for d = 2, which is the number partitioning problem.

    With more goods than a sweep can take, differencing first ties some together. The sweep then
    finds good splits and proves nothing, but an even split is likely to exist.
    """

    def __init__(self, bracket: ShareBracket) -> None:
        self._bracket = bracket
        self._differences = Differences(bracket.values, _MOST_NUMBERS)
        self._numbers = self._differences.numbers
        # Whatever the split, this much of each bundle's value is tied up.
        self._tied = (sum(bracket.values) - sum(self._numbers)) // 2
        self._sweep: Sweep | None = None

    def take_turn(self, effort: Effort) -> None:
        """Sweep the loads above the lower bound. A sweep that ends has ruled out all it covered."""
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
        """Sweep one slice, and offer its most even split."""
        try:
            found = sweep.advance(_MOST_BUNDLES, effort)
        except Crowded:
            if sweep.least == sweep.most:
                raise TooLarge from None
            sweep.least = sweep.most - (sweep.most - sweep.least) // 16
            return
        if found:
            _, sides, _ = found.after(int(found.loads.argmax())).first(len(self._numbers))
            chosen = [place in sides for place in range(len(self._numbers))]
            self._bracket.offer(self._differences.parted(chosen))
