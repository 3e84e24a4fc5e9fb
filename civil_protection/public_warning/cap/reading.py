"""Reading CAP 1.1 and 1.2, and the German warning portal's JSON, which has the same names.

Published files are often slightly invalid. Only what a message cannot do without is refused:
who sent it and when, and whether it is real. Anything else that is unreadable becomes a remark.
"""

import html
import re
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from civil_protection.public_warning.cap import alert as cap
from civil_protection.public_warning.cap import documents

MAX_ID_LENGTH = 300
MAX_REFERENCES = 1000

UNPRINTABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
LINE_BREAK = re.compile(r"<(?:br\s?/?|/p|/li|/div)>", re.IGNORECASE)
# Known tags only: "<60 km/h" is text.
TAG = re.compile(r"</?(?:a|b|i|u|p|em|strong|span|div|ul|ol|li|font)(?:\s[^<>]*)?>", re.IGNORECASE)


class Reading(NamedTuple):
    alert: cap.Alert
    remarks: list[str]


def alerts_in(document: Any) -> list[Reading]:
    if not (found := find_alerts(document)):
        raise ValidationError(_("This is no CAP message: it has no “alert” with an identifier."))
    return [read_one(alert) for alert in found]


def find_alerts(document: Any) -> list[Any]:
    """The message itself, or those in an envelope or a list."""
    if isinstance(document, Element):
        alerts = (element for element in document.iter() if documents.name_of(element) == "alert")
        return [alert for alert in alerts if "emergency:cap" in alert.tag or alert is document]
    items = document if isinstance(document, list) else [document]
    return [item for item in items if isinstance(item, dict) and "identifier" in item]


def read_one(found: Any) -> Reading:
    remarks: list[str] = []
    node = _Node(found, remarks)
    sent = node.moment("sent")
    alert_id, sender = _id(node, "identifier"), _id(node, "sender")
    if sent is None:
        raise ValidationError(_("“sent” is missing or no time, such as 2026-03-10T09:00:00+01:00."))
    alert = cap.Alert(
        identifier=alert_id,
        sender=sender,
        sent=sent,
        status=node.choice("status", cap.STATUSES),
        msg_type=node.choice("msgType", cap.MESSAGE_TYPES),
        scope=node.choice("scope", cap.SCOPES) if node.text("scope") else "Public",
        note=node.prose("note"),
        references=tuple(dict.fromkeys(_references(" ".join(node.texts("references"))))),
        infos=tuple(map(_info, node.children("info"))),
    )
    if len(alert.references) > MAX_REFERENCES:
        raise ValidationError(_("This refers to more than %d messages.") % MAX_REFERENCES)
    return Reading(alert, list(dict.fromkeys(remarks)))


class _Node:
    """An XML element or a JSON object. Neither order nor namespace matters."""

    def __init__(self, content: Any, remarks: list[str]) -> None:
        self.remarks = remarks
        self._values: dict[str, list[Any]] = {}
        if isinstance(content, Element):
            for child in content:
                self._values.setdefault(documents.name_of(child), []).append(child)
        elif isinstance(content, dict):
            self._values = {k: v if isinstance(v, list) else [v] for k, v in content.items()}

    def children(self, name: str) -> list["_Node"]:
        return [_Node(value, self.remarks) for value in self._values.get(name, [])]

    def texts(self, name: str) -> list[str]:
        raw = (_text_of(value) for value in self._values.get(name, []))
        return [text for each in raw if (text := UNPRINTABLE.sub("", each).strip())]

    def text(self, name: str) -> str:
        return next(iter(self.texts(name)), "")

    def prose(self, name: str) -> str:
        plain = html.unescape(_bounded(TAG.sub("", LINE_BREAK.sub("\n", self.text(name)))))
        return "\n".join(" ".join(line.split()) for line in plain.strip().splitlines())

    def pairs(self, name: str) -> cap.Pairs:
        return tuple((pair.text("valueName"), pair.text("value")) for pair in self.children(name))

    def choice(self, name: str, known: Sequence[str], default: str = "") -> str:
        given = self.text(name)
        if found := [value for value in known if value.lower() == given.lower()]:
            return found[0]
        words = {"name": name, "given": given[:40], "known": ", ".join(known)}
        complaint = _("“%(name)s” is “%(given)s”, but must be one of %(known)s.") % words
        if not default:
            raise ValidationError(complaint)
        self.remarks.append(complaint)
        return default

    def moment(self, name: str) -> datetime | None:
        if not (given := self.text(name)):
            return None
        moment = _moment(given)
        if moment is None:
            self.remarks.append(_("“%s” is no time, and was left out.") % name)
        elif moment.tzinfo is None:
            self.remarks.append(_("“%s” names no zone, and was taken as UTC.") % name)
            return moment.replace(tzinfo=UTC)
        return moment


