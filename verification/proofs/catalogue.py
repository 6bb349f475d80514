"""Every theorem, found by walking the packages, so that none can be left out by mistake."""

import importlib
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from ordinal_mms.verification.proofs.kernel.rules import AXIOMS, Theorem

_PACKAGES = (f"{__package__}.library", f"{__package__}.paper")


@cache
def theorems() -> dict[str, Theorem]:
    """By name, each after all that it cites. The axioms are not among them."""
    found: dict[str, Theorem] = {}
    for theorem in sorted(set(_stated()) - set(AXIOMS), key=lambda theorem: theorem.serial):
        if found.setdefault(theorem.name, theorem) is not theorem:
            raise LookupError(f"two theorems are named {theorem.name}")
    return found


def _stated() -> Iterator[Theorem]:
    for name in _PACKAGES:
        folder = Path(importlib.import_module(name).__path__[0])
        for path in sorted(folder.rglob("*.py")):
            parts = path.relative_to(folder).with_suffix("").parts
            module = ".".join([name, *parts]).removesuffix(".__init__")
            members = vars(importlib.import_module(module)).values()
            yield from (member for member in members if isinstance(member, Theorem))
