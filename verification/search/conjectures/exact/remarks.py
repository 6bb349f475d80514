"""What the hooks noticed during one call of a user's function."""

import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from fractions import Fraction
from traceback import walk_stack
from types import CodeType, FrameType
from typing import Any

from ordinal_mms.verification.runner.sending import is_library

LOOSE_SET = "has a set of text or objects, whose order differs between processes; use a list"
# Floats that agree in so many digits may be one number, worked out in two ways.
_TELLING_DIGITS = 12


@dataclass
class RunRemarks:
    """Each remark is a sentence that names a line.

    An `obstacle` bars a proof. A `near_tie` is a question that rounding may have decided, so the
    run neither proves nor refutes anything. `loose_members` were in sets of no fixed order.
    """

    obstacle: str = ""
    near_tie: str = ""
    loose_members: list[object] = field(default_factory=list)
    # Each set that the run has met, by id, with its size when it was last looked at.
    sets: dict[int, tuple[Any, int]] = field(default_factory=dict)
    # The floats that libraries made, with the numbers that stand for them, and the largest so far.
    floats: dict[float, Any] = field(default_factory=dict)
    largest_float: float = 0.0
    # Each float that numpy has held, by its leading digits.
    in_numpy: dict[str, float] = field(default_factory=dict)
    # For each array that the run has met, by id, how to look at it again.
    arrays: dict[int, Callable[[], None]] = field(default_factory=dict)
    # What numbers with too many digits were printed as.
    rounded_texts: set[str] = field(default_factory=set)
    # The caches that outlive the run and that it has not used yet, by id.
    unused_caches: set[int] = field(default_factory=set)
    # It names what the run has changed so far, out of all that outlives it.
    changed: Callable[[], str | None] = lambda: None

    def bar_proof(self, what: str) -> None:
        self.obstacle = self.obstacle or f"{_current_place()} {what}."

    def note_near_tie(
        self, what: str = "compares numbers that may be equal but for rounding"
    ) -> None:
        self.near_tie = self.near_tie or f"{_current_place()} {what}."

    def note_reading(self, text: object) -> None:
        """A number is about to be read from this, if it is text."""
        if isinstance(text, str) and text.strip() in self.rounded_texts:
            self.note_near_tie("reads a number back from text, in which it was rounded")

    def note_in_numpy(self, floats: Iterable[float]) -> None:
        """numpy may compare any two floats that it has held, out of our sight."""
        for x in floats:
            if self.in_numpy.setdefault(f"{x:.{_TELLING_DIGITS}g}", x) != x:
                self.note_near_tie("gives numpy numbers that may be equal but for rounding")

    def note_cache(self, cache: object) -> None:
        """A cache may remember a change that the run will have undone by its end."""
        if id(cache) in self.unused_caches:
            self.unused_caches.remove(id(cache))
            if label := self.changed():
                self.bar_proof(f"uses a cache that would not notice the change to {label}")

    def note_set(self, members: set[Any] | frozenset[Any]) -> None:
        entry = (members, len(members))
        known = self.sets.get(id(members))
        if known is None or known[1] != len(members):
            self.sets[id(members)] = entry
            self._check_order(members)

    def finish(self) -> None:
        """A set or an array may have been changed after the code last named it."""
        for look_again in self.arrays.values():
            look_again()
        for members, _ in self.sets.values():
            self._check_order(members)

    def _check_order(self, members: set[Any] | frozenset[Any]) -> None:
        if not has_fixed_hash(members):
            self.loose_members += members
            self.bar_proof(LOOSE_SET)


_REMARKS: ContextVar[RunRemarks] = ContextVar("remarks")


def remarks() -> RunRemarks:
    """Those of the current run. Outside a run, nobody reads them."""
    return _REMARKS.get(None) or RunRemarks()


def is_in_a_run() -> bool:
    return _REMARKS.get(None) is not None


@contextmanager
def remarking(start: RunRemarks | None = None) -> Iterator[RunRemarks]:
    """The block is one run. `start` is what is known before it."""
    made = start or RunRemarks()
    token = _REMARKS.set(made)
    try:
        yield made
    finally:
        try:
            made.finish()
        finally:
            _REMARKS.reset(token)


def has_fixed_hash(thing: object) -> bool:
    """Is it made of numbers alone? Only they are hashed alike in every process.

    >>> has_fixed_hash({(0, 1), 2}), has_fixed_hash({"ring"})
    (True, False)
    """
    if isinstance(thing, tuple | set | frozenset):
        return all(map(has_fixed_hash, thing))
    return isinstance(thing, int | float | Fraction)


def place_in(code: CodeType, line: int | None) -> str:
    """The words for a line. Code that has no file is known by its function's name."""
    has_file = not code.co_filename.startswith("<")
    return f"Line {line} of {os.path.basename(code.co_filename) if has_file else code.co_name}"


def users_place(frames: Iterable[tuple[FrameType, int]]) -> str | None:
    """The first of these frames that runs the user's own code."""
    for frame, line in frames:
        module = str(frame.f_globals.get("__name__"))
        if module.endswith(".conjectures.function"):
            break  # The frames beyond it are those of whoever began the search.
        if not is_library(module):
            return place_in(frame.f_code, line)
    return None


def _current_place() -> str:
    return users_place(walk_stack(sys._getframe())) or "The code"
