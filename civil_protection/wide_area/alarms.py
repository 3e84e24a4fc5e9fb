"""Priority 1 reaches its owner at once, and again until a person acknowledges it."""

from datetime import datetime

from django.conf import settings
from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from alertplan.centres.models import Channel, Person
from civil_protection.wide_area import access, letters, log, packets
from civil_protection.wide_area.log import Event
from civil_protection.wide_area.models import Incident
from messaging import free_text
from messaging.delivery import outbox
from messaging.intervals import after

REPEAT_MINUTES = 2


def sound(incident: Incident, *, now: datetime) -> None:
    """Start afresh, whoever has acknowledged before."""
    incident.acknowledged_at, incident.repeats = None, 0
    post = incident.post
    if post and post.by_fax and not incident.packet_id:
        packets.pack(post, [incident], urgent=True, now=now)
        _tell_owner(incident, now, by_fax=False)
    else:
        _tell_owner(incident, now)


def silence(incident: Incident) -> None:
    """The caller saves the incident."""
    if incident.repeat_at:
        outbox.withdraw(_topic(incident))
    incident.repeat_at = None


def take_note(incident: Incident, *, taker: str = "", by: Person, now: datetime) -> None:
    """Whoever works on an incident has seen it."""
    if incident.is_unacknowledged:
        incident.acknowledged_at = now
        silence(incident)
        incident.save(update_fields=["acknowledged_at", "repeat_at"])
        log.record(Event.ACKNOWLEDGED, incident, by=by, now=now, taker=taker or str(by))


@transaction.atomic
def acknowledge(incident: Incident, *, taker: str = "", by: Person, now: datetime) -> None:
    """The control centre can do it for a post, by naming who took the call there."""
    office = access.begin_on_incident(incident, by, or_control=True)
    is_by_proxy = not access.owns(office, incident)
    taker = free_text.line(taker, field="taker", limit=free_text.NAME_LENGTH, required=is_by_proxy)
    take_note(incident, taker=taker, by=by, now=now)


def due(now: datetime) -> QuerySet[Incident]:
    return Incident.objects.filter(repeat_at__lte=now)


@transaction.atomic
def repeat(incident: Incident, *, now: datetime) -> None:
    access.lock(incident.control_id)
    incident.refresh_from_db()
    if incident.repeat_at is None or incident.repeat_at > now:
        return
    incident.repeats += 1
    _tell_owner(incident, now)
    log.record(Event.REPEATED, incident, now=now, repeats=incident.repeats)


def _tell_owner(incident: Incident, now: datetime, *, by_fax: bool = True) -> None:
    is_on_fax = incident.post is not None and incident.post.by_fax
    with letters.language_of(incident.owner):
        if is_on_fax:
            how = [
                _("The same incident is in the fax “%s”.") % incident.packet,
                _("Acknowledge to the control centre by telephone or radio."),
            ]
        else:
            how = [
                _("Acknowledge it on your board."),
                settings.BASE_URL + incident.get_absolute_url(),
            ]
        headline = _("REPEAT, PRIORITY 1: %s") if incident.repeats else _("PRIORITY 1: %s")
        letter = letters.write(
            incident.owner,
            "priority_1",
            headline % incident,
            [incident.where, how[0]],
            body="\n".join(filter(None, [how[1], incident.details, incident.caller])),
            is_urgent=True,
            topic=_topic(incident),
            now=now,
            incident=incident.number,
        )
    letters.send(letter, [way for way in letters.LOUD if by_fax or way != Channel.FAX])
    incident.repeat_at = after(now, hours=REPEAT_MINUTES / 60)
    incident.save()


def _topic(incident: Incident) -> str:
    return f"wide-area:alarm:{incident.pk}"
