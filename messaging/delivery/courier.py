"""Taking deliveries out of the outbox: claim, send outside any transaction, record."""

import logging
from datetime import datetime

from django.conf import settings
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils import timezone, translation

from alertplan.background.wake import wake
from alertplan.centres.models import Channel
from messaging.delivery import leases, results
from messaging.delivery.channels import ADAPTERS, is_set_up
from messaging.delivery.models import Delivery, Purpose, State
from messaging.delivery.problems import GiveUp, Problem, TryLater, Undelivered
from messaging.models import Document

logger = logging.getLogger(__name__)

CANDIDATES = 16  # more than there are threads to take them from under each other


def channels_with_work(now: datetime) -> set[str]:
    return set(_ready(now).values_list("channel", flat=True))


def deliver_next(channel: str) -> bool:
    """Make one attempt. Returns False when nothing on the channel is ready."""
    delivery = claim_next(channel, now=timezone.now())
    if delivery is None:
        return False
    try:
        _attempt(delivery)
    except Undelivered as failure:
        results.record_failure(delivery, failure, now=timezone.now())
    facts = {"delivery": str(delivery.uuid), "channel": channel, "state": str(delivery.state)}
    facts |= {"attempt": str(delivery.attempts), "problem": str(delivery.problem)}
    logger.info("Delivery %(delivery)s by %(channel)s: %(state)s %(problem)s", facts, extra=facts)
    return True


def claim_next(channel: str, *, now: datetime) -> Delivery | None:
    ready = _ready(now).filter(channel=channel).select_related("letter")
    while candidates := list(ready.order_by("-letter__is_urgent", "id")[:CANDIDATES]):
        for delivery in candidates:
            was_abandoned = delivery.leased_until is not None
            waiting = Delivery.objects.filter(state=State.QUEUED, due_at__lte=now)
            if not leases.claim(delivery, waiting, now=now):
                continue
            if was_abandoned:
                results.record_interruption(delivery, now=now)
            if delivery != candidates[-1]:
                wake("messaging.tasks.deliver", channel)  # the rest need not wait for this one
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


def _ready(now: datetime) -> QuerySet[Delivery]:
    """Due, not being sent, with its PDF, and with nothing ahead of it.

    Within one incident a contact gets letters in order. A warning waits only while an earlier
    warning is on its way, so that the newer one arrives last.
    """
    earlier = Delivery.objects.filter(
        state=State.QUEUED,
        contact=OuterRef("contact"),
        letter__incident=OuterRef("letter__incident"),
        letter__lt=OuterRef("letter"),
    )
    earlier_in_series = Delivery.objects.filter(
        state=State.QUEUED,
        contact=OuterRef("contact"),
        letter__series=OuterRef("letter__series"),
        letter__lt=OuterRef("letter"),
    )
    earlier_warning = earlier.filter(letter__is_urgent=True, due_at__lte=now)
    waits_for_pdf = Q(
        channel__in=[channel for channel, adapter in ADAPTERS.items() if adapter.needs_pdf],
        letter__document__state=Document.State.PENDING,
    )
    return (
        Delivery.objects.filter(leases.unclaimed(now), state=State.QUEUED, due_at__lte=now)
        .exclude(waits_for_pdf)
        .filter(Q(letter__series="") | ~Exists(earlier_in_series))
        .filter(~Exists(earlier) | Q(~Exists(earlier_warning), letter__is_urgent=True))
    )
