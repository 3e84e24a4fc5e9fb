"""A file as grids of text: one for a CSV file, one per sheet for a workbook. Both stream."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import datetime, time
from functools import partial
from typing import IO, Any, NamedTuple

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from alertplan.reading.numbers import write_number
from alertplan.tables.encodings import encoding_of

MEGABYTE = 1024 * 1024
MAX_BYTES = 500 * MEGABYTE
MAX_UNPACKED_BYTES = 1000 * MEGABYTE
# Of a workbook, all but the cells is held in memory: its texts and its styles.
MAX_HELD_BYTES = 50 * MEGABYTE
MAX_LINE_LENGTH = 100_000
MAX_COLUMNS = 1000
SEPARATORS = ";,\t|"

Line = tuple[int, list[str]]

_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1b-\x1f]")
_OLD_WORKBOOK = b"\xd0\xcf\x11\xe0"


class Grid(NamedTuple):
    """`lines` starts from the top whenever it is called."""

    lines: Callable[[], Iterator[Line]]
    sheet: str = ""
    separator: str = ""
    encoding: str = ""


def unreadable(cause: str, **params: object) -> ValidationError:
    return ValidationError(cause, code="unreadable", params=params or None)


def is_workbook(file: IO[bytes]) -> bool:
    """By content, since the name may say anything. Refuses what is too large to be either."""
    if file.seek(0, io.SEEK_END) > MAX_BYTES:
        raise unreadable(
            _("The file is larger than %(limit)d MB. Split it."), limit=MAX_BYTES // MEGABYTE
        )
    file.seek(0)
    start = file.read(4)
    if start == _OLD_WORKBOOK:
        raise unreadable(
            _("This is an old or password-protected Excel file. Save it as plain XLSX or CSV.")
        )
    if start == b"%PDF":
        raise _not_a_table()
    return start == b"PK\x03\x04"


def text_grids(file: IO[bytes], encoding: str = "") -> list[Grid]:
    """The file as it reads with each separator. The header tells which is meant."""
    encoding = encoding or encoding_of(file)
    return [
        Grid(partial(_csv_lines, file, encoding, separator), "", separator, encoding)
        for separator in SEPARATORS
    ]


def sheet_grids(file: IO[bytes]) -> list[Grid]:
    import openpyxl  # takes a third of a second, which most processes need not spend

    with _reading_a_workbook():
        parts = zipfile.ZipFile(file).infolist()
        held = (p for p in parts if not p.filename.startswith(("xl/worksheets/", "xl/media/")))
        if (
            sum(part.file_size for part in parts) > MAX_UNPACKED_BYTES
            or sum(part.file_size for part in held) > MAX_HELD_BYTES
        ):
            raise unreadable(_("The workbook is too large once unpacked. Save it as CSV."))
        with warnings.catch_warnings(action="ignore"):  # of styles and extensions that it skips
            book = openpyxl.load_workbook(file, read_only=True, data_only=True, keep_links=False)
    return [Grid(partial(_sheet_lines, sheet), sheet.title) for sheet in book.worksheets]


def _csv_lines(file: IO[bytes], encoding: str, separator: str) -> Iterator[Line]:
    reader = csv.reader(_text_lines(file, encoding), delimiter=separator, skipinitialspace=True)
    number = 1
    try:
        for cells in reader:
            yield number, cells
            number = reader.line_num + 1
    except csv.Error:
        cause = _("Line %(line)d opens a quotation mark that is never closed.")
        raise unreadable(cause, line=number) from None


class _Cursor(io.RawIOBase):
    """A position of its own in a shared file, so that a pass can start in the midst of another."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file, self._position = file, 0

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        self._file.seek(self._position)
        block = self._file.read(len(buffer))
        buffer[: len(block)] = block
        self._position += len(block)
        return len(block)


def _decoded(file: IO[bytes], encoding: str) -> Iterator[str]:
    text = io.TextIOWrapper(io.BufferedReader(_Cursor(file)), encoding, "replace", newline="")
    try:
        yield from iter(partial(text.readline, MAX_LINE_LENGTH + 1), "")
    except UnicodeError:  # UTF-16 without its mark, which "replace" does not cover
        yield "\ufffd"


def _text_lines(file: IO[bytes], encoding: str) -> Iterator[str]:
    for number, line in enumerate(_decoded(file, encoding), 1):
        if _CONTROL.search(line):
            raise _not_a_table(number)
        if "\ufffd" in line:
            cause = _("Line %(line)d is not readable as %(encoding)s. Save the file as UTF-8.")
            raise unreadable(cause, line=number, encoding=encoding)
        if len(line) > MAX_LINE_LENGTH:
            cause = _("Line %(line)d is longer than %(limit)d characters.")
            raise unreadable(cause, line=number, limit=MAX_LINE_LENGTH)
        yield line.lstrip("\ufeff").rstrip("\x1a")  # a joined file's mark; the end mark of DOS


def _sheet_lines(sheet: Any) -> Iterator[Line]:
    """Not `iter_rows`, which keeps the height of every row that LibreOffice wrote in memory.

    It also trusts the size that a sheet states, and some programs state one that leaves rows out.
    """
    from openpyxl.worksheet._reader import WorkSheetParser

    book = sheet.parent
    with _reading_a_workbook(), sheet._get_source() as source:
        parser = WorkSheetParser(
            source,
            sheet._shared_strings,
            data_only=True,
            epoch=book.epoch,
            date_formats=book._date_formats,
            timedelta_formats=book._timedelta_formats,
        )
        for number, cells in parser.parse():
            parser.row_dimensions.clear()
            texts = {cell["column"]: _as_text(cell["value"]) for cell in cells}
            yield number, [texts.get(column, "") for column in range(1, max(texts, default=0) + 1)]


def _as_text(value: object) -> str:
    """A cell in a form that the readers of typed values take without a question."""
    match value:
        case None:
            return ""
        case float():
            return write_number(float(f"{value:.15g}"))  # the digits that Excel shows
        case datetime() if value.time() == time():
            return value.date().isoformat()
        case _:
            return str(value)


@contextmanager
def _reading_a_workbook() -> Iterator[None]:
    try:
        yield
    except ValidationError:
        raise
    except Exception as error:  # openpyxl lets through whatever zip and XML raise
        cause = _("This is not an XLSX workbook, or it is damaged. Save it again as XLSX or CSV.")
        raise unreadable(cause) from error


def _not_a_table(line: int = 1) -> ValidationError:
    if line == 1:
        return unreadable(_("This is not a table. Give a CSV or XLSX file."))
    return unreadable(_("Line %(line)d holds something that is not text."), line=line)
