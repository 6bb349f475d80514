"""The envy-free matching on dense graphs, whose largest one is planted and so is known."""

from collections.abc import Iterator
from random import Random

from ordinal_mms.reference.choosers import DefaultChooser, RandomChooser
from ordinal_mms.reference.matching import envy_free_matching
from ordinal_mms.reference.run import Run
from ordinal_mms.spec.definitions import is_envy_free_matching
from ordinal_mms.verification.audit.evidence import Check, EvidenceKind, Level
from ordinal_mms.verification.audit.findings import Finding, equal
from ordinal_mms.verification.audit.recomputing import recomputed

# Each number of agents up to the first is tried, and then some that lie past round numbers.
_EACH_UP_TO = 40
_LARGE = (70, 130, 270)
SHAPES = ("complete", "staircase", "random", "crowded")


def checks(level: Level, seed: int) -> list[Check]:
    """Every shape at every size. The full level tries five seeds."""
    seeds = range(seed, seed + (1 if level is Level.QUICK else 5))
    sizes = [*range(1, _EACH_UP_TO + 1), *_LARGE]
    cases = [(shape, n, each) for n in sizes for shape in SHAPES for each in seeds]
    scope = (
        f"dense graphs with a planted optimum: each n ≤ {_EACH_UP_TO}, and some up to {sizes[-1]}"
    )
    return [recomputed("matching/maximum", EvidenceKind.TEST, scope, dense_graphs, cases, cost=1)]


def planted_graph(shape: str, n: int, random: Random) -> tuple[dict[int, list[int]], int]:
    """What each of n agents accepts, and the size k of the largest envy-free matching.

    Each agent i < k accepts bundle i, so those k can be matched. The other agents accept just the
    bundles from k on, which are one too few for them. So none of them can be served without envy.
    """
    k = random.randrange(n) if shape == "crowded" else n
    contested = list(range(k, n - 1))
    accepts = dict.fromkeys(range(k, n), contested)
    for i in range(k):
        if shape == "complete":
            others = list(range(n))
        elif shape == "staircase":
            # Just one matching serves everyone, and it needs each agent's last edge.
            others = list(range(i))
        else:
            others = [j for j in range(n) if random.getrandbits(1)]
        accepts[i] = sorted({i, *others})
    # Agents in a random order defeat any rule that gives each her first free bundle.
    return {i: accepts[i] for i in random.sample(range(n), n)}, k


def dense_graphs(shape: str, n: int, seed: int) -> Iterator[Finding]:
    """The matching is envy-free and as large as the planted one, in either order of the edges."""
    accepts, size = planted_graph(shape, n, Random(f"{shape} {n} {seed}"))
    backwards = {i: bundles[::-1] for i, bundles in accepts.items()}
    edges = {(i, j) for i in accepts for j in accepts[i]}
    for graph, chooser in ((accepts, DefaultChooser()), (backwards, RandomChooser(seed))):
        matching = envy_free_matching(graph, Run(chooser))
        yield equal("the matching is envy-free", is_envy_free_matching(edges, matching), True)
        yield equal(f"agents matched in a {shape} graph of {n}", len(matching), size)
