"""What the README and the guides show must run, and their links must lead somewhere."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(sh|python)\n(.*?)^```", re.MULTILINE | re.DOTALL)
SAVED_AS = re.compile(r"# (\w+\.py)\b")
STATUS = re.compile(r"# exit status (\d)")
SETUP = "python3 -m venv"


def blocks(page):
    return BLOCK.findall(page.read_text(encoding="utf-8"))


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page)], ids=lambda p: p.name)
def test_what_a_page_shows_runs(page, tmp_path):
    run_page(page, ROOT / "examples", tmp_path)


def run_page(page, examples, tmp_path):
    """A Python block that starts with `# NAME.py` is a file for the commands after it."""
    shutil.copytree(examples, tmp_path / "examples")
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"

    def run(command, status=0):
        environment = {**os.environ, "PATH": path}
        done = subprocess.run(
            command, cwd=tmp_path, env=environment, capture_output=True, text=True
        )
        assert done.returncode == status, f"{command}\n{done.stdout}\n{done.stderr}"

    program = ""
    for language, text in blocks(page):
        if language == "python" and (saved := SAVED_AS.match(text)):
            (tmp_path / saved[1]).write_text(text, encoding="utf-8")
        elif language == "python":
            program += text
        else:
            for line in filter(None, text.replace("\\\n", "").splitlines()):
                # The set-up lines would install and test the project inside its own tests.
                if line.startswith(SETUP):
                    line = line.partition(".venv/bin/ordinal-mms")[2]
                    line = f"ordinal-mms {line or '--help'}"
                status = STATUS.search(line)
                run(["sh", "-c", line], int(status[1]) if status else 0)
    if program:
        run([sys.executable, "-c", program])


def test_ci_runs_the_readmes_test_command():
    (command,) = (
        text for _, text in blocks(PAGES[0]) if text.startswith(SETUP) and "pytest" in text
    )
    assert command.strip() in (ROOT / ".ci/run").read_text(encoding="utf-8")


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)# ]*)#?([^) ]*)\)", page.read_text("utf-8")):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        assert not anchor or anchor in anchors(linked), anchor


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []
