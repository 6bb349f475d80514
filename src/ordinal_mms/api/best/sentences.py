"""The sentences that say what a result of `best` proves, and what it does not."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import Literal, TypeAlias

from ordinal_mms.api.handover import plain_due
from ordinal_mms.spec.types import Value
from ordinal_mms.view.words import owed, percentage

Unproved: TypeAlias = Literal[
    "verdict", "ratio", "smallest", "certificate", "something-for-all", "pareto-optimal"
]

_NOT_SETTLED: dict[Unproved, str] = {
    "verdict": "whether everyone can have {owed}",
    "ratio": "the exact best ratio",
    "smallest": "whether a smaller D would do",
    "certificate": "the recheck of the proof, which `verify` can do",
    "something-for-all": "whether more agents can have something that they value",
    "pareto-optimal": "whether the allocation is Pareto-optimal",
}


@dataclass(frozen=True)
class RatioBounds:
    """The allocation gives everyone `lower` times her share, and none beats `upper`."""

    lower: Value
    upper: Value

    @property
    def exact(self) -> bool:
        return self.lower == self.upper


def _with_percentage(ratio: Value) -> str:
    return f"{ratio}" if ratio.denominator <= 100 else f"{ratio} (about {percentage(ratio)})"


def about_the_ratio(
    ratio: RatioBounds | None, goal: Value, ell: int | None, d: int | None, capped: bool
) -> str:
    """The verdict, and the best ratio unless it was only asked to reach the goal."""
    if ratio is None:
        shares = "share" if d is None else f"{ell}-out-of-{d} share"
        return f"Every {shares} is 0, so any allocation meets them all."
    reach = f"The best ratio is {_with_percentage(ratio.lower)}, and this allocation attains it."
    if not ratio.exact:
        beyond = "" if capped and ratio.upper == goal else f", and none beats {ratio.upper}"
        reach = f"This allocation attains the ratio {_with_percentage(ratio.lower)}{beyond}."
    if ratio.lower >= goal:
        return f"Every agent has at least {owed(goal, ell, d)}." + ("" if capped else f" {reach}")
    if ratio.upper < goal:
        return f"No allocation gives every agent {owed(goal, ell, d)}. {reach}"
    return reach


def about_the_rest(
    left_out: int, leximin: bool, unproved: Collection[Unproved], asked: str
) -> Iterator[str]:
    """The other promises. `left_out` agents get nothing, though they value something."""
    if "pareto-optimal" not in unproved:
        yield "The allocation is Pareto-optimal."
    if leximin:
        yield "It is proved leximin: no such allocation is more even."
    else:
        yield "It is not proved leximin, so a more even one may exist."
    if left_out and "something-for-all" not in unproved:
        who = "1 agent gets" if left_out == 1 else f"{left_out:,} agents get"
        yield (
            f"{who} nothing of value, which cannot change unless another agent is left with "
            "nothing or falls below the ratio."
        )
    if unproved:
        open_points = "; ".join(_NOT_SETTLED[key].format(owed=asked) for key in unproved)
        yield f"Time ran out, and a longer `time_limit` may settle this: {open_points}."


def about_the_lottery(drawn: bool | None, seed: int) -> Iterator[str]:
    """Nothing if there was no tie."""
    if drawn:
        yield f"A lottery chose among equally even allocations, with `seed={seed}`."
    elif drawn is None:
        yield f"Any ties went by lot, with `seed={seed}`."


def in_plain_words(
    ratio: RatioBounds | None, goal: Value, leximin: bool, unproved: Collection[Unproved]
) -> Iterator[str]:
    """The verdict and the promises, for someone who knows none of the terms."""
    due = plain_due(goal)
    if ratio is None:
        yield "There are too few goods for anyone to be sure of something."
    elif ratio.lower >= goal:
        yield f"Everyone gets at least {due}."
    elif ratio.upper < goal:
        yield f"No division gives everyone {due}."
    else:
        yield f"Time ran out before it was known whether everyone can have {due}."
    if ratio is not None and ratio.lower < goal:
        limit = ", and no division does better" if ratio.exact else ""
        yield f"Here the worst off gets {percentage(ratio.lower)} of a fair share{limit}."
    if "smallest" in unproved:
        yield "Time ran out before it was known whether fewer piles would do."
    if leximin:
        yield (
            "The division is as even as can be: the worst off does as well as possible, then the "
            "next, and so on."
        )
    else:
        yield "A more even division may exist."
    if "pareto-optimal" not in unproved:
        yield "Nobody could gain unless someone else lost."
