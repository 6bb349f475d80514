"""The signs that the rules in `doubts.py` look for. Each is one small test on a draft.

A test on a side yields its doubtful lines. A test on the whole draft says yes or no.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction

from ordinal_mms.readers import contents, labels
from ordinal_mms.readers.draft import Draft, Side
from ordinal_mms.readers.notation import is_number
from ordinal_mms.spec.types import Value

Finder = Callable[[Draft, Side], Iterable[int]]

# Small tables add up by chance (1, 1, 2). It takes this many distinct sums × terms to be a sign.
_SURE = 8
_UNMISTAKABLE = labels.TOTAL | labels.STATISTIC | labels.FAIR_SHARE | labels.APPRAISAL
_TWO_ROWS = (["0", "1"], ["1", "2"])
_COMMENTED_OUT = re.compile(r"(?:#|//|%)(?!\d).")
_ENDS_IN_NUMBER = re.compile(r"(.*\S)[\s,;:=|]+\d+(?:\.\d+)?")


def called(marks: frozenset[str]) -> Finder:
    return lambda _, side: (i for i, own in side.marked().items() if labels.means(marks, own))


def hidden(_: Draft, side: Side) -> list[int]:
    return [i for i, n in enumerate(side.numbers) if n in side.hidden] if side.hidden else []


def _without_values(draft: Draft, side: Side) -> Iterator[tuple[int, list[object]]]:
    for i in draft.wordy(side):
        if contents.has_no_value(cells := draft.line(side, i)):
            yield i, cells


def stamps(draft: Draft, side: Side) -> Iterator[int]:
    return (i for i, cells in _without_values(draft, side) if contents.are_stamps(cells))


def comments(draft: Draft, side: Side) -> Iterator[int]:
    """Text that is headed so or not headed at all, or a sentence alone in its row."""
    for i in draft.wordy(side):
        cells, name = draft.line(side, i), side.name(i)
        own, empty = labels.words(name), all(map(contents.is_blank, cells))
        headed = labels.mentions(labels.COMMENT, own) or name.startswith(("#", "*", "//"))
        unheaded = side is draft.columns and side.names is not None and not name
        if (headed or unheaded) and (empty or contents.is_text(cells)):
            if headed or contents.has_no_value(cells):
                yield i
        elif empty and side is draft.rows and (len(own) > 4 or labels.heads_names(name)):
            yield i


def one_unit(draft: Draft, side: Side) -> Iterator[int]:
    """Units that differ are not passed over, since the values would not add up."""
    for i, cells in _without_values(draft, side):
        under_header = i == 0 and side is draft.rows and draft.columns.names and not side.name(i)
        named = labels.means(labels.UNIT, labels.words(side.name(i)))
        units = {str(cell) for cell in cells if not contents.is_blank(cell)}
        if (named or (under_header and draft.grid and side.names)) and len(units) <= 1:
            yield i


def text(draft: Draft, side: Side) -> Iterator[int]:
    if len(draft.across(side)) > 1 or len(side) > 1:
        yield from (i for i, cells in _without_values(draft, side) if contents.is_text(cells))


def index(draft: Draft, side: Side) -> Iterator[int]:
    """Row numbers that are headed so, or that stand unheaded to the left of the names."""
    yield from (
        i for i in called(labels.NUMBERING)(draft, side) if contents.counts_up(draft.line(side, i))
    )
    unheaded = side is draft.columns and not side.name(0) and draft.rows.names
    if unheaded and side.numbers[0] < draft.names_column and contents.rises(draft.line(side, 0)):
        yield 0


def commented_out(draft: Draft, side: Side) -> list[int]:
    names = side.names if side.names and draft.grid and side is draft.rows else ()
    return [i for i, name in enumerate(names) if name[:1] in "#/%" and _COMMENTED_OUT.match(name)]


def doubtful_name(draft: Draft, side: Side) -> Iterator[int]:
    marks = _UNMISTAKABLE | labels.IDENTIFIER | labels.COPIES | labels.NUMBERING - {"#"}
    for i, own in side.marked().items():
        if labels.means(labels.DOUBTFUL, own) or labels.mentions(marks, own):
            yield i
    # If most names end so, as in `Ann's bid` and `Ben's bid`, that tells none of them apart.
    amounts = [i for i, own in side.marked().items() if own[-1] in labels.AMOUNT]
    yield from amounts if 2 * len(amounts) <= len(side) else ()
    first = side.name(0)
    heads = labels.says(labels.THING, first) or labels.says(labels.PERSON, first)
    before_names = not draft.rows.names or side.numbers[0] < draft.names_column
    beside_names = draft.rows.names and side.numbers[0] + 1 == draft.names_column and len(side) > 1
    if (
        ((heads and before_names) or beside_names)
        and side is draft.columns
        and draft.origin != "data"
    ):
        yield 0


def counting_column(draft: Draft, side: Side) -> Iterator[int]:
    if side is not draft.columns or draft.origin == "data" or len(draft.rows) < 2:
        return
    cells = draft.line(side, 0)
    if len(cells) > 2:
        counts = contents.is_index(cells) or bool(side.names and contents.counts_up(cells))
    else:  # Two rows count up by chance too often, so they need a further sign.
        counts = cells == ["1.", "2."] or (side.name(0) == "i" and [*map(str, cells)] in _TWO_ROWS)
    if counts:
        yield 0


def padded_numbers(draft: Draft, side: Side) -> Iterator[int]:
    """Codes such as 0042. They stand first, if anywhere."""
    if side is draft.columns and draft.origin == "file":
        cells = [cell for cell in draft.line(side, 0) if isinstance(cell, str) and cell.isdecimal()]
        if any(len(cell) > 1 and cell[0] == "0" for cell in cells):
            yield 0


def _crossing(draft: Draft, side: Side) -> Iterator[Sequence[Value]]:
    """The values across the lines, lazily, since the first of them mostly ends a test."""
    other = draft.across(side)
    return (draft.line(other, i) for i in range(len(other)))


def _is_sum(draft: Draft, side: Side, i: int) -> bool:
    """A spreadsheet adds floats, so its totals may be off in their last digits."""
    if len(side) < 3 or side.had_totals or (draft.origin != "file" and not side.names):
        return False
    return any(draft.line(side, i)) and all(
        (gap := sum(values) - 2 * values[i]) == 0
        or (gap.denominator > 10**9 and -values[i] < gap * 10**12 < values[i])
        for values in _crossing(draft, side)
    )


def _beyond_chance(draft: Draft, side: Side) -> bool:
    distinct = len(set(map(tuple, _crossing(draft, side))))
    return distinct > 1 and distinct * (len(side) - 1) >= _SURE


def sure_sum(draft: Draft, side: Side) -> Iterator[int]:
    if draft.origin == "file" and _is_sum(draft, side, -1) and _beyond_chance(draft, side):
        yield len(side) - 1


def likely_sum(draft: Draft, side: Side) -> Iterator[int]:
    if _is_sum(draft, side, -1) and (draft.origin == "file" or _beyond_chance(draft, side)):
        yield len(side) - 1


def leading_sum(draft: Draft, side: Side) -> Iterator[int]:
    if _is_sum(draft, side, 0) and _beyond_chance(draft, side):
        yield 0


def mean(draft: Draft, side: Side) -> Iterator[int]:
    """The last line is the mean of the others, rounded, where they differ by more than that."""
    if len(side) < 3 or len(draft.across(side)) < 3 or not (side.names or draft.grid):
        return
    spread = 0
    for *others, last in _crossing(draft, side):
        rounding = Fraction(1, 2 * last.denominator)
        if abs(Fraction(sum(others), len(others)) - last) > rounding:
            return
        spread += max(others) - min(others) > 10 * rounding
    if spread > 1:
        yield len(side) - 1


def extreme(draft: Draft, side: Side) -> Iterator[int]:
    """Max is also a name, so the values must agree."""
    for i in list(called(labels.EXTREME)(draft, side))[:4] if len(side) > 2 else ():
        crossing = [(v[i], [*v[:i], *v[i + 1 :]]) for v in _crossing(draft, side)]
        varied = any(min(others) < max(others) for _, others in crossing)
        if varied and any(all(own == f(others) for own, others in crossing) for f in (min, max)):
            yield i


def _are_permutations(draft: Draft) -> bool:
    lines = [draft.cells, _crossing(draft, draft.rows)]
    return draft.origin != "data" and any(
        size > 2 and all(max(line) == size == len(set(line) & {*range(1, size + 1)}) for line in it)
        for it, size in zip(lines, (len(draft.columns), len(draft.rows)), strict=True)
    )


def ranks(draft: Draft) -> bool:
    """Headings such as `1st choice`, or a corner such as `Rank` above permutations."""
    names = (draft.columns.names or [])[:2]
    if len(names) == 2 and all(map(labels.A_RANK.search, names)):
        return True
    return bool(labels.A_RANK.search(draft.corner)) and _are_permutations(draft)


def permutations(draft: Draft) -> bool:
    return min(len(draft.rows), len(draft.columns)) > 1 and _are_permutations(draft)


def numbered_triples(draft: Draft) -> bool:
    """Do the first two of three columns list each pair of agent and good once?"""
    if draft.origin == "data" or len(draft.columns) != 3 or draft.rows.names:
        return False
    agents, goods = (len(set(draft.line(draft.columns, c))) for c in (0, 1))
    pairs = len({(row[0], row[1]) for row in draft.cells})
    return min(agents, goods) > 1 and agents * goods == pairs == len(draft.rows)


def split_numbers(draft: Draft) -> bool:
    commas = draft.grid is not None and draft.grid.delimiter == ","
    return commas and not draft.columns.names and len(draft.columns) == 2 < len(draft.rows)


def values_in_names(draft: Draft) -> bool:
    """`Agent 1` and `Agent 2` are names, but `Ann 100` and `Ben 200` are a name and a value."""
    names = draft.rows.names or []
    if draft.origin != "file" or draft.columns.names or len(names) < 2:
        return False
    found = [_ENDS_IN_NUMBER.fullmatch(name[-80:]) for name in names[:20]]
    return len({match[1] for match in found if match}) == len(found)


def values_as_header(draft: Draft) -> bool:
    """pandas takes the first row for a header, whatever it holds."""
    names = draft.columns.names or []
    numeric = draft.origin == "frame" and len(names) > 1 and all(map(is_number, names))
    return numeric and not contents.rises(names)
