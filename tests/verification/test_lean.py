"""The Lean statement means what ours does, and its build can fail. These skip without Lean."""

import json
import shutil
import subprocess
from fractions import Fraction
from pathlib import Path

import pytest

from ordinal_mms import InputError, audit
from ordinal_mms.verification.audit import lean
from ordinal_mms.verification.audit.evidence import EvidenceResult
from ordinal_mms.verification.runner.deadline import Deadline

VECTORS = Path(__file__).parents[2] / "spec" / "vectors" / "share.json"
# Lean's definition lists every partition.
MOST_PARTITIONS = 1100

needs_lean = pytest.mark.skipif(shutil.which("lake") is None, reason="Lean is not installed")


def lake(*arguments, folder):
    return subprocess.run(["lake", *arguments], cwd=folder, capture_output=True, encoding="utf-8")


@pytest.fixture
def project(tmp_path):
    """A copy of the Lean project, with whatever has been built of it."""
    return shutil.copytree(lean.PROJECT, tmp_path / "lean")


def rewrite(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert text.count(old) == 1
    path.write_text(text.replace(old, new), encoding="utf-8")


@needs_lean
def test_leans_share_agrees_with_the_vectors(project):
    cases = json.loads(VECTORS.read_text(encoding="utf-8"))["vectors"]
    small = [
        c for c in cases if c["input"]["out_of"] ** len(c["input"]["values"]) <= MOST_PARTITIONS
    ]
    lines = [
        "import OrdinalMMS.Statement",
        "def shareOf (ℓ d : Nat) (values : List Rat) :=",
        "  toString (OrdinalMMS.share ℓ d values.get)",
    ]
    for given in (case["input"] for case in small):
        values = ", ".join(given["values"])
        lines.append(f"#eval IO.println (shareOf {given['ell']} {given['out_of']} [{values}])")
    (project / "Shares.lean").write_text("\n".join(lines), encoding="utf-8")
    assert lake("build", "OrdinalMMS.Statement", folder=project).returncode == 0
    found = lake("env", "lean", "Shares.lean", folder=project).stdout.split()
    assert list(map(Fraction, found)) == [Fraction(case["expected"]["share"]) for case in small]
    assert len(small) > 70
    assert {case["input"]["ell"] for case in small} >= {1, 2, 3}


@needs_lean
@pytest.mark.parametrize(
    ("file", "old", "new", "cause"),
    [
        ("OrdinalMMS.lean", "fun _ _ _ => share_is_maximal", "sorry", "sorry"),
        (
            "OrdinalMMS.lean",
            "theorem share_maximal : ShareIsMaximal R :=\n  fun _ _ _ => share_is_maximal",
            "axiom assumed : False\ntheorem share_maximal : ShareIsMaximal R := assumed.elim",
            "#guard_msgs",
        ),
        ("OrdinalMMS/Statement.lean", "(n + 1) / 3) v", "((n + 1) / 3 - 1)) v", "omega"),
    ],
    ids=["a sorry", "an axiom", "one bundle fewer"],
)
def test_the_build_fails_with(project, file, old, new, cause):
    rewrite(project / file, old, new)
    done = lake("build", folder=project)
    assert done.returncode != 0
    assert cause in done.stdout


@needs_lean
def test_a_failed_build_is_no_evidence(tmp_path):
    for name in ("lakefile.toml", "lean-toolchain"):
        shutil.copy(lean.PROJECT / name, tmp_path)
    (tmp_path / "OrdinalMMS.lean").write_text("theorem wrong : 1 = 2 := sorry")
    outcome = lean.build_and_replay(Deadline(), tmp_path)
    assert outcome.result is EvidenceResult.UNDECIDED
    assert "sorry" in outcome.detail


def test_the_audit_names_lean_only_if_it_runs_it(monkeypatch):
    monkeypatch.setenv("PATH", "")
    with pytest.raises(InputError, match="lake is not on PATH"):
        audit("theorem-1", only="proofs", lean=True, jobs=1)
    with pytest.raises(InputError, match="only of snake/theorem and theorem-1"):
        audit("lemma-3", only="proofs", lean=True, jobs=1)
    [claim] = audit("theorem-1", only="proofs", time_limit=0, jobs=1).claims
    assert [evidence.id for evidence in claim.evidence] == ["proof"]
