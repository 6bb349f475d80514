"""Terms as a typed tree, and substitution in it.

A variable that a binder binds has no name, only the number of binders between it and its own (its
de Bruijn index). So substitution cannot capture. Equal trees are one object.
"""

from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from functools import cache, partial
from typing import Any, NamedTuple, NoReturn


class Sort(NamedTuple):
    """Int, Real or Bool, or a function to one of these from `arity` integers."""

    result: str
    arity: int = 0


INT = Sort("Int")
REAL = Sort("Real")
BOOL = Sort("Bool")

# These bind a variable in their last argument. The arguments before it give its domain.
BINDERS = frozenset({"lambda", "sum", "count", "every", "some", "choose-every", "choose-some"})


class Frozen:
    """An object that the kernel alone makes, and that is never changed."""

    def __init__(self, *_: object, **__: object) -> None:
        raise TypeError(f"only the kernel makes a {type(self).__name__}")

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError(f"a {type(self).__name__} cannot be changed")

    @classmethod
    def _make(cls, **parts: object) -> Any:
        made = object.__new__(cls)
        vars(made).update(parts)
        return made


def _operator(op: str, reflected: bool = False) -> Callable[..., Any]:
    return lambda a, b: _binary(op, b, a) if reflected else _binary(op, a, b)


class Node(Frozen):
    """A term: an operator, applied to the terms `args`.

    `data` is a number, a name, an index, a definition, or a binder's name and sort.
    `free` holds the named variables. Bit i of `loose` says that index i occurs unbound.
    """

    op: str
    sort: Sort
    args: tuple["Node", ...]
    data: Any
    free: frozenset["Node"]
    loose: int

    __add__ = _operator("+")
    __radd__ = _operator("+", True)
    __sub__ = _operator("-")
    __rsub__ = _operator("-", True)
    __mul__ = _operator("*")
    __rmul__ = _operator("*", True)
    __truediv__ = _operator("/")
    __rtruediv__ = _operator("/", True)
    __floordiv__ = _operator("//")
    __mod__ = _operator("%")
    __lt__, __le__, __gt__, __ge__ = map(_operator, ("<", "<=", ">", ">="))
    __eq__ = _operator("==")
    __ne__ = _operator("!=")
    __hash__ = object.__hash__

    def __neg__(self) -> "Node":
        return _binary("-", 0, self)

    def __pow__(self, exponent: int) -> "Node":
        if type(exponent) is not int or exponent < 1:
            raise TypeError("an exponent must be a positive int")
        return self if exponent == 1 else _binary("*", self ** (exponent - 1), self)

    def __call__(self, *indices: object) -> "Node":
        return applied(self, *(cast(INT, index) for index in indices))

    def __bool__(self) -> NoReturn:
        raise TypeError("a term has no truth value in Python: write And, Or, Not or If")


_nodes: dict[object, Node] = {}


def node(op: str, sort: Sort, args: Iterable[Node] = (), data: object = None) -> Node:
    """The one term with these parts. It does not check sorts, so only the kernel may call it."""
    args = tuple(args)
    key = op, sort, tuple(map(id, args)), data
    if (known := _nodes.get(key)) is not None:
        return known
    loose = 1 << data if op == "bound" and isinstance(data, int) else 0
    for arg, inside in zip(args, depths(op, len(args), 0), strict=True):
        loose |= arg.loose >> inside
    free = frozenset[Node]().union(*(arg.free for arg in args))
    made: Node = Node._make(op=op, sort=sort, args=args, data=data, free=free, loose=loose)
    if op == "variable":
        vars(made)["free"] = frozenset([made])
    return _nodes.setdefault(key, made)


def depths(op: str, arguments: int, depth: int) -> list[int]:
    """How many binders stand over each argument, if `depth` stand over the whole."""
    return [depth + (op in BINDERS and i == arguments - 1) for i in range(arguments)]


def variable(name: str, sort: Sort) -> Node:
    return node("variable", sort, data=name)


def as_node(given: object) -> Node:
    """A term, an int or a Fraction as a term.

    Floats are inexact, and a Python bool is a comparison that Python has already made.
    """
    if isinstance(given, Node):
        return given
    if type(given) in (int, Fraction):
        return node("literal", INT if type(given) is int else REAL, data=given)
    raise TypeError(f"a {type(given).__name__} is no term: {given!r}")


