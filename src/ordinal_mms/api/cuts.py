"""Pictures of a run: the divider's bundles in Algorithm 2, and the columns of snake filling."""

from collections.abc import Sequence
from fractions import Fraction

from ordinal_mms.api.partitions import MOST_CHARTS
from ordinal_mms.api.telling import CUTTING_COLUMNS
from ordinal_mms.reference import snake, trace
from ordinal_mms.spec.instance import Instance
from ordinal_mms.view.blocks import Block, Figure, Panel
from ordinal_mms.view.charts import bundles_chart
from ordinal_mms.view.text import muted, strong, verbatim

# With more goods, the blocks of a bar could not be told apart.
_MOST_GOODS = 60
_CAPTION = (
    "builds these bundles, shown in her values before trimming. The orange mark is her threshold."
)
_COLUMNS_CAPTION = "values the columns and the pool like this. The orange mark is her threshold."


def drawn_cuts(events: Sequence[trace.Event], instance: Instance) -> dict[str, Block]:
    """The divider's bundles before the leftovers, by the title of the round's chapter."""
    if instance.m > _MOST_GOODS:
        return {}
    factors = {event.agent: event.factor for event in events if isinstance(event, trace.Scaled)}
    rounds: list[tuple[trace.RoundStarted, list[trace.BundleBuilt]]] = []
    for event in events:
        if isinstance(event, trace.RoundStarted):
            rounds.append((event, []))
        elif isinstance(event, trace.BundleBuilt):
            rounds[-1][1].append(event)
    cuts: dict[str, Block] = {}
    for number, (started, built) in enumerate(rounds[:MOST_CHARTS], 1):
        if not built:
            continue
        ordered = sorted(instance.valuations[started.divider], reverse=True)
        chart = bundles_chart(
            [[f"#{g + 1}" for g in bundle.goods if g < instance.m] for bundle in built],
            {f"#{rank}": worth for rank, worth in enumerate(ordered, 1)},
            threshold=Fraction(started.threshold) / factors.get(started.divider, 1),
            notes=[bundle.step.value for bundle in built],
        )
        caption = (strong(verbatim(instance.agents[started.divider])), " ", muted(_CAPTION))
        cuts[f"Round {number}"] = Panel([Figure(caption, [chart])], "cut")
    return cuts


def drawn_columns(events: Sequence[trace.Event], instance: Instance, ell: int) -> dict[str, Block]:
    """Snake filling's columns and pool as the first agent values them, by the chapter's title."""
    found = next((event for event in events if isinstance(event, snake.SafeThresholdFound)), None)
    n = instance.n
    m = instance.m
    if found is None or max(m, ell * n) > _MOST_GOODS:
        return {}
    ordered = sorted(instance.valuations[found.agent], reverse=True)
    bars = [*snake.columns(n, ell), range(2 * ell * n, m)]
    chart = bundles_chart(
        [[f"#{g + 1}" for g in goods if g < m] for goods in bars],
        {f"#{rank}": worth for rank, worth in enumerate(ordered, 1)},
        threshold=found.threshold,
        notes=[*(f"Column {j + 1}" for j in range(n)), "Pool"],
    )
    caption = (strong(verbatim(instance.agents[found.agent])), " ", muted(_COLUMNS_CAPTION))
    return {CUTTING_COLUMNS: Panel([Figure(caption, [chart])], "cut")}
