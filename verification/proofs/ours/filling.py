"""Plain filling never sticks, and so it serves every agent."""

from ordinal_mms.spec.definitions import theorem_1_out_of
from ordinal_mms.verification.proofs.library import parts, sets, shares, sums
from ordinal_mms.verification.proofs.library.sets import outside, without
from ordinal_mms.verification.proofs.library.sums import both
from ordinal_mms.verification.proofs.ours import next_bag
from ordinal_mms.verification.proofs.ours.closers import Closers
from ordinal_mms.verification.proofs.ours.filling_loop import (
    EXAMPLE,
    Filling,
    filling_invariant,
    filling_step_keeps_invariant,
    is_filling_step,
    is_ready,
    is_well_filled,
    own_bag,
)
from ordinal_mms.verification.proofs.ours.next_bag import (
    is_backed,
    is_seed,
    is_thrifty,
    with_all_filler,
    with_filler_before,
    witness_of,
)
from ordinal_mms.verification.proofs.paper.agents import Division
from ordinal_mms.verification.proofs.paper.reduction import can_serve, is_prepared, serves
from ordinal_mms.verification.proofs.paper.scaling import Alice
from ordinal_mms.verification.proofs.vocabulary import (
    And,
    Bool,
    Exists,
    Fact,
    If,
    Int,
    Labels,
    Not,
    Or,
    Real,
    Statement,
    Subset,
    Term,
    at_most_share,
    bundle,
    choice,
    choose,
    count,
    every,
    for_all,
    instance,
    is_valuation,
    opaque,
    row,
    some,
    theorem,
    unfold,
    within,
)


def _closing(task: Division, state: Filling) -> Subset:
    """The closers of all the bags that are gone."""
    return lambda g: And(state.gone(g), Not(task.top(g)), g == state.closer(state.owner(g)))


@theorem()
def well_filled_is_thrifty(task: Division, state: Filling, i: Int, a: Int, c: Real) -> Statement:
    """To an agent who waits, a well filled bag is thrifty."""
    m = task.m
    v = row(task.v, i)
    B = bundle(state.owner, a)
    closing = _closing(task, state)
    thrifty = is_thrifty(m, v, task.n, task.ell, task.T(i), c, B, closing)
    last = state.closer(a)
    return Statement(
        given=[
            own_bag(task, state, a),
            a >= 0,
            within(i, task.n),
            Not(state.served(i)),
            is_valuation(m, v),
        ],
        then=[thrifty],
        because=lambda: [
            # Write out both notions.
            unfold(own_bag(task, state, a)),
            unfold(thrifty),
            # She waits, so unless the bag is a bare seed she refuses it without its closer.
            sets.subset_is_worth_less(m, v, both(outside(closing), B), without(B, last)),
            # The closer is one good at most.
            sums.count_at_most(m, both(closing, B), sets.just(last)),
            sets.single_good(m, v, last),
            sets.count_of_nothing(m, sets.just(last)),
        ],
    )


@theorem()
def backed_agent_accepts(
    task: Division, state: Filling, i: Int, seed: Subset, p: Labels, d: Int, c: Real
) -> Statement:
    """A waiting agent whose threshold is backed accepts any free seed with all the free filler."""
    m = task.m
    n = task.n
    ell = task.ell
    alice = Alice(m, row(task.v, i), p, d, ell, task.T(i), c)

    def home(a: Int) -> Term:
        return If(within(state.closer(a), m), p(state.closer(a)), 0)

    bags = Closers(n, state.owner, state.served, _closing(task, state), home)
    rest = [with_all_filler(n, ell, gone, seed) for gone in (state.gone, bags.gone)]
    return Statement(
        given=[
            *next_bag.has_room(alice, n),
            filling_invariant(task, state),
            within(i, n),
            Not(state.served(i)),
            is_seed(m, n, ell, state.gone, seed),
        ],
        then=[task.accepts(i, rest[0])],
        because=lambda: [
            # By the invariant, every bag that is gone is thrifty to her.
            unfold(filling_invariant(task, state)),
            unfold(is_backed(alice)),
            for_all(lambda a: well_filled_is_thrifty(task, state, i, a, c)),
            # She waits, so fewer than n are gone.
            sets.count_outside(n, state.served),
            sets.count_of_nothing(n, outside(state.served)),
            # So the next bag can be filled.
            next_bag.room_for_closers(n, ell, d),
            next_bag.next_bag_is_acceptable(alice, bags, seed),
            parts.same_set(m, alice.v, *rest),
        ],
    )


