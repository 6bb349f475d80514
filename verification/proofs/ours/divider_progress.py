"""The divider never sticks. So her threshold is reasonable among balanced bundles."""

from ordinal_mms.verification.proofs.library import extremes, parts, sets, sums
from ordinal_mms.verification.proofs.library.sets import outside
from ordinal_mms.verification.proofs.library.sums import both, one
from ordinal_mms.verification.proofs.ours import divider, divider_supply
from ordinal_mms.verification.proofs.ours.divider import (
    TurnState,
    divider_invariant,
    is_closer,
    is_divider_step,
    opening,
)
from ordinal_mms.verification.proofs.ours.divider_supply import is_balanced_seed
from ordinal_mms.verification.proofs.ours.next_bag import (
    has_room,
    with_all_filler,
    with_filler_before,
)
from ordinal_mms.verification.proofs.paper import agents
from ordinal_mms.verification.proofs.paper.agents import group, is_balanced, top_goods
from ordinal_mms.verification.proofs.paper.cuts import can_cut_after, has_good_cut, is_reasonable
from ordinal_mms.verification.proofs.paper.scaling import Alice
from ordinal_mms.verification.proofs.vocabulary import (
    And,
    Bool,
    If,
    Int,
    Labels,
    Not,
    Or,
    Statement,
    Subset,
    Term,
    between,
    choice,
    choose,
    every,
    for_all,
    instance,
    opaque,
    real,
    some,
    theorem,
    unfold,
    within,
)


def picked(ell: Int, pick: Labels) -> Subset:
    """The set of the goods pick(0) … pick(ℓ − 1)."""
    return lambda g: some(ell, lambda i: pick(i) == g)


def _one_from_each(m: Int, n: Int, ell: Int, pick: Labels) -> list[Term]:
    """`pick(i)` is a good of group i, for each of the ℓ groups."""
    return [n >= 1, every(ell, lambda i: And(within(pick(i), m), group(n, i)(pick(i))))]


@theorem()
def groups_lie_apart(m: Int, n: Int, ell: Int, pick: Labels, i: Int, g: Int) -> Statement:
    """Of one good from each group, a group holds only its own."""
    other = choose(picked(ell, pick)(g))
    return Statement(
        given=[*_one_from_each(m, n, ell, pick), within(i, ell)],
        then=[And(group(n, i)(g), picked(ell, pick)(g)) == (g == pick(i))],
        because=lambda: [
            choice(picked(ell, pick)(g)),
            sums.products_keep_order(i + 1, other, n),
            sums.products_keep_order(other + 1, i, n),
        ],
    )


@theorem()
def one_from_each_is_balanced(m: Int, n: Int, ell: Int, pick: Labels) -> Statement:
    """One good from each of the ℓ groups makes a balanced seed of top goods."""
    seed = picked(ell, pick)
    i = choose(is_balanced(m, n, ell, seed))
    return Statement(
        given=_one_from_each(m, n, ell, pick),
        then=[is_balanced(m, n, ell, seed), every(ell, lambda a: top_goods(n, ell)(pick(a)))],
        because=lambda: [
            # Suppose that group i shows the seed not to be balanced.
            choice(is_balanced(m, n, ell, seed)),
            sets.single_good(m, one, pick(i)),
            # But the seed has just the good pick(i) of it.
            for_all(lambda g: groups_lie_apart(m, n, ell, pick, i, g)),
            parts.same_count(m, both(group(n, i), seed), sets.just(pick(i))),
            # Each group lies among the top goods.
            for_all(lambda a: agents.group_is_top(n, ell, a)),
        ],
    )


def _free_of(turn: TurnState, i: Int) -> Subset:
    """The free goods of group i."""
    return both(group(turn.n, i), outside(turn.gone))


@opaque
def free_good(alice: Alice, turn: TurnState, i: Int) -> Int:
    """Some free good of group i."""
    return sets.member(alice.m, _free_of(turn, i))


def _free_seed(alice: Alice, turn: TurnState) -> Subset:
    """Some free good of each group."""
    return picked(alice.ell, lambda i: free_good(alice, turn, i))


