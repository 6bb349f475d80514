"""Who envies whom in an allocation, and the envy that keeps it from being EF1 or EFX."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from ordinal_mms.spec.definitions import value
from ordinal_mms.spec.envy import envies
from ordinal_mms.spec.instance import Instance
from ordinal_mms.spec.types import Bundle, Value, simplest
from ordinal_mms.view.blocks import Sentence
from ordinal_mms.view.text import joined, verbatim
from ordinal_mms.view.words import counted

# A report keeps this many of an agent's grudges, since a thousand agents could have a million.
_MOST_GRUDGES = 50
# A terminal names this many envious agents, and this many whom each of them envies.
_MOST_PRINTED = 10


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


@dataclass(frozen=True)
class Grudge:
    """She values the bundle of `agent` above her own, `by` so much."""

    agent: str
    by: Value

    def to_json(self) -> dict[str, str]:
        return {"agent": self.agent, "by": str(self.by)}


@dataclass(frozen=True)
class EnvyReport:
    """Whether an allocation is envy-free, EF1 and EFX, and each envious agent's `grudges`.

    >>> report = envy_report(Instance.unnamed([[2, 3, 1], [1, 1, 1]]), [["g1"], ["g2", "g3"]])
    >>> report.to_json(), report.of("a1")
    ({'envy_free': False, 'ef1': True, 'efx': False}, (Grudge(agent='a2', by=2),))
    """

    envy_free: bool
    ef1: bool
    efx: bool
    grudges: Mapping[str, tuple[Grudge, ...]] = field(hash=False)

    def of(self, name: str) -> tuple[Grudge, ...]:
        """Whom this agent envies, with the greatest envy first: at most 50 others."""
        return self.grudges.get(name, ())

    def to_json(self) -> dict[str, bool]:
        return {"envy_free": self.envy_free, "ef1": self.ef1, "efx": self.efx}

    def sentences(self) -> Iterator[Sentence]:
        """The report for a terminal."""
        if self.envy_free:
            yield Sentence("The allocation is envy-free, and so EF1 and EFX.")
            return
        for name, grudges in list(self.grudges.items())[:_MOST_PRINTED]:
            envied = [(verbatim(each.agent), " by ", each.by) for each in grudges[:_MOST_PRINTED]]
            end = ", and others by less." if len(grudges) > _MOST_PRINTED else "."
            yield Sentence((verbatim(name), " envies ", joined(", ", envied), end))
        if len(self.grudges) > _MOST_PRINTED:
            others = counted(len(self.grudges) - _MOST_PRINTED, "more agent")
            yield Sentence(f"`to_json()` has the envy of {others}.")
        if self.efx:
            yield Sentence("The allocation is not envy-free, but it is EF1 and EFX.")
        elif self.ef1:
            yield Sentence("The allocation is EF1, but neither envy-free nor EFX.")
        else:
            yield Sentence("The allocation is not envy-free, EF1 or EFX.")


def envy_report(instance: Instance, named_bundles: Sequence[Sequence[str]]) -> EnvyReport:
    """The envy in an allocation, whose bundles have the names of their goods."""
    places = {good: g for g, good in enumerate(instance.goods)}
    bundles = [tuple(places[good] for good in bundle) for bundle in named_bundles]
    holders = [j for j, bundle in enumerate(bundles) if bundle]
    ef1 = efx = True
    grudges = {}
    for name, v, own in zip(instance.agents, instance.valuations, bundles, strict=True):
        hers = value(v, own)
        worths = {j: sum(map(v.__getitem__, bundles[j])) for j in holders}
        envied = [j for j in holders if worths[j] > hers]
        ef1 = ef1 and not any(envies(v, own, bundles[j], "ef1") for j in envied)
        efx = efx and not any(envies(v, own, bundles[j], "efx") for j in envied)
        most_first = sorted((hers - worths[j], instance.agents[j]) for j in envied)
        if envied:
            grudges[name] = tuple(
                Grudge(other, simplest(-lack)) for lack, other in most_first[:_MOST_GRUDGES]
            )
    return EnvyReport(not grudges, ef1, efx, grudges)
