"""Each claim's contract is about something: real arguments meet it, and so does the real result.

It is evaluated with no solver, and with none of the generator's reasoning.
"""

import pytest

from ordinal_mms.reference.filling import plain_filling
from ordinal_mms.reference.ordering import holders, picking_sequence
from ordinal_mms.reference.run import Run
from ordinal_mms.verification.proofs.code.generator.values import Items
from ordinal_mms.verification.proofs.code.shapes import lists
from ordinal_mms.verification.proofs.kernel.evaluation import Evaluator

from .edits import BY_NAME

TABLE = [[4, 3, 2, 2, 1], [1, 2, 2, 3, 4]]
PARTITIONS = [[[0], [1, 4], [2, 3]], [[4], [0, 3], [1, 2]]]
TURNS = ((0, 3), (1, 2, 4))


def indexed(value, leaf=lambda entry: entry, depth=None):
    """Nested lists as a function of one index at a time, with `leaf` of what lies at this depth."""
    if depth == 0 or not isinstance(value, list | tuple):
        return leaf(value)
    return lambda k: indexed(value[k], leaf, None if depth is None else depth - 1)


def values_of(unknown, value, depth=0):
    """The value of each of the contract's variables for one argument."""
    if isinstance(unknown, Items):
        yield unknown.size.data, indexed(value, len, depth)
        if unknown.times is not None:
            yield unknown.times.data, indexed(value, lambda listed: listed.count, depth)
        yield from values_of(unknown.entries, value, depth + 1)
    else:
        yield unknown.data, indexed(value)


def hold(formulas, contract, **arguments):
    unknowns = contract.inputs | contract.outputs
    values = dict(pair for name, x in arguments.items() for pair in values_of(unknowns[name], x))

    def is_listed(times, m, members):
        return all(times(g) == (0 <= g < m and members(g)) for g in range(-1, m + 2))

    return all(map(Evaluator(values, {lists: is_listed}), formulas))


@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("snake_filling", {"ell": 2}),
        ("bidirectional_bag_filling", {"thresholds": [4, 5]}),
    ],
)
def test_any_table_meets_what_is_required(name, arguments):
    contract = BY_NAME[name]
    assert hold(contract.before, contract, valuations=TABLE, **arguments)
    assert not hold(contract.before, contract, valuations=[[1, 2], [1, -2]], **arguments)


def test_a_real_run_of_plain_filling_meets_its_contract():
    contract = BY_NAME["plain_filling"]
    labels = [holders(partition, 5) for partition in PARTITIONS]
    given = {"valuations": TABLE, "partitions": PARTITIONS, "ell": 1, "label": labels}
    result = plain_filling(TABLE, PARTITIONS, 1, Run())
    assert hold(contract.before, contract, **given)
    assert hold(contract.after, contract, **given, result=result, owner=holders(result, 5))
    unfair = ((4,), (0, 1, 2, 3))
    assert not hold(contract.after, contract, **given, result=unfair, owner=holders(unfair, 5))


def test_a_real_picking_sequence_meets_its_contract():
    contract = BY_NAME["picking_sequence"]
    ordered = [sorted(v, reverse=True) for v in TABLE]
    given = {"valuations": TABLE, "turns": TURNS, "holder": holders(TURNS, 5), "M": 5, "w": ordered}
    result = picking_sequence(TABLE, TURNS, Run())
    assert hold(contract.before, contract, **given)
    assert hold(contract.after, contract, **given, result=result, owner=holders(result, 5))
