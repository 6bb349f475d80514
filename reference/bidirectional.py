"""Section 5.1: bidirectional bag-filling (Algorithm 3), its share, and Theorem 2.

The first two functions are Algorithm 3 as printed, and their text is proved. Finding a share takes
many runs of it, so the rest is a fast path of ours. That text is not proved, and the audit holds it
to the very same bags, with hundreds of agents too.
It tells a run by its `ends`: how many of the worst goods are gone at first, and after each bag.
"""

from collections import deque
from collections.abc import Iterator, Sequence
from itertools import pairwise

from ordinal_mms.reference.bags import Additive, Appraiser, bag_goods
from ordinal_mms.reference.dummies import drop_dummy_goods
from ordinal_mms.reference.lone_divider import add_leftovers
from ordinal_mms.reference.ordering import order_with_dummies, picking_sequence
from ordinal_mms.reference.run import Run
from ordinal_mms.reference.trace import BagFilled, LeftoversAdded, ThresholdFound
from ordinal_mms.spec import formulas, formulas_section_5
from ordinal_mms.spec.definitions import value
from ordinal_mms.spec.relation import Relation
from ordinal_mms.spec.types import Allocation, Bundle, Valuation, Value


def bidirectional_bag_filling(
    valuations: Sequence[Valuation], thresholds: Sequence[Value], run: Run
) -> dict[int, Bundle]:
    """Algorithm 3 with any thresholds: the real goods of each agent who was served.

    Example 7, where the good g_k is at position k − 1:

    >>> valuations = [[10, 8, 6, 3, 2, 1], [12, 7, 6, 5, 4, 2], [9, 8, 7, 4, 3, 1]]
    >>> bidirectional_bag_filling(valuations, [9, 11, 10], Run())
    {0: (0,), 1: (1, 4, 5), 2: (2, 3)}
    """
    with run.replayable(bidirectional_bag_filling, valuations=valuations, thresholds=thresholds):
        n, m = len(valuations), len(valuations[0])
        # Line 1: order the instance. Each bag needs a first good, so dummies make up for m < n.
        ordered = [order_with_dummies(v, n, run) for v in valuations]
        served = fill_bags_as_printed(ordered, thresholds, run)
        bags = tuple(served.get(i, ()) for i in range(n))
        picked = picking_sequence(valuations, drop_dummy_goods(bags, m), run)
        return {i: picked[i] for i in served}


def fill_bags_as_printed(v: Sequence[Valuation], t: Sequence[Value], run: Run) -> dict[int, Bundle]:
    """Lines 2 to 7 on an ordered instance, one good at a time: the bag A_i of each agent served.

    In Example 7, three copies of the first agent fill only two bags at a threshold of 10:

    >>> fill_bags_as_printed([[10, 8, 6, 3, 2, 1]] * 3, [10] * 3, Run())
    {0: (0,), 1: (1, 4, 5)}
    """
    A: dict[int, Bundle] = {}
    agents = list(range(len(v)))
    goods = deque(range(len(v[0])))
    # Lines 2 and 6: for k = 1, 2, …, until every remaining agent values the remaining goods at
    # less than t_i. We ask that before the first bag too, or line 4 might never end.
    while len(goods) > 0 and any(value(v[i], goods) >= t[i] for i in agents):
        # Line 3: initialise a bag with g_k, which is the best remaining good.
        good = goods.popleft()
        bag = [good]
        worth = [v_i[good] for v_i in v]
        # Line 4: add remaining goods in ascending order of value, until someone accepts the bag.
        while not any(worth[i] >= t[i] for i in agents):
            good = goods.pop()
            bag.append(good)
            worth = [worth[i] + v_i[good] for i, v_i in enumerate(v)]
        # Line 5: give the bag to an arbitrary agent who accepts it.
        taker = run.chooser.pick("taker", [i for i in agents if worth[i] >= t[i]])
        A[taker] = tuple(sorted(bag))
        agents.remove(taker)
        run.require("algorithm-3", formulas.acceptable(worth[taker], t[taker]), A[taker])
        run.record(BagFilled(taker, A[taker], worth[taker]))
    return A


def bbfs_allocation(valuations: Sequence[Valuation], run: Run) -> tuple[Allocation, list[Value]]:
    """Theorem 2's algorithm: an allocation of all the goods, and the BBFS that each agent gets.

    Example 7:

    >>> bbfs_allocation([[10, 8, 6, 3, 2, 1], [12, 7, 6, 5, 4, 2], [9, 8, 7, 4, 3, 1]], Run())
    (((0,), (1, 4, 5), (2, 3)), [9, 11, 10])
    """
    with run.replayable(bbfs_allocation, valuations=valuations):
        n, m = len(valuations), len(valuations[0])
        turns, shares = bbfs_fair_bags([ordered_agent(v, n, run) for v in valuations], run)
        used = {g for bag in turns for g in bag}
        turns = add_leftovers(turns, (g for g in range(m) if g not in used), run)
        turns = drop_dummy_goods(turns, m)
        run.record(LeftoversAdded(turns))
        allocation = picking_sequence(valuations, turns, run)
        for v, bundle, share in zip(valuations, allocation, shares, strict=True):
            run.require("lemma-5", formulas.acceptable(value(v, bundle), share), bundle)
        return allocation, shares


