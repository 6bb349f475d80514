"""Correct code is never accused, and a run that tested nothing never holds."""

from decimal import Decimal
from fractions import Fraction
from itertools import count, product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ordinal_mms import Verdict, conform
from ordinal_mms.spec.checkers import check_allocation
from ordinal_mms.verification.cases.strategies import awkward_valuations
from ordinal_mms.verification.conformance import oracle
from ordinal_mms.verification.conformance.cases import Case, ConformTask
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.shares.bounds import ShareBounds
from ordinal_mms.verification.shares.solve import solve_share

NO_FAIR_SPLIT = [
    [1, 16, 23, 26, 4, 10, 12, 19, 9],
    [1, 16, 22, 26, 4, 9, 13, 20, 9],
    [1, 15, 23, 25, 4, 10, 13, 20, 9],
]


def share(values, ell, d):
    return solve_share(values, ell, d, Deadline()).lower


def outcome(reply, values, d=2, **options):
    """The kind of failure that this reply earns, or else the verdict."""
    case = {"values": values, "ell": 1, "out_of": d}
    result = conform("share", lambda *_: reply, replay=case, **options)
    return result.failures[0].kind if result.failures else result.verdict.value


@pytest.mark.parametrize(
    "reply",
    [
        *(3, 3.0, "3", " 6/2 ", "3e0", Decimal("3.00"), Fraction(3)),
        *(np.int64(3), np.uint8(3), np.float32(3), np.array(3), np.array(3.0)),
        *(
            (3, [[0], [1, 2]]),
            [[0], [1, 2]],
            ((1, 2), (0,)),
            [{0, 3}, frozenset({1, 2})],
            [range(1), range(1, 3)],
        ),
        *({(0,), (1, 2)}, {0: [0], 1: [1, 2]}, {"a": [0], "b": [1, 2]}.values()),
        *(np.array([[0, 3], [1, 2]]), [np.array([0.0]), [np.int8(1), np.int64(2)]]),
    ],
    ids=repr,
)
def test_a_right_answer_passes_in_any_form(reply):
    assert outcome(reply, [3, 2, 1, 0]) == "holds"


@pytest.mark.parametrize(
    ("reply", "kind"),
    [
        *((r, "wrong-share") for r in (2, 4, -3, 3.0000000001, "5/2", [[0, 1], [2]], [[0], [1]])),
        *((r, "invalid-partition") for r in ([[0], [0, 1]], [[0], [4]], [[0], [-1]], [[0, 1, 2]])),
        *((r, "invalid-partition") for r in ([], [[0], [1, 2], []], (range(9) for _ in count()))),
        *((r, "malformed-reply") for r in (None, True, "three", "1/0", "1e9999", b"3", 3j)),
        *((r, "malformed-reply") for r in (float("nan"), np.inf, Decimal("NaN"), object())),
        *((r, "malformed-reply") for r in ((4, [[0], [1, 2]]), [0, 1, 1], [[0.5], [1]])),
        *((r, "malformed-reply") for r in ([["0"], ["1"]], [[True], [False]], np.eye(2) > 0)),
    ],
)
def test_a_wrong_answer_fails_by_its_kind(reply, kind):
    assert outcome(reply, [3, 2, 1, 0]) == kind


@pytest.mark.parametrize(
    ("reply", "share", "tolerance", "expected"),
    [
        (0.8, "4/5", 0, "holds"),
        (np.float32(0.8), "4/5", 0, "holds"),
        (0.8, Fraction(0.8), 0, "holds"),
        (float(2**70), 2**70, 0, "holds"),
        (0.7 + 0.1, "4/5", 0, "wrong-share"),
        (1 / 3, "1/3", 0, "wrong-share"),
        (float(2**53 + 1), 2**53 + 1, 0, "wrong-share"),
        (2**53, 2**53 + 1, 0, "wrong-share"),
        (1 / 3, "1/3", 1e-9, "holds"),
        (1e-12, 0, 1e-9, "holds"),
        (0.3334, "1/3", 1e-9, "wrong-share"),
    ],
)
def test_a_float_must_be_the_share_in_binary_or_in_decimal(reply, share, tolerance, expected):
    assert outcome(reply, [share, share], tolerance=tolerance) == expected


def test_empty_bundles_may_be_left_out():
    assert outcome([[0], [1]], [5, 5], d=3) == "holds"


def test_a_share_that_is_too_high_needs_a_second_engine(monkeypatch):
    case = {"values": [3, 3, 2], "ell": 1, "out_of": 2}
    (failure,) = conform("share", lambda *_: 4, replay=case).failures
    assert failure.engines == ("branch-and-bound", "exhaustive")
    monkeypatch.setattr(oracle, "confirm_below", lambda *_: None)
    result = conform("share", lambda *given: share(*given) + 1, cases=5)
    assert (result.verdict, result.failures, result.counts.suspect) == (Verdict.UNDECIDED, (), 5)


