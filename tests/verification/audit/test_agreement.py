"""The second readings leave nothing out, and say no more than they know."""

import importlib
import inspect
import json
import pkgutil
import sys
from itertools import islice
from random import Random

import pytest

from ordinal_mms import reference
from ordinal_mms.reference.balanced.turn import Turn
from ordinal_mms.reference.choosers import RandomChooser
from ordinal_mms.spec import formulas, formulas_algorithm_1, formulas_section_5
from ordinal_mms.spec.claims import CLAIMS
from ordinal_mms.verification.audit import status
from ordinal_mms.verification.audit.agreement import checks, inputs
from ordinal_mms.verification.audit.agreement.formulas import READINGS
from ordinal_mms.verification.audit.agreement.harness import (
    SecondReading,
    examine,
    same,
)
from ordinal_mms.verification.audit.evidence import Level, passed
from ordinal_mms.verification.audit.recording import RecordedRun
from ordinal_mms.verification.runner.deadline import Deadline


def public_functions(*modules):
    return {
        function
        for module in modules
        for name, function in inspect.getmembers(module, inspect.isfunction)
        if function.__module__ == module.__name__ and not name.startswith("_")
    }


def test_every_formula_has_a_second_reading():
    stated = public_functions(formulas, formulas_algorithm_1, formulas_section_5)
    assert stated - {formula for formula, *_ in READINGS} == set()


def test_every_public_function_of_the_reference_is_run():
    called = set()
    for name, reading in checks.second_readings().items():
        cases = reading.inputs.draw(Random(0))
        for case in list(islice(cases, 0, 450 if name == "balanced-turn" else 24, 3)):
            sys.setprofile(lambda frame, *_: called.add(frame.f_code))
            try:
                reading.hold(RecordedRun(RandomChooser(0)), **case)
            finally:
                sys.setprofile(None)
    found = pkgutil.walk_packages(reference.__path__, f"{reference.__name__}.")
    functions = public_functions(*(importlib.import_module(module.name) for module in found))
    assert len(functions) > 70
    assert {function.__name__ for function in functions if function.__code__ not in called} == set()


def test_the_inputs_have_every_size_that_their_scope_names():
    ns, ells = map(set, zip(*inputs.sizes(Random(0), 1), strict=True))
    assert ns == set(range(1, inputs.MOST_AGENTS + 1))
    assert ells == set(range(1, inputs.MOST_ELL + 1))
    profiles = [case["valuations"] for case in inputs.PROFILES.draw(Random(0))]
    assert set(map(len, profiles)) == ns
    assert {len(rows[0]) for rows in profiles} >= set(range(inputs.MOST_GOODS + 1))


def test_agreement_alone_earns_no_status():
    check = next(
        check for check in checks.checks(Level.QUICK, 0) if check.claims == ("equation-1",)
    )
    ran = [(check, passed(counts={"cases": 1}))]
    assert status.judge(["equation-1"], CLAIMS, ran)["equation-1"].scope == "there is no evidence"


@pytest.mark.parametrize(
    ("hold", "result"),
    [
        (lambda run, size, seed: same("it", size, size), "passed"),
        (lambda run, size, seed: same("it", size == 2, False), "failed"),
        (lambda run, size, seed: run.require("lemma-1", size != 2), "failed"),
        (lambda run, size, seed: 1 / (size - 2), "undecided"),
    ],
)
def test_trouble_names_its_input(hold, result):
    outcome = examine(SecondReading("lemma-1", hold, inputs.each_size("n", 1, 3)), [0], Deadline())
    assert outcome.result == result
    assert result == "passed" or "'size': '2'" in str(outcome.witness or outcome.detail)
    json.dumps(outcome.witness)


def test_another_choice_that_the_paper_allows_raises_no_alarm(monkeypatch):
    best_first = Turn.filler
    monkeypatch.setattr(Turn, "filler", lambda turn: turn.unused(reversed(best_first(turn))))
    assert examine(checks.second_readings()["balanced-turn"], [0], Deadline()).result == "passed"
