"""Does every instance with m goods have an allocation that gives each agent what she is owed?

The construction can only refute. It goes first, and then runs beside the complete search in z3.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache, partial
from itertools import count, islice
from typing import Any

from ordinal_mms.spec.certificates.check import ProofStep, cases_of
from ordinal_mms.spec.certificates.facts_fixed import remainder
from ordinal_mms.spec.question import Question
from ordinal_mms.spec.verdict import Verdict
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.runner.pieces import Piece, PieceOutcome
from ordinal_mms.verification.search.attempts import Attempt
from ordinal_mms.verification.search.conclusion import (
    Campaign,
    Conclusion,
    Counterexample,
    unfinished,
    values_of,
    violated,
)
from ordinal_mms.verification.search.construction.rounds import can_construct, round_piece
from ordinal_mms.verification.search.envy import start_search
from ordinal_mms.verification.search.instances import examined, objections, plainer
from ordinal_mms.verification.search.smt import OutOfEffort
from ordinal_mms.verification.search.solving import FactProblem

# z3's steps for the question as a whole. Pieces repeat some work, so only harder ones are split.
EFFORT_BEFORE_SPLITTING = 600_000_000
# Each case is a piece of work, and a question with more would never finish.
MOST_CASES = 2_000
TRUSTED = ("z3", "the facts in spec/certificates, which docs/certificates.md justifies")
# Rounds of the construction before z3 starts, and beside it. Stored checkpoints count on both.
_FIRST_ROUNDS = 24
_ROUNDS_BESIDE = 40
# No known instance is below this ratio, so there the rounds are not worth their time.
_LEAST_RATIO_CONSTRUCTED = 0.95


def decide_existence(question: Question, campaign: Campaign) -> Conclusion:
    """The verdict on a question with a fixed number of goods."""
    if question.also:  # It asks for more than the plain claim, which is far easier to refute.
        plain = _Decider(campaign.branch("plain")).decide(replace(question, also=None))
        if plain.verdict is not Verdict.HOLDS:
            return plain
    return _Decider(campaign).decide(question)


def smaller_cases(question: Question, is_false: Callable[[Question], bool]) -> tuple[Question, ...]:
    """The questions to assume, for the strongest reductions that may be valid."""

    def usable(agents: int, goods: int) -> bool:
        rest = remainder(question, agents, goods)
        return rest.n >= 1 and rest.d >= rest.ell and rest.goods >= 0 and not is_false(rest)

    ell = question.ell
    if question.every or question.also:
        return ()
    if question.distinct_values is not None:  # Here a claim says nothing about fewer goods.
        return tuple(remainder(question, 1, k) for k in (ell, 2 * ell) if usable(1, k))
    if usable(1, ell):
        return (remainder(question, 1, ell),)
    if not usable(1, 2 * ell):
        return ()
    for k in range(2, question.n if ell == 1 and question.ratio <= 1 else 0):
        if not usable(k - 1, 2 * k - 2):
            break
        if usable(k, k):
            return (
                *(remainder(question, t, 2 * t) for t in range(1, k)),
                remainder(question, k, k),
            )
    return (remainder(question, 1, 2 * ell),)


class _Decider:
    """Decides a question and the smaller ones that it assumes, each of them once."""

    def __init__(self, campaign: Campaign) -> None:
        self._campaign = campaign
        self._false: set[Question] = set()
        self.decide = cache(self._decide)
        self._constructed = cache(self._construct)

    def _decide(self, question: Question) -> Conclusion:
        """Search as if the smaller cases held, and then decide those.

        If one of them is false, the search starts again with weaker reductions.
        """
        if question.goods <= question.d - question.ell and not question.also:
            empty = (
                f"With so few goods, any {question.d}-partition has {question.ell} or more empty"
            )
            account = f"{empty} bundles: every share is 0."
            return Conclusion(Verdict.HOLDS, account, ("counting",), steps=(ProofStep(question),))
        found = self._constructed(question)
        if found:
            return found
        while True:
            assumed = smaller_cases(question, self._is_false)
            conclusion = self._search(question, assumed)
            if conclusion.verdict is not Verdict.HOLDS:
                return conclusion
            smaller = {each: self.decide(each) for each in reversed(assumed)}
            false = {each for each in assumed if smaller[each].verdict is Verdict.VIOLATED}
            if false:
                self._false |= false
                continue
            for each in smaller.values():
                if each.verdict is Verdict.UNDECIDED:
                    return each
            return _with_assumptions(conclusion, assumed, list(smaller.values()))

    def _is_false(self, question: Question) -> bool:
        return question in self._false or self._constructed(question) is not None

    def _construct(self, question: Question) -> Conclusion | None:
        """A counterexample from the construction's first rounds, if they give one.

        A search that a checkpoint has already taken further skips them.
        """
        first = Attempt(question, smaller_cases(question, lambda _: False), (1,) * question.n)
        if self._campaign.has_finished(first.key):
            return None
        promising = question.goods >= 2 * question.n + 3 and (question.n > 3 or question.ratio >= 1)
        for numbers in (range(1), range(1, _FIRST_ROUNDS if promising else 1)):
            rounds = self._rounds(question, numbers)
            if not rounds:
                continue
            outcomes = self._campaign.run(rounds, _is_found, in_order=True)
            found = _refuted(outcomes, question)
            if found:
                return found
        return None

    def _rounds(self, question: Question, numbers: Sequence[int]) -> list[Piece]:
        """These rounds of the construction, or none if it cannot refute the question."""
        if question.every or question.also or question.ratio < _LEAST_RATIO_CONSTRUCTED:
            return []
        if not can_construct(question):
            return []
        pieces = (round_piece(question, self._campaign.seed, number) for number in numbers)
        return [Piece(each.key, partial(_round, each, question)) for each in pieces]

    def _search(self, question: Question, assumed: tuple[Question, ...]) -> Conclusion:
        """Have z3 search each case, given the assumed questions. A hard case is split in parts."""
        # Even sizes come first, since they are the likeliest to have a counterexample.
        cases = sorted(islice(cases_of(question), MOST_CASES + 1), key=max)
        divisible = len(cases[0]) == question.n and not (question.every or question.also)
        effort = EFFORT_BEFORE_SPLITTING if divisible else 0
        seed = self._campaign.seed
        attempts = [Attempt(question, assumed, case, seed, effort) for case in cases]
        outcomes = self._beside_rounds(attempts, _FIRST_ROUNDS)
        hard = [result for result in values_of(outcomes) if result["state"] == "hard"]
        if hard:
            attempts = attempts[0].parts(hard[0].get("partitions"))
            outcomes = self._beside_rounds(attempts, _FIRST_ROUNDS + _ROUNDS_BESIDE)
        found = _refuted(outcomes, question)
        if found:
            return found
        keys = {self._campaign.prefix + attempt.key for attempt in attempts}
        why_unfinished = unfinished([outcome for outcome in outcomes if outcome.key in keys])
        if why_unfinished:
            return Conclusion(Verdict.UNDECIDED, why_unfinished)
        if len(cases) > MOST_CASES:
            scope = f"The first {MOST_CASES:,} cases have no counterexample, but there are more"
            return Conclusion(Verdict.UNDECIDED, f"{scope}; try fewer agents or goods.")
        account = "z3 found no counterexample among all real values."
        return Conclusion(Verdict.HOLDS, account, TRUSTED, steps=(ProofStep(question),))

    def _beside_rounds(self, attempts: Sequence[Attempt], first_round: int) -> list[PieceOutcome]:
        """Run the attempts, with rounds of the construction among them.

        A lone attempt has rounds on the other cores while it runs. Parts alternate with them.
        """
        question = attempts[0].question
        numbers = count(first_round)
        pieces = []
        lone = len(attempts) == 1
        each = _ROUNDS_BESIDE if lone else 1
        for attempt in attempts:
            pieces.append(Piece(attempt.key, partial(_piece, attempt)))
            if question.goods >= 2 * question.n + 3:
                pieces += self._rounds(question, list(islice(numbers, each)))
        return self._campaign.run(
            pieces, lambda result: _is_found(result) or (lone and result["state"] != "constructed")
        )


def _with_assumptions(
    conclusion: Conclusion, assumed: Sequence[Question], proofs: Sequence[Conclusion]
) -> Conclusion:
    """The conclusion, joined with the proofs of the smaller cases that it assumed."""
    if not assumed:
        return conclusion
    steps = {step for each in (conclusion, *proofs) for step in each.steps}
    ordered = sorted(steps, key=lambda step: (step.question.n, step.question.m), reverse=True)
    named = ", and of ".join(f"{each.size} at {each.ell}-out-of-{each.d}" for each in assumed)
    also = f"The reductions assume the case of {named}, which {'were' if assumed[1:] else 'was'}"
    account = f"{conclusion.account} {also} proved too."
    return replace(conclusion, account=account, steps=tuple(ordered))


def _is_found(result: dict[str, Any]) -> bool:
    return bool(result["state"] == "found")


def _refuted(outcomes: Sequence[PieceOutcome], question: Question) -> Conclusion | None:
    for result in filter(_is_found, values_of(outcomes)):
        found = Counterexample.from_data(result["counterexample"])
        return violated(found, objections(found, question))
    return None


def _found(found: Counterexample) -> dict[str, Any]:
    return {"state": "found", "counterexample": found.to_data()}


def _round(piece: Piece, question: Question, deadline: Deadline) -> dict[str, Any]:
    result: dict[str, Any] = piece.work(deadline)
    if result["instances"] and result["ratio"] < question.ratio:
        found = examined(result["valuations"], None, question, deadline)
        if found.has_ratio and found.least_ratio < question.ratio:
            return _found(found)
    return result


def _piece(attempt: Attempt, deadline: Deadline) -> dict[str, Any]:
    """Run one attempt. Its state is "none", "found", or "hard" if the effort ran out."""
    search = start_search(attempt, FactProblem(deadline, attempt.seed, attempt.effort))
    try:
        model = search.find()
    except OutOfEffort:
        return {"state": "hard", "partitions": search.partitions}
    if model is None:
        return {"state": "none"}
    found = examined(model[0], model[1], attempt.question, deadline)
    return _found(plainer(found, attempt.question, deadline))
