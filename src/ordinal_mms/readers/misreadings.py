"""The signs that a draft as a whole is something other than a table of values."""

import re

from ordinal_mms.readers import contents, labels
from ordinal_mms.readers.doubts import Rule
from ordinal_mms.readers.draft import Draft
from ordinal_mms.readers.notation import is_number
from ordinal_mms.readers.numbers import quoted
from ordinal_mms.readers.options import ReadOptions
from ordinal_mms.readers.remarks import Step

_ENDS_IN_NUMBER = re.compile(r"(.*\S)[\s,;:=|]+\d+(?:\.\d+)?")


def doubts_about_the_whole(draft: Draft, options: ReadOptions) -> Step[None]:
    """Yield a doubt for each such sign that no option has answered. The cells are values."""
    if not (draft.rows and draft.columns):
        return
    if options.get("layout") is None:
        if _is_headed_as_ranks(draft):
            finding = "The headings speak of ranks, and ranks are not values"
            yield Rule.RANKS.ask(finding, layout=draft.layout)
        elif min(len(draft.rows), len(draft.columns)) > 1 and _are_permutations(draft):
            finding = "The numbers could be ranks"
            yield Rule.RANKS.note(finding, "were read as values", layout=draft.layout)
        if _may_be_long(draft):
            finding = "The rows could each give an agent, a good and a value"
            yield Rule.LONG_OR_WIDE.note(finding, "were not read so")
    if options.get("delimiter") is None and _may_have_decimal_commas(draft):
        yield Rule.SPLIT_NUMBER.note("Each row could be one number", "was split at its comma")
    if options.get("names") is None and _has_values_in_names(draft):
        finding = f"Names such as {quoted(draft.rows.name(0))} end in what could be a value"
        yield Rule.NAMES.note(finding, "were read whole")
    if options.get("header") is None and _has_values_as_labels(draft):
        finding = (
            f"The frame's column labels, such as {quoted(draft.columns.name(0))}, could be values "
            "of a file that needs header=None"
        )
        yield Rule.HEADER.note(finding, "were read as names")


def _are_permutations(draft: Draft) -> bool:
    """Does every row hold each of 1, 2, …, or does every column?"""
    if draft.origin == "data":
        return False
    for side in (draft.columns, draft.rows):
        size = len(side)
        lines = draft.crossing(side)
        if size > 2 and all(max(v) == size and set(v) == set(range(1, size + 1)) for v in lines):
            return True
    return False


def _is_headed_as_ranks(draft: Draft) -> bool:
    """Are there headings such as `1st choice`, or a corner such as `Rank` above permutations?"""
    names = (draft.columns.names or [])[:2]
    if len(names) == 2 and all(map(labels.A_RANK.search, names)):
        return True
    return bool(labels.A_RANK.search(draft.corner)) and _are_permutations(draft)


def _may_be_long(draft: Draft) -> bool:
    """Do two columns of a file's numbers pair agents with goods, as a database's ids do?"""
    if draft.origin != "file" or draft.grid is None or draft.layout != "wide":
        return False
    rows = draft.grid.rows[1:] if draft.columns.names else draft.grid.rows
    return contents.record_columns(rows) is not None


def _may_have_decimal_commas(draft: Draft) -> bool:
    """Could the two bare columns be one, of numbers such as `8,5`?"""
    has_commas = draft.grid is not None and draft.grid.delimiter == ","
    return has_commas and not draft.columns.names and len(draft.columns) == 2 < len(draft.rows)


def _has_values_in_names(draft: Draft) -> bool:
    """`Agent 1` and `Agent 2` are names, but `Ann 100` and `Ben 200` are a name and a value."""
    names = draft.rows.names or []
    if draft.origin != "file" or draft.columns.names or len(names) < 2:
        return False
    found = [_ENDS_IN_NUMBER.fullmatch(name[-80:]) for name in names[:20]]
    return len({match[1] for match in found if match}) == len(found)


def _has_values_as_labels(draft: Draft) -> bool:
    """pandas takes the first row for a header, whatever it holds."""
    names = draft.columns.names or []
    are_numbers = draft.origin == "frame" and len(names) > 1 and all(map(is_number, names))
    return are_numbers and not contents.rises(names)
