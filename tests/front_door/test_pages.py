"""The pages in a real browser, and names that try to be more than text."""

import json
import re
import shutil
from contextlib import contextmanager
from pathlib import Path

import pytest

import ordinal_mms

NAMES = [
    "<img src=x onerror=\"document.title='run'\">",
    "</title></script><script>document.title='run'</script>",
    "[bold red]{{ 7*7 }} $x$ &amp;",
    "=1+1 " + "long" * 40,
]
CONTROLS = "\x1b[2J\x1b]0;title\x07\r\u202e"
TABLE = {
    agent: {good: 1 + (3 * i + 5 * g) % 7 for g, good in enumerate([*NAMES, "a", "b", "c", "d"])}
    for i, agent in enumerate(NAMES[:3])
}


@pytest.fixture(scope="module")
def browser():
    playwright = pytest.importorskip("playwright.sync_api")
    found = next(filter(None, map(shutil.which, ("chromium", "chromium-browser"))), None)
    if found is None:
        pytest.skip("there is no chromium on PATH; on Debian, apt-get install chromium")
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=found)


@pytest.fixture
def opened(browser, cli, tmp_path):
    """Run a command with --report and open its page, which must need nothing else and fit."""

    @contextmanager
    def open_report(*arguments, status=0):
        file = tmp_path / "page.html"
        done = cli(*arguments, "--report", file)
        assert done.status == status, done.err
        with browser.new_context(offline=True) as context:
            page, requests, errors = context.new_page(), [], []
            page.on("request", lambda request: requests.append(request.url))
            page.on("pageerror", lambda error: errors.append(error.message))
            page.on("console", lambda message: errors.append(message.text))
            page.goto(file.as_uri())
            for width in (360, 1280):
                page.set_viewport_size({"width": width, "height": 800})
                assert page.evaluate("document.documentElement.scrollWidth") <= width
            assert page.locator("script").count() == 1
            assert page.locator("img").count() == 0
            yield page
            assert (requests, errors) == ([file.as_uri()], [])

    return open_report


@pytest.mark.parametrize("algorithm", ["balanced", "lone-divider", "bidirectional", "bin-covering"])
def test_an_allocation_shows_every_name_as_text(opened, write, algorithm):
    file = write("table.json", json.dumps(TABLE))
    with opened("allocate", file, "--algorithm", algorithm) as page:
        text = page.inner_text("main")
        assert all(name in text for name in NAMES)
        assert page.title() != "run"
        assert page.locator("figure").count() == len(TABLE)


def test_bars_are_as_high_as_the_goods_are_valuable(opened, write):
    with opened("allocate", write("table.json", "[[4, 2, 2, 3, 1], [1, 1, 1, 1, 1]]")) as page:
        blocks = page.locator("figure").first.locator(".block").all()
        heights = {b.get_attribute("title"): b.bounding_box()["height"] for b in blocks}
        assert heights["g1: 4"] == pytest.approx(2 * heights["g2: 2"], abs=3)
        assert "Waste" in page.inner_text("main")


def test_the_audit_filters_by_status_and_links_reveal_claims(opened):
    claims = ("appendix-a/one-agent", "appendix-a/beats", "appendix-a/limit")
    with opened("audit", *claims, "--jobs", 1) as page:

        def visible():
            return [claim.get_attribute("id") for claim in page.locator(".claim:visible").all()]

        assert sorted(visible()) == sorted(claims)
        assert "4/5 > 5/6 is false" in page.inner_text(".erratum")
        page.click("button[data-status=refuted]")
        assert visible() == ["appendix-a/one-agent"]
        page.click("button[data-status=undecided]")
        assert (visible(), page.is_visible("#no-claims")) == ([], True)
        page.click(".erratum a[href='#appendix-a/beats']")
        assert page.locator(".claim[open]").get_attribute("id") == "appendix-a/beats"


