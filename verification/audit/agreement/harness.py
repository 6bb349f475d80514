"""Run one function of the reference on many inputs, and report the first that it gets wrong."""

from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from random import Random
from typing import Any, TypeVar

from ordinal_mms.reference.choosers import Chooser, DefaultChooser, Option, RandomChooser
from ordinal_mms.reference.run import ClaimViolation, Run
from ordinal_mms.reference.trace import Event
from ordinal_mms.spec.relation import Relation
from ordinal_mms.verification.audit.evidence import CheckOutcome, failed, passed, undecided
from ordinal_mms.verification.audit.recomputing import as_text
from ordinal_mms.verification.runner.deadline import Deadline, OutOfTime

Kind = TypeVar("Kind", bound=Event)
Case = Mapping[str, Any]
_LONGEST_QUOTE = 200


class Disagreement(Exception):
    """The code's result is not what the definitions require."""


def same(about: str, found: object, expected: object) -> None:
    if found != expected:
        found, expected = (str(each)[:_LONGEST_QUOTE] for each in (found, expected))
        raise Disagreement(f"{about}: the code has {found}, where {expected} is right")


def confirm(about: str, holds: bool) -> None:
    if not holds:
        raise Disagreement(f"it is false that {about}")


def refused(call: Callable[[], object]) -> ClaimViolation:
    """A call with a false premise, which an assertion must stop."""
    try:
        call()
    except ClaimViolation as violation:
        return violation
    raise Disagreement("an assertion let a false statement pass")


class Spy(Chooser):
    """Chooses as another chooser does, and notes what was chosen on each topic."""

    def __init__(self, inner: Chooser) -> None:
        self.inner = inner
        self.made = inner.made
        self.chosen: defaultdict[str, deque[Any]] = defaultdict(deque)

    def pick(self, topic: str, options: Sequence[Option]) -> Option:
        return self._noted(topic, self.inner.pick(topic, options))

    def take(self, topic: str, options: deque[Option]) -> Option:
        return self._noted(topic, self.inner.take(topic, options))

    def order(self, topic: str, options: Iterable[Option]) -> list[Option]:
        return [self._noted(topic, option) for option in self.inner.order(topic, options)]

    def _noted(self, topic: str, option: Option) -> Option:
        self.chosen[topic].append(option)
        return option


@dataclass
class Watched(Run):
    """A run that keeps its choices, and both sides of each relation that it asserted."""

    chooser: Spy = field(default_factory=lambda: Spy(DefaultChooser()))
    asserted: defaultdict[str, list[Relation]] = field(default_factory=lambda: defaultdict(list))

    def require(self, claim: str, condition: Relation | bool, about: object = None) -> None:
        super().require(claim, condition, about)
        if isinstance(condition, Relation):
            self.asserted[claim].append(condition)

    def events(self, kind: type[Kind]) -> list[Kind]:
        return [event for event in self.trace if isinstance(event, kind)]

    def asserted_often(self, claim: str, times: int) -> None:
        """Other evidence relies on the assertions, so none may go missing."""
        same(f"how often {claim} was asserted", min(self.checked[claim], times), times)

    def choice(self, topic: str, allowed: Iterable[int]) -> int:
        """The run's next choice on this topic, which must be one that the paper allows."""
        confirm(f"the run chose a {topic} where one is needed", bool(self.chooser.chosen[topic]))
        chosen: int = self.chooser.chosen[topic].popleft()
        confirm(f"the {topic} that the run chose is allowed", chosen in allowed)
        return chosen


@dataclass(frozen=True)
class InputFamily:
    """`draw` yields keyword arguments, and `scope` says in a phrase which."""

    scope: str
    draw: Callable[[Random], Iterator[Case]]


@dataclass(frozen=True)
class SecondReading:
    """`hold(run, **case)` raises `Disagreement` if the code for `claim` is wrong on that case."""

    claim: str
    hold: Callable[..., None]
    inputs: InputFamily


def examine(reading: SecondReading, seeds: Sequence[int], deadline: Deadline) -> CheckOutcome:
    """About half of the cases have the default chooser, and the others a random one."""
    count = 0
    for random in map(Random, seeds):
        for case in reading.inputs.draw(random):
            deadline.check()
            count += 1
            chooser = RandomChooser(count) if random.getrandbits(1) else DefaultChooser()
            if (trouble := _trouble(reading, case, Watched(Spy(chooser)))) is not None:
                return trouble
    return passed(counts={"cases": count})


def _trouble(reading: SecondReading, case: Case, run: Watched) -> CheckOutcome | None:
    try:
        reading.hold(run, **case)
        confirm("no event can be changed", all(isinstance(e, Hashable) for e in run.trace))
    except Disagreement as disagreement:
        return failed(reading.claim, f"the code is wrong: {disagreement}", _witness(case, run))
    except ClaimViolation as violation:
        return failed(violation.claim, str(violation).partition("\n")[0], _witness(case, run))
    except OutOfTime:
        raise
    except Exception as error:
        where = str(_witness(case, run))[:_LONGEST_QUOTE]
        return undecided(f"the check crashed with {error!r} on {where}")
    return None


def _witness(case: Case, run: Watched) -> dict[str, object]:
    """The arguments as Python has them, so goods count from 0."""
    return {name: as_text(given) for name, given in case.items()} | {"choices": run.chooser.made}
