"""The default engine: a portfolio of methods take ever longer turns until the bounds meet.

Re-splitting finds good partitions, and meets the upper bound when bundles have many goods. Bin
completion is complete and costs nothing to start. Pricing proves most where the other two stall.
Peeling builds even partitions that re-splitting misses, and halving settles two large bundles.

The methods all tighten one *bracket*, a lower and an upper bound on the share. A *probe* asks
whether some partition secures a *target* between the two. A bundle's *load* is its value. Turns are
measured in the *steps* of `effort.py`, and not in seconds.

The numbers here were tuned on `tests/benchmarks/shares.py`. They affect time and never truth.
"""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from random import Random
from typing import TYPE_CHECKING, Protocol, TypeAlias

from ordinal_mms.spec.types import Value
from ordinal_mms.verification.runner.deadline import Deadline, OutOfTime
from ordinal_mms.verification.shares.bounds import ShareBounds, counting_bound, quick_bounds
from ordinal_mms.verification.shares.bracket import ShareBracket
from ordinal_mms.verification.shares.completion import Completion
from ordinal_mms.verification.shares.effort import Crowded, Effort, TooLarge
from ordinal_mms.verification.shares.needs import needs_to_secure
from ordinal_mms.verification.shares.resplit import detour, even_out

if TYPE_CHECKING:
    from ordinal_mms.verification.shares.pricing.search import PricedSearch

# Each round's turns are this many times longer, so that work which is cut short is a small part of
# all.
_GROWTH = 3
_LONGEST_TURN = 10**15
# A turn is charged at least this, so that a limit on steps ends even if no method can work.
_STEPS_OF_AN_IDLE_TURN = 100
# How many goods a re-split arranges in every way. Its cost doubles with every two more.
_SPLIT_WIDTHS = 12, 18, 24, 28, 32, 36
_DETOUR_WIDTH = 28
# From this many goods to a bundle, an even partition is likely, and local search tends to find it.
_MANY_GOODS_TO_A_BUNDLE = 7
# After a probe that cost this many steps, the cheap refutations are over.
_COSTLY_PROBE = 25_000
# With fewer goods than this, pricing does better. With more, re-splitting does.
_GOODS_FOR_PEELING = range(41, 401)
_GOODS_TO_A_PEELED_BUNDLE = 4.5
# Up to about this load, pricing finds bundles by dynamic programming over all loads, and is quick
# even where bundles have many goods.
_LOAD_FOR_A_TABLE = 50_000
# Bin completion has little to try with few goods, or with somewhat more if a bundle has few.
_FEW_GOODS = 20
_MOST_GOODS_IN_SMALL_BUNDLES = 32
_GOODS_TO_A_SMALL_BUNDLE = 2.7


class Method(Protocol):
    """One way to tighten a bracket. It keeps its state from one turn to the next."""

    def take_turn(self, effort: Effort) -> None: ...


Start: TypeAlias = Callable[[ShareBracket], Method]


def portfolio_share(
    values: Sequence[int],
    ell: int,
    d: int,
    deadline: Deadline,
    goal: int | None = None,
    effort: Effort | None = None,
    gap: Value = 0,
) -> ShareBounds:
    """Bounds on the share, which are exact unless time or the steps of `effort` run out.

    With a `goal`, it stops as soon as it is known whether the share reaches that. With a
    `gap`, it stops once the bounds differ by at most that part of the share.
    """
    start = quick_bounds(values, ell, d)
    bracket = ShareBracket(values, ell, start, goal, gap)
    if not bracket.is_open():
        return start
    bracket.upper = min(bracket.upper, counting_bound(sorted(values, reverse=True), ell, d))
    with suppress(OutOfTime):
        _take_turns(bracket, effort or Effort(deadline))
    return bracket.bounds()


def _take_turns(bracket: ShareBracket, effort: Effort) -> None:
    """Give each method a turn, round after round, until the bracket closes or the steps end."""
    turns = _first_turns(bracket.values, bracket.d)
    methods: dict[Start, Method] = {}
    while True:
        for start, steps in turns.items():
            if not bracket.is_open() or not effort.left:
                return
            effort.deadline.check()
            if start not in methods:
                methods[start] = start(bracket)
            with effort.turn(steps) as turn:
                methods[start].take_turn(turn)
            effort.spent += max(0, _STEPS_OF_AN_IDLE_TURN - turn.spent)
        turns = {start: min(steps * _GROWTH, _LONGEST_TURN) for start, steps in turns.items()}


