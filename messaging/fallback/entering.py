"""Entering a message that was written without the platform: for pages, mail and the command."""

from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import replace
from datetime import datetime, timedelta
from typing import NamedTuple

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from alertplan.centres import permissions
from alertplan.centres.models import Centre, Person
from alertplan.reading.times import read_date, read_moment, write_moment
from forms_templates.values import CLOCK_ALLOWANCE
from messaging import access, confirmations, free_text, history
from messaging.earlier import Earlier, Reach
from messaging.fallback import twins
from messaging.fallback.models import Paper
from messaging.inbound import review
from messaging.inbound.models import Settlement
from messaging.models import Message
from messaging.preparing import prepare
from messaging.proposals import Proposal
from messaging.sending import send
from messaging.submissions import Submission
from rivers.plan_store import current_version
from rivers.schema.procedure import Audience
from rivers.vocabulary import WARNINGS, Kind

OLDEST = timedelta(days=90)


class Entered(NamedTuple):
    message: Message
    was_here: bool


@transaction.atomic
def enter(
    paper: Paper,
    *,
    reached: Mapping[str, Reach],
    also_to: Collection[str] = (),
    send_again: bool = False,
    same_as: Message | None = None,
    attachments: Collection[int] = (),
    by: Person,
    now: datetime,
) -> Entered:
    """Record it at its true time, and send it to those whom it has not reached.

    Of a message that is here already, or that is `same_as`, only the confirmations are recorded.
    """
    permissions.require(
        access.centre_of(by) == paper.centre, _("Only its sender enters a message.")
    )
    # As in send(), so that two arrivals of one message cannot both find no twin.
    Centre.objects.select_for_update(no_key=True).get(pk=paper.centre_id)
    if done := Paper.objects.filter(pk=paper.pk).exclude(entered_as=None).first():
        assert done.entered_as
        return Entered(done.entered_as, was_here=True)

    sent_at = true_time(paper, now=now)
    reached = {code: _checked(code, reach, sent_at, now) for code, reach in reached.items()}
    if same_as and same_as not in twins.lookalikes(paper, sent_at):
        raise ValidationError(_("That message is of another kind, incident or time."))
    twin = same_as or twins.twin_of(paper, sent_at)
    if twin:
        _record_confirmations(twin, reached, by, now)
        message = twin
    else:
        check_not_overtaken(paper, sent_at)
        name = free_text.line(paper.sent_by, field="sent_by", limit=free_text.NAME_LENGTH)
        earlier = Earlier(sent_at=sent_at, sent_by=name, reached=reached, send_again=send_again)
        submission = submission_of(paper, {*reached, *also_to}, by=by, now=sent_at)
        submission = replace(submission, attachments=(*submission.attachments, *attachments))
        message = send(submission, by=by, now=now, earlier=earlier)

    Paper.objects.filter(pk=paper.pk).update(entered_as=message)
    if paper.arrival_id:
        review.take_off_the_list(paper.arrival_id, Settlement.ENTERED, by=by, now=now)
    return Entered(message, was_here=twin is not None)


def true_time(paper: Paper, *, now: datetime) -> datetime:
    """When it was sent. A date alone will not do: it would put the message before the spill."""
    typed, zone = paper.sent_at_text, paper.centre.zone
    if not typed.strip() or _is_date(typed):
        raise ValidationError({"sent_at_text": _("Say on which day and at what time it was sent.")})
    try:
        sent_at = read_moment(typed, zone)
    except ValidationError as refusal:
        raise ValidationError({"sent_at_text": refusal}) from None
    if not now - OLDEST <= sent_at <= now + CLOCK_ALLOWANCE:
        words = {"time": write_moment(sent_at, zone), "days": OLDEST.days}
        complaint = _("It must have been sent in the last %(days)d days, and not at %(time)s.")
        raise ValidationError({"sent_at_text": complaint % words})
    return min(sent_at, now)


def check_not_overtaken(paper: Paper, sent_at: datetime) -> None:
    """An all-clear that comes in late must not end a warning that its centre sent after it."""
    if paper.kind != Kind.ALL_CLEAR or paper.incident is None:
        return
    own = history.originals(paper.incident, WARNINGS).filter(sender=paper.centre)
    if later := own.filter(sent_at__gte=sent_at + twins.SAME_MINUTE).last():
        refusal = _(
            "This all-clear is out of date: your centre warned again at %s. "
            "If the danger is over, send a new one."
        )
        raise ValidationError(refusal % write_moment(later.sent_at, paper.centre.zone))


def submission_of(paper: Paper, named: Collection[str], *, by: Person, now: datetime) -> Submission:
    """Those of `named` whom the plan does not route it to are added as recipients."""
    submission = Submission(
        kind=paper.kind,
        report=paper.report,
        title=paper.title,
        incident=paper.incident_id,
        exercise=paper.is_exercise,
        attachments=(paper.scan_id,) if paper.scan_id else (),
    )
    rules = current_version(paper.centre.plan).plan.procedure.kinds
    extra = set(named) - {paper.centre.code}
    if paper.kind == Kind.SEARCH_REPLY or not extra:
        return submission
    if paper.kind in rules and rules[Kind(paper.kind)].to != Audience.ADDRESSEE:
        with suppress(ValidationError):  # the plan names nobody, or sending will say what is wrong
            extra -= set(addressees(prepare(submission, by=by, now=now)))
    return replace(submission, also_to=tuple(sorted(extra)))


def addressees(proposal: Proposal) -> list[str]:
    """With those whom a relay is to reach."""
    mailings = (proposal.mailing, *proposal.relays)
    codes = (code for mailing in mailings for code in mailing.addressees)
    return [code for code in dict.fromkeys(codes) if code != proposal.sender.code]


def _is_date(typed: str) -> bool:
    try:
        read_date(typed)
    except ValidationError:
        return False
    return True


def _checked(code: str, reach: Reach, sent_at: datetime, now: datetime) -> Reach:
    if reach.confirmed_at and not sent_at <= reach.confirmed_at <= now + CLOCK_ALLOWANCE:
        refusal = _("%s cannot have confirmed before it was sent, or in the future.") % code
        raise ValidationError({f"confirmed_at.{code}": refusal})
    field = f"confirmed_by.{code}"
    name = free_text.line(reach.confirmed_by, field=field, limit=free_text.NAME_LENGTH)
    return replace(reach, confirmed_by=name)


def _record_confirmations(
    message: Message, reached: Mapping[str, Reach], by: Person, now: datetime
) -> None:
    for recipient in history.receipts([message]).filter(centre__code__in=reached):
        reach = reached[recipient.centre.code]
        confirmations.record_earlier(recipient, reach, by=by if by.pk else None, now=now)
