"""`search` for a counterexample or a proof, and `verify` a certificate."""

import json
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ordinal_mms.api.arguments import Progress, Ratio, deadline_after, whole_number
from ordinal_mms.api.search.arguments import Code, File, Subject, check_outputs
from ordinal_mms.api.search.results import (
    ConjectureList,
    SearchResult,
    StepCheck,
    VerifyResult,
    named_witness,
    tally,
)
from ordinal_mms.defaults import SEARCH_TIME_LIMIT
from ordinal_mms.readers.certificates import certificate_json, read_certificate
from ordinal_mms.readers.numbers import quoted
from ordinal_mms.spec.errors import InputError
from ordinal_mms.spec.instance import Instance
from ordinal_mms.spec.question import Question
from ordinal_mms.spec.verdict import Verdict, overall
from ordinal_mms.verification.runner.atomic import write_atomically
from ordinal_mms.verification.runner.run import Runner
from ordinal_mms.verification.search.any_goods import MOST_TOP_GOODS, decide_for_any_goods
from ordinal_mms.verification.search.certificates.recheck import flaw_of_form, recheck
from ordinal_mms.verification.search.certificates.solvers import SOLVERS, installed_solvers
from ordinal_mms.verification.search.conclusion import Campaign, Conclusion
from ordinal_mms.verification.search.conjectures.decide import METHODS, decide_conjecture
from ordinal_mms.verification.search.conjectures.named import NAMED
from ordinal_mms.verification.search.existence import decide_existence

__all__ = ["SearchResult", "VerifyResult", "search", "verify"]

SAMPLES = 10_000
_MOST_JOBS = 1024
_INSTANCE_SUFFIXES = (".csv", ".tsv", ".json")


def search(
    conjecture: str | None = None,
    *,
    agents: int,
    goods: int | str,
    ell: int = 1,
    out_of: int | str | None = None,
    ratio: Ratio = 1,
    algorithm: Code | None = None,
    threshold: Code | None = None,
    predicate: Code | None = None,
    method: str = "auto",
    samples: int = SAMPLES,
    top_goods: int | None = None,
    seed: int | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    checkpoint: File | None = None,
    certificate: File | None = None,
    save: File | None = None,
    time_limit: float | None = SEARCH_TIME_LIMIT,
    progress: Progress | None = None,
) -> SearchResult:
    """Refute or prove a named conjecture, one about your code, or with neither, existence.

    `goods` is a number or "any". `algorithm(valuations)` returns bundles, `threshold(values, n)` a
    number and `predicate(valuations)` a bool; each is a function or "FILE.py:FUNCTION". A
    counterexample is written to `save`, and a proof for any number of goods to `certificate`.
    """
    deadline = deadline_after(time_limit)
    code = {"algorithm": algorithm, "threshold": threshold, "predicate": predicate}
    subject = Subject.of(conjecture, code)
    question = subject.question(agents, goods, ell, out_of, ratio)
    about_code, function = subject.conjecture(question), subject.function()
    seed = whole_number(0 if seed is None else seed, "--seed", 0, 2**64 - 1)
    samples = whole_number(samples, "--samples", 1, 10**8)
    _check_options(subject, question, method, top_goods, certificate, save)
    check_outputs({"--checkpoint": checkpoint, "--certificate": certificate, "--save": save})

    claim = _claim(question, about_code.statement if about_code else None)
    identity = {"conjecture": subject.name, **question.to_json(), "seed": seed, "claim": claim}
    if function is not None and checkpoint is not None:
        identity["code"] = function.digest()
    runner = Runner(_checked_jobs(jobs), scheduler, checkpoint, progress, function is not None)
    campaign = Campaign(runner, identity, deadline, seed)
    if about_code is not None:
        conclusion = decide_conjecture(about_code, campaign, method, samples)
    elif question.m is None:
        conclusion = decide_for_any_goods(question, campaign, top_goods)
    else:
        conclusion = decide_existence(question, campaign)

    result = _result(conclusion, claim, subject, question, campaign)
    if certificate is not None and result.certificate is not None:
        write_atomically(certificate, _compact_json(result.certificate))
    if save is not None and result.counterexample is not None:
        write_atomically(save, _instance_text(result.counterexample.instance, save))
    return result


def _check_options(
    subject: Subject,
    question: Question,
    method: str,
    top_goods: int | None,
    certificate: File | None,
    save: File | None,
) -> None:
    if method not in METHODS:
        raise InputError(f"There is no method {quoted(method)}; choose from {', '.join(METHODS)}.")
    if method != "auto" and subject.is_existence:
        raise InputError("--method applies only to conjectures about algorithms.")
    for option, given in (("--top-goods", top_goods), ("--certificate", certificate)):
        if given is not None and question.m is not None:
            raise InputError(f"{option} needs --goods any.")
    if top_goods is not None:
        whole_number(top_goods, "--top-goods", 1, MOST_TOP_GOODS)
    if save is not None and Path(save).suffix.lower() not in _INSTANCE_SUFFIXES:
        raise InputError(f"--save needs a file name that ends in {', '.join(_INSTANCE_SUFFIXES)}.")


