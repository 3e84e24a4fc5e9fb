"""A person says that a message has arrived. Nothing but a deliberate act ends up here."""

from datetime import datetime, timedelta

from django.core.exceptions import ValidationError
from django.db import transaction
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _

from alertplan.centres.models import Centre, Person
from forms_templates.filling import fill_confirmation
from messaging import access, deadlines, free_text, headings, journal, notices
from messaging.delivery import documents
from messaging.earlier import Reach
from messaging.journal import Event
from messaging.letters import Post
from messaging.models import Confirmation, Message, Recipient, Via
from rivers.vocabulary import Outcome

LINK_LIFE = timedelta(days=30)
DOUBLE_CLICK = timedelta(seconds=30)


def confirm(
    message: Message, *, outcome: str = Outcome.UNDERSTOOD, via: Via, by: Person, now: datetime
) -> Confirmation:
    """Confirm for one's own centre."""
    centre = access.centre_of(by)
    recipient = message.recipients.filter(centre=centre).first()
    if recipient is None:
        raise ValidationError(_("Only a recipient can confirm, and %s is none.") % centre)
    return confirm_for(recipient, outcome=outcome, via=via, name=str(by), now=now)


def confirm_for(
    recipient: Recipient,
    *,
    outcome: str = Outcome.UNDERSTOOD,
    via: Via,
    name: str = "",
    now: datetime,
) -> Confirmation:
    """For callers that know the recipient by its secret: a link, a code or a call."""
    name = free_text.line(name, field="name", limit=free_text.NAME_LENGTH)
    return _record(recipient, outcome, via, name, taken_by=None, now=now)


def record_by_telephone(
    message: Message,
    *,
    centre: str,
    said_by: str,
    outcome: str = Outcome.UNDERSTOOD,
    by: Person,
    now: datetime,
) -> Confirmation:
    """The sender has rung a recipient, and records who confirmed."""
    if access.centre_of(by) not in message.senders:
        refusal = _("Only %s, which sent this, records a confirmation taken by telephone.")
        raise ValidationError(refusal % message.sender)
    recipient = message.recipients.filter(centre__code=centre).first()
    if recipient is None:
        raise ValidationError({"centre": _("“%s” is no recipient of this message.") % centre[:40]})
    name = free_text.line(said_by, field="said_by", limit=free_text.NAME_LENGTH, required=True)
    return _record(recipient, outcome, Via.TELEPHONE, name, taken_by=by, now=now)


@transaction.atomic
def record_earlier(recipient: Recipient, reach: Reach, *, by: Person | None, now: datetime) -> None:
    """A confirmation that came back by a fallback, if one did. Its sender has it already."""
    message = recipient.message
    message.incident.lock()
    recipient.refresh_from_db()
    if reach.confirmed_at is None or recipient.confirmed_at:
        return
    _write(recipient, Outcome.UNDERSTOOD, Via(reach.way), reach.confirmed_by, reach.confirmed_at)
    recipient.confirmed_at = reach.confirmed_at
    deadlines.stop(recipient)
    journal.record(
        Event.CONFIRMED_EARLIER,
        message.incident,
        centre=message.original.sender,
        other=recipient.centre,
        by=by,
        message=message,
        happened_at=reach.confirmed_at,
        now=now,
        via=reach.way,
        said_by=reach.confirmed_by,
    )


def recipient_by_link(token: str, *, now: datetime) -> Recipient:
    """A link is a password for one message, so it does not last for ever. Raises Http404."""
    live = Recipient.objects.filter(confirm_by__isnull=False, last_sent_at__gt=now - LINK_LIFE)
    return get_object_or_404(live.select_related("centre", "message__incident"), token=token)


@transaction.atomic
def _record(
    recipient: Recipient, said: str, via: Via, name: str, *, taken_by: Person | None, now: datetime
) -> Confirmation:
    message = recipient.message
    rule = message.plan.procedure.confirmation
    if said not in rule.outcomes:
        refusal = _("Under this plan a confirmation says: %s.") % ", ".join(rule.outcomes)
        raise ValidationError({"outcome": refusal})
    outcome = Outcome(said)

    message.incident.lock()
    recipient.refresh_from_db()
    last: Confirmation | None = recipient.confirmations.last()
    if last and last.outcome == Outcome.UNDERSTOOD:
        if outcome != Outcome.UNDERSTOOD:
            refusal = _("Your centre has confirmed this as understood. Please ring %s.")
            raise ValidationError({"outcome": refusal % message.sender})
        return last
    if last and last.outcome == outcome and now - last.confirmed_at < DOUBLE_CLICK:
        return last

    confirmation = _write(recipient, outcome, via, name, now)
    _log(confirmation, taken_by)
    if outcome == Outcome.UNDERSTOOD:
        recipient.confirmed_at = now
        deadlines.stop(recipient)
    elif outcome == Outcome.UNREADABLE:
        deadlines.repeat(Post(message), recipient, now=now)
    for told in _who_is_told(message, outcome):
        notices.tell_of_confirmation(confirmation, to=told, now=now)
    return confirmation


def _write(
    recipient: Recipient, outcome: Outcome, via: Via, name: str, now: datetime
) -> Confirmation:
    message, centre = recipient.message, recipient.centre
    about = message.about.report if message.about and "river" not in message.report else None
    sheet = fill_confirmation(
        message.plan_version,
        headings.heading_of(message),
        about=about or message.report,
        by=headings.party(centre, name),
        confirmed_at=now,
        zone=centre.zone,
        outcome=outcome,
    )
    incident = message.incident
    filename = headings.filename(
        incident.reference, "confirmation", centre.code, is_exercise=incident.is_exercise
    )
    confirmation = Confirmation(
        recipient=recipient,
        outcome=outcome,
        via=via,
        person_name=name,
        confirmed_at=now,
        document=documents.store(sheet, filename=filename),
    )
    confirmation.save()
    return confirmation


def _log(confirmation: Confirmation, taken_by: Person | None) -> None:
    recipient = confirmation.recipient
    journal.record(
        Event.CONFIRMED_BY_TELEPHONE if taken_by else Event.CONFIRMED,
        recipient.message.incident,
        centre=access.centre_of(taken_by) if taken_by else recipient.centre,
        other=recipient.centre,
        by=taken_by or confirmation.person_name,
        message=recipient.message,
        now=confirmation.confirmed_at,
        via=confirmation.via,
        outcome=confirmation.outcome,
        said_by=confirmation.person_name,
    )


def _who_is_told(message: Message, outcome: Outcome) -> list[Centre]:
    if outcome == Outcome.NOT_UNDERSTOOD:
        return message.senders
    return [message.sender] if message.plan.procedure.confirmation.sent_to_sender else []
