"""A whole run: a plain case, the vectors, then generated cases, until time or count is used up."""

import contextlib
import math
import time
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from ordinal_mms.spec.errors import InputError
from ordinal_mms.verification.conformance.budget import Region
from ordinal_mms.verification.conformance.cases import Case, ConformTask
from ordinal_mms.verification.conformance.cliffs import CliffFinder
from ordinal_mms.verification.conformance.domain import Domain
from ordinal_mms.verification.conformance.examiner import Examiner
from ordinal_mms.verification.conformance.features import Features, features
from ordinal_mms.verification.conformance.findings import (
    REPEATS,
    FailureCause,
    FailureCauses,
    confirmed,
    is_silence,
    may_be_from_outside,
)
from ordinal_mms.verification.conformance.generator import CaseGenerator
from ordinal_mms.verification.conformance.implementation import Implementation
from ordinal_mms.verification.conformance.interface_probe import (
    PLAIN,
    InterfaceMismatch,
    diagnose,
    plain_cases,
)
from ordinal_mms.verification.conformance.memory import unless_starved
from ordinal_mms.verification.conformance.rulings import CaseOutcome, CaseRuling, Fault, FaultKind
from ordinal_mms.verification.conformance.shrinking import size
from ordinal_mms.verification.conformance.vectors import vector_cases
from ordinal_mms.verification.conformance.worker.calling import adapter
from ordinal_mms.verification.runner.deadline import Deadline, OutOfTime

# Seconds in which the child may leave by itself, so that its exit handlers run.
_GRACE = 0.3
# The end of a run is kept for shrinking what the last cases find: this part, up to these seconds.
_WINDING_UP_PART = 1 / 15
_WINDING_UP_SECONDS = 2.0
# Code that has timed out gets no new case in this last part of a time limit, up to one patience.
_EXPLAINING_PART = 1 / 4
# If the examiner's limit grows by this factor, earlier time-outs said nothing about size.
_MUCH_LONGER = 1.5
_KILLED = "It was killed from outside while we looked into a time-out; run it again."
_CRASHED_ONCE = "It crashed once ({}), and we could not make that happen again."

# It is told how many cases have been tried, and how many seconds are left.
Tick = Callable[[int, float], None]


@dataclass(frozen=True)
class Plan:
    """What a run is to try, and when it is to stop.

    `seconds`, if given, sets the deadline once the first case is done, so that imports are free.
    """

    domain: Domain
    deadline: Deadline
    seed: int
    cases: int | None = None
    vectors: bool = True
    fail_fast: bool = False
    seconds: float | None = None


@dataclass
class CampaignRecord:
    """What happened in a run.

    `telling` counts the passes on which some share was positive, and `gross` the failures that the
    rounding of floats cannot explain.
    """

    domain: Domain
    outcomes: dict[str, Counter[CaseOutcome]] = field(default_factory=dict)
    telling: int = 0
    most_goods: int = 0
    findings: list[FailureCause] = field(default_factory=list)
    # The smallest case of each outcome, with the reason given.
    examples: dict[CaseOutcome, tuple[Case, str]] = field(default_factory=dict)
    tested: Counter[Features] = field(default_factory=Counter)
    gross: int = 0
    slow_regions: list[Region] = field(default_factory=list)
    advice: str = ""
    vectors_unsent: int = 0
    interruption: str = ""
    kills_from_outside: int = 0

    @property
    def totals(self) -> Counter[CaseOutcome]:
        return sum(self.outcomes.values(), Counter())

    def count(self, case: Case, ruling: CaseRuling) -> None:
        """Count one case under its family and its outcome."""
        self.outcomes.setdefault(case.family, Counter())[ruling.outcome] += 1
        self.telling += ruling.telling
        if ruling.outcome in (CaseOutcome.PASSED, CaseOutcome.FAILED):
            self.most_goods = max(self.most_goods, case.m)
            self.tested[features(case)] += 1
            self.gross += ruling.fault is not None and not ruling.fault.slight
            return
        known = self.examples.get(ruling.outcome)
        if known is None or size(case) < size(known[0]):
            self.examples[ruling.outcome] = case, ruling.reason

    def recount(self, timed_out: Case, ruling: CaseRuling) -> None:
        """Count a case that timed out under the ruling that a closer look has led to."""
        self.outcomes[timed_out.family][CaseOutcome.TIMED_OUT] -= 1
        if not self.totals[CaseOutcome.TIMED_OUT]:
            del self.examples[CaseOutcome.TIMED_OUT]
        self.count(timed_out, ruling)


