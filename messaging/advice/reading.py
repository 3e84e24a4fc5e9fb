"""What the advice needs of a report, whether that is stored, half typed or sent as JSON.

It is read as the form reads it. What cannot be read is left out, and noted in the reader.
"""

import re
from collections.abc import Mapping
from datetime import datetime, tzinfo
from decimal import Decimal
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from alertplan.reading.numbers import Number
from forms_templates.answers import Answers, is_blank
from forms_templates.definitions import report_form
from forms_templates.schema import Field, Type
from forms_templates.values import Reader
from rivers.forecast.course import follows
from rivers.hazard.index import STEPS
from rivers.hazard.spills import AMOUNT_UNITS, Spill
from rivers.models import PlanVersion
from rivers.places import Place, locate
from rivers.schema.plan import Plan
from rivers.substances.catalogue import lookup
from rivers.substances.lists import Substance
from rivers.thresholds.units import CONCENTRATION_UNITS

MAX_HOURS = 24 * 366

Given = Mapping[str, Any]

# "12 m³ Diesel", typed whole where only the name is asked for.
_AMOUNT_FIRST = re.compile(r"(?P<amount>.*?\d ?[^\d\s.,'’-]+3?) (?P<name>\D.*)")


def _field(key: str, sort: Type, **options: Any) -> Field:
    return Field(key=key, type=sort, label={"en": key}, **options)


def number_field(key: str, unit: str) -> Field:
    return _field(key, Type.NUMBER, unit=unit)


AMOUNT = _field("substances.amount", Type.NUMBER, units=tuple(AMOUNT_UNITS))
LASTING = number_field("substances.duration", "h")
MEASURED = _field(
    "substances.concentration_measured", Type.NUMBER, units=tuple(filter(None, CONCENTRATION_UNITS))
)
SUBSTANCE_FIELDS = (
    _field("substances.name", Type.TEXT),
    _field("substances.hazard_class", Type.CHOICE, options={key: {} for key in sorted(STEPS)}),
    _field("substances.cas", Type.CAS),
    _field("substances.un_number", Type.UN_NUMBER),
    AMOUNT,
    MEASURED,
)
DISCHARGE = number_field("discharge", "m3/s")
OBSERVED_AT = _field("observed_at", Type.MOMENT)


def reader_for(version: PlanVersion, *, zone: tzinfo, now: datetime) -> Reader:
    return Reader(report_form(version).words, zone, now)


def read_place(reader: Reader, plan: Plan, sender: str, given: Given) -> Place | None:
    typed = {key: _known(reader, given, key) for key in ("river", "km_system", "flows_into")}
    with reader.noting("river"):
        return locate(plan, sender=sender, km=_known(reader, given, "km"), **typed)
    return None


def read_time(reader: Reader, given: Given) -> datetime | None:
    read = _read(reader, OBSERVED_AT, given)
    return datetime.fromisoformat(read["observed_at"]) if read else None


def read_sighted_place(
    reader: Reader, plan: Plan, source: Place | None, km: Any, km_system: str | None
) -> Place | None:
    """A km of the main river below the source. Errors are those of seen_km and seen_km_system."""
    try:
        seen = locate(plan, sender=None, river=plan.main_river, km=km, km_system=km_system)
    except ValidationError as error:
        reader.errors |= {f"seen_{key}": errors for key, errors in error.error_dict.items()}
        return None
    if seen.km is None:
        reader.refuse("seen_km", _("Say at which km it was seen."), "required")
    elif source and not follows(plan, source, seen):
        reader.refuse("seen_km", _("A sighting must lie downstream of the release."))
    else:
        return seen
    return None


def read_figure(reader: Reader, field: Field, given: Given, prefix: str = "") -> float | None:
    read = _read(reader, field, given, prefix)
    return float(read[field.name]) if read else None


def read_hours(reader: Reader, field: Field, given: Given, prefix: str = "") -> float | None:
    hours = read_figure(reader, field, given, prefix)
    if hours and hours > MAX_HOURS:
        message = _("Give at most %(limit)d hours.") % {"limit": MAX_HOURS}
        reader.refuse(prefix + field.name, message, "out_of_range")
        return None
    return hours


def read_spills(reader: Reader, plan: Plan, given: Given) -> list[Spill]:
    rows = enumerate(given.get("substances") or [])
    answers = (_read_substance(reader, row, f"substances.{index}.") for index, row in rows)
    return [_spill(plan, read) for read in answers if read]


def _read_substance(reader: Reader, row: Given, prefix: str) -> Answers:
    read: Answers = {}
    for field in SUBSTANCE_FIELDS:
        read |= _read(reader, field, row, prefix)
    if lasting := read_hours(reader, LASTING, row, prefix):
        read[LASTING.name] = lasting
    if is_blank(row.get("amount")) and (whole := _AMOUNT_FIRST.fullmatch(read.get("name", ""))):
        trial = Reader(reader.words, reader.zone, reader.now)
        if "unit" in (amount := trial.read(AMOUNT, {"amount": whole["amount"]}, "")):
            read |= amount | {"name": whole["name"]}
    return read


def _spill(plan: Plan, read: Answers) -> Spill:
    amount, measured = _quantity(AMOUNT, read), _quantity(MEASURED, read)
    return Spill(
        name=read.get("name", ""),
        amount=amount[0] if amount else None,
        unit=read.get("unit", "kg"),
        given_class=read.get("hazard_class"),
        listed=_most_hazardous(plan, [read.get(key) for key in ("name", "cas", "un_number")]),
        cas=read.get("cas", ""),
        lasting=read.get(LASTING.name, 0),
        measured=measured,
    )


def _most_hazardous(plan: Plan, names: list[str | None]) -> Substance | None:
    """A name and a number may disagree. Then the worse one counts."""
    found = filter(None, (lookup(name, plan) for name in names if name))
    return min(found, key=lambda substance: STEPS[substance.hazard_class or "3"], default=None)


def _quantity(field: Field, read: Answers) -> tuple[Number, str] | None:
    if field.name not in read or field.unit_name not in read:
        return None
    number = Number(Decimal(str(read[field.name])), read.get(field.qualifier_name, ""))
    return number, read[field.unit_name]


def _read(reader: Reader, field: Field, given: Given, prefix: str = "") -> Answers:
    if _known(reader, given, field.name) is None:
        return {}
    return reader.read(field, dict(given), prefix)


def _known(reader: Reader, given: Given, key: str) -> Any:
    value = given.get(key)
    return None if is_blank(value) or reader.means_unknown(value) else value
