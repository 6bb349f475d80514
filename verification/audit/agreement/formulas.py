"""Each formula of `spec/`, read again from the paper and solved for one of its arguments.

A proof shows that a formula is true, and so cannot notice one that has become weaker. Here the two
readings must draw the line in the very same place.
"""

import inspect
import math
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cache, partial
from itertools import combinations, product
from random import Random
from typing import Any

from ordinal_mms.spec import definitions
from ordinal_mms.spec import formulas as section_4
from ordinal_mms.spec import formulas_algorithm_1 as section_3
from ordinal_mms.spec import formulas_section_5 as section_5
from ordinal_mms.spec.types import Value
from ordinal_mms.verification.audit.agreement.harness import (
    Case,
    InputFamily,
    SecondReading,
    same,
)
from ordinal_mms.verification.audit.recording import RecordedRun

Formula = Callable[..., Any]
# Each count is tried up to MOST, and each pair of counts up to MOST_IN_PAIRS.
MOST = 500
MOST_IN_PAIRS = 24
# The counts that may be 0.
_FROM_ZERO = ("k", "k_prime", "t", "s", "h", "optimum", "filler_simulated")
HALF = Fraction(1, 2)

# What each sign says of an argument that is below its bound, at it and above it.
_TRUTH = {
    "<": (True, False, False),
    "≤": (True, True, False),
    "=": (False, True, False),
    "≥": (False, True, True),
    ">": (False, False, True),
}


def _cube_root(x: Value) -> int:
    """The cube root, rounded down."""
    root: int = round(float(x) ** (1 / 3)) + 1
    while root**3 > x:
        root -= 1
    return root


def _fifteen_powers(d: int) -> int:
    """⌈15·d^(2/3)⌉."""
    return _cube_root(3375 * d**2 - 1) + 1


def _spare(ell: int, T: Value, c: Value) -> Value:
    """The paper's ℓ(ℓ − 1 − x), where x = T − c and the ℓ and the 1 within are T and T/ℓ."""
    return ell * (T - Fraction(T, ell) - (T - c))


# Each row: the formula, its claim, a sign, and the bound on the one argument that the bound omits.
# The sign "is" marks a formula that returns a number.
READINGS: list[tuple[Formula, str, str, Formula]] = [
    (definitions.theorem_1_out_of, "theorem-1", "is", lambda n, ell: math.floor((ell + HALF) * n)),
    (section_3.algorithm_1_out_of, "algorithm-1/threshold", "is",
     lambda n, ell: ell if n == 1 else ell * n + n - 2),
    (section_3.remnants_left, "algorithm-1/remnants-left", "≥",
     lambda ell, d, k, T, c: d * c - ell * c + (1 - k) * T),
    (section_3.remnants_suffice, "algorithm-1/remnants-suffice", "≥",
     lambda owed, T, c: owed * T + owed * c - c),
    (section_3.remnant_bag, "algorithm-1/remnant-bag", "≤", lambda T, c: c + T),
    (section_3.whole_bundles_suffice, "algorithm-1/remnants-suffice", "≥", lambda ell, n: n * ell),
    (section_4.delta, "remark-1", "is", _spare),
    (section_4.gap, "step-2/remainder-within-gap", "is", lambda c, good: -good + c),
    (section_4.total_after_scaling, "scaling/total", "=",
     lambda ell, d, T, c: d * c - _spare(ell, T, c)),
    (section_4.equation_1, "equation-1", "≥",
     lambda n, ell, T, c: n * T + (n - 1) * _spare(ell, T, c) + (n - 1) * c * HALF),
    (section_4.acceptable, "waste/sign", "≥", lambda T: T),
    (section_4.unacceptable, "waste/sign", "<", lambda T: T),
    (section_4.affordable_waste, "lemma-1", "≤",
     lambda t, ell, T, c: t * (c * HALF + _spare(ell, T, c))),
    (section_4.remark_1, "remark-1", "≤", _spare),
    (section_4.high_value, "high-value/prefix", ">", lambda c: c * HALF),
    (section_4.high_value_count, "high-value/count", "≤", lambda n, ell: ell * n + n * HALF),
    (section_4.case_1, "case-1/waste", "≤", lambda n, ell: n * ell),
    (section_4.case_2, "case-2/average-waste", "≥", lambda n: n * HALF),
    (section_4.small_waste, "step-3/waste", "≤", lambda c: c * HALF),
    (section_4.waste_within, "step-1/waste", "≤", lambda closer: closer),
    (section_4.high_values_left, "case-3/count", "≤", lambda h, ell, k_prime: h - k_prime * ell),
    (section_4.h_minus_count, "case-3/h-minus", "≤", lambda n: n * HALF),
    (section_4.tuples_suffice, "step-1/tuples-suffice", "≤", lambda n, k_prime: n - k_prime - 1),
    (section_4.equation_2, "equation-2", "≥", lambda remainders_of_p: remainders_of_p),
    (section_4.equation_3, "equation-3", "<",
     lambda remainders_of_tuples, remainders_closing: remainders_closing + remainders_of_tuples),
    (section_4.equation_4, "equation-4", "<",
     lambda remainders_of_tuples, remainders_closing: remainders_closing + remainders_of_tuples),
    (section_4.equation_2_in_gaps, "equation-2/gaps", "≤", lambda supply, delta: supply + delta),
    (section_4.equation_3_in_gaps, "equation-3/gaps", ">",
     lambda supply, gaps_closing, t, delta: supply + t * delta + delta - gaps_closing),
    (section_4.equation_4_in_gaps, "equation-4/gaps", "<",
     lambda gaps_of_tuples, gaps_closing: gaps_closing + gaps_of_tuples),
    (section_4.gaps_within, "step-2/gap-order", "≥", lambda gaps: gaps),
    (section_4.step_2_count, "step-2/count", "≥", lambda s: s),
    (section_4.paired_waste, "step-2/paired-waste", "≤", lambda s, c: 2 * s * c * HALF),
    (section_4.multiplicative_ratio, "appendix-a/beats", "is",
     lambda n: Fraction(9 * n + 1, 12 * n)),
    (section_5.theorem_2_out_of, "theorem-2", "is", lambda n: math.ceil(3 * HALF * n)),
    (section_5.lemma_3, "lemma-3", "≥", lambda optimum: Fraction(2, 3) * (optimum - 1)),
    (section_5.lemma_4, "lemma-4", "≥", lambda share: share),
    (section_5.containment, "lemma-5/containment", "≤", lambda filler_simulated: filler_simulated),
    (section_5.lemma_6_left, "lemma-6/left", "≥", lambda ell, one_out_of_d: one_out_of_d * ell),
    (section_5.lemma_6_right, "lemma-6/right", "≤",
     lambda ell, one_out_of_fewer: one_out_of_fewer * ell),
    (section_5.lemma_7_premise, "lemma-8/epsilon", "≥",
     lambda t, epsilon: 13 * t / Fraction(epsilon) ** 3),
    (section_5.lemma_7, "lemma-8/arithmetic", "≥",
     lambda optimum, epsilon: optimum - epsilon * optimum - 1),
    (section_5.lemma_8, "lemma-8", "≥",
     lambda optimum: optimum - _cube_root(Fraction("2.35") ** 3 * optimum**2) - 1),
    (section_5.covers_slack, "lemma-9/arithmetic", "≥", _fifteen_powers),
    (section_5.lemma_9_out_of, "lemma-9", "is", lambda d: 1 + d + _fifteen_powers(d)),
    (section_5.theorem_3_out_of, "theorem-3", "is", lambda d, ell: ell + d + _fifteen_powers(d)),
    (section_5.lemma_9, "lemma-9", "≥", lambda share: share),
]  # fmt: skip


