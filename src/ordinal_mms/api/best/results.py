"""The result of `best`, and the sentences that say what it proves and what it does not."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias

from ordinal_mms.api.allocate import AgentAllocation
from ordinal_mms.api.notebook import ShownAsTable
from ordinal_mms.certificates.of_best import best_certificate_json
from ordinal_mms.spec.certificates.tables import TableCertificate
from ordinal_mms.spec.instance import Instance
from ordinal_mms.spec.schemas import format_tag
from ordinal_mms.spec.types import Value
from ordinal_mms.spec.verdict import Verdict

Unproved: TypeAlias = Literal[
    "verdict", "ratio", "smallest", "certificate", "something-for-all", "pareto-optimal"
]

_NOT_SETTLED: dict[Unproved, str] = {
    "verdict": "whether everyone can have {owed}",
    "ratio": "the exact best ratio",
    "smallest": "whether a smaller D would do",
    "certificate": "the recheck of the proof, which `verify` can do",
    "something-for-all": "whether more agents can have something that they value",
    "pareto-optimal": "whether the allocation is Pareto-optimal",
}


@dataclass(frozen=True)
class RatioBounds:
    """The allocation gives everyone `lower` times her share, and none beats `upper`."""

    lower: Value
    upper: Value

    @property
    def exact(self) -> bool:
        return self.lower == self.upper


@dataclass(frozen=True)
class BestResult(ShownAsTable):
    """The verdict says whether everyone can have `goal` times her ℓ-out-of-`out_of` share.

    `ratio` is None if every share is 0, and `unproved` lists what time did not allow. `proof` shows
    that the ratio cannot be beaten, or after a search for the smallest D, that D − 1 fails.

    >>> from ordinal_mms import best
    >>> result = best([[3, 1], [1, 3]], ratio="best")
    >>> print(result.ratio.lower, result.pareto_optimal)
    3 True
    """

    verdict: Verdict
    scope: str
    ell: int
    out_of: int
    goal: Value
    ratio: RatioBounds | None
    agents: tuple[AgentAllocation, ...]
    unproved: tuple[Unproved, ...]
    instance: Instance = field(repr=False)
    proof: TableCertificate | None = field(repr=False)
    seeks_ratio: bool = False

    _COLUMNS = ("name", "bundle", "value", "share")

    @property
    def pareto_optimal(self) -> bool | None:
        """True if that is proved, and None if time ran out first."""
        return None if "pareto-optimal" in self.unproved else True

    @property
    def certificate(self) -> dict[str, Any] | None:
        """The proof as JSON, which `verify` takes."""
        return None if self.proof is None else best_certificate_json(self.proof)

    def to_json(self) -> dict[str, Any]:
        ratio = self.ratio and {"lower": str(self.ratio.lower), "upper": str(self.ratio.upper)}
        return {
            "format": format_tag("best", 1),
            "verdict": self.verdict.value,
            "scope": self.scope,
            "ell": self.ell,
            "out_of": self.out_of,
            "goal": str(self.goal),
            "ratio": ratio,
            "pareto_optimal": self.pareto_optimal,
            "unproved": list(self.unproved),
            "agents": [agent.to_json() for agent in self.agents],
        }


def owed(ratio: Value, ell: int, d: int) -> str:
    """As in "39/40 of her 1-out-of-3 share"."""
    part = "" if ratio == 1 else f"{ratio} of " if ratio < 1 else f"{ratio} times "
    return f"{part}her {ell}-out-of-{d} share"


def percentage(ratio: Value) -> str:
    """It is rounded down, so 100% means all of it."""
    tenths = int(1000 * ratio)
    return f"{tenths // 10}.{tenths % 10}%"


def _with_percentage(ratio: Value) -> str:
    return f"{ratio}" if ratio.denominator <= 100 else f"{ratio} (about {percentage(ratio)})"


def about_the_ratio(ratio: RatioBounds | None, goal: Value, ell: int, d: int, capped: bool) -> str:
    if ratio is None:
        return f"Every {ell}-out-of-{d} share is 0, so any allocation meets them all."
    reach = f"The best ratio is {_with_percentage(ratio.lower)}, and this allocation attains it."
    if not ratio.exact:
        beyond = "" if capped and ratio.upper == goal else f", and none beats {ratio.upper}"
        reach = f"This allocation attains the ratio {_with_percentage(ratio.lower)}{beyond}."
    if ratio.lower >= goal:
        return f"Every agent has at least {owed(goal, ell, d)}." + ("" if capped else f" {reach}")
    if ratio.upper < goal:
        return f"No allocation gives every agent {owed(goal, ell, d)}. {reach}"
    return reach


def about_the_rest(
    agents: Sequence[AgentAllocation], unproved: Collection[Unproved], asked: str
) -> list[str]:
    sentences = []
    if "pareto-optimal" not in unproved:
        sentences.append("The allocation is Pareto-optimal.")
    if (left_out := sum(not a.value for a in agents)) and "something-for-all" not in unproved:
        who = "1 agent gets" if left_out == 1 else f"{left_out:,} agents get"
        sentences.append(
            f"{who} nothing of value, which cannot change unless another agent is left with "
            "nothing or falls below the ratio."
        )
    if unproved:
        open_points = "; ".join(_NOT_SETTLED[key].format(owed=asked) for key in unproved)
        sentences.append(f"Time ran out, and a longer --time-limit may settle this: {open_points}.")
    return sentences
