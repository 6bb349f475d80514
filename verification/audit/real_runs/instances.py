"""Inputs for the real runs, and the picks that end them."""

from collections.abc import Sequence
from random import Random

from ordinal_mms.reference.scaling import Normalised
from ordinal_mms.reference.trace import Event, GoodPicked
from ordinal_mms.spec.types import Allocation, Partition, Valuation
from ordinal_mms.verification.audit.real_runs.following import labels
from ordinal_mms.verification.cases.targeted import divider_case
from ordinal_mms.verification.proofs.values import Values

Agents = tuple[list[Valuation], list[Partition]]


def planted_agents(random: Random, n: int, ell: int, d: int | None = None) -> Agents:
    """Ordered, trimmed valuations of the same goods, and partitions that leave no slack."""
    agents = [divider_case(random, n, ell, d).alice for _ in range(n)]
    m = max(len(agent.v) for agent in agents)
    return (
        [[*agent.v, *[0] * (m - len(agent.v))] for agent in agents],
        [(*a.mms_bundles[:-1], (*a.mms_bundles[-1], *range(len(a.v), m))) for a in agents],
    )


def shuffled(
    random: Random, valuations: Sequence[Valuation], partitions: Sequence[Partition]
) -> Agents:
    """Each agent's goods in an order of her own."""
    mixed: Agents = [], []
    for v, partition in zip(valuations, partitions, strict=True):
        order = random.sample(range(len(v)), len(v))
        mixed[0].append([v[g] for g in order])
        mixed[1].append(tuple(tuple(map(order.index, bundle)) for bundle in partition))
    return mixed


def picks_in(trace: Sequence[Event], allocation: Allocation, m: int) -> Values:
    """The picking sequence as the trace tells it, and the allocation that the code returned."""
    pick = {event.turn: event.good for event in trace if isinstance(event, GoodPicked)}
    return {"pick": [pick.get(j, -1) for j in range(m)], "picker": labels(m, enumerate(allocation))}


def alice_values(alice: Normalised, ell: int) -> Values:
    """A scaled valuation and its partition, in the variables of the theorems."""
    m = len(alice.v)
    d = len(alice.mms_bundles)
    p = labels(m, enumerate(alice.mms_bundles))
    return {"m": m, "v": alice.v, "p": p, "d": d, "ell": ell, "T": alice.T, "c": alice.c}


def ranking_of(before: Values, ordered: Values) -> list[int]:
    """The good at each place of an ordering. Goods of one value and one bundle are alike."""
    places = sorted(range(ordered["m"]), key=lambda j: (ordered["v"][j], ordered["p"][j]))
    goods = sorted(range(before["m"]), key=lambda g: (before["v"][g], before["p"][g]))
    return [g for _, g in sorted(zip(places, goods, strict=True))]
