"""Taking deliveries out of the outbox: claim, send outside any transaction, record."""

import logging
from datetime import datetime

from django.conf import settings
from django.utils import timezone, translation

from alertplan.background.wake import wake_if_slow
from alertplan.centres.models import Channel
from messaging.delivery import leases, readiness, results
from messaging.delivery.channels import ADAPTERS, is_set_up
from messaging.delivery.models import Delivery, Purpose, State
from messaging.delivery.problems import GiveUp, Problem, TryLater, Undelivered

logger = logging.getLogger(__name__)


def channels_with_work(now: datetime) -> set[str]:
    return {channel for channel in ADAPTERS if readiness.candidates(channel, now)}


def deliver_next(channel: str) -> bool:
    """Make one attempt. Returns False when nothing on the channel is ready."""
    delivery = claim_next(channel, now=timezone.now())
    if delivery is None:
        return False
    try:
        with wake_if_slow("messaging.tasks.deliver", channel):  # the rest need not wait for it
            _attempt(delivery)
    except Undelivered as failure:
        results.record_failure(delivery, failure, now=timezone.now())
    _log(delivery)
    return True


def _log(delivery: Delivery) -> None:
    facts = {
        "delivery": str(delivery.uuid),
        "channel": str(delivery.channel),
        "state": str(delivery.state),
        "attempt": delivery.attempts,
        "problem": str(delivery.problem),
    }
    logger.log(
        logging.WARNING if delivery.problem else logging.INFO,
        "Delivery %(delivery)s by %(channel)s: %(state)s %(problem)s",
        facts,
        extra=facts,
    )


def claim_next(channel: str, *, now: datetime) -> Delivery | None:
    waiting = Delivery.objects.filter(state=State.QUEUED, due_at__lte=now)
    while candidates := readiness.candidates(channel, now):
        for candidate in candidates:
            was_abandoned = candidate.leased_until is not None
            if not leases.claim(candidate, waiting, now=now):
                continue
            whole = Delivery.objects.select_related(*ADAPTERS[channel].reads)
            delivery = whole.get(pk=candidate.pk)
            if was_abandoned:
                results.record_interruption(delivery, now=now)
            return delivery
    return None


def _attempt(delivery: Delivery) -> None:
    if delivery.contact_id is None:
        raise GiveUp(Problem.NO_CONTACT)
    if _is_needless(delivery):
        results.record_needless(delivery)
        return
    if not is_set_up(delivery.channel):
        if not settings.DEMO:
            raise GiveUp(Problem.NOT_SET_UP)
        results.record_simulated(delivery, now=timezone.now())
        return
    try:
        with leases.kept(delivery), translation.override(delivery.letter.language):
            receipt = ADAPTERS[delivery.channel].send(delivery)
    except Undelivered:
        raise
    except Exception as error:
        logger.exception("Delivery %s failed unexpectedly", delivery.uuid)
        raise TryLater(Problem.UNEXPECTED, repr(error)) from error
    results.record_sent(delivery, receipt, now=timezone.now())


def _is_needless(delivery: Delivery) -> bool:
    """A centre that has confirmed is not rung again, and gets no repeat that had failed."""
    letter = delivery.letter
    only_asks = letter.purpose == Purpose.REPEAT or delivery.channel == Channel.VOICE
    if not (only_asks and delivery.failing_since and letter.link and letter.recipient):
        return False
    return not letter.recipient.is_awaited
