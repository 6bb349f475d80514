"""A whole run: the vectors, then generated cases, until the time or the count is used up."""

import math
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field

from ordinal_mms.spec.errors import InputError
from ordinal_mms.verification.conformance.cases import Case
from ordinal_mms.verification.conformance.domain import Domain
from ordinal_mms.verification.conformance.examiner import Examiner
from ordinal_mms.verification.conformance.findings import (
    REPEATS,
    Finding,
    Findings,
    confirmed,
    is_silence,
)
from ordinal_mms.verification.conformance.rulings import Outcome, Ruling
from ordinal_mms.verification.conformance.shrinking import size
from ordinal_mms.verification.conformance.stream import Reach, Stream
from ordinal_mms.verification.conformance.vectors import vector_cases
from ordinal_mms.verification.runner.deadline import Deadline, OutOfTime

_GRACE = 0.3


@dataclass(frozen=True)
class Plan:
    domain: Domain
    deadline: Deadline
    seed: int
    cases: int | None = None
    vectors: bool = True
    fail_fast: bool = False


@dataclass
class Record:
    """What happened. `telling` counts the passes on which some share was positive."""

    outcomes: dict[str, Counter[Outcome]] = field(default_factory=dict)
    telling: int = 0
    most_goods: int = 0
    findings: list[Finding] = field(default_factory=list)
    # The smallest case of each outcome, with the reason given.
    examples: dict[Outcome, tuple[Case, str]] = field(default_factory=dict)
    reach: Reach = field(default_factory=Reach)
    vectors_unsent: int = 0
    interruption: str = ""

    @property
    def totals(self) -> Counter[Outcome]:
        return sum(self.outcomes.values(), Counter())

    def count(self, case: Case, ruling: Ruling) -> None:
        self.outcomes.setdefault(case.family, Counter())[ruling.outcome] += 1
        self.telling += ruling.telling
        if ruling.outcome in (Outcome.PASSED, Outcome.FAILED):
            self.most_goods = max(self.most_goods, case.m)
        elif (known := self.examples.get(ruling.outcome)) is None or size(case) < size(known[0]):
            self.examples[ruling.outcome] = case, ruling.reason


def run_campaign(examiner: Examiner, plan: Plan, tick: Callable[[int], None]) -> Record:
    """`tick` is told how many cases have been tried."""
    stream, findings = Stream(plan.domain, plan.seed), Findings(examiner, plan.domain)
    record, deadline = Record(reach=stream.reach), plan.deadline
    # The last moments are kept for shrinking what the last cases find.
    last_case = Deadline(deadline.end - min(2.0, deadline.remaining() / 15))

    def work() -> None:
        examiner.implementation.start(deadline)
        for tried, case in enumerate(_cases(stream, plan, record), 1):
            hung = any(is_silence(finding.fault) for finding in findings.found)
            limit = examiner.limit
            ruling = examiner.examine(case, deadline, confirm_hang=not hung)
            if examiner.limit > 1.5 * limit:  # Earlier time-outs said nothing about size.
                stream.reach.reset()
            if ruling.fault and not findings.add(ruling.fault, deadline):
                ruling = Ruling(Outcome.SUSPECT)
            record.count(case, ruling)
            stream.learn(case, ruling, deadline)
            tick(tried)
            if tried == plan.cases or last_case.expired() or (plan.fail_fast and findings.found):
                return

    _supervise(work, examiner, record, deadline)
    record.findings = sorted(findings.found, key=lambda finding: size(finding.fault.case))
    return record


def run_replay(examiner: Examiner, cases: Sequence[Case], deadline: Deadline) -> Record:
    """Judge the last case, in a new process that is first asked the others."""
    record, case = Record(), cases[-1]

    def work() -> None:
        for earlier in cases[:-1]:
            examiner.implementation.ask(earlier, examiner.patience, deadline)
        ruling = examiner.examine_patiently(case, deadline)
        try:
            for _ in range(REPEATS - 1):
                if ruling.outcome is Outcome.PASSED:
                    ruling = examiner.examine_patiently(case, deadline)
        finally:
            if ruling.fault and (fault := confirmed(ruling.fault, deadline)):
                record.findings.append(Finding(fault, case, tuple(cases[:-1])))
            elif ruling.fault:
                ruling = Ruling(Outcome.SUSPECT)
            record.count(case, ruling)

    _supervise(work, examiner, record, deadline)
    return record


def _supervise(
    work: Callable[[], None], examiner: Examiner, record: Record, deadline: Deadline
) -> None:
    """However the work ends, the record stands and the child is gone."""
    implementation, grace = examiner.implementation, 0.0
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
        if not implementation.started:
            raise
        record.interruption = f"The run ended early, as the program would not restart. {error}"
    finally:
        implementation.stop(grace)


def _cases(stream: Stream, plan: Plan, record: Record) -> Iterator[Case]:
    """Vectors get at most half of the time and half of the cases."""
    every = vector_cases(plan.domain.task, plan.domain.shapes) if plan.vectors else []
    inside = sorted(filter(plan.domain.contains, every), key=size)
    stride = math.ceil(2 * len(inside) / plan.cases) if plan.cases and inside else 1
    record.vectors_unsent, half = len(inside), plan.deadline.portion(2)
    for case in inside[::stride]:
        if stream.is_new(case) and not half.expired():
            record.vectors_unsent -= 1
            yield case
    yield from stream.cases(plan.deadline)
