"""Samples for the results that are ours and not the paper's."""

from collections.abc import Iterator
from itertools import pairwise
from random import Random

from ordinal_mms.reference.bidirectional import bbfs, ordered_agent
from ordinal_mms.reference.choosers import RandomChooser
from ordinal_mms.reference.filling import plain_filling
from ordinal_mms.reference.run import Run
from ordinal_mms.reference.snake import fill_columns, snake_filling
from ordinal_mms.spec.checkers import check_allocation
from ordinal_mms.spec.definitions import theorem_1_out_of, worst_union
from ordinal_mms.spec.formulas_snake import snake_out_of
from ordinal_mms.spec.relation import Relation
from ordinal_mms.verification.audit.evidence import Check, EvidenceKind, Level
from ordinal_mms.verification.audit.findings import Finding, compared, equal, listed
from ordinal_mms.verification.audit.recomputing import recomputed
from ordinal_mms.verification.cases.targeted import instance_case
from ordinal_mms.verification.cases.tight import against_snake

_MOST_AGENTS = 25
# The value of each planted bundle. It has many divisors, so ties are common.
_BUNDLE = 60


def checks(level: Level, seed: int) -> list[Check]:
    """Each of our results, on planted shares for every n up to a limit."""
    seeds = range(seed, seed + (12 if level is Level.QUICK else 100))
    agents = [(n, each) for n in range(1, _MOST_AGENTS + 1) for each in seeds]
    with_ell = [(n, 1 + each % 4, each) for n, each in agents]
    few = with_ell[::37]
    sizes = [(n, ell) for n in range(2, _MOST_AGENTS + 1) for ell in range(1, 5)]
    planted = f"planted shares, n ≤ {_MOST_AGENTS}"
    return [
        recomputed("remark-2/floor", EvidenceKind.TEST, planted, floor_share, agents),
        recomputed(
            "filling/closer-lemma", EvidenceKind.TEST, f"{planted}, ℓ ≤ 4", closers, with_ell
        ),
        recomputed(
            "filling/serves-all", EvidenceKind.TEST, f"{planted}, ℓ ≤ 4", served, with_ell[::13]
        ),
        recomputed("snake/algorithm", EvidenceKind.TEST, f"{planted}, ℓ ≤ 4", snake, few),
        recomputed("snake/tight", EvidenceKind.TEST, f"n ≤ {_MOST_AGENTS}, ℓ ≤ 4", tight, sizes),
    ]


def _equal_bundles(d: int, random: Random) -> list[list[int]]:
    """d bundles of one value. Few patterns of cuts, as in the instances that leave no slack."""
    cuts = [sorted(random.sample(range(_BUNDLE), random.randint(0, 3))) for _ in range(2)]
    return [[b - a for a, b in pairwise([0, *random.choice(cuts), _BUNDLE])] for _ in range(d)]


def floor_share(n: int, seed: int) -> Iterator[Finding]:
    """The BBFS reaches the 1-out-of-⌊3n/2⌋ share."""
    v = [worth for B in _equal_bundles(3 * n // 2, Random(f"{n} {seed}")) for worth in B]
    share = bbfs(ordered_agent(v, n, Run()), n, Run())
    yield compared(f"the BBFS of {listed(v)}", Relation(share, ">=", _BUNDLE))


def served(n: int, ell: int, seed: int) -> Iterator[Finding]:
    """Plain filling gives each agent what her partition secures."""
    case = instance_case(Random(f"{n} {seed}"), n, ell)
    valuations = case.valuations
    partitions = case.partitions
    allocation = plain_filling(valuations, partitions, ell, Run(RandomChooser(seed)))
    shares = [worst_union(v, p, ell) for v, p in zip(valuations, partitions, strict=True)]
    yield equal("faults of the allocation", check_allocation(valuations, allocation, shares), [])


def snake(n: int, ell: int, seed: int) -> Iterator[Finding]:
    """Snake filling's thresholds reach what the planted partitions secure, and are met."""
    case = instance_case(Random(f"{n} {seed}"), n, ell, snake_out_of(n, ell))
    allocation, thresholds = snake_filling(case.valuations, ell, Run(RandomChooser(seed)))
    for v, p, t in zip(case.valuations, case.partitions, thresholds, strict=True):
        yield compared(f"the threshold of {listed(v)}", Relation(t, ">=", worst_union(v, p, ell)))
    faults = check_allocation(case.valuations, allocation, thresholds)
    yield equal("faults of the allocation", faults, [])


def tight(n: int, ell: int) -> Iterator[Finding]:
    """On the tight family, what d − 1 bundles secure leaves one agent unserved."""
    family = against_snake(n, ell)
    yield equal("the number of bundles", len(family.partition), snake_out_of(n, ell) - 1)
    t = worst_union(family.values, family.partition, ell)
    bags = fill_columns([family.values] * n, [t] * n, ell, Run())
    yield equal("the number of agents served", len(bags), n - 1)


def closers(n: int, ell: int, seed: int) -> Iterator[Finding]:
    """Cut what each bundle holds beside its top goods into sets, and take the most valuable."""
    d = theorem_1_out_of(n, ell)
    K = ell * n
    bundles = _equal_bundles(d, Random(f"{n} {seed}"))
    goods = sorted(((worth, j) for j, B in enumerate(bundles) for worth in B), reverse=True)
    tau = max(goods[K - 1][0], _BUNDLE // 2)
    sets = [[0] for _ in bundles]
    for worth, j in goods[K:]:
        if sets[j][-1] + worth > tau:
            sets[j].append(0)
        sets[j][-1] += worth
    best = sorted((worth for of_bundle in sets for worth in of_bundle), reverse=True)[: 2 * (d - K)]
    yield compared(f"the best closers of {bundles}", Relation(sum(best), "<=", (d - K) * _BUNDLE))
