"""Certificates as JSON, in which goods count from 1. In an ordered instance, 1 is the best."""

import json
import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from jsonschema import Draft202012Validator
from jsonschema.exceptions import best_match

from ordinal_mms.readers.decoding import decode, read_bytes
from ordinal_mms.readers.json_files import parse_json
from ordinal_mms.readers.lemmas import read_refutation, refutation_json
from ordinal_mms.readers.numbers import read_value
from ordinal_mms.readers.options import Remarks
from ordinal_mms.spec.certificates.check import ProofStep
from ordinal_mms.spec.errors import InputError
from ordinal_mms.spec.question import Question
from ordinal_mms.spec.schemas import format_tag, load_schema
from ordinal_mms.spec.strategies import Strategy
from ordinal_mms.spec.types import Bundle

_FORMATS = [("certificate", 1), ("certificate", 2), ("best-certificate", 1)]
_LONGEST_COMPLAINT = 120


def certificate_json(steps: Sequence[ProofStep]) -> dict[str, Any]:
    """Steps that have only strategies make version 1, which a solver must recheck."""
    tag = format_tag("certificate", 2 if steps[0].refutations else 1)
    return {"format": tag, **steps[0].question.to_json(), "steps": list(map(_step_json, steps))}


def _step_json(step: ProofStep) -> dict[str, Any]:
    def ranks(bundles: Sequence[Bundle]) -> list[list[int]]:
        return [[g + 1 for g in bundle] for bundle in bundles]

    size = ("agents", "goods", "out_of") if step.refutations else ("agents", "out_of")
    data = {name: step.question.to_json()[name] for name in size}
    if step.question.m is None:
        strategies = [{"given": ranks(s.given), "bags": ranks(s.bags)} for s in step.strategies]
        data |= {"top_goods": step.K, "strategies": strategies}
    if step.refutations:
        data["refutations"] = list(map(refutation_json, step.refutations))
    return data


def certificate_text(data: Mapping[str, Any]) -> str:
    """One line for each strategy, allocation, statement and lemma."""
    text = json.dumps(data, indent=1)
    text = re.sub(r'\{\s+"given"[^}]*\}', lambda found: json.dumps(json.loads(found[0])), text)
    text = re.sub(r'(?<="case": )\[[^]]*\]', lambda found: json.dumps(json.loads(found[0])), text)
    return re.sub(r'(?m)^ +(?="[^"]*",?$)', "", text) + "\n"


def load_certificate(given: str | os.PathLike[str] | Mapping[str, Any]) -> dict[str, Any]:
    """JSON that fits its schema, from a file or as parsed. It may still prove nothing."""
    if isinstance(given, str | os.PathLike):
        place, content = str(given), read_bytes(given)
        try:
            data = parse_json(decode(content, None, Remarks()))
        except InputError as unreadable:
            raise InputError(f"{place}: {unreadable}") from None
    else:
        place, data = "The argument", given
    tag = data.get("format") if isinstance(data, dict) else None
    if (known := next((each for each in _FORMATS if format_tag(*each) == tag), None)) is None:
        raise InputError(f"{place} is not a certificate that this version can read.")
    if error := best_match(Draft202012Validator(load_schema(*known)).iter_errors(data)):
        cause = error.message if len(error.message) <= _LONGEST_COMPLAINT else "a bad value"
        raise InputError(f"{place} is a damaged certificate: at {error.json_path}, {cause}.")
    return dict(data)


def read_steps(data: Mapping[str, Any]) -> tuple[Question, tuple[ProofStep, ...]]:
    """The claim and the steps of a loaded certificate of `search`."""
    ratio = read_value(data["ratio"], "The certificate's ratio")
    counts = [int(data[name]) if name in data else None for name in ("kinds", "distinct_values")]
    claim = Question(0, None, int(data["ell"]), 0, ratio, counts[0], counts[1])
    claim = _resized(replace(claim, every=data.get("every"), also=data.get("also")), data)
    return claim, tuple(_step(step, claim) for step in data["steps"])


def _resized(question: Question, data: Mapping[str, Any]) -> Question:
    m = None if data.get("goods", "any") == "any" else int(data["goods"])
    return replace(question, n=int(data["agents"]), m=m, d=int(data["out_of"]))


def _step(data: Mapping[str, Any], claim: Question) -> ProofStep:
    def positions(bundles: Sequence[Sequence[int]]) -> tuple[Bundle, ...]:
        return tuple(tuple(int(rank) - 1 for rank in bundle) for bundle in bundles)

    listed = data.get("strategies", ())
    strategies = tuple(Strategy(positions(s["given"]), positions(s["bags"])) for s in listed)
    refutations = tuple(map(read_refutation, data.get("refutations", ())))
    return ProofStep(_resized(claim, data), refutations, int(data.get("top_goods", 0)), strategies)
