"""A proof, and its check. The facts are built here from the claim, never read from the proof."""

from collections.abc import Callable, Iterable, Iterator, Sequence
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
from ordinal_mms.spec.types import Allocation

_Item = TypeVar("_Item")


@dataclass(frozen=True)
class Refutation:
    """Lemmas which show that one `case` has no counterexample.

    They may use that each of the `allocations` fails. `listed` chooses fact P2 over fact P1.
    """

    case: tuple[int, ...]
    listed: bool
    allocations: tuple[Allocation, ...]
    statements: tuple[Inequality | Group, ...]
    lemmas: tuple[Lemma, ...]


@dataclass(frozen=True)
class ProofStep:
    """A refutation for each of the question's cases. Strategies name only the K best goods."""

    question: Question
    refutations: tuple[Refutation, ...] = ()
    K: int = 0
    strategies: tuple[Strategy, ...] = ()

    @property
    def lemma_count(self) -> int:
        return sum(len(refutation.lemmas) for refutation in self.refutations)


def cases_of(question: Question) -> Iterator[tuple[int, ...]]:
    """How many agents are of each kind or, for `every`, how many goods are in each bundle.

    >>> list(cases_of(Question(4, 9, 1, 4, kinds=2)))
    [(3, 1), (2, 2)]
    """
    n = question.n
    if question.every is not None:
        for own in (*range(1, question.goods + 1), 0):
            yield from ((own, *others) for others in _sizes(question.goods - own, n - 1, 0))
    else:
        yield from _sizes(n, min(question.kinds or n, n), 1)


def _sizes(whole: int, parts: int, least: int) -> Iterator[tuple[int, ...]]:
    """Each way to write `whole` as a sum of `parts` numbers from `least` up, the largest first."""
    if parts <= 1:
        yield from [(whole,) * parts] if parts or not whole else []
        return
    for smallest in range(least, whole // parts + 1):
        yield from ((*rest, smallest) for rest in _sizes(whole - smallest, parts - 1, smallest))


def check_steps(steps: Sequence[ProofStep], tick: Callable[[], object] = int) -> None:
    """Raise a `Flaw` unless the steps prove the first one's question. Each may assume later ones.

    `tick` is called often, and may raise to end a check that takes too long.

    >>> check_steps([ProofStep(Question(2, 4, 1, 2))])
    Traceback (most recent call last):
    ordinal_mms.spec.certificates.refutation.Flaw: in step 1, the case [1, 1] is not refuted
    """
    if not steps:
        raise Flaw("it has no steps")
    for place, step in enumerate(steps, 1):
        try:
            _check_step(step, [later.question for later in steps[place:]], tick)
        except Flaw as flaw:
            raise Flaw(f"in step {place}, {flaw}") from None


def _check_step(step: ProofStep, assumed: Sequence[Question], tick: Callable[[], object]) -> None:
    def ticking(items: Iterable[_Item]) -> Iterator[_Item]:
        for item in items:
            tick()
            yield item

    _check_question(step.question)
    for case, refutation in zip_longest(cases_of(step.question), step.refutations):
        if case is None:
            raise Flaw("there are more refutations than cases")
        if refutation is None or refutation.case != case:
            raise Flaw(f"the case {list(case)} is not refuted")
        facts = _facts(step, assumed, refutation, tick)
        check_refutation(ticking(facts), refutation.statements, ticking(refutation.lemmas))


def _check_question(question: Question) -> None:
    counts = (question.n, question.ell, question.kinds, question.distinct_values)
    notions = [notion for notion in (question.every, question.also) if notion is not None]
    if (
        any(count is not None and count < 1 for count in counts)
        or question.d < question.ell
        or question.ratio <= 0
        or (question.m or 0) < 0
        or (notions and (len(notions) > 1 or notions[0] not in NOTIONS))
        or (question.m is None and (question.ell > 1 or question.options))
    ):
        raise Flaw("the claim is none that a certificate can prove")


def _facts(
    step: ProofStep, assumed: Sequence[Question], refutation: Refutation, tick: Callable[[], object]
) -> Iterator[Fact]:
    question = step.question
    n = step.question.n
    if question.m is None:
        yield from (any_goods := AnyGoods(question, assumed, step.K)).facts()
        for place, strategy in enumerate(step.strategies, 1):
            if check_bundles((*strategy.given, *strategy.bags), step.K, n, complete=False):
                raise Flaw(
                    f"strategy {place} is not {n} disjoint bundles of the {step.K} best goods"
                )
            yield from any_goods.misfit(strategy)
        return
    for place, allocation in enumerate(refutation.allocations, 1):
        if check_bundles(allocation, question.m, n):
            raise Flaw(f"allocation {place} does not split the {question.m} goods in {n} bundles")
    if question.every is not None:
        yield from Every(question, refutation.case).facts()
    elif question.also is not None:
        yield from (also := Also(question, refutation.case)).facts()
        yield from map(also.fails, refutation.allocations)
    else:
        yield from (fixed := FixedGoods(question, assumed, refutation.case)).facts()
        yield from map(fixed.fails, refutation.allocations)
        if refutation.listed:
            yield from fixed.packs_as_listed(fixed.partitions(tick))
        else:
            yield from (fact for kind in fixed.kinds for fact in kind.packs())
