"""A Dask cluster. Every machine needs the very same code of this package."""

import contextlib
import threading
import time
from collections import deque
from collections.abc import Generator, Iterator, Sequence
from typing import Any

from ordinal_mms.spec.errors import InputError
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.runner.digest import code_digest, digest_on_disk
from ordinal_mms.verification.runner.local import GRACE, POLL, Packed, run_in_processes
from ordinal_mms.verification.runner.pieces import PieceOutcome, PieceStatus

# Seconds to wait for the scheduler's first answer, for a later one, and for a worker to join.
CONNECTION_PATIENCE = 10.0
ANSWER_PATIENCE = 60.0
WORKER_PATIENCE = 60.0


def run_on_cluster(
    pieces: Sequence[Packed], address: str, deadline: Deadline
) -> Generator[PieceOutcome, None, None]:
    """Run pieces on a Dask cluster, and yield their outcomes as they come, until time is up.

    Dask hands a dead worker's piece to another.
    """
    waiting = deque(pieces)
    # A worker waits GRACE for its piece, and its answer then needs some time to get here.
    last_call = Deadline(deadline.end + 1.5 * GRACE)
    running: dict[Any, str] = {}
    ours = code_digest()
    with _connected(address, deadline) as client:
        patience = Deadline.after(WORKER_PATIENCE)
        while (running or (waiting and not deadline.expired())) and not last_call.expired():
            threads = _threads(client, last_call)
            if threads:
                patience = Deadline.after(WORKER_PATIENCE)
            # No more than can start at once, since each piece is told how long it has.
            while waiting and len(running) < (threads or 0) and not deadline.expired():
                packed = waiting.popleft()
                task = client.submit(_task, packed, deadline.remaining(), ours, pure=False)
                running[task] = packed[0]
            for task in [task for task in running if task.done()]:
                yield _outcome(task, running.pop(task), last_call)
            if threads is None or patience.expired():
                cause = "The scheduler fell silent." if threads is None else "No worker is left."
                for key in (*running.values(), *(key for key, _ in waiting)):
                    yield PieceOutcome(key, PieceStatus.LOST, detail=cause)
                return
            time.sleep(POLL)


@contextlib.contextmanager
def _connected(address: str, deadline: Deadline) -> Iterator[Any]:
    client = _connect(address, deadline)
    try:
        yield client
    finally:  # A frozen scheduler never answers a goodbye either.
        goodbye = threading.Thread(target=_close, args=(client,), daemon=True)
        goodbye.start()
        goodbye.join(GRACE / 2)


def _close(client: Any) -> None:
    with contextlib.suppress(Exception):
        client.close()


def _connect(address: str, deadline: Deadline) -> Any:
    """A Dask client of the scheduler at this address."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError("`scheduler` needs Dask: install ordinal-mms[cluster].") from None
    if not address.strip():
        raise InputError("`scheduler` needs an address, such as tcp://127.0.0.1:8786.")
    patience = min(CONNECTION_PATIENCE, deadline.remaining() + GRACE)
    try:
        return Client(address, timeout=patience, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"`scheduler`: no Dask scheduler answers at {address}: {error}.") from None


def _patience(last_call: Deadline) -> float:
    """The seconds to wait for the scheduler's next answer."""
    return min(ANSWER_PATIENCE, last_call.remaining() + POLL)


def _threads(client: Any, last_call: Deadline) -> int | None:
    """How many pieces the cluster can run at once, or None if the scheduler is gone or frozen."""
    try:
        if client.status != "running":
            return None
        return sum(client.nthreads(callback_timeout=_patience(last_call)).values())
    except Exception:  # Dask fails in many ways once its connection has closed.
        return None


def _outcome(task: Any, key: str, last_call: Deadline) -> PieceOutcome:
    try:
        outcome: PieceOutcome = task.result(timeout=_patience(last_call))
    except InputError:
        raise
    except Exception as error:
        return PieceOutcome(key, PieceStatus.LOST, detail=f"{type(error).__name__}: {error}")
    return outcome


def _task(packed: Packed, seconds: float, wanted_digest: str) -> PieceOutcome:
    """What a Dask worker runs: check that its code is ours, and then run one piece.

    The piece gets a process of its own, since a thread can be neither ended nor share z3.
    """
    from distributed import get_worker

    worker = get_worker()
    found = digest_on_disk()
    if found != wanted_digest:
        raise InputError(
            f"`scheduler`: the worker at {worker.address} has other code of ordinal-mms (digest "
            f"{found[:12]}, not {wanted_digest[:12]}); install this very copy on every machine."
        )
    state = worker.state.tasks[worker.get_current_task()]
    outcomes = run_in_processes(
        [packed], 1, Deadline.after(seconds), abandoned=lambda: state.state == "cancelled"
    )
    with contextlib.closing(outcomes):
        return next(outcomes, PieceOutcome(packed[0], PieceStatus.TIMED_OUT))
