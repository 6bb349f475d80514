"""Change the text of a proved function so that it is wrong, and it is no longer proved."""

import functools
import inspect
from dataclasses import field, make_dataclass

import pytest

from ordinal_mms.reference import bidirectional, filling, ordering
from ordinal_mms.reference.trace import Event
from ordinal_mms.spec.claims import CLAIMS
from ordinal_mms.verification.audit.evidence import EvidenceResult, run_check
from ordinal_mms.verification.audit.theorems import checks
from ordinal_mms.verification.proofs import solving
from ordinal_mms.verification.proofs.code.checking import with_callees
from ordinal_mms.verification.proofs.code.claims import CONTRACTS, STATED_BY
from ordinal_mms.verification.proofs.code.generator import modelled
from ordinal_mms.verification.runner.deadline import Deadline

from .edits import BY_NAME, FEW_STEPS, edited, module_text, objection, running


@pytest.fixture(autouse=True)
def little_effort(monkeypatch):
    monkeypatch.setattr(solving, "Z3_STEPS", FEW_STEPS)
    monkeypatch.setattr(solving, "Z3_TRIES", 1)


# The function, the old text, the new text, and what the objection must say.
KINDS = {
    "order": (
        "fill_seeds",
        "tuple(bags)",
        "tuple(bags[n - 1 - i] for i in range(n))",
        "`add_leftovers(",
    ),
    "order of a dict": (
        "hand_out",
        "bags[i] for i in range(n)), m",
        "bags[i] for i in bags), m",
        "dict[int, tuple[int]] stands where a sequence must",
    ),
    "early return": (
        "fill_bags_as_printed",
        "agents.remove(taker)",
        "if taker == 1:\n            return A\n        agents.remove(taker)",
        "the result meets its contract",
    ),
    "wrong name returned": ("plain_filling", "return allocation", "return turns", "the result"),
    "leftovers dropped": ("fill_seeds", "return allocation", "return tuple(bags)", "the result"),
    "alias in a pair": (
        "fill_seeds",
        "waiting = list",
        "rest, z = fillers, 0\n    rest.append(0)\n    waiting = list",
        "would be shared",
    ),
    "alias that is only read": (
        "fill_seeds",
        "waiting = list",
        "rest = fillers\n    waiting = list",
        "would be shared",
    ),
    "rows that are one list": (
        "pick_in_turn",
        "picked: list[list[int]] = [[] for _ in rankings]",
        "none = []\n    picked = [none for _ in rankings]",
        "must be given a new container",
    ),
    "change in a comprehension": (
        "fill_seeds",
        "ordered[i][good] for",
        "ordered[i][fillers.pop()] for",
        "`fillers.pop()` is outside the subset",
    ),
    "change in an assertion": (
        "fill_seeds",
        '">", 0), seed)',
        '">", 0), fillers.pop())',
        "`fillers.pop()` is outside the subset",
    ),
    "change of an argument": (
        "ranking",
        "return sorted",
        "v.append(0)\n    return sorted",
        "changes its argument `v`",
    ),
    "a shuffle for each seed": (
        "deal_seeds",
        "tuple(top[j",
        'tuple(run.chooser.order("top good", range(ell * n))[j',
        "the result",
    ),
    "tuple for deque": ("fill_seeds", "fillers = deque(", "fillers = tuple(", "a new container"),
    "list for deque": ("fill_bag", "rest = deque(", "rest = list(", "where a deque must"),
    "a shadowed callee": (
        "fill_seeds",
        "    return allocation",
        "    value = 0\n    return allocation",
        "`value(v, seed)` is outside the subset",
    ),
    "a comprehension's variable": (
        "fill_seeds",
        "bags[taker] =",
        "bags[i] =",
        "`i` is not a local",
    ),
    "swapped parameters": (
        "deal_seeds",
        "n: int, ell: int",
        "ell: int, n: int",
        "its parameters must be n, ell, run",
    ),
    "a default": ("deal_seeds", "run: Run", "run: Run = None", "no defaults"),
    "a float": ("largest_safe_threshold", "Fraction(safe, denominator)", "safe / denominator", "/"),
    "a range too long for len": (
        "largest_safe_threshold",
        "unsafe - safe > 1",
        "len(range(safe, unsafe)) > 1",
        "range[int] stands where",
    ),
    "a range for a callee": ("fill_seeds", "tuple(fillers), run", "range(m), run", "range[int]"),
    "an endless loop": ("largest_safe_threshold", "safe > 1", "safe > 0", "nears its end"),
    "a false assertion": ("fill_seeds", '">", 0)', '">", 1)', "the assertion of filling"),
    "an event that cannot be made": ("pick_in_turn", "(agent, turn, good)", "(agent)", "outside"),
    "a call of itself": (
        "ranking",
        "return sorted",
        "ranking(v, run)\n    return sorted",
        "subset",
    ),
    "a call that comes back": (
        "ranking",
        "return sorted",
        "w = order(v, run)\n    return sorted",
        "not a call that has a contract",
    ),
}

