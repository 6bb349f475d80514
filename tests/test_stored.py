"""Files as a release wrote them. Never regenerate these: every later release must open them."""

import shutil
from importlib.metadata import version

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
