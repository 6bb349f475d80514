"""The table that the steps arrive at, its copies of goods, and the instance that it becomes."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ordinal_mms.readers import contents, limits
from ordinal_mms.readers.numbers import can_be_added, quoted
from ordinal_mms.readers.options import ReadOptions, check_options, refusals_by_name
from ordinal_mms.readers.remarks import Mention, Step, obeying, outcome_of
from ordinal_mms.spec.errors import InputError
from ordinal_mms.spec.instance import Instance, Notation, Reading
from ordinal_mms.spec.types import Valuation, Value


@dataclass(frozen=True)
class Settled:
    """A table with no doubts left. Making an instance checks every value, so that comes last."""

    agents: Sequence[str]
    goods: Sequence[str]
    rows: Sequence[Valuation]
    notation: Notation
    entitlements: tuple[Value, ...] | None = None


def instance_from(steps: Step[Settled], options: ReadOptions) -> Instance:
    """Run the steps that read a table, and make the instance, with its reading."""
    check_options(options)
    checked = obeying(refusals_by_name(options), steps)
    outcome = outcome_of(checked, bool(options.get("strict")))
    table = outcome.found
    _refuse_past_limits(table)
    agents = tuple(table.agents)
    goods = tuple(table.goods)
    return Instance(
        agents,
        goods,
        tuple(map(tuple, table.rows)),
        notation=table.notation,
        entitlements=table.entitlements,
        reading=Reading(agents, goods, outcome.left_out, outcome.notes, outcome.facts),
    )


def _refuse_past_limits(table: Settled) -> None:
    """Refuse a table that is too large, or whose sums would have endless denominators."""
    limits.check_shape(len(table.agents), len(table.goods))
    # Decimals have a power of ten for a common denominator, and `places` bounds it.
    places = table.notation.places
    if places is None or places >= limits.MOST_DENOMINATOR_DIGITS:
        for agent, row in zip(table.agents, table.rows, strict=False):
            if not can_be_added(row):
                raise InputError(
                    f"Agent {quoted(agent)}: the fractions' common denominator has over "
                    f"{limits.MOST_DENOMINATOR_DIGITS:,} digits; round them to decimals."
                )


def with_copies(table: Settled, copies: Sequence[object]) -> Step[Settled]:
    """Make each copy a good of the same value: two of `x` are `x.1` and `x.2`."""
    counts = []
    for good, given in zip(table.goods, copies, strict=True):
        count = contents.whole(given)
        if count is None:
            raise InputError(
                f"Good {quoted(good)} has {quoted(given)} copies; give a whole number, 0 or more."
            )
        counts.append(count)
    if set(counts) <= {1}:
        return table
    limits.check_shape(len(table.agents), sum(counts))
    kinds = [g for g, count in enumerate(counts) for _ in range(count)]
    goods = [
        good if count == 1 else f"{good}.{copy}"
        for good, count in zip(table.goods, counts, strict=True)
        for copy in range(1, count + 1)
    ]
    yield Mention("each copy a good")
    return replace(table, goods=goods, rows=[[row[g] for g in kinds] for row in table.rows])
