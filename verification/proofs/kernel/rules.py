"""Theorems, the rules that make facts from them, and the two axioms.

A theorem's function runs once, on variables, and what it returns is kept as a closed statement.
Calling the theorem substitutes into that. So it says the same when proved and when used.

Each rule has an example. Here are the two axioms:

>>> from ordinal_mms.verification.proofs.kernel.printing import text
>>> print(text(values_add(3, lambda i: i * i).formula))
Σ[i < 3] (i·i) = (0 if 3 ≤ 0, else Σ[i < 3 − 1] (i·i) + (3 − 1)·(3 − 1))
>>> print(text(counts_add(3, lambda i: i > 0).formula))
|{i < 3 : i > 0}| = (0 if 3 ≤ 0, else |{i < 3 − 1 : i > 0}| + (1 if 3 − 1 > 0, else 0))
"""

import inspect
import itertools
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from ordinal_mms.verification.proofs.kernel.definitions import (
    Parameters,
    expanded,
    meaning,
    stating,
)
from ordinal_mms.verification.proofs.kernel.language import (
    And,
    Forall,
    If,
    Implies,
    Int,
    Reals,
    Subset,
    Term,
    between,
    count,
    every,
    integer,
    total,
    truth,
    within,
)
from ordinal_mms.verification.proofs.kernel.terms import Frozen, Node, cast, node, opened

_serial_numbers = itertools.count()


@dataclass(frozen=True)
class Statement:
    """If all of `given`, then all of `then`. The solver must derive that from the facts `because`.

    `induction` is an integer measure. With it, `because` receives `earlier`: called with other
    values for any of the variables, that gives the theorem there, if the measure is smaller and
    not negative.
    """

    given: Sequence[Term]
    then: Sequence[Term]
    because: Callable[..., Sequence["Fact"]] = lambda *_: ()
    induction: Term = None


class Fact(Frozen):
    """A formula that is true at all values of its variables, if the theorems in `sources` are.

    An induction hypothesis is true only inside the proof of `only_in`.
    """

    formula: Node
    sources: frozenset["Theorem"]
    only_in: frozenset["Theorem"]


def _fact(formula: Node, sources: Any = (), only_in: Any = ()) -> Fact:
    made: Fact = Fact._make(formula=formula, sources=frozenset(sources), only_in=frozenset(only_in))
    return made


class Theorem(Frozen):
    """A closed statement, with the facts that it is to follow from.

    It is proved once a solver has discharged the `obligation` of all in its `foundation`.
    `notes` says what it is for, and has no bearing on its truth.
    """

    name: str
    module: str
    sentence: str
    parameters: Parameters
    given: tuple[Node, ...]
    then: tuple[Node, ...]
    notes: Mapping[str, Any]
    serial: int
    measure: Node | None
    _because: Callable[..., Sequence[Fact]]

    @property
    def formula(self) -> Node:
        conclusion: Node = And(*self.then)
        return Implies(And(*self.given), conclusion) if self.given else conclusion

    def __call__(self, *arguments: Any) -> Fact:
        """The rule of instantiation: a theorem holds at any terms.

        >>> from ordinal_mms.verification.proofs.kernel.printing import text
        >>> @theorem()
        ... def halves(k: Int) -> Statement:
        ...     return Statement(given=[k >= 1], then=[k / 2 > 0])
        >>> print(text(halves(3).formula))
        3 ≥ 1 ⇒ 3/2 > 0
        """
        return _fact(self.parameters.put(self.parameters.terms(arguments), self.formula), [self])

    def _earlier(self, **changed: Any) -> Fact:
        """The rule of strong induction: a proof may use its theorem at a smaller measure.

        >>> from ordinal_mms.verification.proofs.kernel.printing import text
        >>> @theorem()
        ... def square(k: Int) -> Statement:
        ...     return Statement([], [k * k >= k], lambda earlier: [earlier(k=k - 1)], induction=k)
        >>> [hypothesis], goal = square.obligation()
        >>> print(text(hypothesis))
        0 ≤ k − 1 < k ⇒ (k − 1)·(k − 1) ≥ k − 1
        """
        terms = self.parameters.terms(list((self.parameters.arguments | changed).values()))
        measure: Term = self.measure
        smaller = between(0, self.parameters.put(terms, measure), measure)
        return _fact(Implies(smaller, self.parameters.put(terms, self.formula)), only_in=[self])

    @cached_property
    def facts(self) -> tuple[Fact, ...]:
        """What its `because` lists."""
        facts = tuple(self._because() if self.measure is None else self._because(self._earlier))
        for fact in facts:
            if not isinstance(fact, Fact) or any(t.serial >= self.serial for t in fact.sources):
                raise TypeError(f"{self.name} may rest only on axioms and earlier theorems")
            if fact.only_in - {self}:
                raise TypeError(f"{self.name} uses the induction hypothesis of another theorem")
        return facts

    @property
    def cites(self) -> frozenset["Theorem"]:
        return frozenset[Theorem]().union(*(fact.sources for fact in self.facts))

    @cached_property
    def foundation(self) -> frozenset["Theorem"]:
        """This theorem, and every theorem and axiom beneath it."""
        return frozenset([self]).union(*(cited.foundation for cited in self.cites))

    def obligation(self) -> tuple[list[Node], Node]:
        """The hypotheses, and the goal that the solver must show to follow from them."""
        hypotheses = [*self.given, *(fact.formula for fact in self.facts)]
        return list(map(expanded, hypotheses)), expanded(And(*self.then))


