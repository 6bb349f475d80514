"""Photograph parts of the pages of `allocate` for the manual: python docs/generate_pictures.py

It needs the `test` extra, and chromium on PATH.
"""

import shutil
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

from ordinal_mms import allocate, read_instance

DOCS = Path(__file__).parent
PICTURES = {
    "allocation": ("estate.csv", "#bundles"),
    "studio-partitions": ("studio.csv", "#partitions .cards"),
    "studio-cut": ("studio.csv", ".cut .card"),
    "studio-bundles": ("studio.csv", "#bundles .card"),
}

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=shutil.which("chromium"))
        tab = browser.new_page(viewport={"width": 1000, "height": 800}, device_scale_factor=1.5)
        for name, (table, part) in PICTURES.items():
            page = Path(folder, f"{name}.html")
            allocate(read_instance(DOCS.parent / "examples" / table)).write_report(page)
            tab.goto(page.as_uri())
            tab.locator(part).screenshot(path=DOCS / "images" / f"{name}.png")
