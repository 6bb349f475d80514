"""What is known of a counterexample with any number of goods.

A strategy that fits an instance serves everyone, as docs/certificates.md proves. So none fits a
counterexample. Whether one fits depends only on each agent's K + 1 best values, and those are the
unknowns. `spec.strategies` says the same of known values.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations, permutations

from ordinal_mms.spec.certificates.facts_agent import Agent
from ordinal_mms.spec.certificates.facts_fixed import reducing_bundles
from ordinal_mms.spec.certificates.linear import Fact, all_of, any_of
from ordinal_mms.spec.question import Question
from ordinal_mms.spec.strategies import Strategy


class AnyGoods:
    """The K + 1 best values of each agent, and the facts about them. It needs ℓ = 1."""

    def __init__(self, question: Question, assumed: Sequence[Question], K: int) -> None:
        self.question = question
        self.K = K
        self.agents = [Agent(i, K + 1, question) for i in range(question.n)]
        self._reducing = reducing_bundles(question, assumed, K + 1)

    def facts(self) -> Iterator[Fact]:
        """Facts F1 to F4 and the reduction R1, for each agent."""
        for agent in self.agents:
            yield from agent.facts()
            yield from map(agent.rejects, self._reducing)

    def misfit(self, strategy: Strategy) -> Iterator[Fact]:
        """Fact S: the strategy does not fit.

        Whichever agents take the given bundles, one of them rejects hers, or the strategy is
        unsafe for an agent who waits for a bag.
        """
        unsafe = [self._unsafe(agent, strategy) for agent in self.agents]
        for takers in permutations(range(len(self.agents)), len(strategy.given)):
            pairs = zip(takers, strategy.given, strict=True)
            refusals = [self.agents[i].rejects(bundle) for i, bundle in pairs]
            risks = [risk for i, risk in enumerate(unsafe) if i not in takers]
            yield any_of(refusals + risks)

    def _unsafe(self, agent: Agent, strategy: Strategy) -> Fact:
        """The statement that she rejects some bags, and filling those could take over her total."""
        bags = strategy.bags
        placed = strategy.goods
        # The filler, best first. Beyond the K best goods, none is worth more than good K + 1.
        filler = [g for g in range(self.K) if g not in placed] + [self.K] * len(bags)
        ways = []
        for count in range(1, len(bags) + 1):
            for short in combinations(bags, count):
                # Each short bag is filled to what she is owed, and all but one may then go over
                # that by a filler good. The goods in other bundles are spent as they are.
                elsewhere = [g for g in placed if not any(g in bag for bag in short)]
                overshoots = filler[: count - 1]
                spent = agent.value(elsewhere + overshoots) + count * agent.owed
                are_short = [agent.rejects(bag) for bag in short]
                ways.append(all_of([*are_short, spent > self.question.d]))
        return any_of(ways)
