import io
import json
from decimal import Decimal
from fractions import Fraction

import numpy as np
import openpyxl
import pandas as pd
import pytest

from ordinal_mms import InputError, Instance, read_instance
from ordinal_mms.readers.objects import as_instance

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

VALUES = ((1200, Fraction(5, 2), 30), (7, 4000, Fraction(1, 4)))
CLEAN = Instance(("Zoë", "Ben Lee"), ("piano", "old car", "rug"), VALUES)
CSV = "heir,piano,old car,rug\nZoë,1200,2.5,30\nBen Lee,7,4000,0.25\n"
CELLS = [["heir", "piano", "old car", "rug"], ["Zoë", 1200, 2.5, 30], ["Ben Lee", 7, 4000, 0.25]]

SAME = {
    "bom": CSV.encode("utf-8-sig"),
    "utf-16": CSV.encode("utf-16"),
    "utf-16 without a mark": CSV.encode("utf-16-be"),
    "utf-32": CSV.encode("utf-32"),
    "decomposed accents": CSV.replace("ë", "e\u0308"),
    "crlf": CSV.replace("\n", "\r\n"),
    "cr": CSV.replace("\n", "\r"),
    "tabs": CSV.replace(",", "\t"),
    "bars": CSV.replace(",", " | "),
    "decimal commas": CSV.replace(",", ";").replace(".", ","),
    "sep line": "sep=:\n" + CSV.replace(",", ":"),
    "aligned": "heir     piano  old car   rug\nZoë    1200   2.5    30\nBen Lee  7  4000  0.25",
    "aligned, no corner": "    piano  old car  rug\nZoë  1200  2.5  30\nBen Lee  7  4000  0.25",
    "single spaces": 'heir piano "old car" rug\nZoë 1200 2.5 30\nBen Lee 7 4000 0.25',
    "thousands": CSV.replace("1200", '"1,200"').replace("4000", '"4,000.00"'),
    "continental": (
        "heir;piano;old car;rug\nZoë;1.200 €;2,50 €;30 €\nBen Lee;7 €;4\u202f000 €;0,25 €"
    ),
    "dollars": CSV.replace("1200", '"$1,200"').replace("30", "$ 30"),
    "notations": CSV.replace("2.5", "2 1/2").replace("0.25", "1/4").replace("4000", "4e3"),
    "percent": CSV.replace("0.25", "25%"),
    "title": "Estate of 2024\n\n" + CSV,
    "padded title": "Estate,,,\nsaved,2024,,\n,,,\n" + CSV,
    "margins": "\n,,,,,\n" + "".join(f",{line},,\n\n" for line in CSV.splitlines()),
    "empty column": "heir,piano,,old car,rug\nZoë,1200,,2.5,30\nBen Lee,7,,4000,0.25\n",
    "spaces": CSV.replace(",", " ,\xa0 "),
    "names last": "piano,old car,rug,heir\n1200,2.5,30,Zoë\n7,4000,0.25,Ben Lee",
    "no corner": CSV.removeprefix("heir,"),
    "long": "agent,good,value\n"
    + "".join(f"{row[0]},{CELLS[0][g]},{row[g]}\n" for row in CELLS[1:] for g in (1, 2, 3)),
    "long, no header": "".join(
        f"{r[0]};{CELLS[0][g]};{r[g]}\n" for g in (1, 2, 3) for r in CELLS[1:]
    ),
}


@pytest.mark.parametrize("form", SAME)
def test_every_way_to_save_a_table_reads_the_same(write, form):
    assert read_instance(write("TABLE.CSV", SAME[form])) == CLEAN


@pytest.mark.parametrize(
    ("page", "names"),
    [
        ("cp1252", ("Zoë", "François Müller")),
        ("cp1251", ("Анна Иванова", "Борис Петров")),
        ("cp932", ("山田さくら", "鈴木たろう")),
    ],
)
def test_a_code_page_is_read_with_a_warning_or_by_name(write, page, names):
    path = write("t.csv", f"who,x,y\n{names[0]},1,5\n{names[1]},3,4\n".encode(page))
    with pytest.warns(UserWarning, match="`encoding"):
        assert read_instance(path).agents == names
    assert read_instance(path, encoding=page).agents == names


@pytest.mark.parametrize("suffix", ["xlsx", "ods"])
def test_workbooks_and_their_sheets(tmp_path, suffix):
    path, frame = tmp_path / f"book.{suffix}", pd.DataFrame(CELLS)
    frame.to_excel(path, header=False, index=False, startrow=2, startcol=1)
    assert read_instance(path) == CLEAN
    with pd.ExcelWriter(path) as book:
        frame.replace(30, "lots").to_excel(
            book, sheet_name="Old", header=False, index=False, startrow=2, startcol=1
        )
        frame.to_excel(book, sheet_name="New", header=False, index=False)
    assert read_instance(path, sheet="New") == read_instance(path, sheet=2) == CLEAN
    with pytest.raises(InputError, match="'Old', 'New'; choose one with `sheet"):
        read_instance(path)
    with pytest.raises(InputError, match="Row 4, column E: 'lots' is not a number"):
        read_instance(path, sheet="Old")


