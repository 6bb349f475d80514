"""The results for several sizes as one grid: in a terminal, on a page, as JSON and in LaTeX."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields
from typing import Any

from ordinal_mms.api.search.results import SearchResult
from ordinal_mms.spec.schemas import format_tag
from ordinal_mms.spec.types import Value
from ordinal_mms.spec.verdict import Verdict, overall
from ordinal_mms.view.blocks import (
    Blank,
    Block,
    Column,
    Detail,
    Fold,
    Heading,
    Sentence,
    Table,
    VerdictLine,
    View,
)
from ordinal_mms.view.text import Badge, Link, Text, strong
from ordinal_mms.view.words import counted

_COUNTED_AS = {Verdict.HOLDS: "proved", Verdict.VIOLATED: "refuted", Verdict.UNDECIDED: "undecided"}
_LATEX_WORDS = {Verdict.HOLDS: "holds", Verdict.VIOLATED: "fails", Verdict.UNDECIDED: "?"}
_NO_RATIO = "–"
# A terminal has room for so many sizes side by side. A wider grid is shown in bands.
_MOST_COLUMNS = 7


@dataclass(frozen=True)
class GridResult(SearchResult):
    """What `search` returns for a range of sizes. Its other fields are those of the worst size."""

    @classmethod
    def of(cls, results: Sequence[SearchResult]) -> "GridResult":
        worst = min(results, key=_badness)
        parts = {field.name: getattr(worst, field.name) for field in fields(SearchResult)}
        parts["verdict"] = overall(result.verdict for result in results)
        parts["scope"] = _scope(results, worst)
        parts["results"] = tuple(results)
        return cls(**parts)

    def to_json(self) -> dict[str, Any]:
        rows = _rows(self.results)
        return {
            "format": format_tag("sizes", 1),
            "verdict": self.verdict.value,
            "scope": self.scope,
            "agents": [row[0].question.n for row in rows],
            "goods": [_goods(result) for result in rows[0]],
            "results": [result.to_json() for result in self.results],
        }

    def view(self, detail: Detail = Detail.BRIEF) -> View:
        grid = _grid(self.results)
        legend = Sentence(" ".join(_legend(self.results)), "muted")
        claim = f"Claim, as for one of the sizes: {self.claim}"
        blocks: list[Block]
        if detail is Detail.ILLUSTRATED:
            blocks = [legend, grid, Heading("Each size"), *map(_fold, self.results)]
        else:
            blocks = [Sentence(claim), legend, *_bands(self.results), *self._remarks(detail)]
        return View("search", self.verdict, self.scope, blocks, grid, "A table of sizes", claim)

    def _remarks(self, detail: Detail) -> Iterator[Block]:
        """Why sizes are undecided, the verdict, and what the proofs rest on."""
        told = [result for result in self.results if result.verdict is Verdict.UNDECIDED][:1]
        if detail is Detail.EXPLAINED:
            told = list(self.results)
        if told:
            yield Blank()
        yield from (Sentence(result.scope) for result in told)
        yield VerdictLine()
        trusted = dict.fromkeys(each for result in self.results for each in result.trusted)
        if trusted:
            yield Sentence(f"Trusted: {'; '.join(trusted)}.")
        resumed = sum(result.pieces["resumed"] for result in self.results)
        if resumed:
            yield Sentence(f"Pieces taken from the checkpoint: {resumed}.")


def _badness(result: SearchResult) -> tuple[int, Value]:
    """The worst size has a counterexample, and among those the lowest ratio. It sorts first."""
    rank = [Verdict.VIOLATED, Verdict.UNDECIDED, Verdict.HOLDS].index(result.verdict)
    upper = result.ratio.upper if result.ratio else None
    return (2 * rank + 1, 0) if upper is None else (2 * rank, upper)


def _scope(results: Sequence[SearchResult], worst: SearchResult) -> str:
    verdicts = [result.verdict for result in results]
    parts = [f"{verdicts.count(v)} {word}" for v, word in _COUNTED_AS.items() if v in verdicts]
    claim = "The claim for the whole share" if worst.seeks_ratio else "The claim"
    scope = f"{claim} was searched at {counted(len(results), 'size')}: {', '.join(parts)}."
    if worst.verdict is Verdict.VIOLATED:
        scope += f" {worst.scope}"
    return scope


def _rows(results: Sequence[SearchResult]) -> list[list[SearchResult]]:
    """One row for each number of agents."""
    agents = dict.fromkeys(result.question.n for result in results)
    return [[result for result in results if result.question.n == n] for n in agents]


def _goods(result: SearchResult) -> int | str:
    return "any" if result.question.m is None else result.question.m


def _anchor(result: SearchResult) -> str:
    return f"size-{result.question.n}-{_goods(result)}"


def _has_ratios(results: Sequence[SearchResult]) -> bool:
    """Is some size asked for a part of the share, and not the whole?"""
    return any(result.question.ratio != 1 for result in results)


def _grid(results: Sequence[SearchResult]) -> Table:
    """The table of sizes, with a row for each number of agents and a column for each of goods."""
    rows = _rows(results)
    questions = [row[0].question for row in rows]
    columns = [
        Column("Agents", [str(each.n) for each in questions], numeric=True, key="agents"),
        Column("Share", [f"{each.ell}-out-of-{each.d}" for each in questions], key="share"),
    ]
    if _has_ratios(results):
        columns.append(Column("Ratio", [str(each.ratio) for each in questions], key="ratio"))
    for column in zip(*rows, strict=True):
        heading = str(_goods(column[0]))
        cells = [Link(_cell(result), _anchor(result)) for result in column]
        columns.append(Column(heading, cells, key=heading))
    return Table(columns, compact=True)


def _bands(results: Sequence[SearchResult]) -> Iterator[Block]:
    rows = _rows(results)
    for start in range(0, len(rows[0]), _MOST_COLUMNS):
        yield Blank()
        yield _grid([result for row in rows for result in row[start : start + _MOST_COLUMNS]])


def _cell(result: SearchResult) -> Badge:
    """The verdict, or the best ratio, in the verdict's colour."""
    word = result.verdict.value
    if result.seeks_ratio:
        word = _ratio_text(result) or _NO_RATIO
    return Badge(word, result.verdict.value)


