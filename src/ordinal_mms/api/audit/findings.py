"""What an audit found, claim by claim, and the tally of it."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Protocol

from ordinal_mms.spec.claims import NOTATION
from ordinal_mms.spec.errata.rulings import RULINGS, Severity
from ordinal_mms.spec.verdict import Verdict
from ordinal_mms.verification.audit.code_status import CodeFault, CodeStatus
from ordinal_mms.verification.audit.evidence import Argument, EvidenceKind, EvidenceResult
from ordinal_mms.verification.audit.gathering import Evidence, FormalStatement
from ordinal_mms.verification.audit.status import STANDING, Status

_FORMAL_NOTATION = (
    "In a theorem's formal statement, goods, bundles and agents are numbered from 0, i < k after "
    "∀, ∃ or Σ means i = 0 … k − 1, and [m] is {0, …, m − 1}."
)


@dataclass(frozen=True)
class ClaimReport:
    """One claim. `related` has the status of each dependency, of the repair and of `within`.

    `status` is what is known of the statement. `code_status` is how the checks of our code ended,
    for it and for all that it rests on, and `code_cause` names one that did not pass.

    `recorded` names the related claims that were not checked, such as an erratum's repair. Their
    statuses are those recorded for this release.
    """

    id: str
    place: str
    statement: str
    code: tuple[str, ...]
    status: Status
    scope: str
    evidence: tuple[Evidence, ...]
    depends_on: tuple[str, ...]
    source: str | None
    repair: str | None
    within: str | None
    related: Mapping[str, Status]
    recorded: tuple[str, ...] = ()
    code_status: CodeStatus = CodeStatus.UNCHECKED
    code_cause: str = ""

    @property
    def severity(self) -> Severity | None:
        """How much it matters, if it is refuted. What no erratum repairs is a gap."""
        if self.status is not Status.REFUTED:
            return None
        return RULINGS[self.id].severity if self.id in RULINGS else Severity.GAP

    @property
    def witness(self) -> Mapping[str, object] | None:
        """The input on which it fails, if it is refuted."""
        if self.status is not Status.REFUTED:
            return None
        failures = (e for e in self.evidence if e.refutes and e.detail == self.scope)
        return next((e.witness for e in failures), None)

    @property
    def statements(self) -> tuple[FormalStatement, ...]:
        """The theorems and computations of its finished proofs, lemmas included."""
        return tuple(
            s for e in self.evidence if e.result is EvidenceResult.PASSED for s in e.statements
        )

    @property
    def stated_by(self) -> tuple[FormalStatement, ...]:
        return tuple(each for each in self.statements if self.id in each.states)

    @property
    def lemmas(self) -> tuple[FormalStatement, ...]:
        return tuple(each for each in self.statements if self.id not in each.states)

    @property
    def formal(self) -> str | None:
        """The closed statement that was proved. If there are several, each has a line."""
        return "\n".join(each.formal for each in self.stated_by) or None

    @property
    def argument(self) -> Argument | None:
        """Whose reasoning the proof follows. It is ours if that of any of its statements is."""
        if not self.stated_by:
            return None
        whose = {each.argument for each in self.stated_by} - {""}
        return "paper" if whose == {"paper"} else "ours"

    @property
    def single_instance(self) -> bool:
        """Is it proved only by computing single instances, and so not for all sizes?"""
        kinds = {e.kind for e in self.evidence if e.result is EvidenceResult.PASSED}
        return self.status is Status.PROVED and EvidenceKind.PROOF not in kinds

    @property
    def survives(self) -> bool | None:
        """For an erratum: does the result above it stand? None if that is undecided."""
        if self.within is None or self.related[self.within] is Status.UNDECIDED:
            return None
        return self.related[self.within] in STANDING

    def to_json(self) -> dict[str, Any]:
        """The claim and its evidence as JSON data, without the parts that do not apply."""
        data: dict[str, Any] = {
            "id": self.id,
            "status": self.status.value,
            "scope": self.scope,
            "place": self.place,
            "statement": self.statement,
            "code": list(self.code),
            "code_status": self.code_status.value,
            "depends_on": list(self.depends_on),
            "related": {id: each.value for id, each in self.related.items()},
            "evidence": [_evidence_json(each) for each in self.evidence],
        }
        if self.code_cause:
            data["code_cause"] = self.code_cause
        if self.status is Status.PROVED:
            data["single_instance"] = self.single_instance
        if self.stated_by:
            data |= {
                "formal": self.formal,
                "argument": self.argument,
                "stated_by": [each.name for each in self.stated_by],
                "lemmas": [each.name for each in self.lemmas],
            }
        if self.source is not None:
            data["source"] = self.source
        if self.severity is not None:
            data["severity"] = self.severity.value
        if self.witness is not None:
            data["witness"] = dict(self.witness)
        if self.repair is not None:
            data |= {"repair": self.repair, "within": self.within, "survives": self.survives}
        if self.repair is not None or self.recorded:
            data["recorded"] = list(self.recorded)
        return data


def _evidence_json(evidence: Evidence) -> dict[str, Any]:
    return {
        "id": evidence.id,
        "kind": evidence.kind.value,
        "result": evidence.result.value,
        "scope": evidence.scope,
        "detail": evidence.detail,
        "counts": dict(evidence.counts),
        "obligations": {name: list(solvers) for name, solvers in evidence.obligations.items()},
        "axioms": list(evidence.axioms),
    }


@dataclass(frozen=True)
class Findings:
    """All that an audit found. The views read this, and `AuditResult` explains its fields."""

    verdict: Verdict
    scope: str
    level: str
    seed: int
    claims: tuple[ClaimReport, ...]
    obligations: Mapping[str, tuple[str, ...]]
    solvers: Mapping[str, str]
    axioms: Mapping[str, str]
    notation: str = f"{NOTATION} {_FORMAL_NOTATION}"
    beneath: tuple[ClaimReport, ...] = field(default=(), repr=False)
    code_faults: tuple[CodeFault, ...] = ()
    unfinished: Mapping[str, str] = field(default_factory=dict)
    only: str | None = None
    is_named: bool = field(default=False, repr=False)

    @property
    def counts(self) -> dict[Status, int]:
        return _counts(self.claims)

    @property
    def severities(self) -> dict[Severity, int]:
        return _severities(self.claims)

    @property
    def refuted(self) -> tuple[ClaimReport, ...]:
        """The refuted claims: any that is no listed erratum, and then the errata, gravest first."""
        rank = {id: i for i, id in enumerate(RULINGS)}
        false = (claim for claim in self.claims if claim.status is Status.REFUTED)
        return tuple(sorted(false, key=lambda claim: rank.get(claim.id, -1)))

    @property
    def single_instances(self) -> int:
        """How many of the proved claims are about single instances."""
        return sum(claim.single_instance for claim in self.claims)

    @property
    def theorems(self) -> dict[str, FormalStatement]:
        """Every theorem and exact computation in the proofs of these claims, by name."""
        return {each.name: each for claim in self.claims for each in claim.statements}


class Tallied(Protocol):
    """What counting needs to know of a claim: its status, its severity and its reach."""

    @property
    def status(self) -> Status: ...
    @property
    def severity(self) -> Severity | None: ...
    @property
    def single_instance(self) -> bool: ...


def tally(claims: Sequence[Tallied]) -> str:
    """How many have each status, with single instances and severities told apart."""
    counts = _counts(claims)
    notes = {Status.PROVED: _reach_of_proofs(claims), Status.REFUTED: _by_severity(claims)}
    return ", ".join(f"{n} {each}{notes.get(each, '')}" for each, n in counts.items() if n)


def _counts(claims: Iterable[Tallied]) -> dict[Status, int]:
    found = Counter(claim.status for claim in claims)
    return {each: found[each] for each in Status}


def _severities(claims: Iterable[Tallied]) -> dict[Severity, int]:
    found = Counter(claim.severity for claim in claims)
    return {each: found[each] for each in Severity}


def _reach_of_proofs(claims: Iterable[Tallied]) -> str:
    single = Counter(claim.single_instance for claim in claims if claim.status is Status.PROVED)
    if not single[True]:
        return ""
    if not single[False]:
        return " on single instances only"
    return f" ({single[False]} for all sizes, {single[True]} on single instances only)"


def _by_severity(claims: Iterable[Tallied]) -> str:
    words = [f"{n} {each}{'s' * (n > 1)}" for each, n in _severities(claims).items() if n]
    return f" ({', '.join(words)})" if words else ""
