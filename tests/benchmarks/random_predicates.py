"""Hold the verdicts of `search` on generated predicates against exact evaluation on a grid.

    python tests/benchmarks/random_predicates.py [--count 2000] [--seed 0] [--hash-seeds 0 1 2]

Each predicate is written twice: as a researcher would, with `/`, float literals, sets, views and
sorting, and once more with explicit fractions. The second form is the oracle, and owes nothing to
the rewriting that is under test. It goes through each set of names in every order. "Holds" must be
true on the whole grid in all orders, and "violated" false on its witness in some order.
"""

import argparse
import math
import os
import runpy
import subprocess
import sys
import tempfile
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from itertools import permutations, product
from pathlib import Path
from random import Random
from typing import NamedTuple
from unittest.mock import patch

from ordinal_mms import search
from ordinal_mms.verification.runner.run import Runner

GRID = [0, Fraction(1, 10), Fraction(1, 3), Fraction(1, 2), 1, 2, 7]
LITERALS = ["0.1", "0.2", "0.3", "0.5", "0.75", "0.7", "1.1", "2.0", "1e-3"]
NAMES = ["ring", "piano", "vase"]
WAYS = ("file", "function", "no source")
# The oracle's square roots have twice as many digits as its comparisons look at.
DIGITS = 40
SOURCE = """import math, statistics
NAMES = {names}
def f(V):
    v = V[0]
    worth = dict(zip(NAMES, v))
    return {claim}
"""


class Text(NamedTuple):
    """One expression, as it is written and as the oracle has it."""

    written: str
    oracle: str


def filled(written, *parts, oracle=None):
    return Text(
        written.format(*(part.written for part in parts)),
        (oracle or written).format(*(part.oracle for part in parts)),
    )


def quotient(a, b):
    return filled("({0} / {1})", a, b, oracle="(Fraction({0}) / {1})")


class Writer:
    def __init__(self, random, goods):
        self.random = random
        self.goods = goods

    def one_of(self, *makers):
        return self.random.choice(makers)()

    def whole(self):
        options = ["1", "2", "3", "6", "7", "10", "49", "len(v)", "(2 * len(v))", "len({0, 1, 2})"]
        text = self.random.choice(options)
        return Text(text, text)

    def constant(self):
        literal = self.random.choice(LITERALS)
        return self.one_of(
            self.whole,
            lambda: Text(literal, f"Fraction('{literal}')"),
            lambda: quotient(self.whole(), self.whole()),
            lambda: quotient(filled("1"), filled("len(v)")),
            lambda: filled("{0} ** -1", self.whole(), oracle="Fraction(1, {0})"),
        )

    def names(self):
        """A set of names, whose order differs between processes."""
        made = self.random.choice(
            ["set(NAMES)", "set().union(NAMES)", "(worth.keys() - [])", "{k for k in worth}"]
        )
        return Text(made, "ORDER")

    def amount(self):
        g = self.random.randrange(self.goods)
        plain = self.random.choice(
            [
                f"v[{g}]",
                f"sorted(v)[{g}]",
                f"sum(sorted(v, reverse=True)[:{g + 1}])",
                f"sum(v[g] for g in set(range(len(v))) - set([{g}]))",
                "max(v)",
                "min(worth.values())",
                "sum(v)",
                "max(x for _, x in worth.items())",
                "worth[sorted(worth.keys())[0]]",
                "worth[max(worth, key=worth.get)]",
            ]
        )
        if self.random.random() < 0.75:
            return filled(plain)
        return self.one_of(
            lambda: filled("worth[next(iter({0}))]", self.names()),
            lambda: filled("sum(worth[k] for k in {0})", self.names()),
            lambda: filled("statistics.mean(v)", oracle="(Fraction(sum(v)) / len(v))"),
            lambda: filled(f"float({plain})", oracle=plain),
            lambda: filled(f"round({plain})"),
            lambda: filled(f"math.sqrt({plain})", oracle=f"sqrt({plain})"),
            lambda: filled(f"({plain} / sum(v) if sum(v) else 0)", oracle=f"part({plain}, v)"),
        )

    def term(self):
        return self.one_of(
            self.amount,
            self.constant,
            lambda: filled("{0} * {1}", self.constant(), self.amount()),
            lambda: quotient(self.amount(), self.constant()),
            lambda: filled("({0} + {1})", self.amount(), self.term()),
            lambda: filled("abs({0} - {1})", self.amount(), self.amount()),
        )

    def equals(self):
        """Two sides that are equal in exact numbers, and often not in floats."""
        a = self.amount()
        c = self.constant()
        k = self.whole()
        mean = quotient(filled("sum(v)"), filled("len(v)"))
        return self.random.choice(
            [
                (filled("{0} * {1}", quotient(a, c), c), a),
                (filled("sum({0} for _ in range({1}))", quotient(a, k), k), a),
                (filled("sum({0} for _ in range({1}))", quotient(filled("1"), k), k), filled("1")),
                (filled("{0} * {2} + {1} * {2}", c, k, a), filled("({0} + {1}) * {2}", c, k, a)),
                (filled("sum({0} for x in v)", quotient(filled("x"), filled("len(v)"))), mean),
            ]
        )

    def comparison(self):
        left, right = self.one_of(
            self.equals,
            lambda: (self.term(), self.term()),
            lambda: (filled("max(v)"), quotient(filled("sum(v)"), self.whole())),
        )
        sign = self.random.choice(["<=", "<=", ">=", ">=", "<", ">", "==", "!="])
        oracle = f"round(Fraction({{0}}) - ({{1}}), {DIGITS}) {sign} 0"
        return filled(f"{{0}} {sign} {{1}}", left, right, oracle=oracle)

    def normalised(self):
        """A claim about values that add up to 1, which turns on one point."""
        sign = self.random.choice([">", ">="])
        bound = self.one_of(self.constant, lambda: quotient(filled("1"), filled("len(v)")))
        return filled(f"sum(v) != 1 or max(v) {sign} {{0}}", bound)

    def claim(self):
        return self.one_of(
            self.comparison,
            self.comparison,
            self.normalised,
            lambda: filled("{0} or {1}", self.comparison(), self.comparison()),
            lambda: filled("{0} and {1}", self.comparison(), self.comparison()),
        )


