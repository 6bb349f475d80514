"""Definition 3 and Lemma 5: the BBFS exists, and as thresholds it serves every agent."""

from dataclasses import replace

from ordinal_mms.verification.proofs.library import extremes, sets
from ordinal_mms.verification.proofs.library.extremes import Cube, Triples
from ordinal_mms.verification.proofs.paper import algorithm_3, full_runs
from ordinal_mms.verification.proofs.paper.agents import Agents
from ordinal_mms.verification.proofs.paper.algorithm_3 import (
    Bags,
    bag,
    can_cover,
    goes_on,
    has_run,
    is_covering,
    is_given,
    is_run,
    some_run,
)
from ordinal_mms.verification.proofs.paper.reduction import can_serve
from ordinal_mms.verification.proofs.vocabulary import (
    And,
    Bool,
    Exists,
    Forall,
    Implies,
    Int,
    Labels,
    Real,
    Reals,
    Statement,
    Term,
    choice,
    choose,
    definition,
    every,
    for_all,
    instance,
    integer,
    is_partition,
    is_valuation,
    opaque,
    row,
    some_labelling,
    theorem,
    unfold,
    within,
    worth,
)


def clones(n: Int, m: Int, v: Reals, t: Real) -> Agents:
    """n agents who all have the valuation v and the threshold t."""
    return Agents(n, m, lambda _, g: v(g), lambda _: t)


@opaque
def serves_clones(m: Int, v: Reals, n: Int, t: Real) -> Bool:
    """Algorithm 3 gives n bags to n agents who all have the valuation v and the threshold t."""
    return some_labelling(
        n + 1, m + 1, lambda ends: is_run(clones(n, m, v, t), Bags(n, ends, lambda k: k))
    )


@opaque
def is_bbfs(m: Int, v: Reals, n: Int, t: Real) -> Bool:
    """t is the largest threshold at which n clones are served."""
    largest = Forall(Real, lambda x: Implies(serves_clones(m, v, n, x), x <= t))
    return And(serves_clones(m, v, n, t), largest)


@theorem()
def served_clones_cover(m: Int, v: Reals, n: Int, t: Real) -> Statement:
    """The bags of a successful simulation are a covering."""
    ends = choose(serves_clones(m, v, n, t))
    them = clones(n, m, v, t)
    run = Bags(n, ends, lambda k: k)
    return Statement(
        given=[serves_clones(m, v, n, t)],
        then=[can_cover(m, v, t, n)],
        because=lambda: [
            # Take the run of the simulation. A clone accepted each of its bags,
            choice(serves_clones(m, v, n, t)),
            unfold(is_run(them, run)),
            for_all(lambda k: unfold(is_given(them, run, k))),
            # so its ends are those of a covering.
            unfold(is_covering(m, v, t, n, ends)),
            instance(can_cover(m, v, t, n), ends),
        ],
    )


@theorem()
def clones_may_take_turns(m: Int, v: Reals, n: Int, t: Real, run: Bags, k: Int) -> Statement:
    """Which clone takes a bag does not matter."""
    them = clones(n, m, v, t)
    in_turn = replace(run, taker=lambda j: j)
    return Statement(
        given=[is_run(them, run), run.b == n, within(k, n)],
        then=[is_given(them, in_turn, k), within(run.ends(k + 1), m + 1)],
        because=lambda: [
            # The ends of the run lie between 0 and m.
            unfold(is_run(them, run)),
            full_runs.ends_grow(them, run, 0, k + 1),
            # Clone k accepts bag k just when the clone who really took it does.
            *(unfold(is_given(them, either, k)) for either in (run, in_turn)),
            instance(run.is_wanted(them, k, run.ends(k + 1) - 1), run.taker(k)),
        ],
    )


