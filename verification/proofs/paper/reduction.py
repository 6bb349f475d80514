"""Sections 3.1 and 4.2 for whole allocations: it is enough to serve an ordered instance.

That instance has M ≥ m goods, since dummies worth 0 may be added.
"""

from dataclasses import dataclass

from ordinal_mms.verification.proofs.kernel.definitions import definition, opaque
from ordinal_mms.verification.proofs.kernel.language import (
    And,
    Bool,
    If,
    Implies,
    Int,
    Labels,
    Real,
    Reals,
    Subset,
    Table,
    Term,
    every,
    some_labelling,
    within,
)
from ordinal_mms.verification.proofs.kernel.rules import (
    Statement,
    choice,
    choose,
    for_all,
    instance,
    theorem,
    unfold,
    values_add,
)
from ordinal_mms.verification.proofs.library import maximin, parts, permutations, sums
from ordinal_mms.verification.proofs.library.definitions import (
    at_least_share,
    at_most_share,
    bundle,
    bundle_values,
    is_ordered,
    is_partition,
    is_valuation,
    only,
    row,
    secures,
    share,
    worth,
)
from ordinal_mms.verification.proofs.library.permutations import is_permutation
from ordinal_mms.verification.proofs.library.sums import interval
from ordinal_mms.verification.proofs.paper import ordering
from ordinal_mms.verification.proofs.paper.ordering import Picking


@definition
def serves(n: Int, m: Int, v: Table, T: Reals, owner: Labels) -> Bool:
    """Each agent i values the goods that she owns at T(i) or more."""
    return every(n, lambda i: worth(m, row(v, i), bundle(owner, i)) >= T(i))


@opaque
def can_serve(n: Int, m: Int, v: Table, T: Reals) -> Bool:
    """Some allocation of all the goods meets every threshold."""
    return some_labelling(m, n, lambda owner: serves(n, m, v, T, owner))


def padded(m: Int, v: Reals) -> Reals:
    return only(interval(0, m), v)


@definition
def is_sorting(m: Int, v: Reals, M: Int, w: Reals, ranking: Labels) -> Bool:
    """w lists v's goods and the dummies from best to worst, each at no more than its value."""
    listed = every(M, lambda j: w(j) <= padded(m, v)(ranking(j)))
    return And(is_permutation(M, ranking), is_ordered(M, w), listed)


@theorem()
def dummies_add_nothing(m: Int, v: Reals, M: Int, S: Subset) -> Statement:
    """Dummy goods change the value of no set."""
    return Statement(
        given=[m >= 0, m <= M],
        then=[worth(M, padded(m, v), S) == worth(m, v, S)],
        because=lambda earlier: [
            *(earlier(M=M - 1), values_add(M, only(S, padded(m, v)))),
            sums.sum_equal(m, only(S, padded(m, v)), only(S, v)),
        ],
        induction=M,
    )


def sorting_order(m: Int, v: Reals, M: Int) -> Labels:
    return permutations.greedy(M, lambda _, g: padded(m, v)(g))


def in_order(m: Int, v: Reals, M: Int) -> Reals:
    """The ordered valuation."""
    return lambda j: padded(m, v)(sorting_order(m, v, M)(j))


@theorem()
def order_keeps_bundles(
    m: Int, v: Reals, M: Int, w: Reals, ranking: Labels, p: Labels, moved: Labels, j: Int
) -> Statement:
    """A bundle keeps its value when the goods are renumbered and dummies are added."""
    u = padded(m, v)

    def is_moved(a: Int) -> Term:
        return And(w(a) == u(ranking(a)), Implies(ranking(a) < m, moved(a) == p(ranking(a))))

    return Statement(
        given=[m >= 0, m <= M, is_permutation(M, ranking), every(M, is_moved)],
        then=[worth(M, w, bundle(moved, j)) == worth(m, v, bundle(p, j))],
        because=lambda: [
            permutations.sum_permuted(M, only(bundle(moved, j), w), only(bundle(p, j), u), ranking),
            dummies_add_nothing(m, v, M, bundle(p, j)),
        ],
    )


