"""Existence for any number of goods and ℓ = 1, by collecting strategies.

Ask z3 for best values that no strategy so far fits, find a strategy that fits them, and repeat.
When there are no such values, the strategies are a certificate. docs/certificates.md has the proof.
"""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from itertools import takewhile
from typing import Any

from ordinal_mms.spec.certificates.check import ProofStep
from ordinal_mms.spec.certificates.facts_any import AnyGoods
from ordinal_mms.spec.certificates.facts_fixed import remainder
from ordinal_mms.spec.question import Question
from ordinal_mms.spec.strategies import Strategy, fitting_takers
from ordinal_mms.spec.types import Valuation
from ordinal_mms.spec.verdict import Verdict
from ordinal_mms.verification.runner.deadline import Deadline, OutOfTime
from ordinal_mms.verification.runner.pieces import Piece, PieceOutcome
from ordinal_mms.verification.search.annealing import Annealer
from ordinal_mms.verification.search.attempts import Halves, all_halves, have_halves
from ordinal_mms.verification.search.conclusion import (
    Campaign,
    Conclusion,
    as_bundles,
    unfinished,
    values_of,
)
from ordinal_mms.verification.search.construction.rounds import can_construct
from ordinal_mms.verification.search.existence import TRUSTED, decide_existence
from ordinal_mms.verification.search.fixed_goods import is_small
from ordinal_mms.verification.search.smt import OutOfEffort
from ordinal_mms.verification.search.solving import FactProblem

# z3's steps for the question as a whole. Parts repeat some work, so only harder ones are split.
EFFORT_BEFORE_SPLITTING = 1_500_000_000
# The facts grow with the cube of K, so z3 would not finish with more.
MOST_TOP_GOODS = 60
# A short search nearly always finds a strategy. The long one runs before giving up.
_ANNEALING_STEPS = (150, 1500)
# A new strategy is tried on a sample of earlier models too, so that it covers more than one.
_EARLIER_VALUATIONS = 20
# z3's steps for dropping needless strategies, which only shortens the certificate.
_EFFORT_TO_PRUNE = 200_000_000


@dataclass(frozen=True)
class CoverAttempt:
    """Cover one `case` with strategies over the K best goods, starting from those `known`."""

    question: Question
    K: int
    reduced: bool
    seed: int
    effort: int
    case: Halves | None = None
    known: tuple[Strategy, ...] = ()


def decide_for_any_goods(question: Question, campaign: Campaign, K: int | None) -> Conclusion:
    """The verdict on a question with any number of goods, by strategies over the K best.

    Strategies make no use of a restricted class, so a proof covers all instances.
    """
    built = replace(question, m=2 * question.n + 3)
    if question.ratio >= 1 and can_construct(built):
        fixed = decide_existence(built, campaign.branch("built", campaign.deadline.portion(2)))
        if fixed.verdict is Verdict.VIOLATED:
            return fixed
    conclusion = _prove(replace(question, kinds=None, distinct_values=None), campaign, K)
    if conclusion.verdict is Verdict.UNDECIDED:
        # Values that no strategy fits refute nothing, but a real counterexample may be near.
        sizes = (replace(question, m=m) for m in range(1, 3 * question.d + 1))
        quick = list(takewhile(is_small, sizes))
        if quick and not campaign.deadline.expired():
            fixed = decide_existence(quick[-1], campaign)
            if fixed.verdict is Verdict.VIOLATED:
                return fixed
    return conclusion


def _prove(question: Question, campaign: Campaign, K: int | None) -> Conclusion:
    """Prove the case with one agent fewer, for the reductions, and then cover this one."""
    reducible = question.n > 2 and question.d > 1
    assumed = _prove(remainder(question, 1, 1), campaign, None).steps if reducible else ()
    for top in _sizes(question) if K is None else [K]:
        whole = CoverAttempt(question, top, bool(assumed), campaign.seed, EFFORT_BEFORE_SPLITTING)
        outcomes = _run([whole], campaign)
        results = values_of(outcomes)
        if results and results[0]["state"] == "hard":
            start = replace(whole, effort=0, known=_strategies(results))
            outcomes = _run(
                [replace(start, case=c) for c in all_halves(question, top + 1)], campaign
            )
            results = values_of(outcomes)
        if any(result["state"] == "stuck" for result in results):
            continue
        why_unfinished = unfinished(outcomes)
        if why_unfinished:
            return Conclusion(Verdict.UNDECIDED, why_unfinished)
        steps = (ProofStep(question, K=top, strategies=_strategies(results)), *assumed)
        return Conclusion(Verdict.HOLDS, _account(*steps), TRUSTED, steps=steps)
    stuck = f"For some values of the {top} best goods no strategy was found, which refutes nothing"
    return Conclusion(Verdict.UNDECIDED, f"{stuck}; try a larger `top_goods`, or a fixed `goods`.")


