"""An agent's share with its partition, and how results show them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from ordinal_mms.spec.definitions import value
from ordinal_mms.spec.instance import Instance
from ordinal_mms.spec.types import Valuation, Value
from ordinal_mms.verification.shares.bounds import MANY_EMPTY_BUNDLES, ShareBounds, padded
from ordinal_mms.view.blocks import Block, Column, Figure, Panel, Sentence
from ordinal_mms.view.charts import partition_chart
from ordinal_mms.view.text import Bounds, Lines, muted, strong, verbatim
from ordinal_mms.view.words import bundle_text, counted

# A browser stalls long before the largest instance. The page says what it leaves out.
MOST_CHARTS = 60


@dataclass(frozen=True)
class Share:
    """An agent's share. It lies between `lower` and `upper`, and `partition` attains `lower`."""

    lower: Value
    upper: Value
    partition: tuple[tuple[str, ...], ...]

    @property
    def exact(self) -> bool:
        return self.lower == self.upper

    def to_json(self) -> dict[str, Any]:
        filled = [list(bundle) for bundle in self.partition if bundle]
        empty = len(self.partition) - len(filled)
        if empty > MANY_EMPTY_BUNDLES:
            # One list stands for them all: a million of its own would take 60 MB for each agent.
            partition = filled + [[]] * empty
        else:
            partition = list(map(list, self.partition))
        return {"lower": str(self.lower), "upper": str(self.upper), "partition": partition}


def named_share(bounds: ShareBounds, instance: Instance) -> Share:
    """A solver's bounds, with the goods of its partition by name."""
    filled = tuple(map(instance.names, filter(None, bounds.partition)))
    return Share(bounds.lower, bounds.upper, padded(filled, len(bounds.partition)))


def share_column(shares: Sequence[Share], ell: int, d: int) -> Column:
    """Each agent's share, or the bounds on it."""
    cells = [Bounds(share.lower, share.upper) for share in shares]
    return Column(f"{ell}-out-of-{d} share", cells, numeric=True, key="share")


def partition_column(shares: Sequence[Share], instance: Instance) -> Column:
    """Each agent's partition, with a line for each bundle."""
    pairs = zip(shares, instance.valuations, strict=True)
    cells = [Lines(valued_bundles(share.partition, v, instance)) for share, v in pairs]
    return Column("Partition", cells)


def valued_bundles(
    partition: Sequence[tuple[str, ...]], v: Valuation, instance: Instance
) -> list[str]:
    """A line for each bundle and its value, least valuable first. Empty bundles are counted."""
    position = {name: g for g, name in enumerate(instance.goods)}
    filled = filter(None, partition)
    valued = sorted((value(v, map(position.__getitem__, goods)), goods) for goods in filled)
    lines = [f"{bundle_text(goods)} = {instance.notation.text(worth)}" for worth, goods in valued]
    empty = len(partition) - len(lines)
    return [counted(empty, "empty bundle"), *lines] if empty else lines


def drawn_partitions(
    shares: Sequence[Share], instance: Instance, ell: int, d: int
) -> Iterator[Block]:
    """A chart of each agent's partition, after a legend."""
    secured = "the orange bundle, which is the least"
    if ell > 1:
        secured = f"the total of the {ell} orange bundles, which are the least"
    yield Sentence(
        f"Each agent splits the goods into {counted(d, 'bundle')}. A bar is a bundle, and a block "
        "is a good, as long as its value to her. Above the bar are its goods, with their values "
        f"in brackets and the total on the right. She secures {secured} valuable.",
        "muted",
    )
    if len(shares) > MOST_CHARTS:
        left_out = f"Only the first {MOST_CHARTS} agents are drawn; `to_json()` has them all."
        yield Sentence(left_out, "muted")
    figures = []
    for i, share in enumerate(shares[:MOST_CHARTS]):
        worths = dict(zip(instance.goods, instance.valuations[i], strict=True))
        caption = (strong(verbatim(instance.agents[i])), " ", muted("secures ", share.lower))
        figures.append(Figure(caption, [partition_chart(share.partition, worths, ell)]))
    yield Panel(figures, "cards")
