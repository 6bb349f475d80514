"""From the evidence to the status of each claim, and to the verdict. Every rule is here.

A status tells what is known of the statement. What is known of our code for it is kept apart.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum

from ordinal_mms.spec.claims.model import Claim
from ordinal_mms.spec.verdict import Verdict, overall
from ordinal_mms.verification.audit.code_status import (
    OF_THE_STATEMENT,
    CodeFault,
    CodeJudgement,
    CodeStatus,
    own_code,
    worst,
)
from ordinal_mms.verification.audit.evidence import EvidenceKind, EvidenceResult
from ordinal_mms.verification.audit.gathering import Evidence, Ran, evidence_for
from ordinal_mms.verification.audit.selection import bearing_on, is_about_code


class Status(StrEnum):
    """The first four are in order of strength."""

    PROVED = "proved"
    BOUNDED = "bounded"
    TESTED = "tested"
    CITED = "cited"
    REFUTED = "refuted"
    UNDECIDED = "undecided"


STANDING = (Status.PROVED, Status.BOUNDED, Status.TESTED, Status.CITED)
EARNS = {
    EvidenceKind.PROOF: Status.PROVED,
    EvidenceKind.EXACT: Status.PROVED,
    EvidenceKind.BOUNDED: Status.BOUNDED,
    EvidenceKind.CONTRACT: Status.TESTED,
    EvidenceKind.TEST: Status.TESTED,
    EvidenceKind.MEASUREMENT: Status.TESTED,
}


@dataclass(frozen=True)
class Judgement:
    """The status of one claim, the scope within which it holds, and the state of its code.

    `is_settled` says that its own evidence is all there and finished. `taints` says that its formal
    statement is false or is not the paper's, so that no proof above it can be believed.
    """

    status: Status
    scope: str
    evidence: tuple[Evidence, ...]
    is_settled: bool = True
    taints: bool = False
    code: CodeJudgement = field(default_factory=CodeJudgement)


def judge(ids: Collection[str], claims: Mapping[str, Claim], ran: Ran) -> dict[str, Judgement]:
    """Judge these claims, and any other on which a check failed on the way.

    `ids` must include all that they rest on, except for what rests under a closed proof.
    """
    blamed = {outcome.refutes for _, outcome in ran}
    own = {id: _own(claims[id], ran) for id in claims if id in ids or id in blamed}
    for id in filter(is_about_code, own):
        own[id] = _beside_failed_runs(claims[id], own, claims)
    capped: dict[str, Judgement] = {}

    def judgement(id: str) -> Judgement:
        if id not in capped:
            beneath = {other: judgement(other) for other in claims[id].depends_on if other in own}
            capped[id] = _capped(id, own[id], beneath)
        return capped[id]

    code = {id: own_code(id, own[id].evidence, ran) for id in own}

    def with_code(id: str) -> Judgement:
        others = sorted(bearing_on([id], claims).intersection(code))
        return replace(judgement(id), code=worst(code[each] for each in (id, *others)))

    return {id: with_code(id) for id in own}


def verdict(judged: Mapping[str, Judgement], claims: Mapping[str, Claim]) -> Verdict:
    """Wrong code is a violation, and a listed erratum is none. Unfinished work is undecided."""

    def of(id: str, judgement: Judgement) -> Verdict:
        if judgement.status is Status.REFUTED:
            return Verdict.HOLDS if claims[id].repair else Verdict.VIOLATED
        if judgement.code.status is CodeStatus.FAILED:
            return Verdict.VIOLATED
        if judgement.code.status is CodeStatus.UNDECIDED or not judgement.is_settled:
            return Verdict.UNDECIDED
        return Verdict.HOLDS

    return overall(of(id, judgement) for id, judgement in judged.items())


def code_faults(judged: Mapping[str, Judgement]) -> tuple[CodeFault, ...]:
    """The failures for which the paper cannot be to blame, with the plainest witness first."""
    faults = [
        (id, each)
        for id, judgement in judged.items()
        for each in judgement.evidence
        if each.result is EvidenceResult.FAILED
        and (each.code_at_fault or is_about_code(id) or judgement.status is not Status.REFUTED)
    ]
    faults.sort(key=lambda fault: _plainest_first(fault[1]))
    return tuple(CodeFault(id, each.id, each.detail, each.witness or {}) for id, each in faults)


def _plainest_first(failure: Evidence) -> tuple[int, int]:
    """A key that puts exhaustive checks before samples, since they start from small sizes."""
    return list(EvidenceKind).index(failure.kind), len(str(failure.witness))


def _own(claim: Claim, ran: Ran) -> Judgement:
    """What the claim's own evidence says of it."""
    evidence = evidence_for(claim.id, ran)
    failures = sorted((each for each in evidence if each.refutes), key=_plainest_first)
    for each in failures:
        if each.kind in OF_THE_STATEMENT:
            return Judgement(Status.REFUTED, each.detail, evidence, taints=True)
    # A run that fails shows that the code or the statement is wrong. A proof settles which.
    is_proved = _has_closed_proof(evidence)
    for each in failures:
        if is_about_code(claim.id) or not (is_proved or each.code_at_fault):
            return Judgement(Status.REFUTED, each.detail, evidence)
    # The proofs read the formulas of spec/. With a wrong one, they prove some other statement.
    for check, outcome in ran:
        states_it = outcome.refutes == claim.id or check.formula in claim.code
        if check.formula and outcome.code_at_fault and states_it and claim.repair is None:
            scope = f"it is stated with {check.formula}, which is not the paper's formula"
            return Judgement(Status.UNDECIDED, scope, evidence, taints=True)
    if failures and not is_proved and claim.source is None:
        scope = "it is known only from runs of our code, and that code is wrong"
        return Judgement(Status.UNDECIDED, scope, evidence)
    return _earned(claim, evidence)


