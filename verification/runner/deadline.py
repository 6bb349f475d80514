"""One time limit, shared by all the work of a command."""

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass


class OutOfTime(Exception):
    """The deadline passed. Whoever catches this reports bounds or `undecided`, never `holds`."""


@dataclass(frozen=True)
class Deadline:
    """A moment on the monotonic clock. The default never comes."""

    end: float = math.inf

    @classmethod
    def after(cls, seconds: float | None) -> "Deadline":
        """The deadline so many seconds from now. None means no limit."""
        return cls() if seconds is None else cls(time.monotonic() + seconds)

    def remaining(self) -> float:
        """The seconds that are left."""
        return max(0.0, self.end - time.monotonic())

    def expired(self) -> bool:
        return time.monotonic() >= self.end

    def check(self) -> None:
        """Raise `OutOfTime` if the deadline has passed."""
        if self.expired():
            raise OutOfTime

    def portion(self, parts: float) -> "Deadline":
        """The first of `parts` equal slices of the time that is left."""
        return Deadline.after(self.remaining() / parts)

    def milliseconds(self) -> int:
        """The time left as z3 wants it: 0 would mean no limit, and the number has 32 bits."""
        return max(1, int(min(self.remaining() * 1000, 2**32 - 1)))


_LATEST_END: ContextVar[float] = ContextVar("latest_end", default=math.inf)


@contextmanager
def within(deadline: Deadline) -> Iterator[None]:
    """In this block, and in this thread, `capped` lets no deadline come after this one."""
    token = _LATEST_END.set(capped(deadline).end)
    try:
        yield
    finally:
        _LATEST_END.reset(token)


def capped(deadline: Deadline) -> Deadline:
    """This deadline, or that of the enclosing `within` block if that comes sooner."""
    return Deadline(min(deadline.end, _LATEST_END.get()))