def test_a_fault_in_our_engine_is_not_blamed_on_the_user(monkeypatch):
    monkeypatch.setattr(oracle, "best_share", lambda *_: ShareBounds(5, 5, ((0, 2, 4), (1, 3))))
    for reply in (6, [[0, 1], [2, 3, 4]]):
        with pytest.raises(RuntimeError):
            outcome(reply, [3, 3, 2, 2, 2])


@pytest.mark.parametrize("change", ["scale", "permute", "add_zero"])
def test_answers_must_agree_where_the_share_is_out_of_reach(monkeypatch, change):
    monkeypatch.setattr(oracle, "best_share", lambda case, i, _: oracle.cheap_share(case, i))
    values = [300, 301, 200, 201, 202]
    case = {"values": values, "ell": 1, "out_of": 2, "change": change}
    assert conform("share", share, replay=case).verdict is Verdict.HOLDS
    result = conform("share", lambda v, *rest: share(v, *rest) - (v == values), replay=case)
    assert result.failures[0].title == "Wrong share (inconsistent)"
    assert result.failures[0].input["change"] == change


def refuse(valuations):
    raise ValueError("there is no such allocation")


@pytest.mark.parametrize("allocator", [refuse, lambda _: None, lambda _: [[0], [1], [2]]])
def test_nothing_is_blamed_where_no_allocation_meets_the_guarantee(allocator):
    case = {"valuations": NO_FAIR_SPLIT}
    result = conform("allocate", allocator, out_of="n", replay=case)
    assert (result.verdict, result.counts.impossible) == (Verdict.UNDECIDED, 1)
    assert "no allocation can meet" in result.scope
    blamed = conform("allocate", allocator, out_of="n", ratio="39/40", replay=case)
    (fair,) = (shown for shown in blamed.failures[0].evidence if shown.role == "allocation")
    assert not check_allocation(NO_FAIR_SPLIT, fair.bundles, [39] * 3, complete=False)


@settings(max_examples=150)
@given(awkward_valuations(3, 5), st.integers(1, 3), st.sampled_from([1, Fraction(3, 2)]))
def test_a_fair_allocation_is_found_just_when_there_is_one(valuations, d, ratio):
    case = Case(ConformTask.ALLOCATE, tuple(map(tuple, valuations)), 1, d)
    shares = [oracle.best_share(case, i, Deadline()) for i in range(case.n)]
    exists = any(
        all(
            sum(x for x, owner in zip(v, owners, strict=True) if owner == i) >= ratio * s.lower
            for i, (v, s) in enumerate(zip(valuations, shares, strict=True))
        )
        for owners in product(range(case.n), repeat=case.m)
    )
    assert (oracle.fair_allocation(case, shares, ratio, Deadline()) is not None) == exists


def test_an_allocation_may_leave_goods_out_but_must_say_whose_each_bundle_is():
    case = {"valuations": [[5, 1, 1], [1, 5, 1]]}
    assert conform("allocate", lambda _: [[0], [1]], out_of=2, replay=case).verdict == "holds"
    (failure,) = conform("allocate", lambda _: {(0,), (1,)}, out_of=2, replay=case).failures
    assert failure.kind == "malformed-reply"


def decline(*_):
    raise NotImplementedError("not yet")


@pytest.mark.parametrize(
    ("function", "options", "words"),
    [
        (decline, {}, "No case was tested. It declined 40 cases."),
        (lambda *_: NotImplemented, {}, "No case was tested. It declined 40 cases."),
        (lambda *given: share(*given) and NotImplemented, {}, "Every share was 0"),
        (lambda *_: 0, {"max_goods": 2, "out_of": 3, "ell": 1}, "Every share was 0"),
        (share, {"max_goods": 1, "no_degenerate": True}, "No case was tested."),
        (share, {"time_limit": 0}, "Time ran out"),
    ],
)
def test_a_run_that_tested_nothing_is_undecided(function, options, words):
    result = conform("share", function, cases=40, **options)
    assert result.verdict is Verdict.UNDECIDED
    assert words in result.scope


def test_one_fault_is_shown_once_and_different_faults_apart():
    def faulty(values, ell, d):
        if 0 in values:
            raise KeyError(values)
        return share(values, ell, d) * (2 if len(values) > d + 2 else 1)

    result = conform("share", faulty, cases=300)
    assert sorted(failure.kind for failure in result.failures) == ["crash", "wrong-share"]
    assert sum(failure.times for failure in result.failures) == result.counts.failed > 100
    # Shrinking the wrong share must not stray into the crash.
    wrong = next(failure for failure in result.failures if failure.kind == "wrong-share")
    assert wrong.input == {"values": ["1"] * 5, "ell": 1, "out_of": 2}
