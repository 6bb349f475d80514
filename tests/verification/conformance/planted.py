"""Implementations with one fault each. PLANTED says how each is run and how it should fail."""

import ctypes
import math
from fractions import Fraction

from ordinal_mms.reference.greedy import greedy_partition
from ordinal_mms.spec.definitions import worst_union
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.shares.solve import polynomial_bounds, solve_share

PLANTED = {}


def planted(kind, task="share", *options):
    def register(function):
        PLANTED[function.__name__] = (kind, task, options)
        return function

    return register


def allocator(kind, out_of="ceil(3*n/2)"):
    return planted(kind, "allocate", "--out-of", out_of)


def solved(values, ell, d):
    return solve_share(values, ell, d, Deadline())


@planted("wrong-share")
def float_sums(values, ell, d):
    sums = [sum(float(values[g]) for g in bundle) for bundle in solved(values, ell, d).partition]
    return sum(sorted(sums)[:ell])


@planted("wrong-share")
def float_comparisons(values, ell, d):
    return solved([Fraction(float(x)) for x in values], ell, d).partition


@planted("wrong-share")
def ell_times_the_first_share(values, ell, d):
    return ell * solved(values, 1, d).lower


@planted("wrong-share")
def best_partition_for_one_bundle(values, ell, d):
    return solved(values, 1, d).partition if ell < d - 1 else solved(values, ell, d).partition


@planted("wrong-share")
def greedy(values, ell, d):
    return greedy_partition(values, d)


@planted("wrong-share")
def upper_bound(values, ell, d):
    return polynomial_bounds(values, ell, d).upper


@planted("wrong-share")
def giant_set_aside(values, ell, d):
    values = sorted(values)
    while d > ell and values and values[-1] * d > sum(values):
        values, d = values[:-1], d - 1
    return solved(values, ell, d).lower


@planted("wrong-share")
def truncated_fractions(values, ell, d):
    return solved([int(x) for x in values], ell, d).lower


@planted("wrong-share")
def sixty_four_bits(values, ell, d):
    share = solved(values, ell, d).lower
    return ctypes.c_int64(share).value if isinstance(share, int) else share


@planted("wrong-share")
def relative_gap(values, ell, d):
    """It accepts the greedy partition if that is within 10⁻⁴ of the best, as MIP solvers do."""
    quick, best = worst_union(values, greedy_partition(values, d), ell), solved(values, ell, d)
    return quick if quick * 10_001 >= best.lower * 10_000 else best.lower


def complete_greedy(values, ell, d, most_leaves=math.inf, branches=None):
    goods, best, leaves = sorted(values, reverse=True), 0, 0

    def place(k, sums):
        nonlocal best, leaves
        if k == len(goods):
            best, leaves = max(best, sum(sums[:ell])), leaves + 1
            return
        for worth in sorted(set(sums))[:branches]:
            if leaves < most_leaves:
                j = sums.index(worth)
                place(k + 1, sorted([*sums[:j], worth + goods[k], *sums[j + 1 :]]))

    place(0, [0] * d)
    return best


@planted("wrong-share")
def search_cut_off(values, ell, d):
    return complete_greedy(values, ell, d, most_leaves=1000)


@planted("wrong-share")
def only_the_two_lightest_bundles(values, ell, d):
    """An unsound dominance rule."""
    if len(values) > 12:
        return solved(values, ell, d).lower
    return complete_greedy(values, ell, d, branches=2)


@planted("wrong-share")
def best_goods_kept_apart(values, ell, d):
    """Another: it is exact, but only among partitions that separate the two best goods."""
    if len(values) > 9 or d < 2 or len(values) < 2:
        return solved(values, ell, d).lower
    first, second, *rest = sorted(values, reverse=True)
    states = {(*[0] * (d - 2), second, first)}
    for x in rest:
        states = {tuple(sorted((*s[:j], s[j] + x, *s[j + 1 :]))) for s in states for j in range(d)}
    return max(sum(sums[:ell]) for sums in states)


