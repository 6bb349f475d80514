"""What is claimed of a function, and what its proof supplies."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pkgutil import resolve_name
from typing import Any, TypeAlias

from ordinal_mms.verification.proofs.code.generator.source import Refused
from ordinal_mms.verification.proofs.code.generator.values import (
    Value,
    like,
    require_extents,
    require_shape,
    terms_of,
)
from ordinal_mms.verification.proofs.kernel.language import And, Term, sort_of, truth
from ordinal_mms.verification.proofs.kernel.rules import Fact
from ordinal_mms.verification.proofs.kernel.terms import Node, substituted, variable


class Scope:
    """The values at one point of the text, by name, as a proof sees them."""

    def __init__(self, values: Mapping[str, Value]) -> None:
        vars(self).update(values)

    def __getattr__(self, name: str) -> Value:
        raise Refused(f"its proof speaks of `{name}`, which has no value there")


Formulas: TypeAlias = Callable[[Scope], Sequence[Term]]
Formula: TypeAlias = Callable[[Scope], Any]


@dataclass(frozen=True)
class Ghost:
    """A variable of the proof alone, of a sort such as `Labels`. The text cannot read it.

    In a loop it has a first `value`, and `then` gives the next one at the end of each round.
    """

    sort: object
    value: Formula
    then: Formula | None = None


@dataclass(frozen=True)
class Loop:
    """The invariant of a loop. A `while` loop also needs a `measure`: an int that falls, to 0.

    In a `for` loop, `done` counts the finished rounds. `before` is the scope as the round began.
    """

    invariant: Formulas
    measure: Formula | None = None
    ghosts: Mapping[str, Ghost] = field(default_factory=dict)


@dataclass(frozen=True)
class Proof:
    """What the generator is told, by place in the text. A wrong entry can only make a proof fail.

    `loops` has "loop", "loop 2" and so on. `giving` has values for the `for_all` of each callee.
    `because` has facts for a call, for "loop starts" or "loop repeats", for the "result", or for
    an "index". A callee's `for_some` come into scope under their own names, and inside a
    comprehension `round` is the position that it has reached.
    """

    loops: Mapping[str, Loop] = field(default_factory=dict)
    giving: Mapping[str, Callable[[Scope], Mapping[str, Any]]] = field(default_factory=dict)
    because: Mapping[str, Callable[[Scope], Iterable[Fact]]] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Contract:
    """If the arguments meet `requires`, the function ends, raises nothing, and meets `ensures`.

    That holds for all values of `for_all` and every choice of the chooser, with some values of
    `for_some`. The function changes none of its arguments. `takes` and `returns` are shapes.
    """

    name: str
    sentence: str
    takes: Mapping[str, Value]
    returns: Value
    ensures: Formulas
    requires: Formulas = lambda _: ()
    for_all: Mapping[str, object] = field(default_factory=dict)
    for_some: Mapping[str, Ghost] = field(default_factory=dict)
    proof: Proof = Proof()

    def __post_init__(self) -> None:
        names = ["result", *self.takes, *self.for_all, *self.for_some]
        if len(set(names)) < len(names):
            raise TypeError(f"the contract of {self.name} gives one name to two things")
        for shape in (*self.takes.values(), self.returns):
            require_shape(shape)

    @property
    def function(self) -> object:
        """Whatever has this name now, or None."""
        try:
            return resolve_name(self.name)
        except (AttributeError, ImportError):
            return None

    @cached_property
    def inputs(self) -> dict[str, Value]:
        """An unknown for each parameter, and for each of `for_all`."""
        ghosts = {name: variable(name, sort_of(sort)) for name, sort in self.for_all.items()}
        return {name: like(shape, name, variable) for name, shape in self.takes.items()} | ghosts

    @cached_property
    def outputs(self) -> dict[str, Value]:
        """An unknown for the result, and for each of `for_some`."""
        ghosts = {name: variable(name, sort_of(each.sort)) for name, each in self.for_some.items()}
        return {"result": like(self.returns, "result", variable)} | ghosts

    @cached_property
    def before(self) -> list[Node]:
        return _stated(self.requires, [*self.inputs.items()])

    @cached_property
    def after(self) -> list[Node]:
        stated = _stated(self.ensures, [*self.inputs.items(), *self.outputs.items()])
        require_extents(self.outputs["result"], And(*stated).free)
        return stated


def unknowns_of(values: Iterable[Value]) -> list[Node]:
    return [term for value in values for _, term in terms_of(value)]


def _stated(formulas: Formulas, values: Sequence[tuple[str, Value]]) -> list[Node]:
    """Like a theorem, it is stated once, so it says the same when proved and when used."""
    stated = [truth(formula) for formula in formulas(Scope(dict(values)))]
    unknowns = unknowns_of(value for _, value in values)
    if len({x.data for x in unknowns}) < len(unknowns) or not And(*stated).free <= set(unknowns):
        raise Refused("its contract must declare each of its variables once")
    return stated


def at_values(
    formulas: Iterable[Node], unknowns: Mapping[str, Value], values: Mapping[str, Value]
) -> list[Node]:
    """The formulas with these values for the unknowns of the same names and shapes."""
    terms = unknowns_of(values[name] for name in unknowns)
    pairs = dict(zip(unknowns_of(unknowns.values()), terms, strict=True))
    return [substituted(formula, pairs) for formula in formulas]
