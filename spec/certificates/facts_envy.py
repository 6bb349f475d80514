"""What is known of a counterexample to a claim about EF1 or EFX allocations.

Ordering and trimming change who envies whom, so the unknowns here are the agents' own values.
docs/certificates.md has the same labels.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import accumulate, pairwise, permutations

from ordinal_mms.spec.certificates.facts_agent import few_values, placement, unknowns
from ordinal_mms.spec.certificates.linear import (
    Fact,
    Sum,
    all_of,
    any_of,
    constant,
    descending,
    total,
    unknown,
)
from ordinal_mms.spec.question import Question
from ordinal_mms.spec.types import Allocation, Bundle


def _secures(v: Sequence[Sum], share: Sum, i: int, question: Question) -> Iterator[Fact]:
    """Fact E1: no value is negative, and in some partition the ℓ least bundles total `share`.

    "The ℓ least" is not linear, so it is said with a level c. A bundle's deficit is how far it
    lies below c, or 0. If c is the value of the ℓ-th least bundle, the ℓ least bundles total ℓc
    less all the deficits. For any other c, they total at least that.
    """
    for worth in v:
        yield worth >= 0
    yield from few_values(v, i, question.distinct_values)
    lies, is_partition = placement(i, len(v), question.d)
    yield from is_partition
    if question.ell == 1:
        # Every bundle reaches the share itself.
        level = share
        deficits = [constant(0)] * question.d
    else:
        level = unknown(f"c{i + 1}")
        deficits = unknowns("gap", i, question.d)  # Stored certificates use this name.
        for deficit in deficits:
            yield deficit >= 0
        yield question.ell * level - total(deficits) >= share
    for j, deficit in enumerate(deficits):
        # A good's part in bundle j is its value if it lies there, and otherwise 0.
        parts = unknowns(f"part{j + 1}_", i, len(v))
        for g in range(j, len(v)):
            yield parts[g] <= v[g]
            yield any_of([lies[j][g], parts[g] <= 0])
        yield total(parts[j:]) + deficit >= level


class Every:
    """A counterexample to "every fair allocation serves everyone", as its victim sees it.

    Only the values of one agent matter: one who has too little. They are scaled so that her share
    is 1. `case` has the sizes of the allocation's bundles, hers first. Goods may be renamed, so
    they are numbered bundle by bundle, and in each bundle from her best to her least.

    >>> Every(Question(2, 3, 1, 2, every="ef1"), case=(1, 2)).allocation
    ((0,), (1, 2))
    """

    def __init__(self, question: Question, case: Sequence[int]) -> None:
        self.question = question
        self.v = unknowns("v", 0, question.goods)
        borders = [0, *accumulate(case)]
        self.allocation = tuple(tuple(range(start, end)) for start, end in pairwise(borders))

    def facts(self) -> Iterator[Fact]:
        """Facts E1 to E3."""
        question = self.question
        yield from _secures(self.v, constant(1), 0, question)
        own, *others = ([self.v[g] for g in bundle] for bundle in self.allocation)
        # E2. Each bundle is sorted, and she has too little.
        for values in (own, *others):
            yield from descending(values)
        yield total(own) < question.ratio
        for values in others:
            # E2. She does not envy a bundle without its best good (EF1), or its least (EFX).
            kept = values[1:] if question.every == "ef1" else values[:-1]
            yield total(own) >= total(kept)
            # E3. If the agents are alike and anyone has too little, then the poorest has.
            if question.kinds == 1:
                yield total(own) <= total(values)


class Also:
    """A counterexample to "some fair allocation serves everyone".

    `case` has the number of agents of each kind. Agents of one kind share their unknowns.
    """

    def __init__(self, question: Question, case: Sequence[int]) -> None:
        self.question = question
        self.kind_of = [k for k, size in enumerate(case) for _ in range(size)]
        self.values = [unknowns("v", k, question.goods) for k in range(len(case))]
        self.shares = [unknown(f"share{k + 1}") for k in range(len(case))]
        # A search asks about the same bundles again and again.
        self._rejects = cache(self._rejects_anew)
        self._envies = cache(self._envies_anew)

    def facts(self) -> Iterator[Fact]:
        """Fact E1 for each kind, and E4: goods may be renamed, so the first kind's are sorted."""
        for k, (v, share) in enumerate(zip(self.values, self.shares, strict=True)):
            yield from _secures(v, share, k, self.question)
        yield from descending(self.values[0])

    def fails(self, allocation: Allocation) -> Fact:
        """Fact E5: in this allocation, someone rejects her bundle or envies another."""
        owners = list(zip(self.kind_of, allocation, strict=True))
        refusals = [self._rejects(k, own) for k, own in owners]
        envy = [self._envies(k, own, other) for (k, own), (_, other) in permutations(owners, 2)]
        return any_of(refusals + envy)

    def _value(self, k: int, bundle: Bundle) -> Sum:
        return total(self.values[k][g] for g in bundle)

    def _rejects_anew(self, k: int, bundle: Bundle) -> Fact:
        return self._value(k, bundle) < self.question.ratio * self.shares[k]

    def _envies_anew(self, k: int, own: Bundle, other: Bundle) -> Fact:
        """The statement that an agent of kind k envies `other` beyond what the notion allows."""
        if not other:
            return any_of([])  # Nobody envies an empty bundle.
        mine = self._value(k, own)
        theirs = self._value(k, other)
        envies_without = [mine < theirs - self.values[k][g] for g in other]
        # EF1 fails if no good's removal ends her envy. EFX fails if some good's removal does not.
        return all_of(envies_without) if self.question.also == "ef1" else any_of(envies_without)
