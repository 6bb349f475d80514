"""What holds between any two moves of the divider, and why each bag that she closes is a step."""

from ordinal_mms.verification.proofs.library import parts, sums
from ordinal_mms.verification.proofs.library.sets import outside
from ordinal_mms.verification.proofs.library.sums import both
from ordinal_mms.verification.proofs.ours.divider import is_closer, is_divider_step
from ordinal_mms.verification.proofs.ours.steps import bundles
from ordinal_mms.verification.proofs.ours.steps.bundles import state_of
from ordinal_mms.verification.proofs.ours.steps.moves import (
    CASE_2,
    STEP_0,
    STEP_1,
    STEP_2,
    STEP_3,
    Cutter,
    Desk,
    Moves,
    closes,
    h_minus,
    is_ready,
    may_add,
    may_open,
    takes,
)
from ordinal_mms.verification.proofs.ours.steps.seeds import is_tuple
from ordinal_mms.verification.proofs.paper import agents, high_value
from ordinal_mms.verification.proofs.paper.agents import is_balanced
from ordinal_mms.verification.proofs.paper.high_value import high
from ordinal_mms.verification.proofs.vocabulary import (
    And,
    Bool,
    Forall,
    If,
    Implies,
    Int,
    Not,
    Or,
    Statement,
    Subset,
    Term,
    between,
    count,
    definition,
    every,
    instance,
    opaque,
    row,
    some,
    theorem,
    unfold,
)


@opaque
def bag_is_short(alice: Cutter, desk: Desk) -> Bool:
    """An open bag is owed, balanced and unacceptable, and has no good of a bundle."""
    short = And(
        desk.stage != STEP_0,
        desk.b < alice.n,
        is_balanced(alice.m, alice.n, alice.ell, desk.held),
        alice.worth(desk.held) < alice.T,
        every(alice.m, lambda g: Implies(desk.held(g), desk.bag(g) == -1)),
    )
    return Implies(desk.is_open(alice.m), short)


@opaque
def tuples_are_short(alice: Cutter, free: Subset) -> Bool:
    """Every ℓ-tuple of these goods is unacceptable."""

    def is_short(seed: Subset) -> Term:
        return Implies(
            is_tuple(alice.m, alice.n, alice.ell, free, seed), alice.worth(seed) < alice.T
        )

    return Forall(Subset, is_short)


@opaque
def fits_stage(alice: Cutter, desk: Desk) -> Bool:
    """What she knows of the high-value goods in Case 3.

    All of G₁ … G_ℓ are among them. In Step 1, H₋ has fewer goods than she owes bundles, and after
    it H₋ is empty. The sets of Step 2 are those of high-value goods.
    """
    m = alice.m
    H_minus = h_minus(alice, desk)

    def are_high(goods: Subset) -> Term:
        return every(m, lambda g: Implies(goods(g), high(alice)(g)))

    return And(
        between(STEP_0, desk.stage, CASE_2 + 1),
        Implies(between(STEP_1, desk.stage, STEP_3 + 1), are_high(alice.top)),
        Implies(desk.stage == STEP_1, count(m, H_minus) < alice.n - desk.b),
        Implies(between(STEP_2, desk.stage, STEP_3 + 1), Not(some(m, H_minus))),
        Implies(desk.stage == STEP_2, are_high(desk.unspent)),
    )


@definition
def desk_invariant(alice: Cutter, desk: Desk) -> Bool:
    """An open bag is short, after Step 0 so is every ℓ-tuple, and H₋ fits her stage."""
    return And(
        desk.b >= 0,
        bag_is_short(alice, desk),
        Implies(desk.stage != STEP_0, tuples_are_short(alice, desk.free)),
        fits_stage(alice, desk),
    )


@theorem()
def opening_takes_a_tuple(alice: Cutter, desk: Desk, goods: Subset) -> Statement:
    """She opens a bag only while one is owed, with an ℓ-tuple that is enough just in Step 0."""
    return Statement(
        given=[desk_invariant(alice, desk), may_open(alice, desk, goods)],
        then=[
            Not(desk.is_open(alice.m)),
            desk.b < alice.n,
            is_tuple(alice.m, alice.n, alice.ell, desk.free, goods),
            (alice.worth(goods) >= alice.T) == (desk.stage == STEP_0),
        ],
        because=lambda: [
            unfold(may_open(alice, desk, goods)),
            # Step 1 does not ask whether a bundle is owed, but the size of H₋ shows that one is.
            unfold(fits_stage(alice, desk)),
            sums.count_is_sum(alice.m, h_minus(alice, desk)),
            # After Step 0 no tuple is enough.
            instance(tuples_are_short(alice, desk.free), goods),
        ],
    )


@theorem()
def adding_takes_a_closer(alice: Cutter, desk: Desk, goods: Subset, j: Int) -> Statement:
    """What she adds to an open bag is free filler, and would do as its closer."""
    m = alice.m
    return Statement(
        given=[is_ready(alice), fits_stage(alice, desk), may_add(alice, desk, goods, j)],
        then=[
            desk.is_open(m),
            every(m, lambda g: Implies(goods(g), And(desk.free(g), Not(alice.top(g))))),
            is_closer(alice, alice.n, goods, j),
        ],
        because=lambda: [
            # It is one filler good, or is from the remainder set of a high-value good.
            unfold(may_add(alice, desk, goods, j)),
            unfold(fits_stage(alice, desk)),
            unfold(is_closer(alice, alice.n, goods, j)),
            # That set has no other high-value good, and so no good of G₁ … G_ℓ.
            unfold(is_ready(alice)),
            high_value.high_goods_lie_apart(alice),
        ],
    )


