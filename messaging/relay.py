"""Relaying: the worker sends a message on at once, in the name of the centre that must."""

from dataclasses import replace
from datetime import datetime

from django.db import transaction
from django.db.models import QuerySet

from alertplan.background.wake import wake
from alertplan.centres.models import Centre
from messaging.dispatch import dispatch
from messaging.earlier import Earlier
from messaging.mailings import Mailing
from messaging.models import Incident, Message, Relay
from messaging.proposals import Proposal
from rivers.vocabulary import Kind


def schedule(message: Message, hops: list[Mailing]) -> None:
    for hop in hops:
        by = Centre.objects.get(plan=message.incident.plan_id, code=hop.sender)
        Relay.objects.create(message=message, by=by, addressees=hop.as_json())
    if hops:
        wake("messaging.tasks.relay")


def waiting() -> QuerySet[Incident]:
    owed = Relay.objects.filter(sent_as=None)
    return Incident.objects.filter(pk__in=owed.values("message__incident")).order_by("id")


@transaction.atomic
def catch_up(incident: Incident, *, now: datetime, earlier: Earlier | None = None) -> None:
    """Lock the incident, and send the relays that it still owes.

    Every act that changes who holds an incident starts here too, so that an all-clear cannot
    overtake the warning that it ends. `earlier` says whom a fallback has reached already.
    """
    incident.lock()
    for hop in Relay.objects.filter(message__incident=incident, sent_as=None):
        proposal = _as_proposal(hop)
        if earlier and earlier.reached.keys() & proposal.mailing.addressees.keys():
            proposal.earlier = replace(earlier, sent_by="")
        hop.sent_as = dispatch(proposal, incident, now=now)
        hop.save(update_fields=["sent_as"])


def _as_proposal(hop: Relay) -> Proposal:
    message = hop.message
    return Proposal(
        version=message.plan_version,
        kind=Kind(message.kind),
        sender=hop.by,
        author=None,
        incident=message.incident,
        is_exercise=message.incident.is_exercise,
        title=message.title,
        report=message.report,
        mailing=Mailing.from_json(hop.by.code, hop.addressees),
        follow_up=message.follow_up,
        about=message.about,
        in_reply_to=message.in_reply_to,
        relay_of=message,
        attachments=list(message.attachments.all()),
    )
