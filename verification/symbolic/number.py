"""A real number that is not known yet. Comparing it asks the path that is being run.

Whatever cannot be followed for all real values is refused: hashing, conversion, rounding, and the
product of two unknowns. Only `isinstance`, `type` and `is` can tell it from a `Fraction` unseen, so
code that is not ours needs the checks of `search.conjectures.purity` too.
"""

import math
from collections.abc import Callable
from fractions import Fraction
from numbers import Integral
from operator import add, sub
from typing import Any, NoReturn, Protocol

from ordinal_mms.spec.types import Value, simplest
from ordinal_mms.verification.symbolic.linear import Form, describe


class Judge(Protocol):
    running: bool

    def decide(self, form: Form, strict: bool) -> bool:
        """Whether form > 0, or form ≥ 0 if not strict."""

    def refuse(self, what: str) -> NoReturn: ...


def _refused(what: str) -> Callable[..., Any]:
    def method(self: "Symbolic", *_arguments: object) -> NoReturn:
        self.judge.refuse(what)

    return method


class Symbolic:
    __slots__ = ("form", "judge")

    def __init__(self, form: Form, judge: Judge) -> None:
        self.form = form
        self.judge = judge

    def __add__(self, other: object) -> "Symbolic":
        if type(other) is int and other == 0:
            return self
        return Symbolic(tuple(map(add, self.form, self.form_of(other))), self.judge)

    __radd__ = __add__

    def __sub__(self, other: object) -> "Symbolic":
        return Symbolic(tuple(map(sub, self.form, self.form_of(other))), self.judge)

    def __rsub__(self, other: object) -> "Symbolic":
        return -self + other

    def __neg__(self) -> "Symbolic":
        return Symbolic(tuple([-a for a in self.form]), self.judge)

    def __pos__(self) -> "Symbolic":
        return self

    def __abs__(self) -> "Symbolic":
        return self if self >= 0 else -self

    def __mul__(self, other: object) -> "Symbolic":
        form = self.form
        factor = self.form_of(other)
        if any(factor[1:]):
            form, factor = factor, form
        if any(factor[1:]):
            self.judge.refuse("multiplies two values")
        return Symbolic(tuple([a and a * factor[0] for a in form]), self.judge)

    __rmul__ = __mul__

    def __truediv__(self, other: object) -> "Symbolic":
        return self * (1 / Fraction(self._divisor(self.form_of(other))))

    def __rtruediv__(self, other: object) -> "Symbolic":
        return Symbolic(self.form_of(other), self.judge) / self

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

    def __copy__(self) -> "Symbolic":
        return self

    def __deepcopy__(self, _memo: object) -> "Symbolic":
        return self

    def __repr__(self) -> str:
        if self.judge.running:
            self.judge.refuse("turns a value into text")
        return describe(self.form)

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

    def form_of(self, other: object) -> Form:
        """Any exact number as a form over the same variables."""
        if type(other) is Symbolic:
            if other.judge is not self.judge:
                self.judge.refuse("keeps a value from another exploration")
            return other.form
        if isinstance(other, int | Fraction):
            constant = simplest(other)
        elif isinstance(other, Integral):
            constant = int(other)
        else:
            self.judge.refuse(f"combines a value with a {type(other).__name__}")
        return (constant,) + (0,) * (len(self.form) - 1)

    def _divisor(self, form: Form) -> Value:
        if any(form[1:]):
            self.judge.refuse("divides by a value")
        return form[0]

    def _exceeds(self, other: object, strict: bool) -> bool:
        # Python compares a float with a fraction exactly, though it adds the two inexactly.
        if type(other) is not Symbolic and isinstance(other, float) and not math.isnan(other):
            if math.isinf(other):
                return other < 0
            other = Fraction(other)
        return self.judge.decide(tuple(map(sub, self.form, self.form_of(other))), strict)
