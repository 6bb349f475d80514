"""Certificates that need no solver, from z3's log to `verify`."""

import json
import runpy
import subprocess
import sys
from itertools import islice

import pytest

from ordinal_mms import InputError, search, verify
from ordinal_mms.api.search import verb
from ordinal_mms.spec.certificates.linear import unknown
from ordinal_mms.verification.runner.deadline import Deadline, OutOfTime
from ordinal_mms.verification.search import fixed_goods
from ordinal_mms.verification.search.certifying.farkas import Weigher
from ordinal_mms.verification.search.certifying.trimming import IncompleteLog

WITHOUT_SOLVERS = """
import sys
sys.modules.update(dict.fromkeys(["z3", "cvc5", "highspy", "ortools", "crosshair"]))
from ordinal_mms import verify
from ordinal_mms.cli.app import main
print(*(verify(file).verdict for file in sys.argv[2:]))
main(["verify", sys.argv[1]])
"""


@pytest.fixture(scope="module")
def small():
    return json.dumps(search(agents=2, goods=6, certificate=True, jobs=1).certificate)


def test_no_solver_is_needed_unless_a_certificate_has_no_lemmas(root):
    files = ["examples/certificates/3-agents-8-goods.json"]
    files += ["examples/certificates/4-agents-1-out-of-5.json", "tests/stored/certificate-1.json"]
    files += map(str, sorted(root.glob("tests/stored/certificate-2-*.json")))
    command = [sys.executable, "-c", WITHOUT_SOLVERS, *files]
    done = subprocess.run(command, cwd=root, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    assert done.stdout.splitlines()[0].split() == ["holds", "undecided", *["holds"] * 5]
    assert "Holds. For 3 agents and 8 goods" in done.stdout


def test_corrupted_certificates_are_rejected(root):
    outcomes = runpy.run_path(str(root / "tests/benchmarks/certificates.py"))["outcomes"]
    seen = [outcome for _, outcome in islice(outcomes(), 8)]
    assert "NOT REJECTED" not in seen
    assert seen.count("rejected") >= 6


@pytest.mark.parametrize("listed", [True, False])
@pytest.mark.parametrize(
    "question",
    [
        {"agents": 3, "goods": 6},
        {"agents": 2, "goods": 6, "ell": 2, "out_of": 4},
        {"agents": 3, "goods": 2},
        {"agents": 2, "goods": 4, "ratio": f"{10**30 - 1}/{10**30}"},
    ],
    ids=str,
)
def test_a_proof_becomes_a_certificate(monkeypatch, question, listed):
    monkeypatch.setattr(fixed_goods, "MOST_LISTED", 10**5 * listed)
    result = search(**question, certificate=True, jobs=1)
    assert (result.verdict, verify(result.certificate).verdict) == ("holds", "holds")
    assert "z3" not in result.trusted


def first(certificate):
    return certificate["steps"][0]["refutations"]


def resize(certificate, **size):
    certificate.update(size)
    certificate["steps"][0].update(size)


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda c: c["steps"].clear(), "no steps"),
        (lambda c: c["steps"].pop(), "in step 1"),
        (lambda c: c["steps"].reverse(), "another question"),
        (lambda c: c["steps"][1]["refutations"].clear(), "in step 2, the case [1] is not"),
        (lambda c: c.update(goods=7), "another question"),
        (lambda c: resize(c, goods=7), "does not split the 7 goods"),
        (lambda c: c.update(ratio="0"), "none that a certificate can prove"),
        (lambda c: c.update(ell=3), "none that a certificate can prove"),
        (lambda c: c.update(every="ef1", also="ef1"), "none that a certificate can prove"),
        (lambda c: c.update(ratio="101/100"), "in step 1"),
        (lambda c: c.update(kinds=1), "the case [2] is not refuted"),
        (lambda c: first(c).append(first(c)[0]), "more refutations than cases"),
        (lambda c: first(c)[0]["lemmas"].clear(), "without a contradiction"),
        (lambda c: first(c)[0]["lemmas"].insert(0, "0 0"), "no statement 0"),
        (lambda c: first(c)[0]["allocations"].clear(), "in step 1"),
        (lambda c: first(c)[0]["allocations"].append("1 2 3|3 4 5 6"), "does not split"),
        (lambda c: first(c)[0].update(listed=False), "in step 1"),
    ],
)
def test_a_damaged_proof_is_rejected(small, damage, cause):
    damage(damaged := json.loads(small))
    result = verify(damaged)
    assert (result.verdict, result.trusted) == ("violated", ())
    assert cause in result.scope


def test_a_proof_for_a_class_is_none_for_all_instances():
    proof = dict(
        search(
            agents=2, goods=5, out_of=3, ratio=2, distinct_values=1, certificate=True
        ).certificate
    )
    assert verify(proof).verdict == "holds"
    del proof["distinct_values"]
    assert verify(proof).verdict == "violated"


@pytest.mark.parametrize(
    ("part", "line"),
    [("lemmas", "1 x"), ("lemmas", "1 : -1"), ("statements", "x >= 1"), ("allocations", "1,2")],
)
def test_a_line_that_cannot_be_read_is_bad_input(small, part, line):
    first(damaged := json.loads(small))[0][part].insert(0, line)
    with pytest.raises(InputError, match=rf"refutations\[0\]\.{part}\[0\]"):
        verify(damaged)


def test_no_time_confirms_nothing(small):
    assert verify(json.loads(small), time_limit=0).verdict == "undecided"


@pytest.mark.parametrize(
    ("trouble", "cause"), [(OutOfTime, "`time_limit`"), (IncompleteLog, "`seed`")]
)
def test_a_proof_without_lemmas_still_rests_on_z3(monkeypatch, tmp_path, trouble, cause):
    def fail(*_):
        raise trouble

    monkeypatch.setattr(verb, "certified", fail)
    result = search(agents=2, goods=4, certificate=tmp_path / "proof.json", jobs=1)
    assert (result.verdict, result.certificate, result.trusted[0]) == ("holds", None, "z3")
    assert cause in result.scope
    assert not list(tmp_path.iterdir())


def test_weights_too_large_for_floats_are_found_exactly():
    x, large = unknown("x"), 10**40
    weigher = Weigher(Deadline())
    lemma = weigher.lemma({1: large * x >= 1, 2: x >= -5, 3: (large + 1) * x <= 1})
    assert lemma == ((-1, -3), (large + 1, large))
    assert weigher.lemma({1: x >= 1, 2: x <= 1}) is None
