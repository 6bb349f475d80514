"""The page of `audit`."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from ordinal_mms.api.audit_results import AuditResult, ClaimReport
from ordinal_mms.output import audit as auditing
from ordinal_mms.output.pages import witnesses
from ordinal_mms.output.pages.rendering import render
from ordinal_mms.spec.claims import CLAIMS
from ordinal_mms.spec.errata import rulings
from ordinal_mms.verification.audit.evidence import EvidenceResult
from ordinal_mms.verification.audit.status import Status


@dataclass(frozen=True)
class Branch:
    """A claim and what it rests on. `repeated` means that its branches are drawn further up."""

    id: str
    status: Status
    branches: list["Branch"]
    repeated: bool


@dataclass(frozen=True)
class Argument:
    """A main claim as a tree, and the claims in it that no earlier argument has set out."""

    title: str
    tree: Branch
    steps: list[ClaimReport]


def audit_page(result: AuditResult) -> str:
    claims = (*result.claims, *result.beneath)
    shown = {claim.id: claim for claim in claims}
    used_by = defaultdict(list)
    repairs = defaultdict(list)
    for claim in claims:
        for other in claim.depends_on:
            used_by[other].append(claim)
    for id, ruling in rulings.RULINGS.items():
        repairs[CLAIMS[id].repair].append((CLAIMS[id], ruling.severity))
    theorems = {each.name: each for claim in claims for each in claim.statements}
    return render(
        "audit.html",
        result=result,
        shown=shown,
        used_by=used_by,
        repairs=repairs,
        arguments=list(_arguments(result, shown)),
        theorems=theorems,
        # A theorem that states a claim is shown with that claim, and the others in a list.
        homes={each.name: claim.id for claim in claims for each in claim.stated_by},
        unfinished={
            e.id: e
            for claim in claims
            for e in claim.evidence
            if e.result is EvidenceResult.UNDECIDED
        },
        catalogue=CLAIMS,
        rulings=rulings,
        witnesses=witnesses,
        words=auditing,
    )


def _arguments(result: AuditResult, shown: Mapping[str, ClaimReport]) -> Iterator[Argument]:
    """One for each theorem, or if none was audited, for each claim that rests on others."""
    theorems = [claim for claim in result.claims if re.fullmatch(r"theorem-\d", claim.id)]
    listed: set[str] = set()
    for root in theorems or result.claims:
        if root.depends_on and root.id not in listed:
            tree = _branch(root.id, root.status, shown, set())
            steps = [id for id in dict.fromkeys(_ids(tree)) if id in shown and id not in listed]
            listed.update(steps)
            numbered = re.fullmatch(r"[a-z]+-\d", root.id)
            title = root.id.replace("-", " ").capitalize() if numbered else root.id
            yield Argument(title, tree, [shown[id] for id in steps])


def _branch(id: str, status: Status, shown: Mapping[str, ClaimReport], drawn: set[str]) -> Branch:
    if id not in shown or not shown[id].depends_on:
        return Branch(id, status, [], repeated=False)
    if id in drawn:
        return Branch(id, status, [], repeated=True)
    drawn.add(id)
    claim = shown[id]
    branches = [_branch(other, claim.related[other], shown, drawn) for other in claim.depends_on]
    return Branch(id, status, branches, repeated=False)


def _ids(branch: Branch) -> Iterator[str]:
    yield branch.id
    for each in branch.branches:
        yield from _ids(each)