def cast(sort: Sort, given: Any) -> Node:
    """A term of this sort. An integer may stand for a real, and a Python function for a λ."""
    if sort.arity:
        rest = Sort(sort.result, sort.arity - 1)

        def at(i: Node) -> Node:
            return cast(rest, partial(given, i) if rest.arity else given(i))

        return node("lambda", sort, [abstracted(INT, at)], (name_of_argument(given), INT))
    term = as_node(given)
    if (term.sort, sort) == (INT, REAL):
        return as_node(Fraction(term.data)) if term.op == "literal" else node("real", REAL, [term])
    if term.sort != sort:
        raise TypeError(f"expected a term of sort {sort.result}, not one of {term.sort}")
    return term


def alike(*given: object) -> list[Node]:
    """The terms, all of one sort, which is Real if any of them is."""
    terms = list(map(as_node, given))
    sort = REAL if any(term.sort == REAL for term in terms) else Sort(terms[0].sort.result)
    return [cast(sort, term) for term in terms]


def _binary(op: str, left: object, right: object) -> Node:
    """An arithmetic operation or a comparison of two terms.

    `/` is exact, also on integers. `//` and `%` are Python's. x/0 = x//0 = 0, and x%0 = x.
    """
    a, b = alike(left, right)
    if op in ("/", "//", "%"):
        a, b = (cast(REAL if op == "/" else INT, side) for side in (a, b))
    if a.sort == BOOL and op not in ("==", "!="):
        raise TypeError(f"{op} needs numbers")
    return node(op, BOOL if op in ("<", "<=", ">", ">=", "==", "!=") else a.sort, (a, b))


def name_of_argument(function: object) -> str:
    """What to call a bound variable in print. It has no bearing on the meaning."""
    code = getattr(function, "__code__", None)
    names = code.co_varnames[: code.co_argcount] if code else ()
    return next((name for name in names if name not in ("self", "_")), "i")


class _Fresh:
    """The name of a variable that nothing else has."""


def abstracted(sort: Sort, body_at: Callable[[Node], Node]) -> Node:
    """The body of a binder: `body_at` a fresh variable, which is then turned into index 0."""
    fresh = node("variable", sort, data=_Fresh())
    return substituted(body_at(fresh), {fresh: node("bound", sort, data=0)})


def substituted(term: Node, values: Mapping[Node, Node]) -> Node:
    """Replace named variables, all at once."""

    @cache
    def at(part: Node, depth: int) -> Node:
        if part.free.isdisjoint(values):
            return part
        return shifted(values[part], depth) if part.op == "variable" else mapped(at, part, depth)

    return at(term, 0)


@cache
def shifted(term: Node, by: int, depth: int = 0) -> Node:
    """The same term, moved under `by` more binders, or out from under binders that it ignores."""
    if by == 0 or term.loose >> depth == 0:
        return term
    if term.op == "bound":
        return node("bound", term.sort, data=term.data + by)
    return mapped(lambda part, inside: shifted(part, by, inside), term, depth)


def opened(body: Node, value: Node) -> Node:
    """The body of a binder, with `value` for the variable that it bound."""

    @cache
    def at(part: Node, depth: int) -> Node:
        if part.loose >> depth == 0:
            return part
        if part.op != "bound":
            return mapped(at, part, depth)
        return shifted(value, depth) if part.data == depth else shifted(part, -1)

    return at(body, 0)


def applied(function: Node, *indices: Node) -> Node:
    """A function at these indices, one at a time. A λ never stays applied."""
    for index in indices:
        if function.sort.arity == 0:
            raise TypeError("only a function takes an argument")
        if function.op == "lambda":
            function = opened(function.args[0], index)
        else:
            rest = Sort(function.sort.result, function.sort.arity - 1)
            function = node("apply", rest, (function, index))
    return function


def mapped(change: Callable[[Node, int], Node], term: Node, depth: int) -> Node:
    """The term with each argument changed. `change` is told how many binders stand over it."""
    args = list(map(change, term.args, depths(term.op, len(term.args), depth)))
    return applied(*args) if term.op == "apply" else node(term.op, term.sort, args, term.data)
