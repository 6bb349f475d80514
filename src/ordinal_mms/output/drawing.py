"""A view's charts as HTML. Floats are only for drawing."""

from fractions import Fraction

from ordinal_mms.output.markup import element, escaped, inline
from ordinal_mms.spec.instance import Notation
from ordinal_mms.spec.types import Value
from ordinal_mms.view.charts import Bar, Bars, Meters
from ordinal_mms.view.text import muted, small, verbatim
from ordinal_mms.view.words import counted

# More goods than this in one bar could not be told apart, so the last block stands for the rest.
_MOST_BLOCKS = 14


def bars_html(chart: Bars, notation: Notation) -> str:
    """Each bundle as a bar, in which each good is a block as long as its value."""
    longest = max([chart.threshold or 0, *(bar.total for bar in chart.bars)])
    mark = "" if chart.threshold is None else _mark(chart.threshold, longest)
    bars = "".join(_bar(bar, longest, mark, notation) for bar in chart.bars)
    html = element("div", bars, "bars")
    if chart.not_drawn:
        html += element("p", f"{counted(chart.not_drawn, 'more bundle')} not drawn.", "muted")
    return html


def _bar(bar: Bar, longest: Value, mark: str, notation: Notation) -> str:
    """One bundle: its goods in words, and beneath them its blocks."""
    goods = list(bar.goods)
    if len(goods) > _MOST_BLOCKS:
        rest = goods[_MOST_BLOCKS - 1 :]
        goods[_MOST_BLOCKS - 1 :] = [(f"{len(rest):,} more", sum(worth for _, worth in rest))]
    labels = []
    blocks = []
    for name, worth in goods:
        label = inline((verbatim(name), " ", small("(", worth, ")")), notation)
        labels.append(element("span", label, "label"))
        width = f"width:{_percent(worth, longest)}%"
        title = f"{name}: {notation.text(worth)}"
        blocks.append(element("span", "", "block", style=width, title=title))
    # The labels stand above the bar, since a block may be too narrow to hold its own.
    terms = element("span", " + ".join(labels) or inline(muted("empty"), notation))
    above = element("div", terms + element("b", inline(bar.total, notation), "sum"), "labels")
    drawn = element("div", "".join(blocks) + mark, "blocks")
    note = element("p", escaped(bar.note), "note") if bar.note else ""
    return note + element("div", above + drawn, "bar counts" if bar.is_marked else "bar")


def meters_html(chart: Meters, notation: Notation) -> str:
    """A row for each agent. All bars have one scale, so that the marks of the shares line up."""
    rows = []
    for meter in chart.meters:
        bar = ""
        if meter.multiple is not None:
            width = _percent(min(meter.multiple, chart.longest), chart.longest)
            filled = element("span", "", style=f"width:{width}%")
            bar = element("div", filled + _mark(1, chart.longest), "meter")
        cells = [
            inline(meter.who, notation),
            inline(meter.goods, notation),
            bar + inline(meter.facts, notation),
        ]
        rows.append(element("div", "".join(element("div", cell) for cell in cells), "agent"))
    return element("div", "\n".join(rows), "card")


def _mark(place: Value, longest: Value) -> str:
    """The orange mark at a value on the scale."""
    return element("i", "", style=f"left:{_percent(place, longest)}%")


def _percent(part: Value, whole: Value) -> float:
    return round(float(100 * Fraction(part) / whole), 2) if whole else 0.0
