from celery import shared_task
from django.utils import timezone

from alertplan.background import lanes
from rivers.gauges.refreshing import refresh_if_due


@shared_task
def refresh() -> None:
    """In a lane, so that a service that hangs takes one thread and no more."""
    lanes.drain("gauges", _refresh)


def _refresh() -> bool:
    refresh_if_due(now=timezone.now())
    return False
