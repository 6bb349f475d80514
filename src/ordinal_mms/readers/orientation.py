"""The signs that a table's rows are goods, for the rules in `doubts.py`."""

import re

from ordinal_mms.readers import labels
from ordinal_mms.readers.draft import Draft, Side


def _mostly(pattern: re.Pattern[str], side: Side) -> bool:
    names = (side.names or [])[:20]
    return 2 * sum(labels.says(pattern, name) for name in names) > len(names)


def _corner_says(pattern: re.Pattern[str], draft: Draft) -> bool:
    return labels.says(pattern, labels.row_heading(draft.corner))


def _rows_are_agents(draft: Draft) -> bool:
    return (
        _corner_says(labels.PERSON, draft)
        or _mostly(labels.AN_AGENT, draft.rows)
        or _mostly(labels.A_GOOD, draft.columns)
    )


def _names_tell(draft: Draft) -> bool:
    return _mostly(labels.AN_AGENT, draft.columns) or _mostly(labels.A_GOOD, draft.rows)


def _is_tall(draft: Draft) -> bool:
    return len(draft.rows) > len(draft.columns) > 1


def _columns_add_up_alike(draft: Draft) -> bool:
    """People who share out a fixed number of points give equal sums."""
    if min(len(draft.rows), len(draft.columns)) < 2:
        return False
    sums = (sum(draft.line(draft.columns, c)) for c in range(len(draft.columns)))
    first = next(sums)
    alike = first >= 100 or first == 1
    return alike and all(s == first for s in sums) and len(set(map(sum, draft.cells))) > 1


def labelled_goods(draft: Draft) -> bool:
    """The names say so, or the corner does and the shape agrees."""
    if draft.origin == "data" or _rows_are_agents(draft):
        return False
    headed = _corner_says(labels.THING, draft)
    if _mostly(labels.AN_AGENT, draft.columns):
        return headed or _is_tall(draft) or _mostly(labels.A_GOOD, draft.rows)
    return _is_tall(draft) and (headed or _mostly(labels.A_GOOD, draft.rows))


def one_valuation(draft: Draft) -> bool:
    """One column of values, which is bare or is headed as a list of goods."""
    if draft.origin == "data" or len(draft.columns) != 1 or _rows_are_agents(draft):
        return False
    if len(draft.rows) > 1 and (_corner_says(labels.THING, draft) or _names_tell(draft)):
        return True
    bare = draft.origin == "file" and not draft.rows.names
    heading = " ".join(labels.words(draft.columns.name(0)))
    return len(draft.rows) > 2 and (bare or labels.says(labels.MEASURE, heading))


def unlabelled_list(draft: Draft) -> bool:
    listed = draft.origin == "file" and len(draft.columns) == 1 and len(draft.rows) > 2
    return listed and not (_rows_are_agents(draft) or _corner_says(labels.AGENT, draft))


def one_good(draft: Draft) -> bool:
    return len(draft.columns) == 1 and len(draft.rows) > (1 if draft.origin == "file" else 2)


def shaped_like_goods(draft: Draft) -> bool:
    named = draft.origin == "file" and bool(draft.columns.names) and not draft.corner
    return (
        named and _is_tall(draft) and not _rows_are_agents(draft) and _columns_add_up_alike(draft)
    )


def maybe_goods(draft: Draft) -> bool:
    if _corner_says(labels.GOOD, draft):
        return True
    if _rows_are_agents(draft):
        return False
    if _names_tell(draft) or _corner_says(labels.THING, draft):
        return True
    return draft.origin != "data" and (_is_tall(draft) or _columns_add_up_alike(draft))
