"""A control centre's territory from one table: each row names a place, and what is there."""

import re
from collections import Counter
from dataclasses import dataclass
from typing import IO, Any, TypeVar

from django.core.exceptions import ValidationError
from django.db import models, transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from alertplan.centres.contacts import add_contact, read_address
from alertplan.centres.models import Channel, Person
from alertplan.reading.names import fold
from alertplan.reading.text import tidy
from alertplan.tables.problems import Problems
from alertplan.tables.reader import Column, Row, Table
from civil_protection.wide_area import setting_up
from civil_protection.wide_area.models import (
    ControlCentre,
    District,
    Duty,
    FireDistrict,
    Municipality,
    Resource,
)
from civil_protection.wide_area.notifying import MUNICIPAL

MAX_ROWS = 10_000
NAME_LENGTH = 100
HIGHEST_RIC = 2**21 - 1
COLUMNS = [
    Column("district", ("Landkreis", "Kreis"), required=True),
    Column("municipality", ("Gemeinde", "Kommune"), required=True),
    Column("code", ("AGS", "ARS", "Gemeindeschlüssel")),
    Column("lat", ("latitude", "Breite")),
    Column("lon", ("longitude", "Länge")),
    Column("fire district", ("Löschbezirk",)),
    Column("resource", ("call sign", "Funkrufname", "Einsatzmittel")),
    Column("type", ("Typ",)),
    Column("in service", ("im Dienst",)),
    Column("office", ("Stelle", "Funktion")),
    Column("name"),
    Column("ric", ("pager",)),
    Column("email", ("mail",)),
    Column("fax", ("Telefax",)),
    Column("sms", ("mobile", "Mobil")),
    Column("voice", ("telephone", "phone", "Telefon")),
]
CHANNELS = (Channel.EMAIL, Channel.FAX, Channel.SMS, Channel.VOICE)
DUTIES = {
    fold(name): duty
    for duty, names in {
        Duty.FIRE_CHIEF: ["Wehrführung", "WeFü"],
        Duty.COMMAND_POST: ["Befehlsstelle"],
        Duty.DISTRICT_INSPECTOR: ["district fire inspector", "KBI"],
        Duty.STATE_INSPECTOR: ["state fire inspector", "LBI"],
        Duty.SITUATION_CENTRE: ["district situation centre", "Kreislagezentrum"],
    }.items()
    for name in [duty.value, *names]
}
IN_SERVICE = {"": True, "yes": True, "ja": True, "no": False, "nein": False}
THINGS = {
    "districts": gettext_lazy("districts"),
    "municipalities": gettext_lazy("municipalities"),
    "fire_districts": gettext_lazy("fire districts"),
    "resources": gettext_lazy("resources"),
    "offices": gettext_lazy("offices"),
    "contacts": gettext_lazy("contacts"),
}

Named = TypeVar("Named", District, Municipality, FireDistrict, Resource)


@dataclass(frozen=True)
class Imported:
    new: Counter[str]
    changed: int
    notes: list[str]

    def as_json(self) -> dict[str, Any]:
        new = {thing: self.new[thing] for thing in THINGS}
        return {"new": new, "changed": self.changed, "notes": self.notes}

    def as_lines(self) -> list[str]:
        new = ", ".join(f"{label}: {self.new[thing]}" for thing, label in THINGS.items())
        return [_("New %s.") % new, _("Changed: %d.") % self.changed, *self.notes]


class BadCell(Exception):
    def __init__(self, column: str, cause: str | ValidationError) -> None:
        self.column, self.cause = column, cause


def import_territory(
    file: IO[bytes], control: ControlCentre, *, dry_run: bool, encoding: str = "", by: Person
) -> Imported:
    """Adds and changes, and never removes: incidents and the log refer to what is there."""
    table, problems = Table(file, COLUMNS, encoding=encoding), Problems()
    rows = []
    for row in table.rows(problems):
        rows.append(row)
        if len(rows) > MAX_ROWS:
            raise ValidationError(_("The table has more than %d rows. Split it.") % MAX_ROWS)
    with transaction.atomic():
        setting_up.begin_change(control, by)
        loader = _Loader(control, by)
        for row in rows:
            try:
                loader.load(row)
            except BadCell as bad:
                problems.add(row.problem(bad.cause, bad.column))
        problems.refuse_if_any()
        transaction.set_rollback(dry_run)
    return Imported(loader.new, len(loader.changed - loader.added), table.notes)


