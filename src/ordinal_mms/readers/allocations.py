"""An allocation in any accepted shape, as positions in its instance."""

import difflib
import numbers
import warnings
from collections.abc import Iterable, Mapping
from itertools import islice
from typing import Any

from ordinal_mms.readers.doubts import Doubt
from ordinal_mms.readers.numbers import quoted
from ordinal_mms.readers.objects import is_list, is_series
from ordinal_mms.readers.options import Remarks
from ordinal_mms.spec.errors import InputError
from ordinal_mms.spec.instance import Instance
from ordinal_mms.spec.types import Allocation

_AGENT_TWICE = "The allocation lists an agent twice; keep one of her bundles."


def as_allocation(given: Any, instance: Instance, remarks: Remarks | None = None) -> Allocation:
    """A dict by agent, a list in agent order, or the output of `allocate`.

    Text names a good, and an integer is its 0-based position. An agent left out has nothing.
    Without `remarks`, a doubt is a warning.
    """
    if isinstance(given, Mapping) and isinstance(given.get("format"), Mapping):
        given = _bundles_of_result(given)
    if is_series(given) and _is_labelled(given.index, instance):
        if not given.index.is_unique:
            raise InputError(_AGENT_TWICE)
        given = dict(given.items())
    by_agent = isinstance(given, Mapping)
    if by_agent:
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
    position = {name: g for g, name in enumerate(instance.goods)}
    allocation = tuple(
        _positions(bundle, position, f"The bundle of {agent!r}")
        for agent, bundle in zip(instance.agents, bundles, strict=True)
    )
    own = remarks or Remarks()
    if _looks_like_a_matrix(allocation, instance.m):
        Doubt.MATRIX_AS_POSITIONS.voice(own)
    elif (number := _doubtful_number(bundles, position)) is not None:
        # A list of lists holds positions by convention, while a dict mostly holds names.
        doubt = Doubt.NUMBERS_AS_NAMES if by_agent else Doubt.NUMBERS_AS_POSITIONS
        doubt.voice(own, number=number, other=quoted(instance.goods[number]))
    if remarks is None and own.doubts:
        warnings.warn(own.doubts[0], stacklevel=3)
    return allocation


def _is_labelled(index: Any, instance: Instance) -> bool:
    """Integers count the bundles, unless they are the agents' names and not just 0, 1, 2, …"""
    is_numbered = all(isinstance(label, numbers.Integral) for label in index)
    are_names = set(map(str, index)) == set(instance.agents)
    return not is_numbered or (are_names and list(index) != list(range(len(index))))


def _looks_like_a_matrix(allocation: Allocation, m: int) -> bool:
    return m > 2 and all(len(bundle) == m and max(bundle) <= 1 for bundle in allocation)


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
    try:
        bundles = {agent["name"]: agent["bundle"] for agent in result["agents"]}
    except (KeyError, TypeError):
        raise InputError(
            "The allocation is a result that lists no bundle for its agents; "
            "give the output of allocate --json."
        ) from None
    if len(bundles) != len(result["agents"]):
        raise InputError(_AGENT_TWICE)
    return bundles


def _positions(bundle: Any, position: Mapping[str, int], place: str) -> tuple[int, ...]:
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
