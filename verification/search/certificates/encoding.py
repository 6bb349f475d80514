"""One step of a certificate as an SMT-LIB script. docs/certificates.md numbers its parts.

Goods are numbered from 1 here, as in that page: (v i g) is agent i's g-th best value.
"""

from collections.abc import Iterable, Iterator
from itertools import combinations, permutations

from ordinal_mms.spec.strategies import Step, Strategy
from ordinal_mms.spec.types import Value
from ordinal_mms.verification.search.certificates.counting import some_bin_dominates, tail


def unknown(i: int, g: int) -> str:
    return f"v_{i}_{g}"


def script(step: Step, ratio: Value, reduced: bool) -> str:
    """Satisfiable if some best values meet facts F1 to F5, and no strategy fits them."""
    t = f"(/ {ratio.numerator}.0 {ratio.denominator}.0)"
    lines = []
    for i in range(step.n):
        lines += [f"(declare-const {unknown(i, g)} Real)" for g in range(1, step.K + 2)]
        lines += [f"(assert {fact})" for fact in facts(i, step, t, reduced)]
    for s, strategy in enumerate(step.strategies):
        for i in range(step.n):
            lines.append(f"(define-fun safe_{s}_{i} () Bool {_safe(i, strategy, step, t)})")
        for takers in permutations(range(step.n), len(strategy.given)):
            pairs = zip(takers, strategy.given, strict=True)
            content = [f"(>= {_sum(i, _ranks(bundle))} {t})" for i, bundle in pairs]
            content += [f"safe_{s}_{i}" for i in range(step.n) if i not in takers]
            lines.append(f"(assert (not (and true {' '.join(content)})))")
    return "\n".join(lines)


def facts(i: int, step: Step, t: str, reduced: bool) -> Iterator[str]:
    """What is known of agent i's best values, since they pack into d bins of size 1."""
    d, known = step.d, step.K + 1

    def one_fits(bundles: list[list[int]], k: int, q: int) -> str:
        if not some_bin_dominates(bundles, k, q, d):
            raise RuntimeError(f"{d} bins can avoid all of {bundles}")
        return f"(or false {' '.join(f'(<= {_sum(i, bundle)} 1.0)' for bundle in bundles)})"

    yield f"(>= 1.0 {' '.join(unknown(i, g) for g in range(1, known + 1))} 0.0)"  # F1
    yield f"(<= {_sum(i, tail(known, known))} {d}.0)"
    for c in range(1, known + 1):
        if (q := (c - 1) * d + 1) <= known:
            yield one_fits([tail(c, q)], 0, q)  # F2
            if reduced:
                yield f"(< {_sum(i, tail(c, q))} {t})"  # F5
    for k in range(1, min(d, known)):
        for q in range(d + 1, known + 1):
            alone = f"(> {_sum(i, [k, q])} 1.0)"
            yield f"(=> {alone} (<= {_sum(i, tail(q - k, q))} {d - k}.0))"  # F3
        for p, c in combinations(range(1, known + 1), 2):
            if (q := k * p + (d - k) * (c - 1) + 1) <= known:
                two_of_the_best = [tail(2, k)] if k > 1 else []
                yield one_fits([*two_of_the_best, [k, *tail(p, q)], tail(c, q)], k, q)  # F4


def _safe(i: int, strategy: Strategy, step: Step, t: str) -> str:
    """For every set of bags that are all short for her, filling them stays within her total."""
    placed = _ranks(strategy.goods)
    filler = [g for g in range(1, step.K + 1) if g not in placed] + [step.K + 1] * step.n
    seeds = [_sum(i, _ranks(bag)) for bag in strategy.bags]
    conditions = []
    for size in range(1, len(seeds) + 1):
        for short in combinations(seeds, size):
            all_short = " ".join(f"(< {seed} {t})" for seed in short)
            topping_up = " ".join(f"(- {t} {seed})" for seed in short)
            load = f"(+ {_sum(i, placed)} {topping_up} {_sum(i, filler[: size - 1])})"
            conditions.append(f"(=> (and true {all_short}) (<= {load} {step.d}.0))")
    return f"(and true true {' '.join(conditions)})"


def _ranks(positions: Iterable[int]) -> list[int]:
    return [g + 1 for g in positions]


def _sum(i: int, goods: Iterable[int]) -> str:
    return f"(+ 0.0 0.0 {' '.join(unknown(i, g) for g in goods)})"
