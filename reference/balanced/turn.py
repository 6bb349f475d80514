"""The divider's table during one turn: the goods that remain and the bundles built so far."""

from collections import deque
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from ordinal_mms.reference.run import Run
from ordinal_mms.reference.scaling import Normalised
from ordinal_mms.reference.trace import BundleBuilt, Step
from ordinal_mms.spec import formulas
from ordinal_mms.spec.definitions import theorem_1_out_of, top_groups, value, waste
from ordinal_mms.spec.types import Bundle, Value


@dataclass
class Bag:
    """An ℓ-tuple with one good from each of G₁ … G_ℓ, and then whatever fills it."""

    top: Bundle
    goods: list[int]
    worth: Value


class Turn:
    """Alice's state (Section 4.4). `groups[l]` is what remains of G_(l+1), best first."""

    def __init__(
        self, alice: Normalised, n: int, ell: int, taken: Sequence[Bundle], run: Run
    ) -> None:
        self.v = alice.v
        self.mms_bundles = alice.mms_bundles
        self.T = alice.T
        self.c = alice.c
        self.n = n
        self.ell = ell
        self.taken = taken
        self.run = run
        self.delta = formulas.delta(ell, self.T, self.c)
        # With fewer MMS bundles equation (1) is false, and so is all that rests on it.
        self.guaranteed = len(self.mms_bundles) >= theorem_1_out_of(n, ell)
        self.used = {g for bundle in taken for g in bundle}
        self.groups = [self.unused(group) for group in top_groups(n, ell)]
        self.built: list[Bundle] = []
        self.total = sum(self.v)
        self.total_waste = sum(waste(self.v, bundle, self.T) for bundle in taken)
        self.end_step_0()

    @property
    def count(self) -> int:
        """The bundles so far, taken or built."""
        return len(self.taken) + len(self.built)

    @property
    def owed(self) -> int:
        """How many bundles she has yet to build."""
        return self.n - self.count

    def unused(self, goods: Iterable[int]) -> deque[int]:
        """Those of the goods that are in no bundle or bag yet, in the same order."""
        return deque(g for g in goods if g not in self.used)

    def filler(self) -> deque[int]:
        """The unused goods outside G₁ … G_ℓ."""
        return self.unused(range(self.ell * self.n, len(self.v)))

    def end_step_0(self) -> None:
        """Fix k′. Lemma 2 counts bundles and waste from here on."""
        self.k_prime = self.count
        self.waste_of_step_0 = self.total_waste

    def open_bag(self, top: Iterable[int]) -> Bag:
        """Start a bag with this ℓ-tuple."""
        goods = list(top)
        self.used.update(goods)
        return Bag(tuple(goods), goods, value(self.v, goods))

    def open_any_bag(self) -> Bag:
        """Start a bag with any remaining good of each of G₁ … G_ℓ."""
        return self.open_bag(self.run.chooser.take("tuple", group) for group in self.groups)

    def add(self, bag: Bag, goods: Sequence[int]) -> None:
        """Move unused goods into the bag."""
        self.used.update(goods)
        bag.goods += goods
        bag.worth += value(self.v, goods)

    def fill(self, bag: Bag, filler: deque[int]) -> bool:
        """Add goods one by one until the bag is acceptable. False if they run out first."""
        while bag.worth < self.T:
            if not filler:
                return False
            self.add(bag, [self.run.chooser.take("filler", filler)])
        return True

    def close(self, bag: Bag, step: Step, bound: Value) -> Value:
        """Make an acceptable bag a bundle, and return its waste."""
        wasted = bag.worth - self.T
        self.built.append(tuple(sorted(bag.goods)))
        self.total_waste += wasted
        self.run.record(BundleBuilt(step, self.built[-1], wasted, bound))
        self.require_lemma_1()
        return wasted

    def require_lemma_1(self) -> None:
        """The running form of Lemma 1, after every bundle."""
        self._require_enough_left("lemma-1")

    def require_lemma_2(self, premise: str) -> None:
        """Assert Lemma 2, and first the claim `premise`: the waste since Step 0 is affordable."""
        t = self.count - self.k_prime
        wasted = self.total_waste - self.waste_of_step_0
        self.run.require(premise, formulas.affordable_waste(wasted, t, self.ell, self.T, self.c))
        self._require_enough_left("lemma-2")

    def _require_enough_left(self, lemma: str) -> None:
        """While a bundle is still owed, what remains is worth at least T."""
        if self.guaranteed and self.owed:
            left = self.total - self.count * self.T - self.total_waste
            self.run.require(lemma, formulas.acceptable(left, self.T))
