"""Appendix A: the greedy bound on Theorem 1's share, in percent of the proportional share.

The columns named `snake_…` are ours. They give the same bound on the snake theorem's share.
"""

from collections.abc import Callable, Sequence
from statistics import fmean
from typing import Any

import numpy as np

from ordinal_mms.reference.greedy import greedy_partition
from ordinal_mms.spec.definitions import theorem_1_out_of, worst_union
from ordinal_mms.spec.formulas import multiplicative_ratio
from ordinal_mms.spec.formulas_snake import snake_out_of
from ordinal_mms.verification.experiments.fast_greedy import greedy_bundle_values
from ordinal_mms.verification.experiments.model import (
    Cell,
    Integers,
    Observation,
    Row,
    grouped,
    observe,
    percent,
    require_same,
    rows_with,
)
from ordinal_mms.verification.runner.deadline import Deadline

DISTRIBUTIONS: dict[str, Callable[[np.random.Generator, tuple[int, int]], Integers]] = {
    "uniform-1-1000": lambda random, shape: random.integers(1, 1000, shape, endpoint=True),
    "uniform-1000-2000": lambda random, shape: random.integers(1000, 2000, shape, endpoint=True),
    "geometric-1000": lambda random, shape: random.geometric(1 / 1000, shape),
}
ELLS = range(1, 10)
# What we take "very similar" and "nearly identical" to mean, in percentage points.
_CLOSE = 2


def grid(full: bool) -> list[Cell]:
    """The paper gives the ranges. Even n, steps of 4n and ℓ ≤ 9 are as in its authors' data."""
    return [
        {"distribution": distribution, "agents": n, "goods": per_agent * n}
        for distribution in DISTRIBUTIONS
        for n in (range(4, 21, 2) if full else (4, 12, 20))
        for per_agent in range(4, 81, 4)
    ]


def sample(cell: Cell, seed: int, instances: int, deadline: Deadline) -> list[Row]:
    """One row for each ℓ, all on the same valuations."""
    distribution = cell["distribution"]
    n = cell["agents"]
    m = cell["goods"]
    random = np.random.default_rng([seed, list(DISTRIBUTIONS).index(distribution), n, m])
    drawn = np.sort(DISTRIBUTIONS[distribution](random, (instances, m)).astype(np.int32))
    ordered = drawn.T[::-1].copy()
    totals = drawn.sum(axis=1)
    first = drawn[0].tolist()
    bar = multiplicative_ratio(n)

    def greedy_bounds(ell: int, d: int) -> tuple[Integers, Any, int]:
        """The greedy bundles, each bound as a ratio, and how many ratios beat the bar."""
        deadline.check()
        bundles = greedy_bundle_values(ordered, d)
        bounds = bundles[:, :ell].sum(axis=1)
        require_same(f"{cell}", int(bounds[0]), worst_union(first, greedy_partition(first, d), ell))
        above = bounds * n * bar.denominator > totals * bar.numerator
        return bundles, bounds * n / totals, int(above.sum())

    rows: list[Row] = []
    for ell in ELLS:
        d = theorem_1_out_of(n, ell)
        bundles, ratios, above = greedy_bounds(ell, d)
        _, snake_ratios, snake_above = greedy_bounds(ell, snake_out_of(n, ell))
        rows.append(
            {
                **cell,
                "ell": ell,
                "out_of": d,
                "instances": instances,
                "average": percent(ratios.mean()),
                "minimum": percent(ratios.min()),
                "maximum": percent(ratios.max()),
                "average_by_smallest": percent((bundles[:, 0] / totals).mean() * ell * n),
                "multiplicative": percent(bar),
                "above_multiplicative": above,
                "snake_out_of": snake_out_of(n, ell),
                "snake_average": percent(snake_ratios.mean()),
                "snake_minimum": percent(snake_ratios.min()),
                "snake_above_multiplicative": snake_above,
            }
        )
    return rows