def _earned(claim: Claim, evidence: tuple[Evidence, ...]) -> Judgement:
    """The status that passing evidence earns. Only a finished proof outweighs unfinished work."""
    passing = [each for each in evidence if each.result is EvidenceResult.PASSED]
    undecided = [each for each in evidence if each.result is EvidenceResult.UNDECIDED]
    is_settled = not any(each.is_unfinished for each in evidence)
    earned = [EARNS.get(each.kind) for each in passing]
    best = next((status for status in STANDING if status in earned), None)
    if undecided and best is not Status.PROVED:
        scope = f"{undecided[0].id}: {undecided[0].detail}"
        return Judgement(Status.UNDECIDED, scope, evidence, is_settled)
    if claim.repair is not None or (best is None and claim.source is None):
        missing = "witness" if claim.repair else "evidence"
        return Judgement(Status.UNDECIDED, f"there is no {missing}", evidence, is_settled=False)
    scope = " | ".join(dict.fromkeys(e.scope for e in passing if EARNS.get(e.kind) is best))
    if best is Status.BOUNDED:
        scope = f"all real values, in: {scope}"
    if claim.source is None:
        return Judgement(best or Status.UNDECIDED, scope, evidence, is_settled)
    here = f"{best} here: {scope}" if best else "not checked here"
    return Judgement(Status.CITED, f"from {claim.source}; {here}", evidence, is_settled)


def _beside_failed_runs(
    text: Claim, own: Mapping[str, Judgement], claims: Mapping[str, Claim]
) -> Judgement:
    """A claim about a text gives way if a run fails on a claim whose code lies wholly within it."""
    judgement = own[text.id]
    for id, other in own.items():
        is_within = bool(claims[id].code) and set(claims[id].code) <= set(text.code)
        has_failed = any(e.refutes and e.kind not in OF_THE_STATEMENT for e in other.evidence)
        if is_within and has_failed and judgement.status in STANDING:
            scope = f"a run of its functions fails, on {id}"
            return replace(judgement, status=Status.UNDECIDED, scope=scope)
    return judgement


def _has_closed_proof(evidence: tuple[Evidence, ...]) -> bool:
    """Was it proved from the axioms, with every theorem on the way?"""
    return any(e.kind is EvidenceKind.PROOF and e.result is EvidenceResult.PASSED for e in evidence)


def _capped(id: str, own: Judgement, beneath: Mapping[str, Judgement]) -> Judgement:
    """A claim is no stronger than its weakest dependency, unless it has a closed proof.

    That rests on the axioms alone, and gives way only to a dependency that taints it. A claim about
    the text of the code gives way to any dependency that does not stand.
    """
    tainting = {other: each for other, each in beneath.items() if each.taints}
    own = replace(own, taints=own.taints or bool(tainting))
    if _has_closed_proof(own.evidence):
        fallen = {other: each for other, each in beneath.items() if each.status not in STANDING}
        beneath = fallen if is_about_code(id) else tainting
    if own.status not in STANDING or not beneath:
        return own
    order = list(Status)
    weakest = max((each.status for each in beneath.values()), key=order.index)
    names = ", ".join(other for other, each in beneath.items() if each.status is weakest)
    if weakest not in STANDING:
        return replace(own, status=Status.UNDECIDED, scope=f"it rests on {names} ({weakest})")
    if order.index(weakest) > order.index(own.status):
        scope = f"it rests on {names} ({weakest}); itself {own.status}: {own.scope}"
        return replace(own, status=weakest, scope=scope)
    if weakest is Status.BOUNDED and own.status is weakest:
        return replace(own, scope=f"{own.scope}. It also rests on the bounds of {names}")
    return own
