"""`audit`: the status of each claim of the paper, with the evidence that earns it."""

import difflib
import os
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ordinal_mms.api.arguments import Progress, deadline_after, whole_number
from ordinal_mms.api.notebook import ShownAsTable
from ordinal_mms.readers.numbers import quoted
from ordinal_mms.spec.claims import CLAIMS, NOTATION
from ordinal_mms.spec.errors import InputError
from ordinal_mms.spec.schemas import format_tag
from ordinal_mms.spec.verdict import Verdict
from ordinal_mms.verification.audit import registry, status
from ordinal_mms.verification.audit.evidence import Argument, Kind, Level, Result
from ordinal_mms.verification.audit.running import run_checks
from ordinal_mms.verification.audit.status import STANDING, Evidence, Judgement, Statement, Status
from ordinal_mms.verification.audit.theorems.checks import smt_lib_files
from ordinal_mms.verification.proofs.axioms import AXIOMS
from ordinal_mms.verification.proofs.solving import solver_versions
from ordinal_mms.verification.runner.atomic import write_atomically
from ordinal_mms.verification.runner.run import Runner


@dataclass(frozen=True)
class ClaimReport:
    """One claim. `related` has the status of each dependency, of the repair and of `within`."""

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

    @property
    def witness(self) -> Mapping[str, object] | None:
        return next((e.witness for e in self.evidence if e.refutes), None)

    @property
    def statements(self) -> tuple[Statement, ...]:
        """The theorems and computations of its finished proofs, lemmas included."""
        return tuple(s for e in self.evidence if e.result is Result.PASSED for s in e.statements)

    @property
    def stated_by(self) -> tuple[Statement, ...]:
        return tuple(each for each in self.statements if self.id in each.states)

    @property
    def lemmas(self) -> tuple[Statement, ...]:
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
        kinds = {e.kind for e in self.evidence if e.result is Result.PASSED}
        return self.status is Status.PROVED and Kind.PROOF not in kinds

    @property
    def survives(self) -> bool | None:
        """For an erratum: does the result above it stand? None if that is undecided."""
        if self.within is None or self.related[self.within] is Status.UNDECIDED:
            return None
        return self.related[self.within] in STANDING

    def to_json(self) -> dict[str, Any]:
        data: dict[str, Any] = {
            "id": self.id,
            "status": self.status.value,
            "scope": self.scope,
            "place": self.place,
            "statement": self.statement,
            "code": list(self.code),
            "depends_on": list(self.depends_on),
            "related": {id: each.value for id, each in self.related.items()},
            "evidence": [_evidence_json(each) for each in self.evidence],
        }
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
        if self.witness is not None:
            data["witness"] = dict(self.witness)
        if self.repair is not None:
            data |= {"repair": self.repair, "within": self.within, "survives": self.survives}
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


def _statement_json(statement: Statement) -> dict[str, Any]:
    return {
        "formal": statement.formal,
        "sentence": statement.sentence,
        "argument": statement.argument,
        "rests_on": list(statement.rests_on),
        "states": list(statement.states),
    }


@dataclass(frozen=True)
class AuditResult(ShownAsTable):
    """The claims asked for, in the paper's order, and any other that was refuted on the way.

    `obligations` has the solvers that discharged each proof obligation, and `solvers` has their
    versions. `axioms` is all that the proofs assume.
    """

    verdict: Verdict
    scope: str
    level: str
    seed: int
    claims: tuple[ClaimReport, ...]
    obligations: Mapping[str, tuple[str, ...]]
    solvers: Mapping[str, str]
    axioms: Mapping[str, str]
    notation: str = NOTATION

    _ROWS = ("claims",)
    _COLUMNS = ("id", "status", "scope")

    @property
    def counts(self) -> dict[Status, int]:
        return _counts(self.claims)

    @property
    def single_instances(self) -> int:
        """How many of the proved claims are about single instances."""
        return sum(claim.single_instance for claim in self.claims)

    @property
    def theorems(self) -> dict[str, Statement]:
        """Every theorem and exact computation in the proofs of these claims, by name."""
        return {each.name: each for claim in self.claims for each in claim.statements}

    def to_json(self) -> dict[str, Any]:
        return {
            "format": format_tag("audit", 2),
            "verdict": self.verdict.value,
            "scope": self.scope,
            "level": self.level,
            "seed": self.seed,
            "counts": {each.value: count for each, count in self.counts.items()},
            "single_instances": self.single_instances,
            "notation": self.notation,
            "axioms": dict(self.axioms),
            "solvers": dict(self.solvers),
            "obligations": {name: list(solvers) for name, solvers in self.obligations.items()},
            "theorems": {name: _statement_json(each) for name, each in self.theorems.items()},
            "claims": [claim.to_json() for claim in self.claims],
        }


