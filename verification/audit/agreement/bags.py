"""Bag-filling: Algorithm 3 and its share, and the rivals of Appendices B and C."""

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from itertools import pairwise, zip_longest

from ordinal_mms.reference import bidirectional, unidirectional
from ordinal_mms.reference.bags import Additive, Appraiser, Monotone, bag_goods
from ordinal_mms.reference.choosers import ScriptedChooser
from ordinal_mms.reference.run import Run
from ordinal_mms.reference.trace import BagFilled, LeftoversAdded, ThresholdFound
from ordinal_mms.reference.two_thirds import Reading, five_steps
from ordinal_mms.spec.checkers import check_allocation
from ordinal_mms.spec.definitions import value
from ordinal_mms.spec.types import Bundle, Valuation, Value
from ordinal_mms.verification.audit.agreement.harness import (
    SecondReading,
    asserted_often,
    confirm,
    next_choice,
    refused,
    same,
)
from ordinal_mms.verification.audit.agreement.inputs import CROWDS, PROFILES, WITH_THRESHOLDS
from ordinal_mms.verification.audit.agreement.small_steps import follow_picks
from ordinal_mms.verification.audit.recording import RecordedRun

Worth = Callable[[Sequence[int]], Value]
# Less than the difference between any two values that a bundle of the inputs can have.
_HAIR = Fraction(1, 100)


def ordered_values(valuations: Sequence[Valuation], least: int) -> list[list[Value]]:
    """Each agent's values, best first, with zeros up to `least` goods."""
    return [[*sorted(v, reverse=True), *[0] * (least - len(v))] for v in valuations]


def additive(v: Valuation) -> Worth:
    return lambda bag: value(v, bag)


def bags_of_clones(worth: Worth, m: int, t: Value, *, worst_first: bool = True) -> list[Bundle]:
    """All the bags that one valuation fills at t. Each opens with the best remaining good."""
    goods = list(range(m))
    bags = []
    while goods:
        bag = [goods.pop(0)]
        while goods and worth(bag) < t:
            bag.append(goods.pop(-1 if worst_first else 0))
        if worth(bag) >= t:
            bags.append(tuple(sorted(bag)))
    return bags


def confirm_share(worth: Worth, m: int, n: int, share: Value, *, worst_first: bool = True) -> None:
    """Definition 3: n clones are served at the share, and at nothing higher."""
    at, above = (
        bags_of_clones(worth, m, t, worst_first=worst_first) for t in (share, share + _HAIR)
    )
    confirm(f"{share} is the largest threshold that serves n clones", len(at) >= n > len(above))
    same("the least bag at the share", min(map(worth, at[:n])), share)


def _follow_bags(
    ordered: Sequence[Valuation],
    thresholds: Sequence[Value],
    served: Mapping[int, Bundle],
    *,
    worst_first: bool = True,
) -> None:
    """Lines 2 to 7 of Algorithm 3, for the takers in the order of `served`."""
    goods = list(range(len(ordered[0])))
    waiting = set(range(len(ordered)))

    def takers(bag: Sequence[int]) -> list[int]:
        return [i for i in waiting if value(ordered[i], bag) >= thresholds[i]]

    for taker, found in served.items():
        confirm("a good remains to open the bag", bool(goods))
        bag = [goods.pop(0)]
        while goods and not takers(bag):
            bag.append(goods.pop(-1 if worst_first else 0))
        same("a bag", sorted(found), sorted(bag))
        confirm("a waiting agent accepts it", taker in takers(bag))
        waiting.remove(taker)
    confirm("it stops only when nobody accepts the rest", not (goods and takers(goods)))


def _bags_in_trace(run: RecordedRun, ordered: Sequence[Valuation]) -> dict[int, Bundle]:
    """The bag of each agent who was served, in the order of serving."""
    for event in run.events(BagFilled):
        same("the value of a bag", event.worth, value(ordered[event.agent], event.goods))
    return {event.agent: event.goods for event in run.events(BagFilled)}


