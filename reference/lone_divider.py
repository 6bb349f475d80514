"""Algorithm 1: the Lone Divider loop, for any way of cutting."""

from collections import deque
from collections.abc import Callable, Iterable, Sequence

from ordinal_mms.reference.matching import envy_free_matching
from ordinal_mms.reference.run import Run
from ordinal_mms.reference.trace import BundlesOffered, BundleTaken, RoundStarted
from ordinal_mms.spec import formulas
from ordinal_mms.spec.definitions import is_partition, value
from ordinal_mms.spec.relation import Relation
from ordinal_mms.spec.types import Allocation, Bundle, Partition, Valuation, Value

# Given an agent and the k bundles already taken, cut the other goods into n − k that she accepts.
Divider = Callable[[int, Sequence[Bundle]], Partition]


def lone_divider(
    valuations: Sequence[Valuation], thresholds: Sequence[Value], divider: Divider, run: Run
) -> Allocation:
    """Algorithm 1: give each agent i a bundle worth at least her threshold t_i.

    Example 2 for three agents, with ε = 1/100 and all values times 100. The first divider takes
    the three small goods. At their 1-out-of-4 share, which is 3, the other two are still served:

    >>> valuations = [[1, 1, 1, 1, 1, 1], [99, 99, 99, 1, 1, 1], [99, 99, 99, 1, 1, 1]]
    >>> def divider(agent, taken):
    ...     return (3, 4, 5), (0,), (1, 2)
    >>> lone_divider(valuations, [1, 3, 3], divider, Run())
    ((3, 4, 5), (0,), (1, 2))
    """
    n, m = len(valuations), len(valuations[0])
    v = valuations
    t = thresholds
    A: dict[int, Bundle] = {}  # The bundle of each agent who has been served.
    N = tuple(range(n))  # The agents who wait.
    while N:
        # Step 1: an arbitrary agent a cuts the remaining goods into |N| bundles that she accepts.
        a = run.chooser.pick("divider", N)
        run.record(RoundStarted(a, N, t[a]))
        taken = list(A.values())
        require_unacceptable(v[a], t[a], taken, run)
        Y = divider(a, taken)
        run.require("algorithm-1/cut", Relation(len(Y), "==", len(N)))
        run.require("algorithm-1/cut", is_partition([*taken, *Y], range(m)), Y)
        run.record(BundlesOffered(Y))

        # Step 2: the graph G joins agent i to bundle Y_j whenever v_i(Y_j) ≥ t_i.
        G = {i: acceptable_bundles(v[i], t[i], Y) for i in N}
        run.require("algorithm-1/cut", Relation(len(G[a]), "==", len(Y)), Y)

        # Step 3: find a largest envy-free matching in G, and give each matched bundle away.
        matching = envy_free_matching(G, run)
        run.require("matching/nonempty", Relation(len(matching), ">", 0))
        for i, j in sorted(matching.items()):
            run.require("algorithm-1", formulas.acceptable(value(v[i], Y[j]), t[i]))
            run.record(BundleTaken(i, j))
            A[i] = Y[j]

        # Step 4: go back to Step 1 with the agents and the goods that remain.
        N = tuple(i for i in N if i not in A)
    return tuple(A[i] for i in range(n))


def acceptable_bundles(v: Valuation, t: Value, bundles: Partition) -> list[int]:
    """The numbers of the bundles that are worth at least t."""
    return [j for j, bundle in enumerate(bundles) if value(v, bundle) >= t]


def require_unacceptable(v: Valuation, t: Value, taken: Iterable[Bundle], run: Run) -> None:
    """Assert that each bundle taken so far is worth less than t to a waiting agent.

    That is the premise of Definition 1, and envy-freeness keeps it true.
    """
    for bundle in taken:
        unacceptable = formulas.unacceptable(value(v, bundle), t)
        run.require("algorithm-1/earlier-unacceptable", unacceptable, bundle)


def add_leftovers(bundles: Sequence[Bundle], leftovers: Iterable[int], run: Run) -> Partition:
    """The paper does not say where unused goods go. By default they are dealt out like cards."""
    grown = [list(bundle) for bundle in bundles]
    longest_waiting = deque(range(len(grown)))
    for g in leftovers:
        i = run.chooser.take("leftover", longest_waiting)
        grown[i].append(g)
        longest_waiting.append(i)
    return tuple(tuple(sorted(bundle)) for bundle in grown)
