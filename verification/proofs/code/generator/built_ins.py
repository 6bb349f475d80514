"""What the built-in functions of the subset do, and the chooser.

Each model demands what keeps the function from raising, and assumes only what is true of its
result. A model may say less than Python does: it is not known here that a sort is stable.
"""

import math
from collections import deque
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import pairwise

from ordinal_mms.spec.relation import Relation
from ordinal_mms.verification.proofs.code.generator.paths import ProgramPath
from ordinal_mms.verification.proofs.code.generator.source import Refused
from ordinal_mms.verification.proofs.code.generator.values import (
    SEQUENCES,
    Comparison,
    Items,
    Keyed,
    Value,
    described,
    either,
    fitted,
    is_int,
    listed,
)
from ordinal_mms.verification.proofs.kernel.definitions import opaque
from ordinal_mms.verification.proofs.kernel.language import (
    TRUE,
    And,
    Bool,
    If,
    Implies,
    Int,
    Labels,
    Term,
    between,
    every,
    integer,
    real,
    some,
    sort_of,
    total,
    within,
)
from ordinal_mms.verification.proofs.kernel.terms import INT


def as_int(value: Value) -> Term:
    return fitted(value, integer(0))


def as_number(value: Value) -> Term:
    return value if is_int(value) else fitted(value, real(0))


def as_bool(value: Value) -> Term:
    return fitted(value, TRUE)


def as_items(value: Value, *kinds: str) -> Items:
    """Anything that can be looped over, or only a sequence of one of these kinds."""
    if not isinstance(value, Items) or (kinds and value.kind not in kinds):
        raise Refused(
            f"{described(value)} stands where a {' or '.join(kinds or ['sequence'])} must"
        )
    return value


def as_sequence(value: Value) -> Items:
    """What has a length and can be indexed, as a generator cannot."""
    return as_items(value, *SEQUENCES, "sequence")


def as_keyed(value: Value) -> Keyed:
    if not isinstance(value, Keyed):
        raise Refused(f"{described(value)} stands where a dict must")
    return value


def at_least_0(x: Term) -> Term:
    return If(x > 0, x, 0)


def joined(first: Items, second: Items) -> Items:
    """One sequence, and then another."""
    return listed(
        first.kind,
        first.size + second.size,
        lambda k: either(k < first.size, first.at(k), second.at(k - first.size)),
        lambda x: first.times(x) + second.times(x),
    )


def single(kind: str, entry: Value) -> Items:
    return listed(kind, 1, lambda _: entry, lambda x: If(x == entry, 1, 0))


def empty(kind: str) -> Items:
    """It is taken to be a sequence of ints."""
    return listed(kind, 0, lambda _: integer(0), lambda _: 0)


def without_position(items: Items, place: Term) -> Items:
    return listed(
        items.kind,
        items.size - 1,
        lambda k: items.at(If(k < place, k, k + 1)),
        lambda x: items.times(x) - If(x == items.at(place), 1, 0),
    )


@opaque
def rearranges(size: Int, origin: Labels) -> Bool:
    """Each of `size` positions is the origin of just one."""
    apart = every(size, lambda i: every(size, lambda j: Implies(origin(i) == origin(j), i == j)))
    return And(every(size, lambda k: within(origin(k), size)), apart)


def shuffled(path: ProgramPath, given: Value) -> Items:
    """A new list of the same entries, in any order. Proofs know their old places as `origin`."""
    items = as_items(given)
    origin = path.ghosts["origin"] = path.fresh("origin", sort_of(Labels))
    path.assume(rearranges(items.size, origin))
    return listed("list", items.size, lambda k: items.at(origin(k)), items.times)


def any_position(path: ProgramPath, options: Items, place: str) -> Term:
    """What the chooser picks. Each call makes a fresh choice."""
    path.demand(options.size > 0, place, "the chooser has an option")
    chosen = path.fresh("chosen", INT)
    path.assume(within(chosen, options.size))
    return chosen


def _range(_: ProgramPath, first: Value, second: Value = None, /) -> Items:
    if second is None:
        stop = as_int(first)
        return listed("range", at_least_0(stop), lambda k: k, lambda x: If(within(x, stop), 1, 0))
    start, stop = as_int(first), as_int(second)
    size = at_least_0(stop - start)
    return listed("range", size, lambda k: start + k, lambda x: If(between(start, x, stop), 1, 0))


def _copy(kind: str, _: ProgramPath, given: Value, /) -> Items:
    return replace(as_items(given), kind=kind, owned=False)


