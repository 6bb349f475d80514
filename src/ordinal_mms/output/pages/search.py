"""The page of `search`."""

from ordinal_mms.api.search.results import SearchResult
from ordinal_mms.output.pages.bars import partition_chart
from ordinal_mms.output.pages.rendering import render
from ordinal_mms.output.results import share_text
from ordinal_mms.output.search import certificate_steps, steps_table


def search_page(result: SearchResult) -> str:
    worths = []
    charts = []
    if witness := result.witness:
        instance = witness.instance
        worths = [dict(zip(instance.goods, v, strict=True)) for v in instance.valuations]
        charts = [
            partition_chart(agent.share.partition, worth, result.question.ell)
            for agent, worth in zip(witness.agents, worths, strict=True)
        ]
    return render(
        "search.html",
        result=result,
        worths=worths,
        charts=charts,
        steps=result.certificate and steps_table(certificate_steps(result.steps)),
        share_text=share_text,
        worth_of=lambda bundle: sum(worths[0][good] for good in bundle),
    )
