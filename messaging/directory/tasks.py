from celery import shared_task
from django.utils import timezone

from messaging.directory import announcements, checks
from rivers.plan_store import plan_ids


@shared_task
def keep_up() -> None:
    now = timezone.now()
    for plan in plan_ids():
        announcements.announce(plan, now=now)
        checks.start_if_due(plan, now=now)
    for question in checks.due(now):
        checks.ask(question, now=now)
