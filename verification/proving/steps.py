"""Check one theorem of a file: does it follow from the facts that it cites, and if not, why not?"""

from collections.abc import Iterator, Sequence, Set
from enum import StrEnum
from typing import Any

from ordinal_mms.spec.errors import InputError
from ordinal_mms.verification.proofs import models, solving
from ordinal_mms.verification.proofs.definitions import share
from ordinal_mms.verification.proofs.kernel import smt
from ordinal_mms.verification.proofs.kernel.definitions import expanded
from ordinal_mms.verification.proofs.kernel.language import FALSE, And, Not
from ordinal_mms.verification.proofs.kernel.printing import definitions_in, text
from ordinal_mms.verification.proofs.kernel.rules import Theorem
from ordinal_mms.verification.proofs.kernel.terms import INT, Node
from ordinal_mms.verification.proofs.values import Values
from ordinal_mms.verification.proving.files import Entry, read_theorems
from ordinal_mms.verification.proving.small_values import LARGEST, simplified, small_values
from ordinal_mms.verification.runner.deadline import Deadline

# With no share to compute, lists of this length are still quick to evaluate.
_LARGEST_FORCED = 60


class Cause(StrEnum):
    """Why a theorem has its status. Only the first makes it proved, and the second refuted."""

    DERIVED = "derived"
    COUNTEREXAMPLE = "counterexample"
    NEEDS_FACTS = "needs-facts"
    UNPROVED_LEMMA = "unproved-lemma"
    IMPOSSIBLE_HYPOTHESES = "impossible-hypotheses"
    ERROR = "error"
    UNFINISHED = "unfinished"


def check_theorem(file: str, digest: str, place: int, deadline: Deadline) -> dict[str, Any]:
    """The value of a piece: the `cause`, a `reason`, and any `solvers` or `counterexample`.

    It takes the cited theorems for true. `judging` sees to it that they are proved too.
    """
    theorems = read_theorems(file)
    if theorems.digest != digest:
        raise InputError(f"{file} states other theorems each time that it runs; make it steady.")
    entry = theorems.entries[place]
    if entry.error:
        return _finding(Cause.ERROR, entry.error)
    if not solving.z3_proves(entry.script, deadline):
        return _failure(entry.theorem, deadline)
    second = solving.cvc5_answer(entry.script, deadline) if solving.has_cvc5() else None
    if second == "sat":
        return _finding(Cause.ERROR, "z3 proves it, but cvc5 says that it does not follow.")
    solvers = ["z3", "cvc5"] if second == "unsat" else ["z3"]
    return _success(entry, deadline) | {"solvers": solvers}


def look_for_counterexample(
    file: str, digest: str, place: int, deadline: Deadline
) -> dict[str, Any] | None:
    """The value of a piece, for a theorem that follows only from an unproved lemma."""
    theorems = read_theorems(file)
    if theorems.digest != digest:
        return None
    return _refutation(theorems.entries[place].theorem, deadline)


def _finding(cause: Cause, reason: str = "") -> dict[str, Any]:
    return {"cause": cause.value, "reason": reason}


def _success(entry: Entry, deadline: Deadline) -> dict[str, Any]:
    """The finding on a theorem that was derived. It may still be about nothing."""
    stated = entry.theorem
    # A theorem that concludes FALSE says on purpose that its hypotheses are impossible.
    if entry.is_ours or And(*stated.then) is FALSE:
        return _finding(Cause.DERIVED)
    unmet = models.impossible_premise(stated, deadline)
    if unmet is None or _values_meeting([unmet], stated, deadline) is not None:
        return _finding(Cause.DERIVED)
    # Some values may meet the hypotheses, though none reach a premise inside the conclusion.
    if _values_meeting(stated.given, stated, deadline) is not None:
        return _finding(Cause.DERIVED, f"Part of it may say nothing: no values met {text(unmet)}.")
    hypotheses, _ = stated.obligation()
    if solving.z3_proves(smt.smt_lib(hypotheses, FALSE), deadline):
        reason = "Its hypotheses contradict each other, so it says nothing."
        return _finding(Cause.IMPOSSIBLE_HYPOTHESES, reason)
    reason = (
        "It follows, but no small values meet its hypotheses, so it may say nothing. "
        "If some values do, give them as @theorem(example={...})."
    )
    return _finding(Cause.IMPOSSIBLE_HYPOTHESES, reason)


