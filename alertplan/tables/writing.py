"""Every spreadsheet that we write. Text stays text, and a German Excel opens it as meant."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from decimal import Decimal
from typing import NamedTuple

from django.http import FileResponse

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
CSV = "text/csv; charset=utf-8"
MAX_WIDTH = 60

_FORMULA = re.compile(r"\s*[-+=@]")
# Excel would turn a reference such as 2026/3 or a CAS number into a date, and drop a leading zero.
_NUMBER_LIKE = re.compile(r"\d[\d./:,eE -]*")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_NOT_IN_A_TITLE = re.compile(r"[\[\]:*?/\\]")


class Worksheet(NamedTuple):
    """A cell is a number, a date, None, or else text. A time is written as its own wall clock."""

    title: str
    header: Sequence[object]
    rows: Iterable[Sequence[object]]


def write_csv(sheet: Worksheet) -> bytes:
    """UTF-8 with a byte order mark, semicolons, decimal commas, and the day first."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter=";")
    writer.writerows([_csv_cell(value) for value in row] for row in (sheet.header, *sheet.rows))
    return text.getvalue().encode("utf-8-sig", errors="replace")


def write_xlsx(sheets: Iterable[Worksheet]) -> bytes:
    import openpyxl  # takes a third of a second, which most processes need not spend
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book = openpyxl.Workbook()
    book.remove(book.worksheets[0])
    for sheet in sheets:
        page = book.create_sheet(_NOT_IN_A_TITLE.sub(" ", str(sheet.title))[:31])
        for row in (sheet.header, *sheet.rows):
            page.append([_xlsx_cell(value) for value in row])
        for column in page.columns:
            column[0].font = Font(bold=True)
            for cell in column:
                if isinstance(cell.value, str):
                    cell.data_type = "s"  # openpyxl takes "=…" for a formula
                elif isinstance(cell.value, date):
                    has_time = isinstance(cell.value, datetime)
                    cell.number_format = "DD.MM.YYYY HH:MM" if has_time else "DD.MM.YYYY"
            widest = max(len(str(cell.value or "")) for cell in column)
            letter = get_column_letter(column[0].column or 1)
            page.column_dimensions[letter].width = min(widest + 3, MAX_WIDTH)
        page.freeze_panes = "A2"
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def csv_response(sheet: Worksheet, *, name: str) -> FileResponse:
    return _download(write_csv(sheet), f"{name}.csv", CSV)


def xlsx_response(sheets: Iterable[Worksheet], *, name: str) -> FileResponse:
    return _download(write_xlsx(sheets), f"{name}.xlsx", XLSX)


def _download(content: bytes, name: str, content_type: str) -> FileResponse:
    file = io.BytesIO(content)
    return FileResponse(file, as_attachment=True, filename=name, content_type=content_type)


def _csv_cell(value: object) -> str:
    match value:
        case None:
            return ""
        case datetime():
            return f"{value:%d.%m.%Y %H:%M}"
        case date():
            return f"{value:%d.%m.%Y}"
        case int() | float() | Decimal():
            return f"{Decimal(str(value)):f}".replace(".", ",")
    text = str(value)
    if _FORMULA.match(text):
        return f"'{text}"
    return f'="{text}"' if _NUMBER_LIKE.fullmatch(text) else text


def _xlsx_cell(value: object) -> object:
    match value:
        case datetime():
            return value.replace(tzinfo=None)
        case None | date() | int() | float() | Decimal():
            return value
    return _NOT_IN_XML.sub("", str(value)) or None
