"""`experiment`: rerun a simulation of the paper, and write its table and its figures."""

import csv
import io
import json
import os
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from ordinal_mms.api.arguments import Progress, deadline_after, whole_number
from ordinal_mms.api.destinations import Content, File, ledger
from ordinal_mms.api.shown import Shown
from ordinal_mms.spec.schemas import format_tag
from ordinal_mms.spec.verdict import Verdict
from ordinal_mms.verification.experiments.model import Observation, Row
from ordinal_mms.verification.experiments.run import FinishedCells, experiment_named, sample_grid
from ordinal_mms.verification.runner.atomic import writable_folder
from ordinal_mms.verification.runner.run import Runner
from ordinal_mms.view.blocks import (
    Blank,
    Block,
    Column,
    Detail,
    Sentence,
    Table,
    VerdictLine,
    View,
)
from ordinal_mms.view.words import counted

# A cell holds all its instances in memory at once: about 300 MB at this many.
_MOST_INSTANCES = 10_000


@dataclass(frozen=True)
class ExperimentResult(Shown):
    """`verdict` speaks of the run alone. The `observations` describe a sample and prove nothing."""

    verdict: Verdict
    scope: str
    name: str
    full: bool
    seed: int
    instances: int
    cells: int
    finished: int
    files: tuple[str, ...]
    observations: tuple[Observation, ...]

    def to_json(self) -> dict[str, Any]:
        return {
            "format": format_tag("experiment", 1),
            **asdict(self),
            "verdict": self.verdict.value,
            "files": list(self.files),
            "observations": [
                {**asdict(seen), "agreement": seen.agreement.value} for seen in self.observations
            ],
        }

    def view(self, detail: Detail = Detail.BRIEF) -> View:
        """What the result shows: the paper's observations, and whether this sample agrees."""
        seen = self.observations
        points = [f"{each.agreeing} of {each.points}" for each in seen]
        table = Table(
            [
                Column("The paper says", [each.statement for each in seen], key="statement"),
                Column("In this sample", [each.agreement for each in seen], key="agreement"),
                Column("Points", points, numeric=True, key="points"),
                Column("Measured", [each.measured for each in seen], key="measured"),
            ]
        )
        grid = "the full grid" if self.full else "the default grid"
        instances = counted(self.instances, "instance")
        blocks: list[Block] = [
            Sentence(f"{self.name}: {grid}, {instances} a cell, seed {self.seed}.")
        ]
        if seen:
            blocks += [Blank(), table]
        if self.verdict is Verdict.HOLDS:
            # "Holds" would read as a verdict on the paper.
            blocks += [Blank(), Sentence(f"Done. {self.scope}")]
        else:
            blocks.append(VerdictLine())
        return View("experiment", self.verdict, self.scope, blocks, table)


def experiment(
    name: str,
    *,
    out: str | os.PathLike[str],
    full: bool,
    instances: int,
    seed: int,
    time_limit: float | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    checkpoint: str | None = None,
    progress: Progress | None = None,
) -> ExperimentResult:
    """An unfinished run writes only NAME-partial.csv, so that it never replaces a finished one."""
    deadline = deadline_after(time_limit)
    chosen = experiment_named(name)
    instances = whole_number(instances, "`instances`", 1, _MOST_INSTANCES)
    seed = whole_number(seed, "`seed`", 0, 2**64 - 1)
    jobs = None if jobs is None else whole_number(jobs, "`jobs`", 1, 1024)
    folder = writable_folder(out, "`out`")
    destinations = ledger()
    destinations.writes("checkpoint", checkpoint)
    for file in (f"{name}.csv", f"{name}-partial.csv", f"{name}.json", *chosen.figures):
        destinations.writes("out", folder / file)
    runner = Runner(jobs=jobs, scheduler=scheduler, checkpoint=checkpoint, progress=progress)
    sample = sample_grid(name, full, seed, instances, runner, deadline)
    settings = (name, full, seed, instances, sample.cells, sample.finished)
    if sample.finished < sample.cells:
        partial = {f"{name}-partial.csv": _csv(sample.rows)} if sample.rows else {}
        result = ExperimentResult(
            Verdict.UNDECIDED, _unfinished(sample), *settings, (*partial,), ()
        )
        destinations.save(result, _inside(folder, partial))
        return result
    files = {f"{name}.csv": _csv(sample.rows)}
    files |= {file: draw(sample.rows) for file, draw in chosen.figures.items()}
    scope = (
        f"All {sample.cells:,} cells were sampled, and the first instance of each agreed with the "
        "reference code. The observations describe this sample and prove nothing."
    )
    observations = tuple(chosen.observations(sample.rows))
    result = ExperimentResult(
        Verdict.HOLDS, scope, *settings, (*files, f"{name}.json"), observations
    )
    files[f"{name}.json"] = f"{json.dumps(result.to_json(), indent=2)}\n".encode()
    destinations.save(result, _inside(folder, files))
    return result


def _unfinished(sample: FinishedCells) -> str:
    cause = f"{sample.lost:,} lost their worker" if sample.lost else "time ran out"
    return (
        f"Only {sample.finished:,} of {sample.cells:,} cells were sampled, as {cause}, so there "
        "are no figures or observations. With `checkpoint` a later run resumes the work."
    )


def _csv(rows: Sequence[Row]) -> bytes:
    """The table. Rows from a checkpoint of an earlier release leave the newer columns blank."""
    text = io.StringIO()
    columns = dict.fromkeys(column for row in rows for column in row)
    writer = csv.DictWriter(text, list(columns), lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue().encode()


def _inside(folder: Path, files: dict[str, bytes]) -> dict[File, Content]:
    return {folder / name: content for name, content in files.items()}
