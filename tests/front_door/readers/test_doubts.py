"""Each kind of file that could be misread: what is read, what is said, and what settles it."""

import json
import re
from fractions import Fraction

import pandas as pd
import pytest

from ordinal_mms import InputError, check, read_instance
from ordinal_mms.readers.doubts import Rule
from ordinal_mms.readers.files import parse_instance

TWO = ((8, 5, 3), (4, 9, 2))
THREE = (*TWO, (30, 40, 70))
ONE = ((8, 6, 5, 3),)
HEAD, BODY = "Child,boat,loom,harp\n", "Uma,8,5,3\nVic,4,9,2\n"
TABLE = HEAD + BODY
COLUMN = "8\n6\n5\n3\n"


def read(text, suffix=".txt", **options):
    instance = parse_instance(text.encode(), suffix, options)
    return instance, " ".join(instance.reading.notes)


PLAIN = {
    "dollars": ('a,"$1,200",$5\nb,$7,"$30,000"', ((1200, 5), (7, 30000))),
    "full-width digits": ("a,８．５,１２", ((Fraction(17, 2), 12),)),
    "a good called #2 pencil": ("who,#2 pencil,Flat,rug\n" + BODY, TWO),
    "a list for each number": ("1: 8, 5, 3\n2: 4, 9, 2", TWO),
    "an agent called Max": (TABLE + "Max,30,40,70", THREE),
    "goods called Notes and Phone": ("who,Notes,Phone,rug\n" + BODY, TWO),
    "quotes within names": ('who,5" nail,"a ""b""",c\n"Big" Al,8,5,3\n"Vic\nWu" ,4,9,2', TWO),
    "names that all start with #": (HEAD + "#red,8,5,3\n#blue,4,9,2", TWO),
    "comment lines": ("# seed 4\n% more\n8 5 3\n// and\n4 9 2 # last", TWO),
    "a code fence": (f"Here it is:\n```csv\n{TABLE}```\n", TWO),
    "Markdown": ("Bids:\n\n| |x|y|z|\n|:-|-:|-:|-:|\n|**Uma**|8|5|3|\n|Vic|4|**9**|2|", TWO),
    "a drawn box": ("┌─┬─┬─┐\n│8│5│3│\n├─┼─┼─┤\n│4│9│2│\n└─┴─┴─┘", TWO),
    "LaTeX": (
        "\\begin{tabular}{l|rrr}\\toprule & $o_1$ & $o_{2}$ & $o_3$ \\\\ \\midrule % 7 & 7\n"
        "Uma & \\textbf{8} & $\\frac{10}{2}$ & 3 \\\\ Vic & 4 & 9 & 2 \\\\ \\end{tabular}",
        TWO,
    ),
    "a LaTeX matrix": ("V = \\begin{pmatrix} 8 & 5 & 3 \\\\ 4 & 9 & 2 \\end{pmatrix}", TWO),
    "R in blocks": ("     [,1] [,2]\n[1,] 8 5\n[2,] 4 9\n     [,3]\n[1,] 3\n[2,] 2", TWO),
    "R with named columns": ("     x y z\n[1,] 8 5 3\n[2,] 4 9 2", TWO),
    "an R vector": ("> v\n[1] 8 6\n[3] 5 3", ONE),
    "write.table": ('"x" "y" "z"\n"1" 8 5 3\n"2" 4 9 2', TWO),
    "a printed frame": ("   0  1  2\n0  8  5  3\n1  4  9  2", TWO),
    "numpy": ("array([[8., 5., 3.],\n       [4., 9., 2.]], dtype=float32)", TWO),
    "Julia": ("[8 5 3; 4 9 2]", TWO),
    "Julia's prompt": ("2×3 Matrix{Int64}:\n 8  5  3\n 4  9  2", TWO),
    "a list for each name": ("Uma: 8, 5, 3\nVic = [4, 9, 2]", TWO),
    "a printed dict": ("{'Uma': (8, 5, 3), 7: [4, 9, 2],}", TWO),
    "JSON with a comment": ("// saved\n[[8, 5, 3], [4, 9, 2]]", TWO),
    "records": (
        '[{"name": "U", "x": 8, "y": 5, "z": 3}, {"name": "V", "x": 4, "y": 9, "z": 2}]',
        TWO,
    ),
    "columns": ('{"name": ["U", "V"], "x": [8, 4], "y": [5, 9], "z": [3, 2]}', TWO),
    "counts": ("2 3\n8 5 3\n4 9 2", TWO),
    "counts, a comment and a keyword": ("# a test\ncardinal\n2 3\n8 5 3\n4 9 2", TWO),
    "counts and a header": ("2 3\nx y z\n8 5 3\n4 9 2", TWO),
    "Spliddit with no blank line": ("1 3\n8 5 3\n1 2 1", ((8, 5, 5, 3),)),
    "p_cmax": ("p p_cmax 4 3\n8 6 5 3 0", ONE),
    "OR-Library": (f"1\n u4_00\n 15 4 2\n{COLUMN}", ONE),
    "cutting stock": ("2\n12\n8\t1\n5\t3", ((8, 5, 5, 5),)),
    "braces": ("{8, 6, 5, 3}", ONE),
    "a flat dict": ('{"a": 8, "b": 6, "c": 5, "d": 3}', ONE),
    "pairs": ('[["a", 8], ["b", 0.125]]', ((8, Fraction(1, 8)),)),
    "fairpyx's copies": (
        '{"valuations": {"U": {"x": 8, "y": 5}}, "item_capacities": {"y": 3, "x": 1}}',
        ((8, 5, 5, 5),),
    ),
    "fairpyx's defaults": (
        json.dumps({"valuations": TWO, "agent_capacities": 3, "agent_conflicts": {"a1": []}}),
        TWO,
    ),
}


