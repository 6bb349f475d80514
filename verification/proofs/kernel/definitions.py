"""The rule of definition, plain or by recursion. It names a term, and so can prove nothing new."""

import inspect
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import fields, is_dataclass
from functools import cache
from typing import Any
from typing import cast as as_type

from ordinal_mms.verification.proofs.kernel.language import If, Term, sort_of
from ordinal_mms.verification.proofs.kernel.terms import (
    INT,
    Frozen,
    Node,
    cast,
    mapped,
    node,
    substituted,
    variable,
)

_being_stated: ContextVar[str | None] = ContextVar("being_stated", default=None)


@contextmanager
def stating(name: str) -> Iterator[None]:
    """Refuse one statement inside another: variables go by name, so it would capture them."""
    if (outer := _being_stated.get()) is not None:
        raise TypeError(f"{name} is stated inside {outer}: move it out, to the top of its file")
    token = _being_stated.set(name)
    try:
        yield
    finally:
        _being_stated.reset(token)


class Parameters:
    """The variables that a function's annotations declare. A dataclass stands for its fields."""

    def __init__(self, function: Callable[..., Any]) -> None:
        declared = inspect.signature(function, eval_str=True).parameters
        self._kinds = {name: parameter.annotation for name, parameter in declared.items()}
        self.arguments = {name: _arbitrary(name, kind) for name, kind in self._kinds.items()}
        self.variables = tuple(self.terms(list(self.arguments.values()), lambda _, x: x))
        if len({x.data for x in self.variables}) < len(self.variables):
            raise TypeError(f"{function.__name__} has two variables of one name")

    def terms(self, arguments: Sequence[Any], convert: Callable[..., Node] = cast) -> list[Node]:
        """One term of the right sort for each variable."""
        if len(arguments) != len(self._kinds):
            raise TypeError(f"expected the arguments {', '.join(self._kinds)}")
        pairs = zip(self._kinds.values(), arguments, strict=True)
        return [convert(sort_of(k), x) for pair in pairs for k, x in _flattened(*pair)]

    def put(self, terms: Sequence[Node], into: Node) -> Node:
        return substituted(into, dict(zip(self.variables, terms, strict=True)))

    def require_closed(self, name: str, term: Node) -> None:
        if not term.free <= set(self.variables):
            raise TypeError(f"{name} has a variable that it does not declare")


def _arbitrary(name: str, kind: Any) -> Any:
    if isinstance(kind, type) and is_dataclass(kind):
        return kind(*(_arbitrary(part.name, part.type) for part in fields(kind)))
    return variable(name, sort_of(kind))


def _flattened(kind: Any, given: Any) -> Iterator[tuple[Any, Any]]:
    if isinstance(kind, type) and is_dataclass(kind):
        for part in fields(kind):
            yield from _flattened(part.type, getattr(given, part.name))
    else:
        yield kind, given


class Definition(Frozen):
    """A name for a term. Calling it gives a term that the solver sees through, unless `opaque`."""

    name: str
    sentence: str
    parameters: Parameters
    body: Node
    opaque: bool
    recursive: bool
    result: Any

    def __call__(self, *arguments: Any) -> Term:
        return node("defined", self.result, self.parameters.terms(arguments), self)


def definition(function: Callable[..., Term]) -> Definition:
    """A plain definition. The function runs once, and its return annotation gives the sort.

    >>> from ordinal_mms.verification.proofs.kernel.printing import text
    >>> from ordinal_mms.verification.proofs.kernel.language import Int
    >>> @definition
    ... def double(k: Int) -> Int:
    ...     return k + k
    >>> text(double(3)), text(expanded(double(3)))
    ('double(3)', '3 + 3')
    """
    return _defined(function, False, lambda _, arguments: function(*arguments))


def opaque(function: Callable[..., Term]) -> Definition:
    """A definition that a proof must `unfold` where it needs to, so that obligations stay small.

    >>> from ordinal_mms.verification.proofs.kernel.printing import text
    >>> from ordinal_mms.verification.proofs.kernel.language import Int
    >>> @opaque
    ... def double(k: Int) -> Int:
    ...     return k + k
    >>> text(expanded(double(3))), text(meaning(double(3)))
    ('double(3)', '3 + 3')
    """
    return _defined(function, True, lambda _, arguments: function(*arguments))


def recursive(function: Callable[..., tuple[Term, Callable[[Term], Term]]]) -> Definition:
    """An opaque definition of an integer, by recursion on the last parameter k.

    The function returns the value at k ≤ 0, and the value at k > 0 as a function of that at k − 1.

    >>> from ordinal_mms.verification.proofs.kernel.printing import text
    >>> from ordinal_mms.verification.proofs.kernel.language import Int
    >>> @recursive
    ... def factorial(k: Int):
    ...     return 1, lambda before: k * before
    >>> print(text(meaning(factorial(3))))
    (1 if 3 ≤ 0, else 3·factorial(3 − 1))
    """

    def body(itself: Definition, arguments: Sequence[Any]) -> Term:
        *others, k = arguments
        base, step = function(*arguments)
        return If(cast(INT, k) <= 0, base, step(itself(*others, k - 1)))

    return _defined(function, True, body, INT)


def _defined(
    function: Callable[..., Any], hidden: bool, body: Callable[..., Term], result: Any = None
) -> Definition:
    name = function.__name__
    parameters = Parameters(function)
    recurs = result is not None
    result = result or sort_of(inspect.signature(function, eval_str=True).return_annotation)
    made = Definition._make(name=name, parameters=parameters, opaque=hidden, result=result)
    with stating(name):
        term = cast(result, body(made, list(parameters.arguments.values())))
    parameters.require_closed(name, term)
    vars(made).update(body=term, recursive=recurs, sentence=inspect.getdoc(function) or "")
    return as_type(Definition, made)


def meaning(term: Node) -> Node:
    """The body of a defined term's definition, at its arguments."""
    if term.op != "defined":
        raise TypeError("expected a defined term")
    defined: Definition = term.data
    return defined.parameters.put(term.args, defined.body)


@cache
def expanded(term: Node) -> Node:
    """The term with every definition that is not opaque written out."""
    if term.op == "defined" and not term.data.opaque:
        return expanded(meaning(term))
    return mapped(lambda part, _: expanded(part), term, 0) if term.args else term
