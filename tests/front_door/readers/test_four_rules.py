"""The four rules of the reader, the shapes that it reads, and the causes that it names."""

import io
import json
import zipfile

import jsonschema
import numpy as np
import openpyxl
import pytest

from ordinal_mms import InputError, allocate, best, check, read_instance, share
from ordinal_mms.readers.files import parse_instance
from ordinal_mms.spec.schemas import load_schema

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

TWO = ((8, 5, 3), (4, 9, 2))
LIST = ((40, 31, 27, 19, 12, 8),)
COLUMN = "40\n31\n27\n19\n12\n8\n"
BIDS = "Barn,91000,84000\nCanoe,1400,1750\nQuilt,62,41\n"
BY_HEIR = ((91000, 1400, 62), (84000, 1750, 41))
PORTIONS = "heir,{},barn,canoe\nUma,{},400,90\nVic,{},380,120\nWes,{},420,70"
ESTATE = ((400, 90), (380, 120), (420, 70))


def read(text, **options):
    return parse_instance(text.encode(), ".txt", options)


def words(third):
    return f"term,n\nyes,40\nso,31\n{third},27\nbut,19\nif,12\nor,8"


READ = {
    # A word alone drops nothing.
    "a word called no": (words("no"), LIST),
    "a word called id": (words("id"), LIST),
    "a good called index": ("who,x,index,z\nU,8,5,3\nV,4,9,2", TWO),
    "one agent's good called no": ("yes,no,so\n8,1,3", ((8, 1, 3),)),
    "a first good called No": ("who,No,y,z\nU,8,5,3\nV,4,9,2", TWO),
    "row numbers": ("No.,who,x,y,z\n1,U,8,5,3\n2,V,4,9,2", TWO),
    # Lines that are unlike the others.
    "numbered entries": ("Van Km\n1 40\n2 31\n3 27\n4 19\n5 12\n6 8", LIST),
    "a number of bundles": ("3\n40 31 27 19 12 8", LIST),
    "an optimum after a row": ("2 6\n40 31 27 19 12 8\n69", LIST),
    "an optimum with a label": (f"2\n6\n{COLUMN}best 69", LIST),
    # Two signs that the rows are goods.
    "a corner and the numbers": (f"Task,Uma,Vic\n{BIDS}", BY_HEIR),
    # As the first release read them.
    "rooms as agents": ("Room,x,y\nN,5,3\nS,2,7\nE,6,6", ((5, 3), (2, 7), (6, 6))),
    "names after a number sign": ("who,x,y,z\n# 1,8,5,3\n# 2,4,9,2", TWO),
    "names after other marks": ("% U;8;5;3\nV;4;9;2", TWO),
    "names like prompts": ("age,x,y,z\n> 65,8,5,3\n< 30,4,9,2", TWO),
    "a name like a statement": ("who\tx\ty = f(x)\tz\nU\t8\t5\t3\nV\t4\t9\t2", TWO),
    "dots in a heading": ("who,hut ... 2 doors,lots 1 ... 4,z\nU,8,5,3\nV,4,9,2", TWO),
    # Ordinary shapes.
    "records with lists": ('[{"who": "U", "v": [8, 5, 3]}, {"who": "V", "v": [4, 9, 2]}]', TWO),
    "records by name": ('{"U": {"bids": [8, 5, 3]}, "V": {"bids": [4, 9, 2]}}', TWO),
    "records under a key": (
        '{"goods": ["x", "y", "z"], "of": [{"id": 1, "v": [8, 5, 3]}, {"id": 2, "v": [4, 9, 2]}]}',
        TWO,
    ),
    "records with dicts": ('[{"name": "U", "bids": {"x": 8, "y": 5}}]', ((8, 5),)),
    "labelled arrays": ("Heir 0: [ 8  5\n  3]\nHeir 1: [4 9 2]", TWO),
    "labels under a title": ("Bids\n\nUma = (8, 5, 3)\nVic = (4, 9, 2)", TWO),
    "values beside a dict": ('{"about": {"day": "Monday"}, "km": {"a": 8, "b": 5}}', ((8, 5),)),
    "labels with no colon": ("Uma [8, 5, 3]\nVic array([4, 9, 2])", TWO),
    "labels before arrows": ("Uma -> 8, 5, 3\nVic -> 4, 9, 2", TWO),
    "labels before dashes": ("a - 40\nb-c - 31\nd 1 - 27\ne - 19\nf - 12\ng - 8", LIST),
    "values under a key": ('{"day": "Monday", "n": 6, "km": [40, 31, 27, 19, 12, 8]}', LIST),
    "a table two keys down": (json.dumps({"seed": 1, "run": {"valuations": TWO}}), TWO),
}


