"""What is known of one agent in a counterexample. docs/certificates.md has the same labels.

The counterexample is in normal form. Her values are sorted, and are scaled and trimmed so that her
maximin partition puts them in d *bins*, none worth more than 1. In comments, goods count from 1, as
in the manual. In code they count from 0, so good k is `k - 1`.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import combinations

from ordinal_mms.spec.certificates.linear import (
    Fact,
    Inequality,
    Sum,
    any_of,
    constant,
    descending,
    total,
    unknown,
)
from ordinal_mms.spec.question import Question
from ordinal_mms.spec.types import Bundle


def tail(count: int, q: int) -> Bundle:
    """The least valuable `count` of the q best goods.

    >>> tail(2, 4)
    (2, 3)
    """
    return tuple(range(q - count, q))


def unknowns(letter: str, i: int, count: int) -> list[Sum]:
    """A row of `count` unknowns for agent i. Their names count agents and goods from 1.

    >>> [each.factors for each in unknowns("v", 0, 2)]
    [{'v1_1': 1}, {'v1_2': 1}]
    """
    return [unknown(f"{letter}{i + 1}_{g + 1}") for g in range(count)]


def few_values(values: Sequence[Sum], i: int, most: int | None) -> Iterator[Fact]:
    """Fact D: agent i has `most` levels, in falling order, and each of her values is one of them.

    >>> len(list(few_values(unknowns("v", 0, 3), 0, most=1)))
    3
    """
    if most is None or most >= len(values):
        return
    levels = unknowns("level", i, most)
    yield from descending(levels)
    for worth in values:
        yield any_of(worth.equals(level) for level in levels)


def placement(i: int, m: int, d: int) -> tuple[list[list[Inequality]], list[Fact]]:
    """An unknown partition of m goods into d bundles, for agent i.

    It returns a table and some facts. `lies[j][g]` is the statement that good g lies in bundle j,
    and the facts make those statements describe a partition. A statement is "its mark is at least
    1", for an unknown that occurs nowhere else, so it can be true or false freely.

    >>> lies, facts = placement(0, 3, 2)
    >>> lies[1][2] == (unknown("in2_1_3") >= 1)
    True
    """
    lies = [[mark >= 1 for mark in unknowns(f"in{j + 1}_", i, m)] for j in range(min(d, m))]
    facts = []
    for g in range(m):
        # Number the bundles in the order of their first goods. Then good g is in bundles 0 to g.
        options = [here[g] for here in lies[: g + 1]]
        # It lies in one of those, and in no two.
        facts.append(any_of(options))
        for one, another in combinations(options, 2):
            facts.append(any_of([one.negated(), another.negated()]))
        # By that numbering, if it lies in bundle j, some earlier good lies in bundle j − 1.
        for j in range(1, len(options)):
            earlier_goods = lies[j - 1][j - 1 : g]
            facts.append(any_of([options[j].negated(), *earlier_goods]))
    return lies, facts


class Agent:
    """The unknown values of agent i for her `count` best goods, and the facts about them.

    - `v` has her trimmed values, which pack into d bins of size 1.
    - `u` has the values by which she judges bundles. They are `v` too, unless the question limits
      her distinct values. Trimming could add one, so then `u` has her values before trimming.
    - `share` is her ℓ-out-of-d share, and `owed` the part of it that the claim promises her.
    - `rejects(bundle)` states that the bundle is worth less than she is owed.
    - `fits(bundle)` states that it is worth at most 1, as any part of a bin is.

    >>> alice = Agent(0, 3, Question(2, 3, 1, 2))
    >>> alice.rejects((1, 2)) == (unknown("v1_2") + unknown("v1_3") < 1)
    True
    """

    def __init__(self, i: int, count: int, question: Question) -> None:
        self.i = i
        self.question = question
        self.v = unknowns("v", i, count)
        self.u = self.v if question.distinct_values is None else unknowns("u", i, count)
        self.share = constant(1) if question.ell == 1 else unknown(f"share{i + 1}")
        self.owed = question.ratio * self.share
        # A search asks about the same bundles again and again.
        self.rejects = cache(self._rejects)
        self.fits = cache(self._fits)

    def value(self, goods: Iterable[int]) -> Sum:
        """The trimmed value of a bundle."""
        return total(self.v[g] for g in goods)

    def _rejects(self, bundle: Bundle) -> Inequality:
        return total(self.u[g] for g in bundle) < self.owed

    def _fits(self, bundle: Bundle) -> Inequality:
        return self.value(bundle) <= 1

    def facts(self) -> Iterator[Fact]:
        """Facts F1 to F4, which hold however her goods are packed."""
        d = self.question.d
        count = len(self.v)
        yield from self._normal_form()
        yield from self._some_bin_is_crowded()
        for k in range(1, min(d, count)):
            yield from self._best_goods_stand_alone(k)
            yield from self._some_bin_exceeds_its_quota(k)

    def _normal_form(self) -> Iterator[Fact]:
        """Fact F1: her values are sorted, lie between 0 and 1, and fill her bins."""
        question = self.question
        yield from descending([constant(1), *self.v, constant(0)])
        # Her ℓ least bins total her share, and each of the other d − ℓ is worth exactly 1.
        whole = self.share + (question.d - question.ell)
        if question.m is None:
            yield total(self.v) <= whole  # These are only her best goods.
        else:
            yield total(self.v).equals(whole)
        if question.ell > 1:
            # The largest of her ℓ least bins is worth exactly 1.
            yield self.share >= 1
            yield self.share <= question.ell
        if self.u is not self.v:
            # Trimming only lowers values, and that stays so when both lists are sorted.
            yield from descending(self.u)
            for real, trimmed in zip(self.u, self.v, strict=True):
                yield real >= trimmed
            yield from few_values(self.u, self.i, question.distinct_values)

    def _some_bin_is_crowded(self) -> Iterator[Fact]:
        """Fact F2: for q = (c − 1)d + 1, the least c of her q best goods are worth at most 1.

        By the pigeonhole principle, some bin holds c of those q goods.
        """
        for c, q in enumerate(range(1, len(self.v) + 1, self.question.d), 1):
            yield self.fits(tail(c, q))

    def _best_goods_stand_alone(self, k: int) -> Iterator[Fact]:
        """Fact F3, for k < d < q: goods k and q fit in a bin, or goods k + 1 to q total ≤ d − k.

        If they do not fit, none of the k best goods shares its bin with another of the q best.
        Goods k + 1 to q then lie in the other d − k bins.
        """
        d = self.question.d
        for q in range(d + 1, len(self.v) + 1):
            pair_fits = self.fits((k - 1, q - 1))
            rest_is_small = self.value(range(k, q)) <= d - k
            yield any_of([pair_fits, rest_is_small])

    def _some_bin_exceeds_its_quota(self, k: int) -> Iterator[Fact]:
        """Fact F4, for k < d, p < c and q = kp + (d − k)(c − 1) + 1: one of three bundles fits.

        Suppose that the k best goods lie in k different bins, that each of those holds at most p
        of the q best goods, and that each other bin holds at most c − 1. That makes only q − 1
        goods. So one of the three suppositions fails, and each failure shows a bundle that fits.
        """
        d = self.question.d
        count = len(self.v)
        for p, c in combinations(range(1, count + 1), 2):
            q = k * p + (d - k) * (c - 1) + 1
            if q > count:
                continue
            bundles = []
            if k > 1:
                bundles.append(tail(2, k))  # Two of the k best goods share a bin.
            bundles.append((k - 1, *tail(p, q)))  # One of them lies with p others of the q best.
            bundles.append(tail(c, q))  # Some bin holds c of the q best.
            yield any_of(map(self.fits, bundles))

    def packs(self) -> Iterator[Fact]:
        """Fact P1: each good lies in a bin, and no bin holds more than 1."""
        m = len(self.v)
        lies, is_partition = placement(self.i, m, self.question.d)
        yield from is_partition
        for j, here in enumerate(lies):
            # A good's load on bin j is its value if it lies there, and otherwise 0.
            loads = unknowns(f"load{j + 1}_", self.i, m)
            for g in range(j, m):
                yield loads[g] >= 0
                yield any_of([here[g].negated(), loads[g] >= self.v[g]])
            yield total(loads[j:]) <= 1
