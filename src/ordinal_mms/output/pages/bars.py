"""The geometry of the pages' bar charts. Floats are only for drawing."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

from ordinal_mms.api.allocate import AgentAllocation
from ordinal_mms.spec.types import Value

_MOST_BARS = 40
_MOST_BLOCKS = 14
# A meter ends at this many times the share, so that one rich agent does not flatten the others.
_LONGEST_METER = 3

# How a value is written.
Text = Callable[[Value], str]


def percent(part: Value, whole: Value) -> float:
    return round(float(100 * Fraction(part) / whole), 2) if whole else 0.0


@dataclass(frozen=True)
class Block:
    """One good. Its label stands above the bar, since a block may be too narrow to hold it."""

    label: str
    worth: str
    width: float


@dataclass(frozen=True)
class Bar:
    """One bundle. `counts` marks the ℓ least valuable of a partition, which add up to the share."""

    worth: str
    counts: bool
    blocks: list[Block]
    note: str = ""


@dataclass(frozen=True)
class Chart:
    """Bars on one scale. `mark` is where a threshold stands on that scale."""

    bars: list[Bar]
    not_drawn: int
    mark: float | None


def partition_chart(
    partition: Iterable[Iterable[str]], worths: Mapping[str, Value], ell: int, text: Text = str
) -> Chart:
    """Bundles from least to most valuable, each with its best good first."""
    bundles = (sorted(bundle, key=worths.__getitem__, reverse=True) for bundle in partition)
    ascending = sorted(bundles, key=lambda bundle: sum(worths[g] for g in bundle))
    return bundles_chart(ascending, worths, text, counted=ell)


def bundles_chart(
    bundles: Sequence[Sequence[str]],
    worths: Mapping[str, Value],
    text: Text = str,
    *,
    counted: int = 0,
    threshold: Value | None = None,
    notes: Sequence[str] = (),
) -> Chart:
    """Bundles in the order given, of which the first `counted` are marked."""
    drawn = bundles[:_MOST_BARS]
    totals = [sum(worths[g] for g in bundle) for bundle in drawn]
    longest = max([threshold or 0, *totals])
    bars = [
        Bar(text(total), j < counted, _blocks(b, worths, longest, text), notes[j] if notes else "")
        for j, (total, b) in enumerate(zip(totals, drawn, strict=True))
    ]
    mark = None if threshold is None else percent(threshold, longest)
    return Chart(bars, len(bundles) - len(drawn), mark)


def _blocks(
    bundle: Sequence[str], worths: Mapping[str, Value], longest: Value, text: Text
) -> list[Block]:
    parts = [(good, worths[good]) for good in bundle]
    if len(parts) > _MOST_BLOCKS:
        rest = parts[_MOST_BLOCKS - 1 :]
        parts[_MOST_BLOCKS - 1 :] = [(f"{len(rest):,} more", sum(worth for _, worth in rest))]
    return [Block(label, text(worth), percent(worth, longest)) for label, worth in parts]


@dataclass(frozen=True)
class Meters:
    """Each agent's value as a multiple of her share, so that all the marks stand in one line.

    An agent whose share is 0 has no width. `cut_at` is the multiple at which bars end early.
    """

    widths: list[float | None]
    mark: float
    cut_at: int | None


def meters(agents: Iterable[AgentAllocation], goal: Value = 1) -> Meters:
    multiples = [Fraction(a.value) / a.share.upper if a.share.upper else None for a in agents]
    most = max(1, goal, *filter(None, multiples))
    scale = min(most, _LONGEST_METER)
    widths = [None if x is None else percent(min(x, scale), scale) for x in multiples]
    return Meters(widths, percent(1, scale), _LONGEST_METER if most > scale else None)
