import csv
import io
from contextlib import suppress
from datetime import datetime

import pytest
from django.core.exceptions import ValidationError
from hypothesis import given
from hypothesis import strategies as st

from alertplan.tables import grids, reader
from alertplan.tables.decimals import decimal_mark_of, read_with_mark
from alertplan.tables.problems import Problem, Problems
from alertplan.tables.reader import Column, Table
from tests.reading.refusals import seeded
from tests.tables.files import text_file, workbook

COLUMNS = [Column("place", ("Ort",), required=True), Column("value", ("Wert",), required=True)]


def read(file, **options):
    file = io.BytesIO(file) if isinstance(file, bytes) else file
    problems = Problems()
    rows = [[row["place"], row["value"]] for row in Table(file, COLUMNS, **options).rows(problems)]
    problems.refuse_if_any()
    return rows


def refused(file, **options):
    with pytest.raises(ValidationError) as refusal:
        read(file, **options)
    return " ".join(refusal.value.messages)


cells = st.text("aZ09 .,;|\t\"'<µüěř-", max_size=8).map(lambda text: f"x{text}x")


@seeded
@given(
    rows=st.lists(st.lists(cells, min_size=2, max_size=2), min_size=1, max_size=5),
    separator=st.sampled_from(";,\t|"),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]),
    line_end=st.sampled_from(["\n", "\r\n", "\r"]),
    quoting=st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    above=st.lists(st.sampled_from([[], ["Report, March; 2026"], ["", ""]]), max_size=3),
    header=st.sampled_from([["place", "value"], [" ORT", "wert "], ["Place (name)", "Wert [mg]"]]),
    gaps=st.sampled_from([[], [[]], [["", ""]]]),
    is_mirrored=st.booleans(),
)
def test_however_a_table_is_saved_it_gives_the_same_rows(
    rows, above, header, gaps, is_mirrored, **saving
):
    body = [header, *(line for row in rows for line in (row, *gaps))]
    saved = above + [line[::-1] if is_mirrored else line for line in body]
    assert read(text_file(saved, **saving)) == rows


@seeded
@given(st.sampled_from([b"", b"place;value\n", b"PK\x03\x04", b"\xff\xfe"]), st.binary(max_size=60))
def test_no_file_gives_anything_but_rows_or_a_refusal(start, rest):
    with suppress(ValidationError):
        assert all(len(row) == 2 for row in read(start + rest))


@pytest.mark.parametrize(
    ("encoding", "place"),
    [
        ("windows-1252", "Düsseldorf"),
        ("windows-1252", "Genève"),
        ("windows-1252", "µg/m³"),
        ("windows-1250", "Děčín"),
        ("windows-1250", "Mělník"),
        ("windows-1250", "Győr"),
        ("windows-1250", "Galaţi"),
        ("windows-1251", "Русе"),
    ],
)
def test_a_code_page_is_told_from_a_single_word_and_named(encoding, place):
    file = text_file([["place", "value"], [place, "1"]], encoding=encoding)
    assert read(file) == [[place, "1"]]
    assert encoding in Table(file, COLUMNS).notes[0]


def test_a_given_encoding_holds_and_a_wrong_one_is_refused_with_the_line():
    content = "place;value\nKöln;1\n".encode("cp850")
    assert read(content, encoding="cp850") == [["Köln", "1"]]
    assert "Line 2 is not readable as utf-8" in refused(content, encoding="utf-8")
    assert "Line 1 is not readable as utf-16" in refused(content, encoding="utf-16")


def test_a_stray_byte_does_not_turn_utf_8_into_a_code_page():
    content = "place;value\nDüsseldorf;1\nKöln;2\n".encode() + b"Worms\xff;3"
    assert "Line 4 is not readable as utf-8" in refused(content)


def test_a_workbook_gives_the_rows_of_every_sheet_that_has_the_columns():
    file = workbook(
        Notes=[["About this file"]],
        March=[["Laboratory"], [], ["Ort", "Wert"], ["Worms", 1.125], ["Mainz", 0.1 + 0.2]],
        April=[["Wert", "Ort"], [datetime.fromisoformat("2026-04-01"), "Köln"], [7]],
    )
    assert read(file) == [["Worms", "1.1250"], ["Mainz", "0.3"], ["Köln", "2026-04-01"], ["", "7"]]
    assert Table(file, COLUMNS).notes == ["The sheet “Notes” was not read: it lacks the columns."]


