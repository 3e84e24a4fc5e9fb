"""Writing a message and all that it sets off. An officer's message and a relay both end here."""

from datetime import datetime

from alertplan.centres.models import Centre, CentreKind
from messaging import distribution, headings, journal
from messaging.delivery import documents
from messaging.intervals import after
from messaging.journal import Event
from messaging.letters import Post
from messaging.mailings import Addressee
from messaging.models import Incident, Inquiry, Message, Recipient
from messaging.proposals import Proposal
from rivers.vocabulary import Kind


def dispatch(
    proposal: Proposal, incident: Incident, *, now: datetime, key: str = "", fingerprint: str = ""
) -> Message:
    """Runs inside the caller's transaction, with the incident locked or new."""
    sheet = headings.sheet_of(proposal, reference=incident.reference, now=now)
    filename = headings.filename(
        incident.reference,
        proposal.kind,
        proposal.sender != incident.opened_by and proposal.sender.code,
        proposal.follow_up,
        is_exercise=incident.is_exercise,
    )
    message = Message(
        incident=incident,
        plan_version=proposal.version,
        kind=proposal.kind,
        title=proposal.title,
        report=proposal.report,
        follow_up=proposal.follow_up,
        sender=proposal.sender,
        author=proposal.author,
        author_name=str(proposal.author or ""),
        sent_at=now,
        document=documents.store(sheet, filename=filename),
        about=proposal.about,
        in_reply_to=proposal.in_reply_to,
        relay_of=proposal.relay_of,
        idempotency_key=key,
        fingerprint=fingerprint,
    )
    message.save()
    message.attachments.add(*proposal.attachments)

    addressees = proposal.mailing.addressees
    centres = Centre.objects.filter(plan=incident.plan_id, code__in=addressees)
    Recipient.objects.bulk_create(
        _recipient(message, centre, addressees[centre.code]) for centre in centres
    )
    journal.record(
        Event.RELAYED if message.relay_of else Event.SENT,
        incident,
        centre=message.sender,
        other=message.relay_of.sender if message.relay_of else None,
        by=message.author_name,
        message=message,
        now=now,
        to=proposal.mailing.to,
        copy=proposal.mailing.copy,
    )
    post = Post(message)
    for recipient in post.recipients:
        post.send_to(recipient, now=now)
    distribution.pass_on(post, now=now)
    return message


def must_confirm(proposal: Proposal | Message, addressee: Addressee) -> bool:
    plan = proposal.plan
    is_only_asked = addressee.is_asked and not addressee.is_affected
    return (
        plan.procedure.kinds[Kind(proposal.kind)].confirm
        and addressee.role == Recipient.Role.TO
        and plan.centres[addressee.code].kind == CentreKind.CENTRE
        and (plan.procedure.confirmation.by_searched or not is_only_asked)
    )


def _recipient(message: Message, centre: Centre, addressee: Addressee) -> Recipient:
    hours = message.plan.procedure.confirmation.within_hours
    deadline = after(message.sent_at, hours=hours) if must_confirm(message, addressee) else None
    return Recipient(
        message=message,
        centre=centre,
        role=addressee.role,
        reason_json=addressee.reason.as_json(),
        is_affected=addressee.is_affected,
        must_answer=addressee.is_asked and not _has_answered(message, centre),
        confirm_by=deadline,
        repeat_at=deadline,
        last_sent_at=message.sent_at,
    )


def _has_answered(message: Message, centre: Centre) -> bool:
    """A follow-up of a search does not ask again whoever has answered it."""
    return Inquiry.objects.filter(
        incident=message.incident,
        asker=message.sender,
        asked=centre,
        answer__isnull=False,
        lapsed_at=None,
    ).exists()
