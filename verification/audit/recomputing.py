"""Turn a function that recomputes what the paper states into a check."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from ordinal_mms.reference.run import ClaimViolation, Run
from ordinal_mms.verification.audit.counterexamples import as_text
from ordinal_mms.verification.audit.evidence import (
    Check,
    CheckOutcome,
    EvidenceKind,
    failed,
    passed,
    undecided,
)
from ordinal_mms.verification.audit.findings import Finding
from ordinal_mms.verification.runner.deadline import Deadline

Recompute = Callable[..., Iterable[Finding]]
Cases = Sequence[tuple[Any, ...]]


def recomputed(
    claim: str,
    kind: EvidenceKind,
    scope: str,
    recompute: Recompute,
    cases: Cases = ((),),
    *,
    also: tuple[str, ...] = (),
    cost: float = 0.2,
) -> Check:
    """A check in which every finding must hold in every case. One that fails refutes `claim`."""
    id = f"{kind}/{claim}/{recompute.__name__.replace('_', '-')}"
    run = partial(_recompute, claim, recompute, cases)
    return Check(id, (claim, *also), kind, scope, run, must_count=("cases",), cost=cost)


def asserted(
    claims: tuple[str, ...],
    scope: str,
    recompute: Recompute,
    cases: Cases,
    *,
    cost: float = 0.2,
) -> Check:
    """A test whose function takes a `Run` first. Of the later claims, only those asserted count."""
    id = f"test/{claims[0]}/{recompute.__name__.replace('_', '-')}"
    run = partial(_recompute_with_run, claims[0], recompute, cases)
    return Check(id, claims, EvidenceKind.TEST, scope, run, must_count=("cases",), cost=cost)


def _recompute_with_run(
    claim: str, recompute: Recompute, cases: Cases, deadline: Deadline
) -> CheckOutcome:
    run = Run()
    outcome = _recompute(claim, partial(recompute, run), cases, deadline)
    return replace(outcome, reached=frozenset([claim, *run.checked]))


def _recompute(claim: str, recompute: Recompute, cases: Cases, deadline: Deadline) -> CheckOutcome:
    """Compare the findings of each case. A case with none decides nothing."""
    comparisons = 0
    for case in cases:
        deadline.check()
        witness = {"arguments": [as_text(argument) for argument in case]}
        try:
            findings = list(recompute(*case))
        except ClaimViolation as violation:
            return failed(violation.claim, str(violation).partition("\n")[0], witness)
        if not findings:
            return undecided(f"nothing was compared for {witness['arguments']}")
        for finding in findings:
            if not finding.holds:
                return failed(claim, str(finding), witness)
        comparisons += len(findings)
    return passed(counts={"cases": len(cases), "comparisons": comparisons})
