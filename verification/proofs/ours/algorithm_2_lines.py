"""What comes before and after the rounds of Algorithm 2: scaling, ordering and picking."""

from dataclasses import replace

from ordinal_mms.verification.proofs.library import permutations, sums
from ordinal_mms.verification.proofs.library.sums import interval
from ordinal_mms.verification.proofs.ours import algorithm_2
from ordinal_mms.verification.proofs.ours.algorithm_2_runs import (
    WHOLE_RUN,
    Preparation,
    Witnessed,
    are_prepared,
    is_scaled_and_ordered,
    ordered_agent,
    ordered_instance,
    scaled_agent,
    scaled_values,
)
from ordinal_mms.verification.proofs.paper import (
    divider_loop,
    picking,
    scaling,
    two_scalings,
)
from ordinal_mms.verification.proofs.paper.divider_loop import (
    Given,
    divider_loop_invariant,
)
from ordinal_mms.verification.proofs.paper.picking import Picks, are_picked
from ordinal_mms.verification.proofs.paper.reduction import padded, serves, stands_for
from ordinal_mms.verification.proofs.paper.scaling import is_normalised
from ordinal_mms.verification.proofs.vocabulary import (
    Fact,
    Int,
    Labels,
    Real,
    Reals,
    Statement,
    Subset,
    Table,
    Term,
    bundle,
    bundle_values,
    every,
    for_all,
    instance,
    is_ordered,
    is_partition,
    only,
    outdoes,
    row,
    theorem,
    unfold,
    union_value,
    worth,
)


def _lines_1_and_2(given: Witnessed, prepared: Preparation, i: Int) -> list[Fact]:
    """What the second scaling and the ordering do for agent i."""
    scaled = scaled_agent(given, prepared, i)
    u = row(prepared.u, i)
    ordering = row(prepared.w, i), row(prepared.ranking, i), row(prepared.moved, i)
    return [
        unfold(is_scaled_and_ordered(given, prepared, i)),
        two_scalings.second_scaling_normalises(scaled, u),
        algorithm_2.scaling_and_ordering_prepare(
            replace(scaled, v=u), scaled.v, prepared.M, *ordering
        ),
    ]


@theorem(example={**WHOLE_RUN, "i": 0})
def preparation_normalises(given: Witnessed, prepared: Preparation, i: Int) -> Statement:
    """Lines 1 and 2 leave an agent normalised and ordered."""
    ordered = ordered_agent(given, prepared, i)
    return Statement(
        given=[is_scaled_and_ordered(given, prepared, i)],
        then=[
            is_normalised(ordered),
            is_ordered(ordered.m, ordered.v),
            ordered.m >= given.ell * given.n,
        ],
        because=lambda: _lines_1_and_2(given, prepared, i),
    )


@theorem()
def preparation_stands_for(given: Witnessed, prepared: Preparation, i: Int) -> Statement:
    """An agent's ordered values stand for her scaled ones."""
    scaled = scaled_agent(given, prepared, i)
    return Statement(
        given=[is_scaled_and_ordered(given, prepared, i)],
        then=[
            given.m >= 0,
            given.m <= prepared.M,
            prepared.factor(i) > 0,
            stands_for(given.m, scaled.v, prepared.M, row(prepared.w, i)),
        ],
        because=lambda: _lines_1_and_2(given, prepared, i),
    )


@theorem()
def scaling_keeps_order(m: Int, v: Reals, a: Real, better: Int, worse: Int) -> Statement:
    """A positive factor keeps the order of any two goods or dummies."""
    true = padded(m, v)
    scaled = padded(m, lambda g: a * v(g))
    return Statement(
        given=[a > 0, true(better) >= true(worse)],
        then=[scaled(better) >= scaled(worse)],
        because=lambda: [sums.products_keep_order(true(worse), true(better), a)],
    )


@theorem(example={"m": 2, "M": 2, "v": [[2, 1]], "factor": [2], "holder": [0, 0]})
def scaling_keeps_picks(
    m: Int, v: Table, factor: Reals, M: Int, holder: Labels, picks: Picks
) -> Statement:
    """Agents who pick by their true values pick by their scaled values too."""

    def scaled(i: Int, g: Int) -> Term:
        return factor(i) * v(i, g)

    def is_greedy(values: Table) -> Term:
        return permutations.is_greedy(M, M, picking.wishes(m, values, holder), picks.pick)

    def keeps_order(j: Int, later: Int) -> Fact:
        return scaling_keeps_order(
            m, row(v, holder(j)), factor(holder(j)), picks.pick(j), picks.pick(later)
        )

    return Statement(
        given=[every(M, lambda j: factor(holder(j)) > 0), are_picked(m, v, M, holder, picks)],
        then=[are_picked(m, scaled, M, holder, picks)],
        because=lambda: [
            unfold(is_greedy(v)),
            unfold(is_greedy(scaled)),
            for_all(lambda j: for_all(lambda later: keeps_order(j, later))),
        ],
    )


@theorem()
def threshold_outdoes_partition(
    given: Witnessed, prepared: Preparation, i: Int, goods: Subset
) -> Statement:
    """Goods that reach her scaled threshold are truly worth her ℓ least valuable bundles."""
    m = given.m
    d = given.d
    v = row(given.v, i)
    p = row(given.p, i)
    a = prepared.factor(i)
    scaled = scaled_agent(given, prepared, i)
    least = interval(0, given.ell)
    goal = outdoes(worth(m, v, goods), m, v, p, given.ell, d)
    return Statement(
        given=[is_scaled_and_ordered(given, prepared, i), scaled.worth(goods) >= scaled.T],
        then=[goal],
        because=lambda: [
            # Her threshold is the scaled value of her first ℓ bundles.
            unfold(is_scaled_and_ordered(given, prepared, i)),
            scaling.first_bundles(d, scaled.values, given.ell),
            sums.count_of_interval(d, least, 0, given.ell),
            # The factor multiplies the value of each of them, of their union, and of the goods.
            for_all(lambda j: two_scalings.bundle_at_most_scaled(m, v, a, scaled.v, bundle(p, j))),
            two_scalings.bundle_at_most_scaled(d, bundle_values(m, v, p), a, scaled.values, least),
            sums.sum_scaled(m, only(goods, scaled.v), a, only(goods, v)),
            # So it can be divided out.
            sums.products_keep_order(union_value(m, v, p, d, least), worth(m, v, goods), a),
            instance(goal, least),
        ],
    )


@theorem()
def picks_reach_thresholds(
    given: Witnessed, prepared: Preparation, state: Given, picks: Picks
) -> Statement:
    """Once Lone Divider has served everyone, the picking sequence meets the scaled thresholds."""
    n = given.n
    m = given.m
    task = ordered_instance(given, prepared)
    scaled = scaled_values(given, prepared)
    return Statement(
        given=[
            n >= 1,
            are_prepared(given, prepared),
            divider_loop_invariant(task, state),
            every(n, state.served),
            are_picked(m, given.v, prepared.M, state.owner, picks),
        ],
        then=[is_partition(m, picks.picker, n), serves(n, m, scaled, prepared.T, picks.picker)],
        because=lambda: [
            # The ordered values stand for the scaled ones.
            instance(are_prepared(given, prepared), 0),
            for_all(lambda i: preparation_stands_for(given, prepared, i)),
            # Every turn is some agent's, who picks by her scaled values too.
            divider_loop.divider_loop_ends_well(task, state),
            scaling_keeps_picks(m, given.v, prepared.factor, prepared.M, state.owner, picks),
            algorithm_2.algorithm_2_ends_well(task, state, m, scaled, picks),
        ],
    )
