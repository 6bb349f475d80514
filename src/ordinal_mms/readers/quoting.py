"""Quotes that the csv module would read past, gluing two numbers or swallowing a row."""

import re

from ordinal_mms.readers.notation import is_number
from ordinal_mms.spec.errors import InputError


def refuse_broken_quotes(text: str, delimiter: str) -> None:
    """Refuse the first quoted cell that is not closed where it should be."""
    if '"' not in text:
        return
    ends = re.escape(delimiter + "\n" + "\t" * (delimiter == " "))
    # A group under `*+` must be atomic. If a plain one fails midway, Python before 3.11.5 goes on
    # from where it failed.
    sound = re.compile(rf'(?>[^"]*+"[^"\n]*+"(?![^{ends}]))*+[^"]*+')
    field = re.compile(rf'"((?>[^"]++|"")*+)("?)([^{ends}]*+)')
    at = 0
    while at < len(text):
        skipped = sound.match(text, at)
        at = skipped.end() if skipped else at
        before = text[max(0, at - 100) : at]
        before = before if delimiter == " " else before.rstrip(" ")
        # A quote within a cell, as in 5" nail, opens nothing.
        if before and not re.match(f"[{ends}]", before[-1]):
            at += 1
            continue
        found = field.match(text, at)
        if found is None:
            return
        if cause := _fault(found[1], found[2], found[3], delimiter):
            raise InputError(f"Row {text.count(chr(10), 0, at) + 1}: {cause}.")
        at = found.end()


def _fault(inside: str, closing: str, after: str, delimiter: str) -> str | None:
    """What is wrong with a quoted cell, from what is `inside` its quotes and `after` them."""
    if not closing:
        return "a quote is opened and never closed; close it, or remove it"
    if "\n" in inside and (after.strip() or _holds_a_row(inside, delimiter)):
        return "a quote is opened and not closed until a later row; close it, or remove it"
    if after.strip() and is_number((inside + after).strip()):
        cell = f'"{inside}"{after}'[:40]
        return f"the cell {cell} goes on after its closing quote; mend the quotes"
    return None


def _holds_a_row(inside: str, delimiter: str) -> bool:
    """A name or a remark may have a line break, but not values beside it."""
    cells = [cell.strip() for line in inside.split("\n") for cell in line.split(delimiter)]
    return sum(map(is_number, cells)) > (0 if delimiter in inside else 1)
