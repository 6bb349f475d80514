"""What a function that is given to `search` may call, on numbers and on unknown values alike."""

from ordinal_mms.verification.search.conjectures.share import share
from ordinal_mms.verification.search.conjectures.steps import (
    is_ef1,
    is_efx,
    ordered,
    picking_sequence,
)

__all__ = ["is_ef1", "is_efx", "ordered", "picking_sequence", "share"]
