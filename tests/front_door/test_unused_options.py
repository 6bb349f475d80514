"""An option that has no effect is never passed over in silence."""

import pytest

TINY = "search --agents 2 --goods 3"
THRESHOLD = f"{TINY} --threshold examples/conjectures.py:half_of_proportional --jobs 1"


@pytest.mark.parametrize(
    ("command", "unused", "words"),
    [
        (f"{THRESHOLD} --method symbolic", "--out-of 3", "--ell and --out-of do not apply"),
        (f"{TINY} --jobs 1 --json", "--samples 5", "--samples was not used"),
        ("verify tests/stored/best-certificate-1.json", "--solver z3", "--solver was not used"),
        ("allocate examples/estate.csv --json", "--explain", "no use of --explain"),
        ("search --list", "--goods 3 --save x.csv", "no use of --goods, --save"),
        ("audit --list --status cited", "--level full", "no use of --level"),
    ],
)
def test_it_gets_a_word_and_changes_no_verdict(cli, root, monkeypatch, command, unused, words):
    monkeypatch.chdir(root)
    plain = cli(*command.split())
    done = cli(*command.split(), *unused.split())
    assert words in done.out + done.err
    assert words not in plain.out + plain.err
    assert done.status == plain.status == 0
