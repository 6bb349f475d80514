"""An allocation in any accepted shape, as positions in its instance."""

import difflib
import numbers
import warnings
from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import islice
from typing import Any

from ordinal_mms.readers.doubts import Rule
from ordinal_mms.readers.numbers import quoted
from ordinal_mms.readers.objects import is_list, is_series
from ordinal_mms.readers.other_keys import ALLOCATION_KEY
from ordinal_mms.readers.remarks import Step, outcome_of
from ordinal_mms.spec.errors import InputError
from ordinal_mms.spec.instance import Instance, Reading
from ordinal_mms.spec.types import Allocation

_AGENT_TWICE = "The allocation lists an agent twice; keep one of her bundles."


def as_allocation(
    given: Any, instance: Instance, strict: bool = False
) -> tuple[Allocation, Instance]:
    """The bundles that a verb was given, and the instance with any new notes. Each warns."""
    outcome = outcome_of(object_allocation(given, instance), strict)
    for note in outcome.notes:
        warnings.warn(note, stacklevel=3)
    return outcome.found, with_notes(instance, outcome.notes)


def with_notes(instance: Instance, notes: tuple[str, ...]) -> Instance:
    """The instance whose reading also has these notes on its allocation."""
    if not notes:
        return instance
    reading = Reading.of(instance)
    return replace(instance, reading=replace(reading, notes=reading.notes + notes))


def object_allocation(given: Any, instance: Instance) -> Step[Allocation]:
    """A dict by agent, a list in agent order, a matrix of 0s and 1s, or the output of `allocate`.

    Text names a good, and an integer is its 0-based position. An agent left out has nothing.
    """
    given = _unwrapped(given, instance)
    is_by_agent = isinstance(given, Mapping)
    bundles = _in_order(given, instance)
    if is_matrix(bundles, instance):
        finding = "The allocation has a 0 or a 1 for each agent and good"
        yield Rule.BUNDLES.note(finding, "was read as a matrix")
        rows = (map(_bit, bundle) for bundle in bundles)
        return tuple(tuple(g for g, bit in enumerate(row) if bit) for row in rows)
    position = {name: g for g, name in enumerate(instance.goods)}
    allocation = tuple(
        _positions(bundle, position, f"The bundle of {agent!r}")
        for agent, bundle in zip(instance.agents, bundles, strict=True)
    )
    number = _doubtful_number(bundles, position)
    if number is not None:
        finding = (
            f"The allocation has {number}, which may be the good of that name or position "
            f"{number}, the good {quoted(instance.goods[number])}"
        )
        # A list of lists holds positions by convention, while a dict mostly holds names.
        guess = None if is_by_agent else "was read as a position"
        yield Rule.NAME_OR_POSITION.note(finding, guess, name=str(number))
    return allocation


def _unwrapped(given: Any, instance: Instance) -> Any:
    """The bundles alone, from a result of ours, a file that also has the table, or a Series."""
    if isinstance(given, Mapping) and isinstance(given.get("format"), Mapping):
        return _bundles_of_result(given)
    if isinstance(given, Mapping) and ALLOCATION_KEY not in instance.agents:
        return given.get(ALLOCATION_KEY, given)
    if is_series(given) and _is_labelled(given.index, instance):
        if not given.index.is_unique:
            raise InputError(_AGENT_TWICE)
        return dict(given.items())
    return given


def _in_order(given: Any, instance: Instance) -> list[Any]:
    """A bundle for each agent, in their order."""
    if isinstance(given, Mapping):
        by_name = {str(agent): bundle for agent, bundle in given.items()}
        known = set(instance.agents)
        if strangers := [agent for agent in by_name if agent not in known]:
            advice = near_name(strangers[0], instance.agents)
            raise InputError(
                f"The allocation names {strangers[0]!r}, who is not in the instance; "
                + (advice or f"use its names, such as {instance.agents[0]!r}.")
            )
        given = [by_name.get(agent, []) for agent in instance.agents]
    if not is_list(given):
        raise InputError("The allocation must be a dict or a list, with a bundle for each agent.")
    bundles = [list(bundle) if is_list(bundle) else bundle for bundle in given]
    if len(bundles) != instance.n:
        raise InputError(
            f"The allocation has {len(bundles)} bundles for {instance.n} agents; "
            "give one for each, even if it is empty."
        )
    return bundles


