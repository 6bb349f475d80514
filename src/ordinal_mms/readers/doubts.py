"""Every doubt that the reader can have, with what it does, what it says and the option to give.

A rule with `lines` or `table` is tried on each draft, in this order, by `settling.py`. The others
arise while a file is being split into cells, and the parser that meets one voices it.
"""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto

from ordinal_mms.readers import labels, orientation, signs
from ordinal_mms.readers.draft import Draft
from ordinal_mms.readers.options import Remarks
from ordinal_mms.spec.errors import InputError


class Action(Enum):
    """ASK stops. The others go on, with a note: DROP leaves a line out, and TURN transposes."""

    ASK = auto()
    NOTE = auto()
    DROP = auto()
    TURN = auto()


@dataclass(frozen=True)
class Rule:
    """`option` settles the rule at once. `on_values` waits until the cells are numbers."""

    action: Action
    finding: str
    advice: str
    lines: signs.Finder | None = None
    table: Callable[[Draft], bool] | None = None
    option: str = ""
    on_values: bool = False


ASK, NOTE, DROP, TURN = Action.ASK, Action.NOTE, Action.DROP, Action.TURN
_EITHER = "give --drop {name} to leave it out, or --keep {name} to read it as values"
_TOTALS = "give --totals drop to leave it out, or --totals keep to read it as values"
_WHICH_WAY = "give --transpose if the rows are goods, or --no-transpose if they are agents"


def _drop(what: str, lines: signs.Finder) -> Rule:
    advice = "confirm with --drop {name}, or give --keep {name}"
    return Rule(DROP, f"{{line}} holds {what}, and was left out", advice, lines)


def _ask(what: str, lines: signs.Finder) -> Rule:
    return Rule(ASK, f"{{line}} looks like {what}", _EITHER, lines)


def _note(what: str, lines: signs.Finder, on_values: bool = False, advice: str = _EITHER) -> Rule:
    finding = f"{{line}} {what}, and was read as values"
    return Rule(NOTE, finding, advice, lines, on_values=on_values)


def _way(action: Action, finding: str, table: Callable[[Draft], bool]) -> Rule:
    return Rule(action, finding, _WHICH_WAY, table=table, option="transpose")


