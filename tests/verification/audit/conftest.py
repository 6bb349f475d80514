import sys

import pytest

from ordinal_mms.verification import proofs
from ordinal_mms.verification.proofs.catalogue import theorems


@pytest.fixture
def restate(monkeypatch):
    """Theorems are built on import. After this call, their next use builds them again."""
    theorems()
    packages = tuple(f"{proofs.__name__}.{name}" for name in ("library", "paper"))

    def forget():
        for name in [name for name in sys.modules if name.startswith(packages)]:
            monkeypatch.delitem(sys.modules, name)
        for name in ("library", "paper"):
            monkeypatch.delattr(proofs, name)
        theorems.cache_clear()

    yield forget
    theorems.cache_clear()
