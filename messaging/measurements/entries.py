"""From a value as a file or a request gives it, to one that can be held against a limit."""

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from datetime import datetime, timedelta, tzinfo
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from alertplan.reading.names import fold
from alertplan.reading.numbers import Number
from alertplan.reading.times import read_moment
from alertplan.tables.decimals import read_with_mark
from alertplan.tables.problems import Problem
from messaging.measurements.models import Station, Unmatched
from messaging.measurements.stations import stations_of
from rivers.schema.plan import Plan
from rivers.thresholds.limits import Threshold, parameter_named, threshold_of
from rivers.thresholds.units import DIMENSIONS, convert, read_concentration_unit

# Wide enough for a logger in the wrong zone, whose alarm must not be refused.
MAX_AHEAD = timedelta(days=1)
MAX_NAME_LENGTH = 200
# The qualifiers of a value under the detection limit.
UNDER = ("<", "≤")

_REMEMBERED = 4096
# Not measured, or under a detection limit that is not given.
_NO_NUMBER = re.compile(
    r"|[-–—.]+|n[./ ]*[abgnd]\.?|nan|null|#n/?[av]|< ?(?:BG|NG|NWG|LO[QD]|LQ|DL|RG|MS)"
    r"|-(?:777|999+)(?:[.,]0+)?|9{9,}(?:[.,]0+)?",
    re.IGNORECASE,
)
_SEDIMENT = re.compile("sedim|schweb|zweven|suspend|plaven|bodem|mes$")
_WATER = re.compile("wasser|water|voda|eau")
_FRACTION = re.compile(
    r"[ ,(-]+(?:ges(?:amt|\.)?|totaa?l|celkov[ýáé]|gelöst|dissolved|opgelost|dissous)\)?$",
    re.IGNORECASE,
)
_WITH_SYMBOL = re.compile(r"(.+?) ?\(([^()]+)\)")


class Entry(NamedTuple):
    """One value as it was given. `columns` has the heading of each field, for a refusal."""

    station: str
    measured_at: str
    parameter: str
    value: str | float
    unit: str = ""
    matrix: str = ""
    zone: tzinfo | None = None  # of a time that names none; else the station's
    line: int = 0
    sheet: str = ""
    columns: Mapping[str, str] = {}


class Reading(NamedTuple):
    station: Station
    threshold: Threshold
    measured_at: datetime
    number: Number  # in the unit of the limit


class Unknown(NamedTuple):
    kind: Unmatched.Kind
    name: str


class BadEntry(Exception):
    def __init__(self, problem: Problem) -> None:
        self.problem = problem


class EntryReader:
    """For one import. It remembers what it has read, since a file says the same on most rows."""

    def __init__(self, plan: Plan, *, now: datetime, decimal_mark: Callable[[], str]) -> None:
        self._plan, self._latest, self._decimal_mark = plan, now + MAX_AHEAD, decimal_mark
        active = (station for station in stations_of(plan) if station.is_active)
        self._stations = {fold(name): station for station in active for name in station.names}
        self._station = lru_cache(_REMEMBERED)(self._read_station)
        self._threshold = lru_cache(_REMEMBERED)(self._read_threshold)
        self._unit = lru_cache(_REMEMBERED)(self._read_unit)
        self._moment = lru_cache(_REMEMBERED)(self._read_moment)
        self._number = lru_cache(_REMEMBERED, typed=True)(self._read_number)

    def read(self, entry: Entry) -> Reading | Unknown | None:
        """None is a cell without a number. Raises BadEntry."""
        if _NO_NUMBER.fullmatch(str(entry.value)):
            return None
        with _blaming(entry, "station"):
            station = self._station(entry.station)
        if station is None:
            return Unknown(Unmatched.Kind.STATION, entry.station)
        with _blaming(entry, "parameter"):
            threshold = self._threshold(entry.parameter)
        if threshold is None:
            return Unknown(Unmatched.Kind.PARAMETER, entry.parameter)
        with _blaming(entry, "unit"):
            factor = self._unit(entry.unit, entry.matrix, threshold.limit.unit)
        if factor is None:
            manner = ", ".join(filter(None, [entry.matrix, entry.unit]))
            return Unknown(Unmatched.Kind.PARAMETER, f"{entry.parameter} ({manner})")
        with _blaming(entry, "measured_at"):
            moment = self._moment(entry.measured_at, entry.zone or station.centre.zone)
        with _blaming(entry, "value"):
            value, qualifier = self._number(entry.value)
        return Reading(station, threshold, moment, Number(value * factor, qualifier))

    def _read_station(self, typed: str) -> Station | None:
        return self._stations.get(fold(_name(typed)))

    def _read_threshold(self, typed: str) -> Threshold | None:
        """Also "Blei (Pb), gesamt". A part that passes the limit shows that the whole does."""
        plan, bare = self._plan, _FRACTION.sub("", _name(typed))
        parameter = parameter_named(plan, typed, bare)
        if not parameter and (match := _WITH_SYMBOL.fullmatch(bare)):
            by_name, by_symbol = (parameter_named(plan, part) for part in match.groups())
            parameter = by_name if by_name == by_symbol else None
        return threshold_of(plan, parameter) if parameter else None

    def _read_unit(self, typed: str, matrix: str, wanted: str) -> Decimal | None:
        """The factor to the limit's unit, or None for a value that the limit is not about."""
        if "%" in typed:
            return None
        unit = read_concentration_unit(typed)
        kinds = {DIMENSIONS[unit], DIMENSIONS[wanted]}
        in_sediment = DIMENSIONS[wanted] == "in_sediment"
        named = fold(matrix[:MAX_NAME_LENGTH])
        says_sediment = bool(_SEDIMENT.search(named))
        says_water = bool(_WATER.search(named)) and not says_sediment
        if kinds == {"in_water", "in_sediment"} or (says_water if in_sediment else says_sediment):
            return None
        return convert(Decimal(1), unit, wanted)

    def _read_moment(self, typed: str, zone: tzinfo) -> datetime:
        moment = read_moment(typed, zone)
        if moment > self._latest:
            raise ValidationError(_("%s is in the future. The day comes first.") % typed)
        return moment

    def _read_number(self, typed: str | float) -> Number:
        number = read_with_mark(typed, self._decimal_mark)
        if number.value < 0:
            refusal = _("%s is negative. Write a value under the detection limit as <0.05.")
            raise ValidationError(refusal % typed)
        return number


def _name(typed: str) -> str:
    if not typed:
        raise ValidationError(_("This is empty."))
    if len(typed) > MAX_NAME_LENGTH:
        raise ValidationError(_("A name has at most %d characters.") % MAX_NAME_LENGTH)
    return typed


@contextmanager
def _blaming(entry: Entry, field: str) -> Iterator[None]:
    try:
        yield
    except ValidationError as refusal:
        cause, column = " ".join(refusal.messages), entry.columns.get(field, field)
        raise BadEntry(Problem(entry.line, cause, column, entry.sheet)) from None
