"""Turn what a function returns into a reply, or say what adapter it needs.

A tuple or a 0/1 matrix can be misread on a small input. So its *form* is recognised only where
there is no doubt, and comes back with each later request.
"""

from __future__ import annotations

import numbers
from collections.abc import Iterable, Iterator, Mapping, Set
from decimal import Decimal
from fractions import Fraction
from itertools import islice
from typing import Any, NamedTuple

# More than any valid reply holds. It ends a generator that never would.
_MOST_ITEMS = 400
# A number in a tuple is taken for its partition's share if it is within one part in this many.
_NEAR_PARTS = 10**6


class Expectation(NamedTuple):
    """The sizes that a reply to one request should have.

    `values` is None for an allocator. `bundles` is how many it should return.
    """

    values: list[Any] | None
    goods: int
    bundles: int
    ell: int


def read(result: Any, asked: Expectation, form: dict[str, Any] | None) -> dict[str, Any]:
    """The reply that a function's result stands for.

    `form` has the `part` of a tuple that is the answer, and whether that is a `matrix`.
    """
    if isinstance(result, (tuple, list)):
        result = [list(islice(x, _MOST_ITEMS)) if isinstance(x, Iterator) else x for x in result]
    if form is None:
        form = _recognised(result, asked)
    reply = {"form": form} if form else {}
    if form and form["part"] is not None and _is_mixed(result) and form["part"] < len(result):
        result = result[form["part"]]
    if form and form["matrix"]:
        result = _from_matrix(result, asked.bundles, asked.goods) or result
    if asked.values is not None:
        return {**reply, **_share_reply(result)}
    # A set of bundles would not say whose each is.
    return {**reply, "allocation": None if isinstance(result, Set) else _plain(result, 2)}


def _recognised(result: Any, asked: Expectation) -> dict[str, Any] | None:
    """The form of a result that is a matrix or a tuple, if there is no doubt of it."""
    if _is_matrix(result, asked):
        return {"part": None, "matrix": True}
    if not _is_mixed(result):
        return None
    if asked.values is None:
        parts = [i for i, part in enumerate(result) if _bundles(part, asked) is not None]
    else:
        secured = [_secured(part, asked) for part in result]
        parts = [i for i, part in enumerate(result) if _is_near(part, secured)]
    if len(parts) != 1:
        return None
    return {"part": parts[0], "matrix": _is_matrix(result[parts[0]], asked)}


def _is_mixed(result: Any) -> bool:
    """A tuple or a list that is not just bundles."""
    return isinstance(result, list) and not _is_positions(_plain(result, 2))


def _is_positions(bundles: Any) -> bool:
    return bundles is not None and all(b is not None and None not in b for b in bundles)


def _is_matrix(result: Any, asked: Expectation) -> bool:
    """Whether the result is surely a 0/1 matrix with a row for each bundle.

    With three goods or more, rows of 0 and 1 cannot be lists of positions.
    """
    return asked.goods > 2 and _from_matrix(result, asked.bundles, asked.goods) is not None


def _from_matrix(result: Any, height: int, width: int) -> list[list[int]] | None:
    """The bundles of a 0/1 matrix of this size, or None if the result is something else."""
    rows = _rows(result)
    if rows is None or len(rows) != height or any(len(row) != width for row in rows):
        return None
    if not all(isinstance(x, numbers.Real) and x in (0, 1) for row in rows for x in row):
        return None
    return [[g for g, x in enumerate(row) if x] for row in rows]


def _rows(result: Any) -> list[list[Any]] | None:
    result = _untyped(result)
    if not isinstance(result, (tuple, list)):
        return None
    rows = [_untyped(row) for row in result]
    return [list(row) for row in rows] if all(isinstance(r, (tuple, list)) for r in rows) else None


def _untyped(result: Any) -> Any:
    return result.tolist() if hasattr(result, "tolist") else result


def _bundles(part: Any, asked: Expectation) -> list[list[int]] | None:
    """As many disjoint lists of positions as were asked for, if it is that."""
    if _is_matrix(part, asked):
        return _from_matrix(part, asked.bundles, asked.goods)
    bundles: list[list[int]] = _plain(part, 2)
    if not _is_positions(bundles) or len(bundles) != asked.bundles:
        return None
    goods = [g for bundle in bundles for g in bundle]
    return bundles if len(goods) == len(set(goods) & set(range(asked.goods))) else None


