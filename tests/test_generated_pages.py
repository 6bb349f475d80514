"""The notebook and the Python reference are current, and what they show is true."""

import doctest
import re
import runpy
from importlib import import_module
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

DOCS = Path(__file__).parent.parent / "docs"
API = runpy.run_path(str(DOCS / "generate_api.py"))
TUTORIAL = runpy.run_path(str(DOCS / "generate_notebook.py"))


def test_the_notebook_is_the_tutorial():
    assert TUTORIAL["NOTEBOOK"].read_text(encoding="utf-8") == TUTORIAL["regenerated"]()


def printed_words(notebook):
    return [
        "".join(output.text for output in cell.outputs).split()
        for cell in notebook.cells
        if cell.cell_type == "code"
    ]


def test_the_notebook_prints_what_the_tutorial_shows(tmp_path):
    notebook = nbformat.read(TUTORIAL["NOTEBOOK"], as_version=4)
    shown = printed_words(notebook)
    NotebookClient(notebook, timeout=None, startup_timeout=600).execute(cwd=str(tmp_path))
    assert printed_words(notebook) == shown


def test_the_python_reference_is_current():
    assert API["PAGE"].read_text(encoding="utf-8") == API["regenerated"]()


@pytest.mark.parametrize("module", API["MODULES"])
def test_every_public_name_has_an_example(module):
    """test_doctests.py runs the examples."""
    page = API["PAGE"].read_text(encoding="utf-8")
    section = re.split(r"^## ", page.partition(f"\n## `{module}`\n")[2], flags=re.MULTILINE)[0]
    entries = dict(re.findall(r"^### `(\w+)`\n(.*?)(?=^### |\Z)", section, re.M | re.S))
    assert sorted(entries) == sorted(import_module(module).__all__)
    assert [
        name for name in entries if not doctest.DocTestParser().get_examples(entries[name])
    ] == []
