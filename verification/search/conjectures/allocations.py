"""Does an algorithm always give every agent what she is owed?"""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import permutations
from math import inf

from ordinal_mms.reference.bidirectional import bbfs_allocation
from ordinal_mms.reference.run import Run
from ordinal_mms.spec.checkers import check_bundles
from ordinal_mms.spec.counterexamples import check_unfair_allocation
from ordinal_mms.spec.definitions import value
from ordinal_mms.spec.envy import envies
from ordinal_mms.spec.question import Question
from ordinal_mms.spec.types import Allocation, Valuation
from ordinal_mms.verification.allocations.algorithms import Request, algorithm_named
from ordinal_mms.verification.search.conclusion import Counterexample
from ordinal_mms.verification.search.conjectures.model import Conjecture, Inputs, Risk, Trial
from ordinal_mms.verification.shares.bounds import ShareBounds

_PICKING = (
    "It was not run on other instances, but the picking sequence extends a guarantee on "
    "ordered instances to all: order each agent's values, allocate those, and let the owner of the "
    "j-th good pick j-th."
)
_ENVY = "Envy was judged among the bundles as returned, whether or not goods were left over."
_ENVY_WHEN_ORDERED = (
    f"{_ENVY} The picking sequence extends the shares to instances that are not ordered, but it "
    "may bring envy."
)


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
        gives = f"{self.name} gives every agent {self.question.owed()}"
        also = self.question.also
        return f"{gives}, in bundles that are {also.upper()}" if also else gives

    @property
    def afterword(self) -> str:
        if self.question.also:
            return _ENVY_WHEN_ORDERED if self.question.ordered else _ENVY
        return _PICKING if self.question.ordered else ""

    def answer(self, inputs: Inputs) -> Allocation:
        return self.run(inputs)

    def risks(self, inputs: Inputs, answer: Allocation) -> list[Risk]:
        if check_bundles(answer, self.question.goods, self.question.n, complete=False):
            return [Risk()]
        risks = [Risk(i, value(v, answer[i])) for i, v in enumerate(inputs.valuations)]
        if self.question.also:
            risks += _risks_of_envy(inputs.valuations, answer, self.question.also)
        return risks

    def trial(self, inputs: Inputs) -> Trial:
        allocation = self.run(inputs)
        shares = self.shares(inputs.valuations, inputs.deadline)
        return judge_allocation(inputs.valuations, shares, allocation, self.question)

    def objections(self, found: Counterexample) -> list[str]:
        allocation = found.allocation or ()
        return check_unfair_allocation(
            found.valuations, found.partitions, allocation, self.question
        )


def _risks_of_envy(
    valuations: Sequence[Valuation], allocation: Allocation, notion: str
) -> Iterator[Risk]:
    """EF1 fails if envy outlasts the loss of every single good, and EFX if that of some good."""
    for i, j in permutations(range(len(valuations)), 2):
        v = valuations[i]
        envy = value(v, allocation[j]) - value(v, allocation[i])
        excesses = tuple(envy - v[g] for g in allocation[j])
        if notion == "efx":
            yield from (Risk(excesses=(excess,)) for excess in excesses)
        elif excesses:
            yield Risk(excesses=excesses)


def flaw_of(
    valuations: Sequence[Valuation], allocation: Allocation, question: Question
) -> str | None:
    """A sentence on why these bundles fail at any ratio: they are no allocation, or have envy."""
    failures = check_bundles(allocation, question.goods, question.n, complete=False)
    if failures:
        first = failures[0]
        if first.kind == "repeated-good" and first.subject is not None:
            return (
                f"The result is no allocation: g{first.subject + 1} is given {first.found} times."
            )
        return f"The result is no allocation: {first}."
    notion = question.also
    for i, j in permutations(range(question.n), 2):
        if notion and envies(valuations[i], allocation[i], allocation[j], notion):
            good = "best" if notion == "ef1" else "least"
            return (
                f"The bundles are not {notion.upper()}: agent a{i + 1} prefers that of a{j + 1} to "
                f"her own, even without its {good} good."
            )
    return None


def judge_allocation(
    valuations: Sequence[Valuation],
    shares: Sequence[ShareBounds],
    allocation: Allocation,
    question: Question,
) -> Trial:
    """The margin is the least part that an agent gets of what she is owed."""
    if flaw := flaw_of(valuations, allocation, question):
        return Trial(-1, Counterexample(valuations, shares, flaw, allocation))
    got = [value(v, bundle) for v, bundle in zip(valuations, allocation, strict=True)]
    owed = [question.ratio * share.lower for share in shares]
    parts = [Fraction(worth) / t if t else inf for worth, t in zip(got, owed, strict=True)]
    i = parts.index(min(parts))
    if parts[i] >= 1:
        return Trial(float(parts[i]))
    reason = f"Agent a{i + 1} gets {got[i]}, but {question.owed()} is {owed[i]}."
    return Trial(float(parts[i]), Counterexample(valuations, shares, reason, allocation))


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
