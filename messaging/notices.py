"""What alertplan itself tells a centre: who is silent, what failed, what is still owed."""

from collections.abc import Iterable
from datetime import datetime

from django.utils import translation
from django.utils.translation import gettext as _

from alertplan.centres.models import Centre
from alertplan.reading.phones import write_phone
from alertplan.reading.times import write_moment
from messaging import wording
from messaging.delivery import outbox
from messaging.delivery.models import Delivery, Letter, Purpose, State
from messaging.delivery.problems import Problem
from messaging.models import Confirmation, Holding, Incident, Inquiry, Message, Recipient, Transfer
from rivers.vocabulary import Outcome


def overdue_topic(message: Message, told: Centre) -> str:
    return f"overdue:{message.pk}:{told.pk}"


def tell_of_overdue(
    message: Message, silent: list[Recipient], *, to: Centre, now: datetime
) -> None:
    with translation.override(to.language):
        letter = _notice(
            "overdue",
            to,
            message.incident,
            _("Not confirmed: %s") % ", ".join(r.centre.code for r in silent),
            _("%(message)s was sent at %(time)s. It has gone again to those who are silent.")
            % {"message": _named(message), "time": write_moment(message.sent_at, to.zone)},
            [_("Please ring them:"), *(f"- {_whom_to_ring(r.centre)}" for r in silent)],
            _("If one confirms by telephone, record that on the incident's page."),
            now=now,
        )
    letter.message, letter.topic = message, overdue_topic(message, to)
    _post(letter, may_ring=True)


def tell_of_trouble(delivery: Delivery, *, stand_in: Delivery | None, now: datetime) -> None:
    failed = delivery.letter
    incident, message = failed.incident, failed.message
    if incident is None or message is None or failed.sender is None:
        return
    # A dead address fails again with every repeat. Once is enough; the overdue notice goes on.
    told = Delivery.objects.filter(
        letter__message=message, letter__to=failed.to, escalated_at__isnull=False
    )
    if delivery.problem != Problem.NOT_SET_UP:
        told = told.filter(contact=delivery.contact)
    if told.exclude(pk=delivery.pk).exists():
        return
    for to in message.senders if failed.recipient else [failed.sender]:
        with translation.override(to.language):
            words = {"message": _named(message), "way": delivery, "why": delivery.why}
            letter = _notice(
                "undelivered",
                to,
                incident,
                _("Not delivered to %s") % failed.to,
                [
                    _("%(message)s did not go through as %(way)s: %(why)s.") % words,
                    _("We keep trying.") if delivery.state != State.FAILED else "",
                    _("It now goes as %s.") % stand_in if stand_in else "",
                ],
                [_("Please ring:"), f"- {_whom_to_ring(failed.to)}"],
                now=now,
            )
        letter.message = message
        _post(letter, may_ring=not failed.is_quiet)


def tell_of_confirmation(confirmation: Confirmation, *, to: Centre, now: datetime) -> None:
    """The filled confirmation form, for the centre that the message came from."""
    recipient, outcome = confirmation.recipient, Outcome(confirmation.outcome)
    message = recipient.message
    name = wording.in_all_languages(message.plan.procedure.confirmation.name, " / ")
    with translation.override(to.language):
        words = {
            "centre": recipient.centre,
            "message": _named(message),
            "time": write_moment(confirmation.confirmed_at, to.zone),
            "via": confirmation.get_via_display(),
            "outcome": outcome.label,
        }
        advice = {
            Outcome.UNDERSTOOD: [],
            Outcome.UNREADABLE: [_("It has been sent to them again.")],
            Outcome.NOT_UNDERSTOOD: [_("Please ring:"), f"- {_whom_to_ring(recipient.centre)}"],
        }
        letter = _notice(
            "confirmation",
            to,
            message.incident,
            f"{name} {recipient.centre.code}: {outcome.label}",
            [
                _("%(centre)s answered %(via)s at %(time)s: %(outcome)s.") % words,
                _("It concerns: %(message)s.") % words,
                confirmation.person_name and _("Name: %s") % confirmation.person_name,
            ],
            advice[outcome],
            now=now,
        )
    letter.purpose, letter.sender = Purpose.CONFIRMATION, recipient.centre
    letter.message, letter.document = message, confirmation.document
    letter.payload |= {"message": message.pk, "centre": recipient.centre.code, "outcome": outcome}
    if message.incident.is_exercise:  # its confirmations go as the exercise did
        channels = message.plan.procedure.channels.exercise
        outbox.post(letter, channels=[channel for channel in channels if channel in outbox.QUIET])
    else:
        _post(letter, may_ring=outcome == Outcome.NOT_UNDERSTOOD)


