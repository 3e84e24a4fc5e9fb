"""Who holds an incident. It is open while somebody does. Callers hold the incident's lock."""

from datetime import datetime

from django.db import transaction
from django.db.models import QuerySet

from alertplan.centres.models import Centre, Person
from messaging import history, journal, notices
from messaging.delivery import outbox
from messaging.intervals import after
from messaging.journal import Event
from messaging.models import Basis, Ending, Holding, Incident, Recipient, Relay, Transfer
from rivers.vocabulary import Kind


def current(incident: Incident) -> QuerySet[Holding]:
    return incident.holdings.filter(ended_at=None).select_related("centre")


def of(incident: Incident, centre: Centre) -> Holding | None:
    return current(incident).filter(centre=centre).first()


def hold(
    incident: Incident, centre: Centre, basis: Basis, *, now: datetime, is_logged: bool = True
) -> None:
    holding = of(incident, centre)
    # A warning of one's own outweighs being handed the alarm, and both outweigh a mere report.
    if holding and (holding.basis in (basis, Basis.WARNING) or basis == Basis.REPORT):
        return
    holding = holding or Holding(incident=incident, centre=centre, started_at=now)
    holding.basis = basis
    holding.remind_at = _next_reminder(incident, now)
    holding.save()
    if is_logged:
        journal.record(Event.HOLDS, incident, centre=centre, now=now, basis=basis)


def end(
    holding: Holding,
    ending: Ending,
    *,
    now: datetime,
    by: Person | str | None = None,
    reason: str = "",
) -> None:
    holding.ended_at, holding.ending, holding.remind_at = now, ending, None
    holding.save()
    holding.transfers.filter(state=Transfer.State.OFFERED).update(state=Transfer.State.LAPSED)
    outbox.withdraw(notices.holding_topic(holding))
    journal.record(
        Event.PART_ENDED,
        holding.incident,
        centre=holding.centre,
        by=by,
        now=now,
        ending=ending,
        reason=reason,
    )


def close_if_unheld(
    incident: Incident, ending: Ending, *, centre: Centre, now: datetime, reason: str = ""
) -> bool:
    """Returns whether the incident has closed."""
    if current(incident).exists():
        return False
    incident.closed_at, incident.ending = now, ending
    incident.save(update_fields=["closed_at", "ending"])
    journal.record(Event.CLOSED, incident, centre=centre, now=now, ending=ending, reason=reason)
    for waiting in _left_waiting(incident):
        if waiting != centre:
            notices.tell_of_closing(incident, to=waiting, reason=reason, now=now)
    return True


def _left_waiting(incident: Incident) -> list[Centre]:
    """Those who were warned, and whom no all-clear reaches, such as a centre beside the chain."""
    all_clears = history.originals(incident, [Kind.ALL_CLEAR])
    if incident.ending == Ending.CLOSED_BY_SECRETARIAT:
        return history.involved(incident)
    heard = {
        *all_clears.values_list("sender__code", flat=True),
        *Recipient.objects.filter(message__in=all_clears).values_list("centre__code", flat=True),
        *(
            a["code"]
            for hop in Relay.objects.filter(message__in=all_clears)
            for a in hop.addressees
        ),
    }
    return [centre for centre in history.warned(incident) if centre.code not in heard]


def due(now: datetime) -> QuerySet[Holding]:
    return Holding.objects.filter(remind_at__lte=now)


@transaction.atomic
def remind(holding: Holding, *, now: datetime) -> None:
    incident = holding.incident
    incident.lock()
    if due(now).filter(pk=holding.pk).update(remind_at=_next_reminder(incident, now)):
        notices.remind_holder(holding, now=now)
        journal.record(Event.HOLDER_REMINDED, incident, centre=holding.centre, now=now)


def _next_reminder(incident: Incident, now: datetime) -> datetime:
    return after(now, hours=incident.plan.procedure.ending.remind_holder_every_hours)
