"""Evaluate terms on exact numbers. It shares no code with the translator, and so can test it.

A function is any Python callable. One of two indices is called with one index at a time.
"""

import operator
from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from typing import Any

from ordinal_mms.verification.proofs.kernel.terms import INT, Node, Sort


class Unevaluable(Exception):
    """The term ranges over infinitely many values, or its value is left open."""


_STRICT: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "not": operator.not_,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
    "real": lambda a: a,
    "apply": lambda f, i: f(i),
    "/": lambda a, b: Fraction(a) / b if b else 0,
    "//": lambda a, b: a // b if b else 0,
    "%": lambda a, b: a % b if b else a,
}

Stack = tuple[Any, ...]


class Evaluator:
    """An evaluator of terms, at the `values` that it is given for the variables by name.

    `known` computes some definitions directly.
    """

    def __init__(
        self, values: Mapping[str, Any], known: Mapping[Any, Callable[..., Any]] | None = None
    ) -> None:
        self._values = values
        self._known = known or {}
        self._done: dict[Node, Any] = {}

    def __call__(self, term: Node, stack: Stack = ()) -> Any:
        """The value of a term. `stack` has those of the bound variables, innermost first."""
        if term.loose:
            return self._compute(term, stack)
        if term not in self._done:
            self._done[term] = self._compute(term, ())
        return self._done[term]

    def _compute(self, term: Node, stack: Stack) -> Any:
        """The value of a term, from those of its parts."""
        op = term.op
        args = term.args
        if op in _STRICT:
            return _STRICT[op](*[self(arg, stack) for arg in args])
        match op:
            case "bound":
                return stack[term.data]
            case "literal":
                return term.data
            case "variable":
                return _checked(term.data, term.sort, self._values[term.data])
            case "and" | "or":
                return (all if op == "and" else any)(self(arg, stack) for arg in args)
            case "=>":
                return not self(args[0], stack) or self(args[1], stack)
            case "if":
                return self(args[1] if self(args[0], stack) else args[2], stack)
            case "lambda":
                return lambda i: self(args[0], (i, *stack))
            case "sum" | "count":
                return sum(self(args[1], (i, *stack)) for i in range(self(args[0], stack)))
            case "every" | "some":
                return (self._deciding(term, stack) is None) == (op == "every")
            case "choose-every" | "choose-some":
                found = self._deciding(term, stack)
                return _zero(term.sort) if found is None else found
        return self._defined(term.data, [self(arg, stack) for arg in args])

    def _defined(self, definition: Any, arguments: list[Any]) -> Any:
        if definition in self._known:
            return self._known[definition](*arguments)
        names = (x.data for x in definition.parameters.variables)
        return Evaluator(dict(zip(names, arguments, strict=True)), self._known)(definition.body)

    def _deciding(self, quantifier: Node, stack: Stack) -> Any:
        """The first witness of `some`, or counterexample to `every`. None if there is none."""
        domain = [self(arg, stack) for arg in quantifier.args[:-1]]

        def decides(x: Any) -> bool:
            return bool(self(quantifier.args[-1], (x, *stack)) == quantifier.op.endswith("some"))

        if quantifier.data[1] == INT and domain:
            return next(filter(decides, range(domain[0])), None)
        if quantifier.data[1] == Sort("Bool", 1):
            return _first_function(decides, lambda _: (False, True), False)
        if len(domain) != 2:
            raise Unevaluable(f"{quantifier.data[0]} has infinitely many values")
        m, d = domain

        def labels(g: int) -> range:
            if not 0 <= g < m:
                raise Unevaluable(f"{quantifier.data[0]}({g}) may be any integer")
            return range(d)

        return None if d <= 0 < m else _first_function(decides, labels, 0)


class _Undetermined(Exception):
    """A function was asked for a value that has not been fixed yet."""


def _first_function(
    decides: Callable[[Any], bool], options: Callable[[int], Iterable[Any]], default: Any
) -> Any:
    """Try all functions, but branch only at the indices that are looked at."""
    tables: list[dict[int, Any]] = [{}]
    while tables:
        table = tables.pop()

        def function(i: int, table: dict[int, Any] = table) -> Any:
            if i not in table:
                raise _Undetermined(table, i)
            return table[i]

        try:
            if decides(function):
                return lambda i, table=table: table.get(i, default)
        except _Undetermined as asked:
            whose, i = asked.args
            if whose is not table:
                raise
            tables += [table | {i: option} for option in options(i)]
    return None


def _zero(sort: Sort) -> Any:
    if sort.arity:
        return lambda _: _zero(Sort(sort.result, sort.arity - 1))
    return False if sort.result == "Bool" else 0


def _checked(name: str, sort: Sort, value: Any) -> Any:
    if sort.arity:
        return lambda i: _checked(name, Sort(sort.result, sort.arity - 1), value(i))
    if type(value) not in {"Bool": (bool,), "Int": (int,), "Real": (int, Fraction)}[sort.result]:
        raise TypeError(f"{name} must be of sort {sort.result}, and {value!r} is not")
    return value
