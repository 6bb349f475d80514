"""Contracts for the search for an agent's largest safe threshold."""

from collections.abc import Iterator

from ordinal_mms.verification.proofs.code.generator.contracts import (
    Contract,
    Ghost,
    Loop,
    Proof,
    Scope,
)
from ordinal_mms.verification.proofs.code.shapes import (
    NUMBER,
    NUMBERS,
    WHOLE,
    everywhere,
)
from ordinal_mms.verification.proofs.code.snake.denominators import (
    denominator_grows,
    is_over,
    no_worth_lies_between,
    rescaled,
)
from ordinal_mms.verification.proofs.code.snake.steps import run_in
from ordinal_mms.verification.proofs.library import sets, sums
from ordinal_mms.verification.proofs.ours.snake import existence, runs, safety
from ordinal_mms.verification.proofs.ours.snake.columns import (
    Columns,
)
from ordinal_mms.verification.proofs.ours.snake.layouts import (
    Layout,
    bag,
    defeats,
    is_sparing,
)
from ordinal_mms.verification.proofs.ours.snake.runs import (
    SnakeRun,
    is_served,
    is_snake_run,
)
from ordinal_mms.verification.proofs.ours.snake.safety import copies, is_safe
from ordinal_mms.verification.proofs.vocabulary import (
    TRUE,
    And,
    Bool,
    Fact,
    Forall,
    Implies,
    Int,
    Labels,
    Not,
    Real,
    Reals,
    Statement,
    Subset,
    Term,
    choice,
    choose,
    every,
    instance,
    is_valuation,
    only,
    opaque,
    real,
    theorem,
    total,
    unfold,
    worth,
)  # fmt: skip  # isort: skip

SIMPLEST = Contract(
    "ordinal_mms.spec.types.simplest",
    "It keeps the value of a number.",
    takes={"number": NUMBER},
    returns=NUMBER,
    ensures=lambda s: [s.result == s.number],
)


def _columns(s: Scope) -> Columns:
    return Columns(s.w.size, s.w.entries, s.n, s.ell)


def _is_usable(columns: Columns) -> list[Term]:
    return [*columns.are_full(), columns.m >= 0, is_valuation(columns.m, columns.v)]


@theorem()
def any_run_tells_safety(columns: Columns, t: Real, run: SnakeRun) -> Statement:
    """A threshold is safe just if any one run of her copies serves them all."""
    task = copies(columns, t)
    all_served = every(columns.n, lambda i: is_served(task, run, i))
    return Statement(
        given=[*_is_usable(columns), is_snake_run(task, run)],
        then=[is_safe(columns, t) == all_served],
        because=lambda: [
            unfold(safety.serves_all(task, run)),
            safety.serving_run_shows_safety(columns, t, run),
            choice(all_served),
            safety.safe_threshold_is_met(task, run, choose(all_served)),
        ],
    )


IS_SAFE = Contract(
    "ordinal_mms.reference.snake.is_safe",
    "It tells whether a threshold is safe.",
    takes={"w": NUMBERS, "t": NUMBER, "n": WHOLE, "ell": WHOLE},
    requires=lambda s: _is_usable(_columns(s)),
    returns=TRUE,
    ensures=lambda s: [s.result == is_safe(_columns(s), s.t)],
    proof=Proof(because={"result": lambda s: [any_run_tells_safety(_columns(s), s.t, run_in(s))]}),
)


def _own_defeat(columns: Columns, t: Real) -> tuple[Layout, Term]:
    """The layout and the short bag by which `unsafe_is_defeated` defeats t."""
    task = copies(columns, t)
    run = existence.a_run(task)
    return run, runs.untaken_bag(task, run)


@theorem()
def zero_is_safe(columns: Columns) -> Statement:
    """The threshold 0 is safe, since no bag is worth less."""
    layout, short = _own_defeat(columns, real(0))
    goods = bag(columns, layout, short)
    return Statement(
        given=_is_usable(columns),
        then=[is_safe(columns, 0)],
        because=lambda: [
            safety.unsafe_is_defeated(columns, 0),
            unfold(defeats(columns, layout, 0, short)),
            sets.subset_is_worth_less(columns.m, columns.v, goods, goods),
        ],
    )


@theorem()
def more_than_all_is_unsafe(columns: Columns, t: Real) -> Statement:
    """No safe threshold exceeds the value of all the goods, and that is not negative."""
    task = copies(columns, t)
    run = existence.a_run(task)
    served = is_served(task, run, 0)
    goods = runs.bag_in(task, run, choose(served))
    everything = total(columns.m, columns.v)
    return Statement(
        given=_is_usable(columns),
        then=[everything >= 0, Implies(is_safe(columns, t), t <= everything)],
        because=lambda: [
            existence.a_run_is_a_run(task),
            safety.safe_threshold_is_met(task, run, 0),
            choice(served),
            sums.sum_at_most(columns.m, only(goods, columns.v), columns.v),
            sums.sum_bounds(columns.m, columns.v, 0),
        ],
    )


