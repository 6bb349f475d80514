"""Proofs that no allocation gives every agent her threshold, and their checker. They are ours.

Give each good a weight. If the lightest bundles that the agents accept weigh more, together, than
all the goods do, then no allocation serves everyone. Where no weights show that, split into two
cases by who may have one good. A proof lists the nodes of that tree, each before its two subtrees.
"""

import math
from bisect import bisect_left
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate
from typing import NamedTuple, TypeAlias

from ordinal_mms.spec.integers import coprime_integers
from ordinal_mms.spec.types import Bundle, Valuation, Value

# Called with the size of each piece of work. It may raise, to end a check that takes too long.
Spend: TypeAlias = Callable[[int], object]


class Demand(NamedTuple):
    """An agent accepts the bundles whose `values` add up to `need` or more."""

    values: tuple[int, ...]
    need: int


@dataclass(frozen=True)
class Split:
    """First case: nobody but `agents[0]` gets the good. Second case: none of `agents` gets it.

    The agents must have equal demands. If another of them gets the good, she can then trade
    bundles with the first, so the two cases cover every allocation.
    """

    good: int
    agents: tuple[int, ...]


@dataclass(frozen=True)
class Weighing:
    """A weight for each good, which rules out one case."""

    weights: tuple[int, ...]


Proof: TypeAlias = tuple[Split | Weighing, ...]


def demand(v: Valuation, threshold: Value, *, strictly: bool = False) -> Demand:
    """In the smallest whole numbers: she wants her threshold, or if `strictly`, more than that.

    >>> demand([10, 20, 30], 25), demand([1, 2, 3], 2, strictly=True)
    (Demand(values=(1, 2, 3), need=3), Demand(values=(1, 2, 3), need=3))
    """
    values = coprime_integers(v)
    scaled = Fraction(threshold * sum(values), sum(v)) if any(values) else threshold
    return Demand(values, math.floor(scaled) + 1 if strictly else math.ceil(scaled))


def check_proof(demands: Sequence[Demand], proof: Proof, spend: Spend = int) -> list[str]:
    """Objections to the proof. None means that no disjoint bundles meet all the demands.

    >>> two_want_three = [Demand((2, 2, 2), 3)] * 2
    >>> check_proof(two_want_three, (Weighing((1, 1, 1)),))
    []
    >>> check_proof(two_want_three, (Weighing((1, 1, 0)),))
    ['in step 1, the lightest acceptable bundles weigh 2, which is no more than all the goods, 2']
    """
    for number, (case, step) in enumerate(cases(demands, proof), 1):
        spend(len(case))
        flaw = _flaw(step, case, spend)
        if flaw is not None:
            return [f"in step {number}, {flaw}"]
    splits = sum(isinstance(step, Split) for step in proof)
    return [] if len(proof) == 2 * splits + 1 else ["some case is left open"]


def cases(
    demands: Sequence[Demand], proof: Proof
) -> Iterator[tuple[Sequence[Demand], Split | Weighing]]:
    """Each step with its case, in which a good is worth 0 to whoever may not have it.

    A step that comes after the last case has no demands.

    >>> proof = (Split(0, (1,)), Weighing((0,)), Weighing((0,)))
    >>> [[d.values for d in case] for case, _ in cases([Demand((1,), 1)] * 2, proof)]
    [[(1,), (1,)], [(0,), (1,)], [(1,), (0,)]]
    """
    pending = [demands]
    for step in proof:
        case = pending.pop() if pending else ()
        yield case, step
        if isinstance(step, Split):
            others = set(range(len(case))) - {step.agents[0]}
            pending += [_barred(case, step.agents, step.good), _barred(case, others, step.good)]


def _barred(case: Sequence[Demand], agents: Collection[int], g: int) -> list[Demand]:
    return [
        Demand((*values[:g], 0, *values[g + 1 :]), need) if i in agents else Demand(values, need)
        for i, (values, need) in enumerate(case)
    ]


