"""Run the commands in the tables of docs/results.md, and fail if any verdict differs.

    python tests/benchmarks/search_results.py [TEXT ...]

With TEXT, only the commands that contain one of them run. Each certificate is verified too.
"""

import json
import re
import resource
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

PAGE = Path(__file__).parents[2] / "docs" / "results.md"
ROW = re.compile(r"^\|[^|]*\| (holds|violated|undecided) \|.*`(search [^`]*)` \|", re.MULTILINE)


def cpu_seconds():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def gives(expected, arguments, folder):
    start = cpu_seconds()
    command = [sys.executable, "-m", "ordinal_mms", *arguments, "--json"]
    finished = subprocess.run(command, cwd=folder, stdout=subprocess.PIPE, text=True, check=False)
    verdict = json.loads(finished.stdout)["verdict"] if finished.stdout else "error"
    mark = "ok" if verdict == expected else f"NOT {expected}"
    print(
        f"{cpu_seconds() - start:6.1f} s  {verdict:9} {mark}  {shlex.join(arguments)}", flush=True
    )
    return verdict == expected


def reproduces(expected, command):
    arguments = shlex.split(command)
    with tempfile.TemporaryDirectory() as folder:
        found = gives(expected, arguments, folder)
        if "--certificate" not in arguments:
            return found
        return found and gives("holds", ["verify", "proof.json"], folder)


if __name__ == "__main__":
    rows = ROW.findall(PAGE.read_text(encoding="utf-8"))
    chosen = [row for row in rows if any(text in row[1] for text in sys.argv[1:] or [""])]
    agreed = [reproduces(*row) for row in chosen]
    sys.exit(0 if agreed and all(agreed) else 1)
