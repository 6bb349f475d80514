"""An algorithm's worst ratio: the least part of her share that it ever gives an agent.

Samples and corners give a first instance. Then each path is asked for values that are worse than
the worst so far, and a linear program pushes any such values to the edge of their cell. When no
path has worse ones, the ratio is proved. An instance may attain it, or they may only approach it.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from itertools import islice
from random import Random

from ordinal_mms.reference.choosers import DefaultChooser
from ordinal_mms.spec.types import Valuation, Value, simplest
from ordinal_mms.spec.verdict import Verdict
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.runner.pieces import PieceOutcome, PieceStatus
from ordinal_mms.verification.search.conclusion import (
    Campaign,
    Conclusion,
    Counterexample,
    unfinished,
    values_of,
    violated,
)
from ordinal_mms.verification.search.conjectures.allocations import flaw_of
from ordinal_mms.verification.search.conjectures.cells import lowest_in_cell
from ordinal_mms.verification.search.conjectures.decide import FIRST_SAMPLES, Search, first_note
from ordinal_mms.verification.search.conjectures.model import (
    Conjecture,
    Inconclusive,
    Inputs,
    Risk,
    Rounding,
)
from ordinal_mms.verification.search.conjectures.one_agent import share_of
from ordinal_mms.verification.search.conjectures.paths import Notes, each_path, refutation
from ordinal_mms.verification.search.conjectures.points import Points
from ordinal_mms.verification.search.conjectures.sampling import climbing, shown, shrink
from ordinal_mms.verification.search.conjectures.tracing import Trace, Unknowns
from ordinal_mms.verification.symbolic.explorer import Ending
from ordinal_mms.verification.symbolic.linear import evaluate
from ordinal_mms.verification.symbolic.number import Symbolic

# At this ratio an instance of any interest is a counterexample, which has all that is to be shown.
_OUT_OF_REACH = 10**12
# An instance that is shown for a ratio that is only approached may be this much above it.
_NEAR = Fraction(1, 100)
# No instance with small values has a ratio so little above another's.
_A_HAIR = Fraction(1, 10**15)
# Corners may creep down without end towards a ratio that is only approached.
_MOST_CORNERS = 8


@dataclass(frozen=True)
class WorstRatio:
    """The function is proved to give `lower`, and gives only the ratio of the instance `worst`.

    If `lower` is there and the instance is above it, then `lower` is only approached. The
    `conclusion` is of the proof. It is "violated" only if the answer on some values is no
    allocation, or lacks a property that was asked for, so that no ratio holds.
    """

    conclusion: Conclusion
    lower: Value | None = None
    worst: Counterexample | None = None


def find_worst_ratio(
    conjecture: Conjecture, campaign: Campaign, method: str, samples: int, families: bool = True
) -> WorstRatio:
    """The conjecture is about an algorithm, at a size where some share is positive."""
    search = Search(conjecture, campaign, families=families)
    if unusable := search.inspect():
        return WorstRatio(Conclusion(Verdict.UNDECIDED, unusable))
    trials = {"symbolic": 1, "auto": min(samples, FIRST_SAMPLES), "random": samples}[method]
    outcomes = search.run(search.sampling_pieces(_worst_sample, trials))
    if method != "symbolic" and search.refuted_or_doubted(outcomes) is None:
        outcomes += _worse_corners(search, _worst_of(outcomes, conjecture), samples)
    worst = _worst_of(outcomes, conjecture)
    conclusion: Conclusion | str | None = search.refuted_or_doubted(outcomes)
    if conclusion is None and (worst is None or method == "random"):
        conclusion = unfinished(outcomes) or "Sampling proves nothing."
    if conclusion is None and worst is not None:
        start = worst.least_ratio
        followed = search.follow_paths(method, f"below {start}", partial(_worst_on_paths, start))
        outcomes += followed
        conclusion = search.conclude_from_paths(followed)
        worst = _worst_of(outcomes, conjecture)
    if not isinstance(conclusion, Conclusion):
        conclusion = Conclusion(Verdict.UNDECIDED, str(conclusion))
    if conclusion.verdict is Verdict.VIOLATED:
        return WorstRatio(search.compared_with_floats(conclusion))
    if worst is not None and worst.least_ratio < 1:
        compared = search.compared_with_floats(replace(conclusion, counterexample=worst))
        conclusion = replace(conclusion, account=compared.account)
    if conclusion.verdict is Verdict.UNDECIDED:
        return WorstRatio(conclusion, worst=worst)
    bounds = [Fraction(notes["lower"]) for notes in values_of(outcomes) if "lower" in notes]
    return WorstRatio(conclusion, simplest(min(bounds)), worst)


def _worse_corners(
    search: Search, worst: Counterexample | None, samples: int
) -> list[PieceOutcome]:
    """Outcomes with ever worse instances, from the stored families and from climbing."""
    outcomes = []
    campaign = replace(search.campaign, deadline=search.campaign.deadline.portion(2))
    for _ in range(_MOST_CORNERS):
        if worst is None or worst.least_ratio == 0:
            break
        conjecture = search.conjecture.at_ratio(worst.least_ratio)
        branch = campaign.branch(f"corners below {worst.least_ratio}")
        below = replace(search, conjecture=conjecture, campaign=branch, outcomes=[])
        data = first_note("found", below.run(below.family_pieces()))
        data = data or first_note("found", below.climb(samples))
        if data is None:
            break
        worst = Counterexample.from_data(data)
        if _is_flawed(conjecture, worst):
            return [PieceOutcome(branch.prefix, PieceStatus.DONE, {"found": data})]
        outcomes.append(PieceOutcome(branch.prefix, PieceStatus.DONE, {"worst": data}))
    return outcomes


def _worst_of(outcomes: Sequence[PieceOutcome], conjecture: Conjecture) -> Counterexample | None:
    """The worst instance of these pieces, once `spec` has confirmed that it gets no more."""
    data = [notes["worst"] for notes in values_of(outcomes) if "worst" in notes]
    instances = map(Counterexample.from_data, data)
    worst = min(instances, key=lambda found: found.least_ratio, default=None)
    if worst is not None:
        violated(worst, conjecture.at_ratio(worst.least_ratio + _A_HAIR).objections(worst))
    return worst


def _measured(
    conjecture: Conjecture, valuations: Sequence[Valuation], deadline: Deadline
) -> Counterexample | None:
    """The instance with its shares and the algorithm's bundles. None if every share is 0."""
    inputs = Inputs(valuations, DefaultChooser(), deadline)
    return conjecture.at_ratio(_OUT_OF_REACH).trial(inputs).counterexample


