"""What a search is about: how many agents and goods, and how much each agent is owed."""

from dataclasses import dataclass
from typing import Any

from ordinal_mms.spec.types import Value

OPTIONS = ("kinds", "distinct_values", "every", "also", "ordered")


@dataclass(frozen=True)
class Question:
    """The size and the guarantee that a search is about.

    Each of n agents is owed `ratio` times her ℓ-out-of-d share of m goods. If m is None, there may
    be any number of goods.

    Instances have at most `kinds` different valuations, each with at most `distinct_values`
    different values. `every` and `also` are "ef1" or "efx": the claim is about every complete
    allocation with that property, or about some complete allocation that also has it. In `ordered`
    instances, every agent's values descend from the first good to the last.

    >>> question = Question(n=3, m=8, ell=1, d=4, kinds=2)
    >>> question.size, question.owed(), question.options
    ('3 agents and 8 goods', 'her 1-out-of-4 share', {'kinds': 2})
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
    ordered: bool = False

    @property
    def goods(self) -> int:
        """The number m of goods, where it must be fixed."""
        if self.m is None:
            raise ValueError("the number of goods is not fixed")
        return self.m

    @property
    def size(self) -> str:
        """The numbers of agents and goods, in words."""
        goods = "any number of goods" if self.m is None else _counted(self.m, "good")
        return f"{_counted(self.n, 'agent')} and {goods}"

    def owed(self, whose: str = "her") -> str:
        """What an agent is owed, in words."""
        part = "" if self.ratio == 1 else f"{self.ratio} of "
        return f"{part}{whose} {self.ell}-out-of-{self.d} share"

    @property
    def options(self) -> dict[str, int | str]:
        """The search options that the user gave, by name."""
        given = {name: getattr(self, name) for name in OPTIONS}
        return {name: setting for name, setting in given.items() if setting}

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
