"""`check`: does an allocation give each agent a ratio of her ℓ-out-of-d share?"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

from ordinal_mms.api.allocate import AllocateResult
from ordinal_mms.api.arguments import (
    Progress,
    Ratio,
    Valuations,
    checked_ell,
    checked_notion,
    checked_out_of,
    checked_ratio,
    deadline_after,
)
from ordinal_mms.api.best.results import BestResult
from ordinal_mms.api.entitlements import (
    Entitlements,
    entitled_bounds,
    refuse_common_terms,
    table_and_parts,
)
from ordinal_mms.api.envy import Envy, EnvyReport, envy_of, envy_report
from ordinal_mms.api.handover import Person, handed_over, plain_due, share_columns
from ordinal_mms.api.partitions import MOST_CHARTS, Share, named_share, valued_bundles
from ordinal_mms.api.shown import AboutTable
from ordinal_mms.defaults import TIME_LIMIT
from ordinal_mms.readers.allocations import as_allocation
from ordinal_mms.spec.checkers import check_bundles
from ordinal_mms.spec.definitions import value
from ordinal_mms.spec.entitlements import Terms
from ordinal_mms.spec.errors import InputError
from ordinal_mms.spec.instance import Instance
from ordinal_mms.spec.schemas import format_tag
from ordinal_mms.spec.types import Value, simplest
from ordinal_mms.spec.verdict import Verdict, overall
from ordinal_mms.verification.allocations.glance import glance_at_shares, tighter
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.shares.bounds import ShareBounds
from ordinal_mms.verification.shares.solve import bounds_around_each, glance_at_share
from ordinal_mms.view.blocks import (
    Blank,
    Block,
    Column,
    Detail,
    Preformatted,
    Sentence,
    Table,
    VerdictLine,
    View,
)
from ordinal_mms.view.text import Goods, verbatim
from ordinal_mms.view.words import counted, data_text, owed, size_text

# With no more agents and goods than this, exact shares cost next to nothing.
_SMALL = 16
# The steps that a page spends on all the shares together: about two seconds at most.
_STEPS_FOR_A_PAGE = 2_000_000


@dataclass(frozen=True)
class AgentCheck:
    """One agent's bundle and verdict.

    Except on small tables, `share` is bounded only as tightly as the verdict needs.
    `partition` proves that she has too little. `repeated` lists her goods that are given twice.
    `envies` shows that the allocation lacks the property that was `also` asked for.
    With entitlements, she has her own `entitlement`, `ell` and `out_of`.
    """

    name: str
    bundle: tuple[str, ...]
    value: Value
    verdict: Verdict
    share: Share
    partition: tuple[tuple[str, ...], ...] | None
    repeated: tuple[str, ...]
    envies: Envy | None = None
    entitlement: Value | None = None
    ell: int | None = None
    out_of: int | None = None

    def to_json(self) -> dict[str, Any]:
        """With only the keys that apply to her."""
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
        if self.envies is not None:
            data["envies"] = self.envies.to_json()
        if self.entitlement is not None:
            data |= {"entitlement": str(self.entitlement), "ell": self.ell, "out_of": self.out_of}
        return data


@dataclass(frozen=True)
class CheckResult(AboutTable):
    """What `check` returns. An agent who has too little has the partition that proves it.

    >>> short = check([[2, 1, 1]] * 2, [[0, 1], [2]], out_of=2).agents[1]
    >>> short.value, sorted(short.partition)
    (1, [('g1',), ('g2', 'g3')])
    """

    verdict: Verdict
    scope: str
    ell: int | None
    out_of: int | None
    ratio: Value
    agents: tuple[AgentCheck, ...]
    instance: Instance | None = field(default=None, repr=False, compare=False)
    also: str | None = None

    def to_json(self) -> dict[str, Any]:
        """In version 1 of the format, unless it has a part that only version 2 describes."""
        newer = {"also": self.also} if self.also else {}
        return {
            "format": format_tag("check", 2 if newer or self.out_of is None else 1),
            "verdict": self.verdict.value,
            "scope": self.scope,
            "ell": self.ell,
            "out_of": self.out_of,
            "ratio": str(self.ratio),
            **newer,
            "agents": [agent.to_json() for agent in self.agents],
            "reading": self.reading.to_json(),
        }

    def view(self, detail: Detail = Detail.BRIEF) -> View:
        """A table and the verdict, or on a page an account for each person."""
        agents = self.agents
        people = [
            Person(
                a.name,
                a.bundle,
                a.value,
                a.share,
                a.ell or self.ell or 1,
                a.out_of or self.out_of or 1,
                a.entitlement,
            )
            for a in agents
        ]
        table = Table(
            [
                Column("Agent", [a.name for a in agents], key="name"),
                Column("Bundle", [Goods(a.bundle) for a in agents]),
                Column("Value", [a.value for a in agents], numeric=True, key="value"),
                *share_columns(people),
                Column("Verdict", [a.verdict for a in agents], key="verdict"),
                Column(None, [data_text(a.partition) for a in agents], key="partition"),
            ]
        )
        if detail is Detail.ILLUSTRATED and self.instance is not None:
            return self._page(_with_closer_shares(people, self.instance), table, self.instance)
        blocks: list[Block] = [table]
        if self.instance is not None:
            blocks += self._left_over(self.instance)
            blocks += self._proofs(self.instance)
        blocks += self._envy()
        blocks.append(VerdictLine())
        return View("check", self.verdict, self.scope, blocks, table, instance=self.instance)

    def _page(self, people: list[Person], table: Table, instance: Instance) -> View:
        """The page to hand over, as `best` writes it."""
        envy = envy_report(instance, [person.bundle for person in people])
        blocks = list(handed_over(people, envy, instance, self.ratio))
        scope = " ".join(self._in_plain_words(people, envy))
        title = "A proposed division"
        size = size_text(instance)
        return View("check", self.verdict, scope, blocks, table, title, size, instance)

    def _in_plain_words(self, people: list[Person], envy: EnvyReport) -> Iterator[str]:
        """The scope for a page."""
        if any(agent.repeated for agent in self.agents):
            yield self.scope
            return
        due = plain_due(self.ratio)
        short = sum(person.value < self.ratio * person.share.lower for person in people)
        if short:
            verb = "gets" if short == 1 else "get"
            yield f"{short:,} of the {len(people):,} {verb} less than {due}."
        elif any(agent.value < self.ratio * agent.share.upper for agent in self.agents):
            yield f"Time ran out before it was known whether everyone gets {due}."
        else:
            yield f"Everyone gets at least {due}."
        if self.also:
            has_it = envy.ef1 if self.also == "ef1" else envy.efx
            yield f"The division is {'' if has_it else 'not '}{self.also.upper()}."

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
            yield Preformatted(
                [f"  {line}" for line in valued_bundles(agent.partition, v, instance)]
            )

    def _envy(self) -> Iterator[Block]:
        """A sentence for each agent whose envy is more than is allowed."""
        envious = [(agent, agent.envies) for agent in self.agents if agent.envies]
        if envious:
            yield Blank()
        for agent, envy in envious:
            has = (verbatim(agent.name), " has ", agent.value)
            other = (", but values the bundle of ", verbatim(envy.agent), " at ", envy.value)
            yield Sentence((has, other, " even without ", verbatim(envy.without), "."))


def check(
    valuations: Valuations,
    allocation: Any,
    *,
    ell: int = 1,
    out_of: int | str | None = None,
    ratio: Ratio = 1,
    also: str | None = None,
    entitlements: Entitlements | None = None,
    time_limit: float | None = TIME_LIMIT,
    progress: Progress | None = None,
    strict: bool = False,
) -> CheckResult:
    """Judge an allocation: a dict of bundles by agent, a list of bundles, or a result of ours.

    Goods are names or 0-based positions. They may be left out, but not given twice. With
    `also="ef1"` or `also="efx"`, the allocation must have that property too. Give either
    `out_of`, or `entitlements` as for `best`.

    >>> [agent.verdict.value for agent in check([[2, 1, 1]] * 2, [[0, 1], [2]], out_of=2).agents]
    ['holds', 'violated']
    >>> check([[1, 1, 1]] * 2, [[0, 1, 2], []], out_of=4, also="ef1").agents[1].envies
    Envy(agent='a1', without='g1', value=2)
    """
    deadline = deadline_after(time_limit)
    instance, parts = table_and_parts(valuations, entitlements, strict)
    ell = checked_ell(ell)
    ratio = checked_ratio(ratio)
    also = checked_notion(also, "`also`")
    if parts is not None:
        refuse_common_terms(ell, out_of)
    elif out_of is None:
        raise InputError("Say which share is owed: give `out_of`, such as n, or `entitlements`.")
    common = None if out_of is None else Terms(ell, checked_out_of(out_of, instance.n, ell))
    if isinstance(allocation, AllocateResult | BestResult):
        allocation = {agent.name: agent.bundle for agent in allocation.agents}
    bundles, instance = as_allocation(allocation, instance, strict)
    twice = {f.subject for f in check_bundles(bundles, instance.m, instance.n, complete=False)}
    owned = [tuple(sorted(set(bundle))) for bundle in bundles]
    worths = [simplest(value(v, own)) for v, own in zip(instance.valuations, owned, strict=True)]
    # She has enough if her share is at most this.
    bars = [Fraction(worth) / ratio for worth in worths]
    if common is None:
        solved, terms = entitled_bounds(instance.valuations, parts or [], bars, deadline, progress)
    else:
        solved = _common_bounds(instance, common, bars, deadline, progress)
    agents = []
    for i, (bundle, worth, bar) in enumerate(zip(owned, worths, bars, strict=True)):
        share = named_share(solved[i], instance)
        repeated = instance.names(g for g in bundle if g in twice)
        proof = share.partition if share.lower > bar else None
        envy = envy_of(instance, owned, i, also) if also else None
        if proof is not None or repeated or envy:
            verdict = Verdict.VIOLATED
        else:
            verdict = Verdict.HOLDS if share.upper <= bar else Verdict.UNDECIDED
        name = instance.agents[i]
        goods = instance.names(bundle)
        own = (parts[i], *terms[i]) if parts else (None, None, None)
        agents.append(AgentCheck(name, goods, worth, verdict, share, proof, repeated, envy, *own))
    verdict = overall(agent.verdict for agent in agents)
    common_ell, d = common or (None, None)
    scope = _scope(agents, ratio, owed(ratio, common_ell, d))
    if also and not twice:
        left_over = instance.m - sum(map(len, owned))
        on_envy = _on_envy(agents, also, left_over)
        # What decides the verdict comes first.
        is_envied = any(agent.envies for agent in agents)
        scope = f"{on_envy} {scope}" if is_envied else f"{scope} {on_envy}"
    return CheckResult(verdict, scope, common_ell, d, ratio, tuple(agents), instance, also)


def _common_bounds(
    instance: Instance,
    terms: Terms,
    bars: Sequence[Value],
    deadline: Deadline,
    progress: Progress | None,
) -> list[ShareBounds]:
    """Bounds that say whether each agent's share is above her bar, if all have the same terms."""
    solved = bounds_around_each(instance.valuations, *terms, bars, deadline, progress)
    if max(instance.n, instance.m) > _SMALL:
        return solved
    return list(map(tighter, solved, glance_at_shares(instance.valuations, *terms, 0, deadline)))


