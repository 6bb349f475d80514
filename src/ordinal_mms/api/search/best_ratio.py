"""`search --ratio best`: turn the two bounds into a verdict about the whole share."""

from dataclasses import replace
from typing import Any

from ordinal_mms.api.search.results import ProvedRatio
from ordinal_mms.api.search.witness import named_witness
from ordinal_mms.spec.question import Question
from ordinal_mms.spec.types import Value
from ordinal_mms.spec.verdict import Verdict
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.search.conclusion import Campaign, Conclusion
from ordinal_mms.verification.search.conjectures.decide import decide_conjecture
from ordinal_mms.verification.search.conjectures.model import Conjecture
from ordinal_mms.verification.search.conjectures.ratio import find_worst_ratio
from ordinal_mms.verification.search.worst import Bracket, Decide, find_bracket


def seek_ratio(
    question: Question, campaign: Campaign, decide: Decide
) -> tuple[Conclusion, dict[str, Any]]:
    """The conclusion, whose proof is of the lower bound, and the result's fields for the ratio."""
    if question.m is not None and question.m <= question.d - question.ell:  # Every share is 0.
        return decide(question, campaign), {"seeks_ratio": True}
    bracket = find_bracket(question, campaign, decide)
    # Even a ratio of 0 claims something if the allocation must be fair.
    lower = None if question.also and not bracket.proof else bracket.lower
    conclusion = replace(
        bracket.proof or Conclusion(Verdict.UNDECIDED, ""),
        verdict=Verdict.HOLDS if bracket.lower >= 1 else Verdict.UNDECIDED,
        account=_account(bracket, lower, campaign),
    )
    fields: dict[str, Any] = {"seeks_ratio": True, "ratio": ProvedRatio(lower, bracket.upper)}
    worst = bracket.worst
    if worst is not None:
        reason = f"In this instance, the worst off gets {bracket.upper} of her share"
        reason += " in the allocation shown." if question.every else " at best."
        worst = replace(worst, reason=reason)
        fields["worst"] = named_witness(worst)
        if worst.least_ratio < 1:
            conclusion = replace(conclusion, verdict=Verdict.VIOLATED, counterexample=worst)
    return conclusion, fields


def seek_ratio_of_code(
    conjecture: Conjecture, campaign: Campaign, method: str, samples: int, families: bool
) -> tuple[Conclusion, dict[str, Any]]:
    """The same for an algorithm, whose best guarantee is the worst ratio that it ever gives."""
    question = conjecture.question
    if question.goods <= question.d - question.ell:  # Every share is 0.
        conclusion = decide_conjecture(conjecture, campaign, method, samples, families)
        return conclusion, {"seeks_ratio": True}
    found = find_worst_ratio(conjecture, campaign, method, samples, families)
    conclusion = found.conclusion
    if found.worst is None:
        account = f"No ratio was proved. {conclusion.account}"
        fields: dict[str, Any] = {"seeks_ratio": True, "ratio": ProvedRatio(None, None)}
        return replace(conclusion, account=account), fields
    lower = found.lower
    upper = found.worst.least_ratio
    if lower is None:
        summary = f"No ratio was proved, and on this instance it gives only {upper}."
    elif lower == upper:
        summary = (
            f"The algorithm's worst ratio is proved to be {lower}, and this instance attains it."
        )
    else:
        summary = (
            f"The algorithm's worst ratio is proved to be {lower}, and is only approached: "
            f"no instance attains it, and this one gives {upper}."
        )
    reason = f"In this instance, the worst off gets {upper} of her share."
    worst = replace(found.worst, reason=reason)
    conclusion = replace(conclusion, account=f"{summary} {conclusion.account}")
    if upper < 1:
        conclusion = replace(conclusion, verdict=Verdict.VIOLATED, counterexample=worst)
    elif lower is not None and lower < 1:  # Only an instance can refute the claim.
        conclusion = replace(conclusion, verdict=Verdict.UNDECIDED)
    ratio = ProvedRatio(lower, upper, approached=lower not in (None, upper))
    return conclusion, {"seeks_ratio": True, "ratio": ratio, "worst": named_witness(worst)}


def _account(bracket: Bracket, lower: Value | None, campaign: Campaign) -> str:
    upper = bracket.upper
    if lower is not None and lower == upper:
        proved = "the claim is proved at that ratio" if bracket.proof else "no ratio is lower"
        return f"The best ratio is exactly {lower}: {proved}, and this instance allows no more."
    proved = f"The claim is proved at the ratio {lower}" if lower else "No ratio was proved"
    shown = "no instance was judged" if upper is None else f"this instance allows only {upper}"
    may_narrow = upper != 0 and campaign.deadline != Deadline()
    hint = " A longer `time_limit` may narrow that." if may_narrow else ""
    return f"{proved}, and {shown}.{hint}"
