"""Examples 3, 4 and 5, and Remark 1."""

from fractions import Fraction
from itertools import combinations

from ordinal_mms.reference.run import Run
from ordinal_mms.reference.scaling import Normalised, scale_share_to_ell, trim_bundles
from ordinal_mms.spec import formulas
from ordinal_mms.spec.definitions import is_balanced, theorem_1_out_of, value, waste
from ordinal_mms.spec.types import Valuation
from ordinal_mms.verification.audit.findings import Finding, compared, equal, exact_share
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.shares.solve import solve_share

_N = 5
_ELL = 3
_EQUAL: Valuation = (1,) * 17
_UNEQUAL: Valuation = (*[Fraction("1.2")] * 16, Fraction("0.6"))


def _normalised(v: Valuation, n: int, ell: int) -> Normalised:
    partition = solve_share(v, ell, theorem_1_out_of(n, ell), Deadline()).partition
    scaled, _ = scale_share_to_ell(v, partition, ell, Run())
    return trim_bundles(scaled, partition, ell, Run())


def example_3() -> list[Finding]:
    """The parameter x, and equation (1), on two instances with n = 5 and ℓ = 3."""
    findings = [equal("d", theorem_1_out_of(_N, _ELL), 17)]
    for case, v, x, total in ((1, _EQUAL, "2", "17"), (2, _UNEQUAL, "1.8", "19.8")):
        alice = _normalised(v, _N, _ELL)
        bound = formulas.equation_1(sum(alice.v), _N, _ELL, alice.T, alice.c)
        findings += [
            equal(f"({case}) the 3-out-of-17 share", exact_share(v, _ELL, 17), 3),
            equal(f"({case}) goods in an MMS bundle", set(map(len, alice.mms_bundles)), {1}),
            equal(f"({case}) the three worst goods", sum(sorted(v)[:3]), 3),
            equal(f"({case}) x", alice.T - alice.c, Fraction(x)),
            equal(f"({case}) the total", sum(alice.v), Fraction(total)),
            equal(f"({case}) equation (1)'s right side", Fraction(bound.right, 2), Fraction(total)),
        ]
    return findings


def example_4() -> list[Finding]:
    """Five agents and goods worth 20 down to 1: what the l-th good of a balanced bundle can be."""
    v = range(20, 0, -1)
    stated = [[20, 19, 18, 17, 16], [15, 14, 13, 12, 11], [10, 9, 8, 7, 6]]
    findings = []
    for ell in (1, 2, 3):
        balanced = [B for B in combinations(range(20), ell) if is_balanced(B, 5, ell)]
        found = [sorted({v[B[i]] for B in balanced}, reverse=True) for i in range(ell)]
        findings.append(equal(f"the goods of a {ell}-balanced bundle", found, stated[:ell]))
    return findings


def example_5() -> list[Finding]:
    """The waste that the instances of Example 3 can afford."""
    findings = []
    for case, v, in_all, each in ((1, _EQUAL, "2", "0.5"), (2, _UNEQUAL, "4.8", "1.2")):
        alice = _normalised(v, _N, _ELL)
        total = sum(alice.v)
        average = Fraction(alice.c, 2) + formulas.delta(_ELL, alice.T, alice.c)
        findings += [
            equal(f"({case}) the affordable waste", total - _N * alice.T, Fraction(in_all)),
            equal(
                f"({case}) its average over 4", Fraction(total - _N * alice.T, 4), Fraction(each)
            ),
            equal(f"({case}) Lemma 1's average", average, Fraction(each)),
            equal(f"({case}) what 4 such bundles leave", total - 4 * (alice.T + average), 3),
        ]
    return findings


def remark_1(v: Valuation = _UNEQUAL, n: int = _N, ell: int = _ELL) -> list[Finding]:
    """No union of ℓ MMS bundles, and no ℓ goods, waste more than ℓ(ℓ − 1 − x). The best decide."""
    alice = _normalised(v, n, ell)
    best_bundles = sorted(alice.mms_bundles, key=lambda B: value(alice.v, B))[-ell:]
    best_goods = sorted(range(len(v)), key=alice.v.__getitem__)[-ell:]
    return [
        compared(about, formulas.remark_1(waste(alice.v, goods, alice.T), ell, alice.T, alice.c))
        for about, goods in (
            (f"the waste of the {ell} best MMS bundles", [g for B in best_bundles for g in B]),
            (f"the waste of the {ell} best goods", best_goods),
        )
    ]
