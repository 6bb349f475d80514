"""Search several sizes in one run, under one time limit and with one checkpoint."""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from itertools import product
from typing import TypeAlias

from ordinal_mms.api.arguments import Progress, whole_number
from ordinal_mms.api.search.arguments import MOST_AGENTS, MOST_GOODS
from ordinal_mms.api.search.results import SearchResult
from ordinal_mms.readers.numbers import quoted
from ordinal_mms.spec.errors import InputError
from ordinal_mms.spec.question import Question
from ordinal_mms.spec.verdict import Verdict
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.search.conclusion import Campaign

# A number, a Python range, or text such as "5" or "2..4". For goods, "any" too.
Sizes: TypeAlias = int | str | range

_RANGE = re.compile(r"\s*([0-9]{1,9})\s*\.\.\s*([0-9]{1,9})\s*")
# No table that anyone reads has more cells, and each costs some time to set up.
_MOST_SIZES = 1_000
# A size that ran out of time starts afresh only if it can now have this many times as long.
_WORTH_ANOTHER_TRY = 3


def is_range(given: Sizes) -> bool:
    return isinstance(given, range) or (isinstance(given, str) and ".." in given)


def all_sizes(agents: Sizes, goods: Sizes) -> list[tuple[int | str, int | str]]:
    """Each pair of a number of agents and a number of goods, by agents and then by goods."""
    sizes = list(
        product(_sizes_in(agents, "agents", MOST_AGENTS), _sizes_in(goods, "goods", MOST_GOODS))
    )
    if len(sizes) > _MOST_SIZES:
        raise InputError(f"The ranges make {len(sizes):,} sizes; give at most {_MOST_SIZES:,}.")
    return sizes


def _sizes_in(given: Sizes, name: str, most: int) -> list[int | str]:
    """The sizes that a setting names, smallest first. Text that is no number stays as it is.

    >>> _sizes_in("2..4", "agents", 9), _sizes_in(range(4, 9, 2), "goods", 9)
    ([2, 3, 4], [4, 6, 8])
    """
    if isinstance(given, str) and re.fullmatch(r"\s*[0-9]{1,9}\s*", given):
        return [int(given)]
    if isinstance(given, str) and is_range(given):
        ends = _RANGE.fullmatch(given)
        if ends is None or int(ends[1]) > int(ends[2]):
            raise InputError(f"`{name}` takes a rising range such as 2..4, not {quoted(given)}.")
        given = range(int(ends[1]), int(ends[2]) + 1)
    if not isinstance(given, range):
        return [given]
    if not given:
        raise InputError(f"`{name}` is {given}, which is empty.")
    for end in (given[0], given[-1]):
        whole_number(end, f"`{name}`", 1, most)
    return [*sorted(given)]


def search_each(
    claims: Mapping[Question, str],
    search: Callable[[Question, Campaign], SearchResult],
    campaign: Campaign,
    progress: Progress | None,
) -> list[SearchResult]:
    """The result for each question. Each uses all the cores in its turn, the smallest first.

    A size gets an equal part of the time that is left, so a hard one cannot starve the others.
    Those that ran out of time then try again, the smallest first, in what the others did not use.
    """
    questions = list(claims)
    deadline = campaign.deadline
    quiet = replace(campaign.runner, progress=None)
    results: dict[Question, SearchResult] = {}
    seconds_tried: dict[Question, float] = {}
    waiting = sorted(questions, key=lambda question: question.n * (question.m or 1))
    if progress:
        progress(0, len(questions))
    while waiting:
        question = waiting.pop(0)
        least = _WORTH_ANOTHER_TRY * seconds_tried.get(question, 0)
        if question in results and deadline.remaining() <= least:
            continue
        seconds_tried[question] = max(least, deadline.remaining() / (len(waiting) + 1))
        turn = Deadline.after(seconds_tried[question])
        branch = campaign.branch(claims[question].rstrip("."), turn)
        result = search(question, replace(branch, runner=quiet, outcomes=[]))
        if question not in results or result.verdict is not Verdict.UNDECIDED:
            results[question] = result
        if _is_open(result) and (result.pieces["timed-out"] or turn.expired()):
            waiting.append(question)
        if progress:
            progress(sum(each not in waiting for each in results), len(questions))
    return [results[question] for question in questions]


def _is_open(result: SearchResult) -> bool:
    """Is the verdict undecided, or the best ratio not yet exact?"""
    is_bracket = result.ratio is not None and not result.ratio.is_exact
    return result.verdict is Verdict.UNDECIDED or is_bracket
