"""The certificate of `best`: in one table, no allocation gives everyone more than a stated ratio.

A partition shows that a share is at least its ℓ worst bundles. Higher shares would only be harder
to meet, so the checker need not trust that any partition is the best.
"""

from dataclasses import dataclass

from ordinal_mms.spec.certificates.weighings import Demand, Proof, Spend, check_proof, demand
from ordinal_mms.spec.checkers import check_bundles
from ordinal_mms.spec.definitions import worst_union
from ordinal_mms.spec.entitlements import Entitlement, Terms
from ordinal_mms.spec.instance import Instance
from ordinal_mms.spec.ticking import never_stop
from ordinal_mms.spec.types import Partition, Value


@dataclass(frozen=True)
class TableCertificate:
    """A proof that no allocation of one table exceeds the ratio `at_most`.

    In every allocation, someone has at most that part of her positive ℓ-out-of-d share.
    `ratio`, if given, is the higher ratio that was asked for, and that is thereby out of reach.
    If there are `entitlements`, each agent's own terms take the place of `ell` and `d`. Her share
    is the largest that her part allows, so the checker need not trust that her terms are the best.
    """

    instance: Instance
    ell: int
    d: int
    ratio: Value | None
    at_most: Value
    partitions: tuple[Partition, ...]
    proof: Proof
    entitlements: tuple[Entitlement, ...] = ()

    def terms(self) -> list[Terms]:
        """Each agent's ℓ and d."""
        own = [entitlement.terms for entitlement in self.entitlements]
        return own or [Terms(self.ell, self.d)] * self.instance.n

    def secured(self) -> list[Value]:
        """What each agent's partition shows her share to be at least."""
        triples = zip(self.instance.valuations, self.partitions, self.terms(), strict=True)
        return [worst_union(v, partition, terms.ell) for v, partition, terms in triples]

    def demands(self) -> list[Demand]:
        """What an allocation would have to give to do better. A share of 0 asks nothing."""
        secured = zip(self.instance.valuations, self.secured(), strict=True)
        return [demand(v, self.at_most * share, strictly=share > 0) for v, share in secured]


def check_table_certificate(certificate: TableCertificate, spend: Spend = never_stop) -> list[str]:
    """The objections to a certificate. If there are none, it stands.

    >>> from fractions import Fraction
    >>> from ordinal_mms.spec.certificates.weighings import Weighing
    >>> table = Instance.unnamed([[1, 1, 1]] * 2)
    >>> alone = ((0,), (1,), (2,))
    >>> half = Fraction(1, 2)
    >>> proof = (Weighing((1, 1, 1)),)
    >>> check_table_certificate(TableCertificate(table, 2, 3, 1, half, (alone,) * 2, proof))
    []
    """
    instance = certificate.instance
    entitlements = certificate.entitlements
    if entitlements and (len(entitlements) != instance.n or sum(e.part for e in entitlements) != 1):
        return [f"it needs {instance.n} entitlements that add up to 1"]
    for name, entitlement in zip(instance.agents, entitlements, strict=False):
        if not entitlement.is_allowed():
            return [f"the ℓ/d of {name!r} must be positive, and at most her entitlement"]
    terms = certificate.terms()
    if not all(1 <= ell <= d for ell, d in terms) or certificate.at_most < 0:
        return ["it needs 1 ≤ ℓ ≤ d, and a bound that is not negative"]
    if certificate.ratio is not None and certificate.at_most >= certificate.ratio:
        return [f"its bound of {certificate.at_most} is not below the ratio {certificate.ratio}"]
    if len(certificate.partitions) != instance.n:
        return [f"it needs a partition for each of the {instance.n} agents"]
    for name, partition, (_, d) in zip(instance.agents, certificate.partitions, terms, strict=True):
        if check_bundles(partition, instance.m, d):
            return [f"the partition of {name!r} does not put each good in one of {d} bundles"]
    return check_proof(certificate.demands(), certificate.proof, spend)