def run_campaign(examiner: Examiner, plan: Plan, tick: Tick) -> CampaignRecord:
    """Test the implementation as planned."""
    record = CampaignRecord(plan.domain)

    def work() -> None:
        examiner.implementation.start(plan.deadline)
        if plan.domain.task is ConformTask.SHARE and not examiner.implementation.takes_ell:
            record.domain = _for_ell_1(plan.domain, examiner.implementation)
        _Campaign(examiner, plan, record).run(tick)

    _supervise(work, examiner, record, plan.deadline)
    return record


class _Campaign:
    """A run in progress, which writes what happens into its record."""

    def __init__(self, examiner: Examiner, plan: Plan, record: CampaignRecord) -> None:
        self._examiner = examiner
        self._plan = plan
        self._record = record
        self._deadline = plan.deadline
        self._generator = CaseGenerator(record.domain, plan.seed, timed=plan.cases is None)
        self._findings = FailureCauses(examiner, record.domain)
        self._cliffs = CliffFinder(examiner, record.domain)

    def run(self, tick: Tick) -> None:
        """Try the cases. However that ends, no verdict passes over a time-out unexamined."""
        try:
            with contextlib.suppress(OutOfTime):
                self._try_cases(tick)
            self._look_for_a_cliff()
        finally:
            found = self._findings.found
            self._record.findings = sorted(found, key=lambda finding: size(finding.fault.case))
            self._record.slow_regions = self._generator.budget.slow_regions()

    def _try_cases(self, tick: Tick) -> None:
        """Examine one case after another, until the plan says to stop."""
        plan = self._plan
        whole = plan.seconds or plan.deadline.remaining()
        winding_up = min(_WINDING_UP_SECONDS, _WINDING_UP_PART * whole)
        for tried, case in enumerate(self._cases(), 1):
            ruling = self._examine(case)
            if tried == 1 and plan.seconds:
                self._deadline = Deadline.after(plan.seconds)
            self._file(case, ruling)
            if self._deadline.remaining() < self._cliffs.seconds_needed:
                self._look_for_a_cliff()
            left = self._deadline.remaining()
            tick(tried, left)
            has_failed_fast = plan.fail_fast and self._findings.found
            if tried == plan.cases or left <= winding_up or has_failed_fast:
                return
            if self._is_too_late_for_a_time_out(whole):
                return

    def _is_too_late_for_a_time_out(self, whole: float) -> bool:
        """Whether slow code should stop, as the user's limit leaves no time to explain another."""
        reserve = min(self._examiner.patience, _EXPLAINING_PART * whole)
        is_slow = CaseOutcome.TIMED_OUT in self._record.examples and not self._findings.found
        return is_slow and self._plan.deadline.remaining() < reserve

    def _cases(self) -> Iterator[Case]:
        """All the cases of a run, in order.

        One plain case comes first. Vectors get at most half of the time and half of the cases.
        """
        plan = self._plan
        domain = self._record.domain
        yield from plain_cases(domain)[:1]
        every = vector_cases(domain.task, domain.shapes) if plan.vectors else []
        inside = sorted(filter(domain.contains, every), key=size)
        stride = math.ceil(2 * len(inside) / plan.cases) if plan.cases and inside else 1
        self._record.vectors_unsent = len(inside)
        half = self._deadline.portion(2)
        for case in inside[::stride]:
            if self._generator.is_new(case) and not half.expired():
                self._record.vectors_unsent -= 1
                yield case
        yield from self._generator.cases(self._deadline)

    def _examine(self, case: Case) -> CaseRuling:
        """The first ruling on a case, whose time the budget learns of."""
        examiner = self._examiner
        budget = self._generator.budget
        hung = any(is_silence(finding.fault) for finding in self._findings.found)
        limit = examiner.limit
        began = time.monotonic()
        # A new process may need its first moments to import something.
        wait = budget.wait_for(case) if examiner.implementation.running else 1
        ruling = examiner.examine(case, self._deadline, confirm_hang=not hung, wait=wait)
        if examiner.limit > _MUCH_LONGER * limit:
            budget.reset()
        else:
            timed_out = ruling.outcome is CaseOutcome.TIMED_OUT
            used = examiner.implementation.used
            budget.learn(case, timed_out, wait, used, time.monotonic() - began)
        return ruling

    def _file(self, case: Case, ruling: CaseRuling) -> None:
        """Follow up on a ruling, and count the case."""
        ruling = self._unless_a_lone_crash(ruling)
        if ruling.fault and case.family == PLAIN and not is_silence(ruling.fault):
            self._record.advice = diagnose(self._examiner, self._record.domain, self._deadline)
        ruling = self._with_finding(ruling)
        if ruling.outcome is CaseOutcome.TIMED_OUT:
            self._cliffs.note_time_out(case, ruling)
        self._record.count(case, ruling)
        self._generator.learn(case, ruling, self._deadline)

    def _unless_a_lone_crash(self, ruling: CaseRuling) -> CaseRuling:
        """The ruling, or what takes its place if it is a crash that does not happen again."""
        ruling = unless_starved(ruling)
        while ruling.fault and ruling.fault.kind is FaultKind.CRASH:
            crash = ruling.fault
            try:
                if self._findings.happens_again(crash, self._deadline):
                    break
            except OutOfTime:
                return _crashed_once(crash)
            if not may_be_from_outside(crash):
                return _crashed_once(crash)
            self._record.kills_from_outside += 1
            ruling = self._examine(crash.case)
        return ruling

    def _with_finding(self, ruling: CaseRuling) -> CaseRuling:
        """File the ruling's fault, if any. One that cannot be confirmed is only suspect."""
        if ruling.fault and not self._findings.add(ruling.fault, self._deadline):
            return CaseRuling(CaseOutcome.SUSPECT)
        return ruling

    def _look_for_a_cliff(self) -> None:
        """Look into the time-outs, unless a failure has settled the verdict."""
        if self._findings.found:
            return
        # Only a limit that the user has set may cut this short. On a busy machine the patience,
        # which does not count waiting for a core, can outlast the whole default.
        seen = self._cliffs.look(self._plan.deadline)
        if seen:
            case, ruling = seen
            ruling = self._with_finding(self._unless_a_lone_crash(ruling))
            if ruling.outcome not in (CaseOutcome.FAILED, CaseOutcome.SUSPECT):
                ruling = CaseRuling(CaseOutcome.SUSPECT, reason=_KILLED)
            self._record.recount(case, ruling)


