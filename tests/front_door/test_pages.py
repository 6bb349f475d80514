"""The pages in a real browser, and names that try to be more than text."""

import json
import re
import shutil
from contextlib import contextmanager
from pathlib import Path

import pytest

import ordinal_mms
from ordinal_mms.spec.errata import WITNESSES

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

# With everything unfolded: each element that scrolls, hides something or leaves its card.
CLIPPED = """() => {
  const folded = [...document.querySelectorAll("details:not([open])")];
  for (const fold of folded) fold.open = true;
  const clipped = [...document.querySelectorAll("main *")].filter((element) => {
    const own = element.getBoundingClientRect();
    const frame = element.parentElement.closest(".card, main").getBoundingClientRect();
    const overflows = element.clientWidth && element.scrollWidth > element.clientWidth + 3;
    const hides = getComputedStyle(element).overflow !== "visible";
    const outside = own.right > frame.right + 1 || own.left < frame.left;
    return own.width && (hides || overflows || outside);
  });
  for (const fold of folded) fold.open = false;
  return clipped.map((element) => element.outerHTML.slice(0, 200));
}"""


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
    """Open the page of a result, or of a command. It must need nothing else, and fit."""

    @contextmanager
    def open_report(*arguments, status=0):
        file = tmp_path / "page.html"
        if isinstance(arguments[0], str):
            done = cli(*arguments, "--report", file)
            assert done.status == status, done.err
        else:
            arguments[0].write_report(file)
        with browser.new_context(offline=True) as context:
            page, requests, errors = context.new_page(), [], []
            page.on("request", lambda request: requests.append(request.url))
            page.on("pageerror", lambda error: errors.append(error.message))
            page.on("console", lambda message: errors.append(message.text))
            page.goto(file.as_uri())
            for width in (400, 1200):
                page.set_viewport_size({"width": width, "height": 800})
                assert page.evaluate("document.documentElement.scrollWidth") <= width
                assert page.evaluate(CLIPPED) == []
            links = page.eval_on_selector_all("a", "all => all.map(a => a.hash.slice(1))")
            ids = page.eval_on_selector_all("[id]", "all => all.map(each => each.id)")
            assert set(links) <= set(ids)
            assert len(ids) == len(set(ids))
            assert page.locator("script").count() == 1
            assert page.locator("img").count() == 0
            yield page
            assert (requests, errors) == ([file.as_uri()], [])

    return open_report


def test_clipping_is_noticed(opened, write):
    with opened("allocate", write("table.json", "[[1, 2], [2, 1]]")) as page:
        page.locator("td").first.evaluate("cell => cell.style.minWidth = '2000px'")
        assert page.evaluate(CLIPPED)


@pytest.mark.parametrize(
    "algorithm", ["balanced", "lone-divider", "bidirectional", "bin-covering", "filling"]
)
def test_an_allocation_shows_every_name_as_text(opened, write, algorithm):
    file = write("table.json", json.dumps(TABLE))
    with opened("allocate", file, "--algorithm", algorithm) as page:
        text = page.inner_text("main")
        assert all(name in text for name in NAMES)
        assert page.title() != "run"
        assert page.locator("#partitions figure").count() == len(TABLE)


def width(element):
    return element.bounding_box()["width"]


def test_bars_show_what_their_captions_say(opened, write):
    with opened("allocate", write("table.json", "[[4, 2, 2, 3, 1], [1, 1, 1, 1, 9]]")) as page:
        figure = page.locator("figure").first
        widths = {b.get_attribute("title"): width(b) for b in figure.locator(".block").all()}
        assert widths["g1: 4"] == pytest.approx(2 * widths["g2: 2"], abs=1)
        labels = figure.locator(".label").all_inner_texts()
        assert sorted(labels) == ["g1 (4)", "g2 (2)", "g3 (2)", "g4 (3)", "g5 (1)"]
        ann = page.locator(".agent").first
        value, share = map(int, ann.locator("small b").all_inner_texts()[:2])
        bar, mark = (ann.locator(f".meter {tag}").bounding_box() for tag in ("span", "i"))
        assert value > share
        assert bar["width"] / (mark["x"] + 3 - bar["x"]) == pytest.approx(value / share, rel=0.01)


def test_a_round_draws_the_dividers_bundles_against_her_threshold(opened, root):
    with opened("allocate", root / "examples/studio.csv") as page:
        assert page.locator(".cut .sum").all_inner_texts() == ["23", "22", "22"]
        assert page.locator(".cut .note").all_inner_texts() == ["Step 1", "Step 2", "Step 2"]
        assert page.locator(".cut i").first.get_attribute("style") == f"left:{2000 / 23:.2f}%"


