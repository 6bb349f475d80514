"""The proof that a claim has no counterexample, and its check.

A proof is a list of steps. Each step splits its question into cases, and refutes each case: it
derives a contradiction from facts that a counterexample would satisfy. The facts are built here
from the question, and are never read from the proof.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import TypeVar

from ordinal_mms.spec.certificates.facts_any import AnyGoods
from ordinal_mms.spec.certificates.facts_envy import Also, Every
from ordinal_mms.spec.certificates.facts_fixed import FixedGoods
from ordinal_mms.spec.certificates.linear import Fact, Inequality
from ordinal_mms.spec.certificates.refutation import Flaw, Group, Lemma, check_refutation
from ordinal_mms.spec.checkers import check_bundles
from ordinal_mms.spec.envy import NOTIONS
from ordinal_mms.spec.question import Question
from ordinal_mms.spec.strategies import Strategy
from ordinal_mms.spec.ticking import Tick, never_stop
from ordinal_mms.spec.types import Allocation

_Item = TypeVar("_Item")


@dataclass(frozen=True)
class Refutation:
    """Lemmas which show that one `case` of a question has no counterexample.

    The lemmas speak of the `statements` by number, and may use that each of the `allocations`
    fails. With `listed`, they rest on fact P2 in place of fact P1.
    """

    case: tuple[int, ...]
    listed: bool
    allocations: tuple[Allocation, ...]
    statements: tuple[Inequality | Group, ...]
    lemmas: tuple[Lemma, ...]


@dataclass(frozen=True)
class ProofStep:
    """The proof of one question: a refutation for each of its cases, in the order of `cases_of`.

    A step about any number of goods also has `strategies`, which name only the K best goods.
    """

    question: Question
    refutations: tuple[Refutation, ...] = ()
    K: int = 0
    strategies: tuple[Strategy, ...] = ()

    @property
    def lemma_count(self) -> int:
        return sum(len(refutation.lemmas) for refutation in self.refutations)


def cases_of(question: Question) -> Iterator[tuple[int, ...]]:
    """The cases that a proof must refute. Up to renaming, any counterexample falls in one.

    A case says how many agents are of each kind. Two kinds may happen to have the same values, so
    the cases with the most kinds cover those with fewer.

    >>> list(cases_of(Question(4, 9, 1, 4, kinds=2)))
    [(3, 1), (2, 2)]

    For a claim about every fair allocation, a case has the sizes of that allocation's bundles. The
    first is the bundle of an agent who has too little.

    >>> list(cases_of(Question(2, 2, 1, 2, every="ef1")))
    [(1, 1), (2, 0), (0, 2)]
    """
    n = question.n
    if question.every is None:
        kinds = min(question.kinds or n, n)
        yield from _sizes(n, parts=kinds, least=1)
        return
    m = question.goods
    for own in (*range(1, m + 1), 0):
        for others in _sizes(m - own, parts=n - 1, least=0):
            yield (own, *others)


def _sizes(whole: int, parts: int, least: int) -> Iterator[tuple[int, ...]]:
    """Each way to write `whole` as a sum of `parts` numbers from `least` up, the largest first."""
    if parts == 0:
        if whole == 0:
            yield ()
    elif parts == 1:
        yield (whole,)
    else:
        for smallest in range(least, whole // parts + 1):
            for rest in _sizes(whole - smallest, parts - 1, least=smallest):
                yield (*rest, smallest)


def check_steps(steps: Sequence[ProofStep], tick: Tick = never_stop) -> None:
    """Raise a `Flaw` unless the steps prove the first one's question.

    A step may assume the questions of the steps after it, so no argument goes in a circle.
    `tick` is called often, and may raise to end a check that takes too long.

    >>> check_steps([ProofStep(Question(2, 4, 1, 2))])
    Traceback (most recent call last):
    ordinal_mms.spec.certificates.refutation.Flaw: in step 1, the case [1, 1] is not refuted
    """
    if not steps:
        raise Flaw("it has no steps")
    for place, step in enumerate(steps, 1):
        assumed = [later.question for later in steps[place:]]
        try:
            _check_step(step, assumed, tick)
        except Flaw as flaw:
            raise Flaw(f"in step {place}, {flaw}") from None


def _check_step(step: ProofStep, assumed: Sequence[Question], tick: Tick) -> None:
    """Raise a `Flaw` unless each case has its refutation, and that ends in a contradiction."""
    _check_question(step.question)
    for case, refutation in zip_longest(cases_of(step.question), step.refutations):
        if case is None:
            raise Flaw("there are more refutations than cases")
        if refutation is None or refutation.case != case:
            raise Flaw(f"the case {list(case)} is not refuted")
        facts = _ticking(_facts(step, assumed, refutation, tick), tick)
        lemmas = _ticking(refutation.lemmas, tick)
        check_refutation(facts, refutation.statements, lemmas)


def _ticking(items: Iterable[_Item], tick: Tick) -> Iterator[_Item]:
    for item in items:
        tick()
        yield item


def _check_question(question: Question) -> None:
    """Raise a `Flaw` unless the question is one for which the facts have been justified."""
    counts = (question.n, question.ell, question.kinds, question.distinct_values)
    notions = [notion for notion in (question.every, question.also) if notion is not None]
    conditions = [
        all(count is None or count >= 1 for count in counts),
        question.d >= question.ell,
        question.ratio > 0,
        question.m is None or question.m >= 0,
        # At most one of `every` and `also` is set, and it names a notion that we know.
        len(notions) <= 1,
        all(notion in NOTIONS for notion in notions),
        # The argument for any number of goods needs ℓ = 1, and covers no option.
        question.m is not None or (question.ell == 1 and not question.options),
    ]
    if not all(conditions):
        raise Flaw("the claim is none that a certificate can prove")


def _facts(
    step: ProofStep, assumed: Sequence[Question], refutation: Refutation, tick: Tick
) -> Iterator[Fact]:
    """What a counterexample in the refutation's case would satisfy.

    The proof only chooses among true facts: it names the allocations or strategies that fail, and
    each of those is first checked to be one.
    """
    question = step.question
    if question.m is None:
        yield from _facts_for_any_goods(step, assumed)
        return
    m, n = question.m, question.n
    for place, allocation in enumerate(refutation.allocations, 1):
        if check_bundles(allocation, m, n):
            raise Flaw(f"allocation {place} does not split the {m} goods in {n} bundles")
    if question.every is not None:
        yield from Every(question, refutation.case).facts()
    elif question.also is not None:
        also = Also(question, refutation.case)
        yield from also.facts()
        yield from map(also.fails, refutation.allocations)
    else:
        fixed = FixedGoods(question, assumed, refutation.case)
        yield from fixed.facts()
        yield from map(fixed.fails, refutation.allocations)
        if refutation.listed:
            yield from fixed.packs_as_listed(fixed.partitions(tick))
        else:
            for kind in fixed.kinds:
                yield from kind.packs()


def _facts_for_any_goods(step: ProofStep, assumed: Sequence[Question]) -> Iterator[Fact]:
    """What the K + 1 best values of a counterexample would satisfy."""
    n = step.question.n
    any_goods = AnyGoods(step.question, assumed, step.K)
    yield from any_goods.facts()
    for place, strategy in enumerate(step.strategies, 1):
        if check_bundles((*strategy.given, *strategy.bags), step.K, n, complete=False):
            raise Flaw(f"strategy {place} is not {n} disjoint bundles of the {step.K} best goods")
        yield from any_goods.misfit(strategy)
