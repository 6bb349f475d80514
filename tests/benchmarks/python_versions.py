"""Run the tests that depend on the interpreter under each supported Python.

    python tests/benchmarks/python_versions.py [--short] [--python 3.14] [ARGUMENTS FOR PYTEST]

These are the tests of users' code and of the readers. A Python that this machine lacks is
installed from conda-forge, which needs `micromamba`. Its libraries are installed once, and all
checkouts share them. The code under test is always that of the checkout that holds this script.
If you name test files, they run in place of the usual ones. The exit status is 0 only if the tests
ran and passed under every Python.
"""

import argparse
import fcntl
import hashlib
import os
import shutil
import subprocess
import sys
import tomllib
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
PRINT_PACKAGES = "import sysconfig; print(sysconfig.get_path('purelib'))"
INSTALL = ("install", "-q", "--disable-pip-version-check", "--no-compile")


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


def packages_of(python):
    """The folder in which this Python's packages are installed."""
    return Path(subprocess.check_output([python, "-c", PRINT_PACKAGES], text=True).strip())


def libraries(version, folder):
    """The Python of an environment with the libraries that this checkout needs, and not it."""
    place = folder / f"libraries-{version}"
    python = place / "bin" / "python"
    if not is_version(python, version):
        subprocess.run([interpreter(version, folder), "-m", "venv", "--clear", place], check=True)
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    needed = [*project["dependencies"], *FOR_THE_TESTS]
    subprocess.run([python, "-m", "pip", *INSTALL, *needed], check=True)
    return python


def environment(version, folder):
    """The Python of a small environment that has this checkout, and borrows the libraries."""
    folder.mkdir(parents=True, exist_ok=True)
    checkout = hashlib.sha256(bytes(ROOT)).hexdigest()[:12]
    place = folder / f"checkout-{checkout}-{version}"
    python = place / "bin" / "python"
    finished = place / "finished"
    with open(folder / f"{version}.lock", "w") as lock:
        # Another checkout may be installing into the same environment.
        fcntl.flock(lock, fcntl.LOCK_EX)
        shared = libraries(version, folder)
        if not (finished.exists() and is_version(python, version)):
            subprocess.run([shared, "-m", "venv", "--clear", "--without-pip", place], check=True)
            pip = [shared, "-m", "pip", "--python", python]
            subprocess.run([*pip, *INSTALL, "--no-deps", "-e", ROOT], check=True)
            (packages_of(python) / "libraries.pth").write_text(f"{packages_of(shared)}\n")
            finished.touch()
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
    usual = SHORT_TESTS if options.short else TESTS
    names_tests = any(word.startswith("tests/") for word in for_pytest)
    arguments = for_pytest if names_tests else [*usual, *for_pytest]
    folder = options.folder.resolve()
    outcomes = {version: outcome(version, folder, arguments) for version in versions}
    for version, words in outcomes.items():
        print(f"Python {version}: {words}")
    return 0 if set(outcomes.values()) == {"passed"} else 1


if __name__ == "__main__":
    sys.exit(main())
