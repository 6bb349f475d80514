"""Evaluate statements on plain data: numbers, lists for functions, and sets for predicates."""

from collections.abc import Callable, Mapping, Sequence, Set
from typing import Any

from ordinal_mms.spec.definitions import maximin_share
from ordinal_mms.verification.proofs.kernel.definitions import Definition
from ordinal_mms.verification.proofs.kernel.evaluation import Evaluator
from ordinal_mms.verification.proofs.kernel.rules import Theorem

Values = Mapping[str, Any]


def _share(m: int, v: Callable[[int], Any], ell: int, d: int) -> Any:
    return maximin_share([v(g) for g in range(m)], ell, d)


# The share is chosen among the reals, so it cannot be found by trying. The audit checks that the
# value which `spec` gives meets the formal definition.
KNOWN = {"share": _share}


def evaluator(values: Values) -> Evaluator:
    """
    >>> from ordinal_mms.verification.proofs.library.definitions import worth
    >>> evaluator({"m": 3, "v": [5, 2, 1], "S": {0, 2}})(worth.body)
    6
    """
    return Evaluator({name: _callable(value) for name, value in values.items()}, KNOWN)


def _callable(value: Any) -> Any:
    """A list is 0 outside its range."""
    if isinstance(value, Set):
        return value.__contains__
    if not isinstance(value, Sequence):
        return value
    entries = list(map(_callable, value))
    outside = (lambda _: 0) if entries and callable(entries[0]) else 0
    return lambda i: entries[i] if 0 <= i < len(entries) else outside


def value_of(defined: Definition, values: Values) -> Any:
    """A definition, at the values of its parameters."""
    return evaluator(values)(defined.body)


def false_hypothesis(theorem: Theorem, values: Values) -> int | None:
    """The position of the first hypothesis that these values do not meet."""
    value = evaluator(values)
    return next((i for i, term in enumerate(theorem.given) if not value(term)), None)
