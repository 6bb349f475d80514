"""From failed cases to findings: shrunk, confirmed, reproduced, and one for each cause."""

import contextlib
import signal
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ordinal_mms.verification.conformance import oracle
from ordinal_mms.verification.conformance.cases import Case
from ordinal_mms.verification.conformance.domain import Domain
from ordinal_mms.verification.conformance.examiner import Examiner
from ordinal_mms.verification.conformance.rulings import CaseOutcome, Fault, FaultKind
from ordinal_mms.verification.conformance.shrinking import shrink, size
from ordinal_mms.verification.runner.deadline import Deadline, OutOfTime

# A replay asks this often, for code that fails at random or on its second call.
REPEATS = 20
# A replay with more earlier cases than this is too long a command to read.
_LONGEST_PRELUDE = 8
# Shrinking takes time from testing, so a known cause is shrunk afresh only this often.
_MOST_SECOND_TRIES = 8
# An input with more goods than this is hard to follow by hand, and worth shrinking again.
_READABLE_GOODS = 8
# Nobody reads more causes than this before mending the first.
_MOST_FINDINGS = 12
# The time kept back to confirm a shrunk hang, in patiences: one, and a little for the restart.
_TIME_TO_CONFIRM = 1.2


@dataclass
class FailureCause:
    """One cause of failure, on the smallest input found, and how many `times` it was met.

    A new process fails in the same way once it has been asked the cases of `prelude`.

    `prelude` is None where no short one was found. `first` is the case before it was shrunk.
    """

    fault: Fault
    first: Case
    prelude: tuple[Case, ...] | None = ()
    times: int = 1
    second_tries: int = 0

    def explains(self, fault: Fault) -> bool:
        """Whether another fault has this cause too.

        A fault that needs no zeros, say, also explains its like on an input with zeros.
        """
        is_within = fault.specific or self.fault.case.traits <= fault.case.traits
        return _alike(self.fault, fault) and is_within


def is_silence(fault: Fault) -> bool:
    """Whether the fault is that no reply came.

    Each repeat of such a fault costs all our patience.
    """
    return fault.kind is FaultKind.HANG or fault.cause == "is no reply"


def may_be_from_outside(fault: Fault) -> bool:
    """Whether the process died of a signal that people and systems send to end one."""
    signals = (signal.SIGHUP, signal.SIGINT, signal.SIGKILL, signal.SIGTERM)
    return any(fault.cause.startswith(f"killed by signal {number} ") for number in signals)


def confirmed(fault: Fault, deadline: Deadline) -> Fault | None:
    """The fault once it is beyond doubt, or None.

    A share that is too high has no partition to disprove it, so a second engine must.
    """
    if fault.too_high is None:
        return fault
    second = oracle.confirm_below(fault.case, fault.too_high, deadline)
    return replace(fault, engines=(oracle.FIRST_ENGINE, second)) if second else None


