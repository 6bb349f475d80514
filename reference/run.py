"""One run of an algorithm: its chooser, its trace and its assertions."""

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from ordinal_mms.reference.choosers import Chooser, DefaultChooser, ScriptedChooser
from ordinal_mms.reference.trace import Event
from ordinal_mms.spec.relation import Relation


@dataclass(frozen=True)
class Replay:
    """A call that repeats a run, choices included."""

    function: Callable[..., object]
    arguments: dict[str, Any]
    choices: tuple[int, ...]

    def __call__(self) -> object:
        return self.function(**self.arguments, run=Run(ScriptedChooser(self.choices)))

    def __str__(self) -> str:
        arguments = ", ".join(f"{name}={given!r}" for name, given in self.arguments.items())
        run = f"run=Run(ScriptedChooser({list(self.choices)}))"
        return f"{self.function.__module__}.{self.function.__name__}({arguments}, {run})"


class ClaimViolation(Exception):
    """A statement of the paper failed during a run, so either this code or the paper is wrong.

    `claim` is its id, `relation` has both sides of its inequality, and `replay` is a call that
    repeats the failure. No known input raises it. Please report one that does.

    >>> from ordinal_mms import allocate
    >>> try:
    ...     print(allocate([[3, 2, 1], [1, 2, 3]]).verdict)
    ... except ClaimViolation as failed:
    ...     print(failed.claim, failed.replay)
    holds
    """

    def __init__(self, claim: str, relation: Relation | None, about: object = None) -> None:
        super().__init__(claim, relation, about)
        self.claim = claim
        self.relation = relation
        self.about = about
        self.replay: Replay | None = None

    def __str__(self) -> str:
        text = f"claim {self.claim} failed"
        if self.relation is not None:
            text += f": it needs {self.relation}"
        if self.about is not None:
            text += f" at {self.about}"
        return text if self.replay is None else f"{text}\nreplay: {self.replay}"


@dataclass
class Run:
    """One run of an algorithm.

    `chooser` settles its open choices, `trace` has what happened, and `checked` counts how often
    each claim was asserted.
    """

    chooser: Chooser = field(default_factory=DefaultChooser)
    trace: list[Event] = field(default_factory=list)
    checked: Counter[str] = field(default_factory=Counter)

    def record(self, event: Event) -> None:
        """Add an event to the trace."""
        self.trace.append(event)

    def require(self, claim: str, condition: Relation | bool, about: object = None) -> None:
        """Assert a claim of the catalogue. Unlike `assert`, this survives `python -O`."""
        self.checked[claim] += 1
        if isinstance(condition, Relation):
            if not condition.holds():
                raise ClaimViolation(claim, condition, about)
        elif not condition:
            raise ClaimViolation(claim, None, about)

    @contextmanager
    def replayable(self, function: Callable[..., object], **arguments: object) -> Iterator[None]:
        """Attach this call to a violation. The outermost call wins: it has the user's input."""
        start = len(self.chooser.made)
        try:
            yield
        except ClaimViolation as violation:
            violation.replay = Replay(function, arguments, tuple(self.chooser.made[start:]))
            raise
