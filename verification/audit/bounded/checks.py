"""The sizes at which each level explores everything but the divider.

A scope is written from the same table as its scenarios, so it cannot say more than was run.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from ordinal_mms.verification.audit.bounded import (
    bag_filling,
    divider_checks,
    lone_divider,
    reductions,
)
from ordinal_mms.verification.audit.bounded.jobs import Job, bounded_checks
from ordinal_mms.verification.audit.bounded.scenario import Scenario
from ordinal_mms.verification.audit.evidence import Check, Level

# The fixed parameters, then the most goods, then a guess at the CPU seconds.
Row = tuple[int, ...]


@dataclass(frozen=True)
class ScenarioFamily:
    """Scenarios of growing size that are evidence for the same claims.

    `scenarios(*parameters, m)` are those of one size, and `size` words a row for the scope.
    """

    name: str
    claims: tuple[str, ...]
    about: str
    size: str
    scenarios: Callable[..., Sequence[Scenario]]

    def checks(self, rows: Sequence[Row], *, every_choice: bool) -> list[Check]:
        jobs = [
            Job(
                self.size.format(*parameters, most),
                [s for m in range(most + 1) for s in self.scenarios(*parameters, m)],
                seconds,
            )
            for *parameters, most, seconds in rows
        ]
        scope = f"{self.about}: {'; '.join(job.label for job in jobs)}"
        return bounded_checks(self.name, self.claims, scope, jobs, every_choice=every_choice)

    def at(self, *, every_choice: Sequence[Row] = (), default: Sequence[Row] = ()) -> list[Check]:
        return [
            *self.checks(every_choice, every_choice=True),
            *self.checks(default, every_choice=False),
        ]


def _one(scenario: Callable[..., Scenario]) -> Callable[..., Sequence[Scenario]]:
    return lambda *size: [scenario(*size)]


SCALING_CLAIMS = ("scaling/keeps-smallest", "scaling/levels-others", "scaling/total")

SECOND_SCALING = ScenarioFamily(
    "second-scaling",
    SCALING_CLAIMS,
    "the second scaling, any witness partition",
    "ℓ = {}, d = {}, m ≤ {}",
    _one(reductions.SecondScaling),
)
ORDERING = ScenarioFamily(
    "ordering",
    ("ordering/ordered",),
    "ordering a scaled valuation and its witness partition",
    "ℓ = {}, d = {}, m ≤ {}",
    _one(reductions.Ordering),
)
PICKING = ScenarioFamily(
    "picking-sequence",
    ("ordering/picking-sequence",),
    "the picking sequence, any order of turns",
    "n = {}, m ≤ {}",
    _one(reductions.PickingSequence),
)
ALGORITHM_2 = ScenarioFamily(
    "algorithm-2",
    ("algorithm-2",),
    "Algorithm 2 from the second scaling on, any witness partitions",
    "n = {}, ℓ = {}, m ≤ {}",
    _one(reductions.WholeAlgorithm2),
)
ORDERED_ALGORITHM_2 = ScenarioFamily(
    "algorithm-2-ordered",
    ("algorithm-2",),
    "Algorithm 2 from the second scaling on, any ordered instance and witness partitions",
    "n = {}, ℓ = {}, m ≤ {}",
    lambda n, ell, m: [reductions.WholeAlgorithm2(n, ell, m, ordered=True)],
)
MATCHING = ScenarioFamily(
    "matching",
    ("matching/envy-free", "matching/nonempty", "matching/maximum"),
    "all bipartite graphs",
    "{} agents, at most {} bundles",
    _one(lone_divider.Matching),
)
LOOP = ScenarioFamily(
    "lone-divider-loop",
    ("algorithm-1", "algorithm-1/earlier-unacceptable", "divider/earlier-balanced"),
    "the Lone Divider loop, any thresholds and any acceptable cuts",
    "n = {}, m ≤ {}",
    _one(lone_divider.LoneDividerLoop),
)
WITNESS_CUT = ScenarioFamily(
    "witness-cut",
    (
        "algorithm-1/threshold",
        "algorithm-1/remnant-bag",
        "algorithm-1/remnants-left",
        "algorithm-1/remnants-suffice",
    ),
    "one cut of Algorithm 1, any witness of (ℓ + 1)n − 2 bundles, every k < n",
    "n = {}, ℓ = {}, m ≤ {}",
    lambda n, ell, m: [lone_divider.WitnessCut(n, ell, m, k) for k in range(n)],
)
LEMMA_3 = ScenarioFamily(
    "lemma-3",
    ("lemma-3",),
    "any ordered valuation and positive threshold",
    "m ≤ {}",
    _one(bag_filling.Lemma3),
)
LEMMA_4 = ScenarioFamily(
    "lemma-4", ("lemma-4",), "any ordered valuation", "n = {}, m ≤ {}", _one(bag_filling.Lemma4)
)
BBFS = ScenarioFamily(
    "bbfs",
    ("definition-3",),
    "the exact BBFS of any ordered valuation",
    "n = {}, m ≤ {}",
    _one(bag_filling.ExactBbfs),
)
LEMMA_5 = ScenarioFamily(
    "lemma-5",
    ("theorem-2", "lemma-5", "lemma-5/containment"),
    "Algorithm 3 on any ordered instance, at all thresholds up to the BBFS, which reach the share",
    "n = {}, m ≤ {}",
    _one(bag_filling.Lemma5),
)
ALGORITHM_3 = ScenarioFamily(
    "algorithm-3",
    ("algorithm-3",),
    "Algorithm 3 on any ordered instance, at any thresholds",
    "n = {}, m ≤ {}",
    _one(bag_filling.AnyThresholds),
)
THEOREM_2 = ScenarioFamily(
    "theorem-2",
    ("theorem-2",),
    "the whole algorithm, from ordering to the picking sequence",
    "n = {}, m ≤ {}",
    _one(bag_filling.WholeTheorem2),
)


def checks(level: Level) -> list[Check]:
    return [*divider_checks.checks(level), *(_quick() if level is Level.QUICK else _full())]


def _quick() -> Iterator[Check]:
    """The sizes of the quick level. Each row is a `Row`."""
    yield from SECOND_SCALING.at(
        every_choice=[(1, 3, 4, 1), (2, 3, 4, 1)], default=[(1, 3, 5, 1), (2, 3, 5, 1)]
    )
    yield from ORDERING.at(every_choice=[(1, 3, 3, 0), (2, 3, 3, 0)], default=[(1, 3, 4, 1)])
    yield from PICKING.at(every_choice=[(2, 2, 0), (3, 2, 0)], default=[(2, 3, 0)])
    yield from ALGORITHM_2.at(default=[(1, 2, 3, 0), (2, 1, 2, 0), (2, 2, 2, 0), (3, 1, 1, 0)])
    yield from ORDERED_ALGORITHM_2.at(default=[(2, 1, 3, 1)])
    yield from MATCHING.at(every_choice=[(1, 3, 0), (2, 3, 0), (3, 3, 1)])
    yield from LOOP.at(every_choice=[(2, 4, 0)], default=[(2, 5, 0), (3, 3, 1)])
    yield from WITNESS_CUT.at(default=[(2, 1, 4, 0), (2, 2, 3, 1)])
    yield from LEMMA_3.at(every_choice=[(4, 0)], default=[(7, 2)])
    yield from LEMMA_4.at(every_choice=[(2, 6, 0)], default=[(1, 8, 0), (2, 9, 1), (3, 9, 2)])
    yield from BBFS.at(default=[(1, 5, 0), (2, 5, 1), (3, 4, 0)])
    yield from ALGORITHM_3.at(every_choice=[(2, 5, 1), (3, 4, 1)])
    yield from LEMMA_5.at(every_choice=[(2, 6, 1), (3, 5, 1)], default=[(2, 7, 2)])
    yield from THEOREM_2.at(default=[(1, 3, 0), (2, 2, 0), (3, 2, 0)])


def _full() -> Iterator[Check]:
    """The sizes of the full level."""
    yield from SECOND_SCALING.at(
        every_choice=[(1, 3, 5, 6), (2, 4, 5, 15)],
        default=[(1, 3, 8, 10), (1, 4, 6, 15), (2, 4, 6, 10), (3, 4, 5, 3)],
    )
    yield from ORDERING.at(
        every_choice=[(1, 3, 3, 0), (2, 3, 3, 0)], default=[(1, 3, 5, 8), (2, 3, 4, 1)]
    )
    yield from PICKING.at(every_choice=[(2, 3, 4), (3, 2, 0)], default=[(2, 4, 6), (3, 2, 0)])
    yield from ALGORITHM_2.at(
        every_choice=[(1, 2, 2, 0), (2, 1, 1, 0)],
        default=[(1, 2, 4, 2), (2, 1, 2, 0), (2, 2, 2, 0), (3, 1, 2, 3)],
    )
    yield from ORDERED_ALGORITHM_2.at(default=[(2, 1, 4, 30)])
    yield from MATCHING.at(every_choice=[(1, 4, 0), (2, 4, 0), (3, 3, 1)], default=[(4, 4, 25)])
    yield from LOOP.at(every_choice=[(2, 5, 1), (3, 3, 5)], default=[(2, 6, 1), (3, 5, 7)])
    yield from WITNESS_CUT.at(
        every_choice=[(2, 1, 4, 1), (2, 2, 3, 1)],
        default=[(2, 1, 6, 3), (2, 2, 4, 2), (3, 1, 4, 4)],
    )
    yield from LEMMA_3.at(every_choice=[(4, 1)], default=[(11, 20)])
    yield from LEMMA_4.at(
        every_choice=[(2, 8, 1), (3, 6, 2)],
        default=[(1, 12, 1), (2, 12, 2), (3, 12, 10), (4, 12, 15)],
    )
    yield from BBFS.at(default=[(1, 8, 1), (2, 6, 5), (3, 5, 2)])
    yield from ALGORITHM_3.at(every_choice=[(2, 6, 2), (3, 5, 5)], default=[(3, 7, 15)])
    yield from LEMMA_5.at(
        every_choice=[(2, 7, 3), (3, 5, 2)], default=[(2, 9, 12), (3, 7, 45), (4, 6, 8)]
    )
    yield from THEOREM_2.at(every_choice=[(2, 1, 0)], default=[(1, 4, 1), (2, 3, 4), (3, 2, 1)])
