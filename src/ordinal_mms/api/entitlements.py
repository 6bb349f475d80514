"""Unequal entitlements as `best` and `check` take them: a list of parts, or a line of the table."""

import re
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from operator import mul
from typing import Any, TypeAlias

from ordinal_mms.api.arguments import Progress, Ratio, Valuations, read_part
from ordinal_mms.readers.limits import MOST_BUNDLES, MOST_BUNDLES_IN_ALL
from ordinal_mms.readers.numbers import quoted
from ordinal_mms.readers.objects import as_instance, is_list, is_series
from ordinal_mms.spec.entitlements import Terms
from ordinal_mms.spec.errors import InputError
from ordinal_mms.spec.instance import Instance
from ordinal_mms.spec.integers import coprime_integers
from ordinal_mms.spec.types import Valuation, Value, simplest
from ordinal_mms.verification.allocations.best.shares import Shares
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.shares.bounds import ShareBounds
from ordinal_mms.verification.shares.effort import Effort
from ordinal_mms.view.words import counted

Entitlements: TypeAlias = str | Iterable[Ratio] | Mapping[Any, Ratio]

# Parts start like a number, and are one number or several. Any other text is the name of a line.
_PARTS = re.compile(r"\s*[-+.\d]([\d./%\s]*|.*[,:;].*)", re.DOTALL)
_SEPARATOR = re.compile(r"[,:;]")
# A workbook keeps 15 digits of a fraction such as 1/3.
_ROUNDING_OF_FLOATS = Fraction(1, 10**14)
_MOST_GUESSED_DENOMINATOR = 10_000
# About a second.
_STEPS_FOR_THE_TERMS = 1_000_000


def names_a_line(entitlements: object) -> bool:
    """Is this the name of a row or column, and not the parts themselves?

    >>> [names_a_line(text) for text in ("portion", "2,1,1", "37%, 63%", "2nd will")]
    [True, False, False, True]
    """
    return isinstance(entitlements, str) and not _PARTS.fullmatch(entitlements)


def table_and_parts(
    valuations: Valuations, entitlements: Entitlements | None, strict: bool = False
) -> tuple[Instance, list[Value] | None]:
    """The table, and each agent's part of the whole if any were given or read with it.

    >>> table_and_parts([[1, 2]] * 3, "2,1,1")[1]
    [Fraction(1, 2), Fraction(1, 4), Fraction(1, 4)]
    """
    was_read = isinstance(valuations, Instance) and valuations.entitlements is not None
    line = str(entitlements) if names_a_line(entitlements) and not was_read else None
    instance = as_instance(valuations, {"entitlements": line, "strict": strict}, stacklevel=4)
    if entitlements is None or names_a_line(entitlements):
        given = instance.entitlements
        return instance, None if given is None else _parts(given, instance)
    listed = _listed(entitlements, instance)
    pairs = zip(instance.agents, listed, strict=True)
    numbers = [read_part(x, f"The entitlement of {quoted(name)}") for name, x in pairs]
    return instance, _parts(numbers, instance)


def _listed(entitlements: Any, instance: Instance) -> Sequence[object]:
    """One entry for each agent, in their order."""
    is_labelled = is_series(entitlements) and type(entitlements.index).__name__ != "RangeIndex"
    if isinstance(entitlements, Mapping) or is_labelled:
        by_name = {str(name): part for name, part in entitlements.items()}
        odd = sorted(by_name.keys() ^ set(instance.agents))
        if odd:
            cause = "is no agent" if odd[0] in by_name else "has none"
            raise InputError(f"`entitlements` must name each agent, but {quoted(odd[0])} {cause}.")
        return [by_name[name] for name in instance.agents]
    if isinstance(entitlements, str):
        entitlements = _SEPARATOR.split(entitlements)
    if not is_list(entitlements) or isinstance(entitlements, set | frozenset):
        raise InputError("`entitlements` must be a list such as 2,1,1, or name a row or column.")
    listed = list(entitlements)
    if len(listed) != instance.n:
        raise InputError(
            f"`entitlements` has {counted(len(listed), 'part')} for "
            f"{counted(instance.n, 'agent')}; give one for each, in their order, as in 2,1,1."
        )
    return listed


def _unrounded(number: Value) -> Value:
    """The fraction that a float stands for. 0.333333333333333 would not entitle her to 1 of 3.

    >>> print(_unrounded(Fraction("0.333333333333333")), _unrounded(Fraction("0.333")))
    1/3 333/1000
    """
    near = Fraction(number).limit_denominator(_MOST_GUESSED_DENOMINATOR)
    return near if abs(near - number) <= number * _ROUNDING_OF_FLOATS else number


def _parts(given: Sequence[Value], instance: Instance) -> list[Value]:
    """Weights such as 2, 1, 1 as parts of their total. Parts below 1 must already add up to it."""
    numbers = list(map(_unrounded, given))
    total = sum(numbers)
    for name, number in zip(instance.agents, numbers, strict=True):
        if not number:
            raise InputError(
                f"The entitlement of {quoted(name)} is 0; to give her nothing, leave her out "
                "with `drop`."
            )
    if total != 1 and max(numbers) < 1:
        raise InputError(
            f"The entitlements add up to {total}, and not to 1 or 100%. Mend them, or give "
            "whole numbers in the right proportions, as in 2,1,1."
        )
    parts = [simplest(Fraction(number, total)) for number in numbers]
    bundles = [1 / Fraction(part) for part in parts]
    if max(bundles) > MOST_BUNDLES or sum(bundles) > MOST_BUNDLES_IN_ALL:
        name = instance.agents[parts.index(min(parts))]
        raise InputError(f"The entitlement of {quoted(name)} is too small to work with; round it.")
    return parts


def refuse_common_terms(ell: int, out_of: object) -> None:
    """Entitlements give each agent her own ℓ and d."""
    if ell != 1 or out_of is not None:
        raise InputError(
            "With `entitlements`, each agent has her own ℓ and d; leave out `ell` and `out_of`."
        )


def entitled_bounds(
    valuations: Sequence[Valuation],
    parts: list[Value],
    bars: Sequence[Value],
    deadline: Deadline,
    progress: Progress | None,
) -> tuple[list[ShareBounds], list[Terms]]:
    """Bounds that say whether each agent's share is above her bar, and the terms of her partition.

    The shares are also worked out for a while, since the terms of the largest one are reported.
    """
    rows = [coprime_integers(v) for v in valuations]
    shares = Shares(rows, parts, deadline.portion(2), progress)
    shares.sharpen(Effort(deadline.portion(2), _STEPS_FOR_THE_TERMS))
    scales = (Fraction(sum(row), sum(v) or 1) for row, v in zip(rows, valuations, strict=True))
    shares.compare(dict(enumerate(map(mul, bars, scales))), deadline)
    return list(map(unscaled, valuations, rows, shares.bounds)), shares.terms


def unscaled(v: Valuation, row: Sequence[int], bounds: ShareBounds) -> ShareBounds:
    """Bounds that were found for `row`, in the units of v, which is a multiple of it."""
    unit = Fraction(sum(v), sum(row) or 1)
    lower = simplest(bounds.lower * unit)
    return ShareBounds(lower, simplest(bounds.upper * unit), bounds.partition)
