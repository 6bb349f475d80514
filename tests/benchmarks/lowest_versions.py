"""Test the lower bounds of pyproject.toml: install exactly those versions, and run the tests.

    python tests/benchmarks/lowest_versions.py FOLDER [ARGUMENTS FOR PYTEST]

FOLDER becomes a virtual environment, which later runs reuse. Use Python 3.11, for which the oldest
releases have wheels. What the dependencies need in turn is as new as they allow.
"""

import os
import subprocess
import sys
import tomllib
import venv
from pathlib import Path

ROOT = Path(__file__).parent.parent.parent
# The extras that the product itself uses, and what only the tests import.
EXTRAS = ("cluster", "cvc5")
FOR_THE_TESTS = ("odfpy", "openpyxl", "pandas", "playwright", "pytest-xdist")


def lowest_versions():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    extras = (line for extra in EXTRAS for line in project["optional-dependencies"][extra])
    requirements = [*project["dependencies"], *extras]
    if unbounded := [line for line in requirements if ">=" not in line]:
        sys.exit(f"Give a lower bound for {', '.join(unbounded)}.")
    return [line.replace(">=", "==") for line in requirements]


def main(folder, *arguments):
    python = Path(folder, "Scripts" if os.name == "nt" else "bin", "python").absolute()
    if not python.parent.exists():
        venv.create(folder, with_pip=True)
    install = [python, "-m", "pip", "install", "-q", "-e", ROOT]
    subprocess.run([*install, *lowest_versions(), *FOR_THE_TESTS], check=True)
    return subprocess.run([python, "-m", "pytest", *arguments], cwd=ROOT).returncode


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if sys.argv[1:] else __doc__)
