"""Which rows and columns of a draft stay: what the user names, and then what the signs show."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import partial

from ordinal_mms.readers import contents, labels, odd_lines, signs
from ordinal_mms.readers.doubts import AS_VALUES, LEFT_OUT, Rule
from ordinal_mms.readers.draft import KINDS, Draft, Kind, Side, capital
from ordinal_mms.readers.numbers import quoted
from ordinal_mms.readers.options import Naming, ReadOptions, named
from ordinal_mms.readers.remarks import Doubt, Obeyed, Step, for_each, left_out
from ordinal_mms.spec.errors import InputError


class Action(Enum):
    """What is done with a line that shows a sign. To drop or to keep it is a guess."""

    ASK = auto()
    DROP = auto()
    KEEP = auto()


@dataclass(frozen=True)
class Sign:
    """A test that `finds` lines, what it `says` of each, and what follows from it."""

    finds: signs.Finder
    says: str
    action: Action
    rule: Rule = Rule.ODD_LINE


_NO_ONES_VALUES = signs.called(labels.STATISTIC | labels.APPRAISAL)
_GUESSES = {Action.ASK: None, Action.DROP: LEFT_OUT, Action.KEEP: AS_VALUES}

HIDDEN = Sign(signs.hidden, "is hidden", Action.ASK, Rule.HIDDEN)
WITHOUT_VALUES = (
    Sign(signs.stamps, "holds dates, times or addresses", Action.DROP, Rule.NO_VALUES),
    Sign(signs.one_unit, "holds the unit", Action.DROP, Rule.NO_VALUES),
    Sign(signs.remarks, "holds remarks", Action.DROP, Rule.NO_VALUES),
)
# The first sign that a line shows decides it. These look at the cells as they are written.
ON_CELLS = (
    HIDDEN,
    *WITHOUT_VALUES,
    Sign(signs.identifiers, "holds row numbers or identifiers", Action.DROP),
    Sign(signs.possible_identifiers, "looks like identifiers", Action.ASK),
    Sign(signs.called(labels.TOTAL), "looks like totals", Action.ASK, Rule.TOTALS),
    Sign(_NO_ONES_VALUES, "looks like an average or an appraisal", Action.ASK),
    Sign(signs.called(labels.FAIR_SHARE), "looks like fair shares", Action.ASK, Rule.ENTITLEMENTS),
    Sign(signs.called(labels.COPIES), "looks like numbers of copies", Action.ASK, Rule.COPIES),
    Sign(signs.text, "holds text such as {word}, which is not a number", Action.ASK, Rule.TEXT),
)
# These follow once the cells are numbers. Names come last, since numbers speak before them.
ON_VALUES = (
    Sign(odd_lines.parts, "holds parts that add up to 1 or 100%", Action.ASK, Rule.ENTITLEMENTS),
    Sign(odd_lines.sure_sum, "looks like totals", Action.ASK, Rule.TOTALS),
    Sign(odd_lines.likely_sum, "is the sum of the others", Action.KEEP, Rule.TOTALS),
    Sign(odd_lines.summary, "is the sum, the mean or the extremes of the others", Action.KEEP),
    Sign(odd_lines.weights, "could weigh the agents", Action.KEEP, Rule.ENTITLEMENTS),
)
# These leave the cells as they are written, and only add notes.
ON_THE_REST = (
    Sign(odd_lines.counting, "counts up", Action.KEEP),
    Sign(odd_lines.lengths, "may be a count, as the first numbers fit what follows", Action.KEEP),
    Sign(signs.codes, "may hold codes, by its place, heading or leading zeros", Action.KEEP),
    Sign(signs.doubtful_name, "may be neither an agent nor a good", Action.KEEP),
)


def as_named(draft: Draft, kind: Kind, options: ReadOptions) -> Step[Draft]:
    """Leave out the lines of a side that `drop` names, and settle those that other options name."""
    side = draft.side(kind)
    kept = yield from _named_by(side, options, "keep", "copies", "entitlements")
    dropped = yield from _named_by(side, options, "drop")
    draft = draft.settling(side, kept)
    return (yield from _leaving_out(draft, draft.side(kind), dropped))


def _named_by(side: Side, options: ReadOptions, *which: Naming) -> Step[list[int]]:
    """The lines that any of these options name."""
    lines: set[int] = set()
    for option in which:
        for name in named(options, option):
            if found := side.matching(name):
                lines.update(found)
                yield Obeyed(name)
    return sorted(lines)


def _leaving_out(draft: Draft, side: Side, lines: Sequence[int]) -> Step[Draft]:
    """The draft without the lines, and the fact that they are gone."""
    if not lines:
        return draft
    if len(lines) == len(side):
        raise InputError(f"No {side.kind} of values would be left; drop fewer of them.")
    yield left_out([draft.title(side, i) for i in lines])
    return draft.without(side, lines)


def judged(draft: Draft, tried: Sequence[Sign], options: ReadOptions) -> Step[Draft]:
    """Try each sign on the rows and on the columns, and act on the lines that show it."""
    for sign in tried:
        for kind in KINDS:
            if lines := _showing(sign, draft, draft.side(kind)):
                draft = yield from _acted_on(sign, draft, draft.side(kind), lines, options)
    return draft


def _showing(sign: Sign, draft: Draft, side: Side) -> list[int]:
    """The lines that a sign sets apart. If all show it, none is set apart, unless it is hidden."""
    if not (draft.rows and draft.columns):
        return []
    found = {i for i in sign.finds(draft, side) if side.numbers[i] not in side.settled}
    return sorted(found) if len(found) < len(side) or sign is HIDDEN else []


def _acted_on(
    sign: Sign, draft: Draft, side: Side, lines: list[int], options: ReadOptions
) -> Step[Draft]:
    """Do with the lines what the user's answer says, or else what the sign calls for."""
    answers = {Rule.TOTALS: options.get("totals"), Rule.HIDDEN: options.get("hidden")}
    answer = answers.get(sign.rule)
    if answer is None:
        yield from for_each(lines, partial(_doubt, sign, draft, side, options))
    if sign.rule is Rule.TOTALS:
        side = replace(side, had_totals=True)
    if answer == "drop" or sign.action is Action.DROP:
        return (yield from _leaving_out(draft, side, lines))
    if answer is None and sign.action is Action.ASK and len(lines) < len(side):
        # The question stands. Go on without the lines, to find what else must be asked.
        return draft.without(side, lines)
    return draft.settling(side, lines)


def _doubt(sign: Sign, draft: Draft, side: Side, options: ReadOptions, i: int) -> Doubt:
    """The question or the note about one line. It offers only settings that can be used."""
    cells = draft.line(side, i)
    rule = sign.rule
    if rule is Rule.ENTITLEMENTS and "entitlements" not in options:
        rule = Rule.ODD_LINE
    if rule is Rule.ODD_LINE and contents.has_no_value(cells):
        rule = Rule.NO_VALUES
    word = quoted(next(filter(contents.is_word, cells), ""))
    finding = f"{capital(draft.title(side, i))} {sign.says.format(word=word)}"
    return rule.note(finding, _GUESSES[sign.action], name=draft.handle(side, i))
