from celery import shared_task
from django.utils import timezone

from alertplan.background import lanes
from messaging.fallback.kit import issuing


@shared_task
def issue_kits() -> None:
    issuing.notice_changes(now=timezone.now())
    # One at a time, with a typesetter of its own, so that no warning waits behind them.
    lanes.drain("kits", lambda: issuing.mail_next(now=timezone.now()))
