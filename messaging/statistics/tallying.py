"""Keeping each incident's `Case` up to date, apart from the acts, so that no alarm waits for it."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import Any
from zoneinfo import ZoneInfo

from django.db import transaction

from messaging.advice import reading
from messaging.finding import keywords
from messaging.models import Ending, Incident, Message, Recipient
from messaging.statistics import classifying
from messaging.statistics.models import Case
from rivers.hazard.index import index_of
from rivers.vocabulary import REPORTS, SEARCHES


def catch_up(plan: str, *, now: datetime) -> None:
    waiting = Incident.objects.filter(plan_id=plan, needs_tally=True).order_by()
    for pk in sorted(waiting.values_list("pk", flat=True)):
        _tally(pk, now)


@transaction.atomic
def _tally(pk: int, now: datetime) -> None:
    waiting = Incident.objects.filter(pk=pk, needs_tally=True)
    incident = waiting.select_for_update(no_key=True).first()
    if incident is None:
        return
    waiting.update(needs_tally=False)
    keywords.catch_up(incident.messages.all())
    if incident.is_exercise or incident.is_informal:
        return
    sent = list(incident.messages.filter(relay_of=None).select_related("sender"))
    case = Case.objects.select_for_update().filter(incident=incident).first()
    case = case or Case(plan_id=incident.plan_id, source=Case.Source.PLATFORM, incident=incident)
    case.take(**_facts(incident, sent), **_classes(sent, now), **_confirmations(incident, now))
    case.save()


def _facts(incident: Incident, sent: Sequence[Message]) -> dict[str, Any]:
    zone = ZoneInfo(incident.plan.time_zone)
    dated = [(message.sent_at.astimezone(zone), message) for message in sent]
    day = incident.opened_at.astimezone(zone).date()
    return {
        "reference": incident.reference,
        "title": incident.title,
        "day": day,
        "year": day.year,
        "last_year": max(at.year for at, _ in dated),
        "centre": incident.opened_by.code,
        "was_searched": any(message.kind in SEARCHES for message in sent),
        "is_counted": incident.ending != Ending.SENT_IN_ERROR,
        "messages": [[at.year, at.month, m.kind, m.sender.code] for at, m in dated],
    }


def _classes(sent: Sequence[Message], now: datetime) -> dict[str, Any]:
    """By the latest report of the centre that opened it: others report what reached them."""
    reports = sorted((m for m in sent if m.kind in REPORTS), key=lambda m: (m.sent_at, m.pk))
    plan = reports[-1].plan
    own = [m for m in reports if m.sender == reports[0].sender]
    latest = (own if plan.procedure.report_per_centre else reports)[-1]
    reader = reading.reader_for(latest.plan_version, zone=ZoneInfo(plan.time_zone), now=now)
    spills = reading.read_spills(reader, plan, latest.report)
    index = index_of(spills)
    return {
        "kind": classifying.gravest(message.kind for message in reports),
        "river": latest.report.get("river", ""),
        "substance": ", ".join(spill.name for spill in spills if spill.name)[:300],
        "group": classifying.group_of(spills, latest.report, plan),
        "cause": classifying.cause_of(latest.report),
        "risk_index": float(index.shown) if index else None,
    }


def _confirmations(incident: Incident, now: datetime) -> dict[str, Any]:
    """Counted from the sending, also where a message was entered later."""
    allowed = timedelta(hours=incident.plan.procedure.confirmation.within_hours)
    owed = Recipient.objects.filter(message__incident=incident, confirm_by__isnull=False)
    waits, unconfirmed = [], 0
    for sent_at, confirmed_at, excused_at in owed.values_list(
        "message__sent_at", "confirmed_at", "excused_at"
    ):
        if confirmed_at:
            waits.append(max(confirmed_at - sent_at, timedelta()))
        elif (excused_at or now) >= sent_at + allowed:
            unconfirmed += 1
    return {
        "waits": [round(wait.total_seconds()) for wait in waits],
        "on_time": sum(wait <= allowed for wait in waits),
        "unconfirmed": unconfirmed,
    }
