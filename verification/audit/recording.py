"""Record a run of the reference, so that the evidence can judge it afterwards.

A record only tells what happened. Each kind of evidence reads it with an oracle of its own.
"""

from collections import defaultdict, deque
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from random import Random
from typing import Any, TypeVar

from ordinal_mms.reference.choosers import Chooser, Option, RandomChooser
from ordinal_mms.reference.run import Run
from ordinal_mms.reference.trace import Event
from ordinal_mms.spec.relation import Relation

Kind = TypeVar("Kind", bound=Event)


@dataclass(frozen=True)
class Choice:
    """An option that the chooser took, and how many events the trace held at that moment."""

    option: Any
    moment: int


class RecordedRun(Run):
    """A run that also keeps its choices, by topic, and the relations that it asserted, by claim."""

    def __init__(self, chooser: Chooser) -> None:
        super().__init__(_RecordingChooser(chooser, self))
        self.choices: defaultdict[str, deque[Choice]] = defaultdict(deque)
        self.asserted: defaultdict[str, list[Relation]] = defaultdict(list)

    def require(self, claim: str, condition: Relation | bool, about: object = None) -> None:
        super().require(claim, condition, about)
        if isinstance(condition, Relation):
            self.asserted[claim].append(condition)

    def events(self, kind: type[Kind]) -> list[Kind]:
        """The events of one kind, in order."""
        return [event for event in self.trace if isinstance(event, kind)]


def random_run(random: Random) -> RecordedRun:
    """A recorded run whose open choices are random."""
    return RecordedRun(RandomChooser(random.getrandbits(32)))


class _RecordingChooser(Chooser):
    """Chooses as another chooser does, and notes each choice in the run."""

    def __init__(self, inner: Chooser, run: RecordedRun) -> None:
        self.made = inner.made
        self._inner = inner
        self._run = run

    def index(self, topic: str, count: int) -> int:
        return self._inner.index(topic, count)

    def pick(self, topic: str, options: Sequence[Option]) -> Option:
        return self._noted(topic, self._inner.pick(topic, options))

    def take(self, topic: str, options: deque[Option]) -> Option:
        return self._noted(topic, self._inner.take(topic, options))

    def order(self, topic: str, options: Iterable[Option]) -> list[Option]:
        return [self._noted(topic, option) for option in self._inner.order(topic, options)]

    def _noted(self, topic: str, option: Option) -> Option:
        self._run.choices[topic].append(Choice(option, len(self._run.trace)))
        return option
