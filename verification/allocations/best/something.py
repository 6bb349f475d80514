"""Give something that she values to each agent who is owed nothing, as far as the others allow."""

from collections.abc import Sequence
from contextlib import suppress

from ordinal_mms.spec.certificates.weighings import Demand
from ordinal_mms.spec.definitions import value
from ordinal_mms.spec.types import Allocation
from ordinal_mms.verification.allocations.exact.solve import find_allocation
from ordinal_mms.verification.runner.deadline import Deadline, OutOfTime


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


def _matched(rows: Sequence[Sequence[int]]) -> Allocation:
    """If nobody is owed anything, a largest matching serves the most agents."""
    import networkx as nx

    n = len(rows)
    graph: nx.Graph[int] = nx.Graph()
    graph.add_nodes_from(range(n))
    graph.add_edges_from((i, n + g) for i, v in enumerate(rows) for g, x in enumerate(v) if x)
    matching = nx.bipartite.hopcroft_karp_matching(graph, range(n))
    return tuple((matching[i] - n,) if i in matching else () for i in range(n))
