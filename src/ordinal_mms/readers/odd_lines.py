"""The signs, in a line's numbers alone, that it is unlike the others.

Each takes a draft and one of its sides, and gives the indexes of the lines that show the sign.
All but `counting` and `lengths` need a draft whose cells are values.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from ordinal_mms.readers import contents, labels
from ordinal_mms.readers.draft import Draft, Side
from ordinal_mms.readers.signs import called
from ordinal_mms.spec.types import Value

# Odd lines stand near an edge, so a large table is judged by this many lines at each end.
_NEAR_AN_EDGE = 20
# Small tables add up by chance (1, 1, 2). It takes this many distinct sums × terms to be a sign.
_SUMS_BEYOND_CHANCE = 8
# So many numbers hardly count up by chance.
LONG_COUNT = 5
# Parts are rounded, as in 0.33, 0.33, 0.33, so their sum may be off by this much of the whole.
_ROUNDING = Fraction(1, 100)
# Values dwarf a line if they are this many times its largest number.
_DWARFING = 10
# Weights such as 2, 1, 1 are whole numbers up to this.
_LARGEST_WEIGHT = 12


def near_edges(count: int) -> Sequence[int]:
    """The indexes of the first and the last few of so many lines."""
    if count <= 2 * _NEAR_AN_EDGE:
        return range(count)
    return [*range(_NEAR_AN_EDGE), *range(count - _NEAR_AN_EDGE, count)]


def _others(draft: Draft, side: Side, i: int) -> list[Value]:
    """A sample of the values outside a line, but for zeros."""
    rows = [r for r in near_edges(len(draft.rows)) if not (side.is_rows and r == i)]
    columns = [c for c in near_edges(len(draft.columns)) if side.is_rows or c != i]
    return [draft.cells[r][c] for r in rows for c in columns if draft.cells[r][c]]


def _short_lines(draft: Draft, side: Side) -> Iterator[tuple[int, list[Value]]]:
    """The lines near an edge that could have a number for each of a few people, none of them 0."""
    if 1 < len(draft.across(side)) <= 2 * _NEAR_AN_EDGE:
        for i in near_edges(len(side)):
            cells = draft.line(side, i)
            if all(cells):
                yield i, cells


def parts(draft: Draft, side: Side) -> Iterator[int]:
    """Parts that add up to 1 or to 100%, among values of another kind."""
    for i, cells in _short_lines(draft, side):
        if 1 - _ROUNDING <= sum(cells) <= 1 + _ROUNDING:
            others = _others(draft, side, i)
            if others and (min(others) >= 1 or _dwarf(others, cells)):
                yield i
        elif _add_up_to_100(cells) and _are_per_cent(draft, side, i, cells):
            yield i


def _add_up_to_100(cells: list[Value]) -> bool:
    """Do the numbers add up to 100, or as nearly as 33.3, 33.3, 33.3 do?"""
    gap = Fraction(sum(cells) - 100)
    return abs(gap) <= 10 * _ROUNDING


def _are_per_cent(draft: Draft, side: Side, i: int, cells: list[Value]) -> bool:
    """Are numbers that add up to 100 more than the values of a cheap good that happen to?"""
    others = _others(draft, side, i)
    if "%" in side.name(i) or not others:
        return bool(others)
    if i > 0:
        # People would agree on a good to within a factor of 2.
        return _dwarf(others, cells) and max(cells) >= 2 * min(cells)
    are_round = all(part % 5 == 0 for part in cells)
    stand_below = max(others) > _DWARFING * max(cells) / 2
    return _dwarf(others, cells) or (stand_below and are_round and not side.is_rows)


def _dwarf(others: list[Value], cells: list[Value]) -> bool:
    """Are most of the other values far larger than any of the cells?"""
    bar = _DWARFING * max(cells)
    return 2 * sum(value >= bar for value in others) > len(others)


def weights(draft: Draft, side: Side) -> Iterator[int]:
    """A first or last column that may weigh the agents, as 2, 1, 1 or 60, 40 do among money."""
    if side.is_rows or not side.names or len(side) < 3:
        return
    for i, cells in _short_lines(draft, side):
        others = _others(draft, side, i) if i in (0, len(side) - 1) else []
        if not others or any(value.denominator > 1 for value in cells):
            continue
        is_tiny = max(cells) <= _LARGEST_WEIGHT and min(others) >= _DWARFING * max(cells)
        if is_tiny or (sum(cells) == 100 and max(others) > 2 * 100):
            yield i


def counting(draft: Draft, side: Side) -> Iterator[int]:
    """A column that numbers the rows. A few rows may count up by chance, unless it is headed so."""
    if side.is_rows or draft.origin == "data":
        return
    for i in near_edges(len(side)):
        is_expected = labels.heads_names(side.name(i)) or bool(i == 0 and side.names)
        is_long = len(draft.rows) >= (3 if is_expected else LONG_COUNT)
        if is_long and contents.counts_up(draft.line(side, i)):
            yield i


def lengths(draft: Draft, side: Side) -> Iterator[int]:
    """A first or second column that says how many values follow in each row, beyond chance."""
    if side.is_rows or draft.origin != "file" or len(side) <= LONG_COUNT:
        return
    for i in (0, 1):
        counts = set(map(contents.whole, draft.line(side, i)))
        following = len(side) - i - 1
        # A single row may end with an optimum.
        if counts == {following} or (counts == {following - 1} and len(draft.rows) == 1):
            sample = draft.cells[0][i + 1 :][:_NEAR_AN_EDGE]
            is_least = all((contents.whole(cell) or 0) > following for cell in sample)
            if is_least or following * len(draft.rows) >= 3 * LONG_COUNT:
                yield from range(i + 1)


def _is_sum(draft: Draft, side: Side, i: int) -> bool:
    """Is the line the sum of the others?"""
    if len(side) < 3 or side.had_totals or (draft.origin != "file" and not side.names):
        return False
    gaps = ((sum(values) - 2 * values[i], values[i]) for values in draft.crossing(side))
    return any(draft.line(side, i)) and all(_is_negligible(gap, total) for gap, total in gaps)


def _is_negligible(gap: Value, total: Value) -> bool:
    """A spreadsheet adds floats, so its totals may be off in their last digits."""
    return gap == 0 or (gap.denominator > 10**9 and -total < gap * 10**12 < total)


def _is_beyond_chance(draft: Draft, side: Side) -> bool:
    """Is the table too varied to add up by chance?"""
    distinct = len(set(map(tuple, draft.crossing(side))))
    return distinct > 1 and distinct * (len(side) - 1) >= _SUMS_BEYOND_CHANCE


def sure_sum(draft: Draft, side: Side) -> Iterator[int]:
    """A file's last line that is the sum of the others, beyond chance."""
    if draft.origin == "file" and _is_sum(draft, side, -1) and _is_beyond_chance(draft, side):
        yield len(side) - 1