@pytest.mark.parametrize("kind", READ)
def test_it_is_read_rightly(kind):
    text, values = READ[kind]
    assert read(text).valuations == values


@pytest.mark.parametrize(
    ("text", "question", "options", "values"),
    [
        (PORTIONS.format("Anteil", "1/2", "1/4", "1/4"), "'Anteil'", {"drop": "Anteil"}, ESTATE),
        (PORTIONS.format("due", "0.33", "0.33", "0.33"), "'due'", {"drop": "due"}, ESTATE),
        (PORTIONS.format("due", "50%", "30%", "20%"), "'due'", {"drop": "due"}, ESTATE),
        (PORTIONS.format("due", 50, 25, 25), "'due'", {"drop": "due"}, ESTATE),
        (PORTIONS.format("in %", 50, 30, 20), "'in %'", {"drop": "in %"}, ESTATE),
        (f"2\n6\n{COLUMN}69", "counts", {"layout": "scheduling"}, LIST),
        (f"Heir,Anke,Dirk\n{BIDS}", "`transpose=True`", {"transpose": True}, BY_HEIR),
        (f",Anke,Dirk\n{BIDS}", "`transpose=True`", {"transpose": True}, BY_HEIR),
        (
            "Item Uma Vic Wes\nbarn 400 380 420\nhut 290 220 370",
            "'Item'",
            {"transpose": True},
            None,
        ),
        ('{"n": 3, "a": [8, 5, 3], "b": [1, 2]}', "'a', 'b'", {"sheet": "a"}, TWO[:1]),
    ],
)
def test_it_is_asked_about(text, question, options, values):
    with pytest.raises(InputError, match=question):
        read(text)
    answered = read(text, **options)
    assert answered.valuations == values or (values is None and answered.n == 3)


def test_a_dump_of_ids_is_read_as_a_long_table_when_told():
    pairs = [(a, g) for a in range(2) for g in range(3)]
    text = "".join(f"{900 + r} {a + 7} {g + 40} 5 {TWO[a][g]}\n" for r, (a, g) in enumerate(pairs))
    assert '`layout="long"`' in " ".join(read(text).reading.notes)
    long = read(text, layout="long")
    assert (long.valuations, long.reading.left_out) == (TWO, ("column A", "column D"))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('{"kind": "Chores", "valuations": [[1, 2]]}', "chores"),
        ('{"about": {"chores": true}, "valuations": [[1, 2]]}', "chores"),
        ('{"chores": [[1, 2], [2, 1]]}', "chores"),
        ("[[-1, -2]]", "chores"),
        ("using Allocations\nV = Profile([1 2; 3 4])", "Line 2 is source code.*CSV"),
        ("n = 2;\nvalue = [| 1, 2 | 3, 4 |];", "source code.*CSV"),
        ("param v: 1 2 :=\n1 8 5\n2 4 9;", "source code.*CSV"),
        ('{"valuations": [[1, 2]], "budgets": [3], "item_conflicts": [[1]]}', "budgets.*conflicts"),
        (",".join(f"1/{k}" for k in range(1, 20_000)), "common denominator"),
    ],
    ids=lambda given: given[:20],
)
def test_a_refusal_names_the_true_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


def test_one_message_has_all_the_questions():
    text = "who;x;y;Qty\nU;1.000;;1\nU;4;9;2\nV;7;1;1\nAverage;5;5;5"
    with pytest.raises(InputError, match=r"'Average'.*'Qty'.*`decimal.*`empty.*'U' is also"):
        read(text)


def test_a_long_list_of_notes_says_how_many_more_there_are():
    instance = read("who" + ",x" * 26 + "\nU" + ",7" * 26)
    assert instance.reading.notes[-1].endswith("The same goes for 15 more.")


GUESSED = "who,ID,x,y,z\nU,501,8,5,3\nV,377,4,9,2"


@pytest.mark.parametrize("command", ["allocate", "best", "check", "share"])
def test_the_reading_is_part_of_each_result(cli, write, tmp_path, command):
    arguments = [command, write("t.csv", GUESSED), "--out-of", 3]
    if command == "check":
        arguments.append(write("a.json", "[[0], [1, 2]]"))
    result = cli(*arguments, "--json").json
    reading = result["reading"]
    jsonschema.validate(reading, load_schema("reading", 1))
    assert (reading["agents"], reading["goods"]) == (["U", "V"], ["x", "y", "z"])
    assert reading["left_out"] == ["column B ('ID')"]
    assert "--keep ID" in reading["notes"][0]
    assert result["scope"].count("rests on a guess") == 1
    asked = cli(*arguments, "--strict")
    assert (asked.status, asked.out, "--keep ID" in asked.err) == (2, "", True)
    assert "guess" not in cli(*arguments, "--strict", "--drop", "ID", "--json").json["scope"]
    if command != "share":
        cli(*arguments, "--report", tmp_path / "p.html")
        page = (tmp_path / "p.html").read_text("utf-8")
        assert (page.count("rests on a guess"), page.count("--keep ID")) == (1, 1)


