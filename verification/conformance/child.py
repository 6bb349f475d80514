"""A child process that may hang, flood, crash or fork, and that never outlives us."""

import contextlib
import os
import selectors
import signal
import subprocess
import sys
import time
import traceback
from collections import deque
from collections.abc import Callable, Sequence

import psutil

from ordinal_mms.spec.errors import InputError
from ordinal_mms.verification.conformance.memory import MOST_MEMORY
from ordinal_mms.verification.runner.deadline import Deadline

# A command's arguments, or a function to run in a fork of this process.
Program = Sequence[str] | Callable[[], None]

# The guard leads the child's process group. Its input closes however we end, even by SIGKILL.
_GUARD = "import os; os.read(0, 1); os.killpg(0, 9)"
# Seconds between looks at the child. Each look walks its process tree, which is not free.
_TICK = 0.05
# A longer pause between looks means that we were starved or suspended ourselves.
_LONGEST_CHARGE = 4 * _TICK
# Seconds between looks at a child that is leaving, which most do at once.
_LEAVING_TICK = 0.005
# Bytes: one read, the longest reply, and the part of the log that is shown. A flood fills no more.
_CHUNK = 1 << 16
_LONGEST_LINE = 1 << 20
_KEPT_OUTPUT = 2000


class Ended(Exception):
    """The child is gone. The message says how."""


class Spent(Exception):
    """The child used up its time or its memory. The message says which."""


class Allowance:
    """Time that a child may use. Waiting for a core is free, so a loaded machine costs nothing."""

    def __init__(self, seconds: float) -> None:
        self.seconds = seconds
        self.used = 0.0
        self.cpu_used = 0.0
        self._moment = time.monotonic()
        self._cpu: float | None = None

    def due(self) -> bool:
        return time.monotonic() - self._moment >= _TICK

    def charge(self, cpu: float, runnable: bool) -> None:
        """Charge the time since the last look, and raise `Spent` if none is left.

        A child that is `runnable` pays for its CPU time, and one that sleeps for all the time.
        """
        now = time.monotonic()
        waited = min(now - self._moment, _LONGEST_CHARGE)
        worked = 0.0 if self._cpu is None else min(waited, max(0.0, cpu - self._cpu))
        self.used += worked if runnable else waited
        self.cpu_used += worked
        self._moment = now
        self._cpu = cpu
        if self.used >= self.seconds:
            raise Spent(f"no answer in {self.seconds:.3g} seconds")


