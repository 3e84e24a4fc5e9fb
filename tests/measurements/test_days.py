from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from alertplan.reading.numbers import read_number
from messaging.measurements.judging import days
from messaging.measurements.values import Sample
from rivers.thresholds.limits import threshold_of
from tests.rivers.plans import ELBE, RHINE

pytestmark = pytest.mark.rule("RH17")


def judged(parameter, typed, *, plan=RHINE, from_hour=0):
    """One value an hour, from that hour UTC."""
    start = datetime(2026, 3, 10, from_hour, tzinfo=UTC)
    numbers = enumerate(map(read_number, typed.split()))
    samples = [Sample(start + timedelta(hours=hours), number) for hours, number in numbers]
    return list(days(threshold_of(plan, parameter).limit, samples, ZoneInfo("Europe/Berlin")))


@pytest.mark.parametrize(
    ("typed", "mean", "is_passed"),
    [
        ("1 1 4", "2 µg/l", False),
        ("2 4", "3 µg/l", False),
        ("2 4.00002", "3.00001 µg/l", True),
        ("<2 6", "3.5 µg/l", True),
        ("<0.1 <0.1", "< 0.1 µg/l", False),
        ("<20 1", "5.5 µg/l", False),
        (">10 2", "> 6 µg/l", True),
        ("0 0", "0 µg/l", False),
    ],
)
def test_the_days_mean(typed, mean, is_passed):
    [day] = judged("cadmium", typed)
    assert (day.mean_text, day.exceeded) == (mean, is_passed)


def test_a_day_ends_at_the_stations_midnight():
    both = judged("cadmium", "1 2 9", from_hour=21)
    assert [(day.day.day, day.count, day.exceeded) for day in both] == [
        (10, 2, False),
        (11, 1, True),
    ]


def test_the_worst_value_is_the_one_farthest_beyond():
    assert judged("oxygen", "9 4 12")[0].worst_text == "4 mg/l"
    assert judged("ph", "9.6 6 7")[0].worst_text == "6"


@pytest.mark.parametrize(
    ("typed", "from_hour", "passed"),
    [
        ("30 30 30", 0, [True]),
        ("30 30 20 30 30", 0, [False]),
        ("30 30 30", 21, [False, True]),
    ],
)
def test_gamma_activity_must_last_two_hours(typed, from_hour, passed):
    assert [day.exceeded for day in judged("gamma", typed, from_hour=from_hour)] == passed


def test_on_the_elbe_one_value_passes_the_limit():
    assert judged("haloethers", "0 0 0 1.1", plan=ELBE)[0].exceeded
