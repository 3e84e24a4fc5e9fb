"""The one gate: what a person may see. What they may not see does not exist (404).

A message belongs to its sender, its recipients and its plan's secretariat. Beyond those, the first
sender sees its relays, a service sees what was passed to it, and a model institute sees the
reports of the centre that it works for. An operator belongs to no centre and sees no message.
"""

from django.core.exceptions import PermissionDenied
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _

from alertplan.centres.models import Centre, CentreKind, Person
from messaging.inbound.models import Arrival
from messaging.models import (
    Attachment,
    Incident,
    Inquiry,
    JournalEntry,
    Message,
    PassedOn,
    Recipient,
)
from rivers.vocabulary import REPORTS


def centre_of(person: Person) -> Centre:
    """The centre in whose name a person acts."""
    if person.centre is None:
        raise PermissionDenied(_("An operator belongs to no centre, and cannot act for one."))
    if not (person.is_active and person.centre.is_active):
        raise PermissionDenied(_("This account or its centre is switched off."))
    return person.centre


def messages(person: Person) -> QuerySet[Message]:
    centre = person.centre
    if centre is None:
        return Message.objects.none()
    # Not a join, from which SQLite would start, and then sort all messages to find the latest.
    incident = Incident.objects.filter(pk=OuterRef("incident"), plan_id=centre.plan)
    of_the_plan: QuerySet[Message] = Message.objects.filter(Exists(incident))
    if oversees(person):
        return of_the_plan
    ours = _sent_or_received_by(centre.pk) | Q(relay_of__sender=centre)
    if centre.kind == CentreKind.SERVICE:
        ours |= Q(Exists(PassedOn.objects.filter(service=centre, message=OuterRef("pk"))))
    if centre.kind == CentreKind.INSTITUTE and centre.parent_id:
        ours |= _sent_or_received_by(centre.parent_id) & Q(kind__in=REPORTS)
    return of_the_plan.filter(ours)


def incidents(person: Person) -> QuerySet[Incident]:
    if person.centre is None:
        return Incident.objects.none()
    of_the_plan = Incident.objects.filter(plan_id=person.centre.plan)
    if oversees(person):
        return of_the_plan
    return of_the_plan.filter(Exists(messages(person).filter(incident=OuterRef("pk"))))


def is_among(readable: QuerySet[Message], field: str) -> Exists:
    """For a row's message. Unlike `__in`, it does not list every message of ten years first."""
    return Exists(readable.filter(pk=OuterRef(field)))


def journal(person: Person, incident: Incident) -> QuerySet[JournalEntry]:
    """The journal of an incident that the person has been let into by `incident()`."""
    entries: QuerySet[JournalEntry] = incident.journal.select_related("centre", "other", "message")
    if oversees(person):
        return entries
    readable = messages(person).filter(incident=incident).values("pk")
    shared = Q(is_internal=False) & (Q(message=None) | Q(message__in=readable))
    return entries.filter(shared | Q(centre=person.centre))


def inquiries(person: Person, incident: Incident) -> QuerySet[Inquiry]:
    """The centre that asks sees who still owes an answer. One that is asked sees only itself."""
    found = incident.inquiries.select_related("asker", "asked")
    if oversees(person):
        return found
    return found.filter(Q(asker=person.centre) | Q(asked=person.centre))


def message(person: Person, pk: int) -> Message:
    found = messages(person).select_related("incident", "sender", "plan_version", "document")
    return get_object_or_404(found, pk=pk)


def incident(person: Person, pk: int) -> Incident:
    readable = messages(person).filter(incident=pk).values("incident")
    return get_object_or_404(Incident.objects.filter(pk__in=readable).select_related("opened_by"))


def attachment(person: Person, pk: int) -> Attachment:
    sent_with = messages(person).filter(attachments=pk).values("attachments")
    ours = Q(centre=person.centre) | Q(pk__in=sent_with)
    return get_object_or_404(Attachment.objects.filter(ours), pk=pk)


def arrivals(person: Person) -> QuerySet[Arrival]:
    """What came back. What belongs to no plan is for the operators and every secretariat."""
    if person.centre is None:
        return Arrival.objects.filter(reviewer=None, message=None)
    if oversees(person):
        unplaced = Q(reviewer=None, message=None)
        return Arrival.objects.filter(Q(reviewer__plan=person.centre.plan) | unplaced)
    behind_a_relay = Q(recipient__message__relay_of__sender=person.centre)
    return Arrival.objects.filter(Q(reviewer=person.centre) | behind_a_relay)


def arrival(person: Person, pk: int) -> Arrival:
    return get_object_or_404(arrivals(person), pk=pk)


def oversees(person: Person) -> bool:
    return person.centre is not None and person.centre.kind == CentreKind.SECRETARIAT


def _sent_or_received_by(centre_id: int) -> Q:
    received = Recipient.objects.filter(centre=centre_id, message=OuterRef("pk"))
    return Q(sender=centre_id) | Q(Exists(received))
