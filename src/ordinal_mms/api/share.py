"""`share`: each agent's ℓ-out-of-d maximin share, with a partition that attains it."""

from dataclasses import dataclass, field
from typing import Any

from ordinal_mms.api.arguments import (
    Progress,
    Valuations,
    checked_ell,
    checked_out_of,
    deadline_after,
)
from ordinal_mms.api.closeness import gap, within
from ordinal_mms.api.notebook import ShownAsTable
from ordinal_mms.defaults import TIME_LIMIT
from ordinal_mms.readers.objects import as_instance
from ordinal_mms.spec.instance import Instance
from ordinal_mms.spec.schemas import format_tag
from ordinal_mms.spec.types import Value
from ordinal_mms.spec.verdict import Verdict
from ordinal_mms.verification.shares.bounds import MANY_EMPTY_BUNDLES, ShareBounds, padded
from ordinal_mms.verification.shares.solve import solve_shares


@dataclass(frozen=True)
class Share:
    """The share lies between `lower` and `upper`, and `partition` attains `lower`."""

    lower: Value
    upper: Value
    partition: tuple[tuple[str, ...], ...]

    @property
    def exact(self) -> bool:
        return self.lower == self.upper

    def to_json(self) -> dict[str, Any]:
        filled = list(map(list, filter(None, self.partition)))
        if (empty := len(self.partition) - len(filled)) > MANY_EMPTY_BUNDLES:
            # One list stands for them all: a million of its own would take 60 MB for each agent.
            partition = filled + [[]] * empty
        else:
            partition = list(map(list, self.partition))
        return {"lower": str(self.lower), "upper": str(self.upper), "partition": partition}


def named_share(bounds: ShareBounds, instance: Instance) -> Share:
    filled = tuple(map(instance.names, filter(None, bounds.partition)))
    return Share(bounds.lower, bounds.upper, padded(filled, len(bounds.partition)))


@dataclass(frozen=True)
class AgentShare:
    name: str
    share: Share


@dataclass(frozen=True)
class ShareResult(ShownAsTable):
    """What `share` returns: for each agent, bounds on her share and a partition.

    >>> found = share({"Ann": {"car": 5, "desk": 3, "rug": 3}}, out_of=2).agents[0].share
    >>> found.lower, found.exact, sorted(found.partition)
    (5, True, [('car',), ('desk', 'rug')])
    """

    verdict: Verdict
    scope: str
    ell: int
    out_of: int
    agents: tuple[AgentShare, ...]
    instance: Instance | None = field(default=None, repr=False, compare=False)

    _COLUMNS = ("name", "share")

    def to_json(self) -> dict[str, Any]:
        return {
            "format": format_tag("share", 1),
            "verdict": self.verdict.value,
            "scope": self.scope,
            "ell": self.ell,
            "out_of": self.out_of,
            "agents": [{"name": a.name, "share": a.share.to_json()} for a in self.agents],
        }


def share(
    valuations: Valuations,
    *,
    ell: int = 1,
    out_of: int | str,
    engine: str = "auto",
    time_limit: float | None = TIME_LIMIT,
    progress: Progress | None = None,
) -> ShareResult:
    """Compute every agent's share. If time runs out, the result has bounds and is undecided.

    >>> share([[7, 4, 4, 4]], ell=2, out_of=3).agents[0].share.lower
    11
    """
    deadline = deadline_after(time_limit)
    instance = as_instance(valuations)
    ell = checked_ell(ell)
    d = checked_out_of(out_of, instance.n, ell)
    solved = solve_shares(instance.valuations, ell, d, deadline, engine, progress)
    agents = tuple(
        AgentShare(name, named_share(bounds, instance))
        for name, bounds in zip(instance.agents, solved, strict=True)
    )
    if inexact := sum(not bounds.exact for bounds in solved):
        widest = max(gap(bounds.lower, bounds.upper) for bounds in solved)
        scope = (
            f"For {inexact} of {instance.n} agents the {ell}-out-of-{d} share is only bounded, "
            f"to {within(widest)}; a longer --time-limit may settle it."
        )
        return ShareResult(Verdict.UNDECIDED, scope, ell, d, agents, instance)
    return ShareResult(
        Verdict.HOLDS, f"Every {ell}-out-of-{d} share is exact.", ell, d, agents, instance
    )