def _flaw(step: Split | Weighing, case: Sequence[Demand], spend: Spend) -> str | None:
    if not case:
        return "no case is left to deal with"
    m = len(case[0].values)
    if isinstance(step, Split):
        if not (
            0 <= step.good < m and step.agents and all(0 <= i < len(case) for i in step.agents)
        ):
            return "there is no such good or agent"
        return None if len({case[i] for i in step.agents}) == 1 else "the agents are not alike"
    weights = step.weights
    if len(weights) != m or any(type(w) is not int or w < 0 for w in weights):
        return f"it needs {m} whole weights, none of them negative"
    if plainly_outweighs(case, weights):
        return None
    lightest = {wanted: lightest_bundle(wanted, weights, spend) for wanted in set(case)}
    needed = sum(weights[g] for wanted in case for g in lightest[wanted] or ())
    if needed > sum(weights):
        return None
    return (
        f"the lightest acceptable bundles weigh {needed}, "
        f"which is no more than all the goods, {sum(weights)}"
    )


def plainly_outweighs(demands: Sequence[Demand], weights: Sequence[int]) -> bool:
    """Is someone beyond help, or do the weights rule the case out even if goods can be cut?

    >>> plainly_outweighs([Demand((2, 2, 2), 3)] * 2, (1, 1, 1))
    True
    """
    floors = {
        wanted: _Shelf(wanted.values, weights).floor(0, wanted.need) for wanted in set(demands)
    }
    bounds = [floors[wanted] for wanted in demands]
    return None in bounds or sum(filter(None, bounds)) > sum(weights)


def lightest_bundle(wanted: Demand, weights: Sequence[int], spend: Spend = int) -> Bundle | None:
    """An acceptable bundle of the least weight, or None if she accepts none.

    Each good in turn is added to each unfinished bundle, or left out. A bundle is dropped if
    another is no heavier and lacks no more, or if it cannot beat the best finished one.

    >>> lightest_bundle(Demand((5, 4, 3), 7), (4, 3, 3))
    (1, 2)
    """
    shelf = _Shelf(wanted.values, weights)
    best = None
    least = sum(weights) + 1
    bundles = [(0, wanted.need, 0)]  # Each is a weight, what is lacking, and a bit for each good.
    for k in range(len(shelf.goods) + 1):
        spend(len(bundles) + 1)
        hopeful = []
        least_lack = wanted.need + 1
        for weight, lack, bits in sorted(bundles):
            if lack <= 0 and weight < least:
                best = bits
                least = weight
            elif 0 < lack < least_lack:
                least_lack = lack
                floor = shelf.floor(k, lack)
                if floor is not None and weight + floor < least:
                    hopeful.append((weight, lack, bits))
        if not hopeful:
            break
        g = shelf.goods[k]
        w = weights[g]
        v = wanted.values[g]
        bit = 1 << g
        bundles = hopeful + [(weight + w, lack - v, bits | bit) for weight, lack, bits in hopeful]
    return None if best is None else tuple(g for g in range(len(weights)) if best >> g & 1)


class _Shelf:
    """The goods that she values, from the least weight for a unit of value to the most."""

    def __init__(self, values: Sequence[int], weights: Sequence[int]) -> None:
        # Two unequal quotients differ by at least 1/fine, so this key orders them exactly.
        fine = max(values, default=0) ** 2
        valued = (g for g, worth in enumerate(values) if worth)
        self.goods = sorted(valued, key=lambda g: weights[g] * fine // values[g])
        self._value = [0, *accumulate(values[g] for g in self.goods)]
        self._weight = [0, *accumulate(weights[g] for g in self.goods)]

    def floor(self, k: int, lack: int) -> int | None:
        """No set of the goods after the first k makes up `lack` with less weight. None: none can.

        The bound takes them in order, and cuts the last one.
        """
        if lack <= 0:
            return 0
        value = self._value
        weight = self._weight
        end = bisect_left(value, value[k] + lack)
        if end == len(value):
            return None
        spare = value[end] - value[k] - lack
        saved = spare * (weight[end] - weight[end - 1]) // (value[end] - value[end - 1])
        return weight[end] - weight[k] - saved