def _ratio_text(result: SearchResult) -> str | None:
    """An exact ratio, or both ends of what is known. None if every share is 0."""
    if result.ratio is None:
        return None
    ends = (result.ratio.lower, result.ratio.upper)
    lower, upper = ("?" if end is None else str(end) for end in ends)
    if result.ratio.approached:
        return f"{lower}+"
    return lower if result.ratio.is_exact else f"[{lower}, {upper}]"


def _legend(results: Sequence[SearchResult]) -> Iterator[str]:
    """The sentences that say how to read the grid, for the marks that it has."""
    yield "Each numbered column is a number of goods."
    if not results[0].seeks_ratio:
        return
    if results[0].conjecture == "algorithm":
        yield "A cell has the algorithm's worst ratio."
    else:
        yield "A cell has the best ratio."
    texts = [_ratio_text(result) for result in results]
    if any(text and text.startswith("[") for text in texts):
        yield "In [a, b], a is proved and an instance shows that b is the most."
    if any(text and text.endswith("+") for text in texts):
        yield "A ratio with a plus sign is only approached."
    if None in texts:
        yield f"Where it has {_NO_RATIO}, every share is 0."


def _fold(result: SearchResult) -> Fold:
    """The whole page of one size, behind a line with its cell."""
    summary: Text = (strong(result.question.size), " ", _cell(result))
    blocks = [Sentence(result.scope), *result.view(Detail.ILLUSTRATED).blocks]
    return Fold(summary, blocks, anchor=_anchor(result))


def latex_grid(results: Sequence[SearchResult]) -> str:
    """The grid as a `tabular` that needs no package. Comments above it give each size's scope."""
    rows = _rows(results)
    with_ratio = _has_ratios(results)
    # A comment ends with its line, so a name with a line break in it must not be let out.
    lines = [f"% {' '.join(result.scope.split())}" for result in results]
    labels = ["$n$", "Share", *(["Ratio"] if with_ratio else [])]
    headings = [f"$m = {each.question.m}$" if each.question.m else "any $m$" for each in rows[0]]
    lines.append(rf"\begin{{tabular}}{{{'l' * len(labels)}|{'c' * len(headings)}}}")
    lines.append(" & ".join(labels + headings) + r" \\ \hline")
    for row in rows:
        question = row[0].question
        cells = [f"${question.n}$", f"${question.ell}$-out-of-${question.d}$"]
        if with_ratio:
            cells.append(f"${question.ratio}$")
        lines.append(" & ".join(cells + list(map(_latex_cell, row))) + r" \\")
    lines.append(r"\end{tabular}")
    return "\n".join(lines) + "\n"


def _latex_cell(result: SearchResult) -> str:
    if not result.seeks_ratio:
        return _LATEX_WORDS[result.verdict]
    ratio = _ratio_text(result)
    return "--" if ratio is None else f"${ratio}$"
