"""Claiming a row of work, so that one worker does it, and another takes over if that one dies."""

import logging
import threading
from contextlib import AbstractContextManager
from datetime import datetime, timedelta
from typing import TypeVar

from django.db import DatabaseError, connection
from django.db.models import Q, QuerySet
from django.utils import timezone

from alertplan.background.pool import alongside
from messaging.delivery.models import Delivery
from messaging.models import Document

logger = logging.getLogger(__name__)

LEASE = timedelta(seconds=30)
RENEW_SECONDS = 10

Work = TypeVar("Work", Delivery, Document)


def unclaimed(now: datetime) -> Q:
    return Q(leased_until__isnull=True) | Q(leased_until__lte=now)


def claim(row: Work, waiting: QuerySet[Work], *, now: datetime) -> bool:
    """Take the row if it is still as it was read. Of several workers, one succeeds.

    `attempts` is the fence: whoever holds an older count has lost the row.
    """
    lease = now + LEASE
    unchanged = waiting.filter(pk=row.pk, attempts=row.attempts, leased_until=row.leased_until)
    if not unchanged.update(attempts=row.attempts + 1, leased_until=lease):
        return False
    row.attempts += 1
    row.leased_until = lease
    return True


def kept(row: Work) -> AbstractContextManager[None]:
    """Renew the lease during slow work. It can then be short, and a crash costs little time."""
    model, claimed = type(row), {"pk": row.pk, "attempts": row.attempts}

    def renew(ended: threading.Event) -> None:
        while not ended.wait(RENEW_SECONDS):
            try:
                ours = model.objects.filter(**claimed, leased_until__isnull=False)
                ours.update(leased_until=timezone.now() + LEASE)
            except DatabaseError:
                logger.exception("Could not renew the lease on %r", row.pk)
            finally:
                connection.close()

    return alongside(renew)
