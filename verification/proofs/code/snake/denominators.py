"""Values over a common denominator: the value of every set has a whole numerator too."""

from ordinal_mms.verification.proofs.library.sets import changed
from ordinal_mms.verification.proofs.vocabulary import (
    And,
    Bool,
    Function,
    If,
    Implies,
    Int,
    Labels,
    Real,
    Reals,
    Statement,
    Subset,
    Term,
    choice,
    choose,
    every,
    instance,
    only,
    opaque,
    real,
    recursive,
    theorem,
    unfold,
    values_add,
    within,
    worth,
)  # fmt: skip  # isort: skip


@opaque
def is_over(m: Int, v: Reals, denominator: Int, whole: Labels) -> Bool:
    """Each of the first m values is whole(g) over the denominator."""
    return And(denominator >= 1, every(m, lambda g: v(g) * denominator == whole(g)))


def rescaled(whole: Labels, factor: Int, k: Int, numerator: Int) -> Labels:
    """The numerators once the denominator has grown by a factor, with that of good k added."""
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
    more = rescaled(whole, factor, k, numerator)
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
