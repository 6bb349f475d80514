"""A view in a notebook: its one table, and its verdict."""

from html import escape

from ordinal_mms.output.plain import plain
from ordinal_mms.view.blocks import View

# A notebook keeps its output in its file, so a large table is cut.
_MOST_ROWS = 200
_MOST_CHARACTERS = 500


def keyed_table(view: View) -> tuple[list[str], list[list[str]]]:
    """The headings and the rows of the view's table, in those columns that have a key."""
    columns = {column.key: column.cells for column in view.table.columns if column.key}
    rows = zip(*columns.values(), strict=True)
    return list(columns), [[plain(cell, view.notation) for cell in row] for row in rows]


def notebook_html(view: View) -> str:
    """The HTML that a notebook shows for a result."""
    headings, entries = keyed_table(view)
    rows = [_row("th", headings)] if entries else []
    rows += [_row("td", entry) for entry in entries[:_MOST_ROWS]]
    hidden = len(entries) - _MOST_ROWS
    more = f"<p>{hidden:,} more rows are not shown.</p>" if hidden > 0 else ""
    verdict = f"<p><b>{view.verdict.capitalize()}.</b> {escape(view.scope)}</p>"
    # The classes keep a notebook from typesetting the text between two dollar signs.
    start = '<div class="tex2jax_ignore mathjax_ignore">'
    return f"{start}<table>{''.join(rows)}</table>{more}{verdict}</div>"


def _row(tag: str, cells: list[str]) -> str:
    cut = (c if len(c) <= _MOST_CHARACTERS else f"{c[:_MOST_CHARACTERS]}…" for c in cells)
    tagged = (f"<{tag}><bdi>{escape(cell)}</bdi></{tag}>" for cell in cut)
    return f"<tr>{''.join(tagged)}</tr>"
