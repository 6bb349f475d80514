"""The page to hand over: for each person, what she gets, what she could secure, and her envy.

It is for people who have not read the paper, so it has none of its terms.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from ordinal_mms.api.envy import EnvyReport
from ordinal_mms.api.partitions import MOST_CHARTS, Share, share_column
from ordinal_mms.spec.instance import Instance
from ordinal_mms.spec.types import Value
from ordinal_mms.view.blocks import (
    Block,
    Column,
    Field,
    Fields,
    Heading,
    Panel,
    Sentence,
    labelled,
)
from ordinal_mms.view.charts import Meter, Meters, partition_chart
from ordinal_mms.view.copies import copies_in, gathered
from ordinal_mms.view.text import Badge, Goods, Link, Text, joined, small, strong, verbatim
from ordinal_mms.view.words import counted, percentage, plain_part

# A meter ends at this many times the share, so that one rich person does not flatten the others.
_LONGEST_METER = 3
_MOST_ENVIED_ON_A_PAGE = 8

_ON_SHARES = (
    "Every number is in that person's own values. A person's fair share is what they could be sure "
    "of if they split all the goods into piles themselves, and the others chose first."
)
_ON_ENTITLEMENTS = (
    " The piles that are left to them are at most the part that they are entitled to. This rule "
    "for unequal parts is due to Babaioff, Nisan and Talgam-Cohen."
)


@dataclass(frozen=True)
class Person:
    """One agent as the page tells of her. Her share is the ℓ-out-of-d one."""

    name: str
    bundle: Sequence[str]
    value: Value
    share: Share
    ell: int
    d: int
    entitlement: Value | None

    @property
    def multiple(self) -> Fraction | None:
        """The part of her share that she is sure to have, unless that share is 0."""
        return Fraction(self.value, self.share.upper) if self.share.upper else None


def plain_due(goal: Value) -> str:
    """What each person needs, as in "3/4 of a fair share"."""
    return "a fair share" if goal == 1 else f"{plain_part(goal)} of a fair share"


def share_columns(people: Sequence[Person]) -> list[Column]:
    """Each agent's share for a table. With entitlements, her part and her ℓ and d come first."""
    shares = [person.share for person in people]
    column = share_column(shares, people[0].ell, people[0].d)
    if people[0].entitlement is None:
        return [column]
    parts = [plain_part(person.entitlement or 0) for person in people]
    terms = [f"{person.ell}-out-of-{person.d}" for person in people]
    return [
        Column("Entitled to", parts, numeric=True, key="entitlement"),
        Column("ℓ-out-of-d", terms, key="terms"),
        replace(column, heading="Share"),
    ]


def handed_over(
    people: Sequence[Person], envy: EnvyReport, instance: Instance, goal: Value
) -> Iterator[Block]:
    """An overview, and then a card for each person. Each needs `goal` times her share."""
    is_unequal = people[0].entitlement is not None
    copies = copies_in(instance)
    yield Heading("Who gets what")
    yield Sentence(_ON_SHARES + (_ON_ENTITLEMENTS if is_unequal else ""), "muted")
    yield _overview(people, copies, goal)
    given = {good for person in people for good in person.bundle}
    left = [good for good in instance.goods if good not in given]
    if left:
        yield Sentence(("Given to nobody: ", Goods(list(gathered(left, copies)))))
    yield Sentence(_on_envy(envy, is_unequal))
    yield Heading("Person by person")
    if len(people) > MOST_CHARTS:
        left_out = f"Only the first {MOST_CHARTS} people have a card; `to_json()` has them all."
        yield Sentence(left_out, "muted")
    for i, person in enumerate(people[:MOST_CHARTS]):
        worths = dict(zip(instance.goods, instance.valuations[i], strict=True))
        yield _card(person, worths, copies, envy, goal, f"person-{i}")


def _overview(people: Sequence[Person], copies: Mapping[str, str], goal: Value) -> Block:
    """A bar for each person, against a mark at her share."""
    meters = []
    for i, person in enumerate(people):
        name = Link(verbatim(person.name), f"person-{i}" if i < MOST_CHARTS else None)
        facts = small("worth ", strong(person.value), " · ", _against_the_share(person))
        who = (strong(name), _warning(person, goal))
        meters.append(
            Meter(who, Goods(list(gathered(person.bundle, copies))), person.multiple, facts)
        )
    most = max([1, goal, *(person.multiple or 0 for person in people)])
    legend = "The blue bar is what a person gets, and the orange mark is their fair share."
    if most > _LONGEST_METER:
        legend += f" Bars end at {_LONGEST_METER} times the share."
    return Panel(
        [Meters(meters, min(most, _LONGEST_METER)), Sentence(legend, "muted")], anchor="bundles"
    )