def algorithm_3(
    run: RecordedRun, valuations: Sequence[Valuation], thresholds: Sequence[Value]
) -> None:
    """Algorithm 3 fills the bags that its printed lines lead to, and the picks are each best."""
    n = len(valuations)
    ordered = ordered_values(valuations, len(valuations))
    real = bidirectional.bidirectional_bag_filling(valuations, thresholds, run)
    owed = [t if i in real else 0 for i, t in enumerate(thresholds)]
    allocation = tuple(real.get(i, ()) for i in range(n))
    same("its faults", check_allocation(valuations, allocation, owed, complete=False), [])
    served = _bags_in_trace(run, ordered)
    same("who is served", sorted(real), sorted(served))
    _follow_bags(ordered, thresholds, served)
    follow_picks(run, valuations, [served.get(i, ()) for i in range(n)], allocation)


def fast_path(
    run: RecordedRun, valuations: Sequence[Valuation], thresholds: Sequence[Value]
) -> None:
    """The fast path and the simulation of clones fill the same bags as the printed algorithm."""
    n = len(valuations)
    ordered = ordered_values(valuations, len(valuations))
    v = ordered[0]
    t = thresholds[0]
    m = len(ordered[0])
    agents: list[Appraiser] = [
        Monotone(additive(u), m) if i % 2 else Additive(u) for i, u in enumerate(ordered)
    ]
    served = bidirectional.fill_bags(agents, thresholds, run)
    same("the bags in the trace", _bags_in_trace(run, ordered), served)
    _follow_bags(ordered, thresholds, served)
    bags = bags_of_clones(additive(v), m, t)
    for agent in (Additive(v), Monotone(additive(v), m)):
        spans = list(enumerate(pairwise(bidirectional.simulate(agent, t, n))))
        same("the bags of n clones", [bag_goods(m, k, *span) for k, span in spans], bags[:n])
        twice = [agent.doubled().worth(k, *span) for k, span in spans]
        same("their doubled values", twice, [2 * value(v, bag) for bag in bags[:n]])
        same("where a bag that cannot be filled stops", agent.stop(n - 1, 0, sum(v) + 1), m - n + 1)
    if len(bags) < n:
        call = bidirectional.fill_within_simulations
        same("what fails", refused(lambda: call(agents, thresholds, Run())).claim, "definition-3")


def fast_path_at_scale(
    run: RecordedRun, valuations: Sequence[Valuation], thresholds: Sequence[Value]
) -> None:
    """With hundreds of agents, the fast path gives the bags of the proved, printed text."""
    ordered = ordered_values(valuations, len(valuations))
    served = bidirectional.fill_bags([Additive(v) for v in ordered], thresholds, run)
    repeated = Run(ScriptedChooser(run.chooser.made))
    printed = bidirectional.fill_bags_as_printed(ordered, thresholds, repeated)
    for k, (found, expected) in enumerate(zip_longest(served.items(), printed.items())):
        same(f"the taker and the goods of bag {k}", found, expected)


