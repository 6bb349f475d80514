"""What a check is, and what it may answer."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import Literal

from ordinal_mms.verification.audit.watchdog import Stuck, bounded
from ordinal_mms.verification.runner.deadline import Deadline, OutOfTime

# Whose reasoning a proof follows. A general fact, such as one about sums, is nobody's.
Argument = Literal["paper", "ours", ""]


class Level(StrEnum):
    """How large the sizes of an audit are."""

    QUICK = "quick"
    FULL = "full"


class EvidenceKind(StrEnum):
    """How a check knows. The kind caps the status that it can earn a claim."""

    PROOF = "proof"  # The whole statement, for all sizes.
    EXACT = "exact"  # The whole of a statement about single instances, by exact computation.
    BOUNDED = "bounded"  # All real values, or all graphs, up to a size.
    CONTRACT = "contract"  # CrossHair, on a function that the claim rests on.
    TEST = "test"  # Samples.
    AGREEMENT = "agreement"  # Our code for it agrees with a second reading. That earns nothing.
    MEASUREMENT = "measurement"  # Growth of a running time.
    WITNESS = "witness"  # An erratum's counterexample. It is expected to fail the claim.


class EvidenceResult(StrEnum):
    """How a check ended."""

    PASSED = "passed"
    FAILED = "failed"
    UNDECIDED = "undecided"
    CONFIRMED = "confirmed"  # In reports only: an erratum's witness does refute it.


@dataclass(frozen=True)
class CheckOutcome:
    """What one check found. Build it with `passed`, `failed`, `code_fault` or `undecided`.

    `reached` names the claims that the check really exercised; None means all that it names.
    `counts` (paths, cases, times in each step) are added up over the parts of one check. A proof
    lists its `obligations`, each with the solvers that discharged it, and the `axioms` it used.

    A failure is laid on the claim that it `refutes`. If `code_at_fault`, it shows only that our
    code for that claim is wrong. An undecided check may be a measurement that came out `too_slow`,
    or may have been `stuck_in` a function of the reference.
    """

    result: EvidenceResult
    detail: str = ""
    counts: Mapping[str, int] = field(default_factory=dict)
    reached: frozenset[str] | None = None
    refutes: str | None = None
    witness: Mapping[str, object] | None = None
    obligations: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    axioms: tuple[str, ...] = ()
    code_at_fault: bool = False
    too_slow: bool = False
    stuck_in: str = ""


def passed(
    detail: str = "",
    *,
    counts: Mapping[str, int] | None = None,
    reached: frozenset[str] | None = None,
) -> CheckOutcome:
    return CheckOutcome(EvidenceResult.PASSED, detail, dict(counts or {}), reached)


def failed(claim: str, detail: str, witness: Mapping[str, object]) -> CheckOutcome:
    """`claim` is false at `witness`, which holds only JSON data, with values as strings."""
    return CheckOutcome(EvidenceResult.FAILED, detail, refutes=claim, witness=witness)


def code_fault(claim: str, detail: str, witness: Mapping[str, object]) -> CheckOutcome:
    """Our code for `claim` is wrong at `witness`. That says nothing against the claim itself."""
    return replace(failed(claim, detail, witness), code_at_fault=True)


def undecided(detail: str) -> CheckOutcome:
    return CheckOutcome(EvidenceResult.UNDECIDED, detail)


@dataclass(frozen=True)
class Check:
    """One piece of evidence. It pickles, and runs alone in any process.

    The checks that share an `id` and name a claim are the parts of one piece of evidence for it.
    That passes if all its parts do, and if each name in `must_count` has a positive count in some
    part. `scope` says what the whole covers, as a phrase such as "n = 2, m ≤ 7". `cost` is a guess
    in CPU seconds, so that long work can start first, and endless work can be stopped.

    A check that proves something has that closed statement in `formal`, and in words in `sentence`.
    Its name is its `part`, or else its `id`, and `rests_on` names the theorems that it cites
    directly. It `states` some of its `claims`, and is only a lemma in the proofs of the others.

    A second reading of a formula of `spec/` names that `formula`. The registry fills in `touches`:
    the claims that the check can find wrong, or whose code it runs, whether it names them or not.
    """

    id: str
    claims: tuple[str, ...]
    kind: EvidenceKind
    scope: str
    run: Callable[[Deadline], CheckOutcome]
    part: str = ""
    must_count: tuple[str, ...] = ()
    cost: float = 0.1
    formal: str = ""
    sentence: str = ""
    argument: Argument = ""
    rests_on: tuple[str, ...] = ()
    states: tuple[str, ...] = ()
    formula: str = ""
    touches: frozenset[str] = frozenset()


def run_check(check: Check, deadline: Deadline) -> CheckOutcome:
    """Run one check here. Running out of time, never ending or crashing decides nothing."""
    try:
        deadline.check()
        return bounded(lambda: check.run(deadline), check.cost, deadline)
    except Stuck as stuck:
        return replace(undecided(str(stuck)), stuck_in=stuck.function)
    except OutOfTime:
        return undecided("time ran out")
    except Exception as error:
        return undecided(f"the check crashed: {type(error).__name__}: {error}")