def test_a_sheet_of_notes_is_passed_over(tmp_path):
    with pd.ExcelWriter(tmp_path / "b.xlsx") as book:
        for name, cells in (("Read me", [["Values are in euros."]]), ("Table", CELLS)):
            pd.DataFrame(cells).to_excel(book, sheet_name=name, header=False, index=False)
    assert read_instance(tmp_path / "b.xlsx") == CLEAN


def test_a_boolean_cell_is_not_a_value(tmp_path):
    book = openpyxl.Workbook()
    for row in (["who", "x", "y"], ["Ann", 1, True], ["Ben", 2, 3]):
        book.active.append(row)
    book.save(tmp_path / "b.xlsx")
    with pytest.raises(InputError, match="Row 2, column C: True is not a number"):
        read_instance(tmp_path / "b.xlsx")


@pytest.mark.parametrize(
    ("text", "cause", "options", "valuations"),
    [
        ("a;1,000;5\nb;2;3", "`decimal", {"decimal": "point"}, ((1000, 5), (2, 3))),
        ("a;1,000;5\nb;2;3", "`decimal", {"decimal": "comma"}, ((1, 5), (2, 3))),
        ("a;1.000;5\nb;2;3", "`decimal", {"decimal": "comma"}, ((1000, 5), (2, 3))),
        ('a,"1,000",5\nb,2,3', "`decimal", {"decimal": "point"}, ((1000, 5), (2, 3))),
        ("1,000,5\n2,500,3", "`delimiter", {"delimiter": "comma"}, ((1, 0, 5), (2, 500, 3))),
        ("agent,7,9\nAnn,1,2", "`header", {"header": True}, ((1, 2),)),
        ("agent,7,9\nAnn,1,2", "`header=False", {"header": False}, ((7, 9), (1, 2))),
        ("a,1,5\nb,3,4\nTotal,4,9", "Row 3.*`totals", {"totals": "drop"}, ((1, 5), (3, 4))),
        ("who,x,y,Sum\na,1,5,6", "Column D.*`totals", {"totals": "keep"}, ((1, 5, 6),)),
        ("9,2,3,4,18\n5,6,1,8,20", "`totals", {"totals": "drop"}, ((9, 2, 3, 4), (5, 6, 1, 8))),
        ("a,1,\nb,2,3", "Row 1, column C.*`empty", {"empty": "zero"}, ((1, 0), (2, 3))),
        ("a,x,1\na,y,2\nb,x,3", "'b'.*'y'.*`empty", {"empty": "zero"}, ((1, 2), (3, 0))),
    ],
)
def test_two_readings_are_refused_until_an_option_settles_it(
    write, text, cause, options, valuations
):
    path = write("t.csv", text)
    with pytest.raises(InputError, match=cause):
        read_instance(path)
    assert read_instance(path, **options).valuations == valuations


@pytest.mark.parametrize(
    ("text", "option"),
    [
        ("1,2,3\n9,8,4\n5,5,5", "--header"),
        ("1,1,2\n1,1,2", "--totals"),
        ("Ann,lots,some,3\nBen,4,9,1", "--header"),
        ("z,x,y\n1,5,9\n2,7,1\n3,4,4", "--names"),
        ("good,Ann,Ben\nrug,5,9\ncar,7,1", "--transpose"),
    ],
)
def test_a_likely_reading_is_taken_but_not_in_silence(cli, write, text, option):
    done = cli("share", write("t.csv", text), "--out-of", 1, "--json")
    assert (done.status, done.json["verdict"]) == (0, "holds")
    assert option in done.err


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("title\n\nwho,x,y\nAnn,1,-2\n", "Row 4, column C: -2 is negative"),
        ("1,2,4\noops,5,6\n7,8,1", "Row 2, column A: 'oops' is not a number"),
        ("oops,2,4\n4,5,6\n7,8,1", "Row 1, column A: 'oops' is not a number"),
        ("1,oops,4\n4,5,6", "Row 1, column B: 'oops' is not a number"),
        ("1,oops\n4,5\n3,3", "Row 1, column B: 'oops' is not a number"),
        ("NaN,2,4", "Row 1, column A: 'NaN' is not a number"),
        ("who,x,y\nAnn,1\nBen,1,2", "Row 2 has 2 cells but row 1 has 3"),
        ("who,x,y\nAnn,1,2,3\nBen,1,2", "Row 1 has 3 cells but row 2 has 4"),
        ("who,x,y\nAnn,1,2\n,1,2", "Row 3, column A: a name is missing"),
        ("who,x,y\nAnn,1,2\nBen,,", "Row 3, column B: the value is missing"),
        ("who,x,y\nAnn,1,2\nAnn,4,3", "Row 3: the name 'Ann' is also in row 2"),
        ('who,x,y\nAnn,"1,2\nBen,3,4', "Row 2: a quote is opened and never closed"),
        ("a;1.5;2\nb;2,5;3", "Row 2, column B.*decimal point"),
        ("a,x,1\na,x,2", "Row 2: 'a' values 'x' a second time"),
        ("who,x,y\nunit,kg,lb\nAnn,1,2", "Row 2 .* 'kg', which is not a number"),
        ("who,x,y\nAnn,1,2\nBen,$15k,$9k", "Row 3 .* write its values as plain numbers"),
        ("who,x,y\nA\0nn,1,2\nBen,3,4", "not text"),
        ("who,x,y\n", "no values follow"),
        ("\n \n", "empty"),
    ],
)
def test_errors_give_the_place_as_a_spreadsheet_shows_it(write, text, cause):
    with pytest.raises(InputError, match=cause):
        read_instance(write("t.csv", text))


