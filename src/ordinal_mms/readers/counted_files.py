"""Plain files that start with their own counts: tables, and the benchmarks of several fields."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from ordinal_mms.readers import limits
from ordinal_mms.readers.building import with_copies
from ordinal_mms.readers.contents import is_index, is_word, whole
from ordinal_mms.readers.doubts import Doubt
from ordinal_mms.readers.grid import Grid
from ordinal_mms.readers.notation import Mark, is_number
from ordinal_mms.readers.numbers import quoted
from ordinal_mms.readers.options import ReadOptions, Remarks
from ordinal_mms.readers.wide_tables import wide_table
from ordinal_mms.spec.errors import InputError
from ordinal_mms.spec.instance import Instance

Line = tuple[int, list[object]]

# A count of this size hardly agrees with the number of values by chance.
_BEYOND_CHANCE = 10
_MOST_TITLES = 5
_SHAPES = {
    "counts": "the numbers of agents and goods, then a row for each agent",
    "spliddit": "`n m`, then n rows of m values, then a row of m numbers of copies",
    "scheduling": "the numbers of machines and jobs, then that many jobs",
    "bin-packing": "the number of items and the capacity, then that many sizes",
    "cutting-stock": "the number of sizes and the capacity, then each size and its copies",
}


@dataclass
class Fit:
    """One way to read a file. If `listed`, all numbers of `body` are the goods of one agent."""

    fact: str
    body: Sequence[Line]
    listed: bool = False
    copies: Sequence[object] | None = None
    columns_first: bool = False


def counted_instance(
    grid: Grid, suffix: str, options: ReadOptions, remarks: Remarks
) -> Instance | None:
    """None if the file is a plain table."""
    layout = options.get("layout") or ("spliddit" if suffix == ".instance" else None)
    if layout in ("wide", "long") or (
        not layout and (options.get("header") or options.get("names"))
    ):
        return None
    top = next((r for r, row in enumerate(grid.rows[:_MOST_TITLES]) if not _is_title(row)), 0)
    if not layout and not _is_head(_cells(grid.rows[top][:5])):
        return None
    if not layout and options.get("empty") and grid.lengths[top] > len(_cells(grid.rows[top])):
        # The first row is short only by its empty cells, which the user has said are values.
        return None
    lines = [(n, _cells(row)) for n, row in zip(grid.row_numbers, grid.rows, strict=True)][top:]
    lines = _one_problem(lines, options, remarks)
    found: str | None = layout or _choose(lines, suffix, top > 0, options, remarks)
    if found is None:
        return None
    if not (fit := _LAYOUTS[found](lines)):
        raise InputError(_misfit(found, lines))
    if top:
        remarks.skip(f"table from row {grid.row_numbers[top]}")
    return _read(fit, found, lines[0][0], grid.delimiter, options, remarks)


def _is_title(row: list[object]) -> bool:
    return is_word(row[0]) and len(_cells(row)) == 1


def _cells(row: list[object]) -> list[object]:
    """Such files part their counts by spaces even where they part their values by tabs."""
    if type(row[0]) is int and len(row) == 1:
        return row
    end = len(row)
    while end and row[end - 1] == "":
        end -= 1
    cells: list[object] = []
    for cell in row[:end]:
        parts = cell.split() if isinstance(cell, str) and cell[:1] in "0123456789p" else ()
        cells += parts if len(parts) > 1 and (is_number(parts[-1]) or "p_cmax" in parts) else [cell]
    return cells


def _is_head(cells: list[object]) -> bool:
    return cells[:2] == ["p", "p_cmax"] or (0 < len(cells) < 4 and all(map(is_number, cells)))


def _head(lines: Sequence[Line]) -> tuple[list[object], Sequence[Line]]:
    """The two first numbers, which may share a line, and the lines after them."""
    if len(lines) > 2 and len(lines[0][1]) == len(lines[1][1]) == 1:
        return lines[0][1] + lines[1][1], lines[2:]
    return lines[0][1], lines[1:]


def _width(lines: Sequence[Line]) -> int | None:
    widths = {len(cells) for _, cells in lines}
    return widths.pop() if len(widths) == 1 else None


def _listed(lines: Sequence[Line], wrapped: bool = False) -> int:
    """How many values there are, if they stand in one line or one column, and otherwise -1."""
    count = sum(len(cells) for _, cells in lines)
    return count if lines and (wrapped or len(lines) in (1, count)) else -1


def _is_header(body: Sequence[Line]) -> bool:
    return bool(body) and len(body[0][1]) > 1 and all(map(is_word, body[0][1][1:]))


def _counts(lines: Sequence[Line]) -> Fit | None:
    fact = f"counts in line {lines[0][0]}"
    if len(lines[0][1]) == 1 and whole(lines[0][1][0]) == _listed(lines[1:]):
        return Fit(fact, lines[1:], listed=True)
    head, body = _head(lines)
    rows = body[_is_header(body) :]
    if not (width := _width(rows)):
        return None
    counts, shape = list(map(whole, head)), [len(rows), width - is_word(rows[0][1][0])]
    if counts == shape or (width > 1 and counts in (shape[:1], shape[1:])):
        return Fit(fact, body)
    return Fit(fact, body, columns_first=True) if counts == shape[::-1] else None


def _spliddit(lines: Sequence[Line]) -> Fit | None:
    head, body = lines[0][1], lines[1:]
    shape = [len(body) - 1, _width(body)]
    if len(body) > 1 and list(map(whole, head)) == shape and not _is_header(body):
        return Fit("Spliddit file", body[:-1], copies=body[-1][1])
    return None


def _scheduling(lines: Sequence[Line]) -> Fit | None:
    head, body = _head(lines)
    wrapped = len(lines[0][1]) != 2
    if head[:2] == ["p", "p_cmax"] and len(head) == 4 and body:
        # This format gives the jobs first, and ends them with a 0.
        head, (number, last) = [head[3], head[2]], body[-1]
        if whole(last[-1]) == 0 and whole(head[1]) != _listed(body, wrapped):
            body = [*body[:-1], (number, last[:-1])]
    if len(head) == 2 and whole(head[0]) is not None and whole(head[1]) == _listed(body, wrapped):
        return Fit(f"scheduling file for {head[0]} machines", body, listed=True)
    return None


def _bin_packing(lines: Sequence[Line]) -> Fit | None:
    """OR-Library gives the capacity, the count and the best known number of bins."""
    head, body = _head(lines)
    if len(head) != 2 and not (len(head) == 3 and _width(body) == 1):
        return None
    count, other = (head[0], head[1]) if len(head) == 2 else (head[1], head[0])
    if whole(count) != _listed(body):
        return None
    return Fit(f"list of {count} sizes, for a capacity or machine count of {other}", body, True)


def _cutting_stock(lines: Sequence[Line]) -> Fit | None:
    head, body = _head(lines)
    if len(head) != 2 or whole(head[0]) != len(body) or _width(body) != 2:
        return None
    sizes, copies = [(n, cells[:1]) for n, cells in body], [cells[1] for _, cells in body]
    return Fit(f"cutting-stock file for a capacity of {head[1]}", sizes, True, copies)


_LAYOUTS: dict[str, Callable[[Sequence[Line]], Fit | None]] = {
    "spliddit": _spliddit,
    "scheduling": _scheduling,
    "counts": _counts,
    "bin-packing": _bin_packing,
    "cutting-stock": _cutting_stock,
}


def _choose(
    lines: Sequence[Line], suffix: str, titled: bool, options: ReadOptions, remarks: Remarks
) -> str | None:
    """Where all lines are equally long, the counts could just as well be values."""
    if lines[0][1][:1] == ["p"]:
        return "scheduling"
    fits = {name: fit for name, find in _LAYOUTS.items() if (fit := find(lines))}
    width, line = _width(lines), lines[0][0]
    if "cutting-stock" in fits and not _holds_sizes(lines, fits["cutting-stock"]):
        del fits["cutting-stock"]
    if width and width > 1:
        fits = {name: fit for name, fit in fits.items() if len(lines) > 2}
    if not fits:
        head, body = _head(lines)
        if not width and len(head) == 2 and 2 < (_width(body) or 0) == whole(head[1]):
            # The goods are counted rightly, so a row is missing or extra.
            return None if options.get("empty") else "counts"
        return None
    layout, fit = next(iter(fits.items()))
    plain = "--layout wide --transpose" if width == 1 else "--layout wide"
    if width is None:
        # A table that was cut short, or whose first row lacks cells, can look the same.
        if (fit.listed and len(lines[0][1]) == 2) or suffix in (".csv", ".tsv"):
            Doubt.LIKELY_COUNTS.voice(remarks, line=line, layout=layout, plain=plain)
        return layout
    if layout == "spliddit" and lines[1][0] > line + 1 and suffix not in (".csv", ".tsv"):
        return layout
    if width == 1:
        doubt = _column_doubt(layout, lines, fit, titled, bool(options.get("transpose")))
    else:
        table = suffix in (".csv", ".tsv") or layout != "counts"
        doubt = Doubt.UNLIKELY_COUNTS if table else Doubt.COUNTS
    doubt.voice(remarks, line=line, layout=layout, plain=plain)
    return layout if doubt is Doubt.LIKELY_COUNTS else None


def _holds_sizes(lines: Sequence[Line], fit: Fit) -> bool:
    """Sizes fit in the capacity, and are not the numbers of the rows."""
    capacity, sizes = whole(_head(lines)[0][1]), [cells[0] for _, cells in fit.body]
    small = capacity is not None and all((whole(size) or 0) <= capacity for size in sizes)
    return small and not (len(sizes) > 1 and is_index(sizes))


def _column_doubt(layout: str, lines: Sequence[Line], fit: Fit, titled: bool, turn: bool) -> Doubt:
    many = len(fit.body) >= _BEYOND_CHANCE
    if titled or len(lines) < 4 or (layout == "counts" and not many):
        return Doubt.UNLIKELY_COUNTS
    if layout == "scheduling":
        likely = many or 0 < (whole(lines[0][1][0]) or 0) < len(fit.body)
    else:
        likely = many and layout == "bin-packing" and _holds_sizes(lines, fit)
    return Doubt.LIKELY_COUNTS if likely and not turn else Doubt.COUNTS


def _one_problem(lines: list[Line], options: ReadOptions, remarks: Remarks) -> list[Line]:
    """An OR-Library file gives its number of problems, and then each under a line with its name."""
    starts = [i for i, (_, cells) in enumerate(lines) if len(cells) == 1 and is_word(cells[0])]
    headed = starts[:1] == [1] and len(lines) > 2 and len(lines[2][1]) == 3
    if not headed or list(map(whole, lines[0][1])) != [len(starts)]:
        return lines
    names, sheet = [str(lines[i][1][0]) for i in starts], options.get("sheet")
    by_name = {str(k): k - 1 for k in range(1, len(names) + 1)}
    by_name |= {name: k for k, name in enumerate(names)}
    if (k := by_name.get(str(sheet)) if sheet is not None or len(names) > 1 else 0) is None:
        first, last = quoted(names[0]), quoted(names[-1])
        raise InputError(Doubt.PROBLEMS.message(count=len(names), first=first, last=last))
    remarks.facts.append(f"problem {quoted(names[k])}")
    remarks.found.add("--sheet")
    return lines[starts[k] + 1 : [*starts, len(lines)][k + 1]] or lines


def _read(
    fit: Fit, layout: str, line: int, delimiter: str, options: ReadOptions, remarks: Remarks
) -> Instance:
    turn = options.get("transpose")
    if turn and (fit.listed or layout != "counts"):
        raise InputError(f"--transpose does not apply to a {layout} file; leave it out.")
    if fit.columns_first and turn is None and len(fit.body) > 1:
        Doubt.COUNTS_REVERSED.voice(remarks, line=line)
    if layout == "spliddit":
        remarks.facts.append(fit.fact)
    else:
        remarks.skip(fit.fact)
    body = fit.body
    if fit.listed:
        limits.check_shape(1, _listed(body, wrapped=True))
        if _width(body) != 1:
            body = [(number, [cell]) for number, cells in body for cell in cells]
    # The counts have shown that no line holds totals. Only a table may still lie either way.
    table = layout == "counts" and not fit.listed
    settled: ReadOptions = {**options, "header": table and _is_header(body), "totals": "keep"}
    settled["transpose"] = turn if table else fit.listed
    if delimiter != ";":
        settled["decimal"] = options.get("decimal") or _point_unless_commas(body)
    inner = Remarks(doubts=remarks.doubts, found=remarks.found)
    instance = wide_table(
        Grid.of_numbered(body, delimiter), settled, inner, "file" if table else "data"
    )
    remarks.facts += [f for f in inner.facts if not (fit.listed and f == "goods as rows")]
    if fit.copies is None:
        return instance
    if len(fit.copies) != instance.m:
        raise InputError("--drop cannot leave out a good that has copies; set its copies to 0.")
    return with_copies(instance, fit.copies, remarks)


def _point_unless_commas(body: Sequence[Line]) -> Mark | None:
    """Programs write these files, so `1.250` has a decimal point."""
    commas = any(isinstance(cell, str) and "," in cell for _, cells in body for cell in cells)
    return None if commas else "point"


def _misfit(layout: str, lines: Sequence[Line]) -> str:
    head, body = _head(lines)
    found = f"{len(body):,} lines with {_listed(body, wrapped=True) if body else 0:,} values follow"
    promised = whole(head[-1])
    if layout in ("spliddit", "counts") and promised is not None:
        for number, cells in body:
            if len(cells) != promised:
                found = f"Line {number} has {len(cells)} values for {promised} goods"
                return f"{found}; mend it, or give another --layout."
    return (
        f"Line {lines[0][0]} does not fit what follows ({found}). A {layout} file has "
        f"{_SHAPES[layout]}; mend it, or give another --layout."
    )
