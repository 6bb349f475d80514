"""Small phrases that many results use."""

from collections.abc import Iterable, Mapping

from ordinal_mms.spec.instance import Instance, Reading
from ordinal_mms.spec.types import Value

_LEAST_UNSPOKEN_DENOMINATOR = 50


def counted(count: int, noun: str) -> str:
    """A count with its noun.

    >>> counted(1, "good"), counted(1200, "good")
    ('1 good', '1,200 goods')
    """
    ending = "" if count == 1 else "s"
    return f"{count:,} {noun}{ending}"


def size_text(instance: Instance) -> str:
    """The size of a table, as in "3 agents × 9 goods"."""
    return f"{counted(instance.n, 'agent')} × {counted(instance.m, 'good')}"


def owning_up(scope: str, instance: Instance | None) -> str:
    """The sentence of a verdict, which says once if the input was read by guessing."""
    count = len(Reading.of(instance).notes) if instance else 0
    if count == 1:
        ending = " This rests on a guess about how to read the input; see the note."
    else:
        ending = f" This rests on guesses about how to read the input; see the {count:,} notes."
    return scope if not count or ending in scope else scope + ending


def bundle_text(goods: Iterable[str]) -> str:
    """A bundle as a set, as in "{car, desk}"."""
    return "{" + ", ".join(goods) + "}"


def owed(ratio: Value, ell: int | None, d: int | None) -> str:
    """What an agent is owed, as in "39/40 of her 1-out-of-3 share". Entitlements have no one d."""
    share = "the share that she is entitled to" if d is None else f"her {ell}-out-of-{d} share"
    if ratio == 1:
        return share
    return f"{ratio} of {share}" if ratio < 1 else f"{ratio} times {share}"


def percentage(ratio: Value) -> str:
    """A ratio in per cent. It is rounded down, so 100% means all of it."""
    tenths = int(1000 * ratio)
    return f"{tenths // 10}.{tenths % 10}%"


def plain_part(part: Value) -> str:
    """A part as people say it: a small fraction, or else a percentage.

    >>> from fractions import Fraction
    >>> [plain_part(Fraction(*pair)) for pair in ((2, 5), (37, 100), (62868, 62901))]
    ['2/5', '37%', 'about 99.9%']
    """
    if part < 1 and part.denominator < _LEAST_UNSPOKEN_DENOMINATOR:
        return str(part)
    if (1000 * part).denominator == 1:
        return percentage(part).replace(".0%", "%")
    return f"about {percentage(part)}"


def data_text(item: object) -> str:
    """Nested lists and mappings in one line, without quotes.

    >>> data_text({"bundles": [("g1",), ("g2", "g3")], "ell": 1})
    'bundles: [[g1], [g2, g3]]; ell: 1'
    """
    if item is None:
        return ""
    if isinstance(item, Mapping):
        return "; ".join(f"{key}: {data_text(entry)}" for key, entry in item.items())
    if isinstance(item, list | tuple):
        return f"[{', '.join(map(data_text, item))}]"
    return str(item)
