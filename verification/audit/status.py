"""From the outcomes of checks to the status of each claim. Every rule is here."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum

from ordinal_mms.spec.claims.model import Claim
from ordinal_mms.spec.verdict import Verdict, overall
from ordinal_mms.verification.audit.evidence import (
    Argument,
    Check,
    CheckOutcome,
    EvidenceKind,
    EvidenceResult,
)

Ran = Sequence[tuple[Check, CheckOutcome]]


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
class FormalStatement:
    """A theorem or an exact computation. The fields mean what they do in `Check`."""

    name: str
    formal: str
    sentence: str
    argument: Argument
    rests_on: tuple[str, ...]
    states: tuple[str, ...]


@dataclass(frozen=True)
class Evidence:
    """All the parts of one check, as they bear on one claim.

    If it refutes the claim, it has `failed`, or is `confirmed` if it is an erratum's witness.
    """

    id: str
    kind: EvidenceKind
    result: EvidenceResult
    scope: str
    detail: str
    counts: Mapping[str, int]
    obligations: Mapping[str, tuple[str, ...]]
    axioms: tuple[str, ...]
    witness: Mapping[str, object] | None
    statements: tuple[FormalStatement, ...] = ()

    @property
    def refutes(self) -> bool:
        return self.result in (EvidenceResult.FAILED, EvidenceResult.CONFIRMED)


@dataclass(frozen=True)
class Judgement:
    status: Status
    scope: str
    evidence: tuple[Evidence, ...]


def with_dependencies(ids: Iterable[str], claims: Mapping[str, Claim]) -> set[str]:
    """These claims and all that they rest on. An erratum rests on its witness alone."""
    found: set[str] = set()
    waiting = list(ids)
    while waiting:
        id = waiting.pop()
        if id not in found:
            found.add(id)
            waiting += claims[id].depends_on
    return found


def judge(ids: Collection[str], claims: Mapping[str, Claim], ran: Ran) -> dict[str, Judgement]:
    """Judge these claims, and any other that a check refuted on the way."""
    judged: dict[str, Judgement] = {}

    def judgement(id: str) -> Judgement:
        if id not in judged:
            beneath = {other: judgement(other) for other in claims[id].depends_on}
            judged[id] = _capped(_own(claims[id], evidence_for(id, ran)), beneath)
        return judged[id]

    for id in ids:
        judgement(id)
    for _, outcome in ran:
        if outcome.refutes in claims and outcome.refutes not in judged:
            id = str(outcome.refutes)
            judged[id] = _own(claims[id], evidence_for(id, ran))
    return judged


def verdict(judged: Mapping[str, Judgement], claims: Mapping[str, Claim]) -> Verdict:
    """A listed erratum is no violation. Unfinished work is undecided, even beside a proof."""

    def of(id: str, judgement: Judgement) -> Verdict:
        if judgement.status is Status.REFUTED:
            return Verdict.HOLDS if claims[id].repair else Verdict.VIOLATED
        finished = all(each.result is EvidenceResult.PASSED for each in judgement.evidence)
        return Verdict.HOLDS if finished and judgement.status in STANDING else Verdict.UNDECIDED

    return overall(of(id, judgement) for id, judgement in judged.items())


def evidence_for(id: str, ran: Ran) -> tuple[Evidence, ...]:
    """A check that passed without ever reaching the claim is no evidence for it."""
    parts: dict[str, list[tuple[Check, CheckOutcome]]] = {}
    for check, outcome in ran:
        if id in check.claims or outcome.refutes == id:
            parts.setdefault(check.id, []).append((check, outcome))
    merged = ((_merged(id, group), group) for group in parts.values())
    return tuple(
        evidence
        for evidence, group in merged
        if evidence.result is not EvidenceResult.PASSED
        or any(outcome.reached is None or id in outcome.reached for _, outcome in group)
    )


def _merged(id: str, parts: Ran) -> Evidence:
    check = parts[0][0]
    outcomes = [outcome for _, outcome in parts]
    counts: Counter[str] = Counter()
    for outcome in outcomes:
        counts.update(outcome.counts)
    evidence = Evidence(
        check.id,
        check.kind,
        EvidenceResult.PASSED,
        check.scope,
        "; ".join(dict.fromkeys(outcome.detail for outcome in outcomes if outcome.detail)),
        dict(counts),
        {name: solvers for outcome in outcomes for name, solvers in outcome.obligations.items()},
        tuple(sorted({axiom for outcome in outcomes for axiom in outcome.axioms})),
        None,
        tuple(_statement(part) for part, _ in parts if part.formal),
    )
    for outcome in outcomes:
        if outcome.result is EvidenceResult.FAILED and outcome.refutes == id:
            detail = outcome.detail
            witness = outcome.witness
            result = (
                EvidenceResult.CONFIRMED
                if check.kind is EvidenceKind.WITNESS
                else EvidenceResult.FAILED
            )
            return replace(evidence, result=result, detail=detail, witness=witness)
    cause = _unfinished(outcomes, check.must_count, counts)
    if cause is not None:
        return replace(evidence, result=EvidenceResult.UNDECIDED, detail=cause)
    proves = EARNS.get(check.kind) is Status.PROVED
    if proves and not any(id in each.states for each in evidence.statements):
        return replace(
            evidence, result=EvidenceResult.UNDECIDED, detail="none of its theorems states it"
        )
    return evidence


def _statement(check: Check) -> FormalStatement:
    name = check.part or check.id
    return FormalStatement(
        name, check.formal, check.sentence, check.argument, check.rests_on, check.states
    )


def _unfinished(
    outcomes: Sequence[CheckOutcome], must_count: Sequence[str], counts: Mapping[str, int]
) -> str | None:
    for outcome in outcomes:
        if outcome.result is EvidenceResult.FAILED:
            return f"it stopped when {outcome.refutes} failed: {outcome.detail}"
        if outcome.result is not EvidenceResult.PASSED:
            return outcome.detail
    missing = [name for name in must_count if counts.get(name, 0) <= 0]
    return f"it covered no {missing[0]}" if missing else None


def _own(claim: Claim, evidence: tuple[Evidence, ...]) -> Judgement:
    """What the claim's own evidence earns. Only a finished proof outweighs unfinished work."""
    for each in evidence:
        if each.refutes:
            return Judgement(Status.REFUTED, each.detail, evidence)
    unfinished = [each for each in evidence if each.result is EvidenceResult.UNDECIDED]
    earned = [EARNS.get(each.kind) for each in evidence if each.result is EvidenceResult.PASSED]
    best = next((status for status in STANDING if status in earned), None)
    if unfinished and best is not Status.PROVED:
        return Judgement(Status.UNDECIDED, f"{unfinished[0].id}: {unfinished[0].detail}", evidence)
    if claim.repair is not None or (best is None and claim.source is None):
        missing = "witness" if claim.repair else "evidence"
        return Judgement(Status.UNDECIDED, f"there is no {missing}", evidence)
    scopes = [
        e.scope for e in evidence if e.result is EvidenceResult.PASSED and EARNS.get(e.kind) is best
    ]
    scope = " | ".join(dict.fromkeys(scopes))
    if best is Status.BOUNDED:
        scope = f"all real values, in: {scope}"
    if claim.source is None:
        return Judgement(best or Status.UNDECIDED, scope, evidence)
    here = f"{best} here: {scope}" if best else "not checked here"
    return Judgement(Status.CITED, f"from {claim.source}; {here}", evidence)


def _capped(own: Judgement, beneath: Mapping[str, Judgement]) -> Judgement:
    """A claim is no stronger than its weakest dependency, unless it has a closed proof.

    That rests on the axioms alone. It still gives way to a dependency that does not stand.
    """
    if own.status not in STANDING or not beneath:
        return own
    order = list(Status)
    weakest = max((each.status for each in beneath.values()), key=order.index)
    names = ", ".join(id for id, each in beneath.items() if each.status is weakest)
    if weakest not in STANDING:
        return replace(own, status=Status.UNDECIDED, scope=f"it rests on {names} ({weakest})")
    if any(
        each.kind is EvidenceKind.PROOF and each.result is EvidenceResult.PASSED
        for each in own.evidence
    ):
        return own
    if order.index(weakest) > order.index(own.status):
        scope = f"it rests on {names} ({weakest}); itself {own.status}: {own.scope}"
        return replace(own, status=weakest, scope=scope)
    if weakest is Status.BOUNDED and own.status is weakest:
        return replace(own, scope=f"{own.scope}. It also rests on the bounds of {names}")
    return own
