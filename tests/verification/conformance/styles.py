"""Correct functions in many styles, which share no code with ours. CORRECT has their options."""

import functools
import heapq
import itertools
import random
from decimal import Decimal
from fractions import Fraction

import numpy as np

CORRECT = {}


def correct(task, *options):
    def register(function):
        CORRECT[function.__name__] = (task, options)
        return function

    return register


def small(values, most=9):
    if len(values) > most:
        raise NotImplementedError("too many goods")


def best_partition(values, ell, d):
    small(values)
    states = {(0,) * d: ((),) * d}
    for g, worth in enumerate(values):
        following = {}
        for sums, bundles in states.items():
            for j in map(sums.index, set(sums)):
                pairs = list(zip(sums, bundles, strict=True))
                pairs[j] = (sums[j] + worth, (*bundles[j], g))
                key, partition = zip(*sorted(pairs), strict=True)
                following[key] = partition
        states = following
    sums = max(states, key=lambda sums: sum(sums[:ell]))
    return sum(sums[:ell]), states[sums]


@correct("share")
def plain_enumeration(values, ell, out_of):
    """It declines nothing, so it is too slow on most large cases."""
    best = 0
    for places in itertools.product(range(out_of), repeat=len(values)):
        sums = [0] * out_of
        for worth, j in zip(values, places, strict=True):
            sums[j] += worth
        best = max(best, sum(sorted(sums)[:ell]))
    return best


@correct("share")
def memoised(values, ell, d):
    small(values)

    @functools.cache
    def best(k, sums):
        if k == len(values):
            return sum(sums[:ell])
        grown = (tuple(sorted((*sums[:j], sums[j] + values[k], *sums[j + 1 :]))) for j in range(d))
        return max(best(k + 1, each) for each in set(grown))

    return best(0, (0,) * d)


@correct("share")
def without_ell(values, n):
    return best_partition(values, 1, n)[0]


@correct("share")
def ell_last(items, num_bins, ell=1):
    return best_partition(items, ell, num_bins)[1]


@correct("share")
def share_and_partition(values, ell, d):
    return best_partition(values, ell, d)


@correct("share")
def as_text_after_sorting_in_place(values, ell, d):
    values.sort()
    print("solving", values)
    return str(best_partition(values, ell, d)[0])


@correct("share")
def as_a_matrix(values, ell, d):
    x = np.zeros((d, len(values)), dtype=int)
    for j, bundle in enumerate(best_partition(values, ell, d)[1]):
        x[j, list(bundle)] = 1
    return x


@correct("share")
def as_generators_in_random_order(values, ell, d):
    bundles = random.sample(best_partition(values, ell, d)[1], d)
    return (iter(bundle) for bundle in bundles)


@correct("share", "--tolerance", "1e-9")
def in_floats(values, ell, d):
    return float(best_partition([*map(float, values)], ell, d)[0])


@correct("share", "--integers")
def as_a_decimal_from_a_table(values, ell, d, table={}):  # noqa: B006
    key = (tuple(sorted(values)), ell, d)
    if key not in table:
        table[key] = Decimal(best_partition(*key)[0])
    return table[key]


@correct("share", "--integers", "--max-value", "1000", "--out-of", "2", "--ell", "1")
def subset_sums_in_numpy(values, ell, d):
    reached = np.zeros(sum(values) + 1, dtype=bool)
    reached[0] = True
    for worth in filter(None, values):
        reached[worth:] |= reached[:-worth].copy()
    return np.flatnonzero(reached[: sum(values) // 2 + 1])[-1]


@correct("share", "--ell", "1", "--ratio", "3/4")
def longest_first(values, ell, d):
    sums = [0] * d
    for worth in sorted(values, reverse=True):
        heapq.heapreplace(sums, sums[0] + worth)
    return sums[0]


def picking(valuations, turns):
    left, bundles = set(range(len(valuations[0]))), [[] for _ in valuations]
    for i in itertools.islice(turns, len(left)):
        bundles[i].append(max(left, key=valuations[i].__getitem__))
        left.remove(bundles[i][-1])
    return bundles


@correct("allocate", "--out-of", "2*n-1")
def round_robin(valuations):
    return picking(valuations, itertools.cycle(range(len(valuations))))


@correct("allocate", "--out-of", "2*n-1")
def round_robin_in_random_order(valuations):
    order = random.sample(range(len(valuations)), len(valuations))
    return dict(enumerate(map(set, picking(valuations, itertools.cycle(order)))))


@correct("allocate", "--out-of", "2*n-1")
def round_robin_as_booleans(valuations):
    goods = range(len(valuations[0]))
    return np.array([[g in bundle for g in goods] for bundle in round_robin(valuations)], bool)


@correct("allocate", "--out-of", "2*n-1")
def round_robin_with_its_values(valuations):
    bundles = round_robin(valuations)
    return bundles, {i: sum(valuations[i][g] for g in b) for i, b in enumerate(bundles)}


@correct("allocate", "--out-of", "n", "--min-agents", "2", "--max-agents", "2")
def cut_and_choose(valuations):
    cutter, chooser = valuations
    return sorted(best_partition(cutter, 1, 2)[1], key=lambda b: sum(chooser[g] for g in b))


@correct("allocate", "--out-of", "n", "--ratio", "1/2")
def half_by_filling_bags(valuations):
    """Single goods worth half of the proportional share go first, and then bags. Some are left."""
    agents, goods = list(range(len(valuations))), list(range(len(valuations[0])))
    bundles = [[] for _ in agents]

    def bar(i):
        return Fraction(sum(valuations[i][g] for g in goods), 2 * len(agents))

    while pair := next(((i, g) for i in agents for g in goods if valuations[i][g] >= bar(i)), None):
        bundles[pair[0]] = [pair[1]]
        agents.remove(pair[0])
        goods.remove(pair[1])
    bars, bag = {i: bar(i) for i in agents}, []
    for g in goods:
        bag.append(g)
        if takers := [i for i in bars if sum(valuations[i][h] for h in bag) >= bars[i]]:
            bundles[takers[0]], bag = bag, []
            del bars[takers[0]]
    return bundles


@correct("allocate", "--out-of", "n", "--max-goods", "7", "--max-agents", "3")
def every_allocation_in_turn(valuations):
    n, goods = len(valuations), range(len(valuations[0]))
    shares = [best_partition(v, 1, n)[0] for v in valuations]
    for owners in itertools.product(range(n), repeat=len(goods)):
        bundles = tuple(tuple(g for g in goods if owners[g] == i) for i in range(n))
        if all(sum(valuations[i][g] for g in bundles[i]) >= shares[i] for i in range(n)):
            return bundles
    raise ValueError("there is no fair allocation")


class Allocator:
    def __init__(self):
        self.calls = 0

    def __call__(self, valuations):
        self.calls += 1
        return [np.array(bundle, dtype=np.int32) for bundle in round_robin(valuations)]


an_object_that_counts_its_calls = Allocator()
CORRECT["an_object_that_counts_its_calls"] = ("allocate", ("--out-of", "2*n"))
