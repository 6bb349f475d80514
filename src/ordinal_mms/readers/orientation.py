"""Whether the rows of a draft are agents or goods.

The rows are agents unless something tells. Two signs that agree turn the table, one strong sign
raises a question, and a weak one leaves a note.
"""

import math
import re
from collections.abc import Sequence
from statistics import fmean

from ordinal_mms.readers import labels
from ordinal_mms.readers.doubts import Rule
from ordinal_mms.readers.draft import Draft, Side
from ordinal_mms.readers.numbers import quoted
from ordinal_mms.readers.odd_lines import near_edges
from ordinal_mms.readers.remarks import Step
from ordinal_mms.spec.types import Value

# People agree more than goods do. Lines are goods if more than this part of the variance of
# log(1 + value) lies between them, and the rest within them.
_BETWEEN_GOODS = 0.9
# Fewer cells than this often do so by chance, so they must reach a higher part.
_FEW_CELLS = 6
_BETWEEN_FEW_GOODS = 0.98
# Small numbers, or lines of much the same size, are no sign at all.
_LEAST_TOP_VALUE = 20
_LEAST_SPREAD = math.log(2.5)
# One good is seldom divided among so many agents, so a column of this length is a list of goods.
_LONG_LIST = 5
# So many names of a side are enough to tell what they are.
_NAMES_TRIED = 20


def rows_are_goods(draft: Draft) -> Step[bool]:
    """Must the table be turned? Lists and dicts never are, since a program chose their shape."""
    if not (draft.rows and draft.columns):
        return False
    if len(draft.columns) == 1 and len(draft.rows) > 1:
        return (yield from _is_one_valuation(draft))
    if draft.is_bare:
        return False
    rows = f"The rows, such as {_first(draft.rows)},"
    differ = _differ_like_goods(draft, draft.rows) and not _names_say_agents(draft)
    if _signs_agree(draft, differ):
        yield Rule.WHICH_WAY.note(f"{rows} look like goods", "were read so")
        return True
    if sign := _strong_sign(draft, differ):
        yield Rule.WHICH_WAY.ask(f"{rows} may be goods: {sign}")
    elif differ or _has_weak_sign(draft):
        yield Rule.WHICH_WAY.note(f"{rows} could be goods", "were read as agents")
    return False


def _is_one_valuation(draft: Draft) -> Step[bool]:
    """Is a single column the goods of one agent, and not one good of many agents?"""
    count = len(draft.rows)
    is_file = draft.origin == "file"
    if draft.origin != "data" and not _labels_say_agents(draft):
        is_open = is_file and count > 2 and not _corner_says(labels.AGENT, draft)
        if _is_labelled_as_a_list(draft) or (is_open and count >= _LONG_LIST):
            finding = "The table has one column of values"
            yield Rule.WHICH_WAY.note(finding, "was read as the goods of one agent")
            return True
        if is_open:
            yield Rule.WHICH_WAY.ask(f"The rows, such as {_first(draft.rows)}, have one value each")
            return False
    if is_file or count > 2 or _has_weak_sign(draft):
        guess = f"was read as {count:,} agents with one good"
        yield Rule.WHICH_WAY.note("The table has one column of values", guess)
    return False


def _is_labelled_as_a_list(draft: Draft) -> bool:
    """Is the one column bare, or headed as the values of goods?"""
    if _corner_says(labels.THING, draft) or _names_say_goods(draft):
        return True
    is_bare = draft.origin == "file" and not draft.rows.names
    heading = " ".join(labels.words(draft.columns.name(0)))
    return len(draft.rows) > 2 and (is_bare or labels.says(labels.MEASURE, heading))


def _signs_agree(draft: Draft, differ: bool) -> bool:
    """Do a label and a second sign both say that the rows are goods?"""
    if draft.origin == "data" or _labels_say_agents(draft):
        return False
    named_as_goods = _mostly(labels.A_GOOD, draft.rows)
    # A room or a task may be an agent too, so such a corner needs more than the shape.
    hinted = named_as_goods or _corner_says(labels.THING, draft)
    if _mostly(labels.AN_AGENT, draft.columns):
        return hinted or differ or _is_tall(draft)
    if differ:
        return hinted
    return _is_tall(draft) and (named_as_goods or _corner_says(labels.GOOD, draft))


