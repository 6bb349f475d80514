"""Close in on the largest part of their shares that all agents can have at once.

The allocation is held against upper bounds on the shares, and proofs against lower bounds. So both
ends of the ratio are true whenever time runs out.
"""

import math
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction

from ordinal_mms.spec.certificates.weighings import Demand, Proof, Split, Weighing
from ordinal_mms.spec.definitions import value
from ordinal_mms.spec.types import Allocation, Value
from ordinal_mms.spec.verdict import Verdict
from ordinal_mms.verification.allocations.best.shares import Claims, Progress, Row, Shares
from ordinal_mms.verification.allocations.exact.problem import neediest_first
from ordinal_mms.verification.allocations.exact.rates import balancing_rates, weights_at
from ordinal_mms.verification.allocations.exact.solve import Impossible, meet_or_refute
from ordinal_mms.verification.allocations.improve import handed_out
from ordinal_mms.verification.runner.deadline import Deadline, OutOfTime
from ordinal_mms.verification.shares.effort import Exhausted

# Meeting the upper bounds on the shares is often easy, and then no share need be computed.
_STEPS_BEFORE_EXACT_SHARES = 100_000
# A few brief bisections narrow the ratio 64-fold before the exact, and costlier, climb.
_HALVINGS = 6
_STEPS_PER_HALVING = 10_000
# As a number of equal parts, of which a step takes one. The rest is for the steps after it.
MOST_OF_THE_TIME = 1.25