def theorem_2(run: RecordedRun, valuations: Sequence[Valuation]) -> None:
    """The thresholds are the agents' BBFSs, and each agent gets at least hers."""
    n = len(valuations)
    ordered = ordered_values(valuations, len(valuations))
    allocation, shares = bidirectional.bbfs_allocation(valuations, run)
    same("the faults of the allocation", check_allocation(valuations, allocation, shares), [])
    same("the thresholds", run.events(ThresholdFound), list(map(ThresholdFound, range(n), shares)))
    for v, share in zip(ordered[:3] + ordered[3:][-1:], shares[:3] + shares[3:][-1:], strict=True):
        confirm_share(additive(v), len(v), n, share)
    served = _bags_in_trace(run, ordered)
    [dealt] = run.events(LeftoversAdded)
    _follow_bags(ordered, shares, served)
    m = len(valuations[0])
    confirm(
        "she keeps her bag", all(g >= m or g in dealt.bundles[i] for i in served for g in served[i])
    )
    follow_picks(run, valuations, dealt.bundles, allocation)
    asserted_often(run, "lemma-5", n + 1)
    asserted_often(run, "lemma-5/containment", n * (n + 1) // 2)


def best_first(
    run: RecordedRun, valuations: Sequence[Valuation], thresholds: Sequence[Value]
) -> None:
    """Appendix C: the filling that takes its filler from the top, and its share."""
    n = len(valuations)
    ordered = ordered_values(valuations, len(valuations))
    allocation, shares = unidirectional.unidirectional_allocation(valuations, run)
    same("its faults", check_allocation(valuations, allocation, shares, complete=False), [])
    confirm_share(additive(ordered[-1]), len(ordered[-1]), n, shares[-1], worst_first=False)
    asserted_often(run, "appendix-c/unidirectional", n + 1)
    served = unidirectional.fill_bags_best_first(ordered, thresholds, run)
    _follow_bags(ordered, thresholds, served, worst_first=False)


def _follow_five_steps(
    run: RecordedRun, ordered: Sequence[Valuation], again: bool
) -> tuple[dict[int, Bundle], dict[int, int]]:
    """Appendix B with the run's own choices: the bags that were accepted, and in which step."""
    goods = list(range(len(ordered[0])))
    waiting = list(range(len(ordered)))
    bags: dict[int, Bundle] = {}
    steps: dict[int, int] = {}

    def offer(bag: Sequence[int], step: int) -> bool:
        takers = [i for i in waiting if 3 * count * value(ordered[i], bag) >= 2 * totals[i]]
        if takers:
            taker = next_choice(run, "taker", takers)
            waiting.remove(taker)
            bags[taker] = tuple(bag)
            steps[taker] = step
            goods[:] = [g for g in goods if g not in bag]
        return bool(takers)

    while waiting:
        n = len(waiting)
        if again or not bags:
            count = n
            totals = {i: value(ordered[i], goods) for i in waiting}
        if not (offer(goods[:1], 3) or offer(goods[n - 1 : n + 1], 4)):
            break
    n = len(waiting)
    best = [worth for i in waiting for worth in (ordered[i][goods[0]], 2 * ordered[i][goods[n]])]
    same(
        "what Step 5 asserted",
        [each.left for each in run.asserted.pop("appendix-b/step-5", [])],
        best,
    )
    asserted_often(run, "appendix-b/two-thirds", int(again))
    firsts = goods[:n]
    filler = set(goods[n:])
    for bag in ([g] for g in firsts):
        while not offer(bag, 5) and filler:
            bag.append(next_choice(run, "filler", filler))
            filler.remove(bag[-1])
    return bags, steps


def two_thirds(run: RecordedRun, valuations: Sequence[Valuation]) -> None:
    """Appendix B's five steps, under both readings."""
    n = len(valuations)
    m = len(valuations[0])
    ordered = ordered_values(valuations, 2 * len(valuations))
    for reading in Reading:
        run.choices.clear()
        result = five_steps(valuations, reading, run)
        bags, steps = _follow_five_steps(run, ordered, reading is Reading.SCALE_AGAIN)
        same(f"the steps, if they {reading}", result.steps, tuple(map(steps.get, range(n))))
        promised = [value(ordered[i], bags.get(i, ())) for i in range(n)]
        faults = check_allocation(valuations, result.allocation, promised, complete=False)
        same("the faults of the allocation", faults, [])
        for i, bag in bags.items():
            same("the size of a bundle", len(result.allocation[i]), sum(g < m for g in bag))


SECOND_READINGS = (
    SecondReading("algorithm-3", algorithm_3, WITH_THRESHOLDS),
    SecondReading("algorithm-3", fast_path, WITH_THRESHOLDS),
    SecondReading("algorithm-3", fast_path_at_scale, CROWDS),
    SecondReading("theorem-2", theorem_2, PROFILES),
    SecondReading("appendix-c/unidirectional", best_first, WITH_THRESHOLDS),
    SecondReading("appendix-b/two-thirds", two_thirds, PROFILES),
)
