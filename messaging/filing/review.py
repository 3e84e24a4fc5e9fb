"""Sending a draft: once, and only as it was reviewed."""

from datetime import datetime
from hashlib import sha256
from json import dumps

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from alertplan.centres.models import Centre, Person
from messaging import relay
from messaging.filing import drafts
from messaging.filing.models import Draft
from messaging.filing.worksheet import Worksheet
from messaging.models import Incident, Message
from messaging.proposals import Proposal
from messaging.sending import send
from rivers.vocabulary import WARNINGS, Kind


def seal_of(proposal: Proposal) -> str:
    """Changes with anything that the review page shows of the message."""
    shown = [
        proposal.version.digest,
        proposal.kind,
        proposal.is_exercise,
        proposal.title,
        proposal.report,
        proposal.follow_up,
        proposal.incident and proposal.incident.pk,
        proposal.about and proposal.about.report,
        [file.pk for file in proposal.attachments],
        [(mailing.sender, mailing.as_json()) for mailing in (proposal.mailing, *proposal.relays)],
        proposal.next_holders,
    ]
    return sha256(dumps(shown, sort_keys=True).encode()).hexdigest()


def send_draft(draft: Draft, *, seal: str, by: Person, now: datetime) -> Message:
    """Send what the review with this seal showed. A draft already sent gives its message."""

    def approve(proposal: Proposal) -> None:
        if seal_of(proposal) != seal:
            raise ValidationError(
                _(
                    "Nothing was sent: the form or its recipients have changed since this page "
                    "was shown. Check them again, and then send."
                )
            )

    if draft.incident:
        # On its own, since a refusal would undo it, and the next review would be as stale.
        relay.catch_up(draft.incident, now=now)
    with transaction.atomic():
        draft = drafts.lock(draft, by)
        if draft.sent_as:
            return draft.sent_as
        if draft.discarded_at:
            raise ValidationError(_("Nothing was sent: this draft has been discarded."))
        submission = Worksheet.of(draft, by, now).submission
        message = send(submission, by=by, now=now, key=str(draft.uuid), approve=approve)
        draft.sent_as = message
        draft.save(update_fields=["sent_as"])
    return message


def holders_after(sheet: Worksheet, proposal: Proposal) -> list[Centre]:
    """Who would hold the incident once this is sent. With nobody, it would be closed."""
    incident, sender = proposal.incident, proposal.sender
    if incident is None:
        return [sender] if sheet.draft.is_report else []
    if proposal.kind in (Kind.ALL_CLEAR, Kind.SEARCH_END):
        # The rules of ending are many, so rehearse them. Nothing leaves before a commit.
        with transaction.atomic():
            send(sheet.submission, by=sheet.person, now=sheet.now)
            holders = Incident.objects.get(pk=incident.pk).holders
            transaction.set_rollback(True)
        return holders
    takes_hold = proposal.kind in WARNINGS and sender not in incident.holders
    return [*incident.holders, sender] if takes_hold else incident.holders
