"""The generated cases of a run, in order: small ones first, then steered by how the last went."""

import math
from collections.abc import Iterator
from fractions import Fraction
from random import Random

from ordinal_mms.verification.conformance import drawing, truth
from ordinal_mms.verification.conformance.cases import Case, Task
from ordinal_mms.verification.conformance.domain import Domain
from ordinal_mms.verification.conformance.families import heuristic_share
from ordinal_mms.verification.conformance.rulings import Outcome, Ruling
from ordinal_mms.verification.runner.deadline import Deadline

# Code that tabulates sums slows down with the values, so each magnitude has a reach of its own.
MAGNITUDES = (10**3, 10**7, math.inf)
_MOST_MISSES = 3000
_CLIMB = 60


class Reach:
    """The most goods still worth sending, for each magnitude of the values."""

    def __init__(self) -> None:
        self.reset()

    def reset(self) -> None:
        self.goods = dict.fromkeys(MAGNITUDES, drawing.MOST_GOODS)

    def admits(self, case: Case) -> bool:
        size = case.magnitude
        return case.tiny or case.m <= next(m for top, m in self.goods.items() if size <= top)

    def retreat(self, case: Case) -> None:
        for top, m in self.goods.items():
            if case.magnitude <= top:
                self.goods[top] = min(m, case.m * 3 // 4)


class Stream:
    """Distinct cases inside the domain. It ends if it can find no new one."""

    def __init__(self, domain: Domain, seed: int) -> None:
        self.reach = Reach()
        self._domain, self._random = domain, Random(seed)
        self._seen: set[Case] = set()
        self._drawn = 0
        self._tightest: tuple[float, Case] | None = None
        self._steps = 0

    def is_new(self, case: Case) -> bool:
        return case not in self._seen and self._domain.contains(case) and self.reach.admits(case)

    def cases(self, deadline: Deadline) -> Iterator[Case]:
        misses = 0
        while misses < _MOST_MISSES:
            deadline.check()
            case = self._draw()
            misses = 0 if self.is_new(case) else misses + 1
            if not misses:
                yield case

    def _draw(self) -> Case:
        random, domain = self._random, self._domain
        self._drawn += 1
        roll = random.random()
        if self._tightest and roll < 0.25:
            self._steps += 1
            return drawing.nudged(random, self._tightest[1], domain)
        if domain.task is Task.SHARE and roll > 0.98 and self._drawn > 400:
            return drawing.draw_pair(random, domain)
        grown = min(14, 5 + self._drawn // 40, max(4, self.reach.goods[MAGNITUDES[0]]))
        return drawing.draw_case(random, domain, random.choice([grown, min(grown, 10)]))

    def learn(self, case: Case, ruling: Ruling, deadline: Deadline) -> None:
        self._seen.add(case)
        if ruling.outcome is Outcome.TIMED_OUT:
            self.reach.retreat(case)
        if self._steps >= _CLIMB:
            self._tightest, self._steps = None, 0
        if ruling.telling and _worth_climbing(case):
            slack = ruling.slack if case.task is Task.ALLOCATE else _lead(case, deadline)
            # A climb takes its own steps only, or the tightest of all families would absorb it.
            own_step = case.family == drawing.STEERED
            if self._tightest is None or (own_step and slack <= self._tightest[0]):
                self._tightest = slack, case


def _worth_climbing(case: Case) -> bool:
    return (
        case.d + 2 <= case.m <= max(12, case.d + 4)
        and case.magnitude <= 1000
        and not case.degenerate
    )


def _lead(case: Case, deadline: Deadline) -> float:
    """A share has no slack of its own. Solvers go wrong where it barely beats the heuristics."""
    share = truth.best_share(case, 0, deadline).lower
    lead = share - heuristic_share(case.valuations[0], case.ell, case.d)
    return float(Fraction(lead) / share) if lead > 0 else math.inf
