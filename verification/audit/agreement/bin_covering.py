"""Section 5.2: each part of our Algorithm JS does what it says, and so does the whole."""

import math
from collections import Counter, deque
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from itertools import pairwise, product
from random import Random

import highspy

from ordinal_mms.reference.bin_covering import configurations, js, share
from ordinal_mms.reference.bin_covering.configurations import RoundedInstance
from ordinal_mms.reference.highs import run_highs
from ordinal_mms.reference.trace import PartitionChosen
from ordinal_mms.spec.checkers import check_bundles, check_partition
from ordinal_mms.spec.definitions import value, worst_union
from ordinal_mms.spec.types import Value
from ordinal_mms.verification.audit.agreement.bags import additive, bags_of_clones, confirm_share
from ordinal_mms.verification.audit.agreement.harness import (
    SecondReading,
    confirm,
    refused,
    same,
)
from ordinal_mms.verification.audit.agreement.inputs import MOST_AGENTS, MOST_GOODS, each_size
from ordinal_mms.verification.audit.recording import RecordedRun

# What floating-point sums in the linear program may be off by.
_ROUNDING = 1e-6


def _best_first(random: Random, m: int, most: int) -> list[int]:
    return sorted(random.choices(range(1, most + 1), k=m), reverse=True)


def classes_and_groups(run: RecordedRun, size: int, seed: int) -> None:
    """The large, medium and small goods, the groups for rounding, and Lemma 8's ε."""
    m = size
    random = Random(seed)
    w = _best_first(random, m, random.choice([4, 30, 10**6]))
    goods = list(range(m))
    s = Fraction(random.randint(3, max(3, m)), 3)
    delta = Fraction(1, random.randint(2, 5))
    large = next(k for k in range(10 * m + 10) if k * delta >= s)
    cuts = [0, large, large + int(s), m] if m > large + int(s) else [0, m, m, m]
    found = list(map(list, js.classify(goods, s, delta)))
    same(f"the classes at s = {s}, δ = {delta}", found, [goods[a:b] for a, b in pairwise(cuts)])
    count = random.randint(1, 9)
    groups = js.rounding_groups(w, goods, count)
    length = math.ceil(Fraction(m, count))
    same("the goods of the groups", [g for group in groups for g in group], goods)
    for group, following in pairwise(groups):
        confirm("a group ends at a drop", len(group) >= length and w[following[0]] < w[group[-1]])
    confirm(
        "only ties prolong a group", all(len({w[g] for g in G[length - 1 :]}) <= 1 for G in groups)
    )
    total = random.randint(m, 10 * m)
    t = random.randint(1, 9)
    epsilon = js.lemma_8_epsilon(total, t, run)
    near = (epsilon - Fraction(3, 10**6)) ** 3 < Fraction(13 * t, total) <= epsilon**3
    confirm(f"ε is (13t/s)^(1/3) rounded up, at s = {total}, t = {t}", near)


def one_bin(run: RecordedRun, size: int, seed: int) -> None:
    """A bin takes its large goods, the small ones that fit, and a medium one if it is short."""
    random = Random(seed)
    w = [*_best_first(random, 6, 9), 4, 4, *_best_first(random, 4, 3)]
    t = size
    counts = random.randint(0, 2), random.randint(0, 2)
    groups = [[0, 1, 2], [3, 4, 5]]
    medium = deque([6, 7][: seed % 3])
    small = deque(range(8, 12))
    had_medium = bool(medium)
    goods = js.fill_bin(w, t, counts, groups, small, medium)
    same("its large goods", (sum(g < 3 for g in goods), sum(3 <= g < 6 for g in goods)), counts)
    rest = sorted([*goods, *groups[0], *groups[1], *medium, *small])
    same("the goods in it and left", rest, [g for g in range(12) if g not in [6, 7][seed % 3 :]])
    large = [g for g in goods if g < 6]
    fit = max((k for k in range(5) if value(w, large) + sum(w[8 : 8 + k]) <= t), default=0)
    same("its small goods", sorted(g for g in goods if g >= 8), list(range(8, 8 + fit)))
    short = value(w, large) + sum(w[8 : 8 + fit]) < t
    same("its medium goods", sum(g in (6, 7) for g in goods), int(short and had_medium))


