import json
import re
import runpy
import subprocess
import sys

import jsonschema
import pytest
import z3

import ordinal_mms
from ordinal_mms.api.audit.conclusion import _on_gaps_not_shown
from ordinal_mms.spec.claims import CLAIMS
from ordinal_mms.spec.schemas import load_schema
from ordinal_mms.verification.audit import selection
from ordinal_mms.verification.audit.evidence import passed
from ordinal_mms.verification.audit.measurements import checks as measurements
from ordinal_mms.verification.proofs.solving import has_cvc5

PROVED = """
    scaling/share-is-ell scaling/normal-form scaling/keeps-share scaling/total equation-1 remark-1
    lemma-1 lemma-2 case-2/average-waste case-3/count step-2/count step-2/paired-waste
    algorithm-1/earlier-unacceptable lemma-4/rounding lemma-5/induction-step lemma-6
    lemma-8/arithmetic lemma-9/arithmetic theorem-3/arithmetic example-2 example-6 example-8
""".split()  # noqa: SIM905
MAIN_RESULTS = """
    theorem-1 theorem-2 lemma-3 lemma-4 lemma-5 remark-2/floor algorithm-1 algorithm-2
""".split()  # noqa: SIM905
GAPS = ["step-2/remainder-order", "step-2/waste-by-remainders", "step-3/no-high-value-left"]
CHEAP = ("lemma-4/rounding", "--jobs", 1)


def test_the_quick_audit_settles_every_claim(capsys, root, monkeypatch):
    # No clock may decide this test. The measurements have tests of their own, with a made-up one.
    monkeypatch.setattr(measurements, "measure", lambda *_: passed())
    result = ordinal_mms.audit()
    claims = {claim.id: claim for claim in result.claims}
    assert [(id, c.scope) for id, c in claims.items() if c.status == "undecided"] == []
    assert result.verdict == "holds", result.scope
    assert list(claims) == list(CLAIMS)
    assert {claims[id].status for id in PROVED} == {"proved"}
    for id in MAIN_RESULTS:
        assert (claims[id].status, claims[id].single_instance) == ("proved", False)
    assert {claims[id].status for id in ("lemma-7", "lemma-9", "theorem-3")} == {"cited"}
    assert [(e.kind, e.result) for e in claims["lemma-7"].evidence] == [("test", "passed")]
    for claim in claims.values():
        assert (claim.status == "refuted") == (claim.repair is not None)
        assert claim.repair is None or (claim.witness and claim.survives and not claim.recorded)
        assert claim.status != "proved" or (claim.formal and claim.argument)
    # A statement that nobody could read would be no evidence.
    assert max(len(each.formal) for each in result.theorems.values()) < 10_000
    installed = {"z3", "cvc5"} if has_cvc5() else {"z3"}
    assert all(set(solvers) == installed for solvers in result.obligations.values())

    assert "own proof" not in result.scope
    (alone,) = _on_gaps_not_shown((claims["theorem-1"], claims["theorem-2"]))
    assert alone.startswith("The paper's own proof of theorem-1 has 3 gaps")
    assert "theorem-2" not in alone

    table = str(result)
    assert [claim.id for claim in result.refuted[:3]] == GAPS
    assert max(map(table.index, GAPS)) < table.index("introduction/")
    assert "30 refuted (3 gaps, 19 slips, 8 readings)" in result.scope
    assert "12 on single instances only" in result.scope
    assert re.search(r"^theorem-1 +proved ", table, re.MULTILINE)
    manual = (root / "docs/audit.md").read_text(encoding="utf-8")
    for status, count in result.counts.items():
        assert re.search(rf"^{status} +{count} ", table, re.MULTILINE)
        assert re.search(rf"^\| `{status}` \|.*\| {count} \|$", manual, re.MULTILINE)
    for page, text in runpy.run_path(str(root / "docs/generate.py"))["regenerated"](result):
        assert page.read_text(encoding="utf-8") == text, "run python docs/generate.py"