def _as_notes(
    conjecture: Conjecture, worst: Counterexample, below: Value, deadline: Deadline
) -> Notes:
    """The simplest instance that is like this one in having a ratio `below`, or in its flaw."""
    if _is_flawed(conjecture, worst):
        below = 0
    worst = shrink(conjecture.at_ratio(below), worst, deadline)
    return {"found" if _is_flawed(conjecture, worst) else "worst": worst.to_data()}


def _is_flawed(conjecture: Conjecture, found: Counterexample) -> bool:
    return flaw_of(found.valuations, found.allocation or (), conjecture.question) is not None


def _worst_sample(conjecture: Conjecture, seed: str, trials: int, deadline: Deadline) -> Notes:
    """The value of a piece: the `worst` of some samples and of goods that are all alike."""
    samples = islice(climbing(conjecture, Random(seed), deadline), trials)
    margins = [(each.trial.margin, each.valuations) for each in samples if each.trial]
    alike: Sequence[Valuation] = [[1] * conjecture.question.goods] * conjecture.rows
    _, lowest = min(margins, key=lambda pair: pair[0], default=(0, alike))
    instances = []
    for valuations in (alike, lowest):
        try:
            found = _measured(conjecture, valuations, deadline)
        except Rounding:
            continue
        except Inconclusive as trouble:
            return {"doubt": f"On {shown(valuations)}, {trouble}."}
        if found is not None and _is_flawed(conjecture, found):
            return _as_notes(conjecture, found, 0, deadline)
        if found is not None:
            instances.append(found)
    if not instances:
        return {"doubt": "Rounding may have had a part in each run that was tried."}
    worst = min(instances, key=lambda found: found.least_ratio)
    return _as_notes(conjecture, worst, worst.least_ratio + _A_HAIR, deadline)