@theorem()
def covering_serves_clones(m: Int, v: Reals, n: Int, t: Real) -> Statement:
    """If n bags can be covered at all, the simulation succeeds."""
    them = clones(n, m, v, t)
    run = some_run(them, n)
    in_turn = replace(run, taker=lambda j: j)
    k = choose(is_partition(n + 1, run.ends, m + 1))
    return Statement(
        given=[is_valuation(m, v), n >= 1, m >= 0, can_cover(m, v, t, n)],
        then=[serves_clones(m, v, n, t)],
        because=lambda: [
            # Every clone can cover n bags, so some run gives n bags.
            algorithm_3.coverings_give_a_run(them, n),
            algorithm_3.some_run_is_a_run(them, n),
            # It stays a run if the clones take the bags in turn.
            *(unfold(is_run(them, either)) for either in (run, in_turn)),
            for_all(lambda j: clones_may_take_turns(m, v, n, t, run, j)),
            # Its ends lie between 0 and m, so it is a simulation that succeeds.
            choice(is_partition(n + 1, run.ends, m + 1)),
            clones_may_take_turns(m, v, n, t, run, k - 1),
            instance(serves_clones(m, v, n, t), run.ends),
        ],
    )


def _bag_value(m: Int, v: Reals) -> Cube:
    """The value of each bag that Algorithm 3 could fill, by its best good and its two ends."""
    return lambda k, start, end: worth(m, v, bag(m, k, start, end))


def _coverable(m: Int, v: Reals, n: Int) -> Triples:
    """The bags at whose value n bags can be covered."""
    return lambda k, start, end: can_cover(m, v, _bag_value(m, v)(k, start, end), n)


@opaque
def best_bag(m: Int, v: Reals, n: Int) -> Real:
    """The largest value of a bag at which n bags can be covered."""
    value = _bag_value(m, v)
    return value(*extremes.largest_triple(m + n + 1, value, _coverable(m, v, n)))


@theorem()
def covering_ends_grow(m: Int, v: Reals, t: Real, n: Int, ends: Labels, k: Int) -> Statement:
    """A covering never uses less than no filler."""
    return Statement(
        given=[is_covering(m, v, t, n, ends), k >= 0, k <= n],
        then=[ends(k) >= 0],
        because=lambda earlier: [earlier(k=k - 1), unfold(is_covering(m, v, t, n, ends))],
        induction=k,
    )


@theorem()
def best_bag_is_best(m: Int, v: Reals, n: Int, t: Real) -> Statement:
    """A covering is one at the value of its worst bag too. So the best bag's value is the most."""
    ends = choose(can_cover(m, v, t, n))
    value = _bag_value(m, v)

    def of_bag(k: Int) -> Term:
        return value(k, ends(k), ends(k + 1))

    k = extremes.smallest(n, of_bag, sets.everything)
    return Statement(
        given=[n >= 1, can_cover(m, v, t, n)],
        then=[can_cover(m, v, best_bag(m, v, n), n), t <= best_bag(m, v, n)],
        because=lambda: [
            # Take a covering at t, and its least valuable bag k.
            choice(can_cover(m, v, t, n)),
            extremes.smallest_is_smallest(n, of_bag, sets.everything, 0),
            # It is a covering at the value of that bag too, which is at least t.
            *(unfold(is_covering(m, v, x, n, ends)) for x in (t, of_bag(k))),
            instance(can_cover(m, v, of_bag(k), n), ends),
            covering_ends_grow(m, v, t, n, ends, k),
            # That bag is one of the finitely many among which the best is chosen.
            extremes.largest_triple_is_largest(
                m + n + 1, value, _coverable(m, v, n), k, ends(k), ends(k + 1)
            ),
            unfold(best_bag(m, v, n)),
        ],
    )


@theorem()
def nothing_is_covered(m: Int, v: Reals, n: Int) -> Statement:
    """At a threshold of 0, n goods make n bags."""

    def ends(_: Int) -> Term:
        return integer(0)

    return Statement(
        given=[is_valuation(m, v), m >= n],
        then=[can_cover(m, v, 0, n)],
        because=lambda: [
            unfold(is_covering(m, v, 0, n, ends)),
            instance(can_cover(m, v, 0, n), ends),
            for_all(lambda k: sets.subset_is_worth_less(m, v, bag(m, k, 0, 0), bag(m, k, 0, 0))),
        ],
    )


