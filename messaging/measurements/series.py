"""One parameter at one station over some days, as pages and the API show it."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import cached_property
from itertools import groupby

from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from alertplan import charts
from alertplan.reading.units import write_unit
from messaging.measurements import judging, values
from messaging.measurements.entries import UNDER
from messaging.measurements.models import Station
from messaging.measurements.values import Sample
from rivers.schema.plan import Plan
from rivers.thresholds.limits import Threshold, exceeds, threshold_of, write_limit, write_value

# More values than this are drawn as the lowest and highest of each slice of time.
MAX_SLICES = 300


@dataclass(frozen=True)
class Latest:
    threshold: Threshold
    sample: Sample

    @property
    def text(self) -> str:
        return write_value(self.sample.number, self.threshold.limit.unit)

    @property
    def is_beyond(self) -> bool:
        return exceeds(self.threshold.limit, self.sample.number)


def latest_values(station: Station, plan: Plan) -> list[Latest]:
    thresholds = filter(None, (threshold_of(plan, key) for key in plan.thresholds.parameters))
    return [Latest(t, sample) for t in thresholds if (sample := values.latest(station, t))]


@dataclass(frozen=True)
class Period:
    """Whole days on the clock of the station's centre."""

    station: Station
    threshold: Threshold
    first: date
    last: date

    @cached_property
    def days(self) -> list[judging.Day]:
        # A run that lasts over the first midnight has begun before it.
        lead = timedelta(hours=self.threshold.limit.hours or 0) * 2
        days = judging.days(self.threshold.limit, self._samples(lead), self.station.centre.zone)
        return [day for day in days if day.day >= self.first]

    def chart(self) -> SafeString:
        limit, samples = self.threshold.limit, self._thinned()
        if not samples:
            return SafeString("")
        ends = samples[0].at, max(samples[-1].at, samples[0].at + timedelta(hours=2))

        def points(chosen: list[Sample]) -> list[tuple[datetime, float]]:
            return [(sample.at, float(sample.number.value)) for sample in chosen]

        beyond = [s for s in samples if exceeds(limit, s.number)]
        under = [s for s in samples if s.number.qualifier in UNDER]
        sides = [float(side) for side in (limit.below, limit.above) if side is not None]
        lines = [
            (x, y)
            for side in sides
            for x, y in zip((*ends, ends[1]), (side, side, None), strict=True)
        ]
        look: charts.Look = "line" if len(samples) > 1 else "dots"
        return charts.draw(
            [
                charts.Series(_("Limit: %s") % write_limit(limit), lines, "dashed", "danger"),
                charts.Series(_("Measured"), points(samples), look),
                charts.Series(_("Under the detection limit"), points(under), "dots", "muted"),
                charts.Series(_("Beyond the limit"), points(beyond), "dots", "danger"),
            ],
            title=_("%(name)s at %(station)s, with its limit")
            % {"name": self.threshold.name, "station": self.station},
            y_label=write_unit(limit.unit),
            from_zero=bool(limit.unit),
        )

    def _thinned(self) -> list[Sample]:
        """Few enough to draw, and with every peak."""
        width = ((self.last - self.first).days + 1) * 86400 / MAX_SLICES
        kept: list[Sample] = []
        for _slice, group in groupby(self._samples(), lambda s: s.at.timestamp() // width):
            by_size = sorted(group, key=lambda sample: sample.number.value)
            kept += sorted({by_size[0], by_size[-1]})
        return kept

    def _samples(self, lead: timedelta = timedelta()) -> Iterator[Sample]:
        zone = self.station.centre.zone
        since = datetime.combine(self.first, time(), zone) - lead
        until = datetime.combine(self.last + timedelta(days=1), time(), zone)
        return values.samples(self.station, self.threshold, since, until)
