"""A piece of work, and the ways in which it can end."""

import json
import traceback
from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from ordinal_mms.spec.errors import InputError
from ordinal_mms.verification.runner.deadline import Deadline, OutOfTime


@dataclass(frozen=True)
class Piece:
    """A part of a long computation, which can run in any process or on any machine.

    `work` must pickle, and return JSON data or raise `OutOfTime`. `key` names the piece in a
    checkpoint, so it must be the same in every run of one question.
    """

    key: str
    work: Callable[[Deadline], Any]


class PieceStatus(StrEnum):
    """How a piece ended."""

    DONE = "done"
    TIMED_OUT = "timed-out"
    CRASHED = "crashed"  # It raised an exception.
    LOST = "lost"  # Its process, its machine or the scheduler went away.
    SKIPPED = "skipped"  # Another piece settled the question first.


@dataclass(frozen=True)
class PieceOutcome:
    """What became of a piece.

    Only one that is done has a `value`, and `detail` says what befell any other. `resumed` says
    that the value came from a checkpoint.
    """

    key: str
    status: PieceStatus
    value: Any = None
    detail: str = ""
    resumed: bool = False


def attempt(piece: Piece, deadline: Deadline) -> PieceOutcome:
    """Run a piece here. An `InputError` is the user's to mend, so it ends the whole run."""
    try:
        deadline.check()
        value = piece.work(deadline)
        # Through JSON, so that a value looks the same whether or not a checkpoint held it.
        return PieceOutcome(piece.key, PieceStatus.DONE, json.loads(json.dumps(value)))
    except OutOfTime:
        return PieceOutcome(piece.key, PieceStatus.TIMED_OUT)
    except InputError:
        raise
    except (Exception, SystemExit):
        return PieceOutcome(piece.key, PieceStatus.CRASHED, detail=traceback.format_exc())