class RatioSearch:
    """Bounds on the best ratio: `allocation` attains `lower`, and by `proof` none beats `upper`.

    If every share is 0, there is no ratio, and only `allocation` and `verdict` have a meaning.
    """

    def __init__(self, shares: Shares, goal: Value) -> None:
        self.shares = shares
        self._rows = shares.rows
        self.allocation = handed_out(self._rows, neediest_first(self.demands(goal)))
        # Nobody can have more than all the goods.
        self._refuted = [Demand(v, sum(v) + 1) for v in self._rows]
        self.proof: Proof = (Weighing((0,) * len(self._rows[0])),)

    @property
    def lower(self) -> Fraction:
        """The least part of her share that an agent is sure to have in `allocation`."""
        return self._ratio_of(self.allocation)

    @property
    def upper(self) -> Fraction:
        """The ratio that none beats: someone always has less than the refuted demands ask."""
        bounds = self.shares.bounds
        refuted = self._refuted
        return max(Fraction(refuted[i].need - 1, bounds[i].lower) for i in self.shares.counted)

    def verdict(self, goal: Value) -> Verdict:
        """Can everyone have `goal` times her share?"""
        if not self.shares.counted or self.lower >= goal:
            return Verdict.HOLDS
        return Verdict.VIOLATED if self.upper < goal else Verdict.UNDECIDED

    def decide(self, goal: Value, deadline: Deadline) -> None:
        """Settle the verdict, with no more work on shares than that needs."""
        if self._is_open(goal):
            self.offer(self.shares.cut_and_choose())
        if self._is_open(goal) and not self.shares.exact:
            self._probe(self.demands(goal), deadline.portion(4), _STEPS_BEFORE_EXACT_SHARES)
        if self._is_open(goal) and not self.shares.exact:
            self._halve(goal, deadline.portion(4))
            self._compare_shares(goal, deadline.portion(4))
        if self._is_open(goal):
            self._solve_shares(deadline.portion(2))
        if self._is_open(goal):
            self._probe(self.demands(goal), deadline.portion(1 if self.shares.exact else 2))
        if self._is_open(goal) and not self.shares.exact:
            self._probe(self.demands(goal, at_least=True), deadline.portion(2))
            self._compare_shares(goal, deadline)

    def maximise(self, cap: Value | None, deadline: Deadline) -> None:
        """Raise the lower end to the cap, or until it meets the upper end."""
        if not self.shares.counted or (cap is not None and self.lower >= cap):
            return
        self._solve_shares(deadline.portion(2))
        self._halve(cap, deadline)
        while self.lower < (self.upper if cap is None else min(cap, self.upper)):
            if not self._probe(self.demands(self.lower, strictly=True), deadline):
                return

    def _is_open(self, goal: Value) -> bool:
        return self.verdict(goal) is Verdict.UNDECIDED

    def _ratio_of(self, allocation: Allocation) -> Fraction:
        rows = self._rows
        bounds = self.shares.bounds
        counted = self.shares.counted
        return min(Fraction(value(rows[i], allocation[i]), bounds[i].upper) for i in counted)

    def demands(
        self, ratio: Value, *, strictly: bool = False, at_least: bool = False
    ) -> list[Demand]:
        """That part of the most that the shares can be, or of what they are `at_least`."""
        owed = (ratio * (b.lower if at_least else b.upper) for b in self.shares.bounds)
        needs = (math.floor(x) + 1 if strictly else math.ceil(x) for x in owed)
        triples = zip(self._rows, needs, self.shares.bounds, strict=True)
        return [Demand(v, need if bounds.upper else 0) for v, need, bounds in triples]

    def offer(self, bundles: Allocation) -> None:
        """Hand out the other goods too, and keep the allocation if its ratio is higher."""
        allocation = handed_out(self._rows, bundles)
        if self._ratio_of(allocation) > self.lower:
            self.allocation = allocation

    def _refute(self, demands: Sequence[Demand], proof: Proof) -> None:
        """Keep this proof that the demands cannot be met, unless the one that we have says more."""
        if not self._keeps_twins(proof):
            return
        before = self.upper
        kept = (self._refuted, self.proof)
        self._refuted = list(demands)
        self.proof = proof
        if self.upper > before:
            self._refuted, self.proof = kept

    def _keeps_twins(self, proof: Proof) -> bool:
        """Will the agents whom this proof treats as one also have equal demands in a certificate?

        They may not, if their entitlements differ and their shares are only bounded.
        """
        claims = self.shares.claims
        if self.shares.exact or not isinstance(claims, list):
            return True
        splits = (step for step in proof if isinstance(step, Split))
        return all(len({claims[i] for i in split.agents}) == 1 for split in splits)

    def _probe(self, demands: list[Demand], deadline: Deadline, steps: float = math.inf) -> bool:
        """Learn what the exact allocator says, and tell whether it met the demands."""
        with suppress(OutOfTime, Exhausted):
            found = meet_or_refute(demands, deadline, steps)
            if not isinstance(found, Impossible):
                self.offer(found)
                return True
            self._refute(demands, found.proof)
        return False

    def _halve(self, cap: Value | None, deadline: Deadline) -> None:
        """A few brief probes, which bring the lower end near the best ratio."""
        if cap is None or self.upper >= cap:
            with suppress(OutOfTime):
                self._price(deadline)
        high = self.upper if cap is None else min(cap, self.upper)
        for _ in range(_HALVINGS):
            middle = (self.lower + high) / Fraction(2)
            if middle <= self.lower or deadline.expired():
                return
            if not self._probe(self.demands(middle), deadline, _STEPS_PER_HALVING):
                high = min(middle, self.upper)

    def _price(self, deadline: Deadline) -> None:
        """Lower the upper end to the ratio that holds even if goods can be cut."""
        owed = [wanted for wanted in self.demands(1, at_least=True) if wanted.need]
        rates = balancing_rates(owed, deadline)
        weights, unit = weights_at(rates, owed)
        due = sum(rate * need for rate, (_, need) in zip(rates, owed, strict=True))
        beyond = self.demands(Fraction(sum(weights) * unit, due), strictly=True, at_least=True)
        self._refute(beyond, (Weighing(weights),))

    def _solve_shares(self, deadline: Deadline) -> None:
        if not self.shares.exact:
            self.shares.solve(deadline)
            self.offer(self.shares.cut_and_choose())

    def _compare_shares(self, goal: Value, deadline: Deadline) -> None:
        """Find out whether the allocation in hand meets the goal, without the exact shares."""
        if self._is_open(goal):
            worths = map(value, self._rows, self.allocation)
            bars = {i: Fraction(worth) / goal for i, worth in enumerate(worths)}
            self.shares.compare(bars, deadline)


def decided(
    rows: Sequence[Row],
    claims: Claims,
    goal: Value,
    deadline: Deadline,
    progress: Progress = None,
) -> RatioSearch:
    """A search that has gone far enough for its verdict, or has used most of the time.

    >>> from ordinal_mms.spec.entitlements import Terms
    >>> decided([(1, 1, 1)] * 2, Terms(2, 3), 1, Deadline()).upper
    Fraction(1, 2)
    """
    search = RatioSearch(Shares(rows, claims, deadline.portion(2), progress), goal)
    search.decide(goal, deadline.portion(MOST_OF_THE_TIME))
    return search
