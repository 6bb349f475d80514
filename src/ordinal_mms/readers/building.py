"""Instances within the limits, with their copies of goods."""

from collections.abc import Sequence
from dataclasses import replace

from ordinal_mms.readers import contents, limits
from ordinal_mms.readers.numbers import check_denominators, quoted
from ordinal_mms.readers.options import Remarks
from ordinal_mms.spec.errors import InputError
from ordinal_mms.spec.instance import Instance, Notation
from ordinal_mms.spec.types import Valuation


def checked_instance(
    agents: Sequence[str], goods: Sequence[str], rows: Sequence[Valuation], notation: Notation
) -> Instance:
    limits.check_shape(len(agents), len(goods))
    # Decimals have a power of ten for a common denominator, and `places` bounds it.
    if notation.places is None or notation.places >= limits.MOST_DENOMINATOR_DIGITS:
        for agent, row in zip(agents, rows, strict=False):
            check_denominators(row, f"Agent {quoted(agent)}")
    return Instance(tuple(agents), tuple(goods), tuple(map(tuple, rows)), notation=notation)


def with_copies(instance: Instance, copies: Sequence[object], remarks: Remarks) -> Instance:
    """Each copy is a good of the same value: two of `x` are `x.1` and `x.2`."""
    counts = []
    for good, given in zip(instance.goods, copies, strict=True):
        if (count := contents.whole(given)) is None:
            raise InputError(
                f"Good {quoted(good)} has {quoted(given)} copies; give a whole number, 0 or more."
            )
        counts.append(count)
    if set(counts) <= {1}:
        return instance
    limits.check_shape(instance.n, sum(counts))
    kinds = [g for g, count in enumerate(counts) for _ in range(count)]
    goods = [
        good if count == 1 else f"{good}.{copy}"
        for good, count in zip(instance.goods, counts, strict=True)
        for copy in range(1, count + 1)
    ]
    remarks.skip("each copy a good")
    rows = [[row[g] for g in kinds] for row in instance.valuations]
    copied = checked_instance(instance.agents, goods, rows, instance.notation)
    return replace(copied, entitlements=instance.entitlements)
