"""`audit`: the status of each claim of the paper, with the evidence that earns it."""

import difflib
import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path

from ordinal_mms.api.arguments import Progress, deadline_after, whole_number
from ordinal_mms.api.audit.conclusion import conclusion
from ordinal_mms.api.audit.findings import ClaimReport
from ordinal_mms.api.audit.results import AuditResult
from ordinal_mms.api.destinations import Ledger, ledger
from ordinal_mms.readers.numbers import quoted
from ordinal_mms.spec.claims import CLAIMS
from ordinal_mms.spec.errors import InputError
from ordinal_mms.verification.audit import status
from ordinal_mms.verification.audit.auditing import claims_with_proofs, run_audit
from ordinal_mms.verification.audit.evidence import Level
from ordinal_mms.verification.audit.recorded import recorded
from ordinal_mms.verification.audit.selection import bearing_on
from ordinal_mms.verification.audit.status import Judgement
from ordinal_mms.verification.audit.theorems.checks import smt_lib_files
from ordinal_mms.verification.proofs.kernel.rules import AXIOMS
from ordinal_mms.verification.proofs.solving import solver_versions
from ordinal_mms.verification.runner.atomic import write_atomically
from ordinal_mms.verification.runner.run import Runner


def audit(
    claims: str | Iterable[str] | None = None,
    *,
    level: str = "quick",
    only: str | None = None,
    lean: bool = False,
    export: str | os.PathLike[str] | None = None,
    seed: int = 0,
    time_limit: float | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    progress: Progress | None = None,
) -> AuditResult:
    """Run the evidence for these claims, or for all, and for whatever they rest on.

    Every check that can refute one of them is run. With `only="proofs"`, just the proofs are.
    `export` names a folder, in which each of their proof obligations is written as SMT-LIB.
    With `lean`, the second proof of the snake theorem and Theorem 1 is built too. It needs Lean 4.

    >>> (claim,) = audit("step-3/no-high-value-left", jobs=1).claims
    >>> print(claim.status, claim.severity, claim.repair)
    refuted gap step-3/low-filler
    """
    deadline = deadline_after(time_limit)
    asked = _known_ids(claims)
    if level not in tuple(Level):
        raise InputError(f"`level` must be quick or full, not {quoted(level)}.")
    if only not in (None, "proofs"):
        raise InputError(f"`only` must be proofs, not {quoted(only)}.")
    if only and claims is None:
        asked = claims_with_proofs()
    seed = whole_number(seed, "`seed`", 0, 2**64 - 1)
    jobs = None if jobs is None else whole_number(jobs, "`jobs`", 1, 1024)
    ledger_of_files = ledger()
    ledger_of_files.writes("checkpoint", checkpoint)
    if export is not None:
        _export(Path(export), bearing_on(asked, CLAIMS), ledger_of_files)
    runner = Runner(jobs=jobs, scheduler=scheduler, checkpoint=checkpoint, progress=progress)
    audited = run_audit(
        asked, Level(level), seed, runner, deadline, only_proofs=bool(only), with_lean=lean
    )
    judged = audited.judged
    failing = {id for id in judged if _has_failed(id, judged[id])}
    shown = asked | failing
    result = AuditResult(
        status.verdict(judged, CLAIMS),
        "",
        str(level),
        seed,
        tuple(_report(id, judged) for id in CLAIMS if id in shown),
        {name: by for _, outcome in audited.ran for name, by in outcome.obligations.items()},
        solver_versions(),
        {axiom.name: axiom.sentence for axiom in AXIOMS},
        beneath=tuple(_report(id, judged) for id in CLAIMS if id in judged and id not in shown),
        code_faults=status.code_faults(judged),
        unfinished=audited.unfinished(),
        only=only,
        is_named=claims is not None,
    )
    return replace(result, scope=conclusion(result, is_late=deadline.expired()))


def _known_ids(claims: str | Iterable[str] | None) -> set[str]:
    if claims is None:
        return set(CLAIMS)
    ids = [claims] if isinstance(claims, str) or not isinstance(claims, Iterable) else list(claims)
    if not ids:
        raise InputError("The list of claims is empty; leave it out to audit them all.")
    for id in ids:
        if not isinstance(id, str) or id not in CLAIMS:
            near = difflib.get_close_matches(str(id)[:100].lower(), CLAIMS, 1, 0.7)
            hint = f"did you mean {near[0]}?" if near else "`ordinal-mms audit --list` lists them."
            raise InputError(f"There is no claim {quoted(id)}; {hint}")
    return set(ids)


def _export(folder: Path, claims: set[str], ledger_of_files: Ledger) -> None:
    files = dict(smt_lib_files(claims))
    if not files:
        raise InputError("`export`: none of these claims rests on a proof obligation.")
    for name in files:
        ledger_of_files.writes("export", folder / name)
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", error)
        raise InputError(f"`export`: cannot make the folder {folder}: {cause}.") from None
    for name, text in files.items():
        write_atomically(folder / name, text)


def _has_failed(id: str, judgement: Judgement) -> bool:
    """Did a check fail on this claim or on its own code, with no listed erratum to explain it?"""
    return CLAIMS[id].repair is None and any(each.refutes for each in judgement.evidence)


def _report(id: str, judged: Mapping[str, Judgement]) -> ClaimReport:
    """The report on one claim. A related claim that was not judged has its recorded status."""
    claim = CLAIMS[id]
    judgement = judged[id]
    mentioned = list(filter(None, (*claim.depends_on, claim.repair, claim.within)))
    related = {o: judged[o].status if o in judged else recorded(o).status for o in mentioned}
    unchecked = tuple(other for other in related if other not in judged)
    return ClaimReport(
        id,
        claim.place,
        claim.statement,
        tuple(f"ordinal_mms.{name}" for name in claim.code),
        judgement.status,
        judgement.scope,
        judgement.evidence,
        claim.depends_on,
        claim.source,
        claim.repair,
        claim.within,
        related,
        unchecked,
        judgement.code.status,
        judgement.code.cause,
    )
