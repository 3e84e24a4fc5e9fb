"""Numbers in a table, where the other numbers can tell what "1,250" means."""

import re
from collections.abc import Callable, Iterable

from django.core.exceptions import ValidationError

from alertplan.reading.numbers import Number, read_number
from alertplan.reading.text import tidy

# A mark that cannot separate thousands: after a lone zero, or not before exactly three digits.
_SURE = re.compile(r"(?<![\d.,])0([.,])\d|\d([.,])(?:\d{1,2}|\d{4,})(?![\d.,])")
_ONE_NUMBER = re.compile(r"[^.,]*(?:[.,]\d{3})*[.,]\d+")


def decimal_mark_of(cells: Iterable[str]) -> str:
    """The mark that these numbers use, or "" if none shows it or if they differ."""
    marks = {
        match[1] or match[2]
        for cell in cells
        if (match := _SURE.search(cell)) and _ONE_NUMBER.fullmatch(cell)
    }
    return marks.pop() if len(marks) == 1 else ""


def read_with_mark(cell: str | float, decimal_mark: Callable[[], str]) -> Number:
    """As read_number. For "1,250" it calls `decimal_mark`, and asks only if that gives none."""
    try:
        return read_number(cell)
    except ValidationError as refusal:
        if refusal.code != "ambiguous" or not (mark := decimal_mark()):
            raise
    text = tidy(cell)
    return read_number(f"{text}0" if text[-4] == mark else text[:-4] + text[-3:])
