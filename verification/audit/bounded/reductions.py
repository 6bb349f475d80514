"""What surrounds the divider in Algorithm 2: scaling, ordering, picking, and all of it together."""

from dataclasses import dataclass
from itertools import product

from ordinal_mms.reference.balanced.algorithm import allocate_ordered
from ordinal_mms.reference.ordering import order_normalised, picking_sequence
from ordinal_mms.reference.scaling import trim_bundles
from ordinal_mms.spec.checkers import check_allocation
from ordinal_mms.spec.definitions import (
    is_ordered,
    is_partition,
    partitions,
    theorem_1_out_of,
    value,
    worst_union,
)
from ordinal_mms.spec.relation import Relation
from ordinal_mms.verification.audit.bounded.divider import facts_after_scaling
from ordinal_mms.verification.audit.bounded.scenario import (
    AllAgents,
    GivenInputs,
    OnePartition,
    Scenario,
)


class SecondScaling(OnePartition):
    """Any valuation and any d-partition."""

    def __call__(self, given: GivenInputs) -> None:
        """Check that trimming keeps the ℓ worst bundles, levels the others and raises no value."""
        ell = self.ell
        require = given.run.require
        v = given.valuation(self.m)
        partition = given.consecutive_bundles(self.m, self.d)
        given.inputs.update(values=v, mms_bundles=partition)
        agent = trim_bundles(v, partition, ell, given.run)
        worths = [value(agent.v, bundle) for bundle in agent.mms_bundles]
        require("scaling/keeps-smallest", sorted(agent.mms_bundles) == sorted(partition))
        require("scaling/keeps-smallest", Relation(agent.T, "==", worst_union(v, partition, ell)))
        require("scaling/keeps-smallest", Relation(sum(worths[:ell]), "==", agent.T))
        require("scaling/keeps-smallest", is_ordered(worths[::-1]))
        for worth in worths[ell - 1 :]:
            require("scaling/levels-others", Relation(worth, "==", agent.c))
        for before, after in zip(v, agent.v, strict=True):
            require("scaling/levels-others", Relation(after, "<=", before))
            require("scaling/levels-others", Relation(after, ">=", 0))


class Ordering(OnePartition):
    """Ordering a scaled valuation keeps its witness, and gives what `DividerTurn` assumes."""

    def __call__(self, given: GivenInputs) -> None:
        """Check that the values descend, and that each bundle of the witness keeps its worth."""
        run = given.run
        v = given.valuation(self.m)
        partition = given.pick(list(partitions(range(self.m), self.d)))
        given.inputs.update(values=v, mms_bundles=partition)
        scaled = trim_bundles(v, partition, self.ell, run)
        agent = order_normalised(scaled, run)
        run.require("ordering/ordered", is_ordered(agent.v))
        run.require("ordering/ordered", is_partition(agent.mms_bundles, range(self.m)))
        for before, after in zip(scaled.mms_bundles, agent.mms_bundles, strict=True):
            kept = Relation(value(agent.v, after), "==", value(scaled.v, before))
            run.require("ordering/ordered", kept, after)
        for fact in facts_after_scaling(agent.v, self.ell, self.d, agent.T, agent.c):
            run.require("scaling/total", fact)


class PickingSequence(AllAgents):
    """Any valuations, and any way to give each turn to an agent."""

    def __call__(self, given: GivenInputs) -> None:
        agents = range(self.n)
        goods = range(self.m)
        require = given.run.require
        valuations = self.valuations(given)
        ordered = [sorted(v, reverse=True) for v in valuations]
        holders = given.pick(list(product(agents, repeat=self.m)))
        turns = tuple(tuple(j for j in goods if holders[j] == i) for i in agents)
        given.inputs["turns"] = turns
        allocation = picking_sequence(valuations, turns, given.run)
        promised = [value(v, mine) for v, mine in zip(ordered, turns, strict=True)]
        require("ordering/picking-sequence", not check_allocation(valuations, allocation, promised))


@dataclass(frozen=True)
class WholeAlgorithm2(Scenario):
    """Any valuations and witness partitions. The first scaling divides, and so is left out."""

    n: int
    ell: int
    m: int
    ordered: bool = False

    @property
    def variables(self) -> int:
        return self.n * self.m

    def __call__(self, given: GivenInputs) -> None:
        ell = self.ell
        run = given.run
        options = list(partitions(range(self.m), theorem_1_out_of(self.n, ell)))
        valuation = given.ordered_valuation if self.ordered else given.valuation
        valuations = [valuation(self.m) for _ in range(self.n)]
        witnesses = [given.pick(options) for _ in valuations]
        given.inputs.update(valuations=valuations, mms_bundles=witnesses)
        turns = allocate_ordered(valuations, witnesses, ell, run)
        allocation = picking_sequence(valuations, turns, run)
        shares = [worst_union(v, p, ell) for v, p in zip(valuations, witnesses, strict=True)]
        run.require("algorithm-2", not check_allocation(valuations, allocation, shares))
