"""No output replaces what the user would miss, and a file that cannot be written costs nothing."""

import errno
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import typer

import ordinal_mms
from ordinal_mms import InputError
from ordinal_mms.cli.app import build_app

TINY = "--agents 2 --goods 3 --ell 2 --out-of 3 --jobs 1"
SOURCE = "def f(*given):\n    raise SystemExit('it was run')\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch, root):
    monkeypatch.chdir(tmp_path)
    Path("mine.csv").write_text("who,x,y,z\nAnn,5,1,3\nBen,2,7,3\n")
    for name in ("mine.py", "helper.py", "script"):
        Path(name).write_text(SOURCE)
    shutil.copy(root / "tests/stored/search-checkpoint-1.json", "kept.json")


def contents():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


def same_name(victim):
    return victim


def through_a_missing_folder(victim):
    return f"absent/../{victim}"


def symbolic_link(victim):
    os.symlink(victim, "alias.json")
    return "alias.json"


def hard_link(victim):
    if not os.path.exists(victim):
        Path(victim).touch()
    os.link(victim, "alias.json")
    return "alias.json"


@pytest.mark.parametrize("alias", [same_name, through_a_missing_folder, symbolic_link, hard_link])
@pytest.mark.parametrize(
    ("command", "victim"),
    [
        ("allocate mine.csv --report", "mine.csv"),
        ("best mine.csv --certificate", "mine.csv"),
        ("best mine.csv --certificate new.json --report", "new.json"),
        ("allocate mine.csv --report", "kept.json"),
        (f"search {TINY} --predicate mine.py:f --report", "mine.py"),
        (f"search {TINY} --algorithm mine.py:f --checkpoint", "helper.py"),
        (f"search {TINY} --checkpoint kept.json --save", "kept.json"),
        (f"search {TINY} --checkpoint new.json --report", "new.json"),
        (f"search {TINY} --checkpoint new.json --latex", "new.json"),
        (f"search {TINY} --save new.json --certificate", "new.json"),
        ("conform share --python mine.py:f --junit", "mine.py"),
        ("conform share --command ./script --report", "script"),
        ("conform allocate --out-of n --python mine.py:f --junit new.xml --report", "new.xml"),
        ("audit example-7 --checkpoint new.json --report", "new.json"),
        ("experiment appendix-c --out . --checkpoint", "appendix-c.json"),
    ],
)
def test_a_clash_is_refused_before_any_work(cli, command, victim, alias):
    target = alias(victim)
    before = contents()
    done = cli(*command.split(), target)
    assert (done.status, done.out) == (2, "")
    assert "would replace" in done.err or "the same file" in done.err
    assert contents() == before


def test_an_export_replaces_no_other_output(cli):
    assert cli("audit", "lemma-2", "--export", "smt", "--time-limit", 0, "--jobs", 1).status == 3
    before = contents()
    done = cli("audit", "lemma-2", "--export", "smt", "--report", next(Path("smt").iterdir()))
    assert (done.status, contents()) == (2, before)
    assert "--report and --export name the same file" in done.err


def test_a_file_sent_to_standard_input_is_an_input():
    command = [sys.executable, "-m", "ordinal_mms", "allocate", "-", "--report", "mine.csv"]
    before = contents()
    with open("mine.csv") as table:
        done = subprocess.run(command, stdin=table, capture_output=True)
    assert (done.returncode, contents()) == (2, before)


def test_an_earlier_output_is_replaced_and_a_device_is_shared(cli):
    for _ in range(2):
        assert cli("search", *TINY.split(), "--save", "x.csv", "--report", "x.html").status == 1
    nowhere = ("--certificate", os.devnull, "--report", os.devnull)
    assert cli("best", "mine.csv", "--ratio", "best", *nowhere).status == 0


def options_of(command):
    yield from command.params
    for below in getattr(command, "commands", {}).values():
        yield from options_of(below)


def test_every_option_that_writes_says_so_by_its_metavar():
    writing = {"--report", "--certificate", "--save", "--junit", "--latex", "--checkpoint"}
    for option in options_of(typer.main.get_command(build_app())):
        if writing.intersection(option.opts):
            assert option.metavar.startswith(("FILE", "PAGE")), option.opts


def test_python_calls_are_refused_too():
    before = contents()
    tiny = {"agents": 2, "goods": 3, "jobs": 1}
    result = ordinal_mms.allocate(ordinal_mms.read_instance("mine.csv"))
    for victim in ("mine.csv", "mine.py", "kept.json"):
        with pytest.raises(InputError, match="name another file"):
            result.write_report(victim)
    with pytest.raises(InputError, match="`checkpoint` and `save` name the same file"):
        ordinal_mms.search(**tiny, checkpoint="new.json", save="./new.json")
    with pytest.raises(InputError, match="would replace your code in script"):
        ordinal_mms.search(**tiny, predicate="script:f", checkpoint="script")
    assert contents() == before
    for _ in range(2):
        result.write_report("page.html")


@pytest.fixture
def full_disk(monkeypatch):
    def fail(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", fail)


@pytest.mark.usefixtures("full_disk")
def test_a_full_disk_loses_no_counterexample(cli):
    done = cli("search", *TINY.split(), "--save", "x.csv", "--report", "x.html")
    assert done.status == 2
    assert "Violated. There is a counterexample" in done.out
    assert "x.csv" not in done.out
    assert done.err.count("No space left") == 2
    assert cli("search", *TINY.split(), "--save", "x.csv", "--json").json["valuations"]
    with pytest.raises(InputError, match="No space left") as raised:
        ordinal_mms.search(agents=2, goods=3, ell=2, out_of=3, jobs=1, save="x.csv")
    assert raised.value.result.valuations == ((1, 1, 1), (1, 1, 1))


@pytest.mark.usefixtures("full_disk")
def test_a_checkpoint_on_a_full_disk_does_not_end_the_run(cli):
    done = cli("search", *TINY.split(), "--checkpoint", "new.json", "--json")
    assert (done.status, done.json["verdict"]) == (1, "violated")
    assert "Note: Cannot write new.json: No space left on device." in done.err


def test_one_bad_path_costs_no_other_file(cli):
    files = ("--certificate", "absent/proof.json", "--report", "page.html")
    done = cli("best", "mine.csv", "--ratio", "best", *files)
    assert (done.status, Path("page.html").exists()) == (2, True)
