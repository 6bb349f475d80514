"""Run many seeded cases through Algorithm 2, and count the cases and steps that they reach."""

from collections import Counter
from random import Random

from ordinal_mms.reference.balanced.algorithm import balanced_lone_divider
from ordinal_mms.reference.balanced.divider import balanced_cut
from ordinal_mms.reference.choosers import DefaultChooser, RandomChooser
from ordinal_mms.reference.run import Run
from ordinal_mms.reference.trace import BundleBuilt, CaseEntered, RoundStarted
from ordinal_mms.spec.checkers import check_allocation
from ordinal_mms.spec.definitions import worst_union
from ordinal_mms.verification.cases.targeted import divider_case, instance_case

# Six agents are enough to reach every step, and keep a run quick.
_MOST_AGENTS = 6
# Most runs make their arbitrary choices at random. The others make the default ones.
_RANDOM_CHOICES = 0.8


def run_divider_cases(count: int, ell: int, seed: int) -> Counter[str]:
    """How many of the runs reached each case, step and claim. A failed claim raises."""
    random = Random(seed)
    reached: Counter[str] = Counter()
    for _ in range(count):
        case = divider_case(random, random.randint(2, _MOST_AGENTS), ell)
        run = _fresh_run(random)
        balanced_cut(case.alice, case.n, ell, case.taken, run)
        reached.update(places_reached(run))
    return reached


def run_instances(count: int, ell: int, seed: int) -> Counter[str]:
    """How many runs on whole instances reached each place. `spec` checks each allocation."""
    random = Random(seed)
    reached: Counter[str] = Counter()
    for _ in range(count):
        case = instance_case(random, random.randint(1, _MOST_AGENTS), ell)
        run = _fresh_run(random)
        allocation = balanced_lone_divider(case.valuations, case.partitions, ell, run)
        pairs = zip(case.valuations, case.partitions, strict=True)
        thresholds = [worst_union(v, partition, ell) for v, partition in pairs]
        failures = check_allocation(case.valuations, allocation, thresholds)
        if failures:
            raise RuntimeError(f"{failures[0]} in {case}")
        reached.update(places_reached(run))
    return reached


def places_reached(run: Run) -> set[str]:
    """The claims that a run checked, and the cases and steps that it went through."""
    return {*run.checked, *steps_reached(run)}


def steps_reached(run: Run) -> set[str]:
    """The cases entered and the steps that built a bundle."""
    places = {str(event.step) for event in run.trace if isinstance(event, BundleBuilt)}
    places.update(f"Case {event.case}" for event in run.trace if isinstance(event, CaseEntered))
    if sum(isinstance(event, RoundStarted) for event in run.trace) > 1:
        places.add("Second round")
    return places


def _fresh_run(random: Random) -> Run:
    if random.random() < _RANDOM_CHOICES:
        return Run(RandomChooser(random.getrandbits(32)))
    return Run(DefaultChooser())
