"""Worker processes on this machine.

`multiprocessing` would either fork a process that has threads, or import the user's main script
again, and its pools cannot end a piece that is running. So each worker is a plain subprocess.
"""

import contextlib
import os
import pickle
import signal
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Callable, Generator, Sequence
from queue import Empty, SimpleQueue
from typing import IO, cast

import cloudpickle

from ordinal_mms.spec.errors import InputError
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.runner.pieces import Piece, PieceOutcome, PieceStatus
from ordinal_mms.verification.runner.worker import GREETING

# Seconds past the deadline in which a piece may still report, before it is ended by force.
GRACE = 1.0
# Seconds between looks at the clock, while waiting for an answer.
POLL = 0.1
_PROGRAM = (
    "import sys; sys.path[:] = sys.argv[1:]; "
    "from ordinal_mms.verification.runner.worker import serve; serve()"
)

# A key and its pickled work.
Packed = tuple[str, bytes]
# None says that the worker has died.
Answer = PieceOutcome | InputError | None


def pack(piece: Piece) -> Packed:
    """A piece in the form in which it is sent.

    cloudpickle also carries functions that no worker can import, such as a notebook's.
    """
    return piece.key, cloudpickle.dumps(piece.work)


# CREATE_NEW_PROCESS_GROUP. Windows has no sessions, and keeps Ctrl-C from a new group instead.
_NEW_PROCESS_GROUP = 0x200


class _Worker:
    """One worker process, and a thread that puts its answers in a queue."""

    def __init__(self, answers: "SimpleQueue[tuple[_Worker, Answer]]") -> None:
        # In a session of its own, so that Ctrl-C reaches only the parent, which then ends it.
        self._process = subprocess.Popen(
            [sys.executable, "-c", _PROGRAM, *map(str, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={"OMP_NUM_THREADS": "1", **os.environ},
            start_new_session=True,
            creationflags=_NEW_PROCESS_GROUP if sys.platform == "win32" else 0,
        )
        self._orders = cast(IO[bytes], self._process.stdin)
        threading.Thread(target=self._listen, args=(answers,), daemon=True).start()

    def _listen(self, answers: "SimpleQueue[tuple[_Worker, Answer]]") -> None:
        """Pass on each answer after the greeting, and then None when the worker has died."""
        with cast(IO[bytes], self._process.stdout) as pipe:
            try:
                for line in pipe:
                    if line.endswith(GREETING):
                        break
                while True:
                    answers.put((self, pickle.load(pipe)))
            except Exception:  # A message that was cut short can fail in any way.
                answers.put((self, None))

    def start(self, packed: Packed, deadline: Deadline) -> None:
        """Send the worker a piece to run."""
        with contextlib.suppress(OSError):  # The listener reports a dead worker.
            pickle.dump((*packed, deadline.remaining()), self._orders)
            self._orders.flush()

    def end(self) -> int:
        """End the process and whatever it started, and return its exit status."""
        if self._process.returncode is None:
            with contextlib.suppress(OSError):
                if sys.platform == "win32":
                    self._process.kill()
                else:
                    os.killpg(self._process.pid, signal.SIGKILL)
        with contextlib.suppress(OSError):
            self._orders.close()
        return self._process.wait()


def run_in_processes(
    pieces: Sequence[Packed],
    jobs: int,
    deadline: Deadline,
    abandoned: Callable[[], bool] = lambda: False,
) -> Generator[PieceOutcome, None, None]:
    """Run pieces in up to `jobs` workers, and yield their outcomes as they come, until time is up.

    Closing the generator ends every worker, and so does a true answer from `abandoned`.
    """
    waiting = deque(pieces)
    last_call = Deadline(deadline.end + GRACE)
    answers: SimpleQueue[tuple[_Worker, Answer]] = SimpleQueue()
    started: list[_Worker] = []
    idle: list[_Worker] = []
    busy: dict[_Worker, str] = {}
    try:
        while not last_call.expired() and not abandoned():
            while waiting and len(busy) < jobs and not deadline.expired():
                if not idle:
                    started.append(_Worker(answers))
                    idle.append(started[-1])
                worker = idle.pop()
                packed = waiting.popleft()
                busy[worker] = packed[0]
                worker.start(packed, deadline)
            if not busy:
                return
            try:
                worker, answer = answers.get(timeout=POLL)
            except Empty:
                continue
            if isinstance(answer, InputError):
                raise answer
            if answer is not None:
                del busy[worker]
                idle.append(worker)
                yield answer
            elif worker in busy:  # It died at its work.
                detail = f"Its process ended with status {worker.end()}."
                yield PieceOutcome(busy.pop(worker), PieceStatus.LOST, detail=detail)
            else:  # It died between two pieces.
                idle.remove(worker)
    finally:
        for worker in started:
            worker.end()
