"""The ratio that every instance allows, between one that is proved and one that an instance has."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import count

from ordinal_mms.spec.question import Question
from ordinal_mms.spec.types import Value, simplest
from ordinal_mms.spec.verdict import Verdict
from ordinal_mms.verification.runner.deadline import OutOfTime
from ordinal_mms.verification.search.conclusion import (
    Campaign,
    Conclusion,
    Counterexample,
    values_of,
    violated,
)
from ordinal_mms.verification.search.construction.rounds import can_construct, round_piece
from ordinal_mms.verification.search.instances import examined, just_above, objections, widened

Decide = Callable[[Question, Campaign], Conclusion]

# Rounds of the construction that look for a bad instance to start from.
_ROUNDS = 100
# A probe is one search at one ratio. The limit ends a bracket that never closes.
_MOST_PROBES = 40
# After this many, every other probe narrows the bracket, in case the instances only creep down.
_PROBES_AT_THE_TOP = 10
# Below a ratio that was too hard to decide, a narrower bracket is not worth another search.
_NARROWEST = Fraction(1, 500)


@dataclass
class Bracket:
    """Bounds on the best ratio that can be promised.

    `proof` shows that every instance allows `lower`, and `worst` allows no more than `upper`.
    """

    lower: Value = 0
    proof: Conclusion | None = None
    worst: Counterexample | None = None

    @property
    def upper(self) -> Value | None:
        return None if self.worst is None else self.worst.least_ratio

    def offer(self, found: Counterexample, question: Question) -> None:
        """Keep it if it is the worst so far, and `spec` confirms that it allows no more."""
        if found.has_ratio and (self.upper is None or found.least_ratio < self.upper):
            violated(found, objections(found, replace(question, ratio=just_above(found))))
            if found.least_ratio < self.lower:
                raise RuntimeError(f"{self.lower} was proved, but {found} allows less")
            self.worst = found


def find_bracket(question: Question, campaign: Campaign, decide: Decide) -> Bracket:
    """Narrow the bracket, by trying to prove the ratio of the worst instance so far.

    A counterexample to that is a worse instance. If the search is undecided, the next aims lower.
    """
    bracket = Bracket()
    _start(bracket, question, campaign)
    too_hard: Value | float = math.inf
    for probe in range(_MOST_PROBES):
        if bracket.upper in (None, bracket.lower) or campaign.deadline.expired():
            break
        ratio = _next_ratio(bracket, too_hard, probe)
        if ratio is None:
            break
        branch = campaign.branch(f"ratio {ratio}", campaign.deadline.portion(2))
        conclusion = decide(replace(question, ratio=ratio), branch)
        found = conclusion.counterexample
        if conclusion.verdict is Verdict.HOLDS:
            bracket.lower = ratio
            bracket.proof = conclusion
        elif found and found.has_ratio:
            sized = replace(question, m=len(found.valuations[0]))
            bracket.offer(widened(found, sized, campaign.deadline.portion(4)), sized)
        else:
            too_hard = ratio
    if question.also and bracket.upper == 0 and not campaign.deadline.expired():
        # Even the ratio 0 claims that a fair allocation exists, so it needs a proof.
        # The search needs a positive ratio, so we ask for enough bundles to make every share 0.
        owing_nothing = replace(question, d=question.goods + question.ell)
        conclusion = decide(owing_nothing, campaign.branch("ratio 0"))
        if conclusion.verdict is Verdict.HOLDS:
            bracket.proof = conclusion
    return bracket


def _start(bracket: Bracket, question: Question, campaign: Campaign) -> None:
    """Goods that are all alike give a first instance, and the construction perhaps a worse one."""
    n = question.n
    m = question.d if question.m is None else question.m
    sized = replace(question, m=m)
    dealt = tuple(tuple(range(i, m, n)) for i in range(n))
    only_ones = question.every or question.distinct_values == 1
    with suppress(OutOfTime):
        for ones in sorted({m} if only_ones else {m, min(m, question.d)}):
            rows = [[1] * ones + [0] * (m - ones)] * n
            found = examined(rows, dealt if question.every else None, sized, campaign.deadline)
            bracket.offer(found, sized)
    # With three agents the complete search is quick, and it finds the worst instance itself.
    if n > 3 and m >= 2 * n + 3 and not question.every and can_construct(sized):
        plain = replace(sized, also=None)
        rounds = [round_piece(plain, campaign.seed, k, lowest=True) for k in range(_ROUNDS)]
        results = values_of(campaign.branch("worst", campaign.deadline.portion(2)).run(rounds))
        built = [result for result in results if result["instances"]]
        if built:
            lowest = min(built, key=lambda result: result["ratio"])
            with suppress(OutOfTime):
                bracket.offer(examined(lowest["valuations"], None, plain, campaign.deadline), plain)


def _next_ratio(bracket: Bracket, too_hard: Value | float, probe: int) -> Value | None:
    """The ratio to probe next: the upper end, or a simple fraction in the middle third."""
    lower = Fraction(bracket.lower)
    upper = Fraction(bracket.upper or 0)
    if upper < too_hard and (probe < _PROBES_AT_THE_TOP or probe % 2):
        return simplest(upper)
    top = Fraction(min(upper, too_hard))
    if lower < 1 < top:  # The verdict is about this ratio.
        return 1
    if top - lower < _NARROWEST:
        return None
    third = (top - lower) / 3
    fractions = (Fraction(math.ceil((lower + third) * q), q) for q in count(1))
    return simplest(next(ratio for ratio in fractions if ratio <= top - third))
