"""What a function that is given to `search` may call, on numbers and on unknown values alike."""

from ordinal_mms.verification.search.conjectures.share import share

__all__ = ["share"]
