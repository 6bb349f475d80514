"""Rewrite the parts of the manual that come from the catalogue: python docs/generate.py

It runs the quick audit. In each page, all that follows the marker line is replaced. It also
records the statuses that `audit --list` shows.
"""

import inspect
import pkgutil
import re
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from ordinal_mms import AuditResult, audit
from ordinal_mms.api.audit.findings import ClaimReport
from ordinal_mms.api.audit.witnesses import LABELS
from ordinal_mms.api.audit.words import status_text, witness_text
from ordinal_mms.spec.errata import WITNESSES
from ordinal_mms.spec.errata.rulings import RULINGS, Severity
from ordinal_mms.verification.audit import recorded
from ordinal_mms.verification.proofs.catalogue import theorems
from ordinal_mms.verification.proofs.kernel import printing
from ordinal_mms.verification.proofs.kernel.definitions import Definition

MARKER = "<!-- The rest of this page is written by generate.py. -->\n"
_SIGNS = {"<=": "≤", ">=": "≥", "==": "="}
_INTRODUCTIONS = {
    Severity.GAP: "the fault is in the reasoning, and the proof needs a new argument.",
    Severity.SLIP: "the fault is an edge case, a rounding or a misprint. The argument stands.",
    Severity.READING: "the intended meaning is clear and true. Only the letter is false.",
}
_FATES = {True: "still stands", False: "falls", None: "is undecided"}


def paper_map(result: AuditResult) -> Iterator[str]:
    yield result.notation
    yield ""
    yield "| Claim | Place | Statement | Status | Evidence | Code |"
    yield "|---|---|---|---|---|---|"
    for claim in result.claims:
        kinds = ", ".join(dict.fromkeys(evidence.kind.value for evidence in claim.evidence))
        status = status_text(claim)
        if claim.repair is not None:
            status = f"[{status}](errata.md#{_anchor(claim.id)})"
        cells = (f"`{claim.id}`", claim.place, _plain(claim.statement), status)
        code = ", ".join(map(_link, claim.code))
        yield f"| {' | '.join(cells)} | {kinds or claim.source} | {code} |"


def errata(result: AuditResult) -> Iterator[str]:
    claims = {claim.id: claim for claim in result.claims}
    for severity, count in result.severities.items():
        yield f"## {severity.capitalize()}s\n"
        yield f"In each of these {count} statements, {_INTRODUCTIONS[severity]}\n"
        for claim in result.refuted:
            if claim.severity is severity and claim.repair is not None:
                yield from _erratum(claim, claims[claim.repair])


def _erratum(claim: ClaimReport, repair: ClaimReport) -> Iterator[str]:
    witness = WITNESSES[claim.id]()
    ruling = RULINGS[claim.id]
    left, sign, right = witness.asserted
    yield f"### `{claim.id}`\n"
    yield f"**The paper says** ({claim.place}): {_plain(claim.statement)}\n"
    yield "| Witness | |\n|---|---|"
    for name, entry in witness.data.items():
        yield f"| {_plain(LABELS.get(name, name))} | {_plain(witness_text(entry))} |"
    if witness.premises:
        yield f"| The audit confirms that | {_plain('; '.join(witness.premises))} |"
    yield f"| It compares | {_plain(witness.about)} |"
    yield f"| The statement needs | {left} {_SIGNS.get(sign, sign)} {right}, which is false |\n"
    yield f"**What goes wrong.** {_plain(ruling.story)}\n"
    yield f"**Why it is a {ruling.severity}.** {_plain(ruling.weight)}\n"
    yield f"**What is true.** {_plain(repair.statement)} That is `{repair.id}`, which is"
    above = "" if claim.within == repair.id else f" `{claim.within}` {_FATES[claim.survives]}."
    yield f"{repair.status}.{above}\n"


def statements(_: AuditResult) -> Iterator[str]:
    """Theorems 1 and 2 as they are proved, and then every definition that they use."""
    main = {"Theorem 1": "theorem_1", "Theorem 2, as far as existence": "theorem_2_exists"}
    yield "```text"
    for title, name in main.items():
        yield f"{title}. {printing.statement_text(theorems()[name])}\n"
    yield from map(_defined, used := _used_by(main.values()))
    yield "```\n"
    yield "In full, Theorem 2 speaks of every run of Algorithm 3, and needs more definitions.\n"
    more = [each for each in _used_by(["theorem_2"]) if each not in used]
    yield f"```text\nTheorem 2. {printing.statement_text(theorems()['theorem_2'])}\n"
    yield from (*printing.records_text(more), *map(_defined, more), "```")


def _defined(defined: Definition) -> str:
    return f"# {' '.join(defined.sentence.split())}\n{printing.definition_text(defined)}"


def _used_by(names: Iterable[str]) -> list[Definition]:
    return printing.definitions_in(theorems()[name].formula for name in names)


def _plain(text: str) -> str:
    return re.sub(r"[|*_\[\]]", r"\\\g<0>", text)


def _anchor(id: str) -> str:
    return id.replace("/", "")


def _link(name: str) -> str:
    module = inspect.getmodule(pkgutil.resolve_name(name))
    if module is None:
        raise LookupError(f"{name} is in no module")
    file = module.__name__.removeprefix("ordinal_mms.").replace(".", "/")
    return f"[`{name.rpartition('.')[2]}`](../{file}.py)"


PAGES: dict[str, Callable[[AuditResult], Iterator[str]]] = {
    "paper-map.md": paper_map,
    "errata.md": errata,
    "proofs.md": statements,
}


def regenerated(result: AuditResult) -> Iterator[tuple[Path, str]]:
    for name, lines in PAGES.items():
        page = Path(__file__).with_name(name)
        by_hand = page.read_text(encoding="utf-8").partition(MARKER)[0]
        yield page, by_hand + MARKER + "\n" + "\n".join(lines(result)).rstrip() + "\n"
    records = {c.id: recorded.Record(c.status, c.single_instance) for c in result.claims}
    yield recorded.FILE, recorded.as_text(records)


if __name__ == "__main__":
    audited = audit()
    # A slow measurement leaves the verdict alone, but its status must not be recorded.
    if audited.verdict != "holds" or any(claim.status == "undecided" for claim in audited.claims):
        raise SystemExit(f"Nothing was written, since the audit does not hold: {audited.scope}")
    for page, text in regenerated(audited):
        page.write_text(text, encoding="utf-8")
