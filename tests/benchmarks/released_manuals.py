"""Run every example in the manuals of the releases on today's code.

    python tests/benchmarks/released_manuals.py

Each manual comes from git, with the `examples/` of its own time. Its `sh` and `python` blocks must
end as they did. Its `pycon` blocks must run, though their words may differ. A long run of
`ordinal-mms` in a `console` block is cut short by a time limit, and must only be accepted.
"""

import contextlib
import doctest
import io
import re
import runpy
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).parents[2]
MANUAL = runpy.run_path(str(ROOT / "tests/test_manual.py"))
RELEASES = ("b647671", "7c00c00")
# Enough for a long run to check its arguments and start.
SECONDS = "3"
VERDICTS = (0, 1, 3)


def fenced(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


def run_sessions(page):
    """Run the `pycon` blocks, with the names of the module in the heading above each."""
    whole = page.read_text("utf-8")
    for text in fenced(page, "pycon"):
        headings = re.findall(r"^## `([\w.]+)`", whole[: whole.index(text)], re.MULTILINE)
        module = headings[-1] if headings else "ordinal_mms"
        names = {"__name__": "__main__"}
        exec(f"from {module} import *", names)
        for example in doctest.DocTestParser().get_examples(text):
            expected = Exception if example.exc_msg else ()
            with contextlib.redirect_stdout(io.StringIO()), contextlib.suppress(expected):
                exec(example.source, names)


def long_runs(page):
    """Our commands in the `console` blocks, but for those that need a cluster."""
    lines = [line for text in fenced(page, "console") for line in text.splitlines()]
    return [line for line in lines if line.startswith("ordinal-mms") and "--scheduler" not in line]


def start(line):
    words = shlex.split(line, comments=True)[1:]
    command = [sys.executable, "-m", "ordinal_mms", *words, "--time-limit", SECONDS]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode in VERDICTS, f"{line}\n{done.stderr}"


def failure_of(page, examples):
    """What went wrong on one page, or None."""
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        try:
            MANUAL["run_page"](page, examples, Path(folder))
            run_sessions(page)
            for line in long_runs(page):
                start(line)
        except Exception as error:
            return f"{type(error).__name__}: {error}"
    return None


def failures_in(release, folder):
    archive = ["git", "archive", release, "README.md", "docs", "examples"]
    packed = subprocess.run(archive, cwd=ROOT, capture_output=True, check=True).stdout
    subprocess.run(["tar", "-x", "-C", folder], input=packed, check=True)
    failures = 0
    for page in [folder / "README.md", *sorted(folder.glob("docs/*.md"))]:
        count = len(MANUAL["blocks"](page)) + len(fenced(page, "pycon")) + len(long_runs(page))
        failure = failure_of(page, folder / "examples")
        print(f"{release} {page.name}: {count} examples, {failure or 'all ran'}", flush=True)
        failures += failure is not None
    return failures


def main():
    failures = 0
    for release in RELEASES:
        with tempfile.TemporaryDirectory() as folder:
            failures += failures_in(release, Path(folder))
    print(f"{failures} pages failed.")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