class Child:
    """A running program, with which we exchange lines of text.

    `log` is the end of what it has written to standard error.
    """

    def __init__(self, program: Program) -> None:
        """Start the program, with a pipe for each of its three streams."""
        if os.name != "posix":
            raise InputError("conform needs Linux or macOS; on Windows, use WSL.")
        self.log = b""
        self._lines: deque[bytes] = deque()
        self._partial = b""
        self._unsent = b""
        self._status: int | None = None
        self._family: set[psutil.Process] = set()
        self._status_tells = False
        self._guard = subprocess.Popen(
            [sys.executable, "-I", "-S", "-c", _GUARD],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            process_group=0,
        )
        its_in, self._in = os.pipe()
        self._out, its_out = os.pipe()
        self._err, its_err = os.pipe()
        try:
            self._pid = self._launch(program, (its_in, its_out, its_err))
        except BaseException:
            self._release()
            raise
        finally:
            for end in (its_in, its_out, its_err):
                os.close(end)
        os.set_blocking(self._in, False)
        self._selector = selectors.DefaultSelector()
        self._selector.register(self._out, selectors.EVENT_READ)
        self._selector.register(self._err, selectors.EVENT_READ)
        self._process = psutil.Process(self._pid)
        # A fork starts with all of our memory to its name.
        ours = psutil.Process().memory_info().rss if callable(program) else 0
        self._most_memory = MOST_MEMORY + ours

    def _launch(self, program: Program, streams: tuple[int, int, int]) -> int:
        """Start the program in the guard's process group, and return its process id."""
        if callable(program):
            return self._fork(program, streams)
        try:
            return os.posix_spawnp(
                program[0],
                list(program),
                os.environ,
                file_actions=[(os.POSIX_SPAWN_DUP2, end, to) for to, end in enumerate(streams)],
                setpgroup=self._guard.pid,
                setsigdef=[signal.SIGPIPE],
            )
        except (OSError, ValueError) as error:
            reason = getattr(error, "strerror", error)
            raise InputError(f"Cannot run {program[0]!r}: {reason}.") from None

    def _fork(self, function: Callable[[], None], streams: tuple[int, int, int]) -> int:
        """Run the function in a fork, which exits and never returns into our own code."""
        pid = os.fork()
        if pid:
            return pid
        try:
            os.setpgid(0, self._guard.pid)
            self._close_our_ends()
            for to, end in enumerate(streams):
                os.dup2(end, to)
            function()
            os._exit(0)
        except BaseException:
            traceback.print_exc()
        finally:
            os._exit(1)

    def send(self, line: bytes) -> None:
        self._unsent += line + b"\n"
        self._write()

    def read_line(self, allowance: Allowance, deadline: Deadline) -> bytes:
        """The next line of the child's output.

        Raises Ended, Spent or OutOfTime if no line comes.
        """
        while True:
            if self._lines:
                return self._lines.popleft()
            deadline.check()
            if allowance.due():
                if self._exited():
                    return self._last_words()
                self._charge(allowance)
            self._write()
            self._read(_TICK)

    def _last_words(self) -> bytes:
        """A line that the child left behind, or else `Ended`, which says how it ended.

        Its own children may hold the pipes open, so the end of the output is no sign.
        """
        self._read(0)
        if self._lines:
            return self._lines.popleft()
        if self._partial:
            last = self._partial
            self._partial = b""
            return last
        code = self._status or 0
        if code < 0:
            raise Ended(f"killed by signal {-code} ({signal.strsignal(-code)})")
        raise Ended(f"exited with status {code}")

    def _write(self) -> None:
        if self._unsent:
            with contextlib.suppress(BlockingIOError, BrokenPipeError):
                self._unsent = self._unsent[os.write(self._in, self._unsent) :]

    def _read(self, seconds: float) -> None:
        """Wait this long at most for output, and file it as whole lines or as the log."""
        for key, _ in self._selector.select(seconds):
            chunk = os.read(key.fd, _CHUNK)
            if not chunk:
                self._selector.unregister(key.fd)
            elif key.fd == self._err:
                self.log = (self.log + chunk)[-_KEPT_OUTPUT:]
            else:
                *lines, rest = (self._partial + chunk).split(b"\n")
                self._lines.extend(lines)
                self._partial = rest[-_LONGEST_LINE:]

    def _exited(self) -> bool:
        if self._status is None:
            pid, status = os.waitpid(self._pid, os.WNOHANG)
            self._status = os.waitstatus_to_exitcode(status) if pid else None
        return self._status is not None

    def _relatives(self) -> set[psutil.Process]:
        """The child and its living descendants.

        Those once seen are remembered: an orphan may have left the process group.
        """
        with contextlib.suppress(psutil.Error):
            self._family.update([self._process, *self._process.children(recursive=True)])
        self._family = {process for process in self._family if process.is_running()}
        return self._family

    def _charge(self, allowance: Allowance) -> None:
        """Charge the child and its descendants for their time, and check their memory."""
        cpu = 0.0
        memory = 0
        runnable = False
        for process in self._relatives():
            with contextlib.suppress(psutil.Error), process.oneshot():
                cpu += sum(process.cpu_times()[:4])
                memory = max(memory, process.memory_info().rss)
                runnable |= process.status() == psutil.STATUS_RUNNING
        if memory > self._most_memory:
            raise Spent(f"no answer within {MOST_MEMORY >> 30} GB of memory")
        allowance.charge(cpu, runnable and self._can_tell_who_runs())

    def _can_tell_who_runs(self) -> bool:
        """Whether this system tells a sleeping process from a running one.

        On macOS every process is said to be running. The guard, which only waits, shows that.
        """
        if not self._status_tells:
            with contextlib.suppress(psutil.Error):
                guard = psutil.Process(self._guard.pid)
                self._status_tells = guard.status() == psutil.STATUS_SLEEPING
        return self._status_tells

    def stop(self, grace: float = 0.0) -> None:
        """End the child and all that it started. For `grace` seconds it may leave by itself."""
        relatives = self._relatives()
        try:
            # Closing its input asks it to leave; the descriptor itself stays ours to close.
            with open(os.devnull, "rb") as nothing:
                os.dup2(nothing.fileno(), self._in, inheritable=False)
            patience = Deadline.after(grace)
            while not (patience.expired() or self._exited()):
                self._read(_LEAVING_TICK)
        finally:
            for process in relatives:
                with contextlib.suppress(psutil.Error):
                    process.kill()
            self._selector.close()
            self._release()
            if self._status is None:
                os.waitpid(self._pid, 0)

    def _release(self) -> None:
        with contextlib.suppress(ProcessLookupError, PermissionError):
            os.killpg(self._guard.pid, signal.SIGKILL)
        self._close_our_ends()
        self._guard.wait()

    def _close_our_ends(self) -> None:
        if self._guard.stdin:
            self._guard.stdin.close()
        for end in (self._in, self._out, self._err):
            os.close(end)
