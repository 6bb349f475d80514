"""`audit`: the status of each claim of the paper, with the evidence that earns it."""

import difflib
import os
from collections import Counter
from collections.abc import Iterable, Mapping
from pathlib import Path

from ordinal_mms.api.arguments import Progress, deadline_after, whole_number
from ordinal_mms.api.audit.findings import ClaimReport, tally
from ordinal_mms.api.audit.results import AuditResult
from ordinal_mms.api.destinations import Ledger, ledger
from ordinal_mms.readers.numbers import quoted
from ordinal_mms.spec.claims import CLAIMS
from ordinal_mms.spec.errata.rulings import RULINGS, Severity
from ordinal_mms.spec.errors import InputError
from ordinal_mms.spec.verdict import Verdict
from ordinal_mms.verification.audit import registry, status
from ordinal_mms.verification.audit.evidence import Level
from ordinal_mms.verification.audit.recorded import recorded
from ordinal_mms.verification.audit.running import run_checks
from ordinal_mms.verification.audit.status import Judgement, Status
from ordinal_mms.verification.audit.theorems.checks import smt_lib_files
from ordinal_mms.verification.proofs.kernel.rules import AXIOMS
from ordinal_mms.verification.proofs.solving import solver_versions
from ordinal_mms.verification.runner.atomic import write_atomically
from ordinal_mms.verification.runner.run import Runner


def audit(
    claims: str | Iterable[str] | None = None,
    *,
    level: str = "quick",
    export: str | os.PathLike[str] | None = None,
    seed: int = 0,
    time_limit: float | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    progress: Progress | None = None,
) -> AuditResult:
    """Run the evidence for these claims, or for all, and for whatever they rest on.

    `export` names a folder, in which each of their proof obligations is written as SMT-LIB.

    >>> (claim,) = audit("step-3/no-high-value-left", jobs=1).claims
    >>> print(claim.status, claim.severity, claim.repair)
    refuted gap step-3/low-filler
    """
    deadline = deadline_after(time_limit)
    asked = _known_ids(claims)
    if level not in tuple(Level):
        raise InputError(f"`level` must be quick or full, not {quoted(level)}.")
    seed = whole_number(seed, "`seed`", 0, 2**64 - 1)
    jobs = None if jobs is None else whole_number(jobs, "`jobs`", 1, 1024)
    needed = status.with_dependencies(asked, CLAIMS)
    ledger_of_files = ledger()
    ledger_of_files.writes("checkpoint", checkpoint)
    if export is not None:
        _export(Path(export), needed, ledger_of_files)
    settings = {"level": str(level), "seed": seed}
    runner = Runner(jobs=jobs, scheduler=scheduler, checkpoint=checkpoint, progress=progress)
    checks = registry.checks(Level(level), seed, needed, deadline)
    ran = run_checks(checks, settings, runner, deadline)
    judged = status.judge(needed, CLAIMS, ran)
    verdict = status.verdict(judged, CLAIMS)
    shown = asked | {id for id in judged if _is_new_refutation(id, judged[id])}
    reports = tuple(_report(id, judged) for id in CLAIMS if id in shown)
    beneath = needed - shown
    return AuditResult(
        verdict,
        _scope(verdict, reports, judged, deadline.expired()),
        str(level),
        seed,
        reports,
        {name: solvers for _, outcome in ran for name, solvers in outcome.obligations.items()},
        solver_versions(),
        {axiom.name: axiom.sentence for axiom in AXIOMS},
        beneath=tuple(_report(id, judged) for id in CLAIMS if id in beneath),
    )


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


def _is_new_refutation(id: str, judgement: Judgement) -> bool:
    return judgement.status is Status.REFUTED and CLAIMS[id].repair is None


def _report(id: str, judged: Mapping[str, Judgement]) -> ClaimReport:
    claim = CLAIMS[id]
    judgement = judged[id]
    mentioned = list(filter(None, (*claim.depends_on, claim.repair, claim.within)))
    related = {o: judged[o].status if o in judged else Status.UNDECIDED for o in mentioned}
    unchecked = tuple(o for o in related if claim.repair is not None and o not in judged)
    related |= {other: recorded(other).status for other in unchecked}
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
    )


def _scope(
    verdict: Verdict,
    reports: tuple[ClaimReport, ...],
    judged: Mapping[str, Judgement],
    is_late: bool,
) -> str:
    if verdict is Verdict.VIOLATED:
        false = ", ".join(id for id in judged if _is_new_refutation(id, judged[id]))
        return f"{tally(reports)}. Refuted, and no listed erratum: {false}."
    if verdict is Verdict.UNDECIDED:
        unsettled = "Some evidence is missing or unfinished, so this audit settles less."
        late = " Time ran out; give a longer `time_limit`, or go on from a `checkpoint`."
        return f"{tally(reports)}. {unsettled}{late * is_late}"
    notes = _on_errata(reports) + _on_gaps_not_shown(reports)
    return f"{tally(reports)}.{notes} Each status holds only within its scope."


def _on_gaps_not_shown(reports: tuple[ClaimReport, ...]) -> str:
    """That a theorem is true does not mean that the paper's proof of it is right."""
    shown = {report.id for report in reports}
    gaps = (id for id in RULINGS if RULINGS[id].severity is Severity.GAP and id not in shown)
    counts = Counter(CLAIMS[id].within for id in gaps if CLAIMS[id].within in shown)
    return "".join(
        f" The paper's own proof of {id} has {count} gap{'s' * (count > 1)}, with repairs; see "
        "`ordinal-mms audit --list --severity gap`."
        for id, count in counts.items()
    )


def _on_errata(reports: tuple[ClaimReport, ...]) -> str:
    errata = [report for report in reports if report.status is Status.REFUTED]
    if not errata:
        return ""
    repairs = (str(report.repair) for report in errata if report.repair in report.recorded)
    if unchecked := " ".join(dict.fromkeys(repairs)):
        return (
            " What is refuted is a listed erratum, so the audit agrees with the errata. "
            "To check the repair too, run "
            f"`ordinal-mms audit {unchecked}`."
        )
    return " What is refuted is a listed erratum, and its repair stands."
