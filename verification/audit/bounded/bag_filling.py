"""Section 5.1: Lemmas 3, 4 and 5, the BBFS, and Theorem 2."""

from dataclasses import dataclass
from itertools import count, pairwise

from ordinal_mms.reference.bags import Additive, bag_goods
from ordinal_mms.reference.bidirectional import (
    bbfs,
    bbfs_allocation,
    fill_bags,
    fill_within_simulations,
    simulate,
)
from ordinal_mms.reference.dummies import with_dummy_goods
from ordinal_mms.reference.run import Run
from ordinal_mms.spec import formulas_section_5
from ordinal_mms.spec.checkers import check_allocation, check_bundles
from ordinal_mms.spec.definitions import partitions, value, worst_union
from ordinal_mms.spec.relation import Relation
from ordinal_mms.spec.types import Bundle, Valuation, Value
from ordinal_mms.verification.audit.bounded.covering_query import assume_covering
from ordinal_mms.verification.audit.bounded.scenario import (
    AllAgents,
    GivenInputs,
    OneValuation,
    Scenario,
)


@dataclass(frozen=True)
class Lemma3(Scenario):
    """Any ordered valuation and any positive threshold, with a clone for each good."""

    m: int

    @property
    def variables(self) -> int:
        return self.m + 1

    def __call__(self, given: GivenInputs) -> None:
        v = given.ordered_valuation(self.m)
        t = given.threshold()
        given.assume(Relation(t, ">", 0))
        given.inputs.update(values=v, threshold=t)
        filled = len(_bags_of_clones(v, t, max(self.m, 1), given.run))
        too_many = next(d for d in count(1) if not formulas_section_5.lemma_3(filled, d).holds())
        given.inputs["bins"] = bins = assume_covering(given, v, too_many, t) or ()
        given.run.require("lemma-3", formulas_section_5.lemma_3(filled, len(bins)))


class Lemma4(OneValuation):
    """Any ordered valuation: a threshold at which n clones fail is above the share."""

    def __call__(self, given: GivenInputs) -> None:
        v, t = self.ordered_input(given)
        if len(_bags_of_clones(with_dummy_goods(v, self.n), t, self.n, given.run)) < self.n:
            _require_share_below(given, "lemma-4", v, self.n, t)


class ExactBbfs(OneValuation):
    """Any ordered valuation: n clones are served at what `bbfs` returns, and at nothing higher."""

    def __call__(self, given: GivenInputs) -> None:
        n = self.n
        require = given.run.require
        v, higher = self.ordered_input(given)
        agent = Additive(with_dummy_goods(v, n))
        share = bbfs(agent, n, given.run)
        require("definition-3", Relation(len(simulate(agent, share, n)) - 1, "==", n))
        given.assume(Relation(higher, ">", share))
        require("definition-3", Relation(len(simulate(agent, higher, n)) - 1, "<", n))


class AnyThresholds(AllAgents):
    """Algorithm 3 on any ordered instance. It may stop early only if nobody accepts the rest."""

    has_thresholds = True

    def __call__(self, given: GivenInputs) -> None:
        """Check that each bag meets its threshold, and that nobody unserved accepts the rest."""
        n = self.n
        require = given.run.require
        valuations = [with_dummy_goods(v, n) for v in self.valuations(given, ordered=True)]
        thresholds = self.thresholds(given)
        served = fill_bags([Additive(v) for v in valuations], thresholds, given.run)
        bags = list(served.values())
        m = len(valuations[0])
        require("algorithm-3", not check_bundles(bags, m, len(bags), complete=False))
        rest = [g for g in range(m) if not any(g in bag for bag in bags)]
        for i, (v, t) in enumerate(zip(valuations, thresholds, strict=True)):
            if i in served:
                require("algorithm-3", Relation(value(v, served[i]), ">=", t), served[i])
            elif rest:
                require("algorithm-3", Relation(value(v, rest), "<", t), rest)


class Lemma5(AllAgents):
    """Any ordered instance, and any thresholds that serve each agent's clones.

    Those include her BBFS. They include her share too, as is shown here for the first agent, who
    has any valuation.
    """

    has_thresholds = True

    def __call__(self, given: GivenInputs) -> None:
        """Check that all are served, or that a threshold too high for clones exceeds the share."""
        n = self.n
        run = given.run
        valuations = self.valuations(given, ordered=True)
        thresholds = self.thresholds(given)
        padded = [with_dummy_goods(v, n) for v in valuations]
        agents = [Additive(v) for v in padded]
        if len(simulate(agents[0], thresholds[0], n)) <= n:
            _require_share_below(given, "theorem-2", valuations[0], n, thresholds[0])
            return
        for agent, t in zip(agents[1:], thresholds[1:], strict=True):
            if len(simulate(agent, t, n)) <= n:
                given.exclude()
        bags = fill_within_simulations(agents, thresholds, run)
        run.require("lemma-5", not check_allocation(padded, bags, thresholds, complete=False))


class WholeTheorem2(AllAgents):
    """Any valuations, from ordering and bisection to the picking sequence."""

    def __call__(self, given: GivenInputs) -> None:
        valuations = self.valuations(given)
        allocation, shares = bbfs_allocation(valuations, given.run)
        given.run.require("lemma-5", not check_allocation(valuations, allocation, shares))
        d = formulas_section_5.theorem_2_out_of(self.n)
        for v, bundle in zip(valuations, allocation, strict=True):
            for partition in partitions(range(self.m), d):
                share = worst_union(v, partition, 1)
                given.run.require("theorem-2", Relation(value(v, bundle), ">=", share), partition)


def _bags_of_clones(v: Valuation, t: Value, n: int, run: Run) -> list[Bundle]:
    """Algorithm 3 on n clones. The short cut `simulate` must fill the very same bags."""
    agent = Additive(v)
    bags = list(fill_bags([agent] * n, [t] * n, run).values())
    run.require("algorithm-3", not check_bundles(bags, len(v), len(bags), complete=False))
    for bag in bags:
        run.require("algorithm-3", Relation(value(v, bag), ">=", t), bag)
    spans = enumerate(pairwise(simulate(agent, t, n)))
    run.require("definition-3", bags == [bag_goods(len(v), k, *span) for k, span in spans])
    return bags


def _require_share_below(given: GivenInputs, claim: str, v: Valuation, n: int, t: Value) -> None:
    partition = assume_covering(given, v, formulas_section_5.theorem_2_out_of(n), t)
    given.inputs["mms_bundles"] = partition or ()
    given.run.require(claim, partition is None)