def _strong_sign(draft: Draft, differ: bool) -> str | None:
    """What calls for a question about a file, in words, if anything does."""
    if draft.origin != "file":
        return None
    if differ:
        return "they differ far more than the columns do, as goods would"
    if _labels_say_agents(draft):
        return None
    if _corner_says(labels.GOOD, draft) and not _differ_like_goods(draft, draft.columns):
        return f"they are headed {quoted(draft.corner)}"
    is_headed = bool(draft.columns.names) and not draft.corner
    if is_headed and _is_tall(draft) and _columns_add_up_alike(draft):
        return "the columns are few and have equal sums, as agents would"
    return None


def _has_weak_sign(draft: Draft) -> bool:
    """Does a label or the shape hint that the rows are goods?"""
    if _corner_says(labels.GOOD, draft):
        return True
    if _labels_say_agents(draft):
        return False
    if _names_say_goods(draft) or _corner_says(labels.THING, draft):
        return True
    return draft.origin != "data" and (_is_tall(draft) or _columns_add_up_alike(draft))


def _differ_like_goods(draft: Draft, side: Side) -> bool:
    """Does nearly all the variance lie between the lines of this side?

    A zero says that someone has no use for a good, and nothing about its size. So a table is
    judged without its zeros, if that leaves most of it.
    """
    rows = near_edges(len(draft.rows))
    columns = near_edges(len(draft.columns))
    sample = [[draft.cells[r][c] for c in columns] for r in rows]
    lines: Sequence[Sequence[Value]] = sample if side.is_rows else list(zip(*sample, strict=True))
    logs = [[_log(value) for value in line if value] for line in lines]
    logs = [line for line in logs if len(line) > 1]
    cells = [cell for line in logs for cell in line]
    if len(logs) < 2 or 2 * len(cells) < len(rows) * len(columns):
        return False
    means = list(map(fmean, logs))
    if max(cells) < _log(_LEAST_TOP_VALUE) or max(means) - min(means) < _LEAST_SPREAD:
        return False
    within = sum(map(_squared_deviations, logs))
    between = _BETWEEN_FEW_GOODS if len(cells) < _FEW_CELLS else _BETWEEN_GOODS
    return within < (1 - between) * _squared_deviations(cells)


def _log(value: Value) -> float:
    """log(1 + value), also for a value that is too large to be a float."""
    return math.log(value.numerator + value.denominator) - math.log(value.denominator)


def _squared_deviations(numbers: Sequence[float]) -> float:
    """The sum of the squares of the numbers' distances from their mean."""
    mean = fmean(numbers)
    return sum((number - mean) ** 2 for number in numbers)


def _columns_add_up_alike(draft: Draft) -> bool:
    """People who share out a fixed number of points give equal sums."""
    if min(len(draft.rows), len(draft.columns)) < 2 or not draft.is_summable:
        return False
    sums = map(sum, draft.crossing(draft.rows))
    first = next(sums)
    are_points = first >= 100 or first == 1
    return are_points and all(s == first for s in sums) and len(set(map(sum, draft.cells))) > 1


def _is_tall(draft: Draft) -> bool:
    """Are there more rows than columns? There are mostly more goods than agents."""
    return len(draft.rows) > len(draft.columns) > 1


def _mostly(pattern: re.Pattern[str], side: Side) -> bool:
    """Do most names of the side match?"""
    names = (side.names or [])[:_NAMES_TRIED]
    return 2 * sum(labels.says(pattern, name) for name in names) > len(names)


def _corner_says(pattern: re.Pattern[str], draft: Draft) -> bool:
    """Does the heading of the rows' names match?"""
    return labels.says(pattern, labels.row_heading(draft.corner))


def _names_say_agents(draft: Draft) -> bool:
    """Are the rows named like agents, or the columns like goods?"""
    return _mostly(labels.AN_AGENT, draft.rows) or _mostly(labels.A_GOOD, draft.columns)


def _names_say_goods(draft: Draft) -> bool:
    """Are the rows named like goods, or the columns like agents?"""
    return _mostly(labels.A_GOOD, draft.rows) or _mostly(labels.AN_AGENT, draft.columns)


def _labels_say_agents(draft: Draft) -> bool:
    """Do the names or the corner say that the rows are agents?"""
    return _corner_says(labels.PERSON, draft) or _names_say_agents(draft)


def _first(side: Side) -> str:
    """The first line of a side, by its name or else its place."""
    return quoted(side.name(0)) if side.name(0) else side.position(0)
