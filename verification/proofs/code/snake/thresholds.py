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
from ordinal_mms.verification.proofs.code.snake.steps import run_in
from ordinal_mms.verification.proofs.library import sets, sums
from ordinal_mms.verification.proofs.library.sets import changed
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
    Function,
    If,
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
    recursive,
    theorem,
    total,
    unfold,
    values_add,
    within,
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
def nothing_is_safe_to_ask(columns: Columns) -> Statement:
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
def is_over(m: Int, v: Reals, denominator: Int, whole: Labels) -> Bool:
    """Each of the first m values is whole(g) over the denominator."""
    return And(denominator >= 1, every(m, lambda g: v(g) * denominator == whole(g)))


def _rescaled(whole: Labels, factor: Int, k: Int, numerator: Int) -> Labels:
    return changed(lambda g: whole(g) * factor, k, numerator)


@theorem()
def factors_regroup(x: Real, denominator: Int, factor: Int, whole: Int) -> Statement:
    """A number times a product is that number times one factor, times the other."""
    scaled = x * (denominator * factor)
    return Statement(
        given=[],
        then=[
            scaled == x * denominator * factor,
            Implies(x * denominator == whole, scaled == whole * factor),
        ],
    )


@theorem()
def denominator_grows(
    k: Int, v: Reals, denominator: Int, whole: Labels, factor: Int, numerator: Int
) -> Statement:
    """A factor that makes one more value whole keeps the earlier ones whole."""
    more = _rescaled(whole, factor, k, numerator)
    before = is_over(k, v, denominator, whole)
    after = is_over(k + 1, v, denominator * factor, more)
    all_whole = every(k + 1, lambda g: v(g) * (denominator * factor) == more(g))
    return Statement(
        given=[before, factor >= 1, v(k) * denominator * factor == numerator],
        then=[after],
        because=lambda: [
            unfold(before),
            unfold(after),
            choice(all_whole),
            factors_regroup(v(choose(all_whole)), denominator, factor, whole(choose(all_whole))),
        ],
    )


@theorem()
def one_more_numerator(
    m: Int, v: Reals, denominator: Int, whole: Labels, g: Int, x: Real, more: Real
) -> Statement:
    """Adding the value of good g adds whole(g) to the numerator."""
    over = is_over(m, v, denominator, whole)
    return Statement(
        given=[over, within(g, m), more == x + v(g)],
        then=[more * denominator == x * denominator + whole(g)],
        because=lambda: [
            unfold(over),
            instance(every(m, lambda h: v(h) * denominator == whole(h)), g),
        ],
    )


@recursive
def whole_worth(whole: Labels, S: Subset, m: Int) -> tuple[Term, Function]:
    """The sum of the whole numbers of a set's members below m."""
    return 0, lambda before: before + If(S(m - 1), whole(m - 1), 0)


@theorem()
def worth_has_whole_numerator(
    m: Int, v: Reals, denominator: Int, whole: Labels, S: Subset, k: Int
) -> Statement:
    """The value of a set is a whole number over the same denominator."""
    over = is_over(m, v, denominator, whole)
    return Statement(
        given=[over, k <= m],
        then=[worth(k, v, S) * denominator == whole_worth(whole, S, k)],
        because=lambda earlier: [
            earlier(k=k - 1),
            one_more_numerator(m, v, denominator, whole, k - 1, worth(k - 1, v, S), worth(k, v, S)),
            unfold(whole_worth(whole, S, k)),
            values_add(k, only(S, v)),
        ],
        induction=k,
    )


@theorem()
def comparing_with_a_quotient(x: Real, above: Real, below: Real) -> Statement:
    """A comparison with a quotient can be multiplied by its positive divisor."""
    quotient = above / below
    return Statement(
        given=[below > 0],
        then=[(x < quotient) == (x * below < above), (x <= quotient) == (x * below <= above)],
    )


@theorem()
def whole_numbers_are_apart(a: Int, b: Int) -> Statement:
    """A whole number below b + 1 is at most b. Solvers miss this among products of reals."""
    return Statement(given=[real(a) < real(b + 1)], then=[a <= b, real(a) <= real(b)])


@theorem()
def no_fraction_lies_between(x: Real, denominator: Int, numerator: Int, k: Int) -> Statement:
    """Over one denominator, a fraction whose numerator is below k + 1 is at most k over it."""
    return Statement(
        given=[denominator >= 1, x * denominator == numerator, x < (k + 1) / denominator],
        then=[x <= k / denominator],
        because=lambda: [
            comparing_with_a_quotient(x, k + 1, denominator),
            whole_numbers_are_apart(numerator, k),
            comparing_with_a_quotient(x, k, denominator),
        ],
    )


@theorem()
def no_worth_lies_between(
    m: Int, v: Reals, denominator: Int, whole: Labels, S: Subset, k: Int
) -> Statement:
    """No set's value lies strictly between k/denominator and (k + 1)/denominator."""
    over = is_over(m, v, denominator, whole)
    return Statement(
        given=[over, worth(m, v, S) < (k + 1) / denominator],
        then=[worth(m, v, S) <= k / denominator],
        because=lambda: [
            unfold(over),
            worth_has_whole_numerator(m, v, denominator, whole, S, m),
            no_fraction_lies_between(worth(m, v, S), denominator, whole_worth(whole, S, m), k),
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
    yield nothing_is_safe_to_ask(_columns(s))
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
                        lambda s: _rescaled(s.whole, s.divisor, s.done, s.numerator),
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
