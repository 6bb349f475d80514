"""An agent's bundle against her share, as `allocate` and `best` report and draw it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal, TypeAlias

from ordinal_mms.api.partitions import Share, drawn_partitions, named_share
from ordinal_mms.spec.definitions import value
from ordinal_mms.spec.instance import Instance
from ordinal_mms.spec.types import Bundle, Value, simplest
from ordinal_mms.spec.verdict import Verdict
from ordinal_mms.verification.shares.bounds import ShareBounds
from ordinal_mms.view.blocks import Block, Column, Heading, Panel, Sentence
from ordinal_mms.view.charts import Meter, Meters
from ordinal_mms.view.text import Badge, Bounds, Goods, Text, small, strong, verbatim
from ordinal_mms.view.words import percentage

# A meter ends at this many times the share, so that one rich agent does not flatten the others.
_LONGEST_METER = 3

# What an agent's verdict rests on. Only "theorem" trusts a result of the paper.
Basis: TypeAlias = Literal["exact-share", "upper-bound", "theorem", "partition"]


@dataclass(frozen=True)
class AgentAllocation:
    """One agent's bundle, and the verdict on it.

    `threshold` is what the algorithm promised her, and `value` is what her bundle is worth.
    `basis` is what her verdict rests on, and None while it is undecided.
    """

    name: str
    bundle: tuple[str, ...]
    value: Value
    threshold: Value
    share: Share
    verdict: Verdict
    basis: Basis | None

    def to_json(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "bundle": list(self.bundle),
            "value": str(self.value),
            "threshold": str(self.threshold),
            "share": self.share.to_json(),
            "verdict": self.verdict.value,
            "basis": self.basis,
        }


def judged(
    instance: Instance,
    i: int,
    bundle: Bundle,
    threshold: Value,
    bounds: ShareBounds,
    ratio: Value = 1,
    *,
    by_theorem: bool = False,
) -> AgentAllocation:
    """Does this bundle give agent i `ratio` times her share?"""
    worth = simplest(value(instance.valuations[i], bundle))
    basis: Basis | None
    if worth >= ratio * bounds.upper:
        verdict = Verdict.HOLDS
        basis = "exact-share" if bounds.exact else "upper-bound"
    elif worth < ratio * bounds.lower:
        verdict = Verdict.VIOLATED
        basis = "partition"
    elif by_theorem:
        verdict = Verdict.HOLDS
        basis = "theorem"
    else:
        verdict = Verdict.UNDECIDED
        basis = None
    name = instance.agents[i]
    share = named_share(bounds, instance)
    return AgentAllocation(
        name, instance.names(bundle), worth, simplest(threshold), share, verdict, basis
    )


def bundle_columns(agents: Sequence[AgentAllocation]) -> list[Column]:
    """Who gets what, and what it is worth to her."""
    return [
        Column("Agent", [agent.name for agent in agents], key="name"),
        Column("Bundle", [Goods(agent.bundle) for agent in agents], key="bundle"),
        Column("Value", [agent.value for agent in agents], numeric=True, key="value"),
    ]


def part_of_share(agent: AgentAllocation) -> str:
    """Her value as a percentage of her share."""
    multiple = _multiple(agent)
    if multiple is None:
        return "no share"
    return percentage(multiple) if agent.share.exact else f"≥ {percentage(multiple)}"


def _multiple(agent: AgentAllocation) -> Fraction | None:
    """Her value over her share, or over its upper bound. None if that is 0."""
    return Fraction(agent.value) / agent.share.upper if agent.share.upper else None


def drawn_bundles(
    agents: Sequence[AgentAllocation], ell: int, d: int, goal: Value = 1, thresholds: bool = False
) -> Block:
    """A page's section with a meter for each agent. It may also give their `thresholds`."""
    meters = [_meter(agent, thresholds) for agent in agents]
    most = max([1, goal, *(meter.multiple or 0 for meter in meters)])
    legend = [
        f"The orange mark is an agent's {ell}-out-of-{d} share, and the blue bar is her bundle as "
        "a multiple of that share. A bar that reaches the mark meets the share."
    ]
    if not all(agent.share.exact for agent in agents):
        legend.append(
            "Where only bounds on a share are known, the mark is the upper bound, so a shorter "
            "bar may meet the share too."
        )
    if most > _LONGEST_METER:
        legend.append(f"Bars end at {_LONGEST_METER} times the share.")
    if any(meter.multiple is None for meter in meters):
        legend.append("An agent whose share is 0 has no bar.")
    blocks: list[Block] = [
        Heading("Who gets what"),
        Sentence(" ".join(legend), "muted"),
        Meters(meters, min(most, _LONGEST_METER)),
    ]
    return Panel(blocks, anchor="bundles")


def _meter(agent: AgentAllocation, with_threshold: bool) -> Meter:
    """One agent's row, with a badge unless she has enough."""
    who: list[Text] = [strong(verbatim(agent.name))]
    if agent.verdict is not Verdict.HOLDS:
        word = "short" if agent.verdict is Verdict.VIOLATED else "undecided"
        who += [" ", Badge(word, agent.verdict)]
    facts = small(*_facts(agent, with_threshold))
    return Meter(tuple(who), Goods(agent.bundle), _multiple(agent), facts)


def _facts(agent: AgentAllocation, with_threshold: bool) -> Iterator[Text]:
    """The figures under her meter."""
    yield "value ", strong(agent.value)
    yield " · share ", strong(Bounds(agent.share.lower, agent.share.upper))
    if agent.share.upper:
        yield " · ", strong(part_of_share(agent)), " of it"
    if with_threshold and agent.threshold != agent.share.lower:
        yield " · threshold ", strong(agent.threshold)


def drawn_shares(agents: Sequence[AgentAllocation], instance: Instance, ell: int, d: int) -> Block:
    """A page's section with each agent's partition."""
    charts = drawn_partitions([agent.share for agent in agents], instance, ell, d)
    return Panel([Heading("What each agent can secure"), *charts], anchor="partitions")
