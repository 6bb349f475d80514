"""Ask z3 for m values per agent, in normal form, such that no allocation serves everyone.

While the allocations and partitions are few, the formula lists them all. Beyond that it starts
nearly empty, and gains an allocation or an agent's packing whenever a model overlooks one.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import combinations, permutations

from ordinal_mms.spec.counterexamples import acceptable_allocation
from ordinal_mms.spec.definitions import partitions, value
from ordinal_mms.spec.question import Question
from ordinal_mms.spec.types import Allocation, Bundle, Valuation, Value
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.search.annealing import Annealer
from ordinal_mms.verification.search.normal_form import (
    Agent,
    Case,
    dominates,
    reducing_bundles,
    require_case,
)
from ordinal_mms.verification.search.smt import Problem, all_of, any_of
from ordinal_mms.verification.search.witnesses import bundle_values
from ordinal_mms.verification.shares.solve import solve_share

MOST_LISTED = 60_000
# With more agents, an allocation is ruled out as it stands and not in all n! orders.
MOST_AGENTS_PERMUTED = 6
_ANNEALING_STEPS = 60


@dataclass(frozen=True)
class Attempt:
    """`reduced` assumes the smaller case, and `case` is the part of the search to cover."""

    question: Question
    reduced: bool
    case: Case | None = None
    seed: int = 0
    effort: int = 0


def is_listed(question: Question) -> bool:
    return bool(max(question.n, question.d, 2) ** question.goods <= MOST_LISTED)


def find_counterexample(attempt: Attempt, deadline: Deadline) -> list[Valuation] | None:
    """Ordered valuations with no allocation that serves everyone, or None if the case has none."""
    question = attempt.question
    formula = _Formula(attempt, deadline)
    annealer = Annealer(question.n, question.goods, attempt.seed, deadline)
    while formula.problem.satisfiable():
        valuations = [formula.problem.values(agent.v) for agent in formula.agents]
        targets = [sum(v) - (question.d - question.ell) for v in valuations]
        owed = [question.ratio * T for T in targets]
        guess = annealer.allocation(valuations, owed, _ANNEALING_STEPS)
        if all(value(v, bundle) >= t for v, bundle, t in zip(valuations, guess, owed, strict=True)):
            formula.rule_out(guess)
        elif unpacked := _unpacked(valuations, targets, question, deadline):
            formula.require_packing(formula.agents[unpacked[0]])
        elif missed := serving_allocation(valuations, owed, deadline):
            formula.rule_out(missed)
        else:
            return list(valuations)
    return None


def serving_allocation(
    valuations: Sequence[Valuation], owed: Sequence[Value], deadline: Deadline
) -> Allocation | None:
    """The exhaustive search of `spec`, under a deadline."""

    def accepts(i: int, bundle: Bundle) -> bool:
        deadline.check()
        return value(valuations[i], bundle) >= owed[i]

    return acceptable_allocation(len(valuations), range(len(valuations[0])), accepts)


def _unpacked(
    valuations: Sequence[Valuation],
    targets: Sequence[Value],
    question: Question,
    deadline: Deadline,
) -> list[int]:
    """The agents whose shares are less than the model pretends."""
    shares = [solve_share(v, question.ell, question.d, deadline) for v in valuations]
    deadline.check()
    return [i for i, share in enumerate(shares) if share.lower < targets[i]]


class _Formula:
    def __init__(self, attempt: Attempt, deadline: Deadline) -> None:
        self.question = question = attempt.question
        self.problem = problem = Problem(deadline, attempt.seed, attempt.effort)
        self.agents = [Agent(problem, i, question.goods, question) for i in range(question.n)]
        reducing = reducing_bundles(question, question.goods) if attempt.reduced else []
        self.is_hopeless = cache(
            lambda bundle: not bundle or any(dominates(known, bundle) for known in reducing)
        )
        for agent in self.agents:
            for bundle in reducing:
                problem.require(agent.rejects(bundle))
            agent.require_packing_facts()
        if attempt.reduced and question.ell == 1:
            self._require_no_reducing_pair()
        if attempt.case is not None:
            require_case(problem, self.agents, attempt.case)
        if is_listed(question):
            self._list_everything()

    def rule_out(self, allocation: Allocation) -> None:
        """Someone rejects her bundle, whichever way the bundles are dealt."""
        few = self.question.n <= MOST_AGENTS_PERMUTED
        for dealt in permutations(allocation) if few else [allocation]:
            pairs = zip(self.agents, dealt, strict=True)
            self.problem.require(any_of(agent.rejects(bundle) for agent, bundle in pairs))

    def require_packing(self, agent: Agent) -> None:
        for bundle in bundle_values(self.problem, agent.v, self.question.d):
            self.problem.require(f"(<= {bundle} 1)")

    def _require_no_reducing_pair(self) -> None:
        """For ℓ = 1, two goods that total at most 1 cost an agent at most one of her bundles."""
        for pair in combinations(range(self.question.goods), 2):
            for agent in self.agents:
                others = (other for other in self.agents if other is not agent)
                harmless = all_of(other.at_most(pair) for other in others)
                self.problem.require(f"(=> {harmless} {agent.rejects(pair)})")

    def _list_everything(self) -> None:
        question, goods = self.question, range(self.question.goods)
        allocations = self._hopeful(partitions(goods, question.n))
        for allocation in allocations:
            self.rule_out(allocation)
        bundles = {bundle for allocation in allocations for bundle in allocation}
        witnesses = list(partitions(goods, question.d))
        if question.ell == 1 and question.ratio <= 1:  # Then she accepts each of her own bundles.
            witnesses = self._hopeful(witnesses)
        for agent in self.agents:
            self._require_domination(agent, bundles)
            self.problem.require(any_of(self._packs(agent, witness) for witness in witnesses))

    def _hopeful(self, splits: Iterable[Allocation]) -> list[Allocation]:
        """Those with no bundle that everyone is known to reject."""
        return [split for split in splits if not any(map(self.is_hopeless, split))]

    def _packs(self, agent: Agent, witness: Allocation) -> str:
        bounds = [agent.at_most(bundle) for bundle in witness]
        if self.question.ell == 1:  # The total is d, so every bin is full.
            bounds += [f"(>= {agent.value(bundle)} 1)" for bundle in witness]
        return all_of(bounds)

    def _require_domination(self, agent: Agent, bundles: set[Bundle]) -> None:
        """The order implies these clauses, but z3 would need arithmetic to find each one."""
        m = self.question.goods
        for bundle in sorted(bundles):
            for g in bundle:
                worse = tuple(h + (h == g) for h in bundle if h + (h == g) < m)
                if g + 1 not in bundle and worse in bundles:
                    self.problem.require(f"(=> {agent.rejects(bundle)} {agent.rejects(worse)})")
                    if self.question.ell == 1 and self.question.ratio != 1:
                        self.problem.require(
                            f"(=> (< {agent.value(bundle)} 1) (< {agent.value(worse)} 1))"
                        )
