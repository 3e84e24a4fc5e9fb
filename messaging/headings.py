"""What a form says about its message: who sent it, to whom, and when."""

from datetime import datetime

from django.utils.text import slugify

from alertplan.centres.models import Centre, Channel
from alertplan.reading.phones import write_phone
from forms_templates.filling import Heading, Party, fill
from forms_templates.sheets import Sheet
from messaging.models import Message, Recipient
from messaging.proposals import Proposal
from rivers.vocabulary import REPORTS, Kind


def party(centre: Centre, person: str = "") -> Party:
    phone, fax = centre.number_to_ring, centre.address_on(Channel.FAX)
    return Party(
        code=centre.code,
        name=centre.name,
        person=person,
        phone=phone and write_phone(phone),
        fax=fax and write_phone(fax),
    )


def sheet_of(proposal: Proposal, *, reference: str, now: datetime) -> Sheet:
    """The filled form, for the review page and for sending alike."""
    original = proposal.relay_of
    heading = Heading(
        kind=proposal.kind,
        exercise=proposal.is_exercise,
        reference=reference,
        title=proposal.title,
        sender=party(proposal.sender, proposal.author_name),
        sent_at=now,
        zone=proposal.sender.zone,
        to=proposal.mailing.to,
        copy=proposal.mailing.copy,
        follow_up=proposal.follow_up,
        attachments=tuple(file.name for file in proposal.attachments),
        relayed_from=party(original.sender, original.author_name) if original else None,
    )
    earlier = proposal.about.report if proposal.about else None
    is_update = proposal.kind in REPORTS and proposal.follow_up > 0
    previous = earlier if is_update else None
    return fill(proposal.version, heading, proposal.report, about=earlier, previous=previous)


def heading_of(message: Message) -> Heading:
    recipients = list(message.recipients.select_related("centre"))
    original = message.relay_of
    return Heading(
        kind=Kind(message.kind),
        exercise=message.incident.is_exercise,
        reference=message.incident.reference,
        title=message.title,
        sender=party(message.sender, message.author_name),
        sent_at=message.sent_at,
        zone=message.sender.zone,
        to=tuple(r.centre.code for r in recipients if r.role == Recipient.Role.TO),
        copy=tuple(r.centre.code for r in recipients if r.role == Recipient.Role.COPY),
        follow_up=message.follow_up,
        attachments=tuple(file.name for file in message.attachments.all()),
        relayed_from=party(original.sender, original.author_name) if original else None,
    )


def filename(*parts: object, is_exercise: bool) -> str:
    words = " ".join(str(part) for part in parts if part).replace("/", " ").replace("_", " ")
    return f"{'exercise-' if is_exercise else ''}{slugify(words)[:150]}.pdf"
