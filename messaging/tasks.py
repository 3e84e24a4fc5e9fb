"""The workers' entry points. Each finds its work in the database, and may run twice or late."""

import logging
from collections.abc import Callable, Iterable
from datetime import datetime
from functools import partial
from typing import Protocol, TypeVar

from celery import shared_task
from django.utils import timezone

from alertplan.background import heartbeat, lanes
from alertplan.background.wake import wake
from messaging import deadlines, holdings, searches
from messaging import relay as relays
from messaging.delivery import courier, documents, enquiries
from messaging.delivery.channels import ADAPTERS
from messaging.measurements import alerts

logger = logging.getLogger(__name__)

Row = TypeVar("Row", contravariant=True)


class Chore(Protocol[Row]):
    def __call__(self, row: Row, /, *, now: datetime) -> None: ...


@shared_task
def sweep() -> None:
    """Pick up whatever is due or abandoned. Everything else only makes things quicker."""
    lanes.drain("sweep", _sweep)


@shared_task
def relay() -> None:
    for_each(relays.waiting(), relays.catch_up)


@shared_task
def render() -> None:
    lanes.drain("render", documents.render_next)


@shared_task
def render_backlog() -> None:
    lanes.drain("render backlog", documents.render_backlog)


@shared_task
def deliver(channel: str) -> None:
    step: Callable[[], bool] = partial(courier.deliver_next, channel)
    lanes.drain(channel, step, width=ADAPTERS[channel].width)


@shared_task
def enquire(channel: str) -> None:
    lanes.drain(f"enquire:{channel}", partial(enquiries.enquire_next, channel))


def _sweep() -> bool:
    now = timezone.now()
    heartbeat.beat(now)  # inside the lane, so that a sweep that hangs shows as no worker
    if documents.awaited(now).exists():
        wake("messaging.tasks.render")
    for channel in courier.channels_with_work(now):
        wake("messaging.tasks.deliver", channel)
    for channel in enquiries.channels_with_work(now):
        wake("messaging.tasks.enquire", channel)
    relay()
    for_each(deadlines.due(now), deadlines.repeat_to_the_silent)
    for_each(searches.due(now), searches.remind)
    for_each(holdings.due(now), holdings.remind)
    for_each(alerts.due(now), alerts.repeat)
    return False


def for_each(rows: Iterable[Row], chore: Chore[Row]) -> None:
    """One row that keeps failing must not hold up the others."""
    for row in rows:
        try:
            chore(row, now=timezone.now())
        except Exception:
            logger.exception("%r failed, and the next sweep tries again", row)
