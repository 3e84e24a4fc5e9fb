"""The log of a warning: who decided, proposed, released and heard, and when."""

from datetime import datetime
from enum import StrEnum, auto
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from alertplan.centres.models import Centre, Person
from alertplan.reading.times import write_moment
from civil_protection.public_warning import access
from civil_protection.public_warning.models import Bulletin, LogEntry, PublicWarning
from civil_protection.public_warning.vocabulary import Kind, Manner


class Event(StrEnum):
    DECIDED = auto()
    PROPOSED = auto()
    TWIN_ALERTED = auto()
    RETURNED = auto()
    EXPIRED = auto()
    WITHDRAWN = auto()
    OVERTAKEN = auto()
    RELEASED = auto()
    SUPRAREGIONAL_GRANTED = auto()
    SUPRAREGIONAL_DECLINED = auto()
    SENT = auto()
    DECIDER_MAILED = auto()
    DECIDER_TOLD = auto()
    ACKNOWLEDGED = auto()
    OVERDUE = auto()
    HANDED_OVER = auto()


WORDS = {
    Event.DECIDED: _(
        "%(name)s, %(function)s, ordered the %(kind)s at level %(level)s, %(manner)s, at %(at)s."
    ),
    Event.PROPOSED: _("The %(kind)s “%(headline)s” was proposed to %(to)s."),
    Event.TWIN_ALERTED: _("The proposal was still waiting, so %(twin)s was alerted."),
    Event.RETURNED: _("The %(kind)s was returned: %(reason)s"),
    Event.EXPIRED: _("The %(kind)s expired before anybody released it."),
    Event.WITHDRAWN: _("The %(kind)s was withdrawn."),
    Event.OVERTAKEN: _("The unsent %(kind)s was withdrawn, since another message went out first."),
    Event.RELEASED: _("The %(kind)s was released."),
    Event.SUPRAREGIONAL_GRANTED: _("Supra-regional media were added."),
    Event.SUPRAREGIONAL_DECLINED: _("Supra-regional media were asked for, and not added."),
    Event.SENT: _("The %(kind)s was sent. Multipliers: %(count)s."),
    Event.DECIDER_MAILED: _("A mail to %(name)s says that the %(kind)s is out."),
    Event.DECIDER_TOLD: _("%(name)s was told %(manner)s that the %(kind)s is out."),
    Event.ACKNOWLEDGED: _("%(multiplier)s acknowledged the %(kind)s."),
    Event.OVERDUE: _("%(multiplier)s has not acknowledged the %(kind)s in time."),
    Event.HANDED_OVER: _("The %(kind)s was handed to the MoWaS station %(to)s, %(manner)s."),
}


def record(
    event: Event,
    bulletin: Bulletin,
    *,
    by: Person | None = None,
    centre: Centre | None = None,
    now: datetime,
    **details: Any,
) -> LogEntry:
    entry: LogEntry = LogEntry.objects.create(
        bulletin=bulletin,
        event=event,
        details=details,
        centre=centre or (by and by.centre) or bulletin.station.centre,
        person_name=str(by or ""),
        happened_at=now,
    )
    return entry


def entries(person: Person, warning: PublicWarning) -> QuerySet[LogEntry]:
    readable = access.bulletins(person).filter(warning=warning)
    found: QuerySet[LogEntry] = LogEntry.objects.filter(bulletin__in=readable)
    return found.select_related("bulletin", "centre")


def describe(entry: LogEntry) -> str:
    words = entry.details | {"kind": Kind(entry.bulletin.kind).label}
    if "manner" in words:
        words["manner"] = Manner(words["manner"]).label
    if "at" in words:
        words["at"] = write_moment(datetime.fromisoformat(words["at"]), entry.centre.zone)
    return str(WORDS[Event(entry.event)] % words)
