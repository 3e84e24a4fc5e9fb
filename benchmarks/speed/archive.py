"""Fills a database with ten years of incidents. It runs in `alertplan shell`.

Twenty are sent, confirmed and cleared through the real actions. The rest are copies of their rows.
"""

import random
from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import Any
from uuid import uuid4

from django.db import models, transaction
from django.db.models import Max
from django.utils import timezone

from alertplan.centres.models import Person
from messaging import confirmations
from messaging.delivery import results
from messaging.delivery.channels.adapter import Receipt
from messaging.delivery.models import Delivery, Letter, State
from messaging.models import (
    Confirmation,
    Document,
    Holding,
    Incident,
    JournalEntry,
    Message,
    Recipient,
    Via,
)
from messaging.models.recipient import new_token
from messaging.sending import send
from messaging.statistics import tallying
from messaging.submissions import Submission

ORIGINALS, STILL_OPEN, YEARS = 20, 3, 10
COPIED = (
    Document,
    Incident,
    Message,
    Recipient,
    Confirmation,
    Holding,
    JournalEntry,
    Letter,
    Delivery,
)
SPILLS = ("Diesel", "Benzol", "Anilin", "Heizöl", "MTBE")
PLACES = {"R3": 300, "R4": 500, "R5": 600, "R6": 700}


def fill(incidents: int) -> None:
    now = timezone.now()
    with transaction.atomic():
        for number in range(ORIGINALS):
            _act_out(number, now - timedelta(days=2), closes=True)
        _copy(incidents // ORIGINALS - 1)
        for number in range(STILL_OPEN):
            _act_out(number, now - timedelta(minutes=5), closes=False)
        tallying.catch_up("rhine", now=now)


def _act_out(number: int, now: datetime, *, closes: bool) -> None:
    code, km = list(PLACES.items())[number % len(PLACES)]
    spill = {"name": SPILLS[number % len(SPILLS)], "amount": 1 + number, "unit": "t"}
    report = {"river": "rhine", "km": km, "bank": "right", "substances": [spill]}
    officer = Person.objects.get(centre__code=code)
    warning = send(Submission(kind="warning", report=report), by=officer, now=now)
    if closes:
        for recipient in warning.recipients.exclude(confirm_by=None):
            by, at = Person.objects.get(centre=recipient.centre), now + timedelta(minutes=number)
            confirmations.confirm(warning, via=Via.PAGE, by=by, now=at)
        end = Submission(
            kind="all_clear", incident=warning.incident_id, report={"ground": "danger_over"}
        )
        send(end, by=officer, now=now + timedelta(hours=5))
    for delivery in Delivery.objects.filter(state=State.QUEUED):
        delivery.leased_until = now
        delivery.save()
        results.record_sent(delivery, Receipt(), now=now)


def _copy(times: int) -> None:
    steps = {model: model._base_manager.aggregate(last=Max("pk"))["last"] for model in COPIED}
    originals = {model: list(models.QuerySet(model).values()) for model in COPIED}
    dice = random.Random(0)
    ages = sorted((dice.uniform(1, 365 * YEARS) for _ in range(times)), reverse=True)
    for turn, days in enumerate(ages, start=1):
        for model, rows in originals.items():
            copies = (dict(_moved(model, row, turn, steps, timedelta(days=days))) for row in rows)
            models.QuerySet(model).bulk_create(model(**copy) for copy in copies)


def _moved(
    model: type[models.Model], row: dict[str, Any], turn: int, steps: dict[Any, int], age: timedelta
) -> Iterator[tuple[str, Any]]:
    for field in model._meta.concrete_fields:
        value, target = row[field.attname], model if field.primary_key else field.related_model
        if value is not None and target in steps:
            value += turn * steps[target]
        elif isinstance(value, datetime):
            value -= age
        elif field.name in ("token", "uuid"):
            value = new_token() if field.name == "token" else uuid4()
        elif model is Incident and field.name == "number":
            value += turn * ORIGINALS
        yield field.attname, value
