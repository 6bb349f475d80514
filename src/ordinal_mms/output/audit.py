"""The result of `audit` in a terminal."""

import shutil
import sys
import textwrap
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from ordinal_mms.api.audit_results import AuditResult, ClaimReport, Tallied, tally
from ordinal_mms.api.catalogue import Listed
from ordinal_mms.output.terminal import counted, say, show_table, show_verdict
from ordinal_mms.spec.claims import CLAIMS
from ordinal_mms.spec.errata import rulings
from ordinal_mms.spec.errata.rulings import RULINGS, Severity
from ordinal_mms.verification.audit.evidence import EvidenceKind, EvidenceResult
from ordinal_mms.verification.audit.status import Evidence, Status

_LABEL_WIDTH = 13
MEANINGS = {
    Status.PROVED: "for all sizes from the axioms, or on single instances by exact computation",
    Status.BOUNDED: "for all real values, up to the sizes of its bounded runs",
    Status.TESTED: "on samples, which prove nothing",
    Status.CITED: "taken from the literature, or resting on something that is",
    Status.REFUTED: "false as written",
    Status.UNDECIDED: "the evidence is missing or unfinished",
}


def show_catalogue(claims: Sequence[Listed]) -> None:
    if claims:
        rows = [(claim.id, status_text(claim), claim.statement) for claim in claims]
        show_table(("Claim", "Status", "Statement"), rows)
        say()
    say(f"{tally(claims) or 'No claim matches'}.")
    say("These statuses were recorded for this release. To check them, run `ordinal-mms audit`.")


def status_text(claim: Tallied) -> str:
    if claim.single_instance:
        return f"{claim.status} (single instance)"
    return f"{claim.status} ({claim.severity})" if claim.severity else claim.status


def severity_text(claim: ClaimReport) -> str:
    if claim.severity is None:
        return ""
    if claim.id not in RULINGS:
        return f"{claim.severity}: no listed erratum repairs it. The code or the paper is wrong."
    return f"{claim.severity}: {rulings.MEANINGS[claim.severity]}. {RULINGS[claim.id].weight}"


def related_text(claim: ClaimReport, id: str) -> str:
    return f"{claim.related[id]}{', as recorded for this release' * (id in claim.recorded)}"


def show_audit(result: AuditResult, *, in_full: bool) -> None:
    if in_full:
        for claim in (*result.refuted, *(c for c in result.claims if c.severity is None)):
            _show_claim(claim, result.axioms)
        _show_field("Notation", [result.notation])
    else:
        _show_overview(result)
    _show_field("Solvers", [solvers_text(result)])
    show_verdict(result.verdict, result.scope)


def _show_overview(result: AuditResult) -> None:
    runs = {e.id: e for c in result.claims for e in c.evidence if e.kind is EvidenceKind.BOUNDED}
    number = {id: i for i, id in enumerate(runs, 1)}
    _show_errata(result)
    rows = [(c.id, c.status, _in_brief(c, number)) for c in result.claims if not _is_erratum(c)]
    show_table(("Claim", "Status", "Scope"), rows)
    say()
    show_table(
        ("Run", "Bounded run", "Covered"),
        [(number[id], f"{_subject(id)}: {e.scope}", found_text(e)) for id, e in runs.items()],
        numeric=("Run",),
    )
    say()
    counts = [(status, n, meaning(status, result)) for status, n in result.counts.items()]
    show_table(("Status", "Claims", "Meaning"), counts, numeric=("Claims",))
    say()
    for claim in result.claims:
        if claim.status is Status.REFUTED and claim.repair is None:
            _show_claim(claim, result.axioms)
    _show_field("Axioms", result.axioms.values())


def _is_erratum(claim: ClaimReport) -> bool:
    return claim.status is Status.REFUTED and claim.repair is not None


