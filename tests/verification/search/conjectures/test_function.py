"""The function that is judged is the one that the caller has. These tests start real workers."""

import importlib
import json
import sys
import textwrap

import pytest

from ordinal_mms import search

TINY = {"agents": 1, "goods": 1, "jobs": 1, "method": "symbolic"}


@pytest.fixture
def modules(tmp_path, monkeypatch):
    """Write modules, and import the last of them."""
    monkeypatch.syspath_prepend(tmp_path)

    def load(**sources):
        for name, source in sources.items():
            (tmp_path / f"{name}.py").write_text(textwrap.dedent(source))
        importlib.invalidate_caches()
        return importlib.import_module(name)

    yield load
    for file in tmp_path.glob("*.py"):
        sys.modules.pop(file.stem, None)


def test_settings_changed_at_run_time_count(modules):
    mine = modules(
        its_settings="import its_code\nFLOOR = 0",
        its_code="""
        import dataclasses, enum, functools, typing
        import its_settings
        SLACK = 0
        @dataclasses.dataclass
        class Rule:
            scale: int = 1
        class Pair(typing.NamedTuple):
            a: int
        class Mode(enum.Enum):
            ON = 1
        RULE = Rule()
        @functools.cache
        def one(): return Mode.ON.value
        def f(rows):
            return Pair(rows[0][0]).a * RULE.scale * one() + SLACK >= its_settings.FLOOR
        """,
    )
    mine.its_settings.FLOOR = 5
    assert search(predicate=mine.f, **TINY).verdict == "violated"
    mine.SLACK = 5
    assert search(predicate=mine.f, **TINY).verdict == "holds"


def test_a_function_that_a_worker_would_get_differently_is_not_judged(modules):
    settings = modules(late_settings="FLOOR = 0")
    mine = modules(late="def f(rows):\n import late_settings as s\n return rows[0][0] >= s.FLOOR")
    settings.FLOOR = 5
    result = search(predicate=mine.f, **TINY)
    assert result.verdict == "undecided"
    assert "another function" in result.scope


def test_constants_that_are_drawn_on_loading_prove_nothing(write):
    file = write("drawn.py", "import random\nT = random.random()\nf = lambda rows: T > 1e-12")
    assert "differ each time" in search(predicate=f"{file}:f", **TINY).scope


def test_a_checkpoint_does_not_outlive_an_edit_in_a_subfolder(write, tmp_path):
    (tmp_path / "below").mkdir()
    helper = write("below/helper.py", "def fine(x): return x >= 0")
    file = write("top.py", "from below.helper import fine\ndef f(rows): return fine(rows[0][0])")
    options = {"predicate": f"{file}:f", "checkpoint": tmp_path / "saved.json", **TINY}
    assert search(**options).verdict == "holds"
    assert search(**options).pieces["resumed"] == 3
    helper.write_text("def fine(x): return x >= 1000")
    assert search(**options).verdict == "violated"
    assert len(json.loads(options["checkpoint"].read_text())["pieces"]) == 6


def test_a_failure_of_impure_code_is_not_taken_from_a_checkpoint(here, write, tmp_path):
    data = write("data.txt", "no")
    source = f"import pathlib\nf = lambda rows: pathlib.Path({str(data)!r}).read_text() == 'yes'"
    options = {"predicate": f"{write('reads.py', source)}:f", "checkpoint": tmp_path / "saved.json"}
    assert here(agents=1, goods=1, **options).verdict == "violated"
    data.write_text("yes")
    assert here(agents=1, goods=1, **options).verdict == "undecided"


RECORD = "@dataclasses.dataclass(order=True)\nclass Good:\n value: int{}\n index: int"


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (
            "class Good(typing.NamedTuple):\n value: int\n index: int",
            "class Good(typing.NamedTuple):\n index: int\n value: int",
        ),
        (RECORD.format(""), RECORD.format(" = dataclasses.field(compare=False)")),
    ],
)
def test_a_checkpoint_does_not_outlive_an_edit_to_a_record(write, tmp_path, before, after):
    (tmp_path / "below").mkdir()
    helper = write("below/goods.py", f"import dataclasses, typing\n{before}")
    best = "max(Good(value=x, index=i) for i, x in enumerate(rows[0])).value"
    file = write("top.py", f"from below.goods import Good\nf = lambda rows: {best} == max(rows[0])")
    options = {"predicate": f"{file}:f", "checkpoint": tmp_path / "saved.json", **TINY, "goods": 2}
    assert search(**options).verdict == "holds"
    helper.write_text(f"import dataclasses, typing\n{after}\n")
    assert search(**options).verdict == "violated"


@pytest.mark.parametrize("patch", ["lambda *_: 1", "definitions.value"])
def test_a_patch_to_our_own_modules_is_not_overlooked(modules, monkeypatch, patch):
    mine = modules(
        uses_ours=f"""
        from ordinal_mms.spec import definitions
        def f(rows): return definitions.maximin_share(rows[0], 1, 1) == rows[0][0]
        PATCH = {patch}
        """
    )
    assert search(predicate=mine.f, **TINY).verdict == "holds"
    monkeypatch.setattr(mine.definitions, "worst_union", mine.PATCH)
    assert "another function" in search(predicate=mine.f, **TINY).scope


def test_a_set_that_a_worker_would_go_through_in_another_order_proves_nothing(modules):
    mine = modules(in_order="KS = set(range(1, 10))\ndef f(rows): return next(iter(KS)) == 8")
    for k in (2, 3, 4, 5, 6, 7, 9):
        mine.KS.discard(k)
    assert mine.f([[0]]) is False
    assert search(predicate=mine.f, **TINY).verdict != "holds"
