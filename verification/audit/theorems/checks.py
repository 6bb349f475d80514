"""The theorems as checks of the audit, and as SMT-LIB files."""

from collections.abc import Collection, Iterator
from functools import cache, partial

from ordinal_mms.verification.audit.evidence import (
    Check,
    Kind,
    Outcome,
    Result,
    failed,
    undecided,
)
from ordinal_mms.verification.proofs import (
    cases,
    examples,
    lone_divider,
    ordering,
    remainders,
    scaling,
    section_5,
    sets,
    shares,
    solving,
    step_2,
    sums,
    waste,
)
from ordinal_mms.verification.proofs.kernel import Theorem
from ordinal_mms.verification.runner.deadline import Deadline, OutOfTime

_MODULES = (
    *(sums, sets, shares, lone_divider, scaling, ordering, waste),
    *(cases, remainders, step_2, section_5, examples),
)
THEOREMS = {
    theorem.name: theorem
    for module in _MODULES
    for theorem in vars(module).values()
    if isinstance(theorem, Theorem) and not theorem.is_axiom
}


@cache
def cited_by(theorem: Theorem) -> frozenset[Theorem]:
    """The axioms and theorems that a proof uses directly."""
    return frozenset(() if theorem.is_axiom else theorem.uses())


@cache
def foundation(theorem: Theorem) -> frozenset[Theorem]:
    """The theorem, and all that it rests on."""
    return frozenset([theorem]).union(*map(foundation, cited_by(theorem)))


def needed_by(claims: Collection[str] | None, deadline: Deadline) -> dict[Theorem, list[str]]:
    """Each theorem that these claims rest on, earliest first, with those of them that do."""
    needing: dict[Theorem, list[str]] = {}
    for top in THEOREMS.values():
        for claim in (c for c in top.proves if claims is None or c in claims):
            deadline.check()
            for theorem in foundation(top):
                if not theorem.is_axiom and claim not in needing.setdefault(theorem, []):
                    needing[theorem].append(claim)
    return dict(sorted(needing.items(), key=lambda item: item[0].serial))


def checks(claims: Collection[str] | None = None, deadline: Deadline | None = None) -> list[Check]:
    """One part for each theorem. A claim's proof passes only if every one beneath it does."""
    try:
        needed = needed_by(claims, deadline or Deadline())
    except OutOfTime:
        proved = tuple(claim for theorem in THEOREMS.values() for claim in theorem.proves)
        return [Check("proof", proved, Kind.PROOF, "all sizes", _not_started)]
    found = []
    for theorem, needing in needed.items():
        if THEOREMS.get(theorem.name) is not theorem:
            raise LookupError(f"the theorem {theorem.name} is unlisted, or its name is taken")
        run = partial(verify, theorem.name)
        found.append(Check("proof", tuple(needing), Kind.PROOF, "all sizes", run, theorem.name))
    return found


def _not_started(deadline: Deadline) -> Outcome:
    raise OutOfTime


def smt_lib_files(claims: Collection[str] | None = None) -> Iterator[tuple[str, str]]:
    for theorem in needed_by(claims, Deadline()):
        for obligation in theorem.obligations():
            yield f"{obligation.name}.smt2", solving.smt_lib(obligation)


def verify(name: str, deadline: Deadline) -> Outcome:
    """Discharge one theorem's obligations, and check that its hypotheses can be met."""
    theorem = THEOREMS[name]
    solvers: dict[str, tuple[str, ...]] = {}
    for obligation in theorem.obligations():
        text = solving.smt_lib(obligation)
        if not solving.z3_proves(text, deadline):
            return _unproved(theorem, obligation.name, deadline)
        second = solving.cvc5_answer(text, deadline) if solving.has_cvc5() else None
        if second == "sat":
            return undecided(f"z3 and cvc5 disagree about {obligation.name}")
        solvers[obligation.name] = ("z3", "cvc5") if second == "unsat" else ("z3",)
    if not solving.has_example(theorem, deadline):
        return undecided(f"nothing was found that meets the hypotheses of {name}")
    counts = {
        "obligations": len(solvers),
        "confirmed by cvc5": sum("cvc5" in names for names in solvers.values()),
        "satisfiable sets of hypotheses": 1,
    }
    axioms = tuple(sorted(used.name for used in cited_by(theorem) if used.is_axiom))
    return Outcome(Result.PASSED, counts=counts, obligations=solvers, axioms=axioms)


def _unproved(theorem: Theorem, obligation: str, deadline: Deadline) -> Outcome:
    """A failed proof refutes nothing. Only a model with its sums written out does."""
    conclusions = len(theorem.arbitrary().then) if theorem.proves else 0
    for i in range(conclusions):
        if (model := solving.counterexample(theorem, i, deadline)) is not None:
            claim = theorem.proves[i if conclusions == len(theorem.proves) else 0]
            return failed(claim, f"{theorem.name} is false here (positions count from 0)", model)
    return undecided(f"z3 did not discharge {obligation}")
