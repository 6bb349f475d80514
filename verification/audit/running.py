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
from ordinal_mms.verification.audit.reach import reach
from ordinal_mms.verification.proofs.solving import solver_versions
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.runner.digest import code_digest
from ordinal_mms.verification.runner.pieces import Piece, PieceOutcome, PieceStatus
from ordinal_mms.verification.runner.run import Runner

_ENDINGS = {
    PieceStatus.TIMED_OUT: "time ran out",
    PieceStatus.CRASHED: "the check crashed",
    PieceStatus.LOST: "its process was lost",
}


def run_checks(
    checks: Sequence[Check], settings: Mapping[str, Any], where: Runner, deadline: Deadline
) -> list[tuple[Check, CheckOutcome]]:
    """Each check with its outcome. A checkpoint keeps what passed, for this code and solvers.

    Once a function of the reference has failed to end, the other checks that call it are left out.
    Each of them would wait just as long.
    """
    stamp = _code_digest() if where.checkpoint else ""
    # Long work goes first so that the cores finish together, unless time may run out.
    in_order = sorted(checks, key=lambda check: check.cost, reverse=deadline.end == math.inf)
    waiting = {_key(check, stamp): check for check in in_order}
    if len(waiting) != len(checks):
        raise ValueError("two checks have the same id and part")
    outcomes: dict[str, CheckOutcome] = {}
    while waiting:
        endings = where.run(
            {"command": "audit", **settings},
            [Piece(key, partial(_run_as_json, check)) for key, check in waiting.items()],
            deadline,
            stop=lambda data: bool(data["stuck_in"]),
            keep=lambda data: data["result"] == "passed",
        )
        for ending in endings:
            if ending.status is not PieceStatus.SKIPPED:
                outcomes[ending.key] = _outcome(ending)
                del waiting[ending.key]
        stuck_in = {outcome.stuck_in for outcome in outcomes.values()}
        for key, check in list(waiting.items()):
            endless = stuck_in & reach(check.run).names
            if endless:
                outcomes[key] = undecided(f"it was not run, since it calls {min(endless)}")
                del waiting[key]
    return [(check, outcomes[_key(check, stamp)]) for check in checks]


def _key(check: Check, stamp: str) -> str:
    """The name of a check in a checkpoint."""
    return " ".join(filter(None, (check.id, check.part, stamp)))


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
        data["code_at_fault"],
        data["too_slow"],
        data["stuck_in"],
    )


def _code_digest() -> str:
    return hashlib.sha256(f"{code_digest()} {solver_versions()}".encode()).hexdigest()[:16]
