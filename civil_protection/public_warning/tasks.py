"""The workers' entry points. Each finds its work in the database, and may run twice or late."""

import logging
from collections.abc import Callable, Iterable
from typing import Any

from celery import shared_task
from django.utils import timezone

from civil_protection.public_warning import aftermath, monthly_test, release
from civil_protection.public_warning.foreign import polling

logger = logging.getLogger(__name__)


@shared_task
def keep_time() -> None:
    now = timezone.now()
    _each(release.overdue(now), release.chase)
    _each(aftermath.overdue(now), aftermath.chase)
    _each(monthly_test.stations(), monthly_test.remind)


@shared_task
def poll_feeds() -> None:
    _each(polling.feeds(timezone.now()), polling.poll)


def _each(rows: Iterable[Any], chore: Callable[..., None]) -> None:
    """One row that keeps failing must not hold up the others."""
    for row in rows:
        try:
            chore(row, now=timezone.now())
        except Exception:
            logger.exception("%r failed, and the next round tries again", row)
