"""What `conform` returns."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field
from typing import Any

from ordinal_mms.api.conform.arguments import case_json
from ordinal_mms.api.notebook import ShownAsTable
from ordinal_mms.spec.definitions import value
from ordinal_mms.spec.schemas import format_tag
from ordinal_mms.spec.types import Bundle, Partition, Value, simplest
from ordinal_mms.spec.verdict import Verdict
from ordinal_mms.verification.conformance.campaign import CampaignRecord
from ordinal_mms.verification.conformance.cases import Case, ConformTask, Trait
from ordinal_mms.verification.conformance.features import Coverage
from ordinal_mms.verification.conformance.findings import FailureCause
from ordinal_mms.verification.conformance.rulings import CaseOutcome, Fault

_OPTION_AGAINST = {
    Trait.ZEROS: "--no-zeros",
    Trait.FRACTIONS: "--integers",
    Trait.LARGE_VALUES: "--max-value",
    Trait.SEVERAL_BUNDLES: "--ell 1",
    Trait.DEGENERATE: "--no-degenerate",
}


@dataclass(frozen=True)
class Counts:
    """Cases by how they came out. Only `passed` and `failed` ones were tested."""

    passed: int
    failed: int
    declined: int
    timed_out: int
    impossible: int
    unjudged: int
    suspect: int

    @classmethod
    def of(cls, outcomes: Counter[CaseOutcome]) -> "Counts":
        return cls(**{outcome.value: outcomes[outcome] for outcome in CaseOutcome})

    @property
    def tested(self) -> int:
        return self.passed + self.failed

    @property
    def tried(self) -> int:
        return sum(asdict(self).values())

    def to_json(self) -> dict[str, int]:
        return {"tried": self.tried, "tested": self.tested, **asdict(self)}


@dataclass(frozen=True)
class Exhibit:
    """Bundles of 0-based positions, with what each is worth to the agent concerned.

    `role` is "reply", "partition" (it attains the share) or "allocation" (it meets the guarantee).
    """

    role: str
    title: str
    bundles: tuple[Bundle, ...]
    values: tuple[Value, ...]

    def to_json(self) -> dict[str, Any]:
        bundles = list(map(list, self.bundles))
        values = list(map(str, self.values))
        return {"role": self.role, "title": self.title, "bundles": bundles, "values": values}


@dataclass(frozen=True)
class Failure:
    """One cause, on the smallest input found. `input` is JSON data, as in a request.

    `why` says what is wrong, `evidence` shows it, and `output` is what the program printed.
    """

    kind: str
    title: str
    input: Mapping[str, Any]
    expected: str
    got: str
    why: str
    agent: int | None
    evidence: tuple[Exhibit, ...]
    engines: tuple[str, ...]
    output: str
    notes: tuple[str, ...]
    replay: str
    found_in: str
    times: int

    def to_json(self) -> dict[str, Any]:
        evidence = [exhibit.to_json() for exhibit in self.evidence]
        lists = {"evidence": evidence, "engines": list(self.engines), "notes": list(self.notes)}
        return asdict(self) | lists


@dataclass(frozen=True)
class Example:
    """The smallest case that was declined, timed out, impossible, unjudged or suspect."""

    outcome: str
    input: Mapping[str, Any]
    reason: str


@dataclass(frozen=True)
class ConformResult(ShownAsTable):
    """What `conform` returns. `failures` has one small input for each cause of failure.

    `families` says what was tried, `left_out` what the domain excludes, and `notes` the rest.
    `coverage` has the combinations of features that were reached, and `hardly_tested` the regions
    in which the implementation was too slow.

    >>> from ordinal_mms import conform
    >>> failure = conform("share", lambda values, ell, out_of: 0, fail_fast=True).failures[0]
    >>> failure.kind, failure.got
    ('wrong-share', '0')
    """

    verdict: Verdict
    scope: str
    task: str
    implementation: str
    claim: str
    seed: int
    counts: Counts
    families: Mapping[str, Counts]
    failures: tuple[Failure, ...]
    examples: tuple[Example, ...]
    left_out: tuple[str, ...]
    notes: tuple[str, ...]
    coverage: Coverage = field(default_factory=lambda: Coverage.of(Counter()))
    hardly_tested: tuple[str, ...] = ()

    _ROWS = ("failures",)
    _COLUMNS = ("kind", "input", "expected", "got", "why")

    def to_json(self) -> dict[str, Any]:
        return {
            "format": format_tag("conform", 1),
            "verdict": self.verdict.value,
            "scope": self.scope,
            "task": self.task,
            "implementation": self.implementation,
            "claim": self.claim,
            "seed": self.seed,
            "counts": self.counts.to_json(),
            "families": {name: counts.to_json() for name, counts in self.families.items()},
            "failures": [failure.to_json() for failure in self.failures],
            "examples": [asdict(example) for example in self.examples],
            "left_out": list(self.left_out),
            "notes": list(self.notes),
            "coverage": asdict(self.coverage),
            "hardly_tested": list(self.hardly_tested),
        }


def failure_of(finding: FailureCause, replay: str) -> Failure:
    fault = finding.fault
    title = fault.kind.replace("-", " ").capitalize()
    if fault.kind.startswith(("wrong", "invalid")):
        title += f" ({fault.cause})"
    traits = [trait for trait in _OPTION_AGAINST if trait in fault.case.traits]
    return Failure(
        fault.kind.value,
        f"{title} with {' and '.join(traits)}" if traits else title,
        case_json(fault.case),
        fault.expected,
        fault.got,
        fault.why,
        fault.agent,
        _exhibits(fault),
        fault.engines,
        fault.output,
        _failure_notes(finding, traits),
        replay,
        finding.first.family,
        finding.times,
    )


def _failure_notes(finding: FailureCause, traits: Sequence[Trait]) -> tuple[str, ...]:
    notes = []
    if finding.prelude is None:
        notes.append(
            "A new process did not fail on this input, so the code may keep state or be random. "
            "The replay repeats the whole run."
        )
    elif finding.prelude:
        notes.append("It fails only after earlier calls, which the replay makes first.")
    if traits:
        options = " or ".join(_OPTION_AGAINST[trait] for trait in traits)
        notes.append(f"If it is not meant for such inputs, leave them out with {options}.")
    return tuple(notes)


def _exhibits(fault: Fault) -> tuple[Exhibit, ...]:
    case = fault.case
    agent = fault.agent or 0
    sharing = case.task is ConformTask.SHARE
    whose = "Our" if sharing else f"Agent {agent}'s"
    exhibits = [
        fault.reply and _exhibit(case, "reply", "Its reply", fault.reply, 0 if sharing else None),
        fault.partition
        and _exhibit(case, "partition", f"{whose} partition", fault.partition, agent),
        fault.allocation
        and _exhibit(case, "allocation", "A fair allocation", fault.allocation, None),
    ]
    return tuple(exhibit for exhibit in exhibits if exhibit)


def _exhibit(case: Case, role: str, title: str, bundles: Partition, agent: int | None) -> Exhibit:
    """With no `agent`, each bundle is valued by its owner."""
    if role == "partition":
        bundles = tuple(sorted(bundles, key=lambda b: value(case.valuations[agent or 0], b)))
    owners = case.valuations if agent is None else [case.valuations[agent]] * len(bundles)
    values = [simplest(value(v, bundle)) for v, bundle in zip(owners, bundles, strict=True)]
    return Exhibit(role, title, bundles, tuple(values))


def examples_of(record: CampaignRecord) -> tuple[Example, ...]:
    return tuple(
        Example(outcome.value, case_json(case), reason)
        for outcome, (case, reason) in sorted(record.examples.items(), key=lambda item: item[0])
    )
