"""How statements are written: the sorts of variables, connectives, sums and quantifiers.

Goods, bundles and agents are numbered from 0, so each range is 0 … k − 1. A set is a predicate.
"""

from collections.abc import Callable, Sequence
from typing import Annotated, Any, TypeAlias, get_args

from ordinal_mms.verification.proofs.kernel.terms import (
    BOOL,
    INT,
    REAL,
    Node,
    Sort,
    abstracted,
    alike,
    cast,
    name_of_argument,
    node,
)

# A node, an int or a Fraction. It is Any so that the formulas of `spec` run on it as they are.
Term: TypeAlias = Any
Function: TypeAlias = Callable[[Term], Term]

Int: TypeAlias = Annotated[Term, INT]
Real: TypeAlias = Annotated[Term, REAL]
Bool: TypeAlias = Annotated[Term, BOOL]
Reals: TypeAlias = Annotated[Function, Sort("Real", 1)]
Labels: TypeAlias = Annotated[Function, Sort("Int", 1)]
Subset: TypeAlias = Annotated[Function, Sort("Bool", 1)]
Table: TypeAlias = Annotated[Callable[[Term, Term], Term], Sort("Real", 2)]
LabelTable: TypeAlias = Annotated[Callable[[Term, Term], Term], Sort("Int", 2)]
Pairs: TypeAlias = Annotated[Callable[[Term, Term], Term], Sort("Bool", 2)]
LabelCube: TypeAlias = Annotated[Callable[[Term, Term, Term], Term], Sort("Int", 3)]
SetCube: TypeAlias = Annotated[Callable[[Term, Term, Term], Term], Sort("Bool", 3)]

TRUE: Term = node("literal", BOOL, data=True)
FALSE: Term = node("literal", BOOL, data=False)


def sort_of(kind: object) -> Sort:
    """The sort that an annotation such as `Int` or `Reals` names."""
    sort = (get_args(kind) or [None])[-1]
    if not isinstance(sort, Sort):
        raise TypeError(f"{kind} is not a sort: annotate each variable with Int, Real, Reals, …")
    return sort


def integer(given: Term) -> Term:
    return cast(INT, given)


def real(given: Term) -> Term:
    return cast(REAL, given)


def truth(given: Term) -> Term:
    return cast(BOOL, given)


def And(*parts: Term) -> Term:
    return _joined("and", parts, TRUE)


def Or(*parts: Term) -> Term:
    return _joined("or", parts, FALSE)


def _joined(op: str, parts: Sequence[Term], neutral: Node) -> Term:
    terms = [truth(part) for part in parts] or [neutral]
    return terms[0] if len(terms) == 1 else node(op, BOOL, terms)


def Not(part: Term) -> Term:
    return node("not", BOOL, [truth(part)])


def Implies(premise: Term, conclusion: Term) -> Term:
    return node("=>", BOOL, [truth(premise), truth(conclusion)])


def If(condition: Term, then: Term, otherwise: Term) -> Term:
    branches = alike(then, otherwise)
    return node("if", branches[0].sort, [truth(condition), *branches])


def between(low: Term, i: Term, high: Term) -> Term:
    """low ≤ i < high."""
    return And(integer(low) <= integer(i), integer(i) < integer(high))


def within(i: Term, k: Term) -> Term:
    return between(0, i, k)


def total(k: Term, f: Function) -> Term:
    """f(0) + … + f(k − 1), which is 0 if k ≤ 0."""
    return _binder("sum", REAL, [k], INT, f, REAL)


def count(k: Term, holds: Function) -> Term:
    """The number of i in 0 … k − 1 for which `holds(i)`."""
    return _binder("count", INT, [k], INT, holds)


def every(k: Term, holds: Function) -> Term:
    """The formula that `holds(i)` for each i in 0 … k − 1."""
    return _binder("every", BOOL, [k], INT, holds)


def some(k: Term, holds: Function) -> Term:
    return _binder("some", BOOL, [k], INT, holds)


def every_labelling(m: Term, d: Term, holds: Callable[[Labels], Term]) -> Term:
    """The formula that `holds(p)` for each function p that takes 0 … m − 1 into 0 … d − 1."""
    return _binder("every", BOOL, [m, d], sort_of(Labels), holds)


def some_labelling(m: Term, d: Term, holds: Callable[[Labels], Term]) -> Term:
    return _binder("some", BOOL, [m, d], sort_of(Labels), holds)


def Forall(kind: object, holds: Function) -> Term:
    """The formula that `holds(x)` for each x of a sort, such as `Real` or `Subset`."""
    return _binder("every", BOOL, [], sort_of(kind), holds)


def Exists(kind: object, holds: Function) -> Term:
    return _binder("some", BOOL, [], sort_of(kind), holds)


def _binder(
    op: str, sort: Sort, domain: Sequence[Term], bound: Sort, body: Function, inner: Sort = BOOL
) -> Term:
    inside = abstracted(bound, lambda x: cast(inner, body(x)))
    return node(op, sort, [*map(integer, domain), inside], (name_of_argument(body), bound))