# For each function, the old text and a new one that goes wrong only at a large size.
LARGE = {
    "value": ("v[g] for", "v[g] if g != 400 else 0 for"),
    "acceptable": ('">=", T', '">=", min(T, 1000000)'),
    "is_ordered": ("return all", "return len(v) == 400 or all"),
    "worst_union": ("[:ell]", "[: min(ell, 48)]"),
    "with_dummy_goods": ("len(v), m)", "len(v), min(m, 400))"),
    "drop_dummy_goods": ("g < m", "g < m and g != 400"),
    "ranking": ("reverse=True", "reverse=len(v) != 400"),
    "order": ("v[g] for", "v[g] if g != 400 else 0 for"),
    "order_with_dummies": ("(v, m)", "(v, min(m, 400))"),
    "holders": ("holder[g] = i", "holder[g] = min(i, 48)"),
    "pick_in_turn": ("agent >= 0", "agent >= 0 and turn != 400"),
    "picking_sequence": ("return allocation", "return allocation[:48]"),
    "add_leftovers": ("grown[i].append(g)", "grown[i].append(min(g, 400))"),
    "deal_seeds": ("in range(ell))", "in range(min(ell, 48)))"),
    "fill_seeds": ("range(ell * n, m)", "range(ell * n, min(m, 400))"),
    "plain_filling": ("(v, p, ell)", "(v, p, min(ell, 48))"),
    "fill_bags_as_printed": (">= t[i] for i in agents):", ">= t[i] for i in agents[:48]):"),
    "bidirectional_bag_filling": ("picked[i] for", "picked[i] if i != 48 else () for"),
    "column_of": ("top % n", "top % min(n, 48)"),
    "columns": (".append(g)", ".append(min(g, 400))"),
    "fill_bag": ("len(rest) > 0", "len(rest) > 0 and len(added) < 400"),
    "fill_columns": ("if i not in bags", "if i not in bags and i < 48"),
    "simplest": ("denominator == 1", "denominator % 400 == 1"),
    "is_safe": ("in bags for i in range(n)", "in bags for i in range(min(n, 48))"),
    "largest_safe_threshold": ("safe > 1", "safe > 1 + safe // 1000000"),
    "hand_out": ("held_by[g] < 0", "held_by[g] < 0 and g != 400"),
    "snake_filling": ("(w, n, ell)", "(w, min(n, 48), ell)"),
}


@pytest.mark.parametrize("name", BY_NAME)
def test_a_fault_at_one_large_size_fails_an_obligation(name):
    assert objection(BY_NAME[name]) is None
    with edited(name, *LARGE[name]):
        assert objection(BY_NAME[name]).startswith("not shown")


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_of_wrong_program_is_rejected(kind):
    name, old, new, reason = KINDS[kind]
    with edited(name, old, new):
        assert reason in objection(BY_NAME[name])


def test_a_harmless_edit_stays_proved():
    with edited("fill_seeds", "worth[i] + ordered[i][good]", "ordered[i][good] + worth[i]"):
        assert objection(BY_NAME["fill_seeds"]) is None


def test_code_that_is_not_the_text_of_its_file_is_refused(monkeypatch):
    code = ordering.holders.__code__
    constants = tuple(0 if each == -1 else each for each in code.co_consts)
    stale = code.replace(co_consts=(*constants, "changed"))
    monkeypatch.setattr(ordering.holders, "__code__", stale)
    assert "the code that runs is not" in objection(BY_NAME["holders"])