def answer_topic(inquiry: Inquiry) -> str:
    return f"answer:{inquiry.pk}"


def remind_to_answer(inquiry: Inquiry, *, now: datetime) -> None:
    to = inquiry.asked
    with translation.override(to.language):
        asked = {"asker": inquiry.asker, "time": write_moment(inquiry.question.sent_at, to.zone)}
        letter = _notice(
            "answer_owed",
            to,
            inquiry.incident,
            _("%s waits for your answer") % inquiry.asker.code,
            _("%(asker)s asked you at %(time)s to look for the source of a pollution.") % asked,
            _("Please answer, even if you have found nothing."),
            now=now,
        )
    letter.topic = answer_topic(inquiry)
    _post(letter)


def tell_of_search_passed_up(inquiry: Inquiry, asked: Iterable[str], *, now: datetime) -> None:
    to = inquiry.asker
    with translation.override(to.language):
        words = {"centre": inquiry.asked, "asked": ", ".join(asked)}
        letter = _notice(
            "search_passed_up",
            to,
            inquiry.incident,
            _("Your request was passed further upstream"),
            _("%(centre)s has not found the source, and has asked %(asked)s.") % words,
            now=now,
        )
    _post(letter)


def holding_topic(holding: Holding) -> str:
    return f"holding:{holding.pk}"


def remind_holder(holding: Holding, *, now: datetime) -> None:
    to = holding.centre
    with translation.override(to.language):
        letter = _notice(
            "still_open",
            to,
            holding.incident,
            _("Still open"),
            _("You have held this incident since %s.") % write_moment(holding.started_at, to.zone),
            _("When your part is over, please end it on the incident's page."),
            now=now,
        )
    letter.topic = holding_topic(holding)
    _post(letter)


def tell_of_offer(transfer: Transfer, *, now: datetime) -> None:
    to, holder = transfer.to, transfer.holding.centre
    with translation.override(to.language):
        letter = _notice(
            "transfer_offered",
            to,
            transfer.holding.incident,
            _("%s asks you to take over") % holder.code,
            transfer.reason,
            _("%s stays responsible until you agree on the incident's page.") % holder,
            now=now,
        )
    _post(letter)


def tell_of_decision(transfer: Transfer, *, reason: str, now: datetime) -> None:
    to = transfer.holding.centre
    with translation.override(to.language):
        if transfer.state == Transfer.State.ACCEPTED:
            headline = _("%s has taken over") % transfer.to.code
        else:
            headline = _("%s does not take over, so you stay responsible") % transfer.to.code
        incident = transfer.holding.incident
        letter = _notice(f"transfer_{transfer.state}", to, incident, headline, reason, now=now)
    _post(letter)


def tell_of_closing(incident: Incident, *, to: Centre, reason: str, now: datetime) -> None:
    with translation.override(to.language):
        headline = _("Closed: %s") % incident.get_ending_display()
        nobody = _("Nobody holds this incident any more.")
        letter = _notice("closed", to, incident, headline, nobody, reason, now=now)
    _post(letter)


def _notice(
    name: str,
    to: Centre,
    incident: Incident,
    headline: str,
    *blocks: str | list[str],
    now: datetime,
) -> Letter:
    plan = incident.plan
    mark = wording.exercise_mark(plan, incident)
    opening = [headline, mark and f"*** {mark} ***", str(incident)]
    listed = (line for block in blocks if isinstance(block, list) for line in block)
    to_ring = [line for line in listed if line.startswith("- ")]
    return Letter(
        purpose=Purpose.NOTICE,
        to=to,
        incident=incident,
        language=to.language,
        subject=wording.subject(plan, incident, headline),
        text=wording.paragraphs(opening, *blocks, wording.address_of(incident)),
        summary=wording.lines(mark, headline, str(incident), *to_ring),
        payload=wording.about_incident(incident) | {"notice": name},
        is_quiet=True,
        is_exercise=incident.is_exercise,
        posted_at=now,
    )


def _post(letter: Letter, *, may_ring: bool = False) -> None:
    """In writing. With `may_ring`, a telephone stands in if that fails."""
    letter.is_quiet = letter.is_exercise or not may_ring
    outbox.post(letter, channels=outbox.WRITTEN)


def _named(message: Message) -> str:
    name = f"{message.get_kind_display().capitalize()} {message.incident.reference}"
    return f"{name} ({_('follow-up %d') % message.follow_up})" if message.follow_up else name


def _whom_to_ring(centre: Centre) -> str:
    number = centre.number_to_ring
    return f"{centre}: {write_phone(number) if number else _('no number is stored')}"
