"""Check the arguments that the verbs share. An error names the setting at fault."""

import numbers
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

from ordinal_mms.readers.formula import evaluate_formula
from ordinal_mms.readers.limits import MOST_BUNDLES, MOST_BUNDLES_IN_ALL, MOST_ELL
from ordinal_mms.readers.numbers import quoted, read_value
from ordinal_mms.spec.envy import NOTIONS
from ordinal_mms.spec.errors import InputError
from ordinal_mms.spec.instance import Instance
from ordinal_mms.spec.types import Value
from ordinal_mms.verification.runner.deadline import Deadline, capped

Valuations: TypeAlias = Instance | Mapping[Any, Any] | Iterable[Any]
Ratio: TypeAlias = int | float | str | Fraction | Decimal
# Called with the pieces of work done so far, and their total.
Progress: TypeAlias = Callable[[int, int], None]


def whole_number(given: object, option: str, least: int, most: int) -> int:
    """The argument as an int within its limits. `option` is how an error names it."""
    if isinstance(given, bool) or not isinstance(given, numbers.Integral):
        raise InputError(f"{option} must be a whole number, not {given!r}.")
    if not least <= int(given) <= most:
        shown = f", not {given}" if int(given).bit_length() < 64 else ""
        raise InputError(f"{option} must be between {least} and {most:,}{shown}.")
    return int(given)


def checked_ell(ell: int) -> int:
    """ℓ, the number of bundles that make a share."""
    return whole_number(ell, "`ell`", 1, MOST_ELL)


def checked_out_of(out_of: int | str, n: int, ell: int) -> int:
    """D from a number or a formula. ℓ = D is allowed, and means all the goods."""
    if isinstance(out_of, str):
        out_of = evaluate_formula(out_of, {"n": n, "ell": ell}, "`out_of`")
    d = whole_number(out_of, "`out_of`", 1, MOST_BUNDLES)
    if d < ell:
        raise InputError(
            f"`out_of` is {d}, but one cannot take {ell} bundles out of {d}; give {ell} or more."
        )
    if n * d > MOST_BUNDLES_IN_ALL:
        raise InputError(
            f"`out_of` is {d:,}, but agents × bundles is limited to {MOST_BUNDLES_IN_ALL:,}."
        )
    return d


def checked_ratio(ratio: Ratio) -> Value:
    """The part of her share that each agent needs, as an exact positive number."""
    number = read_part(ratio, "`ratio`")
    if number == 0:
        raise InputError("`ratio` must be more than 0.")
    return number


def read_part(given: object, place: str) -> Value:
    """An exact number, 0 or more, that may also be written as a percentage.

    >>> print(read_part("37%", "`within`"))
    37/100
    """
    if str(given).strip().startswith("-"):
        raise InputError(f"{place} is {quoted(given)}, but must be more than 0.")
    if isinstance(given, str) and given.strip().endswith("%"):
        return Fraction(read_value(given.strip()[:-1], place), 100)
    return read_value(given, place)


def checked_notion(given: str | None, option: str) -> str | None:
    """The name of a notion of envy, in lower case, or None if none is asked for."""
    if given is None:
        return None
    if not (isinstance(given, str) and given.lower() in NOTIONS):
        raise InputError(f"{option} must be {' or '.join(NOTIONS)}, not {quoted(given)}.")
    return given.lower()


def deadline_after(time_limit: float | None) -> Deadline:
    """None, or infinity, means no limit. A command that has used some of its time gets less."""
    if time_limit is not None and not (isinstance(time_limit, numbers.Real) and time_limit >= 0):
        raise InputError(f"`time_limit` must be 0 or more seconds, not {time_limit!r}.")
    return capped(Deadline.after(time_limit))
