"""Finite sums and counts, each fact by induction from the axioms or from an earlier fact.

`total(k, f)` is f(0) + … + f(k − 1). `count(k, S)` is the number of members of S below k, and
`worth(k, v, S)` is their value. The two axioms, `values_add` and `counts_add`, split off the last
term. `earlier` is the induction hypothesis.

The solver knows nothing of sums, and cannot tell that two are equal because their terms are. So a
fact such as `sum_scaled` takes the combined function as a parameter, and says in `given` what its
terms are. It then applies to a sum however the caller has written it.
"""

from ordinal_mms.verification.proofs.vocabulary import (
    And,
    If,
    Implies,
    Int,
    Labels,
    Real,
    Reals,
    Statement,
    Subset,
    Table,
    Term,
    between,
    bundle,
    bundle_values,
    count,
    counts_add,
    every,
    for_all,
    is_partition,
    only,
    real,
    theorem,
    total,
    values_add,
    within,
    worth,
)


def one(_: Int) -> Term:
    """The valuation by which each good is worth 1, so that a set is worth its size."""
    return real(1)


def both(first: Subset, second: Subset) -> Subset:
    """The intersection of two sets."""
    return lambda i: And(first(i), second(i))


def interval(low: Int, high: Int) -> Subset:
    """The integers from `low` to before `high`."""
    return lambda i: between(low, i, high)


@theorem()
def products_keep_order(a: Real, b: Real, c: Real) -> Statement:
    """Multiplying by c ≥ 0 keeps a ≤ b, and multiplying by c > 0 keeps a > b."""
    return Statement(
        given=[c >= 0],
        then=[Implies(a <= b, a * c <= b * c), Implies(And(a > b, c > 0), a * c > b * c)],
    )


@theorem()
def sum_at_most(k: Int, f: Reals, g: Reals) -> Statement:
    """If each term of one sum is at most the same term of another, so is the sum."""
    return Statement(
        given=[every(k, lambda i: f(i) <= g(i))],
        then=[total(k, f) <= total(k, g)],
        because=lambda earlier: [earlier(k=k - 1), values_add(k, f), values_add(k, g)],
        induction=k,
    )


@theorem()
def sum_equal(k: Int, f: Reals, g: Reals) -> Statement:
    """Sums with the same terms are equal."""
    return Statement(
        given=[every(k, lambda i: f(i) == g(i))],
        then=[total(k, f) == total(k, g)],
        because=lambda: [sum_at_most(k, f, g), sum_at_most(k, g, f)],
    )


@theorem()
def sum_of_two(k: Int, whole: Reals, f: Reals, g: Reals) -> Statement:
    """If each term is the sum of two parts, the whole is the sum of the two sums."""
    return Statement(
        given=[every(k, lambda i: whole(i) == f(i) + g(i))],
        then=[total(k, whole) == total(k, f) + total(k, g)],
        because=lambda earlier: [
            # It holds for k − 1 terms,
            earlier(k=k - 1),
            # and each of the three sums gains its last term.
            values_add(k, whole),
            values_add(k, f),
            values_add(k, g),
        ],
        induction=k,
    )


@theorem()
def sum_at_most_two(k: Int, whole: Reals, f: Reals, g: Reals) -> Statement:
    """If each term is at most the sum of two others, the whole is at most their two sums."""
    return Statement(
        given=[every(k, lambda i: whole(i) <= f(i) + g(i))],
        then=[total(k, whole) <= total(k, f) + total(k, g)],
        because=lambda earlier: [
            # It holds for k − 1 terms,
            earlier(k=k - 1),
            # and each of the three sums gains its last term.
            values_add(k, whole),
            values_add(k, f),
            values_add(k, g),
        ],
        induction=k,
    )


@theorem()
def sum_scaled(k: Int, scaled: Reals, a: Real, f: Reals) -> Statement:
    """Multiplying each term by a constant multiplies the sum by it."""
    return Statement(
        given=[every(k, lambda i: scaled(i) == a * f(i))],
        then=[total(k, scaled) == a * total(k, f)],
        because=lambda earlier: [earlier(k=k - 1), values_add(k, scaled), values_add(k, f)],
        induction=k,
    )


