"""A view as one HTML page, which needs no other file and may load nothing."""

import base64
import hashlib
from collections.abc import Iterable
from importlib.resources import files
from typing import assert_never

from ordinal_mms.output.drawing import bars_html, meters_html
from ordinal_mms.output.markup import element, escaped, inline
from ordinal_mms.output.plain import Spelling, as_written, plain
from ordinal_mms.view import blocks
from ordinal_mms.view.blocks import Block, Column, View
from ordinal_mms.view.charts import Bars, Meters
from ordinal_mms.view.reading import with_reading
from ordinal_mms.view.text import Style, Styled, Text
from ordinal_mms.view.words import owning_up

# On a narrow screen, a table with more columns shows each row as a run of labelled cells.
_MOST_NARROW_COLUMNS = 3
# A cell with fewer characters is never broken.
_BRIEF = 12


def page_html(view: View, spell: Spelling = as_written) -> str:
    """The whole page of a view."""
    writer = _Writer(view, spell)
    script = _asset("page.js")
    # The page's policy lets only the script with this digest run.
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    scope = owning_up(view.scope, view.instance)
    verdict = element("strong", f"{view.verdict.capitalize()}.") + " " + writer.text(scope)
    return _asset("page.html").format(
        style=_asset("page.css"),
        script=script,
        script_hash=digest,
        command=escaped(view.command),
        title=escaped(view.title or f"The result of {view.command}"),
        subtitle=writer.text(view.subtitle),
        verdict=element("p", verdict, f"verdict {view.verdict}"),
        body=writer.several(with_reading(view)),
    )


def _asset(name: str) -> str:
    return files(__package__).joinpath(name).read_text(encoding="utf-8")


class _Writer:
    """Writes the blocks of one view as HTML."""

    def __init__(self, view: View, spell: Spelling) -> None:
        self.notation = view.notation
        self.spell = spell

    def text(self, text: Text) -> str:
        return inline(text, self.notation, self.spell)

    def several(self, several: Iterable[Block]) -> str:
        return "\n".join(map(self.block, several))

    def block(self, block: Block) -> str:
        """The HTML of any block. A new kind of block gets a case here and in the terminal."""
        match block:
            case blocks.Heading():
                return element(f"h{block.level}", self.text(block.text), id=block.anchor)
            case blocks.Sentence():
                return element("p", self.text(block.text), block.look)
            case blocks.Blank() | blocks.VerdictLine():
                return ""
            case blocks.Table():
                return self.table(block)
            case blocks.Preformatted(is_formula=True):
                lines = (element("div", escaped(line)) for line in block.lines)
                return element("div", "".join(lines), "formal")
            case blocks.Preformatted():
                return element("pre", "<br>".join(map(escaped, block.lines)))
            case blocks.Fields():
                return element("dl", "\n".join(map(self.field, block.fields)))
            case blocks.Bullets():
                items = (element("li", self.block(item)) for item in block.blocks)
                return element("ul", "\n".join(items), block.look)
            case Bars():
                return bars_html(block, self.notation)
            case Meters():
                return meters_html(block, self.notation)
            case blocks.Figure():
                caption = element("figcaption", self.text(block.caption))
                return element("figure", caption + self.several(block.blocks), block.look)
            case blocks.Panel():
                return element("div", self.several(block.blocks), block.look, id=block.anchor)
            case blocks.Fold():
                return self.fold(block)
            case blocks.Filter():
                return _buttons(block)
            case _:
                assert_never(block)

    def field(self, field: blocks.Field) -> str:
        if not field.blocks:
            return ""
        return element("dt", escaped(field.label)) + element("dd", self.several(field.blocks))

    def fold(self, fold: blocks.Fold) -> str:
        html = element("summary", self.text(fold.summary)) + self.several(fold.blocks)
        state = "open" if fold.is_open else ""
        return element(
            "details", html, fold.look, id=fold.anchor, open=state, data_status=fold.status
        )

    def table(self, table: blocks.Table) -> str:
        """A table in a card, with no row of headings if all are empty."""
        columns = table.headed
        rows = []
        if any(column.heading for column in columns):
            headings = (
                element("th", escaped(column.heading or ""), "number" if column.numeric else "")
                for column in columns
            )
            rows.append(element("tr", "".join(headings), "headings"))
        for row in zip(*(column.cells for column in columns), strict=True):
            rows.append(element("tr", "".join(map(self.cell, row, columns))))
        is_wide = len(columns) > _MOST_NARROW_COLUMNS and not table.compact
        html = element("table", "\n".join(rows), "wide" if is_wide else "")
        return element("div", html, "card fitted")

    def cell(self, cell: Text, column: Column) -> str:
        """Cells hold users' names and no advice, so nothing in them is respelled."""
        looks = ["number"] if column.numeric else []
        if len(plain(cell, self.notation)) < _BRIEF:
            looks.append("brief")
        if isinstance(cell, Styled) and cell.style is Style.SHADED:
            looks.append("hers")
        html = inline(cell, self.notation)
        isolated = element("bdi", html) if html else ""
        return element("td", isolated, " ".join(looks), data_label=column.heading or "")


def _buttons(block: blocks.Filter) -> str:
    """A button for each status, after the one for all. `page.js` makes them work."""
    counts = {"all": sum(block.counts.values()), **block.counts}
    buttons = [
        element(
            "button",
            escaped(f"{status} {count}"),
            f"badge {status}",
            data_status=status,
            aria_pressed="true" if status == "all" else "false",
        )
        for status, count in counts.items()
    ]
    return element("p", "\n".join(buttons), "filters")
