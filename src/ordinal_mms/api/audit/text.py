"""An audit in a terminal: an overview in tables, or each claim in brief or in full."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from ordinal_mms.api.audit import words
from ordinal_mms.api.audit.findings import ClaimReport, Findings
from ordinal_mms.spec.claims import CLAIMS
from ordinal_mms.spec.errata.rulings import RULINGS, Severity
from ordinal_mms.verification.audit.evidence import EvidenceKind
from ordinal_mms.verification.audit.status import Status
from ordinal_mms.view.blocks import (
    Blank,
    Block,
    Detail,
    Field,
    Fields,
    Heading,
    Preformatted,
    Table,
    VerdictLine,
    labelled,
)
from ordinal_mms.view.words import counted

# How much a terminal shows of a list of checks, and of a formula or a value of a witness.
_MOST_CHECKS = 4
_MOST_CHARACTERS = 400


def told_audit(found: Findings, detail: Detail) -> Iterator[Block]:
    """All that an audit prints. When claims are told one by one, the refuted ones come first."""
    standing = [claim for claim in found.claims if claim.severity is None]
    if detail is Detail.EXPLAINED:
        for claim in [*found.refuted, *standing]:
            yield from _in_full(claim, found.axioms)
        yield _prose(labelled("Notation", found.notation))
    elif found.is_named:
        for claim in [*found.refuted, *standing]:
            yield from _in_brief(claim)
    else:
        yield from _overview(found)
    yield from _code_faults(found)
    unfinished = [f"{id}: {cause}" for id, cause in found.unfinished.items()]
    yield _prose(
        labelled("Unfinished", *_first_few(unfinished)),
        labelled("Solvers", words.solvers_text(found)),
        labelled("Trusted", words.trusted_text(found)),
    )
    yield VerdictLine()


def _code_faults(found: Findings) -> Iterator[Block]:
    """The checks that found our code wrong, and the shortest of their witnesses."""
    if found.code_faults:
        faults = [f"{each.check}, on {each.claim}: {each.detail}" for each in found.code_faults]
        yield Heading("Our code is at fault", is_alarming=True)
        yield _prose(
            labelled("Found by", *_first_few(faults)),
            labelled("Witness", *map(_shortened, _witness_lines(found.code_faults[0].witness))),
        )
        yield Blank()


def _first_few(lines: Sequence[str]) -> list[str]:
    shown = [_shortened(line) for line in lines[:_MOST_CHECKS]]
    if len(lines) > len(shown):
        shown.append(f"The JSON has {len(lines) - len(shown)} more.")
    return shown


def _shortened(text: str) -> str:
    return text if len(text) <= _MOST_CHARACTERS else f"{text[:_MOST_CHARACTERS]} …"


def _witness_lines(witness: Mapping[str, object] | None) -> list[str]:
    return [f"{key}: {words.witness_text(entry)}" for key, entry in (witness or {}).items()]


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
    rows = [
        (claim.id, claim.status, _scope_in_brief(claim, numbers) + words.code_alarm(claim))
        for claim in others
    ]
    yield Table.of_rows(("Claim", "Status", "Scope"), rows)
    yield Blank()
    covered = [
        (numbers[id], f"{_subject(id)}: {run.scope}", words.found_text(run))
        for id, run in runs.items()
    ]
    if covered:
        yield Table.of_rows(("Run", "Bounded run", "Covered"), covered, ("Run",))
        yield Blank()
    counts = [(each, str(n), words.meaning(each, found)) for each, n in found.counts.items()]
    yield Table.of_rows(("Status", "Claims", "Meaning"), counts, ("Claims",))
    yield Blank()
    for claim in others:
        if claim.status is Status.REFUTED:
            yield from _in_brief(claim)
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


def _in_brief(claim: ClaimReport) -> Iterator[Block]:
    """A claim's statement, status and scope, on part of a screen."""
    formal = [theorem.formal.partition("\n where ")[0] for theorem in claim.stated_by]
    is_short = 0 < sum(map(len, formal)) <= _MOST_CHARACTERS
    results = Counter(evidence.result for evidence in claim.evidence)
    times = [e.detail for e in claim.evidence if e.kind is EvidenceKind.MEASUREMENT]
    kinds = ", ".join(dict.fromkeys(evidence.kind for evidence in claim.evidence))
    tally = ", ".join(f"{count} {result}" for result, count in results.items())
    yield Heading(f"{claim.id}: {claim.status}{words.code_alarm(claim)}")
    yield _prose(
        *_statement(claim),
        Field("Formal", [Preformatted("\n".join(formal).splitlines(), True)] if is_short else []),
        labelled("Argument", _shortened(words.argument_text(claim))),
        labelled("Measured", *times),
        labelled("Witness", *map(_shortened, _witness_lines(claim.witness))),
        *_surroundings(claim),
        labelled("Evidence", f"{tally} ({kinds}). `explain()` has the details." if kinds else ""),
    )
    yield Blank()


def _in_full(claim: ClaimReport, axioms: Mapping[str, str]) -> Iterator[Block]:
    """A claim with its whole formal statement, and a row for each piece of evidence."""
    used = dict.fromkeys(axioms[name] for evidence in claim.evidence for name in evidence.axioms)
    yield Heading(f"{claim.id}: {claim.status}{words.code_alarm(claim)}")
    yield _prose(
        *_statement(claim),
        *_proof(claim),
        labelled("Witness", *_witness_lines(claim.witness)),
        *_surroundings(claim),
        labelled("Axioms", *used),
    )
    yield Blank()
    if claim.evidence:
        rows = [(e.kind, e.result, e.scope, words.found_text(e)) for e in claim.evidence]
        yield Table.of_rows(("Evidence", "Result", "Scope", "Found"), rows)
        yield Blank()


def _statement(claim: ClaimReport) -> Iterator[Field]:
    yield labelled("Place", claim.place)
    yield labelled("Statement", claim.statement)
    yield labelled("Severity", words.severity_text(claim))
    if _is_erratum(claim):
        yield labelled("Why", RULINGS[claim.id].story)
    yield labelled("Scope", claim.scope)


def _proof(claim: ClaimReport) -> Iterator[Field]:
    for theorem in claim.stated_by:
        if theorem.sentence:
            yield labelled("Theorem", f"{theorem.name}: {theorem.sentence}")
        yield Field("Formal", [Preformatted(theorem.formal.splitlines(), is_formula=True)])
        yield labelled("Cites", ", ".join(theorem.rests_on))
    yield labelled("Argument", words.argument_text(claim))


def _surroundings(claim: ClaimReport) -> Iterator[Field]:
    """A claim's repair, its code and what it rests on."""

    def with_status(id: str) -> str:
        return f"{id} ({words.related_text(claim, id)})"

    if claim.repair is not None and claim.within is not None:
        above = words.related_text(claim, claim.within)
        yield labelled("Repair", f"{with_status(claim.repair)}: {CLAIMS[claim.repair].statement}")
        yield labelled("Above it", f"{words.fate(claim)} ({above})")
    yield labelled("Functions", *claim.code)
    yield labelled("Code", _shortened(words.code_text(claim)))
    yield labelled("Depends on", ", ".join(map(with_status, claim.depends_on)))
