"""The generator's model of Python agrees with CPython. tests/benchmarks has the long run."""

from collections import Counter

import pytest

from ordinal_mms.verification.proofs.code.generator import built_ins

from .random_programs import compare


def test_the_model_agrees_with_cpython_on_random_programs():
    fates = Counter(map(compare, range(30)))
    assert fates["the model forces the result"] >= 5
    assert fates["the model allows the result"] >= 3
    assert fates["both may raise"] >= 3


def test_a_wrong_model_is_noticed(monkeypatch):
    right = built_ins.without_position
    monkeypatch.setattr(built_ins, "without_position", lambda items, k: right(items, k + 1))
    with pytest.raises(AssertionError, match=r"the model (rules out|misses)"):
        list(map(compare, range(30)))
