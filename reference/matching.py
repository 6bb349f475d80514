"""A maximum-cardinality envy-free matching (Aigner-Horev and Segal-Halevi, 2022)."""

import sys
import threading
from collections.abc import Mapping, Sequence

from ordinal_mms.reference.run import Run
from ordinal_mms.spec.definitions import is_envy_free_matching

# A bipartite graph: the numbers of the bundles that each agent accepts.
Accepts = Mapping[int, Sequence[int]]

# The recursion limit belongs to the whole process, so only one thread at a time may move it.
_DEEP_RECURSION = threading.Lock()


def envy_free_matching(accepts: Accepts, run: Run) -> dict[int, int]:
    """Match agents to bundles that they accept, so that no unmatched agent is envious.

    Take a maximum matching, and drop each pair that an alternating path reaches from an unmatched
    agent. No envy-free matching can use those agents, and what remains is envy-free.
    """
    matching = maximum_matching(accepts, run)
    holder = {bundle: agent for agent, bundle in matching.items()}
    envious = [agent for agent in accepts if agent not in matching]
    # Each bundle that an unmatched agent accepts is withdrawn, and that unmatches its holder.
    while envious:
        for bundle in accepts[envious.pop()]:
            if bundle in holder:
                envious.append(holder.pop(bundle))
    kept = {agent: bundle for bundle, agent in holder.items()}
    edges = {(agent, bundle) for agent, bundles in accepts.items() for bundle in bundles}
    run.require("matching/envy-free", is_envy_free_matching(edges, kept), kept)
    return kept


def maximum_matching(accepts: Accepts, run: Run) -> dict[int, int]:
    """A matching of as many agents as can be. The chooser's order of the agents says which one."""
    agents = run.chooser.order("matching", accepts)
    # Loading networkx takes longer than a small allocation, so it waits until it is needed.
    return _first_fit(agents, accepts) or _hopcroft_karp(agents, accepts)


def _first_fit(agents: Sequence[int], accepts: Accepts) -> dict[int, int] | None:
    """The matching in which each agent takes her first free bundle, or None if one finds none."""
    holder: dict[int, int] = {}
    for agent in agents:
        free = (j for j in accepts[agent] if j not in holder)
        bundle = next(free, None)
        if bundle is None:
            return None
        holder[bundle] = agent
    return {agent: bundle for bundle, agent in holder.items()}


def _hopcroft_karp(agents: Sequence[int], accepts: Accepts) -> dict[int, int]:
    """A maximum matching, by networkx's Hopcroft–Karp algorithm."""
    import networkx as nx

    graph: nx.Graph[int] = nx.Graph()
    graph.add_nodes_from(range(len(agents)))
    # Node i is the i-th agent and node ~j is bundle j. Ints, unlike text, hash alike in every run.
    graph.add_edges_from((i, ~j) for i, agent in enumerate(agents) for j in accepts[agent])
    # networkx recurses once for each agent on an augmenting path.
    with _DEEP_RECURSION:
        limit = sys.getrecursionlimit()
        sys.setrecursionlimit(limit + len(agents))
        try:
            pairs = nx.bipartite.hopcroft_karp_matching(graph, top_nodes=range(len(agents)))
        finally:
            sys.setrecursionlimit(limit)
    return {agent: ~pairs[i] for i, agent in enumerate(agents) if i in pairs}