def audit(
    claims: str | Iterable[str] | None = None,
    *,
    level: str = "quick",
    export: str | os.PathLike[str] | None = None,
    seed: int = 0,
    time_limit: float | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    progress: Progress | None = None,
) -> AuditResult:
    """Run the evidence for these claims, or for all, and for whatever they rest on.

    `export` names a folder, in which each of their proof obligations is written as SMT-LIB.
    """
    deadline, asked = deadline_after(time_limit), _known_ids(claims)
    if level not in tuple(Level):
        raise InputError(f"--level must be quick or full, not {quoted(level)}.")
    seed = whole_number(seed, "--seed", 0, 2**64 - 1)
    jobs = None if jobs is None else whole_number(jobs, "--jobs", 1, 1024)
    needed = status.with_dependencies(asked, CLAIMS)
    if export is not None:
        _export(Path(export), needed)
    settings = {"level": str(level), "seed": seed}
    runner = Runner(jobs=jobs, scheduler=scheduler, checkpoint=checkpoint, progress=progress)
    checks = registry.checks(Level(level), seed, needed, deadline)
    ran = run_checks(checks, settings, runner, deadline)
    judged = status.judge(needed, CLAIMS, ran)
    verdict = status.verdict(judged, CLAIMS)
    shown = asked | {id for id in judged if _is_new_refutation(id, judged[id])}
    reports = tuple(_report(id, judged) for id in CLAIMS if id in shown)
    return AuditResult(
        verdict,
        _scope(verdict, reports, judged),
        str(level),
        seed,
        reports,
        {name: solvers for _, outcome in ran for name, solvers in outcome.obligations.items()},
        solver_versions(),
        {axiom.name: str(axiom.state.__doc__) for axiom in AXIOMS},
    )


def _known_ids(claims: str | Iterable[str] | None) -> set[str]:
    if claims is None:
        return set(CLAIMS)
    ids = [claims] if isinstance(claims, str) or not isinstance(claims, Iterable) else list(claims)
    if not ids:
        raise InputError("The list of claims is empty; leave it out to audit them all.")
    for id in ids:
        if not isinstance(id, str) or id not in CLAIMS:
            near = difflib.get_close_matches(str(id)[:100].lower(), CLAIMS, 1, 0.7)
            hint = f"did you mean {near[0]}?" if near else "`ordinal-mms audit --list` lists them."
            raise InputError(f"There is no claim {quoted(id)}; {hint}")
    return set(ids)


def _export(folder: Path, claims: set[str]) -> None:
    files = dict(smt_lib_files(claims))
    if not files:
        raise InputError("--export: none of these claims rests on a proof obligation.")
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", error)
        raise InputError(f"--export: cannot make the folder {folder}: {cause}.") from None
    for name, text in files.items():
        write_atomically(folder / name, text)


def _is_new_refutation(id: str, judgement: Judgement) -> bool:
    return judgement.status is Status.REFUTED and CLAIMS[id].repair is None


def _report(id: str, judged: Mapping[str, Judgement]) -> ClaimReport:
    claim, judgement = CLAIMS[id], judged[id]
    mentioned = (*claim.depends_on, claim.repair, claim.within)
    return ClaimReport(
        id,
        claim.place,
        claim.statement,
        tuple(f"ordinal_mms.{name}" for name in claim.code),
        judgement.status,
        judgement.scope,
        judgement.evidence,
        claim.depends_on,
        claim.source,
        claim.repair,
        claim.within,
        {
            other: judged[other].status if other in judged else Status.UNDECIDED
            for other in filter(None, mentioned)
        },
    )


def _counts(reports: Iterable[ClaimReport]) -> dict[Status, int]:
    found = Counter(report.status for report in reports)
    return {each: found[each] for each in Status}


def _reach_of_proofs(reports: Iterable[ClaimReport]) -> str:
    reach = Counter(report.single_instance for report in reports if report.status is Status.PROVED)
    if not reach[True]:
        return ""
    if not reach[False]:
        return " on single instances only"
    return f" ({reach[False]} for all sizes, {reach[True]} on single instances only)"


def _scope(
    verdict: Verdict, reports: tuple[ClaimReport, ...], judged: Mapping[str, Judgement]
) -> str:
    counts = _counts(reports)
    notes = {Status.PROVED: _reach_of_proofs(reports)}
    tally = ", ".join(f"{n} {each}{notes.get(each, '')}" for each, n in counts.items() if n)
    if verdict is Verdict.VIOLATED:
        false = ", ".join(id for id in judged if _is_new_refutation(id, judged[id]))
        return f"{tally}. Refuted, and no listed erratum: {false}."
    if verdict is Verdict.UNDECIDED:
        return f"{tally}. Some evidence is missing or unfinished, so this audit settles less."
    errata = " What is refuted is a listed erratum, and its repair stands."
    limit = " Each status holds only within its scope."
    return f"{tally}.{errata if counts[Status.REFUTED] else ''}{limit}"
