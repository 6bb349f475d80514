"""What `audit` returns: its findings, with their JSON and their view."""

from dataclasses import asdict, dataclass
from typing import Any

from ordinal_mms.api.audit import page, text
from ordinal_mms.api.audit.findings import Findings
from ordinal_mms.api.shown import Shown
from ordinal_mms.spec.schemas import format_tag
from ordinal_mms.verification.audit.gathering import FormalStatement
from ordinal_mms.view.blocks import Column, Detail, Table, View


@dataclass(frozen=True)
class AuditResult(Findings, Shown):
    """What `audit` returns. `claims` has those asked for, and any other that failed on the way.

    They are in the paper's order, and `beneath` has the other claims that they rest on.
    `obligations` has the solvers that discharged each proof obligation, and `solvers` has their
    versions. `axioms` is all that the proofs assume. `code_faults` are the inputs on which our
    code is wrong, and `unfinished` says of each check that gave no answer why it gave none.

    >>> from ordinal_mms import audit
    >>> result = audit("appendix-a/one-agent", jobs=1)
    >>> result.refuted[0].witness
    {'n': 1, 'ell': 2}
    """

    def to_json(self) -> dict[str, Any]:
        """The result as JSON data, in the format `audit`."""
        return {
            "format": format_tag("audit", 2),
            "verdict": self.verdict.value,
            "scope": self.scope,
            "level": self.level,
            "seed": self.seed,
            "counts": {each.value: count for each, count in self.counts.items()},
            "severities": {each.value: count for each, count in self.severities.items()},
            "single_instances": self.single_instances,
            "notation": self.notation,
            "axioms": dict(self.axioms),
            "solvers": dict(self.solvers),
            "obligations": {name: list(solvers) for name, solvers in self.obligations.items()},
            "theorems": {name: _statement_json(each) for name, each in self.theorems.items()},
            "only": self.only,
            "code_faults": [asdict(fault) for fault in self.code_faults],
            "unfinished": dict(self.unfinished),
            "claims": [claim.to_json() for claim in self.claims],
        }

    def view(self, detail: Detail = Detail.BRIEF) -> View:
        """Claims that were asked for by name are told one by one, and a whole audit in tables."""
        table = Table(
            [
                Column(None, [claim.id for claim in self.claims], key="id"),
                Column(None, [claim.status for claim in self.claims], key="status"),
                Column(None, [claim.scope for claim in self.claims], key="scope"),
            ]
        )
        if detail is Detail.ILLUSTRATED:
            return page.audit_page(self, table)
        return View("audit", self.verdict, self.scope, list(text.told_audit(self, detail)), table)


def _statement_json(statement: FormalStatement) -> dict[str, Any]:
    return {
        "formal": statement.formal,
        "sentence": statement.sentence,
        "argument": statement.argument,
        "rests_on": list(statement.rests_on),
        "states": list(statement.states),
    }
