"""What `search` and `verify` return."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ordinal_mms.api.notebook import ShownAsTable
from ordinal_mms.api.share import Share, named_share
from ordinal_mms.spec.certificates.check import ProofStep
from ordinal_mms.spec.definitions import value
from ordinal_mms.spec.instance import Instance
from ordinal_mms.spec.question import Question
from ordinal_mms.spec.schemas import format_tag
from ordinal_mms.spec.types import Partition, Value, simplest
from ordinal_mms.spec.verdict import Verdict
from ordinal_mms.verification.runner.pieces import PieceOutcome, PieceStatus
from ordinal_mms.verification.search.conclusion import Counterexample, rows_as_text

Names = tuple[str, ...]


@dataclass(frozen=True)
class WitnessAgent:
    """`bundle` and `value` are hers in the witness's allocation, if it has one."""

    name: str
    share: Share
    bundle: Names | None
    value: Value | None

    def to_json(self) -> dict[str, Any]:
        data: dict[str, Any] = {"name": self.name, "share": self.share.to_json()}
        if self.bundle is not None:
            data |= {"bundle": list(self.bundle), "value": str(self.value)}
        return data


@dataclass(frozen=True)
class Witness:
    """A counterexample, and in `reason` why it is one. Parts that do not apply are None.

    With a `best_ratio`, the agents' bundles are the best allocation. Without, an algorithm chose
    them. `taken` are the bundles gone when a divider's turn comes, and `built` those she makes.
    """

    instance: Instance
    reason: str
    agents: tuple[WitnessAgent, ...]
    best_ratio: Value | None
    threshold: Value | None
    taken: tuple[Names, ...] | None
    built: tuple[Names, ...] | None

    def to_json(self) -> dict[str, Any]:
        rows = rows_as_text(self.instance.valuations)
        numbers = {"best_ratio": self.best_ratio, "threshold": self.threshold}
        bundles = {"taken": self.taken, "built": self.built}
        return {
            "reason": self.reason,
            "goods": list(self.instance.goods),
            "agents": [
                agent.to_json() | {"values": values}
                for agent, values in zip(self.agents, rows, strict=True)
            ],
            **{name: str(x) for name, x in numbers.items() if x is not None},
            **{name: [list(b) for b in each] for name, each in bundles.items() if each is not None},
        }


def named_witness(found: Counterexample) -> Witness:
    instance = Instance.unnamed(map(simplest, v) for v in found.valuations)

    def names(bundles: Partition | None) -> tuple[Names, ...] | None:
        return None if bundles is None else tuple(map(instance.names, bundles))

    agents = []
    for i, (name, v) in enumerate(zip(instance.agents, instance.valuations, strict=True)):
        bundle = None
        worth = None
        if found.allocation is not None and i < len(found.allocation):
            bundle = instance.names(found.allocation[i])
            worth = value(v, found.allocation[i])
        agents.append(WitnessAgent(name, named_share(found.shares[i], instance), bundle, worth))
    parts = (found.best_ratio, found.threshold, names(found.taken), names(found.built))
    return Witness(instance, found.reason, tuple(agents), *parts)


def claim_text(question: Question, statement: str | None = None) -> str:
    """The claim as a sentence. Without a `statement`, it is about existence."""
    allocations = "some allocation"
    if notion := question.every or question.also:
        allocations = (
            f"{'every' if question.every else 'some'} complete {notion.upper()} allocation"
        )
    statement = statement or f"{allocations} gives every agent {question.owed()}"
    limits = []
    if question.kinds is not None:
        limits.append(f"the agents have at most {_different(question.kinds, 'valuation')}")
    if question.distinct_values is not None:
        limits.append(f"each agent has at most {_different(question.distinct_values, 'value')}")
    where = f" where {' and '.join(limits)}" if limits else ""
    return f"For {question.size}, with any non-negative real values{where}, {statement}."


def _different(count: int, noun: str) -> str:
    return f"one {noun}" if count == 1 else f"{count} different {noun}s"


def tally(outcomes: Sequence[PieceOutcome]) -> dict[str, int]:
    """Pieces by how they ended. Those `resumed` from a checkpoint also count as done."""
    counts = Counter(outcome.status for outcome in outcomes)
    resumed = sum(outcome.resumed for outcome in outcomes)
    return {**{status.value: counts[status] for status in PieceStatus}, "resumed": resumed}


@dataclass(frozen=True)
class ProvedRatio:
    """Every instance allows `lower`, and some instance no more than `upper`. None is not known."""

    lower: Value | None
    upper: Value | None

    def to_json(self) -> dict[str, str | None]:
        return {name: None if end is None else str(end) for name, end in vars(self).items()}


