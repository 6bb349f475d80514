"""The certificates of `best` as JSON, in which agents and goods go by their names."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

from ordinal_mms.readers.numbers import quoted
from ordinal_mms.spec.certificates.tables import TableCertificate
from ordinal_mms.spec.certificates.weighings import Split, Weighing
from ordinal_mms.spec.entitlements import Entitlement, Terms
from ordinal_mms.spec.errors import InputError
from ordinal_mms.spec.instance import Instance
from ordinal_mms.spec.schemas import format_tag
from ordinal_mms.spec.types import Value, simplest

# Version 2 has each agent's entitlement and terms, in place of one ℓ and d for all.
BEST_CERTIFICATES = [format_tag("best-certificate", version) for version in (1, 2)]


def entitlements_json(entitlements: Sequence[Entitlement]) -> list[dict[str, Any]]:
    return [{"part": str(part), "ell": ell, "out_of": d} for part, (ell, d) in entitlements]


def best_certificate_json(certificate: TableCertificate) -> dict[str, Any]:
    """In the earliest version of the format that can hold it."""
    instance = certificate.instance

    def step_json(step: Split | Weighing) -> dict[str, Any]:
        if isinstance(step, Weighing):
            return {"weights": list(step.weights)}
        agents = [instance.agents[i] for i in step.agents]
        return {"good": instance.goods[step.good], "agents": agents}

    claims: dict[str, Any] = {"ell": certificate.ell, "out_of": certificate.d}
    if certificate.entitlements:
        claims = {"entitlements": entitlements_json(certificate.entitlements)}
    return {
        "format": format_tag("best-certificate", 2 if certificate.entitlements else 1),
        **claims,
        "ratio": None if certificate.ratio is None else str(certificate.ratio),
        "at_most": str(certificate.at_most),
        "agents": list(instance.agents),
        "goods": list(instance.goods),
        "valuations": [list(map(str, v)) for v in instance.valuations],
        "partitions": [[list(instance.names(b)) for b in p] for p in certificate.partitions],
        "proof": list(map(step_json, certificate.proof)),
    }


def read_best_certificate(data: Mapping[str, Any]) -> TableCertificate:
    """From JSON that fits the schema. Whether it proves anything is for the checker to say."""
    rows = tuple(tuple(map(_number, v)) for v in data["valuations"])
    instance = Instance(tuple(data["agents"]), tuple(data["goods"]), rows)
    agents, goods = _Places("agent", instance.agents), _Places("good", instance.goods)

    def step(given: Mapping[str, Any]) -> Split | Weighing:
        if "weights" in given:
            return Weighing(tuple(map(int, given["weights"])))
        return Split(goods[given["good"]], tuple(agents[name] for name in given["agents"]))

    listed = data["entitlements"] if data["format"]["version"] > 1 else []
    entitlements = tuple(Entitlement(_number(each["part"]), _terms(each)) for each in listed)
    return TableCertificate(
        instance,
        *_terms(listed[0] if listed else data),
        None if data["ratio"] is None else _number(data["ratio"]),
        _number(data["at_most"]),
        tuple(tuple(tuple(goods[name] for name in b) for b in p) for p in data["partitions"]),
        tuple(map(step, data["proof"])),
        entitlements,
    )


def _terms(given: Mapping[str, Any]) -> Terms:
    return Terms(int(given["ell"]), int(given["out_of"]))


class _Places(dict[str, int]):
    """The position of each name in a list. An unknown name is an error in the certificate."""

    def __init__(self, noun: str, names: Sequence[str]) -> None:
        super().__init__((name, place) for place, name in enumerate(names))
        self._noun = noun

    def __missing__(self, name: str) -> int:
        raise InputError(
            f"The certificate names the {self._noun} {quoted(name)}, but lists none such."
        )


def _number(text: str) -> Value:
    """Values are written out in full, so they may be longer than a table's cell may be."""
    try:
        return simplest(Fraction(text))
    except ValueError:
        raise InputError(f"The certificate's number {quoted(text)} is too long.") from None
