"""Does the divider of Section 4 build enough bundles from fewer MMS bundles than Theorem 1 has?"""

from collections import deque
from itertools import pairwise
from math import inf

from ordinal_mms.reference.balanced.divider import build_bundles
from ordinal_mms.reference.choosers import Chooser
from ordinal_mms.reference.ordering import order_normalised
from ordinal_mms.reference.run import Run
from ordinal_mms.reference.scaling import Normalised, trim_bundles
from ordinal_mms.spec.counterexamples import check_short_divider
from ordinal_mms.spec.definitions import theorem_1_out_of, top_groups, value
from ordinal_mms.spec.errors import InputError
from ordinal_mms.spec.question import Question
from ordinal_mms.spec.relation import Relation
from ordinal_mms.spec.types import Partition
from ordinal_mms.verification.allocations.reasonable import acceptable_cut
from ordinal_mms.verification.search.conclusion import Counterexample
from ordinal_mms.verification.search.conjectures.model import Conjecture, Inputs, Risk, Trial
from ordinal_mms.verification.search.conjectures.thresholds import require_top_groups
from ordinal_mms.verification.shares.bounds import ShareBounds

# The bundles that are gone, and those that she builds.
Turn = tuple[Partition, Partition]


class Tightness(Conjecture):
    """The balanced divider builds all the bundles that she owes, at the d of the question.

    The chooser stands for the adversary: it picks her partition, and the bundles that are gone.
    """

    def __init__(self, question: Question) -> None:
        require_top_groups(question)
        if question.ratio != 1:
            raise InputError("`ratio` does not apply to tightness: the divider aims at her share.")
        most = theorem_1_out_of(question.n, question.ell)
        if question.d > most:
            raise InputError(f"`out_of` is {question.d}, but the divider takes at most {most}.")
        super().__init__(question)

    @property
    def statement(self) -> str:
        return (
            "after any k unacceptable balanced bundles go, and whatever it chooses, the balanced "
            f"divider builds n − k bundles worth {self.question.owed()}"
        )

    def answer(self, inputs: Inputs) -> Turn:
        return self._turn(self._any_divider(inputs), inputs.chooser)

    def risks(self, inputs: Inputs, answer: Turn) -> list[Risk]:
        return [Risk()] if sum(map(len, answer)) < self.question.n else []

    def trial(self, inputs: Inputs) -> Trial:
        (share,) = self.shares(inputs.valuations, inputs.deadline)
        trimmed = trim_bundles(inputs.valuations[0], share.partition, self.question.ell, Run())
        return self._judge(order_normalised(trimmed, Run()), inputs)

    def confirm(self, inputs: Inputs) -> Counterexample | None:
        alice = self._any_divider(inputs)
        (share,) = self.shares([alice.v], inputs.deadline)
        return self._judge(alice, inputs).counterexample if share.lower == alice.T else None

    def objections(self, found: Counterexample) -> list[str]:
        v = found.valuations[0]
        partition = found.partitions[0]
        return check_short_divider(
            v, partition, found.taken or (), found.built or (), self.question
        )

    def _any_divider(self, inputs: Inputs) -> Normalised:
        """The chooser's partition, on values that Section 4.1 could have left for it."""
        v = inputs.valuations[0]
        ell = self.question.ell
        d = self.question.d
        bundles: list[tuple[int, ...]] = [()] * d
        for g in range(len(v)):
            # Each good joins a bundle that has goods already, or the first empty one.
            opened = sum(map(bool, bundles))
            bundles[inputs.chooser.index("witness", min(opened + 1, d))] += (g,)
        # ℓ − 1 bundles may be light, and the others are trimmed to one value c.
        light = [bundles.pop(inputs.chooser.index("light", len(bundles))) for _ in range(ell - 1)]
        c = value(v, bundles[0])
        for lighter, heavier in pairwise([*light, bundles[0]]):
            inputs.assume(Relation(value(v, lighter), "<=", value(v, heavier)))
        for bundle in bundles[1:]:
            inputs.assume(Relation(value(v, bundle), "==", c))
        T = sum(value(v, bundle) for bundle in light) + c
        return Normalised(v, (*light, *bundles), T, c)

    def _turn(self, alice: Normalised, chooser: Chooser) -> Turn:
        taken = self._unacceptable_bundles(alice, chooser)
        built = build_bundles(alice, self.question.n, self.question.ell, taken, Run(chooser))
        return taken, tuple(built)

    def _unacceptable_bundles(self, alice: Normalised, chooser: Chooser) -> Partition:
        """Any k < n balanced bundles that are each worth less than her threshold."""
        n = self.question.n
        ell = self.question.ell
        v = alice.v
        groups = [deque(group) for group in top_groups(n, ell)]
        filler = list(range(ell * n, len(v)))
        taken = []
        for _ in range(chooser.index("bundles gone", n)):
            bundle = [chooser.take("top good gone", group) for group in groups]
            if value(v, bundle) >= alice.T:
                break
            for g in reversed(filler.copy()):
                if value(v, bundle) + v[g] < alice.T and chooser.index("filler gone", 2) == 0:
                    bundle.append(g)
                    filler.remove(g)
            taken.append(tuple(sorted(bundle)))
        return tuple(taken)

    def _judge(self, alice: Normalised, inputs: Inputs) -> Trial:
        """Run one turn of the divider. It fails if she builds fewer bundles than she owes."""
        n = self.question.n
        ell = self.question.ell
        T = alice.T
        taken, built = self._turn(alice, inputs.chooser)
        owed = n - len(taken)
        if len(built) == owed:
            # The margin is what was left for her last bundle, in thresholds.
            used = sum(value(alice.v, bundle) for bundle in (*taken, *built[:-1]))
            return Trial(float((sum(alice.v) - used) / T) if T else inf)
        possible = acceptable_cut(alice.v, n, T, taken, inputs.deadline, balanced=ell) is not None
        reason = f"The divider owes {owed} balanced bundles worth {T}, but builds {len(built)}; "
        reason += "another cut would do." if possible else "no balanced cut has enough."
        shares = [ShareBounds(T, T, alice.mms_bundles)]
        found = Counterexample([alice.v], shares, reason, threshold=T, taken=taken, built=built)
        return Trial(0, found)
