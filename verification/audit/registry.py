"""All the checks of a level. New evidence is a function that lists checks, and a line here."""

from collections.abc import Collection

from ordinal_mms.spec.claims import CLAIMS
from ordinal_mms.verification.audit.agreement import checks as agreement
from ordinal_mms.verification.audit.bounded import checks as bounded
from ordinal_mms.verification.audit.contracts import checks as contracts
from ordinal_mms.verification.audit.errata import checks as witnesses
from ordinal_mms.verification.audit.evidence import Check, Level
from ordinal_mms.verification.audit.examples import checks as examples
from ordinal_mms.verification.audit.examples import definitions
from ordinal_mms.verification.audit.measurements import checks as measurements
from ordinal_mms.verification.audit.real_runs import checks as runs
from ordinal_mms.verification.audit.samples import (
    beyond_the_paper,
    bin_covering,
    hypothesis_checks,
    matching,
)
from ordinal_mms.verification.audit.selection import selected
from ordinal_mms.verification.audit.theorems import checks as proofs


def checks(
    level: Level,
    seed: int = 0,
    claims: Collection[str] | None = None,
) -> list[Check]:
    """Every check that is evidence for one of `claims`, or that can refute one. By default, all."""
    found = [
        *witnesses.checks(),
        *proofs.checks(claims),
        *runs.checks(level, seed),
        *bounded.checks(level),
        *contracts.checks(),
        *hypothesis_checks.checks(level, seed),
        *definitions.checks(level),
        *examples.checks(level, seed),
        *bin_covering.checks(level, seed),
        *beyond_the_paper.checks(level, seed),
        *matching.checks(level, seed),
        *agreement.checks(level, seed),
        *measurements.checks(level),
    ]
    return selected(found, CLAIMS if claims is None else claims, CLAIMS)