@dataclass(frozen=True)
class SearchResult(ShownAsTable):
    """What `search` returns. `claim` is what was searched, and `scope` what was shown.

    A "holds" rests on what `trusted` lists. A search for the best ratio has `seeks_ratio`, a
    `ratio` unless every share is 0, and the `worst` instance found. That is also the
    `counterexample`, if it allows less than 1. `steps` is the proof that `certificate` has as JSON.

    >>> from ordinal_mms import search
    >>> found = search(agents=2, goods=3, ell=2, out_of=3, jobs=1).counterexample
    >>> print(found.instance.valuations, found.best_ratio)
    ((1, 1, 1), (1, 1, 1)) 1/2
    """

    verdict: Verdict
    scope: str
    claim: str
    conjecture: str
    question: Question
    seed: int
    trusted: tuple[str, ...]
    pieces: Mapping[str, int]
    counterexample: Witness | None
    certificate: Mapping[str, Any] | None
    seeks_ratio: bool = False
    ratio: ProvedRatio | None = None
    worst: Witness | None = None
    steps: tuple[ProofStep, ...] = field(default=(), repr=False)

    _ROWS = ("counterexample", "agents")
    _COLUMNS = ("name", "values", "share", "bundle", "value")

    @property
    def witness(self) -> Witness | None:
        """The instance that the search has to show, if any."""
        return self.counterexample or self.worst

    @property
    def valuations(self) -> tuple[tuple[Value, ...], ...] | None:
        return self.witness.instance.valuations if self.witness else None

    @property
    def allocation(self) -> dict[str, Names] | None:
        """With `every`: each agent's bundle in the fair allocation that gives too little."""
        if self.witness is None or self.question.every is None:
            return None
        return {agent.name: agent.bundle or () for agent in self.witness.agents}

    def to_json(self) -> dict[str, Any]:
        """In version 1 of the format, unless it has a part that only version 2 describes."""
        lemmas = self.certificate and self.certificate["format"]["version"] > 1
        newer = self.seeks_ratio or self.question.options or lemmas
        data: dict[str, Any] = {
            "format": format_tag("search", 2 if newer else 1),
            "verdict": self.verdict.value,
            "scope": self.scope,
            "claim": self.claim,
            "conjecture": self.conjecture,
            "question": self.question.to_json(),
            "seed": self.seed,
            "trusted": list(self.trusted),
            "pieces": dict(self.pieces),
        }
        if self.seeks_ratio:
            data["ratio"] = self.ratio and self.ratio.to_json()
        if self.witness is not None:
            data["valuations"] = rows_as_text(self.witness.instance.valuations)
            data["counterexample" if self.counterexample else "worst"] = self.witness.to_json()
        if self.allocation is not None:
            data["allocation"] = {name: list(own) for name, own in self.allocation.items()}
        if self.certificate is not None:
            data["certificate"] = dict(self.certificate)
        return data


@dataclass(frozen=True)
class ConjectureList:
    """What `search --list` prints. Each row has `name`, `claim`, `out_of` and `source`."""

    conjectures: tuple[Mapping[str, str], ...]
    verdict: Verdict = Verdict.HOLDS

    def to_json(self) -> dict[str, Any]:
        return {
            "format": format_tag("conjectures", 1),
            "verdict": self.verdict.value,
            "scope": "This lists the conjectures, and judges none of them.",
            "conjectures": [dict(row) for row in self.conjectures],
        }


@dataclass(frozen=True)
class StepCheck:
    """One step of a certificate, in one solver or by its `lemmas`, where `solver` is "none".

    `gap` has best values that no strategy fits.
    """

    agents: int
    out_of: int
    top_goods: int
    strategies: int
    solver: str
    verdict: Verdict
    detail: str
    gap: tuple[tuple[Value, ...], ...] | None
    goods: int | str = "any"
    lemmas: int = 0

    def to_json(self) -> dict[str, Any]:
        data = {**vars(self), "verdict": self.verdict.value, "gap": rows_as_text(self.gap or ())}
        return {name: item for name, item in data.items() if name != "gap" or self.gap}


@dataclass(frozen=True)
class VerifyResult(ShownAsTable):
    """What `verify` returns. "Violated" rejects the certificate, whose `claim` may still be true.

    >>> from ordinal_mms import best, verify
    >>> proof = best([[1, 1, 1]] * 2, ell=2, out_of=3).certificate
    >>> print(verify(proof).verdict)
    holds
    """

    verdict: Verdict
    scope: str
    claim: str
    question: Question
    trusted: tuple[str, ...]
    checks: tuple[StepCheck, ...]
    version: int = 1  # Of the certificate, and so of this result's format.

    _ROWS = ("checks",)
    _COLUMNS = ("agents", "goods", "out_of", "strategies", "lemmas", "solver", "verdict")

    def to_json(self) -> dict[str, Any]:
        return {
            "format": format_tag("verify", self.version),
            "verdict": self.verdict.value,
            "scope": self.scope,
            "claim": self.claim,
            "question": self.question.to_json(),
            "trusted": list(self.trusted),
            "checks": [check.to_json() for check in self.checks],
        }
