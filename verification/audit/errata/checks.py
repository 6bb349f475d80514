"""Each erratum's witness, checked afresh."""

from functools import partial

from ordinal_mms.spec.errata import WITNESSES
from ordinal_mms.verification.audit.evidence import (
    Check,
    CheckOutcome,
    EvidenceKind,
    failed,
    undecided,
)
from ordinal_mms.verification.runner.deadline import Deadline


def checks() -> list[Check]:
    scope = "one counterexample, checked with no solver"
    return [
        Check(f"witness/{id}", (id,), EvidenceKind.WITNESS, scope, partial(recheck, id), cost=0.01)
        for id in WITNESSES
    ]


def recheck(id: str, deadline: Deadline) -> CheckOutcome:
    witness = WITNESSES[id]()
    if witness.refutes():
        return failed(id, f"{witness.about}: {witness.asserted} is false", witness.data)
    unmet = [premise for premise, met in witness.premises.items() if not met]
    cause = f"it misses a premise ({unmet[0]})" if unmet else f"{witness.asserted} is true"
    return undecided(f"the witness refutes nothing: {cause}")
