"""A saved table as rows of text, however it was saved. docs/input.md says what is understood."""

import io
import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import IO, NamedTuple

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from alertplan.reading.names import fold
from alertplan.tables import grids
from alertplan.tables.grids import MAX_COLUMNS, Grid, unreadable
from alertplan.tables.problems import Problem, Problems

MAX_ROWS = 5_000_000
HEADER_WITHIN_LINES = 100
PROGRESS_EVERY_ROWS = 10_000

# Is told the rows read so far, and the share of the file that they are, if that is known.
Progress = Callable[[int, float | None], None]

# What keeps a spreadsheet from taking text for a number or a formula: ="0049" and '+49.
_SHIELD = re.compile(r"""="([^"]*)"|'([-+=@].*)""", re.DOTALL)
_REMARK = re.compile(r"\s*[(\[].*[)\]]$")


class Column(NamedTuple):
    """A column by its key and its other headings, the best first. Case and accents don't count."""

    key: str
    headings: tuple[str, ...] = ()
    required: bool = False


@dataclass(frozen=True)
class Header:
    grid: Grid
    line: int
    headings: list[str]
    known: dict[str, int]  # the position of each column that was asked for
    others: list[int]

    def require(self, columns: Sequence[Column]) -> None:
        """For columns that only some kinds of table need."""
        required = [column._replace(required=True) for column in columns]
        if _missing(self, required):
            raise _no_header(self, required)


@dataclass(slots=True)
class Row:
    header: Header
    line: int
    cells: list[str]

    def __getitem__(self, key: str) -> str:
        """The cell of a column, or "" if the table has no such column."""
        position = self.header.known.get(key)
        return "" if position is None else self.cells[position]

    def __contains__(self, key: str) -> bool:
        return key in self.header.known

    def heading(self, key: str) -> str:
        return self.header.headings[self.header.known[key]] if key in self else ""

    @property
    def others(self) -> list[tuple[str, str]]:
        """Heading and cell of each column that was not asked for."""
        return [(self.header.headings[i], self.cells[i]) for i in self.header.others]

    def problem(self, cause: str | ValidationError, column: str = "") -> Problem:
        """`column` is a key, or the heading of another column."""
        text = cause if isinstance(cause, str) else " ".join(cause.messages)
        return Problem(self.line, text, self.heading(column) or column, self.header.grid.sheet)


class Table:
    """Raises ValidationError, here or while it is read, for a file that is not such a table.

    The file must be seekable. Of a workbook, every sheet with the required columns is read.
    """

    def __init__(self, file: IO[bytes], columns: Sequence[Column], *, encoding: str = "") -> None:
        self._file = file
        self._size = file.seek(0, io.SEEK_END)
        is_workbook = grids.is_workbook(file)
        candidates = grids.sheet_grids(file) if is_workbook else grids.text_grids(file, encoding)
        found = [header for grid in candidates if (header := _best_header(grid, columns))]
        if not is_workbook:
            found.sort(key=_merit, reverse=True)
        whole = [header for header in found if not _missing(header, columns)]
        if not whole:
            raise _no_header(max(found, key=lambda h: len(h.known), default=None), columns)
        self.headers = whole if is_workbook else whole[:1]
        self.unread_sheets = [h.grid.sheet for h in found if is_workbook and h not in whole]
        for header in self.headers:
            _refuse_doubles(header)

    @property
    def notes(self) -> list[str]:
        """What a person should know about how the file was read."""
        notes = [
            _("The sheet “%s” was not read: it lacks the columns.") % sheet
            for sheet in self.unread_sheets
        ]
        encoding = self.headers[0].grid.encoding
        if encoding.startswith("windows"):
            notes.append(_("The file was read as %s. Check the accents.") % encoding)
        return notes

    def rows(self, problems: Problems, progress: Progress | None = None) -> Iterator[Row]:
        """Every row that is not empty. One that does not fit the header goes to `problems`."""
        count = 0
        for header in self.headers:
            for row in _rows_under(header):
                count += 1
                if count > MAX_ROWS:
                    cause = _("The table has more than %(limit)d rows. Split it.")
                    raise unreadable(cause, limit=MAX_ROWS)
                if progress and count % PROGRESS_EVERY_ROWS == 0:
                    progress(count, None if header.grid.sheet else self._file.tell() / self._size)
                if misfit := _misfit(row):
                    problems.add(row.problem(misfit))
                else:
                    yield row
        if not count:
            raise unreadable(_("The table has a header, but no rows."))


