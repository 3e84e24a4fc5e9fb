"""A person settles what was not understood."""

from datetime import datetime

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from alertplan.centres.models import CentreKind, Channel, Person
from messaging import access, confirmations, free_text, journal
from messaging.inbound.models import WAITING, Arrival, Category, Settlement
from messaging.journal import Event
from messaging.models import AWAITED, Incident, Recipient, Via


def confirmable(arrival: Arrival, person: Person) -> QuerySet[Recipient]:
    """The awaited confirmations that the person may take it for. A bounce is nobody's word."""
    centre = person.centre
    if centre is None or arrival.category not in (Category.REPLY, Category.AUTO_REPLY):
        return Recipient.objects.none()
    awaited = Recipient.objects.filter(AWAITED, access.is_among(access.messages(person), "message"))
    if centre.kind != CentreKind.SECRETARIAT:
        awaited = awaited.filter(Q(message__sender=centre) | Q(message__relay_of__sender=centre))
    if known := arrival.origin or (arrival.recipient and arrival.recipient.centre):
        awaited = awaited.filter(centre=known)
    return awaited.select_related("centre", "message__incident").order_by("-id")


@transaction.atomic
def take_as_confirmation(
    arrival: Arrival, *, recipient: Recipient, outcome: str, by: Person, now: datetime
) -> None:
    _settle(arrival, Settlement.CONFIRMED, by, now)
    if not confirmable(arrival, by).filter(pk=recipient.pk).exists():
        raise ValidationError({"recipient": _("Your centre does not wait for this confirmation.")})
    via = Via.EMAIL if arrival.channel == Channel.EMAIL else Via.SMS
    name = arrival.sender[: free_text.NAME_LENGTH]
    confirmations.confirm_for(recipient, outcome=outcome, via=via, name=name, now=now)
    journal.record(
        Event.REPLY_TAKEN,
        recipient.message.incident,
        centre=access.centre_of(by),
        other=recipient.centre,
        message=recipient.message,
        by=by,
        now=now,
        channel=arrival.channel,
        address=arrival.sender,
    )
    # Whatever else it says would otherwise leave the list unrecorded.
    if words := free_text.text(arrival.own_words[: free_text.TEXT_LENGTH], field="text"):
        _file(arrival, recipient.message.incident, words, by, now)


@transaction.atomic
def file_in_journal(
    arrival: Arrival, *, incident: Incident, text: str, by: Person, now: datetime
) -> None:
    _settle(arrival, Settlement.FILED, by, now)
    _file(arrival, incident, text, by, now)


def dismiss(arrival: Arrival, *, by: Person, now: datetime) -> None:
    _settle(arrival, Settlement.DISMISSED, by, now)


def take_off_the_list(pk: int, settlement: Settlement, *, by: Person, now: datetime) -> bool:
    """Returns False if somebody else was first."""
    still_waiting = Arrival.objects.filter(WAITING, pk=pk)
    settled = {"settlement": settlement, "settled_by": str(by), "settled_at": now}
    return bool(still_waiting.update(**settled, is_untold=False))


def _file(arrival: Arrival, incident: Incident, text: str, by: Person, now: datetime) -> None:
    journal.record(
        Event.REPLY_FILED,
        access.incident(by, incident.pk),
        centre=access.centre_of(by),
        by=by,
        is_internal=True,
        now=now,
        channel=arrival.channel,
        address=arrival.sender,
        text=free_text.text(text, field="text", required=True),
    )


def _settle(arrival: Arrival, settlement: Settlement, by: Person, now: datetime) -> None:
    access.arrival(by, arrival.pk)
    if not take_off_the_list(arrival.pk, settlement, by=by, now=now):
        raise ValidationError(_("This has been dealt with already."))
