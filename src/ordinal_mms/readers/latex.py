"""The cells of a LaTeX table or matrix. What is not understood stays, and is then no number."""

import re

from ordinal_mms.readers.grid import Row
from ordinal_mms.spec.errors import InputError

_GROUP = r"\{(?>[^{}]|\{(?>[^{}]|\{[^{}]*+\})*+\})*+\}"
_BEGIN = re.compile(
    rf"\\begin\{{(?:(?:tabular[x*y]\}}{_GROUP}|(?:tabular|array|longtable|tblr)\}})"
    rf"(?:\[\w\])?\s*+{_GROUP}|(?:[pbBvV]|small)?matrix\}})"
)
_END = re.compile(r"\\end\{(?:tabular|array|longtable|tblr|\w*matrix)")
_BARE_ROW = re.compile(r"&[^&\n]*+(?<=\\\\)$|&[^&\n\\]*+\\\\", re.M)
_COMMENT = re.compile(r"(?<!\\)%.*")
_ROW_END = re.compile(r"\\\\(?:\[[^\[\]]*+\])?|\\tabularnewline|\\cr\b")
_DECORATION = re.compile(
    r"\\(?:hline|hdashline|(?:top|mid|bottom)rule|addlinespace|endhead|centering|bfseries|bf|it"
    r"|em|itshape|displaystyle)(?![A-Za-z])(?:\[[^\[\]]*+\])?"
    r"|\\(?:cline|cmidrule|rowcolor|cellcolor|color|textcolor|phantom|label|caption)(?![A-Za-z])"
    rf"(?:\([lr]+\)|\[[^\[\]]*+\])?{_GROUP}"
    r"|\\(?:text(?:bf|it|rm|sf|tt|sc)?|math(?:bf|it|rm|sf)|emph|underline|boxed|fbox|bm|boldsymbol"
    r"|num|mbox|circled)(?=\s*+\{)|(?<!\\)\$|\\[()!]"
)
_SPAN = re.compile(rf"\\multicolumn\{{(\d{{1,3}})\}}{_GROUP}")
_FRACTION = re.compile(r"\\(?:[dts]|nice)?frac\s*+(?:\{(\d+)\}|(\d))\s*+(?:\{(\d+)\}|(\d))")
_DIAGONAL = re.compile(r"\\(?:diagbox|backslashbox)\{([^{}]*+)\}\{([^{}]*+)\}")


def latex_rows(text: str) -> list[Row] | None:
    """The rows of the one table or matrix in the text, or None if it is not LaTeX."""
    plain = _COMMENT.sub("", text)
    if begin := _BEGIN.search(plain):
        if _BEGIN.search(plain, begin.end()):
            raise InputError("The file holds several LaTeX tables; save one of them alone.")
        end = _END.search(plain, begin.end())
        if end is None:
            raise InputError("The LaTeX table has no \\end; copy all of it.")
        plain = plain[begin.end() : end.start()]
    elif not _BARE_ROW.search(plain[:20_000]):
        return None
    return [_cells(row) for row in _ROW_END.split(plain)]


def _cells(row: str) -> Row:
    """The cells of one row, without their styling."""
    cells: Row = []
    for cell in re.split(r"(?<!\\)&", _DECORATION.sub("", row)):
        span = _SPAN.search(cell)
        cell = _DIAGONAL.sub(r"\1/\2", _SPAN.sub("", cell))
        cell = _FRACTION.sub(lambda f: f" {f[1] or f[2]}/{f[3] or f[4]}", cell)
        # Digits that a brace keeps apart must not join into one number when it goes.
        cell = re.sub(r"(?<=\d)\}?\{(?=\d)|(?<=\d)\}(?=\d)", "|", cell)
        cell = re.sub(r"\\[,; ]|~", " ", cell)
        cell = re.sub(r"\\([$%&_#])|[{}]", lambda found: found[1] or "", cell)
        cells.append(" ".join(cell.split()))
        if span:
            cells += [""] * (int(span[1]) - 1)
    return cells
