"""Users' code has one meaning: the function as written, with every number exact."""

import runpy
import subprocess
import sys
import textwrap
from fractions import Fraction

import pytest

from ordinal_mms import search
from ordinal_mms.verification.search.conjectures import installing

HEADER = """
import collections, dataclasses, decimal, fractions, functools, math, operator, statistics, time
from fractions import Fraction
import numpy as np
from ordinal_mms.conjectures import share
NAMES = ["ring", "piano"]
"""


@pytest.fixture(params=["file", "function", "no source"])
def judge(request, here, write, monkeypatch):
    """Each of the three ways in which code is made exact."""
    monkeypatch.setattr(sys, "path", list(sys.path))
    if request.param == "function":
        monkeypatch.setattr(installing, "_without_source", None)

    def run(body, before="", goods=3, **options):
        body = textwrap.indent(textwrap.dedent(body), "    ")
        head = "def f(rows):\n    v = rows[0]; x, y = v[:2]\n"
        source = f"{HEADER}{textwrap.dedent(before)}\n{head}{body}\n"
        file = write("judged.py", source)
        predicate = f"{file}:f"
        if request.param == "function":
            predicate = runpy.run_path(str(file), run_name="judged")["f"]
        if request.param == "no source":
            names = {"__name__": "judged"}
            monkeypatch.setitem(sys.modules, "judged", type(sys)("judged"))
            exec(compile(source, "<stdin>", "exec"), names)
            predicate = names["f"]
        return here(predicate=predicate, agents=1, goods=goods, **{"samples": 10, **options})

    return run