@theorem("filling/serves-all", example=EXAMPLE)
def filler_never_runs_out(task: Division, state: Filling, i: Int, seed: Subset) -> Statement:
    """Under the invariant, every waiting agent accepts any free seed with all the free filler."""
    m = task.m
    n = task.n
    ell = task.ell
    v = row(task.v, i)
    T = task.T(i)
    d = theorem_1_out_of(n, ell)
    p = choose(at_most_share(T, m, v, ell, d))
    return Statement(
        given=[
            *is_ready(task),
            filling_invariant(task, state),
            within(i, n),
            Not(state.served(i)),
            is_seed(m, n, ell, state.gone, seed),
        ],
        then=[task.accepts(i, with_all_filler(n, ell, state.gone, seed))],
        because=lambda: [
            # Take a partition that secures her threshold.
            unfold(is_prepared(m, v, ell, d, T)),
            choice(at_most_share(T, m, v, ell, d)),
            # It backs the threshold,
            next_bag.room_for_closers(n, ell, d),
            next_bag.secured_is_backed(m, v, p, ell, d, T),
            # and that is all that is needed.
            backed_agent_accepts(task, state, i, seed, p, d, witness_of(m, v, p, ell, d, T).c),
        ],
    )


def _first_seed(task: Division, state: Filling) -> Subset:
    """The ℓ best top goods that are free."""
    return shares.first_of(both(task.top, outside(state.gone)), task.ell)


@theorem()
def a_seed_is_free(task: Division, state: Filling) -> Statement:
    """While an agent waits, ℓ top goods are free."""
    m = task.m
    n = task.n
    ell = task.ell
    free = both(task.top, outside(state.gone))
    return Statement(
        given=[*is_ready(task)[:3], filling_invariant(task, state), count(n, state.served) < n],
        then=[is_seed(m, n, ell, state.gone, _first_seed(task, state))],
        because=lambda: [
            # By the invariant, each of the t bags that are gone holds ℓ top goods.
            unfold(filling_invariant(task, state)),
            for_all(lambda a: unfold(own_bag(task, state, a))),
            # So ℓ(n − t) top goods are free,
            next_bag.top_goods_left(m, n, ell, state.owner, state.served),
            parts.same_count(
                m, free, both(task.top, outside(parts.in_parts(state.owner, n, state.served)))
            ),
            # which is at least ℓ.
            sums.products_keep_order(1, n - count(n, state.served), ell),
            shares.first_members(m, free, ell),
        ],
    )


@opaque
def can_take(task: Division, state: Filling, B: Subset, last: Int) -> Bool:
    """Some agent can take the bag B in one step."""
    return some(task.n, lambda i: is_filling_step(task, state, i, B, last))


@opaque
def can_close(task: Division, state: Filling, B: Subset) -> Bool:
    """B can be taken with some good as its closer. For a bare seed, any will do."""
    return some(task.m + 1, lambda k: can_take(task, state, B, k - 1))


@opaque
def has_filling_step(task: Division, state: Filling) -> Bool:
    """Plain filling can give away one more bag."""
    return Exists(Subset, lambda B: can_close(task, state, B))


def _up_to(task: Division, state: Filling, seed: Subset, k: Int) -> Subset:
    """The seed, with the free filler before good k."""
    return with_filler_before(task.top, state.gone, seed, k)


def _takers(task: Division, state: Filling, seed: Subset, k: Int) -> Subset:
    """The waiting agents who accept the seed with the free filler before good k."""
    return lambda i: And(Not(state.served(i)), task.accepts(i, _up_to(task, state, seed, k)))


@theorem()
def first_taker_steps(task: Division, state: Filling, seed: Subset, i: Int, k: Int) -> Statement:
    """Giving a bag away as soon as a waiting agent accepts it is a step of plain filling."""
    m = task.m
    B = _up_to(task, state, seed, k)
    before = _up_to(task, state, seed, k - 1)
    return Statement(
        given=[
            is_seed(m, task.n, task.ell, state.gone, seed),
            within(i, task.n),
            k >= 0,
            _takers(task, state, seed, k)(i),
            Or(k == 0, Not(some(task.n, _takers(task, state, seed, k - 1)))),
        ],
        then=[is_filling_step(task, state, i, B, k - 1)],
        because=lambda: [
            unfold(is_well_filled(task, state.served, i, B, k - 1)),
            parts.same_count(m, both(task.top, B), seed),
            for_all(lambda a: parts.same_set(m, row(task.v, a), without(B, k - 1), before)),
        ],
    )


