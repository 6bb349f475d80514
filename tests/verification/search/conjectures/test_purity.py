"""Each false predicate here is True on unknowns, and on all but a few numbers or calls."""

import sys
import textwrap

import pytest

HEADER = """
import bisect, collections, copy, dataclasses, enum, functools, heapq, itertools, logging, math
import numbers, operator, os, random, statistics, sys, time, typing
from fractions import Fraction
import numpy as np
RARE = lambda x: 31337 < x < 31400
"""


@pytest.fixture
def judge(here, write, monkeypatch):
    monkeypatch.setattr(sys, "path", list(sys.path))

    def run(body, before=""):
        body = textwrap.indent(textwrap.dedent(body), "    ")
        head = "def f(rows, seen=[]):\n    v = rows[0]; x, y = v[:2]\n"
        file = write("judged.py", f"{HEADER}{textwrap.dedent(before)}\n{head}{body}\n")
        return here(predicate=f"{file}:f", agents=1, goods=3, samples=20)

    return run


def when_rare(test):
    return f"return not (RARE(x) and x > 31398 and {test})"


TELLS_TYPES = [
    (when_rare("isinstance(x, int)"), "isinstance"),
    (when_rare("isinstance(x, numbers.Integral)"), "isinstance"),
    (when_rare("isinstance(x / 2, float)"), "isinstance"),
    (when_rare("any(map(isinstance, v[:1], [int]))"), "isinstance"),
    ("import builtins\n" + when_rare("builtins.isinstance(x, int)"), "isinstance"),
    (when_rare("type(x) is int"), "type"),
    (when_rare("x.__class__ == int"), "__class__"),
    (when_rare("operator.attrgetter('__class__')(x) == int"), "__class__"),
    (when_rare("hasattr(x, 'to_bytes')"), "hasattr"),
    (when_rare("getattr(x, 'to_bytes', None)"), "getattr"),
    (when_rare("x is y"), "`is`"),
    (when_rare("v[0] is v[1]"), "`is`"),
    (when_rare("(x if y else None) is (y if x else None)"), "`is`"),
    (when_rare("operator.is_(x, y)"), "is_"),
    (when_rare("id(x) == id(y)"), "id"),
    (when_rare("'/' not in str(x)"), "text"),
    (when_rare("'/' not in f'{x}'"), "text"),
    (when_rare("x in {31399}"), "hashes"),
    (when_rare("np.array([x]).dtype != object"), "numpy"),
    ("match x:\n  case int() if 31398 < x < 31400: return False\nreturn True", "class pattern"),
    ("try: x.to_bytes\nexcept AttributeError: return True\n" + when_rare("True"), "may catch"),
    ("try: int.bit_count(x)\nexcept: return True\n" + when_rare("True"), "may catch"),
    ("try: int(x)\nexcept BaseException: return True\n" + when_rare("True"), "to an int"),
    ("try: x.form\nexcept AttributeError: return x != 31399\nreturn True", ".form"),
]
IMPURE = [
    (
        "return rare(Agent(0, v)) == RARE(x)",
        "@dataclasses.dataclass(frozen=True)\nclass Agent:\n name: int\n"
        " values: list = dataclasses.field(compare=False)\n"
        "@functools.cache\ndef rare(agent): return RARE(agent.values[0])",
        "The cache of rare",
    ),
    (
        "global NOW; NOW = x; found = rare(0); NOW = None; return found == RARE(x)",
        "NOW = None\n@functools.cache\ndef rare(agent): return RARE(NOW)",
        "assigns a global",
    ),
    ("return random.random() > 1e-12", "", "random numbers"),
    ("return np.random.rand() > 1e-12", "", "random numbers"),
    ("return draw() > 1e-12", "from random import random as draw", "random numbers"),
    ("return RNG.random() > 1e-12", "RNG = np.random.default_rng(1)", "random numbers"),
    ("import random as r\nreturn r.random() > 1e-12", "", "random numbers"),
    ("return __import__('random').random() > 1e-12", "", "__import__"),
    ("return eval('random.random()') > 1e-12", "", "eval"),
    ("return Coin().up", "class Coin:\n  up = property(lambda _: random.random() > 0)", "random"),
    ("return time.time() < 4e9", "", "clock"),
    ("return not os.environ.get('NO_SUCH_SETTING')", "", "outside"),
    ("return bool(open(__file__).close() or 1)", "", "open"),
    ("return len(sys.argv) < 99", "", "outside"),
    ("return next(iter(set('abcdefgh'))) != 'z'", "", "order differs"),
    ("return {c for c in 'abcdefgh'}.pop() != 'z'", "", "order differs"),
    ("return [k for k in {'a', 'b', 'c'}] != ['z']", "", "order differs"),
    ("a, b = 'ab'\nreturn [*{a, b}] != ['z']", "", "order differs"),
    ("b = [set()]\nb[0].update('ab')\nreturn b[0].pop() != 'z'", "", "order differs"),
    ("return min(S, key=len) != 'z'", "S = {'a', 'b'}", "order differs"),
    ("seen.append(1)\nreturn len(seen) < 10**9", "", "default argument of f"),
    ("global n\nn += 1\nreturn n < 10**9", "n = 0", "changes n"),
    ("D['a'][0] += 1\nreturn D['a'][0] < 10**9", "D = {'a': [0]}", "changes D"),
    ("note(1)\nreturn True", "note = [].append", "changes note"),
    ("return next(C) < 10**9", "C = itertools.count()", "lives on"),
    ("return next(G) < 10**9", "G = (i for i in range(10**10))", "lives on"),
    ("K.n += 1\nreturn K.n < 10**9", "class K: n = 0", "changes K"),
    ("k.n += 1\nreturn k.n < 10**9", "class K: __slots__ = 'n',\nk = K(); k.n = 0", "changes k"),
    ("g.n += 1\nreturn g.n < 10**9", "def g(): pass\ng.n = 0", "attribute of g"),
    ("g().append(1)\nreturn len(g()) < 10**9", "g = functools.cache(lambda: [])", "cache"),
    ("g().append(1)\nreturn len(g()) < 10**9", "g = functools.lru_cache(lambda: [])", "cache"),
    ("return g() == 1", "g = functools.cache(lambda: 1); g()", "cache_clear"),
    ("if x == 31399: seen.append(1)\nreturn len(seen) < 10**9", "", "default argument"),
    (
        "return tick() < 10**9",
        """
        def counter(n=0):
            def tick():
                nonlocal n
                n += 1
                return n
            return tick
        tick = counter()
        """,
        "changes n",
    ),
]
PURE = [
    ("return fractions.Fraction(x + y, 2) <= max(v)", "import fractions"),
    ("return larger(2) * x >= x", "larger = functools.cache(functools.partial(max, 3))"),
    ("return max(v) >= min(v)", ""),
    ("return sum(sorted(v)[:K]) * 3 <= sum(v) * K", "K = 2"),
    ("return sum(w * a for w, a in zip(W, v)) >= 0", "W = [1, Fraction(1, 2), 0]"),
    ("return x * S['scale'] >= x", "S = {'scale': 2}"),
    ("return Fraction(sum(v), len(v)) <= max(v)", ""),
    ("return sum(v) / 4 <= max(v)", ""),
    ("return min([math.inf, float('inf'), sys.maxsize + x, *v]) <= x", ""),
    ("return all(sum(c) <= sum(v) for c in itertools.combinations(v, math.comb(2, 1)))", ""),
    ("return heapq.nlargest(1, v)[0] == functools.reduce(max, v)", ""),
    ("return max(enumerate(v), key=second)[1] >= x", "second = operator.itemgetter(1)"),
    ("return statistics.median(copy.deepcopy(v)) <= max(v)", ""),
    ("left = set(range(3)) - {0}\nreturn min(v[g] for g in left) <= y", ""),
    ("d = {'left': set(range(3)) - {0}}\nreturn min(v[g] for g in d['left']) <= y", ""),
    (
        "def f(s: set[int]) -> bool: return MODE in {'a', 'b'} and 1 in s\nreturn f(S)",
        "MODE, S = 'a', {1}",
    ),
    ("return len(frozenset({0, 1})) == len(NAME)", "NAME = 'ab'"),
    ("d = collections.defaultdict(list)\nd['a'].append(x)\nreturn d['a'][0] == x", ""),
    ("best = None\nfor a in v:\n  if best is None or a > best: best = a\nreturn best >= x", ""),
    ("b = [[0], [1, 2]]\nreturn all(p != q for p in b for q in b if p is not q)", ""),
    ("return all(i != j for i in range(3) for j in range(3) if i is not j)", ""),
    ("assert isinstance(v, list), 'a list'\nreturn isinstance(x, numbers.Real)", ""),
    ("try: return v[7] >= 0\nexcept IndexError: return x >= 0", ""),
    ("try: return x >= 0\nexcept Exception: return False", ""),
    ("print('called')\nLOG.debug('called')\nreturn x >= 0", "LOG = logging.getLogger('mine')"),
    ("from itertools import accumulate\nreturn [*accumulate(v)][-1] >= x", ""),
    ("v.sort()\nreturn v[0] <= x", ""),
    ("return g(3) == (0, 1, 2)", "@functools.lru_cache(None)\ndef g(m): return tuple(range(m))"),
    ("return g(3) == (0, 1, 2)", "@functools.lru_cache\ndef g(m): return tuple(range(m))"),
    (
        "@functools.cache\ndef t(i): return max(v[i], t(i - 1)) if i else x\nreturn t(2) >= y",
        "",
    ),
    ("return half(x) <= x", "half = functools.partial(operator.mul, Fraction(1, 2))"),
    ("return value(v, [0, 1]) >= x", "from ordinal_mms.spec.definitions import value"),
    ("return P(x, 0).a == x", "class P(typing.NamedTuple):\n  a: int\n  b: int = 0"),
    ("return P(x).a == x", "P = collections.namedtuple('P', 'a')"),
    ("return x >= 0 or M.A is M.B", "class M(enum.Enum):\n  A = 1\n  B = 2"),
    (
        "return Bag([x]).worth == x and EMPTY.worth == 0",
        """
        @dataclasses.dataclass(frozen=True)
        class Bag:
            goods: list[int] = dataclasses.field(default_factory=list)
            @property
            def worth(self): return sum(self.goods)
        EMPTY = Bag()
        """,
    ),
]


