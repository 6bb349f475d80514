"""The words that hint at what a row or column holds.

Readings of earlier releases depend on these lists, so they stay. Add no words: such lists have no
end, and a sign in the numbers (`odd_lines.py`) works in every language.
"""

import re
from collections.abc import Sequence


def _any_of(words: str, before: str = "") -> re.Pattern[str]:
    """The pattern of a heading that is one of the words, as in `agent`, `Agents` or `agent_id`."""
    choice = "|".join(words.split())
    return re.compile(rf"{before}(?:{choice})s?(?:[ _](?:name|id))?:?", re.IGNORECASE)


def _set(words: str) -> frozenset[str]:
    """The words of a text, as a set."""
    return frozenset(words.split())


# Headings, which must match a whole cell.
_AGENTS = "agent person people player heir who participant bidder student owner user"
_GOODS = "good item object asset lot course resource"
_THINGS = "task job room flat apartment product article seat slot project chore sku description"
_VALUES = "value valuation utility worth point score bid amount"
_MEASURES = "weight size length duration time minute hour second price cost load profit"
AGENT = _any_of(f"{_AGENTS} name id # nom nombre nome naam")
GOOD = _any_of(_GOODS)
VALUE = _any_of(_VALUES)
# Unlike `name` and `id`, these cannot head a list of goods.
PERSON = _any_of(f"{_AGENTS} respondent voter member child sibling beneficiary team")
NAME = _any_of("name", before=r"(?:\w+[ _]){0,3}")
# Each may head a list of goods, or a list of their values, but may also be the name of one.
THING = _any_of(f"{_GOODS} {_THINGS}")
MEASURE = _any_of(f"{_VALUES} {_MEASURES}", before=r"(?:\w+[ _])?")

# Names such as `Agent 2`, `Bob` and `g3`, which show on which side of a table the agents are.
AN_AGENT = re.compile(
    rf"(?:{_AGENTS.replace(' ', '|')})[ _]?(?:\d+|[a-z])|alice|ann|anna|ben|bob|carl|carol|charlie"
    r"|dan|dana|dave|david|emma|eve|frank|george|jane|john|mary|paul|peter|sam|sarah?|tom",
    re.IGNORECASE,
)
A_GOOD = re.compile(rf"(?:g|{'|'.join(f'{_GOODS} {_THINGS}'.split())})[ _]?\d+", re.IGNORECASE)
A_RANK = re.compile(r"\b(?:rank(?:s|ing|ed)?|choice|1st|2nd|3rd)(?:\b|\d|_)", re.IGNORECASE)

# Words that mark a row or column as neither an agent nor a good.
TOTAL = _set(
    "total totals sum subtotal σ ∑ summe gesamt gesamtsumme totale totaal somme suma soma razem "
    "итого всего 合計 合计 总计 합계 סהכ"
)
STATISTIC = _set(
    "average averages avg mean median stdev std stddev deviation variance mittelwert durchschnitt "
    "moyenne promedio gemiddelde среднее 平均 ממוצע"
)
FAIR_SHARE = _set("fair equal proportional mms maximin entitlement entitlements")
APPRAISAL = _set("appraised appraisal appraiser assessed estimate estimated insured market")
IDENTIFIER = _set(
    "id ids identifier uid uuid timestamp ssn postcode zipcode pid userid studentid personid "
    "agentid playerid participantid respondentid rowid itemid"
)
NUMBERING = _set("# № no nr num number index idx serial unnamed")
COPIES = _set("copies quantity quantities qty count capacity capacities multiplicity demand supply")
REMARK = _set("comment comments note notes remark remarks")
COMMENT = REMARK | _set("description source email mail address date time status category name")
UNIT = _set("unit units currency")
EXTREME = _set("max min maximum minimum highest lowest")
# As a whole name, each of these is more often clutter, but may be an agent or a good.
DOUBTFUL = _set(
    "age year date time duration rank weight weights priority budget price cost value share all "
    "overall difference range code zip group row threshold target balance remaining check seed"
    " ref reference sku matrikel matriculation roll bid sd created family household subject"
)
# As the last word of a name, as in `Retail price`.
AMOUNT = _set("value price bid share cost")
_MARKS = TOTAL | STATISTIC | FAIR_SHARE | APPRAISAL | IDENTIFIER | NUMBERING | COPIES
_MARKS |= COMMENT | UNIT | EXTREME | DOUBTFUL
# These may stand beside a mark and leave its meaning alone, as in `Total value` or `Student ID`.
_FILLERS = _set(
    " ".join(f"{word} {word}s" for word in f"{_AGENTS} {_GOODS} {_VALUES}".split())
    + " grand sub row column col of per the in each all overall share shares price estate standard"
    " usd eur gbp respondent response submission employee member record case phone task job e your"
    " any start end completion"
)

_ASIDE = re.compile(r"\([^()]*\)|\[[^\[\]]*\]|[\"״]")
_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z])")
_WORD = re.compile(r"[^\W_]+|[#№∑]")
_LETTERS = re.compile(r"[^\W\d_]+|[#№∑]")
_SAVED_INDEX = re.compile(r"Unnamed: \d+(?:\.\d+)?|level_\d|\.\.\.\d+|__index_level_\d__")

Words = tuple[str, ...]


def says(label: re.Pattern[str], cell: object) -> bool:
    """Is the whole cell such a label?"""
    return isinstance(cell, str) and label.fullmatch(cell) is not None


def heads_names(cell: object) -> bool:
    """Is this what stands in a table's corner, such as `agent` or `agent/good`?"""
    first = row_heading(cell)
    return says(AGENT, first) or says(GOOD, first)


def row_heading(corner: object) -> object:
    """In `agent/good`, the first word heads the rows."""
    return re.split(r"\s?[/\\]", corner, maxsplit=1)[0] if isinstance(corner, str) else corner


def words(name: str) -> Words:
    """`TotalValue (USD)` has the words `total` and `value`."""
    if _SAVED_INDEX.fullmatch(name):
        return ("unnamed",)
    plain = _HUMP.sub(" ", _ASIDE.sub("", name) or name)
    return tuple(_WORD.findall(plain.casefold()))


def marked(names: Sequence[str]) -> dict[int, Words]:
    """The words of each name that has a mark. One pass over all of them spares clean tables."""
    joined = " ".join(names).replace('"', "").replace("״", "")
    stems = " ".join(set(_LETTERS.findall(joined)))
    if _MARKS.isdisjoint(_HUMP.sub(" ", stems).casefold().split()) and not (
        "level" in stems or "..." in joined
    ):
        return {}
    return {i: own for i, own in enumerate(map(words, names)) if not _MARKS.isdisjoint(own)}


def means(marks: frozenset[str], own: Words) -> bool:
    """Is the name nothing but such a mark, as `Total value` is and `Total Recall` is not?"""
    return not marks.isdisjoint(own) and all(word in marks or word in _FILLERS for word in own)


def mentions(marks: frozenset[str], own: Words) -> bool:
    """Does the name begin or end with such a mark, as `Total Recall` does?"""
    return bool(own) and (own[0] in marks or own[-1] in marks)
