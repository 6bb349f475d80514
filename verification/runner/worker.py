"""The program of a worker process: read a piece, run it, write its outcome, and again."""

import ctypes
import os
import pickle
import signal
import sys
import threading
import traceback
from queue import SimpleQueue
from typing import BinaryIO

from ordinal_mms.spec.errors import InputError
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.runner.pieces import Piece, PieceOutcome, PieceStatus, attempt

_PR_SET_PDEATHSIG = 1
# Whatever comes before this line was printed by a start-up script, such as sitecustomize.
GREETING = b"ordinal-mms: the worker is ready\n"

# A piece's key, its pickled work, and the seconds left: clocks differ between machines.
Order = tuple[str, bytes, float]


def serve() -> None:
    """Answer the parent's orders, one after another, for as long as the parent lives."""
    orders, answers = _private_pipes()
    answers.write(GREETING)
    if sys.platform == "linux":
        # The listening thread cannot run while native code holds the interpreter lock.
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
    inbox: SimpleQueue[Order] = SimpleQueue()
    threading.Thread(target=_listen, args=(orders, inbox), daemon=True).start()
    while True:
        pickle.dump(_answer(*inbox.get()), answers)
        answers.flush()


def _private_pipes() -> tuple[BinaryIO, BinaryIO]:
    """Take the pipes to the parent away from standard input and output, and return them.

    A piece that prints, or reads its standard input, must not disturb the messages.
    """
    pipes = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    return pipes


def _listen(orders: BinaryIO, inbox: SimpleQueue[Order]) -> None:
    """Queue the orders, and end this process when their pipe closes, as it does with the parent."""
    try:
        while True:
            inbox.put(pickle.load(orders))
    finally:
        os._exit(0)


def _answer(key: str, work: bytes, seconds: float) -> PieceOutcome | InputError:
    """The outcome of one order, or the error that the user must mend."""
    deadline = Deadline.after(seconds)
    try:
        return attempt(Piece(key, pickle.loads(work)), deadline)
    except InputError as error:
        return error
    except Exception:
        return PieceOutcome(key, PieceStatus.CRASHED, detail=traceback.format_exc())
