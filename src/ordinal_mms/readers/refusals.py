"""Text that holds no table of values, and is refused with its true cause."""

import re

from ordinal_mms.spec.errors import InputError

# The start of a file is enough to tell what it is.
START = 20_000

_RANKED_SUFFIXES = (".soc", ".soi", ".toc", ".toi", ".cat", ".wmd", ".tog", ".mjg", ".pwg")
_PREFLIB = re.compile(r"^# ?(?:DATA TYPE: ?(?:[st]o[ci]|cat|wmd)\b|NUMBER ALTERNATIVES:)", re.M)
_ORDER = re.compile(r"\d+ ?: ?[\d{][\d{}, ]*,[\d{} ]+|[^>\n]*\w ?[>≻] ?\w[^>\n]*[>≻].*")
# Dots stand for cells only if there are numbers before them, and nothing but numbers after them.
_CUT_SHORT = re.compile(
    r"\d more (?:rows?|variables?)|omitted \d+ rows|[⋮⋱]"
    r"|(?<=[\d.,]) ++(?:\.\.\.|…)(?=,? ++\d[-+\d.,e \])]{0,500}+$)",
    re.M,
)
_MATLAB_SCALE = re.compile(r"^[ \t]*+[\d.]++e[+-]\d++ \*[ \t]*+$", re.M)
# A statement gives something a value with `:=`, by a call, in `[|` or `{`, or before a semicolon.
_STATEMENT = re.compile(
    r"^[ \t]*+[A-Za-z_][^=<\n\"]{0,200}+"
    r"(?:(?<=:)=|(?:=|<-)[ \t]*+(?:[A-Za-z_][\w.]*+[(\[{]|\[\||\{|[^;\n]*+;[ \t]*+$))",
    re.M,
)


def refuse_rankings(text: str, suffix: str) -> None:
    """Refuse PrefLib's files, and lines that list alternatives in order."""
    start = [line for line in text[:START].split("\n")[:200] if line.strip()[:1] not in "#"]
    are_orders = bool(start) and all(map(_is_order, start[:20])) and _name_all(start)
    if suffix in _RANKED_SUFFIXES or are_orders or _PREFLIB.search(text[:START]):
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


def refuse_partial_printout(text: str, first_line: int = 1) -> None:
    """Refuse a printout that lacks some of its values, or some of their digits."""
    start = text[:START]
    if found := _CUT_SHORT.search(start):
        cause = "the table was cut short for printing; save all of it as CSV"
    elif found := _MATLAB_SCALE.search(start):
        cause = "the numbers were scaled and rounded for printing; save them with writematrix"
    else:
        return
    line = first_line + start.count("\n", 0, found.start())
    raise InputError(f"Line {line}: {found[0].strip()!r} shows that {cause}.")


def refuse_source_code(text: str) -> None:
    """Refuse a program or a model, which shows in any statement that gives something a value."""
    found = _STATEMENT.search(text[:START])
    if found is None or _is_regular(text[:START]):
        return
    line = text.count("\n", 0, found.start()) + 1
    raise InputError(
        f"Line {line} is source code, as in Julia, MiniZinc or AMPL, which is not read; "
        "save the table as CSV, with a row for each agent."
    )


def _is_regular(text: str) -> bool:
    """Have all lines as many tabs, or as many commas? Then it is a table with an odd name."""
    lines = [line for line in text.split("\n") if line.strip()][:20]
    counts = ({line.count(delimiter) for line in lines} for delimiter in "\t,")
    are_statements = all(map(_STATEMENT.match, lines))
    return not are_statements and any(len(each) == 1 and each != {0} for each in counts)