def _warning(person: Person, goal: Value) -> Text:
    if person.value >= goal * person.share.upper:
        return ""
    if person.value < goal * person.share.lower:
        return " ", Badge("short", "violated")
    return " ", Badge("undecided", "undecided")


def _against_the_share(person: Person) -> Text:
    if person.multiple is None:
        return "a fair share of 0"
    part = strong(percentage(person.multiple))
    if person.share.exact:
        return part, " of a fair share of ", person.share.lower
    return "at least ", part, " of a fair share"


def _on_envy(envy: EnvyReport, is_unequal: bool) -> str:
    """EF, EFX and EF1 in everyday words."""
    if envy.envy_free:
        return "Nobody would rather have what someone else gets (envy-free)."
    words = "Someone would rather have what another gets"
    if envy.efx:
        words += ", but not if any one good were taken out of it (EFX and EF1)."
    elif envy.ef1:
        words += ", but not if the best good were taken out of it (EF1, though not EFX)."
    else:
        words += ", even if the best good were taken out of it (neither EF1 nor EFX)."
    if is_unequal:
        words += " With unequal entitlements, envy of a larger part is to be expected."
    return words


def _card(
    person: Person,
    worths: dict[str, Value],
    copies: Mapping[str, str],
    envy: EnvyReport,
    goal: Value,
    anchor: str,
) -> Block:
    """All that the page says of one person. `worths` are her values, by the goods' names."""
    name = verbatim(person.name)
    hers = _valued(person.bundle, worths, copies)
    best_first = sorted(hers, key=hers.__getitem__, reverse=True)
    goods = [(verbatim(good), " ", small("(", hers[good], ")")) for good in best_first]
    worth = (strong(person.value), " in ", name, "'s own values: ", _against_the_share(person), ".")
    fields = [
        labelled("Entitled to", _entitlement(person)),
        labelled("Gets", joined(", ", goods) if goods else "Nothing."),
        labelled("Worth", worth, _shortfall(person, goal)),
        Field("Could secure", list(_secured(person, worths, copies))),
        labelled("Envies", *_envied(person, envy)),
    ]
    return Panel(
        [Heading((name, _warning(person, goal)), 3), Fields(fields)], "card person", anchor
    )


def _entitlement(person: Person) -> Text:
    return "" if person.entitlement is None else f"{plain_part(person.entitlement)} of the whole."


def _shortfall(person: Person, goal: Value) -> Text:
    lack = person.share.lower - person.value
    if lack <= 0 or person.value >= goal * person.share.lower:
        return ""
    return (
        "That is ",
        "" if person.share.exact else "at least ",
        strong(lack),
        " less than the share.",
    )


def _secured(
    person: Person, worths: dict[str, Value], copies: Mapping[str, str]
) -> Iterator[Block]:
    """Her share, and the split that secures it."""
    name = verbatim(person.name)
    count = counted(person.d, "pile")
    if not person.share.upper:
        yield Sentence(
            (f"Nothing. However the goods are split into {count}, one is worth 0 to ", name, ".")
            if person.ell == 1
            else (f"Nothing. Of any {count}, the {person.ell} worst are worth 0 to ", name, ".")
        )
        return
    worst = "the worst one" if person.ell == 1 else f"the {person.ell} worst"
    how = f", by splitting the goods into these {count} and being left with {worst}, in orange."
    limit: Text = " No split secures more."
    if not person.share.exact:
        limit = " A better split may exist, but none secures more than ", person.share.upper, "."
    yield Sentence((strong(person.share.lower), how, limit))
    piles = [_valued(pile, worths, copies) for pile in person.share.partition]
    labels = {label: worth for pile in piles for label, worth in pile.items()}
    yield partition_chart(piles, labels, person.ell)


def _valued(
    bundle: Sequence[str], worths: Mapping[str, Value], copies: Mapping[str, str]
) -> dict[str, Value]:
    """What each label of a bundle is worth."""
    labelled_goods = gathered(bundle, copies).items()
    return {label: sum(worths[good] for good in goods) for label, goods in labelled_goods}


def _envied(person: Person, envy: EnvyReport) -> Iterator[Text]:
    """A sentence for each person whom she envies, the most envied first."""
    grudges = envy.of(person.name)
    if not grudges:
        yield "Nobody."
    for grudge in grudges[:_MOST_ENVIED_ON_A_PAGE]:
        theirs = (
            ", whose goods are worth ",
            person.value + grudge.by,
            " to ",
            verbatim(person.name),
        )
        yield strong(verbatim(grudge.agent)), theirs, ": that is ", strong(grudge.by), " more."
    if len(grudges) > _MOST_ENVIED_ON_A_PAGE:
        yield "And others, by less."
