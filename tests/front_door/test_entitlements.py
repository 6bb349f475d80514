import copy
import json
from fractions import Fraction

import pytest
from jsonschema import validate

from ordinal_mms import InputError, best, check, read_instance, verify
from ordinal_mms.spec.schemas import load_schema

TABLE = {
    "Wife": [400, 100, 20, 10, 60],
    "Son": [380, 120, 25, 5, 80],
    "Aunt": [420, 90, 15, 15, 50],
}
PARTS = [Fraction(1, 2), Fraction(1, 4), Fraction(1, 4)]
BY_COLUMN = """heir,portion,house,cabin,car,piano,boat
Wife,1/2,400.50,100.00,20.00,10.00,60.00
Son,1/4,380.00,120.00,25.00,5.00,80.00
Aunt,1/4,420.00,90.00,15.00,15.00,50.00
"""
BY_ROW = """item,Wife,Son,Aunt
Entitlement,50%,25%,25%
house,400.50,380.00,420.00
cabin,100.00,120.00,90.00
car,20.00,25.00,15.00
piano,10.00,5.00,15.00
boat,60.00,80.00,50.00
"""


def fits_its_schema(data):
    tag = data["format"]
    validate(data, load_schema(tag["name"].removeprefix("ordinal-mms/"), tag["version"]))
    return tag["version"]


@pytest.mark.parametrize(
    "given",
    [
        "1/2,1/4,1/4",
        "2,1,1",
        "50%, 25%, 25%",
        "2:1:1",
        [0.5, 0.25, 0.25],
        {"Son": 1, "Aunt": 1, "Wife": 2},
    ],
)
def test_parts_can_be_written_in_many_ways(given):
    result = best(TABLE, entitlements=given)
    assert [agent.entitlement for agent in result.agents] == PARTS
    assert [(a.ell, a.out_of, a.share.lower) for a in result.agents] == [
        (1, 2, 190),
        (1, 4, 30),
        (1, 4, 30),
    ]


@pytest.mark.parametrize(("text", "name"), [(BY_COLUMN, "portion"), (BY_ROW, "entitlement")])
def test_a_row_or_column_has_the_parts(cli, write, text, name):
    table = write("estate.csv", text)
    done = cli("best", table, "--entitlements", name, "--json")
    assert (done.status, fits_its_schema(done.json)) == (0, 2)
    agents = done.json["agents"]
    assert [(a["name"], a["entitlement"]) for a in agents] == [
        ("Wife", "1/2"),
        ("Son", "1/4"),
        ("Aunt", "1/4"),
    ]
    assert sum(len(agent["bundle"]) for agent in agents) == 5
    shown = cli("best", table, "--entitlements", name).out
    assert ("190.00" in shown, "1-out-of-4" in shown) == (True, True)
    in_python = best(read_instance(table, entitlements=name))
    assert [list(a.bundle) for a in in_python.agents] == [a["bundle"] for a in agents]
    checked = cli("check", table, write("a.json", done.out), "--entitlements", name, "--json")
    assert (checked.status, fits_its_schema(checked.json)) == (0, 2)
    assert [a["out_of"] for a in checked.json["agents"]] == [2, 4, 4]


def test_a_table_in_python_can_name_its_column():
    table = {"Ann": {"part": 2, "car": 5, "rug": 4}, "Ben": {"part": 1, "car": 3, "rug": 3}}
    result = best(table, entitlements="part")
    assert result.instance.goods == ("car", "rug")
    assert [agent.entitlement for agent in result.agents] == [Fraction(2, 3), Fraction(1, 3)]


def test_the_largest_share_may_need_terms_other_than_the_part():
    result = best([[1] * 8] * 2, entitlements="2/5,3/5")
    assert [(a.ell, a.out_of, a.share.lower) for a in result.agents] == [(3, 8, 3), (1, 2, 4)]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"entitlements": "2,1"}, "2 parts for 3 agents"),
        ({"entitlements": "1/2,1/4,1/5"}, "add up to 19/20"),
        ({"entitlements": "1,1,0"}, "'Aunt' is 0"),
        ({"entitlements": "1,-1,1"}, "'Son'.* must be more than 0"),
        ({"entitlements": "1,x,1"}, "'Son'.* not a number"),
        ({"entitlements": "1,1,1e-9"}, "'Aunt' is too small"),
        ({"entitlements": {"Wife": 1, "Son": 1}}, "'Aunt' has none"),
        ({"entitlements": "portion"}, "portion"),
        ({"entitlements": 3}, "must be a list"),
        ({"entitlements": "2,1,1", "out_of": 3}, "her own ℓ and d"),
        ({"entitlements": "2,1,1", "ell": 2}, "her own ℓ and d"),
    ],
)
def test_bad_entitlements_are_refused(options, words):
    with pytest.raises(InputError, match=words):
        best(TABLE, **options)
    with pytest.raises(InputError, match=words):
        check(TABLE, [[0], [1], [2]], **options)


def test_check_needs_a_share_to_be_named():
    with pytest.raises(InputError, match=r"`out_of`.*`entitlements`"):
        check(TABLE, [[0], [1], [2]])


def test_check_shows_the_partition_of_whoever_is_short():
    result = check(TABLE, [[1, 4], [0], [2, 3]], entitlements="2,1,1")
    assert [agent.verdict for agent in result.agents] == ["violated", "holds", "holds"]
    assert sorted(result.agents[0].partition) == [("g1",), ("g2", "g3", "g4", "g5")]


@pytest.fixture(scope="module")
def refusal(root):
    return best(read_instance(root / "examples/no-fair-split.csv"), entitlements="1,1,1")


def test_a_no_has_a_certificate_that_needs_no_solver(cli, write, refusal):
    assert (refusal.verdict, refusal.ratio.upper) == ("violated", Fraction(39, 40))
    assert fits_its_schema(refusal.certificate) == 2
    done = cli("verify", write("proof.json", json.dumps(refusal.certificate)), "--json")
    assert (done.status, fits_its_schema(done.json)) == (0, 3)
    assert "entitlements 1/3, 1/3, 1/3" in done.json["claim"]


@pytest.mark.parametrize(
    ("parts", "words"),
    [
        (["1/4", "1/4", "1/2"], "at most her entitlement"),
        (["1/2", "1/2", "1/2"], "add up to 1"),
        (["1/3", "2/3"], "3 entitlements"),
    ],
)
def test_a_certificate_cannot_claim_more_than_the_parts_allow(refusal, parts, words):
    certificate = copy.deepcopy(refusal.certificate)
    certificate["entitlements"] = [{"part": part, "ell": 1, "out_of": 3} for part in parts]
    result = verify(certificate)
    assert result.verdict == "violated"
    assert words in result.scope


@pytest.mark.parametrize("given", [[1 / 3, 2 / 3], "0.333333333333333,0.666666666666667"])
def test_a_float_stands_for_its_fraction(given):
    result = best([[1, 1, 1]] * 2, entitlements=given)
    assert [(a.ell, a.out_of, a.value) for a in result.agents] == [(1, 3, 1), (2, 3, 2)]