@theorem()
def sum_bounds(k: Int, f: Reals, c: Real) -> Statement:
    """k terms total at most kc if each is at most c, and at least kc if each is at least c."""
    return Statement(
        given=[k >= 0],
        then=[
            Implies(every(k, lambda i: f(i) <= c), total(k, f) <= k * c),
            Implies(every(k, lambda i: f(i) >= c), total(k, f) >= k * c),
        ],
        because=lambda earlier: [earlier(k=k - 1), values_add(k, f)],
        induction=k,
    )


@theorem()
def sum_less_constant(k: Int, less: Reals, f: Reals, c: Real) -> Statement:
    """Taking c from each of k terms takes kc from their sum."""
    return Statement(
        given=[k >= 0, every(k, lambda i: less(i) == f(i) - c)],
        then=[total(k, less) == total(k, f) - k * c],
        because=lambda earlier: [earlier(k=k - 1), values_add(k, less), values_add(k, f)],
        induction=k,
    )


@theorem()
def sum_from_constant(k: Int, rest: Reals, c: Real, f: Reals) -> Statement:
    """The amounts by which k terms fall short of c total kc less the sum of the terms."""
    return Statement(
        given=[k >= 0, every(k, lambda i: rest(i) == c - f(i))],
        then=[total(k, rest) == k * c - total(k, f)],
        because=lambda earlier: [earlier(k=k - 1), values_add(k, rest), values_add(k, f)],
        induction=k,
    )


@theorem()
def worth_from_constant(k: Int, rest: Reals, c: Real, f: Reals, chosen: Subset) -> Statement:
    """The amounts by which a set's members fall short of c total c each, less the set's value."""
    return Statement(
        given=[every(k, lambda i: rest(i) == c - f(i))],
        then=[worth(k, rest, chosen) == count(k, chosen) * c - worth(k, f, chosen)],
        because=lambda earlier: [
            earlier(k=k - 1),
            counts_add(k, chosen),
            *(values_add(k, only(chosen, terms)) for terms in (rest, f)),
        ],
        induction=k,
    )


@theorem()
def sum_splits(k: Int, t: Int, f: Reals) -> Statement:
    """A sum of k + t terms is the sum of the first k plus the sum of the other t."""

    def later(i: Int) -> Term:
        return f(k + i)

    return Statement(
        given=[k >= 0, t >= 0],
        then=[total(k + t, f) == total(k, f) + total(t, later)],
        because=lambda earlier: [earlier(t=t - 1), values_add(k + t, f), values_add(t, later)],
        induction=t,
    )


@theorem()
def sum_of_nothing(k: Int, f: Reals) -> Statement:
    """A sum of zeros is 0."""
    return Statement(
        given=[every(k, lambda i: f(i) == 0)],
        then=[total(k, f) == 0],
        because=lambda earlier: [earlier(k=k - 1), values_add(k, f)],
        induction=k,
    )


@theorem()
def sum_of_pair(k: Int, f: Reals, a: Int, b: Int) -> Statement:
    """A sum whose terms are 0 except in one or two places is the sum of the terms there."""
    at_a = If(within(a, k), f(a), 0)
    at_b = If(And(within(b, k), a != b), f(b), 0)
    return Statement(
        given=[every(k, lambda i: Implies(And(i != a, i != b), f(i) == 0))],
        then=[total(k, f) == at_a + at_b],
        because=lambda earlier: [earlier(k=k - 1), values_add(k, f)],
        induction=k,
    )


@theorem()
def sums_commute(k: Int, d: Int, f: Table) -> Statement:
    """A table has the same sum by rows as by columns."""

    def row(i: Int) -> Term:
        return total(d, lambda j: f(i, j))

    def column(rows: Int) -> Reals:
        return lambda j: total(rows, lambda i: f(i, j))

    return Statement(
        given=[],
        then=[total(k, row) == total(d, column(k))],
        because=lambda earlier: [
            # It holds without the last row.
            earlier(k=k - 1),
            values_add(k, row),
            # With no rows, every column is 0.
            sum_of_nothing(d, column(k)),
            # The last row adds one entry to each column.
            sum_of_two(d, column(k), column(k - 1), lambda j: f(k - 1, j)),
            for_all(lambda j: values_add(k, lambda i: f(i, j))),
        ],
        induction=k,
    )


