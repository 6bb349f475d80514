from dataclasses import replace

import pytest

from ordinal_mms import search
from ordinal_mms.verification.runner.run import Runner


@pytest.fixture
def here(monkeypatch):
    """Run users' code in this process: starting workers would cost more than the searches."""
    outcomes = Runner._outcomes
    monkeypatch.setattr(
        Runner, "_outcomes", lambda runner, *rest: outcomes(replace(runner, isolate=False), *rest)
    )
    return lambda **options: search(**{"jobs": 1, "samples": 200, **options})
