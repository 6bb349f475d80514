"""A result's text and page in Python are those of its command."""

import html
import re
from dataclasses import replace
from fractions import Fraction

import pytest

import ordinal_mms
from ordinal_mms.cli.spelling import as_options

ESTATE = "examples/estate.csv"


def table():
    return ordinal_mms.read_instance(ESTATE)


CALLS = {
    f"allocate {ESTATE}": lambda: ordinal_mms.allocate(table()),
    f"best {ESTATE} --ratio 2": lambda: ordinal_mms.best(table(), ratio=2),
    f"share {ESTATE} --out-of 3": lambda: ordinal_mms.share(table(), out_of=3),
    f"check {ESTATE} tests/stored/allocate-1.json --out-of 2": lambda: ordinal_mms.check(
        table(), ordinal_mms.allocate(table(), literal=True), out_of=2
    ),
    "audit example-1 --jobs 1": lambda: ordinal_mms.audit(["example-1"], jobs=1),
    "search --agents 2 --goods 3 --jobs 1": lambda: ordinal_mms.search(agents=2, goods=3, jobs=1),
    "verify tests/stored/best-certificate-1.json": lambda: ordinal_mms.verify(
        "tests/stored/best-certificate-1.json"
    ),
}


def options_in(page):
    return as_options(html.unescape(page.read_text("utf-8")))


@pytest.mark.parametrize("command", CALLS)
def test_text_and_page_are_the_commands(cli, root, monkeypatch, tmp_path, command):
    monkeypatch.chdir(root)
    result, words = CALLS[command](), command.split()
    printed = cli(*words).out
    assert as_options(f"{result}\n") == printed
    if words[0] in ("allocate", "best"):
        assert as_options(f"{result.explain()}\n") == cli(*words, "--explain").out
        cli(*words, "--report", tmp_path / "theirs.html")
    result.write_report(tmp_path / "ours.html")
    assert f"{result.verdict.capitalize()}." in (tmp_path / "ours.html").read_text("utf-8")
    assert len({options_in(page) for page in tmp_path.glob("*.html")}) == 1


def test_a_result_with_no_command_shows_its_table_with_names_as_text(tmp_path):
    result = ordinal_mms.meet_thresholds({"<b>Ann\x1b": [2, 1, 1], "Ben": [1, 1, 2]}, [2, 2])
    assert str(result) == result.explain()
    assert "<b>Ann\\x1b" in str(result)
    assert str(result).endswith(result.scope)
    result.write_report(tmp_path / "page.html")
    assert "&lt;b&gt;Ann" in (tmp_path / "page.html").read_text("utf-8")


def test_conform_has_text_and_a_page(tmp_path):
    result = ordinal_mms.conform("share", lambda values, ell, out_of: -1, cases=3, fail_fast=True)
    assert f"Violated. {result.scope}" in str(result)
    result.write_report(tmp_path / "page.html")
    assert "ordinal-mms conform" in (tmp_path / "page.html").read_text("utf-8")


def test_the_explanation_says_what_its_symbols_mean():
    told = ordinal_mms.allocate([[5, 4, 3, 3, 2, 2, 1]] * 2).explain()
    assert told.index("h counts her high-value goods") < told.index("h = ")


def test_every_table_writes_money_as_the_input_did(write):
    money = ordinal_mms.read_instance(write("money.csv", "a,b\n1221.54,7.00\n3.10,1221.54\n"))
    results = [
        ordinal_mms.allocate(money),
        ordinal_mms.best(money),
        ordinal_mms.share(money, out_of=1),
        ordinal_mms.check(money, [[0], [1]], out_of=2),
        ordinal_mms.meet_thresholds(money, "3.10"),
        ordinal_mms.reasonable(money, "1221.54"),
    ]
    for result in results:
        for shown in (str(result), str(result.table())):
            assert re.search(r"122\d\.54", shown)
            assert "/" not in shown


def test_an_open_share_says_how_close_its_bounds_are():
    values = [Fraction(10**16 + 7**k % 10**16, 10**16) for k in range(20, 80)]
    result = ordinal_mms.share([values], out_of=7, time_limit=0)
    share = result.agents[0].share
    (said,) = re.findall(r"to within ([\d.]+)%", result.scope)
    assert 0 <= Fraction(said) - 100 * (1 - share.lower / share.upper) < Fraction(1, 100)
    close = replace(result.agents[0], share=replace(share, lower=10**15 - 99, upper=10**15))
    for shown in (str(result := replace(result, agents=(close,))), result._repr_html_()):
        assert "(within 1 part in 10¹³)" in shown
