"""One view serves every renderer, and advice is spelled for whoever reads it."""

import ast
import re
from fractions import Fraction

import pytest

import ordinal_mms
from ordinal_mms.cli.spelling import as_options
from ordinal_mms.output.notebook import keyed_table
from ordinal_mms.output.page import page_html
from ordinal_mms.output.terminal import terminal_text
from ordinal_mms.spec.verdict import Verdict
from ordinal_mms.view.blocks import Column, Sentence, Table, View
from ordinal_mms.view.text import verbatim


def test_a_heading_shows_a_column_to_people_and_a_key_to_a_notebook():
    table = Table(
        [
            Column("Both", [Fraction(1, 3)], key="both"),
            Column("Headed", ["<seen>"]),
            Column(None, ["hidden-cell"], key="keyed"),
        ]
    )
    view = View("share", Verdict.HOLDS, "", [table], table)
    assert terminal_text(view).splitlines()[-1].split() == ["1/3", "<seen>"]
    assert "&lt;seen&gt;" in page_html(view)
    assert "hidden-cell" not in page_html(view)
    assert keyed_table(view) == (["both", "keyed"], [["1/3", "hidden-cell"]])


@pytest.mark.parametrize("render", [terminal_text, page_html])
def test_advice_is_respelled_and_a_name_is_not(cli, render):
    cli("--version")  # The command learns its options.
    sentence = Sentence((verbatim("`seed`"), " may give `ell=2`."))
    view = View("share", Verdict.HOLDS, "", [sentence])
    assert "may give `ell=2`." in render(view)
    assert "may give --ell 2." in render(view, as_options)
    assert "`seed`" in render(view, as_options)


def test_python_is_advised_in_python():
    result = ordinal_mms.best([[3, 1], [1, 3]], effort=0)
    assert 'or `ratio="best"`' in str(result)
    with pytest.raises(ordinal_mms.InputError, match=r"^`out_of` is 2"):
        ordinal_mms.share([[1]], ell=3, out_of=2)


def messages(file):
    """The strings of a source file, but for its docstrings."""
    nodes = list(ast.walk(ast.parse(file.read_text("utf-8"))))
    docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
    constants = (node for node in nodes if isinstance(node, ast.Constant))
    return [str(node.value) for node in constants if node not in docstrings]


def test_no_message_below_the_command_line_names_a_flag(root):
    """A whole command, which starts with the program's name, is the same in Python."""
    folders = [f"src/ordinal_mms/{part}" for part in ("api", "output", "view", "certificates")]
    folders += ["src/ordinal_mms/readers", "spec", "reference", "verification"]
    found = [
        (file.name, text)
        for folder in folders
        for file in (root / folder).rglob("*.py")
        for text in messages(file)
        if re.search(r"(?<![\w-])--[a-z]", text) and "ordinal-mms " not in text
    ]
    assert found == []
