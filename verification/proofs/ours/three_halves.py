"""Lemma 3, and the BBFS against the 1-out-of-⌊3n/2⌋ share, which closes the gap of Remark 2.

On clones, bidirectional filling is a plain filling whose seeds are the n best goods. The paper
cites Lemma 3 from Csirik, Frenk, Labbé and Zhang (1999).
"""

from ordinal_mms.spec import formulas_section_5
from ordinal_mms.spec.definitions import theorem_1_out_of
from ordinal_mms.verification.proofs.library import extremes, maximin, parts, sets, shares, sums
from ordinal_mms.verification.proofs.library.sets import changed, without
from ordinal_mms.verification.proofs.library.sums import both
from ordinal_mms.verification.proofs.ours import filling, filling_loop
from ordinal_mms.verification.proofs.ours.filling_loop import (
    Filling,
    filling_invariant,
    is_well_filled,
)
from ordinal_mms.verification.proofs.ours.next_bag import with_all_filler
from ordinal_mms.verification.proofs.paper import algorithm_3, bbfs, reduction
from ordinal_mms.verification.proofs.paper.agents import Division
from ordinal_mms.verification.proofs.paper.algorithm_3 import (
    Bags,
    bag,
    can_cover,
    goes_on,
    is_covering,
    is_run,
)
from ordinal_mms.verification.proofs.paper.bbfs import clones, is_bbfs
from ordinal_mms.verification.proofs.paper.reduction import is_ordering, is_prepared
from ordinal_mms.verification.proofs.vocabulary import (
    And,
    Bool,
    Implies,
    Int,
    Labels,
    Not,
    Or,
    Real,
    Reals,
    Statement,
    Subset,
    Term,
    bundle,
    bundle_values,
    choice,
    choose,
    count,
    definition,
    every,
    instance,
    integer,
    is_ordered,
    is_partition,
    is_valuation,
    only,
    real,
    share,
    theorem,
    unfold,
    worth,
)


def _task(n: Int, m: Int, v: Reals, t: Real) -> Division:
    """n clones with the valuation v and the threshold t, whose seeds are single goods."""
    return Division(n, m, lambda _, g: v(g), lambda _: t, integer(1))


def _has_used(task: Division, state: Filling, k: Int, end: Int) -> list[Term]:
    """Agents 0 … k − 1 have the k best goods and the `end` worst, none of which is a top good."""
    m = task.m
    n = task.n
    return [
        *filling_loop.is_ready(task),
        filling_invariant(task, state),
        k >= 0,
        end >= 0,
        end <= m - n,
        every(n, lambda a: state.served(a) == (a < k)),
        every(m, lambda g: state.gone(g) == Or(g < k, g >= m - end)),
    ]


@theorem()
def filler_suffices(
    n: Int, m: Int, v: Reals, t: Real, state: Filling, k: Int, start: Int
) -> Statement:
    """Bag k reaches the threshold without any other of the n best goods."""
    task = _task(n, m, v, t)
    seed = sets.just(k)
    return Statement(
        given=[*_has_used(task, state, k, start), k < n],
        then=[worth(m, v, bag(m, k, start, m - n)) >= t],
        because=lambda: [
            sets.single_good(m, v, k),
            filling.filler_never_runs_out(task, state, k, seed),
            parts.same_set(m, v, bag(m, k, start, m - n), with_all_filler(n, 1, state.gone, seed)),
        ],
    )


@theorem()
def bag_is_a_filling_step(
    n: Int, m: Int, v: Reals, t: Real, state: Filling, k: Int, start: Int, end: Int
) -> Statement:
    """A bag of Algorithm 3 that takes no top good as filler is a step of plain filling."""
    task = _task(n, m, v, t)
    B = bag(m, k, start, end)
    shorter = bag(m, k, start, end - 1)
    return Statement(
        given=[
            *_has_used(task, state, k, start),
            k < n,
            start <= end,
            end <= m - n,
            worth(m, v, B) >= t,
            Or(end == start, worth(m, v, shorter) < t),
        ],
        then=_has_used(task, state.after(k, B, m - end), k + 1, end),
        because=lambda: [
            # The bag is well filled:
            unfold(is_well_filled(task, state.served, k, B, m - end)),
            # it holds the one top good k,
            sets.single_good(m, v, k),
            parts.same_count(m, both(task.top, B), sets.just(k)),
            # and without its last filler no clone accepts it.
            parts.same_set(m, v, without(B, m - end), shorter),
            # So the step keeps the invariant of plain filling.
            filling_loop.filling_step_keeps_invariant(task, state, k, B, m - end),
        ],
    )