@theorem()
def count_is_sum(k: Int, chosen: Subset) -> Statement:
    """The size of a set is its value when each member is worth 1, and is not negative."""
    size = count(k, chosen)
    return Statement(
        given=[],
        then=[size == worth(k, one, chosen), size >= 0],
        because=lambda earlier: [
            earlier(k=k - 1),
            counts_add(k, chosen),
            values_add(k, only(chosen, one)),
        ],
        induction=k,
    )


@theorem()
def count_at_most(k: Int, fewer: Subset, more: Subset) -> Statement:
    """A subset has no more members than the set, and no fewer than 0."""
    return Statement(
        given=[every(k, lambda i: Implies(fewer(i), more(i)))],
        then=[count(k, fewer) >= 0, count(k, fewer) <= count(k, more)],
        because=lambda earlier: [earlier(k=k - 1), counts_add(k, fewer), counts_add(k, more)],
        induction=k,
    )


@theorem()
def count_of_two(k: Int, whole: Subset, first: Subset, second: Subset) -> Statement:
    """The size of a disjoint union of two sets is the sum of their sizes."""

    def is_split(i: Int) -> Term:
        return If(whole(i), 1, 0) == If(first(i), 1, 0) + If(second(i), 1, 0)

    return Statement(
        given=[every(k, is_split)],
        then=[count(k, whole) == count(k, first) + count(k, second)],
        because=lambda earlier: [
            # It holds below k − 1,
            earlier(k=k - 1),
            # and k − 1 is in the union just if it is in one of the parts.
            counts_add(k, whole),
            counts_add(k, first),
            counts_add(k, second),
        ],
        induction=k,
    )


@theorem()
def count_of_interval(k: Int, chosen: Subset, low: Int, high: Int) -> Statement:
    """The integers from `low` to before `high` and k are as many as the distance, or none."""
    end = If(high < k, high, k)
    return Statement(
        given=[low >= 0, every(k, lambda i: chosen(i) == between(low, i, high))],
        then=[count(k, chosen) == If(end > low, end - low, 0)],
        because=lambda earlier: [earlier(k=k - 1), counts_add(k, chosen)],
        induction=k,
    )


@theorem()
def worth_bounds(k: Int, v: Reals, chosen: Subset, c: Real) -> Statement:
    """If each member is worth at most, at least or less than c, so is the set on average."""
    size = count(k, chosen)
    value = worth(k, v, chosen)
    below = If(size > 0, value < size * c, value == 0)
    return Statement(
        given=[],
        then=[
            size >= 0,
            Implies(every(k, lambda i: Implies(chosen(i), v(i) <= c)), value <= size * c),
            Implies(every(k, lambda i: Implies(chosen(i), v(i) >= c)), value >= size * c),
            Implies(every(k, lambda i: Implies(chosen(i), v(i) < c)), below),
        ],
        because=lambda earlier: [
            earlier(k=k - 1),
            counts_add(k, chosen),
            values_add(k, only(chosen, v)),
        ],
        induction=k,
    )


@theorem()
def regroup(m: Int, v: Reals, p: Labels, d: Int) -> Statement:
    """The first d bundles are worth as much as the goods in them."""

    def in_first(bundles: Int) -> Reals:
        return only(lambda g: within(p(g), bundles), v)

    values = bundle_values(m, v, p)
    return Statement(
        given=[],
        then=[total(d, values) == total(m, in_first(d))],
        because=lambda earlier: [
            # It holds without the last bundle.
            earlier(d=d - 1),
            values_add(d, values),
            # No good is in the first 0 bundles.
            sum_of_nothing(m, in_first(d)),
            # A good of the first d bundles is in the first d − 1, or in the last.
            sum_of_two(m, in_first(d), in_first(d - 1), only(bundle(p, d - 1), v)),
        ],
        induction=d,
    )


@theorem()
def partition_keeps_total(m: Int, v: Reals, p: Labels, d: Int) -> Statement:
    """The bundles of a partition are worth as much together as all the goods."""
    return Statement(
        given=[is_partition(m, p, d)],
        then=[total(d, bundle_values(m, v, p)) == total(m, v)],
        because=lambda: [
            regroup(m, v, p, d),
            sum_equal(m, only(lambda g: within(p(g), d), v), v),
        ],
    )
