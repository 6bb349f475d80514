"""Real numbers that are not known yet. Comparing one asks the path that is being run.

Whatever cannot be followed for all real values is refused: hashing, conversion, rounding, and the
product of two unknowns. Only `isinstance`, `type` and `is` can tell an unknown from a `Fraction`
unseen, so code that is not ours needs the checks of `search.conjectures` too.
"""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from numbers import Rational
from operator import add, sub
from typing import Any, NoReturn, Protocol

from ordinal_mms.spec.integers import coprime_integers
from ordinal_mms.spec.types import Value, simplest
from ordinal_mms.verification.symbolic.linear import Form, describe, evaluate


class Judge(Protocol):
    """What an unknown needs of its path."""

    running: bool

    def decide(self, form: Form, strict: bool) -> bool:
        """Whether form > 0, or form ≥ 0 if not strict."""

    def refuse(self, what: str) -> NoReturn: ...


def _refused(what: str) -> Callable[..., Any]:
    def method(self: "Unknown", *_arguments: object) -> NoReturn:
        self.refuse(what)

    return method


class Unknown:
    """What linear forms and their quotients have in common: the comparisons, and the refusals."""

    __slots__ = ("judge",)
    judge: Judge

    def refuse(self, what: str) -> NoReturn:
        self.judge.refuse(what)

    def as_quotient(self) -> tuple["Symbolic", "Symbolic"]:
        """Two linear forms, of which the second is positive on this path."""
        raise NotImplementedError

    def at(self, x: Sequence[Value]) -> Value:
        """Its value when the variables are these numbers."""
        top, bottom = self.as_quotient()
        return simplest(Fraction(evaluate(top.form, x), evaluate(bottom.form, x)))

    def _exceeds(self, other: object, strict: bool) -> bool:
        """Whether it is above the other, or if not strict, at least as large."""
        if _is_infinite(other):
            return other == -math.inf
        difference, _ = (self - other).as_quotient()
        return self.judge.decide(difference.form, strict)

    def __add__(self, other: Any) -> Any:
        """Quotients can be added only over one divisor. A constant can be put over any."""
        if _is_infinite(other):
            return other
        top, bottom = self.as_quotient()
        other_top, other_bottom = top.lifted(other).as_quotient()
        if bottom.form == other_bottom.form:
            return _quotient(top + other_top, bottom)
        if other_top.is_constant and other_bottom.is_constant:
            return _quotient(top + other_top * bottom, bottom)
        if not (top.is_constant and bottom.is_constant):
            self.refuse("adds or compares values that were not divided by the same amount")
        return _quotient(top * other_bottom + other_top, other_bottom)

    def __radd__(self, other: Any) -> Any:
        return self + other

    def __sub__(self, other: Any) -> Any:
        return self + -other

    def __rsub__(self, other: Any) -> Any:
        return -self + other

    def __neg__(self) -> Any:
        return self * -1

    def __pos__(self) -> Any:
        return self

    def __abs__(self) -> Any:
        return self if self >= 0 else -self

    def __mul__(self, other: Any) -> Any:
        top, bottom = self.as_quotient()
        other_top, other_bottom = top.lifted(other).as_quotient()
        return _product([top, other_top], [bottom, other_bottom])

    def __rmul__(self, other: Any) -> Any:
        return self * other

    def __truediv__(self, other: Any) -> Any:
        top, bottom = self.as_quotient()
        other_top, other_bottom = top.lifted(other).as_quotient()
        if other_top > 0:
            return _product([top, other_bottom], [bottom, other_top])
        if other_top < 0:
            return _product([-top, other_bottom], [bottom, -other_top])
        raise ZeroDivisionError("division by zero")

    def __rtruediv__(self, other: Any) -> Any:
        top, _ = self.as_quotient()
        return top.lifted(other) / self

    def __gt__(self, other: object) -> bool:
        return self._exceeds(other, strict=True)

    def __ge__(self, other: object) -> bool:
        return self._exceeds(other, strict=False)

    def __lt__(self, other: object) -> bool:
        return not self._exceeds(other, strict=False)

    def __le__(self, other: object) -> bool:
        return not self._exceeds(other, strict=True)

    def __eq__(self, other: object) -> bool:
        """Two forks, so that every path stays a conjunction of inequalities."""
        if other is None or isinstance(other, str | tuple | list):
            return False
        return self >= other and self <= other

    def __bool__(self) -> bool:
        return not self == 0  # noqa: SIM201

    def __copy__(self) -> Any:
        return self

    def __deepcopy__(self, _memo: object) -> Any:
        return self

    def __repr__(self) -> str:
        if self.judge.running:
            self.refuse("turns a value into text")
        top, bottom = self.as_quotient()
        if bottom.is_constant:
            return describe(top.form)
        return f"({describe(top.form)}) / ({describe(bottom.form)})"

    def __format__(self, _specification: str) -> str:
        return repr(self)

    __hash__ = _refused("hashes a value, as a set, a dict key or a cache does")
    __float__ = __complex__ = _refused("converts a value to a float")
    __int__ = __index__ = _refused("converts a value to an int")
    __round__ = __floor__ = __ceil__ = __trunc__ = _refused("rounds a value")
    __floordiv__ = __rfloordiv__ = __mod__ = __rmod__ = _refused("uses // or % on a value")
    __divmod__ = __rdivmod__ = _refused("uses divmod on a value")
    __pow__ = __rpow__ = _refused("uses a value in a power")
    __lshift__ = __rlshift__ = __rshift__ = __rrshift__ = _refused("shifts by or with a value")
    __and__ = __rand__ = __or__ = __ror__ = __xor__ = __rxor__ = _refused("reads a value's bits")
    __invert__ = bit_length = _refused("reads a value's bits")
    __reduce_ex__ = _refused("pickles a value")
    as_integer_ratio = limit_denominator = is_integer = _refused("reads a value's denominator")
    numerator = denominator = property(as_integer_ratio)


