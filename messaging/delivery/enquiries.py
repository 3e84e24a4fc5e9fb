"""Asking a provider what became of a delivery: HylaFAX never tells, and a callback can be lost."""

import logging
from datetime import datetime, timedelta

from django.db.models import QuerySet
from django.utils import timezone

from messaging.delivery import results
from messaging.delivery.channels import ADAPTERS, is_set_up
from messaging.delivery.channels.adapter import NoResultYet
from messaging.delivery.models import Delivery, State
from messaging.delivery.problems import GiveUp, Problem, Undelivered

logger = logging.getLogger(__name__)

# A provider that holds a letter for this long goes on trying, but is no longer relied on.
HELD_UP_AFTER = timedelta(minutes=5)
GIVE_UP_AFTER = timedelta(minutes=45)


def channels_with_work(now: datetime) -> set[str]:
    return set(_due(now).values_list("channel", flat=True))


def enquire_next(channel: str) -> bool:
    """Ask about one delivery. Returns False when none is due."""
    now = timezone.now()
    delivery = _due(now).filter(channel=channel).order_by("enquire_at").first()
    if delivery is None:
        return False
    waited = now - (delivery.sent_at or now)
    again_at = now + ADAPTERS[channel].enquiry_pause if waited < GIVE_UP_AFTER else None
    if _due(now).filter(pk=delivery.pk).update(enquire_at=again_at) and is_set_up(channel):
        _enquire(delivery, waited)
    return True


def _enquire(delivery: Delivery, waited: timedelta) -> None:
    try:
        if ADAPTERS[delivery.channel].has_arrived(delivery):
            results.record_delivered(delivery, now=timezone.now())
    except Undelivered as failure:
        results.record_failure(delivery, failure, now=timezone.now())
    except NoResultYet as silence:
        if waited >= GIVE_UP_AFTER:
            results.record_failure(delivery, GiveUp(Problem.NO_RESULT, silence), now=timezone.now())
        elif waited >= HELD_UP_AFTER:
            results.record_held_up(delivery, str(silence), now=timezone.now())
    except Exception:
        logger.exception("Could not ask about delivery %s", delivery.uuid)


def _due(now: datetime) -> QuerySet[Delivery]:
    return Delivery.objects.filter(state=State.SENT, enquire_at__lte=now)
