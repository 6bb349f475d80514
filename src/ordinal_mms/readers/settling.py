"""From a draft to an instance: obey the options, then try the rules in `doubts.py` in order."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from shlex import quote

from ordinal_mms.readers import contents, limits
from ordinal_mms.readers.building import checked_instance, with_copies
from ordinal_mms.readers.doubts import Action, Doubt
from ordinal_mms.readers.draft import Draft, Side
from ordinal_mms.readers.entitlements import EntitlementLine
from ordinal_mms.readers.numbers import quoted
from ordinal_mms.readers.options import ReadOptions, Remarks, named, refuse_unknown_names
from ordinal_mms.spec.errors import InputError
from ordinal_mms.spec.instance import Instance, Notation, numbered

ON_CELLS = [doubt for doubt in Doubt if doubt.value.lines and not doubt.value.on_values]
_ON_VALUES = [doubt for doubt in Doubt if doubt.value.lines and doubt.value.on_values]
_ON_TABLE = [doubt for doubt in Doubt if doubt.value.table]
# More lines than this with one doubt are counted, not listed.
_MOST_LISTED = 5


def settled_instance(
    draft: Draft, read_values: Callable[[], Notation], options: ReadOptions, remarks: Remarks
) -> Instance:
    """`read_values` turns the cells that are left into numbers, in place."""
    for side in (draft.rows, draft.columns):
        obey_names(draft, side, options, remarks)
    refuse_unknown_names(options, remarks)
    # A bare list of lists comes from a program, which adds nothing to the values.
    bare = draft.origin == "data" and not (draft.rows.names or draft.columns.names)
    if not bare:
        try_rules(ON_CELLS, draft, options, remarks)
    _refuse_short_header(draft)
    entitled = _take_entitlements(draft, options, remarks)
    notation = read_values()
    copies_side, copies = _take_copies(draft, options)
    if copies is None and not bare:
        try_rules(_ON_VALUES, draft, options, remarks)
    if entitled is not None:
        options = {**options, "transpose": entitled.agents is draft.columns}
    turned = _try_table_rules(draft, options, remarks, copies_side)
    agents, goods = (draft.columns, draft.rows) if turned else (draft.rows, draft.columns)
    limits.check_shape(len(agents), len(goods))
    remarks.facts += ["goods as rows"] * turned
    instance = checked_instance(
        _names(draft, agents, Doubt.SAME_AGENT, remarks) or numbered("a", len(agents)),
        _names(draft, goods, Doubt.SAME_GOOD, remarks) or numbered("g", len(goods)),
        list(zip(*draft.cells, strict=True)) if turned else draft.cells,
        notation,
    )
    if copies is not None:
        instance = with_copies(instance, copies, remarks)
    return instance if entitled is None else replace(instance, entitlements=entitled.parts())


def obey_names(draft: Draft, side: Side, options: ReadOptions, remarks: Remarks) -> None:
    """Carry out --drop, and shield from the rules the lines that other options name."""
    for name in (
        *named(options, "keep"),
        *named(options, "copies"),
        *named(options, "entitlements"),
    ):
        side.settled.update(side.numbers[i] for i in _matching(side, name, remarks))
    dropped = {i for name in named(options, "drop") for i in _matching(side, name, remarks)}
    _leave_out(draft, side, sorted(dropped), remarks)


def _matching(side: Side, name: str, remarks: Remarks) -> list[int]:
    """The lines of that very name, or else of that name in any case, or else at that place."""
    names, folded = side.names or [], name.casefold()
    found = [i for i, own in enumerate(names) if own == name] or [
        i for i, own in enumerate(names) if own.casefold() == folded
    ]
    if not found and folded.startswith(f"{side.kind.lower()} "):
        found = [i for i in range(len(side)) if side.position(i).casefold() == folded]
    if found:
        remarks.found.add(name)
    return found


def _leave_out(draft: Draft, side: Side, lines: Sequence[int], remarks: Remarks) -> None:
    if lines and len(lines) == len(side):
        raise InputError(f"No {side.kind.lower()} of values would be left; drop fewer of them.")
    for i in lines[:_MOST_LISTED]:
        remarks.facts.append(f"{_lower(draft.title(side, i))} left out")
    if len(lines) > _MOST_LISTED:
        remarks.facts.append(f"{len(lines) - _MOST_LISTED:,} more left out")
    draft.remove(side, lines)


def try_rules(
    doubts: Iterable[Doubt], draft: Draft, options: ReadOptions, remarks: Remarks
) -> None:
    """The first rule that fits a line decides it. All questions are asked in one go."""
    questions: list[str] = []
    for doubt in doubts:
        for side in (draft.rows, draft.columns):
            if not (lines := _doubted(doubt, draft, side)):
                continue
            action, answer = doubt.value.action, options.get(doubt.value.option)
            side.had_totals |= doubt.value.option == "totals"
            side.settled.update(side.numbers[i] for i in lines)
            if answer is None:
                messages = questions if action is Action.ASK else remarks.doubts
                messages += _messages(doubt, draft, side, lines)
            if answer == "drop" or action is Action.DROP:
                _leave_out(draft, side, lines, remarks)
    if questions:
        raise InputError(" ".join(list(dict.fromkeys(questions))[: 2 * _MOST_LISTED]))


def _doubted(doubt: Doubt, draft: Draft, side: Side) -> list[int]:
    """A sign that every line shows sets none of them apart, unless they are all hidden."""
    if not ((finds := doubt.value.lines) and draft.cells and draft.cells[0]):
        return []
    found = {i for i in finds(draft, side) if side.numbers[i] not in side.settled}
    return sorted(found) if len(found) < len(side) or doubt is Doubt.HIDDEN else []


def _messages(doubt: Doubt, draft: Draft, side: Side, lines: Sequence[int]) -> list[str]:
    messages = [
        doubt.message(
            line=draft.title(side, i),
            name=quote(side.handle(i)),
            sample=quoted(next(filter(contents.is_word, draft.line(side, i)), "")),
        )
        for i in lines[:_MOST_LISTED]
    ]
    if len(lines) > _MOST_LISTED:
        messages[-1] += f" The same goes for {len(lines) - _MOST_LISTED:,} more."
    return messages


def _try_table_rules(
    draft: Draft, options: ReadOptions, remarks: Remarks, copies_side: Side | None
) -> bool:
    """Are the rows goods? A column of copies says that they are."""
    turned = options.get("transpose")
    if copies_side is not None:
        if turned is not None and turned != (copies_side is draft.columns):
            raise InputError("--copies must give a number for each good; check --transpose.")
        turned = copies_side is draft.columns
    if not (draft.rows and draft.columns):
        return bool(turned)
    for doubt in _ON_TABLE:
        rule = doubt.value
        answer = turned if rule.option == "transpose" else options.get(rule.option)
        if answer is None and rule.table and rule.table(draft):
            row, column = (_first(side) for side in (draft.rows, draft.columns))
            doubt.voice(remarks, row=row, column=column, count=f"{len(draft.rows):,}")
            if rule.option == "transpose":
                turned = rule.action is Action.TURN
    return bool(turned)


def _first(side: Side) -> str:
    return quoted(side.name(0)) if side.name(0) else _lower(side.position(0))


def _take_copies(draft: Draft, options: ReadOptions) -> tuple[Side | None, list[object] | None]:
    for name in named(options, "copies"):
        for side in (draft.columns, draft.rows):
            if len(side) > 1 and (found := _matching(side, name, Remarks())):
                copies = draft.line(side, found[0])
                draft.remove(side, found[:1])
                return side, copies
        raise InputError("--copies must name a row or column beside the values; name another.")
    return None, None


def _take_entitlements(
    draft: Draft, options: ReadOptions, remarks: Remarks
) -> EntitlementLine | None:
    """The line that `entitlements` names. A row of them says that the agents are the columns."""
    for name in named(options, "entitlements"):
        for side in (draft.columns, draft.rows):
            found = _matching(side, name, Remarks())
            if (
                len(side) > 1
                and len(found) == 1
                and options.get("transpose") in (None, side is draft.rows)
            ):
                remarks.facts.append(f"entitlements from {_lower(draft.title(side, found[0]))}")
                return EntitlementLine.taken(draft, side, found[0], options)
        raise InputError(
            "`entitlements` must name one row or column beside the values, with a number for each "
            "agent; name another, or check `transpose`."
        )
    return None


def _refuse_short_header(draft: Draft) -> None:
    """This comes before the values, or a later row would be blamed for the header's fault."""
    grid, columns = draft.grid, draft.columns
    if grid and columns.names and not columns.names[-1] and grid.lengths[0] < columns.numbers[-1]:
        raise grid.gap(grid.row_numbers[0], columns.numbers[-1], "")


