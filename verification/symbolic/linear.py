"""Linear forms over real variables x₁ … x_k, and the inequalities that a path is made of."""

from collections.abc import Sequence
from fractions import Fraction
from operator import mul, neg
from typing import Any, NamedTuple, TypeAlias

from ordinal_mms.spec.integers import coprime_integers, over_common_denominator
from ordinal_mms.spec.types import Value

# (a₀, a₁, …, a_k) stands for a₀ + a₁x₁ + … + a_k x_k.
Form: TypeAlias = tuple[Value, ...]

# (q, p₁, …, p_k) with q > 0 stands for x_i = p_i / q, so that a sign needs no fractions.
Point: TypeAlias = tuple[int, ...]


class HalfSpace(NamedTuple):
    """An inequality: form > 0 if strict, or else form ≥ 0. Its coefficients are coprime."""

    form: tuple[int, ...]
    strict: bool

    @classmethod
    def of(cls, form: Form, strict: bool) -> "HalfSpace":
        return cls(coprime_integers(form), strict)

    def negation(self) -> "HalfSpace":
        return HalfSpace(tuple(map(neg, self.form)), not self.strict)

    def holds_at(self, point: Point) -> bool:
        total: int = sum(map(mul, self.form, point))
        return total > 0 if self.strict else total >= 0

    def on(self, variables: Sequence[Any]) -> Any:
        """The truth value on numbers. On a solver's variables the same call gives the formula."""
        total = evaluate(self.form, variables)
        return total > 0 if self.strict else total >= 0

    def __str__(self) -> str:
        return f"{describe(self.form)} {'>' if self.strict else '>='} 0"


def unit_form(position: int, variables: int) -> Form:
    """The variable at this position, counted from 0.

    >>> describe(unit_form(1, 3))
    'x2'
    """
    return (0,) * (position + 1) + (1,) + (0,) * (variables - position - 1)


def whole(numbers: Sequence[Value]) -> tuple[int, ...]:
    """The same numbers times their least common denominator."""
    return tuple(over_common_denominator(numbers)[0])


def coordinates(point: Point) -> tuple[Fraction, ...]:
    return tuple(Fraction(p, point[0]) for p in point[1:])


def evaluate(form: Form, variables: Sequence[Any]) -> Any:
    terms = (x if a == 1 else a * x for a, x in zip(form[1:], variables, strict=True) if a)
    return sum(terms, form[0])


def describe(form: Form) -> str:
    terms = [f"x{i}" if a == 1 else f"{a}*x{i}" for i, a in enumerate(form) if i and a]
    if form[0] or not terms:
        terms.append(str(form[0]))
    return " + ".join(terms).replace("-1*", "-").replace("+ -", "- ")