def _first_turns(values: Sequence[int], d: int) -> dict[Start, int]:
    """The methods in order, with their steps: most go to the one that suits the shape."""
    m = len(values)
    if m <= _FEW_GOODS or m <= min(_MOST_GOODS_IN_SMALL_BUNDLES, _GOODS_TO_A_SMALL_BUNDLE * d):
        return {Resplitting: 5_000, Completing: 50_000, Pricing: 25_000}
    first: dict[Start, int] = {
        Resplitting: 200_000 if m >= _MANY_GOODS_TO_A_BUNDLE * d else 20_000,
        Completing: 8_000,
    }
    if d == 2 and m > _SPLIT_WIDTHS[-1]:
        return first | {Pricing: 50_000, _halving: 3_000_000}
    if m not in _GOODS_FOR_PEELING or m < _GOODS_TO_A_PEELED_BUNDLE * d:
        return first | {Pricing: 300_000}
    if sum(values) // d > _LOAD_FOR_A_TABLE and _even_partitions_abound(values, d):
        return first | {_peeling: 1_500_000, Pricing: 100_000}
    return first | {Pricing: 300_000, _peeling: 30_000}


def _even_partitions_abound(values: Sequence[int], d: int) -> bool:
    """A guess: are there more partitions than ways for the loads of random bundles to differ?"""
    # There are about dᵐ/d! partitions.
    log_partitions = len(values) * math.log(d) - math.lgamma(d + 1)
    # A random bundle's load has a variance of about Σv²/d, so it spreads over √(2π·Σv²/d) values.
    log_spread = math.log(6 * sum(good * good for good in values) // d) / 2
    return log_partitions > (d - 1) * log_spread


# These two are imported late, since they load numpy, which most questions never need.
def _halving(bracket: ShareBracket) -> Method:
    from ordinal_mms.verification.shares.halving import Halving

    return Halving(bracket)


def _peeling(bracket: ShareBracket) -> Method:
    from ordinal_mms.verification.shares.peeling import Peeling

    return Peeling(bracket)


class Resplitting:
    """The method that raises the lower bound by local search. See `resplit`."""

    def __init__(self, bracket: ShareBracket) -> None:
        self._bracket = bracket
        self._random = Random(0)
        self._level = 0
        self._stalled_before = False

    def take_turn(self, effort: Effort) -> None:
        """Even out pairs of bundles, and when no pair gains, try detours through a third."""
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
        """Re-split pairs of bundles. Narrow splits are cheap, so wide ones wait until they fail."""
        bracket = self._bracket
        while True:
            width = _SPLIT_WIDTHS[self._level]
            for loads in even_out(bundles, width, self._random, effort):
                if sum(loads[: bracket.ell]) >= bracket.enough():
                    return
            if 2 * max(map(len, bundles)) <= width or width == _SPLIT_WIDTHS[-1]:
                return
            self._level += 1


class Completing:
    """The method that decides targets by bin completion. See `completion`."""

    def __init__(self, bracket: ShareBracket) -> None:
        self._bracket = bracket
        self._search = Completion()
        self._probes = 0

    def take_turn(self, effort: Effort) -> None:
        """Probe just above the lower bound, and every fourth time in the middle of the bracket.

        Low targets come first because a dead end at one target is a dead end at all higher ones.
        """
        bracket = self._bracket
        while bracket.is_open():
            halve = bracket.goal is None and self._probes % 4 == 0
            target = bracket.middle() if halve else bracket.least_target()
            self._probes += 1
            needs = needs_to_secure(target, bracket.ell)
            bracket.record(target, self._search.meet(bracket.values, bracket.d, needs, effort))


class Pricing:
    """The method that decides targets by column generation. See the `pricing` package."""

    def __init__(self, bracket: ShareBracket) -> None:
        self._bracket = bracket
        # How far below the upper bound the next probe from above goes.
        self._stride = 0
        self._turns = 0
        self._search: PricedSearch | None = None
        # For targets up to this one, too many bundles might serve for pricing to list them.
        self._crowded = 0

    def take_turn(self, effort: Effort) -> None:
        """Descend in growing strides, since high targets have few bundles, and then close in.

        Every other turn starts from below, so that one stubborn target holds up nothing.
        """
        from ordinal_mms.verification.shares.pricing.search import PricedSearch

        bracket = self._bracket
        if self._search is None:
            self._search = PricedSearch(
                bracket.values, bracket.ell, bracket.d, bracket.lower, bracket.upper
            )
            self._stride = (bracket.upper - bracket.lower) // 32
        self._turns += 1
        from_below = self._turns % 2 == 0
        while bracket.is_open():
            middle = bracket.middle()
            before = effort.spent
            if self._crowded >= bracket.upper:
                return
            # Keep well above the targets that are known to have too many bundles.
            from_below = from_below and bracket.least_target() > self._crowded
            clear = (self._crowded + bracket.upper + 1) // 2
            from_above = max(middle, bracket.upper - self._stride, clear)
            target = bracket.least_target() if from_below else from_above
            try:
                found = self._search.secure(target, effort)
            except Crowded:
                self._crowded = target
                self._stride = min(self._stride, (bracket.upper - target) // 4)
                continue
            except TooLarge:
                self._stride //= 16
                if not from_below:
                    raise
                from_below = False
                continue
            bracket.record(target, found)
            self._stride = min(3 * self._stride + 1, bracket.upper - bracket.lower)
            # Once probes from above grow costly or reach the middle, alternate with the bottom.
            costly = effort.spent - before > _COSTLY_PROBE
            from_below = not from_below and (costly or (found is None and target == middle))
