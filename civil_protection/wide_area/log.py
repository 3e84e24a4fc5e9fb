"""The log: what happened, when, and who did it."""

from datetime import datetime
from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _

from alertplan.centres.models import Person
from civil_protection.wide_area.models import District, Duty, Entry, Incident, Post, Status
from civil_protection.wide_area.vocabulary import Call, Check, Measure


class Event(models.TextChoices):
    STAGE = "stage", _("%(name)s goes from stage %(before)d to stage %(stage)d: %(reason)s")
    FURTHER_CALLS = "further_calls", _("Further calls in %(name)s: %(reason)s")
    CALLED = "called", _("%(office)s: %(call)s.")
    PAGED = "paged", _("%(office)s: %(call)s, pager %(pager)s.")
    NOBODY = "nobody", _("No %(duty)s is set up for %(name)s, so none was called.")
    MEASURE = "measure", _("%(name)s: %(measure)s. %(remark)s")
    TABLE = "table", _("The notification table of %(name)s is changed.")

    REGISTERED = "registered", _("%(name)s registers for %(area)s. Authorised by %(authority)s.")
    ACTIVATED = "activated", _("%(name)s is active. The response order is off in %(area)s.")
    CHECKED = "checked", _("%(check)s with %(name)s: done.")
    CHECK_FAILED = "check_failed", _("%(check)s with %(name)s: failed.")
    BASE_ALARM = "base_alarm", _("Base alarm for %(area)s.")
    NO_BASE_ALARM = "no_base_alarm", _("%(area)s has had its base alarm already.")
    TO_FAX = "to_fax", _("%(name)s works by fax, on %(fax)s.")
    TO_SOFTWARE = "to_software", _("%(name)s works with the software.")
    OVERVIEW = "overview", _("An overview goes to %(name)s. Incidents: %(numbers)s.")
    PACKET = "packet", _("Packet %(packet)d goes to %(name)s. Incidents: %(numbers)s.")
    RESENT = "resent", _("%(paper)s goes to %(name)s again.")
    READ_OUT = "read_out", _("%(paper)s was read out to %(taker)s at %(name)s.")
    REPORTED = "reported", _("%(name)s returned its overview. %(remark)s")
    ASKED = "asked", _("%(name)s asks for help: %(need)s")
    ANSWERED = "answered", _("Answer to %(name)s: %(answer)s")
    GIVEN_BACK = "given_back", _("%(name)s gives back %(resource)s.")
    STOOD_DOWN = "stood_down", _("%(name)s stands down. Authorised by %(authority)s.")

    RECORDED = "recorded", _("No. %(number)d for %(owner)s, priority %(priority)d: %(text)s")
    HANDED = "handed", _("No. %(number)d passes to %(owner)s.")
    PLACED = "placed", _("No. %(number)d lies at %(where)s.")
    PRIORITY = "priority", _("No. %(number)d has priority %(priority)d.")
    REPEATED = "repeated", _("No. %(number)d is not acknowledged. Repeat %(repeats)d.")
    ACKNOWLEDGED = "acknowledged", _("No. %(number)d is acknowledged by %(taker)s.")
    ASSIGNED = "assigned", _("No. %(number)d gets %(resource)s.")
    RELEASED = "released", _("No. %(number)d releases %(resource)s.")
    STATUS = "status", _("No. %(number)d is %(status)s.")
    NOTE = "note", _("No. %(number)d: %(text)s")
    MERGED = "merged", _("No. %(number)d is merged into no. %(into)d.")


# Details that are stored as a code.
CODED: dict[str, type[models.TextChoices]] = {
    "call": Call,
    "check": Check,
    "duty": Duty,
    "measure": Measure,
    "status": Status,
}


def record(
    event: Event,
    about: District | Post | Incident,
    *,
    of: Post | None = None,
    by: Person | None = None,
    now: datetime,
    **details: Any,
) -> None:
    """A post reads the lines about its incidents, unless `of` gives the line to another."""
    entry = Entry(event=event, by_name=signature(by), happened_at=now)
    if isinstance(about, Incident):
        entry.control_id, entry.incident = about.control_id, about
        entry.post_id = of.pk if of else about.post_id
        entry.details = {"number": about.number} | details
    else:
        district = about.district if isinstance(about, Post) else about
        entry.control_id, entry.district = district.control_id, district
        entry.post = about if isinstance(about, Post) else None
        entry.details = {"name": str(about)} | details
    entry.save()


def signature(person: Person | None) -> str:
    if person is None:
        return ""
    return f"{person} ({person.centre.code})" if person.centre else str(person)


def describe(entry: Entry) -> str:
    details = {
        name: CODED[name](value).label if name in CODED else value
        for name, value in entry.details.items()
    }
    return (str(Event(entry.event).label) % details).strip()


def about(incidents: list[Incident]) -> models.QuerySet[Entry]:
    return Entry.objects.filter(incident__in=incidents)
