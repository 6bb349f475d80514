"""Report a generated input on which a claim failed."""

from collections.abc import Iterable, Mapping
from fractions import Fraction

from ordinal_mms.reference.run import ClaimViolation, Run
from ordinal_mms.verification.audit.evidence import CheckOutcome, failed


def refutation(
    violation: ClaimViolation, where: str, inputs: Mapping[str, object], run: Run
) -> CheckOutcome:
    """`inputs` holds values as fractions and goods as ints, in any nesting."""
    witness = {**as_json(inputs), "choices": list(run.chooser.made)}
    if violation.replay is not None:
        witness["replay"] = str(violation.replay)
    needs = "" if violation.relation is None else f": it needs {violation.relation}"
    return failed(violation.claim, f"{violation.claim} fails in {where}{needs}", witness)


def as_json(inputs: Mapping[str, object]) -> dict[str, object]:
    """Values become strings, and goods are numbered from 1."""
    return {name: _plain(item) for name, item in inputs.items()}


def _plain(item: object) -> object:
    if isinstance(item, Fraction | str):
        return str(item)
    if isinstance(item, int):
        return item + 1
    if isinstance(item, Iterable):
        return [_plain(inner) for inner in item]
    raise TypeError(f"A witness cannot hold {item!r}.")