def _worst_on_paths(
    start: Value, conjecture: Conjecture, prefix: Sequence[int], deadline: Deadline
) -> Notes:
    """The value of a piece: a `lower` bound for its paths, and their `worst` if below `start`."""
    descent = _Descent(conjecture, start, deadline)
    notes = each_path(conjecture, prefix, deadline, descent.judge)
    if "paths" in notes:
        notes["lower"] = str(descent.bound)
    if descent.worst is not None:
        slack = _A_HAIR if descent.is_attained else _NEAR
        below: Value = descent.bound + slack
        if descent.bound < 1:  # The instance must still show that the whole share is missed.
            below = min(below, 1)
        notes = _as_notes(conjecture, descent.worst, below, deadline) | notes
    return notes


class _Descent:
    """No path so far goes below `bound`, and some instance attains or approaches it."""

    def __init__(self, conjecture: Conjecture, start: Value, deadline: Deadline) -> None:
        self.bound = start
        self.worst: Counterexample | None = None
        self._conjecture = conjecture
        self._unknowns = Unknowns.of(conjecture)
        self._points = Points(conjecture, deadline)
        self._deadline = deadline

    @property
    def is_attained(self) -> bool:
        """The ratio at the start is that of a sample."""
        return self.worst is None or self.worst.least_ratio == self.bound

    def judge(self, ending: Ending[Trace], run: Trace) -> Notes:
        """Lower the bound as far as this path goes. It has notes only if no ratio holds on it."""
        flaws = replace(run, risks=[risk for risk in run.risks if risk.row is None])
        notes = refutation(self._conjecture.at_ratio(0), self._points, ending, flaws)
        if notes:
            return notes
        try:
            for risk in run.risks:
                if risk.row is not None:
                    self._descend(ending, run, risk.row, risk)
        except Inconclusive as trouble:
            return {"doubt": f"Near the worst ratio, {trouble}."}
        return {}

    def _descend(self, ending: Ending[Trace], run: Trace, kind: int, risk: Risk) -> None:
        """Lower the bound to one agent's least ratio on this path, and attain it if possible."""
        failing = partial(self._points.failing, ending.condition, shares=run.shares)
        question = self._conjecture.question
        owed = share_of(self._unknowns, kind, question.ell, question.d)
        asked = list(zip(self._unknowns.shares, run.shares, strict=False))
        given: object = risk.amount  # An empty bundle is worth a plain 0.
        amount = given.form if isinstance(given, Symbolic) else (0,) * (1 + self._unknowns.count)

        def offer(x: Sequence[Value]) -> None:
            """Only a run on numbers can show a ratio."""
            rows = self._unknowns.rows([simplest(a) for a in x], run.kinds)
            found = _measured(self._conjecture, rows, self._deadline)
            expected = Fraction(evaluate(amount, x)) / owed.solved_at(x).lower
            if found is None or _is_flawed(self._conjecture, found) or found.least_ratio > expected:
                raise Inconclusive("the code answers differently on numbers than on unknown values")
            self.bound = min(self.bound, found.least_ratio)
            self.worst = found

        while point := failing([risk], ratio=self.bound):
            lowest = lowest_in_cell(ending.condition, asked, amount, owed, point, self._deadline)
            self.bound = simplest(lowest.ratio)
            offer(lowest.nearby)
        if not self.is_attained:
            just_as_low = replace(risk, or_equal=True)
            point = failing([just_as_low], ratio=self.bound, share_is_positive=True)
            if point is not None:
                offer(point)
