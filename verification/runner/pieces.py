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
    """`work` must pickle, and return JSON data or raise `OutOfTime`.

    `key` names the piece in a checkpoint, so it must be the same in every run of one question.
    """

    key: str
    work: Callable[[Deadline], Any]


class Status(StrEnum):
    DONE = "done"
    TIMED_OUT = "timed-out"
    CRASHED = "crashed"  # It raised an exception.
    LOST = "lost"  # Its process, its machine or the scheduler went away.
    SKIPPED = "skipped"  # Another piece settled the question first.


@dataclass(frozen=True)
class Outcome:
    """Only a piece that is done has a `value`. `detail` says what befell any other."""

    key: str
    status: Status
    value: Any = None
    detail: str = ""
    resumed: bool = False


def attempt(piece: Piece, deadline: Deadline) -> Outcome:
    """Run a piece here. An `InputError` is the user's to mend, so it ends the whole run."""
    try:
        deadline.check()
        # Through JSON, so that a value looks the same whether or not a checkpoint held it.
        return Outcome(piece.key, Status.DONE, json.loads(json.dumps(piece.work(deadline))))
    except OutOfTime:
        return Outcome(piece.key, Status.TIMED_OUT)
    except InputError:
        raise
    except (Exception, SystemExit):
        return Outcome(piece.key, Status.CRASHED, detail=traceback.format_exc())