def test_a_workbook_keeps_columns_and_line_numbers_over_gaps():
    file = workbook(Sheet=[[], [None, "Ort", "Note", "Wert"], [], [None, "Worms", None, 7]])
    [row] = Table(file, COLUMNS).rows(Problems())
    assert (row.line, row["place"], row["value"]) == (4, "Worms", "7")


def test_joined_exports_and_shielded_cells_read_as_meant():
    content = '\ufeffplace;value\na;="0049"\n\ufeffplace;value\nb;\'+49\n\x1a'.encode()
    assert read(content) == [["a", "0049"], ["b", "+49"]]


def test_a_row_keeps_its_line_number_below_a_cell_of_two_lines():
    table = Table(io.BytesIO(b'Title\nplace;value\n"a\nb";1\n\nc;2\n'), COLUMNS)
    assert [row.line for row in table.rows(Problems())] == [3, 6]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "The file is empty"),
        (b"place;value\n", "no rows"),
        (b"place;amount\na;1\n", "Head it with one of: value, Wert"),
        (b"place;value;Value\na;1;2\n", "Two columns are headed"),
        (b"place,value\na,1,5\n", "Line 2: This row has more cells"),
        (b'place;value\na;"1\nb;2\nc;3\n', "Line 2: A quotation mark is not closed"),
        (b"place;value\na;1\nb;\x002\n", "Line 3 holds something that is not text"),
        (b"place;value\n" + b"a" * 100_001, "Line 2 is longer than 100000"),
        (b"place;value" + b";x" * 999, "more than 1000 columns"),
        (b"%PDF-1.7", "not a table"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", "not text"),
        (b"\xd0\xcf\x11\xe0", "old or password-protected Excel file"),
        (b"PK\x03\x04broken", "damaged"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_cannot_be_read_is_refused_with_the_cause(content, cause):
    assert cause in refused(content)


@pytest.mark.parametrize(
    ("module", "limit", "cause"),
    [
        (reader, "MAX_ROWS", "more than 1 rows"),
        (grids, "MAX_BYTES", "larger than"),
        (grids, "MAX_UNPACKED_BYTES", "too large once unpacked"),
        (grids, "MAX_HELD_BYTES", "too large once unpacked"),
    ],
)
def test_each_limit_is_kept(monkeypatch, module, limit, cause):
    monkeypatch.setattr(module, limit, 1)
    assert cause in refused(workbook(Sheet=[["place", "value"], ["a", 1], ["b", 2]]))


def test_progress_is_told_every_ten_thousand_rows():
    told = []
    table = Table(io.BytesIO(b"place;value\n" + b"Worms;1,25\n" * 25_000), COLUMNS)
    assert len(list(table.rows(Problems(), lambda *news: told.append(news)))) == 25_000
    assert told == [(10_000, pytest.approx(0.4, abs=0.05)), (20_000, pytest.approx(0.8, abs=0.05))]


def test_a_refusal_names_a_thousand_problems_and_counts_the_rest():
    problems = Problems()
    for line in range(1, 1003):
        problems.add(Problem(line, "Wrong.", "Wert", "March"))
    with pytest.raises(ValidationError) as refusal:
        problems.refuse_if_any()
    assert refusal.value.messages[-2:] == ["March, Line 1000, Wert: Wrong.", "And 2 more problems."]


@pytest.mark.parametrize(
    ("others", "meant"),
    [(["0,5"], 1.25), (["<0,050"], 1.25), (["1.000,5"], 1.25), (["7", "12.5"], 1250)],
)
def test_the_other_numbers_tell_what_an_ambiguous_one_means(others, meant):
    assert read_with_mark("1,250", lambda: decimal_mark_of(others)).value == meant


@pytest.mark.parametrize("others", [[], ["2,500", "7"], ["0,5", "0.5"], ["10.03.2026"]])
def test_where_they_do_not_tell_the_reader_asks(others):
    with pytest.raises(ValidationError, match="can mean two numbers"):
        read_with_mark("1,250", lambda: decimal_mark_of(others))