@pytest.mark.parametrize("kind", PLAIN)
def test_an_ordinary_file_is_read_with_no_doubt(kind):
    text, values = PLAIN[kind]
    instance, said = read(text)
    assert (instance.valuations, said) == (values, "")


TURN, WIDE = {"transpose": True}, {"layout": "wide"}
# The text, what the note says, the values, and the options that confirm the reading.
NOTED = [
    (
        "Child,StudentID,x,y,z\nU,501,8,5,3\nV,377,4,9,2",
        "Column B .*`keep",
        TWO,
        {"drop": "StudentID"},
    ),
    ('"","who","x","y","z"\n"1","U",8,5,3\n"2","V",4,9,2', "Column A", TWO, {"drop": "column A"}),
    ("  who x y z\n1   U 8 5 3\n2   V 4 9 2", "Column A holds row numbers", TWO, None),
    (
        "Sent,Mail,Your name,x,y,z\n1/2/2026 9:00,u@example.org,U,8,5,3\n"
        "1/3/2026 9:00,v@example.org,V,4,9,2",
        "'Sent'.*'Mail'",
        TWO,
        {"drop": ["sent", "mail"]},
    ),
    ("U;u@example.org;8,0;5;3\nV;v@example.org;4;9;2,0", "Column B", TWO, {"drop": "column B"}),
    ('who,x,y,z,Remarks\nU,8,5,3,"x, please"\nV,4,9,2,', "'Remarks'", TWO, {"drop": "Remarks"}),
    (HEAD + ",EUR,EUR,EUR\n" + BODY, "Row 2 holds the unit", TWO, {"drop": "row 2"}),
    (TABLE + "Source: the will", "Row 4 .* remarks", TWO, {"drop": "row 4"}),
    (TABLE + "# Wes,30,40,70", "Row 4 .*'# Wes'", THREE, {"keep": "# Wes"}),
    ("8 5 3\n4 9 2\n# 1 2 3", "Line 3 is a comment", TWO, {"drop": "row 3"}),
    ("# x y z\n8 5 3\n4 9 2", "read as a header", TWO, {"header": True}),
    ("who,Stool,Stool,rug\n" + BODY, r"'Stool \(2\)'", TWO, {"keep": "Stool"}),
    ("who,Age,x,y\n" + BODY, "'Age'.*`drop=.Age", TWO, {"keep": "Age"}),
    ("who,x,y,z\nU,1,2,3\nV,3,1,2", "ranks", ((1, 2, 3), (3, 1, 2)), WIDE),
    (COLUMN, "one agent.*`transpose=False", ONE, TURN),
    ("chore,hours\na,8\nb,6\nc,5\nd,3", "one agent", ONE, TURN),
    ("job,p\n1,8\n2,6\n3,5\n4,3", "one agent", ONE, TURN),
    (
        "heir,harp\nU,8\nV,6\nW,5",
        "3 agents with one good",
        ((8,), (6,), (5,)),
        {"transpose": False},
    ),
    (",Alice,Bob\nboat,8,4\nloom,5,9\nharp,3,2", "'boat', look like goods", TWO, TURN),
    ("Item,Uma,Vic\nboat,8,4\nloom,5,9\nharp,3,2", "'boat', look like goods", TWO, TURN),
    ("4 2\n8 6 5 3", "`layout=.bin-packing", ONE, {"layout": "bin-packing"}),
    (f"2\n4\n{COLUMN}", "`layout=.scheduling", ONE, {"layout": "scheduling"}),
    ('{"sizes": [8, 6, 5, 3], "capacity": 9}', "'capacity'", ONE, {"drop": "capacity"}),
]