def ordered_agent(v: Valuation, n: int, run: Run) -> Additive:
    """Line 1 for the fast path, with dummies up to n goods."""
    return Additive(order_with_dummies(v, n, run))


def fill_bags(
    agents: Sequence[Appraiser], thresholds: Sequence[Value], run: Run
) -> dict[int, Bundle]:
    """What `fill_bags_as_printed` gives, but it finds where each bag ends by bisection."""
    return {i: bag for i, bag, _ in _bags_given(agents, thresholds, run)}


def _bags_given(
    agents: Sequence[Appraiser], thresholds: Sequence[Value], run: Run
) -> Iterator[tuple[int, Bundle, int]]:
    """Each bag in turn: who takes it, its goods, and how much filler is gone after it."""
    m = agents[0].m
    waiting = list(range(len(agents)))
    start = 0
    for k in range(len(agents)):
        # Lines 3 and 4: the bag ends at the first place where some waiting agent would stop.
        stops = {i: agents[i].stop(k, start, thresholds[i]) for i in waiting if k + start < m}
        end = min(stops.values(), default=m)
        if k + end >= m:  # Nobody accepts even all that remains.
            return
        # Line 5: it goes to any agent who stops there.
        taker = run.chooser.pick("taker", [i for i in waiting if stops[i] == end])
        bag = bag_goods(m, k, start, end)
        worth = agents[taker].worth(k, start, end)
        run.require("algorithm-3", formulas.acceptable(worth, thresholds[taker]), bag)
        run.record(BagFilled(taker, bag, worth))
        yield taker, bag, end
        waiting.remove(taker)
        start = end


def simulate(agent: Appraiser, t: Value, n: int) -> list[int]:
    """The `ends` of Algorithm 3 on n clones with threshold t. It fills `len(ends) − 1` bags."""
    m = agent.m
    ends = [0]
    for k in range(n):
        if k + ends[k] >= m:  # No good is left to open the bag.
            break
        end = agent.stop(k, ends[k], t)
        if k + end >= m:  # The filler runs out.
            break
        ends.append(end)
    return ends


def bbfs(agent: Appraiser, n: int, run: Run) -> Value:
    """Definition 3, exactly, for m ≥ n: the largest threshold at which n clones are all served.

    A lower threshold never uses more filler, so bisection applies. Each trial moves a bound past
    the midpoint to the value of some bag, and there are finitely many: the bounds meet.
    """
    low: Value = 0
    high = agent.worth(0, 0, agent.m - 1)
    doubled = agent.doubled()  # Comparing 2·v with low + high keeps whole numbers whole.
    while low < high:
        ends = simulate(doubled, low + high, n)
        if len(ends) > n:
            # All n bags were filled, and would be at the value of the worst of them too.
            low = min(agent.worth(k, *span) for k, span in enumerate(pairwise(ends)))
        else:
            # Every threshold above the best bag that was refused fails in the same way.
            high = max(_refused_values(agent, ends))
    run.require("definition-3", Relation(low, "==", high))
    return low


def _refused_values(agent: Appraiser, ends: Sequence[int]) -> Iterator[Value]:
    """The fullest bags that a failed simulation refused. Any threshold above them fails alike."""
    for k, (start, end) in enumerate(pairwise(ends)):
        if end > start:
            yield agent.worth(k, start, end - 1)
    k = len(ends) - 1
    if k + ends[k] < agent.m:
        yield agent.worth(k, ends[k], agent.m - k - 1)


def bbfs_fair_bags(agents: Sequence[Appraiser], run: Run) -> tuple[Allocation, list[Value]]:
    """Lemma 5 on an ordered instance of m ≥ n goods: each agent's bag, and her BBFS."""
    shares = [bbfs(agent, len(agents), run) for agent in agents]
    for i, share in enumerate(shares):
        run.record(ThresholdFound(i, share))
    return fill_within_simulations(agents, shares, run), shares


def fill_within_simulations(
    agents: Sequence[Appraiser], thresholds: Sequence[Value], run: Run
) -> Allocation:
    """The proof of Lemma 5: thresholds that serve each agent's n clones serve the n agents."""
    n = len(agents)
    simulated = [simulate(agent, t, n) for agent, t in zip(agents, thresholds, strict=True)]
    for i, ends in enumerate(simulated):
        run.require("definition-3", Relation(len(ends) - 1, "==", n), i)
    served: dict[int, Bundle] = {}
    for k, (taker, bag, end) in enumerate(_bags_given(agents, thresholds, run), 1):
        # After k bags, the real run has used no more filler than a waiting agent's clones had.
        for i in range(n):
            if i not in served:
                contained = formulas_section_5.containment(end, simulated[i][k])
                run.require("lemma-5/containment", contained, i)
        served[taker] = bag
    run.require("lemma-5", Relation(len(served), "==", n))
    return tuple(served[i] for i in range(n))
