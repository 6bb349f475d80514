"""A ration of work. Steps are counted, not timed, so a finished run is the same on any machine."""

import math
from collections.abc import Iterator
from contextlib import contextmanager

from ordinal_mms.verification.runner.deadline import Deadline

# About a millisecond: often enough for any deadline, and seldom enough to cost nothing.
_STEPS_BETWEEN_LOOKS_AT_THE_CLOCK = 1000


class Exhausted(Exception):
    """A method used up its steps. That proves nothing; another one takes a turn."""


class TooLarge(Exhausted):
    """A method would need too much memory, however many steps it got."""


class Crowded(TooLarge):
    """Too many bundles might serve a target. A higher target has fewer."""


class Effort:
    """A count of the steps spent, against a limit. A step is about a microsecond of work."""

    def __init__(self, deadline: Deadline, steps: float = math.inf) -> None:
        self.deadline = deadline
        self.steps = steps
        self.spent = 0
        self._next_look: float = 0

    def spend(self, steps: int) -> None:
        """Count these steps. Raises `OutOfTime` at the deadline, and `Exhausted` past the limit."""
        self.spent += steps
        if self.spent >= self._next_look:
            self.deadline.check()
            if self.spent > self.steps:
                raise Exhausted
            self._next_look = self.spent + _STEPS_BETWEEN_LOOKS_AT_THE_CLOCK

    @property
    def left(self) -> float:
        return max(0, self.steps - self.spent)

    @contextmanager
    def turn(self, steps: float) -> Iterator["Effort"]:
        """A ration of at most so many of these steps. If it runs out, only the block ends.

        >>> effort = Effort(Deadline(), 5000)
        >>> with effort.turn(1000) as ration:
        ...     ration.spend(1500)
        >>> effort.left
        3500
        """
        if not self.left:
            raise Exhausted
        ration = Effort(self.deadline, min(steps, self.left))
        try:
            yield ration
        except Exhausted:
            pass
        finally:
            self.spent += ration.spent
