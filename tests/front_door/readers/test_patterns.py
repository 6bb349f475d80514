"""The readers' regular expressions must mean the same on every Python."""

import re


def plain_groups_held_possessively(source):
    """The lines with `(?:…)*+`, which Python 3.11.0 to 3.11.4 match wrongly. `(?>…)*+` is safe."""
    for line in source.splitlines():
        opened = []
        for token in re.finditer(
            r"\\.|\[\^?(?:\\.|[^\]])*\]|\((\?>)?|\)([*+?}]\+|\{[\d,]+\}\+)?", line
        ):
            if token[0][0] == "(":
                opened.append(bool(token[1]))
            elif token[0][0] == ")" and opened and not opened.pop() and token[2]:
                yield line


def test_every_group_under_a_possessive_quantifier_is_atomic(root):
    assert list(plain_groups_held_possessively('r"(?:a[(]b)*+"'))
    for path in (root / "src/ordinal_mms/readers").rglob("*.py"):
        assert list(plain_groups_held_possessively(path.read_text("utf-8"))) == []
