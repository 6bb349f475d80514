"""Share one deadline, and the machine's cores, among the questions of many agents.

Each question first gets a glance, which settles the easy ones. The others then divide all the time
that is left. Every attempt starts afresh, so a settled answer does not depend on the clock.
"""

import math
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import Any

from ordinal_mms.spec.types import Valuation, Value, simplest
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.shares.bounds import ShareBounds

# Seconds for the first attempt at each question. Most need far less.
_GLANCE = 0.25
# Starting workers takes some tenths of a second, so they are for work that has outlasted this.
_SECONDS_BEFORE_WORKERS = 1.0
_SECONDS_TO_START_WORKERS = 0.5
# Each worker may hold some 400 MB, so a machine's memory runs out before its cores do.
_MOST_WORKERS = 8
# A fresh attempt is worth making only with this many times the seconds of the one before.
_LONGER = 1.5
# With fewer seconds left than this, starting workers would use up too much of them.
_SECONDS_WORTH_WORKERS = 2
# With more goods than this, even a greedy partition for each agent can overrun a deadline.
_MOST_GOODS_WHEN_LATE = 500
_GREEDY_SECONDS_PER_GOOD = 5e-6


@dataclass(frozen=True)
class ShareQuery:
    """A question about one valuation: what is its share, or only, is that above `bar`?

    Without a bar, bounds will do that differ by at most `gap` times the share.
    """

    v: Valuation
    bar: Value | None = None
    gap: Value = 0

    @property
    def least_seconds(self) -> float:
        """With less time than this, no engine is started."""
        m = len(self.v)
        return m * _GREEDY_SECONDS_PER_GOOD if m > _MOST_GOODS_WHEN_LATE else 0.0

    def is_settled_by(self, bounds: ShareBounds) -> bool:
        """Do these bounds answer the question?"""
        if self.bar is None:
            return bounds.is_within(self.gap)
        return bounds.lower > self.bar or bounds.upper <= self.bar


Answer = Callable[[ShareQuery, Deadline], ShareBounds]


def settle(
    questions: Sequence[ShareQuery],
    answer: Answer,
    deadline: Deadline,
    progress: Callable[[int, int], None] | None = None,
) -> list[ShareBounds]:
    """Bounds for each question. Agents with identical rows pool what is known about them."""
    rows: dict[tuple[Value, ...], int] = {}
    asked = [(rows.setdefault(tuple(q.v), len(rows)), q.bar, q.gap) for q in questions]
    valuations = list(rows)
    # The lowest bars go first: if no partition beats one, none beats the higher ones.
    distinct = sorted(dict.fromkeys(asked), key=lambda key: (key[0], key[1] or 0))
    jobs = [_Job(row, ShareQuery(valuations[row], bar, gap)) for row, bar, gap in distinct]
    known = _Schedule(jobs, answer, deadline, progress).run()
    return [known[row] for row, _, _ in asked]


@dataclass
class _Job:
    """A distinct question, and the number of the distinct valuation that it is about."""

    row: int
    question: ShareQuery
    # The length of its longest attempt so far.
    seconds: float = 0.0


