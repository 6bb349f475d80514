"""The sentences that close an audit, and say how far its verdict reaches."""

from collections import Counter
from collections.abc import Iterator

from ordinal_mms.api.audit.findings import ClaimReport, Findings, tally
from ordinal_mms.spec.claims import CLAIMS
from ordinal_mms.spec.errata.rulings import RULINGS, Severity
from ordinal_mms.spec.verdict import Verdict
from ordinal_mms.verification.audit.status import Status
from ordinal_mms.view.words import counted


def conclusion(found: Findings, is_late: bool) -> str:
    """The scope of the verdict. `is_late` says that the time limit has passed."""
    sentences = [f"{tally(found.claims)}."]
    if found.verdict is Verdict.VIOLATED:
        sentences += _on_failures(found)
    elif found.verdict is Verdict.UNDECIDED:
        sentences += _on_unfinished(found, is_late)
    else:
        sentences += _on_errata(found.claims)
        sentences += _on_gaps_not_shown(found.claims)
        sentences += _on_slow_runs(found)
        sentences.append("Each status holds only within its scope.")
    if found.only:
        sentences.append("Only the proofs were checked, and none of the code was run.")
    return " ".join(sentences)


def _on_failures(found: Findings) -> Iterator[str]:
    faulty = ", ".join(sorted({fault.claim for fault in found.code_faults}))
    refuted = ", ".join(claim.id for claim in found.refuted if claim.repair is None)
    if faulty:
        yield f"Our code is at fault, in {faulty}. That says nothing against the mathematics."
    if refuted:
        yield f"Refuted, and no listed erratum: {refuted}."
    if faulty and refuted:
        yield "Mend the code first, since its fault may be the cause."


def _on_unfinished(found: Findings, is_late: bool) -> Iterator[str]:
    yield "Some evidence is missing or unfinished, so this audit settles less."
    if is_late:
        yield "Time ran out; give a longer `time_limit`, or go on from a `checkpoint`."
    elif found.unfinished:
        yield f"Look first at the check {next(iter(found.unfinished))}."


def _on_slow_runs(found: Findings) -> Iterator[str]:
    claims = found.claims + found.beneath
    slow = ", ".join(claim.id for claim in claims if any(e.too_slow for e in claim.evidence))
    if slow:
        yield f"The time measured for {slow} grew faster than its bound, which changes no verdict."


def _on_gaps_not_shown(reports: tuple[ClaimReport, ...]) -> Iterator[str]:
    """That a theorem is true does not mean that the paper's proof of it is right."""
    shown = {report.id for report in reports}
    gaps = (id for id in RULINGS if RULINGS[id].severity is Severity.GAP and id not in shown)
    counts = Counter(CLAIMS[id].within for id in gaps if CLAIMS[id].within in shown)
    for id, count in counts.items():
        yield (
            f"The paper's own proof of {id} has {counted(count, 'gap')}, with repairs; see "
            "`ordinal-mms audit --list --severity gap`."
        )


def _on_errata(reports: tuple[ClaimReport, ...]) -> Iterator[str]:
    errata = [report for report in reports if report.status is Status.REFUTED]
    repairs = (str(report.repair) for report in errata if report.repair in report.recorded)
    unchecked = " ".join(dict.fromkeys(repairs))
    if unchecked:
        yield "What is refuted is a listed erratum, so the audit agrees with the errata."
        yield f"To check the repair too, run `ordinal-mms audit {unchecked}`."
    elif errata:
        yield "What is refuted is a listed erratum, and its repair stands."