RULE = """
@dataclasses.dataclass(frozen=True)
class Rule:
    ratio: float = 0.1
    others: tuple = (0.2,)
"""
TRUE = [
    (
        "top = [a for a in v if a == max(v)] * 2\nreturn sum(1 / len(top) for _ in top) == 1",
        "",
    ),
    ("return 0.75 * x <= x and 0.1 * x + 0.2 * x == 0.3 * x", ""),
    ("return sum(v) - min(v) >= (1 - 1 / len(v)) * sum(v)", ""),
    ("return sum(v) == 0 or 1 - max(v) / sum(v) <= 2 / 3", ""),
    ("return sum(v) == 0 or fractions.Fraction(min(v), sum(v)) <= 1 / 3", ""),
    ("return functools.reduce(operator.truediv, [1, 49]) * 49 == pow(49, -1) * 49 == 1", ""),
    ("return statistics.mean([0, 0, 1]) * 3 * x == 3 * statistics.mean(v) - y - v[2]", ""),
    ("return sum(map(float, v)) == math.fsum(v) and float('0.1') * 3 == 0.3", ""),
    ("a = [1, 10]\na[0] /= 49\nk = 7\nk **= -2\nreturn a[0] == k and k * 49 == 1", ""),
    ("return math.sqrt(1 / 9) * 3 == 1 and math.ceil(math.log(125, 5)) == 3 > math.sqrt(8)", ""),
    ("return math.isclose(x, x * (1 + 1e-10)) and not math.isinf(x)", ""),
    ("load = collections.defaultdict(float)\nload[0] += x\nreturn load[0] == x", ""),
    ("assert isinstance(1 / 2, float)\nreturn f'{2 / 3:.2f} {0.5}' == '0.67 0.5'", ""),
    ("return sum(W) * x == 0.6 * x and 3 * THIRD == 1", "W = [0.1, 0.2, 0.3]\nTHIRD = 1 - 2 / 3"),
    (
        "return g(x) * 10 == x and D[0.1] == 0.3",
        "def g(a, k=0.1): return a * k\nD = {0.1: 0.1 * 3}",
    ),
    ("return Rule().ratio + sum(RULE.others) == 0.3", RULE + "RULE = Rule()"),
    ("return all(a >= 0 for a in v) and not any(a > np.inf for a in [*v].copy())", ""),
    ("match Fraction(1, 10):\n    case 0.1: return True\nreturn False", ""),
    ("match {Fraction(1, 10): -1}:\n    case {0.1: -1 | None}: return True\nreturn False", ""),
    ("return float(f'{2.675:.2f}') == round(2.675, 2) and Fraction(str(0.1)) * 10 == 1", ""),
    ("return max([2**60, 2**60 + 1], key=float) == 2**60 + 1", ""),
    ("return Fraction(1, 10) in BOX.w", "import types\nBOX = types.SimpleNamespace(w=[0.1])"),
    ("return NAMES[0] in {'ring', 'vase'} and v is not None", ""),
]
FALSE = [
    "return sum(v) != 1 or max(v) > 1 / len(v)",
    "return sum(map(round, v)) == round(sum(v))",
    "return x != 0.1",
    "return max(v) > sum(a / 3 for a in v)",
    "return float(x) < 5",
    "return math.sqrt(x) <= math.sqrt(y)",
    "return math.sqrt(x) != math.sqrt(y) or x == 0",
    "return math.log(1 + x) + x**0.5 < 2",
    "return share([math.sqrt(a) for a in v], 1, 2) < 1.5",
    "return bool(np.allclose(v, x))",
    "return bool((0.5 * np.array(v, dtype=float) >= np.mean(v) / 2).all())",
    "return x.bit_length() < 3",
    "return np.exp(-float(x)) > 0.5 or np.sqrt([float(y)])[0] < 2",
    "return decimal.Decimal(int(x)) / 4 < 0.75",
    "return eval('x / 3 < 1')",
    "time.sleep(0.0001)\nreturn x < 5",
]
TRUE_BUT_NOT_LINEAR = [
    "return sum(int(a) / 6 for a in v * 2) <= max(v)",
    "s = sum(v)\nreturn s == 0 or math.sqrt(sum((a / s) ** 2 for a in v)) >= 1 / math.sqrt(len(v))",
    "return math.sqrt(x) ** 2 - x == 0",
    "return int(math.sqrt(x) * math.sqrt(x)) == int(x)",
    "return math.exp(-x) > 0 and math.tanh(x) < 1",
    "return math.fmod(int(x) * 0.1, 0.1) == 0",
    "return sum(decimal.Decimal(x) / 3 for _ in v) <= x",
    "return bool(np.sqrt(np.array(v))[0] ** 2 <= x)",
    "return bool(((np.array(v) / 49) * 49 == np.array(v)).all())",
    "return np.array_equal(np.floor(np.array(v) / 49 * 49), np.floor(v))",
]
ROUNDS = "def rounds(_): return sum([1 / 10] * 3) == 0.3\n"
TRUE_BUT_NOT_PROVABLE = [
    ("match len(v) / 4:\n    case int() | float(): return True\nreturn False", ""),
    ("return int(decimal.Decimal(1) / 3 * 3) == 1", ""),
    ("return Fraction(str(1 / len(v))) * 3 == 1", ""),
    ("return float(f'{1 / len(v)}') * 3 == 1", ""),
    ("return np.exp(-800) > 0", ""),
    ("return bool((np.tanh(np.array([1, 30])) < 1).all())", ""),
    ("return np.float32(0.1) * 10 == 1", ""),
    ("return bool(np.prod([3**21, 3**19 + 5]) > 0)", ""),
    ("return math.fmod(2**60 + 1, 2) == 1", ""),
    ("return eval('0.1 + 0.2 == 0.3')", ""),
    ("return [[Fraction(1, 10)]] == np.array([[0.1]]).tolist()", ""),
    ("return np.array_equal(np.cumsum([0.1] * 3)[2:], [0.3])", ""),
    ("return int(np.searchsorted(np.cumsum([0.1] * 4), 0.3, side='right')) == 3", ""),
    ("tiny = 1e-20\nreturn bool(np.array([1 / 3 + tiny]) > 1 / 3)", ""),
    ("a = np.ones(1)\na /= 49\na *= 49\nreturn a.astype(int).tolist() == [1]", ""),
    ("a = [np.array([0.1, 0.3])]\na[0] += [0.2, 0]\nreturn [*map(np.argmin, a)] == [0]", ""),
    ("return 0.3 in np.cumsum([0.1] * 3)", ""),
    ("return Max(1) < Max(0)", "class Max(float):\n    __lt__ = float.__gt__"),
    ("return min(Node(), Node(), key=repr) is not None", "class Node: pass"),
    ("return bool(each([1]).all())", f"{ROUNDS}each = np.vectorize(rounds)"),
]
FALSE_BY_A_HAIR = [
    ("return 0.3 // 0.1 < 2.5", ""),
    ("return 1 + 1e-20 == 1", ""),
    ("return EPS < 0.0001", "EPS = 1 - 0.9999"),
    ("return x * K >= x", "K = 1 - 1e-15"),
    ("return (math.sqrt(2) ** 2 - 2) ** 2.0 > 0", ""),
]
LOOSE = [
    "for name in set().union(NAMES): return name != 'z'",
    "for name in dict(zip(NAMES, v)).keys() - []: return name != 'z'",
    "return [*map(list, map(set, [NAMES]))] != 'z'",
    "s = set()\ntake = s.pop\ns.update(NAMES)\nreturn take() + take() != 'z'",
    "return [name for name in {'ring', 'piano'}] != 'z'",
]


