"""Explore scenarios to the end, and turn what happened into an outcome of the audit."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial

from ordinal_mms.reference.run import ClaimViolation
from ordinal_mms.verification.audit.bounded.scenario import GivenInputs, Scenario
from ordinal_mms.verification.audit.counterexamples import as_json, refutation
from ordinal_mms.verification.audit.evidence import CheckOutcome, passed, undecided
from ordinal_mms.verification.cases.bulk import steps_reached
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.symbolic.explorer import Contradictory, Ending, explore, split
from ordinal_mms.verification.symbolic.path import NotSymbolic, Path
from ordinal_mms.verification.symbolic.solver import Unfinished

# Prefixes differ widely in size, so each part takes many.
PREFIXES_PER_PART = 16


def explore_scenarios(
    scenarios: Sequence[Scenario],
    every_choice: bool,
    deadline: Deadline,
    *,
    part: int = 0,
    parts: int = 1,
) -> CheckOutcome:
    """Explore every path of the scenarios. It passes if none trips a claim.

    The last scenario is the largest, and must have a path. A smaller one may have none: with few
    goods, no balanced bundle is unacceptable. The parts share the paths of the last scenario, and
    part 0 has the others.
    """
    counts: Counter[str] = Counter()
    reached: set[str] = set()
    for scenario in scenarios if part == 0 else scenarios[-1:]:
        ways = parts if scenario is scenarios[-1] else 1
        try:
            for ending in endings(scenario, every_choice, deadline, part, ways):
                if ending.result is None:
                    return _replay(scenario, every_choice, ending)
                counts.update(["paths", *steps_reached(ending.result.run)])
                reached.update(ending.result.run.checked)
        except Contradictory as trouble:
            if scenario is scenarios[-1]:
                return undecided(f"{scenario}: {trouble}")
        except (NotSymbolic, Unfinished) as trouble:
            return undecided(f"{scenario}: {trouble}")
    if not counts:
        return undecided("there was no path to explore")
    return passed(counts=counts, reached=frozenset(reached))


def endings(
    scenario: Scenario, every_choice: bool, deadline: Deadline, part: int = 0, parts: int = 1
) -> Iterator[Ending[GivenInputs]]:
    """How each path of this part of the scenario ends."""
    program = partial(_on_unknowns, scenario, every_choice)
    prefixes: Sequence[tuple[int, ...]] = [()]
    if parts > 1:
        prefixes = split(program, scenario.variables, parts * PREFIXES_PER_PART, deadline=deadline)
    for prefix in prefixes[part::parts]:
        yield from explore(program, scenario.variables, deadline=deadline, prefix=prefix)


def _on_unknowns(scenario: Scenario, every_choice: bool, path: Path) -> GivenInputs:
    given = GivenInputs(path, path.values, every_choice)
    scenario(given)
    return given


def _replay(scenario: Scenario, every_choice: bool, ending: Ending[GivenInputs]) -> CheckOutcome:
    """A failure counts only if it happens again on plain fractions."""
    replays = []

    def on_fractions(path: Path) -> None:
        replays.append(GivenInputs(path, ending.model, every_choice))
        scenario(replays[-1])

    error = next(explore(on_fractions, 0, prefix=ending.picks)).error
    given = replays[-1]
    if isinstance(error, ClaimViolation):
        return refutation(error, str(scenario), given.inputs, given.run)
    if error is None:
        return undecided(f"{scenario}: {ending.error!r} did not happen again on fractions")
    return undecided(f"{scenario} crashed with {error!r} on {as_json(given.inputs)}")