def _with_closer_shares(people: list[Person], instance: Instance) -> list[Person]:
    """A verdict needs only bounds, but a page tells what each could secure. So look briefly."""
    deadline = deadline_after(TIME_LIMIT).portion(4)
    shown = people[:MOST_CHARTS]
    closer = []
    for person, v in zip(shown, instance.valuations, strict=False):
        share = person.share
        if not share.exact and person.entitlement is None:
            steps = _STEPS_FOR_A_PAGE // len(shown)
            found = named_share(glance_at_share(v, person.ell, person.d, deadline, steps), instance)
            upper = min(share.upper, found.upper)
            share = replace(found if found.lower > share.lower else share, upper=upper)
        closer.append(replace(person, share=share))
    return closer + people[MOST_CHARTS:]


def _scope(agents: list[AgentCheck], ratio: Value, due: str) -> str:
    """The sentence on the shares. `due` says what each agent is owed."""
    repeated = [good for agent in agents for good in agent.repeated]
    if repeated:
        return f"The good {repeated[0]!r} is given more than once."
    short = sum(agent.partition is not None for agent in agents)
    if short:
        return f"For {short} of {len(agents)} agents, a partition proves that she lacks {due}."
    unsure = sum(agent.value < ratio * agent.share.upper for agent in agents)
    if unsure:
        return (
            f"For {unsure} of {len(agents)} agents it is not known whether she has {due}; "
            "a longer `time_limit` may settle it."
        )
    return f"Every agent has at least {due}: no partition of hers does better."


def _on_envy(agents: list[AgentCheck], notion: str, left_over: int) -> str:
    """The sentence on EF1 or EFX. Leaving goods out makes either easier, so it says if any are."""
    envious = sum(agent.envies is not None for agent in agents)
    if envious:
        return f"The allocation is not {notion.upper()}, for {envious} of {len(agents)} agents."
    if left_over:
        return f"The allocation is {notion.upper()}, but leaves out {counted(left_over, 'good')}."
    return f"The allocation is {notion.upper()}."
