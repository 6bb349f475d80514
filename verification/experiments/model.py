"""What an experiment is, and how a statement of the paper is held against its sample."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ordinal_mms.verification.runner.deadline import Deadline

Integers: TypeAlias = NDArray[np.signedinteger[Any]]
# One point of the grid, and one line of the CSV.
Cell: TypeAlias = Mapping[str, Any]
Row: TypeAlias = Mapping[str, Any]


class Agreement(StrEnum):
    """How well a sample bears out a statement: at all points, at most, or at no more than half."""

    REPRODUCES = "reproduces"
    MOSTLY = "mostly"
    DOES_NOT = "does not reproduce"


@dataclass(frozen=True)
class Observation:
    """A statement of the paper, the test that we read into it, and how often the sample passed."""

    id: str
    statement: str
    test: str
    agreeing: int
    points: int
    measured: str
    agreement: Agreement


def observe(
    id: str, statement: str, test: str, passes: Iterable[bool], measured: str, always: bool = False
) -> Observation:
    """The observation that the results of a test at each point add up to.

    A statement that says "always" cannot hold mostly.
    """
    results = list(passes)
    agreeing = sum(results)
    points = len(results)
    if 0 < agreeing == points:
        agreement = Agreement.REPRODUCES
    elif 2 * agreeing > points and not always:
        agreement = Agreement.MOSTLY
    else:
        agreement = Agreement.DOES_NOT
    return Observation(id, statement, test, agreeing, points, measured, agreement)


@dataclass(frozen=True)
class Experiment:
    """One simulation of the paper: its grid, its sampling, its statements and its figures.

    `grid(full)` lists the cells, and `sample(cell, seed, instances, deadline)` fills one.

    `figures` draws the PNG of each file that it names.
    """

    grid: Callable[[bool], Sequence[Cell]]
    sample: Callable[[Cell, int, int, Deadline], list[Row]]
    observations: Callable[[Sequence[Row]], list[Observation]]
    figures: Mapping[str, Callable[[Sequence[Row]], bytes]]


def percent(ratio: Any) -> float:
    return round(100 * float(ratio), 3)


def rows_with(rows: Iterable[Row], **wanted: object) -> list[Row]:
    return [row for row in rows if all(row[key] == given for key, given in wanted.items())]


def grouped(rows: Iterable[Row], *keys: str) -> list[list[Row]]:
    groups: dict[tuple[object, ...], list[Row]] = {}
    for row in rows:
        groups.setdefault(tuple(row[key] for key in keys), []).append(row)
    return list(groups.values())


def require_same(about: str, fast: object, reference: object) -> None:
    """Raise unless the numpy code and the reference agree."""
    if fast != reference:
        raise RuntimeError(f"{about}: numpy gives {fast}, but the reference gives {reference}")
