"""Section 4.7: high-value goods and their remainder sets."""

from ordinal_mms.reference.balanced.turn import Turn
from ordinal_mms.spec import formulas
from ordinal_mms.spec.relation import Relation
from ordinal_mms.spec.types import Bundle


def count_high_value_goods(turn: Turn) -> int:
    """h, the number of goods worth more than c/2. They are g₁ … g_h."""
    h = 0
    while h < len(turn.v) and formulas.high_value(turn.v[h], turn.c).holds():
        h += 1
    turn.run.require("high-value/count", formulas.high_value_count(h, turn.n, turn.ell))
    return h


def remainder_sets(turn: Turn, h: int) -> dict[int, Bundle]:
    """R_j for each high-value good g_j: the rest of its MMS bundle M_j."""
    R = {}
    for bundle in turn.mms_bundles:
        # Two high-value goods would make a bundle worth more than c.
        high = [g for g in bundle if g < h]
        turn.run.require("high-value/distinct-bundles", Relation(len(high), "<=", 1), bundle)
        for j in high:
            R[j] = tuple(g for g in bundle if g != j)
    return R
