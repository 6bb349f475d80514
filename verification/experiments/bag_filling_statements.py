"""The empirical statements of Appendix C, each held against the sample."""

from collections.abc import Sequence
from statistics import fmean

from ordinal_mms.spec.formulas_section_5 import theorem_2_out_of
from ordinal_mms.verification.experiments.model import (
    Observation,
    Row,
    grouped,
    observe,
    rows_with,
)

MEASURES = ("minimum", "average", "minimum_average")


def observations(rows: Sequence[Row]) -> list[Observation]:
    """How each statement of the appendix fares on these rows."""
    individual = _leads(rows, "individual")
    common = _leads(rows, "common")
    return [
        _beats_the_guarantee(rows_with(rows, thresholds="individual", filling="bidirectional")),
        _above_two_thirds(rows_with(rows, thresholds="individual")),
        _higher("individual", "average", "Bidirectional filling averages higher.", individual),
        _five_percent(individual),
        _higher("individual", "minimum_average", "Its minimum average is higher.", individual),
        _always_exceeds("individual", 4, individual),
        _higher("common", "threshold_average", "It reaches a higher common ratio.", common),
        _especially_with_few_goods(common),
        _always_exceeds("common", 6, common),
    ]


def _leads(rows: Sequence[Row], thresholds: str) -> list[Row]:
    """For each n and m, by how many points bidirectional filling leads in each measure."""
    leads: list[Row] = []
    for pair in grouped(rows_with(rows, thresholds=thresholds), "agents", "goods"):
        both, one = sorted(pair, key=lambda row: row["filling"])
        lead = {key: both[key] - one[key] for key in (*MEASURES, "threshold_average")}
        leads.append({"agents": both["agents"], "goods": both["goods"], **lead})
    return leads


def _beats_the_guarantee(rows: Sequence[Row]) -> Observation:
    """Whether the average BBFS is above all that Theorem 2 promises.

    With fewer goods the guarantee is 0. It is never more than 2/3.
    """
    averages = [r["threshold_average"] for r in rows if r["goods"] >= theorem_2_out_of(r["agents"])]
    return observe(
        "beats-guarantee",
        "Algorithm 3 does far better than its guarantee.",
        "for m ≥ ⌈3n/2⌉ the average BBFS is above 2/3",
        (average > 200 / 3 for average in averages),
        f"from {min(averages):.1f}% to {max(averages):.1f}%",
    )


def _above_two_thirds(rows: Sequence[Row]) -> Observation:
    """Whether each way of filling gives everyone over 2/3 on most instances."""
    both, one = (
        fmean(row["above_two_thirds"] / row["instances"] for row in rows_with(rows, filling=name))
        for name in ("bidirectional", "unidirectional")
    )
    return observe(
        "above-two-thirds",
        "Both ways of filling exceed 2/3 on most instances.",
        "on more than half of all instances, every agent has more than 2/3",
        (both > 1 / 2, one > 1 / 2),
        f"bidirectional {both:.1%}, unidirectional {one:.1%}",
    )


def _higher(thresholds: str, measure: str, statement: str, leads: Sequence[Row]) -> Observation:
    """Whether bidirectional filling leads in one measure.

    With at most one spare good the two ways tie, so those cells are left out.
    """
    margins = [lead[measure] for lead in leads if lead["goods"] > lead["agents"] + 1]
    return observe(
        f"{thresholds}-{measure.replace('_', '-')}",
        statement,
        f"with {thresholds} thresholds and m > n + 1, its {measure} is higher",
        (margin > 0 for margin in margins),
        f"lead {fmean(margins):.1f} points on average, "
        f"from {min(margins):.1f} to {max(margins):.1f}",
    )


def _five_percent(leads: Sequence[Row]) -> Observation:
    """Whether the average lead is about five points."""
    received = fmean(lead["average"] for lead in leads)
    promised = fmean(lead["threshold_average"] for lead in leads)
    return observe(
        "five-percent",
        "Its average leads by about 5%.",
        "over the whole grid, the average value received leads by 4 to 6 points",
        [4 <= received <= 6],
        f"{received:.1f} points in value received, {promised:.1f} in thresholds",
    )


def _always_exceeds(thresholds: str, figure: int, leads: Sequence[Row]) -> Observation:
    """Whether bidirectional filling leads in every measure, in every cell."""
    margins = [lead[measure] for lead in leads for measure in MEASURES]
    behind = sum(margin < 0 for margin in margins)
    return observe(
        f"{thresholds}-always",
        f"It always exceeds unidirectional filling (Figure {figure}).",
        f"with {thresholds} thresholds, its minimum, average and minimum average are each higher",
        (margin > 0 for margin in margins),
        f"{margins.count(0)} ties; behind {behind} times, "
        f"by up to {max(0, -min(margins)):.1f} points",
        always=True,
    )


def _especially_with_few_goods(leads: Sequence[Row]) -> Observation:
    """Whether, for each n, the lead is larger below 2n goods than from 2n on."""
    pairs = []
    for same_n in grouped(leads, "agents"):
        n = same_n[0]["agents"]
        few = [lead["threshold_average"] for lead in same_n if n < lead["goods"] < 2 * n]
        many = [lead["threshold_average"] for lead in same_n if lead["goods"] >= 2 * n]
        if few and many:
            pairs.append((fmean(few), fmean(many)))
    with_few, with_many = map(fmean, zip(*pairs, strict=True))
    return observe(
        "common-few-goods",
        "That lead is largest when m < 2n.",
        "for each n, the average common ratio leads by more over n < m < 2n than over m ≥ 2n",
        (few > many for few, many in pairs),
        f"{with_few:.1f} points against {with_many:.1f}",
    )
