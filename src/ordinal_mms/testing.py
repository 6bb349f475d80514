"""For your own test suite: two assertions, and Hypothesis strategies that find faults."""

from collections.abc import Callable
from random import Random
from typing import Any, NamedTuple, Unpack

from hypothesis import strategies as st

from ordinal_mms.api.conform.arguments import Ells, Limits, checked_domain
from ordinal_mms.api.conform.failures import failure_fields
from ordinal_mms.api.conform.results import remarks
from ordinal_mms.api.conform.verb import ConformResult, conform
from ordinal_mms.output.plain import harmless
from ordinal_mms.output.terminal import field_lines
from ordinal_mms.spec.errors import InputError
from ordinal_mms.spec.types import Value
from ordinal_mms.spec.verdict import Verdict
from ordinal_mms.verification.conformance.cases import Case, ConformTask
from ordinal_mms.verification.conformance.domain import Domain
from ordinal_mms.verification.conformance.drawing import FULL_SIZE, draw_case
from ordinal_mms.verification.conformance.feature_sampler import draw_by_features
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.shares.solve import solve_share

__all__ = [
    "ShareCase",
    "assert_allocate_conforms",
    "assert_share_conforms",
    "share_cases",
    "valuations",
]

Function = str | Callable[..., Any]

# Enough cases to catch most faults, in the few seconds that a test may take.
_CASES = 1000
# Few enough goods for a plain solver in the user's own test.
_GOODS = 10
# If this many draws all miss the domain, it is taken to be empty.
_MOST_DRAWS = 1000
# One case in this many loses some goods, which is how Hypothesis shrinks it.
_THINNING_ODDS = 4


def assert_share_conforms(function: Function, **options: Any) -> ConformResult:
    """Fail unless `function(values, ell, out_of)` passes 1,000 cases. Options are `conform`'s.

    >>> def one_bundle(values, ell, out_of):
    ...     return sum(values)
    >>> print(assert_share_conforms(one_bundle, ell=1, out_of=1, cases=20).verdict)
    holds
    """
    __tracebackhide__ = True
    return _assert_conforms("share", function, options)


def assert_allocate_conforms(
    function: Function, *, out_of: int | str, **options: Any
) -> ConformResult:
    """Fail unless `function(valuations)` passes 1,000 cases. Options are `conform`'s.

    >>> def nothing_for_anyone(valuations):
    ...     return [[] for _ in valuations]
    >>> try:
    ...     assert_allocate_conforms(nothing_for_anyone, out_of="2*n")
    ... except AssertionError as error:
    ...     print(str(error).split()[0])
    Violated.
    """
    __tracebackhide__ = True
    return _assert_conforms("allocate", function, {"out_of": out_of, **options})


def _assert_conforms(task: str, function: Function, options: dict[str, Any]) -> ConformResult:
    """Run `conform`, and raise its report as an `AssertionError` unless the claim holds."""
    __tracebackhide__ = True
    result = conform(task, function, **{"cases": _CASES, "fail_fast": True, **options})
    if result.verdict is Verdict.HOLDS:
        return result
    lines = [f"{result.verdict.capitalize()}. {result.scope}"]
    for failure in result.failures:
        lines += [failure.title, *field_lines(failure_fields(failure))]
    raise AssertionError("\n".join(map(harmless, [*lines, *remarks(result)])))


class ShareCase(NamedTuple):
    """An input, and its exact ℓ-out-of-d share. `share_cases` draws these.

    >>> values, ell, out_of, expected = ShareCase([3, 3, 2, 2, 2], ell=1, out_of=2, share=6)
    >>> expected
    6
    """

    values: list[Value]
    ell: int
    out_of: int
    share: Value


def share_cases(
    *, ell: Ells | None = None, out_of: int | str | None = None, **limits: Unpack[Limits]
) -> st.SearchStrategy[ShareCase]:
    """A Hypothesis strategy of inputs for a share function, each with its answer.

    They have at most 10 goods unless `max_goods` says otherwise.

    >>> from hypothesis import given, settings
    >>> @settings(deadline=None, max_examples=20)
    ... @given(share_cases(ell=1))
    ... def test_no_share_beats_the_average(case):
    ...     assert case.share * case.out_of <= sum(case.values)
    >>> test_no_share_beats_the_average()
    """

    def answered(case: Case) -> ShareCase:
        (v,) = case.valuations
        return ShareCase(
            list(v), case.ell, case.d, solve_share(v, case.ell, case.d, Deadline()).lower
        )

    limits["max_goods"] = limits.get("max_goods") or _GOODS
    return _cases(checked_domain(ConformTask.SHARE, ell, out_of, limits)).map(answered)


def valuations(**limits: Unpack[Limits]) -> st.SearchStrategy[list[list[Value]]]:
    """A Hypothesis strategy of tables, each a list of values for each agent.

    They have at most 10 goods unless `max_goods` says otherwise.

    >>> from hypothesis import given, settings
    >>> @settings(deadline=None, max_examples=20)
    ... @given(valuations(max_agents=3, no_zeros=True))
    ... def test_every_good_is_wanted(table):
    ...     assert all(worth > 0 for row in table for worth in row)
    >>> test_every_good_is_wanted()
    """
    limits["max_goods"] = limits.get("max_goods") or _GOODS
    domain = checked_domain(ConformTask.ALLOCATE, 1, "floor(3*n/2)", limits)
    return _cases(domain).map(lambda case: [list(v) for v in case.valuations])


def _cases(domain: Domain) -> st.SearchStrategy[Case]:
    """A strategy of cases inside the domain.

    A seed draws the case. Hypothesis then picks which goods stay, and so shrinks it by goods.
    """

    @st.composite
    def cases(draw: st.DrawFn) -> Case:
        whole = _inside(Random(draw(st.integers(0, 2**64))), domain)
        if draw(st.integers(0, _THINNING_ODDS - 1)) == 0:
            kept = [g for g in range(whole.m) if draw(st.booleans())]
            rows = tuple(tuple(v[g] for g in kept) for v in whole.valuations)
            part = Case(whole.task, rows, whole.ell, whole.d)
            if domain.contains(part):
                return part
        return whole

    return cases()


def _inside(random: Random, domain: Domain) -> Case:
    """A case that lies inside the domain."""
    for _ in range(_MOST_DRAWS):
        draw = random.choice([draw_case, draw_by_features])
        case = draw(random, domain, domain.capped(FULL_SIZE))
        if domain.contains(case):
            return case
    raise InputError("The limits allow no input.")
