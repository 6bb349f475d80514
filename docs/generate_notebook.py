"""Rewrite examples/tutorial.ipynb from tutorial.md: python docs/generate_notebook.py

A Python block becomes a code cell, and a text block after it becomes that cell's output.
"""

import re
from collections.abc import Iterator
from pathlib import Path

import nbformat
from nbformat import v4

PAGE = Path(__file__).with_name("tutorial.md")
NOTEBOOK = PAGE.parents[1] / "examples" / "tutorial.ipynb"
_CELL = re.compile(r"^```python\n(.*?)\n```\n(?:\n```text\n(.*?)```\n)?", re.MULTILINE | re.DOTALL)
_KERNEL = {"name": "python3", "display_name": "Python 3", "language": "python"}


def cells() -> Iterator[nbformat.NotebookNode]:
    page = PAGE.read_text(encoding="utf-8")
    prose_starts = 0
    for block in _CELL.finditer(page):
        yield _prose(page[prose_starts : block.start()])
        code, printed = block.groups()
        outputs = [v4.new_output("stream", text=printed)] if printed else []
        yield v4.new_code_cell(code, outputs=outputs)
        prose_starts = block.end()
    yield _prose(page[prose_starts:])


def _prose(text: str) -> nbformat.NotebookNode:
    """Links to other pages must lead out of examples/."""
    return v4.new_markdown_cell(re.sub(r"\]\((?=[\w-]+\.md)", "](../docs/", text.strip()))


def regenerated() -> str:
    notebook = v4.new_notebook(cells=list(cells()), metadata={"kernelspec": _KERNEL})
    for number, cell in enumerate(notebook.cells):
        cell.id = f"cell-{number}"
    return nbformat.writes(notebook) + "\n"


if __name__ == "__main__":
    NOTEBOOK.write_text(regenerated(), encoding="utf-8")
