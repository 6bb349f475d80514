"""Run one function of the reference on many inputs, and report the first that it gets wrong."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from random import Random
from typing import Any

from ordinal_mms.reference.choosers import DefaultChooser, RandomChooser
from ordinal_mms.reference.run import ClaimViolation, Run
from ordinal_mms.verification.audit.counterexamples import as_witness
from ordinal_mms.verification.audit.evidence import (
    CheckOutcome,
    code_fault,
    failed,
    passed,
    undecided,
)
from ordinal_mms.verification.audit.recording import RecordedRun
from ordinal_mms.verification.runner.deadline import Deadline, OutOfTime

Case = Mapping[str, Any]
# Characters of a value that a message quotes. The witness has the whole input.
_LONGEST_QUOTE = 200


class Disagreement(Exception):
    """The code's result is not what the definitions require."""


def same(about: str, found: object, expected: object) -> None:
    """Raise `Disagreement` unless the code found what the second reading expects."""
    if found != expected:
        found, expected = (str(each)[:_LONGEST_QUOTE] for each in (found, expected))
        raise Disagreement(f"{about}: the code has {found}, where {expected} is right")


def confirm(about: str, holds: bool) -> None:
    """Raise `Disagreement` unless this holds."""
    if not holds:
        raise Disagreement(f"it is false that {about}")


def refused(call: Callable[[], object]) -> ClaimViolation:
    """A call with a false premise, which an assertion must stop."""
    try:
        call()
    except ClaimViolation as violation:
        return violation
    raise Disagreement("an assertion let a false statement pass")


def asserted_often(run: Run, claim: str, times: int) -> None:
    """The run must have asserted the claim so many times, since other evidence relies on that."""
    same(f"how often {claim} was asserted", min(run.checked[claim], times), times)


def next_choice(run: RecordedRun, topic: str, allowed: Iterable[int]) -> int:
    """Use up the run's next choice on this topic, which must be one that the paper allows."""
    confirm(f"the run chose a {topic} where one is needed", bool(run.choices[topic]))
    chosen: int = run.choices[topic].popleft().option
    confirm(f"the {topic} that the run chose is allowed", chosen in allowed)
    return chosen


@dataclass(frozen=True)
class InputFamily:
    """Inputs for a second reading. `draw` yields keyword arguments, and `scope` says which."""

    scope: str
    draw: Callable[[Random], Iterator[Case]]


@dataclass(frozen=True)
class SecondReading:
    """An independent judge of the code for one claim.

    `hold(run, **case)` raises `Disagreement` if the code is wrong on that case.
    """

    claim: str
    hold: Callable[..., None]
    inputs: InputFamily
    formula: str = ""  # The name of the formula of spec/ that it reads, if it reads one.


def examine(reading: SecondReading, seeds: Sequence[int], deadline: Deadline) -> CheckOutcome:
    """Hold the code against a reading, with the default chooser on about half of the cases."""
    count = 0
    for random in map(Random, seeds):
        for case in reading.inputs.draw(random):
            deadline.check()
            count += 1
            chooser = RandomChooser(count) if random.getrandbits(1) else DefaultChooser()
            trouble = _trouble(reading, case, RecordedRun(chooser))
            if trouble is not None:
                return trouble
    return passed(counts={"cases": count})


def _trouble(reading: SecondReading, case: Case, run: RecordedRun) -> CheckOutcome | None:
    """The outcome of one case, or None if the code is right on it."""
    try:
        reading.hold(run, **case)
        confirm("no event can be changed", all(isinstance(e, Hashable) for e in run.trace))
    except Disagreement as disagreement:
        return code_fault(reading.claim, str(disagreement), _witness(case, run))
    except ClaimViolation as violation:
        return failed(violation.claim, str(violation).partition("\n")[0], _witness(case, run))
    except OutOfTime:
        raise
    except Exception as error:
        where = str(_witness(case, run))[:_LONGEST_QUOTE]
        return undecided(f"the check crashed with {error!r} on {where}")
    return None


def _witness(case: Case, run: RecordedRun) -> dict[str, object]:
    """The arguments as Python has them, so goods count from 0."""
    return as_witness(case) | {"choices": run.chooser.made}