def test_one_claim_is_shown_in_full(cli):
    done = cli("audit", "lemma-6/left", "--jobs", 1, "--explain")
    assert done.status == 0
    for part in ("lemma-6/left: proved", "Section 5.2", "lemma_6_left", "Axioms", "obligations"):
        assert part in done.out


def test_a_named_claim_fits_a_screen_and_has_no_counters(cli):
    done = cli("audit", "lemma-6/left", "--jobs", 1)
    assert len(done.out.splitlines()) <= 24
    for part in ("lemma-6/left: proved", "Statement", "all sizes", "--explain"):
        assert part in done.out
    assert "cases" not in done.out


def test_a_proof_says_what_it_trusts(cli):
    assert "The proofs trust a solver, the kernel" in cli("audit", *CHEAP, "--only", "proofs").out


def test_only_proofs_runs_no_code_and_says_so(cli):
    done = cli("audit", "matching/nonempty", "--only", "proofs", "--jobs", 1, "--json")
    (claim,) = done.json["claims"]
    assert (done.status, claim["status"], claim["code_status"]) == (0, "proved", "unchecked")
    assert [evidence["kind"] for evidence in claim["evidence"]] == ["proof"]
    assert "Only the proofs were checked" in done.json["scope"]


@pytest.mark.parametrize("claim", ["matching/maximum", "lemma-7", "appendix-a/one-agent"])
def test_only_proofs_settles_no_claim_that_has_none(cli, claim):
    done = cli("audit", claim, "--only", "proofs", "--jobs", 1, "--json")
    assert (done.status, done.json["claims"][0]["status"]) == (3, "undecided")


def test_a_slow_measurement_is_reported_and_the_audit_holds(cli, monkeypatch):
    monkeypatch.setattr(measurements, "ALLOWANCE", -100)
    monkeypatch.setattr(measurements, "TRIES", 1)
    # Nearly every check runs the code for ordering, and none of them bears on a running time.
    monkeypatch.setattr(selection, "_touched", lambda check, claims: frozenset())
    done = cli("audit", "ordering/time", "--jobs", 1)
    assert done.status == 0
    assert "time grew with exponent" in done.out
    assert "changes no verdict" in done.out


def test_an_erratum_is_refuted_with_its_witness_and_exits_0(cli):
    done = cli("audit", "appendix-a/one-agent", "--json", "--jobs", 2)
    (claim,) = done.json["claims"]
    assert (done.status, claim["status"], claim["survives"]) == (0, "refuted", True)
    assert claim["witness"] == {"n": 1, "ell": 2}
    assert claim["related"][claim["repair"]] == "proved"
    assert (claim["severity"], claim["recorded"]) == ("reading", [claim["repair"], claim["within"]])


def test_one_erratum_runs_only_its_witness_which_is_confirmed(cli):
    totals = set()
    result = ordinal_mms.audit(GAPS[0], jobs=1, progress=lambda done, total: totals.add(total))
    assert totals == {1}
    assert [(e.kind, e.result) for e in result.claims[0].evidence] == [("witness", "confirmed")]
    shown = " ".join(cli("audit", GAPS[0], "--jobs", 1).out.split())
    assert "failed" not in shown
    assert "repair stands" not in shown
    for part in ("gap: a proof needs a new argument", "as recorded", "audit step-2/gap-order"):
        assert part in shown


def test_the_stored_result_still_meets_its_schema(root):
    stored = json.loads((root / "tests/stored/audit-2.json").read_text(encoding="utf-8"))
    jsonschema.validate(stored, load_schema("audit", 2))


def test_a_single_instance_says_so_and_has_a_closed_statement(cli):
    done = cli("audit", "figure-1", "--jobs", 1, "--json").json
    (claim,) = done["claims"]
    assert (claim["status"], claim["single_instance"], claim["argument"]) == (
        "proved",
        True,
        "paper",
    )
    assert claim["formal"] == done["theorems"][claim["stated_by"][0]]["formal"]
    assert "single instance" in claim["scope"]
    assert done["scope"].startswith("1 proved on single instances only")


