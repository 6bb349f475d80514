"""What is known of an instance, with any number of goods, that none of some strategies fits."""

from collections.abc import Iterator, Sequence
from itertools import combinations, permutations

from ordinal_mms.spec.certificates.facts_agent import Agent
from ordinal_mms.spec.certificates.facts_fixed import reducing_bundles
from ordinal_mms.spec.certificates.linear import Fact, all_of, any_of
from ordinal_mms.spec.question import Question
from ordinal_mms.spec.strategies import Strategy


class AnyGoods:
    """The unknowns are each agent's K + 1 best values. It needs ℓ = 1."""

    def __init__(self, question: Question, assumed: Sequence[Question], K: int) -> None:
        self.question = question
        self.K = K
        self.agents = [Agent(i, K + 1, question) for i in range(question.n)]
        self._reducing = reducing_bundles(question, assumed, K + 1)

    def facts(self) -> Iterator[Fact]:
        for agent in self.agents:
            yield from agent.facts()
            yield from map(agent.rejects, self._reducing)

    def misfit(self, strategy: Strategy) -> Iterator[Fact]:
        """S: whoever takes the given bundles, one rejects hers, or it is unsafe for another."""
        unsafe = [self._unsafe(agent, strategy) for agent in self.agents]
        for takers in permutations(range(len(self.agents)), len(strategy.given)):
            pairs = zip(takers, strategy.given, strict=True)
            refusals = [self.agents[i].rejects(bundle) for i, bundle in pairs]
            yield any_of([*refusals, *(risk for i, risk in enumerate(unsafe) if i not in takers)])

    def _unsafe(self, agent: Agent, strategy: Strategy) -> Fact:
        """Some bags are short for her, and filling them could use up more than her total."""
        bags = strategy.bags
        placed = strategy.goods
        filler = [g for g in range(self.K) if g not in placed] + [self.K] * len(bags)
        ways = []
        for count in range(1, len(bags) + 1):
            for short in combinations(bags, count):
                elsewhere = [g for g in placed if not any(g in bag for bag in short)]
                load = agent.value(elsewhere + filler[: count - 1]) + count * agent.owed
                ways.append(all_of([*map(agent.rejects, short), load > self.question.d]))
        return any_of(ways)