def _show_errata(result: AuditResult) -> None:
    """The gaps lead, in full sentences. Every erratum then has a row."""
    errata = [claim for claim in result.refuted if _is_erratum(claim)]
    if gaps := [claim for claim in errata if claim.severity is Severity.GAP]:
        say(f"The paper's proofs have {counted(len(gaps), 'gap')}. These are false:", "bold")
        for claim in gaps:
            _show_field(claim.place, [f"{claim.statement} ({claim.id})"])
        say()
    if errata:
        rows = [(c.id, c.status, c.severity, f"{c.repair}; {fate(c)}") for c in errata]
        show_table(("Erratum", "Status", "Severity", "Repair"), rows)
        say()


def meaning(status: Status, result: AuditResult) -> str:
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


def _subject(run: str) -> str:
    """The middle of an id such as bounded/lemma-3/every-choice."""
    return run.partition("/")[2].rpartition("/")[0]


def _in_brief(claim: ClaimReport, number: Mapping[str, int]) -> str:
    if claim.status is Status.BOUNDED:
        runs = [str(number[e.id]) for e in claim.evidence if e.id in number]
        weaker = [id for id in claim.depends_on if claim.related[id] is Status.BOUNDED]
        rests = f"; rests on {counted(len(weaker), 'bounded claim')}" if weaker else ""
        return f"run{'s' * (len(runs) > 1)} {', '.join(runs)}{rests}" if runs else claim.scope
    kinds = Counter(e.kind for e in claim.evidence if e.kind is not EvidenceKind.AGREEMENT)
    if claim.status is Status.TESTED and kinds.total() > 1:
        return " and ".join(counted(count, kind) for kind, count in kinds.items())
    return claim.scope


def fate(claim: ClaimReport) -> str:
    fate = {True: "survives", False: "falls", None: "is undecided"}[claim.survives]
    return f"{claim.within} {fate}"


def _show_claim(claim: ClaimReport, axioms: Mapping[str, str]) -> None:
    def with_status(id: str) -> str:
        return f"{id} ({related_text(claim, id)})"

    say(f"{claim.id}: {claim.status}", "bold")
    _show_field("Place", [claim.place])
    _show_field("Statement", [claim.statement])
    _show_field("Severity", [severity_text(claim)])
    _show_field("Why", [RULINGS[claim.id].story] if _is_erratum(claim) else [])
    _show_field("Scope", [claim.scope])
    _show_proof(claim)
    _show_field("Witness", (f"{k}: {witness_text(v)}" for k, v in (claim.witness or {}).items()))
    if claim.repair is not None and claim.within is not None:
        _show_field("Repair", [f"{with_status(claim.repair)}: {CLAIMS[claim.repair].statement}"])
        _show_field("Above it", [f"{fate(claim)} ({related_text(claim, claim.within)})"])
    _show_field("Code", claim.code)
    _show_field("Depends on", [", ".join(map(with_status, claim.depends_on))])
    _show_field("Axioms", dict.fromkeys(axioms[a] for e in claim.evidence for a in e.axioms))
    say()
    if claim.evidence:
        rows = [(e.kind, e.result, e.scope, found_text(e)) for e in claim.evidence]
        show_table(("Evidence", "Result", "Scope", "Found"), rows)
        say()


def _show_proof(claim: ClaimReport) -> None:
    for each in claim.stated_by:
        _show_field("Theorem", [f"{each.name}: {each.sentence}"] if each.sentence else [])
        _show_field("Formal", each.formal.splitlines(), hanging=9)
        _show_field("Cites", [", ".join(each.rests_on)])
    _show_field("Argument", [argument_text(claim)])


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


def solvers_text(result: AuditResult) -> str:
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


def _show_field(label: str, paragraphs: Iterable[str], hanging: int = 0) -> None:
    columns = shutil.get_terminal_size().columns if sys.stdout.isatty() else 120
    width = max(20, columns - _LABEL_WIDTH)
    lines = textwrap.TextWrapper(width, subsequent_indent=" " * hanging, break_on_hyphens=False)
    for paragraph in paragraphs:
        for line in lines.wrap(paragraph):
            say(f"{label:<{_LABEL_WIDTH - 1}} {line}")
            label = ""
