from itertools import product
from random import Random

import pytest

from ordinal_mms.spec.certificates.linear import all_of, any_of, unknown
from ordinal_mms.spec.certificates.refutation import (
    Flaw,
    Group,
    Lemma,
    Propagation,
    check_arithmetic,
    check_refutation,
)

x, y = unknown("x"), unknown("y")


def clashes_plainly(clauses, true):
    while not any(-literal in true for literal in true):
        left = [{each for each in clause if -each not in true} for clause in clauses]
        if set() in left:
            return True
        if not (forced := {min(each) for each in left if len(each) == 1} - true):
            return False
        true |= forced
    return True


def test_propagation_finds_just_what_the_plain_rule_does_and_only_what_is_true():
    random, seen = Random(0), set()

    def clause(sizes):
        return tuple(random.choices([-5, -4, -3, -2, -1, 1, 2, 3, 4, 5], k=random.choice(sizes)))

    for _ in range(60):
        known, clauses = Propagation(), []
        for _ in range(14):
            clauses.append(clause([1, 2, 2, 2, 3, 3, 3, 4]))
            known.add(clauses[-1])
            asked = clause([0, 1, 2, 3])
            seen.add(implied := known.implies(asked))
            assert implied == clashes_plainly(clauses, {-each for each in asked})
            for model in map(set, product(*((k, -k) for k in range(1, 6)))) if implied else ():
                assert model & set(asked) or not all(model & set(each) for each in clauses)
    assert seen == {True, False}


@pytest.mark.parametrize(
    ("denials", "weights", "cause"),
    [
        ([x >= 1, x <= 1], [1, 1], "is 0 ≥ 0"),
        ([x > 0, x < 1], [1, 1], "is 1 > 0"),
        ([x >= 1, x + y <= 0], [1, 1], "has -1 times y"),
        ([x >= 1, x >= 0], [1, -1], "not positive"),
        ([x >= 1, x <= 1, y > 0], [1, 1, 0], "not positive"),
        ([x >= 1, x <= 0], [1], "1 weights for 2"),
        ([None], [1], "no inequality"),
        ([], [], "is 0 ≥ 0"),
    ],
)
def test_a_sum_that_is_no_contradiction_is_refused(denials, weights, cause):
    with pytest.raises(Flaw, match=cause):
        check_arithmetic(denials, weights)


def test_a_strict_inequality_makes_a_tie_a_contradiction():
    check_refutation([x > 1, x <= 1], [x <= 1], [])
    check_refutation(
        [x > y, y >= 1, x <= 1], [x <= y, y >= 1, x <= 1], [Lemma((1, -2, -3), (1,) * 3)]
    )


@pytest.mark.parametrize(
    ("statements", "lemmas"),
    [
        ([], []),
        ([], [Lemma(())]),
        ([], [Lemma((0, 0))]),
        ([x >= 1], [Lemma((-1,))]),
        ([x >= 1, x <= 0], [Lemma((-1, -2), (1, 1))]),
        ([Group(False, ())], [Lemma((1,)), Lemma((-1,))]),
        ([Group(True, (-1,))], [Lemma((-1,), (1,))]),
    ],
)
def test_facts_that_can_be_true_are_never_refuted(statements, lemmas):
    facts = [x >= 1, any_of([all_of([x <= 0, y >= 0]), y < 0])]
    with pytest.raises(Flaw):
        check_refutation(facts, statements, lemmas)
