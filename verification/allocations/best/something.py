"""Give something that she values to each agent who is owed nothing, as far as the others allow."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache
from typing import TypeAlias

from ordinal_mms.spec.certificates.weighings import Demand
from ordinal_mms.spec.definitions import value
from ordinal_mms.spec.types import Allocation
from ordinal_mms.verification.allocations.exact.solve import find_allocation, meet
from ordinal_mms.verification.runner.deadline import Deadline, OutOfTime
from ordinal_mms.verification.shares.effort import Effort

# Each agent's need, which is positive if she is to be served, and bundles that meet them all.
Serving: TypeAlias = tuple[list[int], Allocation]


def something_for_more(
    demands: Sequence[Demand], allocation: Allocation, deadline: Deadline
) -> tuple[Allocation, bool]:
    """Bundles that still meet the demands, and whether it is proved that nobody can be added.

    Agents are added one at a time. If all can be served at once, then all are.

    >>> something_for_more([Demand((1, 1), 1), Demand((1, 0), 0)], ((0, 1), ()), Deadline())
    (((1,), (0,)), True)
    """
    rows = [v for v, _ in demands]
    agents = range(len(demands))
    needs = {i: max(1, demands[i].need) for i in agents if value(rows[i], allocation[i])}
    waiting = [i for i in agents if i not in needs and any(rows[i])]
    if not waiting:
        return allocation, True
    if not any(need for _, need in demands):
        return _matched(rows), True
    refused = set()
    with suppress(OutOfTime):
        for i in waiting:
            if rows[i] in refused:
                continue
            asked = {**needs, i: 1}
            found = find_allocation([rows[j] for j in asked], list(asked.values()), deadline)
            if found is None:
                refused.add(rows[i])
            else:
                needs = asked
                bundles = dict(zip(asked, found, strict=True))
                allocation = tuple(bundles.get(j, ()) for j in agents)
        return allocation, True
    return allocation, False


def servings(
    demands: Sequence[Demand], allocation: Allocation, kinds: Sequence[int], effort: Effort
) -> Iterator[Serving]:
    """Each set of agents who can all have something, and to which nobody can be added.

    The first is that of `allocation`, which must be one. Among agents of one kind, the earlier
    ones are served first.

    >>> one_good = [Demand((1,), 0)] * 2
    >>> [needs for needs, _ in servings(one_good, ((0,), ()), [0, 1], Effort(Deadline()))]
    [[1, 0], [0, 1]]
    """
    rows = [v for v, _ in demands]
    optional = [i for i, (v, need) in enumerate(demands) if not need and any(v)]

    def needs_of(served: frozenset[int]) -> list[int]:
        return [1 if i in served else need for i, (_, need) in enumerate(demands)]

    @cache
    def bundles_for(served: frozenset[int]) -> Allocation | None:
        return meet(list(map(Demand, rows, needs_of(served))), effort)

    def is_full(served: frozenset[int]) -> bool:
        return all(bundles_for(served | {i}) is None for i in optional if i not in served)

    first = frozenset(i for i in optional if value(rows[i], allocation[i]))
    yield needs_of(first), allocation
    # Each entry has the agents who are served, and those about whom nothing is decided yet.
    pending = [(frozenset[int](), optional)] if len(first) < len(optional) else []
    while pending:
        served, undecided = pending.pop()
        found = bundles_for(served)
        if found is None:
            continue
        if undecided:
            i, *later = undecided
            unlike = [j for j in later if kinds[j] != kinds[i]]
            # She can be left out only if there may be no room for her.
            if bundles_for(served.union([i], unlike)) is None:
                pending.append((served, unlike))
            pending.append((served | {i}, later))
        elif served != first and is_full(served):
            yield needs_of(served), found


def _matched(rows: Sequence[Sequence[int]]) -> Allocation:
    """If nobody is owed anything, a largest matching serves the most agents."""
    import networkx as nx

    n = len(rows)
    graph: nx.Graph[int] = nx.Graph()
    graph.add_nodes_from(range(n))
    graph.add_edges_from((i, n + g) for i, v in enumerate(rows) for g, x in enumerate(v) if x)
    matching = nx.bipartite.hopcroft_karp_matching(graph, range(n))
    return tuple((matching[i] - n,) if i in matching else () for i in range(n))
