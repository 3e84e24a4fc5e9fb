"""Importing stored areas from GeoJSON: one feature for each, with its regional key and name."""

from dataclasses import asdict, dataclass
from typing import IO, Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from alertplan.centres.models import Person
from civil_protection.public_warning import regional_keys, shapes
from civil_protection.public_warning.cap import documents
from civil_protection.public_warning.models import StoredArea
from civil_protection.public_warning.setting_up import require_operator
from messaging import free_text

MAX_MEGABYTES = 100
MAX_AREAS = 20_000
PROBLEMS_NAMED = 100
# In any letter case. ARS, RS, AGS and GEN are what the federal mapping agency's files use.
KEY_PROPERTIES = ("key", "ars", "rs", "shn", "ags")
NAME_PROPERTIES = ("name", "gen")


@dataclass
class Counts:
    new: int = 0
    changed: int = 0
    unchanged: int = 0

    def as_json(self) -> dict[str, Any]:
        return asdict(self)

    def as_lines(self) -> list[str]:
        return [_("New: %(new)d. Changed: %(changed)d. Unchanged: %(unchanged)d.") % asdict(self)]


def import_areas(
    file: IO[bytes], *, encoding: str = "", dry_run: bool = False, by: Person
) -> Counts:
    """All or nothing. Features with the same key are the parts of one area."""
    require_operator(by)
    content = file.read(MAX_MEGABYTES * documents.MEGABYTE + 1)
    areas = _areas_in(documents.parse(content, encoding=encoding, megabytes=MAX_MEGABYTES))
    counts = Counts()
    with transaction.atomic():
        for key, fields in areas.items():
            area, is_new = StoredArea.objects.get_or_create(key=key, defaults=fields)
            if is_new:
                counts.new += 1
            elif fields == {"name": area.name, "outline": area.outline}:
                counts.unchanged += 1
            else:
                counts.changed += StoredArea.objects.filter(key=key).update(**fields)
        transaction.set_rollback(dry_run)
    return counts


def _areas_in(document: Any) -> dict[str, dict[str, Any]]:
    features = None
    if isinstance(document, dict):
        features = [document] if document.get("type") == "Feature" else document.get("features")
    if not isinstance(features, list) or not 0 < len(features) <= MAX_AREAS:
        raise ValidationError(
            _("This must be a GeoJSON FeatureCollection with 1 to %d features.") % MAX_AREAS
        )
    areas: dict[str, dict[str, Any]] = {}
    problems = []
    for number, feature in enumerate(features, start=1):
        try:
            key, name, outline = _read(feature if isinstance(feature, dict) else {})
        except ValidationError as refusal:
            words = {"number": number, "cause": " ".join(refusal.messages)}
            problems.append(_("Feature %(number)d: %(cause)s") % words)
            continue
        whole = shapes.union([areas[key]["outline"], outline]) if key in areas else outline
        areas[key] = {"name": name, "outline": whole}
    if problems:
        raise ValidationError(problems[:PROBLEMS_NAMED])
    return areas


def _read(feature: dict[str, Any]) -> tuple[str, str, shapes.GeoJSON]:
    given = feature.get("properties")
    properties = (
        {name.strip().lower(): value for name, value in given.items()}
        if isinstance(given, dict)
        else {}
    )
    name = free_text.line(
        _property(properties, NAME_PROPERTIES), field="name", limit=200, required=True
    )
    key = regional_keys.read_key(_property(properties, KEY_PROPERTIES))
    return key, name, shapes.read_geometry(feature.get("geometry"))


def _property(properties: dict[str, Any], names: tuple[str, ...]) -> str:
    value = next((properties[name] for name in names if properties.get(name)), None)
    if not isinstance(value, str):  # as a number, a key has lost its leading zero
        raise ValidationError(
            _("It needs one of these properties, as text: %s.") % ", ".join(names)
        )
    return value
