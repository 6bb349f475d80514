"""What one turn of the divider is: her states, and the moves that each case and step allows.

It follows `reference/balanced`. It allows a little more, since Step 2 may use the remainder sets of
any high-value goods, and the paper uses those of P₊, P₋ and U. Nothing is proved here.
"""

from dataclasses import dataclass

from ordinal_mms.spec import formulas
from ordinal_mms.verification.proofs.library.sets import outside
from ordinal_mms.verification.proofs.ours.steps.seeds import (
    best_first,
    is_first_tuple,
    is_tuple,
    worst_first,
)
from ordinal_mms.verification.proofs.paper.agents import top_goods
from ordinal_mms.verification.proofs.paper.cuts import are_refused
from ordinal_mms.verification.proofs.paper.high_value import h, has_theorem_1_bundles, high
from ordinal_mms.verification.proofs.paper.scaling import Alice, is_normalised
from ordinal_mms.verification.proofs.vocabulary import (
    And,
    Bool,
    Exists,
    If,
    Implies,
    Int,
    Labels,
    LabelTable,
    Not,
    Or,
    Pairs,
    Subset,
    Term,
    definition,
    every,
    is_ordered,
    is_partition,
    opaque,
    row,
    some,
    within,
)

# The stages of a turn. Case 3 is Steps 1 to 3.
STEP_0 = 0
STEP_1 = 1
STEP_2 = 2
STEP_3 = 3
CASE_1 = 4
CASE_2 = 5


@dataclass(frozen=True)
class Cutter(Alice):
    """A divider among n agents. Bundles 0 … k − 1 of q are taken, and bundle k is what remains."""

    n: Int
    k: Int
    q: Labels

    @property
    def top(self) -> Subset:
        """The goods of G₁ … G_ℓ."""
        return top_goods(self.n, self.ell)


@opaque
def is_ready(alice: Cutter) -> Bool:
    """Her values are scaled and ordered, and the k < n bundles gone are balanced and refused."""
    return And(
        is_normalised(alice),
        is_ordered(alice.m, alice.v),
        has_theorem_1_bundles(alice, alice.n),
        alice.m >= alice.ell * alice.n,
        within(alice.k, alice.n),
        is_partition(alice.m, alice.q, alice.k + 1),
        are_refused(alice.m, alice.v, alice.n, alice.ell, alice.T, alice.k, alice.q),
    )


@dataclass(frozen=True)
class Desk:
    """The divider's state between two moves.

    There are b bundles, taken or built. Good g is in bundle `bag(g)`, or in none if that is −1.
    Her open bag has the goods `held`. Step 2 has yet to use the remainder sets of `unspent`.
    """

    stage: Int
    b: Int
    bag: Labels
    held: Subset
    unspent: Subset

    def free(self, g: Int) -> Term:
        """Good g is in no bundle, and not in the open bag."""
        return And(self.bag(g) == -1, Not(self.held(g)))

    def is_open(self, m: Int) -> Term:
        """She has an open bag."""
        return some(m, self.held)


@dataclass(frozen=True)
class Moves:
    """A turn of so many `moves`, told by the `Desk` before each move t and after the last.

    In move t she takes or weighs the set `goods(t, ·)`. If that is one filler good, or is from the
    remainder set of a good, that good is `j(t)`.
    """

    moves: Int
    stage: Labels
    b: Labels
    bag: LabelTable
    held: Pairs
    unspent: Pairs
    goods: Pairs
    j: Labels

    def desk(self, t: Int) -> Desk:
        """Her state before move t."""
        sets = row(self.held, t), row(self.unspent, t)
        return Desk(self.stage(t), self.b(t), row(self.bag, t), *sets)

    @property
    def now(self) -> Desk:
        """Her state after all the moves."""
        return self.desk(self.moves)

    def filled(self, t: Int) -> Subset:
        """Her bag, with the goods of move t in it."""
        return lambda g: Or(self.held(t, g), self.goods(t, g))


def h_minus(alice: Cutter, desk: Desk) -> Subset:
    """H₋: the free high-value goods outside G₁ … G_ℓ."""
    return lambda g: And(desk.free(g), high(alice)(g), Not(alice.top(g)))


def fills_plainly(desk: Desk) -> Term:
    """She is in Case 1, Case 2 or Step 3, where any filler will do."""
    return Or(desk.stage == CASE_1, desk.stage == CASE_2, desk.stage == STEP_3)


def is_best_tuple(alice: Cutter, desk: Desk, goods: Subset) -> Term:
    """The goods are the best free one of each group."""
    return is_first_tuple(alice.m, alice.n, alice.ell, desk.free, best_first, goods)


@opaque
def may_open(alice: Cutter, desk: Desk, goods: Subset) -> Bool:
    """She may start a bag with this ℓ-tuple.

    Step 0 takes the best one, if that is acceptable. Step 1 takes the worst, while H₋ lasts. Later
    she takes any, while a bundle is owed.
    """
    tuples = alice.m, alice.n, alice.ell, desk.free
    owed = desk.b < alice.n
    in_step_0 = And(owed, is_best_tuple(alice, desk, goods), alice.worth(goods) >= alice.T)
    in_step_1 = And(
        some(alice.m, h_minus(alice, desk)), is_first_tuple(*tuples, worst_first, goods)
    )
    later = And(owed, is_tuple(*tuples, goods))
    allowed = If(desk.stage == STEP_0, in_step_0, If(desk.stage == STEP_1, in_step_1, later))
    return And(Not(desk.is_open(alice.m)), allowed)


