"""Domains, seeds, the protocol as it goes over the wire, usage errors and JUnit XML."""

import json
import shlex
import sys
from fractions import Fraction
from xml.etree import ElementTree

import jsonschema
import pytest

from ordinal_mms import conform
from ordinal_mms.spec.schemas import load_schema

RECORDER = """
    def f(values, ell, d):
        with open({log!r}, "a") as log:
            print(json.dumps([list(map(repr, values)), ell, d]), file=log)
        return share(values, ell, d) + {error}
"""


@pytest.fixture
def asked(function, tmp_path):
    """Run a share function, and return the result and every call that it got."""

    def run(error="0", **options):
        log = tmp_path / "log"
        log.write_text("")
        result = conform("share", function(RECORDER.format(log=str(log), error=error)), **options)
        calls = map(json.loads, log.read_text().splitlines())
        return result, [([*map(_number, values)], ell, d) for values, ell, d in calls]

    return run


def _number(text):
    """Ints arrive as ints, and only what is not whole as a Fraction."""
    if text.isdigit():
        return int(text)
    number = Fraction(*map(int, text.removeprefix("Fraction(").rstrip(")").split(",")))
    assert number.denominator > 1
    return number


def test_a_seed_fixes_the_cases(asked):
    first, again, other = (asked(cases=120, seed=seed) for seed in (1, 1, 2))
    assert first[1] == again[1] != other[1]
    assert first[0].to_json() == again[0].to_json()
    assert len({str(call) for call in first[1]}) == first[0].counts.tried == 120


def test_every_family_is_tried_and_goods_are_shuffled(asked):
    result, calls = asked(cases=900)
    assert len(result.families) == 18
    assert list(result.families)[:2] == ["a plain case", "vectors"]
    long = [values for values, _, _ in calls if len(set(values)) > 5]
    # Sorted goods are a feature of their own, which a fifth of the swarm's cases have.
    assert 0 < sum(v in (sorted(v), sorted(v, reverse=True)) for v in long) < len(long) / 8
    assert sum(result.coverage.pairs.values()) == 900 * 36
    assert max(map(len, long)) > 25


def test_nothing_outside_the_domain_is_sent_even_while_shrinking(asked):
    limits = {"integers": True, "no_zeros": True, "no_degenerate": True, "ordered": True}
    sizes = {"max_value": 50, "max_goods": 8, "ell": "2,3", "min_bundles": 4, "max_bundles": 5}
    result, calls = asked("(len(values) > 5)", cases=200, **limits, **sizes)
    assert result.failures[0].input == {"values": ["1"] * 6, "ell": 2, "out_of": 4}
    for values, ell, d in calls:
        assert all(isinstance(worth, int) and 1 <= worth <= 50 for worth in values)
        assert values == sorted(values, reverse=True)
        assert (ell in (2, 3), d in (4, 5), d <= len(values) <= 8) == (True, True, True)
    assert len(result.left_out) == 9
    assert "fractions" not in result.families


def test_a_small_domain_is_used_up(asked):
    result, _ = asked(cases=10**6, integers=True, max_value=1, max_goods=2, ell=1, out_of=2)
    assert (result.verdict, result.counts.tried) == ("holds", 1 + 2 + 4)


def test_agents_for_whom_the_formula_is_below_ell_are_left_out(cli, here):
    target = f"{here}/ours.py:lone_divider"
    done = cli("conform", "allocate", "--python", target, "--out-of", "2*n-2", "--cases", 20)
    assert done.status == 0
    assert "Left out: n = 1, where D is less than ℓ = 1." in done.out


@pytest.mark.parametrize("task", [("share",), ("allocate", "--out-of", "n", "--ratio", "0.75")])
def test_requests_follow_the_schema_and_no_shell_sees_the_command(cli, write, tmp_path, task):
    source = (
        "import json, sys\n"
        "for line in sys.stdin:\n"
        "    with open(sys.argv[1], 'a') as log: log.write(line)\n"
        "    print(json.dumps({'version': 1, 'id': json.loads(line).get('id'), 'declined': ''}))"
    )
    log = tmp_path / "$HOME;log"
    command = f"{shlex.join([sys.executable, '-u', str(write('echo.py', source))])} {log}"
    assert cli("conform", *task, "--command", command, "--cases", 30).status == 3
    lines = log.read_text().splitlines()
    assert len(lines) == 31
    validator = jsonschema.Draft202012Validator(load_schema("conform-protocol", 1))
    for line in lines:
        validator.validate(json.loads(line))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("share", "exactly one of"),
        ("share --python F --command true", "exactly one of"),
        ("share --python absent.py:f", "Cannot read absent.py"),
        ("share --python Fg", "has no function 'fg'"),
        ("share --command ''", "names no program"),
        ('share --command "a \'b"', "no closing quotation"),
        ("share --command ./absent", "Cannot run './absent': No such file"),
        (
            "share --command 'sh -c \"echo oh no >&2; exit 5\"'",
            "status 5; its last words were 'oh no'",
        ),
        ("share --command 'echo {\\\"version\\\":2}'", "speaks version 2"),
        ("share --python F --ell 1-3", "a list such as 1,2"),
        ("share --python F --ell 3 --max-bundles 2", "allow no number of bundles"),
        ("share --python F --tolerance 1", "less than 1"),
        ("share --python F --cases 0", "--cases must be between"),
        ("share --python F --time-limit inf", "never end"),
        ("share --python F --patience nan", "--patience must be"),
        ("share --python F --replay {", "--replay: Line 1"),
        ("share --python F --replay []", "Expected a JSON object with values"),
        (
            "allocate --python F --out-of n",
            "takes (values, ell, d), but is called with (valuations)",
        ),
        ("allocate --python F --out-of 1 --ell 2", "leaves nothing to test"),
        ("allocate --python F --out-of 3*n/2", "not whole"),
        ("allocate --python F --out-of n --min-agents 4 --max-agents 3", "more than --max-agents"),
    ],
)
def test_bad_usage_gets_one_sentence(cli, function, arguments, message):
    target = function("f = share")
    done = cli("conform", *(word.replace("F", target) for word in shlex.split(arguments)))
    assert (done.status, done.out, done.err.count("\n")) == (2, "", 1)
    assert message in done.err


@pytest.mark.parametrize(
    ("answer", "status", "failures", "errors"),
    [("share(*given)", 0, "0", "0"), ("0", 1, "1", "0"), ("NotImplemented", 3, "0", "1")],
)
def test_junit_is_green_only_when_the_run_holds(
    cli, function, tmp_path, answer, status, failures, errors
):
    target, report = function(f"def f(*given): return {answer}"), tmp_path / "report.xml"
    done = cli("conform", "share", "--python", target, "--cases", 30, "--junit", report)
    suite = ElementTree.parse(report).find("testsuite")
    assert (done.status, suite.get("failures"), suite.get("errors")) == (status, failures, errors)
    assert int(suite.get("tests")) == len(suite.findall("testcase")) > 0


def test_a_bad_junit_path_does_not_lose_the_result(cli, function, tmp_path):
    target, report = function("f = share"), tmp_path / "absent/report.xml"
    done = cli("conform", "share", "--python", target, "--cases", 9, "--junit", report)
    assert (done.status, "Holds." in done.out, "Cannot write" in done.err) == (2, True, True)
