"""One divider's turn (Sections 4.4 to 4.10), for every scaled, ordered valuation of m goods."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import combinations, permutations
from typing import cast

from ordinal_mms.reference.balanced.divider import balanced_cut
from ordinal_mms.reference.scaling import Normalised
from ordinal_mms.spec import formulas
from ordinal_mms.spec.definitions import (
    is_balanced,
    is_partition,
    theorem_1_out_of,
    top_groups,
    value,
)
from ordinal_mms.spec.relation import Relation
from ordinal_mms.spec.types import Bundle, Partition, Valuation, Value
from ordinal_mms.verification.audit.bounded.scenario import GivenInputs, OneTurn


class DividerTurn(OneTurn):
    """Any k balanced, unacceptable bundles are gone. Dummies make m ≥ ℓn, and T may be 0."""

    @property
    def variables(self) -> int:
        return self.m + 2  # With T and c.

    def __call__(self, given: GivenInputs) -> None:
        """Check one balanced cut, on any values that meet the facts after scaling."""
        n = self.n
        ell = self.ell
        d = theorem_1_out_of(self.n, self.ell)
        v = given.ordered_valuation(self.m)
        T = given.threshold()
        c = given.threshold()
        for fact in facts_after_scaling(v, ell, d, T, c):
            given.assume(fact)
        taken = self._taken(given, v, T)
        given.inputs.update(values=v, T=T, c=c, taken=taken)
        mms_bundles = AnyWitness(given, v, ell, d, c)
        try:
            alice = Normalised(v, cast(Partition, mms_bundles), T, c)
            self._check(given, alice, taken, balanced_cut(alice, n, ell, taken, given.run))
        except Exception:
            # The facts alone admit values that no partition has. Those are dropped here.
            given.inputs["mms_bundles"] = mms_bundles.chosen
            raise

    def _taken(self, given: GivenInputs, v: Valuation, T: Value) -> list[Bundle]:
        """Every list of k disjoint bundles, each balanced and unacceptable."""
        taken: list[list[int]] = [[] for _ in range(self.k)]

        def give(bundle: list[int], g: int) -> None:
            bundle.append(g)
            given.assume(formulas.unacceptable(value(v, bundle), T))

        for group in top_groups(self.n, self.ell):
            # Only Case 3 reads the order of the list, so from k ≥ n/2 on, one order stands for all.
            orders = combinations if group.start == 0 and 2 * self.k >= self.n else permutations
            for bundle, g in zip(taken, given.pick(list(orders(group, self.k))), strict=True):
                give(bundle, g)
        for g in range(self.ell * self.n, self.m):
            holder = given.pick([None, *taken])
            if holder is not None:
                give(holder, g)
        return [tuple(bundle) for bundle in taken]

    def _check(
        self, given: GivenInputs, alice: Normalised, taken: list[Bundle], cut: Partition
    ) -> None:
        """What Lone Divider needs of her, checked apart from the divider's own assertions."""
        require = given.run.require
        require("divider/enough-bundles", Relation(len(cut), "==", self.n - self.k))
        require("algorithm-1/cut", is_partition([*taken, *cut], range(self.m)), cut)
        for bundle in cut:
            require("divider/balanced", is_balanced(bundle, self.n, self.ell), bundle)
            require("theorem-1", Relation(value(alice.v, bundle), ">=", alice.T), bundle)


def facts_after_scaling(v: Valuation, ell: int, d: int, T: Value, c: Value) -> Iterator[Relation]:
    """What holds of an ordered v whichever d bundles, each worth at most c, are its witness."""
    yield formulas.total_after_scaling(sum(v), ell, d, T, c)
    yield Relation(c, "<=", T)
    yield Relation(T, "<=", ell * c)
    yield Relation(value(v, range(len(v))[:1]), "<=", c)
    if len(v) > d:  # Two of the d + 1 best goods share a bundle.
        yield Relation(v[d - 1] + v[d], "<=", c)


class AnyWitness:
    """Every witness partition, chosen only when the divider first reads one of its bundles.

    A path that reads none holds for them all at once. Bundles worth c come in one order only: the
    divider looks each one up by its high-value good.
    """

    def __init__(self, given: GivenInputs, v: Valuation, ell: int, d: int, c: Value) -> None:
        self._given = given
        self._v = v
        self._ell = ell
        self._d = d
        self._c = c

    def __len__(self) -> int:
        return self._d

    def __getitem__(self, j: int) -> Bundle:
        return self.chosen[j]

    @cached_property
    def chosen(self) -> Sequence[Bundle]:
        """The partition of this path: the ℓ − 1 light bundles, and then those worth c."""
        given = self._given
        v = self._v
        d = self._d
        bundles: list[Bundle] = [()] * d
        for g in range(len(v)):
            # The empty bundles are alike, so only the first of them is tried.
            j = given.pick(range(min(d, d - bundles.count(()) + 1)))
            bundles[j] += (g,)
            given.assume(Relation(value(v, bundles[j]), "<=", self._c))
        light = given.pick(list(combinations(range(d), self._ell - 1)))
        full = [bundles[j] for j in range(d) if j not in light]
        for bundle in full:
            given.assume(Relation(value(v, bundle), ">=", self._c))
        return [*sorted((bundles[j] for j in light), key=lambda bundle: value(v, bundle)), *full]
