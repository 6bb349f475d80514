"""Published tables in which no allocation gives everyone her 1-out-of-n share."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Published:
    """A table with no maximin-share allocation, and where it was published.

    Every agent's share is `share`, and the best allocation leaves someone exactly 1 short.
    """

    source: str
    share: int
    valuations: tuple[tuple[int, ...], ...]

    @property
    def size(self) -> str:
        return f"{len(self.valuations)} × {len(self.valuations[0])}"


_REPOSITORY = "the repository andrewchatgptkz-ops/mms-small-counterexamples"

PUBLISHED = (
    Published(
        "Feige, Sapir and Tauber, arXiv:2104.04977",
        40,
        (
            (1, 16, 23, 26, 4, 10, 12, 19, 9),
            (1, 16, 22, 26, 4, 9, 13, 20, 9),
            (1, 15, 23, 25, 4, 10, 13, 20, 9),
        ),
    ),
    Published(
        "Ezra and Garbuz, arXiv:2609.15085, at second hand",
        21,
        ((1, 17, 3, 10, 1, 10, 7, 7, 7, 3, 18),) * 2 + ((1, 14, 5, 10, 1, 9, 6, 7, 7, 5, 19),) * 2,
    ),
    Published(
        _REPOSITORY,
        29,
        ((8, 16, 5, 10, 1, 18, 5, 24, 9, 2, 18, 25, 4),) * 2
        + ((9, 12, 7, 10, 1, 15, 7, 26, 10, 1, 17, 27, 3),) * 3,
    ),
    Published(
        _REPOSITORY,
        27,
        ((8, 15, 4, 9, 1, 17, 4, 23, 9, 1, 17, 24, 3, 11, 16, 22, 5),) * 3
        + ((9, 11, 6, 9, 1, 16, 4, 24, 9, 1, 16, 25, 3, 11, 15, 23, 6),) * 4,
    ),
)
