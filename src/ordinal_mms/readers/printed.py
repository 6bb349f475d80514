"""Tables as programs print them and documents hold them, rewritten as plain lines of cells.

A line that is passed over is left blank, so that messages give the file's own line numbers.
"""

import re
from collections.abc import Callable

from ordinal_mms.readers.doubts import Doubt
from ordinal_mms.readers.notation import is_number
from ordinal_mms.readers.options import Remarks
from ordinal_mms.spec.errors import InputError

_RANKED_SUFFIXES = (".soc", ".soi", ".toc", ".toi", ".cat", ".wmd", ".tog", ".mjg", ".pwg")
_PREFLIB = re.compile(r"^# ?(?:DATA TYPE: ?(?:[st]o[ci]|cat|wmd)\b|NUMBER ALTERNATIVES:)", re.M)
_ORDER = re.compile(r"\d+ ?: ?[\d{][\d{}, ]*,[\d{} ]+|[^>\n]*\w ?[>≻] ?\w[^>\n]*[>≻].*")
_CUT_SHORT = re.compile(r"\d more (?:rows?|variables?)|omitted \d+ rows|[⋮⋱]| (?:\.\.\.|…),? +\d")
_FENCE = re.compile(r"^ {0,3}(?:```|~~~).*$", re.M)
_RULE = re.compile(r"^(?=.*(?:---|===|[─━═]|\| ?:?-))[-=+|: \t\u2500-\u257f]++$", re.M)
_EMPHASIS = re.compile(r"(?<![^| ])(\*\*|__|[*`$])([^|*`$\n]+)\1(?![^| \n])")
_COMMENT = re.compile(
    r"^[ \t]*+(?:(?:#|%|//)(?![ \t]*+[,;\t|]|\d|N/A|[A-Z/0]+[!?])|>{1,3} |julia> "
    r"|\d+(?:×\d+|-element) [A-Z]|(?:Name: \w+, )?dtype: |(?:<\w+>[ \t]*+)+$).*",
    re.M,
)
_AFTER_NUMBERS = re.compile(r"^([\d. \t]*+)(?<=[ \t])(?:#|//) .*", re.M)
_ENDS_LIKE_A_ROW = re.compile(r"(?:[,;\t|] *| \d[\d.]* +)\d[\d.]*\s*$")
_R_COLUMNS = re.compile(r"^[ \t]*+(?:\[,\d+\][ \t]*+)+$", re.M)
_R_ROW = re.compile(r"^[ \t]*+\[\d+,\]", re.M)
_R_VECTOR = re.compile(r"^[ \t]*+\[\d+\](?=[ \t]+\d)", re.M)
_MATLAB_NAME = re.compile(r"\A(\s*+)[A-Za-z]\w*+ ?=[ \t]*+$", re.M)
_MATLAB_SCALE = re.compile(r"^[ \t]*+[\d.]++e[+-]\d++ \*[ \t]*+$", re.M)
_QUOTED = re.compile(r'"[^"]*+"')
_THOUSANDS = re.compile(r"(?<![\w.])([$£€]?)\d{1,3},(\d{3})\b")
_SPACED_COMMA = re.compile(r"\d, +[$£€]?\d")
_LABELLED = re.compile(
    r"([^,;:=\t\n\"]*[^,;:=\t\n\"\d]|[^,;:=\t\n\"]+(?=: | =)) ?[:=] *\[?([^]]*)\]?"
)
_LISTED = re.compile(r"[\d./ ]++(?>,[\d./ ]++)*+")

Comment = tuple[int, str]


def refuse_rankings(text: str, suffix: str) -> None:
    start = [line for line in text[:20_000].split("\n")[:200] if line.strip()[:1] not in "#"]
    orders = bool(start) and all(map(_is_order, start[:20])) and _name_all(start)
    if suffix in _RANKED_SUFFIXES or orders or _PREFLIB.search(text[:20_000]):
        raise InputError(
            "The file holds rankings, as in PrefLib, and ranks are not values; "
            "give what each good is worth to each agent."
        )


