"""Statements about unknown reals: linear inequalities, joined by "all of" and "any of"."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from ordinal_mms.spec.integers import coprime_integers
from ordinal_mms.spec.types import Value

# The name under which a sum keeps its constant term.
ONE = "1"


class Inequality(NamedTuple):
    """A linear inequality with whole factors: a sum is at least 0, or above 0 if `strict`.

    Each term of the sum is the name of an unknown, or `ONE`, with its factor.
    """

    terms: tuple[tuple[str, int], ...]
    strict: bool

    def negated(self) -> "Inequality":
        """The inequality that holds exactly when this one fails: s ≥ 0 fails when −s > 0.

        >>> (unknown("x") >= 0).negated()
        Inequality(terms=(('x', -1),), strict=True)
        """
        return Inequality(tuple((name, -factor) for name, factor in self.terms), not self.strict)


@dataclass(frozen=True)
class Joined:
    """The conjunction of the parts if `every`, and otherwise their disjunction."""

    every: bool
    parts: tuple["Fact", ...]


Fact: TypeAlias = Inequality | Joined


def all_of(parts: Iterable[Fact]) -> Fact:
    """The fact that every part holds. With no parts, it is true.

    >>> all_of([])
    Joined(every=True, parts=())
    """
    return Joined(True, tuple(parts))


def any_of(parts: Iterable[Fact]) -> Fact:
    """The fact that some part holds. With no parts, it is false.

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
        # Terms are sorted and in lowest terms, so that equal inequalities are equal tuples.
        difference = self - other
        factors = {name: factor for name, factor in difference.factors.items() if factor}
        whole = coprime_integers(list(factors.values()))
        return Inequality(tuple(sorted(zip(factors, whole, strict=True))), strict=False)

    def __le__(self, other: "Sum | Value") -> Inequality:
        return total([other]) >= self

    def __lt__(self, other: "Sum | Value") -> Inequality:
        return (self >= other).negated()

    def __gt__(self, other: "Sum | Value") -> Inequality:
        return (self <= other).negated()

    def equals(self, other: "Sum | Value") -> Fact:
        """The fact that both sides are equal, as two inequalities."""
        return all_of([self >= other, self <= other])


def unknown(name: str) -> Sum:
    """An unknown real number. The same name is always the same number.

    >>> (unknown("x") + unknown("x")).factors
    {'x': 2}
    """
    return Sum({name: 1})


def constant(number: Value) -> Sum:
    """A number as an expression.

    >>> constant(2).factors
    {'1': 2}
    """
    return Sum({ONE: number})


def total(parts: Iterable[Sum | Value]) -> Sum:
    """The sum of expressions and numbers.

    >>> total([unknown("x"), 2, 3]).factors
    {'x': 1, '1': 5}
    """
    factors: dict[str, Value] = {}
    for part in parts:
        expression = part if isinstance(part, Sum) else constant(part)
        for name, factor in expression.factors.items():
            factors[name] = factors.get(name, 0) + factor
    return Sum(factors)


def descending(values: Iterable[Sum]) -> Iterator[Inequality]:
    """The facts that each value is at least the next.

    >>> list(descending([unknown("x"), unknown("y")])) == [unknown("x") >= unknown("y")]
    True
    """
    for earlier, later in pairwise(values):
        yield earlier >= later