def _names(draft: Draft, side: Side, doubt: Doubt, remarks: Remarks) -> list[str] | None:
    """Each name once: a second `Chair` becomes `Chair (2)`."""
    if side.names is None:
        return None
    taken = set(side.names)
    if "" in taken and draft.grid:
        i = side.names.index("")
        place = (side.numbers[i], draft.names_column)
        row, column = place if side is draft.rows else (draft.grid.row_numbers[0], side.numbers[i])
        advice = f"write one, or give --drop {quote(side.handle(i))}"
        raise draft.grid.gap(row, column, f"a name is missing; {advice}")
    if len(taken) == len(side.names):
        return side.names
    names, first, seen, voiced = [], dict[str, int](), dict[str, int](), 0
    for i, name in enumerate(side.names):
        new = name
        if first.setdefault(name, i) != i:
            while new in taken:
                seen[name] = seen.get(name, 1) + 1
                new = f"{name} ({seen[name]})"
            taken.add(new)
            if side.numbers[i] not in side.settled and (voiced := voiced + 1) <= _MOST_LISTED:
                doubt.voice(
                    remarks,
                    place=side.position(i),
                    earlier=_lower(side.position(first[name])),
                    quoted=quoted(name),
                    new=quoted(new),
                    name=quote(name if name.isprintable() else side.handle(i)),
                    line=quote(side.handle(i)),
                )
        names.append(new)
    return names


def _lower(title: str) -> str:
    return title[0].lower() + title[1:]