@theorem()
def order_keeps_share(
    m: Int, v: Reals, M: Int, w: Reals, ranking: Labels, ell: Int, d: Int, x: Real
) -> Statement:
    """What some partition secures, one still does after renumbering and adding dummies."""
    before, after = at_most_share(x, m, v, ell, d), at_most_share(x, M, w, ell, d)
    p = choose(before)

    def moved(a: Int) -> Term:
        return If(ranking(a) < m, p(ranking(a)), 0)

    secured = secures(M, w, moved, ell, d, x)
    Z = choose(secured)
    return Statement(
        given=[
            *(m >= 0, m <= M, d >= 1, is_permutation(M, ranking), before),
            every(M, lambda a: w(a) == padded(m, v)(ranking(a))),
        ],
        then=[after],
        because=lambda: [
            *(choice(before), instance(after, moved)),
            *(choice(secured), instance(secures(m, v, p, ell, d, x), Z)),
            for_all(lambda j: order_keeps_bundles(m, v, M, w, ranking, p, moved, j)),
            sums.sum_equal(d, only(Z, bundle_values(M, w, moved)), only(Z, bundle_values(m, v, p))),
        ],
    )


def _lists(m: Int, v: Reals, M: Int, w: Reals, ranking: Labels) -> Term:
    return And(is_permutation(M, ranking), every(M, lambda j: w(j) == padded(m, v)(ranking(j))))


@opaque
def is_ordering(m: Int, v: Reals, M: Int, w: Reals) -> Bool:
    """w lists the values of v's goods, and 0 for M − m dummies, from best to worst."""
    return some_labelling(M, M, lambda ranking: And(_lists(m, v, M, w, ranking), is_ordered(M, w)))


@theorem("ordering/ordered")
def goods_can_be_ordered(m: Int, v: Reals, M: Int) -> Statement:
    """Picking the best remaining good in every turn lists the goods from best to worst."""
    ranking, w = sorting_order(m, v, M), in_order(m, v, M)
    return Statement(
        given=[],
        then=[is_ordering(m, v, M, w)],
        because=lambda: [
            permutations.greedy_is_greedy(M, lambda _, g: padded(m, v)(g)),
            unfold(permutations.is_greedy(M, M, lambda _, g: padded(m, v)(g), ranking)),
            instance(is_ordering(m, v, M, w), ranking),
        ],
    )


@opaque
def stands_for(m: Int, v: Reals, M: Int, w: Reals) -> Bool:
    """The ordered valuation w of M goods may stand for the valuation v of m goods."""
    return some_labelling(M, M, lambda ranking: is_sorting(m, v, M, w, ranking))


@opaque
def is_prepared(m: Int, v: Reals, ell: Int, d: Int, T: Real) -> Bool:
    """The valuation is ordered, and some partition into d bundles secures T."""
    return And(is_valuation(m, v), is_ordered(m, v), at_most_share(T, m, v, ell, d))


@theorem()
def ordering_stands_for(m: Int, v: Reals, M: Int, w: Reals) -> Statement:
    """An ordering of a valuation is an ordered valuation, and stands for it."""
    ordering = is_ordering(m, v, M, w)
    return Statement(
        given=[is_valuation(m, v), ordering],
        then=[stands_for(m, v, M, w), is_valuation(M, w), is_ordered(M, w)],
        because=lambda: [choice(ordering), instance(stands_for(m, v, M, w), choose(ordering))],
    )


@theorem()
def ordering_keeps(m: Int, v: Reals, M: Int, w: Reals, ell: Int, d: Int, x: Real) -> Statement:
    """An agent's ordered valuation stands for her own, and secures whatever that does."""
    ordering = is_ordering(m, v, M, w)
    return Statement(
        given=[
            m >= 0,
            m <= M,
            d >= 1,
            is_valuation(m, v),
            ordering,
            at_most_share(x, m, v, ell, d),
        ],
        then=[stands_for(m, v, M, w), is_prepared(M, w, ell, d, x)],
        because=lambda: [
            *(ordering_stands_for(m, v, M, w), unfold(is_prepared(M, w, ell, d, x))),
            *(choice(ordering), order_keeps_share(m, v, M, w, choose(ordering), ell, d, x)),
        ],
    )


