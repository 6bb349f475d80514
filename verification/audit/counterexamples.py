"""Report an input on which a claim failed, as JSON data."""

from collections.abc import Iterable, Mapping, Set
from fractions import Fraction

from ordinal_mms.reference.run import ClaimViolation, Run
from ordinal_mms.verification.audit.evidence import CheckOutcome, failed


def refutation(
    violation: ClaimViolation, where: str, inputs: Mapping[str, object], run: Run
) -> CheckOutcome:
    """The outcome of a failed assertion. In `inputs`, values are fractions and goods are ints."""
    witness = {**as_json(inputs), "choices": list(run.chooser.made)}
    if violation.replay is not None:
        witness["replay"] = str(violation.replay)
    needs = "" if violation.relation is None else f": it needs {violation.relation}"
    return failed(violation.claim, f"{violation.claim} fails in {where}{needs}", witness)


def as_json(inputs: Mapping[str, object]) -> dict[str, object]:
    """Values become strings, and goods are numbered from 1."""
    return {name: _plain(item) for name, item in inputs.items()}


def as_witness(arguments: Mapping[str, object]) -> dict[str, object]:
    """Arguments as Python and the theorems have them, so that goods count from 0."""
    return {name: as_text(argument) for name, argument in arguments.items()}


def as_text(argument: object) -> object:
    """Collections become lists, and everything in them becomes a string."""
    if isinstance(argument, Set):
        return [as_text(member) for member in sorted(argument)]
    if isinstance(argument, list | tuple):
        return [as_text(member) for member in argument]
    return str(argument)


def _plain(item: object) -> object:
    if isinstance(item, Fraction | str):
        return str(item)
    if isinstance(item, int):
        return item + 1
    if isinstance(item, Iterable):
        return [_plain(inner) for inner in item]
    raise TypeError(f"A witness cannot hold {item!r}.")
