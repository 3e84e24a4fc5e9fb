"""Units, names, telephone numbers and CAS numbers."""

from contextlib import suppress
from datetime import UTC, date
from functools import partial

import pytest
from django.core.exceptions import ValidationError
from hypothesis import given
from hypothesis import strategies as st

from alertplan.reading.names import fold
from alertplan.reading.numbers import read_km, read_number
from alertplan.reading.phones import read_phone, write_phone
from alertplan.reading.substances import read_cas
from alertplan.reading.times import read_date, read_moment
from alertplan.reading.units import read_unit, write_unit
from tests.reading.refusals import refusal, seeded

UNITS = ["kg", "t", "g", "l", "m3", "ng/l", "µg/l", "mg/l", "µg/kg", "m3/s", "kg/d", "°C", "%"]
READERS = [
    read_number,
    partial(read_km, limits=[(0, 1033)]),
    read_date,
    partial(read_moment, zone=UTC, today=date(2026, 1, 1)),
    partial(read_unit, allowed=UNITS),
    read_phone,
    read_cas,
]


@pytest.mark.parametrize(
    ("unit", "spellings"),
    [
        ("µg/l", ["\u00b5g/l", "ug/L", "\u03bcg/l", "µg / l", "Mikrogramm pro Liter", "µg·l⁻¹"]),
        ("mg/l", ["MG/L", "mg.l-1", "mg/dm3"]),
        ("m3", ["m3", "m³", "m^3", "cbm", "mètres cubes", "kuub"]),
        ("t", ["t", "Tonnen", "tonnes", "tun"]),
        ("l", ["L", "Ltr.", "litrů"]),
        ("kg/d", ["kg/Tag", "kg par jour"]),
    ],
)
def test_spellings_of_a_unit_are_the_same_unit(unit, spellings):
    assert {read_unit(spelling, UNITS) for spelling in spellings} == {unit}


@pytest.mark.parametrize("unit", UNITS)
def test_a_written_unit_reads_back(unit):
    assert read_unit(write_unit(unit), UNITS) == unit


@pytest.mark.parametrize("typed", ["mg/l", "barrels", "?", "kg/"])
def test_a_unit_that_does_not_fit_is_refused_with_those_that_do(typed):
    assert "kg, m³" in refusal(read_unit, typed, ["kg", "m3"]).messages[0]


@pytest.mark.parametrize(
    "spellings",
    [
        ["Děčín", "Decin", " DĚČÍN "],
        ["Someş", "Someș", "somes"],
        ["Đerdap", "derdap"],
        ["Łaba", "laba"],
        ["Weißenthurm", "WEISSENTHURM"],
        ["Ústí nad Labem", "usti-nad-labem", "Ustinad  Labem."],
        ["Ĳssel", "IJssel"],
        ["l’Ill", "l'Ill", "lʼIll"],
        ["Дунав", "дунав"],
    ],
)
def test_spellings_of_a_name_share_one_key(spellings):
    assert len({fold(spelling) for spelling in spellings}) == 1


def test_different_names_keep_different_keys():
    names = ["Main", "Mainz", "R1", "R2", "Дунав", "Тиса"]
    assert len({fold(name) for name in names}) == len(names)


@pytest.mark.parametrize(
    ("typed", "number"),
    [
        ("+49 (0)30 23125-000", "+493023125000"),
        ("0049 30 23125000", "+493023125000"),
        ("(+49) 030 / 23125 000", "+493023125000"),
        ("\u202a+33 1 99 00 12 34\u202c", "+33199001234"),
        ("+44 7700 900123", "+447700900123"),
        ("+1 202-555-0142", "+12025550142"),
    ],
)
def test_a_telephone_number_is_read_as_e164_and_written_so_that_it_reads_back(typed, number):
    assert read_phone(typed) == number
    assert " " in write_phone(number)
    assert read_phone(write_phone(number)) == number


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("030 23125000", "no country code"),
        ("+33 1 99", "cannot be dialled"),
        ("+999 23125000", "cannot be dialled"),
        ("+1 555 0142", "cannot be dialled"),
        ("+49 30 23125000 ext. 12", "not a telephone number"),
    ],
)
def test_a_number_that_cannot_be_rung_from_abroad_is_refused(typed, cause):
    assert cause in refusal(read_phone, typed).messages[0]


@pytest.mark.parametrize("typed", ["71-43-2", "71432", "CAS-Nr. 71–43–2", "000071-43-2", "71 43 2"])
def test_a_cas_number_is_read_with_or_without_hyphens(typed):
    assert read_cas(typed) == "71-43-2"


@pytest.mark.parametrize(
    ("typed", "code"),
    [("71-43-3", "check_digit"), ("17-43-2", "check_digit"), ("7-43-2", "invalid")],
)
def test_a_mistyped_cas_number_is_refused(typed, code):
    assert refusal(read_cas, typed).code == code


@pytest.mark.parametrize("reader", READERS)
def test_every_reader_has_a_length_limit(reader):
    assert refusal(reader, "1" * 1_000_000).code == "too_long"


@seeded
@given(st.text(max_size=12) | st.text("0123456789.,:-+/ ehTZ%", max_size=24))
def test_no_text_makes_a_reader_crash(text):
    for reader in READERS:
        with suppress(ValidationError):
            assert reader(text) is not None
