"""Hold what `search` says of ten algorithms against enumeration on a grid, at tiny sizes.

    python tests/benchmarks/algorithms_on_a_grid.py

The enumeration runs each algorithm as plain Python, and takes shares and envy from their
definitions. The worst ratio on the grid can be no lower than the one that `search` proves, and
the instance that `search` shows must give the ratio that it says. Verdicts must agree likewise.
"""

import runpy
import sys
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import combinations_with_replacement, product
from pathlib import Path
from unittest.mock import patch

from ordinal_mms import search
from ordinal_mms.spec.definitions import maximin_share, value
from ordinal_mms.spec.envy import NOTIONS, is_fair
from ordinal_mms.verification.runner.run import Runner

FILE = Path(__file__).with_name("ten_algorithms.py")
ALGORITHMS = runpy.run_path(str(FILE))["ALL"]
# Agents, goods, the highest value on the grid, and the options of the search.
SIZES = [
    (2, 3, 3, {}),
    (2, 4, 4, {"ordered": True}),
    (2, 5, 6, {"ordered": True, "kinds": 1}),
    (3, 4, 3, {"ordered": True, "kinds": 2}),
]
# At this ratio little but envy can fail.
TINY = Fraction(1, 1000)


def search_here(**options):
    """In this process, since starting workers would cost more than these searches."""
    outcomes = Runner._outcomes

    def in_this_process(runner, *rest):
        return outcomes(replace(runner, isolate=False), *rest)

    with patch.object(Runner, "_outcomes", in_this_process):
        return search(jobs=1, time_limit=None, **options)


def grid(n, m, highest, ordered=False, kinds=None):
    values = range(highest, -1, -1)
    rows = list(combinations_with_replacement(values, m) if ordered else product(values, repeat=m))
    if kinds == 1:
        return [(v,) * n for v in rows]
    return [table for table in product(rows, repeat=n) if len(set(table)) <= (kinds or n)]


@cache
def share_of(v, n):
    return maximin_share(v, 1, n)


def outcome(algorithm, table):
    """The least ratio of value to share, or None if every share is 0, and the notions that fail."""
    bundles = algorithm([list(v) for v in table])
    shares = [share_of(tuple(v), len(table)) for v in table]
    owners = zip(table, bundles, shares, strict=True)
    ratios = [Fraction(value(v, bundle)) / share for v, bundle, share in owners if share]
    return min(ratios, default=None), {x for x in NOTIONS if not is_fair(table, bundles, x)}


def disagreements(algorithm, n, m, highest, options):
    """A sentence on each way in which `search` and the enumeration differ."""
    tables = grid(n, m, highest, **options)
    outcomes = [outcome(algorithm, table) for table in tables]
    least = min(ratio for ratio, _ in outcomes if ratio is not None)

    def ask(**more):
        name = f"{FILE}:{algorithm.__name__}"
        return search_here(algorithm=name, agents=n, goods=m, method="symbolic", **options, **more)

    best = ask(ratio="best")
    lower = best.ratio.lower
    print(f"{algorithm.__name__}, {n} × {m}, {options}: {lower}; on the grid {least}", flush=True)
    if lower is None:
        yield f"no ratio was proved: {best.scope}"
        return
    if least < lower or (least == lower and best.ratio.approached):
        yield f"{lower} was proved, but the grid has {least}"
    if outcome(algorithm, best.valuations)[0] != best.ratio.upper:
        yield f"{best.valuations} does not give {best.ratio.upper}"
    if lower and ask(ratio=lower).verdict != "holds":
        yield f"the claim at {lower} is not proved"
    if ask(ratio=lower + TINY).verdict != "violated":
        yield f"the claim just above {lower} is not refuted"
    for notion in NOTIONS:
        result = ask(ratio=TINY, also=notion)
        shown = [outcome(algorithm, result.valuations)] if result.valuations else outcomes
        fails = any(notion in unfair or (r is not None and r < TINY) for r, unfair in shown)
        if result.verdict != ("violated" if fails else "holds"):
            yield f"with {notion}: {result.scope}"


def main():
    wrong = [
        f"{algorithm.__name__}, {size}: {sentence}"
        for size in SIZES
        for algorithm in ALGORITHMS
        for sentence in disagreements(algorithm, *size)
    ]
    print(*wrong, f"{len(wrong)} disagreements in {len(SIZES) * len(ALGORITHMS)} cases", sep="\n")
    return 1 if wrong else 0


if __name__ == "__main__":
    sys.exit(main())
