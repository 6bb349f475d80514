"""What is known of a counterexample to a claim about EF1 or EFX allocations.

Ordering and trimming change who envies whom, so the unknowns here are the agents' own values.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import accumulate, pairwise, permutations

from ordinal_mms.spec.certificates.facts_agent import few_values, placement, unknowns
from ordinal_mms.spec.certificates.linear import Fact, Sum, all_of, any_of, total, unknown
from ordinal_mms.spec.question import Question
from ordinal_mms.spec.types import Allocation, Bundle


def _secures(v: Sequence[Sum], share: Sum, i: int, question: Question) -> Iterator[Fact]:
    """E1: her values are in scope, and some partition has any ℓ bundles worth `share` together.

    The ℓ least bundles total the maximum, over all levels c, of ℓc less each bundle's gap below c.
    """
    yield from (worth >= 0 for worth in v)
    yield from few_values(v, i, question.distinct_values)
    lies, facts = placement(i, len(v), question.d)
    yield from facts
    level = unknown(f"c{i + 1}")
    gaps = unknowns("gap", i, question.d)
    if question.ell == 1:
        level = share
        gaps = [total([])] * question.d
    else:
        yield from (gap >= 0 for gap in gaps)
        yield question.ell * level - total(gaps) >= share
    for j, gap in enumerate(gaps):
        parts = unknowns(f"part{j + 1}_", i, len(v))
        for g in range(j, len(v)):
            yield from (parts[g] <= v[g], any_of([lies[j][g], parts[g] <= 0]))
        yield total(parts[j:]) + gap >= level


class Every:
    """One agent, who has too little in a fair allocation. `case` has the sizes of its bundles.

    Hers comes first. Goods are numbered bundle by bundle, from her best to her least in each.
    """

    def __init__(self, question: Question, case: Sequence[int]) -> None:
        self.question = question
        self.v = unknowns("v", 0, question.goods)
        self.allocation = tuple(tuple(range(*ends)) for ends in pairwise([0, *accumulate(case)]))

    def facts(self) -> Iterator[Fact]:
        question = self.question
        yield from _secures(self.v, total([1]), 0, question)
        own, *others = ([self.v[g] for g in bundle] for bundle in self.allocation)
        for values in (own, *others):
            yield from (better >= worse for better, worse in pairwise(values))
        yield total(own) < question.ratio  # E2
        for values in others:
            yield total(own) >= total(values[1:] if question.every == "ef1" else values[:-1])
            if question.kinds == 1:
                yield total(own) <= total(values)  # E3


class Also:
    """No fair allocation serves everyone. `case` has the number of agents of each kind."""

    def __init__(self, question: Question, case: Sequence[int]) -> None:
        self.question = question
        self.kind_of = [k for k, size in enumerate(case) for _ in range(size)]
        self.values = [unknowns("v", k, question.goods) for k in range(len(case))]
        self.shares = [unknown(f"share{k + 1}") for k in range(len(case))]
        self._rejects, self._envies = cache(self._rejects_anew), cache(self._envies_anew)

    def facts(self) -> Iterator[Fact]:
        for k, (v, share) in enumerate(zip(self.values, self.shares, strict=True)):
            yield from _secures(v, share, k, self.question)
        yield from (better >= worse for better, worse in pairwise(self.values[0]))  # E4

    def fails(self, allocation: Allocation) -> Fact:
        """E5: someone rejects her bundle, or envies another."""
        owners = list(zip(self.kind_of, allocation, strict=True))
        envy = (self._envies(k, own, other) for (k, own), (_, other) in permutations(owners, 2))
        return any_of([*(self._rejects(k, own) for k, own in owners), *envy])

    def _value(self, k: int, bundle: Bundle) -> Sum:
        return total(self.values[k][g] for g in bundle)

    def _rejects_anew(self, k: int, bundle: Bundle) -> Fact:
        return self._value(k, bundle) < self.question.ratio * self.shares[k]

    def _envies_anew(self, k: int, own: Bundle, other: Bundle) -> Fact:
        mine = self._value(k, own)
        theirs = self._value(k, other)
        without_each = [mine < theirs - self.values[k][g] for g in other]
        return (all_of if self.question.also == "ef1" and other else any_of)(without_each)