def _is_order(line: str) -> bool:
    """`3: 2,1,3` is a number of voters and their order, which lists no alternative twice."""
    ranked = re.findall(r"\w+", line[:300].partition(":")[2])
    return _ORDER.fullmatch(line[:300].strip()) is not None and len(set(ranked)) == len(ranked)


def _name_all(orders: list[str]) -> bool:
    """Alternatives are numbered with no gap, and values seldom are."""
    numbers = {int(n) for line in orders for n in re.findall(r"\d{1,9}", line.partition(":")[2])}
    return not numbers or (min(numbers) <= 1 and max(numbers) <= len(numbers))


def unfenced(text: str, remarks: Remarks) -> str:
    """What stands within a Markdown code fence."""
    if ("```" not in text and "~~~" not in text) or len(fences := list(_FENCE.finditer(text))) < 2:
        return text
    if len(fences) > 2:
        raise InputError("The file has several code blocks; save the one with the table alone.")
    before, after = text[: fences[0].start()], text[fences[1].end() :]
    if before.strip() or after.strip():
        remarks.skip("text around the code block left out")
    return "\n" * before.count("\n") + text[fences[0].end() : fences[1].start()]


def without_comments(text: str, remarks: Remarks) -> tuple[str, Comment | None]:
    """The text, and the comment just above its first row, which may be a header."""
    marks = ("#", "%", "//", ">", "×", "-element", "dtype: ")
    if not any(mark in text for mark in marks):
        return text, None
    pieces, done, seen, line, quotes = [], 0, 0, 1, 0
    above, at_top, count = None, True, 0
    for found in _COMMENT.finditer(text):
        line += text.count("\n", seen, found.start())
        quotes += text.count('"', max(seen, done), found.start())
        seen, comment = found.start(), found[0].strip()
        like_a_row = comment[0] in "#%/" and _ENDS_LIKE_A_ROW.search(comment[-60:])
        # Within quotes it is part of a cell, and `#red,1,2` may be an agent.
        if quotes % 2 or (like_a_row and comment[0] == "#" and comment[1] not in " \t#"):
            continue
        if cut := _CUT_SHORT.search(comment):
            raise _cut_short(line, cut[0])
        if like_a_row and len(remarks.doubts) < 5:
            Doubt.COMMENTED_ROW.voice(remarks, line=line)
        pieces.append(text[done:seen])
        at_top = at_top and not pieces[-1].strip()
        above = (line, comment) if at_top and comment[0] == "#" else above
        done, count = found.end(), count + 1
    text = "".join([*pieces, text[done:]])
    if " # " in text or "\t# " in text or " // " in text:
        text, more = _AFTER_NUMBERS.subn(r"\1", text)
        count += more
    if count:
        remarks.skip(f"{count:,} comment{'s' * (count > 1)}")
    return text, above


def _cut_short(line: int, sign: str) -> InputError:
    return InputError(
        f"Line {line}: {sign.strip()!r} shows that the table was cut short for printing; "
        "save all of it as CSV."
    )


def plain_lines(text: str, remarks: Remarks) -> tuple[str, str | None]:
    """The text without its decoration, and the delimiter if that decides it."""
    start = text[:20_000]
    if cut := _CUT_SHORT.search(start):
        raise _cut_short(start.count("\n", 0, cut.start()) + 1, cut[0].rstrip("0123456789, "))
    if scale := _MATLAB_SCALE.search(start):
        line = start.count("\n", 0, scale.start()) + 1
        raise InputError(
            f"Line {line}: {scale[0].strip()!r} shows that the numbers were scaled and rounded for "
            "printing; save them with writematrix."
        )
    text = _MATLAB_NAME.sub(r"\1", text, count=1)
    rewrite: Callable[[str, Remarks], tuple[str, str | None]]
    for sign, rewrite in ((_RULE, _ruled), (_R_COLUMNS, _r), (_R_ROW, _r), (_R_VECTOR, _r)):
        if sign.search(start):
            return rewrite(text, remarks)
    return _labelled(text) if ":" in start or "=" in start else (text, None)


