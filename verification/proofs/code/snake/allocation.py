"""Contracts for Step 3 of snake filling, and for the whole of it."""

from collections.abc import Iterator

from ordinal_mms.spec.formulas_snake import snake_out_of
from ordinal_mms.verification.proofs.code.generator.contracts import (
    Contract,
    Ghost,
    Loop,
    Proof,
    Scope,
)
from ordinal_mms.verification.proofs.code.generator.values import RUN, Items
from ordinal_mms.verification.proofs.code.ordering import larger
from ordinal_mms.verification.proofs.code.shapes import (
    ALLOCATION,
    BAGS_BY_AGENT,
    NUMBER,
    NUMBERS,
    TABLE,
    WHOLE,
    as_they_stand,
    cells,
    container,
    is_instance,
    lists_bundles,
    lists_by_agent,
    sizes_of,
)
from ordinal_mms.verification.proofs.code.snake.growth import are_content
from ordinal_mms.verification.proofs.code.snake.steps import run_in
from ordinal_mms.verification.proofs.code.snake.thresholds import is_largest_safe
from ordinal_mms.verification.proofs.library import maximin, sets
from ordinal_mms.verification.proofs.ours.snake import counting, safety
from ordinal_mms.verification.proofs.ours.snake.columns import (
    Columns,
)
from ordinal_mms.verification.proofs.ours.snake.runs import (
    SnakeRun,
    columns_of,
    is_served,
    is_snake_run,
)
from ordinal_mms.verification.proofs.ours.snake.safety import is_safe
from ordinal_mms.verification.proofs.paper import reduction
from ordinal_mms.verification.proofs.paper.agents import Division
from ordinal_mms.verification.proofs.paper.reduction import is_mms_allocation, is_ordering, serves
from ordinal_mms.verification.proofs.vocabulary import (
    And,
    Fact,
    Forall,
    If,
    Implies,
    Int,
    Labels,
    Real,
    Reals,
    Statement,
    Table,
    Term,
    at_least_share,
    bundle,
    choice,
    choose,
    every,
    for_all,
    instance,
    is_partition,
    is_valuation,
    row,
    share,
    theorem,
    unfold,
    within,
    worth,
)  # fmt: skip  # isort: skip


def _is_ordering(s: Scope, M: Int) -> Term:
    n, m = sizes_of(s.valuations)
    return every(n, lambda i: is_ordering(m, row(cells(s.valuations), i), M, row(s.w, i)))


def _have_their_bags(s: Scope) -> list[Term]:
    """In the ordering w of M goods, each agent accepts the goods that were `given` to her."""
    n, m = sizes_of(s.valuations)
    return [
        *is_instance(s.valuations),
        s.thresholds.size == n,
        m <= s.M,
        _is_ordering(s, s.M),
        every(n, s.bags.has),
        lists_by_agent(s.bags, n, s.M, s.given),
        serves(n, s.M, s.w, s.thresholds.entries, s.given),
    ]


def _meets_thresholds(s: Scope, allocation: Items, thresholds: Items) -> list[Term]:
    n, m = sizes_of(s.valuations)
    return [
        *lists_bundles(allocation, n, m, s.owner),
        is_partition(m, s.owner, n),
        serves(n, m, cells(s.valuations), thresholds.entries, s.owner),
    ]


def _with_dummies(s: Scope) -> Labels:
    """Who holds each ordered good. The dummies stay where they were."""
    return lambda g: If(g < s.m, s.holder(g), s.given(g))


def _why_bags_only_grow(s: Scope) -> Iterator[Fact]:
    v = cells(s.valuations)

    def grows(i: Int) -> Fact:
        more = bundle(_with_dummies(s), i)
        return sets.subset_is_worth_less(s.M, row(s.w, i), bundle(s.given, i), more)

    yield for_all(lambda i: reduction.ordering_stands_for(s.m, row(v, i), s.M, row(s.w, i)))
    yield for_all(grows)


HAND_OUT = Contract(
    "ordinal_mms.reference.snake.hand_out",
    "From bags that all accept in the ordered instance, it gives out all the real goods so that "
    "every threshold is met.",
    takes={"valuations": TABLE, "thresholds": NUMBERS, "bags": BAGS_BY_AGENT, "run": RUN},
    for_all={"M": Int, "w": Table, "given": Labels},
    requires=_have_their_bags,
    returns=ALLOCATION,
    for_some=as_they_stand(owner=Labels),
    ensures=lambda s: _meets_thresholds(s, s.result, s.thresholds),
    proof=Proof(
        giving={
            "holders": lambda s: {"label": s.given},
            "add_leftovers": lambda s: {"m": s.m, "given": s.given},
            "picking_sequence": lambda s: {"holder": _with_dummies(s), "M": s.M, "w": s.w},
            "value": lambda s: {"S": bundle(s.owner, s.i)},
        },
        loops={"loop": Loop(lambda _: [])},
        because={"require 2": _why_bags_only_grow, "result": _why_bags_only_grow},
    ),
)


