"""Run the tests that depend on the interpreter under each supported Python.

    python tests/benchmarks/python_versions.py [--short] [--python 3.14] [ARGUMENTS FOR PYTEST]

These are the tests of users' code and of the readers. A Python that this machine lacks is
installed from conda-forge, which needs `micromamba`. Each one gets a virtual environment, which
later runs reuse. The exit status is 0 only if the tests ran and passed under every one.
"""

import argparse
import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
# Oldest first. Debian 12 has 3.11.2, whose regular expressions differ from those of 3.11.5.
VERSIONS = ("3.11.2", "3.12", "3.13", "3.14")
TESTS = (
    "tests/verification/search/conjectures",
    "tests/verification/symbolic",
    "tests/front_door/readers",
)
SHORT_TESTS = (
    "tests/verification/search/conjectures/test_conjectures.py",
    "tests/verification/symbolic",
    "tests/front_door/readers/test_readers.py",
)
# What those tests import beyond the product's own dependencies.
FOR_THE_TESTS = ("odfpy", "openpyxl", "pandas")
# It fails in a Python that cannot make a virtual environment, as Debian's may not.
PRINT_VERSION = "import ensurepip, platform; print(platform.python_version())"


class Unavailable(Exception):
    """A Python could not be found or installed."""


def is_version(python, version):
    """Whether the program runs, and is that Python. "3.12" stands for any 3.12.x."""
    try:
        done = subprocess.run([python, "-c", PRINT_VERSION], capture_output=True, text=True)
    except OSError:
        return False
    return f"{done.stdout.strip()}.".startswith(f"{version}.")


def interpreter(version, folder):
    """A Python of this version: one that is here already, or else conda-forge's."""
    ours = folder / version / "bin" / "python"
    name = "python" + ".".join(version.split(".")[:2])
    on_the_path = [Path(place, name) for place in os.get_exec_path()]
    for python in (ours, *on_the_path):
        if is_version(python, version):
            return python
    if not shutil.which("micromamba"):
        raise Unavailable(f"install Python {version}, or micromamba to fetch it")
    create = ["micromamba", "create", "-q", "-y", "-p", folder / version, "-c", "conda-forge"]
    subprocess.run([*create, f"python={version}", "pip"], check=True)
    return ours


def environment(version, folder):
    """The Python of a virtual environment that has this checkout installed."""
    place = folder / f"env-{version}"
    python = place / "bin" / "python"
    if not is_version(python, version):
        subprocess.run([interpreter(version, folder), "-m", "venv", "--clear", place], check=True)
    install = [python, "-m", "pip", "install", "-q", "--disable-pip-version-check", "--no-compile"]
    subprocess.run([*install, "-e", ROOT, *FOR_THE_TESTS], check=True)
    return python


def outcome(version, folder, arguments):
    """How pytest came out under one Python, in a few words."""
    print(f"== Python {version}", flush=True)
    try:
        python = environment(version, folder)
    except (Unavailable, subprocess.CalledProcessError) as error:
        return f"not run: {error}"
    done = subprocess.run([python, "-m", "pytest", "-q", *arguments], cwd=ROOT)
    return "failed" if done.returncode else "passed"


def default_folder():
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
    return os.environ.get("ORDINAL_MMS_PYTHONS") or cache / "ordinal-mms" / "pythons"


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter, allow_abbrev=False
    )
    parser.add_argument("--short", action="store_true", help="a few tests, oldest and newest only")
    parser.add_argument("--python", action="append", help="only this version; may be repeated")
    parser.add_argument(
        "--folder",
        type=Path,
        default=default_folder(),
        help="where the Pythons go; by default $ORDINAL_MMS_PYTHONS, or else your cache",
    )
    options, for_pytest = parser.parse_known_args()
    versions = options.python or ((VERSIONS[0], VERSIONS[-1]) if options.short else VERSIONS)
    arguments = [*(SHORT_TESTS if options.short else TESTS), *for_pytest]
    folder = options.folder.resolve()
    outcomes = {version: outcome(version, folder, arguments) for version in versions}
    for version, words in outcomes.items():
        print(f"Python {version}: {words}")
    return 0 if set(outcomes.values()) == {"passed"} else 1


if __name__ == "__main__":
    sys.exit(main())
