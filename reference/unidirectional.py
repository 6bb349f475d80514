"""Appendix C's baseline: bag-filling that takes the goods in one direction, best first.

Like Algorithm 3, it opens each bag with a good and leaves goods over. It has no guarantee near
1-out-of-3n/2.
"""

from collections.abc import Sequence

from ordinal_mms.reference.dummies import drop_dummy_goods
from ordinal_mms.reference.ordering import order_with_dummies, picking_sequence
from ordinal_mms.reference.run import Run
from ordinal_mms.spec import formulas
from ordinal_mms.spec.definitions import value
from ordinal_mms.spec.relation import Relation
from ordinal_mms.spec.types import Allocation, Bundle, Valuation, Value


def unidirectional_allocation(
    valuations: Sequence[Valuation], run: Run
) -> tuple[Allocation, list[Value]]:
    """Each agent's real goods, and the unidirectional share that they meet."""
    with run.replayable(unidirectional_allocation, valuations=valuations):
        n, m = len(valuations), len(valuations[0])
        ordered = [order_with_dummies(v, n, run) for v in valuations]
        shares = [unidirectional_share(v, n) for v in ordered]
        served = fill_bags_best_first(ordered, shares, run)
        run.require("appendix-c/unidirectional", Relation(len(served), "==", n))
        turns = drop_dummy_goods(tuple(served[i] for i in range(n)), m)
        allocation = picking_sequence(valuations, turns, run)
        for v, bundle, share in zip(valuations, allocation, shares, strict=True):
            run.require("appendix-c/unidirectional", formulas.acceptable(value(v, bundle), share))
        return allocation, shares


def fill_bags_best_first(
    ordered: Sequence[Valuation], thresholds: Sequence[Value], run: Run
) -> dict[int, Bundle]:
    """Add goods to a bag until someone takes it. High thresholds may leave agents without one."""
    served: dict[int, Bundle] = {}
    bag: list[int] = []
    for g in range(len(ordered[0])):
        bag.append(g)
        waiting = (i for i in range(len(ordered)) if i not in served)
        takers = [i for i in waiting if value(ordered[i], bag) >= thresholds[i]]
        if takers:
            taker = run.chooser.pick("taker", takers)
            served[taker] = tuple(bag)
            bag = []
    return served


def unidirectional_share(ordered: Valuation, n: int) -> Value:
    """The largest threshold at which n clones are all served, exactly.

    While n bags can each be filled beyond the threshold, the least of them is a better one.
    Each raise moves the end of some bag to a later good, so there are at most n·m.
    """
    share: Value = 0
    worths = _bags_worth_more(ordered, share, n)
    while len(worths) == n:
        share = min(worths)
        worths = _bags_worth_more(ordered, share, n)
    return share


def _bags_worth_more(ordered: Valuation, t: Value, n: int) -> list[Value]:
    """The values of up to n bags, each closed as soon as it exceeds t."""
    worths: list[Value] = []
    worth: Value = 0
    for good in ordered:
        worth += good
        if len(worths) < n and worth > t:
            worths.append(worth)
            worth = 0
    return worths