@pytest.mark.parametrize(("text", "note", "values", "options"), NOTED)
def test_the_likely_reading_comes_with_a_note(text, note, values, options):
    instance, said = read(text)
    assert instance.valuations == values
    assert re.search(note, said)
    if options:
        confirmed, said = read(text, **options)
        assert (confirmed.valuations, said) == (values, "")


@pytest.mark.parametrize(
    ("text", "note", "options", "values"),
    [
        (",Uma,Vic\nboat,8,4\nloom,5,9\nharp,3,2", "`transpose", TURN, TWO),
        ("Kin,71,12,33\nA,8,5,3\nB,4,9,2", "Row 1 starts with 'Kin'", {"header": True}, TWO),
        (TABLE + "Wes,30,40,70\nTypical,14,18,25", "'Typical'.* mean", {"drop": "Typical"}, THREE),
        (TABLE + "#Wes,1,2,4", "'#Wes'", {"drop": "#Wes"}, TWO),
        (TABLE + "Max,8,9,3", "'Max'.* extremes", {"drop": "Max"}, TWO),
        ("1,1,8\n1,2,5\n2,1,4\n2,2,9", "`layout=.long", {"layout": "long"}, ((8, 5), (4, 9))),
        ("4\n8\n6\n5\n3", "`layout=.counts", {"layout": "counts"}, ONE),
        ("8,0\n6,0\n5,0\n3,0", "`delimiter", {"delimiter": ";"}, ONE),
        ("0041,8,5,3\n0007,4,9,2", "leading zeros", {"drop": "column A"}, TWO),
    ],
)
def test_a_weak_sign_is_voiced_and_its_option_gives_the_other_reading(text, note, options, values):
    assert re.search(note, read(text)[1])
    assert read(text, **options)[0].valuations == values


