"""The gauge that speaks for a place."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from django.conf import settings

from alertplan.reading.numbers import write_number
from rivers.gauges.models import Gauge
from rivers.places import Place
from rivers.schema.plan import Plan

FURTHEST_KM = 60
# An older value is shown with its age, and never filled in.
FRESH_FOR = timedelta(hours=6)


@dataclass(frozen=True)
class Value:
    figure: float
    measured_at: datetime
    is_fresh: bool

    def __str__(self) -> str:
        return write_number(self.figure)


@dataclass(frozen=True)
class Reading:
    name: str
    distance: float  # km
    level: Value | None
    discharge: Value | None

    @property
    def answers(self) -> dict[str, str | float]:
        """What it fills in, by the keys of a report."""
        values = {"water_level": self.level, "discharge": self.discharge}
        fresh = {key: value.figure for key, value in values.items() if value and value.is_fresh}
        return {"gauge": self.name, **fresh} if fresh else {}


def reading_at(plan: Plan, place: Place, *, now: datetime) -> Reading | None:
    """The nearest gauge with a fresh discharge, else with a fresh level, else with any value.

    Across the mouth of a tributary a gauge measures other water, so it does not count.
    """
    water = plan.gauges.get(place.river)
    if not settings.PEGELONLINE_URL or water is None or place.km is None:
        return None
    on_main = place.river == plan.main_river
    here = plan.main.position(place.km, place.km_system) if on_main else place.km
    mouths = plan.mouths if on_main else ()

    def value(figure: float | None, measured_at: datetime | None) -> Value | None:
        if figure is None or measured_at is None:
            return None
        return Value(figure, measured_at, now - measured_at <= FRESH_FOR)

    readings = []
    for gauge in Gauge.objects.filter(water=water.pegelonline.upper()):
        there = plan.main.position(gauge.km, water.km_system) if on_main else gauge.km
        top, end = sorted((here, there))
        level, discharge = (
            value(gauge.level, gauge.level_at),
            value(gauge.discharge, gauge.discharge_at),
        )
        is_near = end - top <= FURTHEST_KM and not any(top < mouth <= end for mouth in mouths)
        if is_near and (level or discharge):
            readings.append(Reading(gauge.name, end - top, level, discharge))
    return min(
        readings,
        key=lambda r: ("discharge" not in r.answers, not r.answers, r.distance),
        default=None,
    )