def theorem(*proves: str, **notes: Any) -> Callable[[Callable[..., Statement]], Theorem]:
    """State a theorem. Its docstring says it in a sentence, and `proves` lists its claims."""
    if "proves" in notes or not all(isinstance(claim, str) for claim in proves):
        raise TypeError('write @theorem() or @theorem("a claim", "another")')

    def stated(state: Callable[..., Statement]) -> Theorem:
        """The theorem that this function states, when it is called on variables."""
        parameters = Parameters(state)
        with stating(state.__name__):
            statement = state(*parameters.arguments.values())
        measure = None if statement.induction is None else integer(statement.induction)
        made: Theorem = Theorem._make(
            name=state.__name__,
            module=state.__module__,
            sentence=inspect.getdoc(state) or "",
            parameters=parameters,
            given=tuple(map(truth, statement.given)),
            then=tuple(map(truth, statement.then)),
            notes={"proves": proves, **notes},
            serial=next(_serial_numbers),
            measure=measure,
            _because=statement.because,
        )
        if not made.then:
            raise TypeError(f"{made.name} concludes nothing")
        for term in (made.formula, *([] if measure is None else [measure])):
            parameters.require_closed(made.name, term)
        return made

    return stated


def for_all(fact_at: Callable[[Term], Fact]) -> Fact:
    """The rule of generalisation: a fact about an integer that nothing else names holds for all.

    >>> from ordinal_mms.verification.proofs.kernel.printing import text
    >>> @theorem()
    ... def grows(k: Int) -> Statement:
    ...     return Statement(given=[], then=[k + 1 > k])
    >>> print(text(for_all(lambda i: grows(2 * i)).formula))
    ∀ i ∈ ℤ: 2·i + 1 > 2·i
    """
    found: list[Fact] = []

    def formula_at(i: Term) -> Term:
        found.append(fact_at(i))
        if not isinstance(found[0], Fact):
            raise TypeError("only a fact can be generalised")
        return found[0].formula

    formula = Forall(Int, formula_at)
    return _fact(formula, found[0].sources, found[0].only_in)


def instance(quantified: Term, x: Term) -> Fact:
    """The rule of quantifiers: what holds for all holds for x, and then it holds for some.

    >>> from ordinal_mms.verification.proofs.kernel.printing import text
    >>> print(text(instance(every(5, lambda i: i < 9), 2).formula))
    (∀ i < 5: i < 9) ⇒ (0 ≤ 2 < 5 ⇒ 2 < 9)
    >>> from ordinal_mms.verification.proofs.kernel.language import some
    >>> print(text(instance(some(5, lambda i: i > 1), 2).formula))
    0 ≤ 2 < 5 and 2 > 1 ⇒ (∃ i < 5: i > 1)
    """
    quantifier = _quantifier(quantified)
    at_x = _said_of(cast(quantifier.data[1], x), quantifier)
    return _fact(
        Implies(quantified, at_x) if quantifier.op == "every" else Implies(at_x, quantified)
    )


def choose(quantified: Term) -> Term:
    """A witness of a true `some`, or a counterexample to a false `every`. Otherwise, anything.

    It depends on the variables in the quantifier. So from ∀x ∃y it makes a function of x.
    """
    quantifier = _quantifier(quantified)
    return node(f"choose-{quantifier.op}", quantifier.data[1], quantifier.args, quantifier.data)


def choice(quantified: Term) -> Fact:
    """The rule of choice: a quantifier is true just if it is true of what `choose` gives.

    >>> from ordinal_mms.verification.proofs.kernel.printing import text
    >>> all_small = Forall(Int, lambda i: i < 9)
    >>> print(text(choose(all_small)))
    a chosen i ∈ ℤ that fails i < 9
    >>> print(text(choice(all_small).formula))
    (∀ i ∈ ℤ: i < 9) ⇔ (a chosen i ∈ ℤ that fails i < 9) < 9
    """
    return _fact(quantified == _said_of(choose(quantified), _quantifier(quantified)))


def _quantifier(term: Term) -> Node:
    """The quantifier that a term is, or is defined to be."""
    found: Node = truth(term)
    while found.op == "defined":
        found = meaning(found)
    if found.op not in ("every", "some"):
        raise TypeError("expected a quantifier")
    return found


def _said_of(x: Node, quantifier: Node) -> Term:
    joined = Implies if quantifier.op == "every" else And
    body = opened(quantifier.args[-1], x)
    match quantifier.args[:-1]:
        case [k]:
            return joined(within(x, k), body)
        case [m, d]:
            return joined(every(m, lambda g: within(x(g), d)), body)
    return body


def unfold(term: Term) -> Fact:
    """The rule of unfolding: a defined number or truth value equals its definition.

    >>> from ordinal_mms.verification.proofs.kernel.printing import text
    >>> from ordinal_mms.verification.proofs.kernel.definitions import opaque
    >>> @opaque
    ... def double(k: Int) -> Int:
    ...     return k + k
    >>> print(text(unfold(double(3)).formula))
    double(3) = 3 + 3
    """
    return _fact(term == meaning(term))


@theorem()
def values_add(k: Int, f: Reals) -> Statement:
    """An empty sum is 0, and a longer one is the sum before it plus its last term."""
    return Statement([], [total(k, f) == If(k <= 0, 0, total(k - 1, f) + f(k - 1))])


@theorem()
def counts_add(k: Int, chosen: Subset) -> Statement:
    """An empty count is 0, and each further member adds 1."""
    last = If(chosen(k - 1), 1, 0)
    return Statement([], [count(k, chosen) == If(k <= 0, 0, count(k - 1, chosen) + last)])


# These alone are taken without proof. There is no way to declare another.
AXIOMS = (values_add, counts_add)
