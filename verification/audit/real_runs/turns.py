"""One divider's turn, told bag by bag, in the variables of the theorems of Sections 4.5 to 4.10."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from random import Random

from ordinal_mms.reference.balanced.divider import build_bundles
from ordinal_mms.reference.run import Run
from ordinal_mms.reference.trace import BundleBuilt, CaseEntered, Step
from ordinal_mms.spec.definitions import value
from ordinal_mms.spec.types import Bundle, Value
from ordinal_mms.verification.audit.real_runs.following import labels
from ordinal_mms.verification.audit.real_runs.watching import Took, alice_values, watched_run
from ordinal_mms.verification.cases.targeted import DividerCase, divider_case
from ordinal_mms.verification.proofs.values import Values

# The rarest kind of turn that we look for is about one draw in two hundred.
_DRAWS = 5000
# The evaluator takes time that is quadratic in the number of goods.
_MOST_GOODS = 30


@dataclass(frozen=True)
class RecordedBag:
    """A bundle, with the single goods and the owners of the sets that went into it, in order."""

    step: Step
    goods: Bundle
    fillers: Bundle
    sets: Bundle


@dataclass(frozen=True)
class PlayedTurn:
    """`entered` is None if Step 0 built all the bundles."""

    case: DividerCase
    entered: CaseEntered | None
    bags: tuple[RecordedBag, ...]

    @property
    def m(self) -> int:
        return len(self.case.alice.v)

    @property
    def bundles(self) -> list[Bundle]:
        """Those given away before her turn, and then hers."""
        return [*self.case.taken, *(bag.goods for bag in self.bags)]

    @property
    def k_prime(self) -> int:
        return len(self.case.taken) + len(self.built_in(Step.STEP_0))

    @cached_property
    def values(self) -> Values:
        """What stays the same throughout the turn."""
        n, ell = self.case.n, self.case.ell
        group = [g // n for g in range(self.m)]
        return {**alice_values(self.case.alice, ell), "n": n, "group": group}

    def built_in(self, step: Step) -> list[RecordedBag]:
        return [bag for bag in self.bags if bag.step is step]

    def top(self, goods: Bundle) -> Bundle:
        return tuple(g for g in goods if g < self.case.ell * self.case.n)

    def worth(self, goods: Bundle) -> Value:
        return value(self.case.alice.v, goods)

    def partition(self, bundles: list[Bundle]) -> list[int]:
        """These bundles, and then one of all the other goods."""
        return [len(bundles) if a < 0 else a for a in labels(self.m, enumerate(bundles))]

    def leaves_too_little(self, bundles: list[Bundle]) -> bool:
        left = sum(self.case.alice.v) - sum(map(self.worth, bundles))
        return left < self.case.alice.T


def played(case: DividerCase, random: Random) -> PlayedTurn:
    run = watched_run(random)
    build_bundles(case.alice, case.n, case.ell, case.taken, run)
    entered = next((event for event in run.trace if isinstance(event, CaseEntered)), None)
    return PlayedTurn(case, entered, tuple(bags_in(run)))


def bags_in(run: Run) -> Iterator[RecordedBag]:
    """She fills one bag at a time, so all that she took since the last bundle is in this one."""
    took: list[Took] = []
    for event in run.trace:
        if isinstance(event, Took):
            took.append(event)
        elif isinstance(event, BundleBuilt):
            fillers, sets = (
                tuple(each.option for each in took if each.topic == topic)
                for topic in ("filler", "remainder set")
            )
            yield RecordedBag(event.step, event.goods, fillers, sets)
            took = []


def turn_where(wanted: Callable[[PlayedTurn], bool], random: Random, ell: int) -> PlayedTurn:
    """The first of many random turns that is of the kind wanted."""
    for _ in range(_DRAWS):
        case = divider_case(random, random.randint(2, 5), ell)
        if len(case.alice.v) <= _MOST_GOODS and wanted(turn := played(case, random)):
            return turn
    raise LookupError(f"none of {_DRAWS} turns is one that {wanted.__name__}")
