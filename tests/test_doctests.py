"""Every example in a docstring runs, and prints what it shows."""

import doctest
import re
from importlib import import_module
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
FOLDERS = {
    "ordinal_mms": ROOT / "src/ordinal_mms",
    **{f"ordinal_mms.{part}": ROOT / part for part in ("spec", "reference", "verification")},
}
MODULES = sorted(
    {
        ".".join([package, *file.relative_to(folder).with_suffix("").parts])
        for package, folder in FOLDERS.items()
        for file in folder.rglob("*.py")
        if re.search(r"^ *>>> ", file.read_text(encoding="utf-8"), re.MULTILINE)
    }
)


@pytest.mark.parametrize("name", MODULES)
def test_the_examples_run(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    failed, attempted = doctest.testmod(import_module(name.removesuffix(".__init__")))
    assert attempted > 0
    assert failed == 0