def _wishes(m: Int, v: Table, holder: Labels) -> Table:
    """What each good is worth to the holder of each turn."""
    return lambda j, g: padded(m, row(v, holder(j)))(g)


@theorem()
def greedy_picks_are_best(m: Int, u: Table, pick: Labels, j: Int, g: Int) -> Statement:
    """A greedy pick is as good as every good that is still available."""
    greedy = permutations.is_greedy(m, m, u, pick)
    return Statement(
        given=[greedy, within(j, m), within(g, m), every(j, lambda i: pick(i) != g)],
        then=[u(j, g) <= u(j, pick(j))],
        because=lambda: [unfold(greedy), permutations.permutation_reaches(m, pick, g)],
    )


@theorem()
def greedy_picks_play(game: Picking, u: Table) -> Statement:
    """Greedy picks are a picking sequence for any agent whose turns go by her values."""
    m, greedy = game.m, permutations.is_greedy(game.m, game.m, u, game.pick)
    return Statement(
        given=[
            *(*game.is_played()[:3], greedy),
            every(m, lambda j: every(m, lambda g: Implies(game.hers(j), u(j, g) == game.v(g)))),
        ],
        then=[
            is_permutation(m, game.pick),
            worth(m, game.v, game.goods) >= worth(m, game.promised, game.hers),
        ],
        because=lambda: [
            unfold(greedy),
            for_all(lambda j: for_all(lambda g: greedy_picks_are_best(m, u, game.pick, j, g))),
            ordering.picking_sequence(game),
        ],
    )


@theorem()
def picked_goods_are_owned(game: Picking, holder: Labels, owner: Labels, i: Int) -> Statement:
    """If each good goes to the agent who picks it, an agent owns just the goods that she picked."""
    m, pick = game.m, game.pick
    same = every(m, lambda g: bundle(owner, i)(g) == game.goods(g))
    return Statement(
        given=[
            is_permutation(m, pick),
            every(m, lambda j: And(game.hers(j) == (holder(j) == i), owner(pick(j)) == holder(j))),
        ],
        then=[worth(m, game.v, bundle(owner, i)) == worth(m, game.v, game.goods)],
        because=lambda: [
            *(choice(same), permutations.permutation_reaches(m, pick, choose(same))),
            parts.same_set(m, game.v, bundle(owner, i), game.goods),
        ],
    )


@theorem()
def picking_serves_one(
    m: Int, v: Table, M: Int, w: Reals, holder: Labels, pick: Labels, owner: Labels, i: Int
) -> Statement:
    """After the picking sequence an agent has at least what she had in the ordered instance."""
    hers, u = row(v, i), _wishes(m, v, holder)
    ranking = choose(stands_for(m, hers, M, w))
    game = Picking(M, padded(m, hers), ranking, w, bundle(holder, i), pick)
    return Statement(
        given=[
            *(m >= 0, m <= M, stands_for(m, hers, M, w), permutations.is_greedy(M, M, u, pick)),
            every(M, lambda j: owner(pick(j)) == holder(j)),
        ],
        then=[worth(m, hers, bundle(owner, i)) >= worth(M, w, bundle(holder, i))],
        because=lambda: [
            choice(stands_for(m, hers, M, w)),
            greedy_picks_play(game, u),
            picked_goods_are_owned(game, holder, owner, i),
            dummies_add_nothing(m, hers, M, bundle(owner, i)),
        ],
    )


@dataclass(frozen=True)
class Picks:
    """Good `pick(j)` is taken in turn j, and good g ends with the agent `picker(g)`."""

    pick: Labels
    picker: Labels


@definition
def are_picked(m: Int, v: Table, M: Int, holder: Labels, picks: Picks) -> Bool:
    """In turn j, the holder of the j-th ordered good takes her best good that is still there."""
    taken = every(M, lambda j: picks.picker(picks.pick(j)) == holder(j))
    return And(permutations.is_greedy(M, M, _wishes(m, v, holder), picks.pick), taken)


