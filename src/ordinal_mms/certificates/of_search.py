"""The certificate of `search` as JSON, in which goods count from 1 and good 1 is the best."""

import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from ordinal_mms.certificates.refutations import read_refutation, refutation_json
from ordinal_mms.readers.numbers import read_value
from ordinal_mms.spec.certificates.check import ProofStep
from ordinal_mms.spec.question import Question
from ordinal_mms.spec.schemas import format_tag
from ordinal_mms.spec.strategies import Strategy
from ordinal_mms.spec.types import Bundle


def certificate_json(steps: Sequence[ProofStep]) -> dict[str, Any]:
    """The steps as a certificate. Without lemmas it is of version 1, which needs a solver."""
    version = 2 if steps[0].refutations else 1
    return {
        "format": format_tag("certificate", version),
        **steps[0].question.to_json(),
        "steps": [_step_json(step) for step in steps],
    }


def _step_json(step: ProofStep) -> dict[str, Any]:
    """One step of a proof as JSON data: its size, and its strategies or refutations."""
    question = step.question.to_json()
    # Version 1 is always about any number of goods, so its steps do not say how many.
    size = ("agents", "goods", "out_of") if step.refutations else ("agents", "out_of")
    data = {name: question[name] for name in size}
    if step.question.m is None:
        data["top_goods"] = step.K
        data["strategies"] = [
            {"given": _ranks(strategy.given), "bags": _ranks(strategy.bags)}
            for strategy in step.strategies
        ]
    if step.refutations:
        data["refutations"] = [refutation_json(each) for each in step.refutations]
    return data


def _ranks(bundles: Sequence[Bundle]) -> list[list[int]]:
    return [[g + 1 for g in bundle] for bundle in bundles]


def certificate_text(data: Mapping[str, Any]) -> str:
    """A certificate's JSON as a file's text, with one line for each strategy, case and lemma."""

    def on_one_line(found: re.Match[str]) -> str:
        return json.dumps(json.loads(found[0]))

    text = json.dumps(data, indent=1)
    text = re.sub(r'\{\s+"given"[^}]*\}', on_one_line, text)
    text = re.sub(r'(?<="case": )\[[^]]*\]', on_one_line, text)
    # Most lines are one short string, whose indentation would be much of the file.
    text = re.sub(r'(?m)^ +(?="[^"]*",?$)', "", text)
    return text + "\n"


def read_steps(data: Mapping[str, Any]) -> tuple[Question, tuple[ProofStep, ...]]:
    """The claim and the steps of a certificate, from JSON that fits its schema."""
    claim = Question(
        n=int(data["agents"]),
        m=_goods(data),
        ell=int(data["ell"]),
        d=int(data["out_of"]),
        ratio=read_value(data["ratio"], "The certificate's ratio"),
        kinds=_count(data, "kinds"),
        distinct_values=_count(data, "distinct_values"),
        every=data.get("every"),
        also=data.get("also"),
    )
    return claim, tuple(_read_step(step, claim) for step in data["steps"])


def _read_step(data: Mapping[str, Any], claim: Question) -> ProofStep:
    """A step has a size of its own, and takes the rest of its question from the claim."""
    question = replace(claim, n=int(data["agents"]), m=_goods(data), d=int(data["out_of"]))
    strategies = tuple(
        Strategy(_positions(each["given"]), _positions(each["bags"]))
        for each in data.get("strategies", ())
    )
    refutations = tuple(read_refutation(each) for each in data.get("refutations", ()))
    return ProofStep(question, refutations, int(data.get("top_goods", 0)), strategies)


def _goods(data: Mapping[str, Any]) -> int | None:
    goods = data.get("goods", "any")
    return None if goods == "any" else int(goods)


def _count(data: Mapping[str, Any], name: str) -> int | None:
    return int(data[name]) if name in data else None


def _positions(bundles: Sequence[Sequence[int]]) -> tuple[Bundle, ...]:
    return tuple(tuple(int(rank) - 1 for rank in bundle) for bundle in bundles)
