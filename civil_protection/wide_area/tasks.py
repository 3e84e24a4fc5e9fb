from celery import shared_task
from django.utils import timezone

from civil_protection.wide_area import alarms, packets, stages
from messaging.tasks import for_each


@shared_task
def keep_time() -> None:
    """Each chore checks again under the lock, so two workers may run this at once."""
    now = timezone.now()
    for_each(alarms.due(now), alarms.repeat)
    for_each(packets.to_retry(now), packets.retry)
    for_each(packets.due(now), packets.send_next)
    for_each(stages.reports_due(now), stages.report)
