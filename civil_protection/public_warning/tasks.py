"""The workers' entry points. Each finds its work in the database, and may run twice or late."""

from celery import shared_task
from django.utils import timezone

from civil_protection.public_warning import aftermath, monthly_test, release
from civil_protection.public_warning.foreign import polling
from messaging.tasks import for_each


@shared_task
def keep_time() -> None:
    now = timezone.now()
    for_each(release.overdue(now), release.chase)
    for_each(aftermath.overdue(now), aftermath.chase)
    for_each(monthly_test.stations(), monthly_test.remind)


@shared_task
def poll_feeds() -> None:
    for_each(polling.feeds(timezone.now()), polling.poll)
