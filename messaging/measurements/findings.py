"""What an import found. It is the same for a preview, and stays small whatever the file's size."""

from dataclasses import dataclass, field
from datetime import date, datetime
from typing import Any

from django.utils.translation import gettext as _

from alertplan.reading.times import write_moment
from messaging.measurements.entries import MAX_NAME_LENGTH, Entry, Reading, Unknown
from messaging.measurements.judging import worse
from messaging.measurements.models import Episode, Station, Unmatched
from messaging.measurements.values import Sample
from rivers.thresholds.limits import Threshold, write_limit, write_value

MAX_OLD_EXCEEDANCES = 10_000
MAX_UNKNOWN_NAMES = 1000
MAX_LINES = 50


@dataclass(slots=True)
class Exceedance:
    """The values of one parameter at one station on one day that are beyond the limit."""

    station: Station
    threshold: Threshold
    worst: Sample
    count: int = 0
    is_recent: bool = False

    @property
    def worst_text(self) -> str:
        return write_value(self.worst.number, self.threshold.limit.unit)

    @property
    def limit_text(self) -> str:
        return write_limit(self.threshold.limit)

    def as_json(self) -> dict[str, Any]:
        limit = self.threshold.limit
        return {
            "station": self.station.code,
            "centre": self.station.centre.code,
            "parameter": self.threshold.parameter,
            "matrix": self.threshold.matrix,
            "measured_at": self.worst.at.isoformat(),
            "value": float(self.worst.number.value),
            "qualifier": self.worst.number.qualifier,
            "unit": limit.unit,
            "above": None if limit.above is None else float(limit.above),
            "below": None if limit.below is None else float(limit.below),
            "basis": limit.basis,
            "values": self.count,
            "recent": self.is_recent,
        }

    def __str__(self) -> str:
        if self.is_recent:
            line = _("%(station)s, %(time)s: %(name)s %(value)s (limit %(limit)s). Recent.")
        else:
            line = _("%(station)s, %(time)s: %(name)s %(value)s (limit %(limit)s). Old: no alert.")
        return line % {
            "station": self.station,
            "time": write_moment(self.worst.at, self.station.centre.zone),
            "name": self.threshold.name,
            "value": self.worst_text,
            "limit": self.limit_text,
        }


@dataclass(slots=True)
class Stranger:
    kind: Unmatched.Kind
    name: str
    example: str
    count: int = 0


@dataclass
class Findings:
    recent_since: datetime
    values: int = 0
    new: int = 0
    under_detection_limit: int = 0
    without_number: int = 0
    not_stored: int = 0
    unlisted_exceedances: int = 0
    notes: list[str] = field(default_factory=list)
    alerts: list[Episode] = field(default_factory=list)
    batch: int | None = None
    _exceedances: dict[tuple[int, str, date], Exceedance] = field(default_factory=dict)
    _strangers: dict[Unknown, Stranger] = field(default_factory=dict)

    @property
    def exceedances(self) -> list[Exceedance]:
        """The latest first."""
        return sorted(self._exceedances.values(), key=lambda e: e.worst.at, reverse=True)

    @property
    def strangers(self) -> list[Stranger]:
        return list(self._strangers.values())

    @property
    def centres_concerned(self) -> list[str]:
        return sorted({e.station.centre.code for e in self._exceedances.values() if e.is_recent})

    def add_exceedance(self, reading: Reading) -> None:
        station, threshold, at, number = reading
        sample, is_recent = Sample(at, number), at >= self.recent_since
        key = station.pk, threshold.parameter, at.astimezone(station.centre.zone).date()
        if key not in self._exceedances:
            if len(self._exceedances) >= MAX_OLD_EXCEEDANCES and not is_recent:
                self.unlisted_exceedances += 1
                return
            self._exceedances[key] = Exceedance(station, threshold, sample)
        day = self._exceedances[key]
        day.count += 1
        day.is_recent |= is_recent
        day.worst = worse(threshold.limit, day.worst, sample)

    def add_unknown(self, unknown: Unknown, entry: Entry) -> None:
        self.not_stored += 1
        unknown = unknown._replace(name=unknown.name[:MAX_NAME_LENGTH])
        if unknown not in self._strangers:
            if len(self._strangers) >= MAX_UNKNOWN_NAMES:
                return
            where = entry.parameter if unknown.kind == Unmatched.Kind.STATION else entry.station
            example = f"{where}: {entry.value} {entry.unit}".strip()[:MAX_NAME_LENGTH]
            self._strangers[unknown] = Stranger(*unknown, example)
        self._strangers[unknown].count += 1

    def as_json(self) -> dict[str, Any]:
        def unknown(kind: Unmatched.Kind) -> list[dict[str, Any]]:
            return [{"name": s.name, "values": s.count} for s in self.strangers if s.kind == kind]

        return {
            "values": self.values,
            "new": self.new,
            "under_detection_limit": self.under_detection_limit,
            "without_number": self.without_number,
            "not_stored": self.not_stored,
            "exceedances": [exceedance.as_json() for exceedance in self.exceedances],
            "unlisted_exceedances": self.unlisted_exceedances,
            "unknown_stations": unknown(Unmatched.Kind.STATION),
            "unknown_parameters": unknown(Unmatched.Kind.PARAMETER),
            "alerts": [episode.pk for episode in self.alerts],
            "batch": self.batch,
            "notes": self.notes,
        }

    def as_lines(self) -> list[str]:
        exceedances = self.exceedances
        counts = {"values": self.values, "new": self.new, "alerts": len(self.alerts)}
        lines = [
            _("Values: %(values)d. New: %(new)d. Alerts raised: %(alerts)d.") % counts,
            _("Under the detection limit: %d") % self.under_detection_limit,
            _("Cells without a number: %d") % self.without_number,
            _("Days beyond a limit: %d") % len(exceedances),
            *(f"  {exceedance}" for exceedance in exceedances[:MAX_LINES]),
        ]
        if len(exceedances) > MAX_LINES:
            lines.append("  " + _("These are the latest %d. --json lists more.") % MAX_LINES)
        if self.not_stored:
            lines.append(_("Neither stored nor checked: %d") % self.not_stored)
            lines += [f"  {s.kind.label}: {s.name} ({s.count})" for s in self.strangers]
        return lines + self.notes