def test_a_search_shows_why_its_counterexample_is_one(opened):
    question = ("--agents", 2, "--goods", 3, "--ell", 2, "--out-of", 3, "--jobs", 1)
    with opened("search", *question, status=1) as page:
        assert "the worst off gets 1/2 of hers" in page.inner_text("main")
        assert page.locator("figure").count() == 2


def test_conform_shows_the_proof_and_what_the_program_printed_as_text(opened, write):
    file = write("wrong.py", f"def f(*given):\n    print({NAMES[0]!r}, flush=True)\n    return 0")
    with opened("conform", "share", "--python", f"{file}:f", "--fail-fast", status=1) as page:
        text = page.inner_text("main")
        assert "Wrong share (too low)" in text
        assert NAMES[0] in text
        assert page.locator(".stack").count() > 0


@pytest.mark.parametrize(
    "command", [("allocate", "--explain"), ("share", "--out-of", 2), ("check", "--out-of", 2)]
)
def test_a_terminal_obeys_no_name(cli, write, command):
    goods = {f"g{CONTROLS}": 3, "[red]x[/red]": 2, "y": 1}
    file = write("table.json", json.dumps({f"a{CONTROLS}": goods, ":smile:": goods}))
    allocation = [write("none.json", "[[], []]")] if command[0] == "check" else []
    done = cli(command[0], file, *allocation, *command[1:])
    assert done.status in (0, 1), done.err
    assert not re.search("[\x1b\x07\r\u202e]", done.out + done.err)
    assert all(text in done.out for text in ("[red]x[/red]", ":smile:", "\\x1b[2J"))


def test_results_are_tables_in_a_notebook(browser):
    allocation = ordinal_mms.allocate(TABLE)
    search = ordinal_mms.search(agents=2, goods=3, ell=2, out_of=3, jobs=1)
    proof = ordinal_mms.search(agents=2, goods="any", out_of=3, jobs=1)
    expected = [
        (allocation, 3, NAMES[0]),
        (ordinal_mms.share(TABLE, out_of=2), 3, NAMES[1]),
        (ordinal_mms.check(TABLE, allocation, out_of=4), 3, "holds"),
        (ordinal_mms.meet_thresholds(TABLE, 1), 3, NAMES[3]),
        (ordinal_mms.reasonable([[1, 1]], 1, n=2), 1, "holds"),
        (ordinal_mms.audit("appendix-a/beats", jobs=1), 1, "proved"),
        (search, 2, "[1, 1, 1]"),
        (ordinal_mms.verify(proof.certificate, solver="z3"), 1, "z3"),
        (ordinal_mms.conform("share", lambda *_: 0, fail_fast=True), 1, "wrong-share"),
    ]
    with browser.new_context(offline=True) as context:
        page = context.new_page()
        for result, rows, text in expected:
            page.set_content(result._repr_html_())
            assert page.locator("tr:has(td)").count() == rows
            assert text in page.inner_text("table")
            assert result.scope in page.inner_text("p")
            assert page.locator("img, script").count() == 0


def test_a_long_result_says_what_the_notebook_leaves_out():
    html = ordinal_mms.share([[1]] * 205, out_of=1)._repr_html_()
    assert (html.count("<tr>"), "5 more rows" in html) == (201, True)


def test_the_page_of_best_draws_each_share_and_the_proof(opened, write):
    rows = ordinal_mms.read_instance(Path(__file__).parents[2] / "examples/no-fair-split.csv")
    goods = [*NAMES, *"abcde"]
    table = {
        name: dict(zip(goods, v, strict=True))
        for name, v in zip(NAMES, rows.valuations, strict=False)
    }
    with opened("best", write("table.json", json.dumps(table)), status=1) as page:
        text = page.inner_text("main")
        assert all(name in text for name in NAMES)
        assert page.title() != "run"
        assert (page.locator(".meter").count(), "Case 1 of" in text, "97.5%" in text) == (3, 1, 1)
    with opened("best", write("table.json", "[[1, 1], [1, 0]]")) as page:
        assert (page.locator(".meter").count(), "The proof" in page.inner_text("main")) == (1, 0)
