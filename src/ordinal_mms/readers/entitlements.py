"""The row or column of a table that holds the agents' entitlements."""

from dataclasses import dataclass

from ordinal_mms.readers.cells import CellReader
from ordinal_mms.readers.draft import Draft, Side
from ordinal_mms.readers.options import ReadOptions, Remarks
from ordinal_mms.spec.types import Value


@dataclass(frozen=True)
class EntitlementLine:
    """The numbers of that line, by the places of the `agents` that it runs along."""

    agents: Side
    numbers: dict[int, Value]

    @classmethod
    def taken(cls, draft: Draft, side: Side, i: int, options: ReadOptions) -> "EntitlementLine":
        """Take the line out and read it by itself, so that 1/2 here leaves money in decimals."""
        agents = draft.across(side)
        alone = Side(side.kind, [side.numbers[i]], [side.name(i)])
        cells = list(draft.line(side, i))
        if side is draft.rows:
            line = Draft([cells], alone, agents, draft.origin, draft.grid)
        else:
            line = Draft([[cell] for cell in cells], agents, alone, draft.origin, draft.grid)
        CellReader(line, options, Remarks()).read()
        draft.remove(side, [i])
        return cls(agents, dict(zip(agents.numbers, line.line(alone, 0), strict=True)))

    def parts(self) -> tuple[Value, ...]:
        """The numbers of the agents who are left, once rows such as totals are dropped."""
        return tuple(self.numbers[place] for place in self.agents.numbers)
