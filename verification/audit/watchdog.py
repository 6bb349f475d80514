"""Stop a check that does not end, and say in which function of the reference it was.

A loop in `reference/` looks at no deadline. So a second thread watches the stack of the check, and
interrupts it as Ctrl-C would. It counts CPU time, so that a busy machine stops nothing early.
"""

import ctypes
import gc
import sys
import threading
import time
from collections.abc import Callable
from queue import Empty, SimpleQueue
from types import FrameType
from typing import TypeVar

from ordinal_mms.verification.runner.deadline import Deadline

Result = TypeVar("Result")

# The CPU seconds that one call of the reference may take, beyond the guess for its whole check.
# Honest calls take a tenth of this. It is no larger because a loop may be filling the memory.
CALL_SECONDS = 10.0
# The CPU seconds that a whole check may take: so many, and so many times its guess.
CHECK_SECONDS = 120.0
CHECK_FACTOR = 20
# Code that waits for ever uses no CPU time. So this many seconds of waiting count as one of work.
_WAITING_PER_WORK = 30
_SECONDS_BETWEEN_LOOKS = 0.25
_REFERENCE = "ordinal_mms.reference."


class Stuck(Exception):
    """A check was stopped. `function` is that of the reference which did not end, if any."""

    def __init__(self, cause: str, function: str = "") -> None:
        super().__init__(cause)
        self.function = function


class _Interrupt(BaseException):
    """It is no `Exception`, so that neither a check nor its libraries take it for a failure."""


def bounded(work: Callable[[], Result], cost: float, deadline: Deadline) -> Result:
    """The result of `work`, whose CPU seconds are guessed at `cost`. It may raise `Stuck`."""
    watchdog = _Watchdog(cost, deadline)
    watchdog.start()
    try:
        try:
            result = work()
        finally:
            watchdog.dismiss()
    except (_Interrupt, Exception):
        # A library may have wrapped the interrupt in an error of its own.
        watchdog.dismiss()
        if watchdog.stuck is None:
            raise
    if watchdog.stuck is not None:
        raise watchdog.stuck
    return result


class _Watchdog(threading.Thread):
    """Watches the thread that made it. `stuck` says why it interrupted that thread, if it did."""

    def __init__(self, cost: float, deadline: Deadline) -> None:
        super().__init__(daemon=True)
        self.stuck: Stuck | None = None
        self._watched = threading.get_ident()
        self._call_limit = CALL_SECONDS + cost
        self._check_limit = CHECK_SECONDS + CHECK_FACTOR * cost
        self._deadline = deadline
        # Unlike an `Event`, this holds no lock that an interrupt could leave locked.
        self._dismissals: SimpleQueue[None] = SimpleQueue()
        # The open calls of the reference, outermost first, and when each was first seen.
        self._calls: dict[FrameType, float] = {}

    def run(self) -> None:
        cpu_start = time.process_time()
        wall_start = time.monotonic()
        while not self._is_dismissed():
            worked = time.process_time() - cpu_start
            waited = time.monotonic() - wall_start
            self.stuck = self.stuck or self._look(max(worked, waited / _WAITING_PER_WORK))
            # An interrupt that lands in a destructor is lost, so it is sent at every look.
            if self.stuck is not None:
                thread = ctypes.c_ulong(self._watched)
                ctypes.pythonapi.PyThreadState_SetAsyncExc(thread, ctypes.py_object(_Interrupt))

    def dismiss(self) -> None:
        """Stop watching. An interrupt that is on its way arrives before this returns.

        It must not be withdrawn: Python 3.11 then loops for ever in the next call that is traced.
        """
        self._dismissals.put(None)
        self.join()

    def _is_dismissed(self) -> bool:
        """Wait until the next look is due, or until the work has ended."""
        try:
            self._dismissals.get(timeout=_SECONDS_BETWEEN_LOOKS)
        except Empty:
            return False
        return True

    def _look(self, spent: float) -> Stuck | None:
        """Why the check must stop after so many seconds, if it must."""
        frames = _frames_of_reference(self._watched)
        self._calls = {frame: self._calls.get(frame, spent) for frame in frames}
        ages = [spent - first_seen for first_seen in self._calls.values()]
        if ages and ages[0] > 0:
            # The loop is in the innermost call that has been open for most of that time.
            looping = [frame for frame, age in zip(frames, ages, strict=True) if 2 * age > ages[0]]
            name = f"{looping[-1].f_globals['__name__']}.{looping[-1].f_code.co_qualname}"
            if ages[0] > self._call_limit:
                return Stuck(f"{name} did not end within {self._call_limit:.0f} CPU seconds", name)
            if self._deadline.expired():
                return Stuck(f"time ran out in {name}")
        if spent > self._check_limit:
            return Stuck(f"it did not end within {self._check_limit:.0f} CPU seconds")
        return None


def _frames_of_reference(thread: int) -> list[FrameType]:
    """The calls of the reference that are open in this thread, outermost first."""
    frames = []
    # In Python 3.11, a collection in the middle of reading a frame can let its thread free it.
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        frame = sys._current_frames().get(thread)
        while frame is not None:
            if frame.f_globals.get("__name__", "").startswith(_REFERENCE):
                frames.append(frame)
            frame = frame.f_back
    finally:
        if was_collecting:
            gc.enable()
    return frames[::-1]
