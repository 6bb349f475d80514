"""What is known on one path through a function, and what must be shown on it."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from inspect import Parameter, Signature
from typing import Annotated, Any

from ordinal_mms.verification.proofs.code.generator.contracts import Contract, Scope
from ordinal_mms.verification.proofs.code.generator.source import Refused, Source
from ordinal_mms.verification.proofs.code.generator.values import (
    Items,
    Value,
    always_true_of,
    is_int,
    like,
    put,
)
from ordinal_mms.verification.proofs.kernel.language import (
    And,
    Forall,
    Implies,
    Int,
    Term,
    sort_of,
    truth,
)
from ordinal_mms.verification.proofs.kernel.rules import Fact, Statement, Theorem, theorem
from ordinal_mms.verification.proofs.kernel.terms import INT, Node, Sort, cast, variable


@dataclass
class FunctionReading:
    """One function as it is read. It meets its contract if its obligations and callees do."""

    contract: Contract
    source: Source
    contracts: Sequence[Contract]
    obligations: list[Theorem] = field(default_factory=list)
    callees: list[Contract] = field(default_factory=list)
    unknowns: dict[str, Node] = field(default_factory=dict)
    fractions: dict[tuple[Node, ...], tuple[Node, Node]] = field(default_factory=dict)
    line: int = 0

    def unknown(self, name: str, sort: Sort) -> Node:
        """A variable that nothing has spoken of yet."""
        number = len(self.unknowns)
        while f"{name}_{number}" in self.unknowns:
            number += 1
        return self.unknowns.setdefault(f"{name}_{number}", variable(f"{name}_{number}", sort))


@dataclass
class ProgramPath:
    """The values of the local names and of the proof's ghosts, and the facts that hold of them.

    Inside comprehensions, `rounds` has a variable for each, which tells its rounds apart.
    """

    reading: FunctionReading
    names: dict[str, Value]
    ghosts: dict[str, Value]
    facts: list[Node]
    rounds: tuple[Node, ...] = ()

    @property
    def scope(self) -> Scope:
        return Scope(self.ghosts | self.names)

    def assume(self, *facts: Term) -> None:
        self.facts.extend(map(truth, facts))

    def fork(self, *facts: Term) -> "ProgramPath":
        """A copy, on which these facts hold too."""
        known = [*self.facts, *facts]
        return replace(self, names=dict(self.names), ghosts=dict(self.ghosts), facts=known)

    def fresh(self, name: str, sort: Sort) -> Term:
        """An unknown, which may be another in each round of a comprehension."""
        function = Sort(sort.result, sort.arity + len(self.rounds))
        return self.reading.unknown(name, function)(*self.rounds)

    def any_like(self, shape: Value, name: str) -> Value:
        """Any value of this shape."""
        value = like(shape, name, self.fresh)
        self.assume(*always_true_of(value))
        return value

    def entry(self, items: Items, k: Term) -> Value:
        """The entry at a position that is in range."""
        entry = items.at(k)
        if is_int(entry):
            self.assume(items.times(entry) >= 1)
        return entry

    def only_if(self, condition: Term, evaluate: Callable[["ProgramPath"], Value]) -> Value:
        """The value of an expression that Python evaluates only under a condition."""
        inner = self.fork(condition)
        value = evaluate(inner)
        self.assume(*(Implies(condition, fact) for fact in inner.facts[len(self.facts) + 1 :]))
        return value

    def for_each(
        self, is_met: Callable[[Term], Term], evaluate: Callable[["ProgramPath", Term], Value]
    ) -> Callable[[Term], Value]:
        """The value of an expression that is evaluated once for each int that meets a condition."""
        k = self.reading.unknown("k", INT)
        inner = replace(self.fork(is_met(k)), rounds=(*self.rounds, k))
        inner.ghosts["round"] = k
        value = evaluate(inner, k)

        def in_every_round(fact: Node) -> Term:
            return Forall(Int, lambda i: Implies(is_met(i), put(fact, k, i)))

        self.assume(*map(in_every_round, inner.facts[len(self.facts) + 1 :]))
        return lambda i: put(value, k, i)

    def supplied(self, sort: object, given: Any) -> Node:
        """A term from the proof. It may not speak of unknowns that are yet to be made."""
        term = cast(sort_of(sort), given)
        if not term.free <= set(self.reading.unknowns.values()):
            raise Refused("its proof speaks of a variable that the text does not have")
        return term

    def demand(self, goal: Term, place: str, sentence: str) -> None:
        """One obligation: the goal follows from what is known here."""
        reading = self.reading
        scope = self.scope
        hints = reading.contract.proof.because.get(place, lambda _: ())
        name = f"{reading.source.tree.name}_{len(reading.obligations) + 1}"
        sentence = f"line {reading.line}: {sentence}"
        reading.obligations.append(_theorem(name, sentence, self.facts, goal, lambda: hints(scope)))

    def demand_in_turn(self, goals: Sequence[Node], place: str, sentence: str) -> None:
        """One obligation for each goal, which may be shown from those before it."""
        for k, goal in enumerate(goals):
            self.fork(*goals[:k]).demand(goal, place, f"{sentence} (part {k + 1})")


def _theorem(
    name: str, sentence: str, facts: Sequence[Node], goal: Term, hints: Callable[[], Iterable[Fact]]
) -> Theorem:
    """A theorem of the kernel, about all values of the unknowns."""
    statement = Statement(list(dict.fromkeys(facts)), [goal], lambda: list(hints()))

    def state(*_: Term) -> Statement:
        return statement

    parameters = [
        Parameter(x.data, Parameter.POSITIONAL_ONLY, annotation=Annotated[Term, x.sort])
        for x in sorted(And(*facts, goal).free, key=lambda x: x.data)
    ]
    vars(state)["__signature__"] = Signature(parameters)
    state.__name__ = name
    state.__doc__ = sentence
    return theorem()(state)
