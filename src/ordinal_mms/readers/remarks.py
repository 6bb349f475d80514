"""What a step of the reader has to say, and how that becomes a reading or a question.

A step is a generator. It yields its remarks and returns its result, so the next step calls it as
`grid = yield from step(text)`. A step that has a question goes on as best it can, so that the
later steps can add theirs. One that cannot go on raises `InputError`.
"""

from collections.abc import Callable, Generator, Sequence
from dataclasses import dataclass, replace
from typing import Generic, TypeAlias, TypeVar

from ordinal_mms.spec.errors import InputError

Found = TypeVar("Found")
Item = TypeVar("Item")

# A message lists this many things of one kind, and says how many more there are.
MOST_LISTED = 10


@dataclass(frozen=True)
class Mention:
    """A few words on how the input was read. `left_out` names what they say was passed over."""

    text: str
    left_out: Sequence[str] = ()


@dataclass(frozen=True)
class Obeyed:
    """A name that a setting such as `drop` gave, and that the input turned out to have."""

    name: str


@dataclass(frozen=True)
class Doubt:
    """Something that can be read in two ways. With a `guess` it is a note, and else a question.

    >>> doubt = Doubt("Row 1 counts up", "give `header`", guess="was read as values")
    >>> doubt.note, doubt.question
    ('Row 1 counts up, and was read as values; give `header`.', 'Row 1 counts up; give `header`.')
    """

    finding: str
    advice: str
    guess: str | None = None

    @property
    def question(self) -> str:
        """The sentence that stops the reading."""
        return f"{self.finding}; {self.advice}."

    @property
    def note(self) -> str:
        """The sentence that owns up to the guess."""
        return f"{self.finding}, and {self.guess}; {self.advice}."


Remark: TypeAlias = Mention | Obeyed | Doubt
Step: TypeAlias = Generator[Remark, None, Found]


@dataclass(frozen=True)
class Outcome(Generic[Found]):
    """What a whole run of steps returned, and its remarks by kind."""

    found: Found
    facts: tuple[str, ...]
    left_out: tuple[str, ...]
    notes: tuple[str, ...]


def outcome_of(steps: Step[Found], strict: bool = False) -> Outcome[Found]:
    """Run the steps. Raise one `InputError` with every question, and with a refusal if one came.

    If `strict`, each guess is a question too.
    """
    remarks: list[Remark] = []
    try:
        found = _run(steps, remarks.append)
    except InputError as refusal:
        questions = _questions(remarks, strict)
        if not questions:
            raise
        raise InputError(" ".join([*questions, str(refusal)])) from None
    if questions := _questions(remarks, strict):
        raise InputError(" ".join(questions))
    facts = [remark for remark in remarks if isinstance(remark, Mention)]
    notes = [remark.note for remark in remarks if isinstance(remark, Doubt)]
    return Outcome(
        found,
        facts=tuple(fact.text for fact in facts),
        left_out=tuple(name for fact in facts for name in fact.left_out),
        notes=tuple(dict.fromkeys(notes)),
    )


def _run(steps: Step[Found], hear: Callable[[Remark], None]) -> Found:
    """The result of the steps. `hear` gets each remark as it is made."""
    while True:
        try:
            hear(next(steps))
        except StopIteration as end:
            found: Found = end.value
            return found


def _questions(remarks: Sequence[Remark], strict: bool) -> list[str]:
    """The sentences of the doubts that stop the reading, each once."""
    doubts = [remark for remark in remarks if isinstance(remark, Doubt)]
    asked = [doubt.question for doubt in doubts if strict or doubt.guess is None]
    return list(dict.fromkeys(asked))


def obeying(names: dict[str, str], steps: Step[Found]) -> Step[Found]:
    """Run the steps, and refuse any of the `names` that none obeyed. Each maps to its refusal."""
    obeyed = set()
    while True:
        try:
            remark = next(steps)
        except StopIteration as end:
            found: Found = end.value
            break
        if isinstance(remark, Obeyed):
            obeyed.add(remark.name)
        yield remark
    refusals = [refusal for name, refusal in names.items() if name not in obeyed]
    if refusals:
        raise InputError(" ".join(refusals))
    return found


def for_each(items: Sequence[Item], doubt_of: Callable[[Item], Doubt]) -> Step[None]:
    """A doubt for each of the first items. The last of them says how many more there are."""
    doubts = [doubt_of(item) for item in items[:MOST_LISTED]]
    if len(items) > MOST_LISTED:
        more = f"The same goes for {len(items) - MOST_LISTED:,} more"
        doubts[-1] = replace(doubts[-1], advice=f"{doubts[-1].advice}. {more}")
    yield from doubts


def left_out(names: Sequence[str]) -> Mention:
    """The fact that these parts of the input were not read.

    >>> left_out(["row 4", "row 7"]).text
    'row 4 left out; row 7 left out'
    """
    shown = list(names[:MOST_LISTED])
    if len(names) > MOST_LISTED:
        shown.append(f"{len(names) - MOST_LISTED:,} more")
    return Mention("; ".join(f"{name} left out" for name in shown), names)
