"""`verify` a certificate. Nothing that this file imports needs a solver."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from ordinal_mms.api.arguments import Progress, deadline_after, whole_number
from ordinal_mms.api.best.recheck import claim_of, recheck_table
from ordinal_mms.api.search.results import StepCheck, VerifyResult, claim_text
from ordinal_mms.certificates.loading import load_certificate
from ordinal_mms.certificates.of_best import BEST_CERTIFICATES, read_best_certificate
from ordinal_mms.certificates.of_search import read_steps
from ordinal_mms.defaults import SEARCH_TIME_LIMIT
from ordinal_mms.readers.numbers import quoted
from ordinal_mms.spec.certificates.check import ProofStep, check_steps
from ordinal_mms.spec.certificates.refutation import Flaw
from ordinal_mms.spec.certificates.tables import TableCertificate
from ordinal_mms.spec.errors import InputError
from ordinal_mms.spec.question import Question
from ordinal_mms.spec.strategies import Certificate, Step
from ordinal_mms.spec.verdict import Verdict, overall
from ordinal_mms.verification.runner.deadline import Deadline, OutOfTime
from ordinal_mms.verification.search.certifying.solver_recheck import flaw_of_form, recheck
from ordinal_mms.verification.search.certifying.solvers import SOLVERS, installed_solvers

TRUSTED_BY_LEMMAS = (
    "the checker in spec/certificates, whose facts docs/certificates.md justifies",
)
_MOST_JOBS = 1024


def verify(
    certificate: str | os.PathLike[str] | Mapping[str, Any],
    *,
    solver: str = "auto",
    jobs: int | None = None,
    time_limit: float | None = SEARCH_TIME_LIMIT,
    progress: Progress | None = None,
) -> VerifyResult:
    """Check a certificate, given as a file or as a result's `certificate`.

    Lemmas are checked with no solver. Strategies without lemmas are rechecked by every solver that
    is installed. A `solver` that is named, "z3" or "cvc5", rechecks strategies in either case.

    >>> from ordinal_mms import search
    >>> verify(search(agents=2, goods=4, certificate=True, jobs=1).certificate).verdict.value
    'holds'
    """
    deadline = deadline_after(time_limit)
    jobs = checked_jobs(jobs)
    data = load_certificate(certificate)
    if data["format"] in BEST_CERTIFICATES:
        return _without(solver, _about_a_table(read_best_certificate(data), deadline))
    solvers = _solvers(solver)
    (claim, steps) = read_steps(data)
    version = data["format"]["version"]
    result = VerifyResult(Verdict.UNDECIDED, "", claim_text(claim), claim, (), (), version)
    if version == 1 or (solver != "auto" and claim.m is None):
        result = _by_solvers(result, steps, solvers, deadline, jobs, progress)
        if version == 1 or result.verdict is not Verdict.HOLDS:
            return result
        return _by_lemmas(result, steps, deadline)
    return _without(solver, _by_lemmas(result, steps, deadline))


def _without(solver: str, result: VerifyResult) -> VerifyResult:
    """The result, with a word on the solver if one was named in vain."""
    if solver == "auto":
        return result
    unused = "`solver` was not used, since this certificate has no strategies."
    return replace(result, scope=f"{result.scope} {unused}")


def checked_jobs(jobs: int | None) -> int | None:
    return None if jobs is None else whole_number(jobs, "`jobs`", 1, _MOST_JOBS)


def _about_a_table(table: TableCertificate, deadline: Deadline) -> VerifyResult:
    """A certificate of `best`."""
    size = (table.instance.n, table.instance.m)
    claim = claim_of(table)
    question = Question(*size, table.ell, table.d, table.ratio or table.at_most)
    verdict, reason = recheck_table(table, deadline)
    scope = f"{claim} Its proof was checked exactly, with no solver."
    trusted = ("the checker in spec/certificates/weighings.py and spec/certificates/tables.py",)
    result = VerifyResult(
        verdict, scope, claim, question, trusted, (), entitlements=table.entitlements
    )
    if verdict is Verdict.HOLDS:
        return result
    return (_rejected if verdict is Verdict.VIOLATED else _unconfirmed)(result, reason)


def _by_lemmas(
    result: VerifyResult, steps: Sequence[ProofStep], deadline: Deadline
) -> VerifyResult:
    """The result of checking every step's lemmas, with no solver."""
    try:
        if steps and steps[0].question != result.question:
            raise Flaw("its first step is about another question than its claim")
        check_steps(steps, deadline.check)
    except Flaw as flaw:
        return _rejected(result, str(flaw))
    except OutOfTime:
        return _unconfirmed(result, "time ran out; a longer `time_limit` may settle it")
    checks = tuple(map(StepCheck.confirming, steps))
    count = sum(check.lemmas for check in checks)
    return replace(
        result,
        verdict=Verdict.HOLDS,
        scope=f"{result.claim} All {count:,} lemmas were checked exactly, with no solver.",
        trusted=TRUSTED_BY_LEMMAS,
        checks=result.checks + checks,
    )


def _by_solvers(
    result: VerifyResult,
    steps: Sequence[ProofStep],
    solvers: Sequence[str],
    deadline: Deadline,
    jobs: int | None,
    progress: Progress | None,
) -> VerifyResult:
    """The result of having these solvers recheck every step's strategies."""
    strategies = tuple(Step(s.question.n, s.question.d, s.K, s.strategies) for s in steps)
    proof = Certificate(result.question, strategies)
    flaw = flaw_of_form(proof)
    if flaw:
        return _rejected(result, flaw)
    if not solvers:
        remedy = "install z3-solver, or write it anew by `search` with `certificate`"
        return _unconfirmed(result, f"it has no lemmas, so it needs a solver; {remedy}")
    checks = tuple(
        StepCheck(
            agents=each.step.n,
            out_of=each.step.d,
            top_goods=each.step.K,
            strategies=len(each.step.strategies),
            solver=each.solver,
            verdict=each.verdict,
            detail=each.detail,
            gap=each.uncovered,
        )
        for each in recheck(proof, solvers, deadline, jobs, progress)
    )
    result = replace(result, checks=checks, verdict=overall(check.verdict for check in checks))
    if result.verdict is Verdict.HOLDS:
        names = " and ".join(solvers)
        trusted = (" or ".join(solvers), "the facts in spec/certificates")
        scope = f"{result.claim} Every step of the certificate was rechecked in {names}."
        return replace(result, scope=scope, trusted=trusted)
    first = next(check for check in checks if check.verdict is result.verdict)
    step = f"the step for 1-out-of-{first.out_of}"
    if result.verdict is Verdict.VIOLATED:
        return _rejected(result, f"in {step}, {first.detail}")
    return _unconfirmed(result, f"{first.solver} left {step} ({first.detail})")


def _rejected(result: VerifyResult, flaw: str) -> VerifyResult:
    scope = f"The certificate is rejected: {flaw}. That does not make its claim false."
    return replace(result, verdict=Verdict.VIOLATED, scope=scope, trusted=())


def _unconfirmed(result: VerifyResult, cause: str) -> VerifyResult:
    scope = f"The certificate is not confirmed: {cause}."
    return replace(result, verdict=Verdict.UNDECIDED, scope=scope, trusted=())


def _solvers(name: str) -> list[str]:
    if name == "auto":
        return installed_solvers()
    if name not in SOLVERS:
        raise InputError(f"There is no solver {quoted(name)}; choose from auto, z3, cvc5.")
    if name not in installed_solvers():
        raise InputError(f"The solver {name} is not installed: install ordinal-mms[{name}].")
    return [name]
