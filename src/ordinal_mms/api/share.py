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
from ordinal_mms.api.partitions import Share, named_share, partition_column, share_column
from ordinal_mms.api.shown import Shown
from ordinal_mms.defaults import TIME_LIMIT
from ordinal_mms.readers.objects import as_instance
from ordinal_mms.spec.instance import Instance
from ordinal_mms.spec.schemas import format_tag
from ordinal_mms.spec.verdict import Verdict
from ordinal_mms.verification.shares.solve import solve_shares
from ordinal_mms.view.blocks import (
    Block,
    Column,
    Conclusion,
    Detail,
    Table,
    View,
)
from ordinal_mms.view.closeness import gap, within


@dataclass(frozen=True)
class AgentShare:
    """One agent and her share."""

    name: str
    share: Share


@dataclass(frozen=True)
class ShareResult(Shown):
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

    def to_json(self) -> dict[str, Any]:
        return {
            "format": format_tag("share", 1),
            "verdict": self.verdict.value,
            "scope": self.scope,
            "ell": self.ell,
            "out_of": self.out_of,
            "agents": [{"name": a.name, "share": a.share.to_json()} for a in self.agents],
        }

    def view(self, detail: Detail = Detail.BRIEF) -> View:
        shares = [agent.share for agent in self.agents]
        columns = [
            Column("Agent", [agent.name for agent in self.agents], key="name"),
            share_column(shares, self.ell, self.out_of),
        ]
        if self.instance is not None:
            columns.append(partition_column(shares, self.instance))
        table = Table(columns)
        blocks: list[Block] = [table, Conclusion()]
        return View("share", self.verdict, self.scope, blocks, table, instance=self.instance)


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
            f"to {within(widest)}; a longer `time_limit` may settle it."
        )
        return ShareResult(Verdict.UNDECIDED, scope, ell, d, agents, instance)
    return ShareResult(
        Verdict.HOLDS, f"Every {ell}-out-of-{d} share is exact.", ell, d, agents, instance
    )