def _sizes(question: Question) -> list[int]:
    """The values of K to try: the least at which the agents can spare n − 1 fillers, and more."""
    n = question.n
    d = question.d
    ratio = Fraction(question.ratio)
    spare = d - n * ratio
    rounds = math.ceil((n - 1) * min(ratio, Fraction(1)) / spare) - 1 if spare > 0 else 0
    K = max(rounds * d, 2 * n)
    return sorted({min(K, MOST_TOP_GOODS), min(K + d if spare > 0 else K, MOST_TOP_GOODS)})


def _account(first: ProofStep, *assumed: ProofStep) -> str:
    count = len(first.strategies)
    some = "One strategy" if count == 1 else f"One of {count} strategies"
    account = f"{some} for the {first.K} best goods fits all real values."
    if assumed:
        case = f"{assumed[0].question.n} agents at 1-out-of-{assumed[0].question.d}"
        account += f" The reductions assume the case of {case}, which was proved too."
    return account


def _run(attempts: Sequence[CoverAttempt], campaign: Campaign) -> list[PieceOutcome]:
    pieces = [Piece(_key(attempt), partial(_piece, attempt)) for attempt in attempts]
    return campaign.run(pieces, stop=lambda result: result["state"] == "stuck")


def _key(attempt: CoverAttempt) -> str:
    kind = "reduced" if attempt.reduced else "unreduced"
    return f"{attempt.question.size}, best {attempt.K}, {kind}, case {attempt.case or 'all'}"


def _strategies(results: Sequence[dict[str, Any]]) -> tuple[Strategy, ...]:
    listed = (pair for result in results for pair in result["strategies"])
    return tuple(dict.fromkeys(Strategy(as_bundles(a), as_bundles(b)) for a, b in listed))


def _piece(attempt: CoverAttempt, deadline: Deadline) -> dict[str, Any]:
    cover = _Cover(attempt, deadline)
    try:
        state = "covered" if cover.complete() else "stuck"
    except OutOfEffort:
        state = "hard"
    strategies = cover.needed() if state == "covered" else list(cover.flagged.values())
    return {"state": state, "strategies": [(s.given, s.bags) for s in strategies]}


class _Cover:
    """The strategies so far, each behind a flag, and the formula that none of them fits."""

    def __init__(self, attempt: CoverAttempt, deadline: Deadline) -> None:
        self.question = question = attempt.question
        self.problem = FactProblem(deadline, attempt.seed, attempt.effort)
        self.annealer = Annealer(question.n, attempt.K, attempt.seed, deadline)
        assumed = [remainder(question, 1, 1)] if attempt.reduced else []
        self.known = AnyGoods(question, assumed, attempt.K)
        self.problem.add(self.known.facts())
        if attempt.case is not None:
            self.problem.add(have_halves(self.known.agents, attempt.case))
        self.flagged: dict[str, Strategy] = {}
        for strategy in attempt.known:
            self._add(strategy)

    def complete(self) -> bool:
        """Add strategies until one always fits. False if some values defeat the annealer."""
        earlier: list[Valuation] = []
        while self.problem.satisfiable(self.flagged):
            tops = [self.problem.evaluate(agent.v) for agent in self.known.agents]
            strategy = self._fitting(tops, earlier)
            if strategy is None:
                return False
            self._add(strategy)
            earlier += tops
        return True

    def needed(self) -> list[Strategy]:
        """Drop strategies while the rest still cover everything, if that is quick."""
        kept = sorted(self.problem.needed_flags())
        self.problem.allow(self.problem.steps + _EFFORT_TO_PRUNE, self.problem.deadline.portion(2))
        with suppress(OutOfEffort, OutOfTime):
            for flag in list(kept):
                if flag in kept and not self.problem.satisfiable(f for f in kept if f != flag):
                    kept = sorted(self.problem.needed_flags())
        return [strategy for flag, strategy in self.flagged.items() if flag in kept]

    def _fitting(self, tops: Sequence[Valuation], earlier: Sequence[Valuation]) -> Strategy | None:
        """A strategy that fits these best values, confirmed exactly. None if none was found."""
        d = self.question.d
        t = self.question.ratio
        drawn = self.annealer.random.permutation(len(earlier))[:_EARLIER_VALUATIONS]
        for steps in _ANNEALING_STEPS:
            guess = self.annealer.strategy(tops, [earlier[j] for j in drawn], d, t, steps)
            if fitting_takers(tops, guess, d, t) is not None:
                return guess
        return None

    def _add(self, strategy: Strategy) -> None:
        self.flagged[self.problem.add_behind_flag(self.known.misfit(strategy))] = strategy
