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
from ordinal_mms.verification.conformance.feature_sampler import draw_by_features
from ordinal_mms.verification.conformance.identical_agents import draw_clones, tight_cases
from ordinal_mms.verification.conformance.rulings import CaseRuling
from ordinal_mms.verification.runner.deadline import Deadline

# After this many draws in a row that bring nothing new, the domain is taken to be used up.
_MOST_MISSES = 3000
# The parts of a run that go to climbing, to identical agents and to related pairs. Of the other
# cases, this part has its features drawn independently, and the rest come from the families.
_STEERING = 0.2
_CLONING = 0.25
_PAIRS = 0.02
_BY_FEATURES = 0.6
# Cases start small, where failures are easy to read, and gain a good after each so many draws.
_FIRST_GOODS = 5
_DRAWS_PER_GOOD = 40
# Half of the cases stay within this many goods, since small cases are many times quicker.
_QUICK_GOODS = 10
# Related pairs are large, so they wait until slow code has shown itself on smaller cases.
_DRAWS_BEFORE_PAIRS = 400
# Once the smallest cases have had their turn, one draw in so many is from the tight families.
_DRAWS_BEFORE_TIGHT = 40
_DRAWS_PER_TIGHT = 8
# A climb ends after this many steps, and starts only where steps are cheap and a nudge matters.
_CLIMB = 60
_CLIMBING_GOODS = 12
_CLIMBING_MAGNITUDE = 1000


class CaseGenerator:
    """Draws distinct cases inside the domain, until it can find no new one.

    Some cases form a *climb*: a local search from a passed case toward less slack.
    """

    def __init__(self, domain: Domain, seed: int, *, timed: bool) -> None:
        self.budget = Budget(Random(seed), timed=timed)
        self._domain = domain
        self._random = Random(seed)
        self._seen: set[Case] = set()
        self._drawn = 0
        self._tightest: tuple[float, Case] | None = None
        self._steps = 0
        self._tight = tight_cases(domain)

    def is_new(self, case: Case) -> bool:
        return case not in self._seen and self._domain.contains(case) and self.budget.admits(case)

    def cases(self, deadline: Deadline) -> Iterator[Case]:
        misses = 0
        while misses < _MOST_MISSES:
            deadline.check()
            case = self._draw()
            if self.is_new(case):
                misses = 0
                yield case
            else:
                misses += 1

    def _draw(self) -> Case:
        """The next candidate, which may be old or outside the domain."""
        random = self._random
        domain = self._domain
        self._drawn += 1
        is_tights_turn = self._drawn > _DRAWS_BEFORE_TIGHT and self._drawn % _DRAWS_PER_TIGHT == 0
        if self._tight and is_tights_turn:
            return self._tight.pop(0)
        roll = random.random()
        if self._tightest and roll < _STEERING:
            self._steps += 1
            return drawing.nudged(random, self._tightest[1], domain)
        if (
            domain.task is ConformTask.SHARE
            and roll > 1 - _PAIRS
            and self._drawn > _DRAWS_BEFORE_PAIRS
        ):
            return drawing.draw_pair(random, domain)
        grown = min(drawing.FULL_SIZE, _FIRST_GOODS + self._drawn // _DRAWS_PER_GOOD)
        draw = draw_by_features if random.random() < _BY_FEATURES else drawing.draw_case
        if domain.task is ConformTask.ALLOCATE and roll > 1 - _CLONING:
            draw = draw_clones
        return draw(random, domain, random.choice([grown, min(grown, _QUICK_GOODS)]))

    def learn(self, case: Case, ruling: CaseRuling, deadline: Deadline) -> None:
        """Remember a case that was tried, and start or move the climb if it was tight."""
        self._seen.add(case)
        if self._steps >= _CLIMB:
            self._tightest = None
            self._steps = 0
        if ruling.telling and _worth_climbing(case):
            slack = ruling.slack if ruling.slack < math.inf else _lead(case, deadline)
            # Only a climb's own steps may move it. If any tight case could, every climb would
            # end up in the one family that is always tightest.
            own_step = case.family == drawing.STEERED
            if self._tightest is None or (own_step and slack <= self._tightest[0]):
                self._tightest = slack, case


def _worth_climbing(case: Case) -> bool:
    """Whether a case has goods to spare, and is small enough for many quick steps."""
    return (
        case.d + 2 <= case.m <= max(_CLIMBING_GOODS, case.d + 4)
        and case.magnitude <= _CLIMBING_MAGNITUDE
        and not case.degenerate
    )


def _lead(case: Case, deadline: Deadline) -> float:
    """By what part the share beats the heuristics, which stands in for its slack.

    An exact share has no slack, but solvers go wrong where the lead is small.
    """
    share = oracle.best_share(case, 0, deadline).lower
    lead = share - heuristic_share(case.valuations[0], case.ell, case.d)
    return float(Fraction(lead) / share) if lead > 0 else math.inf
