"""The envy that keeps an allocation from being EF1 or EFX, with the goods that show it."""

from collections.abc import Sequence
from dataclasses import dataclass

from ordinal_mms.spec.definitions import value
from ordinal_mms.spec.envy import envies
from ordinal_mms.spec.instance import Instance
from ordinal_mms.spec.types import Bundle, Value, simplest


@dataclass(frozen=True)
class Envy:
    """Even `without` one good, the bundle of `agent` is worth `value`, which beats her own."""

    agent: str
    without: str
    value: Value

    def to_json(self) -> dict[str, str]:
        return {"agent": self.agent, "without": self.without, "value": str(self.value)}


def envy_of(instance: Instance, bundles: Sequence[Bundle], i: int, notion: str) -> Envy | None:
    """The first agent whom agent i envies more than the notion allows, if there is one.

    >>> envy_of(Instance.unnamed([[2, 3, 1], [1, 1, 1]]), [(0,), (1, 2)], 0, "efx")
    Envy(agent='a2', without='g3', value=3)
    """
    v = instance.valuations[i]
    for j, other in enumerate(bundles):
        # One good alone is never envied once it is taken away.
        if len(other) > 1 and envies(v, bundles[i], other, notion):
            pick = max if notion == "ef1" else min
            removed = pick(other, key=v.__getitem__)
            rest = simplest(value(v, other) - v[removed])
            return Envy(instance.agents[j], instance.goods[removed], rest)
    return None