def _checked_jobs(jobs: int | None) -> int | None:
    return None if jobs is None else whole_number(jobs, "--jobs", 1, _MOST_JOBS)


def _claim(question: Question, statement: str | None = None) -> str:
    statement = statement or f"some allocation gives every agent {question.owed()}"
    return f"For {question.size}, with any non-negative real values, {statement}."


def _result(
    conclusion: Conclusion, claim: str, subject: Subject, question: Question, campaign: Campaign
) -> SearchResult:
    pieces, trusted = tally(campaign.outcomes), conclusion.trusted
    if trusted and pieces["resumed"]:
        trusted += ("the pieces that the checkpoint records as finished",)
    found, proof = conclusion.counterexample, conclusion.certificate
    if conclusion.verdict is Verdict.HOLDS:
        scope = f"{claim} {conclusion.account}"
    elif found is not None:
        size = Question(question.n, len(found.valuations[0]), question.ell, question.d).size
        scope = f"There is a counterexample with {size}. {conclusion.account}"
    else:
        scope = f"The claim for {question.size} is neither proved nor refuted. {conclusion.account}"
    return SearchResult(
        conclusion.verdict,
        scope,
        claim,
        subject.name,
        question,
        campaign.seed,
        trusted,
        pieces,
        named_witness(found) if found else None,
        certificate_json(proof) if proof else None,
    )


def _compact_json(data: Mapping[str, Any]) -> str:
    """One line for each strategy."""
    text = json.dumps(data, indent=2)
    return re.sub(r'\{\s+"given"[^}]*\}', lambda s: json.dumps(json.loads(s[0])), text) + "\n"


def _instance_text(instance: Instance, file: File) -> str:
    suffix = Path(file).suffix.lower()
    rows = dict(zip(instance.agents, instance.valuations, strict=True))
    if suffix == ".json":
        table = {a: dict(zip(instance.goods, map(str, v), strict=True)) for a, v in rows.items()}
        return json.dumps({"valuations": table}, indent=2) + "\n"
    lines = [("agent", *instance.goods), *((a, *map(str, v)) for a, v in rows.items())]
    return "".join(("\t" if suffix == ".tsv" else ",").join(line) + "\n" for line in lines)


def named_conjectures() -> ConjectureList:
    return ConjectureList(
        tuple(
            {"name": name, "claim": each.claim, "out_of": each.out_of, "source": each.source}
            for name, each in NAMED.items()
        )
    )


def verify(
    certificate: File | Mapping[str, Any],
    *,
    solver: str = "auto",
    jobs: int | None = None,
    time_limit: float | None = SEARCH_TIME_LIMIT,
    progress: Progress | None = None,
) -> VerifyResult:
    """Recheck a certificate, given as a file or as a search's `certificate`.

    `solver` is "z3", "cvc5", or "auto" for each of them that is installed. All must accept it.
    """
    deadline, jobs, solvers = deadline_after(time_limit), _checked_jobs(jobs), _solvers(solver)
    proof = read_certificate(certificate)
    question, claim = proof.claim, _claim(proof.claim)
    if flaw := flaw_of_form(proof):
        return VerifyResult(Verdict.VIOLATED, _rejection(flaw), claim, question, (), ())
    checks = tuple(
        StepCheck(
            *(each.step.n, each.step.d, each.step.K, len(each.step.strategies)),
            *(each.solver, each.verdict, each.detail, each.gap),
        )
        for each in recheck(proof, solvers, deadline, jobs, progress)
    )
    verdict = overall(check.verdict for check in checks)
    if verdict is Verdict.HOLDS:
        names = " and ".join(solvers)
        trusted = (" or ".join(solvers), "the argument in docs/certificates.md and its encoding")
        scope = f"{claim} Every step of the certificate was rechecked in {names}."
        return VerifyResult(verdict, scope, claim, question, trusted, checks)
    first = next(check for check in checks if check.verdict is verdict)
    step = f"the step for 1-out-of-{first.out_of}"
    if verdict is Verdict.VIOLATED:
        scope = _rejection(f"in {step}, {first.detail}")
    else:
        scope = f"The certificate is not confirmed: {first.solver} left {step} ({first.detail})."
    return VerifyResult(verdict, scope, claim, question, (), checks)


def _rejection(flaw: str) -> str:
    return f"The certificate is rejected: {flaw}. That does not make its claim false."


def _solvers(name: str) -> list[str]:
    if name == "auto":
        return installed_solvers()
    if name not in SOLVERS:
        raise InputError(f"There is no solver {quoted(name)}; choose from auto, z3, cvc5.")
    if name not in installed_solvers():
        raise InputError(f"--solver {name} is not installed: install ordinal-mms[{name}].")
    return [name]
