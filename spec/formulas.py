"""The inequalities of Section 4, shared by the runtime assertions and the proofs.

They hold in any units. T is the threshold, the paper's ℓ. c is the value of the ℓ-th least valuable
MMS bundle, the paper's ℓ − x. Where the paper halves, both sides are doubled, so ints stay ints.
"""

from fractions import Fraction

from ordinal_mms.spec.relation import Relation
from ordinal_mms.spec.types import Value


def delta(ell: int, T: Value, c: Value) -> Value:
    """δ, the paper's ℓ(ℓ − 1 − x): how far all the MMS bundles together fall short of c each."""
    return ell * c - T


def gap(c: Value, good: Value) -> Value:
    """ρ_j = c − v(g_j). It bounds the remainder r_j and, unlike r_j, grows as g_j gets cheaper."""
    return c - good


def total_after_scaling(total: Value, ell: int, d: int, T: Value, c: Value) -> Relation:
    """v(M) = T + (d − ℓ)c: the ℓ least MMS bundles total T, and each other one is worth c."""
    return Relation(total, "==", T + (d - ell) * c)


def equation_1(total: Value, n: int, ell: int, T: Value, c: Value) -> Relation:
    """v(M) ≥ nT + (n − 1)δ + (n − 1)c/2, for d ≥ ⌊(ℓ + ½)n⌋."""
    return Relation(2 * total, ">=", 2 * n * T + (n - 1) * (2 * delta(ell, T, c) + c))


def acceptable(worth: Value, T: Value) -> Relation:
    """A bundle is acceptable if it is worth at least the threshold."""
    return Relation(worth, ">=", T)


def unacceptable(worth: Value, T: Value) -> Relation:
    """A bundle is unacceptable if it is worth less than the threshold."""
    return Relation(worth, "<", T)


def affordable_waste(total_waste: Value, t: int, ell: int, T: Value, c: Value) -> Relation:
    """The premise of Lemmas 1 and 2: t bundles waste at most c/2 + δ on average."""
    return Relation(2 * total_waste, "<=", t * (c + 2 * delta(ell, T, c)))


def remark_1(waste: Value, ell: int, T: Value, c: Value) -> Relation:
    """A bundle of at most ℓ goods wastes at most δ."""
    return Relation(waste, "<=", delta(ell, T, c))


def high_value(good: Value, c: Value) -> Relation:
    """A good is high-value if it is worth more than c/2."""
    return Relation(2 * good, ">", c)


def high_value_count(h: int, n: int, ell: int) -> Relation:
    """h ≤ ℓn + n/2."""
    return Relation(2 * h, "<=", 2 * ell * n + n)


def case_1(h: int, n: int, ell: int) -> Relation:
    """Case 1: at most ℓn goods are high-value."""
    return Relation(h, "<=", ell * n)


def case_2(k_prime: int, n: int) -> Relation:
    """Case 2: k′ ≥ n/2, where k′ counts the bundles that are gone or that Step 0 built."""
    return Relation(2 * k_prime, ">=", n)


def small_waste(waste: Value, c: Value) -> Relation:
    """A bag closed by a low-value good or by a remainder set wastes at most c/2."""
    return Relation(2 * waste, "<=", c)


def waste_within(waste: Value, closer: Value) -> Relation:
    """A bag wastes at most the value of whatever closed it."""
    return Relation(waste, "<=", closer)


def high_values_left(left: int, h: int, ell: int, k_prime: int) -> Relation:
    """At most h − ℓk′ high-value goods remain. The paper says exactly."""
    return Relation(left, "<=", h - ell * k_prime)


def h_minus_count(size: int, n: int) -> Relation:
    """|H₋| ≤ n/2."""
    return Relation(2 * size, "<=", n)


def tuples_suffice(size: int, n: int, k_prime: int) -> Relation:
    """|H₋| < n − k′, so Step 1 never lacks an ℓ-tuple."""
    return Relation(size, "<", n - k_prime)


def equation_2(supply: Value, remainders_of_p: Value) -> Relation:
    """What is left of the remainder sets is worth at least Σ r_j over P₊ ∪ P₋."""
    return Relation(supply, ">=", remainders_of_p)


def equation_3(supply: Value, remainders_of_tuples: Value, remainders_closing: Value) -> Relation:
    """If the remainder sets run out, they were worth less than Σ r_j[a,l] + Σ r_j[a,*]."""
    return Relation(supply, "<", remainders_of_tuples + remainders_closing)


def equation_4(
    remainders_of_tuples: Value, remainders_closing: Value, remainders_of_p: Value
) -> Relation:
    """Equations (2) and (3) together: Σ r_j[a,l] + Σ r_j[a,*] > Σ r_j over P₊ ∪ P₋."""
    return Relation(remainders_of_tuples + remainders_closing, ">", remainders_of_p)


def equation_2_in_gaps(supply: Value, gaps_of_p: Value, delta: Value) -> Relation:
    """The remainders of distinct MMS bundles fall short of their gaps by at most δ in all."""
    return Relation(supply, ">=", gaps_of_p - delta)


def equation_3_in_gaps(
    supply: Value, gaps_of_tuples: Value, gaps_closing: Value, t: int, delta: Value
) -> Relation:
    """Each of the t + 1 bags needs δ less than the gaps of its ℓ-tuple."""
    return Relation(supply, "<", gaps_of_tuples - (t + 1) * delta + gaps_closing)


def equation_4_in_gaps(gaps_of_tuples: Value, gaps_closing: Value, gaps_of_p: Value) -> Relation:
    """Equation (4) with ρ_j in place of r_j."""
    return Relation(gaps_of_tuples + gaps_closing, ">", gaps_of_p)


def gaps_within(gaps: Value, gaps_of_p: Value) -> Relation:
    """A term-by-term comparison of Step 2: these gaps against as many or more from P₊ or P₋."""
    return Relation(gaps, "<=", gaps_of_p)


def step_2_count(t: int, s: int) -> Relation:
    """Step 2 builds t bundles, which is at least the s of Step 1."""
    return Relation(t, ">=", s)


def paired_waste(total_waste: Value, s: int, c: Value) -> Relation:
    """The s bundles of Step 1 and s of Step 2 waste at most s·c together."""
    return Relation(total_waste, "<=", s * c)


def multiplicative_ratio(n: int) -> Fraction:
    """3/4 + 1/(12n), the guarantee of Garg and Taki that the paper compares its own with."""
    return Fraction(3, 4) + Fraction(1, 12 * n)