@theorem()
def largest_safe_is_met(task: Division, run: SnakeRun, i: Int) -> Statement:
    """An agent whose threshold is her largest safe one is served in every run."""
    largest = is_largest_safe(columns_of(task, i), task.T(i))
    return Statement(
        given=[
            task.m >= 0,
            within(i, task.n),
            is_valuation(task.m, row(task.v, i)),
            is_snake_run(task, run),
            largest,
        ],
        then=[is_served(task, run, i)],
        because=lambda: [unfold(largest), safety.safe_threshold_is_met(task, run, i)],
    )


@theorem()
def largest_safe_reaches_share(
    n: Int, ell: Int, m: Int, v: Reals, M: Int, w: Reals, t: Real, x: Real
) -> Statement:
    """What reaches her largest safe threshold reaches her ℓ-out-of-(ℓn + ⌊(n + 1)/3⌋) share."""
    d = snake_out_of(n, ell)
    columns = Columns(M, w, n, ell)
    none_larger = Forall(Real, lambda y: Implies(is_safe(columns, y), y <= t))
    return Statement(
        given=[
            *columns.are_full(),
            And(m >= 0, m <= M),
            is_valuation(m, v),
            is_ordering(m, v, M, w),
            is_largest_safe(columns, t),
            x >= t,
        ],
        then=[at_least_share(x, m, v, ell, d)],
        because=lambda: [
            safety.share_is_safe(n, ell, m, v, M, w),
            unfold(is_largest_safe(columns, t)),
            instance(none_larger, share(m, v, ell, d)),
            counting.enough_bundles(n, ell, 1),
            maximin.share_is_the_bar(x, m, v, ell, d),
        ],
    )


def _padded_size(s: Scope) -> Term:
    n, m = sizes_of(s.valuations)
    return larger(m, 2 * (s.ell * n))


def _is_mms_allocation(s: Scope) -> Term:
    n, m = sizes_of(s.valuations)
    return is_mms_allocation(n, m, cells(s.valuations), s.ell, snake_out_of(n, s.ell), s.owner)


def _gives_the_shares(s: Scope) -> list[Term]:
    n, _ = sizes_of(s.valuations)
    allocation, thresholds = s.result
    task = Division(n, _padded_size(s), s.w, thresholds.entries, s.ell)
    return [
        _is_ordering(s, task.m),
        thresholds.size == n,
        every(n, lambda i: is_largest_safe(columns_of(task, i), task.T(i))),
        *_meets_thresholds(s, allocation, thresholds),
        _is_mms_allocation(s),
    ]


def _task(s: Scope) -> Division:
    return Division(s.n, _padded_size(s), cells(s.ordered), s.thresholds.entries, s.ell)


def _why_valuations(s: Scope) -> Iterator[Fact]:
    _, m = sizes_of(s.valuations)
    v = cells(s.valuations)
    w = cells(s.ordered)
    yield for_all(lambda i: reduction.ordering_stands_for(m, row(v, i), _padded_size(s), row(w, i)))


def _why_all_are_served(s: Scope) -> Iterator[Fact]:
    yield from _why_valuations(s)
    yield for_all(lambda i: largest_safe_is_met(_task(s), run_in(s), i))
    yield unfold(are_content(_task(s), s.bags.has, s.holder))


def _why_the_shares(s: Scope) -> Iterator[Fact]:
    task = _task(s)
    _, m = sizes_of(s.valuations)
    i = choose(_is_mms_allocation(s))
    v = row(cells(s.valuations), i)
    has = worth(m, v, bundle(s.owner, i))
    yield choice(_is_mms_allocation(s))
    yield largest_safe_reaches_share(s.n, s.ell, m, v, task.m, row(task.v, i), task.T(i), has)


SNAKE_FILLING = Contract(
    "ordinal_mms.reference.snake.snake_filling",
    "It finds each agent's largest safe threshold, and gives out all the goods so that each gets "
    "that much. So each gets her ℓ-out-of-(ℓn + ⌊(n + 1)/3⌋) share.",
    takes={"valuations": TABLE, "ell": WHOLE, "run": RUN},
    requires=lambda s: [*is_instance(s.valuations), s.ell >= 1],
    returns=(ALLOCATION, container("list", NUMBER)),
    for_some={"w": Ghost(Table, lambda s: cells(s.ordered)), **as_they_stand(owner=Labels)},
    ensures=_gives_the_shares,
    proof=Proof(
        giving={
            "hand_out": lambda s: {"M": _padded_size(s), "w": cells(s.ordered), "given": s.holder}
        },
        loops={"loop": Loop(lambda _: [])},
        because={
            "largest_safe_threshold": _why_valuations,
            "fill_columns": _why_valuations,
            "hand_out": _why_all_are_served,
            "result": _why_the_shares,
        },
    ),
)