class FailureCauses:
    """The causes of failure that a run has found so far."""

    def __init__(self, examiner: Examiner, domain: Domain) -> None:
        self._examiner = examiner
        self._domain = domain
        self.found: list[FailureCause] = []
        self._crash_causes: set[str] = set()

    def happens_again(self, crash: Fault, deadline: Deadline) -> bool:
        """Whether a crash has come before, or a new process can be brought to it.

        Two kills from outside say nothing of the code, so each of those must be brought about.
        """
        if crash.cause in self._crash_causes:
            return True
        if not may_be_from_outside(crash):
            self._crash_causes.add(crash.cause)
        history = self._examiner.implementation.history[:-1]
        if self._reproduces(crash, (), deadline):
            return True
        return bool(history) and self._reproduces(crash, history, deadline)

    def add(self, fault: Fault, deadline: Deadline) -> bool:
        """File a fault under its cause. False if it could not be confirmed, and so is none."""
        known = next((finding for finding in self.found if finding.explains(fault)), None)
        if known and not _worth_a_second_try(known, fault):
            known.times += 1
            return True
        if known:
            known.second_tries += 1
        elif len(self.found) >= _MOST_FINDINGS:
            return True
        finding = self._investigate(fault, deadline)
        if finding:
            self._merge(finding)
        return finding is not None

    def _merge(self, new: FailureCause) -> None:
        """Add a cause, or fold it into those that explain it or that it explains."""
        rivals = [old for old in self.found if old.explains(new.fault) or new.explains(old.fault)]
        # The most general input stands for the cause, unless it is hard to read or to replay.
        best = min(
            [*rivals, new],
            key=lambda f: (f.prelude is None, len(f.fault.case.traits), size(f.fault.case)),
        )
        if best is not new:
            best.times += 1
            return
        new.times += sum(old.times for old in rivals)
        new.second_tries = sum(old.second_tries for old in rivals)
        self.found = [*(old for old in self.found if old not in rivals), new]

    def _investigate(self, fault: Fault, deadline: Deadline) -> FailureCause | None:
        """Shrink a fault as far as time allows, and confirm it."""
        history = self._examiner.implementation.history[:-1]
        finding = FailureCause(fault, fault.case)
        with contextlib.suppress(OutOfTime):
            if not is_silence(fault):
                self._shrink_and_reproduce(finding, history, deadline)
            elif fault.case.tiny:  # A larger one is the edge of a cliff, and is shrunk already.
                self._shrink_silence(finding, deadline)
        sure = confirmed(finding.fault, deadline)
        return replace(finding, fault=sure) if sure else None

    def _shrink_silence(self, finding: FailureCause, deadline: Deadline) -> None:
        """Shrink by short waits, then give the result the full wait that the first case had."""
        examiner = self._examiner
        fault = finding.fault
        spare = deadline.remaining() - _TIME_TO_CONFIRM * examiner.patience
        soon = Deadline.after(min(spare, examiner.patience))

        def stalls(case: Case) -> Fault | None:
            stalled = case.tiny and (
                examiner.examine(case, soon, confirm_hang=False).outcome is CaseOutcome.TIMED_OUT
            )
            return replace(fault, case=case) if stalled else None

        smaller = shrink(fault, self._domain, stalls).case
        if smaller != fault.case:
            examiner.implementation.stop()
            again = examiner.examine_patiently(smaller, deadline).fault
            finding.fault = again if again and _alike(again, fault) else fault

    def _shrink_and_reproduce(
        self, finding: FailureCause, history: Sequence[Case], deadline: Deadline
    ) -> None:
        """Shrink a fault, and find what a new process must be asked to show it again."""
        fault = finding.fault
        half = deadline.portion(2)
        finding.fault = shrink(fault, self._domain, lambda case: self._fault_on(case, half))
        if self._reproduces(finding.fault, (), deadline):
            return
        finding.prelude = None
        if self._reproduces(fault, (), deadline):
            finding.fault = fault
            finding.prelude = ()
            return
        prelude = self._find_prelude(fault, history, deadline)
        if prelude is not None:
            finding.fault = fault
            finding.prelude = prelude

    def _find_prelude(
        self, fault: Fault, history: Sequence[Case], deadline: Deadline
    ) -> tuple[Case, ...] | None:
        """For code that keeps state: halve the earlier cases while the fault still follows."""
        if not self._reproduces(fault, history, deadline):
            return None
        while len(history) > 1:
            middle = len(history) // 2
            halves = (history[middle:], history[:middle])
            shorter = next((h for h in halves if self._reproduces(fault, h, deadline)), None)
            if shorter is None:
                break
            history = shorter
        return tuple(history) if len(history) <= _LONGEST_PRELUDE else None

    def _reproduces(self, fault: Fault, prelude: Sequence[Case], deadline: Deadline) -> bool:
        """Whether a new process fails in the same way, after the cases of the prelude."""
        implementation = self._examiner.implementation
        implementation.stop()
        for case in prelude:
            implementation.ask(case, self._examiner.patience, deadline)
        for _ in range(REPEATS):
            again = self._fault_on(fault.case, deadline)
            if again:
                return _alike(again, fault)
        return False

    def _fault_on(self, case: Case, deadline: Deadline) -> Fault | None:
        return self._examiner.examine(case, deadline, confirm_hang=False).fault


def _alike(one: Fault, other: Fault) -> bool:
    return (one.kind, one.cause) == (other.kind, other.cause)


def _worth_a_second_try(known: FailureCause, fault: Fault) -> bool:
    """Whether to shrink another fault of a known cause.

    Shrinking can get stuck, and another start may end smaller.
    """
    if known.second_tries >= _MOST_SECOND_TRIES or is_silence(fault):
        return False
    if not known.fault.case.traits <= fault.case.traits:  # The cause is wider than it seemed.
        return True
    return fault.case.m < known.fault.case.m or known.fault.case.m > _READABLE_GOODS