class _Schedule:
    """Rounds of attempts at the open jobs, and the best bounds so far on each valuation."""

    def __init__(
        self,
        jobs: list[_Job],
        answer: Answer,
        deadline: Deadline,
        progress: Callable[[int, int], None] | None,
    ) -> None:
        """Start with nothing known."""
        self._jobs = jobs
        self._answer = answer
        self._deadline = deadline
        self._progress = progress
        self._known: dict[int, ShareBounds] = {}
        self._settled = self._shown = 0
        self._workers_failed = False

    def run(self) -> dict[int, ShareBounds]:
        """The bounds on each distinct valuation, once all is settled or time is up."""
        self._show(0)
        if len(self._jobs) > 1:
            self._glance_at_each()
        jobs = self._worth_another_attempt()
        while jobs:
            workers = self._workers(len(jobs))
            if workers > 1:
                self._in_parallel(jobs, workers)
            else:
                for done, job in enumerate(jobs):
                    self._attempt(job, self._deadline.portion(len(jobs) - done))
            jobs = self._worth_another_attempt()
        # Even with no time left, an attempt returns true bounds.
        for job in self._jobs:
            if job.row not in self._known:
                self._attempt(job, self._deadline)
        return self._known

    def _glance_at_each(self) -> None:
        """Make a brief attempt at each job, until it is time to hand the rest to workers."""
        glances = Deadline.after(_SECONDS_BEFORE_WORKERS)
        for done, job in enumerate(self._jobs):
            left = len(self._jobs) - done
            if glances.expired() and self._workers(left) > 1:
                return
            fair = self._deadline.portion(left)
            # If her fair part of the time is only a few glances long, she gets it all at once.
            self._attempt(job, Deadline.after(_GLANCE) if fair.remaining() > 4 * _GLANCE else fair)

    def _is_open(self, job: _Job) -> bool:
        return job.row not in self._known or not job.question.is_settled_by(self._known[job.row])

    def _worth_another_attempt(self) -> list[_Job]:
        """As many open jobs as can each have longer than before."""
        jobs = sorted(filter(self._is_open, self._jobs), key=lambda job: job.seconds)
        self._settled = len(self._jobs) - len(jobs)
        workers = self._workers(len(jobs))
        left = self._deadline.remaining()
        while jobs and left / math.ceil(len(jobs) / workers) <= _LONGER * jobs[-1].seconds:
            jobs.pop()
        return jobs

    def _attempt(self, job: _Job, deadline: Deadline) -> None:
        if self._is_open(job):
            self._learn(job, *_timed(self._answer, job.question, deadline))
        if not self._is_open(job):
            self._settled += 1
        self._show(self._settled)

    def _learn(self, job: _Job, bounds: ShareBounds, seconds: float) -> None:
        """Join an attempt's bounds with those that were known."""
        old = self._known.get(job.row, bounds)
        better = bounds if bounds.lower >= old.lower else old
        upper = min(bounds.upper, old.upper)
        if better.lower > upper:
            raise RuntimeError(
                f"two attempts at the share of {job.question.v} contradict each other"
            )
        self._known[job.row] = ShareBounds(better.lower, upper, better.partition)
        job.seconds = max(job.seconds, seconds)

    def _workers(self, jobs: int) -> int:
        """How many processes should share this many jobs. 1 means that this one does them."""
        is_late = self._deadline.remaining() < _SECONDS_WORTH_WORKERS
        if jobs < 2 or self._workers_failed or is_late or _is_a_worker():
            return 1
        from ordinal_mms.verification.runner.run import available_cores

        return min(jobs, available_cores(), _MOST_WORKERS)

    def _in_parallel(self, jobs: list[_Job], workers: int) -> None:
        """Attempt the jobs in worker processes.

        What the workers fail to do is later done in this process, where a fault shows itself.
        """
        from ordinal_mms.verification.runner.pieces import Piece, PieceStatus
        from ordinal_mms.verification.runner.run import Runner

        pieces = []
        for done, job in enumerate(jobs):
            parts = math.ceil((len(jobs) - done) / workers)
            pieces.append(Piece(str(done), partial(_in_worker, self._answer, job.question, parts)))
        runner = Runner(jobs=workers, progress=lambda done, _: self._show(self._settled + done))
        try:
            outcomes = runner.run(
                {}, pieces, Deadline(self._deadline.end - _SECONDS_TO_START_WORKERS)
            )
        except OSError:
            self._workers_failed = True
            return
        for job, outcome in zip(jobs, outcomes, strict=True):
            if outcome.status is PieceStatus.DONE:
                lower, upper, partition, seconds = outcome.value
                bounds = ShareBounds(
                    _unpacked(lower), _unpacked(upper), tuple(map(tuple, partition))
                )
                self._learn(job, bounds, seconds)
            else:
                self._workers_failed = True

    def _show(self, done: int) -> None:
        self._shown = min(max(self._shown, done), len(self._jobs))
        if self._progress:
            self._progress(self._shown, len(self._jobs))


def _is_a_worker() -> bool:
    """Is this process itself a worker? Whoever started it has already shared out the cores."""
    pools = sys.modules.get("multiprocessing")
    pooled = pools is not None and pools.parent_process() is not None
    return pooled or any("runner.worker import serve" in word for word in sys.orig_argv)


def _timed(answer: Answer, question: ShareQuery, deadline: Deadline) -> tuple[ShareBounds, float]:
    """An attempt's bounds, and its seconds.

    An engine that gives up early would do so again, however long it were given. So such an attempt
    counts as infinitely long, unless it was too short for an engine to start.
    """
    start = time.monotonic()
    bounds = answer(question, deadline)
    seconds = time.monotonic() - start
    seconds = max(seconds, question.least_seconds)
    return bounds, seconds if seconds >= deadline.remaining() else math.inf


def _in_worker(answer: Answer, question: ShareQuery, parts: int, deadline: Deadline) -> Any:
    """One attempt, with one of `parts` slices of the time, and its result as JSON."""
    bounds, seconds = _timed(answer, question, deadline.portion(parts))
    return _packed(bounds.lower), _packed(bounds.upper), bounds.partition, seconds


def _packed(number: Value) -> list[str]:
    """A fraction as two texts, in hexadecimal, since Python refuses very long decimals."""
    return [hex(number.numerator), hex(number.denominator)]


def _unpacked(packed: list[str]) -> Value:
    return simplest(Fraction(int(packed[0], 16), int(packed[1], 16)))
