"""The repaired divider of Sections 4.6 to 4.10, as a loop with one invariant.

In every case and step she takes a balanced seed, and adds goods until the bag is acceptable. What
she adds last is nothing (Step 0), one good (Cases 1 and 2, Steps 1 and 3) or part of a remainder
set (Step 2). So each bag is thrifty, whichever case she is in, and the next one can be filled.
"""

from dataclasses import dataclass, replace

from ordinal_mms.spec import formulas
from ordinal_mms.verification.proofs.library import parts, sets, sums
from ordinal_mms.verification.proofs.library.sets import changed, outside, without
from ordinal_mms.verification.proofs.library.sums import both, interval
from ordinal_mms.verification.proofs.ours import next_bag
from ordinal_mms.verification.proofs.ours.closers import Closers
from ordinal_mms.verification.proofs.ours.next_bag import (
    has_room,
    is_backed,
    is_thrifty,
)
from ordinal_mms.verification.proofs.paper import agents
from ordinal_mms.verification.proofs.paper.agents import is_balanced, top_goods
from ordinal_mms.verification.proofs.paper.cuts import are_refused
from ordinal_mms.verification.proofs.paper.scaling import Alice
from ordinal_mms.verification.proofs.vocabulary import (
    And,
    Bool,
    Fact,
    If,
    Implies,
    Int,
    Labels,
    Not,
    Or,
    Real,
    Statement,
    Subset,
    Term,
    between,
    bundle,
    count,
    definition,
    every,
    for_all,
    is_partition,
    opaque,
    theorem,
    unfold,
    within,
)


@dataclass(frozen=True)
class TurnState:
    """The state of one divider's turn: the bundles taken before it, and those that she built.

    k bundles were taken before, and the goods `left` remained. Now there are b in all. Good g is in
    bundle `bag(g)`, or in none if that is −1. `closing` and `home` give the closers.
    """

    n: Int
    k: Int
    left: Subset
    b: Int
    bag: Labels
    closing: Subset
    home: Labels

    def gone(self, g: Int) -> Term:
        """Good g is in a bundle."""
        return self.bag(g) != -1

    def after(self, B: Subset, last: Subset, home: Int) -> "TurnState":
        """The state after she has built B, whose closer `last` lies in witness bundle `home`."""
        return replace(
            self,
            b=self.b + 1,
            bag=lambda g: If(B(g), self.b, self.bag(g)),
            closing=lambda g: Or(self.closing(g), last(g)),
            home=changed(self.home, self.b, home),
        )


def opening(n: Int, k: Int, q: Labels) -> TurnState:
    """Bundles 0 … k − 1 of q are taken, and bundle k is what remains."""
    return TurnState(
        n, k, bundle(q, k), k, lambda g: If(q(g) < k, q(g), -1), sets.nothing, lambda _: 0
    )


@opaque
def is_sound(alice: Alice, n: Int, least: Real, B: Subset, closing: Subset) -> Bool:
    """The bundle is balanced and thrifty, and is worth at least `least`."""
    thrifty = is_thrifty(alice.m, alice.v, n, alice.ell, alice.T, alice.c, B, closing)
    return And(is_balanced(alice.m, n, alice.ell, B), thrifty, alice.worth(B) >= least)


def has_sound_bundle(alice: Alice, turn: TurnState, a: Int) -> Term:
    """Bundle a is balanced and thrifty, and is acceptable if she built it."""
    least = If(a < turn.k, 0, alice.T)
    return is_sound(alice, turn.n, least, bundle(turn.bag, a), turn.closing)


def closers_of(turn: TurnState) -> Closers:
    """The b bundles so far, with their closers."""
    return Closers(turn.n, turn.bag, interval(0, turn.b), turn.closing, turn.home)


@opaque
def divider_invariant(alice: Alice, turn: TurnState) -> Bool:
    """All the bundles are balanced and thrifty, and those that she built are acceptable."""

    def is_placed(g: Int) -> Term:
        return And(between(-1, turn.bag(g), turn.b), turn.left(g) != within(turn.bag(g), turn.k))

    return And(
        turn.k >= 0,
        turn.k <= turn.b,
        turn.b <= turn.n,
        every(alice.m, is_placed),
        *closers_of(turn).lie_at_home(alice.m, alice.p, alice.d, top_goods(turn.n, alice.ell)),
        every(turn.b, lambda a: has_sound_bundle(alice, turn, a)),
    )


