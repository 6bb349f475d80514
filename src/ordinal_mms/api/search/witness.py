"""A search's witness, its counterexample or worst instance, as JSON, as text and on a page."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ordinal_mms.api.partitions import (
    Share,
    drawn_partitions,
    named_share,
    partition_column,
    share_column,
    valued_bundles,
)
from ordinal_mms.spec.definitions import value
from ordinal_mms.spec.instance import Instance
from ordinal_mms.spec.question import Question
from ordinal_mms.spec.types import Partition, Value, simplest
from ordinal_mms.verification.search.conclusion import Counterexample, SolvedShare, rows_as_text
from ordinal_mms.view.blocks import Blank, Block, Column, Heading, Panel, Sentence, Table
from ordinal_mms.view.charts import Meter, Meters
from ordinal_mms.view.text import Badge, Bounds, Goods, Style, Styled, Text, small, strong
from ordinal_mms.view.words import bundle_text, data_text

Names = tuple[str, ...]

# With more goods, a terminal has no room for a column for each.
_MOST_COLUMNS = 14
# With more agents, a narrow screen has no room for a column for each.
_MOST_NARROW_AGENTS = 5


@dataclass(frozen=True)
class WitnessAgent:
    """One agent of a witness, with her share. Without an allocation, the rest is None."""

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
class RequestedShare:
    """A share that a predicate asked for. `partition` has the values in each bundle.

    `agent` is the first agent who has these very values, if any has.
    """

    agent: str | None
    values: tuple[Value, ...]
    ell: int
    out_of: int
    share: Value
    partition: tuple[tuple[Value, ...], ...]

    def to_json(self) -> dict[str, Any]:
        return {
            "agent": self.agent,
            "values": [str(worth) for worth in self.values],
            "ell": self.ell,
            "out_of": self.out_of,
            "share": str(self.share),
            "partition": rows_as_text(self.partition),
        }


@dataclass(frozen=True)
class Witness:
    """A counterexample, and in `reason` why it is one. Parts that do not apply are None.

    With a `best_ratio`, the agents' bundles are the best allocation. Without, an algorithm chose
    them. `taken` are the bundles gone when a divider's turn comes, and `built` those she makes.
    `asked` are the shares that a predicate asked for.
    """

    instance: Instance
    reason: str
    agents: tuple[WitnessAgent, ...]
    best_ratio: Value | None
    threshold: Value | None
    taken: tuple[Names, ...] | None
    built: tuple[Names, ...] | None
    asked: tuple[RequestedShare, ...] = ()

    def to_json(self) -> dict[str, Any]:
        """The witness as JSON data, without the parts that do not apply."""
        rows = rows_as_text(self.instance.valuations)
        data: dict[str, Any] = {
            "reason": self.reason,
            "goods": list(self.instance.goods),
            "agents": [
                agent.to_json() | {"values": values}
                for agent, values in zip(self.agents, rows, strict=True)
            ],
        }
        for name, number in (("best_ratio", self.best_ratio), ("threshold", self.threshold)):
            if number is not None:
                data[name] = str(number)
        for name, bundles in (("taken", self.taken), ("built", self.built)):
            if bundles is not None:
                data[name] = [list(bundle) for bundle in bundles]
        if self.asked:
            data["asked"] = [share.to_json() for share in self.asked]
        return data


def named_witness(found: Counterexample) -> Witness:
    """The witness for what a search found, with the names a1, a2, … and g1, g2, … for positions."""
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
    return Witness(
        instance,
        found.reason,
        tuple(agents),
        best_ratio=found.best_ratio,
        threshold=found.threshold,
        taken=names(found.taken),
        built=names(found.built),
        asked=tuple(_requested(share, instance) for share in found.asked),
    )


def _requested(solved: SolvedShare, instance: Instance) -> RequestedShare:
    v = tuple(solved.values)
    owners = (
        name for name, row in zip(instance.agents, instance.valuations, strict=True) if row == v
    )
    bundles = [tuple(v[g] for g in bundle) for bundle in solved.bounds.partition]
    return RequestedShare(
        next(owners, None), v, solved.ell, solved.d, solved.bounds.lower, tuple(bundles)
    )


def _requested_table(asked: Sequence[RequestedShare]) -> Table:
    """The shares that a predicate asked for. It shows values, since they may be no agent's."""
    rows = [
        (
            each.agent or " ".join(map(str, each.values)),
            f"{each.ell}-out-of-{each.out_of}",
            each.share,
            " ".join(bundle_text(map(str, bundle)) for bundle in each.partition),
        )
        for each in asked
    ]
    return Table.of_rows(("Values", "Asked for", "Share", "Partition, in values"), rows, ("Share",))


def witness_table(witness: Witness | None) -> Table:
    """The table that stands for a search in a notebook. With no witness, it has no rows."""
    agents = witness.agents if witness else ()
    valuations = witness.instance.valuations if witness else ()
    columns: dict[str, list[Text]] = {
        "name": [agent.name for agent in agents],
        "values": [data_text(v) for v in valuations],
        "share": [Bounds(agent.share.lower, agent.share.upper) for agent in agents],
        "bundle": ["" if agent.bundle is None else Goods(agent.bundle) for agent in agents],
        "value": ["" if agent.value is None else agent.value for agent in agents],
    }
    return Table([Column(None, cells, key=key) for key, cells in columns.items()])


