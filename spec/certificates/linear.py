"""Statements about unknown reals: linear inequalities, joined by "all of" and "any of"."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from ordinal_mms.spec.integers import coprime_integers
from ordinal_mms.spec.types import Value

# The name under which a sum keeps its constant term.
ONE = "1"


class Inequality(NamedTuple):
    """The sum of the terms, each a name and its factor, is at least 0, or above 0 if `strict`."""

    terms: tuple[tuple[str, int], ...]
    strict: bool

    def negated(self) -> "Inequality":
        return Inequality(tuple((name, -factor) for name, factor in self.terms), not self.strict)


@dataclass(frozen=True)
class Joined:
    """All of the parts hold if `every`, and otherwise at least one does."""

    every: bool
    parts: tuple["Fact", ...]


Fact: TypeAlias = Inequality | Joined


def all_of(parts: Iterable[Fact]) -> Fact:
    """It is true if there are no parts.

    >>> all_of([])
    Joined(every=True, parts=())
    """
    return Joined(True, tuple(parts))


def any_of(parts: Iterable[Fact]) -> Fact:
    """It is false if there are no parts.

    >>> any_of([])
    Joined(every=False, parts=())
    """
    return Joined(False, tuple(parts))


class Sum:
    """A linear expression. Comparing two gives an `Inequality`, in lowest terms.

    >>> 4 * unknown("x") < 6
    Inequality(terms=(('1', 3), ('x', -2)), strict=True)
    """

    def __init__(self, factors: Mapping[str, Value]) -> None:
        self.factors = factors

    def __add__(self, other: "Sum | Value") -> "Sum":
        return total([self, other])

    def __sub__(self, other: "Sum | Value") -> "Sum":
        return total([self, -1 * other])

    def __rmul__(self, scale: Value) -> "Sum":
        return Sum({name: scale * factor for name, factor in self.factors.items()})

    def __ge__(self, other: "Sum | Value") -> Inequality:
        factors = {name: factor for name, factor in (self - other).factors.items() if factor}
        whole = coprime_integers(list(factors.values()))
        return Inequality(tuple(sorted(zip(factors, whole, strict=True))), strict=False)

    def __le__(self, other: "Sum | Value") -> Inequality:
        return total([other]) >= self

    def __lt__(self, other: "Sum | Value") -> Inequality:
        return (self >= other).negated()

    def __gt__(self, other: "Sum | Value") -> Inequality:
        return (self <= other).negated()

    def equals(self, other: "Sum | Value") -> Fact:
        return all_of([self >= other, self <= other])


def unknown(name: str) -> Sum:
    """The same name is always the same real.

    >>> (unknown("x") + unknown("x")).factors
    {'x': 2}
    """
    return Sum({name: 1})


def total(parts: Iterable[Sum | Value]) -> Sum:
    """The sum of expressions and numbers.

    >>> total([unknown("x"), 2, 3]).factors
    {'x': 1, '1': 5}
    """
    factors: dict[str, Value] = {}
    for part in parts:
        for name, factor in (part.factors if isinstance(part, Sum) else {ONE: part}).items():
            factors[name] = factors.get(name, 0) + factor
    return Sum(factors)
