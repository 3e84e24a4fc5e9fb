"""A centre's own entries in the journal. A wrong one is corrected by a further one."""

from datetime import datetime, timedelta

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from alertplan.centres.models import Person
from messaging import access, free_text
from messaging.journal import Event
from messaging.models import Incident, JournalEntry

TOPICS = {
    Event.CALL: gettext_lazy("call"),
    Event.NOTIFIED: gettext_lazy("people notified"),
    Event.ACTION: gettext_lazy("action"),
    Event.INVESTIGATION: gettext_lazy("investigation"),
    Event.MEASUREMENT: gettext_lazy("measurement"),
    Event.REVIEW: gettext_lazy("critical review"),
}
FAST_CLOCK = timedelta(minutes=5)


def add_entry(
    incident: Incident,
    *,
    topic: str,
    text: str,
    happened_at: datetime | None = None,
    by: Person,
    now: datetime,
) -> JournalEntry:
    access.incident(by, incident.pk)
    if topic not in TOPICS:
        raise ValidationError({"event": _("Choose one of: %s.") % ", ".join(TOPICS)})
    if happened_at and happened_at > now + FAST_CLOCK:
        raise ValidationError({"happened_at": _("This time lies in the future.")})
    entry = JournalEntry(incident=incident, event=topic, happened_at=happened_at or now)
    return _write(entry, text, by=by, now=now)


def correct_entry(wrong: JournalEntry, *, text: str, by: Person, now: datetime) -> JournalEntry:
    if not may_correct(wrong, by):
        raise ValidationError(
            {
                "corrects": _(
                    "Only your centre's own entries can be corrected. Add an entry instead."
                )
            }
        )
    entry = JournalEntry(
        incident=wrong.incident, event=Event.CORRECTION, corrects=wrong, happened_at=now
    )
    return _write(entry, text, by=by, now=now)


def may_correct(entry: JournalEntry, person: Person) -> bool:
    return entry.centre_id == person.centre_id and entry.event in (*TOPICS, Event.CORRECTION)


def _write(entry: JournalEntry, text: str, *, by: Person, now: datetime) -> JournalEntry:
    entry.details = {"text": free_text.text(text, field="text", required=True)}
    entry.centre = access.centre_of(by)
    entry.person_name = str(by)
    entry.is_internal = True
    entry.recorded_at = now
    entry.save()
    return entry
