"""Confirm that some facts contradict each other, in whole-number arithmetic.

Statements are numbered from 1. A *literal* is such a number, or its negative for the statement's
denial. A *clause* says that at least one of its literals is true. The facts become clauses, and
each lemma adds one that follows from those before it. The empty clause is the contradiction.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypeAlias

from ordinal_mms.spec.certificates.linear import ONE, Fact, Inequality

Clause: TypeAlias = tuple[int, ...]


class Flaw(Exception):
    """What keeps a certificate from being a proof. The message is a clause of a sentence."""


class Group(NamedTuple):
    """A statement that all of these literals are true if `every`, and otherwise that one is."""

    every: bool
    literals: Clause


class Lemma(NamedTuple):
    """A clause that a certificate claims to follow.

    With `weights`, one for each literal, it follows by arithmetic. Without, by propagation.
    """

    clause: Clause
    weights: tuple[int, ...] | None = None


class Numbering:
    """Gives each statement a number, and so turns facts into clauses (Tseitin's encoding).

    The given statements keep their places, and any others follow them. To list a statement only
    names it: nothing is assumed of it until a fact is added.

    >>> from ordinal_mms.spec.certificates.linear import any_of, unknown
    >>> numbering = Numbering()
    >>> numbering.add(any_of([unknown("x") >= 1, unknown("y") < 1]))
    >>> numbering.clauses, numbering.inequality(-2) == (unknown("y") < 1)
    ([(1, -2)], True)
    """

    def __init__(self, statements: Iterable[Inequality | Group] = ()) -> None:
        self.statements = list(statements)
        self.clauses: list[Clause] = []
        self._numbers = {statement: k for k, statement in enumerate(self.statements, 1)}
        self._explained: set[int] = set()

    def add(self, fact: Fact) -> None:
        """Add clauses which say that the fact is true."""
        if isinstance(fact, Inequality):
            self.clauses.append((self.literal(fact),))
        elif fact.every:
            for part in fact.parts:
                self.add(part)
        else:
            self.clauses.append(tuple(map(self.literal, fact.parts)))

    def literal(self, fact: Fact) -> int:
        """The literal that stands for a fact. It does not say that the fact is true."""
        if isinstance(fact, Inequality):
            # Only weak inequalities have numbers. A strict one is the denial of a weak one.
            return -self._number(fact.negated()) if fact.strict else self._number(fact)
        literals = tuple(sorted(set(map(self.literal, fact.parts))))
        if len(literals) == 1:
            return literals[0]
        number = self._number(Group(fact.every, literals))
        if number not in self._explained:
            # Say once what the group implies. No fact denies a group, so no converse is needed.
            self._explained.add(number)
            if fact.every:
                self.clauses += [(-number, each) for each in literals]
            else:
                self.clauses.append((-number, *literals))
        return number

    def _number(self, statement: Inequality | Group) -> int:
        if statement not in self._numbers:
            self.statements.append(statement)
            self._numbers[statement] = len(self.statements)
        return self._numbers[statement]

    def inequality(self, literal: int) -> Inequality | None:
        """The inequality that a literal asserts. None if it names a group, or no statement."""
        if not 0 < abs(literal) <= len(self.statements):
            return None
        statement = self.statements[abs(literal) - 1]
        if not isinstance(statement, Inequality):
            return None
        return statement if literal > 0 else statement.negated()


def check_arithmetic(denials: Sequence[Inequality | None], weights: Sequence[int]) -> None:
    """Raise a `Flaw` unless the weights show that the inequalities cannot all hold.

    A sum of true inequalities with positive weights is true. So they cannot all hold if every
    unknown cancels, and what is left is false: 0 > 0, or −c ≥ 0 (a Farkas certificate).

    >>> from ordinal_mms.spec.certificates.linear import unknown
    >>> check_arithmetic([unknown("x") >= 1, 2 * unknown("x") <= 1], [2, 1])
    """
    if len(weights) != len(denials):
        raise Flaw(f"it has {len(weights)} weights for {len(denials)} inequalities")
    left: Counter[str] = Counter()
    strict = False
    for denial, weight in zip(denials, weights, strict=True):
        if denial is None or weight <= 0:
            raise Flaw("it weighs what is no inequality, or a weight is not positive")
        strict = strict or denial.strict
        for name, factor in denial.terms:
            left[name] += weight * factor
    constant = left.pop(ONE, 0)
    for name, factor in left.items():
        if factor:
            raise Flaw(f"its sum should have no unknown, but has {factor} times {name}")
    sum_is_true = constant > 0 if strict else constant >= 0
    if sum_is_true:
        raise Flaw(f"its sum should be false, but is {constant} {'>' if strict else '≥'} 0")


class Propagation:
    """Unit propagation: if all the literals of a clause but one are false, that one is true.

    As in SAT solvers, each clause *watches* its first two literals, and is looked at only when one
    of them turns false. `contradictory` says that the clauses so far cannot all be true.

    >>> known = Propagation()
    >>> known.add((-1, 2))
    >>> known.add((-2, 3))
    >>> known.implies((-1, 3)), known.implies((3,))
    (True, False)
    """

    def __init__(self) -> None:
        self.contradictory = False
        self._true: set[int] = set()
        self._watching: defaultdict[int, list[list[int]]] = defaultdict(list)

    def add(self, clause: Clause) -> None:
        """Take the clause as true from now on, with all that it forces."""
        open_literals = [x for x in dict.fromkeys(clause) if -x not in self._true]
        if not open_literals:
            self.contradictory = True
        elif len(open_literals) == 1:
            if self._clashes(open_literals, made_true=[]):
                self.contradictory = True
        else:
            for x in open_literals[:2]:
                self._watching[x].append(open_literals)

    def implies(self, clause: Clause) -> bool:
        """Does denying each of its literals lead to a clash? The denial is then taken back."""
        made_true: list[int] = []
        clash = self.contradictory or self._clashes([-x for x in clause], made_true)
        self._true.difference_update(made_true)
        return clash

    def _clashes(self, queue: list[int], made_true: list[int]) -> bool:
        """Make the literals true, and all that they force. Is one of those false already?"""
        true = self._true
        watching = self._watching
        for literal in queue:  # It grows as clauses force further literals.
            if -literal in true:
                return True
            if literal in true:
                continue
            true.add(literal)
            made_true.append(literal)
            for clause in watching.pop(-literal, ()):
                # Put the watched literal that has just turned false second.
                if clause[0] == -literal:
                    clause[0], clause[1] = clause[1], clause[0]
                if clause[0] not in true:
                    # Watch another that is not false. If there is none, the first is forced.
                    for k in range(2, len(clause)):
                        if -clause[k] not in true:
                            clause[1], clause[k] = clause[k], clause[1]
                            break
                    else:
                        queue.append(clause[0])
                watching[clause[1]].append(clause)
        return False


def check_refutation(
    facts: Iterable[Fact], statements: Iterable[Inequality | Group], lemmas: Iterable[Lemma]
) -> None:
    """Raise a `Flaw` unless the lemmas show that no real numbers satisfy all the facts.

    >>> from ordinal_mms.spec.certificates.linear import unknown
    >>> facts = [unknown("x") >= 1, unknown("x") <= 0]
    >>> check_refutation(facts, facts, [Lemma((-1, -2), weights=(1, 1))])
    """
    numbering = Numbering(statements)
    known = Propagation()
    for fact in facts:
        numbering.add(fact)
    for clause in numbering.clauses:
        known.add(clause)
    for place, (clause, weights) in enumerate(lemmas, 1):
        try:
            if 0 in clause:
                raise Flaw("there is no statement 0")
            if weights is not None:
                # The clause is true if the denials of its literals cannot all hold.
                check_arithmetic([numbering.inequality(-x) for x in clause], weights)
            elif not known.implies(clause):
                raise Flaw("propagation finds no clash")
        except Flaw as flaw:
            raise Flaw(f"lemma {place} does not follow: {flaw}") from None
        known.add(clause)
    if not known.contradictory:
        raise Flaw("the lemmas end without a contradiction")
