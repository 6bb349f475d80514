"""Put one case to the implementation and have it judged. Slow is not wrong."""

import math
import time
from dataclasses import replace

from ordinal_mms.verification.conformance import oracle
from ordinal_mms.verification.conformance.cases import Case, changed
from ordinal_mms.verification.conformance.implementation import Implementation
from ordinal_mms.verification.conformance.judge import Answer, ReplyJudge, claims
from ordinal_mms.verification.conformance.replies import Declined, Reply, Silent
from ordinal_mms.verification.conformance.rulings import CaseOutcome, CaseRuling, Fault, FaultKind
from ordinal_mms.verification.runner.deadline import Deadline, OutOfTime

_IN_A_FORK = (
    "It was silent in a fork of this process, which lacks the threads that were started earlier. "
    "Name it as FILE.py:FUNCTION to find out whether it hangs."
)
# A case first gets this part of the patience, so that a run can afford some time-outs.
_USUAL_PART = 1 / 10
# The limit becomes this many times what a tiny case turned out to need, since timings vary.
_HEADROOM = 2
# A child is charged only at each look, so up to these seconds of its work go uncharged.
_UNCHARGED_SECONDS = 0.1
# A busy machine delays some answers, so a quick one is timed this often, unless it is instant.
_TIMINGS = 3
_INSTANT_SECONDS = 0.003


class Examiner:
    """Asks the implementation, decides how long to wait, and takes the reply to the judge.

    A case gets a part of `patience`. A tiny one that needs more is given all of it, afresh.
    """

    def __init__(self, implementation: Implementation, judge: ReplyJudge, patience: float) -> None:
        self.implementation = implementation
        self.judge = judge
        self.patience = patience
        self._usual = patience * _USUAL_PART
        # What a process needs for its first answer, when it imports or compiles lazily.
        self._warm_up = 0.0

    @property
    def limit(self) -> float:
        """The most that a case gets at first. It grows if tiny cases turn out to need more."""
        return self._usual + self._warm_up

    def examine(
        self, case: Case, deadline: Deadline, *, confirm_hang: bool = True, wait: float = 1
    ) -> CaseRuling:
        """The ruling on one case, which gets the part `wait` of the usual limit."""
        reply = self._ask(case, deadline, wait)
        if isinstance(reply, Silent):
            if not (case.tiny and confirm_hang):
                return CaseRuling(CaseOutcome.TIMED_OUT, waited=wait * self._usual)
            return self._examine_again(case, reply, deadline)
        return self._rule(case, reply, deadline)

    def examine_patiently(
        self, case: Case, deadline: Deadline, *, at_a_cliff: bool = False
    ) -> CaseRuling:
        """The ruling on a case that gets the full patience.

        Silence is a hang if the case is tiny, or if the caller has found it `at_a_cliff`.
        """
        reply = self.implementation.ask(case, self.patience, deadline)
        if isinstance(reply, Silent) and not (case.tiny or at_a_cliff):
            return CaseRuling(CaseOutcome.TIMED_OUT)
        return self._rule(case, reply, deadline)

    def stalls(self, case: Case, wait: float, deadline: Deadline) -> bool:
        """Whether the case goes unanswered for the part `wait` of the usual limit."""
        return isinstance(self._ask(case, deadline, wait), Silent)

    def seconds_for(self, case: Case, deadline: Deadline) -> float | None:
        """How long an answer takes, or None if it outlasts the usual limit.

        The time charged is too coarse for a quick answer, so the clock's best reading is taken.
        """
        best = math.inf
        for _ in range(_TIMINGS):
            began = time.monotonic()
            if self.stalls(case, 1, deadline):
                return None
            charged = self.implementation.used
            best = min(best, time.monotonic() - began, charged + _UNCHARGED_SECONDS)
            if charged or best < _INSTANT_SECONDS or not self.implementation.running:
                break
        return best

    def _ask(self, case: Case, deadline: Deadline, wait: float = 1) -> Reply:
        extra = 0.0 if self.implementation.running else self._warm_up
        return self.implementation.ask(case, wait * self._usual + extra, deadline)

    def _examine_again(self, case: Case, silence: Silent, deadline: Deadline) -> CaseRuling:
        """Give a tiny case that timed out the full patience, in a new process.

        If it is answered then, the implementation is just slow, and later cases get longer.
        """
        excused = self.judge.rule(case, silence, deadline)
        if excused.outcome is not CaseOutcome.FAILED:
            return excused
        was_warm = len(self.implementation.history) > 1
        try:
            self.implementation.start(deadline)
            began = time.monotonic()
            reply = self.implementation.ask(case, self.patience, deadline)
        except OutOfTime:
            return CaseRuling(CaseOutcome.SUSPECT)
        if not isinstance(reply, Silent):
            enough = min(self.patience, _HEADROOM * (time.monotonic() - began))
            self._warm_up = max(self._warm_up, enough)
            self._usual = max(self._usual, enough if was_warm else 0)
        return self._rule(case, reply, deadline)

    def _rule(self, case: Case, reply: Reply, deadline: Deadline) -> CaseRuling:
        """Have a reply judged, and attach what the program printed to any fault."""
        if isinstance(reply, Declined):
            return CaseRuling(CaseOutcome.DECLINED, reason=reply.reason)
        if isinstance(reply, Silent) and reply.doubtful:
            return CaseRuling(CaseOutcome.SUSPECT, reason=_IN_A_FORK)
        output = self.implementation.output
        # Two answers of an approximation need not agree.
        if case.change and isinstance(reply, Answer) and self.judge.ratio == 1:
            ruling = self._rule_pair(case, reply, deadline)
        else:
            ruling = self.judge.rule(case, reply, deadline)
        if ruling.fault:
            return replace(ruling, fault=replace(ruling.fault, output=output))
        return ruling

    def _rule_pair(self, case: Case, first: Answer, deadline: Deadline) -> CaseRuling:
        """Judge the answers to a case and to its changed twin.

        Past the reach of exact shares, two answers must be within bounds and must agree.
        """
        bounds = oracle.cheap_share(case, 0)
        if self.judge.rule_share(case, first, bounds).fault:
            return self.judge.rule(case, first, deadline)
        twin, factor = changed(case)
        second = self._ask(twin, deadline)
        if isinstance(second, Silent):
            return CaseRuling(CaseOutcome.TIMED_OUT, waited=self._usual, twin=twin)
        if isinstance(second, Declined):
            return CaseRuling(CaseOutcome.DECLINED, reason=second.reason)
        ruling = self.judge.rule_share(twin, second, oracle.cheap_share(twin, 0))
        if ruling.fault or not isinstance(second, Answer):
            return ruling
        before = claims(case, first)
        after = claims(twin, second)
        margin = 2 * factor * self.judge.margin(bounds.upper)
        if any(-margin <= factor * x - y <= margin for x in before for y in after):
            return CaseRuling(CaseOutcome.PASSED, telling=bounds.lower > 0)
        # One of the two is wrong. Say which, if the engine can.
        for asked, answer in ((case, first), (twin, second)):
            ruling = self.judge.rule(asked, answer, deadline)
            if ruling.fault:
                return ruling
        why = f"It answered {before[0]}, and after {case.change} it answered {after[0]}."
        expected = str(factor * before[0])
        got = str(after[0])
        fault = Fault(case, FaultKind.WRONG_SHARE, "inconsistent", expected, got, why)
        return CaseRuling(CaseOutcome.FAILED, fault)
