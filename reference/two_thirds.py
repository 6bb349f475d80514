"""Appendix B: the five-step 2/3-MMS algorithm of Garg, McGlaughlin and Taki, as the paper tells it.

Steps 3 and 4 "recurse". That may or may not repeat Step 1's scaling, and the two readings differ.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction

from ordinal_mms.reference.dummies import drop_dummy_goods
from ordinal_mms.reference.ordering import order_with_dummies, picking_sequence
from ordinal_mms.reference.run import Run
from ordinal_mms.spec import formulas
from ordinal_mms.spec.definitions import value
from ordinal_mms.spec.relation import Relation
from ordinal_mms.spec.types import Allocation, Bundle, Valuation, Value


class Reading(StrEnum):
    """Whether the recursion of Steps 3 and 4 repeats the scaling of Step 1."""

    SCALE_ONCE = "scale once"
    SCALE_AGAIN = "scale again"


@dataclass(frozen=True)
class FiveSteps:
    """The outcome of the five steps.

    `steps[i]` is the step that served agent i. With None, she holds a bag that never filled.
    """

    allocation: Allocation
    steps: tuple[int | None, ...]


def five_steps(valuations: Sequence[Valuation], reading: Reading, run: Run) -> FiveSteps:
    """Run the five steps. Goods that none of them hands out stay out."""
    with run.replayable(five_steps, valuations=valuations, reading=reading):
        n, m = len(valuations), len(valuations[0])
        # Step 2. With 2n goods, g_(n+1) exists at every depth of the recursion.
        ordered = [order_with_dummies(v, 2 * n, run) for v in valuations]
        goods = list(range(len(ordered[0])))
        units = step_1(ordered, range(n), goods)
        bags: dict[int, Bundle] = {}
        steps: dict[int, int] = {}
        # Steps 3 and 4 serve one agent at a time, for as long as either applies.
        while units:
            reduction = steps_3_and_4(ordered, units, goods, run)
            if reduction is None:
                break
            step, i, bag = reduction
            bags[i] = bag
            steps[i] = step
            goods = [g for g in goods if g not in bag]
            del units[i]
            if reading is Reading.SCALE_AGAIN:
                units = step_1(ordered, list(units), goods)
        filled, unfilled = step_5(ordered, units, goods, run)
        if reading is Reading.SCALE_AGAIN:
            run.require("appendix-b/two-thirds", Relation(len(unfilled), "==", 0))
        bags |= filled | unfilled
        steps |= dict.fromkeys(filled, 5)
        turns = drop_dummy_goods(tuple(bags[i] for i in range(n)), m)
        allocation = picking_sequence(valuations, turns, run)
        return FiveSteps(allocation, tuple(steps.get(i) for i in range(n)))


def step_1(
    ordered: Sequence[Valuation], agents: Sequence[int], goods: Sequence[int]
) -> dict[int, Value]:
    """Step 1: scale these goods to be worth 3n/2. It gives each agent's 1 in her own units."""
    return {i: Fraction(2, 3 * len(agents)) * value(ordered[i], goods) for i in agents}


def steps_3_and_4(
    ordered: Sequence[Valuation], units: dict[int, Value], goods: Sequence[int], run: Run
) -> tuple[int, int, Bundle] | None:
    """The step, the agent and her bundle, if someone accepts {g₁} or else {g_n, g_(n+1)}."""
    n = len(units)
    for step, bundle in ((3, (goods[0],)), (4, (goods[n - 1], goods[n]))):
        takers = _takers(ordered, units, bundle)
        if takers:
            return step, run.chooser.pick("taker", takers), bundle
    return None


def step_5(
    ordered: Sequence[Valuation], units: dict[int, Value], goods: Sequence[int], run: Run
) -> tuple[dict[int, Bundle], dict[int, Bundle]]:
    """Bag-filling from g₁ … g_n: the bags that were accepted, and those that filler ran out on."""
    n = len(units)
    waiting = dict(units)
    # Steps 3 and 4 no longer apply, so no good is worth 1, and no filler more than ½.
    for i, unit in units.items():
        run.require("appendix-b/step-5", formulas.unacceptable(ordered[i][goods[0]], unit))
        run.require("appendix-b/step-5", Relation(2 * ordered[i][goods[n]], "<=", unit))
    filler = iter(run.chooser.order("filler", goods[n:]))
    filled: dict[int, Bundle] = {}
    unfilled: list[Bundle] = []
    for first in goods[:n]:
        bag = [first]
        takers = _takers(ordered, waiting, bag)
        while not takers:
            g = next(filler, None)
            if g is None:
                unfilled.append(tuple(bag))
                break
            bag.append(g)
            takers = _takers(ordered, waiting, bag)
        if takers:
            taker = run.chooser.pick("taker", takers)
            filled[taker] = tuple(bag)
            del waiting[taker]
    return filled, dict(zip(waiting, unfilled, strict=True))


def _takers(ordered: Sequence[Valuation], units: dict[int, Value], bag: Sequence[int]) -> list[int]:
    """The agents to whom the bag is worth at least their scaled 1."""
    return [i for i, unit in units.items() if value(ordered[i], bag) >= unit]