@pytest.mark.parametrize(("body", "before"), TRUE)
def test_what_is_true_in_exact_numbers_holds(judge, body, before):
    result = judge(body, before)
    assert result.verdict == "holds", result.scope


@pytest.mark.parametrize("body", FALSE)
def test_what_is_false_in_exact_numbers_is_violated(judge, body):
    result = judge(body, samples=200)
    assert result.verdict == "violated", result.scope


@pytest.mark.parametrize("body", TRUE_BUT_NOT_LINEAR)
def test_rounding_refutes_nothing(judge, body):
    result = judge(body, samples=100)
    assert result.verdict == "undecided", result.scope


@pytest.mark.parametrize(("body", "before"), TRUE_BUT_NOT_PROVABLE)
def test_no_route_to_a_rounded_number_refutes_what_is_true(judge, body, before):
    result = judge(body, before)
    assert (result.verdict, "raises" in result.scope) == ("undecided", False), result.scope


@pytest.mark.parametrize(("body", "before"), FALSE_BY_A_HAIR)
def test_no_guess_at_a_number_proves_what_is_false(judge, body, before):
    assert judge(body, before).verdict != "holds"


@pytest.mark.parametrize("body", LOOSE)
def test_a_set_of_no_fixed_order_bars_a_proof_however_it_was_made(judge, body):
    result = judge(body)
    assert (result.verdict, "order differs" in result.scope) == ("undecided", True)


def test_a_cache_of_a_change_that_is_undone_bars_a_proof(judge):
    before = "NOW = []\n@functools.cache\ndef first_is_best(): return NOW[0] >= NOW[1]"
    body = "NOW[:] = v\nis_right = first_is_best() == (x >= y)\nNOW.clear()\nreturn is_right"
    result = judge(body, before, method="symbolic")
    assert (result.verdict, "the change to NOW" in result.scope) == ("undecided", True)


def test_a_near_tie_is_called_that_and_has_its_line(judge):
    result = judge("return x == 0 or math.sqrt(x + 1e-20) > math.sqrt(x)", samples=50)
    assert result.verdict == "undecided"
    assert "perhaps only by rounding. Line 10 of " in result.scope


def test_numpy_is_blamed_for_what_the_line_uses(judge):
    result = judge("seen = []\nseen.append(x)\nreturn len(np.array(v)) == 3")
    assert "Line 12 of " in result.scope
    assert "uses numpy.array, which takes only machine numbers; keep the values in" in result.scope