def _sorted(
    path: ProgramPath, given: Value, /, *, key: Value = None, reverse: Value = None
) -> Items:
    """`key` is the sequence v of `key=v.__getitem__`."""
    result = shuffled(path, given)

    def rank(k: Term) -> Term:
        return as_number(result.at(k) if key is None else key.at(as_int(result.at(k))))

    def in_order(i: Term, j: Term) -> Term:
        if reverse is None:
            return rank(i) <= rank(j)
        return If(as_bool(reverse), rank(i) >= rank(j), rank(i) <= rank(j))

    def is_key(inner: ProgramPath, k: Term) -> None:
        index = as_int(inner.entry(given, k))
        inner.demand(within(index, as_sequence(key).size), "sorted", "each entry has a key")

    if key is not None:
        path.for_each(lambda k: within(k, given.size), is_key)
    size = result.size
    path.assume(every(size, lambda i: every(size, lambda j: Implies(i <= j, in_order(i, j)))))
    return result


def _sum(path: ProgramPath, given: Value, /) -> Term:
    items = as_items(given)
    added = total(items.size, lambda k: as_number(items.at(k)))
    if items.times is None:
        return added
    whole = path.fresh("sum", INT)
    path.assume(whole == added)
    return whole


def _quantified(quantifier: Callable[..., Term], _: ProgramPath, given: Value, /) -> Term:
    return quantifier(as_items(given).size, lambda k: as_bool(given.at(k)))


def _enumerate(_: ProgramPath, given: Value, /) -> Items:
    return _view(listed("iterator", as_items(given).size, lambda k: (k, given.at(k))), given)


def _zip(path: ProgramPath, first: Value, second: Value, /, *, strict: Value) -> Items:
    size = as_items(first).size
    as_bool(strict)
    path.demand(size == as_items(second).size, "zip", "what is zipped is equally long")
    return _view(listed("iterator", size, lambda k: (first.at(k), second.at(k))), first, second)


def _pairwise(_: ProgramPath, given: Value, /) -> Items:
    size = at_least_0(as_items(given).size - 1)
    return _view(listed("iterator", size, lambda k: (given.at(k), given.at(k + 1))), given)


def _view(iterator: Items, *of: Items) -> Items:
    """An iterator is no copy: it would see a change to its list."""
    return replace(iterator, owned=any(items.owned for items in of))


def _fraction(path: ProgramPath, numerator: Value, denominator: Value, /) -> Term:
    path.demand(as_number(denominator) != 0, "Fraction", "the denominator is not 0")
    return as_number(numerator) / denominator


def _floor(path: ProgramPath, number: Value, /) -> Term:
    floor = path.fresh("floor", INT)
    path.assume(floor <= as_number(number), number < floor + 1)
    return floor


def part_of_fraction(path: ProgramPath, number: Term, part: str) -> Term:
    """The numerator or the denominator. Proofs know them as `numerator` and `divisor`."""
    fresh = path.fresh("numerator", INT), path.fresh("denominator", INT)
    # The same term is the same number, and so has the same parts.
    numerator, denominator = path.reading.fractions.setdefault((number, *path.rounds), fresh)
    path.assume(denominator >= 1, number * denominator == numerator)
    path.ghosts |= {"numerator": numerator, "divisor": denominator}
    return numerator if part == "numerator" else denominator


def _relation(_: ProgramPath, left: Value, sign: Value, right: Value, /) -> Comparison:
    if not isinstance(sign, str) or sign not in ("<", "<=", "==", ">=", ">"):
        raise Refused("the sign of a Relation must be written out")
    return Comparison(Relation(as_number(left), sign, as_number(right)).holds())  # type: ignore[arg-type]


MODELS: dict[object, Callable[..., Value]] = {
    len: lambda _, given, /: as_sequence(given).size,
    range: _range,
    list: partial(_copy, "list"),
    tuple: partial(_copy, "tuple"),
    deque: partial(_copy, "deque"),
    sorted: _sorted,
    sum: _sum,
    any: partial(_quantified, some),
    all: partial(_quantified, every),
    min: lambda _, a, b, /: If(as_number(a) <= as_number(b), a, b),
    max: lambda _, a, b, /: If(as_number(a) >= as_number(b), a, b),
    enumerate: _enumerate,
    zip: _zip,
    pairwise: _pairwise,
    math.floor: _floor,
    Fraction: _fraction,
    Relation: _relation,
}

# These return a new container that can be changed.
COPYING = (list, deque, sorted)
