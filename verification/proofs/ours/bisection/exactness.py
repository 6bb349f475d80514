"""The bounds of the bisection always enclose the BBFS, so where they meet is the BBFS."""

from ordinal_mms.verification.proofs.library import extremes, sets
from ordinal_mms.verification.proofs.ours.bisection.trials import (
    EXAMPLE,
    Bisection,
    Simulation,
    best_refused,
    has_enough_goods,
    is_bisection,
    is_simulation,
    is_trial,
    least_filled,
    most_refused,
    worst_filled,
)
from ordinal_mms.verification.proofs.paper import bbfs
from ordinal_mms.verification.proofs.paper.algorithm_3 import (
    bag,
    bags_reach,
    can_cover,
    is_covering,
)
from ordinal_mms.verification.proofs.paper.bbfs import best_bag, is_bbfs
from ordinal_mms.verification.proofs.vocabulary import (
    And,
    Implies,
    Int,
    Labels,
    Not,
    Real,
    Reals,
    Statement,
    Term,
    choice,
    choose,
    every,
    instance,
    some,
    theorem,
    unfold,
    within,
    worth,
)


@theorem()
def success_raises_low(m: Int, v: Reals, n: Int, t: Real, run: Simulation) -> Statement:
    """If n bags were filled at t, the worst of them is worth from t to the BBFS."""
    worst = worst_filled(m, v, run)
    return Statement(
        given=[n >= 1, is_simulation(m, v, n, t, run), run.b == n],
        then=[within(least_filled(m, v, run), n), t <= worst, worst <= best_bag(m, v, n)],
        because=lambda: [
            # Each bag is worth t, and so is the worst.
            unfold(is_simulation(m, v, n, t, run)),
            unfold(is_covering(m, v, t, run.b, run.ends)),
            unfold(worst),
            unfold(least_filled(m, v, run)),
            extremes.smallest_is_smallest(run.b, run.filled(m, v), sets.everything, 0),
            # The same bags are a covering at its value.
            unfold(is_covering(m, v, worst, n, run.ends)),
            instance(can_cover(m, v, worst, n), run.ends),
            bbfs.best_bag_is_best(m, v, n, worst),
        ],
    )


@theorem()
def no_refusal_no_filler(m: Int, v: Reals, t: Real, run: Simulation, k: Int) -> Statement:
    """Bags that were never refused took no filler."""
    none = Not(some(run.b + 1, run.was_refused(m)))
    return Statement(
        given=[is_covering(m, v, t, run.b, run.ends), none, k >= 0, k <= run.b],
        then=[run.ends(k) == 0],
        because=lambda earlier: [
            earlier(k=k - 1),
            unfold(is_covering(m, v, t, run.b, run.ends)),
            instance(some(run.b + 1, run.was_refused(m)), k - 1),
        ],
        induction=k,
    )


@theorem()
def failure_has_a_best_refusal(m: Int, v: Reals, n: Int, t: Real, run: Simulation) -> Statement:
    """With n goods or more, a simulation that fails has refused a bag, which was worth under t."""
    refusal = some(run.b + 1, run.was_refused(m))
    k = most_refused(m, v, run)
    best = best_refused(m, v, run)
    is_best = every(
        run.b + 1, lambda a: Implies(run.was_refused(m)(a), run.refused(m, v)(a) <= best)
    )
    return Statement(
        given=[m >= n, is_simulation(m, v, n, t, run), run.b != n],
        then=[within(k, run.b + 1), run.was_refused(m)(k), best < t, is_best],
        because=lambda: [
            # Had none been refused, no filler would be gone, and bag b would have been begun.
            unfold(is_simulation(m, v, n, t, run)),
            no_refusal_no_filler(m, v, t, run, run.b),
            instance(refusal, run.b),
            # So one of those that were refused is the best.
            choice(refusal),
            extremes.smallest_is_smallest(
                run.b + 1, lambda a: -run.refused(m, v)(a), run.was_refused(m), choose(refusal)
            ),
            unfold(k),
            unfold(best),
        ],
    )


@theorem()
def covering_stays_inside(m: Int, v: Reals, t: Real, b: Int, ends: Labels, k: Int) -> Statement:
    """A covering starts with no filler gone, and none of its bags takes more than there is."""
    return Statement(
        given=[is_covering(m, v, t, b, ends)],
        then=[ends(0) == 0, Implies(within(k, b), k + ends(k + 1) < m)],
        because=lambda: [
            unfold(is_covering(m, v, t, b, ends)),
            instance(bags_reach(m, v, t, b, ends), k),
        ],
    )


def _fails(m: Int, v: Reals, n: Int, t: Real, run: Simulation) -> list[Term]:
    """The simulation at t has filled fewer than n bags."""
    return [*has_enough_goods(m, v, n), is_simulation(m, v, n, t, run), run.b != n]