def sqrt(x):
    scale = 10 ** (2 * DIGITS)
    return Fraction(math.isqrt(math.floor(x * scale**2)), scale)


def part(x, v):
    return Fraction(x) / sum(v) if sum(v) else 0


def oracle_of(claim, names):
    """For some values, the claim's truth in each order of a set of the names."""
    space = {"Fraction": Fraction, "sqrt": sqrt, "part": part}
    function = eval(f"lambda v, worth, ORDER: {claim.oracle}", space)
    orders = list(permutations(names)) if "ORDER" in claim.oracle else [names]
    return lambda v: [function(v, dict(zip(names, v, strict=True)), order) for order in orders]


def predicate_from(source, way, file):
    if way == "no source":
        space = {"__name__": "generated"}
        exec(compile(source, "<stdin>", "exec"), space)
        return space["f"]
    file.write_text(source)
    return f"{file}:f" if way == "file" else runpy.run_path(str(file), run_name="generated")["f"]


def judged(seed, folder):
    """The verdict on one predicate, and its source if the oracle contradicts that."""
    random = Random(seed)
    goods = random.choice([2, 3, 3])
    names = NAMES[:goods]
    claim = Writer(random, goods).claim()
    source = SOURCE.format(names=names, claim=claim.written)
    way = random.choice(WAYS)
    predicate = predicate_from(source, way, Path(folder, f"predicate_{seed}.py"))
    result = search(predicate=predicate, agents=1, goods=goods, samples=30, jobs=1, time_limit=None)
    truths = oracle_of(claim, names)
    is_wrong = False
    if result.verdict == "holds":
        is_wrong = not all(all(truths(v)) for v in product(GRID, repeat=goods))
    elif result.verdict == "violated":
        is_wrong = all(truths(result.valuations[0]))
    return result.verdict.value, f"# {way}: {result.scope}\n{source}" if is_wrong else None


def run_here(seed, count):
    """Count the verdicts, and list the wrong ones. Workers would cost more than the judging."""
    outcomes = Runner._outcomes

    def in_this_process(runner, *rest):
        return outcomes(replace(runner, isolate=False), *rest)

    with (
        tempfile.TemporaryDirectory() as folder,
        patch.object(Runner, "_outcomes", in_this_process),
        patch.object(sys, "path", list(sys.path)),
    ):
        results = [judged(seed * count + i, folder) for i in range(count)]
    return Counter(verdict for verdict, _ in results), [wrong for _, wrong in results if wrong]


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--count", type=int, default=2000)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--hash-seeds", nargs="+", default=["0", "1", "2"])
    options = parser.parse_args()
    hash_seed = os.environ.get("PYTHONHASHSEED")
    if options.hash_seeds == [hash_seed]:
        verdicts, wrong = run_here(options.seed, options.count)
        print(*wrong, sep="\n")
        print(f"Hash seed {hash_seed}: {dict(sorted(verdicts.items()))}, {len(wrong)} contradicted")
        return 1 if wrong else 0
    command = [sys.executable, __file__, f"--count={options.count}", f"--seed={options.seed}"]
    statuses = [
        subprocess.call(
            [*command, "--hash-seeds", each], env={**os.environ, "PYTHONHASHSEED": each}
        )
        for each in options.hash_seeds
    ]
    return 1 if any(statuses) else 0


if __name__ == "__main__":
    sys.exit(main())
