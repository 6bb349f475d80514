"""Ask z3 for m values per agent that satisfy the facts of `spec.certificates`.

While the allocations and partitions are few, the formula lists them all. Beyond that it starts
nearly empty, and gains an allocation or an agent's packing whenever a model overlooks one.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import islice, permutations

from ordinal_mms.spec.certificates.facts_fixed import FixedGoods, among_first, splits
from ordinal_mms.spec.certificates.linear import Fact, any_of
from ordinal_mms.spec.definitions import value
from ordinal_mms.spec.question import Question
from ordinal_mms.spec.types import Allocation, Bundle, Partition, Valuation
from ordinal_mms.verification.allocations.exact.solve import find_allocation
from ordinal_mms.verification.search.annealing import Annealer
from ordinal_mms.verification.search.attempts import Attempt, have_halves
from ordinal_mms.verification.search.conclusion import completed
from ordinal_mms.verification.search.solving import FactProblem
from ordinal_mms.verification.shares.solve import solve_share

# With more allocations or partitions than this, writing them all down costs more than it saves.
MOST_LISTED = 60_000
# With more agents, an allocation is ruled out as it stands and not in all n! orders.
MOST_AGENTS_PERMUTED = 6
# Beyond so many goods, even counting the partitions is slow.
_MOST_GOODS_LISTED = 14
# Below this ratio, the facts about packing settle a question sooner than a list of partitions.
_LEAST_RATIO_LISTED = 0.9
# A short guess usually finds an allocation that the model overlooks. The exact search follows it.
_ANNEALING_STEPS = 60


def is_small(question: Question) -> bool:
    """Are its allocations and partitions few, even with no reduction?"""
    return bool(max(question.n, question.d, 2) ** question.goods <= MOST_LISTED)


class FixedSearch:
    """The search for an instance with m goods in which no allocation serves everyone.

    `partitions` is how many partitions the formula lists, or None if it lists none.
    """

    def __init__(self, attempt: Attempt, problem: FactProblem) -> None:
        """State the facts, the attempt's part of the question, and any lists that are short."""
        self.question = attempt.question
        self.problem = problem
        self._seed = attempt.seed
        self.known = known = FixedGoods(attempt.question, attempt.assumed, attempt.case)
        problem.add(known.facts())
        # A list puts the agents in an order of its own, so it cannot be used with `halves`.
        listed = None if attempt.halves else self._few_partitions()
        self.partitions = None if listed is None else len(listed)
        if listed is not None:
            problem.add(known.packs_as_listed(listed))
        if attempt.stretch:
            before, end = attempt.stretch
            problem.add([among_first(0, end), among_first(0, before).negated()])
        if attempt.halves:
            problem.add(have_halves(known.agents, attempt.halves))
        if listed is not None or is_small(self.question):
            self._list_allocations()

    def find(self) -> tuple[list[Valuation], None] | None:
        """Ordered valuations with no allocation that serves everyone, or None if there are none."""
        question = self.question
        problem = self.problem
        agents = self.known.agents
        annealer = Annealer(question.n, question.goods, self._seed, problem.deadline)
        while problem.satisfiable():
            valuations: list[Valuation] = [problem.evaluate(agent.u) for agent in agents]
            owed = problem.evaluate(agent.owed for agent in agents)
            guess = annealer.allocation(valuations, owed, _ANNEALING_STEPS)
            if all(value(v, own) >= t for v, own, t in zip(valuations, guess, owed, strict=True)):
                self._rule_out(guess)
                continue
            unpacked = self._unpacked(valuations)
            if unpacked is not None:
                problem.add(agents[unpacked].packs())
                continue
            missed = find_allocation(valuations, owed, problem.deadline)
            if not missed:
                return valuations, None
            self._rule_out(completed(missed, question.goods))
        return None

    def _unpacked(self, valuations: Sequence[Valuation]) -> int | None:
        """An agent whose share is less than the model pretends."""
        ell = self.question.ell
        d = self.question.d
        deadline = self.problem.deadline
        shares = [solve_share(v, ell, d, deadline).lower for v in valuations]
        deadline.check()
        pretended = self.problem.evaluate(agent.share for agent in self.known.agents)
        return next((i for i, share in enumerate(shares) if share < pretended[i]), None)

    def _rule_out(self, allocation: Allocation) -> None:
        """Someone rejects her bundle, whichever way the bundles are dealt."""
        few = self.question.n <= MOST_AGENTS_PERMUTED
        orders = permutations(allocation) if few else [allocation]
        # Agents of one kind are alike, so many orders say the same.
        kinds = [agent.i for agent in self.known.agents]
        for dealt in {frozenset(zip(kinds, each, strict=True)): each for each in orders}.values():
            self.problem.rule_out(dealt, self.known.fails(dealt))

    def _few_partitions(self) -> list[Partition] | None:
        """Every partition that an agent could have, or None if no list is worth making.

        With bundles to spare, or far below the share, facts F2 to F4 do better than a list.
        """
        question = self.question
        one_out_of_n = (question.ell, question.d) == (1, question.n)
        tight = one_out_of_n and _LEAST_RATIO_LISTED <= question.ratio <= 1
        if not (is_small(question) or (tight and question.goods <= _MOST_GOODS_LISTED)):
            return None
        listed = list(islice(self.known.partitions(self.problem.deadline.check), MOST_LISTED + 1))
        return listed if len(listed) <= MOST_LISTED else None

    def _list_allocations(self) -> None:
        """Rule out at once every allocation that has no hopeless bundle, if those are few."""
        question = self.question
        most = 2 * MOST_LISTED // math.factorial(question.n)
        hopeful = splits(tuple(range(question.goods)), question.n, self.known.is_hopeless)
        allocations = list(islice(hopeful, most + 1))
        if len(allocations) <= most:
            for allocation in allocations:
                self._rule_out(allocation)
        bundles = {bundle for allocation in allocations for bundle in allocation}
        self.problem.add_hints(self._domination(bundles))

    def _domination(self, bundles: set[Bundle]) -> Iterator[Fact]:
        """Whoever rejects a bundle rejects it with one good replaced by the next."""
        question = self.question
        for bundle in sorted(bundles):
            for g in bundle:
                moved = (g + 1 if h == g else h for h in bundle)
                worse = tuple(h for h in moved if h < question.goods)
                if g + 1 in bundle or worse not in bundles:
                    continue
                for agent in self.known.kinds:
                    yield any_of([agent.rejects(bundle).negated(), agent.rejects(worse)])
                    if question.ell == 1 and question.ratio != 1:
                        yield any_of([agent.value(bundle) >= 1, agent.value(worse) < 1])
