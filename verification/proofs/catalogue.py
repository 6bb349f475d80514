"""Every theorem, found by walking the packages, so that none can be left out by mistake."""

import importlib
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from ordinal_mms.verification.proofs.kernel.rules import AXIOMS, Theorem

_FOLDER = Path(__file__).parent


@cache
def theorems() -> dict[str, Theorem]:
    """All the theorems by name, each after those that it cites. The axioms are not among them."""
    found: dict[str, Theorem] = {}
    for theorem in sorted(set(_stated()) - set(AXIOMS), key=lambda theorem: theorem.serial):
        if found.setdefault(theorem.name, theorem) is not theorem:
            raise LookupError(f"two theorems are named {theorem.name}")
    return found


def modules() -> list[str]:
    """The modules that may state theorems: `headlines`, and all in the folders but `kernel`."""
    paths = [*_FOLDER.glob("*/**/*.py"), *_FOLDER.glob("headlines.py")]
    dotted = (".".join(path.relative_to(_FOLDER).with_suffix("").parts) for path in paths)
    return sorted(
        f"{__package__}.{name}".removesuffix(".__init__")
        for name in dotted
        if not name.startswith("kernel.")
    )


def _stated() -> Iterator[Theorem]:
    for module in modules():
        members = vars(importlib.import_module(module)).values()
        yield from (member for member in members if isinstance(member, Theorem))