def before_taking(alice: Cutter, turn: Moves, t: Int) -> list[Term]:
    """The invariant holds before move t, which puts goods into her bag."""
    return [is_ready(alice), desk_invariant(alice, turn.desk(t)), takes(alice, turn, t)]


def _is_free_bag(alice: Cutter, desk: Desk, B: Subset) -> list[Term]:
    """The bag is owed and balanced, and has no good of a bundle."""
    return [
        desk.b < alice.n,
        is_balanced(alice.m, alice.n, alice.ell, B),
        every(alice.m, lambda g: Implies(B(g), desk.bag(g) == -1)),
    ]


def closing_step(alice: Cutter, turn: Moves, t: Int) -> tuple[Subset, Subset, Term]:
    """The bag of move t, its closer and the closer's good. An ℓ-tuple alone has an empty closer."""
    was_open = turn.desk(t).is_open(alice.m)
    return turn.filled(t), both(outside(alice.top), row(turn.goods, t)), If(was_open, turn.j(t), 0)


def _is_thrifty_bag(alice: Cutter, turn: Moves, t: Int) -> list[Term]:
    """The bag of move t has all that a divider step asks, except perhaps that it is acceptable."""
    B, last, j = closing_step(alice, turn, t)
    rest = both(outside(last), B)
    is_seed = every(alice.m, lambda g: Implies(rest(g), alice.top(g)))
    return [
        *_is_free_bag(alice, turn.desk(t), B),
        Or(is_seed, alice.worth(rest) < alice.T),
        is_closer(alice, alice.n, last, j),
    ]


@theorem()
def opened_bag_is_thrifty(alice: Cutter, turn: Moves, t: Int) -> Statement:
    """A bag that has just been opened is a thrifty one, and is acceptable just in Step 0."""
    m = alice.m
    desk = turn.desk(t)
    goods = row(turn.goods, t)
    B, last, j = closing_step(alice, turn, t)
    return Statement(
        given=[is_ready(alice), desk_invariant(alice, desk), may_open(alice, desk, goods)],
        then=[*_is_thrifty_bag(alice, turn, t), closes(alice, turn, t) == (desk.stage == STEP_0)],
        because=lambda: [
            # The bag is just an ℓ-tuple.
            opening_takes_a_tuple(alice, desk, goods),
            parts.same_set(m, alice.v, goods, B),
            agents.balance_is_of_top_goods(m, alice.n, alice.ell, goods, B),
            # Its closer is empty, and good 0 exists to name it.
            unfold(is_closer(alice, alice.n, last, j)),
            bundles.ready_has_room(alice),
            sums.products_keep_order(1, alice.n, alice.ell),
        ],
    )


@theorem()
def grown_bag_is_thrifty(alice: Cutter, turn: Moves, t: Int) -> Statement:
    """A bag to which she has just added goods is a thrifty one, with those as its closer."""
    m = alice.m
    desk = turn.desk(t)
    goods = row(turn.goods, t)
    B, last, j = closing_step(alice, turn, t)
    return Statement(
        given=[
            is_ready(alice),
            desk_invariant(alice, desk),
            may_add(alice, desk, goods, turn.j(t)),
        ],
        then=_is_thrifty_bag(alice, turn, t),
        because=lambda: [
            # The goods are a closer.
            adding_takes_a_closer(alice, desk, goods, turn.j(t)),
            unfold(is_closer(alice, alice.n, goods, turn.j(t))),
            unfold(is_closer(alice, alice.n, last, j)),
            # Without them it is the open bag, which was balanced and unacceptable.
            unfold(bag_is_short(alice, desk)),
            parts.same_set(m, alice.v, desk.held, both(outside(last), B)),
            # They are filler, so it is still balanced.
            bundles.ready_has_room(alice),
            agents.balance_is_of_top_goods(m, alice.n, alice.ell, desk.held, B),
        ],
    )


def is_step_at(alice: Cutter, turn: Moves, t: Int) -> Term:
    """The bag of move t is a divider step in the sense of `ours.divider`."""
    state = state_of(alice, turn.b(t), row(turn.bag, t))
    return is_divider_step(alice, state, *closing_step(alice, turn, t))


@theorem()
def closed_bag_is_a_step(alice: Cutter, turn: Moves, t: Int) -> Statement:
    """In every case and step her bag is free and balanced. If it is acceptable, it is a step."""
    return Statement(
        given=before_taking(alice, turn, t),
        then=[
            *_is_free_bag(alice, turn.desk(t), turn.filled(t)),
            Implies(closes(alice, turn, t), is_step_at(alice, turn, t)),
        ],
        because=lambda: [
            unfold(takes(alice, turn, t)),
            opened_bag_is_thrifty(alice, turn, t),
            grown_bag_is_thrifty(alice, turn, t),
        ],
    )
