"""The charts of a view, in exact values. Only a page draws them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from ordinal_mms.spec.types import Value
from ordinal_mms.view.text import Text

# A browser stalls long before the largest instance. A chart says what it leaves out.
_MOST_BARS = 40


@dataclass(frozen=True)
class Bar:
    """One bundle, as the label and the value of each good. A `note` stands above it."""

    goods: Sequence[tuple[str, Value]]
    is_marked: bool = False
    note: str = ""

    @property
    def total(self) -> Value:
        return sum(worth for _, worth in self.goods)


@dataclass(frozen=True)
class Bars:
    """Bundles as bars on one scale, with a mark at the `threshold` if there is one."""

    bars: Sequence[Bar]
    threshold: Value | None = None
    not_drawn: int = 0


def bundles_chart(
    bundles: Sequence[Sequence[str]],
    worths: Mapping[str, Value],
    *,
    marked: int = 0,
    threshold: Value | None = None,
    notes: Sequence[str] = (),
) -> Bars:
    """Bundles in the order given, of which the first `marked` stand out."""
    bars = [
        Bar([(good, worths[good]) for good in bundle], j < marked, notes[j] if notes else "")
        for j, bundle in enumerate(bundles[:_MOST_BARS])
    ]
    return Bars(bars, threshold, len(bundles) - len(bars))


def partition_chart(
    partition: Iterable[Iterable[str]], worths: Mapping[str, Value], ell: int
) -> Bars:
    """A partition from its least valuable bundle up, with the ℓ that make the share marked."""
    bundles = (sorted(bundle, key=worths.__getitem__, reverse=True) for bundle in partition)
    ascending = sorted(bundles, key=lambda bundle: sum(worths[g] for g in bundle))
    return bundles_chart(ascending, worths, marked=ell)


@dataclass(frozen=True)
class Meter:
    """One agent's row: who she is, what she has, and her value as a multiple of her share.

    With no `multiple` there is no bar. `facts` stand under the bar.
    """

    who: Text
    goods: Text
    multiple: Value | None
    facts: Text


@dataclass(frozen=True)
class Meters:
    """Agents' bundles against their shares. The bars end at `longest` times the share."""

    meters: Sequence[Meter]
    longest: Value = 1
