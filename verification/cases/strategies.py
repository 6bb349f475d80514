"""Hypothesis strategies for the reference code."""

from fractions import Fraction
from itertools import pairwise

from hypothesis import strategies as st

from ordinal_mms.reference.choosers import Chooser, DefaultChooser, RandomChooser
from ordinal_mms.spec.types import Value
from ordinal_mms.verification.cases.targeted import (
    DividerCase,
    InstanceCase,
    divider_case,
    instance_case,
)


def choosers() -> st.SearchStrategy[Chooser]:
    """Ways to make the choices that the paper leaves open."""
    return st.builds(DefaultChooser) | st.builds(RandomChooser, st.integers(0, 2**32))


def divider_cases(most_agents: int = 6, most_ell: int = 3) -> st.SearchStrategy[DividerCase]:
    """Single turns of the divider, which Hypothesis can shrink draw by draw."""
    randoms = st.randoms(use_true_random=False)
    return st.builds(divider_case, randoms, st.integers(1, most_agents), st.integers(1, most_ell))


def instance_cases(most_agents: int = 6, most_ell: int = 3) -> st.SearchStrategy[InstanceCase]:
    """Whole instances with planted partitions."""
    randoms = st.randoms(use_true_random=True)
    return st.builds(instance_case, randoms, st.integers(1, most_agents), st.integers(1, most_ell))


@st.composite
def exact_bins(draw: st.DrawFn, d: int, size: int) -> list[int]:
    """Cut d bins of one size into up to four goods each. The 1-out-of-d share is then that size."""
    # Bins share a few patterns of cuts, so that one step of a search changes many goods at once.
    cuts = st.lists(st.integers(0, size), max_size=3).map(sorted)
    patterns = st.sampled_from(draw(st.lists(cuts, min_size=1, max_size=4)))
    return [b - a for _ in range(d) for a, b in pairwise([0, *draw(patterns), size])]


@st.composite
def awkward_valuation(draw: st.DrawFn, m: int) -> list[Value]:
    """m values of one kind: all zero, full of ties, fractions, or near ties at 10¹⁸."""
    kinds: list[st.SearchStrategy[Value]] = [
        st.integers(0, 100),
        st.integers(0, 3),
        st.builds(Fraction, st.integers(0, 12), st.integers(1, 7)),
        st.integers(10**18 - 3, 10**18 + 3),
        st.just(0),
    ]
    return draw(st.lists(draw(st.sampled_from(kinds)), min_size=m, max_size=m))


@st.composite
def awkward_valuations(draw: st.DrawFn, most_agents: int, most_goods: int) -> list[list[Value]]:
    """Tables from one agent and no goods upward, with some agents identical."""
    n = draw(st.integers(1, most_agents))
    m = draw(st.integers(0, most_goods))
    rows: list[list[Value]] = []
    for _ in range(n):
        twin = draw(st.booleans())
        rows.append(rows[-1] if rows and twin else draw(awkward_valuation(m)))
    return rows
