"""`audit --list`: the claims with their recorded statuses. It runs no check and loads no solver."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from ordinal_mms.api.audit.findings import tally
from ordinal_mms.api.audit.words import status_text
from ordinal_mms.readers.numbers import quoted
from ordinal_mms.spec.claims import CLAIMS
from ordinal_mms.spec.errata.rulings import RULINGS, Severity
from ordinal_mms.spec.errors import InputError
from ordinal_mms.spec.verdict import Verdict
from ordinal_mms.verification.audit.recorded import recorded
from ordinal_mms.verification.audit.status import Status
from ordinal_mms.view.blocks import (
    Blank,
    Block,
    Sentence,
    Table,
    View,
)


@dataclass(frozen=True)
class Listed:
    """A claim, with the status that was recorded for it."""

    id: str
    statement: str
    status: Status
    severity: Severity | None
    single_instance: bool


def catalogue(statuses: Sequence[str] = (), severities: Sequence[str] = ()) -> list[Listed]:
    """The errata from the gravest down, and then the other claims in the paper's order.

    A filter that is not empty keeps the claims that have any of its words.

    >>> [claim.id for claim in catalogue(severities=["gap"])]
    ['step-2/remainder-order', 'step-2/waste-by-remainders', 'step-3/no-high-value-left']
    """
    with_status = _words("`status`", statuses, Status)
    with_severity = _words("`severity`", severities, Severity)
    return [
        claim
        for claim in map(_listed, dict.fromkeys([*RULINGS, *CLAIMS]))
        if (not with_status or claim.status in with_status)
        and (not with_severity or claim.severity in with_severity)
    ]


def catalogue_view(claims: Sequence[Listed]) -> View:
    """The list as a table. It judges nothing, so it shows no verdict."""
    rows = [(claim.id, status_text(claim), claim.statement) for claim in claims]
    table = Table.of_rows(("Claim", "Status", "Statement"), rows)
    scope = "These statuses were recorded for this release. To check them, run `ordinal-mms audit`."
    blocks: list[Block] = [table, Blank()] if claims else []
    blocks += [Sentence(f"{tally(claims) or 'No claim matches'}."), Sentence(scope)]
    return View("audit", Verdict.HOLDS, scope, blocks, table)


def _listed(id: str) -> Listed:
    record = recorded(id)
    severity = RULINGS[id].severity if id in RULINGS else None
    return Listed(id, CLAIMS[id].statement, record.status, severity, record.single_instance)


def _words(option: str, given: Sequence[str], known: Iterable[str]) -> set[str]:
    words = {w.strip().lower() for text in given for w in text.split(",")}
    known = list(known)
    unknown = sorted(words - set(known))
    if unknown:
        raise InputError(f"{option} must be one of {', '.join(known)}, not {quoted(unknown[0])}.")
    return words
