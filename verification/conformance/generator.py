"""The generated cases of a run, in order: small ones first, then steered by how the last went."""

import math
from collections.abc import Iterator
from fractions import Fraction
from random import Random

from ordinal_mms.verification.conformance import drawing, oracle
from ordinal_mms.verification.conformance.budget import Budget
from ordinal_mms.verification.conformance.cases import Case, ConformTask
from ordinal_mms.verification.conformance.domain import Domain
from ordinal_mms.verification.conformance.families import heuristic_share
from ordinal_mms.verification.conformance.feature_sampler import draw_by_features, draw_clones
from ordinal_mms.verification.conformance.rulings import CaseRuling
from ordinal_mms.verification.runner.deadline import Deadline

_MOST_MISSES = 3000
_CLIMB = 60
_STEERING = 0.2
_SWARMING = 0.6
_CLONING = 0.1


class CaseGenerator:
    """Distinct cases inside the domain. It ends if it can find no new one."""

    def __init__(self, domain: Domain, seed: int, *, timed: bool) -> None:
        self.budget = Budget(Random(seed), timed=timed)
        self._domain = domain
        self._random = Random(seed)
        self._seen: set[Case] = set()
        self._drawn = 0
        self._tightest: tuple[float, Case] | None = None
        self._steps = 0

    def is_new(self, case: Case) -> bool:
        return case not in self._seen and self._domain.contains(case) and self.budget.admits(case)

    def cases(self, deadline: Deadline) -> Iterator[Case]:
        misses = 0
        while misses < _MOST_MISSES:
            deadline.check()
            case = self._draw()
            misses = 0 if self.is_new(case) else misses + 1
            if not misses:
                yield case

    def _draw(self) -> Case:
        random = self._random
        domain = self._domain
        self._drawn += 1
        roll = random.random()
        if self._tightest and roll < _STEERING:
            self._steps += 1
            return drawing.nudged(random, self._tightest[1], domain)
        if domain.task is ConformTask.SHARE and roll > 0.98 and self._drawn > 400:
            return drawing.draw_pair(random, domain)
        grown = min(14, 5 + self._drawn // 40)
        draw = draw_by_features if random.random() < _SWARMING else drawing.draw_case
        if domain.task is ConformTask.ALLOCATE and roll > 1 - _CLONING:
            draw = draw_clones
        return draw(random, domain, random.choice([grown, min(grown, 10)]))

    def learn(self, case: Case, ruling: CaseRuling, deadline: Deadline) -> None:
        self._seen.add(case)
        if self._steps >= _CLIMB:
            self._tightest = None
            self._steps = 0
        if ruling.telling and _worth_climbing(case):
            slack = ruling.slack if ruling.slack < math.inf else _lead(case, deadline)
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
    """An exact share has no slack. Solvers go wrong where it barely beats the heuristics."""
    share = oracle.best_share(case, 0, deadline).lower
    lead = share - heuristic_share(case.valuations[0], case.ell, case.d)
    return float(Fraction(lead) / share) if lead > 0 else math.inf
