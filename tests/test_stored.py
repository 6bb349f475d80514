"""Files as a release wrote them. Never regenerate these: every later release must open them."""

import json
import shutil
from importlib.metadata import version
from pathlib import Path

import pytest

from ordinal_mms.verification.runner import checkpoint


@pytest.fixture
def stored(root, tmp_path):
    return lambda name: shutil.copy(root / "tests/stored" / name, tmp_path)


@pytest.mark.parametrize(
    ("name", "question", "verdict"),
    [
        ("search", "--agents 3 --goods 8 --out-of 3", "holds"),
        ("any-goods", "--agents 3 --goods any --out-of 4", "holds"),
        ("counterexample", "--agents 2 --goods 3 --ell 2 --out-of 3", "violated"),
    ],
)
def test_a_later_release_resumes_a_checkpoint(cli, stored, monkeypatch, name, question, verdict):
    monkeypatch.setattr(checkpoint, "version", lambda package: f"{version(package)}.later")
    file = stored(f"{name}-checkpoint-1.json")
    result = cli("search", *question.split(), "--checkpoint", file, "--json").json
    assert result["verdict"] == verdict
    assert result["pieces"]["resumed"] == result["pieces"]["done"] > 0


def test_a_certificate_is_verified(cli, stored):
    assert cli("verify", stored("certificate-1.json"), "--solver", "z3").status == 0


def test_an_allocation_is_checked(cli, stored, root):
    table, allocation = root / "examples/estate.csv", stored("allocate-1.json")
    result = cli("check", table, allocation, "--out-of", 4, "--json").json
    assert [agent["value"] for agent in result["agents"]] == ["36", "43", "52"]
    assert result["verdict"] == "holds"


def test_an_audit_checkpoint_opens(cli, stored):
    file = stored("audit-checkpoint-1.json")
    done = cli("audit", "example-7", "--jobs", 1, "--checkpoint", file, "--json")
    assert (done.status, done.json["verdict"]) == (0, "holds")


def test_an_experiment_goes_on_from_its_checkpoint(cli, stored, tmp_path, monkeypatch):
    monkeypatch.setattr("numpy.__version__", "99.0.0")
    options = ("--checkpoint", stored("experiment-checkpoint-1.json"), "--out", tmp_path, "--json")
    done = cli("experiment", "appendix-c", "--instances", 1, "--time-limit", 0, *options)
    assert (done.status, done.json["finished"]) == (3, 18)


def test_a_saved_counterexample_is_read(cli, stored):
    done = cli("share", stored("counterexample-1.json"), "--ell", 2, "--out-of", 3, "--json")
    assert (done.status, len(done.json["agents"])) == (0, 2)


@pytest.fixture
def release_2(root, tmp_path, monkeypatch):
    """A copy of the files that commit 7c00c00 wrote, as the current folder."""
    monkeypatch.chdir(shutil.copytree(root / "tests/stored/release-2", tmp_path / "stored"))


@pytest.mark.usefixtures("release_2")
@pytest.mark.parametrize(
    ("name", "question", "verdict"),
    [
        ("ratio", "--agents 2 --goods 4 --every ef1 --ratio best", "violated"),
        ("also", "--agents 2 --goods 4 --also efx --kinds 1", "holds"),
        ("any-goods", "--agents 3 --goods any --out-of 4", "holds"),
    ],
)
def test_a_checkpoint_of_release_2_is_resumed(cli, name, question, verdict):
    file = f"{name}-checkpoint.json"
    result = cli("search", *question.split(), "--jobs", 1, "--checkpoint", file, "--json").json
    assert result["verdict"] == verdict
    assert result["pieces"]["resumed"] == result["pieces"]["done"] > 0


@pytest.mark.usefixtures("release_2")
@pytest.mark.parametrize(
    ("name", "command"),
    [
        ("audit", "audit example-7"),
        ("code", "search --agents 1 --goods 3 --predicate mine.py:best_is_at_most_the_total"),
    ],
)
def test_a_checkpoint_of_release_2_opens_and_keeps_its_pieces(cli, name, command):
    """Pieces whose meaning has changed are done again, so not all need be resumed."""
    file = Path(f"{name}-checkpoint.json")
    before = json.loads(file.read_text("utf-8"))["pieces"]
    few = ("--samples", 100) if name == "code" else ()
    done = cli(*command.split(), *few, "--jobs", 1, "--checkpoint", file)
    assert done.status == 0, done.err
    assert before.keys() <= json.loads(file.read_text("utf-8"))["pieces"].keys()


@pytest.mark.usefixtures("release_2")
@pytest.mark.parametrize("name", ["ratio", "best-ratio", "best-smallest"])
def test_a_certificate_of_release_2_is_verified(cli, name):
    assert cli("verify", f"{name}-certificate.json").status == 0


@pytest.mark.usefixtures("release_2")
@pytest.mark.parametrize(
    ("table", "name"),
    [("estate", "best-ratio"), ("no-fair-split", "best-smallest"), ("estate", "filling")],
)
def test_an_allocation_of_release_2_is_checked(cli, root, table, name):
    then = json.loads(Path(f"{name}.json").read_text("utf-8"))
    files = (root / f"examples/{table}.csv", f"{name}.json")
    now = cli("check", *files, "--out-of", then["out_of"], "--json").json
    assert now["verdict"] == "holds"
    for old, new in zip(then["agents"], now["agents"], strict=True):
        assert (old["bundle"], old["value"]) == (new["bundle"], new["value"])


@pytest.mark.usefixtures("release_2")
def test_an_instance_that_release_2_saved_is_read(cli):
    done = cli("share", "worst.csv", "--out-of", 2, "--json")
    assert [agent["name"] for agent in done.json["agents"]] == ["a1", "a2"]
