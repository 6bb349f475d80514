"""Seeded random programs of the subset, run by CPython and read by the generator.

Each is given fixed arguments. The invariant of a loop is that the state is one of those which
CPython met there. Sums and quantifiers are written out, so z3 decides every question.
"""

import ast
import copy
import math
import sys
from collections import defaultdict, deque
from fractions import Fraction
from functools import cache
from itertools import pairwise
from random import Random
from types import ModuleType

import z3

from ordinal_mms.reference.choosers import RandomChooser
from ordinal_mms.reference.run import ClaimViolation, Run
from ordinal_mms.spec.relation import Relation
from ordinal_mms.verification.proofs.code.generator.contracts import Contract, Ghost, Loop, Proof
from ordinal_mms.verification.proofs.code.generator.statements import read
from ordinal_mms.verification.proofs.code.generator.values import RUN, Items, Keyed
from ordinal_mms.verification.proofs.code.shapes import (
    BAGS_BY_AGENT,
    BUNDLES,
    INTS,
    NUMBER,
    WHOLE,
)
from ordinal_mms.verification.proofs.kernel.definitions import meaning
from ordinal_mms.verification.proofs.kernel.smt import Script
from ordinal_mms.verification.proofs.kernel.terms import INT, cast, mapped, opened
from ordinal_mms.verification.proofs.vocabulary import And, If, Implies, Int, Not, Or, integer

from .edits import compiled

# Programs with longer lists, or with entries or keys outside the window, are passed over.
LONGEST = 4
WINDOW = range(-2, 7)
STATE = ("a", "b", "x", "xs", "q", "rows", "d")
START = """
def program(a, b, x, t, run):
    xs = list(t)
    q = deque(range(2))
    rows = [[k] for k in range(2)]
    d = {}
    d[1] = (*t,)
"""
RESULT = "return a, b, x, xs, q, rows, d"

# Each capital word stands for any of its forms. The first two of each need nothing more.
FORMS = {
    "INT": [
        "a", "b", "0", "1", "2", "3", "(INT + INT)", "(INT - INT)", "(2 * INT)", "(-INT)",
        "(INT // INT)", "(INT % INT)", "(INT // -2)", "(INT % -3)", "len(SEQ)", "SEQ[INT]",
        "SEQ[0]", "sum(SEQ)", "min(INT, INT)", "max(INT, INT)", "(INT if TEST else INT)",
        "math.floor(NUM)", "(INT, INT)[1]", "run.chooser.pick('any', SEQ)", "x.denominator",
        "x.numerator",
    ],
    "NUM": [
        "x", "INT", "(NUM + NUM)", "(NUM - NUM)", "(3 * NUM)", "Fraction(INT, INT)", "max(NUM, x)",
    ],
    "TEST": [
        "a < b", "b == 1", "INT <= INT", "INT != INT", "NUM > NUM", "NUM >= INT", "(not SEQ)",
        "(TEST and TEST)", "(TEST or TEST)", "(not TEST)", "INT in d", "INT not in d",
        "any(k > INT for k in SEQ)", "all(i <= j for i, j in pairwise(SEQ))",
    ],
    "SEQ": [
        "t", "xs", "q", "tuple(range(INT))", "list(range(INT, INT))", "rows[INT]", "rows[1]",
        "d[INT]",
        "d.get(INT, ())", "[INT, INT]", "(*SEQ, INT)", "list(SEQ)[:INT]", "[k + INT for k in SEQ]",
        "[a for a in SEQ]", "[k for k in SEQ if k > a]", "sorted(SEQ)",
        "sorted(SEQ, reverse=TEST)", "sorted(SEQ, key=t.__getitem__)",
        "run.chooser.order('any', SEQ)", "[i - j for i, j in enumerate(SEQ)]",
        "[i + j for i, j in zip(SEQ, SEQ, strict=True)]",
    ],
    "STEP": [
        "a = INT", "b = INT", "a, b = b, INT", "a += INT", "x = x + NUM", "xs = list(SEQ)",
        "xs.append(INT)", "q.append(INT)", "xs[INT] = INT", "a = xs.pop()", "b = q.pop()",
        "a = q.popleft()", "xs.remove(INT)", "rows[INT].append(INT)", "d[INT] = tuple(SEQ)",
        "d = {}", "b = run.chooser.take('any', q)", "run.require('any', TEST)",
        "run.require('any', Relation(NUM, '<=', NUM))", "xs = list({k: (*d[k], k) for k in d}[1])",
    ],
}  # fmt: skip
# Of these the model says less than Python does.
LEFT_OPEN = ("chooser", "key=", " if k > ", ".remove(", ".denominator", ".numerator")


