"""An experiment's observations, for a terminal."""

from ordinal_mms.api.experiment import ExperimentResult
from ordinal_mms.output.terminal import counted, say, show_table, show_verdict
from ordinal_mms.spec.verdict import Verdict


def show_experiment(result: ExperimentResult, folder: str) -> None:
    """A finished run says "Done", since "Holds" would read as a verdict on the paper."""
    grid = "the full grid" if result.full else "the default grid"
    instances = counted(result.instances, "instance")
    say(f"{result.name}: {grid}, {instances} a cell, seed {result.seed}.")
    if result.observations:
        say()
        show_table(
            ["The paper says", "In this sample", "Points", "Measured"],
            [
                (seen.statement, seen.agreement, f"{seen.agreeing} of {seen.points}", seen.measured)
                for seen in result.observations
            ],
            numeric={"Points"},
        )
    if result.files:
        say()
        say(f"Wrote to {folder}: {', '.join(result.files)}.")
    if result.verdict is Verdict.HOLDS:
        say(f"Done. {result.scope}")
    else:
        show_verdict(result.verdict, result.scope)
