"""Find the table within an object that also has other things, as fairpyx's dicts do."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from ordinal_mms.readers import contents, labels, limits
from ordinal_mms.readers.doubts import Rule
from ordinal_mms.readers.notation import is_number
from ordinal_mms.readers.numbers import quoted
from ordinal_mms.readers.options import ReadOptions, after_dropping, named
from ordinal_mms.readers.remarks import MOST_LISTED, Mention, Obeyed, Step, left_out
from ordinal_mms.spec.errors import InputError
from ordinal_mms.spec.instance import ON_DEBTS

TABLE_KEYS = ("valuations", "values", "utilities", "data", "weights", "sizes", "items", "jobs")
COPIES_KEYS = ("item_capacities", "copies")
# The first few entries of a collection tell what it holds.
_ENTRIES_TRIED = 20


@dataclass(frozen=True)
class Wrapper:
    """A table, the `options` that apply to it, and the `others`: keys that are not used yet.

    `entitlements` is the key that the user named as such, if it is among the others.
    """

    table: Any
    options: ReadOptions
    others: Mapping[str, Any] = field(default_factory=dict)
    entitlements: str | None = None


def unwrapped(given: Any, options: ReadOptions) -> Step[Wrapper]:
    """Go down to the table, through keys and records. Most objects are their own table."""
    others: dict[str, Any] = {}
    for _ in range(_ENTRIES_TRIED):
        key = yield from _key_of_table(given, options)
        if key is None:
            break
        others |= {str(name): entry for name, entry in given.items() if name != key}
        given = given[key]
    if records := _from_records_with_lists(given):
        given, fields = records
        others |= fields
    dropped = [name for name in dict.fromkeys(named(options, "drop")) if name in others]
    if dropped:
        yield from map(Obeyed, dropped)
        yield left_out([f"key {quoted(name)}" for name in dropped])
    others = {name: entry for name, entry in others.items() if name not in dropped}
    options = after_dropping(options, dropped)
    parts = options.get("entitlements")
    if parts not in others:
        return Wrapper(given, options, others)
    return Wrapper(given, {**options, "entitlements": None}, others, parts)


def _key_of_table(given: Any, options: ReadOptions) -> Step[Any]:
    """The key that holds the table: the one chosen, a usual one, or the only one with values."""
    if not isinstance(given, Mapping):
        return None
    sheet = options.get("sheet")
    if sheet in given and is_collection(given[sheet]):
        yield Obeyed(str(sheet))
        yield Mention(f"key {quoted(sheet)}")
        return sheet
    for key in TABLE_KEYS:
        if key in given and _wraps(given, key):
            return key
    if not _has_metadata(given):
        return None
    found = [key for key, entry in given.items() if _holds_values(entry)]
    # A table outranks a list beside it, which has a number for each agent or each good.
    found = [key for key in found if _holds_rows(given[key])] or found
    found = [key for key in found if key not in named(options, "drop")]
    if not found:
        return None
    if len(found) > 1:
        more = f" and {len(found) - MOST_LISTED:,} more" if len(found) > MOST_LISTED else ""
        keys = ", ".join(map(quoted, found[:MOST_LISTED]))
        question = Rule.WHICH_TABLE.ask(f"The keys {keys}{more} hold numbers", name=str(found[0]))
        raise InputError(
            f'{question.question} If each is an agent, put them under "valuations", '
            "with the other keys beside it."
        )
    yield Mention(f"key {quoted(found[0])}")
    finding = f"The key {quoted(found[0])} alone holds the numbers of a table"
    yield Rule.WHICH_TABLE.note(finding, "was read as one", name=str(found[0]))
    if "chore" in str(found[0]).casefold():
        raise InputError(f"The key {quoted(found[0])} says that these are chores. {ON_DEBTS}")
    return found[0]


def _has_metadata(given: Mapping[Any, Any]) -> bool:
    """Are the entries of unlike kinds, so that they cannot each be an agent or a good?"""
    entries = [entry for entry in given.values() if entry is not None]
    if not any(map(is_collection, entries)):
        return False
    if not all(map(is_collection, entries)):
        return True
    if _from_records_with_lists(given) and len(entries) > 1:
        return False
    if any(map(_holds_rows, entries)):
        return True
    # A row of names has the shape of a row of values, and metadata has another.
    shapes = [_shape(entry) for entry in entries if _holds_numbers(entry)]
    wordy = [entry for entry in entries if not any(map(is_number, _first_entries(entry)))]
    return len(shapes) == 1 and any(len(entry) and _shape(entry) != shapes[0] for entry in wordy)


def _shape(given: Any) -> object:
    """The keys of a dict, or the length of a list."""
    return set(given) if isinstance(given, Mapping) else len(given)


def _first_entries(given: Any) -> list[Any]:
    """The first few entries of a collection, and none of anything else."""
    if not is_collection(given):
        return []
    return list(islice(given.values() if isinstance(given, Mapping) else given, _ENTRIES_TRIED))


def _holds_numbers(given: Any) -> bool:
    """Is this a list or a dict of numbers?"""
    entries = _first_entries(given)
    return bool(entries) and all(map(is_number, entries))


def _holds_rows(given: Any, depth: int = 3) -> bool:
    """Is this a collection with numbers some levels down?"""
    inner = [entry for entry in _first_entries(given) if is_collection(entry)]
    has_numbers = any(any(map(is_number, _first_entries(entry))) for entry in inner)
    return has_numbers or (depth > 1 and any(_holds_rows(entry, depth - 1) for entry in inner))


def _holds_values(given: Any) -> bool:
    """Could this be a table or a valuation?"""
    return _holds_rows(given) or _holds_numbers(given)


def _from_records_with_lists(given: Any) -> tuple[list[Any], dict[str, list[Any]]] | None:
    """The rows of records such as `{"name": "Ann", "bids": [5, 3]}`, and their other fields."""
    if not isinstance(given, Mapping | list | tuple) or not given:
        return None
    records = list(given.values() if isinstance(given, Mapping) else given)
    if not all(isinstance(record, Mapping) for record in records):
        return None
    lists = [key for key, entry in records[0].items() if _holds_numbers(entry)]
    lists = [key for key in lists if key in TABLE_KEYS] or lists
    if len(lists) != 1 or not all(lists[0] in record for record in records):
        return None
    keys = dict.fromkeys(key for record in records for key in record if key != lists[0])
    limits.refuse_above(len(keys) * len(records), limits.MOST_CELLS, "cells")
    fields = {str(key): [record.get(key) for record in records] for key in keys}
    if isinstance(given, Mapping):
        fields["agents"] = list(map(str, given))
    elif name := _field_of_names(fields):
        fields["agents"] = list(map(str, fields.pop(name)))
    return [record[lists[0]] for record in records], fields


def _field_of_names(fields: Mapping[str, Sequence[Any]]) -> str | None:
    """The field that names the records: one of words before one of numbers, and headed so."""
    wordy = [key for key, cells in fields.items() if all(map(contents.is_word, cells))]
    headings = (labels.AGENT, labels.PERSON, labels.NAME)
    headed = [key for key in fields if any(labels.says(heading, key) for heading in headings)]
    return next(iter([key for key in wordy if key in headed] + wordy + headed), None)


def _wraps(given: Mapping[Any, Any], key: str) -> bool:
    """Is the table under this usual key? An agent who is called so has numbers, like the others."""
    table = given[key]
    if not is_collection(table) or not len(table):
        return False
    rows = table.values() if isinstance(table, Mapping) else table
    if hasattr(table, "columns") or has_pairs_as_keys(table) or all(map(is_collection, rows)):
        return True
    beside = [other for name, other in given.items() if name != key]
    apart = not all(map(is_collection, beside)) or any(map(are_names, beside))
    return not are_names(table) and (apart or any(name in given for name in COPIES_KEYS))


def has_pairs_as_keys(given: Any) -> bool:
    """Is each key a pair, such as an agent and a good in a stacked frame?"""
    keys = given.keys() if isinstance(given, Mapping) or hasattr(given, "iloc") else ()
    return len(keys) > 0 and all(type(key) is tuple and len(key) == 2 for key in keys)


def is_collection(given: object) -> bool:
    """Is this a dict, a list, a set or an array?"""
    return isinstance(given, Mapping | list | tuple | set) or getattr(given, "ndim", 0) > 0


def are_names(given: object) -> bool:
    """Is this a list of names? The JSON reader keeps decimals as text, and those are values."""
    if not isinstance(given, list | tuple) or not all(isinstance(name, str) for name in given):
        return False
    return any(contents.is_word(name) or name.isdecimal() for name in given)
