"""A search over a range of sizes."""

from fractions import Fraction

import jsonschema
import pytest

from ordinal_mms import InputError, search
from ordinal_mms.api.search import sizes
from ordinal_mms.spec.question import Question
from ordinal_mms.spec.schemas import load_schema
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.runner.run import Runner
from ordinal_mms.verification.search.conclusion import Campaign

EF1 = ("search", "--every", "ef1", "--jobs", 1)


def test_each_size_has_the_result_of_its_own_search(cli):
    done = cli(*EF1, "--agents", "2..3", "--goods", "2..4", "--ratio", "best", "--json")
    data = done.json
    assert (done.status, data["verdict"]) == (1, "violated")
    assert (data["agents"], data["goods"]) == ([2, 3], [2, 3, 4])
    pairs = [(n, m) for n in (2, 3) for m in (2, 3, 4)]
    for (n, m), result in zip(pairs, data["results"], strict=True):
        jsonschema.validate(result, load_schema("search", result["format"]["version"]))
        assert result == search(agents=n, goods=m, every="ef1", ratio="best", jobs=1).to_json()


def test_the_ratio_may_be_a_formula_in_n():
    grid = search(agents=range(2, 4), goods=5, every="ef1", ratio="1/n", jobs=1)
    assert [each.question.ratio for each in grid.results] == [Fraction(1, 2), Fraction(1, 3)]
    assert grid.verdict == "holds"
    assert search(agents=3, goods=5, every="ef1", ratio="1/(n - 1)", jobs=1).verdict == "violated"


def test_the_grid_is_printed_drawn_and_typeset(cli, tmp_path):
    latex, page, saved = (tmp_path / name for name in ("grid.tex", "grid.html", "worst.csv"))
    files = ("--latex", latex, "--report", page, "--save", saved)
    done = cli(*EF1, "--agents", "2..3", "--goods", "2..5", "--ratio", "best", *files)
    assert "3 1-out-of-3 – 1 1/2 1/3" in " ".join(done.out.split())
    assert r"$3$ & $1$-out-of-$3$ & -- & $1$ & $1/2$ & $1/3$ \\" in latex.read_text()
    html = page.read_text(encoding="utf-8")
    assert 'href="#size-3-5"' in html
    assert 'id="size-3-5"' in html
    assert saved.read_text().splitlines()[0] == "agent,g1,g2,g3,g4,g5"


def test_a_wider_range_resumes_a_checkpoint_and_another_claim_does_not(tmp_path):
    asked = {"agents": 2, "every": "ef1", "jobs": 1, "checkpoint": tmp_path / "grid.json"}
    search(goods="3..4", ratio="1/n", **asked)
    wider = search(goods="3..5", ratio="1/n", **asked)
    assert [each.pieces["resumed"] > 0 for each in wider.results] == [True, True, False]
    higher = search(goods="3..4", ratio="2/3", **asked)
    assert [each.verdict for each in higher.results] == ["violated"] * 2
    with pytest.raises(InputError, match="another"):
        search(goods="3..4", **asked | {"every": "efx"})


def test_with_no_time_every_size_is_undecided():
    grid = search(agents="2..3", goods="4..5", jobs=1, time_limit=0)
    assert [each.verdict for each in (grid, *grid.results)] == ["undecided"] * 5


def test_progress_counts_sizes():
    seen = []
    search(agents=2, goods="2..4", jobs=1, progress=lambda *at: seen.append(at))
    assert seen == [(done, 3) for done in range(4)]


def test_a_size_that_ran_out_of_time_gets_what_the_others_left():
    proved = search(agents=2, goods=2, jobs=1)
    late = search(agents=2, goods=4, jobs=1, time_limit=0)
    turns = []

    def fake(question, campaign):
        turns.append((question.m, round(campaign.deadline.remaining(), -3)))
        return late if len(turns) == 1 else proved

    claims = {Question(2, m, 1, 2): f"claim {m}" for m in (3, 4, 5, 6)}
    campaign = Campaign(Runner(), {}, Deadline.after(12_000), 0)
    assert sizes.search_each(claims, fake, campaign, None) == [proved] * 4
    assert turns == [(3, 3000), (4, 3000), (5, 4000), (6, 6000), (3, 12_000)]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (("--agents", "4..2", "--goods", 3), "rising range"),
        (("--agents", "2..", "--goods", 3), "rising range"),
        (("--agents", "0..2", "--goods", 3), "between 1 and"),
        (("--agents", "two", "--goods", 3), "whole number"),
        (("--agents", "1..100", "--goods", "1..200"), "20,000 sizes"),
        (("--agents", "2..3", "--goods", 3, "--certificate", "unused.json"), "one size"),
        (("--agents", "2..3", "--goods", 3, "--ratio", "3-n"), "for n = 3 it is 0"),
        (("--agents", "2..3", "--goods", 3, "--ratio", "1/(n-2)"), "divides by zero"),
        (("--agents", 2, "--goods", 3, "--ratio", "open(n)"), "may use only"),
    ],
)
def test_bad_sizes_are_refused(cli, options, message):
    done = cli("search", *options)
    assert done.status == 2
    assert message in done.err


def test_the_page_tells_an_algorithms_ratio_from_what_an_instance_allows(cli, root, tmp_path):
    page = tmp_path / "grid.html"
    algorithm = f"{root}/examples/conjectures.py:round_robin"
    sizes = ("--agents", 2, "--goods", "2..3", "--ordered", "--samples", 10, "--jobs", 1)
    done = cli("search", "--algorithm", algorithm, *sizes, "--ratio", "best", "--report", page)
    assert "A cell has the algorithm's worst ratio." in done.out
    shown = page.read_text(encoding="utf-8")
    assert "it gives no more than" in shown
    assert "allows" not in shown
