"""Record the code's search for a BBFS, in the variables of `proofs.ours.bisection`."""

from ordinal_mms.reference import bidirectional
from ordinal_mms.reference.bags import Additive
from ordinal_mms.reference.run import Run
from ordinal_mms.spec.types import Valuation, Value
from ordinal_mms.verification.proofs.values import Values

# The sum of the two bounds, and the ends of the bags that were filled at half of that.
Trial = tuple[Value, list[int]]


class _RecordingAgent(Additive):
    """An agent who notes each simulation that asks her where its bags end."""

    def __init__(self, v: Valuation, trials: list[Trial]) -> None:
        super().__init__(v)
        self._trials = trials

    def stop(self, k: int, start: int, t: Value) -> int:
        end = super().stop(k, start, t)
        if k == 0:
            self._trials.append((t, [start]))
        if k + end < self.m:
            _, ends = self._trials[-1]
            ends.append(end)
        return end

    def doubled(self) -> Additive:
        return _RecordingAgent(super().doubled().v, self._trials)


def recorded_search(w: Valuation, n: int) -> Values:
    """The trials of `bbfs` on an ordered valuation.

    Only the sum of the bounds can be seen. A success leaves `high` as it is and a failure leaves
    `low`, so the next sum gives the other bound.
    """
    trials: list[Trial] = []
    found = bidirectional.bbfs(_RecordingAgent(w, trials), n, Run())
    sums = [*(both for both, _ in trials), 2 * found]
    stops = [ends for _, ends in trials]
    low: list[Value] = [0]
    high = [sums[0]]
    for ends, both in zip(stops, sums[1:], strict=True):
        low.append(both - high[-1] if len(ends) > n else low[-1])
        high.append(both - low[-1])
    filled = [len(ends) - 1 for ends in stops]
    return {"trials": len(trials), "low": low, "high": high, "filled": filled, "stops": stops}
