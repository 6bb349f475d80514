"""Appendix C: the two ways of filling bags, in percent of the proportional share."""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from ordinal_mms.reference.bags import Additive
from ordinal_mms.reference.bidirectional import bbfs, fill_bags
from ordinal_mms.reference.run import Run
from ordinal_mms.reference.unidirectional import fill_bags_best_first, unidirectional_share
from ordinal_mms.spec.definitions import value
from ordinal_mms.spec.types import Valuation, Value
from ordinal_mms.verification.experiments import fast_filling
from ordinal_mms.verification.experiments.fast_filling import PARTS, UNSERVED
from ordinal_mms.verification.experiments.model import Cell, Integers, Row, percent, require_same
from ordinal_mms.verification.runner.deadline import Deadline

FILLINGS = ("bidirectional", "unidirectional")


def grid(full: bool) -> list[Cell]:
    """The paper's n from 3 to 20 and m from n to 100. By default, m = n and every fifth m."""
    return [
        {"agents": n, "goods": m}
        for n in range(3, 21)
        for m in range(n, 101)
        if full or m == n or m % 5 == 0
    ]


def sample(cell: Cell, seed: int, instances: int, deadline: Deadline) -> list[Row]:
    """One row for each kind of threshold and of filling, all on the same instances."""
    n = cell["agents"]
    m = cell["goods"]
    random = np.random.default_rng([seed, n, m])
    drawn = np.sort(random.integers(0, 1000, (instances, n, m), np.int32, endpoint=True))
    # Goods come first and best first, as `fast_filling` wants them.
    values = drawn.transpose(2, 0, 1)[::-1].copy()
    totals = drawn.sum(axis=2)
    # The reference runs on the first instance too, and must agree.
    first = values[:, 0].T.tolist()
    rows: list[Row] = []
    for filling in FILLINGS:
        bidirectional = filling == "bidirectional"
        shares = fast_filling.individual_thresholds(values, bidirectional, deadline)
        require_same(f"{cell}", shares[0].tolist(), reference_shares(first, bidirectional))
        got = fast_filling.received(values, shares, bidirectional)
        expected = reference_received(first, shares[0].tolist(), bidirectional)
        require_same(f"{cell}", got[0].tolist(), expected)
        promised = shares * n / np.maximum(totals, 1)
        rows.append(_row(cell, "individual", filling, got, totals, promised))

        parts = fast_filling.common_parts(values, bidirectional, deadline)
        common = fast_filling.common_thresholds(totals, parts)
        got = fast_filling.received(values, common, bidirectional)
        exact = [Fraction(int(parts[0]) * sum(v), PARTS * n) for v in first]
        require_same(f"{cell}", got[0].tolist(), reference_received(first, exact, bidirectional))
        rows.append(_row(cell, "common", filling, got, totals, parts / PARTS))
    return rows


def reference_shares(ordered: Sequence[Valuation], bidirectional: bool) -> list[Value]:
    """Each agent's own threshold, by the reference code."""
    n = len(ordered)
    if bidirectional:
        return [bbfs(Additive(v), n, Run()) for v in ordered]
    return [unidirectional_share(v, n) for v in ordered]


def reference_received(
    ordered: Sequence[Valuation], thresholds: Sequence[Value], bidirectional: bool
) -> list[Value]:
    """What each agent's bag is worth to her by the reference code, or `UNSERVED`."""
    if bidirectional:
        bags = fill_bags([Additive(v) for v in ordered], thresholds, Run())
    else:
        bags = fill_bags_best_first(ordered, thresholds, Run())
    return [value(v, bags[i]) if i in bags else UNSERVED for i, v in enumerate(ordered)]


def _row(
    cell: Cell, thresholds: str, filling: str, got: Integers, totals: Integers, promised: np.ndarray
) -> Row:
    """One line of the table: what the agents got and were promised, over all instances."""
    if (got == UNSERVED).any():
        raise RuntimeError(f"{cell}: {filling} filling with {thresholds} thresholds left an agent")
    n = cell["agents"]
    ratios = got * n / np.maximum(totals, 1)
    return {
        "thresholds": thresholds,
        "filling": filling,
        **cell,
        "instances": len(got),
        "minimum": percent(ratios.min()),
        "average": percent(ratios.mean()),
        "minimum_average": percent(ratios.mean(axis=1).min()),
        "threshold_minimum": percent(promised.min()),
        "threshold_average": percent(promised.mean()),
        "above_two_thirds": int((3 * n * got > 2 * totals).all(axis=1).sum()),
    }
