"""A view's text as HTML. Every string that enters a page is escaped here."""

from html import escape

from ordinal_mms.output.plain import Spelling, as_written, harmless, plain
from ordinal_mms.spec.instance import Notation
from ordinal_mms.view.text import Badge, Goods, Lines, Link, Style, Styled, Text

# The element and the class of each style.
_STYLES = {
    Style.STRONG: ("b", ""),
    Style.SMALL: ("small", ""),
    Style.MUTED: ("span", "muted"),
    Style.CODE: ("code", ""),
    Style.SHADED: ("span", "hers"),
    Style.VERBATIM: ("bdi", ""),
}


def escaped(text: str) -> str:
    """Text as HTML, with control characters spelled out as in the terminal."""
    return escape(harmless(text))


def element(tag: str, html: str, look: str = "", /, **attributes: str) -> str:
    """An element of the class `look` around HTML. Empty attributes are left out.

    >>> element("p", "Hi.", "muted", id="", data_label="<")
    '<p class="muted" data-label="&lt;">Hi.</p>'
    """
    listed = "".join(
        f' {name.replace("_", "-")}="{escaped(value)}"'
        for name, value in {"class": look, **attributes}.items()
        if value
    )
    return f"<{tag}{listed}>{html}</{tag}>"


def inline(text: Text, notation: Notation, spell: Spelling = as_written) -> str:
    """The HTML of a sentence or a cell."""
    match text:
        case tuple():
            return "".join(inline(part, notation, spell) for part in text)
        case Lines():
            return "<br>".join(inline(line, notation, spell) for line in text.lines)
        case Styled():
            tag, look = _STYLES[text.style]
            inner_spell = as_written if text.style is Style.VERBATIM else spell
            return element(tag, inline(text.text, notation, inner_spell), look)
        case Badge():
            return element("span", escaped(text.word), f"badge {text.tone}")
        case Link():
            html = inline(text.text, notation, spell)
            if text.anchor is not None:
                html = element("a", html, href=f"#{text.anchor}")
            if text.tone:
                html = element("span", html, f"link {text.tone}", title=text.tone)
            return html
        case Goods():
            goods = " ".join(element("bdi", escaped(name), "good") for name in text.names)
            return goods or element("span", "nothing", "muted")
        case _:
            return escaped(plain(text, notation, spell))
