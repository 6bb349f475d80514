"""The page of `audit`."""

import re
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

from ordinal_mms.api.audit_results import AuditResult, ClaimReport
from ordinal_mms.output import audit as auditing
from ordinal_mms.output.pages.rendering import render
from ordinal_mms.spec.claims import CLAIMS
from ordinal_mms.spec.errata import rulings
from ordinal_mms.verification.audit.status import Status


@dataclass(frozen=True)
class Branch:
    """A claim and what it rests on. `repeated` means that its branches are drawn further up."""

    id: str
    status: Status
    branches: list["Branch"]
    repeated: bool


def audit_page(result: AuditResult) -> str:
    shown = {claim.id: claim for claim in result.claims}
    used_by = defaultdict(list)
    for claim in result.claims:
        for other in claim.depends_on:
            used_by[other].append(claim)
    theorems = [claim for claim in result.claims if re.fullmatch(r"theorem-\d", claim.id)]
    drawn: set[str] = set()
    roots = [claim for claim in theorems or result.claims if claim.depends_on]
    return render(
        "audit.html",
        result=result,
        shown=shown,
        used_by=used_by,
        trees=[_branch(claim.id, claim.status, shown, drawn) for claim in roots],
        catalogue=CLAIMS,
        rulings=rulings,
        words=auditing,
    )


def _branch(id: str, status: Status, shown: Mapping[str, ClaimReport], drawn: set[str]) -> Branch:
    if id not in shown or not shown[id].depends_on:
        return Branch(id, status, [], repeated=False)
    if id in drawn:
        return Branch(id, status, [], repeated=True)
    drawn.add(id)
    claim = shown[id]
    branches = [_branch(other, claim.related[other], shown, drawn) for other in claim.depends_on]
    return Branch(id, status, branches, repeated=False)