@pytest.mark.parametrize(
    ("body", "before"),
    [
        ("return x * (1 + 1e-20) > x or x == 0", ""),
        ("return 0.3333333333333333333333 < 1 / 3", ""),
        ("return K == 29 and TINY > 1", "K = int(0.29 * 100)\nfrom neighbour import TINY"),
    ],
)
def test_a_file_is_exact_to_the_last_digit(here, write, monkeypatch, body, before):
    monkeypatch.setattr(sys, "path", list(sys.path))
    write("neighbour.py", "TINY = 1 + 1e-30")
    file = write("digits.py", f"{before}\ndef f(rows):\n    x = rows[0][0]\n    {body}")
    assert here(predicate=f"{file}:f", agents=1, goods=1).verdict == "holds"
    sys.modules.pop("neighbour", None)


@pytest.mark.parametrize(
    ("loading", "reason"),
    [
        ("K = list({'a', 'b'})", "order differs"),
        ("K = list({('a', 1), ('b', 2)})", "order differs"),
        ("K = [len(name) for name in {'a', 'bb'}]", "order differs"),
        ("K = (2 + 1e-20) ** 0.5 <= 2**0.5", "but for rounding"),
        ("import json\nK = int(0.29 * 100)\njson.dumps(0.5)", "loads only with floats"),
    ],
)
def test_data_from_a_doubtful_loading_prove_nothing(here, write, loading, reason):
    file = write("early.py", f"{loading}\nf = lambda rows: K != 29\ng = lambda rows: len(rows) > 0")
    result = here(predicate=f"{file}:f", agents=1, goods=1, samples=10)
    assert (result.verdict, reason in result.scope) == ("undecided", True), result.scope
    assert here(predicate=f"{file}:g", agents=1, goods=1, samples=10).verdict == "holds"


def test_an_irrational_threshold_is_not_proved_by_a_lower_one(here):
    result = here(threshold=lambda v, n: n**0.5 if min(v) >= 1.414213 else 0, agents=2, goods=2)
    assert (result.verdict, "not exact" in result.scope) == ("undecided", True)


def test_a_failure_that_floats_hide_says_so():
    def above_a_third(rows):
        return sum(rows[0]) != 1 or max(rows[0]) > 1 / len(rows[0])

    result = search(predicate=above_a_third, agents=1, goods=3, jobs=1)
    assert result.valuations == ((Fraction(1, 3),) * 3,)
    assert above_a_third(result.valuations)
    assert "only in exact numbers" in result.scope


def test_a_failure_that_floats_show_too_says_nothing_of_them(here):
    assert "exact" not in here(predicate=lambda rows: rows[0][0] < 0.5, agents=1, goods=1).scope


def test_the_callers_function_is_left_as_it_was(here):
    weights = [0.1, 0.2]

    def predicate(rows):
        return sum(weights) == 0.3

    assert here(predicate=predicate, agents=1, goods=1).verdict == "holds"
    assert predicate([[0]]) is False


def test_an_irrational_threshold_is_refuted_only_with_room_to_spare(here):
    result = here(threshold=lambda v, n: sum(v) / n**0.5, agents=2, goods=2)
    assert result.verdict == "violated"
    assert result.counterexample.threshold <= sum(result.valuations[0]) / 2**0.5


def test_a_command_has_its_source():
    command = (
        "import ordinal_mms\n"
        "f = lambda rows: rows[0][0] / 2 <= rows[0][0] and 1 + 1e-20 > 1\n"
        "print(ordinal_mms.search(predicate=f, agents=1, goods=1, method='symbolic').verdict)"
    )
    done = subprocess.run([sys.executable, "-c", command, "more"], capture_output=True, text=True)
    assert done.stdout == "holds\n", done.stderr


def test_no_verdict_on_generated_predicates_contradicts_exact_evaluation(root):
    generator = runpy.run_path(f"{root}/tests/benchmarks/random_predicates.py")
    verdicts, wrong = generator["run_here"](seed=1, count=40)
    assert wrong == []
    assert min(verdicts["holds"], verdicts["violated"]) >= 8