def _crashed_once(crash: Fault) -> CaseRuling:
    return CaseRuling(CaseOutcome.SUSPECT, reason=_CRASHED_ONCE.format(crash.got))


def _for_ell_1(domain: Domain, implementation: Implementation) -> Domain:
    """The domain without ℓ above 1, for a function that takes no ℓ."""
    shapes = tuple(shape for shape in domain.shapes if shape.ell == 1)
    if not shapes:
        mend = adapter(ConformTask.SHARE, f"{implementation.name}(...)")
        raise InterfaceMismatch(
            f"The function takes no ℓ, so give `ell=1`, or test an adapter: {mend}."
        )
    why = ("ℓ other than 1, since the function takes no ℓ",) if shapes != domain.shapes else ()
    return replace(domain, shapes=shapes, shapes_left_out=(*domain.shapes_left_out, *why))


def run_replay(
    examiner: Examiner, domain: Domain, cases: Sequence[Case], deadline: Deadline
) -> CampaignRecord:
    """Judge the last case, in a new process that is first asked the others."""
    record = CampaignRecord(domain)
    case = cases[-1]
    implementation = examiner.implementation

    def first_ruling() -> CaseRuling:
        implementation.start(deadline)
        if case.task is ConformTask.SHARE and case.ell > 1 and not implementation.takes_ell:
            raise InterfaceMismatch(f"`replay`: ell is {case.ell}, but the function takes no ℓ.")
        for earlier in cases[:-1]:
            implementation.ask(earlier, examiner.patience, deadline)
        return CliffFinder(examiner, domain).examine_patiently(case, deadline)

    def repeated(ruling: CaseRuling) -> CaseRuling:
        """Ask until the case fails, or has passed often enough, or time is up."""
        with contextlib.suppress(OutOfTime):
            for _ in range(REPEATS - 1):
                if ruling.outcome is CaseOutcome.PASSED:
                    ruling = examiner.examine_patiently(case, deadline)
        return ruling

    def after_a_second_run(crash: Fault) -> CaseRuling:
        implementation.stop()
        again = repeated(first_ruling())
        if again.fault:
            return again
        if not may_be_from_outside(crash):
            return _crashed_once(crash)
        record.kills_from_outside += 1
        return again

    def work() -> None:
        """Reach a ruling, confirm its fault, and record it."""
        ruling = first_ruling()
        if ruling.fault and _learns_a_form(examiner, domain, ruling.fault.kind, deadline):
            ruling = first_ruling()
        ruling = unless_starved(repeated(ruling))
        if ruling.fault and ruling.fault.kind is FaultKind.CRASH:
            ruling = after_a_second_run(ruling.fault)
        fault = confirmed(ruling.fault, deadline) if ruling.fault else None
        if fault:
            record.findings.append(FailureCause(fault, case, tuple(cases[:-1])))
        elif ruling.fault:
            ruling = CaseRuling(CaseOutcome.SUSPECT)
        record.count(case, ruling)

    _supervise(work, examiner, record, deadline)
    return record


