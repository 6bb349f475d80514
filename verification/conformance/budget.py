"""Share a run's time between regions of the inputs, so that a slow one does not starve the rest.

A case is *risky* if it resembles a slow one in ways that no quick answer has cleared. Risky cases
are sent only while slow ones have had less than their part of the run. All others always are.
Most get only a short wait, since it takes many tries to find where a slow region ends.
"""

import time
from collections import Counter, deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations
from random import Random
from statistics import median
from typing import Any

from ordinal_mms.verification.conformance.cases import Case, ConformTask
from ordinal_mms.verification.conformance.features import features

Marks = frozenset[str]

# Slow cases may use this part of a timed run, which leaves most of it for testing.
_PART_OF_THE_TIME = 1 / 3
# A run that is bounded by cases ignores the clock until a time-out, and then counts full waits:
# a few to begin with, and one more for so many quick answers.
_FIRST_TIME_OUTS = 2
_CASES_PER_TIME_OUT = 100
# Most risky cases get this part of the usual wait. One in so many gets all of it, so that a region
# that is only a little slow is still tested.
SHORT_WAIT = 1 / 8
_FULL_WAIT_ODDS = 12
# Each slow case that a region explains makes it so many times rarer, but never rarer than the cap.
_RARER_PER_SLOW_CASE = 10
_LONGEST_ODDS = 300
# An answer is slow if it takes this many seconds, and this many times the usual answer.
_SLOW_SECONDS = 0.1
_SLOW_FACTOR = 10
# The usual answer is the median of the latest ones, once there are enough for a median.
_RECENT_ANSWERS = 100
_FEWEST_ANSWERS = 10
# Search grows fast with the goods, so a slow case says nothing of one with this part of its goods,
# unless it has so few that their number cannot be the cause.
_FAR_FEWER_GOODS = 3 / 4
_FEW_GOODS = 6
# The numbers of bundles or of agents at which a slow region may begin.
_COUNTS = (2, 3, 4, 5, 7)
# Code that tabulates sums slows down with the values, once their denominators are cleared.
_MAGNITUDES = {10**3: "1,000", 10**7: "10⁷"}


def marks_of(case: Case) -> Marks:
    """What may make a case slow: its features, and the thresholds of size that it passes."""
    magnitude = case.magnitude
    is_share = case.task is ConformTask.SHARE
    large = (f"numbers above {text}" for top, text in _MAGNITUDES.items() if magnitude > top)
    count, noun = (case.d, "bundles") if is_share else (case.n, "agents")
    many = (f"{least} {noun} or more" for least in _COUNTS if count >= least)
    several = ["ℓ ≥ 2"] if is_share and case.ell > 1 else []
    return frozenset([*features(case), *large, *many, *several])


@dataclass(frozen=True)
class _Slow:
    """A case that timed out, or was answered slowly."""

    marks: Marks
    goods: int
    tiny: bool
    timed_out: bool


@dataclass(frozen=True)
class Region:
    """Cases with these marks and more than `quick` goods. None of them was answered quickly."""

    marks: Marks
    quick: int
    slow_cases: int

    def __str__(self) -> str:
        goods = [f"{self.quick + 1} goods or more"] if self.quick > 0 else []
        return " with ".join([*sorted(self.marks), *goods]) or "all inputs"