@pytest.mark.parametrize(
    ("text", "question", "options", "values"),
    [
        (TABLE + "Mean bid,6,7,#DIV/0!", "Row 4 .*`drop=.Mean bid", {"drop": "Mean bid"}, TWO),
        (TABLE + "Average,30,40,70", "`keep=.Average", {"keep": "Average"}, THREE),
        (HEAD + "Appraised value,6,6,6\n" + BODY, "Row 2", {"drop": "row 2"}, TWO),
        (
            ",U,V\nx,8,4\ny,5,9\nz,3,2\nTotal worth,16,15\nFair share,8,7.5",
            "'Total worth'.*`totals.*'Fair share'",
            {"transpose": True, "totals": "drop", "drop": "Fair share"},
            TWO,
        ),
        (TABLE + "Uma,30,40,70", "Row 4: the name 'Uma'", {"keep": "row 4"}, THREE),
        (
            "who,x,y,z,town\nU,8,5,3,Oslo\nV,4,9,2,Rome",
            "'Oslo'.*`drop=.town",
            {"drop": "town"},
            TWO,
        ),
        ("Flat,11,12,21\n" + BODY, "`header", {"header": True}, TWO),
        ("item,qty,U\nx,1,8\ny,2,5", "`copies=.qty", {"copies": "qty"}, ((8, 5, 5),)),
        ("a,8\nb,6\nc,5\nd,3", "`transpose", TURN, ONE),
        (",U,V\nx,80,40\ny,15,50\nz,5,10", "equal sums", TURN, ((80, 15, 5), (40, 50, 10))),
        ("4\n4\n2\n2\n1\n1", "`layout=.scheduling", WIDE | TURN, ((4, 4, 2, 2, 1, 1),)),
        (f"4\n11\n{COLUMN}", "`layout=.bin-packing", {"layout": "bin-packing"}, ONE),
        ("2 3\n8 4\n5 9\n3 2", "`layout=.counts", {"layout": "counts", **TURN}, TWO),
        ("3 2\n8 5 3\n4 9 2", "`transpose=False", {"transpose": False}, TWO),
        (f"2\nu1\n9 1 1\n7\nu2\n15 4 2\n{COLUMN}", "'u1' to 'u2'.*`sheet", {"sheet": "u2"}, ONE),
        ("who,1st choice,2nd choice,3rd choice\n" + BODY, "ranks are not values", WIDE, TWO),
        (
            json.dumps({"valuations": TWO, "agent_capacities": [1, 2]}),
            "`drop=.agent_capacities",
            {"drop": "agent_capacities"},
            TWO,
        ),
        (
            "agent,good,value\nU,x,8\nU,y,5\nTotal,,13",
            "'Total'.*`totals",
            {"totals": "drop"},
            ((8, 5),),
        ),
    ],
)
def test_a_question_names_the_option_that_answers_it(text, question, options, values):
    with pytest.raises(InputError, match=question):
        read(text)
    assert read(text, **options)[0].valuations == values


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (HEAD + 'Uma,"8"1,5,3', 'Row 2: the cell "8"1 goes on'),
        (HEAD + '"Uma,8,5,3\n"Vic",4,9,2', "Row 2: a quote is opened"),
        (HEAD + '"Uma,8,5,3\nVic",4,9,2', "Row 2: a quote is opened"),
        ("# DATA TYPE: toc\n5: 1,{2,3}\n", "ranks are not values"),
        ("5: 2,1,3\n1: 3,2,1", "ranks are not values"),
        ("[1 2 3 ... 7 8 9]", "cut short"),
        ("x y\n8 5\n# ℹ 4 more rows", "cut short"),
        ("[[8 5 3]\n [4 9 2]", "brackets"),
        ("8 & 5 \\\\\n4 & 2\\epsilon \\\\", "Row 2, column B.*not a number"),
        ("3 3\n8 5 3\n4 9 2", "Line 1 does not fit"),
        ("1,2,3\n1,2", "Row 2 has 2 cells"),
        (TABLE + "Wes,n/a,n/a,n/a", "Row 4, column B"),
        (TABLE + "Wes", "Row 4 has 1 cells"),
        ('{"valuations": [[8, 5]], "item_capacities": [2]}', "one number for each"),
        ('{"valuations": [[8, 5]], "item_capacities": 1.5}', "'1.5' copies"),
    ],
)
def test_a_broken_file_is_refused_with_what_to_do(text, cause):
    with pytest.raises(InputError, match=f"(?s){cause}.*; [a-z]"):
        read(text)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"drop": "lute"}, "no row or column is called 'lute'"),
        ({"drop": "row 9"}, "nothing is in row 9"),
        ({"drop": ["Uma", "Vic"]}, "No row of values would be left"),
        ({"drop": "Uma", "keep": "Uma"}, "both name"),
    ],
)
def test_an_option_that_cannot_be_obeyed_is_refused(options, cause):
    with pytest.raises(InputError, match=cause):
        read(TABLE, **options)


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("a,820.50,0.25,3", ["820.50", "0.25", "3.00", "823.75"]),
        ("a;1,5;0,125;3", ["1,5", "0,125", "3", "4,625"]),
        ("a,1/2,0.25,3", ["1/2", "1/4", "3", "15/4"]),
        ("a,12%,1e-2,$3.10", ["0.12", "0.01", "3.10", "3.23"]),
        ("[[1.5, 2.25, 3]]", ["1.5", "2.25", "3", "6.75"]),
    ],
)
def test_an_instance_remembers_how_its_numbers_were_written(text, shown):
    instance, _ = read(text)
    (values,) = instance.valuations
    assert [instance.notation.text(value) for value in (*values, sum(values))] == shown
    bare = type(instance)(instance.agents, instance.goods, instance.valuations)
    assert (bare, hash(bare), repr(bare)) == (instance, hash(instance), repr(instance))


def test_the_first_line_names_both_sides_and_all_that_was_left_out(cli, write):
    path = write("t.csv", "Bids\n,x,y,z,w,v\nUma,8,5,3,1,7\nVic,4,9,2,2,7\nWes,1,1,1,1,1")
    done = cli("share", path, "--out-of", 2, "--drop", "Wes", "--drop", "v")
    assert done.out.splitlines()[0] == (
        "2 agents × 4 goods (agents: Uma, Vic; goods: x, y, z, …; table from row 2; "
        "column F ('v') left out; row 5 ('Wes') left out)"
    )
    assert cli("share", path, "--out-of", 2, "--json").json["reading"]["left_out"] == ["row 1"]


