"""The certificate of `best`: in one table, no allocation gives everyone more than a stated ratio.

A partition shows that a share is at least its ℓ worst bundles. Higher shares would only be harder
to meet, so the checker need not trust that any partition is the best.
"""

from dataclasses import dataclass

from ordinal_mms.spec.certificates.weighings import Demand, Proof, Spend, check_proof, demand
from ordinal_mms.spec.checkers import check_bundles
from ordinal_mms.spec.definitions import worst_union
from ordinal_mms.spec.instance import Instance
from ordinal_mms.spec.ticking import never_stop
from ordinal_mms.spec.types import Partition, Value


@dataclass(frozen=True)
class TableCertificate:
    """A proof that no allocation of one table exceeds the ratio `at_most`.

    In every allocation, someone has at most that part of her positive ℓ-out-of-d share.
    `ratio`, if given, is the higher ratio that was asked for, and that is thereby out of reach.
    """

    instance: Instance
    ell: int
    d: int
    ratio: Value | None
    at_most: Value
    partitions: tuple[Partition, ...]
    proof: Proof

    def demands(self) -> list[Demand]:
        """What an allocation would have to give to do better. A share of 0 asks nothing."""
        pairs = zip(self.instance.valuations, self.partitions, strict=True)
        secured = [(v, worst_union(v, partition, self.ell)) for v, partition in pairs]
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
    d = certificate.d
    if not 1 <= certificate.ell <= d or certificate.at_most < 0:
        return ["it needs 1 ≤ ℓ ≤ d, and a bound that is not negative"]
    if certificate.ratio is not None and certificate.at_most >= certificate.ratio:
        return [f"its bound of {certificate.at_most} is not below the ratio {certificate.ratio}"]
    if len(certificate.partitions) != instance.n:
        return [f"it needs a partition for each of the {instance.n} agents"]
    for name, partition in zip(instance.agents, certificate.partitions, strict=True):
        if check_bundles(partition, instance.m, d):
            return [f"the partition of {name!r} does not put each good in one of {d} bundles"]
    return check_proof(certificate.demands(), certificate.proof, spend)
