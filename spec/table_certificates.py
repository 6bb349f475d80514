"""The released path of `ordinal_mms.spec.certificates.tables`."""

from ordinal_mms.spec.certificates.tables import TableCertificate, check_table_certificate

__all__ = ["TableCertificate", "check_table_certificate"]
