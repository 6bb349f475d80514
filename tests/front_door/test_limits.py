import contextlib
import io
import os
import subprocess
import sys
import zipfile

import openpyxl
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ordinal_mms import InputError, Instance
from ordinal_mms.readers import limits
from ordinal_mms.readers.files import file_allocation, parse_instance
from ordinal_mms.readers.formula import evaluate_formula
from ordinal_mms.readers.remarks import outcome_of
from ordinal_mms.verification.runner.atomic import write_atomically

COMMAND = [sys.executable, "-m", "ordinal_mms"]


def workbook(far_cell=None):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    book.active.append([3, 1, 5])
    if far_cell:
        book.active[far_cell] = 1
    book.save(saved)
    return saved.getvalue()


def repeated_ods():
    plain, grown = io.BytesIO(), io.BytesIO()
    pd.DataFrame([[1]]).to_excel(plain, engine="odf", header=False, index=False)
    with zipfile.ZipFile(plain) as source, zipfile.ZipFile(grown, "w") as target:
        for name in source.namelist():
            row = b'<table:table-row table:number-rows-repeated="999999999">'
            target.writestr(name, source.read(name).replace(b"<table:table-row>", row))
    return grown.getvalue()


PAST_A_LIMIT = {
    "exponent": ("t.csv", lambda: "1,1e999999999", [], "exponent"),
    "exponent in JSON": ("t.json", lambda: "[[1e999999999]]", [], "exponent"),
    "digits": ("t.csv", lambda: "1," + "9" * 100_000, [], "longer than"),
    "digits in JSON": ("t.json", lambda: f"[[{'9' * 10**6}]]", [], "digits"),
    "denominators": (
        "t.csv",
        lambda: ",".join(f"1/{k}" for k in range(1, 9000)),
        [],
        "denominator",
    ),
    "nesting": ("t.json", lambda: "[" * 10**6, [], "nesting"),
    "agents": ("t.csv", lambda: "5,1\n" * 20_000, [], "agents"),
    "goods": ("t.csv", lambda: "1," * 5_000_000, [], "columns"),
    "copies": ("t.instance", lambda: "1 1\n\n5\n\n999999999999", [], "goods"),
    "far cell": ("t.xlsx", lambda: workbook("XFD1048576"), [], "cells"),
    "repeated rows": ("t.ods", repeated_ods, [], "cells"),
    "power": ("t.csv", lambda: "5,1", ["--out-of", "9**9**9"], "too large"),
    "formula": ("t.csv", lambda: "5,1", ["--out-of", "n+" * 500 + "1"], "characters"),
    "bundles": ("t.csv", lambda: "5,1", ["--out-of", "10**12"], "--out-of must be"),
    "ell": ("t.csv", lambda: "5,1", ["--ell", "999999999"], "--ell must be"),
}


def run_capped(*arguments):
    """Within 500 MB and 10 CPU seconds: work past a limit would be killed, not refused."""
    resource = pytest.importorskip("resource", reason="caps need a Unix system")

    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (500 * 2**20,) * 2)
        resource.setrlimit(resource.RLIMIT_CPU, (10, 10))

    return subprocess.run([*COMMAND, *arguments], capture_output=True, text=True, preexec_fn=cap)


@pytest.mark.parametrize("kind", PAST_A_LIMIT)
def test_input_past_a_limit_is_refused_at_once(write, kind):
    name, content, options, cause = PAST_A_LIMIT[kind]
    done = run_capped("allocate", write(name, content()), *options)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert cause in done.stderr
    assert len(done.stderr) < 200


def test_a_huge_file_is_refused_unread(write):
    path = write("t.csv", "")
    os.truncate(path, limits.MOST_FILE_BYTES + 1)
    assert "more bytes than the limit" in run_capped("allocate", path).stderr


def test_the_largest_and_finest_values_print(cli, write):
    large, fine = "9" * 990 + "e1000", "0." + "0" * 980 + "7e-1000"
    table = write("t.csv", f"{large},{fine},{large},{fine},1/7\n" * 2)
    assert cli("allocate", table, "--explain").status == 0


