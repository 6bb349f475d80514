"""The experiments by name, and the sampling of a whole grid."""

from dataclasses import dataclass
from functools import partial

from ordinal_mms.spec.errors import InputError
from ordinal_mms.verification.experiments import (
    bag_filling,
    bag_filling_statements,
    guarantees,
    plots,
)
from ordinal_mms.verification.experiments.model import Experiment, Row
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.runner.pieces import Piece, PieceStatus
from ordinal_mms.verification.runner.run import Runner

EXPERIMENTS = {
    "appendix-a": Experiment(
        guarantees.grid,
        guarantees.sample,
        guarantees.observations,
        {"figure-3.png": plots.figure_3, "figure-snake.png": plots.figure_snake},
    ),
    "appendix-c": Experiment(
        bag_filling.grid,
        bag_filling.sample,
        bag_filling_statements.observations,
        {
            "figure-4.png": plots.figure_4,
            "figure-5.png": plots.figure_5,
            "figure-6.png": plots.figure_6,
            "figure-7.png": plots.figure_7,
        },
    ),
}


@dataclass(frozen=True)
class FinishedCells:
    """The rows of the cells that finished. `lost` of the others lost their worker."""

    rows: tuple[Row, ...]
    finished: int
    lost: int
    cells: int


def experiment_named(name: str) -> Experiment:
    if name not in EXPERIMENTS:
        raise InputError(f"There is no experiment {name!r}; choose from {', '.join(EXPERIMENTS)}.")
    return EXPERIMENTS[name]


def sample_grid(
    name: str, full: bool, seed: int, instances: int, runner: Runner, deadline: Deadline
) -> FinishedCells:
    """Each cell seeds itself, so its rows depend on neither the grid nor the number of jobs."""
    experiment = experiment_named(name)
    pieces = [
        Piece(" ".join(map(str, cell.values())), partial(experiment.sample, cell, seed, instances))
        for cell in experiment.grid(full)
    ]
    question = {"experiment": name, "seed": seed, "instances": instances}
    outcomes = runner.run(question, pieces, deadline)
    for outcome in outcomes:
        if outcome.status is PieceStatus.CRASHED:
            raise RuntimeError(f"cell {outcome.key} of {name} crashed:\n{outcome.detail}")
    done = [outcome for outcome in outcomes if outcome.status is PieceStatus.DONE]
    lost = sum(outcome.status is PieceStatus.LOST for outcome in outcomes)
    return FinishedCells(
        tuple(row for cell in done for row in cell.value), len(done), lost, len(pieces)
    )
