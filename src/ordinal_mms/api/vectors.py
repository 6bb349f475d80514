"""`vectors`: copy the test vectors out of the package, or work out their answers afresh."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ordinal_mms.api.arguments import Progress, deadline_after
from ordinal_mms.api.shown import Shown
from ordinal_mms.spec.schemas import format_tag, load_schema
from ordinal_mms.spec.vectors import TOPICS, load_vectors, vectors_text
from ordinal_mms.spec.verdict import Verdict
from ordinal_mms.verification.runner.atomic import writable_folder, write_atomically
from ordinal_mms.verification.runner.deadline import OutOfTime
from ordinal_mms.view.blocks import (
    Column,
    Detail,
    Table,
    VerdictLine,
    View,
)


@dataclass(frozen=True)
class VectorsResult(Shown):
    """`changed` lists the ids whose answers differ from the installed ones."""

    verdict: Verdict
    scope: str
    files: dict[str, int]
    changed: tuple[str, ...] = ()

    def to_json(self) -> dict[str, Any]:
        return {
            "format": format_tag("vectors-written", 1),
            "verdict": self.verdict.value,
            "scope": self.scope,
            "files": self.files,
            "changed": list(self.changed),
        }

    def view(self, detail: Detail = Detail.BRIEF) -> View:
        counts = [str(count) for count in self.files.values()]
        table = Table(
            [
                Column("File", list(self.files), key="file"),
                Column("Vectors", counts, numeric=True, key="vectors"),
            ]
        )
        return View("vectors", self.verdict, self.scope, [table, VerdictLine()], table)


def export_vectors(folder: str) -> VectorsResult:
    files = _write(
        writable_folder(folder, "`out`"), {topic: load_vectors(topic) for topic in TOPICS}
    )
    schema = json.dumps(load_schema("vectors", 1), indent=2) + "\n"
    write_atomically(Path(folder, "vectors-1.schema.json"), schema)
    scope = f"Wrote {sum(files.values())} vectors and their schema."
    return VectorsResult(Verdict.HOLDS, scope, files)


def regenerate_vectors(
    folder: str, *, time_limit: float | None = None, progress: Progress | None = None
) -> VectorsResult:
    """Nothing is written unless every answer is confirmed."""
    from ordinal_mms.verification.conformance.vector_answers import regenerated

    deadline = deadline_after(time_limit)
    target = writable_folder(folder, "`out`")
    contents = {topic: load_vectors(topic) for topic in TOPICS}
    vectors = [(topic, vector) for topic in TOPICS for vector in contents[topic]["vectors"]]
    changed = []
    for done, (topic, vector) in enumerate(vectors):
        if progress:
            progress(done, len(vectors))
        try:
            fresh = regenerated(topic, vector, deadline)
        except OutOfTime:
            scope = f"Time ran out after {done} of {len(vectors)} vectors, so nothing was written."
            return VectorsResult(Verdict.UNDECIDED, scope, {})
        if fresh["expected"] != vector.get("expected", fresh["expected"]):
            changed.append(vector["id"])
        vector.update(fresh)
    files = _write(target, contents)
    if changed:
        scope = f"Two methods agree against the installed answer of {', '.join(changed)}."
        return VectorsResult(Verdict.VIOLATED, scope, files, tuple(changed))
    scope = f"Two methods agree on each of the {len(vectors)} answers, and none has changed."
    return VectorsResult(Verdict.HOLDS, scope, files)


def _write(folder: Path, contents: dict[str, dict[str, Any]]) -> dict[str, int]:
    for topic, data in contents.items():
        write_atomically(folder / f"{topic}.json", vectors_text(data))
    return {str(folder / f"{topic}.json"): len(data["vectors"]) for topic, data in contents.items()}
