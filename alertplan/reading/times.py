"""Dates, day first, and times of day on a centre's own clock."""

import re
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from alertplan.reading.text import tidy

FIRST_YEAR, LAST_YEAR = 1900, 2199

_DAY_FIRST = r"(?P<day>\d\d?) ?[-./] ?(?P<month>\d\d?) ?[-./] ?(?P<year>\d{4})(?!\d)\.?"
_YEAR_FIRST = r"(?P<year>\d{4})[-./] ?(?P<month>\d\d?)[-./] ?(?P<day>\d\d?)(?!\d)\.?"
_DATES = [re.compile(pattern, re.ASCII) for pattern in (_DAY_FIRST, _YEAR_FIRST)]
_TIME = re.compile(
    r"""
    (?P<hour>\d\d?)
    (?: (?:[:.]|\ ?[HU]\ ?) (?P<minute>\d\d) (?: :(?P<second>\d\d) (?:[.,](?P<part>\d+))? )?
        (?:\ ?(?:UHR|UUR|HOD\.?|H)\b)?
      | \ ?(?:UHR|UUR|HOD|H|U)\b )
    """,
    re.ASCII | re.VERBOSE,
)
_COMPACT_ISO = re.compile(r"^(\d{4})(\d\d)(\d\d)T(\d\d)(\d\d)(\d\d)?", re.ASCII)
_OFFSET = re.compile(r"(?:UTC|GMT)? ?([-+])(1[0-4]|0?\d)(?::?([0-5]\d))?", re.ASCII)
_ZONE_HOURS = {"UTC": 0, "CET": 1, "CEST": 2, "EET": 2, "EEST": 3}
_ZONE_SPELLINGS = {
    "Z": "UTC",
    "GMT": "UTC",
    "MEZ": "CET",
    "SEČ": "CET",
    "MESZ": "CEST",
    "SELČ": "CEST",
}


def read_date(typed: str) -> date:
    """Read "01.11.1986", "1/11/1986" or "1986-11-01"."""
    day, rest = _take_date(tidy(typed))
    if day is None or rest:
        raise ValidationError(
            _("“%(text)s” is not a date. Type day, month and year, such as 01.11.1986."),
            code="invalid",
            params={"text": typed.strip()},
        )
    return day


def read_moment(typed: str, zone: tzinfo, *, today: date | None = None) -> datetime:
    """Read a date and time in `zone`, unless the text names its own. The result is in UTC.

    A time alone is on `today`. A date alone is the start of that day.
    """
    day, rest = _take_date(_COMPACT_ISO.sub(_spell_out, tidy(typed).upper()))
    if day and not rest:
        return datetime.combine(day, time(), zone).astimezone(UTC)
    clock, zone_name = _take_time(re.sub("^(?:T|, ?)", "", rest))
    day = day or today
    if day and clock:
        wall = datetime.combine(day, clock)
        if in_zone := _zone_named(zone_name, wall, zone) if zone_name else _sure(zone, wall):
            return wall.replace(tzinfo=in_zone).astimezone(UTC)
    raise ValidationError(
        _("“%(text)s” is not a date and time. Type them like this: 01.11.1986 16:42."),
        code="invalid",
        params={"text": typed.strip()},
    )


def write_moment(moment: datetime, zone: tzinfo) -> str:
    """Write "01.11.1986 04:42 CET", which reads back as the same minute."""
    local = moment.astimezone(zone)
    return f"{local:%d.%m.%Y %H:%M} {_zone_label(local)}"


def _spell_out(compact: re.Match[str]) -> str:
    return "{}-{}-{}T{}:{}:{}".format(*compact.groups("00"))


def _take_date(text: str) -> tuple[date | None, str]:
    """The date that the text starts with, if any, and what follows it."""
    match = next(filter(None, (pattern.match(text) for pattern in _DATES)), None)
    if not match:
        return None, text
    if not FIRST_YEAR <= int(match["year"]) <= LAST_YEAR:
        raise ValidationError(
            _("Check the year: it must be between %(first)d and %(last)d."),
            code="out_of_range",
            params={"first": FIRST_YEAR, "last": LAST_YEAR},
        )
    try:
        day = date(int(match["year"]), int(match["month"]), int(match["day"]))
    except ValueError:
        raise ValidationError(
            _("The calendar has no %(text)s. Type the day first, then the month: 30.01.2000."),
            code="invalid",
            params={"text": match[0]},
        ) from None
    return day, text[match.end() :].lstrip()


def _take_time(text: str) -> tuple[time | None, str]:
    """The time that the text starts with, if any, and what follows it."""
    match = _TIME.match(text)
    if not match:
        return None, text
    hour, minute, second, part = match.groups("0")
    try:
        clock = time(int(hour), int(minute), int(second), int(part[:6].ljust(6, "0")))
    except ValueError:
        raise ValidationError(
            _("The clock has no %(text)s. Type a time from 00:00 to 23:59."),
            code="invalid",
            params={"text": match[0].lower()},
        ) from None
    return clock, text[match.end() :].lstrip()


def _candidates(wall: datetime, zone: tzinfo) -> tuple[datetime, datetime]:
    """The wall time before and after a clock change. On other days both are the same."""
    return wall.replace(tzinfo=zone, fold=0), wall.replace(tzinfo=zone, fold=1)


def _sure(zone: tzinfo, wall: datetime) -> tzinfo:
    """The zone, unless its clock change skips or doubles this wall time."""
    before, after = _candidates(wall, zone)
    if before.utcoffset() == after.utcoffset():
        return zone
    if before.timestamp() < after.timestamp():
        question = _(
            "The clocks went back that night, so %(time)s came twice. "
            "Type “%(before)s” for the first or “%(after)s” for the second."
        )
    else:
        question = _(
            "The clocks went forward that night and skipped %(time)s. Type “%(before)s” if your "
            "clock still showed winter time, or “%(after)s” if it showed summer time."
        )
    raise ValidationError(
        question,
        code="ambiguous",
        params={
            "time": f"{wall:%H:%M}",
            "before": write_moment(before, zone),
            "after": write_moment(after, zone),
        },
    )


def _zone_named(name: str, wall: datetime, zone: tzinfo) -> tzinfo | None:
    if match := _OFFSET.fullmatch(name):
        sign, hours, minutes = match.groups("0")
        return timezone(timedelta(hours=int(sign + hours), minutes=int(sign + minutes)))
    name = _ZONE_SPELLINGS.get(name, name)
    candidates = _candidates(wall, zone)
    for candidate in candidates:
        if candidate.tzname() == name:
            return timezone(candidate.utcoffset() or timedelta())
    # People write "CET" all year and mean their own clock, so in July it is an hour in doubt.
    if name in (zone.tzname(wall.replace(month=month, day=1)) for month in (1, 7)):
        raise ValidationError(
            _("On that day the clocks showed %(actual)s, not %(name)s. Leave out “%(name)s”."),
            code="ambiguous",
            params={"actual": candidates[0].tzname(), "name": name},
        )
    return timezone(timedelta(hours=_ZONE_HOURS[name])) if name in _ZONE_HOURS else None


def _zone_label(local: datetime) -> str:
    """The zone's abbreviation, or its offset where one name served both sides of a change."""
    other = local.replace(fold=1 - local.fold)
    if other.tzname() == local.tzname() and other.utcoffset() != local.utcoffset():
        return f"{local:%z}"
    return f"{local:%Z}"