@opaque
def is_closer(alice: Alice, n: Int, last: Subset, j: Int) -> Bool:
    """The closer is at most the filler good j, or in Case 3 a part of the remainder set of j."""
    m = alice.m
    top = top_goods(n, alice.ell)

    def high(g: Int) -> Term:
        return formulas.high_value(alice.v(g), alice.c).holds()

    remainder = And(
        high(j),
        alice.values(alice.p(j)) <= alice.c,
        every(m, lambda g: Implies(top(g), high(g))),
        every(m, lambda g: Implies(last(g), And(alice.p(g) == alice.p(j), g != j))),
    )
    single = every(m, lambda g: Implies(last(g), And(g == j, Not(top(g)))))
    return And(within(j, m), Or(single, remainder))


@definition
def is_divider_step(alice: Alice, turn: TurnState, B: Subset, last: Subset, j: Int) -> Bool:
    """B is free, balanced and acceptable. Without its closer it is a seed, or is unacceptable."""
    m = alice.m
    top = top_goods(turn.n, alice.ell)
    before = both(outside(last), B)
    return And(
        turn.b < turn.n,
        is_balanced(m, turn.n, alice.ell, B),
        alice.worth(B) >= alice.T,
        every(m, lambda g: And(Implies(last(g), B(g)), Not(And(B(g), turn.gone(g))))),
        Or(every(m, lambda g: Implies(before(g), top(g))), alice.worth(before) < alice.T),
        is_closer(alice, turn.n, last, j),
    )


# Two agents, and three witness bundles worth 3.
EXAMPLE = {
    "n": 2,
    "m": 5,
    "ell": 1,
    "d": 3,
    "v": [3, 2, 2, 1, 1],
    "p": [0, 1, 2, 1, 2],
    "T": 3,
    "c": 3,
}
# The same, where each witness bundle has a high-value good and a remainder set of two goods.
_CASE_3 = {**EXAMPLE, "m": 9, "v": [3] * 3 + [1] * 6, "p": [0, 1, 2] * 3, "T": 5, "c": 5, "k": 0}
_CLAIM = "divider/enough-bundles"


@theorem()
def bundle_stays_sound(
    alice: Alice, n: Int, least: Real, B: Subset, last: Subset, same: Subset, closing: Subset
) -> Statement:
    """A bundle is as sound as another with the same goods and the same closer."""
    m = alice.m
    v = alice.v
    ell = alice.ell
    top = top_goods(n, alice.ell)
    named = ((B, last), (same, closing))
    return Statement(
        given=[
            n >= 0,
            is_sound(alice, n, least, B, last),
            every(m, lambda g: And(B(g) == same(g), Implies(B(g), last(g) == closing(g)))),
        ],
        then=[is_sound(alice, n, least, same, closing)],
        because=lambda: [
            # Write out soundness for both.
            *(unfold(is_sound(alice, n, least, *pair)) for pair in named),
            *(unfold(is_thrifty(m, v, n, ell, alice.T, alice.c, *pair)) for pair in named),
            # They have the same balance, value and number of top goods.
            agents.balance_is_of_top_goods(m, n, ell, B, same),
            parts.same_set(m, v, B, same),
            parts.same_count(m, both(top, B), both(top, same)),
            # Their closers have the same size and value, and so has the rest of each.
            parts.same_count(m, both(last, B), both(closing, same)),
            parts.same_set(m, v, both(last, B), both(closing, same)),
            parts.same_set(m, v, both(outside(last), B), both(outside(closing), same)),
        ],
    )


@theorem()
def refused_bundle_is_sound(alice: Alice, n: Int, B: Subset, same: Subset) -> Statement:
    """A balanced bundle that she does not accept is thrifty, with no closer."""
    m = alice.m
    v = alice.v
    ell = alice.ell
    none = sets.nothing
    return Statement(
        given=[
            *has_room(alice, n),
            is_balanced(m, n, ell, B),
            alice.worth(B) < alice.T,
            every(m, lambda g: B(g) == same(g)),
        ],
        then=[is_sound(alice, n, 0, same, none)],
        because=lambda: [
            # Write out soundness.
            unfold(is_sound(alice, n, 0, B, none)),
            unfold(is_backed(alice)),
            unfold(is_thrifty(m, v, n, ell, alice.T, alice.c, B, none)),
            # The bundle holds ℓ top goods, and its closer is empty.
            agents.balanced_holds_ell(m, n, ell, B),
            sets.count_of_nothing(m, both(none, B)),
            # Without that closer it is unacceptable, as it is with it.
            sets.subset_is_worth_less(m, v, both(outside(none), B), B),
            # The same goes for a set with the same goods.
            bundle_stays_sound(alice, n, 0, B, none, same, none),
        ],
    )