@theorem()
def free_good_is_free(alice: Alice, turn: TurnState, i: Int) -> Statement:
    """While a bundle is owed, each group has a free good."""
    g = free_good(alice, turn, i)
    return Statement(
        given=[
            *has_room(alice, turn.n),
            divider_invariant(alice, turn),
            turn.b < turn.n,
            within(i, alice.ell),
        ],
        then=[within(g, alice.m), _free_of(turn, i)(g)],
        because=lambda: [
            divider_supply.group_keeps_goods(alice, turn, i),
            unfold(g),
            sets.counted_set_has_member(alice.m, _free_of(turn, i)),
        ],
    )


@theorem()
def a_balanced_seed_is_free(alice: Alice, turn: TurnState) -> Statement:
    """While a bundle is owed, a balanced seed is free."""
    return Statement(
        given=[*has_room(alice, turn.n), divider_invariant(alice, turn), turn.b < turn.n],
        then=is_balanced_seed(alice, turn, _free_seed(alice, turn)),
        because=lambda: [
            for_all(lambda i: free_good_is_free(alice, turn, i)),
            one_from_each_is_balanced(
                alice.m, turn.n, alice.ell, lambda i: free_good(alice, turn, i)
            ),
        ],
    )


def _step_at(alice: Alice, turn: TurnState, seed: Subset, end: Int) -> tuple[Subset, Subset, Term]:
    """The seed with the free filler before good `end`, and its closer."""
    top = top_goods(turn.n, alice.ell)
    B = with_filler_before(top, turn.gone, seed, end)
    return B, lambda g: And(B(g), Not(top(g)), g == end - 1), If(end > 0, end - 1, 0)


@opaque
def suffices(alice: Alice, turn: TurnState, seed: Subset, end: Int) -> Bool:
    """The seed is acceptable with the free filler before good `end`."""
    return alice.worth(_step_at(alice, turn, seed, end)[0]) >= alice.T


def _first_end(alice: Alice, turn: TurnState, seed: Subset) -> Term:
    """The first good before which the free filler makes the seed acceptable."""
    return extremes.smallest(alice.m + 1, real, lambda end: suffices(alice, turn, seed, end))


@theorem()
def filling_a_seed_is_a_step(alice: Alice, turn: TurnState, seed: Subset, end: Int) -> Statement:
    """Adding filler goods to a balanced seed until it is acceptable is a step of the divider."""
    m = alice.m
    n = turn.n
    B, last, j = _step_at(alice, turn, seed, end)
    return Statement(
        given=[
            n >= 1,
            m >= 1,
            turn.b < n,
            *is_balanced_seed(alice, turn, seed),
            within(end, m + 1),
            suffices(alice, turn, seed, end),
            Or(end == 0, Not(suffices(alice, turn, seed, end - 1))),
        ],
        then=[is_divider_step(alice, turn, B, last, j)],
        because=lambda: [
            # The bag is acceptable at `end`, and was not just before.
            *(unfold(suffices(alice, turn, seed, at)) for at in (end, end - 1)),
            # Its closer is one filler good at most, and filler does not change its balance.
            unfold(is_closer(alice, n, last, j)),
            agents.balance_is_of_top_goods(m, n, alice.ell, seed, B),
            # Without the closer it is the bag as it was just before.
            parts.same_set(
                m, alice.v, both(outside(last), B), _step_at(alice, turn, seed, end - 1)[0]
            ),
        ],
    )


@theorem()
def divider_never_sticks(alice: Alice, turn: TurnState, seed: Subset) -> Statement:
    """While a bundle is owed, any free balanced seed can be filled in one step."""
    m = alice.m
    n = turn.n
    end = _first_end(alice, turn, seed)
    rest = with_all_filler(n, alice.ell, turn.gone, seed)
    return Statement(
        given=[
            *has_room(alice, n),
            divider_invariant(alice, turn),
            turn.b < n,
            *is_balanced_seed(alice, turn, seed),
        ],
        then=[is_divider_step(alice, turn, *_step_at(alice, turn, seed, end))],
        because=lambda: [
            # With all the free filler the seed is acceptable.
            divider_supply.divider_never_runs_out(alice, turn, seed),
            unfold(suffices(alice, turn, seed, m)),
            parts.same_set(m, alice.v, rest, _step_at(alice, turn, seed, m)[0]),
            # So there is a first point at which it is,
            extremes.smallest_is_smallest(
                m + 1, real, lambda at: suffices(alice, turn, seed, at), m
            ),
            # and stopping there is a step.
            sums.products_keep_order(1, n, alice.ell),
            filling_a_seed_is_a_step(alice, turn, seed, end),
        ],
    )


