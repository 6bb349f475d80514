"""One audit: choose the checks, run them, and judge the claims."""

from collections.abc import Collection
from dataclasses import dataclass

from ordinal_mms.spec.claims import CLAIMS
from ordinal_mms.verification.audit import lean, registry
from ordinal_mms.verification.audit.evidence import Check, CheckOutcome, EvidenceResult, Level
from ordinal_mms.verification.audit.running import run_checks
from ordinal_mms.verification.audit.selection import bearing_on, is_about_code
from ordinal_mms.verification.audit.status import Judgement, Status, judge
from ordinal_mms.verification.audit.theorems import checks as proofs
from ordinal_mms.verification.proofs.catalogue import theorems
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.runner.run import Runner


@dataclass(frozen=True)
class Audited:
    """Each check with its outcome, and the judgement on each claim that they bear on."""

    ran: list[tuple[Check, CheckOutcome]]
    judged: dict[str, Judgement]

    def unfinished(self) -> dict[str, str]:
        """Why each check that gave no answer gave none. Any that never ended comes first."""
        causes: dict[str, str] = {}
        for check, outcome in sorted(self.ran, key=lambda pair: not pair[1].stuck_in):
            if outcome.result is EvidenceResult.UNDECIDED and not outcome.too_slow:
                causes.setdefault(check.id, outcome.detail)
        # A check can also pass in every part, and yet miss a step that it had to reach.
        for judgement in self.judged.values():
            for evidence in judgement.evidence:
                if evidence.is_unfinished:
                    causes.setdefault(evidence.id, evidence.detail)
        return causes


def claims_with_proofs() -> set[str]:
    """The claims that some theorem states, and those about the text of the code."""
    stated = {id for theorem in theorems().values() for id in theorem.notes["proves"]}
    return stated.union(filter(is_about_code, CLAIMS))


def run_audit(
    asked: Collection[str],
    level: Level,
    seed: int,
    runner: Runner,
    deadline: Deadline,
    *,
    only_proofs: bool = False,
    with_lean: bool = False,
) -> Audited:
    """Audit these claims and all that bears on them."""
    needed = bearing_on(asked, CLAIMS)
    if only_proofs:
        checks = proofs.checks(needed)
        needed = {id for check in checks for id in check.states}.union(asked)
    else:
        checks = registry.checks(level, seed, needed)
    if with_lean:
        checks += lean.checks(needed)
    settings = {"level": str(level), "seed": seed}
    ran = run_checks(checks, settings, runner, deadline)
    # A run may fail on a claim that nobody asked about. Its proof tells if the code is to blame.
    blamed = set(CLAIMS).intersection(outcome.refutes for _, outcome in ran) - needed
    if blamed:
        ran += run_checks(proofs.checks(blamed), settings, runner, deadline)
    judged = judge(needed, CLAIMS, ran)
    if only_proofs:
        unproved = Judgement(Status.UNDECIDED, "it has no machine proof", (), is_settled=False)
        judged |= {id: unproved for id in asked if not judged[id].evidence}
    return Audited(ran, judged)