@theorem()
def picking_meets_thresholds(
    n: Int, m: Int, v: Table, M: Int, w: Table, T: Reals, holder: Labels, picks: Picks
) -> Statement:
    """The picking sequence meets in real goods the thresholds that the ordered goods met."""
    return Statement(
        given=[
            *(m >= 0, m <= M, every(n, lambda i: stands_for(m, row(v, i), M, row(w, i)))),
            *(serves(n, M, w, T, holder), are_picked(m, v, M, holder, picks)),
        ],
        then=[serves(n, m, v, T, picks.picker)],
        because=lambda: [
            for_all(
                lambda i: picking_serves_one(
                    m, v, M, row(w, i), holder, picks.pick, picks.picker, i
                )
            )
        ],
    )


def _owner(M: Int, holder: Labels, pick: Labels) -> Labels:
    return lambda g: holder(permutations.inverse(M, pick)(g))


@theorem()
def pickers_own(n: Int, M: Int, u: Table, holder: Labels, pick: Labels) -> Statement:
    """Giving each good to the holder of the turn that picks it allocates all the goods."""
    owner, greedy = _owner(M, holder, pick), permutations.is_greedy(M, M, u, pick)
    return Statement(
        given=[greedy, is_partition(M, holder, n)],
        then=[is_partition(M, owner, n), every(M, lambda j: owner(pick(j)) == holder(j))],
        because=lambda: [
            unfold(greedy),
            for_all(lambda g: permutations.permutation_reaches(M, pick, g)),
        ],
    )


@theorem()
def ordered_instance_suffices(n: Int, m: Int, v: Table, M: Int, w: Table, T: Reals) -> Statement:
    """Thresholds that can be met in the ordered instance can be met in the real one."""
    holder = choose(can_serve(n, M, w, T))
    u = _wishes(m, v, holder)
    pick = permutations.greedy(M, u)
    owner = _owner(M, holder, pick)
    return Statement(
        given=[
            *(m >= 0, m <= M, can_serve(n, M, w, T)),
            every(n, lambda i: stands_for(m, row(v, i), M, row(w, i))),
        ],
        then=[can_serve(n, m, v, T)],
        because=lambda: [
            *(choice(can_serve(n, M, w, T)), permutations.greedy_is_greedy(M, u)),
            pickers_own(n, M, u, holder, pick),
            picking_meets_thresholds(n, m, v, M, w, T, holder, Picks(pick, owner)),
            instance(can_serve(n, m, v, T), owner),
        ],
    )


@definition
def is_mms_allocation(n: Int, m: Int, v: Table, ell: Int, d: Int, owner: Labels) -> Bool:
    """Every agent values the goods that she owns at her ℓ-out-of-d share or more."""
    return every(
        n, lambda i: at_least_share(worth(m, row(v, i), bundle(owner, i)), m, row(v, i), ell, d)
    )


@definition
def has_mms_allocation(n: Int, m: Int, v: Table, ell: Int, d: Int) -> Bool:
    """Some allocation of all the goods gives every agent her ℓ-out-of-d share."""
    return some_labelling(m, n, lambda owner: is_mms_allocation(n, m, v, ell, d, owner))


def shares_of(m: Int, v: Table, ell: Int, d: Int) -> Reals:
    return lambda i: share(m, row(v, i), ell, d)


@theorem()
def shares_as_thresholds(n: Int, m: Int, v: Table, ell: Int, d: Int) -> Statement:
    """An allocation that meets the shares as thresholds is an MMS allocation."""
    served = can_serve(n, m, v, shares_of(m, v, ell, d))
    owner = choose(served)

    def has(i: Int) -> Term:
        return worth(m, row(v, i), bundle(owner, i))

    return Statement(
        given=[ell >= 1, ell <= d, served],
        then=[has_mms_allocation(n, m, v, ell, d)],
        because=lambda: [
            choice(served),
            for_all(lambda i: maximin.share_is_the_bar(has(i), m, row(v, i), ell, d)),
            instance(has_mms_allocation(n, m, v, ell, d), owner),
        ],
    )
