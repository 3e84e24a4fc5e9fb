import re
from datetime import UTC, date, datetime
from zoneinfo import ZoneInfo

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from alertplan.reading.times import read_date, read_moment, write_moment
from tests.reading.refusals import refusal, seeded

BERLIN = ZoneInfo("Europe/Berlin")


def utc(text):
    return datetime.fromisoformat(text).replace(tzinfo=UTC)


@pytest.mark.parametrize(
    "typed", ["01.11.1986", "1. 11. 1986", "1986-11-01", "01/11/1986", "1-11-1986", "1986. 11. 01."]
)
def test_a_date_is_read_day_first(typed):
    assert read_date(typed) == date(1986, 11, 1)


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("11/30/1986", "day first"),
        ("29.02.2026", "calendar has no"),
        ("01.11.86", "day, month and year"),
        ("01.11.19860", "day, month and year"),
        ("01.11.0986", "Check the year"),
        ("01.11.1986 04:42", "not a date"),
    ],
)
def test_a_bad_date_is_refused_with_its_cause(typed, cause):
    assert cause in refusal(read_date, typed).messages[0]


@pytest.mark.parametrize(
    "typed", ["4:42", "04.42", "4h42", "4 h 42", "4u42", "04:42:00", "4.42 Uhr"]
)
def test_a_time_is_read_in_any_local_style(typed):
    assert read_moment(f"01.11.1986 {typed}", UTC) == utc("1986-11-01 04:42")


@pytest.mark.parametrize("typed", ["24:00", "4:60", "4", "4:4", "4:421", "4:42 pm", "noon"])
def test_a_bad_time_is_refused(typed):
    assert (
        refusal(lambda text: read_moment(text, UTC, today=date(1986, 11, 1)), typed).code
        == "invalid"
    )


@pytest.mark.parametrize(
    "typed",
    [
        "01.11.1986 04:42",
        "1. 11. 1986, 4h42",
        "01/11/1986 04.42 Uhr",
        "01.11.1986 04:42 CET",
        "01.11.1986 04:42 mez",
        "01.11.1986 05:42 EET",
        "01.11.1986 04:42 UTC+1",
        "1986-11-01T04:42",
        "1986-11-01T04:42:00+01:00",
        "1986-11-01T03:42:00.000Z",
        "1986-11-01 00:12-03:30",
        "19861101T044200+0100",
    ],
)
def test_a_moment_is_on_the_local_clock_unless_it_names_a_zone(typed):
    assert read_moment(typed, BERLIN) == utc("1986-11-01 03:42")


def test_a_time_alone_is_today():
    assert read_moment("16h", BERLIN, today=date(2026, 7, 1)) == utc("2026-07-01 14:00")


def test_a_time_alone_is_refused_where_no_day_is_implied():
    assert refusal(read_moment, "16:42", BERLIN).code == "invalid"


def test_a_date_alone_is_the_start_of_that_day():
    assert read_moment("09.01.2006", BERLIN) == utc("2006-01-08 23:00")


@pytest.mark.parametrize(
    "typed", ["01.11.", "01.11.86", "01.11.1986 4:42 pm", "01.11.1986 04:42 +25:00", "now", 1986]
)
def test_a_half_understood_moment_is_refused(typed):
    assert refusal(read_moment, typed, BERLIN, today=date(2026, 7, 1)).code == "invalid"


@pytest.mark.parametrize(
    ("typed", "cause", "answers"),
    [
        ("25.10.2026 02:30", "came twice", ["2026-10-25 00:30", "2026-10-25 01:30"]),
        ("29.03.2026 02:30", "skipped", ["2026-03-29 01:30", "2026-03-29 00:30"]),
    ],
)
def test_the_clock_change_asks_and_both_answers_can_be_typed(typed, cause, answers):
    question = refusal(read_moment, typed, BERLIN).messages[0]
    assert cause in question
    offered = re.findall("“(.*?)”", question)
    assert [read_moment(text, BERLIN) for text in offered] == [utc(a) for a in answers]


def test_winter_time_named_in_summer_is_asked():
    assert "showed CEST" in refusal(read_moment, "01.07.2026 12:00 CET", BERLIN).messages[0]


def test_a_moment_is_written_with_its_zone():
    assert write_moment(utc("1986-11-01 03:42"), BERLIN) == "01.11.1986 04:42 CET"


@seeded
@given(
    st.integers(0, 100 * 365 * 24 * 60).map(lambda n: datetime.fromtimestamp(n * 60, UTC)),
    st.sampled_from(["UTC", "Europe/Prague", "Europe/Bucharest", "Europe/Kyiv", "Asia/Kathmandu"]),
)
@example(utc("2026-10-25 00:30"), "Europe/Prague")
@example(utc("2026-10-25 01:30"), "Europe/Prague")
@example(utc("2014-10-25 22:30"), "Europe/Moscow")
def test_a_written_moment_reads_back(moment, zone):
    assert read_moment(write_moment(moment, ZoneInfo(zone)), ZoneInfo(zone)) == moment
