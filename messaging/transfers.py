"""Responsibility moves to another centre only when both agree."""

from datetime import datetime

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from alertplan.centres.models import Centre, Person
from messaging import access, free_text, history, holdings, journal, notices, relay
from messaging.ending import check_open
from messaging.journal import Event
from messaging.models import Basis, Ending, Incident, Transfer


def open_offers(incident: Incident) -> QuerySet[Transfer]:
    return Transfer.objects.filter(holding__incident=incident, state=Transfer.State.OFFERED)


def candidates(incident: Incident, holder: Centre) -> list[Centre]:
    """A centre can only take over what it has been told of."""
    return [centre for centre in history.involved(incident) if centre != holder]


@transaction.atomic
def offer(incident: Incident, *, to: str, reason: str = "", by: Person, now: datetime) -> Transfer:
    centre = _begin(incident, by, now)
    holding = holdings.of(incident, centre)
    if holding is None:
        refusal = _("Only a centre that holds this incident can hand it over. Ask %s.")
        raise ValidationError(refusal % ", ".join(map(str, incident.holders)))
    if waiting := open_offers(incident).filter(holding=holding).first():
        refusal = _("You have asked %s already. Wait for the answer, or withdraw the request.")
        raise ValidationError(refusal % waiting.to)
    other = next((c for c in candidates(incident, centre) if c.code == to), None)
    if other is None:
        refusal = _("“%s” is no other centre in this incident. Add it to a follow-up first.")
        raise ValidationError({"to": refusal % to[:40]})

    reason = free_text.text(reason, field="reason")
    transfer = Transfer.objects.create(holding=holding, to=other, reason=reason, offered_at=now)
    journal.record(
        Event.TRANSFER_OFFERED, incident, centre=centre, other=other, by=by, now=now, reason=reason
    )
    notices.tell_of_offer(transfer, now=now)
    return transfer


@transaction.atomic
def answer(
    incident: Incident, *, accept: bool, reason: str = "", by: Person, now: datetime
) -> None:
    centre = _begin(incident, by, now)
    reason = free_text.text(reason, field="reason")
    offers = list(open_offers(incident).filter(to=centre))
    if not offers:
        refusal = _("Nobody asks %s to take over. A holder has to ask first.")
        raise ValidationError(refusal % centre)
    for transfer in offers:
        holding = transfer.holding
        transfer.state = Transfer.State.ACCEPTED if accept else Transfer.State.DECLINED
        transfer.save()
        event = Event.TRANSFER_ACCEPTED if accept else Event.TRANSFER_DECLINED
        journal.record(
            event, incident, centre=centre, other=holding.centre, by=by, now=now, reason=reason
        )
        if accept:
            holdings.end(holding, Ending.TRANSFERRED, now=now)
            holdings.hold(incident, centre, Basis(holding.basis), now=now, is_logged=False)
        notices.tell_of_decision(transfer, reason=reason, now=now)


@transaction.atomic
def withdraw(incident: Incident, *, by: Person, now: datetime) -> None:
    centre = _begin(incident, by, now)
    transfer = open_offers(incident).filter(holding__centre=centre).first()
    if transfer is None:
        raise ValidationError(_("%s has no request open. It may have been answered.") % centre)
    transfer.state = Transfer.State.LAPSED
    transfer.save()
    journal.record(
        Event.TRANSFER_WITHDRAWN, incident, centre=centre, other=transfer.to, by=by, now=now
    )


def _begin(incident: Incident, by: Person, now: datetime) -> Centre:
    access.incident(by, incident.pk)
    relay.catch_up(incident, now=now)
    check_open(incident)
    return access.centre_of(by)
