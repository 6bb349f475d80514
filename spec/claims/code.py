"""Claims about the Python text of the reference. They are ours, not the paper's.

Each is about the functions in its `code`, and about the functions of `spec/` that those call.
"""

from ordinal_mms.spec.claims.model import Claim

_ALWAYS = "For all sizes and every choice of the chooser, "
_PICKING = (
    "reference.ordering.picking_sequence",
    "reference.ordering.pick_in_turn",
    "reference.ordering.holders",
    "reference.ordering.order_with_dummies",
    "reference.ordering.order",
    "reference.ordering.ranking",
    "reference.dummies.with_dummy_goods",
)

CLAIMS = (
    Claim(
        "code/picking",
        "Section 4.2, our code",
        _ALWAYS + "the Python text of ordering and of the picking sequence ends and raises "
        "nothing. It lists each agent's values from best to worst, and gives her real goods worth "
        "at least her turns in the ordered instance. No good goes twice, and all go if every turn "
        "is held.",
        code=_PICKING,
    ),
    Claim(
        "code/filling",
        "Section 4, our code",
        _ALWAYS + "the Python text of plain filling ends and raises nothing, if each agent brings "
        "a partition into ⌊(ℓ+½)n⌋ bundles or more. It gives out all the goods, and each agent "
        "gets at least the ℓ least valuable bundles of her partition.",
        code=(
            "reference.filling.plain_filling",
            "reference.filling.fill_seeds",
            "reference.filling.deal_seeds",
            "reference.lone_divider.add_leftovers",
            "reference.dummies.drop_dummy_goods",
            *_PICKING,
        ),
    ),
    Claim(
        "code/algorithm-3",
        "Section 5.1, our code",
        _ALWAYS + "the Python text of Algorithm 3 as printed ends and raises nothing. It serves "
        "just the agents whom some whole run of that algorithm serves, and each gets real goods of "
        "her own that reach her threshold. If the thresholds are the BBFSs, every agent is served. "
        "The fast path, and the text that finds the BBFS, are not part of this claim.",
        code=(
            "reference.bidirectional.bidirectional_bag_filling",
            "reference.bidirectional.fill_bags_as_printed",
            "reference.dummies.drop_dummy_goods",
            *_PICKING,
        ),
    ),
    Claim(
        "code/snake",
        "Section 5, our code",
        _ALWAYS + "the Python text of snake filling ends and raises nothing. Its bisection finds "
        "each agent's largest safe threshold. It gives out all the goods, and each agent gets that "
        "threshold, and so her ℓ-out-of-(ℓn + ⌊(n+1)/3⌋) share. The fast path is not part of this "
        "claim.",
        code=(
            "reference.snake.snake_filling",
            "reference.snake.largest_safe_threshold",
            "reference.snake.is_safe",
            "reference.snake.fill_columns",
            "reference.snake.fill_bag",
            "reference.snake.columns",
            "reference.snake.column_of",
            "reference.snake.hand_out",
            "reference.lone_divider.add_leftovers",
            "reference.dummies.drop_dummy_goods",
            *_PICKING,
        ),
    ),
)
