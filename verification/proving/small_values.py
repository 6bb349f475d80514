"""Try small random values on a formula, with the evaluator alone.

z3 cannot compute a share, so it seldom finds values for a formula that has one. These values are
small enough for the share to be found by trying every partition.
"""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from random import Random
from typing import Any

from ordinal_mms.verification.proofs.kernel.evaluation import Unevaluable
from ordinal_mms.verification.proofs.kernel.terms import REAL, Node, Sort
from ordinal_mms.verification.proofs.values import Values, evaluator
from ordinal_mms.verification.runner.deadline import Deadline

# Seven goods have at most 877 partitions, so each share takes about a hundredth of a second.
LARGEST = 7
# Most draws fail a hypothesis at once, and so cost almost nothing.
_DRAWS_FOR_EACH_SIZE = 1_500


def small_values(wanted: Sequence[Node], fixed: Values, deadline: Deadline) -> Values | None:
    """Values that extend `fixed` and make all of `wanted` true. None if the draws found none."""
    variables = sorted({x for term in wanted for x in term.free}, key=lambda x: x.data)
    free = [x for x in variables if x.data not in fixed]
    # A list must be long enough for the largest number that may count its entries.
    least = max([1, *(value for value in fixed.values() if type(value) is int)])
    scalable = list(_scalable(wanted, free))
    random = Random(0)
    for size in range(1, LARGEST + 1):
        for _ in range(_DRAWS_FOR_EACH_SIZE):
            deadline.check()
            drawn = {x.data: _draw(x.sort, size, max(size, least), random) for x in free}
            values: Values = {**fixed, **drawn}
            for equation, name in scalable:
                values = _scaled_to_meet(equation, name, values, wanted)
            if _meet(values, wanted):
                return values
    return None


def _scalable(wanted: Sequence[Node], free: Sequence[Node]) -> Iterator[tuple[Node, str]]:
    """Each equation between reals, with the name of each list of values that it mentions."""
    for term in wanted:
        if term.op == "==" and term.args[0].sort == REAL:
            for x in free:
                if x in term.free and x.sort == Sort("Real", 1):
                    yield term, x.data


def _scaled_to_meet(equation: Node, name: str, values: Values, wanted: Sequence[Node]) -> Values:
    """The values with one list scaled so that the equation holds, or else as they were.

    Papers scale a valuation so that its total is n or its share is 1. Few draws do that by chance.
    """
    # The hypotheses on sizes cost nothing, and spare most draws the computing of a share.
    if not _meet(values, [term for term in wanted if all(not x.sort.arity for x in term.free)]):
        return values
    try:
        left, right = map(evaluator(values), equation.args)
    except Unevaluable:
        return values
    if left == right or left * right <= 0:
        return values
    for factor in (Fraction(right, left), Fraction(left, right)):
        scaled = {**values, name: [factor * entry for entry in values[name]]}
        if _meet(scaled, [equation]):
            return scaled
    return values


def _draw(sort: Sort, size: int, length: int, random: Random) -> Any:
    """A number up to about `size`, or a list or set with so many entries."""
    if sort == Sort("Bool", 1):
        return {i for i in range(length) if random.random() < 1 / 2}
    if sort.arity > 1:
        row = Sort(sort.result, sort.arity - 1)
        return [_draw(row, size, length, random) for _ in range(length)]
    if sort.arity == 1:
        return _draw_list(sort, size, length, random)
    if sort.result == "Bool":
        return random.random() < 1 / 2
    # A number is often the largest, as a count of goods would be, and sometimes negative.
    whole = random.choice([size, random.randint(0, size), random.randint(-1, size)])
    if sort.result == "Int":
        return whole
    return random.choice([whole, 2 * whole, Fraction(whole, random.randint(2, 4))])


def _draw_list(sort: Sort, size: int, length: int, random: Random) -> list[int]:
    """Labels or values. Most are sorted or not negative, since hypotheses often ask for that."""
    if sort.result == "Int":
        labels = random.randint(1, size)
        return [random.randrange(labels) for _ in range(length)]
    lowest = random.choice([0, 0, 0, 1, -1])
    highest = random.randint(1, 2 * size)
    values = [random.randint(lowest, highest) for _ in range(length)]
    return random.choice([values, sorted(values, reverse=True)])


def _meet(values: Values, wanted: Sequence[Node]) -> bool:
    try:
        return all(map(evaluator(values), wanted))
    except Unevaluable:
        return False


def simplified(values: Values, wanted: Sequence[Node], deadline: Deadline) -> Values:
    """Values that also make `wanted` true, with numbers as low and lists as short as it finds."""
    while not deadline.expired():
        simpler = next((each for each in _neighbours(values) if _meet(each, wanted)), None)
        if simpler is None:
            break
        values = simpler
    return values


def _neighbours(values: Mapping[str, Any]) -> Iterator[Values]:
    for name, value in values.items():
        for simpler in _simpler(value):
            yield {**values, name: simpler}


def _simpler(value: Any) -> Iterator[Any]:
    """Each value that is one step simpler. Past its end a list is 0, so a last 0 can go."""
    if isinstance(value, set):
        yield from (value - {member} for member in sorted(value))
    elif isinstance(value, list):
        if len(value) > 1:
            yield value[:-1]
        for i, entry in enumerate(value):
            for simpler in _simpler(entry):
                yield [*value[:i], simpler, *value[i + 1 :]]
    elif type(value) is not bool and value != 0:
        towards_zero = value - 1 if value > 0 else value + 1
        for number in (0, int(value / 2), int(value), int(towards_zero)):
            if abs(number) < abs(value):
                yield number
