"""Judge an instance exactly, make it plainer or worse, and have `spec` confirm the verdict."""

import math
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from random import Random

import numpy as np

from ordinal_mms.spec.certificates.weighings import demand
from ordinal_mms.spec.counterexamples import (
    check_no_allocation,
    check_unfair_allocation,
    check_witnesses,
)
from ordinal_mms.spec.envy import fair_allocations
from ordinal_mms.spec.integers import coprime_integers
from ordinal_mms.spec.question import Question
from ordinal_mms.spec.types import Allocation, Valuation
from ordinal_mms.verification.allocations.exact.solve import (
    Impossible,
    find_allocation,
    meet_or_refute,
)
from ordinal_mms.verification.runner.deadline import Deadline, OutOfTime
from ordinal_mms.verification.search.conclusion import Counterexample, completed
from ordinal_mms.verification.search.construction.sketch import Sketch
from ordinal_mms.verification.search.construction.widening import Program, Widener
from ordinal_mms.verification.search.envy import with_content_others
from ordinal_mms.verification.search.small_integers import in_small_integers
from ordinal_mms.verification.shares.solve import solve_shares

# Widening keeps a table of all 2ᵐ bundles, and has a row for each union of ℓ of the d bundles.
_MOST_GOODS_WIDENED = 16
_MOST_UNIONS_WIDENED = 1_000


def examined(
    valuations: Sequence[Valuation],
    allocation: Allocation | None,
    question: Question,
    deadline: Deadline,
) -> Counterexample:
    """The instance as a counterexample: in whole numbers, with exact shares and a reason.

    Unless `every` has chosen an allocation, it has the best one, if there is time to find that.
    """
    valuations = [coprime_integers(v) for v in valuations]
    shares = solve_shares(valuations, question.ell, question.d, deadline)
    if not all(share.exact for share in shares):
        raise OutOfTime
    found = Counterexample(valuations, shares, "", allocation)
    if question.every:
        gives = f"gives an agent only {found.least_ratio} of {replace(question, ratio=1).owed()}"
        return replace(found, reason=f"A complete {question.every.upper()} allocation {gives}.")
    fair = f"complete {question.also.upper()} " if question.also else ""
    reason = f"No {fair}allocation gives every agent {question.owed()}"
    with suppress(OutOfTime):
        best = _with_best_allocation(found, question, deadline)
        if best.allocation is not None:
            reason += f": at best, the worst off gets {best.least_ratio} of hers."
            return replace(best, reason=reason, best_ratio=best.least_ratio)
    return replace(found, reason=f"{reason}.")


def _with_best_allocation(
    found: Counterexample, question: Question, deadline: Deadline
) -> Counterexample:
    """Ask for an allocation with a higher least ratio, again and again, until there is none."""
    valuations = found.valuations
    m = len(found.valuations[0])

    def giving(ratio: Fraction) -> Allocation | None:
        owed = [ratio * share.lower for share in found.shares]
        if question.also:
            return next(fair_allocations(valuations, owed, question.also, deadline.check), None)
        return find_allocation(valuations, owed, deadline)

    ratio = Fraction(0)
    while better := giving(ratio):
        found = replace(found, allocation=completed(better, m))
        if not any(share.lower for share in found.shares):
            break
        ratio = just_above(found)
    return found


def just_above(found: Counterexample) -> Fraction:
    """A ratio that every allocation reaches which is better than this one. Values are whole."""
    ratio = Fraction(found.least_ratio)
    return ratio + Fraction(1, ratio.denominator * max(share.lower for share in found.shares))


def objections(found: Counterexample, question: Question) -> list[str]:
    """What the checkers of `spec` have against this counterexample."""
    rows = found.valuations
    partitions = found.partitions
    if question.every:
        return check_unfair_allocation(rows, partitions, found.allocation or (), question)
    demands = [demand(v, question.ratio * s.lower) for v, s in zip(rows, found.shares, strict=True)]
    settled = meet_or_refute(demands, Deadline())
    proof = settled.proof if isinstance(settled, Impossible) else None
    return check_no_allocation(rows, partitions, question, proof)


def plainer(found: Counterexample, question: Question, deadline: Deadline) -> Counterexample:
    """One of z3's counterexamples in small whole numbers, if that is quick."""
    if question.options:
        return widened(found, question, deadline)
    with suppress(OutOfTime):
        small = in_small_integers(found.valuations, found.shares, question, deadline.portion(2))
        return examined(small, None, question, deadline)
    return found


def widened(found: Counterexample, question: Question, deadline: Deadline) -> Counterexample:
    """The instance with the lowest ratio that linear programs reach from this one."""
    m = len(found.valuations[0])
    unions = math.comb(question.d, question.ell)
    too_large = m > _MOST_GOODS_WIDENED or unions > _MOST_UNIONS_WIDENED
    if question.also or too_large or not found.has_ratio:
        return found
    sketch = _sketch(found, question)
    tied = question.distinct_values is not None
    with suppress(OutOfTime):
        allocation = found.allocation
        if question.every and allocation:
            v = _least_in(allocation, sketch, question).in_integers()[0]
            rows = with_content_others(v, allocation, question)
            wider = examined(rows, allocation, question, deadline)
            flaws = objections(wider, replace(question, ratio=found.least_ratio + 1))
        else:
            lower = Widener(Random(0), deadline.portion(2), question.ell, tied).descend(sketch)
            wider = examined(lower.in_integers(), None, question, deadline)
            flaws = check_witnesses(wider.valuations, wider.partitions, question, question.n)
        if not flaws and wider.has_ratio and wider.least_ratio <= found.least_ratio:
            return wider
    return found


def _sketch(found: Counterexample, question: Question) -> Sketch:
    """The counterexample in floats, with each share scaled to 1.

    Agents who agree are kept together only where the question counts their kinds.
    """
    rows = [tuple(v) for v in found.valuations[: 1 if question.every else None]]
    counts = Counter(rows.index(v) if question.kinds else i for i, v in enumerate(rows))
    values = [[Fraction(x, found.shares[i].lower) for x in rows[i]] for i in counts]
    partitions = tuple(found.partitions[i] for i in counts)
    ratio = float(found.least_ratio)
    return Sketch(np.array(values, float), tuple(counts.values()), partitions, ratio)


def _least_in(allocation: Allocation, sketch: Sketch, question: Question) -> Sketch:
    """Lower the first agent's bundle as far as the facts of `Every` allow."""
    program = Program(sketch, question.ell, tied=question.distinct_values is not None, trim=False)
    own, *others = allocation
    program.cap(0, own)
    for bundle in others:
        for better, worse in pairwise(bundle):
            program.bound(0, [better], [worse], 0, np.inf)
        program.bound(0, own, bundle[1:] if question.every == "ef1" else bundle[:-1], 0, np.inf)
        if question.kinds == 1:
            program.bound(0, bundle, own, 0, np.inf)
    return replace(sketch, values=program.solve()[0])