def ask_about_thousands(text: str) -> None:
    """Where commas part the cells, `1,200, 3,400` and `$1,200` are probably not two cells each."""
    for number, line in enumerate(text[:20_000].split("\n"), 1):
        bare = _QUOTED.sub("", line)
        is_spaced = _SPACED_COMMA.search(bare)
        for found in _THOUSANDS.finditer(bare):
            if found[1] or is_spaced:
                Doubt.THOUSANDS.voice(Remarks(), place=f"Line {number}", text=found[2])


def _ruled(text: str, remarks: Remarks) -> tuple[str, str | None]:
    """Markdown, and the boxes that terminals draw."""
    barred = any(re.search("[|│┃║┼+]", rule[0]) for rule in _RULE.finditer(text))
    lines = re.sub("[│┃║┆]", "|", _RULE.sub("", text)).split("\n")
    rows = [r for r, line in enumerate(lines) if "|" in line]
    if not (barred and rows):
        return "\n".join(lines), None
    first, last = rows[0], rows[-1] + 1
    # Markdown goes on to the next blank line, so a row with no bar is still a row.
    while last < len(lines) and lines[last].strip():
        last += 1
    if "".join(lines[:first] + lines[last:]).strip():
        remarks.skip("text around the table left out")
    table = _EMPHASIS.sub(r"\2", "\n".join(lines[first:last]))
    return "\n" * first + table.replace("\\|", "¦").replace("\\$", "$"), "|"


def _r(text: str, _: Remarks) -> tuple[str, str | None]:
    """R starts each line of a vector with `[7]`, and prints a wide matrix in blocks."""
    if _R_VECTOR.search(text):
        if len(re.findall(r"\[1\]", text)) > 1:
            raise InputError("The file holds several R vectors; print them as one matrix.")
        return _R_VECTOR.sub("", text).replace("\n", " "), "space"
    if len(re.findall(r"\[,1\]", text)) > 1:
        raise InputError("The file holds several R matrices; save one of them alone.")
    first, *later = [block for block in _R_COLUMNS.split(text) if block.strip()] or [""]
    lines = first.rstrip().split("\n")
    rows = [r for r, line in enumerate(lines) if line.strip()]
    for block in later:
        more = [line.strip() for line in block.split("\n") if line.strip()]
        if len(more) != len(rows):
            raise InputError("The blocks of the R matrix differ in height; save it with write.csv.")
        for r, line in zip(rows, more, strict=True):
            lines[r] += line.removeprefix(_label(lines[r], line))
    return _R_ROW.sub("", "\n".join(lines)), "space"


def _label(first: str, again: str) -> str:
    """The row's name, which each block repeats. It ends before the first number after it."""
    label = re.split(r"\s+(?=[\d.-])", again[:200], maxsplit=1)[0]
    if not first.lstrip().startswith(label) or not label[-1:].strip():
        raise InputError("The blocks of the R matrix name other rows; save it with write.csv.")
    return label


def _labelled(text: str) -> tuple[str, str | None]:
    """In `Ann: 5, 3, 2`, the first value is no part of the name."""
    lines = []
    for line in re.finditer(r"^.*", text, re.M):
        found = _LABELLED.fullmatch(line[0].strip())
        if found and _LISTED.fullmatch(found[2]) and not re.search(r"\d +\d", found[2]):
            # A number keeps its colon, or it would be taken for a value.
            name = found[1].strip()
            lines.append(f"{name}{':' * is_number(name)},{found[2]}")
        elif line[0].strip():
            return text, None
        else:
            lines.append("")
    return "\n".join(lines), None
