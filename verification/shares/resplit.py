"""Local search: pool a poor bundle with a richer one, and split their goods more evenly.

That never lowers the total of the ℓ poorest bundles, for any ℓ. Nothing here bounds a share from
above, so a split that misses the best one costs time and no truth.
"""

import heapq
from bisect import bisect_left, insort
from collections.abc import Iterator, Sequence
from random import Random

from ordinal_mms.verification.shares.effort import Effort

# A table of subset sums takes at most 4 MB.
_MOST_TABLE_BITS = 2**25
# Up to this many numbers, a split is over before numpy would have loaded.
_WIDEST_IN_PLAIN_PYTHON = 20
# With many bundles, only this many poor ones are paired with this many rich ones.
_MOST_PARTNERS = 40
# The pairs that were tried in vain are forgotten at this count, to bound the memory.
_MOST_PAIRS_REMEMBERED = 100_000
# How many third bundles a detour tries.
_THIRDS = 5


def even_out(
    bundles: list[list[int]], width: int, random: Random, effort: Effort
) -> Iterator[list[int]]:
    """Improve bundles of values in place, and yield the sorted loads after each round of gains.

    A split tries every arrangement of `width` goods. The search ends when no bundle among the
    poorest can gain.
    """
    ranked = sorted((sum(bundle), j) for j, bundle in enumerate(bundles))
    tried: set[tuple[int, ...]] = set()
    while True:
        gains = 0
        while gains <= len(bundles) // 8 and _one_gain(
            bundles, ranked, tried, width, random, effort
        ):
            gains += 1
        if not gains:
            return
        yield [load for load, _ in ranked]


