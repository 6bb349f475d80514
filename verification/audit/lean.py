"""The second proof, in Lean, as evidence. It is listed only in an audit that runs it."""

import shutil
import subprocess
import tempfile
from collections.abc import Collection
from pathlib import Path

from ordinal_mms.spec.errors import InputError
from ordinal_mms.verification.audit.evidence import (
    Check,
    CheckOutcome,
    EvidenceKind,
    passed,
    undecided,
)
from ordinal_mms.verification.runner.deadline import Deadline, OutOfTime

PROJECT = Path(__file__).parents[1] / "lean"
CLAIMS_IN_LEAN = ("snake/theorem", "theorem-1")
# Building takes about two CPU minutes, so a run that lasts this long has hung.
_MOST_SECONDS = 3600
_STEPS = (("build",), ("env", "leanchecker", "OrdinalMMS"))


def checks(claims: Collection[str]) -> list[Check]:
    """The Lean proof, as evidence for those of these claims that it states."""
    stated = tuple(id for id in CLAIMS_IN_LEAN if id in claims)
    if not stated:
        raise InputError(f"`lean`: the proof in Lean is only of {' and '.join(CLAIMS_IN_LEAN)}.")
    if shutil.which("lake") is None:
        raise InputError("`lean` needs Lean 4, and its program lake is not on PATH.")
    statement = (PROJECT / "OrdinalMMS" / "Statement.lean").read_text(encoding="utf-8")
    return [
        Check(
            "lean",
            stated,
            EvidenceKind.PROOF,
            "all sizes, a second time in Lean",
            run=build_and_replay,
            cost=120,
            formal=statement.strip(),
            sentence="The snake theorem and Theorem 1, for values in any ordered field.",
            argument="ours",
            states=stated,
        )
    ]


def build_and_replay(deadline: Deadline, project: Path = PROJECT) -> CheckOutcome:
    """Build a fresh copy of the project, and replay it with `leanchecker`."""
    with tempfile.TemporaryDirectory() as folder:
        copy = shutil.copytree(
            project, Path(folder, "lean"), ignore=shutil.ignore_patterns(".lake")
        )
        for step in _STEPS:
            done = _lake(step, copy, deadline)
            if done.returncode != 0:
                errors = (line for line in done.stdout.splitlines() if "error" in line)
                cause = next(errors, f"status {done.returncode}")
                return undecided(f"lake {' '.join(step)} failed: {cause}")
        version = _lake(("env", "lean", "-V"), copy, deadline).stdout.strip()
    return passed(f"Lean {version} built it from three standard axioms, and leanchecker agreed")


def _lake(
    arguments: Collection[str], folder: Path, deadline: Deadline
) -> subprocess.CompletedProcess[str]:
    """Run lake to its end, with all that it prints in `stdout`."""
    try:
        return subprocess.run(
            ["lake", *arguments],
            cwd=folder,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            errors="replace",
            timeout=min(deadline.remaining(), _MOST_SECONDS),
        )
    except subprocess.TimeoutExpired:
        raise OutOfTime from None
