"""The snake proofs need their d, and their definitions mean what the code does."""

import subprocess
import sys
from itertools import product
from random import Random

import pytest

from ordinal_mms.reference import snake
from ordinal_mms.reference.choosers import RandomChooser
from ordinal_mms.reference.run import Run
from ordinal_mms.verification.cases.tight import against_snake
from ordinal_mms.verification.proofs.ours.snake import columns, runs, safety, tight
from ordinal_mms.verification.proofs.values import value_of

# The formula is changed before any theorem is stated, so that every lemma is restated with it.
WITH_ANOTHER_D = """
import sys
from ordinal_mms.spec import formulas_snake
true = formulas_snake.snake_out_of
formulas_snake.snake_out_of = lambda n, ell: true(n, ell) + int(sys.argv[1])
from ordinal_mms.verification.proofs import headlines, solving
from ordinal_mms.verification.runner.deadline import Deadline
solving.Z3_TRIES = 1
for step in getattr(headlines, sys.argv[2]).foundation:
    if "snake" in step.module + step.name:
        if not solving.z3_proves(solving.smt_lib(step), Deadline()):
            print(step.name)
"""


@pytest.mark.parametrize(
    ("change", "theorem", "failing"),
    [(-1, "snake_theorem", "enough_bundles"), (-1, "snake_is_tight", "tight_share_is_not_safe")],
)
def test_the_same_proofs_fail_with_one_bundle_less(change, theorem, failing):
    command = [sys.executable, "-c", WITH_ANOTHER_D, str(change), theorem]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert done.stdout.split() == [failing]


def test_the_columns_are_those_of_the_code():
    for n, ell in product(range(1, 6), range(1, 4)):
        for j, column in enumerate(snake.columns(n, ell)):
            found = {value_of(columns.column_of, {"n": n, "ell": ell, "g": g}) for g in column}
            assert found == {j}


def test_the_tight_family_is_that_of_the_cases():
    for n, ell in product(range(2, 6), range(1, 4)):
        goods = range(2 * ell * n + n - 1)
        values = [value_of(tight.tight_value, {"K": ell * n, "g": g}) for g in goods]
        assert values == list(against_snake(n, ell).values)


def ordered_values(random, m):
    return sorted((random.randint(0, 6) for _ in range(m)), reverse=True)


def test_safe_means_what_it_does_in_the_code():
    random = Random(0)
    for _ in range(2):
        v = ordered_values(random, 4)
        best = snake.largest_safe_threshold(v, 2, 1)
        agent = {"m": len(v), "v": v, "n": 2, "ell": 1}
        assert value_of(safety.is_safe, {**agent, "t": best})
        assert not value_of(safety.is_safe, {**agent, "t": best + 1})


def formal_run(trace, n, ell, m):
    """The cuts, edges and takers of a traced run."""
    cut, first, second = [2 * ell * n] * n, [n] * n, [n] * n
    added = {}
    for event in trace:
        if isinstance(event, snake.ColumnCut):
            cut[event.column] = max(event.kept, default=-1) + 1
            first[event.column] = event.agent
        elif isinstance(event, snake.ColumnFilled):
            added[event.column] = event.added
            second[event.column] = event.agent
    edge = [m]
    for j in range(n):
        edge.append(0 if first[j] == second[j] == n else min(added.get(j, ()), default=edge[-1]))
    return {"cut": cut, "edge": edge, "first": first, "second": second}


def test_each_run_of_the_code_is_a_run_of_the_proofs():
    random = Random(1)
    outcomes = set()
    for seed in range(60):
        n, ell = random.randint(1, 4), random.randint(1, 2)
        m = 2 * ell * n + random.randint(0, 4)
        table = [ordered_values(random, m) for _ in range(n)]
        thresholds = [random.randint(0, 9 * ell) for _ in range(n)]
        run = Run(RandomChooser(seed))
        bags = snake.fill_columns(table, thresholds, ell, run)
        values = {"n": n, "m": m, "v": table, "T": thresholds, "ell": ell}
        values |= formal_run(run.trace, n, ell, m)
        assert value_of(runs.is_snake_run, values)
        assert {i for i in range(n) if value_of(runs.is_served, {**values, "i": i})} == set(bags)
        outcomes.add(len(bags) == n)
    assert outcomes == {True, False}
