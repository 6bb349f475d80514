"""Is the share that a kind of bag-filling secures at least the maximin share?"""

from abc import abstractmethod
from collections.abc import Sequence
from math import inf

from ordinal_mms.reference.bags import Additive
from ordinal_mms.reference.bidirectional import bbfs, simulate
from ordinal_mms.reference.dummies import with_dummy_goods
from ordinal_mms.reference.run import Run
from ordinal_mms.reference.snake import fill_columns, snake_filling
from ordinal_mms.reference.unidirectional import fill_bags_best_first, unidirectional_allocation
from ordinal_mms.spec.counterexamples import check_low_threshold, check_unfair_allocation
from ordinal_mms.spec.types import Allocation, Valuation
from ordinal_mms.verification.search.conclusion import Counterexample
from ordinal_mms.verification.search.conjectures.allocations import judge_allocation
from ordinal_mms.verification.search.conjectures.model import Conjecture, Inputs, Risk, Trial


class _Filling(Conjecture):
    """Such a share is the largest t that serves n clones. So no t that she is owed may fail."""

    has_threshold = True

    def risks(self, inputs: Inputs, answer: int) -> list[Risk]:
        return [Risk(0, inputs.t, or_equal=True)] if answer < self.question.n else []

    @abstractmethod
    def answer(self, inputs: Inputs) -> int:
        """How many clones are served at the threshold t."""

    def padded(self, inputs: Inputs) -> Valuation:
        return with_dummy_goods(inputs.valuations[0], self.question.n)


class BidirectionalShare(_Filling):
    """The bidirectional bag-filling share is at least what she is owed (Remark 2)."""

    @property
    def statement(self) -> str:
        return f"an agent's BBFS is at least {self.question.owed()}"

    def answer(self, inputs: Inputs) -> int:
        return len(simulate(Additive(self.padded(inputs)), inputs.t, self.question.n)) - 1

    def trial(self, inputs: Inputs) -> Trial:
        shares = self.shares(inputs.valuations, inputs.deadline)
        owed = self.question.ratio * shares[0].lower
        t = bbfs(Additive(self.padded(inputs)), self.question.n, Run())
        if t >= owed:
            return Trial(float(t / owed) if owed else inf)
        reason = f"Her BBFS is {t}, but {self.question.owed()} is {owed}."
        return Trial(0, Counterexample(inputs.valuations, shares, reason, threshold=t))

    def objections(self, found: Counterexample) -> list[str]:
        if found.threshold is None:
            return ["it has no threshold"]
        v = found.valuations[0]
        partition = found.partitions[0]
        return check_low_threshold(v, partition, found.threshold, self.question)


class _FillingAlgorithm(_Filling):
    """An algorithm that gives each agent the largest threshold that serves her clones.

    So one valuation decides the claim for all instances, and a counterexample has only clones.
    """

    also_trusted = ("that thresholds which serve each agent's clones serve the agents together",)

    @abstractmethod
    def allocate(self, valuations: Sequence[Valuation]) -> Allocation:
        """Run the whole algorithm on numbers."""

    def trial(self, inputs: Inputs) -> Trial:
        clones = [inputs.valuations[0]] * self.question.n
        allocation = self.allocate(clones)
        shares = self.shares(clones, inputs.deadline)
        return judge_allocation(clones, shares, allocation, self.question)

    def objections(self, found: Counterexample) -> list[str]:
        allocation = found.allocation or ()
        return check_unfair_allocation(
            found.valuations, found.partitions, allocation, self.question
        )


class Unidirectional(_FillingAlgorithm):
    """Appendix C's baseline gives every agent what she is owed."""

    @property
    def statement(self) -> str:
        return f"unidirectional bag-filling gives every agent {self.question.owed()}"

    def answer(self, inputs: Inputs) -> int:
        n = self.question.n
        return len(fill_bags_best_first([self.padded(inputs)] * n, [inputs.t] * n, Run()))

    def allocate(self, valuations: Sequence[Valuation]) -> Allocation:
        return unidirectional_allocation(valuations, Run())[0]


class SnakeFilling(_FillingAlgorithm):
    """Snake filling gives every agent what she is owed."""

    @property
    def statement(self) -> str:
        return f"the algorithm 'snake' gives every agent {self.question.owed()}"

    def answer(self, inputs: Inputs) -> int:
        n = self.question.n
        ell = self.question.ell
        w = with_dummy_goods(inputs.valuations[0], 2 * ell * n)
        return len(fill_columns([w] * n, [inputs.t] * n, ell, Run()))

    def allocate(self, valuations: Sequence[Valuation]) -> Allocation:
        return snake_filling(valuations, self.question.ell, Run())[0]
