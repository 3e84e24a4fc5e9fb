"""Sending a message: the one way in for pages, the API and everything else."""

from collections.abc import Callable
from datetime import datetime
from zoneinfo import ZoneInfo

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Max
from django.utils.translation import gettext as _

from alertplan.centres.models import Centre, Person
from messaging import access, all_clear, free_text, holdings, relay, searches
from messaging.dispatch import dispatch
from messaging.earlier import Earlier
from messaging.models import Basis, Ending, Incident, Message
from messaging.preparing import context_of, prepare
from messaging.proposals import Proposal
from messaging.submissions import Submission
from rivers.vocabulary import REPORTS, WARNINGS, Kind

KEY_LENGTH = 200


@transaction.atomic
def send(
    submission: Submission,
    *,
    by: Person,
    now: datetime,
    key: str = "",
    approve: Callable[[Proposal], None] | None = None,
    earlier: Earlier | None = None,
) -> Message:
    """Commit the message with its recipients, deadlines, letters and journal, or nothing.

    With a `key`, handing the same submission in again returns the message already sent.
    `approve` sees what would be sent while nothing can change it, and raises to stop it.
    With `earlier`, the message went by a fallback first, and only the rest is sent now.
    """
    sender = access.centre_of(by)
    key = free_text.line(key, field="idempotency_key", limit=KEY_LENGTH)
    # One message of a centre at a time, so that keys and incident numbers cannot race.
    Centre.objects.select_for_update(no_key=True).get(pk=sender.pk)
    if key and (sent := Message.objects.filter(sender=sender, idempotency_key=key).first()):
        if sent.fingerprint != submission.fingerprint:
            refusal = _("This key was used for another message (%s). Use a new key.") % sent
            raise ValidationError({"idempotency_key": refusal})
        return sent

    continued, _answered = context_of(submission, by)
    if continued:
        relay.catch_up(continued, now=now)
    sent_at = earlier.sent_at if earlier else now
    proposal = prepare(submission, by=by, now=sent_at)
    proposal.earlier = earlier
    if approve:
        approve(proposal)
    incident = proposal.incident or _open_incident(proposal, sent_at)
    message = dispatch(proposal, incident, now=now, key=key, fingerprint=submission.fingerprint)
    relay.schedule(message, proposal.relays)
    if earlier:
        relay.catch_up(incident, now=now, earlier=earlier)

    if proposal.kind in WARNINGS:
        holdings.hold(incident, sender, Basis.WARNING, now=now)
    elif proposal.kind in REPORTS and proposal.incident is None:
        holdings.hold(incident, sender, Basis.REPORT, now=now)
    elif proposal.kind == Kind.ALL_CLEAR:
        all_clear.take_effect(message, proposal, now=now)
    searches.take_effect(message, proposal, now=now)
    return message


def _open_incident(proposal: Proposal, now: datetime) -> Incident:
    sender, is_informal = proposal.sender, proposal.kind == Kind.INFORMAL
    year = now.astimezone(ZoneInfo(proposal.plan.time_zone)).year
    series = {
        "opened_by": sender,
        "year": year,
        "is_exercise": proposal.is_exercise,
        "is_informal": is_informal,
    }
    number = Incident.objects.filter(**series).aggregate(last=Max("number", default=0))["last"] + 1
    return Incident.objects.create(
        **series,
        plan_id=sender.plan,
        number=number,
        reference=proposal.plan.procedure.reference.format(
            year=year,
            code=sender.code,
            city=sender.city or sender.code,
            number=f"i{number}" if is_informal else number,
        ),
        title=proposal.title,
        opened_at=now,
        closed_at=now if is_informal else None,
        ending=Ending.NO_ALERT if is_informal else "",
    )
