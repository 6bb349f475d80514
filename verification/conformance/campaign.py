"""A whole run: a plain case, the vectors, then generated cases, until time or count is used up."""

import math
import time
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from ordinal_mms.spec.errors import InputError
from ordinal_mms.verification.conformance.budget import Region
from ordinal_mms.verification.conformance.cases import Case, ConformTask
from ordinal_mms.verification.conformance.domain import Domain
from ordinal_mms.verification.conformance.examiner import Examiner
from ordinal_mms.verification.conformance.features import Features, features
from ordinal_mms.verification.conformance.findings import (
    REPEATS,
    FailureCause,
    Findings,
    confirmed,
    is_silence,
)
from ordinal_mms.verification.conformance.generator import CaseGenerator
from ordinal_mms.verification.conformance.implementation import Implementation
from ordinal_mms.verification.conformance.interface_probe import (
    PLAIN,
    Misfit,
    diagnose,
    plain_cases,
)
from ordinal_mms.verification.conformance.rulings import CaseOutcome, CaseRuling, FaultKind
from ordinal_mms.verification.conformance.shrinking import size
from ordinal_mms.verification.conformance.vectors import vector_cases
from ordinal_mms.verification.conformance.worker.calling import adapter
from ordinal_mms.verification.runner.deadline import Deadline, OutOfTime

# Seconds in which the child may leave by itself, so that its exit handlers run.
_GRACE = 0.3
# The end of a run is kept for shrinking what the last cases find: this part, up to these seconds.
_WINDING_UP_PART = 1 / 15
_WINDING_UP_SECONDS = 2.0
# If the examiner's limit grows by this factor, earlier time-outs said nothing about size.
_MUCH_LONGER = 1.5


@dataclass(frozen=True)
class Plan:
    """What a run is to try, and when it is to stop."""

    domain: Domain
    deadline: Deadline
    seed: int
    cases: int | None = None
    vectors: bool = True
    fail_fast: bool = False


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


def run_campaign(examiner: Examiner, plan: Plan, tick: Callable[[int], None]) -> CampaignRecord:
    """Test the implementation as planned. `tick` is told how many cases have been tried."""
    record = CampaignRecord(plan.domain)

    def work() -> None:
        examiner.implementation.start(plan.deadline)
        if plan.domain.task is ConformTask.SHARE and not examiner.implementation.takes_ell:
            record.domain = _for_ell_1(plan.domain, examiner.implementation)
        generator = CaseGenerator(record.domain, plan.seed, timed=plan.cases is None)
        findings = Findings(examiner, record.domain)
        try:
            _try_cases(examiner, plan, generator, findings, record, tick)
        finally:
            record.findings = sorted(findings.found, key=lambda finding: size(finding.fault.case))
            record.slow_regions = generator.budget.slow_regions()

    _supervise(work, examiner, record, plan.deadline)
    return record


def _try_cases(
    examiner: Examiner,
    plan: Plan,
    generator: CaseGenerator,
    findings: Findings,
    record: CampaignRecord,
    tick: Callable[[int], None],
) -> None:
    """Examine one case after another, until the plan says to stop."""
    deadline = plan.deadline
    winding_up = min(_WINDING_UP_SECONDS, _WINDING_UP_PART * deadline.remaining())
    last_case = Deadline(deadline.end - winding_up)
    for tried, case in enumerate(_cases(generator, plan, record), 1):
        hung = any(is_silence(finding.fault) for finding in findings.found)
        limit = examiner.limit
        began = time.monotonic()
        # A new process may need its first moments to import something.
        wait = generator.budget.wait_for(case) if examiner.implementation.running else 1
        ruling = examiner.examine(case, deadline, confirm_hang=not hung, wait=wait)
        if examiner.limit > _MUCH_LONGER * limit:
            generator.budget.reset()
        else:
            timed_out = ruling.outcome is CaseOutcome.TIMED_OUT
            used = examiner.implementation.used
            generator.budget.learn(case, timed_out, wait, used, time.monotonic() - began)
        if ruling.fault and case.family == PLAIN and not is_silence(ruling.fault):
            record.advice = diagnose(examiner, record.domain, deadline)
        if ruling.fault and not findings.add(ruling.fault, deadline):
            ruling = CaseRuling(CaseOutcome.SUSPECT)
        record.count(case, ruling)
        generator.learn(case, ruling, deadline)
        tick(tried)
        if tried == plan.cases or last_case.expired() or (plan.fail_fast and findings.found):
            return


def _for_ell_1(domain: Domain, implementation: Implementation) -> Domain:
    """The domain without ℓ above 1, for a function that takes no ℓ."""
    shapes = tuple(shape for shape in domain.shapes if shape.ell == 1)
    if not shapes:
        mend = adapter(ConformTask.SHARE, f"{implementation.name}(...)")
        raise Misfit(f"The function takes no ℓ, so give `ell=1`, or test an adapter: {mend}.")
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
            raise Misfit(f"`replay`: ell is {case.ell}, but the function takes no ℓ.")
        for earlier in cases[:-1]:
            implementation.ask(earlier, examiner.patience, deadline)
        return examiner.examine_patiently(case, deadline)

    def work() -> None:
        """Ask until the case fails, or has passed often enough, and record the ruling."""
        ruling = first_ruling()
        if ruling.fault and _learns_a_form(examiner, domain, ruling.fault.kind, deadline):
            ruling = first_ruling()
        try:
            for _ in range(REPEATS - 1):
                if ruling.outcome is CaseOutcome.PASSED:
                    ruling = examiner.examine_patiently(case, deadline)
        finally:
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
        if isinstance(error, Misfit) or not implementation.started:
            raise
        record.interruption = f"The run ended early, as the program would not restart. {error}"
    finally:
        implementation.stop(grace)


def _cases(generator: CaseGenerator, plan: Plan, record: CampaignRecord) -> Iterator[Case]:
    """All the cases of a run, in order.

    One plain case comes first. Vectors get at most half of the time and half of the cases.
    """
    domain = record.domain
    yield from plain_cases(domain)[:1]
    every = vector_cases(domain.task, domain.shapes) if plan.vectors else []
    inside = sorted(filter(domain.contains, every), key=size)
    stride = math.ceil(2 * len(inside) / plan.cases) if plan.cases and inside else 1
    record.vectors_unsent = len(inside)
    half = plan.deadline.portion(2)
    for case in inside[::stride]:
        if generator.is_new(case) and not half.expired():
            record.vectors_unsent -= 1
            yield case
    yield from generator.cases(plan.deadline)
