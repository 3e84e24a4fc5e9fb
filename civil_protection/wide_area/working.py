"""What an incident's owner does with it."""

from collections.abc import Collection
from datetime import datetime

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from alertplan.centres.models import Person
from civil_protection.wide_area import access, alarms, log, packets, resources
from civil_protection.wide_area.log import Event
from civil_protection.wide_area.models import Incident, Post, Priority, Status
from messaging import free_text
from messaging.intervals import after

NOTE_LENGTH = 2000
SETTABLE = [status for status in Status if status != Status.MERGED]


@transaction.atomic
def set_status(incident: Incident, status: str, *, by: Person, now: datetime) -> None:
    """One that was closed by mistake can be opened again, unless its post has stood down."""
    access.begin_on_incident(incident, by)
    if status not in SETTABLE:
        raise ValidationError({"status": _("Choose one of: %s.") % ", ".join(SETTABLE)})
    if incident.status == Status.MERGED or (incident.post and incident.post.has_stood_down):
        access.require_open(incident)
    _set_status(incident, Status(status), by=by, now=now)


def _set_status(incident: Incident, status: Status, *, by: Person, now: datetime) -> None:
    if status == incident.status:
        return
    alarms.take_note(incident, by=by, now=now)
    if status in (Status.DONE, Status.WAITING):
        resources.release_all(incident, by=by, now=now)
    incident.status, incident.closed_at = status, now if status == Status.DONE else None
    incident.save(update_fields=["status", "closed_at"])
    log.record(Event.STATUS, incident, by=by, now=now, status=status)


@transaction.atomic
def add_note(incident: Incident, text: str, *, by: Person, now: datetime) -> None:
    access.begin_on_incident(incident, by)
    text = free_text.text(text, field="text", limit=NOTE_LENGTH, required=True)
    log.record(Event.NOTE, incident, by=by, now=now, text=text)


@transaction.atomic
def set_priority(incident: Incident, priority: int, *, by: Person, now: datetime) -> None:
    """The control centre takes the calls, so it may raise a post's incident to priority 1."""
    if priority not in Priority.values:
        raise ValidationError({"priority": _("The priority is 1, 2 or 3.")})
    office = access.begin_on_incident(incident, by, or_control=priority == Priority.LIFE)
    access.require_open(incident)
    if priority == incident.priority:
        return
    alarms.silence(incident)
    incident.priority = priority
    incident.acknowledged_at = now if priority == Priority.LIFE else None
    incident.save()
    log.record(Event.PRIORITY, incident, by=by, now=now, priority=priority)
    if not access.owns(office, incident):
        alarms.sound(incident, now=now)


@transaction.atomic
def merge(duplicate: Incident, into: Incident, *, by: Person, now: datetime) -> None:
    """The one that remains gets the resources and the higher priority, and shows both calls."""
    if duplicate == into:
        raise ValidationError({"into": _("Choose another incident.")})
    for incident in (duplicate, into):
        access.begin_on_incident(incident, by)
        access.require_open(incident)
    for incident in (duplicate, into):
        alarms.take_note(incident, by=by, now=now)
    duplicate.assignments.filter(released_at=None).update(incident=into)
    duplicate.duplicates.update(merged_into=into)
    if duplicate.priority < into.priority:
        into.priority, into.acknowledged_at = duplicate.priority, duplicate.acknowledged_at
    if into.status == Status.WAITING:
        into.status = duplicate.status
    if into.lat is None:
        into.lat, into.lon = duplicate.lat, duplicate.lon
    into.save()
    duplicate.status, duplicate.closed_at, duplicate.merged_into = Status.MERGED, now, into
    duplicate.save()
    log.record(Event.MERGED, duplicate, by=by, now=now, into=into.number)


@transaction.atomic
def enter_overview(
    post: Post,
    *,
    done: Collection[int] = (),
    dispatched: Collection[int] = (),
    remark: str = "",
    by: Person,
    now: datetime,
) -> None:
    """A dispatcher enters, by their numbers, what a post on fax reports on its form."""
    access.control_of(by)
    access.begin_on_post(post, by)
    if not post.by_fax:
        raise ValidationError(_("%s works with the software.") % post)
    remark = free_text.text(remark, field="remark", limit=NOTE_LENGTH)
    # A slip of the finger must not close an incident that the post has never heard of.
    faxed = {each.number: each for each in post.incidents.exclude(packet=None)}
    for field, numbers in (("dispatched", dispatched), ("done", done)):
        if strangers := ", ".join(str(number) for number in numbers if number not in faxed):
            raise ValidationError({field: _("Not faxed to this post: %s.") % strangers})
        for number in numbers:
            if faxed[number].is_open:
                _set_status(faxed[number], Status(field), by=by, now=now)
    post.overview_due_at = after(now, hours=packets.OVERVIEW_EVERY_HOURS)
    post.save(update_fields=["overview_due_at"])
    log.record(Event.REPORTED, post, by=by, now=now, remark=remark)