def test_a_decorated_function_is_refused(monkeypatch):
    source = module_text("holders").replace("def holders", "@print\ndef holders")
    with running("holders", source):
        assert "undecorated" in objection(BY_NAME["holders"])
    wrapper = functools.wraps(ordering.holders)(lambda bundles, m: [])
    monkeypatch.setattr(ordering, "holders", wrapper)
    assert "undecorated" in objection(BY_NAME["holders"])


@pytest.mark.parametrize("name", ["value", "len", "deque", "Relation"])
def test_a_rebound_global_or_built_in_is_refused(name, monkeypatch):
    monkeypatch.setattr(filling, name, lambda *_: 0, raising=False)
    assert f"`{name}(" in objection(BY_NAME["fill_seeds"])


def refuse_zero(event, *given):
    if given[-1] == 0:
        raise ValueError("it must be positive")


@pytest.mark.parametrize(
    ("more", "options"),
    [
        ([], {"frozen": True, "kw_only": True}),
        ([], {"namespace": {"__setattr__": refuse_zero}}),
        ([], {"frozen": True, "namespace": {"good": property(id, refuse_zero)}}),
        ([("serial", int, field(default_factory=iter(range(400)).__next__))], {"frozen": True}),
    ],
)
def test_an_event_whose_making_may_fail_is_refused(more, options, monkeypatch):
    fields = ["agent", "turn", "good", *more]
    event = make_dataclass("GoodPicked", fields, bases=(Event,), **options)
    monkeypatch.setattr(ordering, "GoodPicked", event)
    assert "`run.record(" in objection(BY_NAME["pick_in_turn"])


@pytest.mark.parametrize(
    ("module", "old", "new"),
    [
        ("choosers", "return list(options)", "return list(options)[:400]"),
        ("choosers", "randrange(count)", "randint(0, count)"),
        ("run", "import contextmanager", "import asynccontextmanager as contextmanager"),
        ("relation", "operator.ge", "lambda a, b: a / b >= 1"),
    ],
)
def test_a_change_to_what_is_modelled_is_refused(module, old, new, monkeypatch):
    read = inspect.getsource
    monkeypatch.setattr(modelled, "_digest", modelled._digest.__wrapped__)
    monkeypatch.setattr(inspect, "getsource", lambda each: read(each).replace(old, new))
    assert f"{module} is not the module that is modelled" in objection(BY_NAME["ranking"])


def outcome_of(part):
    (check,) = (each for each in checks.checks(["code/algorithm-3"]) if each.part == part)
    return run_check(check, Deadline())


def test_the_audit_names_the_function_and_the_line():
    with edited("fill_bags_as_printed", *LARGE["fill_bags_as_printed"]):
        outcome = outcome_of("reference.bidirectional.fill_bags_as_printed")
    assert outcome.result is EvidenceResult.UNDECIDED
    assert "reference.bidirectional.fill_bags_as_printed is not proved: line " in outcome.detail


def test_a_function_that_is_gone_does_not_crash_the_audit(monkeypatch):
    monkeypatch.delattr(bidirectional, "bidirectional_bag_filling")
    outcome = outcome_of("reference.bidirectional.bidirectional_bag_filling")
    assert outcome.result is EvidenceResult.UNDECIDED
    assert "it is missing" in outcome.detail


def test_a_renamed_variable_is_named():
    with edited("holders", "for i, bundle in", "for i, goods in"):
        assert "`bundle`" in objection(BY_NAME["holders"])


@pytest.mark.parametrize("claim", STATED_BY)
def test_a_claim_lists_just_the_functions_of_the_reference_that_its_proof_reads(claim):
    read = [proof.name for proof in with_callees(STATED_BY[claim], CONTRACTS)]
    assert set(CLAIMS[claim].code) == {name for name in read if name.startswith("reference.")}
    assert CLAIMS[claim].code[0] == read[0]


def test_every_claim_about_the_text_has_a_contract():
    assert {id for id in CLAIMS if id.startswith("code/")} == set(STATED_BY)
