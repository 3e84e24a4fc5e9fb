"""A laboratory's table as entries. It has a row for each value, or a column for each parameter."""

import re
from collections.abc import Iterator
from datetime import UTC, timedelta, timezone, tzinfo
from itertools import chain, groupby
from typing import IO
from zoneinfo import ZoneInfo

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from alertplan.tables.decimals import decimal_mark_of
from alertplan.tables.problems import Problems
from alertplan.tables.reader import Column, Progress, Row, Table
from messaging.measurements.entries import Entry


def _column(key: str, headings: str, *, required: bool = False) -> Column:
    return Column(key, tuple(headings.split(", ")), required)


_STATION = _column(
    "station",
    "Messstelle, Messstation, meetpunt, locatie, stanice, profil, Messstellenname, Stationsname, "
    "Probenahmestelle, station name, station de mesure, site, location, meetstation, meetlocatie, "
    "meetpunt identificatie, locatie code, měrný profil, Ort",
)
_OTHERS = [
    _column(
        "measured_at",
        "Zeitpunkt, Datum, date, time, timestamp, datumtijd, date time, Datum Zeit, Datum Uhrzeit, "
        "Datum und Uhrzeit, Zeitstempel, Messzeitpunkt, Messdatum, Probenahmedatum, Probenahme, "
        "Probenahmebeginn, sampled at, sample date, waarnemingdatum, monsterdatum, date heure, "
        "datum a čas, datum odběru, Zeit, tijdstip, tijd, čas",
        required=True,
    ),
    _column("clock", "time, Uhrzeit, Zeit, Probenahmezeit, tijd, waarnemingtijd, heure, čas"),
    _column(
        "parameter",
        "Kenngröße, Messgröße, Stoff, Stoffname, Parametername, substance, stof, ukazatel, "
        "paramètre, parameter omschrijving, parameternaam, grootheid",
    ),
    _column("quantity", "grootheid omschrijving, grootheid"),
    _column(
        "value",
        "Wert, Messwert, waarde, hodnota, valeur, Ergebnis, Konzentration, result, concentration, "
        "meetwaarde, numeriekewaarde, résultat",
    ),
    _column("sign", "qualifier, Vorzeichen, Präfix, limietsymbool, teken"),
    _column("unit", "Einheit, Maßeinheit, Dimension, eenheid, eenheid code, unité, jednotka"),
    _column("matrix", "Medium, Kompartiment, compartiment, compartiment code, matrice, support"),
]
_LONGEST_DATE = len("01. 11. 1986.")
_WITH_UNIT = [
    re.compile(r"(.+?) ?[\[(](?:in )?([^\[\]()]*[/%][^\[\]()]*|-?)[\])]"),
    re.compile(r"(.+?)[ ,_]+(?:in )?([^\s_]+/\w+(?: \w\w)?|%)"),
]
_ZONE_IN_HEADING = re.compile(r"\b(UTC|GMT|MEZ|CET|MET)(?: ?([-+]\d\d?))?[\])]?$", re.IGNORECASE)
_OFFSET = re.compile(r"(?:UTC)?([-+])(1[0-4]|0?\d)(?::?([0-5]\d))?", re.IGNORECASE)


def read_zone(typed: str) -> tzinfo:
    """A zone such as "UTC", "Europe/Berlin" or "+01:00"."""
    if match := _OFFSET.fullmatch(typed):
        sign, hours, minutes = match.groups("0")
        return timezone(timedelta(hours=int(sign + hours), minutes=int(sign + minutes)))
    try:
        return ZoneInfo(typed)
    except (KeyError, ValueError, OSError):
        refusal = _("“%s” is not a time zone such as UTC, +01:00 or Europe/Berlin.")
        raise ValidationError(refusal % typed) from None


