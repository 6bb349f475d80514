"""What a search is about: how many agents and goods, and how much each agent is owed."""

from dataclasses import dataclass
from typing import Any

from ordinal_mms.spec.types import Value

OPTIONS = ("kinds", "distinct_values", "every", "also")


@dataclass(frozen=True)
class Question:
    """Each of n agents is owed `ratio` times her ℓ-out-of-d share of m goods. None is any m.

    Instances have at most `kinds` different valuations, each with at most `distinct_values`
    different values. `every` and `also` are "ef1" or "efx": the claim is about every complete
    allocation with that property, or about some complete allocation that also has it.
    """

    n: int
    m: int | None
    ell: int
    d: int
    ratio: Value = 1
    kinds: int | None = None
    distinct_values: int | None = None
    every: str | None = None
    also: str | None = None

    @property
    def goods(self) -> int:
        if self.m is None:
            raise ValueError("the number of goods is not fixed")
        return self.m

    @property
    def size(self) -> str:
        goods = "any number of goods" if self.m is None else _counted(self.m, "good")
        return f"{_counted(self.n, 'agent')} and {goods}"

    def owed(self, whose: str = "her") -> str:
        part = "" if self.ratio == 1 else f"{self.ratio} of "
        return f"{part}{whose} {self.ell}-out-of-{self.d} share"

    @property
    def options(self) -> dict[str, int | str]:
        """Those of the last four fields that are set."""
        given = {name: getattr(self, name) for name in OPTIONS}
        return {name: setting for name, setting in given.items() if setting is not None}

    def to_json(self) -> dict[str, Any]:
        return {
            "agents": self.n,
            "goods": "any" if self.m is None else self.m,
            "ell": self.ell,
            "out_of": self.d,
            "ratio": str(self.ratio),
            **self.options,
        }


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"