@theorem("filling/serves-all", example=EXAMPLE)
def filling_ends_well(task: Division, state: Filling) -> Statement:
    """When every agent is served, all thresholds are met, and the leftovers can be handed out."""
    m = task.m
    n = task.n

    def owner(g: Int) -> Term:
        return If(state.gone(g), state.owner(g), 0)

    def grows(i: Int) -> Fact:
        return sets.subset_is_worth_less(
            m, row(task.v, i), bundle(state.owner, i), bundle(owner, i)
        )

    d = theorem_1_out_of(n, task.ell)
    return Statement(
        given=[*is_ready(task), filling_invariant(task, state), every(n, state.served)],
        then=[serves(n, m, task.v, task.T, state.owner), can_serve(n, m, task.v, task.T)],
        because=lambda: [
            # By the invariant, each agent accepts her own bag.
            unfold(filling_invariant(task, state)),
            for_all(lambda a: unfold(own_bag(task, state, a))),
            # No value is negative, so agent 0 may take the leftovers.
            for_all(lambda i: unfold(is_prepared(m, row(task.v, i), task.ell, d, task.T(i)))),
            for_all(grows),
            instance(can_serve(n, m, task.v, task.T), owner),
        ],
    )


@theorem()
def filling_goes_on(task: Division, state: Filling, seed: Subset, k: Int) -> Statement:
    """If a waiting agent accepts a seed with the filler before good k, a step is possible."""
    goal = has_filling_step(task, state)
    takers = _takers(task, state, seed, k)
    i = sets.member(task.n, takers)
    B = _up_to(task, state, seed, k)
    return Statement(
        given=[
            is_seed(task.m, task.n, task.ell, state.gone, seed),
            k >= 0,
            k <= task.m,
            some(task.n, takers),
        ],
        then=[goal],
        because=lambda earlier: [
            # If somebody accepts the bag with less filler, go on from there.
            earlier(k=k - 1),
            # Otherwise an agent who accepts it now takes it, and that is a step.
            choice(some(task.n, takers)),
            first_taker_steps(task, state, seed, i, k),
            instance(can_take(task, state, B, k - 1), i),
            instance(can_close(task, state, B), k),
            instance(goal, B),
        ],
        induction=k,
    )


@theorem("filling/serves-all", example=EXAMPLE)
def filling_never_sticks(task: Division, state: Filling) -> Statement:
    """While an agent waits, plain filling can give away one more bag."""
    m = task.m
    n = task.n
    seed = _first_seed(task, state)
    i = sets.member(n, outside(state.served))
    rest = with_all_filler(n, task.ell, state.gone, seed)
    return Statement(
        given=[*is_ready(task), filling_invariant(task, state), count(n, state.served) < n],
        then=[has_filling_step(task, state)],
        because=lambda: [
            # Some agent i waits.
            sets.count_outside(n, state.served),
            sets.counted_set_has_member(n, outside(state.served)),
            # A seed is free, and she accepts it with all the free filler.
            a_seed_is_free(task, state),
            filler_never_runs_out(task, state, i, seed),
            parts.same_set(m, row(task.v, i), rest, _up_to(task, state, seed, m)),
            # So somebody takes it on the way there.
            sums.products_keep_order(1, n, task.ell),
            filling_goes_on(task, state, seed, m),
        ],
    )


@theorem()
def filling_finishes(task: Division, state: Filling) -> Statement:
    """From any state that meets the invariant, all the thresholds can be met."""
    n = task.n
    step = has_filling_step(task, state)
    B = choose(step)
    k = choose(can_close(task, state, B))
    i = choose(can_take(task, state, B, k - 1))
    return Statement(
        given=[*is_ready(task), filling_invariant(task, state)],
        then=[can_serve(n, task.m, task.v, task.T)],
        because=lambda earlier: [
            # If nobody waits, the thresholds are met.
            sets.count_outside(n, state.served),
            sets.count_of_nothing(n, outside(state.served)),
            filling_ends_well(task, state),
            # Otherwise some agent i can take some bag B.
            filling_never_sticks(task, state),
            choice(step),
            choice(can_close(task, state, B)),
            choice(can_take(task, state, B, k - 1)),
            # That step keeps the invariant, and fewer agents wait after it.
            filling_step_keeps_invariant(task, state, i, B, k - 1),
            sets.count_with_one_more(n, state.served, i),
            earlier(state=state.after(i, B, k - 1)),
        ],
        induction=n - count(n, state.served),
    )
