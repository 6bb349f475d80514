"""Plain filling: Theorem 1's guarantee with no divider and no matching.

This algorithm and its proof are ours, not the paper's. docs/theorem-1.md explains both.
"""

from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass

from ordinal_mms.reference.dummies import drop_dummy_goods
from ordinal_mms.reference.lone_divider import add_leftovers
from ordinal_mms.reference.ordering import order_with_dummies, picking_sequence
from ordinal_mms.reference.run import Run
from ordinal_mms.reference.trace import Event, LeftoversAdded
from ordinal_mms.spec import formulas
from ordinal_mms.spec.definitions import value, worst_union
from ordinal_mms.spec.relation import Relation
from ordinal_mms.spec.types import Allocation, Bundle, Partition, Valuation, Value


@dataclass(frozen=True)
class SeedFilled(Event):
    """A finished bag, in positions of the ordered instance, which may include dummy goods.

    `added` is in the order of filling, so its last good is the bag's closer. It is empty if the
    seed was accepted as it stood. `worth` and `threshold` are those of the agent who took the bag.
    """

    agent: int
    seed: Bundle
    added: Bundle
    worth: Value
    threshold: Value


def plain_filling(
    valuations: Sequence[Valuation], partitions: Sequence[Partition], ell: int, run: Run
) -> Allocation:
    """Give each agent at least the ℓ least valuable bundles of her own partition.

    Each partition has at least ⌊(ℓ + ½)n⌋ bundles. With optimal ones this is Theorem 1.

    >>> valuations = [[4, 3, 2, 2, 1], [1, 2, 2, 3, 4]]
    >>> partitions = [((0,), (1, 4), (2, 3)), ((4,), (0, 3), (1, 2))]
    >>> plain_filling(valuations, partitions, 1, Run())
    ((0, 1), (2, 3, 4))
    """
    with run.replayable(plain_filling, valuations=valuations, partitions=partitions, ell=ell):
        n, m = len(valuations), len(valuations[0])
        thresholds = [worst_union(v, p, ell) for v, p in zip(valuations, partitions, strict=True)]
        ordered = [order_with_dummies(v, ell * n, run) for v in valuations]
        turns = drop_dummy_goods(fill_seeds(ordered, thresholds, ell, run), m)
        allocation = picking_sequence(valuations, turns, run)
        for i, bundle in enumerate(allocation):
            served = formulas.acceptable(value(valuations[i], bundle), thresholds[i])
            run.require("filling/serves-all", served, bundle)
        return allocation


def fill_seeds(
    ordered: Sequence[Valuation], thresholds: Sequence[Value], ell: int, run: Run
) -> Allocation:
    """Deal the ℓn top goods into n seeds, and fill each in turn until a waiting agent accepts it.

    The instance is ordered and has at least ℓn goods.

    >>> fill_seeds([[4, 3, 2, 2, 1]] * 2, [4, 4], 1, Run())
    ((0, 3), (1, 2, 4))
    """
    n, m = len(ordered), len(ordered[0])
    fillers = deque(range(ell * n, m))
    waiting = list(range(n))
    bags: list[Bundle] = [() for _ in range(n)]
    for seed in deal_seeds(n, ell, run):
        worth = [value(v, seed) for v in ordered]
        added: list[int] = []
        while not any(worth[i] >= thresholds[i] for i in waiting):
            run.require("filling/serves-all", Relation(len(fillers), ">", 0), seed)
            good = run.chooser.take("filler", fillers)
            added.append(good)
            worth = [worth[i] + ordered[i][good] for i in range(n)]
        taker = run.chooser.pick("taker", [i for i in waiting if worth[i] >= thresholds[i]])
        run.record(SeedFilled(taker, seed, tuple(added), worth[taker], thresholds[taker]))
        bags[taker] = (*seed, *added)
        waiting.remove(taker)
    allocation = add_leftovers(tuple(bags), tuple(fillers), run)
    run.record(LeftoversAdded(allocation))
    return allocation


def deal_seeds(n: int, ell: int, run: Run) -> list[Bundle]:
    """The ℓn top goods in any order, dealt like cards into n seeds of ℓ."""
    top = run.chooser.order("top good", range(ell * n))
    return [tuple(top[j + r * n] for r in range(ell)) for j in range(n)]
