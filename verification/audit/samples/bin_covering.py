"""Section 5.2 on our own Algorithm JS. Every optimum is planted, so it is known exactly."""

from collections.abc import Iterator
from fractions import Fraction
from random import Random

from ordinal_mms.reference.balanced.algorithm import balanced_lone_divider
from ordinal_mms.reference.bin_covering.js import algorithm_js
from ordinal_mms.reference.bin_covering.share import js_share, theorem_3_partition
from ordinal_mms.reference.run import Run
from ordinal_mms.spec import formulas_section_5 as formulas
from ordinal_mms.spec.definitions import theorem_1_out_of, value
from ordinal_mms.spec.relation import Relation
from ordinal_mms.verification.audit.evidence import Check, Level
from ordinal_mms.verification.audit.findings import Finding, compared
from ordinal_mms.verification.audit.recomputing import asserted
from ordinal_mms.verification.cases.planted_covers import FAMILIES, planted_cover

# The value of each planted bundle. It has many divisors, so ties are common.
_BUNDLE = 60
_INSIDE_JS = ("algorithm-js/medium-goods", "algorithm-js/supply", "algorithm-js/cover")


def checks(level: Level, seed: int) -> list[Check]:
    """From about 400 bins on, Lemmas 7 and 8 promise more than bidirectional filling gives."""
    full = level is Level.FULL
    sizes = [(500, Fraction(3, 10))]
    if full:
        sizes.append((1700, Fraction(1, 5)))
    bins = " and ".join(f"{count:,}" for count, _ in sizes)
    epsilons = " and ".join(str(epsilon) for _, epsilon in sizes)
    covers = [(family, count, seed) for family in FAMILIES for count, _ in sizes]
    with_epsilon = [(family, count, seed, e) for family in FAMILIES for count, e in sizes]
    seeds = range(seed, seed + (5 if full else 1))
    most_d, most_n = (12, 4) if full else (5, 3)
    shares = [(d, each) for d in range(1, most_d + 1) for each in seeds]
    agents = [(n, ell, each) for n in range(2, most_n + 1) for ell in (2, 3) for each in seeds]
    planted = f"planted optima of {bins} bins"
    cost = 15 if full else 2
    return [
        asserted(
            ("lemma-7", *_INSIDE_JS), f"{planted}, ε = {epsilons}", lemma_7, with_epsilon, cost=cost
        ),
        asserted(("lemma-8", "lemma-8/epsilon"), planted, lemma_8, covers, cost=cost),
        asserted(("lemma-9",), f"planted shares, d ≤ {most_d}", lemma_9, shares, cost=cost),
        asserted(("jss/bisection",), f"planted shares, d ≤ {most_d}", bisection, shares, cost=cost),
        asserted(
            ("theorem-3", "theorem-3/partition"),
            f"planted shares, n ≤ {most_n}, ℓ = 2 and 3",
            theorem_3,
            agents,
            cost=cost,
        ),
        asserted(
            ("introduction/theorem-3",),
            "Theorem 3's number of bundles, n ≤ 300, 2 ≤ ℓ ≤ 4",
            bundles_needed,
            [(n, ell) for n in range(1, 301) for ell in (2, 3, 4)],
        ),
    ]


def lemma_7(run: Run, family: str, bins: int, seed: int, epsilon: Fraction) -> Iterator[Finding]:
    v, t = planted_cover(family, bins, seed)
    if formulas.lemma_7_premise(sum(v), t, epsilon).holds():
        filled = len(algorithm_js(v, t, run, epsilon=epsilon).bins)
        yield compared("bins covered", formulas.lemma_7(filled, bins, epsilon))


def lemma_8(run: Run, family: str, bins: int, seed: int) -> Iterator[Finding]:
    filled = len(algorithm_js(*planted_cover(family, bins, seed), run).bins)
    yield compared(f"with {filled} bins covered, cubed", formulas.lemma_8(filled, bins))


def _planted(bundles: int, random: Random) -> list[int]:
    """Goods that split evenly into so many bundles, which fixes each share out of that many."""
    firsts = [random.randint(1, _BUNDLE - 1) for _ in range(bundles)]
    v = [*firsts, *(_BUNDLE - first for first in firsts)]
    return random.sample(v, len(v))


def lemma_9(run: Run, d: int, seed: int) -> Iterator[Finding]:
    v = _planted(formulas.lemma_9_out_of(d), Random(seed))
    yield compared("the JS-share", formulas.lemma_9(js_share(v, d, run).share, _BUNDLE))


def bisection(run: Run, d: int, seed: int) -> Iterator[Finding]:
    v = _planted(2 * d, Random(seed))
    share = js_share(v, d, run).share
    at, above = (len(algorithm_js(v, t, run).bins) for t in (share, share + 1))
    yield compared("bins covered at the JS-share", Relation(at, ">=", d))
    yield compared("bins covered one above it", Relation(above, "<", d))


def theorem_3(run: Run, n: int, ell: int, seed: int) -> Iterator[Finding]:
    d = theorem_1_out_of(n, ell)
    random = Random(seed)
    valuations = [_planted(formulas.theorem_3_out_of(d, ell), random) for _ in range(n)]
    partitions = [theorem_3_partition(i, v, ell, d, run) for i, v in enumerate(valuations)]
    allocation = balanced_lone_divider(valuations, partitions, ell, run)
    for v, bundle in zip(valuations, allocation, strict=True):
        yield compared(
            "a bundle against the share", Relation(value(v, bundle), ">=", ell * _BUNDLE)
        )


def bundles_needed(run: Run, n: int, ell: int) -> Iterator[Finding]:
    """⌈d + 15·d^(2/3) + ℓ⌉ is the least number that leaves that slack, so it is d + O(n^(2/3))."""
    d = theorem_1_out_of(n, ell)
    slack = formulas.theorem_3_out_of(d, ell) - d - ell
    yield compared("the slack, cubed", Relation(slack**3, ">=", 15**3 * d * d))
    yield compared("one less, cubed", Relation((slack - 1) ** 3, "<", 15**3 * d * d))