def _one_gain(
    bundles: list[list[int]],
    ranked: list[tuple[int, int]],
    tried: set[tuple[int, ...]],
    width: int,
    random: Random,
    effort: Effort,
) -> bool:
    """Re-split one pair so that its poorer bundle gains, and say whether there was such a pair.

    `ranked` has each bundle's load and number, poorest first, and is kept up to date.
    """
    if len(tried) > _MOST_PAIRS_REMEMBERED:
        tried.clear()
    stride = len(ranked) // _MOST_PARTNERS + 1
    for poor in ranked[: min(_MOST_PARTNERS, (len(ranked) + 1) // 2)]:
        effort.spend(10)
        for rich in ranked[::-stride]:
            # Loads that differ by at most 1 are as even as they can be.
            if rich[0] - poor[0] < 2:
                break
            if len(bundles[rich[1]]) == 1 or poor + rich in tried:
                continue
            tried.add(poor + rich)
            halves = split_evenly(bundles[poor[1]], bundles[rich[1]], width, random, effort)
            if min(map(sum, halves)) > poor[0]:
                for old, half in zip((poor, rich), halves, strict=True):
                    bundles[old[1]] = half
                    del ranked[bisect_left(ranked, old)]
                    insort(ranked, (sum(half), old[1]))
                return True
    return False


def split_evenly(
    poor: list[int], rich: list[int], width: int, random: Random, effort: Effort
) -> tuple[list[int], list[int]]:
    """Two bundles of the same goods: the most even ones, if the goods are few or small."""
    goods = poor + rich
    table_bits = len(goods) * sum(goods)
    # Meeting in the middle goes through this many subsets. Each costs as much as 2¹² bits of table.
    subsets = 1 << min(width, len(goods)) // 2
    if table_bits <= min(_MOST_TABLE_BITS, 2**12 * subsets):
        effort.spend(5 + len(goods) + table_bits // 10_000)
        return _parted(goods, _sides_by_table(goods))
    effort.spend(2 * len(goods))
    differences = Differences(goods, width)
    halves = differences.parted(_best_sides([-number for number in differences.numbers], effort))
    if len(goods) <= width or min(map(sum, halves)) > sum(poor):
        return halves
    # Differencing pairs off like goods, which fails when one side needs more goods than the other.
    signed = [*poor, *(-good for good in rich)]
    random.shuffle(signed)
    free = signed[: width - 1]
    fixed = signed[width - 1 :]
    *sides, anchor = _best_sides([*free, sum(fixed)], effort)
    moved = [good if side == anchor else -good for good, side in zip(free, sides, strict=True)]
    return [g for g in moved + fixed if g > 0], [-g for g in moved + fixed if g < 0]


def _parted(goods: Sequence[int], sides: Sequence[bool]) -> tuple[list[int], list[int]]:
    """The goods on side False, and those on side True."""
    halves: tuple[list[int], list[int]] = [], []
    for good, side in zip(goods, sides, strict=True):
        halves[side].append(good)
    return halves


def _sides_by_table(goods: Sequence[int]) -> list[bool]:
    """The most even split, by dynamic programming over the totals of subsets."""
    # Bit s of entry i says that some of the first i goods total s.
    sums = [1]
    for good in goods:
        sums.append(sums[-1] | sums[-1] << good)
    up_to_half = (2 << sum(goods) // 2) - 1
    missing = (sums.pop() & up_to_half).bit_length() - 1
    sides = []
    for good in reversed(goods):
        is_needed = not sums.pop() >> missing & 1
        sides.append(is_needed)
        if is_needed:
            missing -= good
    return sides[::-1]


class Differences:
    """The differencing method of Karmarkar and Karp, which shortens a list that is to be split.

    The two greatest numbers are put on opposite sides and replaced by their difference, until only
    `width` `numbers` are left.
    """

    def __init__(self, goods: Sequence[int], width: int) -> None:
        heap = sorted((-good, i) for i, good in enumerate(goods))
        self._goods = goods
        self._opposed = []
        while len(heap) > width:
            (greatest, i) = heapq.heappop(heap)
            (second, j) = heapq.heappop(heap)
            heapq.heappush(heap, (greatest - second, i))
            self._opposed.append((i, j))
        self.numbers = [-number for number, _ in heap]
        self._places = [i for _, i in heap]

    def parted(self, sides_of_numbers: Sequence[bool]) -> tuple[list[int], list[int]]:
        """Two bundles whose values differ as those of this split of `numbers` do."""
        sides = [False] * len(self._goods)
        for i, side in zip(self._places, sides_of_numbers, strict=True):
            sides[i] = side
        for i, j in reversed(self._opposed):
            sides[j] = not sides[i]
        return _parted(self._goods, sides)


def _best_sides(numbers: Sequence[int], effort: Effort) -> list[bool]:
    """The most even split, by meeting in the middle. The last number stays on side False."""
    middle = len(numbers) // 2
    first = numbers[:middle]
    second = numbers[middle:-1]
    meet = _meet_in_lists if len(numbers) <= _WIDEST_IN_PLAIN_PYTHON else _meet_in_arrays
    i, j = meet(first, second, sum(numbers) // 2, effort)
    chosen = i | j << middle
    return [bool(chosen >> place & 1) for place in range(len(numbers))]


def _meet_in_lists(
    first: Sequence[int], second: Sequence[int], half: int, effort: Effort
) -> tuple[int, int]:
    """A subset of each list, as bits, whose joint total is nearest to `half`."""
    effort.spend(10 + 2 ** len(first))
    ours = [0]
    theirs = [0]
    for number in first:
        ours += [total + number for total in ours]
    for number in second:
        theirs += [total + number for total in theirs]
    ordered = sorted(ours)
    best = abs(half)
    pair = (0, 0)
    for total in theirs:
        at = bisect_left(ordered, half - total)
        for other in ordered[at - 1 if at else 0 : at + 1]:
            if abs(half - total - other) < best:
                best = abs(half - total - other)
                pair = (other, total)
    return ours.index(pair[0]), theirs.index(pair[1])


def _meet_in_arrays(
    first: Sequence[int], second: Sequence[int], half: int, effort: Effort
) -> tuple[int, int]:
    """`_meet_in_lists` in numpy. Numbers too long for a machine word lose their last bits."""
    import numpy as np

    effort.spend(100 + 2 ** len(first) // 10)
    dropped = max(0, sum(map(abs, [*first, *second, half])).bit_length() - 60)
    ours = np.zeros(1, np.int64)
    theirs = np.zeros(1, np.int64)
    for number in first:
        ours = np.concatenate([ours, ours + (number >> dropped)])
    for number in second:
        theirs = np.concatenate([theirs, theirs + (number >> dropped)])
    wanted = (half >> dropped) - theirs
    ordered = np.sort(ours)
    sought = np.sort(wanted)
    at = np.searchsorted(ordered, sought)
    near = ordered[np.clip([at - 1, at], 0, len(ordered) - 1)]
    side, best = divmod(int(np.abs(near - sought).argmin()), len(sought))
    return int((ours == near[side, best]).argmax()), int((wanted == sought[best]).argmax())


def detour(bundles: list[list[int]], ell: int, width: int, random: Random, effort: Effort) -> None:
    """When no pair can gain, bring in a third bundle: deal its load afresh, then split the rest.

    A new deal with the same loads is kept too, since it gives other pairs a new chance.
    """
    loads = [sum(bundle) for bundle in bundles]
    effort.spend(20 + len(bundles) + sum(map(len, bundles)) // 20)
    poor = random.choice(heapq.nsmallest(ell, range(len(loads)), key=loads.__getitem__))
    richer = [j for j, load in enumerate(loads) if load > loads[poor] + 1 and len(bundles[j]) > 1]
    if not richer:
        return
    rich = random.choice(richer)
    for third in random.choices(range(len(loads)), k=_THIRDS):
        trio = poor, rich, third
        if len(set(trio)) < 3:
            continue
        goods = [good for j in trio for good in bundles[j]]
        dealt, rest = _take_near(goods, loads[third], width, random, effort)
        fresh = [*split_evenly([], rest, width, random, effort), dealt]
        least, _, most = sorted(map(sum, fresh))
        before = sorted(loads[j] for j in trio)
        if least >= before[0] and most <= before[2]:
            for j, bundle in zip(trio, fresh, strict=True):
                bundles[j] = bundle
                loads[j] = sum(bundle)
            if least > before[0]:
                return


def _take_near(
    goods: list[int], load: int, width: int, random: Random, effort: Effort
) -> tuple[list[int], list[int]]:
    """Some goods worth about `load`, and the others. A dummy good makes that an even split."""
    random.shuffle(goods)
    dummy = abs(sum(goods) - 2 * load)
    near, far = split_evenly([], [*goods, dummy], width, random, effort)
    if dummy not in near:
        near, far = far, near
    near.remove(dummy)
    return near, far
