"""The tuned engine: three methods take ever longer turns at closing the gap between the bounds.

Re-splitting finds good partitions, and meets the upper bound when bundles have many goods. Bin
completion is complete and costs nothing to start. Pricing proves most where the other two stall.
"""

from collections.abc import Sequence
from contextlib import suppress
from random import Random
from typing import TYPE_CHECKING

from ordinal_mms.verification.runner.deadline import Deadline, OutOfTime
from ordinal_mms.verification.shares.bounds import ShareBounds, counting_bound, quick_bounds
from ordinal_mms.verification.shares.bracket import Bracket
from ordinal_mms.verification.shares.completion import Completion
from ordinal_mms.verification.shares.effort import Effort, Exhausted, TooLarge
from ordinal_mms.verification.shares.needs import needs_to_secure
from ordinal_mms.verification.shares.resplit import detour, even_out

if TYPE_CHECKING:
    from ordinal_mms.verification.shares.priced import PricedSearch

_GROWTH = 3
_LONGEST_TURN = 10**15
_SPLIT_WIDTHS = 12, 18, 24, 28, 32, 36
_DETOUR_WIDTH = 28
_MANY_GOODS_TO_A_BUNDLE = 7
# After a probe that cost this many steps, the cheap refutations are over.
_COSTLY_PROBE = 25_000


def branch_and_bound_share(
    values: Sequence[int], ell: int, d: int, deadline: Deadline, goal: int | None = None
) -> ShareBounds:
    """With a `goal`, stop as soon as it is known whether the share reaches it."""
    start = quick_bounds(values, ell, d)
    bracket = Bracket(values, ell, start, goal)
    if not bracket.is_open():
        return start
    bracket.upper = min(bracket.upper, counting_bound(sorted(values, reverse=True), ell, d))
    methods = [
        Resplitting(bracket).take_turn,
        Completing(bracket).take_turn,
        Pricing(bracket).take_turn,
    ]
    turns = _first_turns(len(values), d)
    with suppress(OutOfTime):
        while bracket.is_open():
            for take_turn, steps in zip(methods, turns, strict=True):
                if bracket.is_open():
                    deadline.check()
                    with suppress(Exhausted):
                        take_turn(Effort(deadline, steps))
            turns = [min(steps * _GROWTH, _LONGEST_TURN) for steps in turns]
    return bracket.bounds()


def _first_turns(m: int, d: int) -> list[int]:
    """Steps for re-splitting, completion and pricing: most go to the one that suits the shape."""
    if m <= 20 or m <= min(32, 2.7 * d):
        return [5_000, 50_000, 25_000]
    if m >= _MANY_GOODS_TO_A_BUNDLE * d:
        return [200_000, 8_000, 100_000]
    return [20_000, 8_000, 300_000]


class Resplitting:
    def __init__(self, bracket: Bracket) -> None:
        self._bracket, self._random, self._level = bracket, Random(0), 0
        self._stalled_before = False

    def take_turn(self, effort: Effort) -> None:
        bracket = self._bracket
        bundles = [list(bundle) for bundle in bracket.bundles]
        try:
            self._split_pairs(bundles, effort)
        finally:
            bracket.offer(bundles)
        # With few goods to a bundle, the searches get their chance before any detour.
        least_goods = 3 if self._stalled_before else _MANY_GOODS_TO_A_BUNDLE
        self._stalled_before = True
        while bracket.is_open() and 2 < bracket.d <= len(bracket.values) // least_goods:
            detour(bundles, bracket.ell, _DETOUR_WIDTH, self._random, effort)
            bracket.offer(bundles)

    def _split_pairs(self, bundles: list[list[int]], effort: Effort) -> None:
        """Narrow splits are cheap, so wider ones wait until the narrow ones gain nothing."""
        bracket = self._bracket
        while True:
            width = _SPLIT_WIDTHS[self._level]
            for loads in even_out(bundles, width, self._random, effort):
                if sum(loads[: bracket.ell]) >= (bracket.goal or bracket.upper):
                    return
            if 2 * max(map(len, bundles)) <= width or width == _SPLIT_WIDTHS[-1]:
                return
            self._level += 1


class Completing:
    def __init__(self, bracket: Bracket) -> None:
        self._bracket, self._search, self._probes = bracket, Completion(), 0

    def take_turn(self, effort: Effort) -> None:
        """Climb, since failures carry over to higher targets; now and then halve the gap."""
        bracket = self._bracket
        while bracket.is_open():
            halve = bracket.goal is None and self._probes % 4 == 0
            target = bracket.middle() if halve else bracket.least_target()
            self._probes += 1
            needs = needs_to_secure(target, bracket.ell)
            bracket.record(target, self._search.meet(bracket.values, bracket.d, needs, effort))


class Pricing:
    def __init__(self, bracket: Bracket) -> None:
        self._bracket, self._stride, self._turns = bracket, 0, 0
        self._search: PricedSearch | None = None

    def take_turn(self, effort: Effort) -> None:
        """Descend in growing strides, since high targets have few bundles, and then close in.

        Every other turn starts from below, so that one stubborn target holds up nothing.
        """
        from ordinal_mms.verification.shares.priced import PricedSearch

        bracket = self._bracket
        if self._search is None:
            known = bracket.lower, bracket.upper
            self._search = PricedSearch(bracket.values, bracket.ell, bracket.d, *known)
            self._stride = (bracket.upper - bracket.lower) // 32
        self._turns += 1
        from_below = self._turns % 2 == 0
        while bracket.is_open():
            middle, before = bracket.middle(), effort.spent
            from_above = max(middle, bracket.upper - self._stride)
            target = bracket.least_target() if from_below else from_above
            try:
                found = self._search.secure(target, effort)
            except TooLarge:
                self._stride //= 16
                if not from_below:
                    raise
                from_below = False
                continue
            bracket.record(target, found)
            self._stride = min(3 * self._stride + 1, bracket.upper - bracket.lower)
            costly = effort.spent - before > _COSTLY_PROBE
            from_below = not from_below and (costly or (found is None and target == middle))
