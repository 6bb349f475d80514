"""The maximin share inside a user's function, of numbers and of unknowns.

Forking on every partition would make too many paths. So the share of unknowns is one more unknown,
and z3 ties it to the definition only on the paths that seem to fail.
"""

import numbers
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

from ordinal_mms.spec.definitions import maximin_share
from ordinal_mms.spec.relation import Relation
from ordinal_mms.spec.types import Value
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.shares.bounds import ShareBounds
from ordinal_mms.verification.shares.solve import solve_share
from ordinal_mms.verification.symbolic.exact import Exact, plain
from ordinal_mms.verification.symbolic.linear import Form, evaluate
from ordinal_mms.verification.symbolic.number import Symbolic
from ordinal_mms.verification.symbolic.path import Path


def share(values: Iterable[Any], ell: int, out_of: int) -> Any:
    """The `ell`-out-of-`out_of` maximin share of one agent's values, as an exact number.

    It also works inside a function that `search` runs on unknown values.

    >>> share([3, 3, 2, 2, 2], 1, 2)
    6
    """
    given = list(values)
    v: list[Any] = [x if type(x) is Symbolic else plain(x) for x in given]
    if not all(isinstance(k, numbers.Integral) for k in (ell, out_of)) or not 1 <= ell <= out_of:
        raise ValueError(f"share needs whole numbers with 1 ≤ ell ≤ out_of, not {ell}, {out_of}")
    if any(x < 0 for x in v):
        raise ValueError("share needs values that are not negative")
    if Symbolic not in map(type, v):
        found = _solved(tuple(sorted(v)), int(ell), int(out_of)).lower
        # In a recheck, the share too must stay exact under `/`.
        return next((Exact(found, x.floats) for x in given if isinstance(x, Exact)), found)
    if (asked := _ASKED.get(None)) and (unknown := asked.unknown(v, ell, out_of)) is not None:
        return unknown
    return maximin_share(v, ell, out_of)


@lru_cache(maxsize=256)
def _solved(v: tuple[Value, ...], ell: int, d: int) -> ShareBounds:
    return solve_share(v, ell, d, Deadline())


@dataclass(frozen=True)
class Definition:
    """An unknown that stands for the ℓ-out-of-d share of these values."""

    values: tuple[Form, ...]
    ell: int
    d: int

    def solved_at(self, x: Sequence[Value]) -> ShareBounds:
        return _solved(tuple(evaluate(form, x) for form in self.values), self.ell, self.d)


@dataclass
class Asked:
    """The shares that one run has asked for. The i-th of them is the i-th `spare` unknown."""

    path: Path
    spare: Sequence[Any]
    definitions: list[Definition] = field(default_factory=list)

    def unknown(self, v: Sequence[Any], ell: int, d: int) -> Any:
        """None if the spare unknowns are used up."""
        if not self.spare:
            return None
        forms = tuple(sorted(map(self.spare[0].form_of, v), reverse=True))
        if (definition := Definition(forms, ell, d)) in self.definitions:
            return self.spare[self.definitions.index(definition)]
        if len(self.definitions) == len(self.spare):
            return None
        unknown = self.spare[len(self.definitions)]
        self.definitions.append(definition)
        self.path.assume(Relation(unknown, ">=", 0))
        self.path.assume(Relation(d * unknown, "<=", ell * sum(v)))
        return unknown


_ASKED: ContextVar[Asked] = ContextVar("asked")


@contextmanager
def asking(path: Path, spare: Sequence[Any]) -> Iterator[list[Definition]]:
    token = _ASKED.set(asked := Asked(path, spare))
    try:
        yield asked.definitions
    finally:
        _ASKED.reset(token)
