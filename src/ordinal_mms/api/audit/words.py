"""Phrases about claims, which the terminal, the page and the manual share."""

from ordinal_mms.api.audit.findings import ClaimReport, Findings, Tallied
from ordinal_mms.spec.errata import rulings
from ordinal_mms.spec.errata.rulings import RULINGS
from ordinal_mms.verification.audit.code_status import CodeStatus
from ordinal_mms.verification.audit.evidence import EvidenceResult
from ordinal_mms.verification.audit.gathering import Evidence
from ordinal_mms.verification.audit.selection import is_about_code
from ordinal_mms.verification.audit.status import Status
from ordinal_mms.view.words import counted

MEANINGS = {
    Status.PROVED: "for all sizes from the axioms, or on single instances by exact computation",
    Status.BOUNDED: "for all real values, up to the sizes of its bounded runs",
    Status.TESTED: "on samples, which prove nothing",
    Status.CITED: "taken from the literature, or resting on something that is",
    Status.REFUTED: "false as written",
    Status.UNDECIDED: "the evidence is missing or unfinished",
}
_CODE_MEANINGS = {
    CodeStatus.UNCHECKED: "not run in this audit",
    CodeStatus.PASSED: "passed every check that was run",
    CodeStatus.UNDECIDED: "undecided",
    CodeStatus.FAILED: "FAILED",
}


def code_text(claim: ClaimReport) -> str:
    """What is known of our code for the claim. An erratum has no code of its own."""
    if claim.repair is not None:
        return ""
    meaning = _CODE_MEANINGS[claim.code_status]
    return f"{meaning}: {claim.code_cause}" if claim.code_cause else meaning


def code_alarm(claim: ClaimReport) -> str:
    """Words to put after a status, so that a true claim does not hide wrong code."""
    if claim.code_status is CodeStatus.FAILED and claim.status is not Status.REFUTED:
        return "; our code for it fails"
    return ""


def status_text(claim: Tallied) -> str:
    if claim.single_instance:
        return f"{claim.status} (single instance)"
    return f"{claim.status} ({claim.severity})" if claim.severity else claim.status


def severity_text(claim: ClaimReport) -> str:
    if claim.severity is None:
        return ""
    if is_about_code(claim.id):
        return f"{claim.severity}: our code is at fault. This says nothing against the paper."
    if claim.id not in RULINGS:
        return f"{claim.severity}: no listed erratum repairs it. The code or the paper is wrong."
    return f"{claim.severity}: {rulings.MEANINGS[claim.severity]}. {RULINGS[claim.id].weight}"


def related_text(claim: ClaimReport, id: str) -> str:
    """The status of a claim that this one mentions."""
    status = claim.related[id]
    return f"{status}, as recorded for this release" if id in claim.recorded else str(status)


def meaning(status: Status, result: Findings) -> str:
    if status is Status.REFUTED and result.refuted:
        counts = [(n, each) for each, n in result.severities.items() if n]
        kinds = (f"{counted(n, each)} ({rulings.MEANINGS[each]})" for n, each in counts)
        return f"{MEANINGS[status]}: {', '.join(kinds)}"
    if status is not Status.PROVED or not result.single_instances:
        return MEANINGS[status]
    general = result.counts[status] - result.single_instances
    return (
        f"{general} for all sizes from the axioms, and {result.single_instances} "
        "on single instances by exact computation"
    )


def argument_text(claim: ClaimReport) -> str:
    """Whose reasoning the proof follows, with our part in a proof of the paper's kept apart."""
    if claim.argument is None:
        return ""
    if claim.single_instance:
        whose = "the paper's" if claim.argument == "paper" else "our own"
        return f"exact computation, on {whose} instances"
    if claim.argument == "ours":
        return "ours, not the paper's"
    ours = ", ".join(each.name for each in claim.lemmas if each.argument == "ours")
    return f"the paper's, with these lemmas of ours: {ours}" if ours else "the paper's"


def fate(claim: ClaimReport) -> str:
    fate = {True: "survives", False: "falls", None: "is undecided"}[claim.survives]
    return f"{claim.within} {fate}"


def found_text(evidence: Evidence) -> str:
    if evidence.result is not EvidenceResult.PASSED:
        return evidence.detail
    counts = ", ".join(f"{name}: {count:,}" for name, count in evidence.counts.items())
    return "; ".join(filter(None, (counts, evidence.detail)))


def witness_text(entry: object) -> str:
    """Values side by side, and bundles in braces."""
    if not isinstance(entry, list):
        return str(entry)
    return " ".join(
        "{" + ", ".join(map(witness_text, part)) + "}" if isinstance(part, list) else str(part)
        for part in entry
    )


def trusted_text(result: Findings) -> str:
    """What the machine proofs rest on. Empty if no obligation was discharged."""
    if not result.obligations:
        return ""
    return (
        "The proofs trust a solver, the kernel in verification/proofs/kernel with its axioms and "
        "its printer, and that each formal statement says what its claim says. "
        "docs/trust.md has the whole list, and what the checks of the code trust."
    )


def solvers_text(result: Findings) -> str:
    """Empty if no obligation was discharged."""
    if not result.obligations:
        return ""
    total = len(result.obligations)
    alone = [name for name, solvers in result.obligations.items() if "cvc5" not in solvers]
    text = f"z3 {result.solvers['z3']} discharged {counted(total, 'obligation')}. "
    if "cvc5" not in result.solvers:
        text += "Install the cvc5 extra to have a second solver check them."
    elif alone:
        text += f"cvc5 {result.solvers['cvc5']} confirmed all but {', '.join(alone)}."
    else:
        text += f"cvc5 {result.solvers['cvc5']} confirmed them all."
    return text