def test_a_result_with_no_report_of_its_own_fits_too(opened):
    short = [[], [], []]
    for result in (ordinal_mms.share(TABLE, out_of=2), ordinal_mms.check(TABLE, short, out_of=2)):
        with opened(result) as page:
            assert all(name in page.inner_text("main") for name in NAMES[:3])


def test_the_audit_filters_by_status_and_links_reveal_claims(opened):
    claims = ("appendix-a/one-agent", "appendix-a/beats", "appendix-a/limit")
    with opened("audit", *claims, "--jobs", 1) as page:

        def visible():
            return [claim.get_attribute("id") for claim in page.locator(".claim:visible").all()]

        assert sorted(visible()) == sorted(claims)
        assert "4/5 > 5/6 is false" in page.inner_text(".erratum")
        assert "undecided" not in page.inner_text("main").lower()
        page.click("button[data-status=refuted]")
        assert visible() == ["appendix-a/one-agent"]
        page.click(".erratum a[href='#appendix-a/beats']")
        assert page.locator(".claim[open]").get_attribute("id") == "appendix-a/beats"


def test_the_audit_draws_each_witness_that_has_goods(opened):
    result = ordinal_mms.audit(list(WITNESSES), jobs=1)
    with opened(result) as page:
        drawn = page.locator(".erratum:has(.bars)").count()
        assert drawn == sum("values" in claim.witness for claim in result.refuted) > 15
        first = page.locator(".erratum", has_text="step-2/remainder-order").first
        assert first.locator(".sum").all_inner_texts() == ["5", "8", "8", "8", "8", "16", "14"]
        assert first.locator(".label").first.inner_text() == "g₅ (5)"


def test_the_audit_sets_a_claim_and_all_beneath_it_beside_their_formal_statements(opened):
    result = ordinal_mms.audit("lemma-1", only="proofs", jobs=1)
    assert "equation-1" in [claim.id for claim in result.beneath]
    with opened(result) as page:
        assert "How Lemma 1 rests on its lemmas" in page.inner_text("main")
        page.locator(".tree a", has_text="equation-1").click()
        for claim in (*result.claims, *result.beneath):
            words, formal = page.locator(f"[id='step:{claim.id}'] > div").all()
            assert claim.statement in words.inner_text()
            assert claim.formal.splitlines()[0] in formal.inner_text()
            assert words.bounding_box()["y"] == formal.bounding_box()["y"]


def test_an_undecided_audit_says_what_is_unfinished(opened):
    with opened(ordinal_mms.audit("lemma-6/left", time_limit=0, jobs=1)) as page:
        assert page.inner_text(".verdict").startswith("Undecided.")
        assert page.locator("#unfinished ~ ul li code").first.inner_text() == "proof"


def test_a_search_shows_why_its_counterexample_is_one(opened):
    question = ("--agents", 2, "--goods", 3, "--ell", 2, "--out-of", 3, "--jobs", 1)
    with opened("search", *question, status=1) as page:
        assert "the worst off gets 1/2 of hers" in page.inner_text("main")
        assert page.locator("figure").count() == 2
        assert "A bar is a bundle" in page.inner_text("main")
    with opened(ordinal_mms.search(agents=2, goods=4, certificate=True, jobs=1)) as page:
        assert "The certificate" in page.inner_text("main")


def test_conform_shows_the_proof_and_what_the_program_printed_as_text(opened, write):
    file = write("wrong.py", f"def f(*given):\n    print({NAMES[0]!r}, flush=True)\n    return 0")
    with opened("conform", "share", "--python", f"{file}:f", "--fail-fast", status=1) as page:
        text = page.inner_text("main")
        assert "Wrong share (too low)" in text
        assert NAMES[0] in text
        assert page.locator(".bar").count() > 0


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
        page.get_by_text("Show the proof").click()
        text = page.inner_text("main")
        assert all(name in text for name in NAMES)
        assert page.title() != "run"
        assert (page.locator(".meter").count(), "Case 1 of" in text, "97.5%" in text) == (3, 1, 1)
    with opened("best", write("table.json", "[[1, 1], [1, 0]]")) as page:
        assert (page.locator(".meter").count(), "The proof" in page.inner_text("main")) == (1, 0)
