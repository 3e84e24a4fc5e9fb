from celery import shared_task
from django.conf import settings
from django.utils import timezone

from alertplan.background import lanes
from messaging.inbound import mailbox, telling


@shared_task
def read_mailbox() -> None:
    if settings.IMAP:
        lanes.drain("mailbox", mailbox.read_new)


@shared_task
def tell_reviewers() -> None:
    telling.tell_all_reviewers(now=timezone.now())
