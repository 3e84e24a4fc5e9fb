"""The fields of a report that only make sense together: its place, or a cleared stretch."""

from contextlib import suppress
from dataclasses import asdict
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from forms_templates.answers import Answers, is_blank
from forms_templates.values import Reader, read_text
from rivers.places import OTHER_WATER, locate
from rivers.schema.plan import Plan


def read_place(reader: Reader, plan: Plan, sender: str, answers: Answers, read: Answers) -> Answers:
    """The water with its km and bank. `read` is the rest of the report, for the place's name."""
    typed = _typed(reader, answers, "river", "km_system", "bank", "flows_into")
    km = _km(reader, answers, "km")
    found: Answers = {}
    if "river" not in reader.errors:
        with reader.noting("river"):
            place = locate(plan, sender=sender, km=km, **typed)
            found = {key: value for key, value in asdict(place).items() if value is not None}
    if "km" not in found:
        found.pop("km_system", None)
    if km is None and "place" not in read and "place" not in reader.errors:
        reader.refuse("km", _("Give the kilometre or the name of the place."), "required")
    if (typed["river"] or "").lower() == OTHER_WATER:
        if name := _typed(reader, answers, "water_name", may_be_unknown=False)["water_name"]:
            found["water_name"] = name
        elif "water_name" not in reader.errors:
            reader.refuse("water_name", _("Say what the water is called."), "required")
    return found


def read_cleared_stretch(reader: Reader, plan: Plan, sender: str, answers: Answers) -> Answers:
    """Always km of the main river, where the stretches are, and both in one system."""
    typed = {key: _km(reader, answers, key) for key in ("from_km", "to_km")}
    kms = {key: km for key, km in typed.items() if km is not None}
    system = _typed(reader, answers, "km_system")["km_system"]
    for km in kms.values():
        with suppress(ValidationError):  # the other end may settle it; if not, it is refused below
            system = system or locate(plan, sender=sender, river=plan.main_river, km=km).km_system

    found: Answers = {}
    for key, km in kms.items():
        try:
            place = locate(plan, sender=sender, river=plan.main_river, km=km, km_system=system)
        except ValidationError as error:
            for name, errors in error.error_dict.items():
                reader.errors[key if name == "km" else name] = errors
        else:
            found |= {key: place.km} | ({"km_system": place.km_system} if place.km_system else {})
    if found.keys() >= typed.keys():
        top, end = (plan.main.position(found[key], found.get("km_system")) for key in typed)
        if end < top:
            reader.refuse("to_km", _("The stretch must end downstream of where it starts."))
    return found


def _typed(
    reader: Reader, answers: Answers, *keys: str, may_be_unknown: bool = True
) -> dict[str, str | None]:
    typed: dict[str, str | None] = dict.fromkeys(keys)
    for key in keys:
        value = answers.get(key)
        if not is_blank(value) and not (may_be_unknown and reader.means_unknown(value)):
            with reader.noting(key):
                typed[key] = read_text(value)
    return typed


def _km(reader: Reader, answers: Answers, key: str) -> Any:
    value = answers.get(key)
    return None if is_blank(value) or reader.means_unknown(value) else value
