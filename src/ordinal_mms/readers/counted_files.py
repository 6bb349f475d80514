"""Files whose first numbers count what follows: choose a layout, and read the values by it."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from statistics import median_low

from ordinal_mms.readers import limits
from ordinal_mms.readers.building import Settled, with_copies
from ordinal_mms.readers.contents import is_index, is_word, whole
from ordinal_mms.readers.counted_layouts import (
    LAYOUTS,
    SHAPES,
    Fit,
    Line,
    cell_count,
    common_width,
    head_and_body,
    starts_with_header,
)
from ordinal_mms.readers.doubts import AS_VALUES, LEFT_OUT, Rule
from ordinal_mms.readers.grid import Grid, Row, trimmed
from ordinal_mms.readers.notation import is_number
from ordinal_mms.readers.numbers import quoted
from ordinal_mms.readers.options import ReadOptions
from ordinal_mms.readers.remarks import Doubt, Mention, Obeyed, Step, left_out
from ordinal_mms.readers.tables import below_title
from ordinal_mms.readers.wide_tables import wide_table
from ordinal_mms.spec.errors import InputError

# A count of this size hardly agrees with the number of values by chance.
_BEYOND_CHANCE = 10
_MOST_TITLES = 5
# After its values, a benchmark may give an optimum, or two bounds on it.
_LONGEST_TAIL = 2
_TABLE_SUFFIXES = (".csv", ".tsv")
_AS_COUNTS = "was read so"


def counted_table(grid: Grid, suffix: str, options: ReadOptions) -> Step[Settled | None]:
    """The table of a file that starts with counts, or None if it is a plain table."""
    layout: str | None = options.get("layout") or ("spliddit" if suffix == ".instance" else None)
    top = next((r for r, row in enumerate(grid.rows[:_MOST_TITLES]) if not _is_title(row)), 0)
    if layout in ("wide", "long") or not (layout or _may_be_counted(grid, top, options)):
        return None
    lines = list(zip(grid.row_numbers[top:], map(_cells, grid.rows[top:]), strict=True))
    lines = yield from _one_problem(lines, options)
    layout = layout or (yield from _chosen_layout(lines, suffix, top > 0))
    if layout is None:
        return None
    if top:
        yield below_title(grid, top)
    fits = _fits(lines, [layout])
    if not fits:
        raise InputError(_misfit(layout, lines))
    return (yield from _read(fits[layout], layout, lines[0][0], grid.delimiter, options))


def without_lone_number(grid: Grid, options: ReadOptions) -> Step[Grid]:
    """Leave out a first number that stands alone above longer rows, as a number of bundles does."""
    if len(grid.rows) < 2 or grid.lengths[0] > 1 or options.get("empty") or options.get("header"):
        return grid
    number = whole(grid.rows[0][0])
    below = trimmed(grid.rows[1])
    if number is None or len(below) < 3 or not all(map(is_number, below[1:])):
        return grid
    row = f"row {grid.row_numbers[0]}"
    finding = f"Line {grid.row_numbers[0]} has only the number {number}, which may be a count"
    # A count of more values than there are may mean that the file was cut short.
    yield Rule.NO_VALUES.note(finding, LEFT_OUT if number < len(below) else None, name=row)
    yield left_out([row])
    return grid.from_row(1)


def _may_be_counted(grid: Grid, top: int, options: ReadOptions) -> bool:
    """Could the row at index `top` hold counts, and do the options leave that open?"""
    if options.get("header") or options.get("names"):
        return False
    cells = _cells(grid.rows[top][:5])
    if options.get("empty") and grid.lengths[top] > len(_cells(grid.rows[top])):
        # The row is short only by its empty cells, which the user has said are values.
        return False
    return cells[:2] == ["p", "p_cmax"] or (0 < len(cells) < 4 and all(map(is_number, cells)))


def _is_title(row: Row) -> bool:
    """Is the row one word, such as the name of a problem?"""
    return is_word(row[0]) and len(_cells(row)) == 1


def _cells(row: Row) -> Row:
    """A row's cells. Such files part their counts by spaces even where tabs part their values."""
    if type(row[0]) is int and len(row) == 1:
        return row
    cells: Row = []
    for cell in trimmed(row):
        parts = cell.split() if isinstance(cell, str) and cell[:1] in "0123456789p" else ()
        cells += parts if len(parts) > 1 and (is_number(parts[-1]) or "p_cmax" in parts) else [cell]
    return cells


