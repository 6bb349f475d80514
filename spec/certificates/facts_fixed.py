"""What is known of an instance with m goods in which no allocation serves everyone."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import combinations

from ordinal_mms.spec.certificates.facts_agent import Agent, tail
from ordinal_mms.spec.certificates.linear import Fact, Inequality, all_of, any_of, unknown
from ordinal_mms.spec.question import Question
from ordinal_mms.spec.types import Allocation, Bundle, Partition


def remainder(question: Question, agents: int, goods: int) -> Question:
    """The question that is left when some agents leave with some goods.

    >>> remainder(Question(4, 10, 1, 4), 1, 2) == Question(3, 8, 1, 3)
    True
    """
    m = None if question.m is None else question.m - goods
    return replace(question, n=question.n - agents, m=m, d=question.d - agents * question.ell)


def follows(question: Question, assumed: Sequence[Question]) -> bool:
    """Is it assumed, perhaps with more goods? Goods worth 0 can be added, if any value can.

    >>> follows(Question(3, 7, 1, 3), [Question(3, 8, 1, 3)])
    True
    """
    if question.m is None or question.distinct_values is not None:
        return question in assumed
    return any(
        replace(other, m=question.m) == question and 0 <= question.m <= other.goods
        for other in assumed
        if other.m is not None
    )


def reducing_bundles(question: Question, assumed: Sequence[Question], count: int) -> list[Bundle]:
    """Bundles of the `count` best goods that every agent rejects, given the smaller cases.

    >>> reducing_bundles(Question(4, 10, 1, 4), [Question(3, 8, 1, 3), Question(2, 8, 1, 2)], 10)
    [(3, 4), (6, 7, 8), (1,)]
    """
    ell, d = question.ell, question.d

    def may_leave(agents: int, goods: int) -> bool:
        return follows(remainder(question, agents, goods), assumed)

    tails = [tail(c * ell, q) for c, q in enumerate(range(ell, count + 1, d), 1)]
    bundles = [bundle for bundle in tails if may_leave(1, len(bundle))]  # R1
    if ell == 1 and question.ratio <= 1 and question.m is not None:
        for k in range(2, min(question.n, count // 2 + 1)):
            if may_leave(k, k) and all(may_leave(t, 2 * t) for t in range(1, k)):
                bundles.append((k - 1,))  # R3
    return bundles


def dominates(bundle: Bundle, other: Bundle) -> bool:
    """Is `bundle` worth at least `other` in every ordered valuation? Both are sorted.

    >>> dominates((0, 3), (1, 3)), dominates((0, 3), (1, 2))
    (True, False)
    """
    return len(bundle) >= len(other) and all(g <= h for g, h in zip(bundle, other, strict=False))


def splits(goods: Bundle, count: int, barred: Callable[[Bundle], bool]) -> Iterator[Partition]:
    """The partitions into `count` bundles, none of which is barred. Bundles may be empty.

    >>> list(splits((0, 1, 2), 2, barred=lambda bundle: bundle in [(), (2,)]))
    [((0,), (1, 2)), ((0, 2), (1,))]
    """
    if count == 1 or not goods:
        yield from [] if barred(goods) else [(goods,) * count]
        return
    for size in range(len(goods)):
        for others in combinations(goods[1:], size):
            if not barred(bundle := (goods[0], *others)):
                rest = tuple(g for g in goods if g not in bundle)
                yield from ((bundle, *split) for split in splits(rest, count - 1, barred))


class FixedGoods:
    """`case` has the number of agents of each kind. Agents of one kind share their unknowns."""

    def __init__(self, question: Question, assumed: Sequence[Question], case: Sequence[int]):
        self.question = question
        self._assumed = assumed
        self._case = case
        self.kinds = [Agent(k, question.goods, question) for k in range(len(case))]
        self.agents = [
            kind for kind, size in zip(self.kinds, case, strict=True) for _ in range(size)
        ]
        self._reducing = reducing_bundles(question, assumed, question.goods)
        self.is_hopeless = lru_cache(1 << 16)(self._is_hopeless)

    def _is_hopeless(self, bundle: Bundle) -> bool:
        return not bundle or any(dominates(known, bundle) for known in self._reducing)

    def facts(self) -> Iterator[Fact]:
        for agent in self.kinds:
            yield from agent.facts()
            yield from map(agent.rejects, self._reducing)
        if self.question.ell == 1 and follows(remainder(self.question, 1, 2), self._assumed):
            for pair in combinations(range(self.question.goods), 2):
                for i, agent in enumerate(self.agents):
                    others = self.agents[:i] + self.agents[i + 1 :]
                    harmed = [other.fits(pair).negated() for other in others]
                    yield any_of([agent.rejects(pair), *harmed])  # R2

    def fails(self, allocation: Allocation) -> Fact:
        """A: someone rejects her bundle."""
        pairs = zip(self.agents, allocation, strict=True)
        return any_of(agent.rejects(bundle) for agent, bundle in pairs)

    def partitions(self, tick: Callable[[], object] = int) -> Iterator[Partition]:
        """Those in which an agent's values can pack. If she accepts each bin, none is hopeless."""
        question = self.question
        accepted = question.ell == 1 and question.ratio <= 1

        def barred(bundle: Bundle) -> bool:
            tick()
            return accepted and self.is_hopeless(bundle)

        return splits(tuple(range(question.goods)), question.d, barred)

    def packs_as_listed(self, partitions: Iterable[Partition]) -> Iterator[Fact]:
        """P2, given all the `partitions`: each kind has one, and kinds of one size are in order."""
        listed = sorted(partitions, key=lambda p: (sorted(map(len, p)), p), reverse=True)
        bundles = {bundle for partition in listed for bundle in partition}
        for k, agent in enumerate(self.kinds):
            # For ℓ = 1 the values total d, so each bin holds exactly 1.
            full = self.question.ell == 1
            bins = {b: agent.value(b).equals(1) if full else agent.fits(b) for b in bundles}
            among = [among_first(k, place + 1) for place in range(len(listed))]
            yield any_of(among[-1:])
            for place, partition in enumerate(listed):
                later = among[place].negated()
                packs = all_of(bins[b] for b in partition)
                yield any_of([later, packs, *among[max(place - 1, 0) : place]])
                yield from (any_of([later, wider]) for wider in among[place + 1 : place + 2])
                if k and self._case[k - 1] == self._case[k]:
                    yield any_of([later, among_first(k - 1, place + 1)])


def among_first(kind: int, count: int) -> Inequality:
    """This kind's partition is among the first `count` of the list.

    >>> among_first(0, 5) == (unknown("among1_5") >= 1)
    True
    """
    return unknown(f"among{kind + 1}_{count}") >= 1
