"""Evaluate statements on plain data: numbers, lists for functions, and sets for predicates."""

from collections.abc import Callable, Mapping, Sequence, Set
from itertools import combinations_with_replacement
from typing import Any

from ordinal_mms.spec.definitions import maximin_share
from ordinal_mms.verification.proofs.definitions import share
from ordinal_mms.verification.proofs.kernel.definitions import Definition
from ordinal_mms.verification.proofs.kernel.evaluation import Evaluator, Unevaluable
from ordinal_mms.verification.proofs.paper.bbfs import is_bbfs, serves_clones

Values = Mapping[str, Any]


def _share(m: int, v: Callable[[int], Any], ell: int, d: int) -> Any:
    if not 1 <= ell <= d:
        raise Unevaluable(f"there is no {ell}-out-of-{d} share")
    return maximin_share([v(g) for g in range(m)], ell, d)


def _is_bbfs(m: int, v: Callable[[int], Any], n: int, t: Any) -> bool:
    """Whether t is the BBFS. By `best_bag_is_best`, only the next bag value need be tried."""
    if n < 1:
        raise Unevaluable("there is no BBFS without an agent")
    spans = combinations_with_replacement(range(m + 1), 2)
    bags = ({k, *range(start, end)} for start, end in spans for k in range(m))
    values = (sum(map(v, goods)) for goods in bags)
    above = min((x for x in values if x > t), default=t + 1)
    served = [value_of(serves_clones, {"m": m, "v": v, "n": n, "t": x}) for x in (t, above)]
    return served == [True, False]


# These two range over all real numbers, which cannot be tried. For the share, the audit checks
# that the value which `spec` gives meets the formal definition.
KNOWN: dict[Definition, Callable[..., Any]] = {share: _share, is_bbfs: _is_bbfs}


def evaluator(values: Values) -> Evaluator:
    """An evaluator of terms at these values of their variables.

    >>> from ordinal_mms.verification.proofs.definitions import worth
    >>> evaluator({"m": 3, "v": [5, 2, 1], "S": {0, 2}})(worth.body)
    Fraction(6, 1)
    """
    return Evaluator({name: _callable(value) for name, value in values.items()}, KNOWN)


def _callable(value: Any) -> Any:
    """A list or set as a function. Outside its range a list is 0, or empty if it lists sets."""
    if isinstance(value, Set):
        return value.__contains__
    if not isinstance(value, Sequence):
        return value
    entries = list(map(_callable, value))
    outside = 0
    if entries and callable(entries[0]):
        outside = _callable(set() if isinstance(value[0], Set) else [])
    return lambda i: entries[i] if 0 <= i < len(entries) else outside


def value_of(defined: Definition, values: Values) -> Any:
    """A definition, at the values of its parameters."""
    return evaluator(values)(defined.body)
