"""Contracts for the loop of plain filling, whose rounds are the steps of `ours.filling_loop`."""

from collections.abc import Iterator

from ordinal_mms.spec.definitions import theorem_1_out_of
from ordinal_mms.verification.proofs.code import tallies
from ordinal_mms.verification.proofs.code.generator.built_ins import rearranges
from ordinal_mms.verification.proofs.code.generator.contracts import (
    Contract,
    Ghost,
    Loop,
    Proof,
    Scope,
)
from ordinal_mms.verification.proofs.code.generator.values import RUN
from ordinal_mms.verification.proofs.code.shapes import (
    ALLOCATION,
    BUNDLE,
    NUMBERS,
    TABLE,
    WHOLE,
    as_they_stand,
    cells,
    container,
    is_rectangular,
    lists,
    lists_bundles,
    sizes_of,
)
from ordinal_mms.verification.proofs.library import parts, permutations, sets, sums
from ordinal_mms.verification.proofs.ours import filling, filling_loop
from ordinal_mms.verification.proofs.ours.filling_loop import START, Filling, filling_invariant
from ordinal_mms.verification.proofs.ours.next_bag import with_all_filler
from ordinal_mms.verification.proofs.ours.snake.columns import column_has_tops
from ordinal_mms.verification.proofs.paper.agents import Division
from ordinal_mms.verification.proofs.paper.reduction import is_prepared, serves
from ordinal_mms.verification.proofs.vocabulary import (
    And,
    Fact,
    If,
    Implies,
    Int,
    Labels,
    Not,
    Or,
    Statement,
    Subset,
    Term,
    bundle,
    choice,
    choose,
    count,
    every,
    for_all,
    is_partition,
    opaque,
    row,
    theorem,
    unfold,
    within,
    worth,
)  # fmt: skip  # isort: skip


@opaque
def seat_of(n: Int, ell: Int, top: Labels, g: Int) -> Int:
    """Which of n seeds gets good g, when the ℓn goods `top` are dealt like cards."""
    return permutations.inverse(ell * n, top)(g) % n


