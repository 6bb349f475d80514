"""What is known of one agent in a counterexample. docs/certificates.md numbers the facts."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import combinations, pairwise

from ordinal_mms.spec.certificates.linear import Fact, Inequality, Sum, any_of, total, unknown
from ordinal_mms.spec.question import Question
from ordinal_mms.spec.types import Bundle


def tail(count: int, q: int) -> Bundle:
    """The least valuable `count` of the q best goods.

    >>> tail(2, 4)
    (2, 3)
    """
    return tuple(range(q - count, q))


def unknowns(letter: str, i: int, count: int) -> list[Sum]:
    """One unknown for each good. Their names count agents and goods from 1.

    >>> [each.factors for each in unknowns("v", 0, 2)]
    [{'v1_1': 1}, {'v1_2': 1}]
    """
    return [unknown(f"{letter}{i + 1}_{g + 1}") for g in range(count)]


def few_values(values: Sequence[Sum], i: int, most: int | None) -> Iterator[Fact]:
    """D: each of the values is one of `most` levels.

    >>> len(list(few_values(unknowns("v", 0, 3), 0, most=1)))
    3
    """
    if most is not None and most < len(values):
        levels = unknowns("level", i, most)
        yield from (higher >= lower for higher, lower in pairwise(levels))
        yield from (any_of(map(worth.equals, levels)) for worth in values)


def placement(i: int, m: int, d: int) -> tuple[list[list[Inequality]], list[Fact]]:
    """Statements that good g lies in bundle j, at `[j][g]`, and facts that make them a partition.

    Bundles are numbered in the order of their first goods, so good g is in the first g + 1.

    >>> placement(0, 3, 2)[0][1][2] == (unknown("in2_1_3") >= 1)
    True
    """
    lies = [[mark >= 1 for mark in unknowns(f"in{j + 1}_", i, m)] for j in range(min(d, m))]
    facts = []
    for g in range(m):
        options = [here[g] for here in lies[: g + 1]]
        facts.append(any_of(options))
        facts += [any_of([a.negated(), b.negated()]) for a, b in combinations(options, 2)]
        for j in range(1, len(options)):
            facts.append(any_of([options[j].negated(), *lies[j - 1][j - 1 : g]]))
    return lies, facts


class Agent:
    """Her `count` best goods in normal form: the values `v` pack into d bins of size 1.

    She judges bundles by `u`. That is `v` too, unless trimming could add a distinct value.
    """

    def __init__(self, i: int, count: int, question: Question) -> None:
        self.i = i
        self.question = question
        self.v = unknowns("v", i, count)
        self.u = self.v if question.distinct_values is None else unknowns("u", i, count)
        self.share = total([1]) if question.ell == 1 else unknown(f"share{i + 1}")
        self.owed = question.ratio * self.share
        self.rejects, self.fits = cache(self._rejects), cache(self._fits)

    def value(self, goods: Iterable[int]) -> Sum:
        return total(self.v[g] for g in goods)

    def _rejects(self, bundle: Bundle) -> Inequality:
        return total(self.u[g] for g in bundle) < self.owed

    def _fits(self, bundle: Bundle) -> Inequality:
        return self.value(bundle) <= 1

    def facts(self) -> Iterator[Fact]:
        yield from self._normal_form()
        yield from self._counting()

    def _normal_form(self) -> Iterator[Fact]:
        """F1."""
        question = self.question
        yield from (better >= worse for better, worse in pairwise([total([1]), *self.v, total([])]))
        whole = self.share + (question.d - question.ell)
        yield total(self.v) <= whole if question.m is None else total(self.v).equals(whole)
        if question.ell > 1:
            yield from (self.share >= 1, self.share <= question.ell)
        if self.u is not self.v:
            yield from (better >= worse for better, worse in pairwise(self.u))
            yield from (real >= trimmed for real, trimmed in zip(self.u, self.v, strict=True))
            yield from few_values(self.u, self.i, question.distinct_values)

    def _counting(self) -> Iterator[Fact]:
        d = self.question.d
        count = len(self.v)
        for c, q in enumerate(range(1, count + 1, d), 1):
            yield self.fits(tail(c, q))  # F2
        for k in range(1, min(d, count)):
            for q in range(d + 1, count + 1):
                yield any_of([self.fits((k - 1, q - 1)), self.value(range(k, q)) <= d - k])  # F3
            for p, c in combinations(range(1, count + 1), 2):
                if (q := k * p + (d - k) * (c - 1) + 1) <= count:
                    two_of_the_best = [tail(2, k)] if k > 1 else []
                    bins = [*two_of_the_best, (k - 1, *tail(p, q)), tail(c, q)]
                    yield any_of(map(self.fits, bins))  # F4

    def packs(self) -> Iterator[Fact]:
        """P1: each good lies in a bin, and no bin holds more than 1."""
        lies, facts = placement(self.i, len(self.v), self.question.d)
        yield from facts
        for j, here in enumerate(lies):
            loads = unknowns(f"load{j + 1}_", self.i, len(self.v))
            for g in range(j, len(self.v)):
                yield from (loads[g] >= 0, any_of([here[g].negated(), loads[g] >= self.v[g]]))
            yield total(loads[j:]) <= 1
