"""Does every instance with m goods have an allocation that gives each agent what she is owed?"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any

from ordinal_mms.spec.counterexamples import acceptable_allocation, check_no_allocation
from ordinal_mms.spec.definitions import value
from ordinal_mms.spec.integers import coprime_integers
from ordinal_mms.spec.question import Question
from ordinal_mms.spec.types import Allocation, Bundle, Valuation, Value, simplest
from ordinal_mms.spec.verdict import Verdict
from ordinal_mms.verification.runner.deadline import Deadline, OutOfTime
from ordinal_mms.verification.runner.pieces import Outcome, Piece
from ordinal_mms.verification.search.conclusion import (
    Campaign,
    Conclusion,
    Counterexample,
    unfinished,
    values_of,
    violated,
)
from ordinal_mms.verification.search.fixed_goods import Attempt, find_counterexample
from ordinal_mms.verification.search.normal_form import cases, smaller_case
from ordinal_mms.verification.search.small_integers import in_small_integers
from ordinal_mms.verification.search.smt import OutOfEffort
from ordinal_mms.verification.shares.solve import solve_shares

# z3's steps for the question as a whole. Pieces repeat some work, so only harder ones are split.
EFFORT_BEFORE_SPLITTING = 600_000_000
TRUSTED = ("z3", "the encoding in verification/search, with its normal form and reductions")


def decide_existence(question: Question, campaign: Campaign) -> Conclusion:
    if question.goods <= question.d - question.ell:
        empty = f"With so few goods, any {question.d}-partition has {question.ell} or more empty"
        return Conclusion(Verdict.HOLDS, f"{empty} bundles: every share is 0.", ("counting",))
    smaller = smaller_case(question)
    conclusion = _search(question, campaign, reduced=smaller is not None)
    if smaller is None or conclusion.verdict is not Verdict.HOLDS:
        return conclusion
    assumed = decide_existence(smaller, campaign)
    if assumed.verdict is Verdict.VIOLATED:
        return _search(question, campaign, reduced=False)
    if assumed.verdict is Verdict.UNDECIDED:
        return assumed
    also = f"The reductions assume the case of {smaller.size} at {smaller.ell}-out-of-{smaller.d}"
    return replace(conclusion, account=f"{conclusion.account} {also}, which was proved too.")


def _search(question: Question, campaign: Campaign, reduced: bool) -> Conclusion:
    whole = Attempt(question, reduced, seed=campaign.seed, effort=EFFORT_BEFORE_SPLITTING)
    outcomes = _run([whole], campaign)
    if any(result["state"] == "hard" for result in values_of(outcomes)):
        parts = [replace(whole, case=case, effort=0) for case in cases(question, question.goods)]
        outcomes = _run(parts, campaign)
    for result in values_of(outcomes):
        if result["state"] == "found":
            found = Counterexample.from_data(result["counterexample"])
            objections = check_no_allocation(found.valuations, found.partitions, question)
            return violated(found, objections)
    if gap := unfinished(outcomes):
        return Conclusion(Verdict.UNDECIDED, gap)
    return Conclusion(Verdict.HOLDS, "z3 found no counterexample among all real values.", TRUSTED)


def _run(attempts: Sequence[Attempt], campaign: Campaign) -> list[Outcome]:
    pieces = [Piece(_key(attempt), partial(_piece, attempt)) for attempt in attempts]
    return campaign.run(pieces, stop=lambda result: result["state"] == "found")


def _key(attempt: Attempt) -> str:
    kind = "reduced" if attempt.reduced else "unreduced"
    return f"{attempt.question.size}, {kind}, case {attempt.case or 'all'}"


def _piece(attempt: Attempt, deadline: Deadline) -> dict[str, Any]:
    try:
        valuations = find_counterexample(attempt, deadline)
    except OutOfEffort:
        return {"state": "hard"}
    if valuations is None:
        return {"state": "none"}
    found = _presentable(valuations, attempt.question, deadline)
    return {"state": "found", "counterexample": found.to_data()}


def _presentable(
    valuations: Sequence[Valuation], question: Question, deadline: Deadline
) -> Counterexample:
    ell, d = question.ell, question.d
    valuations = [coprime_integers(v) for v in valuations]
    shares = solve_shares(valuations, ell, d, deadline)
    if all(share.lower == share.upper for share in shares):
        valuations = in_small_integers(valuations, shares, question, deadline.portion(2))
        shares = solve_shares(valuations, ell, d, deadline)
    if any(share.lower < share.upper for share in shares):
        raise OutOfTime
    reason = f"No allocation gives every agent {question.owed()}"
    with suppress(OutOfTime):
        allocation, ratio = best_allocation(valuations, [s.lower for s in shares], deadline)
        reason += f": at best, the worst off gets {ratio} of hers."
        return Counterexample(valuations, shares, reason, allocation, ratio)
    return Counterexample(valuations, shares, f"{reason}.")


def best_allocation(
    valuations: Sequence[Valuation], shares: Sequence[Value], deadline: Deadline
) -> tuple[Allocation, Value]:
    """An allocation whose least ratio of value to share is highest, and that ratio. Shares > 0."""
    n, goods = len(valuations), range(len(valuations[0]))
    best: Allocation = (tuple(goods), *[()] * (n - 1))

    def least_ratio(allocation: Allocation) -> Fraction:
        return min(Fraction(value(valuations[i], allocation[i])) / shares[i] for i in range(n))

    def beats(bars: Sequence[Value], i: int, bundle: Bundle) -> bool:
        deadline.check()
        return value(valuations[i], bundle) > bars[i]

    while True:
        bars = [simplest(least_ratio(best) * share) for share in shares]
        if (better := acceptable_allocation(n, goods, partial(beats, bars))) is None:
            return best, simplest(least_ratio(best))
        best = better
