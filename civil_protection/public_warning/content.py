"""A draft that has passed its checks, and the CAP message that it makes."""

from dataclasses import dataclass
from datetime import datetime
from urllib.parse import urlsplit
from uuid import UUID

from django.conf import settings
from django.urls import reverse
from django.utils.text import slugify

from civil_protection.public_warning import catalogue, duties, shapes
from civil_protection.public_warning.cap.alert import Alert, Area, Info, Reference
from civil_protection.public_warning.catalogue import phrase
from civil_protection.public_warning.drafts import Text
from civil_protection.public_warning.models import Bulletin, Function
from civil_protection.public_warning.vocabulary import Audience, Kind, Level

MESSAGE_TYPES: dict[str, str] = {
    Kind.WARNING: "Alert",
    Kind.UPDATE: "Update",
    Kind.ALL_CLEAR: "Cancel",
}


@dataclass(frozen=True)
class Decision:
    function: Function
    name: str
    manner: str
    at: datetime


@dataclass(frozen=True, kw_only=True)
class Content:
    level: Level
    audiences: tuple[str, ...]
    asks_for_supraregional: bool
    event: str
    texts: dict[str, Text]
    instructions: tuple[str, ...]
    keys: tuple[str, ...]
    outline: shapes.GeoJSON
    area_name: str
    expires_at: datetime | None
    decision: Decision | None  # a test needs none


def as_alert(bulletin: Bulletin, content: Content, *, identifier: UUID, now: datetime) -> Alert:
    """It never names the decider, a sender or the river incident."""
    warning, centre = bulletin.warning, bulletin.station.centre
    host = urlsplit(settings.BASE_URL).hostname
    area = Area(
        content.area_name,
        polygons=shapes.rings(content.outline),
        geocodes=tuple(("SHN", key) for key in content.keys),
    )
    return Alert(
        identifier=str(identifier),
        sender=f"{slugify(centre.code)}.{centre.plan}@{host}",
        sent=now.astimezone(centre.zone),
        status=warning.mode.capitalize(),
        msg_type=MESSAGE_TYPES[bulletin.kind],
        note="" if warning.is_real else phrase("not_real", "en"),
        references=tuple(
            Reference(
                issue.cap_sender,
                str(issue.identifier),
                issue.sent_at.astimezone(issue.bulletin.station.centre.zone),
            )
            for issue in warning.issues.select_related("bulletin__station__centre")
        ),
        infos=tuple(_info(bulletin, content, area, language) for language in content.texts),
    )


def blocks_of(alert: Alert) -> list[dict[str, str]]:
    """What a reader is shown, for each language."""
    names = ("language", "event", "sender_name", "headline", "description", "instruction")
    return [{name: getattr(info, name) for name in names} for info in alert.infos]


def _info(bulletin: Bulletin, content: Content, area: Area, language: str) -> Info:
    warning, centre, text = bulletin.warning, bulletin.station.centre, content.texts[language]
    is_all_clear = bulletin.kind == Kind.ALL_CLEAR
    marks = [] if warning.is_real else [phrase(warning.mode, language)]
    marks += [phrase("all_clear", language)] if is_all_clear else []
    caveat = "" if warning.is_real else phrase("not_real", language)
    standard = [catalogue.instructions()[code][language] for code in content.instructions]
    has_devices = Audience.DEVICES in content.audiences
    parameters = {
        "hazard": content.event or warning.hazard.names[language],
        "instructionCode": " ".join(content.instructions),
        "warnVerwaltungsbereiche": ",".join(content.keys),
        "alertplan:level": content.level.numeral,
        "alertplan:duty": duties.duty_of(bulletin, content.level).name,
        "alertplan:signal": duties.signal_of(bulletin, content.level) if has_devices else "",
    }
    return Info(
        language=language,
        categories=(warning.hazard.cap,),
        event=phrase(f"level_{content.level}" if warning.is_real else warning.mode, language),
        response_types=("AllClear",) if is_all_clear else (),
        urgency="Immediate",
        severity=content.level.severity,
        certainty="Observed",
        event_codes=(("profile:DE-BBK-EVENTCODE", f"BBK-EVC-{warning.event_code}"),),
        expires=content.expires_at and content.expires_at.astimezone(centre.zone),
        sender_name=centre.name,
        headline=": ".join([*marks, text.headline]),
        description="\n".join(filter(None, [caveat, text.description])),
        instruction="\n".join(filter(None, [text.instruction, *standard])),
        web=f"{settings.BASE_URL}{reverse('public_warning:public')}" if warning.is_real else "",
        parameters=tuple((name, value) for name, value in parameters.items() if value),
        areas=(area,),
    )
