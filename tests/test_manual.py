"""The manual's commands run, they print what it shows, and its links lead somewhere."""

import os
import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
RUNNABLE = ("sh", "python")
FENCE = re.compile(r"^```(\w*)\n(.*?)^```", re.MULTILINE | re.DOTALL)
GENERATED = "<!-- The rest of this page is written by"
END_OF_BLOCK = "-- end of block --"
SAVED_AS = re.compile(r"# (\w+\.py)\b")
STATUS = re.compile(r"# exit status (\d)")
SETUP = "python3 -m venv"


def fences(page):
    """The language and the text of each block, up to the part that a generator writes."""
    return FENCE.findall(page.read_text(encoding="utf-8").partition(GENERATED)[0])


def blocks(page):
    return [(language, text) for language, text in fences(page) if language in RUNNABLE]


def shown_outputs(page):
    """Each `text` block, with the block before it, whose output it quotes in whole or in part."""
    command = None
    for language, text in fences(page):
        if language == "text":
            yield command, text
        else:
            command = (language, text)


def misquoted(page, printed):
    """The `text` blocks that their commands did not print. Only the spacing may differ."""
    return [
        text
        for command, text in shown_outputs(page)
        if spaced(text) not in spaced(printed.get(command, ""))
    ]


def spaced(text):
    return f" {' '.join(text.split())} "


@pytest.mark.parametrize("page", [page for page in PAGES if fences(page)], ids=lambda p: p.name)
def test_what_a_page_shows_runs(page, tmp_path):
    printed = run_page(page, ROOT / "examples", tmp_path)
    assert misquoted(page, printed) == [], "\n".join(printed.values())


@pytest.mark.parametrize(
    ("language", "command", "is_quoted"),
    [
        ("sh", "echo share 12 holds", True),
        ("sh", "echo share 123", False),
        ("python", "print('share', 12)", True),
        ("python", "print('share', 13)", False),
        ("console", "echo share 12", False),
    ],
)
def test_output_is_held_against_its_own_command(language, command, is_quoted, tmp_path):
    page = tmp_path / "page.md"
    parts = [("python", "print('share 12')"), (language, command), ("text", "share   12")]
    page.write_text("".join(f"```{kind}\n{text}\n```\n" for kind, text in parts), encoding="utf-8")
    printed = run_page(page, ROOT / "examples", tmp_path)
    assert (misquoted(page, printed) == []) == is_quoted


def run_page(page, examples, tmp_path):
    """Run the page's blocks, and return what each printed.

    A Python block that starts with `# NAME.py` is a file for the commands after it. The other
    Python blocks are one program.
    """
    shutil.copytree(examples, tmp_path / "examples")
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"

    def run(command, status=0):
        environment = {**os.environ, "PATH": path}
        done = subprocess.run(
            command, cwd=tmp_path, env=environment, capture_output=True, text=True
        )
        assert done.returncode == status, f"{command}\n{done.stdout}\n{done.stderr}"
        return done.stdout

    def run_line(line):
        # The set-up lines would install and test the project inside its own tests.
        if line.startswith(SETUP):
            line = line.partition(".venv/bin/ordinal-mms")[2]
            line = f"ordinal-mms {line or '--help'}"
        status = STATUS.search(line)
        return run(["sh", "-c", line], int(status[1]) if status else 0)

    printed = {}
    program = []
    for language, text in blocks(page):
        saved = SAVED_AS.match(text)
        if language == "sh":
            lines = filter(None, text.replace("\\\n", "").splitlines())
            printed[language, text] = "".join(map(run_line, lines))
        elif saved:
            (tmp_path / saved[1]).write_text(text, encoding="utf-8")
        else:
            program.append(text)
    if program:
        output = run([sys.executable, "-c", f"print({END_OF_BLOCK!r})\n".join(program)])
        for text, part in zip(program, output.split(END_OF_BLOCK), strict=True):
            printed["python", text] = part
    return printed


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


def test_the_citation_file_has_the_packages_version():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    assert f"\nversion: {project['version']}\n" in (ROOT / "CITATION.cff").read_text("utf-8")


def test_code_links_only_to_pages_that_exist():
    folders = ("src", "spec", "reference", "verification", "tests", "examples")
    files = [file for folder in folders for file in (ROOT / folder).rglob("*.py")]
    named = {
        name for file in files for name in re.findall(r"docs/[\w-]+\.md", file.read_text("utf-8"))
    }
    assert named
    assert [name for name in named if not (ROOT / name).exists()] == []
