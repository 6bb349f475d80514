"""Run an algorithm at one point, and write down the inequalities that steer it there."""

from collections.abc import Sequence
from dataclasses import dataclass
from operator import mul
from typing import Any, NoReturn

from ordinal_mms.reference.choosers import DefaultChooser
from ordinal_mms.spec.types import Allocation
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.search.conjectures.model import Conjecture, Inputs
from ordinal_mms.verification.search.conjectures.share import answering, solved
from ordinal_mms.verification.symbolic.linear import Form
from ordinal_mms.verification.symbolic.number import Symbolic
from ordinal_mms.verification.symbolic.path import MOST_STEPS, Interrupt

# What each bundle of an agent's partition is worth. Common ratios of it are whole numbers, which
# Python adds far faster than fractions.
UNIT = 2**4 * 3**2 * 5**3 * 7 * 11


class Unrecordable(Exception):
    """The code does something that no linear inequality describes."""


@dataclass(frozen=True)
class Recording:
    """One run: its allocation, and each form that it found positive (True) or not negative."""

    allocation: Allocation
    comparisons: dict[Form, bool]


class Recorder:
    """Runs the code on unknowns, and answers each comparison as a given point does.

    `layout[i][g]` is the number of the unknown that stands for agent i's value of good g.
    """

    running = True

    def __init__(self, conjecture: Conjecture, layout: Sequence[Sequence[int]]) -> None:
        self._conjecture = conjecture
        count = 1 + max(map(max, layout))
        unknowns = [
            Symbolic(tuple(int(j == k + 1) for j in range(count + 1)), self) for k in range(count)
        ]
        self._rows: list[list[Any]] = [[unknowns[k] for k in row] for row in layout]
        self._whole_rows = [sorted(x.form for x in row) for row in self._rows]
        self._point: Sequence[int] = ()
        self._answers: dict[tuple[Form, bool], bool] = {}
        self._count = 0

    def record(self, values: Sequence[int], deadline: Deadline) -> Recording:
        """Run at these values, with which each agent's d bundles are all worth `UNIT`."""
        self._point = (1, *values)
        self._answers = {}
        self._count = 0
        try:
            with answering(self):
                allocation = self._conjecture.answer(Inputs(self._rows, DefaultChooser(), deadline))
        except Interrupt:
            raise Unrecordable from None
        comparisons: dict[Form, bool] = {}
        for (form, strict), is_true in self._answers.items():
            held = form if is_true else tuple([-a for a in form])
            # The denial of ≥ is strict, and the denial of > is not.
            comparisons[held] = strict == is_true or comparisons.get(held, False)
        return Recording(allocation, comparisons)

    def decide(self, form: Form, strict: bool) -> bool:
        self._count += 1
        if self._count > MOST_STEPS:
            self.refuse("compares too often")
        answer = self._answers.get((form, strict))
        if answer is None:
            value = self._at_point(form)
            answer = value > 0 if strict else value >= 0
            self._answers[form, strict] = answer
        return answer

    def refuse(self, what: str) -> NoReturn:
        raise Interrupt(what)

    def unknown(self, v: Sequence[Any], ell: int, d: int) -> Any:
        """The share that the code asks for, as a linear form that is right at the point."""
        anchor = self._rows[0][0]
        forms = [anchor.form_of(x) for x in v]
        if d == self._conjecture.question.d and sorted(forms) in self._whole_rows:
            return Symbolic(anchor.form_of(ell * UNIT), self)
        forms.sort(key=self._at_point)
        partition = solved(tuple(map(self._at_point, forms)), ell, d).partition
        nothing = Symbolic(anchor.form_of(0), self)
        bundles = [sum((Symbolic(forms[g], self) for g in each), nothing) for each in partition]
        bundles += [nothing] * (d - len(bundles))
        bundles.sort(key=lambda bundle: self._at_point(bundle.form))
        return sum(bundles[:ell], nothing)

    def _at_point(self, form: Form) -> Any:
        return sum(map(mul, form, self._point))
