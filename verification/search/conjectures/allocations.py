"""Does an algorithm always give every agent what she is owed?"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from math import inf

from ordinal_mms.reference.bidirectional import bbfs_allocation
from ordinal_mms.reference.run import Run
from ordinal_mms.spec.checkers import check_bundles
from ordinal_mms.spec.counterexamples import check_unfair_allocation
from ordinal_mms.spec.definitions import value
from ordinal_mms.spec.question import Question
from ordinal_mms.spec.types import Allocation, Valuation
from ordinal_mms.verification.allocations.algorithms import Request, algorithm_named
from ordinal_mms.verification.search.conclusion import Counterexample
from ordinal_mms.verification.search.conjectures.model import Conjecture, Inputs, Risk, Trial
from ordinal_mms.verification.shares.bounds import ShareBounds


class GivesShares(Conjecture):
    """Every agent gets what she is owed from `run`, which returns an allocation."""

    orders_its_input = False

    def __init__(self, question: Question, name: str, run: Callable[[Inputs], Allocation]) -> None:
        super().__init__(question)
        self.name = name
        self.run = run

    @property
    def rows(self) -> int:
        return self.question.n

    @property
    def statement(self) -> str:
        return f"{self.name} gives every agent {self.question.owed()}"

    def answer(self, inputs: Inputs) -> Allocation:
        return self.run(inputs)

    def risks(self, inputs: Inputs, answer: Allocation) -> list[Risk]:
        if check_bundles(answer, self.question.goods, self.question.n, complete=False):
            return [Risk()]
        return [Risk(i, value(v, answer[i])) for i, v in enumerate(inputs.valuations)]

    def trial(self, inputs: Inputs) -> Trial:
        allocation = self.run(inputs)
        shares = self.shares(inputs.valuations, inputs.deadline)
        return judge_allocation(inputs.valuations, shares, allocation, self.question)

    def objections(self, found: Counterexample) -> list[str]:
        allocation = found.allocation or ()
        return check_unfair_allocation(
            found.valuations, found.partitions, allocation, self.question
        )


def judge_allocation(
    valuations: Sequence[Valuation],
    shares: Sequence[ShareBounds],
    allocation: Allocation,
    question: Question,
) -> Trial:
    if failures := check_bundles(allocation, question.goods, question.n, complete=False):
        flaw = failures[0]
        twice = flaw.kind == "repeated-good" and flaw.subject is not None
        cause = f"g{(flaw.subject or 0) + 1} is given {flaw.found} times" if twice else flaw
        reason = f"The result is no allocation: {cause}."
        return Trial(0, Counterexample(valuations, shares, reason, allocation))
    got = [value(v, bundle) for v, bundle in zip(valuations, allocation, strict=True)]
    owed = [question.ratio * share.lower for share in shares]
    ratios = [Fraction(worth) / t if t else inf for worth, t in zip(got, owed, strict=True)]
    i = ratios.index(min(ratios))
    if ratios[i] >= 1:
        return Trial(float(ratios[i]))
    reason = f"Agent a{i + 1} gets {got[i]}, but {question.owed()} is {owed[i]}."
    return Trial(0, Counterexample(valuations, shares, reason, allocation))


def our_algorithm(name: str, question: Question) -> GivesShares:
    """It runs as `allocate` does by default, and is then held to the question's share."""
    algorithm = algorithm_named(name)
    guarantee = algorithm.guarantee(question.n, question.ell)

    def run(inputs: Inputs) -> Allocation:
        if name == "bidirectional":  # The only one that can do without whole numbers.
            return bbfs_allocation(inputs.valuations, Run())[0]
        request = Request(inputs.valuations, question.ell, guarantee, inputs.deadline)
        allocation = algorithm.allocate(request).allocation
        inputs.deadline.check()  # Short of time, it would have aimed lower.
        return allocation

    return GivesShares(question, f"the algorithm {name!r}", run)
