"""Functions that are wrong only where three or four ordinary features meet.

Do not tune the generator to them: they measure it. FAULTY has each one's task and options.
"""

from fractions import Fraction

from ordinal_mms.reference.bidirectional import bbfs_allocation
from ordinal_mms.reference.greedy import greedy_partition
from ordinal_mms.reference.run import Run
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.shares.solve import solve_share

FAULTY = {}


def solved(v, ell, d):
    return solve_share(v, ell, d, Deadline())


def fair(rows):
    return [list(bundle) for bundle in bbfs_allocation(rows, Run())[0]]


def share_that(wrong):
    def build(condition):
        FAULTY[condition.__name__] = ("share", ())
        return lambda v, ell, d: (wrong if v and condition(v, ell, d) else exact)(v, ell, d)

    return build


def allocator_that(wrong):
    def build(condition):
        FAULTY[condition.__name__] = ("allocate", ("--out-of", "ceil(3*n/2)"))
        return lambda rows: (
            wrong if rows[0] and condition(rows, len(rows), len(rows[0])) else fair
        )(rows)

    return build


def exact(v, ell, d):
    return solved(v, ell, d).lower


def greedy(v, _ell, d):
    return greedy_partition(v, d)


def drops_the_least_good(v, ell, d):
    return exact(sorted(filter(None, v))[1:], ell, d)


def averages(v, ell, d):
    return Fraction(ell * sum(v), d)


def ignores_ell(v, ell, d):
    return ell * exact(v, 1, d)


def forgets_the_last_agent(rows):
    return [*fair(rows)[:-1], []]


def swaps_two_bundles(rows):
    first, second, *rest = fair(rows)
    return [second, first, *rest]


def keeps_one_good_each(rows):
    return [bundle[:1] for bundle in fair(rows)]


def whole(v):
    return all(worth.denominator == 1 for worth in v)


def identical(rows):
    return all(v == rows[0] for v in rows)


@share_that(greedy)
def three_bundles_a_zero_and_small_values(v, ell, d):
    return d == 3 and 0 in v and max(v) <= 10


@share_that(greedy)
def two_of_four_with_the_best_goods_tied(v, ell, d):
    return ell == 2 and d == 4 and v.count(max(v)) >= 2


@share_that(greedy)
def descending_distinct_and_an_odd_number(v, ell, d):
    return v == sorted(v, reverse=True) and len(set(v)) == len(v) and len(v) % 2 == 1


@share_that(drops_the_least_good)
def fractions_zeros_and_two_bundles_taken(v, ell, d):
    return not whole(v) and 0 in v and ell == 2 and len(v) >= 8


@share_that(drops_the_least_good)
def twice_as_many_goods_all_tiny_in_five_bundles(v, ell, d):
    return len(v) == 2 * d and d == 5 and max(v) <= 3


@share_that(drops_the_least_good)
def large_values_with_a_tie_and_a_zero(v, ell, d):
    return max(v) > 10**6 and 0 in v and len(set(v)) < len(v) - v.count(0) + 1 and d >= 3


@share_that(averages)
def a_giant_first_among_many_with_ell_3(v, ell, d):
    return v[0] * 2 > sum(v) and len(v) >= 9 and ell == 3


@share_that(averages)
def two_values_and_a_total_that_divides(v, ell, d):
    return len(set(v)) == 2 and whole(v) and sum(v) % d == 0 and d >= 4


@share_that(ignores_ell)
def ascending_with_ties_and_one_spare_good(v, ell, d):
    return v == sorted(v) and len(set(v)) < len(v) and len(v) == d + 1


@share_that(ignores_ell)
def all_even_with_a_zero_last(v, ell, d):
    return all(worth % 2 == 0 for worth in v) and v[-1] == 0 and len(v) >= 7


@allocator_that(forgets_the_last_agent)
def five_identical_agents_with_a_zero_and_small_values(rows, n, m):
    return n == 5 and identical(rows) and 0 in rows[0] and max(rows[0]) <= 5


@allocator_that(forgets_the_last_agent)
def three_agents_with_fractions_and_a_good_nobody_wants(rows, n, m):
    unwanted = any(not any(column) for column in zip(*rows, strict=True))
    return n == 3 and unwanted and not whole(rows[0])


@allocator_that(forgets_the_last_agent)
def binary_values_three_goods_each_and_no_twins(rows, n, m):
    return all(set(v) <= {0, 1} for v in rows) and m == 3 * n and len(set(map(tuple, rows))) == n


@allocator_that(forgets_the_last_agent)
def an_agent_who_wants_nothing_among_four_with_many_goods(rows, n, m):
    return any(not any(v) for v in rows) and n == 4 and m >= 10


@allocator_that(swaps_two_bundles)
def ordered_with_large_values_and_different_agents(rows, n, m):
    is_ordered = all(v == sorted(v, reverse=True) for v in rows)
    return is_ordered and max(map(max, rows)) > 10**4 and not identical(rows) and n >= 3


@allocator_that(swaps_two_bundles)
def equal_totals_zeros_and_an_even_number_of_agents(rows, n, m):
    return len(set(map(sum, rows))) == 1 and 0 in rows[0] and n % 2 == 0


@allocator_that(swaps_two_bundles)
def twins_at_the_end_with_a_giant_and_no_zeros(rows, n, m):
    has_giant = any(max(v) * n > sum(v) for v in rows)
    return n >= 3 and rows[-1] == rows[-2] and has_giant and all(map(all, rows))


@allocator_that(keeps_one_good_each)
def two_agents_with_the_same_favourite_and_distinct_values(rows, n, m):
    favourites = {v.index(max(v)) for v in rows}
    return n == 2 and len(favourites) == 1 and all(len(set(v)) == m for v in rows) and m >= 9


@allocator_that(keeps_one_good_each)
def identical_agents_with_fractions_and_the_best_goods_tied(rows, n, m):
    v = rows[0]
    return identical(rows) and n >= 3 and not whole(v) and v.count(max(v)) >= 2


@allocator_that(keeps_one_good_each)
def six_agents_with_two_values_and_over_two_goods_each(rows, n, m):
    return n == 6 and m > 2 * n and all(len(set(v)) <= 2 for v in rows)