def likely_sum(draft: Draft, side: Side) -> Iterator[int]:
    """Any other last line that is the sum of the others."""
    if _is_sum(draft, side, -1) and (draft.origin == "file" or _is_beyond_chance(draft, side)):
        yield len(side) - 1


def summary(draft: Draft, side: Side) -> Iterator[int]:
    """A line that is computed from the others: a first sum, a last mean, or their extremes."""
    if len(side) < 3:
        return
    if _is_sum(draft, side, 0) and _is_beyond_chance(draft, side):
        yield 0
    if _ends_with_mean(draft, side):
        yield len(side) - 1
    # Max is also a name, so the values must agree.
    named = list(called(labels.EXTREME)(draft, side))[:_NEAR_AN_EDGE]
    yield from (i for i in named if _is_extreme(draft, side, i))


def _ends_with_mean(draft: Draft, side: Side) -> bool:
    """Is the last line the rounded mean of the others, where they differ by more than that?"""
    if len(draft.across(side)) < 3 or not (side.names or draft.grid):
        return False
    spread_out = 0
    for *others, last in draft.crossing(side):
        rounding = Fraction(1, 2 * last.denominator)
        if abs(Fraction(sum(others), len(others)) - last) > rounding:
            return False
        if max(others) - min(others) > 10 * rounding:
            spread_out += 1
    return spread_out > 1


def _is_extreme(draft: Draft, side: Side, i: int) -> bool:
    """Does the line repeat the least of the others throughout, or the greatest?"""
    own = draft.line(side, i)
    others = [values[:i] + values[i + 1 :] for values in draft.crossing(side)]
    least = list(map(min, others))
    greatest = list(map(max, others))
    return least != greatest and own in (least, greatest)
