"""Turn a counterexample to existence into one with small whole numbers."""

from collections.abc import Sequence
from contextlib import suppress
from itertools import combinations, pairwise

from ordinal_mms.spec.definitions import value
from ordinal_mms.spec.integers import coprime_integers
from ordinal_mms.spec.question import Question
from ordinal_mms.spec.types import Bundle, Partition, Valuation, Value
from ordinal_mms.verification.allocations.exact.solve import find_allocation
from ordinal_mms.verification.runner.deadline import Deadline, OutOfTime
from ordinal_mms.verification.search.conclusion import completed
from ordinal_mms.verification.search.smt import OutOfEffort, Problem, number, total
from ordinal_mms.verification.shares.bounds import ShareBounds

# z3's steps for each agent. Small numbers are a courtesy, and not worth a long wait.
_EFFORT = 20_000_000


def in_small_integers(
    valuations: Sequence[Valuation],
    shares: Sequence[ShareBounds],
    question: Question,
    deadline: Deadline,
) -> list[Valuation]:
    """A counterexample with the same partitions, in small whole numbers.

    It starts from the least values that fit the partitions, and raises them only as needed.
    Whenever some allocation serves everyone, an agent who rejects her bundle in the given
    counterexample is made to reject it again. If that takes too long, the values are only scaled.
    """
    with suppress(OutOfTime, OutOfEffort):
        agents = [_Agent(share.partition, question, deadline) for share in shares]
        while True:
            small = [agent.v for agent in agents]
            found = find_allocation(small, [agent.owed for agent in agents], deadline)
            if not found:
                return [coprime_integers(v) for v in small]
            allocation = completed(found, question.goods)
            i = next(
                i
                for i, (v, share) in enumerate(zip(valuations, shares, strict=True))
                if value(v, allocation[i]) < question.ratio * share.lower
            )
            agents[i].reject(allocation[i])
    return [coprime_integers(v) for v in valuations]


class _Agent:
    """Ordered whole values with which the partition secures the least possible T."""

    def __init__(self, partition: Partition, question: Question, deadline: Deadline) -> None:
        self._ratio = question.ratio
        self._T = 1
        self._problem = problem = Problem(deadline, effort=_EFFORT)
        self._names = [problem.declare(f"v{g}", "Int") for g in range(question.goods)]
        problem.declare("T", "Int")
        for better, worse in pairwise(["T", *self._names, "0"]):
            problem.require(f"(>= {better} {worse})")
        for union in combinations(partition, question.ell):
            deadline.check()
            problem.require(f"(>= {self._value(sum(union, ()))} T)")
        self.v: Valuation = self._solve()

    @property
    def owed(self) -> Value:
        return self._ratio * self._T

    def reject(self, bundle: Bundle) -> None:
        worth = f"(* {self._ratio.denominator} {self._value(bundle)})"
        self._problem.require(f"(< {worth} (* {number(self._ratio.numerator)} T))")
        self.v = self._solve()

    def _value(self, bundle: Bundle) -> str:
        return total(self._names[g] for g in bundle)

    def _solve(self) -> Valuation:
        """Values for the least T that has any. Constraints are only added, so T never falls."""
        while True:
            self._problem.push()
            self._problem.require(f"(= T {self._T})")
            found = self._problem.values(self._names) if self._problem.satisfiable() else None
            self._problem.pop()
            if found is not None:
                return [int(worth) for worth in found]
            self._T += 1