def _fits(lines: Sequence[Line], layouts: Iterable[str]) -> dict[str, Fit]:
    """How the lines fit each of the layouts that they do, with as short a tail as can be."""
    for length in range(min(_LONGEST_TAIL, len(lines) - 1) + 1):
        end = len(lines) - length
        tail = lines[end:]
        if any(sum(map(is_number, cells)) > 1 for _, cells in tail):
            break
        found = {name: LAYOUTS[name](lines[:end]) for name in layouts}
        fits = {name: replace(fit, tail=tail) for name, fit in found.items() if fit}
        if fits := {name: fit for name, fit in fits.items() if not tail or _is_sizable(fit)}:
            return fits
    return {}


def _is_sizable(fit: Fit) -> bool:
    """Are there so many values that a few lines after them are no part of them?"""
    return cell_count(fit.body) > 2 * len(fit.tail) + 1


def _chosen_layout(lines: Sequence[Line], suffix: str, is_titled: bool) -> Step[str | None]:
    """The layout to read by. Where all lines are equally long, counts could as well be values."""
    if lines[0][1][:1] == ["p"]:
        return "scheduling"
    width = common_width(lines)
    fits = _fits(lines, LAYOUTS)
    if "cutting-stock" in fits and not _holds_sizes(lines, fits["cutting-stock"]):
        del fits["cutting-stock"]
    if not fits or (width and width > 1 and len(lines) < 3):
        head, body = head_and_body(lines)
        # If the goods are counted rightly, a row is missing or extra, and the refusal says so.
        counts_goods = len(head) == 2 and 2 < (common_width(body) or 0) == whole(head[1])
        return "counts" if counts_goods and not width else None
    layout, fit = next(iter(fits.items()))
    is_table_file = suffix in _TABLE_SUFFIXES
    guess: str | None
    if width is None:
        # A table that was cut short, or whose first row lacks cells, can look the same.
        if not (is_table_file or (fit.listed and len(lines[0][1]) == 2)):
            return layout
        guess = _AS_COUNTS
    elif layout == "spliddit" and lines[1][0] > lines[0][0] + 1 and not is_table_file:
        return layout
    elif width == 1:
        guess = _guess_about_a_column(layout, lines, fit, is_titled)
    else:
        guess = AS_VALUES if is_table_file or layout != "counts" else None
    doubt = _about_counts(lines[0][0], layout, guess, could_be_values=width is not None)
    if guess is None:
        # All later questions depend on the answer, so the reading stops here.
        raise InputError(doubt.question)
    yield doubt
    return layout if guess == _AS_COUNTS else None


def _about_counts(line: int, layout: str, guess: str | None, could_be_values: bool) -> Doubt:
    """The doubt whether a line holds counts. Lines of unequal length are no plain table."""
    finding = f"Line {line} may hold the counts of the layout {layout!r}"
    rule = Rule.COUNTS_OR_VALUES if could_be_values else Rule.COUNTS
    return rule.note(finding, guess, layout=layout)


def _guess_about_a_column(
    layout: str, lines: Sequence[Line], fit: Fit, is_titled: bool
) -> str | None:
    """How to read a single column whose first numbers count the rest. None means to ask."""
    if is_titled or len(lines) < 4:
        return AS_VALUES
    if fit.tail:
        return None if _ends_stand_out(lines, fit) else AS_VALUES
    are_many = len(fit.body) >= _BEYOND_CHANCE
    if layout == "counts":
        return None if are_many else AS_VALUES
    if layout == "scheduling":
        machines = whole(lines[0][1][0]) or 0
        is_likely = are_many or 0 < machines < len(fit.body)
    else:
        is_likely = are_many and layout == "bin-packing" and _holds_sizes(lines, fit)
    return _AS_COUNTS if is_likely else None


def _ends_stand_out(lines: Sequence[Line], fit: Fit) -> bool:
    """Is the count far below the values of a column, or another outer number above them all?"""
    values = [whole(cells[0]) or 0 for _, cells in fit.body]
    head = lines[: len(lines) - len(fit.body) - len(fit.tail)]
    outer = [whole(cells[0]) or 0 for _, cells in (*head, *fit.tail)]
    return max(outer) > max(values) or 2 * len(values) <= median_low(values)