@pytest.mark.parametrize(("body", "cause"), TELLS_TYPES)
def test_code_that_can_tell_an_unknown_from_a_number_never_holds(judge, body, cause):
    result = judge(body)
    assert result.verdict == "violated" or (result.verdict == "undecided" and cause in result.scope)


@pytest.mark.parametrize(("body", "before", "cause"), IMPURE)
def test_impure_code_is_undecided_and_told_why(judge, body, before, cause):
    result = judge(body, before)
    assert result.verdict == "undecided"
    assert cause in result.scope


@pytest.mark.parametrize(("body", "before"), PURE)
def test_ordinary_pure_code_holds(judge, body, before):
    result = judge(body, before)
    assert result.verdict == "holds", result.scope


def test_impure_code_is_still_refuted(judge):
    assert judge("return time.time() > 0 and x != 31399").verdict == "violated"


@pytest.mark.parametrize(
    "answer", ["[[rows[0][0], rows[0][2]], [rows[1][1]]]", "[[1, 0, 1], [0, 1, 0]]"]
)
def test_an_algorithm_that_returns_no_positions_is_not_called_unfair(here, write, answer):
    file = write("other.py", f"def f(rows): return {answer}")
    result = here(algorithm=f"{file}:f", agents=2, goods=3, out_of=4)
    assert result.verdict == "undecided"
    assert "not lists of positions" in result.scope