@pytest.mark.parametrize(
    ("text", "agents", "goods"),
    [
        ("5,1\n2,7", ("a1", "a2"), ("g1", "g2")),
        ("5,1,9", ("a1",), ("g1", "g2", "g3")),
        ("x,y\n5,1\n2,7", ("a1", "a2"), ("x", "y")),
        ("Ann,5,1\nBen,2,7", ("Ann", "Ben"), ("g1", "g2")),
        (",0,1\n0,5,1\n1,2,7", ("0", "1"), ("0", "1")),
        ("id,x,y\n17,5,1\n4,2,7", ("17", "4"), ("x", "y")),
        ("Agent 1   5   1\nAgent 2   2   7", ("Agent 1", "Agent 2"), ("g1", "g2")),
        ("Ann 100   1\nBen 200   7", ("Ann", "Ben"), ("g1", "g2")),
        ("100 200   1\n300 500   7", ("a1", "a2"), ("g1", "g2", "g3")),
        ("who\tlot 1\tlot 2\n李\t5\t1\nدانا\t2\t7", ("李", "دانا"), ("lot 1", "lot 2")),
    ],
)
def test_names_are_found_or_numbered(write, text, agents, goods):
    instance = read_instance(write("t.txt", text))
    assert (instance.agents, instance.goods) == (agents, goods)


@pytest.mark.parametrize(
    ("text", "agents", "goods"),
    [("5\n1", ("a1", "a2"), ("g1",)), (",x\nAnn,5\nBen,2", ("Ann", "Ben"), ("x",))],
)
def test_two_agents_may_have_one_good(write, text, agents, goods):
    with pytest.warns(UserWarning, match="2 agents with one good.*`transpose"):
        instance = read_instance(write("t.txt", text))
    assert (instance.agents, instance.goods) == (agents, goods)


def test_goods_as_rows(write):
    turned = "\n".join(",".join(map(str, column)) for column in zip(*CELLS, strict=True))
    assert read_instance(write("t.csv", turned), transpose=True) == CLEAN
    assert read_instance(write("t.json", "[[1, 2]]"), transpose=True) == Instance.unnamed(
        [[1], [2]]
    )


def test_spliddit_copies_and_scheduling_files(write):
    instance = read_instance(write("x.INSTANCE", "2 3\r\n\r\n 5\t 1\t9\r\n 2\t 7\t9\r\n\r\n1 2 0"))
    assert (instance.goods, instance.valuations) == (("g1", "g2.1", "g2.2"), ((5, 1, 1), (2, 7, 7)))
    with pytest.warns(UserWarning, match="`layout=.scheduling"):
        assert read_instance(write("jobs.txt", "2\n3\n8\n6\n7\n")).valuations == ((8, 6, 7),)
    with pytest.raises(InputError, match="Line 4 has 1 values for 2 goods"):
        read_instance(write("x.instance", "2 2\n\n1 2\n3\n\n1 1"))


def test_json_shapes_and_standard_input(write, monkeypatch):
    named = {row[0]: dict(zip(CELLS[0][1:], row[1:], strict=True)) for row in CELLS[1:]}
    listed = {
        "agents": CLEAN.agents,
        "goods": CLEAN.goods,
        "valuations": [r[1:] for r in CELLS[1:]],
    }
    for data in (named, {"valuations": named}, listed):
        assert read_instance(write("t.json", json.dumps(data))) == CLEAN
    assert read_instance(write("t.json", '{"valuations": [1, 2]}')).agents == ("valuations",)
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(CSV.encode("utf-16"))))
    assert read_instance("-") == CLEAN