class Budget:
    """Decides which cases a run can afford, from the slow and the quick answers so far.

    The run is `timed` if the clock ends it, and not a number of cases.
    """

    def __init__(self, random: Random, *, timed: bool) -> None:
        self._random = random
        self._timed = timed
        self._start = time.monotonic()
        # Sets of quick answers as bits: those with each mark, and those with each number of goods.
        self._with_mark: Counter[str] = Counter()
        self._with_goods: list[int] = []
        self._quick = 0
        self._usual: deque[float] = deque(maxlen=_RECENT_ANSWERS)
        self.reset()

    def reset(self) -> None:
        """Forget the slow cases."""
        self._slow: list[_Slow] = []
        self._slow_seconds = 0.0
        self._full_waits = 0.0
        self._guess: list[Region] | None = None

    def admits(self, case: Case) -> bool:
        """Whether to send this case. One that resembles no slow case is always sent."""
        if not self._slow or next(self._like(case), None) is None:
            return True
        if not self._can_afford_one():
            return False
        # Spend on what may well be quick. Try a region that explains slow cases only now and then.
        support = max((r.slow_cases for r in self._around(marks_of(case), case.m)), default=0)
        odds = min(_RARER_PER_SLOW_CASE**support, _LONGEST_ODDS)
        return self._random.randrange(odds) == 0

    def wait_for(self, case: Case) -> float:
        """The part of the usual time limit that this case should get."""
        is_risky = not case.tiny and any(slow.timed_out for slow in self._like(case))
        return SHORT_WAIT if is_risky and self._random.randrange(_FULL_WAIT_ODDS) else 1

    def learn(self, case: Case, timed_out: bool, wait: float, used: float, waited: float) -> None:
        """Take note of how long a case took.

        `used` are the seconds charged to the implementation, and `waited` those that passed.
        """
        marks = marks_of(case)
        if timed_out or self._is_slow(used):
            self._slow.append(_Slow(marks, case.m, case.tiny, timed_out))
            self._full_waits += wait if timed_out else min(wait, used)
            self._slow_seconds += waited
            self._guess = None
        else:
            self._note_quick(marks, case.m)
        if not timed_out:
            self._usual.append(used)

    def slow_regions(self) -> list[Region]:
        """The simplest account of the slow cases."""
        return self._explain((0, 1, 2), lambda some: (len(some), self._most_goods(some)))

    def _is_slow(self, used: float) -> bool:
        """Whether an answer that came in time still took far longer than the usual one."""
        minds_the_clock = self._timed or bool(self._slow)
        if not minds_the_clock or used < _SLOW_SECONDS or len(self._usual) < _FEWEST_ANSWERS:
            return False
        return used >= _SLOW_FACTOR * median(self._usual)

    def _note_quick(self, marks: Marks, goods: int) -> None:
        """Remember a quick answer. A guess at the slow regions that it contradicts is dropped."""
        bit = 1 << self._quick
        self._quick += 1
        for mark in marks:
            self._with_mark[mark] |= bit
        self._with_goods += [0] * (goods + 1 - len(self._with_goods))
        for least in range(goods + 1):
            self._with_goods[least] |= bit
        if self._guess and self._around(marks, goods):
            self._guess = None

    def _can_afford_one(self) -> bool:
        if self._timed:
            return self._slow_seconds <= _PART_OF_THE_TIME * (time.monotonic() - self._start)
        return self._full_waits < _FIRST_TIME_OUTS + self._quick // _CASES_PER_TIME_OUT

    def _like(self, case: Case) -> Iterator[_Slow]:
        """The slow cases that this one resembles. A tiny case resembles only tiny ones."""
        marks = marks_of(case)
        tiny = case.tiny
        rivals = (slow for slow in self._slow if slow.tiny or not tiny)
        return (slow for slow in rivals if self._resembles(marks, case.m, slow))

    def _resembles(self, marks: Marks, goods: int, slow: _Slow) -> bool:
        """Whether no quick answer has cleared what a case has in common with a slow one."""
        if goods <= _FAR_FEWER_GOODS * slow.goods and slow.goods > _FEW_GOODS:
            return False
        return not self._quick_with(marks & slow.marks, min(goods, slow.goods))

    def _quick_with(self, marks: Iterable[str], goods: int) -> int:
        """The quick answers to cases with all these marks and at least this many goods, as bits."""
        cases = self._with_goods[goods] if goods < len(self._with_goods) else 0
        for mark in marks:
            cases &= self._with_mark[mark]
        return cases

    def _around(self, marks: Marks, goods: int) -> list[Region]:
        """The slow regions, as now guessed, that hold a case with these marks and goods."""
        if self._guess is None:
            # The narrowest account, so that whatever it leaves out is tried next.
            self._guess = self._explain((1, 2), lambda some: self._quick_with(some, 0).bit_count())
        return [r for r in self._guess if r.marks <= marks and goods > r.quick]

    def _explain(self, sizes: Iterable[int], cost: Callable[[Sequence[str]], Any]) -> list[Region]:
        """Greedily, the few marks that cover the most slow cases and no quick one."""
        covers: dict[tuple[str, ...], set[int]] = {}
        for size in sizes:
            for i, slow in enumerate(self._slow):
                for some in combinations(sorted(slow.marks), size):
                    if not self._quick_with(some, slow.goods):
                        covers.setdefault(some, set()).add(i)
        costs = {some: cost(some) for some in covers}
        regions = []
        while covers:
            best = min(covers, key=lambda some: (-len(covers[some]), costs[some]))
            covered = covers[best]
            regions.append(Region(frozenset(best), self._most_goods(best), len(covered)))
            covers = {some: cases - covered for some, cases in covers.items() if cases - covered}
        return regions

    def _most_goods(self, marks: Iterable[str]) -> int:
        """The most goods in a quickly answered case with these marks, or -1 if there is none."""
        sizes = reversed(range(len(self._with_goods)))
        return next((goods for goods in sizes if self._quick_with(marks, goods)), -1)
