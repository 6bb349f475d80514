"""A certificate of `best` as chapters that a person can check by hand."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from ordinal_mms.spec.definitions import value
from ordinal_mms.spec.instance import Instance
from ordinal_mms.spec.table_certificates import TableCertificate
from ordinal_mms.spec.types import Value
from ordinal_mms.spec.weighings import Demand, Split, Weighing, cases, lightest_bundle
from ordinal_mms.view.chapters import Chapter, Row
from ordinal_mms.view.words import bundle_text, owed, plain_part

_MOST_GOODS = 20
_MOST_AGENTS = 12


def case_count(certificate: TableCertificate) -> int:
    return sum(isinstance(step, Weighing) for step in certificate.proof)


def due_in(certificate: TableCertificate, ratio: Value) -> str:
    """That part of the share that the certificate is about."""
    if certificate.entitlements:
        return owed(ratio, None, None)
    return owed(ratio, certificate.ell, certificate.d)


def bound_of(certificate: TableCertificate, rounded: bool = False) -> str:
    """What someone has at most. If `rounded`, a long fraction gives way to a percentage."""
    if rounded:
        return f"{plain_part(certificate.at_most)} of {due_in(certificate, 1)}"
    return due_in(certificate, certificate.at_most)


def tell_proof(
    certificate: TableCertificate, most_cases: int, rounded: bool = False
) -> list[Chapter]:
    """No chapters if the proof is too large to be checked by hand."""
    instance = certificate.instance
    count = case_count(certificate)
    if count > most_cases or instance.m > _MOST_GOODS or instance.n > _MOST_AGENTS:
        return []
    return [_needs(certificate, count, rounded), *_cases(certificate, count)]


def _needs(certificate: TableCertificate, count: int, rounded: bool) -> Chapter:
    """What each agent secures, and so would need to beat the bound."""
    instance = certificate.instance
    agents = zip(instance.agents, instance.valuations, certificate.partitions, strict=True)
    claims = zip(certificate.secured(), certificate.demands(), strict=True)
    rows: list[Row] = [
        (
            name,
            secured,
            Fraction(need * sum(v), sum(values) or 1),
            " ".join(bundle_text(instance.names(bundle)) for bundle in partition if bundle),
        )
        for (name, v, partition), (secured, (values, need)) in zip(agents, claims, strict=True)
    ]
    notes = [
        f"Suppose that everyone had more than {bound_of(certificate, rounded)}. "
        "Her partition shows that the share is at least what it secures, so she would need at "
        "least the value in the next column.",
        ("The goods" if count == 1 else f"In each of the {count} cases below, the goods")
        + " get weights. The lightest bundles that meet the needs weigh more, together, than all "
        "the goods do.",
    ]
    return Chapter("What each would need", notes, ("Agent", "Secures", "Needs", "Partition"), rows)


def _cases(certificate: TableCertificate, count: int) -> Iterator[Chapter]:
    instance = certificate.instance
    number = 0
    pending: list[list[str]] = [[]]
    for case, step in cases(certificate.demands(), certificate.proof):
        assumed = pending.pop()
        if isinstance(step, Split):
            pending += ([*assumed, half] for half in reversed(_halves(step, instance)))
        else:
            number += 1
            title = "The weights" if count == 1 else f"Case {number} of {count}"
            yield _weighed(title, assumed, case, step.weights, instance)


def _halves(split: Split, instance: Instance) -> tuple[str, str]:
    good = instance.goods[split.good]
    (first, *others) = (instance.agents[i] for i in split.agents)
    if not others:
        return f"Nobody but {first} gets {good}.", f"{first} does not get {good}."
    alike = f"{', '.join([first, *others[:-1]])} and {others[-1]}"
    return (
        f"Nobody but {first} gets {good} (she stands for {alike}, who are alike here).",
        f"{alike} do not get {good}.",
    )


def _weighed(
    title: str, assumed: list[str], case: Sequence[Demand], weights: Sequence[int], table: Instance
) -> Chapter:
    """One case: what is assumed, the weights, and each agent's lightest bundle."""
    notes = [" ".join(assumed)] if assumed else []
    rows: list[Row] = []
    needed = 0
    for name, wanted in zip(table.agents, case, strict=True):
        bundle = lightest_bundle(wanted, weights)
        if bundle is None:
            return Chapter(title, [*notes, f"All the goods that {name} may have are too few."])
        rows.append((name, bundle_text(table.names(bundle)), str(value(weights, bundle))))
        needed += sum(weights[g] for g in bundle)
    listed = ", ".join(f"{good}={w}" for good, w in zip(table.goods, weights, strict=True))
    notes.append(f"Weights: {listed}.")
    total = sum(weights)
    notes.append(f"The goods weigh {total}, but the lightest bundles that suffice weigh {needed}.")
    return Chapter(title, notes, ("Agent", "Lightest bundle", "Weight"), rows)
