"""Run the checker of `spec` on a certificate of `best`, within a deadline. It needs no solver."""

from ordinal_mms.api.best.telling import bound_of, due_in
from ordinal_mms.spec.table_certificates import TableCertificate, check_table_certificate
from ordinal_mms.spec.verdict import Verdict
from ordinal_mms.verification.runner.deadline import Deadline, OutOfTime

# A knapsack with more unfinished bundles than this would soon fill the memory.
_MOST_BUNDLES = 2_000_000


def claim_of(certificate: TableCertificate) -> str:
    """What the certificate says, as a sentence."""
    instance = certificate.instance
    table = f"In the certificate's {instance.n} × {instance.m} table"
    if certificate.entitlements:
        parts = ", ".join(str(entitlement.part) for entitlement in certificate.entitlements)
        table += f" with the entitlements {parts}"
    bound = f"someone whose share is positive has at most {bound_of(certificate)}."
    if certificate.ratio is None:
        return f"{table}, in every allocation {bound}"
    refuted = f"no allocation gives every agent {due_in(certificate, certificate.ratio)}"
    return f"{table}, {refuted}: {bound}"


def recheck_table(certificate: TableCertificate, deadline: Deadline) -> tuple[Verdict, str]:
    """The verdict on the certificate, and unless it holds, the reason."""

    def spend(bundles: int) -> None:
        deadline.check()
        if bundles > _MOST_BUNDLES:
            raise MemoryError

    try:
        objections = check_table_certificate(certificate, spend)
    except OutOfTime:
        return Verdict.UNDECIDED, "time ran out; give a longer `time_limit`"
    except MemoryError:
        return Verdict.UNDECIDED, "one of its knapsacks needs too much memory"
    return (Verdict.VIOLATED, objections[0]) if objections else (Verdict.HOLDS, "")