class Symbolic(Unknown):
    """A linear form in the unknowns. Sums and comparisons of two of them take a short way."""

    __slots__ = ("form",)

    def __init__(self, form: Form, judge: Judge) -> None:
        self.form = form
        self.judge = judge

    @property
    def is_constant(self) -> bool:
        return not any(self.form[1:])

    def as_quotient(self) -> tuple["Symbolic", "Symbolic"]:
        return self, Symbolic(self.form_of(1), self.judge)

    def lifted(self, other: object) -> Unknown:
        """Any exact number or unknown, as an unknown over the same variables."""
        if isinstance(other, Quotient):
            self.form_of(other.top)  # It must be of this exploration too.
            return other
        return Symbolic(self.form_of(other), self.judge)

    def form_of(self, other: object) -> Form:
        """Any exact number as a form over the same variables."""
        if type(other) is Symbolic:
            if other.judge is not self.judge:
                self.refuse("keeps a value from another exploration")
            return other.form
        constant: Value
        if type(other) is int:
            constant = other
        elif isinstance(other, Rational):
            constant = simplest(Fraction(int(other.numerator), int(other.denominator)))
        elif isinstance(other, float) and _is_as_written(other):
            constant = simplest(Fraction(other))
        elif hasattr(other, "__float__"):
            self.refuse("combines a value with a number that is not exact, such as a square root")
        else:
            self.refuse(f"combines a value with a {type(other).__name__}")
        return (constant,) + (0,) * (len(self.form) - 1)

    def scaled(self, factor: Value) -> "Symbolic":
        return Symbolic(tuple([a and simplest(a * factor) for a in self.form]), self.judge)

    def __add__(self, other: Any) -> Any:
        if type(other) is int and other == 0:  # Every `sum` begins so.
            return self
        if type(other) is Quotient or _is_infinite(other):
            return super().__add__(other)
        return Symbolic(tuple(map(add, self.form, self.form_of(other))), self.judge)

    def __sub__(self, other: Any) -> Any:
        if type(other) is Quotient or _is_infinite(other):
            return super().__sub__(other)
        return Symbolic(tuple(map(sub, self.form, self.form_of(other))), self.judge)

    def __neg__(self) -> "Symbolic":
        return Symbolic(tuple([-a for a in self.form]), self.judge)

    def __mul__(self, other: Any) -> Any:
        if isinstance(other, int | Fraction):
            return self.scaled(self.form_of(other)[0])
        return super().__mul__(other)

    def __truediv__(self, other: Any) -> Any:
        if isinstance(other, int | Fraction):
            return self.scaled(1 / Fraction(self.form_of(other)[0]))
        return super().__truediv__(other)

    def _exceeds(self, other: object, strict: bool) -> bool:
        if type(other) is Quotient or _is_infinite(other):
            return super()._exceeds(other, strict)
        return self.judge.decide(tuple(map(sub, self.form, self.form_of(other))), strict)


class Quotient(Unknown):
    """One linear form divided by another, as when an agent's values are divided by her total.

    The divisor is positive on the path, and has coprime coefficients. So a comparison with a
    constant, or with a quotient of the same divisor, is still linear.
    """

    __slots__ = ("bottom", "top")

    def __init__(self, top: Symbolic, bottom: Symbolic) -> None:
        self.top = top
        self.bottom = bottom
        self.judge = top.judge

    def as_quotient(self) -> tuple[Symbolic, Symbolic]:
        return self.top, self.bottom


def _is_infinite(number: object) -> bool:
    return isinstance(number, float) and math.isinf(number)


def _is_as_written(x: float) -> bool:
    """0.5 is, but 0.1 is not quite 1/10."""
    return math.isfinite(x) and Fraction(repr(float(x))) == x


def _multiple(form: Form, of: Form) -> Value | None:
    """The c with form = c·of, if there is one. `of` is not 0."""
    place = next(i for i, a in enumerate(of) if a)
    if all(a * of[place] == b * form[place] for a, b in zip(form, of, strict=True)):
        return simplest(Fraction(form[place], of[place]))
    return None


def _quotient(top: Symbolic, bottom: Symbolic) -> Unknown:
    """The simplest unknown for top / bottom. The divisor is positive on the path."""
    if bottom.is_constant:
        return top.scaled(1 / Fraction(bottom.form[0]))
    constant = _multiple(top.form, bottom.form)
    if constant is not None:
        return top.lifted(constant)
    divisor = coprime_integers(bottom.form)
    factor = _multiple(divisor, bottom.form) or 1
    return Quotient(top.scaled(factor), Symbolic(divisor, top.judge))


def _product(tops: list[Symbolic], bottoms: list[Symbolic]) -> Unknown:
    """The product of two forms over that of two positive ones, if enough of them cancel."""
    for i, top in enumerate(tops):
        for j, bottom in enumerate(bottoms):
            c = None if bottom.is_constant else _multiple(top.form, bottom.form)
            if c is not None:
                tops[i] = Symbolic(top.form_of(c), top.judge)
                bottoms[j] = Symbolic(top.form_of(1), top.judge)
                break
    return _quotient(_linear_product(*tops), _linear_product(*bottoms))


def _linear_product(a: Symbolic, b: Symbolic) -> Symbolic:
    if a.is_constant:
        return b.scaled(a.form[0])
    if not b.is_constant:
        a.refuse("multiplies two values")
    return a.scaled(b.form[0])
