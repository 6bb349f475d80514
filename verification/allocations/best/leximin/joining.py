"""Put listed bundles together, one agent after another, and pick the most even way.

A *state* is the set of goods that the agents so far have taken. All that follows depends only on
that set, so the allocations are the paths through a layered graph. Adding the same standings to two
profiles keeps their order, so the best path is found by dynamic programming.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from random import Random
from typing import NamedTuple

import numpy as np

from ordinal_mms.spec.types import Allocation, Bundle
from ordinal_mms.verification.allocations.best.leximin.listing import (
    BundleListing,
    Bundles,
)
from ordinal_mms.verification.allocations.best.leximin.packing import Packing
from ordinal_mms.verification.allocations.best.leximin.ranking import Profile, Standing
from ordinal_mms.verification.allocations.exact.knapsack import Array
from ordinal_mms.verification.shares.effort import Effort, TooLarge

# States are held against bundles in blocks of about this many pairs, which stay in the cache.
_PAIRS_PER_BLOCK = 60_000
_PAIRS_PER_STEP = 700
# More edges than this in one layer would take too much memory.
_MOST_EDGES = 4_000_000
_EDGES_PER_STEP = 16
_STEPS_PER_EDGE_OF_A_PATH = 6

# Her standing with this bundle, or None if it is not in truth enough for her.
Judge = Callable[[int, Bundle], Standing | None]


class _Layer(NamedTuple):
    """The edges of one agent: the state before her, and the state after."""

    agent: int
    before: Array
    after: Array


class _Path(NamedTuple):
    """The best profile on the way to a state, the number of paths that have it, and one of them."""

    profile: Profile
    ties: int
    states: tuple[int, ...]


@dataclass(frozen=True)
class Winner:
    """The number of allocations that have the best profile, and one of them drawn by lot."""

    count: int
    bundles: Allocation


def most_even(listing: BundleListing, judge: Judge, lot: Random, effort: Effort) -> Winner | None:
    """The most even allocation within the budget, or None if there is none."""
    lists = []
    for i in range(len(listing.tolls)):
        lists.append(listing.bundles(i, effort))
        if not len(lists[i].bits):
            return None
    layers = _layers(listing, lists, effort)
    best = {0: _Path((), 1, (0,))}
    for layer in layers:
        effort.spend(_STEPS_PER_EDGE_OF_A_PATH * len(layer.before))
        best = _extended(best, layer, listing, judge, lot)
    if not best:
        return None
    [path] = best.values()
    edges = zip(layers, pairwise(path.states), strict=True)
    bundles = {layer.agent: _bundle(listing, layer.agent, *edge) for layer, edge in edges}
    return Winner(path.ties, tuple(bundles[i] for i in range(len(lists))))


def _bundle(listing: BundleListing, i: int, before: int, after: int) -> Bundle:
    """The goods that are hers in any case, and those of this edge."""
    own = np.flatnonzero(listing.owners == i).tolist()
    return tuple(sorted(own + listing.packing.goods_between(before, after)))


def _layers(listing: BundleListing, lists: Sequence[Bundles], effort: Effort) -> list[_Layer]:
    """The edges that lie on a path. Agents with few bundles go first; the last takes the rest."""
    waiting = sorted(range(len(lists)), key=lambda i: len(lists[i].bits))
    packing = listing.packing
    everything = packing.everything
    states = np.zeros(1, np.int64)
    spent = np.zeros(1, np.int64)
    layers = []
    while len(waiting) > 1:
        i = waiting.pop(0)
        room = listing.budget - sum(int(lists[j].costs[0]) for j in waiting)
        before, after, spent = _edges(packing, states, spent, lists[i], room, effort)
        # Each good that is left will cost at least the least toll of those who wait.
        tolls = packing.totals(listing.tolls[waiting].min(axis=0), everything - after)
        hopeful = np.flatnonzero(spent + tolls <= listing.budget)
        layers.append(_Layer(i, before[hopeful], after[hopeful]))
        effort.spend(100 + len(hopeful) // _EDGES_PER_STEP)
        states, places = np.unique(after[hopeful], return_index=True)
        spent = spent[hopeful[places]]
    states = states[np.isin(everything - states, lists[waiting[0]].bits)]
    on_paths = [_Layer(waiting[0], states, np.full(len(states), everything))]
    for i, before, after in reversed(layers):
        leads_on = np.isin(after, on_paths[-1].before)
        on_paths.append(_Layer(i, before[leads_on], after[leads_on]))
    return on_paths[::-1]


def _edges(
    packing: Packing, states: Array, spent: Array, bundles: Bundles, room: int, effort: Effort
) -> tuple[Array, Array, Array]:
    """Each state with each disjoint bundle that `room` allows: before, after, and what is spent."""
    order = np.argsort(spent)
    states = states[order]
    spent = spent[order]
    affordable = np.searchsorted(bundles.costs, room - spent, side="right")
    if affordable.sum() > effort.left * _PAIRS_PER_STEP:
        raise TooLarge
    rows = [np.zeros(0, np.int64)]
    columns = [np.zeros(0, np.int64)]
    start = count = 0
    while start < len(states) and affordable[start]:
        width = int(affordable[start])
        block = states[start : start + _PAIRS_PER_BLOCK // width + 1]
        disjoint = np.flatnonzero(packing.are_disjoint(block, bundles.bits[:width]))
        rows.append(start + disjoint // width)
        columns.append(disjoint % width)
        start += len(block)
        count += len(disjoint)
        effort.spend(15 + len(block) * width // _PAIRS_PER_STEP + len(disjoint) // _EDGES_PER_STEP)
        if count > _MOST_EDGES:
            raise TooLarge
    row = np.concatenate(rows)
    column = np.concatenate(columns)
    fits = column < affordable[row]
    row = row[fits]
    column = column[fits]
    return states[row], states[row] + bundles.bits[column], spent[row] + bundles.costs[column]


def _extended(
    best: dict[int, _Path], layer: _Layer, listing: BundleListing, judge: Judge, lot: Random
) -> dict[int, _Path]:
    """The best paths to the states after this layer. Each of several tied paths is as likely."""
    standings = {
        bits: judge(layer.agent, _bundle(listing, layer.agent, 0, bits))
        for bits in set((layer.after - layer.before).tolist())
    }
    further: dict[int, _Path] = {}
    # Sorted, so that the draw does not depend on how numpy ordered equal costs.
    for before, after in sorted(zip(layer.before.tolist(), layer.after.tolist(), strict=True)):
        standing = standings[after - before]
        if standing is None or before not in best:
            continue
        so_far = best[before]
        profile = tuple(sorted((*so_far.profile, standing)))
        path = _Path(profile, so_far.ties, (*so_far.states, after))
        rival = further.get(after)
        if rival is None or profile > rival.profile:
            further[after] = path
        elif profile == rival.profile:
            ties = path.ties + rival.ties
            drawn = path if lot.randrange(ties) < path.ties else rival
            further[after] = drawn._replace(ties=ties)
    return further
