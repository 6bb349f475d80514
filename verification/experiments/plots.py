"""Figures 3 to 7, and ours of the snake theorem, as PNG, from the rows of the CSV alone."""

from collections.abc import Mapping, Sequence
from io import BytesIO
from typing import TYPE_CHECKING, Any

import numpy as np

from ordinal_mms.verification.experiments.bag_filling import FILLINGS
from ordinal_mms.verification.experiments.guarantees import DISTRIBUTIONS, ELLS
from ordinal_mms.verification.experiments.model import Row, grouped, rows_with

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# The end of the colour map is a yellow too pale for a line on white.
_LAST_COLOUR = 0.92
_PERCENT = "% of the proportional share"
_RECEIVED = {"minimum": "minimum", "average": "average", "minimum_average": "minimum average"}
_GUARANTEED = {"threshold_minimum": "minimum", "threshold_average": "average"}


def figure_3(rows: Sequence[Row]) -> bytes:
    """The greedy bound against m: a curve for each ℓ, and a panel for each distribution and n."""
    from matplotlib import colormaps

    figure, axes = _panels("Figure 3. Greedy bound on the ℓ-out-of-(ℓ+½)n share, on average", 3)
    for pair, distribution in zip(axes, DISTRIBUTIONS, strict=True):
        for panel, n in zip(pair, (4, 20), strict=True):
            shown = rows_with(rows, distribution=distribution, agents=n)
            for ell in ELLS:
                colour = colormaps["viridis"](_LAST_COLOUR * (ell - 1) / (len(ELLS) - 1))
                curve = rows_with(shown, ell=ell)
                panel.plot(*_series(curve, "average"), color=colour, label=f"ℓ = {ell}")
            panel.axhline(shown[0]["multiplicative"], color="black", label="3/4 + 1/(12n)")
            panel.axvline(20 * n, color="grey", linestyle=":", label="m = 20n")
            panel.set(title=f"{distribution}, n = {n}", ylim=(50, 100))
    figure.legend(*axes[0][0].get_legend_handles_labels(), loc="outside right center")
    return _png(figure, _PERCENT)


def figure_snake(rows: Sequence[Row]) -> bytes:
    """Figure 3's bound for three values of ℓ, on Theorem 1's share and on the snake theorem's."""
    figure, axes = _panels("Greedy bound on two guaranteed shares, on average", 3)
    # A cell from a checkpoint of an earlier release has no such column.
    with_snake = [row for row in rows if "snake_average" in row]
    for pair, distribution in zip(axes, DISTRIBUTIONS, strict=True):
        for panel, n in zip(pair, (4, 20), strict=True):
            cell = {"distribution": distribution, "agents": n}
            for ell, colour in zip((1, 2, 4), ("C0", "C1", "C2"), strict=True):
                ours = _series(rows_with(with_snake, **cell, ell=ell), "snake_average")
                panel.plot(*ours, color=colour, label=f"ℓ = {ell}, snake")
                papers = _series(rows_with(rows, **cell, ell=ell), "average")
                panel.plot(*papers, "--", color=colour, label=f"ℓ = {ell}, Theorem 1")
            multiplicative = rows_with(rows, **cell)[0]["multiplicative"]
            panel.axhline(multiplicative, color="black", linewidth=1, label="3/4 + 1/(12n)")
            panel.set(title=f"{distribution}, n = {n}", ylim=(50, 100))
    figure.legend(*axes[0][0].get_legend_handles_labels(), loc="outside right center")
    return _png(figure, _PERCENT)


def figure_4(rows: Sequence[Row]) -> bytes:
    title = "Figure 4. Value received, with individual thresholds"
    return _curves(title, rows_with(rows, thresholds="individual"))


def figure_5(rows: Sequence[Row]) -> bytes:
    title = "Figure 5. Value received, with individual thresholds"
    return _heat_maps(title, rows_with(rows, thresholds="individual"), _RECEIVED)


def figure_6(rows: Sequence[Row]) -> bytes:
    title = "Figure 6. Value received, with a common ratio"
    return _curves(title, rows_with(rows, thresholds="common"))


def figure_7(rows: Sequence[Row]) -> bytes:
    title = "Figure 7. The common ratio guaranteed to all agents"
    return _heat_maps(title, rows_with(rows, thresholds="common"), _GUARANTEED)


def _curves(title: str, rows: Sequence[Row]) -> bytes:
    """The value received against m, for both ways of filling, in a panel for each of four n."""
    figure, axes = _panels(title, 2)
    for panel, n in zip(axes.flat, (3, 5, 10, 20), strict=True):
        for (measure, name), colour in zip(_RECEIVED.items(), ("C1", "C0", "C2"), strict=True):
            for filling, style in zip(FILLINGS, ("-", "--"), strict=True):
                curve = _series(rows_with(rows, agents=n, filling=filling), measure)
                panel.plot(*curve, style, color=colour, linewidth=1.2, label=f"{name}, {filling}")
        panel.axhline(200 / 3, color="black", linestyle=":", label="2/3")
        panel.set(title=f"n = {n}", ylim=(0, 115))
    axes[0][0].legend(loc="lower right", fontsize="small")
    return _png(figure, _PERCENT)


def _heat_maps(title: str, rows: Sequence[Row], measures: Mapping[str, str]) -> bytes:
    """Each measure over n and m, for both ways of filling.

    The two maps of a measure share a scale, so that they can be compared.
    """
    figure, axes = _panels(title, len(measures))
    for pair, (measure, name) in zip(axes, measures.items(), strict=True):
        low = min(row[measure] for row in rows)
        high = max(row[measure] for row in rows)
        for panel, filling in zip(pair, FILLINGS, strict=True):
            for line in grouped(rows_with(rows, filling=filling), "agents"):
                n = line[0]["agents"]
                goods, heights = _series(line, measure)
                edges = [goods[0] - 0.5, *np.convolve(goods, [0.5, 0.5], "valid"), goods[-1] + 0.5]
                mesh = panel.pcolormesh(edges, [n - 0.5, n + 0.5], [heights], vmin=low, vmax=high)
            panel.set(title=f"{filling}: {name}", yticks=[3, 5, 10, 15, 20])
        figure.colorbar(mesh, ax=pair, label=_PERCENT.replace(" the", ""))
    return _png(figure, "agents (n)")


def _series(rows: Sequence[Row], measure: str) -> tuple[list[int], list[float]]:
    return [row["goods"] for row in rows], [row[measure] for row in rows]


def _panels(title: str, height: int) -> tuple["Figure", Any]:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(10, 0.8 + 2.6 * height), dpi=90, layout="constrained")
    figure.suptitle(title)
    return figure, figure.subplots(height, 2)


def _png(figure: "Figure", vertical: str) -> bytes:
    figure.supxlabel("goods (m)", fontsize="medium")
    figure.supylabel(vertical, fontsize="medium")
    buffer = BytesIO()
    figure.savefig(buffer, format="png", metadata={"Software": None})
    return buffer.getvalue()