def written(random, text, depth):
    """The text with a form in the place of each capital word."""
    for word, forms in FORMS.items():
        while word in text:
            form = random.choice(forms if depth > 0 and random.random() < 0.7 else forms[:2])
            text = text.replace(word, written(random, form, depth - 1), 1)
    return text


def block(random, depth, length):
    """So many statements, as lines."""
    lines = []
    for _ in range(length):
        kind = random.random() if depth else 1
        inner = [f"    {line}" for line in block(random, 0, random.randint(1, 2))] if depth else []
        if kind < 0.15:
            lines += [written(random, "if TEST:", 2), *inner, "else:", "    b = a"]
        elif kind < 0.2:
            lines += [written(random, "if TEST:", 1), f"    {RESULT}"]
        elif kind < 0.35:
            lines += [written(random, "for b in tuple(SEQ):", 1), *inner]
        elif kind < 0.45:
            lines += ["w = 0", written(random, "while w < 2 and TEST:", 1), *inner, "    w += 1"]
        else:
            lines.append(written(random, random.choice(FORMS["STEP"]), 2))
    return lines


class Watching(ast.NodeTransformer):
    """Notes the state before each round of a loop, and raises at a negative index."""

    def __init__(self):
        self.loops = 0

    def visit_Subscript(self, node):
        self.generic_visit(node)
        owner, part = (node.slice, "upper") if type(node.slice) is ast.Slice else (node, "slice")
        if ast.unparse(node.value) != "d":
            setattr(owner, part, ast.Call(ast.Name("index"), [getattr(owner, part)], []))
        return node

    def visit_For(self, node):
        self.generic_visit(node)
        self.loops += 1
        note = ast.parse(f"note({self.loops}, locals())").body
        node.body += note
        return [*note, node]

    visit_While = visit_For


class NegativeIndex(Exception):
    """Python allows it, and the subset does not."""


class TooLarge(Exception):
    """The quantifiers are not written out that far."""


def index(k):
    if k < 0:
        raise NegativeIndex
    return k


def small(value):
    """The value, if its lists are short and their entries and keys lie in the window."""
    if isinstance(value, dict):
        small(list(value))
        small(list(value.values()))
    elif isinstance(value, list | tuple | deque | range):
        if len(value) > LONGEST or any(type(k) is int and k not in WINDOW for k in value):
            raise TooLarge
        for entry in value:
            small(entry)
    return value


def watched(text, arguments, seed):
    """The states at each loop, and the result of the program or the error that it raises."""
    states = defaultdict(list)

    def note(loop, names):
        state = {name: small(names[name]) for name in (*STATE, "w") if name in names}
        states[loop].append(copy.deepcopy(state))

    class Measuring(ast.NodeTransformer):
        def visit(self, node):
            self.generic_visit(node)
            is_made = isinstance(node, ast.Call | ast.ListComp | ast.Name | ast.Subscript)
            is_read = not isinstance(getattr(node, "ctx", None), ast.Store)
            return ast.Call(ast.Name("small"), [node], []) if is_made and is_read else node

    tree = Watching().visit(ast.parse(text))
    program = loaded(ast.unparse(Measuring().visit(tree)).replace("small(locals)", "locals"), note)
    try:
        return states, tuple(map(small, program(*arguments, Run(RandomChooser(seed)))))
    except (ArithmeticError, LookupError, ValueError, ClaimViolation, NegativeIndex) as error:
        return states, error


def loaded(text, note=None):
    module = sys.modules["random_program"] = ModuleType("random_program")
    known = {"math": math, "index": index, "note": note}
    known["small"] = lambda value: value if type(value) is dict and "run" in value else small(value)
    vars(module).update(known, deque=deque, Fraction=Fraction, pairwise=pairwise, Relation=Relation)
    exec(compiled(text), vars(module))
    return module.program


def equal(model, value):
    """The formula that a value of the model is this Python value."""
    if isinstance(model, Items):
        entries = (equal(model.at(k), entry) for k, entry in enumerate(value))
        counts = [] if model.times is None else [model.times(k) == value.count(k) for k in WINDOW]
        return And(model.size == len(value), *entries, *counts)
    if isinstance(model, Keyed):
        keys = (model.has(k) if k in value else Not(model.has(k)) for k in WINDOW)
        return And(*keys, *(equal(model.at(k), entry) for k, entry in value.items()))
    if isinstance(model, tuple):
        return And(*map(equal, model, value))
    return model == value


