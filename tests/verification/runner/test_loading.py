import json
import sys

import pytest

from ordinal_mms import InputError
from ordinal_mms.verification.runner.loading import load_function


@pytest.fixture(autouse=True)
def _own_import_path(monkeypatch):
    monkeypatch.setattr(sys, "path", list(sys.path))


def test_a_file_imports_its_neighbours_and_skips_its_main_block(write):
    write("loading_neighbour.py", "ANSWER = 42")
    source = "from loading_neighbour import ANSWER\ndef f(): return ANSWER\n"
    file = write("a:b c.py", source + "if __name__ == '__main__': raise SystemExit")
    assert load_function(f"{file}:f")() == 42


def test_a_file_in_a_package_imports_relatively(write, tmp_path):
    (tmp_path / "loading_package").mkdir()
    write("loading_package/__init__.py", "")
    write("loading_package/other.py", "class Solver:\n  @staticmethod\n  def run(): return 7")
    file = write("loading_package/mine.py", "from .other import Solver")
    assert load_function(f"{file}:Solver.run")() == 7


def test_a_file_displaces_no_module_and_is_read_afresh(write):
    for answer in (1, 2):
        file = write("json.py", f"def f(): return {answer}")
        assert load_function(f"{file}:f")() == answer
    assert sys.modules["json"] is json


@pytest.mark.parametrize(
    ("source", "name", "message"),
    [
        ("def g(): pass", "f", "has no function 'f'; it defines g"),
        ("f = 3", "f", "is not a function"),
        ("def f(:", "f", "SyntaxError.*line 1"),
        ("\nimport no_such_module", "f", "line 2: ModuleNotFoundError"),
        ("raise SystemExit(0)", "f", "exits on import"),
        (b"\xff\xfe\x00", "f", "Cannot load"),
        ("", "", "Expected FILE.py:FUNCTION"),
    ],
)
def test_what_cannot_be_loaded_gets_one_sentence(write, source, name, message):
    with pytest.raises(InputError, match=message):
        load_function(f"{write('mine.py', source)}:{name}")


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(InputError, match=r"Cannot read .*absent\.py: No such file"):
        load_function(f"{tmp_path}/absent.py:f")
