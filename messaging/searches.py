"""Looking for a pollution's source: who was asked, who has answered, and the end of it."""

from datetime import datetime

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from alertplan.centres.models import Centre
from messaging import history, holdings, journal, notices
from messaging.delivery import outbox
from messaging.intervals import after
from messaging.journal import Event
from messaging.models import OWED, Ending, Incident, Inquiry, Message
from messaging.proposals import Proposal
from rivers.schema.plan import Plan
from rivers.vocabulary import SEARCHES, WARNINGS, Kind


def askers_of(incident: Incident, centre: Centre) -> list[Centre]:
    """Who asked this centre for the source, in a search that has not ended."""
    running = incident.inquiries.filter(asked=centre, lapsed_at=None)
    return [inquiry.asker for inquiry in running.select_related("asker")]


def answers(proposal: Proposal) -> bool:
    rule = proposal.plan.procedure.search
    return rule is not None and proposal.kind in rule.answered_by


def is_searching(incident: Incident, centre: Centre) -> bool:
    latest = history.originals(incident, [*SEARCHES, Kind.SEARCH_END]).filter(sender=centre).last()
    return latest is not None and latest.kind != Kind.SEARCH_END


def check(kind: Kind, incident: Incident, sender: Centre) -> None:
    if kind == Kind.SEARCH_REPLY and not askers_of(incident, sender):
        refusal = _("No running search asks %s for an answer. Send a note instead.")
        raise ValidationError({"kind": refusal % sender})
    if kind == Kind.SEARCH_END and not is_searching(incident, sender):
        refusal = _("Only the centre that searches ends its search, and %s has none running.")
        raise ValidationError({"kind": f"{refusal % sender} {_('Send a note instead.')}"})


def take_effect(message: Message, proposal: Proposal, *, now: datetime) -> None:
    if answers(proposal):
        _record_answers(message, proposal, now)
    asks = any(addressee.is_asked for addressee in proposal.mailing.addressees.values())
    for recipient in message.recipients.filter(must_answer=True) if asks else ():
        Inquiry.objects.get_or_create(
            incident=message.incident,
            asker=message.sender,
            asked=recipient.centre,
            lapsed_at=None,
            defaults={"question": message, "remind_at": _next_reminder(proposal.plan, now)},
        )
    if message.kind == Kind.SEARCH_END:
        _end(message, now)


def lapse(inquiries: QuerySet[Inquiry], *, now: datetime) -> None:
    for inquiry in inquiries.filter(OWED):
        outbox.withdraw(notices.answer_topic(inquiry))
        journal.record(
            Event.NEVER_ANSWERED,
            inquiry.incident,
            centre=inquiry.asked,
            message=inquiry.question,
            now=now,
        )
    inquiries.filter(lapsed_at=None).update(lapsed_at=now, remind_at=None)


def due(now: datetime) -> QuerySet[Inquiry]:
    return Inquiry.objects.filter(remind_at__lte=now)


@transaction.atomic
def remind(inquiry: Inquiry, *, now: datetime) -> None:
    inquiry.incident.lock()
    if due(now).filter(pk=inquiry.pk).update(remind_at=_next_reminder(inquiry.question.plan, now)):
        notices.remind_to_answer(inquiry, now=now)
        journal.record(
            Event.ANSWER_REMINDED,
            inquiry.incident,
            centre=inquiry.asked,
            other=inquiry.asker,
            message=inquiry.question,
            now=now,
        )


def _record_answers(message: Message, proposal: Proposal, now: datetime) -> None:
    asked_in_turn = [a.code for a in proposal.mailing.addressees.values() if a.is_asked]
    for inquiry in message.incident.inquiries.filter(OWED, asked=message.sender):
        is_addressed = inquiry.asker.code in proposal.mailing.to
        if not is_addressed and not asked_in_turn:
            continue
        inquiry.answer, inquiry.remind_at = message, None
        inquiry.save()
        outbox.withdraw(notices.answer_topic(inquiry))
        journal.record(
            Event.ANSWERED,
            message.incident,
            centre=message.sender,
            other=inquiry.asker,
            by=message.author_name,
            message=message if is_addressed else inquiry.question,
            now=now,
        )
        if not is_addressed:
            notices.tell_of_search_passed_up(inquiry, asked_in_turn, now=now)


def _end(message: Message, now: datetime) -> None:
    incident = message.incident
    lapse(incident.inquiries.filter(asker=message.sender), now=now)
    if not incident.is_open or history.originals(incident, WARNINGS).exists():
        return  # a warning ends only by an all-clear
    if incident.inquiries.filter(lapsed_at=None).exists():
        return  # another centre still searches
    for holding in holdings.current(incident):
        holdings.end(holding, Ending.SEARCH_ENDED, now=now)
    holdings.close_if_unheld(incident, Ending.SEARCH_ENDED, centre=message.sender, now=now)


def _next_reminder(plan: Plan, now: datetime) -> datetime | None:
    hours = plan.procedure.search and plan.procedure.search.remind_every_hours
    return after(now, hours=hours) if hours else None
