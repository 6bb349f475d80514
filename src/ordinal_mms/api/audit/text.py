"""An audit in a terminal: an overview in tables, or each claim in full."""

from collections import Counter
from collections.abc import Iterator, Mapping

from ordinal_mms.api.audit import words
from ordinal_mms.api.audit.findings import ClaimReport, Findings
from ordinal_mms.spec.claims import CLAIMS
from ordinal_mms.spec.errata.rulings import RULINGS, Severity
from ordinal_mms.verification.audit.evidence import EvidenceKind
from ordinal_mms.verification.audit.status import Status
from ordinal_mms.view.blocks import (
    Blank,
    Block,
    Conclusion,
    Field,
    Fields,
    Heading,
    Listing,
    Table,
    labelled,
)
from ordinal_mms.view.words import counted


def told_audit(found: Findings, in_full: bool) -> Iterator[Block]:
    """All that an audit prints. In full, the refuted claims come first."""
    if in_full:
        standing = [claim for claim in found.claims if claim.severity is None]
        for claim in [*found.refuted, *standing]:
            yield from _in_full(claim, found.axioms)
        yield _prose(labelled("Notation", found.notation))
    else:
        yield from _overview(found)
    yield _prose(labelled("Solvers", words.solvers_text(found)))
    yield Conclusion()


def _prose(*fields: Field) -> Fields:
    return Fields(fields, prose=True)


def _overview(found: Findings) -> Iterator[Block]:
    """A whole audit in tables: errata, claims, bounded runs and counts."""
    runs = {
        evidence.id: evidence
        for claim in found.claims
        for evidence in claim.evidence
        if evidence.kind is EvidenceKind.BOUNDED
    }
    numbers = {id: str(number) for number, id in enumerate(runs, 1)}
    yield from _errata(found)
    others = [claim for claim in found.claims if not _is_erratum(claim)]
    rows = [(claim.id, claim.status, _scope_in_brief(claim, numbers)) for claim in others]
    yield Table.of_rows(("Claim", "Status", "Scope"), rows)
    yield Blank()
    covered = [
        (numbers[id], f"{_subject(id)}: {run.scope}", words.found_text(run))
        for id, run in runs.items()
    ]
    yield Table.of_rows(("Run", "Bounded run", "Covered"), covered, ("Run",))
    yield Blank()
    counts = [(each, str(n), words.meaning(each, found)) for each, n in found.counts.items()]
    yield Table.of_rows(("Status", "Claims", "Meaning"), counts, ("Claims",))
    yield Blank()
    for claim in others:
        if claim.status is Status.REFUTED:
            yield from _in_full(claim, found.axioms)
    yield _prose(labelled("Axioms", *found.axioms.values()))


def _is_erratum(claim: ClaimReport) -> bool:
    return claim.status is Status.REFUTED and claim.repair is not None


def _errata(found: Findings) -> Iterator[Block]:
    """The gaps in full sentences, and then a row for every erratum."""
    errata = [claim for claim in found.refuted if _is_erratum(claim)]
    gaps = [claim for claim in errata if claim.severity is Severity.GAP]
    if gaps:
        yield Heading(f"The paper's proofs have {counted(len(gaps), 'gap')}. These are false:")
        yield _prose(*(labelled(gap.place, f"{gap.statement} ({gap.id})") for gap in gaps))
        yield Blank()
    if errata:
        rows = [
            (claim.id, claim.status, str(claim.severity), f"{claim.repair}; {words.fate(claim)}")
            for claim in errata
        ]
        yield Table.of_rows(("Erratum", "Status", "Severity", "Repair"), rows)
        yield Blank()


def _subject(run: str) -> str:
    """The middle of an id such as bounded/lemma-3/every-choice."""
    return run.partition("/")[2].rpartition("/")[0]


def _scope_in_brief(claim: ClaimReport, numbers: Mapping[str, str]) -> str:
    """A claim's scope, short enough for a row. Bounded runs go by their `numbers`."""
    runs = [numbers[evidence.id] for evidence in claim.evidence if evidence.id in numbers]
    if claim.status is Status.BOUNDED and runs:
        weaker = [id for id in claim.depends_on if claim.related[id] is Status.BOUNDED]
        rests = f"; rests on {counted(len(weaker), 'bounded claim')}" if weaker else ""
        noun = "run" if len(runs) == 1 else "runs"
        return f"{noun} {', '.join(runs)}{rests}"
    kinds = Counter(e.kind for e in claim.evidence if e.kind is not EvidenceKind.AGREEMENT)
    if claim.status is Status.TESTED and kinds.total() > 1:
        return " and ".join(counted(count, kind) for kind, count in kinds.items())
    return claim.scope


def _in_full(claim: ClaimReport, axioms: Mapping[str, str]) -> Iterator[Block]:
    yield Heading(f"{claim.id}: {claim.status}")
    yield _prose(*_fields(claim, axioms))
    yield Blank()
    if claim.evidence:
        rows = [(e.kind, e.result, e.scope, words.found_text(e)) for e in claim.evidence]
        yield Table.of_rows(("Evidence", "Result", "Scope", "Found"), rows)
        yield Blank()


def _fields(claim: ClaimReport, axioms: Mapping[str, str]) -> Iterator[Field]:
    """All that is known of a claim, but for its evidence."""

    def with_status(id: str) -> str:
        return f"{id} ({words.related_text(claim, id)})"

    yield labelled("Place", claim.place)
    yield labelled("Statement", claim.statement)
    yield labelled("Severity", words.severity_text(claim))
    if _is_erratum(claim):
        yield labelled("Why", RULINGS[claim.id].story)
    yield labelled("Scope", claim.scope)
    for theorem in claim.stated_by:
        if theorem.sentence:
            yield labelled("Theorem", f"{theorem.name}: {theorem.sentence}")
        yield Field("Formal", [Listing(theorem.formal.splitlines(), is_formula=True)])
        yield labelled("Cites", ", ".join(theorem.rests_on))
    yield labelled("Argument", words.argument_text(claim))
    witness = (claim.witness or {}).items()
    yield labelled("Witness", *(f"{key}: {words.witness_text(entry)}" for key, entry in witness))
    if claim.repair is not None and claim.within is not None:
        above = words.related_text(claim, claim.within)
        yield labelled("Repair", f"{with_status(claim.repair)}: {CLAIMS[claim.repair].statement}")
        yield labelled("Above it", f"{words.fate(claim)} ({above})")
    yield labelled("Code", *claim.code)
    yield labelled("Depends on", ", ".join(map(with_status, claim.depends_on)))
    used = dict.fromkeys(axioms[name] for evidence in claim.evidence for name in evidence.axioms)
    yield labelled("Axioms", *used)