@theorem()
def best_bag_is_bbfs(m: Int, v: Reals, n: Int) -> Statement:
    """With at least n goods the BBFS is the value of a bag."""
    t = best_bag(m, v, n)
    largest = Forall(Real, lambda x: Implies(serves_clones(m, v, n, x), x <= t))
    return Statement(
        given=[is_valuation(m, v), n >= 1, m >= n],
        then=[is_bbfs(m, v, n, t)],
        because=lambda: [
            # Some threshold can be covered, so the best bag's value can,
            nothing_is_covered(m, v, n),
            best_bag_is_best(m, v, n, 0),
            # and the clones are served at it.
            covering_serves_clones(m, v, n, t),
            unfold(is_bbfs(m, v, n, t)),
            # Any threshold that serves them can be covered, and so is no larger.
            choice(largest),
            served_clones_cover(m, v, n, choose(largest)),
            best_bag_is_best(m, v, n, choose(largest)),
        ],
    )


@definition
def has_bbfs(m: Int, v: Reals, n: Int) -> Bool:
    """There is a largest threshold at which n clones are served."""
    return Exists(Real, lambda t: is_bbfs(m, v, n, t))


@theorem("definition-3/exists")
def bbfs_exists(m: Int, v: Reals, n: Int) -> Statement:
    """With at least n goods, there is a largest threshold at which n clones are served."""
    return Statement(
        given=[is_valuation(m, v), n >= 1, m >= n],
        then=[has_bbfs(m, v, n)],
        because=lambda: [best_bag_is_bbfs(m, v, n), instance(has_bbfs(m, v, n), best_bag(m, v, n))],
    )


def are_bbfs(them: Agents) -> Term:
    """Each agent's threshold is her BBFS."""
    return every(them.n, lambda i: is_bbfs(them.m, row(them.v, i), them.n, them.T(i)))


@theorem()
def bbfs_covers(m: Int, v: Reals, n: Int, t: Real, x: Real) -> Statement:
    """n bags can be covered at the BBFS, and at nothing above it."""
    largest = Forall(Real, lambda y: Implies(serves_clones(m, v, n, y), y <= t))
    return Statement(
        given=[is_valuation(m, v), n >= 1, m >= 0, is_bbfs(m, v, n, t)],
        then=[can_cover(m, v, t, n), Implies(can_cover(m, v, x, n), x <= t)],
        because=lambda: [
            # The BBFS serves the clones, and no larger threshold does.
            unfold(is_bbfs(m, v, n, t)),
            instance(largest, x),
            # A threshold serves them just if n bags can be covered at it.
            served_clones_cover(m, v, n, t),
            covering_serves_clones(m, v, n, x),
        ],
    )


# Two agents alike, whose BBFS is 2, and a run that serves both.
EXAMPLE = {"n": 2, "m": 3, "v": [[2, 1, 1]] * 2, "T": [2, 2], "ends": [0, 0, 1], "taker": [0, 1]}


@theorem("lemma-5", example=EXAMPLE)
def lemma_5(them: Agents, run: Bags) -> Statement:
    """With each agent's BBFS as her threshold, no run of Algorithm 3 stops too early."""
    return Statement(
        given=[
            them.m >= 0,
            them.have_valuations(),
            are_bbfs(them),
            is_run(them, run),
            run.b < them.n,
        ],
        then=[goes_on(them, run)],
        because=lambda: [
            for_all(lambda i: bbfs_covers(them.m, row(them.v, i), them.n, them.T(i), 0)),
            algorithm_3.covering_keeps_run_going(them, run, them.n),
        ],
    )


@theorem("lemma-5", example=EXAMPLE)
def bbfs_fair_allocation_exists(them: Agents) -> Statement:
    """Some run of Algorithm 3 serves all n agents, so a BBFS-fair allocation exists."""
    n = them.n
    return Statement(
        given=[n >= 1, them.m >= 0, them.have_valuations(), are_bbfs(them)],
        then=[has_run(them, n), can_serve(n, them.m, them.v, them.T)],
        because=lambda: [
            # Each agent can cover n bags at her BBFS.
            for_all(lambda i: bbfs_covers(them.m, row(them.v, i), n, them.T(i), 0)),
            # So some run gives n bags,
            algorithm_3.coverings_give_a_run(them, n),
            algorithm_3.some_run_is_a_run(them, n),
            # and those are an allocation.
            full_runs.full_run_allocates(them, some_run(them, n)),
        ],
    )
