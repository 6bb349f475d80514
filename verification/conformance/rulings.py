"""How one case came out, and the evidence if it failed."""

import math
from dataclasses import dataclass
from enum import StrEnum

from ordinal_mms.spec.types import Allocation, Partition, Value
from ordinal_mms.verification.conformance.cases import Case


class FaultKind(StrEnum):
    """The ways in which an implementation can fail, as the report names them."""

    WRONG_SHARE = "wrong-share"
    INVALID_PARTITION = "invalid-partition"
    INVALID_ALLOCATION = "invalid-allocation"
    GUARANTEE_MISSED = "guarantee-missed"
    CRASH = "crash"
    HANG = "hang"
    MALFORMED_REPLY = "malformed-reply"


class CaseOutcome(StrEnum):
    """How one case came out. Only a case that passed or failed counts as tested."""

    PASSED = "passed"
    FAILED = "failed"
    DECLINED = "declined"
    TIMED_OUT = "timed_out"
    # No allocation meets the guarantee, so no reply can be blamed.
    IMPOSSIBLE = "impossible"
    # Our engine only bounded the share, and the reply is within the bounds.
    UNJUDGED = "unjudged"
    # The reply looks wrong, and we could not finish the proof.
    SUSPECT = "suspect"


@dataclass(frozen=True)
class Fault:
    """A failure on one input, with its evidence.

    Faults with the same `kind` and `cause` are the same fault, for shrinking.

    `partition` attains the share of `agent`, and `allocation` meets the guarantee. If the fault is
    that the share is less than `too_high`, a second engine must agree before it is reported. A
    `slight` fault is no larger than the rounding of floats. A `specific` cause is one cause on
    whatever input it shows.
    """

    case: Case
    kind: FaultKind
    cause: str
    expected: str
    got: str
    why: str
    reply: Partition | None = None
    agent: int | None = None
    partition: Partition | None = None
    allocation: Allocation | None = None
    too_high: Value | None = None
    engines: tuple[str, ...] = ()
    output: str = ""
    slight: bool = False
    specific: bool = False


@dataclass(frozen=True)
class CaseRuling:
    """The outcome of one case, with its fault or the reason why it is set apart.

    A pass is `telling` if some share was positive. `slack` is how far it was from failing.

    A case that timed out was given `waited` seconds. If the silence was on its `twin`, that is set.
    """

    outcome: CaseOutcome
    fault: Fault | None = None
    telling: bool = False
    slack: float = math.inf
    reason: str = ""
    waited: float = 0.0
    twin: Case | None = None