@theorem()
def covering_extends(m: Int, v: Reals, t: Real, k: Int, ends: Labels, end: Int) -> Statement:
    """One more bag that reaches the threshold makes a longer covering."""
    longer = is_covering(m, v, t, k + 1, changed(ends, k + 1, end))
    return Statement(
        given=[
            is_covering(m, v, t, k, ends),
            k >= 0,
            ends(k) <= end,
            k + end < m,
            worth(m, v, bag(m, k, ends(k), end)) >= t,
        ],
        then=[longer],
        because=lambda: [unfold(is_covering(m, v, t, k, ends)), unfold(longer)],
    )


@theorem()
def covering_finishes(
    n: Int, m: Int, v: Reals, t: Real, state: Filling, k: Int, ends: Labels
) -> Statement:
    """A covering of k bags that is a plain filling goes on to n bags."""
    start = ends(k)

    def reaches(at: Int) -> Term:
        return And(at >= start, worth(m, v, bag(m, k, start, at)) >= t)

    end = extremes.smallest(m - n + 1, real, reaches)
    first = every(m - n + 1, lambda b: Implies(reaches(b), real(end) <= real(b)))
    return Statement(
        given=[
            *_has_used(_task(n, m, v, t), state, k, start),
            k <= n,
            is_covering(m, v, t, k, ends),
        ],
        then=[can_cover(m, v, t, n)],
        because=lambda earlier: [
            # If k = n, this is the covering.
            instance(can_cover(m, v, t, n), ends),
            # Otherwise bag k reaches t with all the filler, and so at some first `end`.
            filler_suffices(n, m, v, t, state, k, start),
            extremes.smallest_is_smallest(m - n + 1, real, reaches, m - n),
            instance(first, end - 1),
            # That bag is a step of plain filling, and makes the covering longer.
            bag_is_a_filling_step(n, m, v, t, state, k, start, end),
            covering_extends(m, v, t, k, ends, end),
            # Go on from there.
            earlier(
                state=state.after(k, bag(m, k, start, end), m - end),
                k=k + 1,
                ends=changed(ends, k + 1, end),
            ),
        ],
        induction=n - k,
    )


@theorem()
def three_halves_cover(n: Int, m: Int, v: Reals, t: Real) -> Statement:
    """n bags can be covered at any threshold up to the 1-out-of-⌊3n/2⌋ share."""
    d = theorem_1_out_of(n, 1)

    def ends(_: Int) -> Term:
        return integer(0)

    return Statement(
        given=[n >= 1, m >= n, is_valuation(m, v), is_ordered(m, v), t <= share(m, v, 1, d)],
        then=[can_cover(m, v, t, n)],
        because=lambda: [
            # Some partition into ⌊3n/2⌋ bundles secures t, as plain filling needs.
            maximin.share_is_the_limit(t, m, v, 1, d),
            unfold(is_prepared(m, v, 1, d, t)),
            # Start with no bags, and fill all n.
            filling_loop.filling_starts(_task(n, m, v, t)),
            unfold(is_covering(m, v, t, 0, ends)),
            covering_finishes(n, m, v, t, filling_loop.START, 0, ends),
        ],
    )


@definition
def is_her_bbfs(m: Int, v: Reals, M: Int, w: Reals, n: Int, t: Real) -> Bool:
    """t is the BBFS of v, which is that of its ordering w, with dummies to make n goods or more."""
    return And(
        m >= 0, m <= M, n <= M, is_valuation(m, v), is_ordering(m, v, M, w), is_bbfs(M, w, n, t)
    )


EXAMPLE = {"n": 2, "m": 3, "M": 3, "v": [1, 2, 1], "w": [2, 1, 1], "t": 2}


