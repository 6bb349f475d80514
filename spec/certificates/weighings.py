"""Proofs that no allocation gives every agent her threshold, and their checker. They are ours.

Give each good a weight. If the lightest bundles that the agents accept weigh more, together, than
all the goods do, then no allocation serves everyone. Where no weights show that, split into two
cases by who may have one good. A proof lists the nodes of that tree, each before its two subtrees.
"""

import math
from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate
from typing import NamedTuple, TypeAlias

from ordinal_mms.spec.integers import coprime_integers
from ordinal_mms.spec.ticking import never_stop
from ordinal_mms.spec.types import Bundle, Valuation, Value

# Called with the size of each piece of work. It may raise, to end a check that takes too long.
Spend: TypeAlias = Callable[[int], object]


class Demand(NamedTuple):
    """What an agent asks for, in whole numbers: a bundle whose `values` total `need` or more."""

    values: tuple[int, ...]
    need: int


@dataclass(frozen=True)
class Split:
    """A step that splits a case in two, by who may have one good.

    In the first case, nobody but `agents[0]` gets the good. In the second, none of `agents` does.
    The agents must have equal demands. If another of them gets the good, she can then trade
    bundles with the first, so the two cases cover every allocation.
    """

    good: int
    agents: tuple[int, ...]


@dataclass(frozen=True)
class Weighing:
    """A step that rules out one case, by a weight for each good."""

    weights: tuple[int, ...]


Proof: TypeAlias = tuple[Split | Weighing, ...]


def demand(v: Valuation, threshold: Value, *, strictly: bool = False) -> Demand:
    """The demand for her threshold, or if `strictly` for more, in the smallest whole numbers.

    >>> demand([10, 20, 30], 25), demand([1, 2, 3], 2, strictly=True)
    (Demand(values=(1, 2, 3), need=3), Demand(values=(1, 2, 3), need=3))
    """
    values = coprime_integers(v)
    scaled = Fraction(threshold * sum(values), sum(v)) if any(values) else threshold
    return Demand(values, math.floor(scaled) + 1 if strictly else math.ceil(scaled))


def check_proof(demands: Sequence[Demand], proof: Proof, spend: Spend = never_stop) -> list[str]:
    """The objections to a proof. If there are none, no disjoint bundles meet all the demands.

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
    # Each split opens two cases, and each step closes one.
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
            first = _barred(case, others, step.good)
            second = _barred(case, step.agents, step.good)
            pending += [second, first]  # The last one is taken next.


def _barred(case: Sequence[Demand], agents: Collection[int], g: int) -> list[Demand]:
    """The case in which these agents may not have good g."""
    return [
        Demand((*values[:g], 0, *values[g + 1 :]), need) if i in agents else Demand(values, need)
        for i, (values, need) in enumerate(case)
    ]


def _flaw(step: Split | Weighing, case: Sequence[Demand], spend: Spend) -> str | None:
    """What is wrong with a step in its case, if anything."""
    if not case:
        return "no case is left to deal with"
    m = len(case[0].values)
    if isinstance(step, Split):
        agents_exist = all(0 <= i < len(case) for i in step.agents)
        if not (0 <= step.good < m and step.agents and agents_exist):
            return "there is no such good or agent"
        demands = {case[i] for i in step.agents}
        return None if len(demands) == 1 else "the agents are not alike"
    weights = step.weights
    if len(weights) != m or any(type(w) is not int or w < 0 for w in weights):
        return f"it needs {m} whole weights, none of them negative"
    if plainly_outweighs(case, weights):
        return None
    # The quick bound is not enough, so solve each agent's knapsack exactly.
    lightest = {wanted: lightest_bundle(wanted, weights, spend) for wanted in set(case)}
    needed = sum(weights[g] for wanted in case for g in lightest[wanted] or ())
    if needed > sum(weights):
        return None
    return (
        f"the lightest acceptable bundles weigh {needed}, "
        f"which is no more than all the goods, {sum(weights)}"
    )


def plainly_outweighs(demands: Sequence[Demand], weights: Sequence[int]) -> bool:
    """Do the weights rule the case out even if goods may be cut? This test needs no search.

    It also passes if some agent accepts no bundle at all.

    >>> plainly_outweighs([Demand((2, 2, 2), 3)] * 2, (1, 1, 1))
    True
    """
    needed = 0
    for wanted, agents in Counter(demands).items():
        least = _FractionalKnapsack(wanted.values, weights).least_weight(0, wanted.need)
        if least is None:
            return True
        needed += agents * least
    return needed > sum(weights)


def lightest_bundle(
    wanted: Demand, weights: Sequence[int], spend: Spend = never_stop
) -> Bundle | None:
    """An acceptable bundle of the least weight, or None if she accepts none.

    Each good in turn is added to each unfinished bundle, or left out. A bundle is dropped if
    another is no heavier and lacks no more, or if it cannot beat the best finished one.

    >>> lightest_bundle(Demand((5, 4, 3), 7), (4, 3, 3))
    (1, 2)
    """
    relaxed = _FractionalKnapsack(wanted.values, weights)
    best = None
    least = sum(weights) + 1
    bundles = [(0, wanted.need, 0)]  # Each is a weight, what is lacking, and a bit for each good.
    for k in range(len(relaxed.goods) + 1):
        spend(len(bundles) + 1)
        hopeful = []
        least_lack = wanted.need + 1
        # From the lightest up, so a bundle is worth keeping only if it lacks less than all before.
        for weight, lack, bits in sorted(bundles):
            if lack <= 0 and weight < least:
                best = bits
                least = weight
            elif 0 < lack < least_lack:
                least_lack = lack
                to_come = relaxed.least_weight(k, lack)
                if to_come is not None and weight + to_come < least:
                    hopeful.append((weight, lack, bits))
        if not hopeful:
            break
        g = relaxed.goods[k]
        w = weights[g]
        v = wanted.values[g]
        bit = 1 << g
        with_good = [(weight + w, lack - v, bits | bit) for weight, lack, bits in hopeful]
        bundles = hopeful + with_good
    return None if best is None else tuple(g for g in range(len(weights)) if best >> g & 1)


class _FractionalKnapsack:
    """Lower bounds on the weight of a bundle, from letting one good be cut (Dantzig's bound).

    `goods` has those that she values, from the least weight for a unit of value to the most.
    """

    def __init__(self, values: Sequence[int], weights: Sequence[int]) -> None:
        # Two unequal quotients differ by at least 1/fine, so this key orders them exactly.
        fine = max(values, default=0) ** 2
        valued = (g for g, worth in enumerate(values) if worth)
        self.goods = sorted(valued, key=lambda g: weights[g] * fine // values[g])
        self._value = [0, *accumulate(values[g] for g in self.goods)]
        self._weight = [0, *accumulate(weights[g] for g in self.goods)]

    def least_weight(self, k: int, lack: int) -> int | None:
        """A lower bound on the weight of goods worth `lack`, taken from those after the first k.

        It takes them in order, and cuts the last one. None means that all are worth too little.
        """
        if lack <= 0:
            return 0
        value = self._value
        weight = self._weight
        end = bisect_left(value, value[k] + lack)
        if end == len(value):
            return None
        # Give back the part of the last good that is not needed. Weights are whole, so round up.
        spare = value[end] - value[k] - lack
        saved = spare * (weight[end] - weight[end - 1]) // (value[end] - value[end - 1])
        return weight[end] - weight[k] - saved
