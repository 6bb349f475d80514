"""What the command reports when a formula that a proof uses is false."""

import json

from ordinal_mms.spec import formulas_section_5
from ordinal_mms.spec.relation import Relation

CHEAP = ("lemma-4/rounding", "--jobs", 1)


def test_any_other_refutation_exits_1(cli, monkeypatch, restate):
    monkeypatch.setattr(formulas_section_5, "theorem_2_out_of", lambda n: 3 * n // 2)
    restate()
    done = cli("audit", *CHEAP, "--json")
    (claim,) = done.json["claims"]
    assert (done.status, done.json["verdict"], claim["status"]) == (1, "violated", "refuted")
    assert int(claim["witness"]["n"]) % 2 == 1
    assert "Witness" in cli("audit", *CHEAP).out


def test_a_repair_that_is_audited_too_is_not_taken_from_the_record(cli, monkeypatch, restate):
    monkeypatch.setattr(formulas_section_5, "containment", lambda a, b: Relation(a, ">", b))
    restate()
    ids = ("lemma-5/adds-filler", "lemma-5/induction-step")
    erratum = cli("audit", *ids, "--jobs", 1, "--json").json["claims"][0]
    assert erratum["recorded"] == ["lemma-5"]
    assert erratum["related"][ids[1]] != "proved"


def test_a_checkpoint_of_other_code_is_kept_but_not_believed(cli, tmp_path, monkeypatch, restate):
    arguments = ("audit", *CHEAP, "--checkpoint", tmp_path / "saved")
    assert cli(*arguments).status == 0
    kept = json.loads((tmp_path / "saved").read_text())["pieces"]
    monkeypatch.setattr("ordinal_mms.verification.audit.running._code_digest", lambda: "edited")
    monkeypatch.setattr(formulas_section_5, "theorem_2_out_of", lambda n: 3 * n // 2)
    restate()
    assert cli(*arguments).status == 1
    assert kept.items() <= json.loads((tmp_path / "saved").read_text())["pieces"].items()
