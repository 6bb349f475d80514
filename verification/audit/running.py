"""Run checks in parallel, and account for each of them."""

import hashlib
import math
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from functools import partial
from typing import Any

from ordinal_mms.verification.audit.evidence import (
    Check,
    CheckOutcome,
    EvidenceResult,
    run_check,
    undecided,
)
from ordinal_mms.verification.proofs.solving import solver_versions
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.runner.digest import code_digest
from ordinal_mms.verification.runner.pieces import Piece, PieceOutcome, PieceStatus
from ordinal_mms.verification.runner.run import Runner

_ENDINGS = {
    PieceStatus.TIMED_OUT: "time ran out",
    PieceStatus.CRASHED: "the check crashed",
    PieceStatus.LOST: "its process was lost",
    PieceStatus.SKIPPED: "it was not run",
}


def run_checks(
    checks: Sequence[Check], settings: Mapping[str, Any], where: Runner, deadline: Deadline
) -> list[tuple[Check, CheckOutcome]]:
    """Each check with its outcome. A checkpoint keeps what passed, for this code and solvers."""
    stamp = _code_digest() if where.checkpoint else ""

    def key(check: Check) -> str:
        return " ".join(filter(None, (check.id, check.part, stamp)))

    # Long work goes first so that the cores finish together, unless time may run out.
    in_order = sorted(checks, key=lambda check: check.cost, reverse=deadline.end == math.inf)
    pieces = [Piece(key(check), partial(_run_as_json, check)) for check in in_order]
    question = {"command": "audit", **settings}
    endings = where.run(question, pieces, deadline, keep=lambda data: data["result"] == "passed")
    by_key = {ending.key: ending for ending in endings}
    return [(check, _outcome(by_key[key(check)])) for check in checks]


def _run_as_json(check: Check, deadline: Deadline) -> dict[str, Any]:
    outcome = run_check(check, deadline)
    reached = None if outcome.reached is None else sorted(outcome.reached)
    return asdict(outcome) | {"reached": reached}


def _outcome(ending: PieceOutcome) -> CheckOutcome:
    """Read a check's outcome back from its piece of work."""
    if ending.status is not PieceStatus.DONE:
        cause = ending.detail.strip().rpartition("\n")[2]
        return undecided(_ENDINGS[ending.status] + (f": {cause}" if cause else ""))
    data = ending.value
    return CheckOutcome(
        EvidenceResult(data["result"]),
        data["detail"],
        data["counts"],
        None if data["reached"] is None else frozenset(data["reached"]),
        data["refutes"],
        data["witness"],
        {name: tuple(solvers) for name, solvers in data["obligations"].items()},
        tuple(data["axioms"]),
    )


def _code_digest() -> str:
    return hashlib.sha256(f"{code_digest()} {solver_versions()}".encode()).hexdigest()[:16]
