import csv
import json
from dataclasses import replace

import jsonschema
import pytest

from ordinal_mms.spec.schemas import load_schema
from ordinal_mms.verification.experiments import fast_filling, guarantees
from ordinal_mms.verification.experiments.run import EXPERIMENTS
from ordinal_mms.verification.runner.deadline import OutOfTime

SMALL_GRIDS = {
    "appendix-a": [
        {"distribution": distribution, "agents": n, "goods": per_agent * n}
        for distribution in guarantees.DISTRIBUTIONS
        for n in (4, 20)
        for per_agent in (20, 60)
    ],
    "appendix-c": [{"agents": n, "goods": m} for n in (3, 5, 10, 20) for m in (n, n + 1, 2 * n)],
}


@pytest.fixture
def change(monkeypatch):
    return lambda name, **parts: monkeypatch.setitem(
        EXPERIMENTS, name, replace(EXPERIMENTS[name], **parts)
    )


@pytest.fixture
def run(cli, change, tmp_path):
    """The command on a small grid."""
    for name, cells in SMALL_GRIDS.items():
        change(name, grid=lambda full, cells=cells: cells)

    def on_small_grid(name, *options, out=tmp_path / "new" / "out", jobs=1):
        return cli("experiment", name, "--out", out, "--instances", 8, "--jobs", jobs, *options)

    return on_small_grid


@pytest.mark.parametrize(
    ("name", "figures"), [("appendix-a", [3, "snake"]), ("appendix-c", [4, 5, 6, 7])]
)
def test_it_writes_a_table_the_figures_and_a_summary(run, tmp_path, name, figures):
    finished, folder = run(name, "--json"), tmp_path / "new" / "out"
    plots = [f"figure-{number}.png" for number in figures]
    assert finished.status == 0
    assert finished.json["files"] == [f"{name}.csv", *plots, f"{name}.json"]
    assert "prove nothing" in finished.json["scope"]
    assert json.loads((folder / f"{name}.json").read_text(encoding="utf-8")) == finished.json
    assert all((folder / plot).read_bytes().startswith(b"\x89PNG") for plot in plots)
    definitions = load_schema("experiment", 1)["$defs"]
    row = next(csv.DictReader((folder / f"{name}.csv").read_text().splitlines()))
    of_the_paper = [column for column in row if not column.startswith("snake_")]
    assert of_the_paper == definitions[f"{name}-row"]["required"]
    typed = {key: json.loads(cell) if cell[0].isdigit() else cell for key, cell in row.items()}
    jsonschema.validate(typed, {"$defs": definitions, **definitions[f"{name}-row"]})


def test_cells_from_before_the_snake_columns_leave_them_blank(run, change, tmp_path):
    def partly_old(cell, *rest):
        rows = guarantees.sample(cell, *rest)
        old = [{key: x for key, x in row.items() if "snake" not in key} for row in rows]
        return old if cell["agents"] == 4 else rows

    change("appendix-a", sample=partly_old)
    assert run("appendix-a", out=tmp_path).status == 0
    rows = list(csv.DictReader((tmp_path / "appendix-a.csv").read_text().splitlines()))
    first = {(row["agents"], row["snake_out_of"]) for row in rows if row["ell"] == "1"}
    assert first == {("4", ""), ("20", "27")}


def test_the_seed_decides_the_table_and_the_jobs_do_not(run, change, tmp_path):
    change("appendix-c", figures={})
    tables = []
    for seed, jobs in ((1, 1), (1, 2), (2, 1)):
        finished = run("appendix-c", "--seed", seed, out=tmp_path, jobs=jobs)
        assert finished.status == 0
        tables.append((tmp_path / "appendix-c.csv").read_text())
    assert tables[0] == tables[1] != tables[2]
    assert "Done." in finished.out
    assert "Holds" not in finished.out


def test_an_unfinished_run_keeps_earlier_results_and_can_be_resumed(run, change, tmp_path):
    sample, sampled = EXPERIMENTS["appendix-c"].sample, []

    def three_agents_only(cell, *rest):
        if cell["agents"] > 3:
            raise OutOfTime
        return sample(cell, *rest)

    (tmp_path / "appendix-c.csv").write_text("earlier")
    options = ("--json", "--checkpoint", tmp_path / "saved")
    change("appendix-c", sample=three_agents_only, figures={})
    finished = run("appendix-c", *options, out=tmp_path)
    assert (finished.status, finished.json["finished"], finished.json["observations"]) == (3, 3, [])
    assert (tmp_path / "appendix-c.csv").read_text() == "earlier"
    assert len((tmp_path / "appendix-c-partial.csv").read_text().splitlines()) == 1 + 3 * 4

    change("appendix-c", sample=lambda cell, *rest: sampled.append(cell) or sample(cell, *rest))
    assert run("appendix-c", *options, out=tmp_path).status == 0
    assert len(sampled) == 9


def test_no_time_is_undecided(run):
    finished = run("appendix-a", "--time-limit", 0, "--json")
    assert (finished.status, finished.json["verdict"], finished.json["files"]) == (
        3,
        "undecided",
        [],
    )


def test_vectorised_code_that_departs_from_the_reference_is_our_fault(run, monkeypatch):
    monkeypatch.setattr(fast_filling, "_bags_from_both_ends", fast_filling._bags_best_first)
    finished = run("appendix-c")
    assert finished.status == 4
    assert "but the reference gives" in finished.err


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["appendix-b"], "choose from appendix-a, appendix-c"),
        (["appendix-a", "--instances", 0], "--instances"),
        (["appendix-a", "--seed", -1], "--seed"),
        (["appendix-a", "--jobs", 0], "--jobs"),
        (["appendix-a", "--time-limit", -1], "--time-limit"),
    ],
)
def test_bad_options_are_refused_before_a_folder_is_made(run, tmp_path, arguments, cause):
    finished = run(*arguments)
    assert (finished.status, list(tmp_path.iterdir())) == (2, [])
    assert cause in finished.err


def test_a_file_is_no_folder(run, write):
    file = write("results", "mine")
    for out in (file, file / "below"):
        finished = run("appendix-a", out=out)
        assert finished.status == 2
        assert str(out) in finished.err
    assert file.read_text() == "mine"
