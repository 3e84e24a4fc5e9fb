from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from alertplan.reading.numbers import Number, read_km, read_number, write_number
from tests.reading.refusals import refusal, seeded

RHINE = [(0, 1033)]
DANUBE = [(2857, 0)]


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("1,5", "1.5"),
        ("1.5", "1.5"),
        ("0,125", "0.125"),
        (",5", "0.5"),
        ("1.000,5", "1000.5"),
        ("1,000.5", "1000.5"),
        ("1.000,500", "1000.5"),
        ("1 000", "1000"),
        ("1\u202f000,25", "1000.25"),
        ("1'000", "1000"),
        ("1’000.5", "1000.5"),
        ("1.000.000", "1000000"),
        ("1234,567", "1234.567"),
        ("1,1250", "1.125"),
        ("\u22122,5", "-2.5"),
        ("1,5E-05", "0.000015"),
        ("\ufeff 12 \n", "12"),
        (12, "12"),
        (0.1, "0.1"),
        (1.125, "1.125"),
        (Decimal("1.000"), "1"),
    ],
)
def test_a_number_is_read_as_meant(typed, meant):
    assert read_number(typed) == Number(Decimal(meant), "")


@pytest.mark.parametrize(
    ("typed", "value", "qualifier"),
    [
        *[(f"{word} 500", "500", "ca.") for word in ("ca.", "About", "~", "env.", "asi", "cca")],
        ("environ 500", "500", "ca."),
        ("ca.500", "500", "ca."),
        ("<0,05", "0.05", "<"),
        ("> 10", "10", ">"),
        ("<= 3", "3", "≤"),
        ("≥3", "3", "≥"),
        ("max. 3", "3", "≤"),
    ],
)
def test_a_qualifier_is_kept(typed, value, qualifier):
    assert read_number(typed) == Number(Decimal(value), qualifier)


@pytest.mark.parametrize(
    ("typed", "offer"),
    [("1.000", "1 or 1000"), ("1,000", "1 or 1000"), ("ca. 12,125", "12.1250 or 12125")],
)
def test_one_or_a_thousand_is_asked(typed, offer):
    error = refusal(read_number, typed)
    assert error.code == "ambiguous"
    assert offer in error.messages[0]


@pytest.mark.parametrize(
    "typed",
    [
        *["", "-", "ca.", "much", "12 t", "10-20", "1,2,3", "1.000.5", "12 34", "1 000.000,5"],
        *["10³", "½", "1_000", "1\x002", "e5", "NaN", "inf", "1e400", "1e99999999999999999999"],
        *["9" * 16, "1" * 65, "0," + "1" * 40, None, True, [1], float("nan"), float("inf")],
        *[1e300, 1e-300, Decimal("sNaN"), Decimal("1e999999"), pytest.param(10**5000, id="huge")],
    ],
)
def test_what_is_not_one_usable_number_is_refused(typed):
    assert refusal(read_number, typed).code != "ambiguous"


@pytest.mark.parametrize(
    ("typed", "limits", "km"),
    [
        ("km 433,2", RHINE, 433.2),
        ("433,2 km", RHINE, 433.2),
        ("ř. km 920,6", RHINE, 920.6),
        ("ca. km 433", RHINE, 433),
        ("433.200", RHINE, 433.2),
        ("433.200", [], 433.2),
        ("1.020", [(170, 1033)], 1020),
        ("2.900", DANUBE, 2.9),
        ("1,100", [(5, 0), (700, 800)], 1.1),
        ("5000", RHINE, 5000),
        (433.125, RHINE, 433.125),
    ],
)
def test_a_km_is_the_reading_that_lies_on_the_river(typed, limits, km):
    assert read_km(typed, limits) == km


@pytest.mark.parametrize("limits", [DANUBE, []])
def test_a_km_that_could_be_two_places_is_asked(limits):
    assert "1.88 or 1880" in refusal(read_km, "1.880", limits).messages[0]


@pytest.mark.parametrize("typed", ["km", "< 433", "433-435", "4 km 33", "4km33", True, 1e300])
def test_what_is_not_one_km_is_refused(typed):
    assert refusal(read_km, typed, RHINE).code in ("invalid", "out_of_range")


@pytest.mark.parametrize(
    ("value", "written"),
    [(1.125, "1.1250"), (Decimal("1.500"), "1.5"), (1000, "1000"), (1e-7, "0.0000001"), (0.0, "0")],
)
def test_a_number_is_written_in_a_form_that_never_asks(value, written):
    assert write_number(value) == written


@seeded
@given(
    st.integers(0, 9).flatmap(lambda places: st.decimals(-(10**5), 10**5, places=places)),
    st.sampled_from(["", "ca.", "<", ">", "≤", "≥"]),
)
def test_a_written_number_reads_back(value, qualifier):
    assert read_number(str(Number(value, qualifier))) == (value, qualifier)


@seeded
@given(st.integers(0, 2_857_000))
def test_a_written_km_reads_back(metres):
    assert read_km(write_number(metres / 1000), DANUBE) == metres / 1000
