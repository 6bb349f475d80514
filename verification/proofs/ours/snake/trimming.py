"""Trim an agent's values until no bundle of hers exceeds c, and order them again.

No good's value rises, so whatever she refused she still refuses.
"""

from dataclasses import replace

from ordinal_mms.verification.proofs.library import permutations, sums
from ordinal_mms.verification.proofs.ours.closers import capped
from ordinal_mms.verification.proofs.ours.next_bag import is_backed
from ordinal_mms.verification.proofs.paper import two_scalings
from ordinal_mms.verification.proofs.paper.scaling import Alice
from ordinal_mms.verification.proofs.vocabulary import (
    And,
    Bool,
    Fact,
    Int,
    Labels,
    Real,
    Reals,
    Statement,
    bundle,
    choice,
    choose,
    every,
    for_all,
    is_ordered,
    is_partition,
    is_valuation,
    only,
    opaque,
    theorem,
    total,
    unfold,
    within,
)


@opaque
def is_trimmed(alice: Alice) -> Bool:
    """Her d bundles are worth at most c each and T + (d − ℓ)c or more in all, and T ≤ ℓc."""
    c = alice.c
    return And(
        is_valuation(alice.m, alice.v),
        is_partition(alice.m, alice.p, alice.d),
        every(alice.d, lambda j: alice.values(j) <= c),
        total(alice.m, alice.v) >= alice.T + (alice.d - alice.ell) * c,
        alice.ell * c >= alice.T,
    )


def _lowered(alice: Alice, j: Int) -> Reals:
    """The values of bundle j, once its excess over c is taken from them."""
    found: Reals = two_scalings.lowered(
        only(bundle(alice.p, j), alice.v), alice.values(j) - alice.c
    )
    return found


@opaque
def trimmed_value(m: Int, v: Reals, p: Labels, c: Real, g: Int) -> Real:
    """The value of good g, once each bundle of p has lost its excess over c."""
    return _lowered(Alice(m, v, p, 0, 0, 0, c), p(g))(g)


def trimmed(alice: Alice) -> Alice:
    """The same agent with trimmed values."""
    return replace(alice, v=lambda g: trimmed_value(alice.m, alice.v, alice.p, alice.c, g))


@theorem()
def bundle_is_trimmed(alice: Alice, j: Int) -> Statement:
    """Trimming leaves a bundle worth c if it was worth more, and no value negative or higher."""
    m = alice.m
    inside = bundle(alice.p, j)
    before = only(inside, alice.v)
    after = only(inside, trimmed(alice).v)
    return Statement(
        given=[is_valuation(m, alice.v), alice.c >= 0],
        then=[
            trimmed(alice).values(j) == capped(alice.c, alice.values)(j),
            two_scalings.is_below(m, after, before),
        ],
        because=lambda: [
            for_all(lambda g: unfold(trimmed(alice).v(g))),
            two_scalings.lowering_levels(m, before, alice.c, after),
        ],
    )


@theorem()
def backed_can_be_trimmed(alice: Alice) -> Statement:
    """Trimming an agent whose threshold is backed leaves her trimmed, and raises no value."""
    m = alice.m
    after = trimmed(alice)
    below = two_scalings.is_below(m, after.v, alice.v)
    return Statement(
        given=[is_backed(alice)],
        then=[is_trimmed(after), below],
        because=lambda: [
            unfold(is_backed(alice)),
            unfold(is_trimmed(after)),
            # Each good is trimmed within its own bundle.
            choice(below),
            bundle_is_trimmed(alice, alice.p(choose(below))),
            # Each bundle now counts for at most c, as it did in backing her threshold.
            for_all(lambda j: bundle_is_trimmed(alice, j)),
            sums.sum_equal(alice.d, after.values, capped(alice.c, alice.values)),
            sums.partition_keeps_total(m, after.v, alice.p, alice.d),
        ],
    )


def reordered(alice: Alice, ranking: Labels) -> Alice:
    """The same agent, with good `ranking(j)` in place j."""
    return replace(alice, v=lambda j: alice.v(ranking(j)), p=lambda j: alice.p(ranking(j)))


@theorem()
def reordering_keeps_trimmed(alice: Alice, ranking: Labels) -> Statement:
    """A trimmed agent stays trimmed when the goods are renumbered."""
    m = alice.m
    after = reordered(alice, ranking)

    def keeps_value(j: Int) -> Fact:
        moved = only(bundle(after.p, j), after.v)
        return permutations.sum_permuted(m, moved, only(bundle(alice.p, j), alice.v), ranking)

    return Statement(
        given=[is_trimmed(alice), permutations.is_permutation(m, ranking)],
        then=[is_trimmed(after)],
        because=lambda: [
            unfold(is_trimmed(alice)),
            unfold(is_trimmed(after)),
            for_all(keeps_value),
            permutations.sum_permuted(m, after.v, alice.v, ranking),
        ],
    )


@theorem()
def reordering_raises_nothing(m: Int, v: Reals, u: Reals, ranking: Labels, j: Int) -> Statement:
    """If u is nowhere above an ordered v, then neither is u's j-th best value above v's."""
    all_early = every(j + 1, lambda i: within(ranking(i), j))
    return Statement(
        given=[
            is_ordered(m, v),
            every(m, lambda g: u(g) <= v(g)),
            permutations.is_permutation(m, ranking),
            is_ordered(m, lambda i: u(ranking(i))),
            within(j, m),
        ],
        then=[u(ranking(j)) <= v(j)],
        because=lambda: [
            # One of u's j + 1 best goods is good j or a later one, and so is worth at most v(j).
            permutations.too_few_places(j, ranking),
            choice(all_early),
        ],
    )


def best_first(m: Int, u: Reals) -> Labels:
    """The goods from best to worst."""
    return permutations.greedy(m, lambda _, g: u(g))


@theorem()
def ordering_again(alice: Alice, above: Reals) -> Statement:
    """Ordering trimmed values keeps them trimmed, and below the ordered ones they came from."""
    m = alice.m
    u = alice.v
    ranking = best_first(m, u)
    after = reordered(alice, ranking)
    below = every(m, lambda g: after.v(g) <= above(g))
    return Statement(
        given=[is_trimmed(alice), is_ordered(m, above), two_scalings.is_below(m, u, above)],
        then=[is_trimmed(after), is_ordered(m, after.v), below],
        because=lambda: [
            permutations.greedy_is_greedy(m, lambda _, g: u(g)),
            unfold(permutations.is_greedy(m, m, lambda _, g: u(g), ranking)),
            reordering_keeps_trimmed(alice, ranking),
            choice(below),
            reordering_raises_nothing(m, above, u, ranking, choose(below)),
        ],
    )