@opaque
def has_gap(m: Int, v: Reals, low: Real, high: Real) -> Bool:
    """Each set that is worth less than `high` is worth at most `low`."""
    return Forall(Subset, lambda S: Implies(worth(m, v, S) < high, worth(m, v, S) <= low))


@theorem()
def defeat_spans_the_gap(
    columns: Columns, layout: Layout, short: Int, low: Real, high: Real, x: Real
) -> Statement:
    """A layout that defeats the top of a gap between the values of sets defeats all of the gap."""
    gap = has_gap(columns.m, columns.v, low, high)
    before = defeats(columns, layout, high, short)
    after = defeats(columns, layout, x, short)
    all_sparing = every(columns.n, lambda j: is_sparing(columns, layout, x, j))
    j = choose(all_sparing)
    return Statement(
        given=[gap, before, x > low],
        then=[after],
        because=lambda: [
            unfold(before),
            unfold(after),
            instance(gap, bag(columns, layout, short)),
            # Any bag j stays sparing.
            choice(all_sparing),
            unfold(is_sparing(columns, layout, high, j)),
            unfold(is_sparing(columns, layout, x, j)),
            instance(gap, columns.prefix(j, layout.cut(j) - 1)),
            instance(gap, bag(columns, layout, j, fewer=1)),
        ],
    )


@opaque
def is_largest_safe(columns: Columns, t: Real) -> Bool:
    """t is safe, and no larger threshold is."""
    return And(is_safe(columns, t), Forall(Real, lambda x: Implies(is_safe(columns, x), x <= t)))


@theorem()
def last_safe_numerator_is_largest(
    columns: Columns, denominator: Int, whole: Labels, k: Int
) -> Statement:
    """If k/denominator is safe and (k + 1)/denominator is not, nothing between them is."""
    m = columns.m
    low = k / denominator
    high = (k + 1) / denominator
    gap = has_gap(m, columns.v, low, high)
    none_larger = Forall(Real, lambda x: Implies(is_safe(columns, x), x <= low))
    x = choose(none_larger)
    layout, short = _own_defeat(columns, high)
    return Statement(
        given=[
            *_is_usable(columns),
            is_over(m, columns.v, denominator, whole),
            is_safe(columns, low),
            Not(is_safe(columns, high)),
        ],
        then=[is_largest_safe(columns, low)],
        because=lambda: [
            unfold(is_largest_safe(columns, low)),
            choice(gap),
            no_worth_lies_between(m, columns.v, denominator, whole, choose(gap), k),
            # What defeats the higher one defeats any x above the lower one.
            choice(none_larger),
            safety.unsafe_is_defeated(columns, high),
            defeat_spans_the_gap(columns, layout, short, low, high, x),
            safety.safe_is_not_defeated(columns, x, layout, short),
        ],
    )


def _brackets(s: Scope) -> list[Term]:
    return [
        s.safe < s.unsafe,
        is_safe(_columns(s), s.safe / s.denominator),
        Not(is_safe(_columns(s), s.unsafe / s.denominator)),
    ]


def _why_bracketed(s: Scope) -> Iterator[Fact]:
    everything = total(s.w.size, s.w.entries)
    yield zero_is_safe(_columns(s))
    yield more_than_all_is_unsafe(_columns(s), s.unsafe / s.denominator)
    yield sums.products_keep_order(0, everything, s.denominator)
    yield sums.products_keep_order(s.unsafe / s.denominator, everything, s.denominator)


def _why_denominator_grows(s: Scope) -> Iterator[Fact]:
    old = s.before
    yield denominator_grows(s.done, s.w.entries, old.denominator, old.whole, s.divisor, s.numerator)


LARGEST_SAFE_THRESHOLD = Contract(
    "ordinal_mms.reference.snake.largest_safe_threshold",
    "The bisection ends, and finds the largest safe threshold among all numbers.",
    takes={"w": NUMBERS, "n": WHOLE, "ell": WHOLE},
    requires=lambda s: _is_usable(_columns(s)),
    returns=NUMBER,
    ensures=lambda s: [is_largest_safe(_columns(s), s.result)],
    proof=Proof(
        loops={
            "loop": Loop(
                lambda s: [
                    s.denominator >= 1,
                    is_over(s.done, s.w.entries, s.denominator, s.whole),
                ],
                ghosts={
                    "whole": Ghost(
                        Labels,
                        everywhere(0),
                        lambda s: rescaled(s.whole, s.divisor, s.done, s.numerator),
                    )
                },
            ),
            "loop 2": Loop(_brackets, measure=lambda s: s.unsafe - s.safe),
        },
        because={
            "loop starts": lambda s: [unfold(is_over(0, s.w.entries, 1, s.whole))],
            "loop repeats": _why_denominator_grows,
            "loop 2 starts": _why_bracketed,
            "result": lambda s: [
                last_safe_numerator_is_largest(_columns(s), s.denominator, s.whole, s.safe)
            ],
        },
    ),
)
