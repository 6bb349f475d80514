from fractions import Fraction
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ordinal_mms.reference.bags import Additive
from ordinal_mms.reference.bidirectional import bbfs_fair_bags
from ordinal_mms.reference.choosers import ScriptedChooser
from ordinal_mms.reference.run import Run
from ordinal_mms.spec.definitions import maximin_share, value
from ordinal_mms.spec.errors import InputError
from ordinal_mms.verification.allocations.reasonable import stranding_bundles
from ordinal_mms.verification.audit.examples import limits, section_3, section_4, section_5
from ordinal_mms.verification.audit.examples.appendices import appendix_a, appendix_b, appendix_c
from ordinal_mms.verification.audit.examples.counting_bundles import most_bundles
from ordinal_mms.verification.runner.deadline import Deadline

HAIR = Fraction(1, 10**6)


def failing(findings):
    assert findings
    return [finding.about for finding in findings if not finding.holds]


@pytest.mark.parametrize(
    "recompute",
    [
        section_3.introduction_example,
        section_3.share_example,
        section_3.example_1,
        limits.example_2,
        limits.figure_1,
        section_4.example_3,
        section_4.example_4,
        section_4.example_5,
        section_4.remark_1,
        limits.example_6,
        limits.figure_2,
        section_5.example_7,
        section_5.remark_2,
        appendix_a.incomparable,
        appendix_a.equal_goods,
        appendix_b.example_8,
        appendix_b.not_ordinal,
        appendix_b.reductions,
        appendix_b.case_3,
        appendix_c.no_guarantee,
        appendix_c.weaker_share,
        appendix_c.incomparable,
    ],
)
def test_the_stated_numbers_come_out(recompute):
    assert failing(recompute()) == []


def test_the_introductions_ranking_survives_only_below_epsilon_1():
    assert failing(section_3.introduction_example(1 - HAIR)) == []
    assert failing(section_3.introduction_example(1)) == ["comparisons of bundles that ε changes"]
    assert failing(section_3.introduction_example(0)) == ["the same once g3 gains ε"]


@pytest.mark.parametrize("d", [3, 4, 9])
def test_the_example_of_section_3_2_needs_epsilon_below_1(d):
    assert failing(section_3.share_example(d, 1 - HAIR)) == []
    assert failing(section_3.share_example(d, 1)) == ["the first against the second"]


def test_a_cake_can_be_cut_only_after_unacceptable_pieces():
    for n in range(2, 7):
        assert failing(section_3.example_1(n, (0, 7, 0, 2), ())) == []
    assert "a piece cut" in failing(section_3.example_1(3, (1, 1, 1), [(0, 1 + HAIR)]))


@pytest.mark.parametrize("n", [3, 4, 5, 7])
def test_example_2_leaves_the_divider_short_exactly_within_its_bound(n):
    bound = Fraction(1, 2 * n - 3)
    assert failing(limits.example_2(n, HAIR)) == failing(limits.example_2(n, bound - HAIR)) == []
    assert "the bundle of all small goods" in failing(limits.example_2(n, bound))
    assert failing(limits.example_2(n, 0))


@pytest.mark.parametrize(("n", "ell"), list(product([4, 6, 10], [1, 2, 3])))
def test_example_6_leaves_the_divider_short_exactly_within_its_bound(n, ell):
    bound = Fraction(1, 2 * ell * n)
    assert failing(limits.example_6(n, ell, HAIR)) == failing(limits.example_6(n, ell, bound)) == []
    assert "the instance is ordered" in failing(limits.example_6(n, ell, bound + HAIR))
    assert "the bundle taken" in failing(limits.example_6(n, ell, 0))


def test_the_decision_procedure_agrees_with_example_6():
    v = limits.example_6_values(4, 2, Fraction(1, 100))
    assert len(stranding_bundles(v, 4, 2, Deadline(), balanced=2)) == 1


def test_example_7_is_not_1_out_of_3_if_agent_2_takes_the_first_bag():
    agents = [Additive(v) for v in section_5.EXAMPLE_7]
    bags, _ = bbfs_fair_bags(agents, Run(ScriptedChooser([1])))
    v = section_5.EXAMPLE_7[0]
    assert (bags[1], value(v, bags[0]), maximin_share(v, 1, 3)) == ((0,), 9, 10)


@pytest.mark.parametrize("n", [4, 6, 8, 20])
def test_example_8_holds_exactly_within_its_bound(n):
    bound = Fraction(2, 3 * n)
    assert failing(appendix_b.example_8(n, HAIR)) == failing(appendix_b.not_ordinal(n, HAIR)) == []
    assert failing(appendix_b.example_8(n, bound - HAIR)) == []
    assert "the best good" in failing(appendix_b.example_8(n, bound))


def test_remark_2_and_the_limit_of_equal_goods_hold_for_other_parameters():
    assert not any(failing(section_5.remark_2(n)) for n in range(1, 30))
    assert not any(failing(appendix_a.equal_goods(*p)) for p in product([2, 4, 8], [1, 2, 5]))


@settings(max_examples=30)
@given(st.lists(st.integers(0, 12), min_size=4, max_size=9), st.integers(2, 3), st.integers(1, 2))
def test_statements_about_any_valuation_hold_on_samples(v, n, ell):
    assert failing(section_4.remark_1(v, n, ell)) == []
    assert failing(appendix_b.reductions(v, n) + appendix_b.case_3(v, n)) == []
    assert failing(appendix_c.weaker_share(v, n)) == []


@settings(max_examples=30)
@given(st.lists(st.integers(0, 6), max_size=6), st.integers(1, 9))
def test_counting_bundles_agrees_with_the_definition_of_the_share(v, t):
    assert most_bundles(v, t) == sum(maximin_share(v, 1, d) >= t for d in range(1, len(v) + 1))


@pytest.mark.parametrize(
    ("example", "parameters"),
    [
        (section_3.share_example, (2,)),
        (section_3.example_1, (3, (1, 1), [(0, 1), (Fraction(1, 2), 2)])),
        (limits.example_2, (2,)),
        (limits.example_6, (2,)),
        (limits.example_6, (5,)),
        (limits.example_6, (6, 2, Fraction(1, 11))),
        (appendix_b.example_8, (7,)),
    ],
)
def test_parameters_that_make_no_instance_are_refused(example, parameters):
    with pytest.raises(InputError):
        example(*parameters)
