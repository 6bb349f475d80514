"""Is a threshold always reasonable, in the sense of Definition 1?"""

from collections.abc import Callable
from fractions import Fraction
from math import inf

from ordinal_mms.spec.counterexamples import check_low_threshold, check_unreasonable
from ordinal_mms.spec.errors import InputError
from ordinal_mms.spec.question import Question
from ordinal_mms.spec.types import Partition, Value, simplest
from ordinal_mms.verification.allocations.reasonable import stranding_bundles
from ordinal_mms.verification.search.conclusion import Counterexample
from ordinal_mms.verification.search.conjectures.model import Conjecture, Inputs, Risk, Trial

# A trial's margin is the first of these factors that makes the threshold unreasonable.
_RAISES = (Fraction(21, 20), Fraction(9, 8), Fraction(5, 4))
# The margin if none of them does.
_FAR = 2


class _Reasonable(Conjecture):
    """A threshold is reasonable: whatever bundles below it go, she can cut the rest in enough."""

    # If not 0, all bundles that are given away or cut are balanced for this ℓ.
    balanced = 0
    also_trusted: tuple[str, ...] = ("the search for cuts in verification/allocations",)

    def stranding(self, inputs: Inputs, t: Value) -> Partition | None:
        """Bundles below t whose loss leaves her too little. None if t is reasonable."""
        v, n = inputs.valuations[0], self.question.n
        return stranding_bundles(v, n, t, inputs.deadline, balanced=self.balanced)

    def judge(self, inputs: Inputs, t: Value) -> Trial:
        """The trial of one threshold on numbers."""
        taken = self.stranding(inputs, t)
        if taken is None:
            failing = (up for up in _RAISES if self.stranding(inputs, up * t) is not None)
            return Trial(float(next(failing, _FAR)) if t else inf)
        owed = self.question.n - len(taken)
        kind = "balanced " if self.balanced else ""
        bundles = "bundle" if owed == 1 else "bundles"
        reason = f"she cannot cut {owed} {kind}{bundles} worth {t} or more."
        if taken:
            gone = "a bundle" if len(taken) == 1 else f"{len(taken)} bundles"
            reason = f"Once others take {gone} worth less than {t} to her, {reason}"
        else:
            reason = f"Even from all the goods, {reason}"
        shares = self.shares(inputs.valuations, inputs.deadline)
        return Trial(0, Counterexample(inputs.valuations, shares, reason, threshold=t, taken=taken))

    def objections(self, found: Counterexample) -> list[str]:
        if found.threshold is None or found.taken is None:
            return ["it has no threshold, or no bundles that are gone"]
        v, n = found.valuations[0], self.question.n
        return check_unreasonable(v, n, found.threshold, found.taken, self.balanced)


class ReasonableShare(_Reasonable):
    """A threshold below a reasonable one is reasonable, so no t that she is owed may fail."""

    has_threshold = True

    @property
    def statement(self) -> str:
        owed = self.question.owed("an agent's")
        balance = f" when all bundles are {self.balanced}-balanced" if self.balanced else ""
        return f"{owed} is a reasonable threshold{balance}"

    def answer(self, inputs: Inputs) -> bool:
        return self.stranding(inputs, inputs.t) is None

    def risks(self, inputs: Inputs, answer: bool) -> list[Risk]:
        return [] if answer else [Risk(0, inputs.t, or_equal=True)]

    def trial(self, inputs: Inputs) -> Trial:
        (share,) = self.shares(inputs.valuations, inputs.deadline)
        return self.judge(inputs, simplest(self.question.ratio * share.lower))

    def objections(self, found: Counterexample) -> list[str]:
        v = found.valuations[0]
        partition = found.partitions[0]
        t = found.threshold or 0
        too_low = check_low_threshold(v, partition, t, self.question, or_equal=True)
        return too_low or super().objections(found)


class BalancedReasonableShare(ReasonableShare):
    """The same, when every bundle that goes or is cut must be ℓ-balanced."""

    def __init__(self, question: Question) -> None:
        require_top_groups(question)
        super().__init__(question)
        self.balanced = question.ell


class ReasonableThreshold(_Reasonable):
    """The threshold that `run` returns is reasonable."""

    orders_its_input = False

    def __init__(self, question: Question, name: str, run: Callable[[Inputs], Value]) -> None:
        super().__init__(question)
        self.name = name
        self.run = run

    @property
    def statement(self) -> str:
        return f"{self.name} returns a reasonable threshold"

    def answer(self, inputs: Inputs) -> Value:
        return self.run(inputs)

    def risks(self, inputs: Inputs, answer: Value) -> list[Risk]:
        return [] if self.stranding(inputs, answer) is None else [Risk()]

    def trial(self, inputs: Inputs) -> Trial:
        return self.judge(inputs, self.run(inputs))


def require_top_groups(question: Question) -> None:
    """Refuse a size at which no bundle could be ℓ-balanced."""
    least = question.ell * question.n
    if question.goods < least:
        raise InputError(f"`goods` must be at least {least}, to fill the groups of Definition 2.")
