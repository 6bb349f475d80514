"""What every result can do once it has a view: print, write a page, and show in a notebook."""

import os
from abc import ABC, abstractmethod
from typing import Any

from ordinal_mms.api.destinations import Ledger
from ordinal_mms.output.notebook import keyed_table, notebook_html
from ordinal_mms.spec.errors import InputError
from ordinal_mms.spec.instance import Instance, Reading
from ordinal_mms.verification.runner.atomic import write_atomically
from ordinal_mms.verification.runner.known_files import is_known
from ordinal_mms.view.blocks import Detail, View
from ordinal_mms.view.words import owning_up


class Shown(ABC):
    """A result. It says what it shows in `view`, and the renderers of `output` do the rest."""

    @abstractmethod
    def to_json(self) -> dict[str, Any]:
        """The object that the command prints as JSON."""

    @abstractmethod
    def view(self, detail: Detail = Detail.BRIEF) -> View:
        """The result's headings, sentences, tables and charts."""

    def __str__(self) -> str:
        """What the command prints, but for the notes, which it writes to standard error."""
        return self._text(Detail.BRIEF)

    def explain(self) -> str:
        """What `--explain` prints: the run of `allocate`, or the proof of `best`, and the result.

        An audit tells each claim in full. Any other result gives its `str`.

        >>> from ordinal_mms import allocate
        >>> "Picking sequence" in allocate([[3, 2, 1], [1, 2, 3]]).explain()
        True
        """
        return self._text(Detail.EXPLAINED)

    def write_report(self, path: str | os.PathLike[str]) -> None:
        """Write the page of `--report`, or for a command that has none, a page with its text.

        >>> from ordinal_mms import best
        >>> best([[3, 2, 1], [1, 2, 3]]).write_report("best.html")
        """
        from ordinal_mms.output.page import page_html

        Ledger().writes("path", path)
        if is_known(path):
            raise InputError(f"{path} was read as input or holds a result; name another file.")
        write_atomically(os.fspath(path), page_html(self.view(Detail.ILLUSTRATED)))

    def table(self) -> tuple[list[str], list[list[str]]]:
        """The headings and the rows that a notebook shows.

        >>> from ordinal_mms import share
        >>> share([[3, 2, 1]], out_of=2).table()
        (['name', 'share'], [['a1', '3']])
        """
        return keyed_table(self.view())

    def _repr_html_(self) -> str:
        return notebook_html(self.view())

    def _text(self, detail: Detail) -> str:
        # rich is slow to load, and most programs print no result.
        from ordinal_mms.output.terminal import terminal_text

        return terminal_text(self.view(detail)).rstrip("\n")


class AboutTable(Shown):
    """A result about one table. It has the table's reading, and its scope owns up to any guess."""

    scope: str
    instance: Instance | None

    def __post_init__(self) -> None:
        object.__setattr__(self, "scope", owning_up(self.scope, self.instance))

    @property
    def reading(self) -> Reading:
        """How the table was read: its `agents` and `goods`, what was `left_out`, and the `notes`.

        >>> from ordinal_mms import share
        >>> share({"Ann": {"car": 5, "desk": 3}}, out_of=2).reading.goods
        ('car', 'desk')
        """
        return Reading.of(self.instance) if self.instance else Reading((), ())