def _text_of(value: Any) -> str:
    if isinstance(value, Element):
        for inner in value.iter():  # HTML that its author forgot to escape
            if documents.name_of(inner) == "br":
                inner.text = "\n"
        return "".join(value.itertext())
    return str(value) if isinstance(value, str | int | float) else ""


def _bounded(text: str) -> str:
    """`html.unescape` raises on a character number of thousands of digits."""
    return re.sub(r"&#[0-9]{9,};?", "", text)


def _moment(text: str) -> datetime | None:
    try:
        moment = datetime.fromisoformat(text)
    except ValueError:
        return None
    return moment if 1900 <= moment.year <= 9998 else None


def _id(node: _Node, name: str) -> str:
    if not 0 < len(text := node.text(name)) <= MAX_ID_LENGTH:
        refusal = _("“%(name)s” is missing or longer than %(limit)d characters.")
        raise ValidationError(refusal % {"name": name, "limit": MAX_ID_LENGTH})
    return text


def _tight(text: str) -> list[str]:
    """The items of a list that spaces divide, though there may be spaces around its commas."""
    return ",".join(part.strip() for part in text.split(",")).split()


def _references(text: str) -> Iterator[cap.Reference]:
    """Properly "sender,identifier,sent". Sender or time may be missing, or commas join them."""
    for item in _tight(text):
        names: list[str] = []
        for part in filter(None, item.split(",")):
            if sent := re.match(r"\d{4}-\d\d-\d\dT", part) and _moment(part):
                yield from _reference(names, sent)
                names = []
            else:
                names.append(part[:MAX_ID_LENGTH])
        yield from _reference(names, None)


def _reference(names: list[str], sent: datetime | None) -> Iterator[cap.Reference]:
    if names:
        sender, identifier = names[:2] if len(names) > 1 else ("", names[0])
        yield cap.Reference(sender, identifier, sent)


def _info(node: _Node) -> cap.Info:
    parameters = node.pairs("parameter")
    return cap.Info(
        language=node.text("language")[:35] or "en-US",
        categories=tuple(node.texts("category")),
        event=node.prose("event"),
        response_types=tuple(node.texts("responseType")),
        urgency=node.choice("urgency", cap.URGENCIES, "Unknown"),
        severity=node.choice("severity", cap.SEVERITIES, "Unknown"),
        certainty=node.choice("certainty", cap.CERTAINTIES, "Unknown"),
        event_codes=node.pairs("eventCode"),
        effective=node.moment("effective"),
        onset=node.moment("onset"),
        expires=node.moment("expires"),
        sender_name=node.prose("senderName") or dict(parameters).get("sender_langname", ""),
        headline=node.prose("headline"),
        description=node.prose("description"),
        instruction=node.prose("instruction"),
        web=node.text("web"),
        parameters=parameters,
        areas=tuple(map(_area, node.children("area"))),
    )


def _area(node: _Node) -> cap.Area:
    polygons, circles = [], []
    for text in node.texts("polygon"):
        # The portal starts some polygons with this mark, which is no point.
        points = (_point(item) for item in _tight(text) if item != "-1.0,-1.0")
        try:
            polygons.append(tuple(points))
        except ValueError:
            node.remarks.append(_("A polygon is unreadable, and was left out."))
    for text in node.texts("circle"):
        try:
            circles.append(_circle(text))
        except ValueError:
            node.remarks.append(_("A circle is unreadable, and was left out."))
    return cap.Area(node.prose("areaDesc"), tuple(polygons), tuple(circles), node.pairs("geocode"))


def _point(text: str) -> tuple[float, float]:
    latitude, longitude = map(float, text.split(",")[:2])
    if not (abs(latitude) <= 90 and abs(longitude) <= 180):
        raise ValueError(text)
    return longitude, latitude


def _circle(text: str) -> cap.Circle:
    centre, radius = _tight(text)
    if not 0 <= float(radius) <= 20_000:
        raise ValueError(text)
    return cap.Circle(*_point(centre), float(radius))
