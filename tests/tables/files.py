"""Tables as programs save them."""

import csv
import io

import openpyxl


def text_file(rows, *, separator=";", encoding="utf-8", line_end="\r\n", quoting=csv.QUOTE_MINIMAL):
    lines = []
    for row in rows:
        line = io.StringIO()
        csv.writer(line, delimiter=separator, quoting=quoting).writerow(row)
        lines.append(line.getvalue().removesuffix("\r\n") + line_end)
    return io.BytesIO("".join(lines).encode(encoding))


def workbook(**sheets):
    book = openpyxl.Workbook(write_only=True)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    file = io.BytesIO()
    book.save(file)
    return file
