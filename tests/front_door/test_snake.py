"""Snake filling as `allocate` offers it, and its fast version against the plain one."""

import runpy
from fractions import Fraction
from pathlib import Path
from random import Random

import pytest

from ordinal_mms import InputError, Verdict, allocate, search
from ordinal_mms.reference import snake
from ordinal_mms.reference.dummies import with_dummy_goods
from ordinal_mms.reference.run import ClaimViolation, Run
from ordinal_mms.spec.checkers import check_partition
from ordinal_mms.spec.definitions import maximin_share, worst_union
from ordinal_mms.verification.allocations import algorithms
from ordinal_mms.verification.allocations.fast_snake import (
    OrderedTable,
    dealt_shares,
    fast_snake_filling,
)

TESTS = Path(__file__).parents[1]
ESTATE = TESTS.parent / "examples" / "estate.csv"
KINDS_OF_VALUE = (
    lambda random: random.randint(0, 3),
    lambda random: random.randint(500, 1000),
    lambda random: random.randint(0, 30) ** 3,
    lambda random: Fraction(random.randint(0, 20), random.randint(1, 6)),
    lambda random: 2**60 + random.randint(0, 2**60),
)


def table(random, n, m):
    draw = random.choice(KINDS_OF_VALUE)
    return [[draw(random) for _ in range(m)] for _ in range(n)]


def test_it_meets_the_exhaustive_share():
    check = runpy.run_path(str(TESTS / "benchmarks" / "snake_tables.py"))["check"]
    seen = {feature for seed in range(60) for feature in check(seed)}
    assert {"a positive share", "fractions", "ℓ = 4"} <= seen


def test_the_threshold_is_exact_on_fractions_and_on_huge_numbers():
    for unit in (Fraction(1, 3), 10**400, Fraction(1, 10**400)):
        rows = [[unit * x for x in (4, 3, 2, 2, 1)]] * 2
        assert [a.threshold for a in allocate(rows, algorithm="snake").agents] == [6 * unit] * 2


def test_the_fast_version_repeats_the_plain_one():
    random = Random(0)
    for _ in range(200):
        rows = table(random, random.randint(1, 5), random.randint(1, 24))
        ell = random.randint(1, 4)
        plain = snake.snake_filling(rows, ell, Run())
        assert fast_snake_filling(OrderedTable(rows), ell, Run()) == plain


@pytest.mark.parametrize(("n", "m", "ell"), [(200, 520, 1), (110, 600, 2), (130, 300, 3)])
def test_the_fast_version_is_right_with_hundreds_of_agents(n, m, ell):
    random = Random(n)
    rows = [[random.randint(0, 30) ** random.randint(1, 2) for _ in range(m)] for _ in range(n)]
    run = Run()
    _, thresholds = fast_snake_filling(OrderedTable(rows), ell, run)
    ordered = [sorted(with_dummy_goods(v, 2 * ell * n), reverse=True) for v in rows]
    for i in (0, n // 2, n - 1):
        assert snake.is_safe(ordered[i], thresholds[i], n, ell)
        assert not snake.is_safe(ordered[i], thresholds[i] + 1, n, ell)
    plain = Run()
    snake.fill_columns(ordered, thresholds, ell, plain)
    steps = (snake.ColumnCut, snake.ColumnUnfinished, snake.ColumnFilled)
    fast_steps = [event for event in run.trace if isinstance(event, steps)]
    assert fast_steps == [event for event in plain.trace if isinstance(event, steps)]


def test_the_fast_bounds_hold_the_share_between_them():
    random = Random(1)
    for _ in range(100):
        [v] = table(random, 1, random.randint(1, 6))
        d = random.randint(1, 7)
        ell = random.randint(1, d)
        [bounds] = dealt_shares(OrderedTable([v]), ell, d)
        assert check_partition(v, bounds.partition, ell, d, bounds.lower) == []
        assert bounds.lower == worst_union(v, bounds.partition, ell)
        assert bounds.lower <= maximin_share(v, ell, d) <= bounds.upper


def test_a_verdict_that_rests_on_the_theorem_says_so():
    for n, words in ((9, "rests on the snake theorem, not"), (30, "tested but not proved")):
        values = [*range(1000, 1000 + 2 * n - 1), *[0] * 9]
        result = allocate([values] * n, algorithm="snake")
        assert result.verdict is Verdict.HOLDS
        assert "theorem" in {agent.basis for agent in result.agents}
        assert words in result.scope


def test_a_threshold_below_an_exact_share_is_a_fault(monkeypatch):
    # Greedy bundles show only that the share is at least 9. It is 10.
    rows = [[6, 5, 5, 4, 4, 3, 3]] * 2
    allocation, _ = snake.snake_filling(rows, 1, Run())
    monkeypatch.setattr(algorithms, "snake_filling", lambda *_: (allocation, [9, 9]))
    with pytest.raises(ClaimViolation, match="snake/algorithm"):
        allocate(rows, algorithm="snake")


def test_with_few_goods_the_threshold_is_still_the_largest_safe_one():
    result = allocate([[1] * 150] * 100, ell=2, algorithm="snake")
    assert {agent.threshold for agent in result.agents} == {1}


def test_a_refusal_names_snake_only_where_it_does_better():
    with pytest.raises(InputError, match=r'`algorithm="snake"`, which guarantees 2-out-of-23\.'):
        allocate([[1, 7]] * 10, ell=2, out_of=23)
    with pytest.raises(InputError, match="2-out-of-23, or see with `best`"):
        allocate([[1, 7]] * 10, ell=2, out_of=22)
    with pytest.raises(InputError) as refusal:
        allocate([[1, 7]] * 3, out_of=3)
    assert "snake" not in str(refusal.value)


def test_search_proves_it_at_a_size_and_refutes_it_with_a_bundle_fewer():
    assert search(algorithm="snake", agents=2, goods=5, out_of=3, jobs=1).verdict == "holds"
    assert search(algorithm="snake", agents=2, goods=5, out_of=2, jobs=1).verdict == "violated"


def test_the_run_is_told_and_drawn(cli, tmp_path):
    page = tmp_path / "page.html"
    done = cli("allocate", ESTATE, "--algorithm", "snake", "--explain", "--report", page)
    rows = [line.split() for line in done.out.splitlines()]
    assert ["1", "#1", "#6", "Ann", "34", "#7"] in rows
    assert ["3", "#3", "#4", "#9", "#8", "Cleo", "36"] in rows
    assert "values the columns and the pool" in page.read_text(encoding="utf-8")