@theorem()
def place_has_a_round(n: Int, ell: Int, p: Int) -> Statement:
    """Each of ℓn places lies in one of ℓ rows of n."""
    return Statement(
        given=[n >= 1, within(p, ell * n)],
        then=[within(p // n, ell), within(p % n, n), p % n + (p // n) * n == p],
        because=lambda: [
            sums.products_keep_order(ell, p // n, n),
            sums.products_keep_order(p // n, -1, n),
        ],
    )


@opaque
def round_of(n: Int, ell: Int, top: Labels, g: Int) -> Int:
    """In which round good g is dealt."""
    return permutations.inverse(ell * n, top)(g) // n


@theorem()
def place_tells_its_row(n: Int, r: Int, j: Int, p: Int) -> Statement:
    """Dividing j + rn by n gives r and leaves j, if 0 ≤ j < n."""
    return Statement(
        given=[within(j, n), p == j + r * n],
        then=[p // n == r, p % n == j],
        because=lambda: [
            sums.products_keep_order(r + 1, p // n, n),
            sums.products_keep_order(p // n + 1, r, n),
        ],
    )


@theorem()
def dealt_in_its_round(n: Int, ell: Int, top: Labels, j: Int, r: Int) -> Statement:
    """The card that seed j gets in round r is a top good, and tells both j and r."""
    card = top(j + r * n)
    seat = seat_of(n, ell, top, card)
    lap = round_of(n, ell, top, card)
    return Statement(
        given=[rearranges(ell * n, top), within(j, n), within(r, ell)],
        then=[within(card, ell * n), seat == j, lap == r],
        because=lambda: [
            unfold(seat),
            unfold(lap),
            unfold(rearranges(ell * n, top)),
            column_has_tops(n, ell, j, r),
            tallies.place_of_entry(ell * n, top, j + r * n),
            place_tells_its_row(n, r, j, permutations.inverse(ell * n, top)(card)),
        ],
    )


@theorem()
def top_good_is_dealt(n: Int, ell: Int, top: Labels, g: Int) -> Statement:
    """Each top good is dealt to its seat in its round."""
    seat = seat_of(n, ell, top, g)
    lap = round_of(n, ell, top, g)
    return Statement(
        given=[n >= 1, rearranges(ell * n, top), within(g, ell * n)],
        then=[within(lap, ell), top(seat + lap * n) == g],
        because=lambda: [
            unfold(seat),
            unfold(lap),
            unfold(rearranges(ell * n, top)),
            permutations.permutation_reaches(ell * n, top, g),
            place_has_a_round(n, ell, permutations.inverse(ell * n, top)(g)),
        ],
    )


@theorem()
def seed_holds_its_goods(n: Int, ell: Int, top: Labels, j: Int, g: Int) -> Statement:
    """Seed j is dealt each top good with that seat once, and no other good."""
    is_seated = And(within(g, ell * n), seat_of(n, ell, top, g) == j)
    lap = round_of(n, ell, top, g)

    def seed(r: Int) -> Term:
        return top(j + r * n)

    only_then = every(ell, lambda r: Implies(seed(r) == g, r == lap))
    return Statement(
        given=[rearranges(ell * n, top), within(j, n)],
        then=[count(ell, bundle(seed, g)) == If(is_seated, 1, 0)],
        because=lambda: [
            # It can come only in its round.
            choice(only_then),
            dealt_in_its_round(n, ell, top, j, choose(only_then)),
            tallies.held_at_one_place(ell, seed, g, lap),
            # It comes then just if j is its seat.
            dealt_in_its_round(n, ell, top, j, lap),
            top_good_is_dealt(n, ell, top, g),
        ],
    )


@theorem()
def seat_is_a_seed(n: Int, ell: Int, top: Labels, g: Int) -> Statement:
    """The seeds are numbered from 0 to n − 1."""
    seat = seat_of(n, ell, top, g)
    return Statement(given=[n >= 1], then=[within(seat, n)], because=lambda: [unfold(seat)])


def _why_dealt(s: Scope) -> Iterator[Fact]:
    top = s.top.entries
    yield sums.products_keep_order(0, s.ell, s.n)
    yield for_all(lambda g: seat_is_a_seed(s.n, s.ell, top, g))
    yield for_all(lambda j: for_all(lambda g: seed_holds_its_goods(s.n, s.ell, top, j, g)))


DEAL_SEEDS = Contract(
    "ordinal_mms.reference.filling.deal_seeds",
    "It splits the ℓn top goods into n seeds of ℓ.",
    takes={"n": WHOLE, "ell": WHOLE, "run": RUN},
    requires=lambda s: [s.n >= 1, s.ell >= 1],
    returns=container("list", BUNDLE),
    for_some={"seat": Ghost(Labels, lambda s: lambda g: seat_of(s.n, s.ell, s.top.entries, g))},
    ensures=lambda s: [
        *lists_bundles(s.result, s.n, s.ell * s.n, s.seat),
        is_partition(s.ell * s.n, s.seat, s.n),
        every(s.n, lambda j: s.result.at(j).size == s.ell),
    ],
    proof=Proof(
        because={
            "index": lambda s: [column_has_tops(s.n, s.ell, s.j, s.r)],
            "result": _why_dealt,
        }
    ),
)


def _task(s: Scope) -> Division:
    return Division(*sizes_of(s.ordered), cells(s.ordered), s.thresholds.entries, s.ell)


def _state(s: Scope) -> Filling:
    return Filling(s.owner, s.served, s.closer)


def _next_state(s: Scope) -> Filling:
    return _state(s).after(s.taker, s.bag, s.last)


def _seed(s: Scope) -> Subset:
    return lambda g: And(_task(s).top(g), s.seat(g) == s.done)


def _is_free_filler(s: Scope, g: Int) -> Term:
    return Not(Or(_task(s).top(g), _state(s).gone(g)))


def _between_bags(s: Scope) -> list[Term]:
    task = _task(s)
    state = _state(s)
    return [
        filling_invariant(task, state),
        every(s.m, lambda g: Implies(task.top(g), state.gone(g) == (s.seat(g) < s.done))),
        s.waiting.size == s.n - s.done,
        lists(s.waiting.times, s.n, sets.outside(s.served)),
        lists(s.fillers.times, s.m, lambda g: _is_free_filler(s, g)),
        *lists_bundles(s.bags, s.n, s.m, s.owner),
    ]


def _while_filling(s: Scope) -> list[Term]:
    """The set `bag` is the seed with what was added, and `last` is the good that came last."""
    task = _task(s)
    sooner = sets.without(s.bag, s.last)
    too_little = every(s.n, lambda i: Or(s.served(i), Not(task.accepts(i, sooner))))
    is_bare = every(s.m, lambda g: Implies(s.bag(g), task.top(g)))
    return [
        every(s.m, lambda g: Implies(task.top(g), s.bag(g) == _seed(s)(g))),
        every(s.m, lambda g: Not(And(s.bag(g), _state(s).gone(g)))),
        lists(s.added.times, s.m, lambda g: And(s.bag(g), Not(task.top(g)))),
        lists(s.fillers.times, s.m, lambda g: And(_is_free_filler(s, g), Not(s.bag(g)))),
        s.worth.size == s.n,
        every(s.n, lambda i: s.worth.at(i) == worth(s.m, row(task.v, i), s.bag)),
        Or(is_bare, And(Not(task.top(s.last)), too_little)),
    ]


def _why_filler_is_left(s: Scope) -> Iterator[Fact]:
    """Any waiting agent would accept the seed with all the filler."""
    task = _task(s)
    state = _state(s)
    i = s.waiting.at(0)
    yield tallies.entry_is_counted(s.waiting, 0)
    yield tallies.size_of_listing(s.seed, s.m, _seed(s))
    yield filling.filler_never_runs_out(task, state, i, _seed(s))
    everything = with_all_filler(s.n, s.ell, state.gone, _seed(s))
    yield parts.same_set(s.m, row(task.v, i), everything, s.bag)


def _why_still_filling(s: Scope) -> Iterator[Fact]:
    v = cells(s.ordered)
    old = s.before.bag
    yield tallies.all_have_places(s.waiting)
    yield for_all(lambda i: tallies.one_more_good(s.m, row(v, i), old, s.good, s.bag))
    yield for_all(lambda i: parts.same_set(s.m, row(v, i), sets.without(s.bag, s.last), old))


def _why_a_step(s: Scope) -> Iterator[Fact]:
    task = _task(s)
    old = _state(s.before)
    yield tallies.size_of_listing(s.seed, s.m, sums.both(task.top, s.bag))
    yield unfold(filling_loop.is_well_filled(task, old.served, s.taker, s.bag, s.last))
    yield filling_loop.filling_step_keeps_invariant(task, old, s.taker, s.bag, s.last)
    yield owners_are_served(task, old)


@theorem()
def owners_are_served(task: Division, state: Filling) -> Statement:
    """Only served agents own goods."""
    invariant = filling_invariant(task, state)
    owned = parts.in_parts(state.owner, task.n, state.served)
    return Statement(
        given=[invariant],
        then=[every(task.m, lambda g: state.gone(g) == owned(g))],
        because=lambda: [unfold(invariant)],
    )


def _why_all_are_served(s: Scope) -> Iterator[Fact]:
    task = _task(s)
    d = theorem_1_out_of(s.n, s.ell)

    def grows(i: Int) -> Fact:
        mine = bundle(s.owner, i)
        return sets.subset_is_worth_less(s.m, row(task.v, i), mine, bundle(s.holder, i))

    yield filling.filling_ends_well(task, _state(s))
    yield for_all(lambda i: unfold(is_prepared(s.m, row(task.v, i), s.ell, d, task.T(i))))
    yield for_all(grows)


FILL_SEEDS = Contract(
    "ordinal_mms.reference.filling.fill_seeds",
    "On an ordered instance, it gives out all the goods and meets every threshold that some "
    "partition into ⌊(ℓ + ½)n⌋ bundles secures.",
    takes={"ordered": TABLE, "thresholds": NUMBERS, "ell": WHOLE, "run": RUN},
    requires=lambda s: [
        *is_rectangular(s.ordered),
        s.thresholds.size == s.ordered.size,
        *filling_loop.is_ready(_task(s)),
    ],
    returns=ALLOCATION,
    for_some=as_they_stand(holder=Labels),
    ensures=lambda s: [
        *lists_bundles(s.result, *sizes_of(s.ordered), s.holder),
        is_partition(_task(s).m, s.holder, _task(s).n),
        serves(*sizes_of(s.ordered), cells(s.ordered), s.thresholds.entries, s.holder),
    ],
    proof=Proof(
        giving={
            "value": lambda s: {"S": _seed(s)},
            "add_leftovers": lambda s: {"m": s.m, "given": s.owner},
        },
        loops={
            "loop": Loop(
                _between_bags,
                ghosts={
                    "owner": Ghost(Labels, lambda _: START.owner, lambda s: _next_state(s).owner),
                    "served": Ghost(
                        Subset, lambda _: START.served, lambda s: _next_state(s).served
                    ),
                    "closer": Ghost(
                        Labels, lambda _: START.closer, lambda s: _next_state(s).closer
                    ),
                },
            ),
            "loop 2": Loop(
                _while_filling,
                measure=lambda s: s.fillers.size,
                ghosts={
                    "bag": Ghost(Subset, _seed, lambda s: sets.together_with(s.bag, s.good)),
                    "last": Ghost(Int, lambda _: -1, lambda s: s.good),
                },
            ),
        },
        because={
            "loop starts": lambda s: [filling_loop.filling_starts(_task(s))],
            "require": _why_filler_is_left,
            "take": _why_filler_is_left,
            "loop 2 repeats": _why_still_filling,
            "loop repeats": _why_a_step,
            "add_leftovers": lambda s: [owners_are_served(_task(s), _state(s))],
            "result": _why_all_are_served,
        },
    ),
)