def is_matrix(bundles: list[Any], instance: Instance) -> bool:
    """Has each bundle a 0 or a 1 for each good, in a way that could not list distinct goods?"""
    m = instance.m
    if not all(isinstance(bundle, list) and len(bundle) == m for bundle in bundles):
        return False
    names = set(instance.goods)
    if any(isinstance(cell, str) and cell in names for bundle in bundles for cell in bundle):
        return False
    rows = [list(map(_bit, bundle)) for bundle in bundles]
    if any(None in row for row in rows):
        return False
    if m > 2:
        return True
    # One or two goods are also listed by 0s and 1s, so the matrix must give each good once.
    is_a_list = len(rows) == 1 and sorted(map(bool, rows[0])) == [False, True]
    columns = zip(*rows, strict=True)
    return m > 0 and not is_a_list and all(column.count(1) == 1 for column in columns)


def _bit(cell: object) -> int | None:
    """The cell as 0 or 1, if it is that as a number, as a truth value, or as JSON's decimal."""
    if is_list(cell) or isinstance(cell, Mapping):
        return None
    text = quoted(cell) if isinstance(cell, int) else str(cell)
    return {"0": 0, "1": 1, "False": 0, "True": 1}.get(text.removesuffix(".0"))


def _is_labelled(index: Any, instance: Instance) -> bool:
    """Integers count the bundles, unless they are the agents' names and not just 0, 1, 2, …"""
    is_numbered = all(isinstance(label, numbers.Integral) for label in index)
    are_names = set(map(str, index)) == set(instance.agents)
    return not is_numbered or (are_names and list(index) != list(range(len(index))))


def near_name(given: str, names: Iterable[str]) -> str:
    """A question that offers the name that was probably meant, if there is one."""
    folded = {name[:100].casefold(): name for name in islice(names, 10_000)}
    near = difflib.get_close_matches(given[:100].casefold(), folded, 1, 0.75)
    return f"did you mean {quoted(folded[near[0]])}?" if near else ""


def _doubtful_number(bundles: list[Any], position: Mapping[str, int]) -> int | None:
    """If every integer is also the name of a good, one that names a good at another position."""
    given = [int(good) for bundle in bundles for good in bundle if not isinstance(good, str)]
    if not all(str(number) in position for number in given):
        return None
    return next((number for number in given if position[str(number)] != number), None)


def _bundles_of_result(result: Mapping[str, Any]) -> dict[str, Any]:
    """The bundles by agent, from the JSON of `allocate` or `best`."""
    try:
        bundles = {agent["name"]: agent["bundle"] for agent in result["agents"]}
    except (KeyError, TypeError):
        raise InputError(
            "The allocation is a result that lists no bundle for its agents; "
            "give the JSON that allocate or best wrote."
        ) from None
    if len(bundles) != len(result["agents"]):
        raise InputError(_AGENT_TWICE)
    return bundles


def _positions(bundle: Any, position: Mapping[str, int], place: str) -> tuple[int, ...]:
    """The positions of a bundle's goods. An error names the `place`."""
    if not is_list(bundle):
        raise InputError(f"{place} must be a list of goods.")
    goods = []
    for good in bundle:
        if isinstance(good, str) and good in position:
            goods.append(position[good])
        elif isinstance(good, numbers.Integral) and not isinstance(good, bool):
            if not 0 <= int(good) < len(position):
                raise InputError(
                    f"{place} has position {good}, but the {len(position)} goods count from 0; "
                    "if it is a name, write it as text."
                )
            goods.append(int(good))
        else:
            advice = near_name(good, position) if isinstance(good, str) else ""
            raise InputError(
                f"{place} has {quoted(good)}, which is not a good of the instance; "
                + (advice or "give a name as the instance writes it, or a position from 0.")
            )
    return tuple(goods)
