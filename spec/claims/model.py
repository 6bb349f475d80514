"""What the catalogue records about one statement."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Claim:
    """A statement of the paper, or our repair of one.

    The id is permanent. `code` names functions, relative to `ordinal_mms`. Unless it has a closed
    proof of its own, a claim is no stronger than the weakest of those that it `depends_on`. One
    that the paper takes from elsewhere, and that we cannot establish, names its `source`.

    A statement that is false as written is an erratum. It names its `repair`, and the result
    `within` whose text or proof it stands. Nothing may depend on it.
    """

    id: str
    place: str
    statement: str
    code: tuple[str, ...] = ()
    repair: str | None = None
    within: str | None = None
    depends_on: tuple[str, ...] = ()
    source: str | None = None