def _secured(part: Any, asked: Expectation) -> Any:
    """What a partition secures, whether it lists positions or values."""
    values = asked.values or []
    bundles = _bundles(part, asked)
    rows = _rows(part) if bundles is None else [[values[g] for g in b] for b in bundles]
    if not rows or not all(isinstance(x, numbers.Real) for row in rows for x in row):
        return None
    return sum(sorted(map(sum, rows))[: asked.ell])


def _is_near(part: Any, candidates: list[Any]) -> bool:
    if isinstance(part, bool) or not isinstance(part, numbers.Real):
        return False
    return any(x and abs(part - x) * _NEAR_PARTS <= x for x in candidates)


def _share_reply(result: Any) -> dict[str, Any]:
    """A share function's result as an exact number in text, or else as a partition."""
    if getattr(result, "shape", None) in ((), (1,)) and not isinstance(result, numbers.Number):
        result = result.reshape(())[()]
    if isinstance(result, bool):
        return {"share": None}
    if isinstance(result, numbers.Rational):
        return {"share": str(Fraction(int(result.numerator), int(result.denominator)))}
    if isinstance(result, (str, Decimal)):
        return {"share": str(result)}
    if isinstance(result, numbers.Real):
        # numpy's narrow floats have shortest decimals of their own, so both readings are sent.
        return {"share": str(result), "binary": _binary(result)}
    return {"partition": _plain(result, 2)}


def _binary(number: Any) -> str | None:
    exact = number if hasattr(number, "as_integer_ratio") else float(number)
    try:
        return str(Fraction(*exact.as_integer_ratio()))
    except (ValueError, OverflowError):
        return None


def _plain(result: Any, depth: int) -> Any:
    """Lists of lists of numbers, with None for whatever is something else."""
    result = _untyped(result)
    if depth == 0:
        return _position(result)
    if depth == 2 and isinstance(result, Mapping) and set(result) == set(range(len(result))):
        result = [result[i] for i in range(len(result))]
    if isinstance(result, (str, bytes, Mapping)) or not isinstance(result, Iterable):
        return None
    return [_plain(item, depth - 1) for item in islice(result, _MOST_ITEMS)]


def _position(item: Any) -> int | None:
    is_number = isinstance(item, numbers.Real) and not isinstance(item, bool)
    return int(item) if is_number and item % 1 == 0 and abs(item) < 2**63 else None


def likely_meaning(result: Any, asked: Expectation, call: str) -> tuple[str, str] | None:
    """What an unreadable result of a plain case seems to be, and how an adapter would mend it."""
    count = "len(valuations)" if asked.values is None else "out_of"
    result = _untyped(result)
    rows = _rows(result)
    if _from_matrix(result, asked.goods, asked.bundles) is not None:
        body = f"[[g for g, x in enumerate(column) if x] for column in zip(*{call})]"
        return "a matrix with a row for each good", body
    entries = [x for row in rows or [] for x in row]
    if entries and all(isinstance(x, (int, float)) and x > asked.goods for x in entries):
        if asked.values is None:
            return "bundles of values", f"[[POSITION_OF(x) for x in bundle] for bundle in {call}]"
        return "bundles of values", f"sum(sorted(map(sum, {call}))[:ell])"
    if _is_positions(_plain(result, 2)) or _is_scalar(result):
        return None
    if isinstance(result, (tuple, list)) and all(isinstance(x, numbers.Real) for x in result):
        if len(result) == asked.goods:
            body = f"[[g for g, j in enumerate({call}) if j == i] for i in range({count})]"
            return "the bundle of each good", body
        if len(result) == asked.bundles and asked.values is not None:
            return "the value of each bundle", f"sum(sorted({call})[:ell])"
    if rows or isinstance(result, Mapping):
        bundles = f"{call}.values()" if isinstance(result, Mapping) else call
        return "goods or agents by name", f"[[POSITION_OF(g) for g in b] for b in {bundles}]"
    if isinstance(result, (tuple, list)):
        return "several things", f"{call}[0]"
    return f"a {type(result).__name__}", f"{call}.THE_ANSWER"


def _is_scalar(result: Any) -> bool:
    return result is None or isinstance(result, (str, bytes, numbers.Number))
