"""The geometry of the pages' bar charts. Floats are only for drawing."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction

from ordinal_mms.spec.types import Value

_MOST_STACKS = 40
_MOST_BLOCKS = 14

# How a value is written.
Text = Callable[[Value], str]


def percent(part: Value, whole: Value) -> float:
    return round(float(100 * Fraction(part) / whole), 2) if whole else 0.0


@dataclass(frozen=True)
class Block:
    label: str
    worth: str
    height: float


@dataclass(frozen=True)
class Stack:
    """One bundle. `counts` marks the ℓ least valuable, which add up to the share."""

    worth: str
    counts: bool
    blocks: list[Block]


@dataclass(frozen=True)
class PartitionChart:
    stacks: list[Stack]
    not_drawn: int


def partition_chart(
    partition: Iterable[Iterable[str]], worths: Mapping[str, Value], ell: int, text: Text = str
) -> PartitionChart:
    """Bundles from least to most valuable, each with its best good at the bottom."""
    bundles = [sorted(bundle, key=worths.__getitem__, reverse=True) for bundle in partition]
    valued = sorted(((sum(worths[g] for g in b), b) for b in bundles), key=lambda pair: pair[0])
    drawn = valued[:_MOST_STACKS]
    tallest = drawn[-1][0]
    stacks = [
        Stack(text(worth), j < ell, _blocks(bundle, worths, tallest, text))
        for j, (worth, bundle) in enumerate(drawn)
    ]
    return PartitionChart(stacks, len(valued) - len(drawn))


def _blocks(
    bundle: list[str], worths: Mapping[str, Value], tallest: Value, text: Text
) -> list[Block]:
    parts = [(good, worths[good]) for good in bundle if worths[good]]
    if len(parts) > _MOST_BLOCKS:
        rest = parts[_MOST_BLOCKS - 1 :]
        parts[_MOST_BLOCKS - 1 :] = [(f"{len(rest)} more", sum(worth for _, worth in rest))]
    return [Block(label, text(worth), percent(worth, tallest)) for label, worth in parts]
