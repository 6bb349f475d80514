"""The page of `allocate`."""

from ordinal_mms.api.allocate import AllocateResult
from ordinal_mms.output.pages.bars import partition_chart, percent
from ordinal_mms.output.pages.rendering import render
from ordinal_mms.output.results import share_text, size_text
from ordinal_mms.output.telling import tell

# A browser stalls long before the largest instance. The page says what it leaves out.
_MOST_CHARTS = 60
_MOST_ROWS = 2_000


def allocation_page(result: AllocateResult) -> str:
    instance = result.instance
    charts = [
        partition_chart(
            agent.share.partition, dict(zip(instance.goods, v, strict=True)), result.ell
        )
        for agent, v in zip(result.agents[:_MOST_CHARTS], instance.valuations, strict=False)
    ]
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
        charts=charts,
        chapters=tell(result.trace, instance),
        most_rows=_MOST_ROWS,
    )