def knapsack(run: RecordedRun, size: int, seed: int) -> None:
    """The pricing step, against every configuration. Prices near a good's size make it close."""
    random = Random(seed)
    accuracy = Fraction(1, (10, 300, 5000)[seed % 3])
    t = random.choice([20, 1000, 2**70])
    sizes = [random.randint(t // 9, t - 1) for _ in range(size)]
    supplies = [random.randint(1, 12 // size) for _ in sizes]
    rounded = RoundedInstance(sizes, supplies, 0, t)
    prices = [x / t * random.uniform(0.85, 1.3) for x in sizes] + [random.uniform(0.9, 3)]

    def cost(counts: tuple[int, ...]) -> float:
        short = max(t - sum(k * x for k, x in zip(counts, sizes, strict=True)), 0)
        same("a shortfall", rounded.shortfall(counts), short)
        return sum(k * p for k, p in zip((*counts, short / t), prices, strict=True))

    costs = {counts: cost(counts) for counts in product(*(range(k + 1) for k in supplies))}
    found = configurations.cheapest_configuration(rounded, prices, accuracy)
    # It works in at least 1,024 steps, and rounds once for each of at most 8 batches.
    error = min(float(accuracy), 8 / 1024) + _ROUNDING
    confirm("it is within the supplies and earns", found is None or costs.get(found, 1) < 1)
    paid = 1 if found is None else costs[found]
    confirm(f"none is much cheaper than {found} at {prices}", paid <= min(costs.values()) + error)


def linear_program(run: RecordedRun, size: int, seed: int) -> None:
    """The configuration LP, on planted bins that are filled exactly and so give the optimum."""
    random = Random(seed)
    t = 1000
    accuracy = Fraction(1, 100)
    kinds = [random.sample(range(150, 334), random.randint(1, 3)) for _ in range(2)]
    larger = random.randint(501, 700)
    kinds.append([larger, t - larger])
    planted = [random.choice(kinds) for _ in range(size)]
    supply = Counter(x for kind in planted for x in kind)
    small = size * t - sum(supply.elements())
    rounded = RoundedInstance(list(supply), list(supply.values()), small, t)
    bins = configurations.solve_configuration_lp(rounded, accuracy, js.never)
    for j, most in enumerate(supply.values()):
        confirm(
            "it keeps to the supply", sum(x * c[j] for c, x in bins.items()) <= most + _ROUNDING
        )
    shortfall = sum(x * rounded.shortfall(counts) for counts, x in bins.items())
    confirm("the small goods suffice", shortfall <= small + t * _ROUNDING)
    confirm(
        "it is near the optimum", (1 - accuracy) * size <= sum(bins.values()) <= size + _ROUNDING
    )
    nearly_halves = RoundedInstance([10**12 // 2 - 1], [6 * size], 0, 10**12)
    bins = configurations.solve_configuration_lp(nearly_halves, accuracy, js.never)
    same("the bins that three near halves make", configurations.round_down(bins), [(3,)] * 2 * size)
    same("with no time", configurations.solve_configuration_lp(rounded, accuracy, lambda: True), {})
    whole = configurations.round_down({(0,): size - 1e-9, (1,): size - 1e-3, (2,): 0.5})
    same("the whole bins", whole, [(0,)] * size + [(1,)] * (size - 1))


def scheme(run: RecordedRun, size: int, seed: int) -> None:
    """Large goods of distinct values, of which each needs dust or a medium good to fill a bin."""
    t = 10**4
    delta = Fraction(1, 2 + seed % 2)
    w = [*range(9000, 9000 - size, -1), *[200] * (5 * size)]
    bins = js.bins_by_lp(w, range(len(w)), t, delta, run, js.never)
    same("its faults", check_bundles(bins, len(w), len(bins), complete=False), [])
    confirm("each bin is covered", all(value(w, bundle) >= t for bundle in bins))
    large = math.ceil(sum(w) / (t * delta))
    supplies = [relation.right for relation in run.asserted["algorithm-js/supply"]]
    same("the large goods", sum(supplies), large)
    length = math.ceil(large * delta**2)
    same("the groups' lengths", supplies[: size // length], [length] * (size // length))
    confirm("it loses few bins", len(bins) >= (1 - delta) * (size - length) - len(supplies))


def solver_state(run: RecordedRun, size: int, seed: int) -> None:
    """Our calls to HiGHS leave a caller's alone. Its state is per thread, so this has its own."""

    def least(workers: int | None) -> float | None:
        program = highspy.Highs()
        program.setOptionValue("output_flag", False)
        program.addCol(1, size, 9, 0, [], [])
        if workers is None:
            run_highs(program)
        else:
            program.setOptionValue("threads", workers)
            program.run()
        optimal = program.getModelStatus() == highspy.HighsModelStatus.kOptimal
        return program.getObjectiveValue() if optimal else None

    def in_turn() -> list[float | None]:
        found = list(map(least, (None, 2, None, 3)))
        highspy.Highs.resetGlobalScheduler(True)
        return found

    with ThreadPoolExecutor(1) as thread:
        found = thread.submit(in_turn).result()
    same("our runs and a caller's, whose own scheduler must stay", found, [size] * 3 + [None])


def whole_cover(run: RecordedRun, size: int, seed: int) -> None:
    """Algorithm JS returns disjoint, covered bins, and leaves too little for another."""
    random = Random(seed)
    t = 60
    w = random.choices([0, 1, 1, 1, 2, 2, 19, 20, 31, 59, 60, 75], k=size)
    if seed % 2:
        w += [1] * 150  # With this much dust, some goods count as medium.
    unit = Fraction(1, random.choice([1, 7]))
    epsilon = random.choice([None, Fraction(2, 5)])
    cover = js.algorithm_js([x * unit for x in w], t * unit, run, epsilon=epsilon)
    same("its faults", check_bundles(cover.bins, len(w), len(cover.bins), complete=False), [])
    same("its bins", sorted(cover.bins), sorted([*cover.single, *cover.from_lp, *cover.swept]))
    confirm("each bin is covered", all(value(w, bundle) >= t for bundle in cover.bins))
    same("the single goods", cover.single, tuple((g,) for g, x in enumerate(w) if x >= t))
    confirm("no bin holds a worthless good", all(w[g] for bundle in cover.bins for g in bundle))
    confirm("the rest covers no bin", sum(w) - sum(value(w, B) for B in cover.bins) < t)
    total = sum(x for x in w if x < t)
    delta = min(Fraction(1, 4), (epsilon or 1) / Fraction(2))  # Lemma 8's ε is above 1/2 here.
    for relation in run.asserted["algorithm-js/medium-goods"]:
        below = sorted((x for x in w if 0 < x < t), reverse=True)
        best = below[math.ceil(total / (delta * t))]
        same(
            "the best medium good against δt",
            Fraction(relation.left, relation.right),
            best / (delta * t),
        )
    refused(lambda: js.require_cover([1, 1], 1, [(0,), (0, 1)], run))
    refused(lambda: js.require_cover([2, 1], 2, [(0,), (1,)], run))


def rival_bins(run: RecordedRun, size: int, seed: int) -> None:
    """The bins of bidirectional filling are the bags of d clones at their BBFS."""
    d = size
    random = Random(seed)
    v = random.choices(range(30), k=random.choice([d - 1, d, 2 * d, 3 * d + 1]))
    ordered = sorted(v, reverse=True)
    bins = share.bidirectional_bins(v, d, run)
    same("its faults", check_bundles(bins, len(v), d, complete=False), [])
    if len(v) >= d:
        least = min(value(v, bundle) for bundle in bins)
        confirm_share(additive(ordered), len(v), d, least)
        worths = [value(ordered, bag) for bag in bags_of_clones(additive(ordered), len(v), least)]
        same("their values", [value(v, bundle) for bundle in bins], worths[:d])


def theorem_3_partition(run: RecordedRun, size: int, seed: int) -> None:
    """The JS-share is where bisection ends, and the partition is that of the best rule."""
    d = size
    random = Random(seed)
    w = random.choices(range(1, 7), k=random.randint(d - 1, 3 * d))
    unit = Fraction(1, 3)
    ell = random.randint(1, d)
    v: list[Value] = [unit, *(x * unit for x in w)]
    found = share.js_share(v, d, run)
    same("the faults of its bins", check_bundles(found.bins, len(v), d, complete=False), [])
    confirm("each is worth the JS-share", all(value(v, B) >= found.share for B in found.bins))
    above = js.algorithm_js(v, found.share + unit, run).bins
    confirm("the next size fails", found.finished and len(above) < d)
    hurried = share.js_share(v, d, run, lambda: True)
    same("with no time", (hurried.share, hurried.finished), (0, sum(v) < d * unit))
    partition = share.theorem_3_partition(size, v, ell, d, run)
    same(
        "the faults of the partition", check_partition(v, partition, ell, d, ell * found.share), []
    )
    [event] = run.events(PartitionChosen)
    secured = worst_union(v, partition, ell)
    same(
        "the JS-share told",
        (event.agent, event.js_share, event.js_finished),
        (size, found.share, True),
    )
    rules = dict(event.secured)
    same("what the best rule secures", (rules[event.rule], max(rules.values())), (secured, secured))


SECOND_READINGS = (
    SecondReading(
        "algorithm-js/medium-goods", classes_and_groups, each_size("m", 1, MOST_GOODS, 3)
    ),
    SecondReading("algorithm-js/cover", one_bin, each_size("bin size", 1, 30, 10)),
    SecondReading("algorithm-js/supply", knapsack, each_size("number of sizes", 1, 4, 45)),
    SecondReading("algorithm-js/supply", linear_program, each_size("optimum", 1, 30)),
    SecondReading("algorithm-js/supply", scheme, each_size("number of bins", 1, 25)),
    SecondReading("algorithm-js/supply", solver_state, each_size("optimum", 1, 2)),
    SecondReading("algorithm-js/cover", whole_cover, each_size("m", 0, 60)),
    SecondReading("theorem-3/partition", rival_bins, each_size("d", 1, MOST_AGENTS, 3)),
    SecondReading("theorem-3/partition", theorem_3_partition, each_size("d", 1, 24)),
)
