"""What `search` and `verify` return."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ordinal_mms.api.notebook import ShownAsTable
from ordinal_mms.api.share import Share, named_share
from ordinal_mms.spec.definitions import value
from ordinal_mms.spec.instance import Instance
from ordinal_mms.spec.question import Question
from ordinal_mms.spec.schemas import format_tag
from ordinal_mms.spec.types import Partition, Value, simplest
from ordinal_mms.spec.verdict import Verdict
from ordinal_mms.verification.runner.pieces import Outcome, Status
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
        bundle, worth = None, None
        if found.allocation is not None and i < len(found.allocation):
            bundle, worth = instance.names(found.allocation[i]), value(v, found.allocation[i])
        agents.append(WitnessAgent(name, named_share(found.shares[i], instance), bundle, worth))
    parts = (found.best_ratio, found.threshold, names(found.taken), names(found.built))
    return Witness(instance, found.reason, tuple(agents), *parts)


def tally(outcomes: Sequence[Outcome]) -> dict[str, int]:
    """Pieces by how they ended. Those `resumed` from a checkpoint also count as done."""
    counts = Counter(outcome.status for outcome in outcomes)
    resumed = sum(outcome.resumed for outcome in outcomes)
    return {**{status.value: counts[status] for status in Status}, "resumed": resumed}


@dataclass(frozen=True)
class SearchResult(ShownAsTable):
    """`claim` is what was searched, and `scope` what was shown. A "holds" rests on `trusted`."""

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

    _ROWS = ("counterexample", "agents")
    _COLUMNS = ("name", "values", "share", "bundle", "value")

    @property
    def valuations(self) -> tuple[tuple[Value, ...], ...] | None:
        return self.counterexample.instance.valuations if self.counterexample else None

    def to_json(self) -> dict[str, Any]:
        data: dict[str, Any] = {
            "format": format_tag("search", 1),
            "verdict": self.verdict.value,
            "scope": self.scope,
            "claim": self.claim,
            "conjecture": self.conjecture,
            "question": self.question.to_json(),
            "seed": self.seed,
            "trusted": list(self.trusted),
            "pieces": dict(self.pieces),
        }
        if self.counterexample is not None:
            data["valuations"] = rows_as_text(self.counterexample.instance.valuations)
            data["counterexample"] = self.counterexample.to_json()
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
    """One step of a certificate in one solver. `gap` has best values that no strategy fits."""

    agents: int
    out_of: int
    top_goods: int
    strategies: int
    solver: str
    verdict: Verdict
    detail: str
    gap: tuple[tuple[Value, ...], ...] | None

    def to_json(self) -> dict[str, Any]:
        data = {**vars(self), "verdict": self.verdict.value, "gap": rows_as_text(self.gap or ())}
        return {name: item for name, item in data.items() if name != "gap" or self.gap}


@dataclass(frozen=True)
class VerifyResult(ShownAsTable):
    """A verdict of "violated" rejects the certificate. Its `claim` may still be true."""

    verdict: Verdict
    scope: str
    claim: str
    question: Question
    trusted: tuple[str, ...]
    checks: tuple[StepCheck, ...]

    _ROWS = ("checks",)
    _COLUMNS = ("agents", "out_of", "top_goods", "strategies", "solver", "verdict")

    def to_json(self) -> dict[str, Any]:
        return {
            "format": format_tag("verify", 1),
            "verdict": self.verdict.value,
            "scope": self.scope,
            "claim": self.claim,
            "question": self.question.to_json(),
            "trusted": list(self.trusted),
            "checks": [check.to_json() for check in self.checks],
        }
