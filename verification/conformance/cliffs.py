"""Tell code that grows steadily slower from code that stops answering at some size.

A case that timed out is shrunk to the *edge*: the smallest input on which the code still stalls.
Where time grows steadily, the edge takes only a few times as long as its quick neighbours, and the
full patience is plenty. Silence there is a *cliff*.

An answer at the edge says nothing of larger inputs. So each time-out also needs a reason of its
own: an answer within the patience, or steady growth that leads up to it.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from ordinal_mms.verification.conformance.budget import SHORT_WAIT
from ordinal_mms.verification.conformance.cases import Case
from ordinal_mms.verification.conformance.domain import Domain
from ordinal_mms.verification.conformance.examiner import Examiner
from ordinal_mms.verification.conformance.growth import Growth, Ladder, ladders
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
_UNEXPLAINED = (
    "It was silent for the full `patience` on {}, and smaller inputs show no steady growth that "
    "would explain this; give a longer `patience`, or limits that leave out such inputs."
)
_AGAINST = (CaseOutcome.FAILED, CaseOutcome.SUSPECT)
_NO_TIME = (
    "It timed out, and too little time was left to tell slow code from a hang; give a longer "
    "`time_limit`."
)


@dataclass(frozen=True)
class _TimeOut:
    """A case of the run. It, or its twin, was `silent` for `waited` seconds."""

    case: Case
    silent: Case
    waited: float
    on_the_twin: bool


class CliffFinder:
    """Keeps the cases that timed out, and looks for the reason of each."""

    def __init__(self, examiner: Examiner, domain: Domain) -> None:
        self._examiner = examiner
        self._domain = domain
        self._waiting: list[_TimeOut] = []
        self._edge: Case | None = None
        self._growths: list[Growth] = []
        self._is_in_doubt = False

    @property
    def seconds_needed(self) -> float:
        return _USUAL_SHRINKING_SECONDS + _TIME_TO_CONFIRM * self._examiner.patience

    def note_time_out(self, case: Case, ruling: CaseRuling) -> None:
        silent = ruling.twin or replace(case, change=None)
        self._waiting.append(_TimeOut(case, silent, ruling.waited, ruling.twin is not None))

    def look(self, deadline: Deadline) -> tuple[Case, CaseRuling] | None:
        """The smallest waiting case that fails or stays suspect, and that ruling."""
        waiting = sorted(self._waiting, key=lambda time_out: size(time_out.silent))
        self._waiting = []
        for i, time_out in enumerate(waiting):
            try:
                ruling = self._objection(time_out, deadline)
            except OutOfTime:
                ruling = CaseRuling(CaseOutcome.SUSPECT, reason=_NO_TIME)
            if ruling:
                self._waiting = waiting[i + 1 :]
                self._is_in_doubt |= ruling.outcome is CaseOutcome.SUSPECT
                return time_out.case, ruling
        return None

    def _objection(self, time_out: _TimeOut, deadline: Deadline) -> CaseRuling | None:
        """What a time-out holds against a pass, if anything."""
        case = time_out.silent
        # A twin's original has its size and was answered, so growth elsewhere is no excuse.
        growths = [] if time_out.on_the_twin else self._growths
        if any(growth.explains(case, time_out.waited) for growth in growths):
            return None
        is_smallest = self._edge is None or size(case) < size(self._edge)
        # A time-out may have come from a lazy import, and then says nothing of the size.
        if is_smallest and self._stalls(case, deadline):
            at_the_edge = self._rule_on_edge(case, deadline)
            if at_the_edge.outcome in _AGAINST:
                return at_the_edge
        if self._is_in_doubt:  # Nothing can make the run hold now.
            return None
        ruling = self._explain(case, deadline)
        return ruling if ruling and ruling.outcome in _AGAINST else None

    def _explain(self, case: Case, deadline: Deadline) -> CaseRuling | None:
        """The ruling on a case that is asked again, or None if growth explains its silence.

        The usual limit settles most cases. Only the others get the full patience.
        """
        self._warm_up(deadline)
        ruling = self._examiner.examine(case, deadline, confirm_hang=False)
        if ruling.outcome is not CaseOutcome.TIMED_OUT:
            return ruling
        begun = []
        for ladder in ladders(case, self._domain):
            growth = self._climb(ladder, deadline)
            if growth and growth.is_steady(erratic=False):
                self._growths.append(growth)
                return None
            if growth:
                begun.append(growth)
        self._warm_up(deadline)
        ruling = self.examine_patiently(case, deadline)
        if ruling.outcome is not CaseOutcome.TIMED_OUT:
            return ruling
        for growth in sorted(begun, key=lambda growth: -max(growth.times, default=0)):
            last = self._climb_patiently(growth, deadline)
            if last is None or last.outcome in _AGAINST:
                return last
        return CaseRuling(CaseOutcome.SUSPECT, reason=_UNEXPLAINED.format(_described(case)))

    def _climb(self, ladder: Ladder, deadline: Deadline) -> Growth | None:
        """The times of the rungs below the first that outlasts the usual limit, if one does."""
        times: list[float] = []
        for rung in ladder.rungs:
            self._warm_up(deadline)
            seconds = self._examiner.seconds_for(rung, deadline)
            if seconds is None:
                return Growth(ladder, times, self._examiner.limit)
            times.append(seconds)
        return None

    def _climb_patiently(self, begun: Growth, deadline: Deadline) -> CaseRuling | None:
        """Climb on with the full patience. None if growth is steady, or else the last ruling."""
        patience = self._examiner.patience
        times = list(begun.times)
        for rung in begun.ladder.rungs[len(times) :]:
            self._warm_up(deadline)
            ruling = self.examine_patiently(rung, deadline)
            if ruling.outcome in _AGAINST:
                break
            if ruling.outcome is CaseOutcome.TIMED_OUT:
                growth = Growth(begun.ladder, times, patience)
                if not growth.is_steady(erratic=not rung.is_enumerable_in(patience)):
                    break
                self._growths.append(growth)
                return None
            times.append(self._examiner.implementation.used)
        return ruling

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
        self._edge = edge
        ruling = self.examine_patiently(edge, deadline)
        if ruling.outcome is CaseOutcome.TIMED_OUT:
            where = _described(edge)
            return CaseRuling(CaseOutcome.SUSPECT, reason=_TOO_LARGE_TO_BLAME.format(where))
        return ruling

    def _answers_any(self, cases: Iterable[Case], deadline: Deadline) -> bool:
        return not all(self._stalls(case, deadline) for case in cases)

    def _stalls(self, case: Case, deadline: Deadline) -> bool:
        """Whether the case outlasts a short wait, in a process that has done its lazy imports."""
        self._warm_up(deadline)
        return self._examiner.stalls(case, SHORT_WAIT, deadline)

    def _warm_up(self, deadline: Deadline) -> None:
        """Let a new process do its lazy imports."""
        if not self._examiner.implementation.running:
            for plain in plain_cases(self._domain)[:1]:
                self._examiner.stalls(plain, 1, deadline)


def _described(case: Case) -> str:
    return f"{case.m} goods worth up to {max(case.values, default=0)} with d = {case.d}"
