"""Section 4.2 for whole allocations: the picking sequence turns ordered goods into real ones."""

from dataclasses import dataclass

from ordinal_mms.verification.proofs.library import parts, permutations
from ordinal_mms.verification.proofs.library.permutations import is_permutation
from ordinal_mms.verification.proofs.paper import ordering
from ordinal_mms.verification.proofs.paper.ordering import Picking
from ordinal_mms.verification.proofs.paper.reduction import (
    can_serve,
    dummies_add_nothing,
    padded,
    serves,
    stands_for,
)
from ordinal_mms.verification.proofs.vocabulary import (
    And,
    Bool,
    Implies,
    Int,
    Labels,
    Reals,
    Statement,
    Table,
    bundle,
    choice,
    choose,
    definition,
    every,
    for_all,
    instance,
    is_partition,
    row,
    theorem,
    unfold,
    within,
    worth,
)


def wishes(m: Int, v: Table, holder: Labels) -> Table:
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
    m = game.m
    greedy = permutations.is_greedy(game.m, game.m, u, game.pick)
    return Statement(
        given=[
            *game.is_played()[:3],
            greedy,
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
    m = game.m
    pick = game.pick
    same = every(m, lambda g: bundle(owner, i)(g) == game.goods(g))
    return Statement(
        given=[
            is_permutation(m, pick),
            every(m, lambda j: And(game.hers(j) == (holder(j) == i), owner(pick(j)) == holder(j))),
        ],
        then=[worth(m, game.v, bundle(owner, i)) == worth(m, game.v, game.goods)],
        because=lambda: [
            choice(same),
            permutations.permutation_reaches(m, pick, choose(same)),
            parts.same_set(m, game.v, bundle(owner, i), game.goods),
        ],
    )


@theorem()
def picking_serves_one(
    m: Int, v: Table, M: Int, w: Reals, holder: Labels, pick: Labels, owner: Labels, i: Int
) -> Statement:
    """After the picking sequence an agent has at least what she had in the ordered instance."""
    hers = row(v, i)
    u = wishes(m, v, holder)
    ranking = choose(stands_for(m, hers, M, w))
    game = Picking(M, padded(m, hers), ranking, w, bundle(holder, i), pick)
    return Statement(
        given=[
            m >= 0,
            m <= M,
            stands_for(m, hers, M, w),
            permutations.is_greedy(M, M, u, pick),
            every(M, lambda j: owner(pick(j)) == holder(j)),
        ],
        then=[worth(m, hers, bundle(owner, i)) >= worth(M, w, bundle(holder, i))],
        because=lambda: [
            # Take the ranking by which w stands for her valuation.
            choice(stands_for(m, hers, M, w)),
            # Her picks are worth at least what her turns promised.
            greedy_picks_play(game, u),
            # She owns just those goods, and the dummies among them add nothing.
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
    return And(permutations.is_greedy(M, M, wishes(m, v, holder), picks.pick), taken)


@theorem()
def picking_meets_thresholds(
    n: Int, m: Int, v: Table, M: Int, w: Table, T: Reals, holder: Labels, picks: Picks
) -> Statement:
    """The picking sequence meets in real goods the thresholds that the ordered goods met."""
    return Statement(
        given=[
            m >= 0,
            m <= M,
            every(n, lambda i: stands_for(m, row(v, i), M, row(w, i))),
            serves(n, M, w, T, holder),
            are_picked(m, v, M, holder, picks),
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


@theorem()
def picks_allocate_all(n: Int, m: Int, v: Table, M: Int, holder: Labels, picks: Picks) -> Statement:
    """If every turn is some agent's, the picking sequence hands out every good."""
    allocated = is_partition(m, picks.picker, n)
    return Statement(
        given=[m <= M, is_partition(M, holder, n), are_picked(m, v, M, holder, picks)],
        then=[allocated],
        because=lambda: [
            unfold(permutations.is_greedy(M, M, wishes(m, v, holder), picks.pick)),
            choice(allocated),
            permutations.permutation_reaches(M, picks.pick, choose(allocated)),
        ],
    )


def _owner(M: Int, holder: Labels, pick: Labels) -> Labels:
    """Each good goes to the holder of the turn in which it is picked."""
    return lambda g: holder(permutations.inverse(M, pick)(g))


@theorem()
def pickers_own(n: Int, M: Int, u: Table, holder: Labels, pick: Labels) -> Statement:
    """Giving each good to the holder of the turn that picks it allocates all the goods."""
    owner = _owner(M, holder, pick)
    greedy = permutations.is_greedy(M, M, u, pick)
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
    u = wishes(m, v, holder)
    pick = permutations.greedy(M, u)
    owner = _owner(M, holder, pick)
    return Statement(
        given=[
            m >= 0,
            m <= M,
            can_serve(n, M, w, T),
            every(n, lambda i: stands_for(m, row(v, i), M, row(w, i))),
        ],
        then=[can_serve(n, m, v, T)],
        because=lambda: [
            # Take an allocation of the ordered goods, and let their holders pick greedily.
            choice(can_serve(n, M, w, T)),
            permutations.greedy_is_greedy(M, u),
            # That allocates all the real goods,
            pickers_own(n, M, u, holder, pick),
            # and leaves nobody worse off.
            picking_meets_thresholds(n, m, v, M, w, T, holder, Picks(pick, owner)),
            instance(can_serve(n, m, v, T), owner),
        ],
    )