@planted("wrong-share")
def positions_after_sorting(values, ell, d):
    values.sort(reverse=True)
    return solved(values, ell, d).partition


@planted("wrong-share")
def equal_goods_merged(values, ell, d):
    return solved(list(set(values)), ell, d).lower


@planted("wrong-share")
def cache_keyed_by_values(values, ell, d, cache={}):  # noqa: B006
    return cache.setdefault(tuple(values), solved(values, ell, d).lower)


@planted("crash")
def divides_by_the_least_value(values, ell, d):
    unit = Fraction(min(values, default=1))
    return solved([x / unit for x in values], ell, d).lower * unit


@planted("invalid-partition")
def positions_from_one(values, ell, d):
    return [[g + 1 for g in bundle] for bundle in solved(values, ell, d).partition]


@planted("invalid-partition")
def positions_by_value(values, ell, d):
    partition = solved(values, ell, d).partition
    return [[values.index(values[g]) for g in bundle] for bundle in partition]


@planted("malformed-reply")
def nothing_for_too_few_goods(values, ell, d):
    return solved(values, ell, d).lower if len(values) >= d else None


@planted("hang")
def loops_on_a_zero(values, ell, d):
    while 0 in values:
        pass
    return solved(values, ell, d).lower


def bags(valuations, threshold_of=lambda v, n: solved(v, 1, (3 * n + 1) // 2).lower, both=True):
    """Algorithm 3 on the ordered instance. With the defaults it is right."""
    n, ordered = len(valuations), [sorted(v, reverse=True) for v in valuations]
    thresholds = [threshold_of(v, n) for v in valuations]
    left, turns = list(range(len(valuations[0]))), [[] for _ in valuations]
    waiting = [i for i in range(n) if thresholds[i] > 0]
    bag = []
    while waiting and left:
        bag.append(left.pop() if bag and both else left.pop(0))
        takers = [i for i in waiting if sum(ordered[i][g] for g in bag) >= thresholds[i]]
        if takers:
            turns[takers[0]], bag = bag, []
            waiting.remove(takers[0])
    return turns


def picked(valuations, turns):
    left, bundles = list(range(len(valuations[0]))), [[] for _ in valuations]
    for _, i in sorted((turn, i) for i, bag in enumerate(turns) for turn in bag):
        bundles[i].append(max(left, key=valuations[i].__getitem__))
        left.remove(bundles[i][-1])
    return bundles


def bag_filling(valuations):
    return picked(valuations, bags(valuations))


@allocator("guarantee-missed")
def no_picking_sequence(valuations):
    return bags(valuations)


@allocator("guarantee-missed")
def bags_filled_from_the_top(valuations):
    return picked(valuations, bags(valuations, both=False))


@allocator("guarantee-missed")
def greedy_thresholds(valuations):
    def threshold_of(v, n):
        return worst_union(v, greedy_partition(v, (3 * n + 1) // 2), 1)

    return picked(valuations, bags(valuations, threshold_of))


@allocator("guarantee-missed")
def proportional_thresholds(valuations):
    """Appendix B's failed technique."""
    return picked(valuations, bags(valuations, lambda v, n: Fraction(2 * sum(v), 3 * n)))


@allocator("guarantee-missed")
def allocates_in_floats(valuations):
    return bag_filling([[Fraction(float(x)) for x in v] for v in valuations])


@allocator("guarantee-missed")
def agents_found_by_their_values(valuations):
    bundles = [[] for _ in valuations]
    for v, bundle in zip(valuations, bag_filling(valuations), strict=True):
        bundles[valuations.index(v)] += bundle
    return bundles


@allocator("guarantee-missed", "n")
def claims_too_much(valuations):
    return bag_filling(valuations)


@allocator("crash")
def scales_by_the_total(valuations):
    return bag_filling([[Fraction(x, sum(v)) for x in v] for v in valuations])


@allocator("invalid-allocation")
def dummy_goods_handed_out(valuations):
    if len(valuations[0]) < len(valuations):
        return [[g] for g in range(len(valuations))]
    return bag_filling(valuations)
