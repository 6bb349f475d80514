"""Find weights with which some inequalities add up to a contradiction (Farkas's lemma)."""

from collections.abc import Mapping
from contextlib import suppress
from fractions import Fraction

import highspy
import numpy as np

from ordinal_mms.reference.highs import run_highs
from ordinal_mms.spec.certificates.linear import ONE, Inequality
from ordinal_mms.spec.certificates.refutation import Flaw, Lemma, check_arithmetic
from ordinal_mms.spec.integers import coprime_integers
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.search.smt import Problem, number, total

# Floats are rounded to fractions this simple. If those are not the weights, z3 finds them exactly.
_LARGEST_DENOMINATOR = 10**5
# A float has 53 bits, so HiGHS would lose the last digits of sums of larger factors.
_LARGEST_FACTOR = 2**50


class Weigher:
    """Makes arithmetic lemmas. It tries HiGHS first and then z3, and checks either's answer."""

    def __init__(self, deadline: Deadline) -> None:
        self._deadline = deadline
        self._highs = highspy.Highs()
        self._highs.setOptionValue("output_flag", False)
        self._highs.setOptionValue("presolve", "off")

    def lemma(self, true: Mapping[int, Inequality]) -> Lemma | None:
        """The lemma that some of these literals are not all true. None if they all can be."""
        rows = _rows(list(true.values()))
        for solve in (self._in_floats, self._exactly):
            found = dict(zip(true, solve(rows, len(true)), strict=False))
            needed = [literal for literal, weight in found.items() if weight > 0]
            weights = coprime_integers([found[literal] for literal in needed])
            with suppress(Flaw):
                check_arithmetic([true[literal] for literal in needed], weights)
                return Lemma(tuple(-literal for literal in needed), weights)
        return None

    def _in_floats(self, rows: list[dict[int, int]], count: int) -> list[Fraction]:
        """A guess at the weights, by a linear program that keeps their sum small."""
        if any(abs(factor) > _LARGEST_FACTOR for row in rows for factor in row.values()):
            return []
        highs = self._highs
        lower = np.zeros(len(rows))
        upper = np.zeros(len(rows))
        lower[:2] = (1, 0)
        upper[:2] = (1, np.inf)
        highs.clearModel()
        highs.addVars(count, np.zeros(count), np.full(count, np.inf))
        highs.changeColsCost(count, np.arange(count), np.ones(count))
        starts = np.cumsum([0, *map(len, rows)])
        columns = [column for row in rows for column in row]
        factors = [factor for row in rows for factor in row.values()]
        highs.addRows(len(rows), lower, upper, len(columns), starts[:-1], columns, factors)
        run_highs(highs)
        weights = highs.getSolution().col_value
        scale = max(weights, default=0) or 1
        return [Fraction(x / scale).limit_denominator(_LARGEST_DENOMINATOR) for x in weights]

    def _exactly(self, rows: list[dict[int, int]], count: int) -> list[Fraction]:
        problem = Problem(self._deadline)
        names = [problem.declare(f"weight{k}", "Real") for k in range(count)]
        sums = [total(f"(* {number(f)} {names[k]})" for k, f in row.items()) for row in rows]
        problem.require(f"(= {sums[0]} 1)")
        for positive in (sums[1], *names):
            problem.require(f"(>= {positive} 0)")
        for vanishing in sums[2:]:
            problem.require(f"(= {vanishing} 0)")
        return problem.values(names) if problem.satisfiable() else []


def _rows(inequalities: list[Inequality]) -> list[dict[int, int]]:
    """The conditions on the weights, as rows with a factor for each weight.

    The first row must come to 1, and the second to 0 or more.
    The second is the negated constant, and the first adds the weights of strict inequalities to it.
    Each further row is an unknown, which must cancel.
    """
    by_name: dict[str, dict[int, int]] = {}
    for k, inequality in enumerate(inequalities):
        for name, factor in inequality.terms:
            by_name.setdefault(name, {})[k] = -factor
    constant = by_name.pop(ONE, {})
    excess = {k: constant.get(k, 0) + each.strict for k, each in enumerate(inequalities)}
    return [excess, constant, *by_name.values()]
