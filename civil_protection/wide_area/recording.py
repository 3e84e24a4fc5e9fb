"""Taking in an incident, and finding its owner."""

import json
from dataclasses import astuple, dataclass
from datetime import datetime
from hashlib import sha256

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Q
from django.utils.translation import gettext as _

from alertplan.centres.models import Person
from alertplan.reading.names import fold
from civil_protection.wide_area import access, alarms, letters, log
from civil_protection.wide_area.duplicates import address_key
from civil_protection.wide_area.log import Event
from civil_protection.wide_area.models import Incident, Municipality, Post, Priority, Status
from messaging import free_text

LINE_LENGTH = 200
PLACE_LENGTH = 100
DETAILS_LENGTH = 1000


@dataclass(frozen=True)
class Report:
    """What a caller said. The municipality is a name or an official code."""

    what: str
    address: str
    priority: int
    municipality: str = ""
    lat: float | None = None
    lon: float | None = None
    caller: str = ""
    details: str = ""
    dispatched: bool = False  # the recording side has sent resources already

    @property
    def fingerprint(self) -> str:
        return sha256(json.dumps(astuple(self)).encode()).hexdigest()


@transaction.atomic
def record(
    report: Report, *, key: str = "", is_seen: bool = True, by: Person, now: datetime
) -> tuple[Incident, bool]:
    """Returns the incident, and whether it is new. `is_seen` is false when a machine hands in."""
    office = access.office_of(by)
    control = access.lock(office.control_id)
    key = free_text.line(key, field="reference", limit=LINE_LENGTH)
    if key and (known := Incident.objects.filter(recorded_by=office.centre, key=key).first()):
        if known.fingerprint != report.fingerprint:
            refusal = _("This reference is that of no. %d, which said something else.")
            raise ValidationError({"reference": refusal % known.number})
        return known, False

    incident = _checked(report)
    control.last_number += 1
    control.save(update_fields=["last_number"])
    incident.control, incident.number = office.control, control.last_number
    incident.recorded_at, incident.recorded_by, incident.key = now, office.centre, key
    incident.municipality = find_municipality(control.pk, incident.place)
    incident.post = incident.municipality.post if incident.municipality else None
    if report.dispatched and office.is_control:
        incident.post = None
    is_own = access.owns(office, incident)
    if report.dispatched and is_own:
        incident.status = Status.DISPATCHED
    if incident.priority == Priority.LIFE and is_own and (is_seen or report.dispatched):
        incident.acknowledged_at = now
    incident.save()

    log.record(
        Event.RECORDED,
        incident,
        by=by,
        now=now,
        owner=incident.owner.name,
        priority=incident.priority,
        text=f"{incident.what}, {incident.where}",
    )
    if incident.is_unacknowledged:
        alarms.sound(incident, now=now)
    return incident, True


def find_municipality(control_id: int, typed: str) -> Municipality | None:
    """None where two fit: a dispatcher decides that, and no guess."""
    if not (key := fold(typed)):
        return None
    known = Municipality.objects.filter(district__control=control_id).order_by()
    found = list(known.filter(Q(key=key) | Q(code=key)).select_related("post__office__centre"))
    return found[0] if len(found) == 1 else None


@transaction.atomic
def relocate(
    incident: Incident, *, municipality: Municipality, address: str, by: Person, now: datetime
) -> None:
    """Say where it really is. While it waits, it passes to whoever commands there."""
    office = access.begin_on_incident(incident, by, or_control=True)
    access.require_open(incident)
    municipality.refresh_from_db()
    if municipality.district.control_id != incident.control_id:
        raise ValidationError({"municipality": _("This belongs to another control centre.")})
    address = free_text.line(address, field="address", limit=LINE_LENGTH, required=True)
    if (municipality, address) == (incident.municipality, incident.address):
        return
    if incident.municipality:  # the position was that of the wrong address
        incident.lat = incident.lon = None
    incident.municipality, incident.address = municipality, address
    incident.address_key = address_key(address)
    incident.save()
    log.record(Event.PLACED, incident, by=by, now=now, where=incident.where)

    former = incident.post
    moves = incident.status == Status.WAITING and municipality.post != former
    if former and former.by_fax and incident.packet_id:
        _correct_fax(former, incident, is_withdrawn=moves, now=now)
    if moves:
        hand_over(incident, municipality.post, by=by, now=now)
    # An owner that keeps it may have a crew on its way to the old address.
    if incident.priority == Priority.LIFE and (moves or not access.owns(office, incident)):
        alarms.sound(incident, now=now)


def hand_over(incident: Incident, to: Post | None, *, by: Person, now: datetime) -> None:
    """To a post, or to the control centre. The caller sounds priority 1."""
    owner = to.office.centre if to else incident.control.centre
    logged_for = incident.post or to
    incident.post = to
    if to:
        incident.packet = None
    incident.save(update_fields=["post", "packet"])
    # The post that loses an incident keeps the line that says so.
    log.record(Event.HANDED, incident, by=by, now=now, of=logged_for, owner=owner.name)


def _correct_fax(post: Post, incident: Incident, *, is_withdrawn: bool, now: datetime) -> None:
    with letters.language_of(post.office.centre):
        headline = _("No longer yours: %s") if is_withdrawn else _("Corrected address: %s")
        letter = letters.write(
            post.office.centre, "correction", headline % incident, [incident.where], now=now
        )
    letters.fax(post, letter)


def _checked(report: Report) -> Incident:
    if report.priority not in Priority.values:
        raise ValidationError({"priority": _("The priority is 1, 2 or 3.")})
    check_position(report.lat, report.lon)
    address = free_text.line(report.address, field="address", limit=LINE_LENGTH, required=True)
    return Incident(
        priority=report.priority,
        what=free_text.line(report.what, field="what", limit=LINE_LENGTH, required=True),
        address=address,
        address_key=address_key(address),
        place=free_text.line(report.municipality, field="municipality", limit=PLACE_LENGTH),
        lat=report.lat,
        lon=report.lon,
        caller=free_text.line(report.caller, field="caller", limit=LINE_LENGTH),
        details=free_text.text(report.details, field="details", limit=DETAILS_LENGTH),
        fingerprint=report.fingerprint,
    )


def check_position(lat: float | None, lon: float | None) -> None:
    if lat is None and lon is None:
        return
    if lat is None or lon is None or not (-90 <= lat <= 90 and -180 <= lon <= 180):
        refusal = _("Give both a latitude from -90 to 90 and a longitude from -180 to 180.")
        raise ValidationError({"lat": refusal})
