"""All the contracts, and those that state each claim about the text."""

from ordinal_mms.verification.proofs.code import (
    algorithm_3,
    definitions,
    filling,
    leftovers,
    ordering,
    picking,
    printed_bags,
    seeds,
    turns,
)
from ordinal_mms.verification.proofs.code.generator.contracts import Contract
from ordinal_mms.verification.proofs.code.snake import allocation, bags, steps, thresholds

# A function may call only those that stand before it. So no call comes back, and all of them end.
CONTRACTS = (
    definitions.VALUE,
    definitions.ACCEPTABLE,
    definitions.IS_ORDERED,
    definitions.WORST_UNION,
    ordering.WITH_DUMMY_GOODS,
    ordering.DROP_DUMMY_GOODS,
    ordering.RANKING,
    ordering.ORDER,
    ordering.ORDER_WITH_DUMMIES,
    turns.HOLDERS,
    turns.PICK_IN_TURN,
    picking.PICKING_SEQUENCE,
    leftovers.ADD_LEFTOVERS,
    seeds.DEAL_SEEDS,
    seeds.FILL_SEEDS,
    filling.PLAIN_FILLING,
    printed_bags.FILL_BAGS_AS_PRINTED,
    algorithm_3.BIDIRECTIONAL_BAG_FILLING,
    bags.COLUMN_OF,
    bags.COLUMNS,
    bags.FILL_BAG,
    steps.FILL_COLUMNS,
    thresholds.SIMPLEST,
    thresholds.IS_SAFE,
    thresholds.LARGEST_SAFE_THRESHOLD,
    allocation.HAND_OUT,
    allocation.SNAKE_FILLING,
)

STATED_BY = {
    "code/picking": (picking.PICKING_SEQUENCE, ordering.ORDER_WITH_DUMMIES),
    "code/filling": (filling.PLAIN_FILLING,),
    "code/algorithm-3": (algorithm_3.BIDIRECTIONAL_BAG_FILLING,),
    "code/snake": (allocation.SNAKE_FILLING,),
}

# Arguments that meet each of those contracts, so that no claim is about nothing.
_TABLE = [[4, 3, 2, 2, 1], [1, 2, 2, 3, 4]]
EXAMPLES: dict[Contract, dict[str, object]] = {
    picking.PICKING_SEQUENCE: {
        "valuations": _TABLE,
        "turns": [[0, 3], [1, 2, 4]],
        "holder": [0, 1, 1, 0, 1],
        "M": 5,
        "w": [[4, 3, 2, 2, 1]] * 2,
    },
    ordering.ORDER_WITH_DUMMIES: {"v": _TABLE[1], "m": 7},
    filling.PLAIN_FILLING: {
        "valuations": _TABLE,
        "partitions": [[[0], [1, 4], [2, 3]], [[4], [0, 3], [1, 2]]],
        "ell": 1,
        "label": [[0, 1, 2, 2, 1], [1, 2, 2, 1, 0]],
    },
    algorithm_3.BIDIRECTIONAL_BAG_FILLING: {"valuations": _TABLE, "thresholds": [4, 5]},
    allocation.SNAKE_FILLING: {"valuations": _TABLE, "ell": 2},
}