@theorem(_CLAIM, example=EXAMPLE, on_entry=True)
def divider_starts(alice: Alice, n: Int, k: Int, q: Labels) -> Statement:
    """The divider's invariant holds after k balanced bundles that she does not accept."""
    m = alice.m
    turn = opening(n, k, q)
    return Statement(
        given=[
            *has_room(alice, n),
            within(k, n),
            is_partition(m, q, k + 1),
            are_refused(m, alice.v, n, alice.ell, alice.T, k, q),
        ],
        then=[divider_invariant(alice, turn)],
        because=lambda: [
            unfold(divider_invariant(alice, turn)),
            next_bag.room_for_closers(n, alice.ell, alice.d),
            for_all(lambda a: refused_bundle_is_sound(alice, n, bundle(q, a), bundle(turn.bag, a))),
        ],
    )


@theorem()
def closer_is_small(alice: Alice, n: Int, last: Subset, j: Int) -> Statement:
    """A closer is filler from one witness bundle, and is one good or worth at most c/2."""
    m = alice.m
    v = alice.v
    p = alice.p
    R = without(bundle(p, p(j)), j)
    return Statement(
        given=[is_backed(alice), is_closer(alice, n, last, j)],
        then=[
            within(p(j), alice.d),
            every(
                m, lambda g: Implies(last(g), And(Not(top_goods(n, alice.ell)(g)), p(g) == p(j)))
            ),
            Or(count(m, last) <= 1, 2 * alice.worth(last) <= alice.c),
        ],
        because=lambda: [
            # There are two kinds of closer.
            unfold(is_backed(alice)),
            unfold(is_closer(alice, n, last, j)),
            # The first is at most the one good j.
            sums.count_at_most(m, last, sets.just(j)),
            sets.single_good(m, v, j),
            # The second is worth at most the bundle of j less j, which is under c/2.
            sets.remove_good(m, v, bundle(p, p(j)), j),
            sets.subset_is_worth_less(m, v, last, R),
            # So it has no high-value good, and hence no top good.
            for_all(lambda g: sets.remove_good(m, v, last, g)),
        ],
    )


@theorem()
def built_bundle_is_sound(
    alice: Alice, turn: TurnState, B: Subset, last: Subset, j: Int
) -> Statement:
    """The bundle that a step builds is balanced, thrifty and acceptable."""
    m = alice.m
    v = alice.v
    n = turn.n
    ell = alice.ell
    return Statement(
        given=[*has_room(alice, n), is_divider_step(alice, turn, B, last, j)],
        then=[is_sound(alice, n, alice.T, B, last)],
        because=lambda: [
            # Write out soundness.
            unfold(is_sound(alice, n, alice.T, B, last)),
            unfold(is_thrifty(m, v, n, ell, alice.T, alice.c, B, last)),
            # The closer is small, and the bundle holds ℓ top goods.
            closer_is_small(alice, n, last, j),
            agents.balanced_holds_ell(m, n, ell, B),
            # The closer lies inside the bundle.
            parts.same_count(m, last, both(last, B)),
            parts.same_set(m, v, last, both(last, B)),
        ],
    )


@theorem(_CLAIM, example=[EXAMPLE, _CASE_3])
def divider_step_keeps_invariant(
    alice: Alice, turn: TurnState, B: Subset, last: Subset, j: Int
) -> Statement:
    """Every bundle that the divider may build, in any case or step, keeps her invariant."""
    n = turn.n
    new = turn.after(B, last, alice.p(j))

    def stays(a: Int, goods: Subset, closer: Subset) -> Fact:
        least = If(a < turn.k, 0, alice.T)
        return bundle_stays_sound(alice, n, least, goods, closer, bundle(new.bag, a), new.closing)

    return Statement(
        given=[
            *has_room(alice, n),
            divider_invariant(alice, turn),
            is_divider_step(alice, turn, B, last, j),
        ],
        then=[divider_invariant(alice, new)],
        because=lambda: [
            # Write out the invariant before and after.
            *(unfold(divider_invariant(alice, either)) for either in (turn, new)),
            # The new closer lies at home, and the new bundle is sound.
            closer_is_small(alice, n, last, j),
            built_bundle_is_sound(alice, turn, B, last, j),
            stays(turn.b, B, last),
            # The old bundles stay sound.
            for_all(lambda a: stays(a, bundle(turn.bag, a), turn.closing)),
        ],
    )
