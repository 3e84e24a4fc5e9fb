"""Keeping values, and reading a series back.

A value is its station, parameter, time and number. So one that is given again is not doubled, and
a second sample of the same minute never replaces an alarming first.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import datetime
from decimal import Decimal
from typing import NamedTuple, cast

from django.db.models import QuerySet

from alertplan.reading.numbers import Number, Qualifier
from messaging.measurements.entries import Reading
from messaging.measurements.models import Batch, Station, Value
from rivers.thresholds.limits import Threshold
from rivers.thresholds.units import base_unit, convert

CHUNK = 5000

_FIELDS = ("measured_at", "number", "qualifier")


class Sample(NamedTuple):
    at: datetime
    number: Number  # in the unit of the limit


def not_yet_stored(readings: Iterable[Reading], batch: Batch) -> list[Value]:
    """As rows of the batch, without those that are in force or in the batch already."""
    by_series: dict[tuple[int, str], set[tuple[datetime, float, str]]] = defaultdict(set)
    for station, threshold, at, (value, qualifier) in readings:
        unit = threshold.limit.unit
        number = float(convert(value, unit, base_unit(unit)))
        by_series[station.pk, threshold.parameter].add((at, number, qualifier))
    new = []
    for (station_id, parameter), given in by_series.items():
        series = Value.objects.filter(station=station_id, parameter=parameter)
        times = {at for at, *_ in given}
        # Most files bring a new period, and this question is far cheaper than the next.
        if series.filter(measured_at__range=(min(times), max(times))).exists():
            stored = series.filter(measured_at__in=times)
            for *value, batch_id, counts in stored.values_list(
                *_FIELDS, "batch", "batch__is_in_force"
            ):
                if counts or batch_id == batch.pk:
                    given.discard(tuple(value))
        new += [
            # By position, which is Django's quick way to make a row, and unknown to its stubs.
            Value(None, batch.pk, station_id, parameter, at, number, qualifier)  # type: ignore[misc]
            for at, number, qualifier in sorted(given)
        ]
    return new


def erase(batch: Batch) -> None:
    """A batch that never came into force, in steps so short that nothing waits for them."""
    while Value.objects.filter(pk__in=batch.values.values("pk")[:CHUNK]).delete()[0]:
        pass
    batch.delete()


def samples(
    station: Station, threshold: Threshold, since: datetime, until: datetime | None = None
) -> Iterator[Sample]:
    """In order of time. Two imports at once may each store a value, so doubles are left out."""
    rows = _series(station, threshold).filter(measured_at__gte=since)
    if until:
        rows = rows.filter(measured_at__lt=until)
    previous = None
    for row in rows.order_by(*_FIELDS).values_list(*_FIELDS).iterator(CHUNK):
        if row != previous:
            yield _sample(threshold, *row)
        previous = row


def latest(station: Station, threshold: Threshold) -> Sample | None:
    row = _series(station, threshold).order_by("-measured_at").values_list(*_FIELDS).first()
    return _sample(threshold, *row) if row else None


def _series(station: Station, threshold: Threshold) -> QuerySet[Value]:
    return station.values.filter(parameter=threshold.parameter, batch__is_in_force=True)


def _sample(threshold: Threshold, at: datetime, number: float, qualifier: str) -> Sample:
    unit = threshold.limit.unit
    value = convert(Decimal(repr(number)), base_unit(unit), unit)
    return Sample(at, Number(value, cast(Qualifier, qualifier)))
