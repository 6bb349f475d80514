"""Sections 4.8 to 4.10: Case 3, where h > ℓn and k′ < n/2.

Step 1 builds wasteful bundles, and Step 2 builds as many thrifty ones to pay for them.
"""

from collections import deque
from fractions import Fraction

from ordinal_mms.reference.balanced import step_2_accounts
from ordinal_mms.reference.balanced.high_value import remainder_sets
from ordinal_mms.reference.balanced.step_2_accounts import Accounts, Closed
from ordinal_mms.reference.balanced.turn import Bag, Turn
from ordinal_mms.reference.trace import Step
from ordinal_mms.spec import formulas
from ordinal_mms.spec.definitions import value
from ordinal_mms.spec.relation import Relation
from ordinal_mms.spec.types import Bundle


def case_3(turn: Turn, h: int) -> None:
    """Build the bundles that are still owed, by Steps 1, 2 and 3.

    H₊ is what remains of G₁ … G_ℓ, and H₋ is the other remaining high-value goods.
    """
    left = len(turn.unused(range(h)))
    turn.run.require("case-3/count", formulas.high_values_left(left, h, turn.ell, turn.k_prime))
    H_minus = turn.unused(range(turn.ell * turn.n, h))
    turn.run.require("case-3/h-minus", formulas.h_minus_count(len(H_minus), turn.n))
    wasteful, unfinished = step_1(turn, H_minus)
    unfinished = step_2(turn, remainder_sets(turn, h), wasteful, unfinished)
    if unfinished is not None:
        step_3(turn, h, unfinished)


def step_1(turn: Turn, H_minus: deque[int]) -> tuple[list[Closed], Bag | None]:
    """Section 4.8: fill the least valuable ℓ-tuples from H₋, until that is used up.

    It returns the s wasteful bundles, and the bag that was open when H₋ ran out, if any.
    """
    enough = formulas.tuples_suffice(len(H_minus), turn.n, turn.k_prime)
    turn.run.require("step-1/tuples-suffice", enough)
    wasteful: list[Closed] = []
    while H_minus:
        bag = turn.open_bag(group.pop() for group in turn.groups)
        if not turn.fill(bag, H_minus):
            return wasteful, bag
        last = bag.goods[-1]
        wasted = turn.close(bag, Step.STEP_1, bound=turn.v[last])
        turn.run.require("step-1/waste", formulas.waste_within(wasted, turn.v[last]))
        wasteful.append(Closed(bag.top, last, wasted))
    return wasteful, None


def step_2(turn: Turn, R: dict[int, Bundle], wasteful: list[Closed], bag: Bag | None) -> Bag | None:
    """Fill bags with whole remainder sets. Returns the open bag if the sets run out first."""
    accounts = Accounts(turn, {j: value(turn.v, R[j]) for j in R}, wasteful)
    # The sets to fill with are what is left of the remainders of P₊ and P₋, which Step 1 used,
    # and of U, the goods of G₁ … G_ℓ that earlier agents took.
    U = [g for bundle in turn.taken for g in bundle if g < turn.ell * turn.n]
    R_prime = {j: tuple(turn.unused(R[j])) for j in (*accounts.P_plus, *accounts.P_minus, *U)}
    supply = sum(value(turn.v, goods) for goods in R_prime.values())
    step_2_accounts.require_supply(accounts, supply)
    unspent = deque(R_prime)
    while turn.owed:
        if bag is None:
            bag = turn.open_any_bag()
        last = fill_with_remainders(turn, bag, R_prime, unspent)
        if last is None:
            # The sets ran out, which by the paper's count takes t ≥ s bundles.
            step_2_accounts.require_enough_bundles(accounts, supply, bag.top)
            break
        wasted = turn.close(bag, Step.STEP_2, bound=accounts.r[last])
        turn.run.require("step-2/waste", formulas.waste_within(wasted, accounts.r[last]))
        turn.run.require("step-2/waste", formulas.small_waste(wasted, turn.c))
        accounts.thrifty.append(Closed(bag.top, last, wasted))
        bag = None
    step_2_accounts.require_waste_bounds(accounts)
    return bag


def fill_with_remainders(
    turn: Turn, bag: Bag, R_prime: dict[int, Bundle], unspent: deque[int]
) -> int | None:
    """Add sets R′_j until the bag is acceptable. Returns j[a,*], or None if they run out."""
    while unspent:
        j = turn.run.chooser.take("remainder set", unspent)
        turn.add(bag, R_prime[j])
        if bag.worth >= turn.T:
            return j
    return None


def step_3(turn: Turn, h: int, bag: Bag) -> None:
    """Plain bag-filling, starting with the unfinished bag.

    The paper starts afresh, which can lose a bundle: that bag may still hold goods of H₋.
    """
    filler = turn.filler()
    turn.run.require("step-3/low-filler", Relation(sum(g < h for g in filler), "==", 0))
    turn.require_lemma_2(premise="step-3/average-waste")
    while turn.fill(bag, filler):
        wasted = turn.close(bag, Step.STEP_3, bound=Fraction(1, 2) * turn.c)
        turn.run.require("step-3/waste", formulas.small_waste(wasted, turn.c))
        turn.require_lemma_2(premise="step-3/average-waste")
        if not turn.owed:
            return
        bag = turn.open_any_bag()