# fmt: off
class Doubt(Enum):
    # The file as a whole.
    CODE_PAGE = Rule(NOTE, "The file is not UTF-8, and was read as {page} ({sample!r})",
                     "if names look wrong, give --encoding")
    SHEETS = Rule(ASK, "The workbook has the sheets {sheets}", "choose one with --sheet")
    ONLY_HIDDEN_SHEETS = Rule(ASK, "Only hidden sheets hold numbers ({sheets})",
                              "choose one with --sheet")
    HIDDEN_SHEETS = Rule(NOTE, "Hidden sheets hold numbers too ({sheets}), and were not read",
                         "choose a sheet with --sheet")
    BINARY_WORKBOOK = Rule(NOTE, "Hidden rows and error cells cannot be seen in an xlsb workbook",
                           "save it as xlsx to have them checked")
    PROBLEMS = Rule(ASK, "The file holds {count} problems, from {first} to {last}",
                    "choose one with --sheet")
    COUNTS = Rule(ASK, "Line {line} may hold values, or the counts of the layout {layout!r}",
                  "give --layout {layout}, or {plain} to read every number as a value")
    LIKELY_COUNTS = Rule(NOTE, "Line {line} was read as the counts of the layout {layout!r}",
                         "confirm with --layout {layout}, or give {plain} if it holds values")
    UNLIKELY_COUNTS = Rule(NOTE, "Line {line} could count what follows, and was read as values",
                           "confirm with --layout wide, or give --layout {layout}")
    COUNTS_REVERSED = Rule(ASK, "Line {line} counts the columns first", _WHICH_WAY)
    WRAPPED = Rule(NOTE, "The lines within the brackets were read as rows",
                   "confirm with --layout wide, or join them if they are one list")
    CONSTRAINT = Rule(ASK, "The key {key} sets a condition that the shares here do not model",
                      "give --drop {name} to go on without it")
    OTHER_KEYS = Rule(NOTE, "The key {key} was not read", "confirm with --drop {name}")

    # An allocation.
    NUMBERS_AS_NAMES = Rule(ASK, "The allocation has {number}, which may be the good of that name "
                            "or position {number}, the good {other}",
                            'write the names of the goods as text, such as "{number}"')
    NUMBERS_AS_POSITIONS = Rule(NOTE, "The allocation's {number} was read as a position, which is "
                                "the good {other}", 'for the good of that name, write "{number}"')
    MATRIX_AS_POSITIONS = Rule(NOTE, "The allocation's 0s and 1s were read as positions of goods",
                               "if it is a matrix, list the goods of each agent instead")

    # The first row and column.
    NUMBERS_AS_HEADER = Rule(ASK, "Row {row} starts with {corner} but holds numbers, so it may be "
                             "a header or values", "give --header or --no-header")
    MAYBE_HEADER = Rule(NOTE, "Row {row} {sign}, and was read as values",
                        "if it is a header, give --header, and otherwise --no-header")
    MIXED_HEADER = Rule(NOTE, "Row {row} mixes words and numbers, and was read as a header",
                        "confirm with --header")
    SHORT_HEADER = Rule(NOTE, "Row {row} is one cell short, so the first column was read as names",
                        "confirm with --names")
    COMMENT_AS_HEADER = Rule(NOTE, "The comment in line {row} has a cell for each column, and was "
                             "{done}", "settle it with --header or --no-header")
    COMMENTED_ROW = Rule(NOTE, "Line {line} is a comment that looks like values, and was left out",
                         "to read it, remove its mark")

    # Single cells.
    DECIMAL_MARK = Rule(ASK, "{place}: {text} is {point} with --decimal point and {comma} with "
                        "--decimal comma", "give one of them")
    THOUSANDS = Rule(ASK, "{place}: {text!r} may be the end of a number such as 1,{text} split at "
                     "its comma", "quote such numbers, or confirm with --delimiter comma")
    CURRENCIES = Rule(NOTE, "The table mixes {currencies}, and none was converted",
                      "write all values in one currency")
    SAME_AGENT = Rule(ASK, "{place}: the name {quoted} is also in {earlier}",
                      "give --drop {line} to leave it out, or --keep {line} to read two agents")
    SAME_GOOD = Rule(NOTE, "{place}: the name {quoted} is also in {earlier}, so this good is "
                     "called {new}", "confirm with --keep {name}, or give --drop {line}")

    # Rows and columns that may be neither agents nor goods.
    HIDDEN = Rule(ASK, "{line} is hidden", "give --hidden drop to leave out all that is hidden, "
                  "or --hidden keep to read it", signs.hidden, option="hidden")
    INDEX = _drop("row numbers", signs.index)
    STAMPS = _drop("dates, times or addresses", signs.stamps)
    IDENTIFIER = _drop("identifiers", signs.called(labels.IDENTIFIER))
    UNIT = _drop("the unit", signs.one_unit)
    COMMENTS = _drop("remarks", signs.comments)
    TOTAL = Rule(ASK, "{line} looks like totals", _TOTALS, signs.called(labels.TOTAL),
                 option="totals")
    STATISTIC = _ask("an average or another statistic", signs.called(labels.STATISTIC))
    FAIR_SHARE = _ask("fair shares or entitlements", signs.called(labels.FAIR_SHARE))
    APPRAISAL = _ask("appraised values", signs.called(labels.APPRAISAL))
    COPIES = Rule(ASK, "{line} looks like numbers of copies",
                  "give --copies {name} to make that many of each good, or --drop or --keep",
                  signs.called(labels.COPIES))
    NUMBERING = _ask("identifiers", signs.called(labels.NUMBERING))
    COMMENTED_OUT = _ask("a comment", signs.commented_out)
    TEXT = Rule(ASK, "{line} holds text such as {sample}, which is not a number",
                "write numbers there, or give --drop {name} to leave it out", signs.text)
    DOUBTFUL_NAME = _note("may be neither an agent nor a good", signs.doubtful_name)
    COUNTING = _note("counts up", signs.counting_column,
                     advice="if it numbers the rows, give --names or --drop {name}, "
                     "and otherwise --keep {name}")
    CODES = _note("has numbers with leading zeros", signs.padded_numbers)
    SUM = Rule(ASK, "{line} looks like totals", _TOTALS, signs.sure_sum, option="totals",
               on_values=True)
    SMALL_SUM = Rule(NOTE, "{line} is the sum of the others, and was read as values", _TOTALS,
                     signs.likely_sum, option="totals", on_values=True)
    LEADING_SUM = _note("is the sum of the others", signs.leading_sum, on_values=True)
    MEAN = _note("is the mean of the others", signs.mean, on_values=True)
    EXTREME = _note("repeats the extremes of the others", signs.extreme, on_values=True)

    # What the numbers are.
    RANKS = Rule(ASK, "The headings speak of ranks, and ranks are not values",
                 "give each good's worth, or confirm with --layout wide that more is better",
                 table=signs.ranks, option="layout")
    PERMUTATIONS = Rule(NOTE, "The numbers could be ranks, and were read as values",
                        "confirm with --layout wide that more is better",
                        table=signs.permutations, option="layout")
    TRIPLES = Rule(NOTE, "The rows could each give an agent, a good and a value, and were read as "
                   "agents", "settle it with --layout long or --layout wide",
                   table=signs.numbered_triples, option="layout")
    SPLIT_NUMBERS = Rule(NOTE, "Each row was split at its comma into two values",
                         "confirm with --delimiter comma, or give --delimiter semicolon if it is "
                         "one number", table=signs.split_numbers, option="delimiter")
    VALUES_IN_NAMES = Rule(NOTE, "Names such as {row} end in a number, which was not read as a "
                           "value", "confirm with --names, or part all cells in one way",
                           table=signs.values_in_names, option="names")
    VALUES_AS_HEADER = Rule(NOTE, "The frame's column labels, such as {column}, were read as names",
                            "confirm with --header, or load the file with header=None",
                            table=signs.values_as_header, option="header")

    # Which side holds the agents. The first of these that fits is the only one voiced.
    ONE_VALUATION = _way(TURN, "The one column of values was read as the goods of one agent",
                         orientation.one_valuation)
    LABELLED_GOODS = _way(TURN, "The rows, such as {row}, look like goods, and were read so",
                          orientation.labelled_goods)
    UNLABELLED_LIST = _way(ASK, "The rows, such as {row}, have one value each",
                           orientation.unlabelled_list)
    ONE_GOOD = _way(NOTE, "The rows were read as {count} agents with one good",
                    orientation.one_good)
    SHAPED_LIKE_GOODS = _way(ASK, "The columns, such as {column}, are few and have equal sums, as "
                             "agents would", orientation.shaped_like_goods)
    MAYBE_GOODS = _way(NOTE, "The rows, such as {row}, could be goods, and were read as agents",
                       orientation.maybe_goods)
    # fmt: on

    def message(self, **details: object) -> str:
        return f"{self.value.finding}; {self.value.advice}.".format(**details)

    def voice(self, remarks: Remarks, **details: object) -> None:
        """Stop with the question, or leave the note."""
        if self.value.action is ASK:
            raise InputError(self.message(**details))
        remarks.doubts.append(self.message(**details))