@theorem()
def failure_is_short(m: Int, v: Reals, n: Int, t: Real, run: Simulation, k: Int) -> Statement:
    """A failed simulation starts with no filler gone, and its best refusal is the best."""
    is_refused = And(within(k, run.b + 1), run.was_refused(m)(k))
    best = best_refused(m, v, run)
    return Statement(
        given=_fails(m, v, n, t, run),
        then=[
            within(run.b, n),
            run.ends(0) == 0,
            best < t,
            Implies(is_refused, run.refused(m, v)(k) <= best),
        ],
        because=lambda: [
            unfold(is_simulation(m, v, n, t, run)),
            covering_stays_inside(m, v, t, run.b, run.ends, 0),
            failure_has_a_best_refusal(m, v, n, t, run),
        ],
    )


@theorem()
def refused_bag_is_shorter(
    m: Int, v: Reals, n: Int, t: Real, run: Simulation, x: Real, hers: Labels, k: Int
) -> Statement:
    """A covering above every refusal ends each bag after the point where that was last refused."""
    end = run.refused_end(m, k)
    return Statement(
        given=[
            *_fails(m, v, n, t, run),
            best_refused(m, v, run) < x,
            is_covering(m, v, x, n, hers),
            within(k, run.b + 1),
        ],
        then=[end < hers(k + 1)],
        because=lambda earlier: [
            # It starts no later than the covering's bag, since the bag before it ended no later.
            earlier(k=k - 1),
            unfold(is_covering(m, v, x, n, hers)),
            # If it ended no sooner, it would hold that bag, and be worth more than was refused.
            failure_is_short(m, v, n, t, run, k),
            sets.subset_is_worth_less(
                m, v, bag(m, k, hers(k), hers(k + 1)), bag(m, k, run.ends(k), end)
            ),
        ],
        induction=k,
    )


@theorem()
def failure_lowers_high(m: Int, v: Reals, n: Int, t: Real, run: Simulation) -> Statement:
    """If fewer than n bags were filled at t, the best refusal is worth from the BBFS to under t."""
    x = best_bag(m, v, n)
    hers = choose(can_cover(m, v, x, n))
    return Statement(
        given=_fails(m, v, n, t, run),
        then=[x <= best_refused(m, v, run), best_refused(m, v, run) < t],
        because=lambda: [
            # Take a covering at the BBFS.
            bbfs.nothing_is_covered(m, v, n),
            bbfs.best_bag_is_best(m, v, n, 0),
            choice(can_cover(m, v, x, n)),
            # If that were above every refusal, its bag b would end after the last that was refused.
            failure_is_short(m, v, n, t, run, run.b),
            refused_bag_is_shorter(m, v, n, t, run, x, hers, run.b),
            # But that one held all the goods that remained.
            covering_stays_inside(m, v, x, n, hers, run.b),
        ],
    )


@theorem()
def first_bounds_enclose(m: Int, v: Reals, n: Int) -> Statement:
    """The BBFS is from 0 to the value of all the goods."""
    x = best_bag(m, v, n)
    ends = choose(can_cover(m, v, x, n))
    all_goods = bag(m, 0, 0, m - 1)
    return Statement(
        given=has_enough_goods(m, v, n),
        then=[x >= 0, x <= worth(m, v, all_goods)],
        because=lambda: [
            # n bags can be covered at 0, and at the BBFS.
            bbfs.nothing_is_covered(m, v, n),
            bbfs.best_bag_is_best(m, v, n, 0),
            # The first bag of that covering is worth no more than all the goods.
            choice(can_cover(m, v, x, n)),
            unfold(is_covering(m, v, x, n, ends)),
            sets.subset_is_worth_less(m, v, bag(m, 0, ends(0), ends(1)), all_goods),
        ],
    )


@theorem()
def bounds_enclose(m: Int, v: Reals, n: Int, search: Bisection, s: Int) -> Statement:
    """Before every trial, and after the last, the BBFS lies between the bounds."""
    x = best_bag(m, v, n)
    last = search.midpoint(s - 1), search.trial(s - 1)
    return Statement(
        given=[
            *has_enough_goods(m, v, n),
            is_bisection(m, v, n, search),
            s >= 0,
            s <= search.trials,
        ],
        then=[search.low(s) <= x, x <= search.high(s)],
        because=lambda earlier: [
            # It does at the start,
            unfold(is_bisection(m, v, n, search)),
            first_bounds_enclose(m, v, n),
            # and the last trial has kept it so, whether it succeeded or failed.
            earlier(s=s - 1),
            unfold(is_trial(m, v, n, search, s - 1)),
            success_raises_low(m, v, n, *last),
            failure_lowers_high(m, v, n, *last),
        ],
        induction=s,
    )


@theorem("definition-3", example=EXAMPLE)
def bisection_finds_bbfs(m: Int, v: Reals, n: Int, search: Bisection) -> Statement:
    """When the bisection stops, its bounds are equal, and are exactly the BBFS."""
    return Statement(
        given=[*has_enough_goods(m, v, n), is_bisection(m, v, n, search), search.is_over],
        then=[search.found == search.high(search.trials), is_bbfs(m, v, n, search.found)],
        because=lambda: [
            unfold(is_bisection(m, v, n, search)),
            bounds_enclose(m, v, n, search, search.trials),
            bbfs.best_bag_is_bbfs(m, v, n),
        ],
    )