class LabFile:
    """`station` is for rows that name none, and `zone` for times that name none."""

    def __init__(
        self, file: IO[bytes], *, station: str = "", zone: str = "", encoding: str = ""
    ) -> None:
        self._station, self._zone = station, read_zone(zone) if zone else None
        columns = [_STATION._replace(required=not station), *_OTHERS]
        self.table = Table(file, columns, encoding=encoding)
        for header in self.table.headers:
            if "parameter" in header.known or "value" in header.known:
                header.require([c for c in columns if c.key in ("parameter", "value")])
            elif not header.others:
                raise ValidationError(_("The table has no column with values."))

    def decimal_mark(self) -> str:
        return decimal_mark_of(str(entry.value) for entry in self.entries(Problems()))

    def entries(self, problems: Problems, progress: Progress | None = None) -> Iterator[Entry]:
        for _sheet, rows in groupby(self.table.rows(problems, progress), lambda r: id(r.header)):
            first = next(rows)
            read = self._one_a_row if "value" in first else self._one_a_column
            yield from read(first, rows)  # noqa: B031

    def _one_a_row(self, first: Row, rest: Iterator[Row]) -> Iterator[Entry]:
        columns = {key: first.heading(key) for key in first.header.known}
        zone, sheet = self._zone_of(first), first.header.grid.sheet
        unit = _split_unit(columns["value"])[1]
        for row in chain([first], rest):
            name, own_unit = row["parameter"] or row["quantity"], row["unit"] or unit
            if not own_unit:
                name, own_unit = _split_unit(name)
            sign, value = row["sign"], row["value"]
            if sign in ("<", ">", "<=", ">=") and value and not value.startswith(sign):
                value = sign + value
            station, moment = row["station"] or self._station, _moment_of(row)
            yield Entry(
                station,
                moment,
                name,
                value,
                own_unit,
                row["matrix"],
                zone,
                row.line,
                sheet,
                columns,
            )

    def _one_a_column(self, first: Row, rest: Iterator[Row]) -> Iterator[Entry]:
        shared = {key: first.heading(key) for key in first.header.known}
        zone, sheet = self._zone_of(first), first.header.grid.sheet
        gives_units = not first["station"] and not any(map(str.isdigit, first["measured_at"]))
        gives_units &= any("/" in cell for _heading, cell in first.others)
        parameters = []
        for heading, cell in first.others:
            name, unit = _split_unit(heading)
            columns = shared | dict.fromkeys(("parameter", "value", "unit"), heading)
            parameters.append((name, unit or (cell.strip("[]()") if gives_units else ""), columns))
        for row in rest if gives_units else chain([first], rest):
            station, moment = row["station"] or self._station, _moment_of(row)
            for (name, unit, columns), (_heading, cell) in zip(parameters, row.others, strict=True):
                if cell:
                    unit, matrix = unit or row["unit"], row["matrix"]
                    yield Entry(
                        station, moment, name, cell, unit, matrix, zone, row.line, sheet, columns
                    )

    def _zone_of(self, row: Row) -> tzinfo | None:
        """A heading such as "Zeit (MEZ)" means winter time all year, as loggers keep it."""
        matches = (_ZONE_IN_HEADING.search(row.heading(key)) for key in ("clock", "measured_at"))
        match = next(filter(None, matches), None)
        if self._zone or not match:
            return self._zone
        if match[1].upper() in ("UTC", "GMT"):
            return read_zone(match[2]) if match[2] else UTC
        return read_zone("+01:00")


def _moment_of(row: Row) -> str:
    day, clock = row["measured_at"], row["clock"]
    return f"{day} {clock}" if day and clock and len(day) <= _LONGEST_DATE else day


def _split_unit(heading: str) -> tuple[str, str]:
    """Of "Cadmium [µg/l]" or "Cadmium in µg/l". "Benzo(a)pyren" has none."""
    matches = (pattern.fullmatch(heading[:300]) for pattern in _WITH_UNIT)
    match = next(filter(None, matches), None)
    return (match[1], match[2]) if match else (heading, "")