def _next_turn(alice: Alice, turn: TurnState, seed: Subset) -> TurnState:
    """The state after she has filled this seed with single goods."""
    B, last, j = _step_at(alice, turn, seed, _first_end(alice, turn, seed))
    return turn.after(B, last, alice.p(j))


@theorem()
def divider_goes_on(alice: Alice, turn: TurnState, seed: Subset) -> Statement:
    """Filling a free balanced seed leads to a state that meets the invariant."""
    step = _step_at(alice, turn, seed, _first_end(alice, turn, seed))
    return Statement(
        given=[
            *has_room(alice, turn.n),
            divider_invariant(alice, turn),
            turn.b < turn.n,
            *is_balanced_seed(alice, turn, seed),
        ],
        then=[divider_invariant(alice, _next_turn(alice, turn, seed))],
        because=lambda: [
            divider_never_sticks(alice, turn, seed),
            divider.divider_step_keeps_invariant(alice, turn, *step),
        ],
    )


def _has_cut(alice: Alice, turn: TurnState) -> Term:
    """She can cut what was left to her into n − k balanced bundles that she accepts."""
    return has_good_cut(alice.m, alice.v, turn.n, alice.ell, alice.T, turn.n - turn.k, turn.left)


@theorem()
def full_turn_has_a_cut(alice: Alice, turn: TurnState) -> Statement:
    """When no bundle is owed, the leftovers can go to the first that she built."""
    n = turn.n
    k = turn.k

    def cut(g: Int) -> Term:
        return If(between(k, turn.bag(g), n), turn.bag(g) - k, 0)

    return Statement(
        given=[*has_room(alice, n), divider_invariant(alice, turn), k < n, turn.b >= n],
        then=[_has_cut(alice, turn)],
        because=lambda: [
            unfold(divider_invariant(alice, turn)),
            divider_supply.divider_ends_well(alice, turn, cut),
            instance(_has_cut(alice, turn), cut),
        ],
    )


@theorem()
def divider_finishes(alice: Alice, turn: TurnState) -> Statement:
    """From any state that meets her invariant, the divider reaches a good cut."""
    seed = _free_seed(alice, turn)
    return Statement(
        given=[*has_room(alice, turn.n), divider_invariant(alice, turn), turn.k < turn.n],
        then=[_has_cut(alice, turn)],
        because=lambda earlier: [
            # If no bundle is owed, she has her cut.
            full_turn_has_a_cut(alice, turn),
            # Otherwise she fills a free seed, and then one bundle less is owed.
            a_balanced_seed_is_free(alice, turn),
            divider_goes_on(alice, turn, seed),
            earlier(turn=_next_turn(alice, turn, seed)),
        ],
        induction=turn.n - turn.b,
    )


@theorem("divider/enough-bundles", example=divider.EXAMPLE)
def backed_is_reasonable(alice: Alice, n: Int) -> Statement:
    """After any k balanced bundles that she does not accept, she cuts n − k that she does."""
    hers = alice.m, alice.v, n, alice.ell, alice.T
    k = choose(is_reasonable(*hers))
    q = choose(can_cut_after(*hers, k))
    return Statement(
        given=has_room(alice, n),
        then=[is_reasonable(*hers)],
        because=lambda: [
            # Suppose that some k bundles q show the threshold not to be reasonable.
            choice(is_reasonable(*hers)),
            choice(can_cut_after(*hers, k)),
            # Her invariant holds after them, so she reaches a good cut after all.
            divider.divider_starts(alice, n, k, q),
            divider_finishes(alice, opening(n, k, q)),
        ],
    )
