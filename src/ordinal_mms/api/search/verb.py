"""`search` for a counterexample or a proof."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from ordinal_mms.api.arguments import Progress, Ratio, deadline_after, whole_number
from ordinal_mms.api.destinations import Content, File, Ledger, ledger, require_writable
from ordinal_mms.api.search.arguments import (
    ONLY_EXISTENCE,
    Code,
    Subject,
    is_best,
)
from ordinal_mms.api.search.best_ratio import seek_ratio, seek_ratio_of_code
from ordinal_mms.api.search.grid import GridResult, latex_grid
from ordinal_mms.api.search.results import (
    ConjectureList,
    SearchResult,
    claim_text,
    tally,
)
from ordinal_mms.api.search.sizes import Sizes, all_sizes, is_range, search_each
from ordinal_mms.api.search.verify import TRUSTED_BY_LEMMAS, checked_jobs
from ordinal_mms.api.search.witness import named_witness
from ordinal_mms.certificates.of_search import certificate_json, certificate_text
from ordinal_mms.defaults import SEARCH_TIME_LIMIT
from ordinal_mms.readers.numbers import quoted
from ordinal_mms.spec.errors import InputError
from ordinal_mms.spec.instance import Instance
from ordinal_mms.spec.question import Question
from ordinal_mms.spec.verdict import Verdict
from ordinal_mms.verification.runner.deadline import OutOfTime
from ordinal_mms.verification.runner.run import Runner
from ordinal_mms.verification.search.any_goods import MOST_TOP_GOODS, decide_for_any_goods
from ordinal_mms.verification.search.certifying.certify import certified
from ordinal_mms.verification.search.certifying.trimming import IncompleteLog
from ordinal_mms.verification.search.conclusion import Campaign, Conclusion
from ordinal_mms.verification.search.conjectures.decide import METHODS, decide_conjecture
from ordinal_mms.verification.search.conjectures.model import Conjecture
from ordinal_mms.verification.search.conjectures.named import NAMED
from ordinal_mms.verification.search.existence import decide_existence

__all__ = ["SearchResult", "search"]

SAMPLES = 10_000
_INSTANCE_SUFFIXES = (".csv", ".tsv", ".json")


def search(
    conjecture: str | None = None,
    *,
    agents: Sizes,
    goods: Sizes,
    ell: int = 1,
    out_of: int | str | None = None,
    ratio: Ratio = 1,
    kinds: int | None = None,
    distinct_values: int | None = None,
    every: str | None = None,
    also: str | None = None,
    ordered: bool = False,
    algorithm: Code | None = None,
    threshold: Code | None = None,
    predicate: Code | None = None,
    method: str = "auto",
    samples: int = SAMPLES,
    families: bool = True,
    top_goods: int | None = None,
    seed: int | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    checkpoint: File | None = None,
    certificate: File | bool | None = None,
    save: File | None = None,
    latex: File | None = None,
    time_limit: float | None = SEARCH_TIME_LIMIT,
    progress: Progress | None = None,
) -> SearchResult:
    """Refute or prove a named conjecture, one about your code, or with neither, existence.

    `goods` is a number or "any", and `ratio` a number or "best". `algorithm(valuations)` returns
    bundles, `threshold(values, n)` a number and `predicate(valuations)` a bool; each is a function
    or "FILE.py:FUNCTION". A counterexample is written to `save`, and a proof that needs no solver
    to `certificate`. With `certificate=True`, the proof is only returned. With `ordered`, code
    is tried only on values that descend from the first good to the last.

    `agents` and `goods` may be ranges, such as "2..4" or `range(2, 5)`, and `ratio` a formula in n.
    The result then has one of its `results` for each size, and `latex` gets their grid. Code is
    first tried on the stored tight instances, unless `families` is False.

    >>> search(agents=2, goods=3, ell=2, out_of=3, jobs=1).valuations
    ((1, 1, 1), (1, 1, 1))
    >>> search(agents=2, goods=4, every="ef1", ratio="best", jobs=1).ratio
    ProvedRatio(lower=Fraction(1, 2), upper=Fraction(1, 2))
    """
    deadline = deadline_after(time_limit)
    code = {"algorithm": algorithm, "threshold": threshold, "predicate": predicate}
    subject = Subject.of(conjecture, code)
    is_grid = is_range(agents) or is_range(goods)
    questions = []
    for n, m in all_sizes(agents, goods):
        question = subject.question(n, m, ell, out_of, ratio)
        questions.append(subject.restricted(question, kinds, distinct_values, every, also, ordered))
    conjectures = {each: subject.conjecture(each, is_best(ratio)) for each in questions}
    function = subject.function()
    seed = whole_number(0 if seed is None else seed, "`seed`", 0, 2**64 - 1)
    samples = whole_number(samples, "`samples`", 1, 10**8)
    certify = certificate not in (None, False)
    proof_file = None if isinstance(certificate, bool) else certificate
    _check_options(subject, questions[0], method, families, top_goods, certify, save)
    if is_grid and proof_file is not None:
        raise InputError("A `certificate` file is for one size; give no range of sizes with it.")
    outputs = {"checkpoint": checkpoint, "certificate": proof_file, "save": save, "latex": latex}
    files = _ledger(subject, outputs)

    job = _Job(subject, conjectures, is_best(ratio), method, samples, families, top_goods, certify)
    identity = job.identity(questions[0], seed, is_grid)
    if function is not None and checkpoint is not None:
        identity["code"] = function.digest()
    runner = Runner(checked_jobs(jobs), scheduler, checkpoint, progress, function is not None)
    campaign = Campaign(runner, identity, deadline, seed)
    result: SearchResult
    if is_grid:
        claims = {question: job.claim(question) for question in questions}
        result = GridResult.of(search_each(claims, job.run, campaign, progress))
    else:
        result = job.run(questions[0], campaign)
    sets_a_share = ell != 1 or out_of is not None
    unused = _unused_options(subject, method, sets_a_share, sets_samples=samples != SAMPLES)
    result = replace(result, scope=" ".join([result.scope, *unused]))

    contents: dict[File, Content] = {}
    if latex is not None:
        contents[latex] = latex_grid(result.results or [result])
    if save is not None and result.witness is not None:
        contents[save] = _instance_text(result.witness.instance, save)
    if proof_file is not None and result.certificate is not None:
        contents[proof_file] = certificate_text(result.certificate)
    files.save(result, contents)
    return result


def _ledger(subject: Subject, outputs: dict[str, File | None]) -> Ledger:
    """The files of this search. Any that it could not or must not write is refused now."""
    files = ledger()
    files.runs(subject.code)
    for option, file in outputs.items():
        files.writes(option, file)
        require_writable(option, file)
    return files


@dataclass(frozen=True)
class _Job:
    """A search whose settings have been checked, ready to run at any of its sizes."""

    subject: Subject
    conjectures: Mapping[Question, Conjecture | None]
    seeks_ratio: bool
    method: str
    samples: int
    families: bool
    top_goods: int | None
    certify: bool

    def claim(self, question: Question) -> str:
        about_code = self.conjectures[question]
        return claim_text(question, about_code.statement if about_code else None)

    def identity(self, question: Question, seed: int, is_grid: bool) -> dict[str, Any]:
        """What a checkpoint is about.

        A grid's names no size, since each piece names its claim. So a wider range can resume it.
        """
        identity = {"conjecture": self.subject.name, **question.to_json(), "seed": seed}
        if is_grid:
            identity |= dict.fromkeys(("agents", "goods", "out_of", "ratio"), "several")
        else:
            identity["claim"] = self.claim(question)
        if self.seeks_ratio:
            identity["ratio"] = "best"
        return identity

    def run(self, question: Question, campaign: Campaign) -> SearchResult:
        """Search one size."""
        about_code = self.conjectures[question]
        decide = partial(_decide, self.top_goods)
        sought = dict[str, Any]()
        if about_code is not None and self.seeks_ratio:
            conclusion, sought = seek_ratio_of_code(
                about_code, campaign, self.method, self.samples, self.families
            )
        elif about_code is not None:
            conclusion = decide_conjecture(
                about_code, campaign, self.method, self.samples, self.families
            )
        elif self.seeks_ratio:
            # The search would use all the time, so some is kept for the certificate.
            searching = campaign.deadline.portion(1.5 if self.certify else 1)
            conclusion, sought = seek_ratio(question, replace(campaign, deadline=searching), decide)
        else:
            conclusion = decide(question, campaign)
        if self.certify and conclusion.steps:
            conclusion = _with_lemmas(conclusion, campaign)
        result = _result(conclusion, self.claim(question), self.subject, question, campaign)
        return replace(result, **sought)


def _check_options(
    subject: Subject,
    question: Question,
    method: str,
    families: bool,
    top_goods: int | None,
    certify: bool,
    save: File | None,
) -> None:
    """Refuse an option that does not apply to this subject and question."""
    if method not in METHODS:
        raise InputError(f"There is no method {quoted(method)}; choose from {', '.join(METHODS)}.")
    if method != "auto" and subject.is_existence:
        raise InputError("`method` applies only to conjectures about algorithms.")
    if not families and subject.code is None:
        raise InputError("`families=False` applies only to an algorithm or to your own code.")
    if top_goods is not None and question.m is not None:
        raise InputError('`top_goods` needs `goods="any"`.')
    if certify and not subject.is_existence:
        raise InputError(f"`certificate` {ONLY_EXISTENCE}.")
    if top_goods is not None:
        whole_number(top_goods, "`top_goods`", 1, MOST_TOP_GOODS)
    if save is not None and Path(save).suffix.lower() not in _INSTANCE_SUFFIXES:
        raise InputError(f"`save` needs a file name that ends in {', '.join(_INSTANCE_SUFFIXES)}.")


def _unused_options(
    subject: Subject, method: str, sets_a_share: bool, sets_samples: bool
) -> Iterator[str]:
    """A sentence on each option that was given in vain. A release took them, so we do too."""
    if sets_a_share and subject.name in ("threshold", "predicate"):
        yield (
            f"`ell` and `out_of` do not apply to the claim about a {subject.name}; they only "
            "choose the share that is shown with a counterexample."
        )
    if sets_samples and (subject.is_existence or method == "symbolic"):
        yield "`samples` was not used, since this search draws none."


def _decide(top_goods: int | None, question: Question, campaign: Campaign) -> Conclusion:
    if question.m is None:
        return decide_for_any_goods(question, campaign, top_goods)
    return decide_existence(question, campaign)


def _with_lemmas(conclusion: Conclusion, campaign: Campaign) -> Conclusion:
    """The conclusion with a proof that needs no solver, or with the reason why it has none."""
    try:
        steps = certified(conclusion.steps, campaign.seed, campaign.deadline)
        conclusion = replace(conclusion, steps=steps, trusted=TRUSTED_BY_LEMMAS)
        note = "The proof was checked again with no solver."
    except OutOfTime:
        note = "Time ran out before a proof that needs no solver was ready; raise `time_limit`."
    except IncompleteLog:
        note = "z3 did not log every step, so it gave no lemmas; another `seed` may."
    return replace(conclusion, account=f"{conclusion.account} {note}")


def _result(
    conclusion: Conclusion, claim: str, subject: Subject, question: Question, campaign: Campaign
) -> SearchResult:
    """The search's conclusion as a result, with its scope and what it trusts."""
    pieces = tally(campaign.outcomes)
    trusted = conclusion.trusted
    if trusted and trusted != TRUSTED_BY_LEMMAS and pieces["resumed"]:
        trusted += ("the pieces that the checkpoint records as finished",)
    steps = conclusion.certificate_steps
    found = conclusion.counterexample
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
        certificate=certificate_json(steps) if steps else None,
        steps=steps,
    )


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
