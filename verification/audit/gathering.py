"""Gather the outcomes of checks into the evidence for one claim."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from ordinal_mms.verification.audit.evidence import (
    Argument,
    Check,
    CheckOutcome,
    EvidenceKind,
    EvidenceResult,
)

Ran = Sequence[tuple[Check, CheckOutcome]]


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

    If it found the claim or its code wrong, it has `failed`. An erratum's witness is `confirmed`.
    `code_at_fault` and `too_slow` mean what they do in `CheckOutcome`.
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
    code_at_fault: bool = False
    too_slow: bool = False

    @property
    def refutes(self) -> bool:
        return self.result in (EvidenceResult.FAILED, EvidenceResult.CONFIRMED)

    @property
    def is_unfinished(self) -> bool:
        """Did it stop short of an answer? A time that was measured is an answer, however long."""
        return self.result is EvidenceResult.UNDECIDED and not self.too_slow


def evidence_for(id: str, ran: Ran) -> tuple[Evidence, ...]:
    """The evidence for a claim. A check that passed without ever reaching it is none."""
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
    """The parts of one check as one piece of evidence. It passes only if they all do."""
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
            result = (
                EvidenceResult.CONFIRMED
                if check.kind is EvidenceKind.WITNESS
                else EvidenceResult.FAILED
            )
            return replace(
                evidence,
                result=result,
                detail=outcome.detail,
                witness=outcome.witness,
                code_at_fault=outcome.code_at_fault,
            )
    cause = _unfinished(outcomes, check.must_count, counts)
    if cause is not None:
        too_slow = all(outcome.too_slow for outcome in outcomes)
        return replace(evidence, result=EvidenceResult.UNDECIDED, detail=cause, too_slow=too_slow)
    proves = check.kind in (EvidenceKind.PROOF, EvidenceKind.EXACT)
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
    """Why these parts do not pass together, or None if they do."""
    for outcome in outcomes:
        if outcome.result is EvidenceResult.FAILED:
            return f"it stopped when {outcome.refutes} failed: {outcome.detail}"
        if outcome.result is not EvidenceResult.PASSED:
            return outcome.detail
    missing = [name for name in must_count if counts.get(name, 0) <= 0]
    return f"it covered no {missing[0]}" if missing else None
