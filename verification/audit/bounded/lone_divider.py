"""Algorithm 1: its matching on all small graphs, its loop, and the cut of Section 3.3."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations, permutations

from ordinal_mms.reference.lone_divider import lone_divider
from ordinal_mms.reference.matching import envy_free_matching
from ordinal_mms.reference.witness_divider import witness_cut
from ordinal_mms.spec import formulas_algorithm_1
from ordinal_mms.spec.checkers import check_allocation
from ordinal_mms.spec.definitions import (
    is_envy_free_matching,
    is_partition,
    partitions,
    value,
    worst_union,
)
from ordinal_mms.spec.relation import Relation
from ordinal_mms.spec.types import Bundle, Partition
from ordinal_mms.verification.audit.bounded.scenario import (
    AllAgents,
    GivenInputs,
    OneTurn,
    Scenario,
)


@dataclass(frozen=True)
class Matching(Scenario):
    """Every bipartite graph of so many agents and bundles."""

    agents: int
    bundles: int

    @property
    def variables(self) -> int:
        return 0

    def __call__(self, given: GivenInputs) -> None:
        require = given.run.require
        bundles = range(self.bundles)
        subsets = [s for size in range(self.bundles + 1) for s in combinations(bundles, size)]
        accepts = {i: given.pick(subsets) for i in range(self.agents)}
        given.inputs["accepts"] = accepts.values()
        matching = envy_free_matching(accepts, given.run)
        edges = {(i, j) for i in accepts for j in accepts[i]}
        require("matching/envy-free", is_envy_free_matching(edges, matching), matching)
        if self.agents == self.bundles and tuple(bundles) in accepts.values():
            require("matching/nonempty", Relation(len(matching), ">", 0))
        require("matching/maximum", not self._larger_exists(edges, len(matching)), matching)

    def _larger_exists(self, edges: set[tuple[int, int]], found: int) -> bool:
        return any(
            is_envy_free_matching(edges, dict(zip(agents, bundles, strict=True)))
            for size in range(found + 1, self.agents + 1)
            for agents in combinations(range(self.agents), size)
            for bundles in permutations(range(self.bundles), size)
        )


class LoneDividerLoop(AllAgents):
    """Any valuations and thresholds, and any cut into bundles that the divider accepts."""

    has_thresholds = True

    def __call__(self, given: GivenInputs) -> None:
        """Check the loop of Algorithm 1, with a divider who makes any cut that she accepts."""
        valuations = self.valuations(given)
        thresholds = self.thresholds(given)
        cuts: list[Partition] = []
        given.inputs["cuts"] = cuts

        def any_cut(i: int, taken: Sequence[Bundle]) -> Partition:
            for bundle in taken:
                unacceptable = Relation(value(valuations[i], bundle), "<", thresholds[i])
                given.run.require("algorithm-1/earlier-unacceptable", unacceptable, bundle)
                # So it is balanced if, as `DividerTurn` shows, all that were offered are.
                given.run.require("divider/earlier-balanced", any(bundle in cut for cut in cuts))
            left = [g for g in range(self.m) if not any(g in bundle for bundle in taken)]
            # One order of the bundles is enough: the matching is checked on all graphs.
            cuts.append(given.pick(list(partitions(left, self.n - len(taken)))))
            for bundle in cuts[-1]:
                given.assume(Relation(value(valuations[i], bundle), ">=", thresholds[i]))
            return cuts[-1]

        allocation = lone_divider(valuations, thresholds, any_cut, given.run)
        given.run.require("algorithm-1", not check_allocation(valuations, allocation, thresholds))


class WitnessCut(OneTurn):
    """Any valuation, any witness of (ℓ + 1)n − 2 bundles, and any k unacceptable bundles gone."""

    def __call__(self, given: GivenInputs) -> None:
        """Check that she cuts the rest into n − k bundles, each worth her threshold."""
        require = given.run.require
        d = formulas_algorithm_1.algorithm_1_out_of(self.n, self.ell)
        v = given.valuation(self.m)
        partition = given.consecutive_bundles(self.m, d)
        T = worst_union(v, partition, self.ell)
        holders = [given.pick([None, *range(self.k)]) for _ in v]
        taken = [tuple(g for g in range(self.m) if holders[g] == j) for j in range(self.k)]
        for bundle in taken:
            given.assume(Relation(value(v, bundle), "<", T))
        given.inputs.update(values=v, mms_bundles=partition, taken=taken)
        cut = witness_cut(v, partition, self.n, self.ell, taken, given.run)
        require("algorithm-1/threshold", Relation(len(cut), "==", self.n - self.k))
        require("algorithm-1/threshold", is_partition([*taken, *cut], range(self.m)), cut)
        for bundle in cut:
            require("algorithm-1/threshold", Relation(value(v, bundle), ">=", T), bundle)
