"""Python's values as terms.

A term of sort Int is an `int`, one of sort Real is an `int` or a `Fraction`, and one of sort Bool
is a `bool`. A container is a few terms. Those of its entries take the position as their first
argument, so the entries of a table are one function of two integers.

A *shape* is any value, of which only the kinds of container and the sorts count.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

from ordinal_mms.verification.proofs.code.generator.source import Refused
from ordinal_mms.verification.proofs.kernel.definitions import opaque
from ordinal_mms.verification.proofs.kernel.language import (
    And,
    Bool,
    Forall,
    If,
    Implies,
    Int,
    Labels,
    Term,
    count,
    every,
    integer,
    sort_of,
)
from ordinal_mms.verification.proofs.kernel.terms import INT, Node, Sort, cast, substituted

# A term, one of the classes below, a text, or a tuple of a fixed number of values.
Value: TypeAlias = Any

# A value of the kind "sequence" may be any of these. A range is only looped over or copied: it
# takes no memory, so it can be too long for `len`, which then raises an error.
SEQUENCES = ("list", "tuple", "deque")


@dataclass(frozen=True, eq=False)
class Items:
    """A sequence, by position. If it holds ints, `times(x)` is how often it holds x.

    It is `owned` if it was read from a name whose container is changed in place.
    """

    kind: str
    size: Term
    entries: Value
    times: Term = None
    owned: bool = False

    def at(self, k: Term) -> Value:
        return mapped(lambda term: term(k), self.entries)


@dataclass(frozen=True, eq=False)
class Keyed:
    """A dict whose keys are ints. Nothing is known of their order."""

    has: Term
    entries: Value
    owned: bool = False

    def at(self, key: Term) -> Value:
        return mapped(lambda term: term(key), self.entries)


@dataclass(frozen=True, eq=False)
class Comparison:
    """A `Relation`. It is no truth value, since Python takes every one of them as true."""

    holds: Term


class TheRun:
    """The `Run` that a function is handed."""


RUN = TheRun()


def mapped(change: Callable[..., Term], value: Value, *alike: Value) -> Value:
    """The value with each term changed. `change` also gets that term of each value in `alike`."""

    def part(name: str) -> Value:
        return mapped(change, *(getattr(each, name) for each in (value, *alike)))

    match value:
        case Node():
            return change(value, *alike)
        case Items():
            return replace(value, size=part("size"), entries=part("entries"), times=part("times"))
        case Keyed():
            return replace(value, has=part("has"), entries=part("entries"))
        case Comparison():
            return Comparison(part("holds"))
        case tuple():
            return tuple(mapped(change, *parts) for parts in zip(value, *alike, strict=True))
    return value


def terms_of(value: Value, name: str = "", depth: int = 0) -> Iterator[tuple[str, Node]]:
    """Its terms in the order in which `mapped` visits them, each with a name to print it by."""
    match value:
        case Node():
            yield name, value
        case Items():
            yield f"len_{'in_' * depth}{name}", value.size
            yield from terms_of(value.entries, name, depth + 1)
            yield from terms_of(value.times, f"count_{name}")
        case Keyed():
            yield f"has_{name}", value.has
            yield from terms_of(value.entries, name, depth + 1)
        case Comparison():
            yield name, value.holds
        case tuple():
            for k, part in enumerate(value):
                yield from terms_of(part, f"{name}{k}", depth)


def like(shape: Value, name: str, unknown: Callable[[str, Sort], Term]) -> Value:
    """A value of this shape, whose terms are all unknowns."""
    unknowns = (unknown(title, term.sort) for title, term in terms_of(shape, name))
    return mapped(lambda _: next(unknowns), shape)


def fitted(value: Value, shape: Value) -> Value:
    """The same value in this shape. An int may stand for a number, and a list for a sequence."""
    match value, shape:
        case Node(), Node() if value.sort == shape.sort:
            return value
        case Node(), Node() if (value.sort.result, shape.sort.result) == ("Int", "Real"):
            return cast(shape.sort, value)
        case Items(), Items() if _is_of_kind(value, shape.kind):
            times = None if shape.times is None else value.times
            entries = fitted(value.entries, shape.entries)
            return replace(value, kind=shape.kind, entries=entries, times=times)
        case Keyed(), Keyed():
            return replace(value, entries=fitted(value.entries, shape.entries))
        case tuple(), tuple() if len(value) == len(shape):
            return tuple(map(fitted, value, shape))
        case (Comparison(), Comparison()) | (TheRun(), TheRun()):
            return value
    raise Refused(f"{described(value)} stands where {described(shape)} is needed")


def require_shape(shape: Value) -> None:
    """An argument or a result is never an iterator, which could be used up."""
    if isinstance(shape, Items) and shape.kind not in (*SEQUENCES, "sequence"):
        raise TypeError(f"a contract cannot speak of a {shape.kind}")
    if isinstance(shape, Items | Keyed):
        require_shape(shape.entries)
    elif isinstance(shape, tuple):
        for part in shape:
            require_shape(part)


def require_extents(value: Value, spoken_of: frozenset[Node]) -> None:
    """Terms have entries past the end too. So what speaks of entries must say which there are."""
    if isinstance(value, Items | Keyed):
        extent = value.size if isinstance(value, Items) else value.has
        if extent not in spoken_of and any(x in spoken_of for _, x in terms_of(value.entries)):
            raise Refused(f"its contract speaks of entries of the result, but not of {extent.data}")
        require_extents(value.entries, spoken_of)
    elif isinstance(value, tuple):
        for part in value:
            require_extents(part, spoken_of)


def _is_of_kind(items: Items, kind: str) -> bool:
    return items.kind == kind or (kind == "sequence" and items.kind in SEQUENCES)


def described(value: Value) -> str:
    """Its type, in words."""
    match value:
        case Node():
            return {"Int": "int", "Real": "int | Fraction", "Bool": "bool"}[value.sort.result]
        case Items():
            return f"{value.kind}[{described(value.entries)}]"
        case Keyed():
            return f"dict[int, {described(value.entries)}]"
        case tuple():
            return f"({', '.join(map(described, value))})"
    return {Comparison: "Relation", TheRun: "Run"}.get(type(value), type(value).__name__)


def either(condition: Term, first: Value, second: Value) -> Value:
    """The first value if the condition holds, and otherwise the second."""
    try:
        second = fitted(unshared(second), unshared(first))
    except Refused:
        first = fitted(unshared(first), unshared(second))

    def chosen(a: Node, b: Node) -> Term:
        if a.sort.arity == 0:
            return If(condition, a, b)
        return cast(a.sort, lambda *at: If(condition, a(*at), b(*at)))

    return mapped(chosen, first, second)


def tabulated(entry: Callable[[Term], Value]) -> Value:
    """The entries of a container, from the entry at each position."""

    def lifted(number: int, term: Node) -> Term:
        def at(k: Term, *others: Term) -> Term:
            return list(terms_of(entry(k)))[number][1](*others)

        return cast(Sort(term.sort.result, term.sort.arity + 1), at)

    first = entry(integer(0))
    terms = (lifted(number, term) for number, (_, term) in enumerate(terms_of(first)))
    return mapped(lambda _: next(terms), first)


def put(value: Value, unknown: Node, term: Term) -> Value:
    """The value with a term in the place of an unknown."""
    return mapped(lambda part: substituted(part, {unknown: term}), value)


def listed(
    kind: str,
    size: Term,
    entry: Callable[[Term], Value],
    times: Callable[[Term], Term] | None = None,
) -> Items:
    """A sequence. `times` may give a shorter formula for how often it holds each int."""

    def counted(x: Term) -> Term:
        return count(size, lambda k: entry(k) == x)

    how_often = counted if times is None else times
    tally = cast(sort_of(Labels), how_often) if is_int(entry(integer(0))) else None
    return Items(kind, integer(size), tabulated(entry), tally)


def is_int(value: Value) -> bool:
    return isinstance(value, Node) and value.sort == INT


@opaque
def is_tally(size: Int, entries: Labels, times: Labels) -> Bool:
    """The sequence of these entries holds each int x just times(x) times."""
    return Forall(Int, lambda x: times(x) == count(size, lambda k: entries(k) == x))


def always_true_of(value: Value) -> list[Term]:
    """What holds of every Python value of its shape."""
    match value:
        case Items(times=Node()):
            bounded = Forall(Int, lambda x: And(value.times(x) >= 0, value.times(x) <= value.size))
            return [value.size >= 0, bounded, is_tally(value.size, value.entries, value.times)]
        case Items(entries=Node()):
            return [value.size >= 0]
        case Items():
            return [value.size >= 0, every(value.size, lambda k: And(*always_true_of(value.at(k))))]
        case Keyed():
            return [Forall(Int, lambda i: Implies(value.has(i), And(*always_true_of(value.at(i)))))]
        case tuple():
            return [fact for part in value for fact in always_true_of(part)]
    return []


def marked(value: Value, depth: int) -> Value:
    """The container as owned, and at depth 2 the containers inside it too."""
    if depth == 0:
        return value
    return replace(value, owned=True, entries=marked(value.entries, depth - 1))


def unshared(value: Value) -> Value:
    """The value, if it may be kept. What is changed in place must never get a second name.

    So a change to one name changes no other, and containers can be treated as values.
    """
    if isinstance(value, Items | Keyed):
        if value.owned:
            raise Refused("a container that is changed in place would be shared: copy it")
        unshared(value.entries)
    elif isinstance(value, tuple):
        for part in value:
            unshared(part)
    return value
