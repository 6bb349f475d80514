"""A table under a key such as "valuations", and the keys beside it, as fairpyx has them."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from shlex import quote
from typing import Any

from ordinal_mms.readers import contents
from ordinal_mms.readers.building import with_copies
from ordinal_mms.readers.doubts import Doubt
from ordinal_mms.readers.draft import Draft, Side
from ordinal_mms.readers.numbers import quoted
from ordinal_mms.readers.options import ReadOptions, Remarks, named
from ordinal_mms.spec.errors import InputError
from ordinal_mms.spec.instance import Instance

_TABLES = ("valuations", "values", "utilities", "data", "weights", "sizes", "items", "jobs")
_AGENTS = ("agents", "index")
_GOODS = ("goods", "items", "columns")
_COPIES = ("item_capacities", "copies")
_CONDITION = re.compile(
    r"capacit|conflict|entitle|weight|copies|quantit|multiplic|demand|suppl|budget|constraint"
    r"|(?:(?<![a-z])c|(?-i:C))ounts?(?![a-z])|quota|categor",
    re.IGNORECASE,
)
_MOST_NOTES = 5


@dataclass
class Wrapper:
    """`others` are the keys that have not been used yet."""

    table: Any
    others: dict[str, Any]
    options: ReadOptions
    remarks: Remarks

    @classmethod
    def around(cls, given: Any, options: ReadOptions, remarks: Remarks) -> "Wrapper | None":
        if not isinstance(given, Mapping):
            return None
        key = next((key for key in _TABLES if key in given and _wraps(given, key)), None)
        if key is None:
            return None
        dropped = {name for name in named(options, "drop") if name in given and name != key}
        remarks.found |= dropped
        remarks.facts += [f"key {quoted(name)} left out" for name in sorted(dropped)]
        others = {str(k): v for k, v in given.items() if k != key and k not in dropped}
        return cls(given[key], others, options, remarks)

    def name(self, draft: Draft) -> None:
        sides = (draft.rows, draft.columns)
        agents, goods = sides[::-1] if self.options.get("transpose") else sides
        for side, keys in ((agents, _AGENTS), (goods, _GOODS)):
            if key := next((key for key in keys if _are_names(self.others.get(key))), None):
                self._name_side(side, key, list(self.others.pop(key)))

    def _name_side(self, side: Side, key: str, names: list[str]) -> None:
        if side.names is None and len(names) == len(side):
            side.rename(names)
        elif side.names is None or set(names) != set(side.names):
            raise InputError(
                f"The key {key!r} lists {len(names):,} names, which do not match the "
                f"{len(side):,} of the values; mend it, or give --drop {key}."
            )

    def constrain(self, instance: Instance) -> Instance:
        """Make the copies. A key that changes the problem in another way is never passed over."""
        if key := next((key for key in _COPIES if self.others.get(key) is not None), None):
            instance = with_copies(instance, self._copies(key, instance), self.remarks)
        unread = [key for key, given in self.others.items() if not _is_idle(key, given, instance)]
        for key in unread:
            # One number, such as a bin's capacity, says nothing of agents or goods.
            about_each = _is_collection(self.others[key]) or key.startswith(("agent", "item"))
            if about_each and _CONDITION.search(key):
                Doubt.CONSTRAINT.voice(self.remarks, key=quoted(key), name=quote(key))
        for key in unread[:_MOST_NOTES]:
            Doubt.OTHER_KEYS.voice(self.remarks, key=quoted(key), name=quote(key[:60]))
        return instance

    def _copies(self, key: str, instance: Instance) -> list[object]:
        given = self.others.pop(key)
        if not _is_collection(given):
            return [_plain(given)] * instance.m
        if isinstance(given, Mapping):
            dropped = named(self.options, "drop")
            by_name = {str(good): n for good, n in given.items() if str(good) not in dropped}
            given = [by_name.pop(good) for good in instance.goods if good in by_name]
            given = [] if by_name else given
        if len(given) != instance.m:
            raise InputError(
                f"The key {key!r} must have one number for each of the {instance.m:,} goods; "
                f"mend it, or give --drop {key}."
            )
        return list(map(_plain, given))


def _wraps(given: Mapping[Any, Any], key: str) -> bool:
    """An agent who happens to be called "valuations" has numbers here, like the other agents."""
    table = given[key]
    if not _is_collection(table) or not len(table):
        return False
    rows = table.values() if isinstance(table, Mapping) else table
    if hasattr(table, "columns") or has_pairs_as_keys(table) or all(map(_is_collection, rows)):
        return True
    beside = [other for name, other in given.items() if name != key]
    apart = not all(map(_is_collection, beside)) or any(map(_are_names, beside))
    return not _are_names(table) and (apart or any(name in given for name in _COPIES))


def has_pairs_as_keys(given: Any) -> bool:
    """Each key is then an agent and a good, as in a stacked frame."""
    keys = given.keys() if isinstance(given, Mapping) or hasattr(given, "iloc") else ()
    return len(keys) > 0 and all(type(key) is tuple and len(key) == 2 for key in keys)


def _is_collection(given: object) -> bool:
    return isinstance(given, Mapping | list | tuple | set) or getattr(given, "ndim", 0) > 0


def _are_names(given: object) -> bool:
    """Text that is all decimals is values, since the JSON reader keeps decimals as text."""
    if not isinstance(given, list | tuple) or not all(isinstance(name, str) for name in given):
        return False
    return any(contents.is_word(name) or name.isdecimal() for name in given)


def _plain(count: Any) -> object:
    """2.0 from JSON, and numpy's numbers."""
    if isinstance(count, str):
        return count.removesuffix(".0")
    return count.item() if getattr(count, "ndim", None) == 0 else count


def _is_idle(key: str, given: Any, instance: Instance) -> bool:
    """Is the key empty, or does it hold fairpyx's default, which binds nobody?"""
    each = [given]
    if _is_collection(given):
        each = list(given.values() if isinstance(given, Mapping) else given)
    if all(item is None or (_is_collection(item) and not len(item)) for item in each):
        return True
    counts = {contents.whole(_plain(item)) for item in each}
    if key == "agent_capacities":
        return all(count is not None and count >= instance.m for count in counts)
    if key == "agent_entitlements":
        return len(each) in (1, instance.n) and len(set(map(str, each))) == 1
    return key == "item_weights" and counts == {1}
