"""`share`: each agent's ℓ-out-of-d maximin share, with a partition that attains it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from ordinal_mms.api.arguments import (
    Progress,
    Ratio,
    Valuations,
    checked_ell,
    checked_out_of,
    deadline_after,
    read_part,
)
from ordinal_mms.api.partitions import Share, named_share, partition_column, share_column
from ordinal_mms.api.shown import AboutTable
from ordinal_mms.defaults import TIME_LIMIT
from ordinal_mms.readers.objects import as_instance
from ordinal_mms.spec.errors import InputError
from ordinal_mms.spec.instance import Instance
from ordinal_mms.spec.schemas import format_tag
from ordinal_mms.spec.types import Value
from ordinal_mms.spec.verdict import Verdict
from ordinal_mms.verification.shares.bounds import ShareBounds
from ordinal_mms.verification.shares.solve import solve_shares
from ordinal_mms.view import closeness
from ordinal_mms.view.blocks import (
    Block,
    Column,
    Detail,
    Table,
    VerdictLine,
    View,
)


@dataclass(frozen=True)
class AgentShare:
    """One agent and her share."""

    name: str
    share: Share


@dataclass(frozen=True)
class ShareResult(AboutTable):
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
            "reading": self.reading.to_json(),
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
        blocks: list[Block] = [table, VerdictLine()]
        return View("share", self.verdict, self.scope, blocks, table, instance=self.instance)


def share(
    valuations: Valuations,
    *,
    ell: int = 1,
    out_of: int | str,
    engine: str = "auto",
    within: Ratio | None = None,
    time_limit: float | None = TIME_LIMIT,
    progress: Progress | None = None,
    strict: bool = False,
) -> ShareResult:
    """Compute every agent's share. If time runs out, the result has bounds and is undecided.

    `within=1e-9` stops once the bounds differ by at most that part of the share.

    >>> share([[7, 4, 4, 4]], ell=2, out_of=3).agents[0].share.lower
    11
    """
    deadline = deadline_after(time_limit)
    instance = as_instance(valuations, {"strict": strict})
    ell = checked_ell(ell)
    d = checked_out_of(out_of, instance.n, ell)
    allowed = 0 if within is None else _checked_gap(within)
    solved = solve_shares(instance.valuations, ell, d, deadline, engine, progress, allowed)
    agents = tuple(
        AgentShare(name, named_share(bounds, instance))
        for name, bounds in zip(instance.agents, solved, strict=True)
    )
    verdict, scope = _conclusion(solved, f"{ell}-out-of-{d} share", allowed)
    return ShareResult(verdict, scope, ell, d, agents, instance)


def _checked_gap(within: Ratio) -> Value:
    """A part of the share. 1 or more would be a value, or a percentage without its sign."""
    gap = read_part(within, "`within`")
    if gap >= 1:
        raise InputError("`within` is a part of the share, such as 1e-9, and must be below 1.")
    return gap


def _conclusion(solved: Sequence[ShareBounds], share: str, allowed: Value) -> tuple[Verdict, str]:
    """The verdict and its scope, if bounds may differ by the part `allowed`."""
    if all(bounds.exact for bounds in solved):
        return Verdict.HOLDS, f"Every {share} is exact."
    widest = closeness.within(max(closeness.gap(each.lower, each.upper) for each in solved))
    unsettled = sum(not bounds.is_within(allowed) for bounds in solved)
    if not unsettled:
        return Verdict.HOLDS, f"Every {share} is bounded to {widest}, which is as close as asked."
    return Verdict.UNDECIDED, (
        f"For {unsettled} of {len(solved)} agents the {share} is only bounded, to {widest}; "
        f"a longer `time_limit` may settle it, or {'a wider ' if allowed else ''}`within` "
        "accepts such bounds."
    )
