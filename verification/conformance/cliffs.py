"""Tell code that grows steadily slower from code that stops answering at some size.

A case that timed out is shrunk to the *edge*: the smallest input on which the code still stalls.
Where time grows steadily, the edge takes only a few times as long as its quick neighbours, and the
full patience is plenty. Silence there is a *cliff*.
"""

from collections.abc import Iterable
from dataclasses import replace

from ordinal_mms.verification.conformance.budget import SHORT_WAIT
from ordinal_mms.verification.conformance.cases import Case
from ordinal_mms.verification.conformance.domain import Domain
from ordinal_mms.verification.conformance.examiner import Examiner
from ordinal_mms.verification.conformance.interface_probe import plain_cases
from ordinal_mms.verification.conformance.rulings import CaseOutcome, CaseRuling, Fault, FaultKind
from ordinal_mms.verification.conformance.shrinking import one_step_smaller, shrink, size
from ordinal_mms.verification.runner.deadline import Deadline, OutOfTime

# The search for the edge ends after so many stalls, by which time it is mostly inching along.
# Counting them gives the same edge on a busy machine. Each stall costs a restart, so there is a
# limit in seconds too, for code that is slow to load. The usual time is what a run keeps back.
_MOST_STALLS = 30
_MOST_SHRINKING_SECONDS = 40.0
_USUAL_SHRINKING_SECONDS = 8.0
# The time kept back for the edge itself, in patiences: one, and a little for the restart.
_TIME_TO_CONFIRM = 1.2
_TOO_LARGE_TO_BLAME = (
    "It was silent for the full `patience` on {}, which may be too large to call this a hang; "
    "give a longer `patience`, or limits that leave out such inputs."
)
_NO_TIME = (
    "It timed out, and too little time was left to tell slow code from a hang; give a longer "
    "`time_limit`."
)


class CliffFinder:
    """Keeps the cases that timed out, and looks into the smallest."""

    def __init__(self, examiner: Examiner, domain: Domain) -> None:
        self._examiner = examiner
        self._domain = domain
        self._waiting: list[Case] = []
        self._explained: Case | None = None

    @property
    def seconds_needed(self) -> float:
        return _USUAL_SHRINKING_SECONDS + _TIME_TO_CONFIRM * self._examiner.patience

    def note_time_out(self, case: Case) -> None:
        """Keep the case, unless it is no smaller than an edge that was looked into."""
        if self._explained is None or size(case) < size(self._explained):
            self._waiting.append(case)

    def look(self, deadline: Deadline) -> tuple[Case, CaseRuling] | None:
        """The smallest waiting case that stalls again, and the ruling on its edge."""
        waiting = sorted(self._waiting, key=size)
        self._waiting = []
        for case in waiting:
            try:
                # A time-out may have come from a lazy import, and then says nothing of the size.
                alone = replace(case, change=None)
                if self._stalls(alone, deadline):
                    return case, self._rule_on_edge(alone, deadline)
            except OutOfTime:
                return case, CaseRuling(CaseOutcome.SUSPECT, reason=_NO_TIME)
        return None

    def examine_patiently(self, case: Case, deadline: Deadline) -> CaseRuling:
        """The ruling on a case that gets the full patience.

        Silence is a hang if enumeration would have answered, and a neighbour is answered at once.
        """
        at_a_cliff = (
            not case.tiny
            and case.is_enumerable_in(self._examiner.patience)
            and self._answers_any(one_step_smaller(case, self._domain), deadline)
        )
        return self._examiner.examine_patiently(case, deadline, at_a_cliff=at_a_cliff)

    def _rule_on_edge(self, case: Case, deadline: Deadline) -> CaseRuling:
        """Shrink a case that stalls, and give the result the full patience."""
        spare = deadline.remaining() - _TIME_TO_CONFIRM * self._examiner.patience
        # If a full wait no longer fits, only an answer can settle it, so reaching the edge is all.
        seconds = spare if spare > 0 else deadline.remaining() / 2
        soon = Deadline.after(min(seconds, _MOST_SHRINKING_SECONDS))
        stall = Fault(case, FaultKind.HANG, "stalls", expected="", got="", why="")
        stalled: list[Case] = []

        def stalls(smaller: Case) -> Fault | None:
            if len(stalled) >= _MOST_STALLS or not self._stalls(smaller, soon):
                return None
            stalled.append(smaller)
            return replace(stall, case=smaller)

        edge = shrink(stall, self._domain, stalls).case
        self._explained = edge
        ruling = self.examine_patiently(edge, deadline)
        if ruling.outcome is CaseOutcome.TIMED_OUT:
            where = f"{edge.m} goods worth up to {max(edge.values, default=0)} with d = {edge.d}"
            return CaseRuling(CaseOutcome.SUSPECT, reason=_TOO_LARGE_TO_BLAME.format(where))
        return ruling

    def _answers_any(self, cases: Iterable[Case], deadline: Deadline) -> bool:
        return not all(self._stalls(case, deadline) for case in cases)

    def _stalls(self, case: Case, deadline: Deadline) -> bool:
        """Whether the case outlasts a short wait, in a process that has done its lazy imports."""
        if not self._examiner.implementation.running:
            for plain in plain_cases(self._domain)[:1]:
                self._examiner.stalls(plain, 1, deadline)
        return self._examiner.stalls(case, SHORT_WAIT, deadline)