def test_check_asks_for_json_when_given_output_for_people(cli, write):
    table = write("t.csv", TABLE)
    done = cli("check", table, write("a.txt", cli("allocate", table).out), "--out-of", 3)
    assert (done.status, "--json" in done.err) == (2, True)


def test_the_manual_has_every_option_that_a_message_names(root):
    page = (root / "docs/formats.md").read_text(encoding="utf-8")
    named = re.findall(r"`([a-z]+)", " ".join(rule.value for rule in Rule))
    assert {option for option in named if f"--{option}" not in page} == set()


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("  boat loom hut\n1    8    5   3\n2    4    9   2\n", TWO),
        ("    boat loom hut\nUma    8    5   3\nVic    4    9   2\n", TWO),
        ("boat loom  hut \n   8    5    3 \n", TWO[:1]),
    ],
)
def test_what_r_prints_keeps_its_headings(text, values):
    instance, _ = read(text)
    assert (instance.goods, instance.valuations) == (("boat", "loom", "hut"), values)


def test_the_name_that_matlab_prints_is_passed_over_and_its_scale_is_not():
    assert read("v =\n\n     8     6     5     3\n")[0].valuations == ONE
    with pytest.raises(InputError, match="shows that the numbers were scaled"):
        read("v =\n\n   1.0e+03 *\n\n    2.6000    1.8000\n")


@pytest.mark.parametrize(
    "text",
    ["$1,200, $3,400, $900", "Uma: 1,200, 3,400\nVic: 2,100, 1,900", "Uma,$1,200\nVic,$2,100"],
)
def test_thousands_are_not_split_in_silence(text):
    with pytest.raises(InputError, match="Line 1: '200' may be the end of a number"):
        read(text)


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("userid,name,a,b\n4711,Uma,5,3\n2093,Vic,4,6", "userid"),
        ("badge,name,a,b\n4711,Uma,5,3\n2093,Vic,4,6", "badge"),
        ("Family,a,b,c\n1,5,3,9\n2,4,6,8", "Family"),
        ("i,a,b,c\n1,5,3,9\n2,4,6,8", "counts up"),
        ("1. 26 18 12\n2. 24 4 21", "counts up"),
        (f"{TABLE}Winning bid,8,9,4", "Winning bid"),
        (f"{TABLE}Retail price,7,7,7", "Retail price"),
        ("Child,boat,loom,1/3 share\nUma,8,5,4\nVic,4,9,4", "1/3 share"),
    ],
)
def test_a_line_that_may_be_no_agent_or_good_is_named(text, named):
    assert named in read(text)[1]


def test_a_key_that_only_contains_the_letters_of_count_is_no_condition():
    text = '{"valuations": [[8, 5, 3], [4, 9, 2]], "%s": [1, 2, 1]}'
    assert read(text % "country", ".json")[0].valuations == TWO
    for key in ("counts", "item_count", "itemCounts"):
        with pytest.raises(InputError):
            read(text % key, ".json")


FRAME = pd.DataFrame(TWO, index=["Vic", "Uma"], columns=["boat", "loom", "harp"])


@pytest.mark.parametrize("given", [FRAME.stack(), FRAME.stack().to_dict()], ids=["series", "dict"])
def test_values_under_pairs_are_a_table(given):
    assert read_instance(given) == read_instance(FRAME)
    assert read_instance({"valuations": given}) == read_instance(FRAME)


def test_a_series_of_bundles_goes_by_its_labels():
    result = check(FRAME, pd.Series({"Uma": ["loom"], "Vic": ["boat", "harp"]}), out_of=2)
    assert [(agent.name, agent.value) for agent in result.agents] == [("Vic", 11), ("Uma", 9)]


def test_a_series_goes_by_numbers_that_name_the_agents():
    bundles = pd.Series({3: ["loom"], 7: ["boat", "harp"]})
    result = check(FRAME.set_axis([7, 3]), bundles, out_of=2)
    assert [(agent.name, agent.value) for agent in result.agents] == [("7", 11), ("3", 9)]
