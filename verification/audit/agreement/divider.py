"""Follow one turn of the balanced divider through Sections 4.6 to 4.10, with her own choices.

Each choice must be one that the paper allows, and each bundle the one that it leads to. Each
inequality that she asserted must be about the quantities that the paper names.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from random import Random

from ordinal_mms.reference.scaling import Normalised
from ordinal_mms.reference.trace import BundleBuilt, CaseEntered, Event, Step
from ordinal_mms.spec import formulas
from ordinal_mms.spec.definitions import is_partition, theorem_1_out_of, top_groups, value
from ordinal_mms.spec.relation import Relation
from ordinal_mms.spec.types import Bundle, Partition, Valuation, Value
from ordinal_mms.verification.audit.agreement.harness import (
    Case,
    InputFamily,
    SecondReading,
    asserted_often,
    confirm,
    next_choice,
    same,
)
from ordinal_mms.verification.audit.agreement.inputs import EVERY_SIZE, sizes
from ordinal_mms.verification.audit.divider_turn import record_turn
from ordinal_mms.verification.audit.recording import RecordedRun
from ordinal_mms.verification.cases.targeted import DividerCase, divider_case


class _PaperTurn:
    """The turn as the paper tells it: the events and the assertions that the code must have made.

    It shares no code with the divider. `bundles` are all so far, taken or built. A bag is a list
    that starts with its ℓ-tuple.
    """

    def __init__(
        self, run: RecordedRun, alice: Normalised, n: int, ell: int, taken: Sequence[Bundle]
    ) -> None:
        """The start of her turn, when the bundles `taken` are gone."""
        self.run = run
        self.alice = alice
        self.n = n
        self.ell = ell
        self.k = len(taken)
        self.v = alice.v
        self.T = alice.T
        self.c = alice.c
        self.delta = ell * alice.c - alice.T
        self.h = sum(2 * worth > self.c for worth in self.v)
        self.bundles = list(taken)
        self.free = set(range(len(self.v))).difference(*taken)
        self.has_enough_bundles = len(alice.mms_bundles) >= theorem_1_out_of(n, ell)
        self.events: list[Event] = []
        self.asserted: defaultdict[str, list[Relation]] = defaultdict(list)

    def follow(self) -> None:
        """Sections 4.6 and 4.7: Step 0, and then one of the three cases."""
        n = self.n
        ell = self.ell
        if self.has_enough_bundles:
            self._expect("equation-1", formulas.equation_1(sum(self.v), n, ell, self.T, self.c))
        self._enough_left("lemma-1")
        while self._owes() and value(self.v, self._best_tuple()) >= self.T:
            wasted = self._close(self._best_tuple(), Step.STEP_0, self.delta)
            self._expect("remark-1", formulas.remark_1(wasted, ell, self.T, self.c))
        self.k_prime = len(self.bundles)
        if not self._owes():
            return
        best = value(self.v, self._best_tuple())
        self._expect("step-0/tuples-unacceptable", Relation(best, "<", self.T))
        if self.h <= ell * n:
            case = 1
        elif 2 * self.k_prime >= n:
            case = 2
        else:
            case = 3
        self.events.append(CaseEntered(case, self.h, self.k_prime))
        if case == 3:
            self._case_3()
        else:
            self._plain_filling(Step.CASE_1 if case == 1 else Step.CASE_2, [])

    def _plain_filling(self, step: Step, bag: list[int]) -> None:
        """Cases 1 and 2 and Step 3: fill bags good by good, starting with `bag` if it is open."""
        bound = self.c if step is Step.CASE_2 else Fraction(self.c, 2)
        while self._owes():
            bag = bag or self._any_tuple()
            if not self._fill(bag, len(self.v)):
                return
            self._close(bag, step, bound)
            self._average_waste(step)
            bag = []

    def _average_waste(self, step: Step) -> None:
        """Case 2 counts all the bundles, and the others count those since Step 0."""
        counted = self.bundles[0 if step is Step.CASE_2 else self.k_prime :]
        average = (self._waste(counted), len(counted), self.ell, self.T, self.c)
        claim = f"{step.lower().replace(' ', '-')}/average-waste"
        self._expect(claim, formulas.affordable_waste(*average))
        if step is not Step.CASE_2:
            self._enough_left("lemma-2")

    def _case_3(self) -> None:
        """Section 4.8: the counts of high-value goods, Step 1, and then Steps 2 and 3."""
        high = [g for g in self.free if g < self.h]
        size = sum(g >= self.ell * self.n for g in high)
        left = formulas.high_values_left(len(high), self.h, self.ell, self.k_prime)
        self._expect("case-3/count", left)
        self._expect("case-3/h-minus", formulas.h_minus_count(size, self.n))
        self._expect("step-1/tuples-suffice", formulas.tuples_suffice(size, self.n, self.k_prime))
        first: list[list[int]] = []
        bag: list[int] = []
        while self._filler(self.h):
            bag = [max(group) for group in self._groups()]
            if not self._fill(bag, self.h):
                break
            self._close(bag, Step.STEP_1, self.v[bag[-1]])
            first.append(bag)
            bag = []
        bag = self._step_2(first, bag)
        if bag:
            self._average_waste(Step.STEP_3)
            self._plain_filling(Step.STEP_3, bag)

    def _step_2(self, first: Sequence[list[int]], bag: list[int]) -> list[int]:
        """Fill bags with remainder sets, and return the bag that is open when they run out."""
        P_plus = [g for B in first for g in B[: self.ell]]
        P_minus = [B[-1] for B in first]
        U = [g for B in self.bundles[: self.k] for g in B if g < self.ell * self.n]
        sets = {j: self.free & self._R(j) for j in (*P_plus, *P_minus, *U)}
        supply = sum(value(self.v, goods) for goods in sets.values())
        tuples: list[int] = []
        closing: list[int] = []
        while self._owes():
            bag = bag or self._any_tuple()
            tuples += bag[: self.ell]
            while sets and value(self.v, bag) < self.T:
                last = next_choice(self.run, "remainder set", sets)
                bag += sets.pop(last)
            self.free -= set(bag)
            if value(self.v, bag) < self.T:
                self._ran_out(supply, tuples, closing, P_plus + P_minus, len(first))
                break
            self._close(bag, Step.STEP_2, self._r([last]))
            closing.append(last)
            bag = []
        self._accounts(supply, tuples, closing, P_plus, P_minus)
        return bag

    def _ran_out(
        self, supply: Value, tuples: list[int], closing: list[int], P: list[int], s: int
    ) -> None:
        """Equations (3) and (4) and t ≥ s, which speak of the moment when the sets run out."""
        r = [self._r(goods) for goods in (tuples, closing, P)]
        gaps = [self._gaps(goods) for goods in (tuples, closing, P)]
        in_gaps = formulas.equation_3_in_gaps(supply, gaps[0], gaps[1], len(closing), self.delta)
        self._expect("equation-3", formulas.equation_3(supply, r[0], r[1]))
        self._expect("equation-3/gaps", in_gaps)
        self._expect("equation-4", formulas.equation_4(*r))
        self._expect("equation-4/gaps", formulas.equation_4_in_gaps(*gaps))
        self._expect("step-2/count", formulas.step_2_count(len(closing), s))

    def _accounts(
        self,
        supply: Value,
        tuples: list[int],
        closing: list[int],
        plus: list[int],
        minus: list[int],
    ) -> None:
        """Equation (2), and the bounds that pair thrifty bundles with wasteful ones."""
        s = len(minus)
        paired = min(len(minus), len(closing))
        gaps = self._gaps
        self._expect("equation-2", formulas.equation_2(supply, self._r(plus + minus)))
        in_gaps = formulas.equation_2_in_gaps(supply, gaps(plus + minus), self.delta)
        self._expect("equation-2/gaps", in_gaps)
        for terms, of_p in ((tuples[: paired * self.ell], plus), (closing[:paired], minus)):
            self._expect("step-2/gap-order", formulas.gaps_within(gaps(terms), gaps(of_p)))
        both = self.bundles[self.k_prime :][: s + paired]
        thrifty = formulas.waste_within(self._waste(both[s:]), gaps(minus))
        self._expect("step-2/waste-by-gaps", thrifty)
        if paired == s:
            self._expect("step-2/paired-waste", formulas.paired_waste(self._waste(both), s, self.c))

    def _owes(self) -> bool:
        return len(self.bundles) < self.n

    def _groups(self) -> list[set[int]]:
        return [self.free.intersection(group) for group in top_groups(self.n, self.ell)]

    def _best_tuple(self) -> list[int]:
        return [min(group) for group in self._groups()]

    def _any_tuple(self) -> list[int]:
        return [next_choice(self.run, "tuple", group) for group in self._groups()]

    def _filler(self, end: int) -> set[int]:
        return self.free.intersection(range(self.ell * self.n, end))

    def _fill(self, bag: list[int], end: int) -> bool:
        """Fill the bag from the free goods before position `end`. Is it then acceptable?"""
        self.free -= set(bag)
        while value(self.v, bag) < self.T and self._filler(end):
            bag.append(next_choice(self.run, "filler", self._filler(end)))
            self.free.remove(bag[-1])
        return value(self.v, bag) >= self.T

    def _close(self, bag: list[int], step: Step, bound: Value) -> Value:
        """Make the bag a bundle, and return its waste."""
        self.free -= set(bag)
        self.bundles.append(tuple(sorted(bag)))
        self.events.append(BundleBuilt(step, self.bundles[-1], self._waste([bag]), bound))
        self._enough_left("lemma-1")
        return self._waste([bag])

    def _enough_left(self, lemma: str) -> None:
        if self.has_enough_bundles and self._owes():
            rest = set(range(len(self.v))).difference(*self.bundles)
            self._expect(lemma, formulas.acceptable(value(self.v, rest), self.T))

    def _expect(self, claim: str, relation: Relation) -> None:
        self.asserted[claim].append(relation)

    def _waste(self, bundles: Iterable[Sequence[int]]) -> Value:
        return sum(value(self.v, bundle) - self.T for bundle in bundles)

    def _R(self, j: int) -> set[int]:
        """R_j, the rest of the MMS bundle of good j."""
        return next(set(bundle) for bundle in self.alice.mms_bundles if j in bundle) - {j}

    def _r(self, goods: Sequence[int]) -> Value:
        """The sum of r_j over these goods."""
        return sum(value(self.v, self._R(j)) for j in goods)

    def _gaps(self, goods: Sequence[int]) -> Value:
        """The sum of ρ_j = c − v(g_j) over these goods."""
        return len(goods) * self.c - value(self.v, goods)


def balanced_turn(
    run: RecordedRun,
    v: Valuation,
    mms_bundles: Partition,
    n: int,
    ell: int,
    taken: Sequence[Bundle],
) -> None:
    """The recorded turn has the events, the assertions and the bundles of the paper's."""
    worths = sorted(value(v, bundle) for bundle in mms_bundles)
    alice = Normalised(v, mms_bundles, sum(worths[:ell]), worths[ell - 1])
    turn = _PaperTurn(run, alice, n, ell, taken)
    cut = record_turn(DividerCase(alice, n, ell, tuple(taken)), run).cut
    turn.follow()
    same("the steps of her turn", run.trace, turn.events)
    for claim, relations in turn.asserted.items():
        same(f"what was asserted as {claim}", run.asserted[claim], relations)
    built = turn.bundles[len(taken) :]
    asserted_often(run, "divider/earlier-balanced", len(taken))
    if not turn.has_enough_bundles:
        asserted_often(run, "divider/balanced", len(built))
        asserted_often(run, "divider/enough-bundles", len(built))
        same("her bundles", list(cut), built)
        return
    asserted_often(run, "divider/balanced", len(built) + len(cut))
    asserted_often(run, "divider/enough-bundles", len(built) + 2)
    same("the number of bundles", (len(cut), len(built)), (n - len(taken),) * 2)
    confirm("the cut holds her bundles", all({*a} <= {*b} for a, b in zip(built, cut, strict=True)))
    confirm("the cut holds all that remains", is_partition([*taken, *cut], range(len(v))))


def _turns(random: Random) -> Iterator[Case]:
    """Inputs for a turn. Some have a bundle too few: she may fail, but must follow the paper."""
    for n, ell in [*sizes(random, 50), *[(9, 1), (8, 2)] * 50]:
        d = max(ell, theorem_1_out_of(n, ell) - (random.random() < 0.1))
        case = divider_case(random, n, ell, d)
        v = case.alice.v
        mms_bundles = case.alice.mms_bundles
        yield {"v": v, "mms_bundles": mms_bundles, "n": n, "ell": ell, "taken": case.taken}


SECOND_READINGS = (
    SecondReading("divider/enough-bundles", balanced_turn, InputFamily(EVERY_SIZE, _turns)),
)