@pytest.mark.parametrize(
    "verb", [allocate, best, share, lambda table, **given: check(table, [[0], [1]], **given)]
)
def test_python_has_the_reading_and_strict_too(verb):
    table = {"U": {"Age": 8, "x": 5}, "V": {"Age": 4, "x": 9}}
    with pytest.warns(UserWarning, match='`drop="Age"`'):
        result = verb(table, out_of=3)
    assert (len(result.reading.notes), "guess" in result.scope) == (1, True)
    for given in (table, result.instance):
        with pytest.raises(InputError, match="'Age'"):
            verb(given, out_of=3, strict=True)


def test_entitlements_are_offered_only_by_the_commands_that_take_them(cli, write):
    path = write("t.csv", PORTIONS.format("due", "1/2", "1/4", "1/4"))
    assert "--entitlements due" in cli("best", path).err
    assert "--entitlements" not in cli("share", path, "--out-of", 2).err
    reading = cli("best", path, "--entitlements", "due", "--json").json["reading"]
    assert reading["goods"] == ["barn", "canoe"]
    assert "due" not in " ".join(reading["notes"])


@pytest.mark.parametrize(
    "text",
    [
        "due,who,x,y,z\n2,U,8,5,3\n1,V,4,9,2",
        ",U,V\nx,8,4\ny,5,9\nz,3,2\ndue,2,1",
        "agent,good,value,due\nU,x,8,2\nU,y,5,2\nU,z,3,\nV,x,4,1\nV,y,9,1\nV,z,2,1",
        json.dumps({"valuations": TWO, "due": [2, 1]}),
        json.dumps([{"v": TWO[0], "due": 2}, {"v": TWO[1], "due": 1}]),
    ],
)
def test_named_entitlements_are_neither_asked_about_nor_a_good(text):
    instance = read(text, entitlements="due", strict=True)
    assert (instance.valuations, instance.entitlements) == (TWO, (2, 1))


def test_one_file_may_hold_a_table_and_its_allocation(cli, write):
    path = write("t.json", json.dumps({"valuations": TWO, "allocation": [[0], [1, 2]]}))
    assert cli("check", path, path, "--out-of", 2, "--strict").status == 0


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.json", "[[1, 0, 0], [0, 1, 1]]"),
        ("a.json", "[[1.0, 0.0, 0.0], [false, true, true]]"),
        ("a.csv", "1,0,0\n0,1,1"),
        ("a.csv", ",g1,g2,g3\na2,0,1,1\na1,1,0,0"),
    ],
)
def test_a_matrix_of_zeros_and_ones_is_read_as_one(cli, write, name, text):
    done = cli(
        "check", write("t.json", json.dumps(TWO)), write(name, text), "--out-of", 2, "--json"
    )
    assert [agent["bundle"] for agent in done.json["agents"]] == [["g1"], ["g2", "g3"]]
    assert (done.status, done.err.count("Note"), len(done.json["reading"]["notes"])) == (0, 1, 1)


def test_a_matrix_in_python_and_two_goods_that_are_given_twice():
    with pytest.warns(UserWarning, match="read as a matrix"):
        assert check(TWO, np.array([[1, 0, 0], [0, 1, 1]]), out_of=2).verdict == "holds"
    assert check([[1, 1]] * 2, [[0, 1], [0, 1]], out_of=2).verdict == "violated"


def stored_as(digits):
    book, plain, changed = openpyxl.Workbook(), io.BytesIO(), io.BytesIO()
    book.active.append([777, 5, 3])
    book.save(plain)
    with zipfile.ZipFile(plain) as source, zipfile.ZipFile(changed, "w") as target:
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(b">777<", f">{digits}<".encode()))
    return changed.getvalue()


def test_a_long_integer_in_a_workbook_is_exact_or_has_a_note(write):
    assert read_instance(write("b.xlsx", stored_as(2**53 + 1))).valuations[0][0] == 2**53 + 1
    for digits in (2**53, "1.23456789012346E+18"):
        with pytest.warns(UserWarning, match="Row 1, column A.*rounded"):
            read_instance(write("b.xlsx", stored_as(digits)))
