"""Writing a message and all that it sets off. An officer's message and a relay both end here."""

from datetime import datetime

from alertplan.centres.models import Centre, CentreKind
from messaging import confirmations, distribution, headings, journal
from messaging.delivery import documents
from messaging.earlier import Earlier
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
    earlier = proposal.earlier
    sent_at = earlier.sent_at if earlier else now
    sheet = headings.sheet_of(proposal, reference=incident.reference, now=sent_at)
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
        author_name=proposal.author_name,
        sent_at=sent_at,
        entered_at=now if earlier else None,
        document=documents.store(sheet, filename=filename),
        about=proposal.about,
        in_reply_to=proposal.in_reply_to,
        relay_of=proposal.relay_of,
        idempotency_key=key,
        fingerprint=fingerprint,
    )
    message.save()
    if proposal.attachments:
        message.attachments.add(*proposal.attachments)

    addressees = proposal.mailing.addressees
    centres = Centre.objects.filter(plan=incident.plan_id, code__in=addressees)
    recipients = Recipient.objects.bulk_create(
        _recipient(message, centre, addressees[centre.code], now)
        for centre in centres.prefetch_related("contacts")
    )
    journal.record(
        Event.RELAYED if message.relay_of else Event.SENT,
        incident,
        centre=message.sender,
        other=message.relay_of.sender if message.relay_of else None,
        by=message.author_name,
        message=message,
        now=now,
        happened_at=sent_at,
        to=proposal.mailing.to,
        copy=proposal.mailing.copy,
    )
    if earlier:
        _record_fallback(message, recipients, earlier, now)
    spared = set(filter(earlier.spares, earlier.reached)) if earlier else set()
    post = Post(message, recipients, proposal.attachments)
    post.send_to(*(each for each in recipients if each.centre.code not in spared), now=now)
    distribution.pass_on(post, now=now, left_to=spared)
    return message


def _record_fallback(
    message: Message, recipients: list[Recipient], earlier: Earlier, now: datetime
) -> None:
    codes = [recipient.centre.code for recipient in recipients]
    journal.record(
        Event.ENTERED,
        message.incident,
        centre=message.original.sender,
        by=message.original.author,
        message=message,
        now=now,
        reached=[code for code in codes if code in earlier.reached],
        to=[code for code in codes if not earlier.spares(code)],
    )
    for recipient in recipients:
        if reach := earlier.reached.get(recipient.centre.code):
            recipient.reached_by = reach.way
            recipient.save(update_fields=["reached_by"])
            confirmations.record_earlier(recipient, reach, by=message.original.author, now=now)


def must_confirm(proposal: Proposal | Message, addressee: Addressee) -> bool:
    plan = proposal.plan
    is_only_asked = addressee.is_asked and not addressee.is_affected
    return (
        plan.procedure.kinds[Kind(proposal.kind)].confirm
        and addressee.role == Recipient.Role.TO
        and plan.centres[addressee.code].kind == CentreKind.CENTRE
        and (plan.procedure.confirmation.by_searched or not is_only_asked)
    )


def _recipient(message: Message, centre: Centre, addressee: Addressee, now: datetime) -> Recipient:
    hours = message.plan.procedure.confirmation.within_hours
    # From now even for an older message, whose entry would otherwise be a second alarm at once.
    deadline = after(now, hours=hours) if must_confirm(message, addressee) else None
    return Recipient(
        message=message,
        centre=centre,
        role=addressee.role,
        reason_json=addressee.reason.as_json(),
        is_affected=addressee.is_affected,
        must_answer=must_answer(message, addressee),
        confirm_by=deadline,
        repeat_at=deadline,
        last_sent_at=now,
    )


def must_answer(message: Proposal | Message, addressee: Addressee) -> bool:
    """A follow-up of a search does not ask again whoever has answered it."""
    if not addressee.is_asked:
        return False
    answered = Inquiry.objects.filter(
        incident=message.incident,
        asker=message.sender,
        asked__code=addressee.code,
        answer__isnull=False,
        lapsed_at=None,
    )
    return not (message.incident and answered.exists())