def free_remainder(alice: Cutter, desk: Desk, j: Int) -> Subset:
    """R′_j: the free goods of the MMS bundle of good j, apart from j."""
    return lambda g: And(desk.free(g), alice.p(g) == alice.p(j), g != j)


@opaque
def may_add(alice: Cutter, desk: Desk, goods: Subset, j: Int) -> Bool:
    """She may add these goods to her open bag.

    Step 1 adds a good j of H₋, and Step 2 an unspent set R′_j. Cases 1 and 2 and Step 3 add any
    free good j outside G₁ … G_ℓ.
    """
    single = every(alice.m, lambda g: goods(g) == (g == j))
    remainder = every(alice.m, lambda g: goods(g) == free_remainder(alice, desk, j)(g))
    allowed = Or(
        And(desk.stage == STEP_1, h_minus(alice, desk)(j), single),
        And(desk.stage == STEP_2, desk.unspent(j), remainder),
        And(fills_plainly(desk), desk.free(j), Not(alice.top(j)), single),
    )
    return And(desk.is_open(alice.m), within(j, alice.m), allowed)


@opaque
def may_leave(alice: Cutter, desk: Desk, goods: Subset) -> Bool:
    """Her step is over, while a bundle is owed.

    Step 0 is over when the best ℓ-tuple, `goods`, is unacceptable. Step 1 is over when H₋ is used
    up, and Step 2 when she has an open bag and no set to add.
    """
    short = And(is_best_tuple(alice, desk, goods), alice.worth(goods) < alice.T)
    return Or(
        And(desk.stage == STEP_0, desk.b < alice.n, short),
        And(desk.stage == STEP_1, Not(some(alice.m, h_minus(alice, desk)))),
        And(desk.stage == STEP_2, desk.is_open(alice.m), Not(some(alice.m, desk.unspent))),
    )


@definition
def next_stage(alice: Cutter, desk: Desk) -> Int:
    """After Step 0 come the three cases of Section 4.7. Steps 1, 2 and 3 follow one another."""
    case_1 = formulas.case_1(h(alice), alice.n, alice.ell).holds()
    case_2 = formulas.case_2(desk.b, alice.n).holds()
    return If(desk.stage == STEP_0, If(case_1, CASE_1, If(case_2, CASE_2, STEP_1)), desk.stage + 1)


def closes(alice: Cutter, turn: Moves, t: Int) -> Term:
    """With the goods of move t, her bag is acceptable."""
    return alice.worth(turn.filled(t)) >= alice.T


@opaque
def takes(alice: Cutter, turn: Moves, t: Int) -> Bool:
    """Move t puts goods into her bag, which becomes a bundle if it is then acceptable."""
    old = turn.desk(t)
    new = turn.desk(t + 1)
    goods = row(turn.goods, t)
    filled = turn.filled(t)
    closed = closes(alice, turn, t)

    def is_placed(g: Int) -> Term:
        is_spent = And(old.is_open(alice.m), g == turn.j(t))
        return And(
            new.bag(g) == If(And(closed, filled(g)), old.b, old.bag(g)),
            new.held(g) == And(Not(closed), filled(g)),
            new.unspent(g) == And(old.unspent(g), Not(is_spent)),
        )

    return And(
        Or(may_open(alice, old, goods), may_add(alice, old, goods, turn.j(t))),
        new.stage == old.stage,
        new.b == If(closed, old.b + 1, old.b),
        every(alice.m, is_placed),
    )


@opaque
def leaves(alice: Cutter, turn: Moves, t: Int) -> Bool:
    """Move t goes on to the next case or step, and keeps the open bag. That is the repair.

    It may name any high-value goods as those whose remainder sets are to be used.
    """
    old = turn.desk(t)
    new = turn.desk(t + 1)
    return And(
        may_leave(alice, old, row(turn.goods, t)),
        new.stage == next_stage(alice, old),
        new.b == old.b,
        every(alice.m, lambda g: And(new.bag(g) == old.bag(g), new.held(g) == old.held(g))),
        every(alice.m, lambda g: Implies(new.unspent(g), high(alice)(g))),
    )


def is_move(alice: Cutter, turn: Moves, t: Int) -> Term:
    """Move t is one that the divider may make."""
    return Or(takes(alice, turn, t), leaves(alice, turn, t))


@opaque
def is_turn(alice: Cutter, turn: Moves) -> Bool:
    """The divider can make these first moves, from Step 0 on."""
    first = turn.desk(0)
    return And(
        turn.moves >= 0,
        first.stage == STEP_0,
        first.b == alice.k,
        every(alice.m, lambda g: first.bag(g) == If(alice.q(g) < alice.k, alice.q(g), -1)),
        every(alice.m, outside(first.held)),
        every(turn.moves, lambda t: is_move(alice, turn, t)),
    )


def allows(alice: Cutter, desk: Desk, goods: Subset) -> Term:
    """She may make some move with these goods."""
    added = some(alice.m, lambda j: may_add(alice, desk, goods, j))
    return Or(may_open(alice, desk, goods), added, may_leave(alice, desk, goods))


@opaque
def can_move(alice: Cutter, desk: Desk) -> Bool:
    """She has a move."""
    return Exists(Subset, lambda goods: allows(alice, desk, goods))


@definition
def is_dealt(alice: Cutter, desk: Desk, cut: Labels) -> Bool:
    """She has n bundles in all, and the cut is those that she built, with the leftovers added."""
    kept = every(
        alice.m, lambda g: Implies(desk.bag(g) >= alice.k, cut(g) == desk.bag(g) - alice.k)
    )
    return And(desk.b == alice.n, kept)
