"""Evaluate a contract on plain arguments, with no solver. So it is seen to be about something."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from ordinal_mms.verification.proofs.code.generator.contracts import Contract
from ordinal_mms.verification.proofs.code.generator.values import Items, Value
from ordinal_mms.verification.proofs.code.shapes import (
    lists,
)
from ordinal_mms.verification.proofs.kernel.evaluation import Evaluator
from ordinal_mms.verification.proofs.kernel.terms import Node


def all_hold(formulas: Sequence[Node], contract: Contract, given: Mapping[str, Any]) -> bool:
    """`given` has numbers and nested lists, by the names in the contract."""
    unknowns = contract.inputs | contract.outputs
    values = dict(pair for name in given for pair in _values_of(unknowns[name], given[name]))
    return all(map(Evaluator(values, {lists: _lists}), formulas))


def _lists(times: Callable[[int], int], m: int, members: Callable[[int], bool]) -> bool:
    """`lists` speaks of all ints. An example holds none that is far from its m goods."""
    return all(times(g) == (0 <= g < m and members(g)) for g in range(-m - 1, 2 * m + 1))


def _values_of(unknown: Value, given: Any, depth: int = 0) -> Iterator[tuple[str, Any]]:
    """The value of each variable that stands for a part of one argument."""
    if isinstance(unknown, Items):
        yield unknown.size.data, _indexed(given, depth, len)
        if unknown.times is not None:
            yield unknown.times.data, _indexed(given, depth, lambda listed: listed.count)
        yield from _values_of(unknown.entries, given, depth + 1)
    else:
        yield unknown.data, _indexed(given, unknown.sort.arity, lambda entry: entry)


def _indexed(given: Any, depth: int, read: Callable[[Any], Any]) -> Any:
    """A function of so many indices, one at a time, which reads what lies there."""
    if depth == 0:
        return read(given)
    return lambda k: _indexed(given[k], depth - 1, read)
