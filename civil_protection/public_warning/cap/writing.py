"""Writing CAP 1.2, in the order that its schema demands."""

from datetime import datetime
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from civil_protection.public_warning.cap.alert import NAMESPACE, Alert, Area, Info, Pairs
from civil_protection.public_warning.cap.reading import UNPRINTABLE

CONTENT_TYPE = "application/cap+xml"


def write_alert(alert: Alert) -> str:
    root = Element("alert", xmlns=NAMESPACE)
    references = (f"{r.sender},{r.identifier},{_time(r.sent)}" for r in alert.references)
    _add(root, identifier=alert.identifier, sender=alert.sender, sent=_time(alert.sent))
    _add(root, status=alert.status, msgType=alert.msg_type, scope=alert.scope, note=alert.note)
    _add(root, references=" ".join(references))
    for info in alert.infos:
        _info(SubElement(root, "info"), info)
    indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, encoding="unicode")}\n'


def _info(block: Element, info: Info) -> None:
    _add(block, language=info.language, category=info.categories, event=info.event)
    _add(block, responseType=info.response_types)
    _add(block, urgency=info.urgency, severity=info.severity, certainty=info.certainty)
    _pairs(block, "eventCode", info.event_codes)
    _add(block, effective=_time(info.effective), onset=_time(info.onset))
    _add(block, expires=_time(info.expires), senderName=info.sender_name)
    _add(block, headline=info.headline, description=info.description)
    _add(block, instruction=info.instruction, web=info.web)
    _pairs(block, "parameter", info.parameters)
    for area in info.areas:
        _area(SubElement(block, "area"), area)


def _area(block: Element, area: Area) -> None:
    polygons = tuple(" ".join(f"{y:.6f},{x:.6f}" for x, y in ring) for ring in area.polygons)
    circles = tuple(f"{c.latitude:.6f},{c.longitude:.6f} {c.radius_km:.3f}" for c in area.circles)
    _add(block, areaDesc=area.name, polygon=polygons, circle=circles)
    _pairs(block, "geocode", area.geocodes)


def _pairs(parent: Element, name: str, pairs: Pairs) -> None:
    for value_name, value in pairs:
        _add(SubElement(parent, name), valueName=value_name, value=value)


def _add(parent: Element, **children: str | tuple[str, ...]) -> None:
    """An element for each text that is not empty."""
    for name, texts in children.items():
        for text in filter(None, [texts] if isinstance(texts, str) else texts):
            SubElement(parent, name).text = UNPRINTABLE.sub("", text)


def _time(moment: datetime | None) -> str:
    """CAP allows no fractions and no "Z", and wants UTC as -00:00."""
    return moment.isoformat(timespec="seconds").replace("+00:00", "-00:00") if moment else ""
