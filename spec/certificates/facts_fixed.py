"""What is known of an instance with m goods in which no allocation serves everyone.

The instance is in the normal form of `facts_agent`. Facts R1 to R3 are *reductions*. If one of them
failed, some agents could leave with bundles that they accept, and each other agent would lose only
ℓ bins for each who left. A smaller claim would then serve the rest, and the instance would be no
counterexample. So a reduction is stated only if that smaller claim is `assumed`.
docs/certificates.md has the arguments in full.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import combinations

from ordinal_mms.spec.certificates.facts_agent import Agent, tail
from ordinal_mms.spec.certificates.linear import Fact, Inequality, all_of, any_of, unknown
from ordinal_mms.spec.question import Question
from ordinal_mms.spec.ticking import Tick, never_stop
from ordinal_mms.spec.types import Allocation, Bundle, Partition

# Enough for every bundle of 16 goods. It bounds the memory, and changes no answer.
_REMEMBERED_BUNDLES = 2**16


def remainder(question: Question, agents: int, goods: int) -> Question:
    """The question that is left when some agents leave with some goods. Each costs ℓ bundles.

    >>> remainder(Question(4, 10, 1, 4), 1, 2) == Question(3, 8, 1, 3)
    True
    """
    m = None if question.m is None else question.m - goods
    return replace(question, n=question.n - agents, m=m, d=question.d - agents * question.ell)


def follows(question: Question, assumed: Sequence[Question]) -> bool:
    """Does the question's claim follow from one of the assumed claims?

    A claim for more goods will do, since goods worth 0 can be added. That could add a distinct
    value, so a question that limits those must be assumed exactly.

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
    """Facts R1 and R3: the bundles of the `count` best goods that every agent rejects.

    >>> reducing_bundles(Question(4, 10, 1, 4), [Question(3, 8, 1, 3), Question(2, 8, 1, 2)], 10)
    [(3, 4), (6, 7, 8), (1,)]
    """
    ell, d = question.ell, question.d

    def may_leave(agents: int, goods: int) -> bool:
        return follows(remainder(question, agents, goods), assumed)

    bundles = []
    # R1. For q = (c − 1)d + ℓ, some ℓ bins of each agent hold cℓ of the q best goods. So she can
    # spare the least cℓ of those goods, and lose only ℓ bins.
    for c, q in enumerate(range(ell, count + 1, d), 1):
        if may_leave(agents=1, goods=c * ell):
            bundles.append(tail(c * ell, q))
    # R3. If someone accepts good k, either k agents can leave with one good each, or for some
    # s < k, s agents can leave with two goods each. It needs 2k ≤ m, and that bins are accepted.
    if ell == 1 and question.ratio <= 1 and question.m is not None:
        for k in range(2, min(question.n, count // 2 + 1)):
            with_one_each = may_leave(agents=k, goods=k)
            with_two_each = all(may_leave(agents=s, goods=2 * s) for s in range(1, k))
            if with_one_each and with_two_each:
                bundles.append((k - 1,))
    return bundles


def dominates(bundle: Bundle, other: Bundle) -> bool:
    """Is `bundle` worth at least `other` in every ordered valuation? Both must be sorted.

    >>> dominates((0, 3), (1, 3)), dominates((0, 3), (1, 2))
    (True, False)
    """
    return len(bundle) >= len(other) and all(g <= h for g, h in zip(bundle, other, strict=False))


def splits(goods: Bundle, count: int, barred: Callable[[Bundle], bool]) -> Iterator[Partition]:
    """The partitions into `count` bundles, none of which is barred. Bundles may be empty.

    Each partition comes once, with its bundles in the order of their first goods.

    >>> list(splits((0, 1, 2), 2, barred=lambda bundle: bundle in [(), (2,)]))
    [((0,), (1, 2)), ((0, 2), (1,))]
    """
    if count == 1 or not goods:
        # One bundle takes all the goods, or all the bundles are empty.
        if not barred(goods):
            yield (goods,) * count
        return
    for size in range(len(goods)):
        for others in combinations(goods[1:], size):
            bundle = (goods[0], *others)
            if barred(bundle):
                continue
            rest = tuple(g for g in goods if g not in bundle)
            for split in splits(rest, count - 1, barred):
                yield (bundle, *split)


class FixedGoods:
    """The unknown values of a counterexample with m goods, and the facts about them.

    `case` has the number of agents of each kind. Agents of one kind share their unknowns, so
    `kinds` has one `Agent` for each kind, and `agents` repeats it for each agent of that kind.
    `is_hopeless(bundle)` tells whether the facts already say that everyone rejects the bundle.
    """

    def __init__(self, question: Question, assumed: Sequence[Question], case: Sequence[int]):
        self.question = question
        self._assumed = assumed
        self._case = case
        self.kinds = [Agent(k, question.goods, question) for k in range(len(case))]
        self.agents = [
            kind for kind, size in zip(self.kinds, case, strict=True) for _ in range(size)
        ]
        self._reducing = reducing_bundles(question, assumed, question.goods)
        self.is_hopeless = lru_cache(_REMEMBERED_BUNDLES)(self._is_hopeless)

    def _is_hopeless(self, bundle: Bundle) -> bool:
        return not bundle or any(dominates(rejected, bundle) for rejected in self._reducing)

    def facts(self) -> Iterator[Fact]:
        """Facts F1 to F4 for each kind of agent, and the reductions R1 to R3."""
        for agent in self.kinds:
            yield from agent.facts()
            yield from map(agent.rejects, self._reducing)
        if self.question.ell == 1 and follows(remainder(self.question, 1, 2), self._assumed):
            yield from self._no_pair_can_leave()

    def _no_pair_can_leave(self) -> Iterator[Fact]:
        """Fact R2: she rejects any two goods, unless they are worth over 1 to another agent.

        An agent to whom they are worth at most 1 loses only one bin. If they lie in two of her
        bins, she merges what is left of those, and that is worth at least 1.
        """
        for pair in combinations(range(self.question.goods), 2):
            for i, agent in enumerate(self.agents):
                others = self.agents[:i] + self.agents[i + 1 :]
                harmed = [other.fits(pair).negated() for other in others]
                yield any_of([agent.rejects(pair), *harmed])

    def fails(self, allocation: Allocation) -> Fact:
        """Fact A: in this allocation, someone rejects her bundle."""
        pairs = zip(self.agents, allocation, strict=True)
        return any_of(agent.rejects(bundle) for agent, bundle in pairs)

    def partitions(self, tick: Tick = never_stop) -> Iterator[Partition]:
        """Every partition of the goods that could be an agent's bins.

        If ℓ = 1 and the ratio is at most 1, she accepts each of her own bins. A partition with a
        bundle that everyone rejects is then left out.
        """
        question = self.question
        accepts_her_bins = question.ell == 1 and question.ratio <= 1

        def barred(bundle: Bundle) -> bool:
            tick()
            return accepts_her_bins and self.is_hopeless(bundle)

        return splits(tuple(range(question.goods)), question.d, barred)

    def packs_as_listed(self, partitions: Iterable[Partition]) -> Iterator[Fact]:
        """Fact P2: the bins of each kind of agent are one of the listed partitions.

        The list must be all of `self.partitions()`. Two kinds with equally many agents can swap
        names, so we may also take the earlier kind's partition to come no later in the list.
        """
        # Any fixed order would be sound. This one has the most even partitions first.
        listed = sorted(partitions, key=lambda p: (sorted(map(len, p)), p), reverse=True)
        bundles = {bundle for partition in listed for bundle in partition}
        for k, agent in enumerate(self.kinds):
            is_bin = {bundle: self._is_bin(agent, bundle) for bundle in bundles}
            follows_its_twin = k > 0 and self._case[k - 1] == self._case[k]
            # `by[place]` states that her partition stands at that place or before it.
            by = [among_first(k, place + 1) for place in range(len(listed))]
            # It stands somewhere. If the list is empty, this has no option and is false.
            yield any_of(by[-1:])
            for place, partition in enumerate(listed):
                later = by[place].negated()
                earlier = [by[place - 1]] if place > 0 else []
                # It stands later, or earlier, or else her bins are this partition.
                packs = all_of(is_bin[bundle] for bundle in partition)
                yield any_of([later, packs, *earlier])
                # If it has come by this place, it has come by the next.
                if place + 1 < len(listed):
                    yield any_of([later, by[place + 1]])
                # If it has come by this place, so has the partition of the kind before.
                if follows_its_twin:
                    yield any_of([later, among_first(k - 1, place + 1)])

    def _is_bin(self, agent: Agent, bundle: Bundle) -> Fact:
        """What holds of a bundle that is one of her bins. For ℓ = 1, every bin is full."""
        if self.question.ell == 1:
            return agent.value(bundle).equals(1)
        return agent.fits(bundle)


def among_first(kind: int, count: int) -> Inequality:
    """The statement that this kind's partition is among the first `count` of the list.

    >>> among_first(0, 5) == (unknown("among1_5") >= 1)
    True
    """
    return unknown(f"among{kind + 1}_{count}") >= 1
