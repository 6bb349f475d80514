"""Make the manual's pictures: python docs/generate_pictures.py

Most are photographs of the pages of `allocate`. It needs the `test` extra, and chromium on PATH.
"""

import shutil
import tempfile
from fractions import Fraction
from pathlib import Path

from matplotlib.figure import Figure
from playwright.sync_api import sync_playwright

from ordinal_mms import allocate, read_instance
from ordinal_mms.verification.proofs.ours.snake.weights import weight
from ordinal_mms.verification.proofs.values import value_of

DOCS = Path(__file__).parent
# Each picture's table, its algorithm, and the part of the page.
PICTURES = {
    "allocation": ("estate.csv", "balanced", "#bundles"),
    "studio-partitions": ("studio.csv", "balanced", "#partitions .cards"),
    "studio-cut": ("studio.csv", "balanced", ".cut .card"),
    "studio-bundles": ("studio.csv", "balanced", "#bundles .card"),
    "snake-columns": ("estate.csv", "snake", ".cut .card"),
}


def photograph_pages() -> None:
    """Write each page of `PICTURES`, and take a screenshot of its part."""
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=shutil.which("chromium"))
        tab = browser.new_page(viewport={"width": 1000, "height": 800}, device_scale_factor=1.5)
        for name, (table, algorithm, part) in PICTURES.items():
            page = Path(folder, f"{name}.html")
            instance = read_instance(DOCS.parent / "examples" / table)
            allocate(instance, algorithm=algorithm).write_report(page)
            tab.goto(page.as_uri())
            tab.locator(part).screenshot(path=DOCS / "images" / f"{name}.png")


def draw_weights() -> None:
    """Plot the weight and the tax of a value, by evaluating the definition that the proofs use."""
    c = 1
    delta = Fraction(1, 7)
    q = (c - delta) / 2
    corners = {"0": 0, "δ": delta, "q": q, "q + δ": q + delta, "c − δ": c - delta, "c": c}
    values = list(corners.values())
    weights = [value_of(weight, {"c": c, "delta": delta, "x": x}) for x in values]
    taxes = [x - w for x, w in zip(values, weights, strict=True)]
    figure = Figure(figsize=(9, 2.8), dpi=110, layout="constrained")
    panels = zip(figure.subplots(1, 2), ("Weight", "Tax"), (weights, taxes), strict=True)
    for (panel, title, heights), ticks in zip(panels, ("0 δ 2δ 3δ", "0 b/2 b"), strict=True):
        for start in values[::2]:
            panel.axvspan(float(start), float(start + delta), color="0.92")
        panel.plot(values, heights)
        panel.set_xticks([float(x) for x in values], corners)
        panel.set_yticks([float(y) for y in sorted(set(heights))], ticks.split())
        panel.set(title=title, xlabel="value of a good", xlim=(0, c))
    figure.savefig(DOCS / "images" / "snake-weight.png", metadata={"Software": None})


if __name__ == "__main__":
    photograph_pages()
    draw_weights()