class _Loader:
    def __init__(self, control: ControlCentre, by: Person) -> None:
        self.control, self.by = control, by
        self.new: Counter[str] = Counter()
        self.added: set[models.Model] = set()
        self.changed: set[models.Model] = set()
        self.said: dict[tuple[models.Model, str], tuple[object, int]] = {}

    def load(self, row: Row) -> None:
        _require_parents(row)
        if not (row["municipality"] or row["office"]):  # a total under the table, say
            raise BadCell("municipality", _("A row names a municipality or an office."))
        district = municipality = None
        if row["district"]:
            district = self._named(District, "districts", row, "district", control=self.control)
        if row["municipality"]:
            municipality = self._municipality(row, district)
        if row["fire district"]:
            station = self._named(
                FireDistrict, "fire_districts", row, "fire district", municipality=municipality
            )
            if row["resource"]:
                self._resource(row, station)
        if row["office"]:
            self._office(row, district, municipality)

    def _municipality(self, row: Row, district: District | None) -> Municipality:
        found = self._named(Municipality, "municipalities", row, "municipality", district=district)
        if code := row["code"].replace(" ", ""):
            if not re.fullmatch("[0-9]{7,8}|[0-9]{11,12}", code):
                raise BadCell("code", _("An official code has 8 or 12 digits."))
            # A spreadsheet drops the leading zero.
            self._set(found, row, "code", code=code.zfill(8 if len(code) <= 8 else 12))
        if row["lat"] or row["lon"]:
            self._set(
                found, row, "lat", lat=_degrees(row, "lat", 90), lon=_degrees(row, "lon", 180)
            )
        if row["ric"] and not row["office"]:
            if row["fire district"]:
                raise BadCell("ric", _("Only a municipality’s or an office’s row has a RIC."))
            self._set(found, row, "ric", ric=_ric(row))
        return found

    def _resource(self, row: Row, station: FireDistrict) -> None:
        if (in_service := IN_SERVICE.get(row["in service"].casefold())) is None:
            raise BadCell("in service", _("Write yes or no."))
        kind = _name(row, "type") if row["type"] else ""
        home = {"fire_district": station}
        found = self._named(Resource, "resources", row, "resource", home, control=self.control)
        self._set(found, row, "resource", **home, kind=kind, in_service=in_service)

    def _office(self, row: Row, district: District | None, town: Municipality | None) -> None:
        as_shown = {fold(str(duty.label)): duty for duty in setting_up.CALLED_DUTIES}
        duty = (as_shown | DUTIES).get(fold(row["office"]))
        if duty is None:
            known = ", ".join(str(duty.label) for duty in setting_up.CALLED_DUTIES)
            raise BadCell("office", _("Choose one of: %s.") % known)
        if duty in MUNICIPAL and town is None:
            raise BadCell("municipality", _("This office needs its municipality."))
        if duty != Duty.STATE_INSPECTOR and district is None:
            raise BadCell("district", _("This office needs its district."))
        town = town if duty in MUNICIPAL else None
        district = None if duty == Duty.STATE_INSPECTOR else district
        office = self.control.offices.filter(
            duty=duty, district=district, municipality=town
        ).first()
        if office is None:
            name = f"{duty.label.capitalize()} {town or district or ''}".strip()
            office = setting_up.add_office(self.control, duty, name, district, town)
            self.new["offices"] += 1
            self.added |= {office, office.centre}
        if row["name"]:
            self._set(office.centre, row, "name", name=_name(row, "name"))
        if row["ric"]:
            self._set(office, row, "ric", ric=_ric(row))
        for channel in (channel for channel in CHANNELS if row[channel]):
            try:
                address = read_address(channel, row[channel])
                if not office.centre.contacts.filter(channel=channel, address__iexact=address):
                    add_contact(office.centre, channel=channel, address=address, by=self.by)
                    self.new["contacts"] += 1
            except ValidationError as refusal:
                raise BadCell(channel, refusal) from None

    def _named(
        self,
        model: type[Named],
        thing: str,
        row: Row,
        column: str,
        defaults: dict[str, Any] | None = None,
        **within: object,
    ) -> Named:
        name = _name(row, column)
        # A call sign keeps its separators apart: 1/23 is not 12/3.
        key = call_sign_key(name) if model is Resource else fold(name)
        found, is_new = model.objects.get_or_create(
            key=key, defaults={"name": name} | (defaults or {}), **within
        )
        if is_new:
            self.new[thing] += 1
            self.added.add(found)
        return found

    def _set(self, thing: models.Model, row: Row, column: str, **values: object) -> None:
        earlier, line = self.said.setdefault((thing, column), (values, row.line))
        if earlier != values:
            raise BadCell(column, _("Line %d says something else about it.") % line)
        if any(getattr(thing, name) != value for name, value in values.items()):
            for name, value in values.items():
                setattr(thing, name, value)
            thing.save(update_fields=values)
            self.changed.add(thing)


def call_sign_key(name: str) -> str:
    return " ".join(fold(part) for part in re.findall(r"\d+|[^\W\d]+", name))


def _require_parents(row: Row) -> None:
    needs = {
        "municipality": ["fire district", "code", "lat", "lon"],
        "district": ["municipality"],
        "fire district": ["resource"],
        "resource": ["type", "in service"],
        "office": ["name", *CHANNELS],
    }
    for parent, children in needs.items():
        for child in children:
            if row[child] and not row[parent]:
                raise BadCell(
                    parent, _("This is needed, since “%s” is given.") % row.heading(child)
                )


def _name(row: Row, column: str) -> str:
    try:
        name = tidy(row[column], max_length=NAME_LENGTH)
    except ValidationError as refusal:
        raise BadCell(column, refusal) from None
    if not fold(name):
        raise BadCell(column, _("A name needs a letter or a digit."))
    return name


def _degrees(row: Row, column: str, limit: int) -> float:
    typed = row[column].replace(",", ".")
    if not re.fullmatch(r"-?[0-9]{1,3}(\.[0-9]{1,20})?", typed) or abs(float(typed)) > limit:
        raise BadCell(column, _("Give decimal degrees from -%(n)d to %(n)d.") % {"n": limit})
    return float(typed)


def _ric(row: Row) -> str:
    if not re.fullmatch("[0-9]{1,7}", row["ric"]) or int(row["ric"]) > HIGHEST_RIC:
        raise BadCell("ric", _("A RIC is a number up to %d.") % HIGHEST_RIC)
    return row["ric"].zfill(7)
