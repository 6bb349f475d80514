"""Sections 4.4 to 4.7: one divider builds n − k acceptable, ℓ-balanced bundles."""

from collections.abc import Sequence
from fractions import Fraction

from ordinal_mms.reference.balanced.case_3 import case_3
from ordinal_mms.reference.balanced.high_value import count_high_value_goods
from ordinal_mms.reference.balanced.turn import Turn
from ordinal_mms.reference.lone_divider import add_leftovers, require_unacceptable
from ordinal_mms.reference.run import Run
from ordinal_mms.reference.scaling import Normalised
from ordinal_mms.reference.trace import CaseEntered, Step
from ordinal_mms.spec import formulas
from ordinal_mms.spec.definitions import is_balanced, value
from ordinal_mms.spec.relation import Relation
from ordinal_mms.spec.types import Bundle, Partition


def balanced_cut(
    alice: Normalised, n: int, ell: int, taken: Sequence[Bundle], run: Run
) -> Partition:
    """Alice's partition of all the remaining goods: her bundles, with the leftovers added."""
    with run.replayable(balanced_cut, alice=alice, n=n, ell=ell, taken=taken):
        bundles = build_bundles(alice, n, ell, taken, run)
        run.require("divider/enough-bundles", Relation(len(bundles), "==", n - len(taken)))
        used = {g for bundle in (*taken, *bundles) for g in bundle}
        cut = add_leftovers(bundles, (g for g in range(len(alice.v)) if g not in used), run)
        for bundle in cut:
            run.require("divider/balanced", is_balanced(bundle, n, ell), bundle)
        return cut


def build_bundles(
    alice: Normalised, n: int, ell: int, taken: Sequence[Bundle], run: Run
) -> list[Bundle]:
    """The construction, for an ordered valuation of m ≥ ℓn goods and d ≤ ⌊(ℓ + ½)n⌋ MMS bundles.

    At d = ⌊(ℓ + ½)n⌋ it returns n − k bundles. Below that it may return fewer.
    """
    with run.replayable(build_bundles, alice=alice, n=n, ell=ell, taken=taken):
        # The premise: she accepts none of the k earlier bundles, and each is ℓ-balanced.
        require_unacceptable(alice.v, alice.T, taken, run)
        for bundle in taken:
            run.require("divider/earlier-balanced", is_balanced(bundle, n, ell), bundle)

        # The construction. Equation (1) says that the goods are worth enough for it.
        turn = Turn(alice, n, ell, taken, run)
        if turn.guaranteed:
            run.require("equation-1", formulas.equation_1(turn.total, n, ell, turn.T, turn.c))
        turn.require_lemma_1()
        step_0(turn)
        if turn.owed:
            branch_on_high_value_goods(turn)

        # The conclusion: n − k bundles, each ℓ-balanced and acceptable.
        for bundle in turn.built:
            run.require("divider/balanced", is_balanced(bundle, n, ell), bundle)
            worth = value(alice.v, bundle)
            run.require("divider/enough-bundles", formulas.acceptable(worth, alice.T), bundle)
        if turn.guaranteed:
            run.require("divider/enough-bundles", Relation(len(turn.built), "==", n - len(taken)))
        return turn.built


def step_0(turn: Turn) -> None:
    """Section 4.6: take the ℓ-tuples that are acceptable alone. The best one left decides."""
    while turn.owed and value(turn.v, (group[0] for group in turn.groups)) >= turn.T:
        bag = turn.open_bag(group.popleft() for group in turn.groups)
        wasted = turn.close(bag, Step.STEP_0, bound=turn.delta)
        turn.run.require("remark-1", formulas.remark_1(wasted, turn.ell, turn.T, turn.c))
    if turn.owed:
        best = value(turn.v, (min(group) for group in turn.groups))
        turn.run.require("step-0/tuples-unacceptable", formulas.unacceptable(best, turn.T))
    turn.end_step_0()


def branch_on_high_value_goods(turn: Turn) -> None:
    """Section 4.7: the three cases."""
    h = count_high_value_goods(turn)
    if formulas.case_1(h, turn.n, turn.ell).holds():
        turn.run.record(CaseEntered(1, h, turn.k_prime))
        case_1(turn)
    elif formulas.case_2(turn.k_prime, turn.n).holds():
        turn.run.record(CaseEntered(2, h, turn.k_prime))
        case_2(turn)
    else:
        turn.run.record(CaseEntered(3, h, turn.k_prime))
        case_3(turn, h)


def case_1(turn: Turn) -> None:
    """h ≤ ℓn: plain bag-filling, in which all filler is low-value."""
    filler = turn.filler()
    while turn.owed:
        bag = turn.open_any_bag()
        if not turn.fill(bag, filler):
            return
        # The bag was short of T before its last good, which is worth at most c/2.
        wasted = turn.close(bag, Step.CASE_1, bound=Fraction(1, 2) * turn.c)
        turn.run.require("case-1/waste", formulas.small_waste(wasted, turn.c))
        turn.require_lemma_2(premise="case-1/average-waste")


def case_2(turn: Turn) -> None:
    """k′ ≥ n/2: plain bag-filling. A bag may waste c, and the first k′ bundles make up for it.

    That average is over all bundles, so it is Lemma 1 that applies. The paper cites Lemma 2.
    """
    filler = turn.filler()
    while turn.owed:
        bag = turn.open_any_bag()
        if not turn.fill(bag, filler):
            return
        wasted = turn.close(bag, Step.CASE_2, bound=turn.c)
        turn.run.require("case-2/waste", formulas.waste_within(wasted, turn.c))
        average = formulas.affordable_waste(turn.total_waste, turn.count, turn.ell, turn.T, turn.c)
        turn.run.require("case-2/average-waste", average)
