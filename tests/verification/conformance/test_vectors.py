import hashlib
import json

import jsonschema
import pytest

from ordinal_mms.api import vectors as api
from ordinal_mms.spec.vectors import TOPICS, load_vectors
from ordinal_mms.verification.cases.tight import against_snake
from ordinal_mms.verification.conformance import vector_answers

# How many vectors have been released, and a digest of their ids and inputs. Only append.
RELEASED = {
    "share": (199, "c82788652e4a0555"),
    "bbfs": (49, "b226be9219800800"),
    "matching": (43, "b921c1dd8f94022a"),
    "balancedness": (42, "b6f587600adf4d62"),
    "allocation": (83, "02128405d980e355"),
}


@pytest.mark.parametrize("topic", TOPICS)
def test_ids_are_permanent_and_flags_are_explained(topic):
    data, (count, digest) = load_vectors(topic), RELEASED[topic]
    vectors = data["vectors"]
    assert [v["id"] for v in vectors] == [f"{topic}-{i:03}" for i in range(1, len(vectors) + 1)]
    released = json.dumps([[v["id"], v["input"]] for v in vectors[:count]])
    assert hashlib.sha256(released.encode()).hexdigest()[:16] == digest
    assert {flag for v in vectors for flag in v["flags"]} == set(data["flags"])


def test_the_published_answers_are_among_them():
    def answers(topic, key, source):
        vectors = load_vectors(topic)["vectors"]
        return [v["expected"][key] for v in vectors if v.get("source", "").startswith(source)]

    assert answers("bbfs", "bbfs", "Example 7") == ["9", "11", "10"]
    assert answers("share", "share", "Feige") == ["40"] * 3
    assert answers("allocation", "verdict", "Ezra") == ["violated", "holds"]


def test_the_tight_family_of_snake_filling_is_among_them():
    tight = [v for v in load_vectors("allocation")["vectors"] if "snake-tight" in v["flags"]]
    assert {vector["input"]["ell"] for vector in tight} == {1, 2, 3}
    for vector in tight:
        rows = vector["input"]["valuations"]
        assert rows[0] == list(map(str, against_snake(len(rows), vector["input"]["ell"]).values))
        assert len(rows) - 1 in vector["expected"]["short_agents"]


def test_the_export_follows_its_schema(cli, tmp_path):
    done = cli("vectors", "export", "--out", tmp_path / "new/folder", "--json")
    assert sum(done.json["files"].values()) >= 300
    schema = json.loads((tmp_path / "new/folder/vectors-1.schema.json").read_text())
    for topic in TOPICS:
        jsonschema.validate(json.loads((tmp_path / f"new/folder/{topic}.json").read_text()), schema)
    assert cli("vectors", "export", "--out", tmp_path / "new/folder/share.json").status == 2


def test_regenerating_gives_the_same_bytes(cli, root, tmp_path):
    assert cli("vectors", "regenerate", "--out", tmp_path, "--json").json["verdict"] == "holds"
    for name in (f"{topic}.json" for topic in TOPICS):
        assert (tmp_path / name).read_bytes() == (root / "spec/vectors" / name).read_bytes()


def test_a_wrong_answer_is_noticed_and_two_methods_must_agree(cli, monkeypatch, tmp_path):
    def tampered(topic):
        data = load_vectors(topic)
        data["vectors"] = data["vectors"][:1]
        if topic == "bbfs":
            data["vectors"][0]["expected"]["bbfs"] = "8"
        return data

    monkeypatch.setattr(api, "load_vectors", tampered)
    done = cli("vectors", "regenerate", "--out", tmp_path, "--json")
    assert (done.status, done.json["changed"]) == (1, ["bbfs-001"])
    monkeypatch.setattr(vector_answers, "bbfs", lambda *_: 8)
    assert cli("vectors", "regenerate", "--out", tmp_path).status == 4


def test_running_out_of_time_writes_nothing(cli, tmp_path):
    assert cli("vectors", "regenerate", "--out", tmp_path, "--time-limit", 0).status == 3
    assert not list(tmp_path.iterdir())
