"""One thing that the paper states, beside what we compute for it."""

from dataclasses import dataclass

from ordinal_mms.spec.relation import Relation
from ordinal_mms.spec.types import Valuation, Value
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.shares.solve import solve_share


@dataclass(frozen=True)
class Finding:
    """One comparison. In `shown`, the left side was computed and the right side is stated."""

    about: str
    shown: str
    holds: bool

    def __str__(self) -> str:
        return f"{self.about}: {self.shown}{'' if self.holds else ' is false'}"


def compared(about: str, relation: Relation) -> Finding:
    return Finding(about, str(relation), relation.holds())


def equal(about: str, found: object, stated: object) -> Finding:
    return Finding(about, f"{found} == {stated}", found == stated)


def exact_share(v: Valuation, ell: int, d: int) -> Value:
    """The ℓ-out-of-d share. The examples are small or regular enough to need no time limit."""
    bounds = solve_share(v, ell, d, Deadline())
    if not bounds.exact:
        raise RuntimeError(f"the {ell}-out-of-{d} share of {v} was only bounded")
    return bounds.lower


def listed(v: Valuation) -> str:
    return " ".join(map(str, v))
