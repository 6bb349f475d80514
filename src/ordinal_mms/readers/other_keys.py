"""The keys beside a table: names, copies, entitlements, and conditions that we do not model."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from ordinal_mms.readers import contents
from ordinal_mms.readers.building import Settled, with_copies
from ordinal_mms.readers.doubts import Rule
from ordinal_mms.readers.draft import Draft, Side
from ordinal_mms.readers.notation import written
from ordinal_mms.readers.numbers import quoted, read_value
from ordinal_mms.readers.options import named
from ordinal_mms.readers.remarks import Doubt, Mention, Obeyed, Step, for_each, left_out
from ordinal_mms.readers.wrappers import COPIES_KEYS, Wrapper, are_names, is_collection
from ordinal_mms.spec.errors import InputError
from ordinal_mms.spec.settings import setting
from ordinal_mms.spec.types import Value

# Under this key, a file may have an allocation for `check`.
ALLOCATION_KEY = "allocation"

_AGENTS = ("agents", "index")
_GOODS = ("goods", "items", "columns")
_CHORES = re.compile(r"(?<![a-z])chores?(?![a-z])", re.IGNORECASE)
_CONDITION = re.compile(
    r"capacit|conflict|entitle|weight|copies|quantit|multiplic|demand|suppl|budget|constraint"
    r"|(?:(?<![a-z])c|(?-i:C))ounts?(?![a-z])|quota|categor",
    re.IGNORECASE,
)


def with_keys_named(draft: Draft, wrapper: Wrapper) -> tuple[Draft, Wrapper]:
    """Give the draft the names that stand beside it. Those keys are then used up."""
    others = dict(wrapper.others)
    keys = (_GOODS, _AGENTS) if wrapper.options.get("transpose") else (_AGENTS, _GOODS)
    for side, own in zip((draft.rows, draft.columns), keys, strict=True):
        if key := next((key for key in own if are_names(others.get(key))), None):
            draft = draft.with_side(_named(side, key, list(others.pop(key))))
    return draft, replace(wrapper, others=others)


def _named(side: Side, key: str, names: list[str]) -> Side:
    """The side with the names that a key lists. If it has its own, they must be the same."""
    if side.names is None and len(names) == len(side):
        return replace(side, names=names)
    if side.names is None or set(names) != set(side.names):
        raise InputError(
            f"The key {key!r} lists {len(names):,} names, which do not match the "
            f"{len(side):,} of the values; mend it, or give {setting('drop', key)}."
        )
    return side


def with_other_keys(table: Settled, wrapper: Wrapper) -> Step[Settled]:
    """Take the copies and entitlements. A key that changes the problem is never passed over."""
    others = dict(wrapper.others)
    dropped = named(wrapper.options, "drop")
    if key := wrapper.entitlements:
        yield Obeyed(key)
        yield Mention(f"entitlements from key {quoted(key)}")
        given = _one_for_each(key, others.pop(key), table.agents, "agents", dropped)
        table = replace(table, entitlements=tuple(_part(part, key) for part in given))
    if key := next((key for key in COPIES_KEYS if others.get(key) is not None), None):
        given = _one_for_each(key, others.pop(key), table.goods, "goods", dropped)
        table = yield from with_copies(table, given)
    unread = [key for key, given in others.items() if not _is_idle(key, given, table)]
    if unread:
        yield left_out([f"key {quoted(key)}" for key in unread])
    questions = {key: _question(key, others[key], table, wrapper) for key in unread}
    yield from for_each([doubt for doubt in questions.values() if doubt], lambda doubt: doubt)
    harmless = [key for key in unread if not questions[key] and key != ALLOCATION_KEY]
    yield from for_each(harmless, _note)
    return table


def _note(key: str) -> Doubt:
    """The note on a key that seems to change nothing."""
    finding = f"The key {quoted(key)} stands beside the values"
    return Rule.NO_VALUES.note(finding, "was not read", name=key)


def _question(key: str, given: Any, table: Settled, wrapper: Wrapper) -> Doubt | None:
    """The question about a key that changes the problem, if this one does."""
    if _speaks_of_chores(key, given):
        finding = f"The key {quoted(key)} speaks of chores, and the shares here are for goods only"
        return Rule.CHORES.ask(finding, name=key)
    # One number, such as a bin's capacity, says nothing of agents or goods.
    is_about_each = is_collection(given) or key.startswith(("agent", "item"))
    if not (is_about_each and _CONDITION.search(key)):
        return None
    could_be_parts = re.search("entitle|weight", key, re.IGNORECASE) and is_collection(given)
    if could_be_parts and len(given) == len(table.agents) and not key.startswith("item"):
        finding = f"The key {quoted(key)} gives the agents unequal entitlements"
        is_offered = "entitlements" in wrapper.options
        return (Rule.ENTITLING_KEY if is_offered else Rule.CONDITION).ask(finding, name=key)
    finding = f"The key {quoted(key)} sets a condition that the shares here do not model"
    return Rule.CONDITION.ask(finding, name=key)


def _speaks_of_chores(key: str, given: Any, depth: int = 3) -> bool:
    """Is the word in a key that is not switched off, in its text, or in the keys below it?"""
    if given is False:
        return False
    if "chore" in key.casefold():
        return True
    if isinstance(given, Mapping) and depth:
        return any(_speaks_of_chores(str(k), entry, depth - 1) for k, entry in given.items())
    texts = given if isinstance(given, list) else [given]
    return any(isinstance(text, str) and _CHORES.search(text) for text in texts)


def _one_for_each(
    key: str, given: Any, names: Sequence[str], what: str, dropped: Sequence[str]
) -> list[object]:
    """A key's number for each agent or good, from one number, a list, or a dict by name."""
    if not is_collection(given):
        return [_plain(given)] * len(names)
    if isinstance(given, Mapping):
        by_name = {str(name): n for name, n in given.items() if str(name) not in dropped}
        given = [by_name[name] for name in names] if by_name.keys() == set(names) else []
    if len(given) != len(names):
        raise InputError(
            f"The key {key!r} must have one number for each of the {len(names):,} {what}; "
            f"mend it, or give {setting('drop', key)}."
        )
    return list(map(_plain, given))


def _part(given: object, key: str) -> Value:
    """An entitlement, which may be written in per cent."""
    place = f"The key {quoted(key)}"
    number = written(given) if isinstance(given, str) else None
    if number and number.percent and "point" in number.plain:
        return number.value("point", place)
    return read_value(given, place)


def _plain(count: Any) -> object:
    """A number as Python has it, from JSON's 2.0 or from one of numpy's."""
    if isinstance(count, str):
        return count.removesuffix(".0")
    return count.item() if getattr(count, "ndim", None) == 0 else count


def _is_idle(key: str, given: Any, table: Settled) -> bool:
    """Is the key empty, or does it hold fairpyx's default, which binds nobody?"""
    each = [given]
    if is_collection(given):
        each = list(given.values() if isinstance(given, Mapping) else given)
    if all(item is None or (is_collection(item) and not len(item)) for item in each):
        return True
    counts = {contents.whole(_plain(item)) for item in each}
    if key == "agent_capacities":
        return all(count is not None and count >= len(table.goods) for count in counts)
    if key == "agent_entitlements":
        return len(each) in (1, len(table.agents)) and len(set(map(str, each))) == 1
    return key == "item_weights" and counts == {1}
