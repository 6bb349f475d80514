"""One turn of the balanced divider: what it asserts, and a record of it, bag by bag."""

from collections.abc import Iterator
from dataclasses import dataclass

from ordinal_mms.reference.balanced.divider import balanced_cut, build_bundles
from ordinal_mms.reference.trace import BundleBuilt, CaseEntered, Step
from ordinal_mms.spec.definitions import theorem_1_out_of, value
from ordinal_mms.spec.types import Bundle, Partition, Value
from ordinal_mms.verification.audit.recording import RecordedRun
from ordinal_mms.verification.cases.targeted import DividerCase

# Every claim that one turn asserts, apart from its premises.
DIVIDER_CLAIMS = (
    "theorem-1",
    "algorithm-1/cut",
    "divider/enough-bundles",
    "divider/balanced",
    "equation-1",
    "lemma-1",
    "lemma-2",
    "remark-1",
    "step-0/tuples-unacceptable",
    "high-value/count",
    "high-value/distinct-bundles",
    "case-1/waste",
    "case-1/average-waste",
    "case-2/waste",
    "case-2/average-waste",
    "case-3/count",
    "case-3/h-minus",
    "step-1/tuples-suffice",
    "step-1/waste",
    "equation-2",
    "equation-3",
    "equation-4",
    "equation-2/gaps",
    "equation-3/gaps",
    "equation-4/gaps",
    "step-2/gap-order",
    "step-2/count",
    "step-2/waste",
    "step-2/waste-by-gaps",
    "step-2/paired-waste",
    "step-3/low-filler",
    "step-3/waste",
    "step-3/average-waste",
)

# The parts of a turn that a check must pass through, for it to count.
TO_STEP_2 = ("Step 0", "Case 1", "Case 2", "Case 3", "Step 1", "Step 2")
TO_STEP_3 = (*TO_STEP_2, "Step 3")


@dataclass(frozen=True)
class RecordedBag:
    """A bundle, with the single goods and the owners of the sets that went into it, in order."""

    step: Step
    goods: Bundle
    fillers: Bundle
    sets: Bundle


@dataclass(frozen=True)
class RecordedTurn:
    """What the divider did with one input.

    `entered` is None if Step 0 built all the bundles. `cut` is what she returned.
    """

    case: DividerCase
    entered: CaseEntered | None
    bags: tuple[RecordedBag, ...]
    cut: Partition

    @property
    def m(self) -> int:
        return len(self.case.alice.v)

    @property
    def bundles(self) -> list[Bundle]:
        """The bundles given away before her turn, and then hers."""
        return [*self.case.taken, *(bag.goods for bag in self.bags)]

    @property
    def k_prime(self) -> int:
        return len(self.case.taken) + len(self.built_in(Step.STEP_0))

    def built_in(self, step: Step) -> list[RecordedBag]:
        return [bag for bag in self.bags if bag.step is step]

    def top(self, goods: Bundle) -> Bundle:
        """The goods among these that are in G₁ … G_ℓ."""
        return tuple(g for g in goods if g < self.case.ell * self.case.n)

    def worth(self, goods: Bundle) -> Value:
        return value(self.case.alice.v, goods)

    def leaves_too_little(self, bundles: list[Bundle]) -> bool:
        """Are the goods outside these bundles worth less than T?"""
        left = sum(self.case.alice.v) - sum(map(self.worth, bundles))
        return left < self.case.alice.T


def record_turn(case: DividerCase, run: RecordedRun) -> RecordedTurn:
    """Let the divider take her turn. With too few MMS bundles she only builds what she can."""
    has_enough_bundles = len(case.alice.mms_bundles) >= theorem_1_out_of(case.n, case.ell)
    divide = balanced_cut if has_enough_bundles else build_bundles
    cut = divide(case.alice, case.n, case.ell, case.taken, run)
    entered = next(iter(run.events(CaseEntered)), None)
    return RecordedTurn(case, entered, tuple(recorded_bags(run)), tuple(cut))


def recorded_bags(run: RecordedRun) -> Iterator[RecordedBag]:
    """She fills one bag at a time, so all that she chose since the last bundle is in this one."""

    def chosen(topic: str, moments: range) -> Bundle:
        return tuple(each.option for each in run.choices[topic] if each.moment in moments)

    opened = 0
    for closed, event in enumerate(run.trace):
        if isinstance(event, BundleBuilt):
            moments = range(opened, closed + 1)
            fillers = chosen("filler", moments)
            sets = chosen("remainder set", moments)
            yield RecordedBag(event.step, event.goods, fillers, sets)
            opened = closed + 1
