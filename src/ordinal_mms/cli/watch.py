"""Stop a command wherever it is, at Ctrl-C or when it overruns `--time-limit`.

Searches watch their own deadline, and end with the best that they found. This is for all the rest:
reading, polynomial work, and waiting for something that has frozen.
"""

import _thread
import contextlib
import math
import os
import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextvars import ContextVar

from ordinal_mms.verification.runner.deadline import Deadline, within

INTERRUPTED = 130
# Seconds past the limit in which a command may still wind up by itself.
GRACE = 3.0
# Seconds to lay out a result that came at the last moment, and to clean up after a stop.
_LAYING_OUT = 2.0
_CLEANING_UP = 2.0
# Seconds between the watcher's looks at the clock.
_POLL = 0.05
# A command is at work if it uses more CPU seconds than the second figure in the first.
_SAMPLED = 0.5
_LEAST_WORK = 0.01
# CPU seconds that loading a command may take, which on a busy machine can outlast the grace.
_STARTING = 1.5

_CURRENT: ContextVar["Watch | None"] = ContextVar("watch", default=None)


class Watch:
    """Stops one command at Ctrl-C or at its time limit.

    Both causes raise `KeyboardInterrupt` in the main thread, so that workers are ended.

    A library may swallow that exception or turn it into another. So the watch remembers the stop,
    and whatever the command does afterwards counts for nothing.

    `give_up` tells the user that time ran out, and returns the exit status.
    """

    def __init__(self, seconds: float | None, give_up: Callable[["Watch"], int]) -> None:
        self._seconds = math.inf if seconds is None else seconds
        self._end = time.monotonic() + self._seconds + GRACE
        self._started_by = time.process_time() + _STARTING
        self._give_up = give_up
        self._interrupted = False
        self._overdue = False
        self._inside = False
        # A job that a shell has put in the background ignores Ctrl-C, and must go on doing so.
        self._listens = signal.getsignal(signal.SIGINT) is not signal.SIG_IGN
        self._changing = threading.Lock()
        self._over = threading.Event()
        self.printed_status: int | None = None

    @staticmethod
    def current() -> "Watch":
        """The watch of the running command, or one that never stops anything."""
        return _CURRENT.get() or Watch(None, lambda watch: INTERRUPTED)

    @property
    def stopped(self) -> bool:
        return self._interrupted or self._overdue

    def run(self, command: Callable[[], object], leave: Callable[[int], None] | None) -> int | None:
        """The exit status if the command was stopped. `leave` ends a process that will not stop."""
        if threading.current_thread() is not threading.main_thread():  # It gets no signals.
            command()
            return None
        token = _CURRENT.set(self)
        handler = signal.signal(signal.SIGINT, self._on_signal)
        watcher = threading.Thread(target=self._keep_watch, args=(leave,), daemon=True)
        try:
            watcher.start()
            self._run_inside(command)
        except BaseException:
            if not self.stopped:
                raise
        finally:
            self._over.set()
            watcher.join()
            signal.signal(signal.SIGINT, handler)
            _CURRENT.reset(token)
        return self._status() if self.stopped else None

    def _run_inside(self, command: Callable[[], object]) -> None:
        """Run the command, during which a stop may raise `KeyboardInterrupt`."""
        try:
            self._inside = True
            # Time spent on reading comes off the searches, but for an allowance for starting.
            with within(Deadline.after(self._seconds + GRACE / 2)):
                command()
        finally:
            self._inside = False

    def allow_for_starting(self, cpu_seconds: float) -> None:
        """For a command that has more to load than the others, whatever its input."""
        self._started_by += cpu_seconds

    def result_is_ready(self) -> None:
        """Grant the time to lay out a result, even one that came at the last moment."""
        with self._changing:
            self._end = max(self._end, time.monotonic() + _LAYING_OUT)

    @contextlib.contextmanager
    def printing(self, status: int) -> Iterator[None]:
        """The clock stands still, so that a slow reader never gets half a result."""
        with self._changing:
            if self.stopped:
                raise KeyboardInterrupt
            left = self._end - time.monotonic()
            self._end = math.inf
        yield
        self.printed_status = status
        self._end = time.monotonic() + max(left, _LAYING_OUT)

    def _on_signal(self, number: int, frame: object) -> None:
        if self._listens and not self._overdue:
            self._interrupted = True
        if self.stopped and self._inside:
            raise KeyboardInterrupt

    def _keep_watch(self, leave: Callable[[int], None] | None) -> None:
        """The watcher's thread: wait for a stop, interrupt the command, and if need be leave."""
        while not self.stopped:
            due = time.monotonic() >= self._end and not self._is_starting()
            if self._over.wait(_POLL):
                return
            with self._changing:
                self._overdue = due and not self._interrupted and time.monotonic() >= self._end
        if self._overdue:
            _interrupt_the_main_thread()
        if not self._over.wait(_CLEANING_UP) and leave is not None:
            leave(self._status())

    def _is_starting(self) -> bool:
        """It has had little CPU time yet, and is at work rather than waiting."""
        before = time.process_time()
        if before >= self._started_by:
            return False
        self._over.wait(_SAMPLED)
        return time.process_time() - before > _LEAST_WORK

    def _status(self) -> int:
        return INTERRUPTED if self._interrupted else self._give_up(self)


def _interrupt_the_main_thread() -> None:
    """Raise `KeyboardInterrupt` there. Only a real signal also ends a wait for input."""
    if os.name == "posix":
        signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGINT)
    else:
        _thread.interrupt_main()
