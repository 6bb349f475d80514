"""The page of `allocate`."""

from collections.abc import Sequence

from ordinal_mms.api.allocate import AgentAllocation, AllocateResult
from ordinal_mms.output.pages.bars import PartitionChart, partition_chart, percent
from ordinal_mms.output.pages.rendering import render
from ordinal_mms.output.results import share_text, size_text
from ordinal_mms.output.telling import tell
from ordinal_mms.spec.instance import Instance

# A browser stalls long before the largest instance. The page says what it leaves out.
_MOST_CHARTS = 60
_MOST_ROWS = 2_000


def allocation_page(result: AllocateResult) -> str:
    instance = result.instance
    # Each agent's bar is drawn as a part of her own total, so that the bars can be compared.
    totals = [sum(v) for v in instance.valuations]
    parts = [
        (percent(agent.value, total), percent(agent.share.upper, total))
        for agent, total in zip(result.agents, totals, strict=True)
    ]
    return render(
        "allocate.html",
        result=result,
        size=size_text(instance),
        share_text=share_text,
        percent=percent,
        parts=parts,
        widest=max(map(max, parts)) or 1,
        charts=partition_charts(result.agents, instance, result.ell),
        chapters=tell(result.trace, instance),
        most_rows=_MOST_ROWS,
    )


def partition_charts(
    agents: Sequence[AgentAllocation], instance: Instance, ell: int
) -> list[PartitionChart]:
    text = instance.notation.text
    return [
        partition_chart(agent.share.partition, dict(zip(instance.goods, v, strict=True)), ell, text)
        for agent, v in zip(agents[:_MOST_CHARTS], instance.valuations, strict=False)
    ]