PIECES = [
    *"0159.,;\t\n\r\"' |/-+e%$€[]{}:#\0\ufeff٣²",
    *[
        "Ann",
        "x",
        "agent",
        "good",
        "value",
        "Total",
        "1,000",
        "sep=",
        "null",
        "2 1\n\n",
        "  ",
        "\n",
    ],
]
texts = st.lists(st.sampled_from(PIECES), max_size=25).map("".join)
cells = st.sampled_from(["", "1", "2", "3.5", "1,000", "Ann", "x", "agent", "good", "value", "sum"])
tables = st.builds(
    lambda rows, delimiter: "\n".join(map(delimiter.join, rows)),
    st.lists(st.lists(cells, max_size=4), max_size=5),
    st.sampled_from([",", ";", "\t", " ", "  "]),
)
json_texts = st.recursive(
    st.sampled_from(["1", "0.5", "-1", "null", "true", '"g1"', '"1/2"', "NaN"]),
    lambda inner: (
        st.lists(inner, max_size=3).map(lambda items: f"[{','.join(items)}]")
        | st.dictionaries(
            st.sampled_from(["valuations", "agents", "goods", "a1", "format", "name", "bundle"]),
            inner,
            max_size=3,
        ).map(lambda d: "{" + ",".join(f'"{key}":{item}' for key, item in d.items()) + "}")
    ),
    max_leaves=8,
)
damaged_workbooks = st.builds(
    lambda data, at, patch: data[:at] + patch + data[at + len(patch) :],
    st.just(workbook()),
    st.integers(0, 4000),
    st.binary(max_size=4),
)
contents = (
    (texts | tables | json_texts).map(str.encode) | st.binary(max_size=30) | damaged_workbooks
)
suffixes = st.sampled_from(["", "", ".csv", ".json", ".instance"])
read_options = st.just({}) | st.fixed_dictionaries(
    {},
    optional={
        "transpose": st.booleans(),
        "header": st.booleans(),
        "names": st.booleans(),
        "layout": st.sampled_from(["wide", "long", "spliddit", "scheduling"]),
        "delimiter": st.sampled_from([",", "space", '"', "ab", "1"]),
        "decimal": st.sampled_from(["point", "comma"]),
        "totals": st.sampled_from(["drop", "keep"]),
        "empty": st.just("zero"),
        "encoding": st.sampled_from(["cp1252", "utf-16", "hex", "nonsense"]),
    },
)


@given(contents, suffixes, read_options)
@settings(max_examples=1500)
def test_any_file_gives_an_instance_or_our_own_error(data, suffix, options):
    with contextlib.suppress(InputError):
        assert isinstance(parse_instance(data, suffix, options), Instance)


@given(contents, suffixes)
@settings(max_examples=500)
def test_any_file_gives_an_allocation_or_our_own_error(data, suffix):
    instance = Instance(("Ann", "a1"), ("x", "g1", "1"), ((1, 2, 3),) * 2)
    with contextlib.suppress(InputError):
        found = outcome_of(file_allocation(data, suffix, instance, None)).found
        assert len(found) == 2


FORMULA_PIECES = [
    *"n+-*/%()^,.09 e_j\0\n",
    "ell",
    "**",
    "//",
    "ceil(",
    "min(",
    "True",
    "99",
    "[",
    "'",
]


@given(st.lists(st.sampled_from(FORMULA_PIECES), max_size=12).map("".join) | st.text(max_size=8))
@settings(max_examples=1000)
def test_any_formula_gives_a_whole_number_or_our_own_error(formula):
    with contextlib.suppress(InputError):
        assert type(evaluate_formula(formula, {"n": 3, "ell": 2}, "--out-of")) is int


@pytest.mark.parametrize(
    ("formula", "d"),
    [
        ("n+1", 4),
        ("ceil(3*n/2)", 5),
        ("floor((ell+0.5)*n)", 7),
        ("max(ℓ, n^2//2)", 4),
        ("0.1*30", 3),
    ],
)
def test_formulas_are_exact(formula, d):
    assert evaluate_formula(formula, {"n": 3, "ell": 2}, "--out-of") == d


@pytest.mark.parametrize("arguments", [["--json"], ["--explain"], ["--help"]])
def test_a_closed_pipe_is_not_an_error(root, arguments):
    reader, writer = os.pipe()
    os.close(reader)
    command = [*COMMAND, "allocate", root / "examples/estate.csv", *arguments]
    done = subprocess.run(command, stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (0, b"")


def test_a_failed_write_leaves_the_old_file_and_nothing_else(write, monkeypatch):
    def disk_full(_):
        raise OSError(28, "No space left on device")

    path = write("kept.txt", "old")
    monkeypatch.setattr(os, "fsync", disk_full)
    with pytest.raises(InputError, match="No space left"):
        write_atomically(path, "new")
    assert [(file.name, file.read_text()) for file in path.parent.iterdir()] == [
        ("kept.txt", "old")
    ]
