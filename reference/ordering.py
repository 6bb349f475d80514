"""Section 4.2: order the instance, and undo the ordering by a picking sequence."""

from collections.abc import Sequence
from dataclasses import replace

from ordinal_mms.reference.dummies import with_dummy_goods
from ordinal_mms.reference.run import Run
from ordinal_mms.reference.scaling import Normalised
from ordinal_mms.reference.trace import GoodPicked
from ordinal_mms.spec.definitions import is_ordered, value
from ordinal_mms.spec.relation import Relation
from ordinal_mms.spec.types import Allocation, Bundle, Valuation


def ranking(v: Valuation, run: Run) -> list[int]:
    """The goods from best to worst. The sort is stable, so the chooser's order breaks ties."""
    return sorted(run.chooser.order("tie", range(len(v))), key=v.__getitem__, reverse=True)


def order(v: Valuation, run: Run) -> tuple[Valuation, list[int]]:
    """The ordered valuation, in which g_j is worth as much as her j-th best, and her ranking."""
    best_first = ranking(v, run)
    ordered = [v[g] for g in best_first]
    run.require("ordering/ordered", is_ordered(ordered))
    return ordered, best_first


def order_with_dummies(v: Valuation, m: int, run: Run) -> Valuation:
    """The ordered valuation, padded with dummies to at least m goods."""
    ordered, _ = order(with_dummy_goods(v, m), run)
    return ordered


def order_normalised(agent: Normalised, run: Run) -> Normalised:
    """Order a valuation, and carry its MMS bundles along."""
    ordered, best_first = order(agent.v, run)
    position = {g: j for j, g in enumerate(best_first)}
    moved = tuple(tuple(sorted(position[g] for g in bundle)) for bundle in agent.mms_bundles)
    return replace(agent, v=ordered, mms_bundles=moved)


def holders(bundles: Sequence[Bundle], m: int) -> list[int]:
    """For each of m goods, the number of the bundle that holds it, or −1 if none does."""
    holder = [-1 for _ in range(m)]
    for i, bundle in enumerate(bundles):
        for g in bundle:
            holder[g] = i
    return holder


def pick_in_turn(rankings: Sequence[Sequence[int]], turns: Allocation, run: Run) -> Allocation:
    """Whoever holds g_j picks j-th, and takes her best remaining good. Only rankings matter."""
    m = len(rankings[0])
    picked: list[list[int]] = [[] for _ in rankings]
    is_gone = [False for _ in range(m)]
    # How far down her ranking each agent has looked. All the goods before that place are gone.
    looked = [0 for _ in rankings]
    for turn, agent in enumerate(holders(turns, m)):
        if agent >= 0:
            place = looked[agent]
            while is_gone[rankings[agent][place]]:
                place += 1
            looked[agent] = place
            good = rankings[agent][place]
            is_gone[good] = True
            picked[agent].append(good)
            run.record(GoodPicked(agent, turn, good))
    return tuple(tuple(sorted(bundle)) for bundle in picked)


def picking_sequence(valuations: Sequence[Valuation], turns: Allocation, run: Run) -> Allocation:
    """Turn an allocation of the ordered instance into one of the real goods."""
    rankings = [ranking(v, run) for v in valuations]
    allocation = pick_in_turn(rankings, turns, run)
    for i, v in enumerate(valuations):
        promised = value([v[g] for g in rankings[i]], turns[i])
        no_worse = Relation(value(v, allocation[i]), ">=", promised)
        run.require("ordering/picking-sequence", no_worse, allocation[i])
    return allocation