@cache
def _is_whole(formula: Formula) -> dict[str, bool]:
    """For each argument that has no default, whether it is a count."""
    parameters = inspect.signature(formula).parameters.values()
    return {p.name: p.annotation is int for p in parameters if p.default is p.empty}


def _arguments(formula: Formula, bound: Formula, random: Random) -> Iterator[Case]:
    """Each count at every size, each pair of counts at every small size, and some huge ones."""
    names = list(inspect.signature(bound).parameters)
    counts = [name for name in names if _is_whole(formula)[name]]

    def up_to(most: int, name: str) -> range:
        return range(0 if name in _FROM_ZERO else 1, most + 1)

    fixed = [{name: size} for name in counts for size in up_to(MOST, name)]
    for a, b in combinations(counts, 2):
        fixed += [{a: x, b: y} for x, y in product(*(up_to(MOST_IN_PAIRS, c) for c in (a, b)))]
    fixed += [{name: random.randint(1, 10**e) for name in counts} for e in (1, 3, 6) * 50]
    for sizes in fixed:
        drawn = {n: random.randint(1, 9) if n in counts else _value(n, random) for n in names}
        yield drawn | sizes


def _value(name: str, random: Random) -> Value:
    worth = random.randint(1 if name == "epsilon" else 0, random.choice([4, 100, 10**20]))
    return Fraction(worth, 7) if random.random() < 0.1 else worth


def _hold(formula: Formula, sign: str, bound: Formula, run: RecordedRun, **given: Value) -> None:
    """The formula must agree with its second reading below the bound, at it and above it."""
    line = bound(**given)
    if sign == "is":
        same(formula.__name__, formula(**given), line)
        return
    [(name, whole)] = [each for each in _is_whole(formula).items() if each[0] not in given]
    line = line.numerator if line.denominator == 1 else line
    probes = [line, math.ceil(line) - 1, math.floor(line) + 1, 2 * math.floor(line) + 9]
    if whole and not isinstance(line, int):
        probes.remove(line)  # A count cannot lie on a line that is no whole number.
    for x in probes:
        expected = _TRUTH[sign][(x >= line) + (x > line)]
        found = formula(**given, **{name: x}).holds()
        if found != expected:
            same(f"{formula.__name__} at {name} = {x}", found, expected)


def second_readings() -> dict[str, SecondReading]:
    scope = f"each count ≤ {MOST}, each pair of counts ≤ {MOST_IN_PAIRS}, and some huge arguments"
    return {
        f"formula/{formula.__name__}": SecondReading(
            claim,
            partial(_hold, formula, sign, bound),
            InputFamily(scope, partial(_arguments, formula, bound)),
            f"{formula.__module__}.{formula.__name__}".removeprefix("ordinal_mms."),
        )
        for formula, claim, sign, bound in READINGS
    }