def told_witness(witness: Witness, question: Question) -> Iterator[Block]:
    """The values, the shares with their partitions, and any bundles, for a terminal."""
    instance = witness.instance
    rows = list(zip(instance.agents, instance.valuations, strict=True))
    yield Blank()
    if instance.m <= _MOST_COLUMNS:
        cells = [(name, *v) for name, v in rows]
        yield Table.of_rows(("Agent", *instance.goods), cells, instance.goods)
    else:
        for name, v in rows:
            yield Sentence(f"{name} values g1 to g{instance.m} at {' '.join(map(str, v))}")
    yield Blank()
    if witness.asked:
        yield _requested_table(witness.asked)
        return
    shares = [agent.share for agent in witness.agents]
    yield Table(
        [
            Column("Agent", instance.agents),
            share_column(shares, question.ell, question.d),
            _without_repeats(partition_column(shares, instance), instance),
        ]
    )
    given = [
        (agent.name, bundle_text(agent.bundle), agent.value or 0)
        for agent in witness.agents
        if agent.bundle is not None
    ]
    if given:
        heading = "Bundle" if witness.best_ratio is None else "Bundle in the best allocation"
        yield Blank()
        yield Table.of_rows(("Agent", heading, "Value"), given, ("Value",))
    if witness.taken or witness.built:
        yield Blank()
    for label, bundles in (("Taken by others", witness.taken), ("Built", witness.built)):
        if bundles:
            lines = valued_bundles(bundles, instance.valuations[0], instance)
            yield Sentence(f"{label}: {'  '.join(lines)}")


def drawn_witness(witness: Witness, question: Question, refutes: bool) -> Iterator[Block]:
    """The witness for a page, with the reason why it `refutes` the claim, or what it shows."""
    served = [agent for agent in witness.agents if agent.bundle is not None]
    legend: list[Text] = ["Each number is what a good is worth to an agent."]
    if served:
        legend += [" A ", Styled(Style.SHADED, "shaded"), " good is hers in the allocation below."]
    yield Heading("The instance")
    yield Sentence(tuple(legend), "muted")
    yield _values_by_good(witness)
    yield Heading("Why it is a counterexample" if refutes else "What it shows")
    yield Sentence(witness.reason)
    if served:
        yield Heading(_allocation_title(witness, question), level=3)
        yield Meters([_meter(agent, question.ratio) for agent in served])
    parts = {"Taken by others": witness.taken, "Built by the divider": witness.built}
    for title, bundles in parts.items():
        if bundles:
            yield Heading(title, level=3)
            yield Panel([_valued(bundle, witness) for bundle in bundles], "card")
    if witness.asked:
        yield Heading("The shares that the predicate asked for", level=3)
        yield _requested_table(witness.asked)
        return
    yield Heading("What each agent can secure", level=3)
    shares = [agent.share for agent in witness.agents]
    yield from drawn_partitions(shares, witness.instance, question.ell, question.d)


def _without_repeats(partitions: Column, instance: Instance) -> Column:
    """An agent with the very values of an earlier one points to that agent's partition."""
    firsts = [instance.valuations.index(v) for v in instance.valuations]
    cells = [
        partitions.cells[i] if first == i else f"as for {instance.agents[first]}"
        for i, first in enumerate(firsts)
    ]
    return replace(partitions, cells=cells)


def _values_by_good(witness: Witness) -> Table:
    """The table of values. Goods are rows, so that a narrow screen shows every value."""
    instance = witness.instance
    columns = [Column("Good", instance.goods)]
    for agent, v in zip(witness.agents, instance.valuations, strict=True):
        cells = [
            Styled(Style.SHADED, worth) if good in (agent.bundle or ()) else worth
            for good, worth in zip(instance.goods, v, strict=True)
        ]
        columns.append(Column(agent.name, cells, numeric=True))
    return Table(columns, compact=instance.n <= _MOST_NARROW_AGENTS)


def _allocation_title(witness: Witness, question: Question) -> str:
    if question.every:
        return f"The {question.every.upper()} allocation"
    if witness.best_ratio is None:
        return "The allocation made"
    return f"The best allocation, which reaches the ratio {witness.best_ratio}"


def _meter(agent: WitnessAgent, ratio: Value) -> Meter:
    """An agent's bundle and its value against her share, with a badge if it is too little."""
    worth = agent.value or 0
    share = Bounds(agent.share.lower, agent.share.upper)
    facts: Text = small("value ", strong(worth), " · share ", strong(share))
    if worth < ratio * agent.share.lower:
        facts = (facts, " ", Badge("too little", "violated"))
    return Meter(strong(agent.name), Goods(agent.bundle or ()), None, facts)


def _valued(bundle: Names, witness: Witness) -> Sentence:
    """A bundle in the values of the divider, who is the first agent."""
    worths = dict(zip(witness.instance.goods, witness.instance.valuations[0], strict=True))
    facts: list[Text] = ["value ", strong(sum(worths[good] for good in bundle))]
    if witness.threshold is not None:
        facts += [" · threshold ", strong(witness.threshold)]
    return Sentence((Goods(bundle), " ", small(*facts)))
