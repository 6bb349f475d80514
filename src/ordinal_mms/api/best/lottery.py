"""What makes `best` blind to the order of a table: it works in an order of its own.

Goods are sorted by name. Agents are sorted by name and then shuffled, so that no name is favoured.
"""

from collections import defaultdict
from collections.abc import Sequence
from random import Random
from typing import TypeVar

from ordinal_mms.spec.certificates.weighings import Proof, Split, Weighing
from ordinal_mms.spec.instance import Instance
from ordinal_mms.spec.integers import coprime_integers
from ordinal_mms.spec.types import Allocation, Partition
from ordinal_mms.verification.shares.bounds import padded
from ordinal_mms.view.copies import copies_in

Item = TypeVar("Item")


class Lottery:
    """The order for one table and seed. The solvers see only `rows`, and draw from `lot`.

    >>> table = Instance(("Ben", "Ann"), ("rug", "car"), ((1, 2), (30, 40)))
    >>> lottery = Lottery(table, seed=0)
    >>> lottery.rows, lottery.by_table(["first", "second"])
    ([(4, 3), (2, 1)], ['second', 'first'])
    """

    def __init__(self, instance: Instance, seed: int) -> None:
        self._instance = instance
        self.lot = Random(seed)
        self._goods = _by_name(instance.goods)
        self._agents = _by_name(instance.agents)
        self.lot.shuffle(self._agents)
        valuations = self.by_lot(instance.valuations)
        self.rows = [coprime_integers([v[g] for g in self._goods]) for v in valuations]

    def by_lot(self, each: Sequence[Item]) -> list[Item]:
        """Something for each agent, from the table's order into ours."""
        return [each[i] for i in self._agents]

    def by_table(self, each: Sequence[Item]) -> list[Item]:
        """Something for each agent, from our order into the table's."""
        return _put_back(each, self._agents)

    def partition(self, bundles: Partition) -> Partition:
        """The same bundles, in the table's numbers for the goods. Empty ones come last."""
        filled = tuple(tuple(sorted(self._goods[g] for g in b)) for b in bundles if b)
        return padded(filled, len(bundles))

    def proof(self, steps: Proof) -> Proof:
        """The same proof, in the table's numbers."""
        return tuple(
            Split(self._goods[step.good], tuple(self._agents[i] for i in step.agents))
            if isinstance(step, Split)
            else Weighing(tuple(_put_back(step.weights, self._goods)))
            for step in steps
        )

    def dealt(self, allocation: Allocation) -> tuple[Allocation, bool]:
        """The allocation in the table's numbers, and whether lots were drawn for equal goods.

        Goods that are equal to everyone can change places. Copies of one good need no draw, and go
        out in the order of the agents' names.
        """
        owners = {g: self._agents[i] for i, bundle in enumerate(allocation) for g in bundle}
        equals = defaultdict(list)
        for g, column in enumerate(zip(*self.rows, strict=True)):
            equals[column].append(g)
        bundles: list[list[int]] = [[] for _ in allocation]
        copies = copies_in(self._instance)
        drawn = False
        for goods in equals.values():
            takers = sorted((owners[g] for g in goods), key=self._instance.agents.__getitem__)
            names = (self._instance.goods[self._goods[g]] for g in goods)
            if takers[0] != takers[-1] and len({copies.get(name, name) for name in names}) > 1:
                self.lot.shuffle(takers)
                drawn = True
            for i, g in zip(takers, goods, strict=True):
                bundles[i].append(self._goods[g])
        return tuple(tuple(sorted(bundle)) for bundle in bundles), drawn


def _by_name(names: Sequence[str]) -> list[int]:
    """The places of the names in order. Short ones come first, so that g9 is before g10."""
    return sorted(range(len(names)), key=lambda k: (len(names[k]), names[k]))


def _put_back(items: Sequence[Item], places: Sequence[int]) -> list[Item]:
    by_place = dict(zip(places, items, strict=True))
    return [by_place[place] for place in range(len(items))]
