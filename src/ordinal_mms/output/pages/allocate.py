"""The page of `allocate`."""

from collections.abc import Sequence
from fractions import Fraction

from ordinal_mms.api.allocate import AgentAllocation, AllocateResult
from ordinal_mms.output.best import part_text
from ordinal_mms.output.pages.bars import Chart, bundles_chart, meters, partition_chart
from ordinal_mms.output.pages.rendering import render
from ordinal_mms.output.results import share_text, size_text
from ordinal_mms.output.telling import tell
from ordinal_mms.reference import trace
from ordinal_mms.spec.instance import Instance

# A browser stalls long before the largest instance. The page says what it leaves out.
_MOST_CHARTS = 60
_MOST_GOODS_IN_A_CUT = 60


def allocation_page(result: AllocateResult) -> str:
    instance = result.instance
    return render(
        "allocate.html",
        result=result,
        size=size_text(instance),
        share_text=share_text,
        part_text=part_text,
        meters=meters(result.agents),
        charts=partition_charts(result.agents, instance, result.ell),
        chapters=tell(result.trace, instance),
        cuts=_cuts(result.trace, instance) if instance.m <= _MOST_GOODS_IN_A_CUT else {},
    )


def partition_charts(
    agents: Sequence[AgentAllocation], instance: Instance, ell: int
) -> list[Chart]:
    text = instance.notation.text
    return [
        partition_chart(agent.share.partition, dict(zip(instance.goods, v, strict=True)), ell, text)
        for agent, v in zip(agents[:_MOST_CHARTS], instance.valuations, strict=False)
    ]


def _cuts(events: Sequence[trace.Event], instance: Instance) -> dict[str, tuple[str, Chart]]:
    """Algorithm 2's rounds by title: the divider's name, and her bundles before the leftovers."""
    factors = {event.agent: event.factor for event in events if isinstance(event, trace.Scaled)}
    rounds: list[tuple[trace.RoundStarted, list[trace.BundleBuilt]]] = []
    for event in events:
        if isinstance(event, trace.RoundStarted):
            rounds.append((event, []))
        elif isinstance(event, trace.BundleBuilt):
            rounds[-1][1].append(event)
    cuts = {}
    for number, (started, built) in enumerate(rounds[:_MOST_CHARTS], 1):
        ordered = sorted(instance.valuations[started.divider], reverse=True)
        chart = bundles_chart(
            [[f"#{g + 1}" for g in each.goods if g < instance.m] for each in built],
            {f"#{rank}": worth for rank, worth in enumerate(ordered, 1)},
            instance.notation.text,
            threshold=Fraction(started.threshold) / factors.get(started.divider, 1),
            notes=[each.step.value for each in built],
        )
        if built:
            cuts[f"Round {number}"] = instance.agents[started.divider], chart
    return cuts
