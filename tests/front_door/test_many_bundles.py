"""Bundles that must stay empty cost next to nothing, in Python, in a terminal and in JSON."""

import json
import tracemalloc

import pytest

from ordinal_mms import share
from ordinal_mms.output.json_text import json_text

ROWS = [[agent + 1, 2, 7, 3 * agent] for agent in range(20)]


@pytest.fixture
def peak():
    """The most bytes that the test has held so far."""
    tracemalloc.start()
    yield lambda: tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()


def test_a_million_bundles_in_a_terminal(cli, write, peak):
    ran = cli("share", write("table.json", str(ROWS)), "--out-of", 10**6)
    assert (ran.status, ran.out.count("999,996 empty bundles")) == (0, 20)
    assert peak() < 80e6


def test_json_has_every_bundle_at_a_few_bytes_each(peak):
    data = share(ROWS[:4], out_of=10**5).to_json()
    text = json_text(data)
    assert peak() < 30 * 4 * 10**5
    for agent in json.loads(text)["agents"]:
        assert agent["share"]["partition"] == [["g1"], ["g2"], ["g3"], ["g4"]] + [[]] * (10**5 - 4)


def test_other_json_is_indented_as_the_standard_library_does_it():
    odd = {"a": {}, "b": [], "c": [{"d\n“": [1, None, {"e": (2.5,)}]}, 3], "f": [[], ["\n"]]}
    for data in odd, share(ROWS, ell=2, out_of=6).to_json():
        assert json_text(data) == json.dumps(data, indent=2) + "\n"