@cache
def written_out(term):
    if term.op == "defined":
        return written_out(meaning(term))
    if term.op not in ("sum", "count", "every", "some"):
        return mapped(lambda part, _: written_out(part), term, 0) if term.args else term
    if len(term.args) == 1:
        return And(*(written_out(opened(term.args[0], integer(k))) for k in WINDOW))
    size = written_out(term.args[0])
    parts = [(k < size, written_out(opened(term.args[1], integer(k)))) for k in range(LONGEST)]
    if term.op == "every":
        return And(*(Implies(*part) for part in parts))
    if term.op == "some":
        return Or(*(And(*part) for part in parts))
    terms = (If(And(*part), 1, 0) if term.sort == INT else If(*part, 0) for part in parts)
    return sum(terms, cast(term.sort, 0))


def is_possible(*formulas):
    solver = z3.Solver()
    solver.set("rlimit", 20_000_000)
    solver.from_string(Script(list(map(written_out, formulas))).text)
    answer = solver.check()
    if answer == z3.unknown:
        raise TooLarge
    return answer == z3.sat


def loop_through(states, is_for):
    """The invariant that after k rounds the state is the k-th of these."""

    def is_at(s, k, state):
        same = [equal(getattr(s, name), value) for name, value in state.items()]
        return And(*same, s.rounds == k, *([s.done == k] if is_for else []))

    def invariant(s):
        return [Or(*(is_at(s, k, state) for k, state in enumerate(states)))]

    rounds = Ghost(Int, lambda _: 0, lambda s: s.rounds + 1)
    return Loop(invariant, lambda s: 2 - s.w, {"rounds": rounds})


def obligations(text, arguments, states, result):
    """Those that keep it from raising, and those that say that it returns this result."""
    statements = ast.parse(text).body[0].body
    nodes = [node for node in statements if isinstance(node, ast.For | ast.While)]
    loops = {
        f"loop {k}" if k > 1 else "loop": loop_through(states[k], isinstance(node, ast.For))
        for k, node in enumerate(nodes, 1)
    }
    contract = Contract(
        "random_program.program",
        "It returns what CPython returned.",
        takes={"a": WHOLE, "b": WHOLE, "x": NUMBER, "t": INTS, "run": RUN},
        requires=lambda s: [equal((s.a, s.b, s.x, s.t), arguments)],
        returns=(WHOLE, WHOLE, NUMBER, INTS, INTS, BUNDLES, BAGS_BY_AGENT),
        ensures=lambda s: [] if isinstance(result, Exception) else [equal(s.result, result)],
        proof=Proof(loops),
    )
    found = read(contract, []).obligations
    results = [each for each in found if "the result" in each.sentence]
    return [each for each in found if each not in results], results


def compare(seed):
    """How the model agrees with CPython on one program. It raises an error if it does not."""
    random = Random(seed)
    lines = [*block(random, 1, random.randint(2, 4)), RESULT]
    text = START + "".join(f"    {line}\n" for line in lines)
    t = tuple(random.choices(range(3), k=random.randint(1, 3)))
    arguments = random.randint(-1, 2), random.randint(0, 2), Fraction(random.randint(-5, 5), 2), t
    try:
        states, result = watched(text, arguments, seed)
        program = loaded(text)
        if not isinstance(result, Exception):
            assert program(*arguments, Run(RandomChooser(seed))) == result
        return _agreement(text, result, *obligations(text, arguments, states, result))
    except TooLarge:
        return "too large"


def _agreement(text, result, safety, results):
    def may_fail(obligation):
        return is_possible(*obligation.given, Not(obligation.then[0]))

    if isinstance(result, Exception):
        raising = [each for each in safety if "the loop" not in each.sentence]
        assert any(map(may_fail, raising)), f"the model misses {result!r} in{text}"
        return "both may raise"
    allowed = any(is_possible(*each.given, *each.then) for each in results)
    assert allowed, f"the model rules out {result} in{text}"
    if any(word in text for word in LEFT_OPEN):
        return "the model allows the result"
    assert not any(map(may_fail, [*safety, *results])), f"the model misses {result} in{text}"
    return "the model forces the result"