def _clean(cell: str) -> str:
    text = cell.strip()
    if text.startswith(("=", "'")) and (match := _SHIELD.fullmatch(text)):
        text = match[1] or match[2] or ""
    return text if text.isascii() else unicodedata.normalize("NFC", text)


def _best_header(grid: Grid, columns: Sequence[Column]) -> Header | None:
    """The first of the top lines that names the most columns, or None for an empty grid."""
    top = [(n, cells) for n, cells in islice(grid.lines(), HEADER_WITHIN_LINES) if any(cells)]
    headers = (_as_header(grid, number, cells, columns) for number, cells in top)
    return max(headers, key=lambda h: (not _missing(h, columns), _merit(h)), default=None)


def _merit(header: Header) -> tuple[int, int]:
    """Where no column is known by name, the widest line is the likeliest header."""
    return len(header.known), 0 if header.known else sum(map(bool, header.headings))


def _as_header(grid: Grid, line: int, cells: list[str], columns: Sequence[Column]) -> Header:
    headings = [_clean(cell) for cell in cells[: MAX_COLUMNS + 1]]
    while headings and not headings[-1]:
        headings.pop()
    positions: dict[str, int] = {}
    for names in (headings, [_REMARK.sub("", heading[:200]) for heading in headings]):
        for position, name in enumerate(names):
            positions.setdefault(fold(name[:200]), position)
    known: dict[str, int] = {}
    for column in columns:
        fitting = (positions.get(fold(name)) for name in (column.key, *column.headings))
        if free := [p for p in fitting if p is not None and p not in known.values()]:
            known[column.key] = free[0]
    others = [position for position in range(len(headings)) if position not in known.values()]
    return Header(grid, line, headings, known, others)


def _missing(header: Header | None, columns: Sequence[Column]) -> list[Column]:
    return [c for c in columns if c.required and not (header and c.key in header.known)]


def _no_header(closest: Header | None, columns: Sequence[Column]) -> ValidationError:
    if closest is None:
        return unreadable(_("The file is empty."))
    cause = _("A column is missing. Head it with one of: %(headings)s.")
    return ValidationError(
        [
            unreadable(cause, headings=", ".join((column.key, *column.headings[:6])))
            for column in _missing(closest, columns)
        ]
    )


def _refuse_doubles(header: Header) -> None:
    if len(header.headings) > MAX_COLUMNS:
        raise unreadable(_("The table has more than %(limit)d columns."), limit=MAX_COLUMNS)
    folded = [heading.casefold() for heading in header.headings]
    for position in header.known.values():
        if folded.count(folded[position]) > 1:
            cause = _("Two columns are headed “%(heading)s”. Remove or rename one.")
            raise unreadable(cause, heading=header.headings[position])


def _rows_under(header: Header) -> Iterator[Row]:
    width = len(header.headings)
    for number, raw in header.grid.lines():
        if number <= header.line:
            continue
        cells = [_clean(cell) for cell in raw]
        cells += [""] * (width - len(cells))
        # Joined exports repeat their header.
        if any(cells) and cells[:width] != header.headings:
            yield Row(header, number, cells)


def _misfit(row: Row) -> str:
    separator, width = row.header.grid.separator, len(row.header.headings)
    if not separator:
        return ""
    if any(row.cells[width:]):
        return _(
            "This row has more cells than the header. Put a value that holds “%s” in "
            "quotation marks."
        ) % separator.replace("\t", "⇥")
    for cell in row.cells:
        if ("\n" in cell or "\r" in cell) and cell.count(separator) >= max(width - 1, 1):
            return _("A quotation mark is not closed, so this row swallows the next ones.")
    return ""
