"""A forecast's two pictures: how far the wave has come, and how strong it passes."""

from datetime import datetime
from itertools import product

from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from alertplan.charts import Look, Series, Tone, draw
from messaging.advice.outlook import Outlook

STEPS = 60
LOOKS: tuple[Look, ...] = ("line", "dashed")
TONES: tuple[Tone, ...] = ("danger", "accent", "ok")


def travel_chart(outlook: Outlook) -> SafeString:
    if outlook.forecast.start is None:
        return SafeString("")
    top, began = outlook.forecast.start
    profiles = outlook.forecast.profiles

    def line(times: list[float]) -> list[tuple[datetime, float | None]]:
        ways = [0, *(profile.position - top for profile in profiles)]
        return [(outlook.moment(h), way) for h, way in zip([began, *times], ways, strict=True)]

    earliest, latest = line([p.earliest for p in profiles]), line([p.latest for p in profiles])
    series = [
        Series(_("front"), line([p.front for p in profiles]), tone="danger"),
        Series(_("earliest and latest"), [*reversed(earliest), *latest], "dashed", "muted"),
    ]
    return draw(series, title=_("The way of the front over time"), y_label=_("km downstream"))


def concentration_chart(outlook: Outlook) -> SafeString:
    """At the next few borders between centres, or at profiles where no centre lies below."""
    kg, places = outlook.kg, outlook.entries or outlook.profiles
    if not kg or not places:
        return SafeString("")
    _value, unit = places[0].concentration or (0, "mg/l")
    factor = 1 if unit == "mg/l" else 1000
    series = []
    for place, (look, tone) in zip(places, product(LOOKS, TONES), strict=False):
        wave = place.arrival.wave
        step = (wave.end - wave.front) / STEPS
        times = sorted([wave.peak, *(wave.front + n * step for n in range(STEPS + 1))])
        points = [(outlook.moment(hours), wave.mg_l(kg, hours) * factor) for hours in times]
        series.append(Series(f"{place.name}, {place.km}", points, look, tone))
    return draw(series, title=_("The concentration over time"), y_label=unit)
