"""The journal's events: recording one, and putting it into the reader's words."""

from collections.abc import Callable
from datetime import datetime
from typing import Any

from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from alertplan.centres.models import Centre, Channel, Person
from messaging.delivery.models import Purpose
from messaging.delivery.problems import in_words
from messaging.models import Basis, Ending, Incident, JournalEntry, Message, Via
from rivers.vocabulary import Kind, Outcome


class Event(models.TextChoices):
    """Each label is the event's sentence. The codes are stored, and never change."""

    SENT = "sent", _("%(centre)s sent: %(kind)s. To: %(to)s. Copy: %(copy)s.")
    RELAYED = (
        "relayed",
        _("%(centre)s relayed automatically: %(kind)s from %(other)s. To: %(to)s. Copy: %(copy)s."),
    )
    ENTERED = (
        "entered",
        _("%(centre)s entered afterwards: %(kind)s. Had it: %(reached)s. Sent now: %(to)s."),
    )
    MAILED_IN = "mailed_in", _("It came from %(address)s, with the fallback code of %(centre)s.")
    LEFT_TO_CENTRE = (
        "left_to_centre",
        _("%(centre)s had this by a fallback, so telling %(other)s was left to it: %(kind)s."),
    )
    CONFIRMED_EARLIER = (
        "confirmed_earlier",
        _("%(centre)s entered afterwards that %(other)s confirmed %(via)s. %(said_by)s"),
    )
    PASSED_ON = "passed_on", _("%(centre)s passed on to %(other)s: %(kind)s.")

    DISPATCHED = "dispatched", _("Sent to %(other)s by %(channel)s: %(purpose)s.")
    DELIVERED = "delivered", _("Delivered to %(other)s by %(channel)s: %(purpose)s.")
    SIMULATED = (
        "simulated",
        _("Shown in the demo, and not sent to %(other)s by %(channel)s: %(purpose)s."),
    )
    DELAYED = "delayed", _("The %(channel)s to %(other)s is delayed and will be retried: %(why)s.")
    FAILED = "failed", _("The %(channel)s to %(other)s failed: %(why)s.")
    INTERRUPTED = (
        "interrupted",
        _("The %(channel)s to %(other)s was interrupted. It goes again, and may arrive twice."),
    )
    CHANNEL_CHANGED = "channel_changed", _("%(centre)s is tried by %(channel)s instead.")
    PDF_FAILED = "pdf_failed", _("The PDF could not be made, so the report goes as text: %(error)s")

    CONFIRMED = "confirmed", _("%(centre)s confirmed %(via)s: %(kind)s, %(outcome)s.")
    CONFIRMED_BY_TELEPHONE = (
        "confirmed_by_telephone",
        _("%(centre)s recorded that %(said_by)s of %(other)s confirmed by telephone: %(outcome)s."),
    )
    REPLY_TAKEN = (
        "reply_taken",
        _("%(centre)s took the %(channel)s from %(address)s as the confirmation of %(other)s."),
    )
    REPLY_FILED = "reply_filed", _("By %(channel)s from %(address)s: %(text)s")
    REPEATED = "repeated", _("Repeat %(number)s to %(centre)s, which has not confirmed: %(kind)s.")
    SENDER_TOLD = "sender_told", _("%(centre)s was told who has not confirmed: %(overdue)s.")
    NEVER_CONFIRMED = (
        "never_confirmed",
        _("The repeats have stopped, and %(centre)s never confirmed: %(kind)s."),
    )

    ANSWERED = "answered", _("%(centre)s answered the search of %(other)s.")
    ANSWER_REMINDED = "answer_reminded", _("%(centre)s was reminded to answer %(other)s.")
    NEVER_ANSWERED = "never_answered", _("The search has ended, and %(centre)s never answered.")

    HOLDS = "holds", _("%(centre)s holds the incident, since %(basis)s.")
    PART_ENDED = "part_ended", _("The part of %(centre)s has ended: %(ending)s. %(reason)s")
    AGREED = "agreed", _("%(centre)s agreed its all-clear with %(agreed_with)s.")
    HOLDER_REMINDED = "holder_reminded", _("%(centre)s was reminded that it holds the incident.")
    TRANSFER_OFFERED = "transfer_offered", _("%(centre)s asked %(other)s to take over. %(reason)s")
    TRANSFER_ACCEPTED = "transfer_accepted", _("%(centre)s agreed to take over from %(other)s.")
    TRANSFER_DECLINED = (
        "transfer_declined",
        _("%(centre)s declined to take over from %(other)s. %(reason)s"),
    )
    TRANSFER_WITHDRAWN = (
        "transfer_withdrawn",
        _("%(centre)s no longer asks %(other)s to take over."),
    )
    CLOSED = "closed", _("The incident is closed: %(ending)s. %(reason)s")

    SUMMARIES_ASKED = "summaries_asked", _("%(centre)s asked for a summary from: %(to)s.")
    SUMMARY = "summary", _("Summary: %(summary)s\nCritical review: %(review)s")

    CALL = "call", _("Call: %(text)s")
    NOTIFIED = "notified", _("People notified: %(text)s")
    ACTION = "action", _("Action: %(text)s")
    INVESTIGATION = "investigation", _("Investigation: %(text)s")
    MEASUREMENT = "measurement", _("Measurement: %(text)s")
    REVIEW = "review", _("Critical review: %(text)s")
    CORRECTION = "correction", _("Correction of entry %(corrects)s: %(text)s")


def record(
    event: Event,
    incident: Incident,
    *,
    centre: Centre,
    now: datetime,
    by: Person | str | None = None,
    other: Centre | None = None,
    message: Message | None = None,
    is_internal: bool = False,
    happened_at: datetime | None = None,
    **details: Any,
) -> JournalEntry:
    entry = JournalEntry(
        incident=incident,
        event=event,
        details=details,
        centre=centre,
        other=other,
        message=message,
        person_name=str(by or ""),
        is_internal=is_internal,
        happened_at=happened_at or now,
        recorded_at=now,
    )
    entry.save()
    return entry


def _codes(codes: list[str]) -> str:
    return ", ".join(codes) or gettext("nobody")


def _kind_of(message: Message) -> str:
    words = {"kind": Kind(message.kind).label, "number": message.follow_up}
    pattern = gettext("%(kind)s (follow-up %(number)d)") if message.follow_up else "%(kind)s"
    return pattern % words


_WORDING: dict[str, Callable[[Any], object]] = {
    "basis": lambda code: Basis(code).label,
    "channel": lambda code: Channel(code).label,
    "ending": lambda code: Ending(code).label,
    "outcome": lambda code: Outcome(code).label,
    "purpose": lambda code: Purpose(code).label,
    "via": lambda code: Via(code).label,
    "to": _codes,
    "copy": _codes,
    "overdue": _codes,
    "reached": _codes,
}


def describe(entry: JournalEntry) -> str:
    """The entry as a sentence in the active language."""
    words = {name: _WORDING.get(name, str)(value) for name, value in entry.details.items()}
    words |= {"centre": entry.centre, "other": entry.other, "corrects": entry.corrects_id}
    if entry.message:
        words["kind"] = _kind_of(entry.message)
    if "problem" in entry.details:
        words["why"] = in_words(entry.details["problem"], entry.details["detail"])
    return (str(Event(entry.event).label) % words).strip()
