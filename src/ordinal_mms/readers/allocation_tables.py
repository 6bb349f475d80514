"""An allocation from a table in which each row has an agent and one or more of her goods."""

from ordinal_mms.readers import labels
from ordinal_mms.readers.grid import Grid, as_name, filled, letters
from ordinal_mms.readers.numbers import quoted
from ordinal_mms.readers.options import Remarks
from ordinal_mms.spec.errors import InputError
from ordinal_mms.spec.instance import Instance


def table_allocation(grid: Grid, instance: Instance, remarks: Remarks) -> dict[str, list[str]]:
    hidden = [f"Row {n}" for n in grid.row_numbers if n in grid.hidden_rows]
    hidden += [f"Column {letters(n)}" for n in grid.column_numbers if n in grid.hidden_columns]
    if hidden:
        remarks.doubts.append(f"{hidden[0]} of the allocation is hidden, and was read.")
    agents, goods = set(instance.agents), set(instance.goods)
    known = agents | goods
    start = next((r for r, row in enumerate(grid.rows) if known & set(map(as_name, row))), None)
    if start is None:
        raise InputError(
            "The allocation names no agent and no good of the instance; give a row for each "
            "agent, with her name and her goods as the instance writes them."
        )
    for number, above in zip(grid.row_numbers[:start], grid.rows, strict=False):
        if filled(above) > 1 and not any(map(labels.heads_names, above)):
            remarks.doubts.append(
                f"Row {number} of the allocation names no agent or good, and was read as a header."
            )
    grid.drop_rows(0, start)
    grid.drop_empty_columns()
    cells = [[as_name(cell) for cell in row] for row in grid.rows]
    goods_first = len(cells[0]) == 2 and cells[0][0] not in agents and cells[0][1] in agents
    who = int(goods_first)
    bundles: dict[str, list[str]] = {}
    for r, row in enumerate(cells):
        if goods_first and row[0] in goods and not row[who]:
            continue
        if row[who] not in agents:
            raise InputError(
                f"{grid.place(r, who)}: {quoted(row[who])} is not an agent; start each row "
                "with a name from the instance."
            )
        for c, good in enumerate(row):
            if c != who and good:
                if good not in goods:
                    raise InputError(
                        f"{grid.place(r, c)}: {quoted(good)} is not a good; give each good a "
                        "cell, with its name from the instance."
                    )
                bundles.setdefault(row[who], []).append(good)
    return bundles
