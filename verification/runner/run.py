"""Hand out the pieces of a question, and account for every one of them."""

import os
import threading
from collections.abc import Callable, Generator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass
from itertools import takewhile
from typing import Any

from ordinal_mms.verification.runner.checkpoint import Checkpoint
from ordinal_mms.verification.runner.cluster import run_on_cluster
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.runner.local import pack, run_in_processes
from ordinal_mms.verification.runner.pieces import Piece, PieceOutcome, PieceStatus, attempt


def available_cores() -> int:
    """The number of cores that this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


@dataclass(frozen=True)
class Runner:
    """Where pieces run: on the Dask cluster at `scheduler`, or else in `jobs` local processes.

    `jobs` defaults to every core. One job runs in this process, where a piece must watch the
    deadline itself, unless `isolate` asks for a process that can be ended by force. Only the main
    thread runs pieces itself: CrossHair and Hypothesis keep state that two threads cannot share.
    """

    jobs: int | None = None
    scheduler: str | None = None
    checkpoint: str | os.PathLike[str] | None = None
    progress: Callable[[int, int], None] | None = None
    isolate: bool = False

    def run(
        self,
        question: Mapping[str, Any],
        pieces: Sequence[Piece],
        deadline: Deadline,
        *,
        stop: Callable[[Any], bool] = lambda value: False,
        keep: Callable[[Any], bool] = lambda value: True,
        in_order: bool = False,
    ) -> list[PieceOutcome]:
        """Run the pieces, starting them in their order, and return an outcome for each.

        `question` is JSON data with all that the values depend on. A value that satisfies `stop`
        ends the run. One that fails `keep`, such as a partial result, stays out of the checkpoint.
        With `in_order`, the pieces before a stopping one still finish, so that the first such
        value is the same for any number of jobs.
        """
        if len({piece.key for piece in pieces}) != len(pieces):
            raise ValueError("two pieces have the same key")
        saved = None if self.checkpoint is None else Checkpoint(self.checkpoint, question)
        ended = {
            piece.key: PieceOutcome(
                piece.key, PieceStatus.DONE, saved.finished[piece.key], resumed=True
            )
            for piece in pieces
            if saved and piece.key in saved.finished
        }
        stoppers = {key for key, outcome in ended.items() if stop(outcome.value)}

        def settled() -> bool:
            """Has a value ended the run, with no earlier piece left to wait for?"""
            if not (stoppers and in_order):
                return bool(stoppers)
            earlier = takewhile(lambda piece: piece.key not in stoppers, pieces)
            return all(piece.key in ended for piece in earlier)

        self._report(len(ended), len(pieces))
        left = [piece for piece in pieces if piece.key not in ended]
        if left and not settled():
            if saved:  # A path that cannot be written must fail before the work, not after it.
                saved.write()
            with closing(self._outcomes(left, deadline)) as outcomes:
                for outcome in outcomes:
                    ended[outcome.key] = outcome
                    done = outcome.status is PieceStatus.DONE
                    if done and saved and keep(outcome.value):
                        saved.add(outcome.key, outcome.value)
                    self._report(len(ended), len(pieces))
                    if done and stop(outcome.value):
                        stoppers.add(outcome.key)
                    if settled():
                        break
        unreached = PieceStatus.SKIPPED if stoppers else PieceStatus.TIMED_OUT
        return [ended.get(piece.key, PieceOutcome(piece.key, unreached)) for piece in pieces]

    def _outcomes(
        self, pieces: Sequence[Piece], deadline: Deadline
    ) -> Generator[PieceOutcome, None, None]:
        """Start the pieces on the cluster, in this process or in workers, as the settings say."""
        if self.scheduler is not None:
            return run_on_cluster([pack(piece) for piece in pieces], self.scheduler, deadline)
        jobs = self.jobs or available_cores()
        if jobs == 1 and not self.isolate and threading.current_thread() is threading.main_thread():
            return (attempt(piece, deadline) for piece in pieces)
        return run_in_processes([pack(piece) for piece in pieces], jobs, deadline)

    def _report(self, done: int, total: int) -> None:
        if self.progress:
            self.progress(done, total)
