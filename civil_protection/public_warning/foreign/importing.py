"""Storing the CAP messages of others. Each is kept once, in whatever order they come."""

import re
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from civil_protection.public_warning import regional_keys, shapes
from civil_protection.public_warning.cap import documents
from civil_protection.public_warning.cap.alert import Alert, Info
from civil_protection.public_warning.cap.reading import Reading, alerts_in
from civil_protection.public_warning.foreign.in_force import standing
from civil_protection.public_warning.models import ForeignWarning, Supersession

PORTAL_PREFIX = "mow."  # the German portal adds it to an identifier, but not to every reference


@dataclass(frozen=True)
class Imported:
    reading: Reading
    warning: ForeignWarning
    is_new: bool
    is_in_force: bool

    def as_json(self) -> dict[str, Any]:
        alert, warning = self.reading.alert, self.warning
        return {
            "identifier": alert.identifier,
            "sender": alert.sender,
            "sent": alert.sent.isoformat(),
            "status": alert.status,
            "msg_type": alert.msg_type,
            "scope": alert.scope,
            "severity": warning.severity if alert.infos else None,
            "urgency": alert.gravest.urgency if alert.infos else None,
            "certainty": alert.gravest.certainty if alert.infos else None,
            "event": warning.event,
            "headline": warning.headline,
            "description": warning.description,
            "instruction": warning.instruction,
            "expires": warning.expires_at and warning.expires_at.isoformat(),
            "languages": list(dict.fromkeys(info.language for info in alert.infos)),
            "area": warning.area_name,
            "regional_keys": warning.keys,
            "has_outline": warning.outline is not None,
            "references": [reference.identifier for reference in alert.references],
            "new": self.is_new,
            "in_force": self.is_in_force,
            "remarks": self.reading.remarks,
        }

    def as_lines(self) -> list[str]:
        warning = self.warning
        return [
            f"{warning.identifier}: {warning.status}, {warning.msg_type}, {warning.severity}",
            f"  {warning}",
            "  " + (_("New.") if self.is_new else _("Known already.")),
            "  " + (_("In force.") if self.is_in_force else _("Not in force.")),
            *(f"  {remark}" for remark in self.reading.remarks),
        ]


@dataclass(frozen=True)
class ImportedFile:
    messages: list[Imported]

    def as_json(self) -> dict[str, Any]:
        """The first message, and any others under "further"."""
        first, *further = (message.as_json() for message in self.messages)
        return first | {"further": further}

    def as_lines(self) -> list[str]:
        return [line for message in self.messages for line in message.as_lines()]


def import_cap(
    content: bytes, *, now: datetime, encoding: str = "", dry_run: bool = False
) -> ImportedFile:
    """All or nothing."""
    readings = alerts_in(documents.parse(content, encoding=encoding))
    described = [_described(reading.alert) for reading in readings]  # slow, so before any lock
    with transaction.atomic():
        stored = [
            (reading, *_store(reading.alert, fields, now))
            for reading, fields in zip(readings, described, strict=True)
        ]
        in_force = set(standing(now).values_list("pk", flat=True))
        transaction.set_rollback(dry_run)
    return ImportedFile([Imported(r, w, is_new, w.pk in in_force) for r, w, is_new in stored])


def store(alert: Alert, *, now: datetime) -> ForeignWarning:
    fields = _described(alert)
    with transaction.atomic():
        return _store(alert, fields, now)[0]


def _store(alert: Alert, fields: dict[str, Any], now: datetime) -> tuple[ForeignWarning, bool]:
    warning, is_new = ForeignWarning.objects.get_or_create(
        sender=alert.sender,
        identifier=alert.identifier,
        sent_at=alert.sent,
        defaults=fields | {"imported_at": now},
    )
    # A test or an exercise never ends a real warning.
    if is_new and alert.status == "Actual" and alert.msg_type in ("Update", "Cancel"):
        Supersession.objects.bulk_create(
            Supersession(
                by=warning,
                sender=reference.sender or alert.sender,
                bare_identifier=reference.identifier.removeprefix(PORTAL_PREFIX),
            )
            for reference in alert.references
        )
    return warning, is_new


def _described(alert: Alert) -> dict[str, Any]:
    info = alert.gravest
    areas = list(dict.fromkeys(area for each in alert.infos for area in each.areas))
    ends = [each.expires for each in alert.infos if each.expires]
    is_all_clear = alert.infos and all("AllClear" in each.response_types for each in alert.infos)
    if is_all_clear and alert.msg_type != "Cancel":  # some lift a warning by an update
        ends = [alert.sent] * len(alert.infos)
    return {
        "bare_identifier": alert.identifier.removeprefix(PORTAL_PREFIX),
        "status": alert.status,
        "msg_type": alert.msg_type,
        "scope": alert.scope,
        "severity": info.severity,
        "categories": sorted({name for each in alert.infos for name in each.categories}),
        "language": info.language,
        "sender_name": info.sender_name,
        "event": info.event,
        "headline": info.headline,
        "description": info.description or alert.note,
        "instruction": info.instruction,
        "onset_at": info.onset or info.effective,
        "expires_at": max(ends) if ends and len(ends) == len(alert.infos) else None,
        "area_name": ", ".join(dict.fromkeys(area.name for area in areas if area.name)),
        "keys": sorted({key for each in alert.infos for key in _keys(each)}),
        "outline": shapes.of_cap(
            (ring for area in areas for ring in area.polygons),
            (circle for area in areas for circle in area.circles),
        ),
    }


def _keys(info: Info) -> set[str]:
    geocodes = [pair for area in info.areas for pair in area.geocodes]
    cells = {regional_keys.of_warn_cell(value) for name, value in geocodes if name == "WARNCELLID"}
    # Any geocode of 12 digits, since the portal's JSON has the place's name where XML has "SHN".
    lists = [value for __, value in geocodes]
    lists += [value for name, value in info.parameters if name == "warnVerwaltungsbereiche"]
    return {*filter(None, cells), *re.findall(r"\b[0-9]{12}\b", " ".join(lists))}
