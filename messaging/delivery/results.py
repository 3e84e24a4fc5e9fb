"""Recording what became of a delivery, as its adapter or a provider's callback tells it.

Each function may be called twice, late or out of order.
"""

from datetime import datetime, timedelta
from typing import Any

from django.db import transaction

from messaging.delivery.channels import ADAPTERS
from messaging.delivery.channels.adapter import Receipt
from messaging.delivery.escalation import escalate
from messaging.delivery.models import Delivery, Purpose, State
from messaging.delivery.problems import Problem, TryLater, Undelivered
from messaging.journal import Event
from messaging.models import JournalEntry

# A channel that has been failing for this long is retried further, but no longer relied on.
ESCALATE_AFTER = timedelta(minutes=2)


@transaction.atomic
def record_sent(delivery: Delivery, receipt: Receipt, *, now: datetime) -> None:
    attempt, letter = delivery.attempts, delivery.letter
    _lock(delivery)
    delivery.letter = letter  # which never changes
    if delivery.attempts != attempt:
        return  # our lease ran out, and the worker that took over will tell
    delivery.provider_id = receipt.provider_id or delivery.provider_id
    delivery.sent_at = now
    # A quick callback may have ended the lease already, and it knows better.
    if delivery.leased_until is not None:
        _settle(delivery, State.SENT)
        pause = ADAPTERS[delivery.channel].enquiry_pause
        delivery.enquire_at = now + pause if receipt.can_be_traced else None
        _log(Event.DISPATCHED, delivery, now)
    delivery.save()
    if receipt.is_delivered:
        record_delivered(delivery, now=now)


@transaction.atomic
def record_delivered(delivery: Delivery, *, now: datetime) -> None:
    _lock(delivery)
    if delivery.state in (State.DELIVERED, State.FAILED):
        return
    _settle(delivery, State.DELIVERED)
    delivery.delivered_at = now
    delivery.save()
    _log(Event.DELIVERED, delivery, now)


@transaction.atomic
def record_simulated(delivery: Delivery, *, now: datetime) -> None:
    _lock(delivery)
    _settle(delivery, State.SIMULATED)
    delivery.save()
    _log(Event.SIMULATED, delivery, now)


@transaction.atomic
def record_failure(delivery: Delivery, failure: Undelivered, *, now: datetime) -> None:
    """Fail the attempt that `delivery.attempts` counts, and retry or give up."""
    attempt = delivery.attempts
    _lock_with_incident(delivery)
    is_pausing = delivery.state == State.QUEUED and delivery.leased_until is None
    if delivery.attempts != attempt or is_pausing:
        return
    if delivery.state in (State.FAILED, State.WITHDRAWN):
        return
    if delivery.state == State.DELIVERED and isinstance(failure, TryLater):
        return  # a call also ends after its key press. Only a bounce undoes a delivery.

    is_news = delivery.problem != failure.problem
    delivery.problem, delivery.detail = failure.problem, failure.detail
    delivery.leased_until = None
    delivery.failing_since = delivery.failing_since or now
    failing_for = now - delivery.failing_since
    why = {"problem": delivery.problem, "detail": delivery.detail}

    adapter = ADAPTERS[delivery.channel]
    # Whoever sent a test is waiting for its result.
    is_patient = failing_for < adapter.patience and delivery.letter.purpose != Purpose.TEST
    if isinstance(failure, TryLater) and is_patient:
        pause = max(failure.pause, adapter.pauses[min(attempt, len(adapter.pauses)) - 1])
        delivery.state, delivery.due_at = State.QUEUED, now + timedelta(seconds=pause)
        if is_news:  # an hour of retries is one line in the journal
            _log(Event.DELAYED, delivery, now, **why)
    else:
        delivery.state = State.FAILED
        _log(Event.FAILED, delivery, now, **why)

    delivery.save()
    if delivery.state == State.FAILED or failing_for >= ESCALATE_AFTER:
        _escalate_once(delivery, now)


@transaction.atomic
def record_held_up(delivery: Delivery, detail: str, *, now: datetime) -> None:
    """The provider has had it for too long. It may yet arrive, so it is not sent again."""
    _lock_with_incident(delivery)
    if delivery.state != State.SENT or delivery.problem:
        return
    delay = Undelivered(Problem.HELD_UP, detail)
    delivery.problem, delivery.detail = delay.problem, delay.detail
    delivery.save()
    _log(Event.DELAYED, delivery, now, problem=delivery.problem, detail=delivery.detail)
    _escalate_once(delivery, now)


def record_needless(delivery: Delivery) -> None:
    waiting = Delivery.objects.filter(pk=delivery.pk, state=State.QUEUED)
    waiting.update(state=State.WITHDRAWN, leased_until=None)


@transaction.atomic
def record_delay(delivery: Delivery, delay: TryLater, *, now: datetime) -> None:
    """A server that has taken the letter says that it is still trying. The retries are its own."""
    _lock(delivery)
    if delivery.state != State.SENT or delivery.problem:
        return
    delivery.problem, delivery.detail = delay.problem, delay.detail
    delivery.save()
    _log(Event.DELAYED, delivery, now, problem=delivery.problem, detail=delivery.detail)


def record_interruption(delivery: Delivery, *, now: datetime) -> None:
    """A worker died in mid-send. The letter goes again, and so may arrive twice."""
    _log(Event.INTERRUPTED, delivery, now)


def _escalate_once(delivery: Delivery, now: datetime) -> None:
    if delivery.escalated_at is None:
        delivery.escalated_at = now
        delivery.save(update_fields=["escalated_at"])
        escalate(delivery, now=now)


def _lock_with_incident(delivery: Delivery) -> None:
    if delivery.letter.incident:
        delivery.letter.incident.lock()  # always before the delivery, as every act does
    _lock(delivery)


def _lock(delivery: Delivery) -> None:
    delivery.refresh_from_db(from_queryset=Delivery.objects.select_for_update(no_key=True))


def _settle(delivery: Delivery, state: State) -> None:
    delivery.state, delivery.leased_until = state, None
    delivery.problem = delivery.detail = ""


def _log(event: Event, delivery: Delivery, now: datetime, **details: Any) -> None:
    """By ids alone, since the next mail waits for this transaction."""
    letter = delivery.letter
    if letter.incident_id is None:
        return
    passed_on_by = letter.sender_id if letter.purpose == Purpose.PASSED_ON else None
    JournalEntry.objects.create(
        incident_id=letter.incident_id,
        event=event,
        details={"channel": delivery.channel, "purpose": letter.purpose} | details,
        centre_id=passed_on_by or letter.to_id,
        other_id=letter.to_id,
        message_id=letter.message_id,
        is_internal=letter.recipient_id is None,
        happened_at=now,
        recorded_at=now,
    )
