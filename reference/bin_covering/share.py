"""The JS-share, and the partition that Theorem 3 hands to Algorithm 2."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

from ordinal_mms.reference.bags import Additive
from ordinal_mms.reference.bidirectional import bbfs
from ordinal_mms.reference.bin_covering.js import algorithm_js, bidirectional_cover, never
from ordinal_mms.reference.greedy import complete_greedily, greedy_partition
from ordinal_mms.reference.run import Run
from ordinal_mms.reference.trace import PartitionChosen
from ordinal_mms.spec import formulas
from ordinal_mms.spec.definitions import worst_union
from ordinal_mms.spec.integers import over_common_denominator
from ordinal_mms.spec.types import Bundle, Partition, Valuation, Value, simplest


@dataclass(frozen=True)
class JSShare:
    """d bins worth at least `share` each. If time ran out first, `finished` is false."""

    share: Value
    bins: tuple[Bundle, ...]
    finished: bool


def js_share(v: Valuation, d: int, run: Run, time_is_up: Callable[[], bool] = never) -> JSShare:
    """The 1-out-of-d JS-share, as far as bisection finds it.

    JS may fail at one bin size and succeed at a larger one, so this need not be the largest. But
    the next value that a bundle can have is known to fail, and the proof of Lemma 9 needs no more.
    """
    w, denominator = over_common_denominator(v)
    bins: tuple[Bundle, ...] = ((),) * d
    covered = 0
    too_high = sum(w) // d + 1
    while covered + 1 < too_high and not time_is_up():
        t = (covered + too_high) // 2
        found = algorithm_js(w, t, run, time_is_up=time_is_up).bins
        if len(found) >= d:
            covered = t
            bins = found[:d]
        elif not time_is_up():  # An LP that was cut short shows nothing.
            too_high = t
    share = simplest(Fraction(covered, denominator))
    return JSShare(share, bins, finished=covered + 1 == too_high)


def theorem_3_partition(
    agent: int, v: Valuation, ell: int, d: int, run: Run, time_is_up: Callable[[], bool] = never
) -> Partition:
    """The d-partition of the JS-share, unless a simpler rule secures more.

    Lemma 8 promises nothing at everyday sizes, where the simpler rules often win.
    """
    w, denominator = over_common_denominator(v)
    js = js_share(w, d, run, time_is_up)
    rivals = {
        "js": complete_greedily(w, js.bins),
        "greedy": greedy_partition(w, d),
        "bidirectional": complete_greedily(w, bidirectional_bins(w, d, run)),
    }
    secured = {rule: worst_union(w, partition, ell) for rule, partition in rivals.items()}
    winner = max(secured, key=secured.__getitem__)
    run.require("theorem-3/partition", formulas.acceptable(secured[winner], ell * js.share))
    in_her_units = tuple((rule, Fraction(x, denominator)) for rule, x in secured.items())
    share = Fraction(js.share, denominator)
    run.record(PartitionChosen(agent, winner, in_her_units, share, js.finished))
    return rivals[winner]


def bidirectional_bins(v: Valuation, d: int, run: Run) -> tuple[Bundle, ...]:
    """The d bins that Algorithm 3 fills at the 1-out-of-d BBFS."""
    if len(v) < d:
        return ((),) * d
    goods = sorted(range(len(v)), key=v.__getitem__, reverse=True)
    share = bbfs(Additive([v[g] for g in goods]), d, run)
    return bidirectional_cover(v, goods, share, d)
