"""Ask z3 for a counterexample to a claim about EF1 or EFX allocations."""

from itertools import islice

from ordinal_mms.spec.certificates.facts_envy import Also, Every
from ordinal_mms.spec.envy import fair_allocations
from ordinal_mms.spec.question import Question
from ordinal_mms.spec.types import Allocation, Valuation
from ordinal_mms.verification.search.attempts import Attempt
from ordinal_mms.verification.search.fixed_goods import FixedSearch
from ordinal_mms.verification.search.solving import FactProblem

# Ruling out several allocations for each model saves calls to z3.
_ALLOCATIONS_AT_ONCE = 20


class EverySearch:
    """The search for a fair allocation that gives some agent less than she is owed."""

    partitions = None

    def __init__(self, attempt: Attempt, problem: FactProblem) -> None:
        self.question = attempt.question
        self.problem = problem
        self.known = Every(attempt.question, attempt.case)
        problem.add(self.known.facts())

    def find(self) -> tuple[list[Valuation], Allocation] | None:
        """Valuations, and a fair allocation in which the first agent has too little."""
        if not self.problem.satisfiable():
            return None
        v = self.problem.evaluate(self.known.v)
        allocation = self.known.allocation
        return with_content_others(v, allocation, self.question), allocation


def with_content_others(
    v: Valuation, allocation: Allocation, question: Question
) -> list[Valuation]:
    """The first agent's values, and values in scope with which no other agent envies anyone."""
    if question.kinds == 1:  # She has the least, by fact E3.
        return [v] * question.n
    varied = (question.kinds or question.n) >= question.n and question.distinct_values != 1
    return [v, *([int(varied and g in own) for g in range(len(v))] for own in allocation[1:])]


class AlsoSearch:
    """The search for an instance in which no fair allocation serves everyone."""

    partitions = None

    def __init__(self, attempt: Attempt, problem: FactProblem) -> None:
        self.question = attempt.question
        self.problem = problem
        self.known = Also(attempt.question, attempt.case)
        problem.add(self.known.facts())

    def find(self) -> tuple[list[Valuation], None] | None:
        """Valuations with no fair allocation that serves everyone, or None if there are none."""
        question = self.question
        problem = self.problem
        known = self.known
        while problem.satisfiable():
            valuations: list[Valuation] = [problem.evaluate(known.values[k]) for k in known.kind_of]
            owed = problem.evaluate(question.ratio * known.shares[k] for k in known.kind_of)
            fair = fair_allocations(valuations, owed, str(question.also), problem.deadline.check)
            overlooked = list(islice(fair, _ALLOCATIONS_AT_ONCE))
            if not overlooked:
                return valuations, None
            for allocation in overlooked:
                problem.rule_out(allocation, known.fails(allocation))
        return None


def start_search(attempt: Attempt, problem: FactProblem) -> EverySearch | AlsoSearch | FixedSearch:
    """The search that suits the attempt's question."""
    if attempt.question.every:
        return EverySearch(attempt, problem)
    if attempt.question.also:
        return AlsoSearch(attempt, problem)
    return FixedSearch(attempt, problem)