def test_a_check_that_crashes_exits_3(cli, monkeypatch):
    monkeypatch.setattr("ordinal_mms.verification.proofs.solving.z3_proves", None)
    done = cli("audit", *CHEAP)
    assert (done.status, "crashed" in done.out) == (3, True)


def test_work_that_runs_out_of_time_is_undecided(cli):
    done = cli("audit", "--time-limit", 0, "--jobs", 1, "--json")
    assert (done.status, done.json["verdict"]) == (3, "undecided")
    for claim in done.json["claims"]:
        assert claim["status"] == ("undecided" if claim["evidence"] else "cited")


def test_exported_obligations_stand_alone(cli, tmp_path):
    done = cli("audit", "lemma-6/left", "--export", tmp_path / "a/b", "--json", "--jobs", 1)
    files = sorted((tmp_path / "a/b").iterdir())
    assert [file.stem for file in files] == sorted(done.json["obligations"])
    for file in files:
        solver = z3.SimpleSolver(ctx=z3.Context())
        solver.from_file(str(file))
        assert solver.check() == z3.unsat


def test_a_checkpoint_keeps_what_passed_and_never_a_witness(cli, tmp_path):
    arguments = ("audit", "appendix-a/one-agent", *CHEAP, "--checkpoint", tmp_path / "saved")
    first = cli(*arguments, "--json").json
    assert cli(*arguments, "--json").json == first
    kept = json.loads((tmp_path / "saved").read_text())["pieces"]
    assert kept
    assert not any(key.startswith("witness") for key in kept)
    assert cli(*arguments, "--level", "full").status == 2


def test_the_list_names_every_claim(cli):
    assert set(CLAIMS) <= set(cli("audit", "--list").out.split())


@pytest.mark.parametrize(
    ("filters", "listed", "left_out"),
    [
        (["--status", "cited"], ["lemma-7"], ["lemma-1", *GAPS]),
        (["--status", "proved,cited"], ["lemma-1", "lemma-7"], GAPS),
        (["--status", "refuted", "--status", "cited"], [*GAPS, "definition-2", "lemma-7"], []),
        (["--severity", "gap"], GAPS, ["definition-2", "lemma-7"]),
        (["--severity", "gap", "--status", "proved"], [], [*GAPS, "lemma-1"]),
    ],
)
def test_the_list_is_filtered_and_leads_with_the_gaps(cli, filters, listed, left_out):
    done = cli("audit", "--list", *filters)
    ids = re.findall(r"^\S+", done.out, re.MULTILINE)
    assert [id for id in ids if id in (*listed, *left_out)] == listed
    assert (done.status, "recorded for this release" in done.out) == (0, True)


def test_the_list_loads_no_solver():
    code = "import sys; from ordinal_mms.api.audit import catalogue; sys.exit('z3' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["Lemma 1"], "no claim 'Lemma 1'; did you mean lemma-1?"),
        (["zzz"], "--list"),
        (["--level", "deep"], "--level must be quick or full"),
        (["--only", "tests"], "--only must be proofs"),
        (["--jobs", 0], "--jobs"),
        (["--seed", -1], "--seed"),
        (["--list", "--status", "true"], "--status must be one of proved, bounded"),
        (["--severity", "gap"], "add --list"),
        (["--list", "--json"], "--list takes no"),
        (["lemma-7", "--export", "unused"], "none of these claims rests on a proof"),
        (["remark-2", "--export", __file__], "cannot make the folder"),
    ],
)
def test_bad_usage_is_one_sentence(cli, arguments, cause):
    done = cli("audit", *arguments)
    assert (done.status, done.out, cause in done.err) == (2, "", True)


@pytest.mark.parametrize("claims", [[], 7, [None]])
def test_the_function_refuses_what_names_no_claim(claims):
    with pytest.raises(ordinal_mms.InputError):
        ordinal_mms.audit(claims)
