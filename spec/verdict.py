"""The three verdicts."""

from collections.abc import Iterable
from enum import StrEnum


class Verdict(StrEnum):
    """The answer of every result. Each member is also a string.

    "Holds" is true within the result's `scope`, "violated" has a witness, and "undecided" says why
    neither was shown.

    >>> Verdict.HOLDS == "holds"
    True
    """

    HOLDS = "holds"
    VIOLATED = "violated"
    UNDECIDED = "undecided"


def overall(verdicts: Iterable[Verdict]) -> Verdict:
    """The verdict on several parts together.

    One violation decides. Otherwise all parts must hold, and there must be at least one.

    >>> print(overall([Verdict.HOLDS, Verdict.UNDECIDED]), overall([]))
    undecided undecided
    """
    seen = set(verdicts)
    if Verdict.VIOLATED in seen:
        return Verdict.VIOLATED
    return Verdict.HOLDS if seen == {Verdict.HOLDS} else Verdict.UNDECIDED