def _failure(stated: Theorem, deadline: Deadline) -> dict[str, Any]:
    """The finding on a theorem that z3 did not derive: it is false, or it may need more facts."""
    refutation = _refutation(stated, deadline)
    if refutation is not None:
        return refutation
    hypotheses, _ = stated.obligation()
    what = "it"
    if len(stated.then) > 1:
        missing = [
            text(conclusion)
            for conclusion in stated.then
            if not solving.z3_proves(smt.smt_lib(hypotheses, expanded(conclusion)), deadline)
        ]
        what = ", nor ".join(missing) or what
    reason = (
        f"z3 did not derive {what}, and random values up to size {LARGEST} gave no counterexample. "
        "It may need more facts in `because`."
    )
    unmet = next(_unmet_hypotheses(stated, deadline), None)
    if unmet is not None:
        cited, hypothesis = unmet
        reason += f" {cited.name} needs this, which z3 did not derive either: {text(hypothesis)}."
    return _finding(Cause.NEEDS_FACTS, reason)


def _unmet_hypotheses(stated: Theorem, deadline: Deadline) -> Iterator[tuple[Theorem, Node]]:
    """The hypotheses of cited theorems that z3 does not derive. A proof most often stops there.

    A fact under `for_all` is passed over, since its hypotheses are seldom meant to hold everywhere.
    """
    known, _ = stated.obligation()
    for fact in stated.facts:
        for cited in fact.sources:
            if not cited.given or fact.formula.op != "=>":
                continue
            premise = fact.formula.args[0]
            for hypothesis in premise.args if premise.op == "and" else [premise]:
                if not solving.z3_proves(smt.smt_lib(known, expanded(hypothesis)), deadline):
                    yield cited, hypothesis


def _refutation(stated: Theorem, deadline: Deadline) -> dict[str, Any] | None:
    """Values at which the evaluator finds the hypotheses true and a conclusion false."""
    for conclusion in stated.then:
        wanted = [*stated.given, Not(conclusion)]
        values = _values_meeting(wanted, stated, deadline)
        if values is None:
            continue
        values = simplified(values, wanted, deadline.portion(2))
        reason = f"These values meet its hypotheses, but not {text(conclusion)}."
        return _finding(Cause.COUNTEREXAMPLE, reason) | {"counterexample": _as_text(stated, values)}
    return None


def _values_meeting(wanted: Sequence[Node], stated: Theorem, deadline: Deadline) -> Values | None:
    """Values that make all of `wanted` true, if z3 or random draws find some."""
    for fixed in _starts(wanted, stated, deadline):
        for find in (models.confirmed_model, small_values):
            values = find(wanted, fixed, deadline)
            if values is not None:
                return values
    return None


def _starts(wanted: Sequence[Node], stated: Theorem, deadline: Deadline) -> Iterator[Values]:
    """Values to fix first: none, the given example, and sizes that the hypotheses force."""
    yield {}
    if stated.notes.get("example"):
        yield stated.notes["example"]
    about_sizes = [term for term in stated.given if all(x.sort == INT for x in term.free)]
    sizes = models.confirmed_model(about_sizes, {}, deadline)
    largest = max(map(abs, sizes.values()), default=0) if sizes else 0
    has_share = share in definitions_in(wanted)
    if sizes and models.LONGEST < largest <= (LARGEST if has_share else _LARGEST_FORCED):
        yield sizes


def _as_text(stated: Theorem, values: Values) -> dict[str, object]:
    """The values in the order of the theorem's variables. A set lists its `members`."""

    def written(value: object) -> object:
        if isinstance(value, Set):
            return {"members": [str(member) for member in sorted(value)]}
        if isinstance(value, list | tuple):
            return [written(entry) for entry in value]
        return str(value)

    names = [x.data for x in stated.parameters.variables]
    return {name: written(values[name]) for name in names if name in values}
