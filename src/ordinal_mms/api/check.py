"""`check`: does an allocation give each agent a ratio of her ℓ-out-of-d share?"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from ordinal_mms.api.allocate import AllocateResult
from ordinal_mms.api.arguments import (
    Progress,
    Ratio,
    Valuations,
    checked_ell,
    checked_out_of,
    checked_ratio,
    deadline_after,
)
from ordinal_mms.api.best.results import BestResult
from ordinal_mms.api.partitions import Share, named_share, share_column, valued_bundles
from ordinal_mms.api.shown import Shown
from ordinal_mms.defaults import TIME_LIMIT
from ordinal_mms.readers.allocations import as_allocation
from ordinal_mms.readers.objects import as_instance
from ordinal_mms.spec.checkers import check_bundles
from ordinal_mms.spec.definitions import value
from ordinal_mms.spec.instance import Instance
from ordinal_mms.spec.schemas import format_tag
from ordinal_mms.spec.types import Value, simplest
from ordinal_mms.spec.verdict import Verdict, overall
from ordinal_mms.verification.allocations.glance import glance_at_shares, tighter
from ordinal_mms.verification.shares.solve import bounds_around_each
from ordinal_mms.view.blocks import (
    Blank,
    Block,
    Column,
    Conclusion,
    Detail,
    Listing,
    Sentence,
    Table,
    View,
)
from ordinal_mms.view.text import Goods, verbatim
from ordinal_mms.view.words import counted, data_text

# With no more agents and goods than this, exact shares cost next to nothing.
_SMALL = 16


@dataclass(frozen=True)
class AgentCheck:
    """Except on small tables, `share` is bounded only as tightly as the verdict needs.

    `partition` proves that she has too little. `repeated` lists her goods that are given twice.
    """

    name: str
    bundle: tuple[str, ...]
    value: Value
    verdict: Verdict
    share: Share
    partition: tuple[tuple[str, ...], ...] | None
    repeated: tuple[str, ...]

    def to_json(self) -> dict[str, Any]:
        data: dict[str, Any] = {
            "name": self.name,
            "bundle": list(self.bundle),
            "value": str(self.value),
            "verdict": self.verdict.value,
            "share": {"lower": str(self.share.lower), "upper": str(self.share.upper)},
        }
        if self.partition is not None:
            data["partition"] = [list(bundle) for bundle in self.partition]
        if self.repeated:
            data["repeated"] = list(self.repeated)
        return data


@dataclass(frozen=True)
class CheckResult(Shown):
    """What `check` returns. An agent who has too little has the partition that proves it.

    >>> short = check([[2, 1, 1]] * 2, [[0, 1], [2]], out_of=2).agents[1]
    >>> short.value, sorted(short.partition)
    (1, [('g1',), ('g2', 'g3')])
    """

    verdict: Verdict
    scope: str
    ell: int
    out_of: int
    ratio: Value
    agents: tuple[AgentCheck, ...]
    instance: Instance | None = field(default=None, repr=False, compare=False)

    def to_json(self) -> dict[str, Any]:
        return {
            "format": format_tag("check", 1),
            "verdict": self.verdict.value,
            "scope": self.scope,
            "ell": self.ell,
            "out_of": self.out_of,
            "ratio": str(self.ratio),
            "agents": [agent.to_json() for agent in self.agents],
        }

    def view(self, detail: Detail = Detail.BRIEF) -> View:
        agents = self.agents
        table = Table(
            [
                Column("Agent", [a.name for a in agents], key="name"),
                Column("Bundle", [Goods(a.bundle) for a in agents]),
                Column("Value", [a.value for a in agents], numeric=True, key="value"),
                share_column([a.share for a in agents], self.ell, self.out_of),
                Column("Verdict", [a.verdict for a in agents], key="verdict"),
                Column(None, [data_text(a.partition) for a in agents], key="partition"),
            ]
        )
        blocks: list[Block] = [table]
        if self.instance is not None:
            blocks += self._left_over(self.instance)
            blocks += self._proofs(self.instance)
        blocks.append(Conclusion())
        return View("check", self.verdict, self.scope, blocks, table, instance=self.instance)

    def _left_over(self, instance: Instance) -> Iterator[Block]:
        given = {good for agent in self.agents for good in agent.bundle}
        left = [good for good in instance.goods if good not in given]
        if left:
            yield Blank()
            yield Sentence((f"Nobody gets {counted(len(left), 'good')}: ", Goods(left), "."))

    def _proofs(self, instance: Instance) -> Iterator[Block]:
        """The partition of each agent who has too little."""
        for agent, v in zip(self.agents, instance.valuations, strict=True):
            if agent.partition is None:
                continue
            has = (verbatim(agent.name), " has ", agent.value)
            yield Blank()
            yield Sentence((has, ", but secures ", agent.share.lower, " by splitting so:"))
            yield Listing([f"  {line}" for line in valued_bundles(agent.partition, v, instance)])


def check(
    valuations: Valuations,
    allocation: Any,
    *,
    ell: int = 1,
    out_of: int | str,
    ratio: Ratio = 1,
    time_limit: float | None = TIME_LIMIT,
    progress: Progress | None = None,
) -> CheckResult:
    """Judge an allocation: a dict of bundles by agent, a list of bundles, or a result of ours.

    Goods are names or 0-based positions. They may be left out, but not given twice.

    >>> [agent.verdict.value for agent in check([[2, 1, 1]] * 2, [[0, 1], [2]], out_of=2).agents]
    ['holds', 'violated']
    """
    deadline = deadline_after(time_limit)
    instance = as_instance(valuations)
    ell = checked_ell(ell)
    ratio = checked_ratio(ratio)
    d = checked_out_of(out_of, instance.n, ell)
    if isinstance(allocation, AllocateResult | BestResult):
        allocation = {agent.name: agent.bundle for agent in allocation.agents}
    bundles = as_allocation(allocation, instance)
    twice = {f.subject for f in check_bundles(bundles, instance.m, instance.n, complete=False)}
    owned = [set(bundle) for bundle in bundles]
    worths = [simplest(value(v, own)) for v, own in zip(instance.valuations, owned, strict=True)]
    bars = [Fraction(worth) / ratio for worth in worths]
    solved = bounds_around_each(instance.valuations, ell, d, bars, deadline, progress)
    if max(instance.n, instance.m) <= _SMALL:
        glanced = glance_at_shares(instance.valuations, ell, d, 0, deadline)
        solved = list(map(tighter, solved, glanced))
    agents = []
    for i, (bundle, worth, bar) in enumerate(zip(owned, worths, bars, strict=True)):
        share = named_share(solved[i], instance)
        repeated = instance.names(g for g in bundle if g in twice)
        proof = share.partition if share.lower > bar else None
        if proof is not None or repeated:
            verdict = Verdict.VIOLATED
        else:
            verdict = Verdict.HOLDS if share.upper <= bar else Verdict.UNDECIDED
        name = instance.agents[i]
        goods = instance.names(bundle)
        agents.append(AgentCheck(name, goods, worth, verdict, share, proof, repeated))
    owed = ("" if ratio == 1 else f"{ratio} of ") + f"her {ell}-out-of-{d} share"
    verdict = overall(agent.verdict for agent in agents)
    return CheckResult(verdict, _scope(agents, owed), ell, d, ratio, tuple(agents), instance)


def _scope(agents: list[AgentCheck], owed: str) -> str:
    if repeated := [good for agent in agents for good in agent.repeated]:
        return f"The good {repeated[0]!r} is given more than once."
    if short := sum(agent.verdict is Verdict.VIOLATED for agent in agents):
        return f"For {short} of {len(agents)} agents, a partition proves that she lacks {owed}."
    if unsure := sum(agent.verdict is Verdict.UNDECIDED for agent in agents):
        return (
            f"For {unsure} of {len(agents)} agents it is not known whether she has {owed}; "
            "a longer `time_limit` may settle it."
        )
    return f"Every agent has at least {owed}: no partition of hers does better."
