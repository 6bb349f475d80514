"""Rewrite the parts of the manual that come from the catalogue: python docs/generate.py

It runs the quick audit. In each page, all that follows the marker line is replaced.
"""

import inspect
import pkgutil
import re
from collections.abc import Callable, Iterator
from pathlib import Path

from ordinal_mms import AuditResult, audit
from ordinal_mms.api.audit import ClaimReport
from ordinal_mms.output.audit import fate, witness_text
from ordinal_mms.spec.errata import WITNESSES

MARKER = "<!-- The rest of this page is written by generate.py. -->\n"
_SIGNS = {"<=": "≤", ">=": "≥", "==": "="}


def paper_map(result: AuditResult) -> Iterator[str]:
    yield result.notation
    yield ""
    yield "| Claim | Place | Statement | Status | Evidence | Code |"
    yield "|---|---|---|---|---|---|"
    for claim in result.claims:
        kinds = ", ".join(dict.fromkeys(evidence.kind.value for evidence in claim.evidence))
        status = f"[refuted](errata.md#{_anchor(claim.id)})" if claim.repair else claim.status
        cells = (f"`{claim.id}`", claim.place, _plain(claim.statement), status)
        code = ", ".join(map(_link, claim.code))
        yield f"| {' | '.join(cells)} | {kinds or claim.source} | {code} |"


def errata(result: AuditResult) -> Iterator[str]:
    claims = {claim.id: claim for claim in result.claims}
    for claim in result.claims:
        if claim.repair is not None:
            yield from _erratum(claim, claims[claim.repair])


def _erratum(claim: ClaimReport, repair: ClaimReport) -> Iterator[str]:
    witness = WITNESSES[claim.id]()
    data = (f"{'ℓ' if k == 'ell' else k}: {witness_text(v)}" for k, v in witness.data.items())
    left, sign, right = witness.asserted
    yield f"### `{claim.id}`\n\n{claim.place}. *{_plain(claim.statement)}*\n"
    yield f"- **Witness.** {_plain('; '.join(data))}."
    if witness.premises:
        yield f"- **Check that** {_plain('; '.join(witness.premises))}."
    false = f"{left} {_SIGNS.get(sign, sign)} {right}"
    yield f"- **Compare** {_plain(witness.about)}: {false} is false."
    yield f"- **Repair** (`{repair.id}`, {repair.status}). {_plain(repair.statement)}"
    yield f"- **Above it,** {fate(claim)}.\n"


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
}


def regenerated(result: AuditResult) -> Iterator[tuple[Path, str]]:
    for name, lines in PAGES.items():
        page = Path(__file__).with_name(name)
        by_hand = page.read_text(encoding="utf-8").partition(MARKER)[0]
        yield page, by_hand + MARKER + "\n" + "\n".join(lines(result)).rstrip() + "\n"


if __name__ == "__main__":
    for page, text in regenerated(audit()):
        page.write_text(text, encoding="utf-8")
