from fractions import Fraction

import pytest

import ordinal_mms
from ordinal_mms.conjectures import share
from ordinal_mms.spec.definitions import maximin_share
from ordinal_mms.verification.search.conjectures import users

CLAIMS = [
    (lambda v: share(v, 1, 2) * 2 <= sum(v), "holds"),
    (lambda v: share(v, 1, 2) >= (sum(v) - max(v)) / 2, "holds"),
    (lambda v: share(v, 1, 2) >= share(v[1:], 1, 2) >= share(v, 1, 3), "holds"),
    (lambda v: share(v, 2, 3) >= 2 * share(v, 1, 3), "holds"),
    (lambda v: share([*v, 1], 1, 1) == sum(v) + 1, "holds"),
    (lambda v: share(v, 1, 5) == 0, "holds"),
    (lambda v: share(v, 2, 3) <= 2 * share(v, 1, 3), "violated"),
    (lambda v: share(v, 1, 2) <= max(v), "violated"),
    (lambda v: 7 * share(v, 1, 2) != 1000003, "violated"),
]


@pytest.mark.parametrize(("claim", "verdict"), CLAIMS)
def test_claims_about_shares_are_proved_or_refuted(here, claim, verdict):
    result = here(predicate=lambda rows: claim(rows[0]), agents=1, goods=4, method="symbolic")
    assert result.verdict == verdict
    assert verdict == "holds" or not claim(result.valuations[0])


@pytest.mark.parametrize(("claim", "verdict"), [CLAIMS[1], CLAIMS[-1]])
def test_forking_on_the_definition_agrees(here, monkeypatch, claim, verdict):
    monkeypatch.setattr(users, "_SHARES_PER_AGENT", 0)
    result = here(predicate=lambda rows: claim(rows[0]), agents=1, goods=3, method="symbolic")
    assert result.verdict == verdict


def test_an_error_counts_only_where_the_true_share_leads_to_it(here):
    def predicate(rows):
        return share(rows[0], 1, 2) >= min(rows[0]) or rows[9]

    assert here(predicate=predicate, agents=1, goods=2).verdict == "holds"
    assert "IndexError" in here(predicate=predicate, agents=1, goods=1).scope


def test_a_share_is_divided_exactly(here):
    result = here(predicate=lambda r: share(r[0], 1, 1) / 49 * 49 >= r[0][0], agents=1, goods=1)
    assert result.verdict == "holds"


@pytest.mark.parametrize(("bound", "verdict"), [(1 / 2, "holds"), (0.49, "violated")])
def test_values_may_be_divided_by_their_total_before_or_after(here, bound, verdict):
    def predicate(rows):
        v = rows[0]
        if sum(v) == 0:
            return True
        part = share([x / sum(v) for x in v], 1, 2)
        return part == share(v, 1, 2) / sum(v) and part <= bound

    assert here(predicate=predicate, agents=1, goods=3, method="symbolic").verdict == verdict


def test_thresholds_may_use_it_too(here):
    assert here(threshold=lambda v, n: share(v, 1, n), agents=2, goods=3).verdict == "holds"


def test_on_numbers_it_is_the_definition():
    v = [5, Fraction(7, 2), 3, 3, 1, 0]
    assert [share(v, ell, 3) for ell in (1, 2)] == [maximin_share(v, ell, 3) for ell in (1, 2)]
    with pytest.raises(ValueError, match="1 ≤ ell ≤ out_of"):
        share(v, 3, 2)


def test_the_verb_of_the_same_name_points_here(here):
    result = here(predicate=lambda rows: ordinal_mms.share(rows[0], 1, 2) >= 0, agents=1, goods=2)
    assert result.verdict == "undecided"
    assert "ordinal_mms.conjectures" in result.scope
