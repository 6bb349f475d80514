"""From a draft to a table of agents, goods and values. This is the spine of the reader."""

from collections import Counter
from dataclasses import dataclass, replace

from ordinal_mms.readers import limits, lines
from ordinal_mms.readers.building import Settled, with_copies
from ordinal_mms.readers.cells import valued
from ordinal_mms.readers.doubts import Rule
from ordinal_mms.readers.draft import KINDS, Draft, Kind, Side, capital
from ordinal_mms.readers.grid import place_of
from ordinal_mms.readers.misreadings import doubts_about_the_whole
from ordinal_mms.readers.numbers import quoted
from ordinal_mms.readers.options import Naming, ReadOptions, named
from ordinal_mms.readers.orientation import rows_are_goods
from ordinal_mms.readers.remarks import Doubt, Mention, Step, for_each
from ordinal_mms.spec.errors import InputError
from ordinal_mms.spec.instance import numbered
from ordinal_mms.spec.settings import setting
from ordinal_mms.spec.types import Value


@dataclass(frozen=True)
class _Aside:
    """A line of copies or of entitlements: its `kind`, and its numbers by the place of each."""

    kind: Kind
    numbers: dict[int, Value]

    def along(self, side: Side) -> tuple[Value, ...]:
        """The numbers of the agents or goods that are left, once totals and the like are gone."""
        return tuple(self.numbers[place] for place in side.numbers)


def settled(draft: Draft, options: ReadOptions) -> Step[Settled]:
    """Choose the lines, read their cells, find the agents' side, and name both sides."""
    names = (draft.rows.names or (), draft.columns.names or (), [draft.corner])
    draft = replace(draft, all_names=names)
    for kind in KINDS:
        draft = yield from lines.as_named(draft, kind, options)
    if not draft.is_bare:
        draft = yield from lines.judged(draft, lines.ON_CELLS, options)
    _refuse_short_header(draft)
    draft, entitlements = yield from _set_aside(draft, "entitlements", options)
    draft, copies = yield from _set_aside(draft, "copies", options)

    written = draft
    draft, notation = yield from valued(draft, options)
    if draft.origin == "file" and draft.columns.names is None:
        yield Mention("no header row")
    if draft.origin == "file" and draft.rows.names is None:
        yield Mention("no name column")
    if not draft.is_bare:
        if draft.is_summable:
            draft = yield from lines.judged(draft, lines.ON_VALUES, options)
        yield from lines.judged(_as_written(written, draft), lines.ON_THE_REST, options)
    yield from doubts_about_the_whole(draft, options)

    is_turned = _told_way(options, copies, entitlements)
    if is_turned is None:
        is_turned = yield from rows_are_goods(draft)
    if is_turned and (draft.origin != "data" or draft.grid is None):
        yield Mention("goods as rows")
    agents = draft.columns if is_turned else draft.rows
    goods = draft.across(agents)
    limits.check_shape(len(agents), len(goods))
    table = Settled(
        agents=(yield from _distinct_names(draft, agents, "agent")),
        goods=(yield from _distinct_names(draft, goods, "good")),
        rows=list(zip(*draft.cells, strict=True)) if is_turned else draft.cells,
        notation=notation,
        entitlements=entitlements.along(agents) if entitlements else None,
    )
    return (yield from with_copies(table, copies.along(goods))) if copies else table


def _as_written(written: Draft, judged: Draft) -> Draft:
    """The cells as they were written, of the lines that are still open to doubt in `judged`."""
    for kind in KINDS:
        side = written.side(kind)
        later = judged.side(kind)
        if later is not side:
            left = set(later.numbers)
            gone = [i for i, number in enumerate(side.numbers) if number not in left]
            side = replace(side, settled=later.settled)
            written = written.with_side(side).without(side, gone)
    return written


def _refuse_short_header(draft: Draft) -> None:
    """This comes before the values, or a later row would be blamed for the header's fault."""
    names = draft.columns.names
    if draft.grid and names and not names[-1]:
        draft.grid.refuse_short_row(draft.grid.row_numbers[0], draft.columns.numbers[-1])


def _set_aside(
    draft: Draft, option: Naming, options: ReadOptions
) -> Step[tuple[Draft, _Aside | None]]:
    """Take out the line that an option names. It is read alone, so 1/2 leaves money in decimals."""
    for name in named(options, option):
        for side in (draft.columns, draft.rows):
            found = side.matching(name)
            if not found:
                continue
            if len(side) == 1 or len(found) > 1:
                raise InputError(f"`{option}` must name one row or column beside the values.")
            yield Mention(f"{option} from {draft.title(side, found[0])}")
            alone, _ = yield from valued(draft.only(side, found[0]), options)
            numbers = zip(draft.across(side).numbers, alone.line(side, 0), strict=True)
            return draft.without(side, found), _Aside(side.kind, dict(numbers))
    return draft, None


def _told_way(
    options: ReadOptions, copies: _Aside | None, entitlements: _Aside | None
) -> bool | None:
    """Whether the user has said that the rows are goods, if only by naming a line."""
    is_turned = options.get("transpose")
    if copies is not None:
        if is_turned not in (None, copies.kind == "column"):
            raise InputError("`copies` must give a number for each good; check `transpose`.")
        is_turned = copies.kind == "column"
    if entitlements is not None:
        if is_turned not in (None, entitlements.kind == "row"):
            raise InputError("`entitlements` must give a number for each agent; check `transpose`.")
        is_turned = entitlements.kind == "row"
    return is_turned


def _distinct_names(draft: Draft, side: Side, role: str) -> Step[tuple[str, ...]]:
    """A name of its own for each agent or good: a second `Chair` becomes `Chair (2)`."""
    if not side.names:
        return numbered(role[0], len(side))
    taken = set(side.names)
    if "" in taken and draft.grid:
        _refuse_missing_name(draft, side)
    if len(taken) == len(side):
        return tuple(side.names)
    names = list(side.names)
    first: dict[str, int] = {}
    tried: Counter[str] = Counter()
    for i, name in enumerate(side.names):
        if first.setdefault(name, i) == i:
            continue
        while names[i] in taken:
            tried[name] += 1
            names[i] = f"{name} ({tried[name] + 1})"
        taken.add(names[i])

    def doubt(i: int) -> Doubt:
        name = side.name(i)
        earlier = side.position(first[name])
        finding = f"{capital(side.position(i))}: the name {quoted(name)} is also in {earlier}"
        # Two chairs are common, but an agent who comes twice is more often a slip.
        guess = f"this good is called {quoted(names[i])}" if role == "good" else None
        is_typable = role == "good" and name.isprintable() and name == name.strip("- ") != ""
        is_shared = bool(draft.across(side).matching(name))
        both = name if is_typable and not is_shared else draft.handle(side, i)
        return Rule.SAME_NAME.note(finding, guess, name=draft.handle(side, i), both=both)

    renamed = [i for i, name in enumerate(side.names) if names[i] != name]
    yield from for_each([i for i in renamed if side.numbers[i] not in side.settled], doubt)
    return tuple(names)


def _refuse_missing_name(draft: Draft, side: Side) -> None:
    """Refuse the first line of a file that has no name, where the others have one."""
    if draft.grid is None or side.names is None:
        return
    i = side.names.index("")
    row = side.numbers[i] if side.is_rows else draft.grid.row_numbers[0]
    column = draft.names_column if side.is_rows else side.numbers[i]
    draft.grid.refuse_short_row(row, column)
    advice = f"write one, or give {setting('drop', draft.handle(side, i))}"
    raise InputError(f"{place_of(row, column)}: a name is missing; {advice}.")
