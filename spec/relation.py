"""A comparison that remembers its two sides, so that a failure can show them."""

import operator
from typing import Literal, NamedTuple

from ordinal_mms.spec.types import Value

_COMPARE = {
    "<": operator.lt,
    "<=": operator.le,
    "==": operator.eq,
    ">=": operator.ge,
    ">": operator.gt,
}


class Relation(NamedTuple):
    """A comparison of two values, which need not be true.

    >>> claim = Relation(2, "<", 1)
    >>> print(claim, claim.holds())
    2 < 1 False
    """

    left: Value
    sign: Literal["<", "<=", "==", ">=", ">"]
    right: Value

    def holds(self) -> bool:
        """Is the comparison true? On a solver's terms, the same call gives the formula."""
        result: bool = _COMPARE[self.sign](self.left, self.right)
        return result

    def __str__(self) -> str:
        return f"{self.left} {self.sign} {self.right}"
