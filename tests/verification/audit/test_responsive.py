"""Appendix D."""

from functools import partial
from itertools import product
from random import Random

import pytest

from ordinal_mms.reference import proposition_1 as construction
from ordinal_mms.reference.bidirectional import bbfs_allocation
from ordinal_mms.reference.choosers import RandomChooser
from ordinal_mms.reference.responsive import responsive_bbfs_allocation
from ordinal_mms.reference.run import Run
from ordinal_mms.spec import responsive
from ordinal_mms.spec.checkers import check_bundles
from ordinal_mms.spec.definitions import value
from ordinal_mms.spec.errors import InputError
from ordinal_mms.spec.relation import Relation
from ordinal_mms.verification.audit.examples.appendices import appendix_d, proposition_1
from ordinal_mms.verification.audit.examples.appendices.set_functions import (
    goods_of,
    rank_alike,
    responsiveness_violation,
    submodularity_violation,
    tabulate,
)
from ordinal_mms.verification.runner.deadline import Deadline, OutOfTime


def failing(findings):
    assert findings
    return [finding.about for finding in findings if not finding.holds]


def random_responsive(random, m):
    """The best of some budgets, each over weights that follow one ranking of the goods."""
    worst_first = random.sample(range(m), m)
    weights = [sorted(random.sample(range(1, 40), m)) for _ in range(3)]
    caps = [random.randint(40, 150) for _ in weights]

    def v(X):
        sums = (sum(w[worst_first.index(g)] for g in X) for w in weights)
        return max(map(min, sums, caps)) ** 2

    return v


@pytest.mark.parametrize(
    ("check", "parameters"),
    [
        (appendix_d.additive_is_responsive, ()),
        (appendix_d.definitions_compared, ()),
        (appendix_d.four_goods_example, ()),
        (appendix_d.picking_dominates, (2, 4)),
        (appendix_d.picking_dominates, (3, 3)),
        (appendix_d.lemma_5_for_responsive, (2, 5)),
        (appendix_d.lemma_5_for_responsive, (3, 5)),
        (appendix_d.submodular_without_ties, ()),
        *product(
            [proposition_1.exhaustively, proposition_1.exhaustively_strict, proposition_1.remark_3],
            [(1,), (2,)],
        ),
        *product([proposition_1.by_counts], [(1,), (2,), (3,), (4,), (6,)]),
    ],
)
def test_the_statements_hold(check, parameters):
    assert failing(check(*parameters)) == []


def test_the_quick_checkers_agree_with_the_definitions():
    random, seen = Random(0), set()
    for _ in range(600):
        m = random.randint(1, 4)
        table = tabulate(partial(value, [random.randint(0, 3) for _ in range(m)]), m)
        cap = random.randint(1, 9)
        table = [min(worth, cap) for worth in table]
        table[random.randrange(len(table))] += random.randint(-1, 1)
        v = {goods_of(mask): worth for mask, worth in enumerate(table)}.__getitem__
        breach = responsiveness_violation(table)
        answers = (
            breach is None,
            responsiveness_violation(table, strict=True) is None,
            submodularity_violation(table) is None,
        )
        assert answers == (
            responsive.is_responsive(v, m),
            responsive.is_strictly_responsive(v, m),
            responsive.is_submodular(v, m),
        )
        assert breach is None or responsive.is_dominated(v, *breach)
        assert breach is None or v(breach[0]) > v(breach[1])
        seen.add(answers)
    assert len(seen) == 6


def test_rankings_differ_by_a_tie_or_by_a_swap():
    assert rank_alike([0, 1, 1, 5], [2, 3, 3, 4])
    assert not rank_alike([0, 1, 1, 5], [0, 1, 2, 5])
    assert not rank_alike([0, 1, 2, 5], [0, 2, 1, 5])


def test_every_accepted_family_is_listed():
    v = partial(value, [3, 2, 1])
    bundles = list(responsive.subsets(range(3)))
    families = (frozenset(bundles[i] for i in chosen) for chosen in responsive.subsets(range(8)))
    closed = {
        family
        for family in families
        if all(Y in family for X in family for Y in bundles if responsive.is_dominated(v, X, Y))
    }
    assert sorted(map(hash, appendix_d.accepted_families(3))) == sorted(map(hash, closed))


def test_the_construction_has_the_papers_blocks_and_partitions():
    assert [list(construction.block(j)) for j in range(3)] == [[0], [1, 2], [3, 4, 5, 6]]
    first, second = (construction.valuation(agent, 2) for agent in (0, 1))
    assert first(frozenset({0, 1, 2})) == first(frozenset(range(3, 15))) == 1
    assert second(frozenset({0, 3, 4, 5, 6})) == second(frozenset({1, 2, *range(7, 15)})) == 1
    assert second(frozenset({0, 1, 2})) < 1
    for agent in (0, 1):
        v = construction.valuation(agent, 3)
        parts = [
            [g for j in line for g in construction.block(j)]
            for line in construction.lines(agent, 3)
        ]
        assert check_bundles(parts, 511, 3) == []
        assert [v(frozenset(part)) for part in parts] == [1, 1, 1]


def test_both_checks_of_proposition_1_notice_agents_who_want_the_same_lines(monkeypatch):
    lines = construction.lines
    monkeypatch.setattr(construction, "lines", lambda agent, d: lines(0, d))
    assert failing(proposition_1.by_counts(3)) == ["both agents can have 1"]
    assert failing(proposition_1.exhaustively(2)) == [
        "allocations, of 32768, that give both their shares"
    ]


def test_z3_notices_majorities_of_single_blocks_which_are_not_responsive(monkeypatch):
    def of_one_block(counts):
        return [Relation(2 * held, ">", 2**j) for j, held in enumerate(counts)]

    monkeypatch.setattr(construction, "majorities", of_one_block)
    assert "agent 1 can lose 1 by a dominating bundle" in failing(proposition_1.by_counts(2))


def test_proposition_1_is_not_confirmed_without_time_or_beyond_reach():
    with pytest.raises(OutOfTime):
        proposition_1.by_counts(3, Deadline.after(0))
    with pytest.raises(InputError):
        proposition_1.exhaustively(3)


def test_lemma_5_and_picking_serve_responsive_agents_who_rank_the_goods_differently():
    random = Random(1)
    for seed in range(60):
        n, m = random.randint(2, 3), random.randint(3, 7)
        valuations = [random_responsive(random, m) for _ in range(n)]
        assert all(responsiveness_violation(tabulate(v, m)) is None for v in valuations)
        allocation, shares = responsive_bbfs_allocation(valuations, m, Run(RandomChooser(seed)))
        assert check_bundles(allocation, m, n, complete=False) == []
        for v, bundle, share in zip(valuations, allocation, shares, strict=True):
            assert 0 < share <= v(frozenset(bundle))
            assert share <= responsive.one_out_of_share(v, m, n)


def test_additive_valuations_keep_their_bbfs_as_set_functions():
    random = Random(2)
    for _ in range(50):
        rows = [[random.randint(0, 20) for _ in range(9)] for _ in range(3)]
        _, shares = responsive_bbfs_allocation([partial(value, v) for v in rows], 9, Run())
        assert shares == bbfs_allocation(rows, Run())[1]
