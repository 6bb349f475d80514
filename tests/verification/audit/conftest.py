import sys

import pytest

from ordinal_mms.verification import proofs
from ordinal_mms.verification.proofs.catalogue import modules, theorems


@pytest.fixture
def restate(monkeypatch):
    """Theorems are built on import. After this call, their next use builds them again."""
    theorems()

    def forget():
        for name in modules():
            monkeypatch.delitem(sys.modules, name)
            monkeypatch.delattr(proofs, name.removeprefix(f"{proofs.__name__}."), raising=False)
        theorems.cache_clear()

    yield forget
    theorems.cache_clear()
