"""The invariant of `ours.divider`, said of the bundles alone. Their closers only have to exist."""

from dataclasses import replace

from ordinal_mms.verification.proofs.library import sets
from ordinal_mms.verification.proofs.ours import algorithm_2, divider
from ordinal_mms.verification.proofs.ours.divider import (
    TurnState,
    divider_invariant,
    is_divider_step,
)
from ordinal_mms.verification.proofs.ours.next_bag import has_room
from ordinal_mms.verification.proofs.ours.steps.moves import Cutter, is_ready
from ordinal_mms.verification.proofs.vocabulary import (
    Bool,
    Exists,
    Fact,
    If,
    Int,
    Labels,
    Statement,
    Subset,
    bundle,
    choice,
    choose,
    every,
    for_all,
    instance,
    integer,
    opaque,
    theorem,
    unfold,
)


def state_of(
    alice: Cutter, b: Int, bag: Labels, closing: Subset = sets.nothing, home: Labels = integer
) -> TurnState:
    """These b bundles as a state of `ours.divider`. Whether a step is one ignores the closers."""
    return TurnState(alice.n, alice.k, bundle(alice.q, alice.k), b, bag, closing, home)


@opaque
def has_homes(alice: Cutter, b: Int, bag: Labels, closing: Subset) -> Bool:
    """The divider's invariant holds with these closers, for some witness bundles as their homes."""
    return Exists(
        Labels, lambda home: divider_invariant(alice, state_of(alice, b, bag, closing, home))
    )


@opaque
def has_closers(alice: Cutter, b: Int, bag: Labels) -> Bool:
    """The divider's invariant holds of these b bundles, for some closers."""
    return Exists(Subset, lambda closing: has_homes(alice, b, bag, closing))


def with_closers(alice: Cutter, b: Int, bag: Labels) -> TurnState:
    """The bundles with closers that meet the invariant, if there are any."""
    closing = choose(has_closers(alice, b, bag))
    return state_of(alice, b, bag, closing, choose(has_homes(alice, b, bag, closing)))


@theorem()
def ready_has_room(alice: Cutter) -> Statement:
    """A divider who is ready has all that `ours.divider` asks of her."""
    return Statement(
        given=[is_ready(alice)],
        then=has_room(alice, alice.n),
        because=lambda: [unfold(is_ready(alice)), algorithm_2.normalised_is_backed(alice)],
    )


@theorem()
def closers_meet_invariant(alice: Cutter, b: Int, bag: Labels) -> Statement:
    """If there are closers, those that are chosen meet the invariant."""
    state = with_closers(alice, b, bag)
    return Statement(
        given=[has_closers(alice, b, bag)],
        then=[divider_invariant(alice, state), b >= 0, b <= alice.n],
        because=lambda: [
            choice(has_closers(alice, b, bag)),
            choice(has_homes(alice, b, bag, state.closing)),
            unfold(divider_invariant(alice, state)),
        ],
    )


@theorem()
def same_bundles_have_closers(
    alice: Cutter, b: Int, bag: Labels, closing: Subset, home: Labels, same: Labels
) -> Statement:
    """Bundles with the same goods as some that meet the invariant have closers."""
    old = state_of(alice, b, bag, closing, home)
    new = replace(old, bag=same)

    def stays(a: Int) -> Fact:
        least = If(a < alice.k, 0, alice.T)
        goods = bundle(bag, a)
        return divider.bundle_stays_sound(
            alice, alice.n, least, goods, closing, bundle(same, a), closing
        )

    return Statement(
        given=[divider_invariant(alice, old), every(alice.m, lambda g: same(g) == bag(g))],
        then=[has_closers(alice, b, same)],
        because=lambda: [
            # Each bundle stays sound, so the invariant holds with the same closers.
            unfold(divider_invariant(alice, old)),
            for_all(stays),
            unfold(divider_invariant(alice, new)),
            # Those are the closers that are wanted.
            instance(has_homes(alice, b, same, closing), home),
            instance(has_closers(alice, b, same), closing),
        ],
    )


@theorem()
def taken_bundles_have_closers(alice: Cutter, bag: Labels) -> Statement:
    """The bundles that were taken before her turn have closers."""
    first = divider.opening(alice.n, alice.k, alice.q)
    return Statement(
        given=[is_ready(alice), every(alice.m, lambda g: bag(g) == first.bag(g))],
        then=[has_closers(alice, alice.k, bag)],
        because=lambda: [
            # The invariant holds on entry,
            unfold(is_ready(alice)),
            ready_has_room(alice),
            divider.divider_starts(alice, alice.n, alice.k, alice.q),
            # and these are the same bundles.
            same_bundles_have_closers(alice, alice.k, first.bag, first.closing, first.home, bag),
        ],
    )


@theorem()
def closers_stay(alice: Cutter, b: Int, bag: Labels, same: Labels) -> Statement:
    """Bundles that do not change keep their closers."""
    state = with_closers(alice, b, bag)
    return Statement(
        given=[has_closers(alice, b, bag), every(alice.m, lambda g: same(g) == bag(g))],
        then=[has_closers(alice, b, same)],
        because=lambda: [
            closers_meet_invariant(alice, b, bag),
            same_bundles_have_closers(alice, b, bag, state.closing, state.home, same),
        ],
    )


@theorem()
def step_adds_a_closer(
    alice: Cutter, b: Int, bag: Labels, B: Subset, last: Subset, j: Int, after: Labels
) -> Statement:
    """After a divider step the bundles have closers again."""
    old = with_closers(alice, b, bag)
    new = old.after(B, last, alice.p(j))
    return Statement(
        given=[
            is_ready(alice),
            has_closers(alice, b, bag),
            is_divider_step(alice, state_of(alice, b, bag), B, last, j),
            every(alice.m, lambda g: after(g) == new.bag(g)),
        ],
        then=[has_closers(alice, b + 1, after)],
        because=lambda: [
            # The step keeps the invariant,
            ready_has_room(alice),
            closers_meet_invariant(alice, b, bag),
            divider.divider_step_keeps_invariant(alice, old, B, last, j),
            # and these are the bundles after it.
            same_bundles_have_closers(alice, b + 1, new.bag, new.closing, new.home, after),
        ],
    )