def observations(rows: Sequence[Row]) -> list[Observation]:
    """How each statement of the appendix fares on these rows."""
    return [
        _ell_1_is_worse(rows_with(rows, ell=1)),
        _better_at_20n([row for row in rows if row["ell"] >= 2 and _per_agent(row) == 20]),
        _better_from_20n_on([row for row in rows if row["ell"] >= 2 and _per_agent(row) >= 20]),
        _better_with_more_goods([row for row in rows if row["ell"] >= 2]),
        _alike_for_all_n(rows),
        _smallest_suffices(rows),
    ]


def _per_agent(row: Row) -> int:
    return int(row["goods"] // row["agents"])


def _share_above(rows: Sequence[Row]) -> str:
    above = sum(row["above_multiplicative"] for row in rows) / sum(row["instances"] for row in rows)
    return f"{above:.1%} of the valuations beat 3/4 + 1/(12n)"


def _ell_1_is_worse(rows: Sequence[Row]) -> Observation:
    return observe(
        "ell-1-worse",
        "For ℓ = 1 the ordinal guarantee is generally below 3/4.",
        "the average is below 75%",
        (row["average"] < 75 for row in rows),
        _share_above(rows),
    )


def _better_at_20n(rows: Sequence[Row]) -> Observation:
    return observe(
        "better-at-20n",
        "For ℓ ≥ 2 it beats the multiplicative one already at m ≈ 20n.",
        "at m = 20n and 2 ≤ ℓ ≤ 9, the average is above 3/4 + 1/(12n)",
        (row["average"] > row["multiplicative"] for row in rows),
        _share_above(rows),
    )


def _better_from_20n_on(rows: Sequence[Row]) -> Observation:
    return observe(
        "better-from-20n-on",
        "It does so for any ℓ ≥ 2 and any larger m.",
        "for m ≥ 20n and 2 ≤ ℓ ≤ 9, the average is above 3/4 + 1/(12n)",
        (row["average"] > row["multiplicative"] for row in rows),
        _share_above(rows),
    )


def _better_with_more_goods(rows: Sequence[Row]) -> Observation:
    """Whether each curve is higher at its end than just after m = 20n."""
    gains = [
        fmean(row["average"] for row in curve if _per_agent(row) >= 60)
        - fmean(row["average"] for row in curve if 20 <= _per_agent(row) <= 40)
        for curve in grouped(rows, "distribution", "agents", "ell")
    ]
    return observe(
        "better-with-m",
        "It gets better as m grows.",
        "a curve with ℓ ≥ 2 is higher over 60n to 80n goods than over 20n to 40n",
        (gain > 0 for gain in gains),
        f"gains of {min(gains):.2f} to {max(gains):.2f} points",
    )


def _alike_for_all_n(rows: Sequence[Row]) -> Observation:
    """Whether the averages depend on m/n, and hardly on n."""
    keyed = ({**row, "per_agent": _per_agent(row)} for row in rows)
    points = grouped(keyed, "distribution", "ell", "per_agent")
    spreads = [float(np.ptp([row["average"] for row in point])) for point in points]
    later = max(s for s, point in zip(spreads, points, strict=True) if _per_agent(point[0]) >= 20)
    return observe(
        "alike-for-all-n",
        "The results are very similar for all n.",
        f"at equal m/n, the averages for different n lie within {_CLOSE} points",
        (spread <= _CLOSE for spread in spreads),
        f"spread up to {max(spreads):.1f} points, and {later:.1f} from m = 20n on",
    )


def _smallest_suffices(rows: Sequence[Row]) -> Observation:
    """Whether ℓ times the smallest bundle is nearly the sum of the ℓ smallest."""
    losses = [row["average"] - row["average_by_smallest"] for row in rows]
    later = max(loss for loss, row in zip(losses, rows, strict=True) if _per_agent(row) >= 20)
    return observe(
        "smallest-bundle",
        "ℓ times the smallest bundle gives nearly the same.",
        f"the two averages lie within {_CLOSE} points",
        (loss <= _CLOSE for loss in losses),
        f"gap up to {max(losses):.1f} points, and {later:.1f} from m = 20n on",
    )
