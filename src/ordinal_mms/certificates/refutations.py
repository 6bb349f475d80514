"""A refutation's allocations, statements and lemmas, each as one short line of text."""

from collections.abc import Iterable, Mapping
from typing import Any

from ordinal_mms.spec.certificates.check import Refutation
from ordinal_mms.spec.certificates.linear import ONE, Inequality
from ordinal_mms.spec.certificates.refutation import Group, Lemma


def refutation_json(refutation: Refutation) -> dict[str, Any]:
    """A refutation as JSON data, with each allocation, statement and lemma as a line of text."""
    return {
        "case": list(refutation.case),
        "listed": refutation.listed,
        "allocations": [
            "|".join(_text(g + 1 for g in bundle) for bundle in allocation)
            for allocation in refutation.allocations
        ],
        "statements": list(map(_statement_text, refutation.statements)),
        "lemmas": [
            _text(clause) if weights is None else f"{_text(clause)} : {_text(weights)}"
            for clause, weights in refutation.lemmas
        ],
    }


def read_refutation(data: Mapping[str, Any]) -> Refutation:
    """From JSON that fits the schema."""
    allocations = (
        tuple(tuple(g - 1 for g in _numbers(bundle)) for bundle in text.split("|"))
        for text in data["allocations"]
    )
    lemmas = (Lemma(*map(_numbers, text.split(":"))) for text in data["lemmas"])
    statements = tuple(map(_statement, data["statements"]))
    case = tuple(map(int, data["case"]))
    return Refutation(case, data["listed"], tuple(allocations), statements, tuple(lemmas))


def _text(numbers: Iterable[int]) -> str:
    return " ".join(map(str, numbers))


def _numbers(text: str) -> tuple[int, ...]:
    return tuple(map(int, text.split()))


def _statement_text(statement: Inequality | Group) -> str:
    if isinstance(statement, Group):
        return f"{'all' if statement.every else 'any'} {_text(statement.literals)}".strip()
    terms = sorted(statement.terms, key=lambda term: term[0] == ONE)
    return " ".join([*(_term_text(*term) for term in terms), ">= 0"])


def _term_text(name: str, factor: int) -> str:
    if name == ONE:
        return f"{factor:+}"
    return {1: "+", -1: "-"}.get(factor, f"{factor:+}*") + name


def _statement(text: str) -> Inequality | Group:
    if text.startswith(("all", "any")):
        return Group(text.startswith("all"), _numbers(text[3:]))
    return Inequality(tuple(sorted(map(_term, text.split()[:-2]))), strict=False)


def _term(text: str) -> tuple[str, int]:
    if text[1:].isdecimal():
        return ONE, int(text)
    size, _, name = text[1:].rpartition("*")
    return name, int(text[0] + (size or "1"))
