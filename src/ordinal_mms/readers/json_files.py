"""JSON with exact numbers, no repeated names and bounded nesting."""

import json
import re
from typing import Any

from ordinal_mms.readers import limits
from ordinal_mms.readers.numbers import quoted
from ordinal_mms.spec.errors import InputError

_STRING_OR_BRACKET = re.compile(r'"(?>[^"\\]++|\\.)*+"?|[\[\]{}]')
_LOOSE = re.compile(
    r""""(?>[^"\\]++|\\.)*+"?|'(?P<single>[^'\\\n]*+)'|(?<![\w.])(?P<key>\d++)(?=\s*+:)"""
    r"|(?P<idle>(?<=\s)//.*|(?<![\[{,]),(?=\s*+[\]})]))|(?P<round>[()])"
)


class BadJson(InputError):
    """The text is not JSON, though it may be something else."""


def parse_loose_json(text: str) -> Any:
    """Also with comments and last commas, and as Python prints a dict. Errors are those of JSON."""
    try:
        return parse_json(text)
    except BadJson as fault:
        try:
            return parse_json(_LOOSE.sub(_tightened, text))
        except BadJson:
            raise fault from None


def _tightened(found: re.Match[str]) -> str:
    """A match of `_LOOSE` as strict JSON writes it."""
    if found.lastgroup in ("single", "key"):
        return json.dumps(found[found.lastgroup])
    if found.lastgroup == "round":
        return "[" if found[0] == "(" else "]"
    return "" if found.lastgroup else found[0]


def parse_json(text: str) -> Any:
    """Numbers that are not whole stay text, for `read_value` to read exactly."""
    _refuse_deep_nesting(text)
    try:
        return json.loads(text, parse_float=str, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        cause = error.msg.removesuffix(" at").removesuffix(" starting")
        raise BadJson(
            f"Line {error.lineno}, column {error.colno}: bad JSON ({cause}); mend it there."
        ) from None
    except InputError:
        raise
    except ValueError:
        raise InputError(
            f"A number has over {limits.MOST_VALUE_DIGITS:,} digits; round it."
        ) from None


def _refuse_deep_nesting(text: str) -> None:
    """Refuse brackets that are nested past the limit, before the parser recurses into them."""
    if text.count("[") + text.count("{") <= limits.MOST_JSON_DEPTH:
        return
    depth = 0
    for token in _STRING_OR_BRACKET.finditer(text):
        first = text[token.start()]
        if first in "[{":
            depth += 1
            limits.refuse_above(depth, limits.MOST_JSON_DEPTH, "levels of JSON nesting")
        elif first != '"':
            depth -= 1


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """The dict of a JSON object. A key that comes twice would lose a value, so it is refused."""
    found: dict[str, Any] = {}
    for key, item in pairs:
        if key in found:
            raise InputError(
                f"The name {quoted(key)} appears twice in one JSON object; rename one."
            )
        found[key] = item
    return found
