"""Algorithm JS (Jansen and Solis-Oba, 2003), which the paper cites as Lemma 7.

Round the large goods down to a few sizes, choose bins by a linear program, and complete them with
small goods and one medium good each. This is our own construction on that plan, so Lemmas 7 and 8
are tested for it, not inherited.
"""

import math
from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

from ordinal_mms.reference.bags import Additive, bag_goods
from ordinal_mms.reference.bidirectional import simulate
from ordinal_mms.reference.bin_covering.configurations import (
    Configuration,
    RoundedInstance,
    round_down,
    solve_configuration_lp,
)
from ordinal_mms.reference.run import Run
from ordinal_mms.spec import formulas, formulas_section_5
from ordinal_mms.spec.definitions import value
from ordinal_mms.spec.integers import over_common_denominator
from ordinal_mms.spec.relation import Relation
from ordinal_mms.spec.types import Bundle, Valuation, Value

# The largest δ that is used. Lemma 8's ε is large on small instances, and would round too coarsely.
_COARSEST = Fraction(1, 4)
# ε is a cube root, which is rounded up to a multiple of one part in this many.
_EPSILON_PARTS = 10**6


def never() -> bool:
    """The `time_is_up` of a run with no time limit."""
    return False


@dataclass(frozen=True)
class Cover:
    """Disjoint bins, each worth at least t: single goods, the LP's, and those of what was left."""

    single: tuple[Bundle, ...]
    from_lp: tuple[Bundle, ...]
    swept: tuple[Bundle, ...]

    @property
    def bins(self) -> tuple[Bundle, ...]:
        return self.single + self.from_lp + self.swept


def algorithm_js(
    v: Valuation,
    t: Value,
    run: Run,
    *,
    epsilon: Fraction | None = None,
    time_is_up: Callable[[], bool] = never,
) -> Cover:
    """Cover as many bins of size t > 0 as it can. ε defaults to the choice of Lemma 8."""
    # In whole numbers, the bin's size is `size` and the values are w.
    whole, _ = over_common_denominator([t, *v])
    size, *w = whole
    # A good that covers a bin alone gets one. The others go to the LP, best first.
    single = tuple((g,) for g, worth in enumerate(w) if worth >= size)
    goods = sorted((g for g, x in enumerate(w) if 0 < x < size), key=w.__getitem__, reverse=True)
    from_lp: list[Bundle] = []
    total = value(w, goods)
    if total >= size:
        # Rounding and the medium goods each cost a part δ of the bins, hence δ = ε/2.
        delta = min((epsilon or lemma_8_epsilon(total, size, run)) / 2, _COARSEST)
        from_lp = bins_by_lp(w, goods, size, delta, run, time_is_up)
    # Algorithm 3 sweeps up what the LP left.
    used = {g for bundle in from_lp for g in bundle}
    swept = bidirectional_cover(w, [g for g in goods if g not in used], size, len(goods))
    cover = Cover(single, tuple(from_lp), swept)
    require_cover(v, t, cover.bins, run)
    return cover


def lemma_8_epsilon(total: Value, t: Value, run: Run) -> Fraction:
    """(13t/s)^(1/3), rounded up a little, so that the premise of Lemma 7 holds exactly."""
    root = float(Fraction(13 * t, total)) ** (1 / 3)
    # One part rounds it up, and a second covers the error of the float.
    epsilon = Fraction(math.floor(root * _EPSILON_PARTS) + 2, _EPSILON_PARTS)
    run.require("lemma-8/epsilon", formulas_section_5.lemma_7_premise(total, t, epsilon))
    return epsilon


def bins_by_lp(
    w: Sequence[int],
    goods: Sequence[int],
    t: int,
    delta: Fraction,
    run: Run,
    time_is_up: Callable[[], bool],
) -> list[Bundle]:
    """The bins that the configuration LP covers with these goods, which are below t, best first."""
    large, medium, small = classify(goods, Fraction(value(w, goods), t), delta)
    if medium:
        run.require("algorithm-js/medium-goods", Relation(w[medium[0]], "<=", delta * t))
    groups = rounding_groups(w, large, math.ceil(1 / delta**2))
    sizes = [w[group[-1]] for group in groups]
    rounded = RoundedInstance(sizes, [len(group) for group in groups], sum(w[g] for g in small), t)
    chosen = round_down(solve_configuration_lp(rounded, delta, time_is_up))
    for j, supply in enumerate(rounded.supplies):
        run.require("algorithm-js/supply", Relation(sum(each[j] for each in chosen), "<=", supply))
    bins = [fill_bin(w, t, each, groups, small, medium) for each in chosen]
    return [bundle for bundle in bins if value(w, bundle) >= t]


def classify(
    goods: Sequence[int], s: Fraction, delta: Fraction
) -> tuple[Sequence[int], deque[int], deque[int]]:
    """With s bins' worth in all: the s/δ best goods are large, the next s medium, the rest small.

    So there is a medium good for each bin. If the goods do not reach that far, all are large.
    """
    large = math.ceil(s / delta)
    medium = math.floor(s)
    if len(goods) <= large + medium:
        large = len(goods)
    return goods[:large], deque(goods[large : large + medium]), deque(goods[large + medium :])


def rounding_groups(w: Sequence[int], large: Sequence[int], count: int) -> list[list[int]]:
    """The large goods in at most `count` runs of equal length. Each counts as the last of its run.

    A run goes on through a tie, since rounding a good down to its own value loses nothing.
    """
    length = math.ceil(Fraction(len(large), count))
    groups: list[list[int]] = [[]]
    for g in large:
        if len(groups[-1]) >= length and w[g] < w[groups[-1][-1]]:
            groups.append([])
        groups[-1].append(g)
    return groups


def fill_bin(
    w: Sequence[int],
    t: int,
    configuration: Configuration,
    groups: Sequence[list[int]],
    small: deque[int],
    medium: deque[int],
) -> Bundle:
    """Take the large goods, then small ones within the shortfall, and a medium one to close.

    A medium good is worth at least the small one that no longer fitted. The bin can stay short
    only if the floats of the LP promised more small goods than there are.
    """
    goods = [groups[j].pop() for j, count in enumerate(configuration) for _ in range(count)]
    shortfall = t - value(w, goods)
    while small and w[small[0]] <= shortfall:
        goods.append(small.popleft())
        shortfall -= w[goods[-1]]
    if shortfall > 0 and medium:
        goods.append(medium.pop())
    return tuple(goods)


def bidirectional_cover(
    v: Valuation, goods: Sequence[int], t: Value, most: int
) -> tuple[Bundle, ...]:
    """Up to `most` bins that Algorithm 3 fills from these goods, which come best first."""
    ends = simulate(Additive([v[g] for g in goods]), t, most)
    bags = (bag_goods(len(goods), k, *span) for k, span in enumerate(pairwise(ends)))
    return tuple(tuple(goods[rank] for rank in bag) for bag in bags)


def require_cover(v: Valuation, t: Value, bins: Sequence[Bundle], run: Run) -> None:
    """Assert in exact numbers that the bins are disjoint and covered, whatever the LP did."""
    used = [g for bundle in bins for g in bundle]
    run.require("algorithm-js/cover", Relation(len(set(used)), "==", len(used)))
    for bundle in bins:
        run.require("algorithm-js/cover", formulas.acceptable(value(v, bundle), t), bundle)
