"""Every question that the reader can have, with the settings that answer it.

The step that meets a sign says what it found. If the sign is strong it asks, and if one reading is
far likelier it takes that one and leaves a note. Four principles decide:

1. A word alone drops nothing. The cells must look like what the word says, and stand where such
   cells stand (`signs.py`).
2. A line that is unlike the others is doubted, whatever it is called (`odd_lines.py`,
   `counted_files.py`).
3. People agree more than goods do, so rows that differ far more than columns are goods
   (`orientation.py`).
4. Every guess is part of the result, and `strict` turns it into a question (`remarks.py`).
"""

import json
from enum import Enum

from ordinal_mms.readers.remarks import Doubt

AS_VALUES = "was read as values"
LEFT_OUT = "was left out"


class Rule(Enum):
    """One question, whose value is the advice. A name in braces is filled in as Python text."""

    # The file as a whole.
    ENCODING = "confirm with `encoding={page}`, or give another if names look wrong"
    WHICH_TABLE = "choose one with `sheet`, as in `sheet={name}`"
    UNSEEN_MARKS = 'save it as xlsx to have them checked, or confirm with `hidden="keep"`'
    COUNTS = "confirm with `layout={layout}`"
    COUNTS_OR_VALUES = 'give `layout={layout}` if so, and otherwise `layout="wide"`'
    WRAPPED_LIST = 'confirm with `layout="wide"`, or join the lines if they are one list'
    CONDITION = "give `drop={name}` to go on without it"
    CHORES = "settle chores apart, or give `drop={name}` if these are goods after all"
    ENTITLING_KEY = "give `entitlements={name}` to divide by it, or `drop={name}`"

    # The first row and the first column.
    HEADER_OR_VALUES = "give `header=True` if it is a header, and otherwise `header=False`"
    HEADER = "confirm with `header=True`"
    NAMES_OR_VALUES = "give `names=True` if it numbers the rows, and otherwise `names=False`"
    NAMES = "confirm with `names=True`"

    # A row or column that may be neither an agent nor a good.
    NO_VALUES = "give `drop={name}` to confirm that it holds no values"
    TEXT = "write its values as plain numbers, or give `drop={name}` if it holds none"
    ODD_LINE = "give `drop={name}` to leave it out, or `keep={name}` to read it as values"
    HIDDEN = 'give `hidden="drop"` to leave out all that is hidden, or `hidden="keep"` to read it'
    TOTALS = 'give `totals="drop"` to leave it out, or `totals="keep"` to read it as values'
    COPIES = "give `copies={name}` to make that many of each good, `drop={name}` or `keep={name}`"
    ENTITLEMENTS = "give `entitlements={name}` to divide by it, `drop={name}` or `keep={name}`"
    SAME_NAME = "give `drop={name}` to leave it out, or `keep={both}` to read both"

    # Single cells.
    DECIMAL_MARK = 'give `decimal="point"` or `decimal="comma"`'
    SPLIT_NUMBER = 'quote such numbers, or confirm with `delimiter="comma"`'
    EMPTY_CELL = 'to read it as 0, give `empty="zero"`'
    CURRENCIES = "write all values in one currency"
    ROUNDED = "store such a number as text, with all its digits"

    # What the numbers are.
    RANKS = "give each good's worth, or confirm with `layout={layout}` that more is better"
    LONG_OR_WIDE = 'give `layout="long"` if so, and otherwise `layout="wide"`'
    WHICH_WAY = "give `transpose=True` if the rows are goods, or `transpose=False` if not"

    # An allocation.
    NAME_OR_POSITION = "write the names of the goods as text, such as {name}"
    BUNDLES = "to be sure, list just the goods of each agent, by name"

    def ask(self, finding: str, **names: str) -> Doubt:
        """The question about a finding.

        >>> Rule.CONDITION.ask("The key 'budget' sets a condition", name="budget").question
        'The key \\'budget\\' sets a condition; give `drop="budget"` to go on without it.'
        """
        return self.note(finding, None, **names)

    def note(self, finding: str, guess: str | None, **names: str) -> Doubt:
        """The note that a finding was met with a guess, such as "was left out"."""
        literals = {key: json.dumps(name, ensure_ascii=False) for key, name in names.items()}
        return Doubt(finding, self.value.format(**literals), guess)
