"""A ZIP download or a Windows checkout has plain files where this one has links."""

import shutil
import subprocess
import sys

from ordinal_mms.verification.runner.digest import code_digest

PARTS = ("spec", "reference", "verification")
PROGRAM = """
import pathlib, sys
sys.path.insert(0, "src")  # As an editable install does.
from ordinal_mms.cli.app import main
from ordinal_mms.spec import definitions
from ordinal_mms.verification.runner.digest import code_digest

assert pathlib.Path(definitions.__file__).samefile("spec/definitions.py")
print(code_digest())
main(["share", "table.json", "--out-of", "2"])
"""


def test_a_checkout_without_links_runs(root, tmp_path):
    shutil.copytree(root / "src", tmp_path / "src", ignore=shutil.ignore_patterns(*PARTS))
    for part in PARTS:
        shutil.copytree(root / part, tmp_path / part)
        (tmp_path / "src/ordinal_mms" / part).write_text(f"../../{part}")
    (tmp_path / "table.json").write_text("[[3, 3, 2, 2, 2]]")
    done = subprocess.run(
        [sys.executable, "-P", "-c", PROGRAM], cwd=tmp_path, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    assert done.stdout.startswith(code_digest())
    assert "Holds." in done.stdout
