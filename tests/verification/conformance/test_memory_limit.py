"""A library that has no room to load is no fault of the code that imports it."""

import resource

import pytest

from ordinal_mms import conform


@pytest.mark.parametrize(
    ("death", "megabytes", "verdict"),
    [
        ("os._exit(1)", 200, "undecided"),
        ("raise ImportError('failed to map segment')", 200, "undecided"),
        ("1 / 0", 200, "violated"),
        ("os._exit(1)", 8000, "violated"),
    ],
)
def test_only_a_tight_limit_excuses_a_death(write, monkeypatch, death, megabytes, verdict):
    monkeypatch.setattr(resource, "getrlimit", lambda kind: (megabytes << 20,) * 2)
    file = write("dying.py", f"import os\ndef f(values, ell, out_of):\n    {death}\n")
    result = conform("share", f"{file}:f", replay={"values": [1], "ell": 1, "out_of": 1})
    assert result.verdict == verdict
    assert ("only 200 MiB" in result.scope) == (verdict == "undecided")