@pytest.mark.parametrize("kind", [*"bBhHiIlLefdg", object])
def test_arrays_of_every_numeric_type(kind):
    assert as_instance(np.array([[3, 0], [127, 5]], dtype=kind)).valuations == ((3, 0), (127, 5))


def test_python_numbers_are_exact():
    row = [np.float32(0.1), np.float16(0.1), 0.1, Decimal("0.10"), Fraction(1, 10), "1/10"]
    assert as_instance([row]).valuations == ((Fraction(1, 10),) * 6,)
    assert as_instance(np.array([[2**64 - 1]], dtype=np.uint64)).valuations == ((2**64 - 1,),)


def test_frames_keep_their_labels_and_each_columns_type():
    frame = pd.DataFrame(CELLS[1:], columns=CELLS[0])
    assert as_instance(frame) == as_instance(frame.set_index("heir")) == CLEAN
    mixed = pd.DataFrame({"x": [2**60 + 1], "y": np.array([0.1], dtype=np.float32)})
    assert as_instance(mixed).valuations == ((2**60 + 1, Fraction(1, 10)),)


@pytest.mark.parametrize(
    "given",
    [
        [[Decimal("NaN")]],
        [[float("inf")]],
        [[1j]],
        [[True]],
        np.array(5),
        np.zeros((2, 2, 2)),
        np.ma.array([[1, 2]], mask=[[0, 1]]),
        pd.DataFrame({"x": pd.array([1, None], dtype="Int64")}),
        "table.csv",
        [],
    ],
    ids=lambda given: type(given).__name__,
)
def test_objects_that_hold_no_values_are_bad_input(given):
    with pytest.raises(InputError):
        as_instance(given)


@pytest.mark.parametrize(
    "text",
    [
        "agent,good\nZoë,piano\nBen Lee,old car\nBen Lee,rug\n",
        "Who gets what\n\nitem;heir\npiano;Zoë\nold car;Ben Lee\nrug;Ben Lee",
        "Zoë\tpiano\nBen Lee\told car\trug\n".encode("utf-16"),
        "Zoë: piano\n\nBen Lee : old car, rug\n",
        'Zoë,piano\nBen Lee,"old car; rug"\n',
        "Ben Lee,Zoë\nold car,piano\nrug,\n",
    ],
)
def test_allocation_tables(cli, write, text):
    done = cli("check", write("t.csv", CSV), write("a.csv", text), "--out-of", 2, "--json")
    assert [agent["bundle"] for agent in done.json["agents"]] == [["piano"], ["old car", "rug"]]
    assert done.err == ""


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Zoë,Piano", "Row 1, column B: 'Piano' is not a good; did you mean 'piano'?"),
        ("Zoë,piano\nBen Le,rug", "'Ben Le' is not an agent; did you mean 'Ben Lee'?"),
        ("Zoë: piano, boat", "'boat' is not a good; give each good a cell"),
        ('{"Zoë": ["old cart"]}', "did you mean 'old car'?"),
    ],
)
def test_a_wrong_name_in_an_allocation_is_refused_with_advice(cli, write, text, message):
    done = cli("check", write("t.csv", CSV), write("a.txt", text), "--out-of", 2)
    assert done.status == 2
    assert message in " ".join(done.err.split())


def test_a_list_that_contains_the_name_of_one_good_is_refused(cli, write):
    table = write("t.json", '{"Ann": {"pen": 1, "ink": 1, "pen, ink": 3, "rug": 2}}')
    done = cli("check", table, write("a.txt", "Ann: pen, ink, rug"), "--out-of", 2)
    assert (done.status, "two ways" in done.err) == (2, True)


def test_check_shows_exact_shares_and_names_the_goods_that_nobody_gets(cli, write):
    table = write("t.json", "[[30, 22, 15, 12, 9, 7, 5]]")
    done = cli("check", table, write("a.json", "[[0, 1, 2, 3, 4]]"), "--out-of", 3)
    assert "a1 g1, g2, g3, g4, g5 88 31 holds" in " ".join(done.out.split())
    assert "Nobody gets 2 goods: g6, g7." in done.out


def test_the_output_says_how_the_table_was_read(cli, write):
    done = cli("allocate", write("t.csv", "Title\n5;1,5\n2;7"), "--transpose")
    facts = "table from row 2; decimal commas; no header row; no name column; goods as rows"
    assert done.out.startswith(f"2 agents × 2 goods ({facts})")