@theorem("remark-2/floor", example=EXAMPLE)
def bbfs_reaches_floor(m: Int, v: Reals, M: Int, w: Reals, n: Int, t: Real) -> Statement:
    """The 1-out-of-n BBFS is at least the 1-out-of-⌊3n/2⌋ share."""
    d = 3 * n // 2
    s = share(m, v, 1, d)
    return Statement(
        given=[n >= 1, is_her_bbfs(m, v, M, w, n, t)],
        then=[t >= s],
        because=lambda: [
            # The ordered valuation secures her share s too.
            maximin.share_exists(m, v, 1, d),
            reduction.ordering_keeps(m, v, M, w, 1, d, s),
            unfold(is_prepared(M, w, 1, d, s)),
            maximin.share_is_the_limit(s, M, w, 1, d),
            # So n bags can be covered at s, and the BBFS is the largest such threshold.
            three_halves_cover(n, M, w, s),
            bbfs.bbfs_covers(M, w, n, t, s),
        ],
    )


@theorem("lemma-4", example=EXAMPLE)
def lemma_4(m: Int, v: Reals, M: Int, w: Reals, n: Int, t: Real) -> Statement:
    """The 1-out-of-n BBFS is at least the 1-out-of-⌈3n/2⌉ share."""
    d = formulas_section_5.theorem_2_out_of(n)
    return Statement(
        given=[n >= 1, is_her_bbfs(m, v, M, w, n, t)],
        then=[formulas_section_5.lemma_4(t, share(m, v, 1, d)).holds()],
        because=lambda: [
            bbfs_reaches_floor(m, v, M, w, n, t),
            shares.share_shrinks_with_d(m, v, 1, 3 * n // 2, d),
        ],
    )


@theorem()
def bins_need_goods(m: Int, v: Reals, p: Labels, bins: Int, t: Real) -> Statement:
    """There are at least as many goods as bundles that reach a positive threshold."""
    every_good = sets.everything

    def held(j: Int) -> Subset:
        return both(every_good, bundle(p, j))

    reached = every(bins, lambda j: bundle_values(m, v, p)(j) >= t)
    occupied = every(bins, lambda j: count(m, held(j)) >= 1)
    j = choose(occupied)
    return Statement(
        given=[t > 0, bins >= 1, reached],
        then=[bins <= m],
        because=lambda: [
            # A bundle without goods is worth 0, so each has a good.
            choice(occupied),
            instance(reached, j),
            sums.sum_of_nothing(m, only(bundle(p, j), v)),
            sets.count_of_nothing(m, held(j)),
            # Add this up over the bundles.
            sets.count_by_label(m, every_good, p, bins, 1),
            sets.count_outside(m, both(every_good, sets.labelled_below(p, bins))),
        ],
    )


@theorem("lemma-3", example={"m": 3, "v": [2, 1, 1], "t": 2, "n": 3, "b": 2, "ends": [0, 0, 1]})
def lemma_3(m: Int, v: Reals, t: Real, n: Int, run: Bags, p: Labels, optimum: Int) -> Statement:
    """If some partition has OPT bundles worth t, a run on clones stops with ⅔(OPT − 1) or more."""
    them = clones(n, m, v, t)
    more = run.b + 1
    return Statement(
        given=[
            t > 0,
            is_valuation(m, v),
            is_ordered(m, v),
            is_partition(m, p, optimum),
            every(optimum, lambda j: bundle_values(m, v, p)(j) >= t),
            is_run(them, run),
            run.b < n,
            Not(goes_on(them, run)),
        ],
        then=[formulas_section_5.lemma_3(run.b, optimum).holds()],
        because=lambda: [
            # Suppose that OPT ≥ ⌊3(b + 1)/2⌋. Then there are that many goods,
            unfold(is_run(them, run)),
            bins_need_goods(m, v, p, optimum, t),
            # and t is at most the 1-out-of-⌊3(b + 1)/2⌋ share.
            shares.share_at_least(m, v, 1, optimum, p, t),
            shares.share_shrinks_with_d(m, v, 1, theorem_1_out_of(more, 1), optimum),
            # So b + 1 bags can be covered, and the run would not have stopped at b.
            three_halves_cover(more, m, v, t),
            algorithm_3.covering_keeps_run_going(them, run, more),
        ],
    )