def _learns_a_form(examiner: Examiner, domain: Domain, kind: FaultKind, deadline: Deadline) -> bool:
    """Whether a plain case teaches us how to read a reply that seemed malformed.

    A matrix or a tuple may be unreadable on this input, until a plain one has shown its form.
    """
    implementation = examiner.implementation
    is_unread = kind in (
        FaultKind.MALFORMED_REPLY,
        FaultKind.INVALID_PARTITION,
        FaultKind.INVALID_ALLOCATION,
    )
    if not (is_unread and implementation.call) or implementation.form:
        return False
    for case in plain_cases(domain)[:1]:
        implementation.ask(case, examiner.limit, deadline)
        implementation.stop()
    return implementation.form is not None


def _supervise(
    work: Callable[[], None], examiner: Examiner, record: CampaignRecord, deadline: Deadline
) -> None:
    """Do the work. However it ends, the record stands and the child is gone."""
    implementation = examiner.implementation
    grace = 0.0
    try:
        work()
        grace = min(_GRACE, deadline.remaining())
    except OutOfTime:
        if not implementation.started:
            record.interruption = (
                "Time ran out before the program answered the handshake; it may be slow to start, "
                "or may not flush its output."
            )
    except InputError as error:
        if isinstance(error, InterfaceMismatch) or not implementation.started:
            raise
        record.interruption = f"The run ended early, as the program would not restart. {error}"
    finally:
        implementation.stop(grace)