def _holds_sizes(lines: Sequence[Line], fit: Fit) -> bool:
    """Do the sizes fit in the capacity, and are they not the numbers of the rows?"""
    capacity = whole(head_and_body(lines)[0][1])
    sizes = [cells[0] for _, cells in fit.body]
    are_small = capacity is not None and all((whole(size) or 0) <= capacity for size in sizes)
    return are_small and not (len(sizes) > 1 and is_index(sizes))


def _one_problem(lines: list[Line], options: ReadOptions) -> Step[list[Line]]:
    """An OR-Library file gives its number of problems, and then each under a line with its name."""
    starts = [i for i, (_, cells) in enumerate(lines) if len(cells) == 1 and is_word(cells[0])]
    is_headed = starts[:1] == [1] and len(lines) > 2 and len(lines[2][1]) == 3
    if not is_headed or list(map(whole, lines[0][1])) != [len(starts)]:
        return lines
    names = [str(lines[i][1][0]) for i in starts]
    index = {str(k + 1): k for k in range(len(names))} | {name: k for k, name in enumerate(names)}
    sheet = options.get("sheet")
    k = 0 if sheet is None and len(names) == 1 else index.get(str(sheet))
    if k is None:
        span = f"from {quoted(names[0])} to {quoted(names[-1])}"
        finding = f"The file holds {len(names):,} problems, {span}"
        raise InputError(Rule.WHICH_TABLE.ask(finding, name=names[0]).question)
    yield Mention(f"problem {quoted(names[k])}")
    yield Obeyed(str(sheet))
    ends = [*starts[1:], len(lines)]
    return lines[starts[k] + 1 : ends[k]] or lines


def _read(fit: Fit, layout: str, line: int, delimiter: str, options: ReadOptions) -> Step[Settled]:
    """The table of the values that the counts in this line count."""
    is_table = layout == "counts" and not fit.listed
    is_turned = options.get("transpose")
    if is_turned and not (is_table or fit.listed):
        raise InputError(f"`transpose` does not apply to a {layout} file; leave it out.")
    if fit.columns_first and is_turned is None and len(fit.body) > 1:
        yield Rule.WHICH_WAY.ask(f"Line {line} counts the columns first")
        is_turned = True
    yield Mention(fit.fact, [f"the counts in line {line}"])
    for number, _ in fit.tail:
        finding = f"Line {number} comes after all that line {line} counts"
        yield Rule.NO_VALUES.note(finding, LEFT_OUT, name=f"row {number}")
        yield left_out([f"row {number}"])
    body = fit.body
    if fit.listed:
        limits.check_shape(1, cell_count(body))
        if common_width(body) != 1:
            body = [(number, [cell]) for number, cells in body for cell in cells]
    # The counts have shown that no line holds totals. Only a table may still lie either way.
    known: ReadOptions = {
        **options,
        "header": is_table and starts_with_header(body),
        "totals": "keep",
        "transpose": is_turned if is_table else fit.listed,
    }
    if delimiter != ";" and not options.get("decimal") and not _has_commas(body):
        # Programs write these files, so `1.250` has a decimal point.
        known["decimal"] = "point"
    grid = Grid.of_numbered(body, delimiter)
    table = yield from wide_table(grid, known, "file" if is_table else "data", layout)
    if fit.copies is None:
        return table
    if len(fit.copies) != len(table.goods):
        raise InputError("`drop` cannot leave out a good that has copies; set its copies to 0.")
    return (yield from with_copies(table, fit.copies))


def _has_commas(body: Sequence[Line]) -> bool:
    """Has any cell a comma?"""
    return any(isinstance(cell, str) and "," in cell for _, cells in body for cell in cells)


def _misfit(layout: str, lines: Sequence[Line]) -> str:
    """The refusal of a file that does not have the layout."""
    head, body = head_and_body(lines)
    advice = "mend it, or give another `layout`"
    promised = whole(head[-1])
    if layout in ("spliddit", "counts") and promised is not None:
        for number, cells in body:
            if len(cells) != promised:
                return f"Line {number} has {len(cells)} values for {promised} goods; {advice}."
    return (
        f"Line {lines[0][0]} does not fit what follows ({len(body):,} lines with "
        f"{cell_count(body):,} values follow). A {layout} file has {SHAPES[layout]}; {advice}."
    )
